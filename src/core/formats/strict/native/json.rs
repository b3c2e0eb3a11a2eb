//! Our format in JSON.

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer};
use serde_json::error::Category;
use serde_json::value::RawValue;

use super::scalar::{Syntax, refused};
use super::schema::{Part, State, Visit};
use super::yaml;
use crate::formats::build::Reading;
use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::{Line, check_nesting, is_well_formed, lines, plain_message};

struct Json;

impl Syntax for Json {
    fn scalar<'de, D: Deserializer<'de>, T>(
        deserializer: D,
        check: impl FnOnce(Option<&str>) -> Option<T>,
    ) -> Result<T, D::Error> {
        let raw = <&RawValue>::deserialize(deserializer)?.get();
        let checked = match raw.as_bytes() {
            b"null" => check(None),
            [b'[' | b'{', ..] => return Err(de::Error::custom("expected a single value")),
            [b'"', ..] if raw.contains('\\') => {
                let text: String = serde_json::from_str(raw)
                    .map_err(|_| de::Error::custom("a string has a bad escape"))?;
                check(Some(&text))
            }
            _ => check(Some(raw.trim_matches('"'))),
        };
        checked.ok_or_else(refused)
    }
}

/// The line where our JSON starts, if a solver's log comes before it.
pub fn after_log(text: &str) -> Option<Line<'_>> {
    let is_start = |line: &Line| {
        let inside = text[line.offset..].strip_prefix('{');
        inside.is_some_and(|inside| inside.trim_start().starts_with("\"format\""))
    };
    if text.trim_start().starts_with('{') { None } else { lines(text).find(is_start) }
}

pub fn read_json(text: &str, reading: &mut Reading) -> Parsed<()> {
    let Some(start) = after_log(text) else { return read_alone(text, reading) };
    let in_file = |fault: Fault| Fault { line: fault.line.map(|n| n + start.number - 1), ..fault };
    read_alone(&text[start.offset..], reading).map_err(in_file)?;
    reading
        .account
        .note(format!("what comes before line {} was taken for a solver's log", start.number));
    lines(&text[..start.offset])
        .for_each(|line| reading.account.leave_line(line.number, line.text));
    Ok(())
}

/// Any program might call its list `items`, so that alone does not make the file ours.
fn weigh_theta(text: &str, reading: &mut Reading) {
    if !["container", "Container", "CONTAINER", "\"format\""].iter().any(|key| text.contains(key)) {
        reading.angles.distrust_theta();
    }
}

fn read_alone(text: &str, reading: &mut Reading) -> Parsed<()> {
    check_nesting(text)?;
    weigh_theta(text, reading);
    let mut state = State::new(reading);
    let mut parser = serde_json::Deserializer::from_str(text);
    let visit = Visit::<Json>::new(&mut state, Part::Document);
    let Err(error) = visit.deserialize(&mut parser).and_then(|()| parser.end()) else {
        return Ok(());
    };
    let fault = match (state.fault, error.classify()) {
        (Some(fault), _) => fault,
        (None, Category::Eof) => malformed("the file is cut off: a bracket or a quote is open"),
        // YAML's syntax takes in Python's quotes, trailing commas, `1.`, `.5` and NaN.
        (None, Category::Syntax) if is_well_formed(text) => {
            reading.restart();
            weigh_theta(text, reading);
            return yaml::read_whole(text, reading);
        }
        (None, _) => malformed(plain_message(&error)),
    };
    Err(yaml::newer_version(text, reading).unwrap_or(fault.at(error.line())))
}
