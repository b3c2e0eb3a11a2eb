//! The text of `--container` and `--item`.

use super::error::{Cause, Parsed, malformed};
use crate::formats::build::{CommonItem, Record, ShapeWord, named_container};
use crate::formats::strict::{read_container, read_item};
use crate::formats::syntax::trim;
use crate::problem::{Container, Number, Value};

/// The text as a YAML mapping, if it is one. Its braces may be left out.
fn as_mapping(spec: &str, has_keys: bool) -> Option<String> {
    if spec.starts_with('{') {
        Some(spec.to_owned())
    } else {
        has_keys.then(|| format!("{{{spec}}}"))
    }
}

/// Reads `circle`, `rectangle`, `square`, `polygon:5`, `unit-square` or a container's mapping.
pub fn parse_container(spec: &str) -> Result<Container, Cause> {
    let spec = &trim(spec).replace('\u{a0}', " ");
    let parsed = match as_mapping(spec, spec.contains("shape")) {
        Some(mapping) => read_container(&mapping),
        None => named_container(spec),
    };
    parsed.map_err(|fault| fault.cause)
}

/// Reads `polygon:6` or `hexagon`, which have a side of 1, or an item's mapping.
pub fn parse_item(spec: &str) -> Result<CommonItem, Cause> {
    let spec = &trim(spec).replace('\u{a0}', " ");
    let mapping = as_mapping(spec, spec.contains(": ") && !spec.starts_with("polygon:"));
    let record = mapping.as_deref().map_or_else(|| unit_polygon(spec), read_item);
    record.and_then(CommonItem::of_record).map_err(|fault| fault.cause)
}

fn unit_polygon(name: &str) -> Parsed<Record> {
    let (word, sides) = name.split_once(':').map_or((name, None), |(word, n)| (word, Some(n)));
    if word == "r"
        || ShapeWord::of(word).is_some_and(|it| it.is_round() || it == ShapeWord::Rectangle)
    {
        return Err(malformed(
            "a size goes in a mapping, such as '{shape: rectangle, width: 2, height: 1}' or '{r: 1}'",
        ));
    }
    let mut record = Record::default();
    record.put_other("shape", word.into())?;
    record.put_other("side", Value::Number(Number::ONE))?;
    if let Some(sides) = sides {
        record.put_other("sides", Value::Number(trim(sides).parse()?))?;
    }
    Ok(record)
}
