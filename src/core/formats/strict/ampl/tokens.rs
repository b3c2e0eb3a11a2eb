//! The words of an AMPL data file.

use crate::formats::error::{Parsed, malformed};

/// Yields words, quoted strings with their quotes, and `:`, `:=` and `;`.
pub struct Tokens<'a> {
    rest: &'a str,
    /// The line of the last token.
    pub line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// The first token of the next statement, or `None` at the end of the file.
    pub fn start(&mut self) -> Option<&'a str> {
        let rest = self.after_space();
        let length = match rest.as_bytes() {
            [] => return None,
            [b':', b'=', ..] => 2,
            [b':' | b';', ..] => 1,
            [quote @ (b'\'' | b'"'), ..] => quoted_length(rest, char::from(*quote)),
            _ => rest.find(|c: char| is_space(c) || ":;#".contains(c)).unwrap_or(rest.len()),
        };
        self.line += self.rest[..self.rest.len() - rest.len()].matches('\n').count();
        self.rest = &rest[length..];
        Some(&rest[..length])
    }

    /// The next token of a statement that has begun.
    pub fn next(&mut self) -> Parsed<&'a str> {
        self.start().ok_or_else(|| malformed("the file is cut off: a statement lacks its `;`"))
    }

    pub fn skip_statement(&mut self) -> Parsed<()> {
        while self.next()? != ";" {}
        Ok(())
    }

    fn after_space(&self) -> &'a str {
        let mut rest = self.rest.trim_start_matches(is_space);
        while let Some(after) = after_comment(rest) {
            rest = after.trim_start_matches(is_space);
        }
        rest
    }
}

/// Commas are optional in AMPL data.
fn is_space(letter: char) -> bool {
    letter.is_whitespace() || letter == ','
}

fn after_comment(text: &str) -> Option<&str> {
    let end = if text.starts_with('#') { "\n" } else { text.strip_prefix("/*").and(Some("*/"))? };
    Some(text.split_once(end).map_or("", |(_, after)| after))
}

/// A doubled quote stands for itself. An open string runs to the end of the text.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut length = 0;
    while text[length..].starts_with(quote) {
        let Some(inside) = text[length + 1..].find(quote) else { return text.len() };
        length += inside + 2;
    }
    length
}

/// A string's text. Ours are spelled as inside a JSON string.
pub fn unquote(token: &str) -> String {
    let inside = |quote: &str| {
        Some(token.strip_prefix(quote)?.strip_suffix(quote)?.replace(&quote.repeat(2), quote))
    };
    let text = inside("'").or_else(|| inside("\"")).unwrap_or_else(|| token.to_owned());
    serde_json::from_str(&format!("\"{text}\"")).unwrap_or(text)
}
