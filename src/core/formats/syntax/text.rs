//! From bytes to text: the size limit, encodings and line ends, for every format.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::formats::error::{Cause, Parsed, malformed};
use crate::problem::limits::MAX_FILE_BYTES;

pub const TOO_LARGE: Cause = Cause::Limit { what: "the file", limit: "512 MB" };
pub const TOO_DEEP: Cause = Cause::Limit { what: "the nesting", limit: "64 levels" };

/// Text whose lines end in `\n`. A guess at the encoding is added to `notes`.
pub fn decode(bytes: Vec<u8>, notes: &mut Vec<String>) -> Parsed<String> {
    let mut text = if let Some(order) = utf32_order(&bytes) {
        decode_utf32(&bytes, order)?
    } else if let Some(encoding) = utf16_order(&bytes) {
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        decoded.ok_or_else(|| malformed("the UTF-16 text is damaged or cut off"))?.into_owned()
    } else {
        String::from_utf8(bytes).or_else(|error| decode_legacy(error.as_bytes(), notes))?
    };
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\0') {
        return Err(malformed("this is not a text file: save it as CSV, YAML or JSON"));
    }
    if text.trim().is_empty() {
        return Err(malformed("the file is empty"));
    }
    Ok(unwrap(unify_line_ends(text)))
}

fn utf32_order(bytes: &[u8]) -> Option<fn([u8; 4]) -> u32> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => Some(u32::from_be_bytes),
        _ => None,
    }
}

fn decode_utf32(bytes: &[u8], order: fn([u8; 4]) -> u32) -> Parsed<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|unit| char::from_u32(order(*unit))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| malformed("the UTF-32 text is damaged"))
}

/// UTF-16 shows by its byte-order mark, or by a zero in most bytes of one parity.
fn utf16_order(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let mostly_zero = |parity| {
        4 * start.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count() > start.len()
    };
    match (start, mostly_zero(0), mostly_zero(1)) {
        ([0xfe, 0xff, ..], ..) => Some(UTF_16BE),
        ([0xff, 0xfe, ..], ..) | (_, false, true) => Some(UTF_16LE),
        (_, true, false) => Some(UTF_16BE),
        _ => None,
    }
}

fn decode_legacy(bytes: &[u8], notes: &mut Vec<String>) -> Parsed<String> {
    // A byte past ASCII takes up to three in UTF-8.
    let size = bytes.len() + 2 * bytes.iter().filter(|byte| !byte.is_ascii()).count();
    if size as u64 > MAX_FILE_BYTES {
        return Err(TOO_LARGE.into());
    }
    notes.push("the text is not UTF-8, so it was read as Windows-1252".into());
    let mut text = String::with_capacity(size);
    for chunk in bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).chunks(1 << 16) {
        text += &WINDOWS_1252.decode_without_bom_handling(chunk).0;
    }
    Ok(text)
}

/// Turns CR, CR LF and the CR CR LF of a twice-converted file into LF, in place.
fn unify_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    let mut bytes = text.into_bytes();
    let mut kept = 0;
    for position in 0..bytes.len() {
        bytes[kept] = match bytes[position..] {
            [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..] => continue,
            [b'\r', ..] => b'\n',
            _ => bytes[position],
        };
        kept += 1;
    }
    bytes.truncate(kept);
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}

/// Blanks the Markdown fence that a pasted file may be wrapped in.
fn unwrap(mut text: String) -> String {
    let opening = lines(&text).next().filter(|first| first.text.starts_with("```"));
    if let Some(opening) = opening.map(|line| line.offset + line.text.len())
        && let Some(inside) = text.trim_end().strip_suffix("\n```").filter(|it| it.len() >= opening)
    {
        text.truncate(inside.len() + 1);
        blank_lines_before(opening, &mut text);
    }
    text
}

/// Blanks the comments above an opening bracket, which JSON has no place for, and returns them.
pub fn take_preamble(text: &mut String) -> String {
    let is_comment = |line: &Line| line.text.starts_with('#') || line.text.starts_with("//");
    let start = lines(text).find(|line| !is_comment(line));
    let end = start.filter(|line| line.text.starts_with(['[', '{'])).map_or(0, |line| line.offset);
    let preamble = text[..end].to_owned();
    blank_lines_before(end, text);
    preamble
}

fn blank_lines_before(end: usize, text: &mut String) {
    if end > 0 {
        text.replace_range(..end, &"\n".repeat(line_at(text, end) - 1));
    }
}

/// Text without its padding, visible or not.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|letter: char| {
        letter.is_whitespace()
            || matches!(letter, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
    })
}

/// The ASCII letter behind a full-width one, which East Asian keyboards type.
pub fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ => letter,
    }
}

/// The line, from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.as_bytes()[..offset].iter().filter(|byte| **byte == b'\n').count()
}

/// A line that is not blank.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    /// Where it starts in the whole text.
    pub offset: usize,
    /// With its indentation, and without its line end.
    pub text: &'a str,
}

impl Line<'_> {
    /// For what comes from a source without lines.
    pub const NONE: Self = Self { number: 0, offset: 0, text: "" };
}

pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let numbered = text.split('\n').zip(1..).scan(0, |next, (text, number)| {
        let offset = std::mem::replace(next, *next + text.len() + 1);
        Some(Line { number, offset, text })
    });
    numbered.filter(|line| !trim(line.text).is_empty())
}

/// A name in lower case, without its spaces and punctuation.
pub fn fold(name: &str) -> String {
    // People type these two for the degree sign.
    let letters =
        name.chars().take(200).map(|letter| if "º˚".contains(letter) { '°' } else { letter });
    let kept = letters.filter(|letter| letter.is_alphanumeric() || *letter == '°');
    kept.map(narrow).flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let saved = "x;é\r\n1;2\r3;4\r\r\n";
        let marked = format!("\u{feff}{saved}");
        let files: [Vec<u8>; 7] = [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
            b"x;\xe9\n1;2\n3;4\n\x1a".into(),
        ];
        for bytes in files {
            assert_eq!(decode(bytes, &mut Vec::new()).unwrap(), "x;é\n1;2\n3;4\n");
        }
    }
}
