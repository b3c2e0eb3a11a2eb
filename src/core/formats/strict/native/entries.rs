//! Splits the `items:` block of a YAML file into entries, and reads the plain ones directly.
//!
//! The YAML parser keeps about 130 bytes for every key and value of a document, and is slow. So it
//! gets only the keys around the items, and those entries that use more of YAML than is read here.

use crate::formats::syntax::{Line, lines};

/// The block list under a top-level `items:`, with the text around it.
pub struct ItemBlock<'a> {
    pub before: &'a str,
    body: &'a str,
    pub after: &'a str,
    /// The column of each entry's dash.
    indent: usize,
    /// The line of `items:`.
    line: usize,
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

fn is_comment(line: &str) -> bool {
    line.trim_start_matches(' ').starts_with('#')
}

/// Whether only spaces and a comment are left of a line.
fn is_spent(rest: &str) -> bool {
    rest.trim_start_matches([' ', '\t']).is_empty() || rest.starts_with(' ') && is_comment(rest)
}

fn starts_entry(line: &str, indent: usize) -> bool {
    indent_of(line) == indent && matches!(line.as_bytes()[indent..], [b'-'] | [b'-', b' ', ..])
}

fn significant(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text).filter(|line| !is_comment(line.text))
}

impl<'a> ItemBlock<'a> {
    pub fn find(text: &'a str) -> Option<Self> {
        let mut rest = significant(text);
        let key = rest.find(|line| line.text.strip_prefix("items:").is_some_and(is_spent))?;
        let first = rest.next()?;
        let indent = indent_of(first.text);
        let is_inside = |line: &str| indent_of(line) > indent || starts_entry(line, indent);
        let end = rest.find(|line| !is_inside(line.text)).map_or(text.len(), |line| line.offset);
        starts_entry(first.text, indent).then(|| Self {
            before: &text[..key.offset],
            body: &text[key.offset + key.text.len()..end],
            after: &text[end..],
            indent,
            line: key.number,
        })
    }

    /// Whether its first entry starts with a key or an anchor, and so is no row of numbers.
    pub fn starts_with_mapping(&self) -> bool {
        let first = significant(self.body).next().map_or("", |line| line.text);
        first.trim_start_matches([' ', '-', '{', '&']).starts_with(char::is_alphabetic)
    }

    /// The document with an empty list for its items, and every other key on its own line.
    pub fn frame(&self) -> String {
        let line_ends = if self.after.is_empty() { 0 } else { self.body.matches('\n').count() };
        [self.before, "items: []", &"\n".repeat(line_ends), self.after].concat()
    }

    /// Each entry's line and text, from its indentation to the next entry.
    pub fn entries(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let starts = lines(self.body).filter(|line| starts_entry(line.text, self.indent));
        let mut starts = starts.peekable();
        std::iter::from_fn(move || {
            let start = starts.next()?;
            let end = starts.peek().map_or(self.body.len(), |next| next.offset);
            Some((self.line + start.number - 1, &self.body[start.offset..end]))
        })
    }
}

/// The most keys that an entry can have and be valid.
const MOST_KEYS: usize = 16;

/// Puts a plain entry's keys and values in `pairs`, or returns `None` for any other entry.
///
/// A plain entry is `- {key: value, ...}` on one line, or one `key: value` to a line.
pub fn plain_pairs<'a>(entry: &'a str, pairs: &mut Vec<(&'a str, &'a str)>) -> Option<()> {
    pairs.clear();
    let mut lines = significant(entry).map(|line| line.text);
    let first = lines.next()?;
    let content = first[indent_of(first) + 1..].trim_start_matches(' ');
    if let Some(mut rest) = content.strip_prefix('{') {
        while pairs.len() < MOST_KEYS {
            rest = plain_pair(rest.trim_start_matches(' '), pairs)?;
            match rest.trim_start_matches(' ').split_at_checked(1)? {
                (",", next) => rest = next,
                ("}", end) => return (is_spent(end) && lines.next().is_none()).then_some(()),
                _ => break,
            }
        }
        return None;
    }
    let column = first.len() - content.len();
    let aligned = lines.map(|line| (indent_of(line) == column).then(|| &line[column..]));
    for line in std::iter::once(Some(content)).chain(aligned) {
        if !is_spent(plain_pair(line?, pairs)?) || pairs.len() > MOST_KEYS {
            return None;
        }
    }
    Some(())
}

/// Takes `key: value` from the start of `text`, and returns the rest.
fn plain_pair<'a>(text: &'a str, pairs: &mut Vec<(&'a str, &'a str)>) -> Option<&'a str> {
    let (key, rest) = word(text)?;
    let rest = rest.strip_prefix(": ")?.trim_start_matches(' ');
    let (value, rest) = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').filter(|(inside, _)| {
            inside.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\\')
        })?,
        None if key == "vertices" => points(rest)?,
        None if key == "rotations_deg" => numbers(rest).or_else(|| word(rest))?,
        None => word(rest)?,
    };
    pairs.push((key, value));
    Some(rest)
}

/// Splits off a list of `element`s as we write one.
fn list<'a>(
    text: &'a str,
    element: fn(&'a str) -> Option<(&'a str, &'a str)>,
) -> Option<(&'a str, &'a str)> {
    let mut rest = element(text.strip_prefix('[')?)?.1;
    while let Some(next) = rest.strip_prefix(',') {
        rest = element(next.trim_start_matches(' '))?.1;
    }
    Some(text.split_at(text.len() - rest.strip_prefix(']')?.len()))
}

fn numbers(text: &str) -> Option<(&str, &str)> {
    list(text, |text| {
        word(text).filter(|(word, _)| word.trim_start_matches('-').starts_with(char::is_numeric))
    })
}

fn points(text: &str) -> Option<(&str, &str)> {
    list(text, numbers)
}

/// Splits off a scalar that YAML can read in one way only.
fn word(text: &str) -> Option<(&str, &str)> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b".-+_/".contains(&byte);
    let (word, rest) = text.split_at(text.bytes().take_while(|byte| is_plain(*byte)).count());
    (!matches!(word, "" | "-" | "null" | "Null" | "NULL")).then_some((word, rest))
}
