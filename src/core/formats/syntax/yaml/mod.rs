//! YAML's syntax, within limits that its parser does not set itself.

pub mod tree;

use serde::de::IgnoredAny;

use super::text::{TOO_DEEP, line_at, lines};
use super::tree::Node;
use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::problem::limits::MAX_NESTING;
use tree::to_tree;

/// The parser holds a whole document, at about 130 bytes for each key, value and bracket.
const MOST_EVENTS: usize = 6_000_000;

/// It also makes several copies of a long scalar.
const MOST_BYTES: usize = 128 << 20;

/// Reads any document into a tree.
pub fn read_yaml_tree(text: &str) -> Parsed<Node<'_>> {
    check_size(text)?;
    to_tree(text, || serde_yaml::Deserializer::from_str(text)).map_err(|error| {
        match syntax_error(text) {
            Some(error) => syntax_fault(text, &error),
            None if error.to_string().contains("repetition limit") => Cause::Limit {
                what: "the YAML, with its aliases written out,",
                limit: "100 times its size",
            }
            .into(),
            None => placed(malformed(plain_message(&error)), &error),
        }
    })
}

pub fn check_size(text: &str) -> Parsed<()> {
    check_nesting(text)?;
    let what = "YAML with aliases, or whose items do not each start with `- `,";
    let too_large = Cause::Limit { what, limit: "128 MB and 6,000,000 keys and values" };
    if fits_parser(text) { Ok(()) } else { Err(too_large.into()) }
}

pub fn syntax_fault(text: &str, error: &serde_yaml::Error) -> Fault {
    let last_line = line_at(text, text.trim_end().len());
    let at_end = error
        .location()
        .is_some_and(|place| place.line() > last_line || place.index() >= text.len());
    if at_end {
        let what = "a bracket or a quote is still open: is the file cut off?";
        return Fault::from(Cause::Syntax(what.into())).at(last_line);
    }
    placed(Cause::Syntax(plain_message(error)).into(), error)
}

pub fn placed(fault: Fault, error: &serde_yaml::Error) -> Fault {
    Fault { line: error.location().map(|place| place.line()), ..fault }
}

pub fn syntax_error(text: &str) -> Option<serde_yaml::Error> {
    serde_yaml::from_str::<IgnoredAny>(text).err()
}

pub fn is_well_formed(text: &str) -> bool {
    fits_parser(text) && check_nesting(text).is_ok() && syntax_error(text).is_none()
}

pub fn fits_parser(text: &str) -> bool {
    let events = |pair: &[u8]| match pair {
        [b':' | b'{' | b'[' | b'?', _] => 2,
        [b',', _] | [b'-', b' ' | b'\n' | b'\t'] => 1,
        _ => 0,
    };
    text.len() <= MOST_BYTES && text.as_bytes().windows(2).map(events).sum::<usize>() <= MOST_EVENTS
}

/// Refuses deep nesting before a parser sees it: YAML's takes quadratic time on it.
pub fn check_nesting(text: &str) -> Parsed<()> {
    let (mut brackets, mut indents) = (0, Vec::new());
    for line in lines(text) {
        let content = line.text.trim_start_matches(' ');
        let indent = line.text.len() - content.len();
        indents.truncate(indents.partition_point(|outer| *outer < indent));
        indents.push(indent);
        let dashes = (content.len() - content.trim_start_matches("- ").len()) / 2;
        let blocks = if brackets == 0 { indents.len() - 1 + dashes } else { 0 };
        if blocks + deepest_bracket(content.as_bytes(), &mut brackets) > MAX_NESTING {
            return Err(Fault::from(TOO_DEEP).at(line.number));
        }
    }
    Ok(())
}

/// Follows the brackets of a line that are outside quotes and comments.
fn deepest_bracket(line: &[u8], depth: &mut usize) -> usize {
    let (mut deepest, mut previous) = (*depth, b',');
    let mut bytes = line.iter().copied();
    while let Some(byte) = bytes.next() {
        match byte {
            b'[' | b'{' => *depth += 1,
            b']' | b'}' => *depth = depth.saturating_sub(1),
            b' ' if bytes.clone().next() == Some(b'#') => break,
            b'#' if line[0] == b'#' => break,
            b' ' => continue,
            b'"' | b'\'' if b"[{,:-".contains(&previous) => {
                while let Some(inside) = bytes.next().filter(|inside| *inside != byte) {
                    if inside == b'\\' && byte == b'"' {
                        bytes.next();
                    }
                }
            }
            _ => {}
        }
        (deepest, previous) = (deepest.max(*depth), byte);
    }
    deepest
}

/// A parser's message without its place, which the fault carries, and in a user's words.
pub fn plain_message(error: &impl std::fmt::Display) -> String {
    let message = error.to_string().replace("invalid type: ", "found ");
    message.split(" at line ").next().unwrap_or_default().to_owned()
}

/// Whether a text may have a comment: a `#` that starts a word.
pub fn has_yaml_comment(text: &str) -> bool {
    text.match_indices('#').any(|(at, _)| at == 0 || text.as_bytes()[at - 1].is_ascii_whitespace())
}
