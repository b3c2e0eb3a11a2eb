//! Our format in YAML. This is the only file that knows the YAML parser.

use std::path::Path;

use serde::de::{DeserializeSeed, IgnoredAny};

use super::entries::{ItemBlock, plain_pairs};
use super::scalar::{ByString, plain_message};
use super::schema::{Part, State, Visit, set_key};
use super::to_tree::to_tree;
use crate::formats::ReadOptions;
use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::formats::reading::Reading;
use crate::formats::record::Record;
use crate::formats::text::{TOO_DEEP, line_at, lines};
use crate::formats::tree::Node;
use crate::problem::Container;
use crate::problem::limits::MAX_NESTING;

/// The parser holds a whole document, at about 130 bytes for each key, value and bracket.
const MOST_EVENTS: usize = 6_000_000;
/// It also makes several copies of a long scalar.
const MOST_BYTES: usize = 128 << 20;

pub fn read_yaml(text: &str, reading: &mut Reading) -> Parsed<()> {
    // An `items:` inside a quoted scalar would leave the text before it unfinished.
    let block = ItemBlock::find(text).filter(|block| is_well_formed(block.before));
    if let Some(block) = block {
        let frame = visit(&block.frame(), Part::Document, reading);
        let frame_failed = frame.is_err();
        let outcome = frame.and_then(|()| read_entries(&block, reading));
        // An alias needs its anchor, and brackets or quotes may run past an entry or past the block.
        let may_be_whole =
            frame_failed || matches!(&outcome, Err(Fault { cause: Cause::Syntax(_), .. }));
        if !(may_be_whole && fits_parser(text)) {
            return outcome.map_err(|fault| newer_version(text, reading).unwrap_or(fault));
        }
        reading.restart();
    }
    read_whole(text, reading)
}

pub fn read_whole(text: &str, reading: &mut Reading) -> Parsed<()> {
    visit(text, Part::Document, reading)
        .map_err(|fault| newer_version(text, reading).unwrap_or(fault))
}

/// Reads a container's mapping.
pub fn read_container(text: &str) -> Parsed<Container> {
    let options = ReadOptions::default();
    let mut reading = Reading::new(Path::new(""), &options);
    visit(text, Part::Container, &mut reading)?;
    reading.numerals.check(text)?;
    reading.container.ok_or_else(|| malformed("the container is empty"))
}

/// Reads an item's mapping.
pub fn read_item(text: &str) -> Parsed<Record> {
    let options = ReadOptions::default();
    let mut reading = Reading::new(Path::new(""), &options);
    let record = visit_for_record(text, Part::Inherited, &mut reading)?;
    reading.numerals.check(text)?;
    record.ok_or_else(|| malformed("the item is empty"))
}

fn read_entries(block: &ItemBlock, reading: &mut Reading) -> Parsed<()> {
    let mut pairs = Vec::new();
    for (line, entry) in block.entries() {
        let outcome = match plain_pairs(entry, &mut pairs) {
            Some(()) => read_pairs(&pairs, entry, reading),
            None => visit(entry, Part::Items, reading),
        };
        let in_file = |within: Option<usize>| Some(line + within.unwrap_or(1) - 1);
        outcome.map_err(|fault| Fault { line: in_file(fault.line), ..fault })?;
    }
    Ok(())
}

fn read_pairs(pairs: &[(&str, &str)], entry: &str, reading: &mut Reading) -> Parsed<()> {
    let mut record = Record::default();
    for (key, value) in pairs {
        let line = || line_at(entry, key.as_ptr().addr() - entry.as_ptr().addr());
        set_key(reading, &mut record, key, Some(value)).map_err(|fault| fault.at(line()))?;
    }
    reading.push(record)
}

/// Reads any document into a tree.
pub fn read_yaml_tree(text: &str) -> Parsed<Node<'_>> {
    check_size(text)?;
    to_tree(text, || serde_yaml::Deserializer::from_str(text)).map_err(|error| {
        match syntax_error(text) {
            Some(error) => syntax_fault(text, &error),
            None => placed(malformed(plain_message(&error)), &error),
        }
    })
}

fn check_size(text: &str) -> Parsed<()> {
    check_nesting(text)?;
    let what = "YAML with aliases, or whose items do not each start with `- `,";
    let too_large = Cause::Limit { what, limit: "128 MB and 6,000,000 keys and values" };
    if fits_parser(text) { Ok(()) } else { Err(too_large.into()) }
}

fn visit(text: &str, part: Part, reading: &mut Reading) -> Parsed<()> {
    visit_for_record(text, part, reading).map(drop)
}

/// Gives the record of a [`Part::Inherited`]. Other parts go to `reading`.
fn visit_for_record(text: &str, part: Part, reading: &mut Reading) -> Parsed<Option<Record>> {
    check_size(text)?;
    let mut state = State::new(reading);
    let parser = serde_yaml::Deserializer::from_str(text);
    let Err(error) = Visit::<ByString>::new(&mut state, part).deserialize(parser) else {
        return Ok(state.inherited);
    };
    // The parser hands over what it has read before it reports a fault in the syntax.
    Err(match syntax_error(text) {
        Some(error) => syntax_fault(text, &error),
        None => placed(state.fault.unwrap_or_else(|| malformed(plain_message(&error))), &error),
    })
}

fn syntax_fault(text: &str, error: &serde_yaml::Error) -> Fault {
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

fn placed(fault: Fault, error: &serde_yaml::Error) -> Fault {
    Fault { line: error.location().map(|place| place.line()), ..fault }
}

fn syntax_error(text: &str) -> Option<serde_yaml::Error> {
    serde_yaml::from_str::<IgnoredAny>(text).err()
}

pub(super) fn is_well_formed(text: &str) -> bool {
    fits_parser(text) && check_nesting(text).is_ok() && syntax_error(text).is_none()
}

fn fits_parser(text: &str) -> bool {
    let events = |pair: &[u8]| match pair {
        [b':' | b'{' | b'[' | b'?', _] => 2,
        [b',', _] | [b'-', b' ' | b'\n' | b'\t'] => 1,
        _ => 0,
    };
    text.len() <= MOST_BYTES && text.as_bytes().windows(2).map(events).sum::<usize>() <= MOST_EVENTS
}

/// A newer format's unknown keys may come before its `format`, which explains them.
pub(super) fn newer_version(text: &str, reading: &mut Reading) -> Option<Fault> {
    text.match_indices("format").take(100).find_map(|(offset, key)| {
        let before = text[..offset].trim_end_matches([' ', '"']);
        (before.is_empty() || before.ends_with(['\n', '{', ','])).then_some(())?;
        let value = text[offset + key.len()..].trim_start_matches('"').strip_prefix(':')?;
        let value = value.split([',', '}', '\n', '#']).next()?;
        let fault = reading.check_version(value).err()?;
        matches!(fault.cause, Cause::NewerVersion(_)).then(|| fault.at(line_at(text, offset)))
    })
}

/// Refuses deep nesting before a parser sees it: YAML's takes quadratic time on it.
pub(super) fn check_nesting(text: &str) -> Parsed<()> {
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
