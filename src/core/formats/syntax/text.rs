//! From bytes to text: the size limit, encodings and line ends, for every format.

use std::borrow::Cow;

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
    let stated = code_page(bytes);
    if stated.is_none() {
        notes.push("the text is not UTF-8, so it was read as Windows-1252".into());
    }
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    Ok(stated.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0.into_owned())
}

/// The encoding that a DXF's header states.
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]);
    let name = start.split_once("$DWGCODEPAGE")?.1.split_whitespace().nth(1)?;
    let label = match name.trim_start_matches(|letter: char| !letter.is_ascii_digit()) {
        "932" => "shift_jis".to_owned(),
        "936" | "2312" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" | "5" => "big5".to_owned(),
        "866" => "ibm866".to_owned(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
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
        text.replace_range(..opening, &"\n".repeat(line_at(&text, opening) - 1));
    }
    text
}

/// A text without the comments above its opening bracket, which JSON has no place for.
pub fn without_preamble(text: &str) -> Cow<'_, str> {
    let start =
        lines(text).find(|line| !line.text.starts_with('#') && !line.text.starts_with("//"));
    match start.filter(|line| line.text.starts_with(['[', '{']) && line.offset >= line.number) {
        Some(line) => ("\n".repeat(line.number - 1) + &text[line.offset..]).into(),
        None => text.into(),
    }
}

/// Text from a web page has no-break spaces, which YAML and JSON do not take for spaces. Those
/// in quotes or within a word or a number stay.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains('\u{a0}') {
        return text.into();
    }
    let (mut previous, mut is_quoted) = (' ', false);
    let plain = text.chars().map(|letter| {
        is_quoted = letter != '\n' && is_quoted != (letter == '"' && previous != '\\');
        let is_space = letter == '\u{a0}' && !is_quoted && !previous.is_alphanumeric();
        previous = if is_space { ' ' } else { letter };
        previous
    });
    plain.collect::<String>().into()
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
    // Every key of a large file comes here, and nearly all are plain.
    if name.is_ascii() {
        let kept = name.bytes().take(200).filter(u8::is_ascii_alphanumeric);
        return kept.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
    }
    // People type these two for the degree sign.
    let letters =
        name.chars().take(200).map(|letter| if "º˚".contains(letter) { '°' } else { letter });
    let kept = letters.filter(|letter| letter.is_alphanumeric() || *letter == '°');
    kept.map(narrow).flat_map(char::to_lowercase).collect()
}

/// A spreadsheet's error values also start with `#`, and must not pass for comments.
pub fn is_comment(text: &str) -> bool {
    let is_error_value = |rest: &str| {
        let word = rest.split([',', ';', '\t', ' ']).next().unwrap_or_default();
        word == "N/A" || word == "NV" || word.ends_with(['!', '?']) && word == word.to_uppercase()
    };
    text.strip_prefix('#').is_some_and(|rest| !is_error_value(rest)) || text.starts_with("//")
}

/// What stands for a workbook's cell that is formatted as a date.
pub const DATE: &str = "a_date";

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
