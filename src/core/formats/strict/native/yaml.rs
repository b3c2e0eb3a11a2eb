//! Our format in YAML.

use std::path::Path;

use serde::de::DeserializeSeed;

use super::entries::{ItemBlock, plain_pairs};
use super::scalar::ByString;
use super::schema::{Part, State, Visit, set_key};
use crate::formats::build::{Reading, Record};
use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::formats::options::ReadOptions;
use crate::formats::syntax::{
    check_size, fits_parser, is_well_formed, line_at, placed, plain_message, syntax_error,
    syntax_fault,
};
use crate::problem::Container;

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

/// A newer format's unknown keys may come before its `format`, which explains them.
pub fn newer_version(text: &str, reading: &mut Reading) -> Option<Fault> {
    text.match_indices("format").take(100).find_map(|(offset, key)| {
        let before = text[..offset].trim_end_matches([' ', '"']);
        (before.is_empty() || before.ends_with(['\n', '{', ','])).then_some(())?;
        let value = text[offset + key.len()..].trim_start_matches('"').strip_prefix(':')?;
        let value = value.split([',', '}', '\n', '#']).next()?;
        let fault = reading.check_version(value).err()?;
        matches!(fault.cause, Cause::NewerVersion(_)).then(|| fault.at(line_at(text, offset)))
    })
}
