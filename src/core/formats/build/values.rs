//! The values of keys that are not plain numbers, where a file gives them as one piece of text.

use super::field::{FIXED, HOLES, KEEP_OUT, ROTATIONS};
use crate::formats::error::{Cause, Parsed, malformed};
use crate::formats::syntax::{Numerals, trim};
use crate::problem::limits::MAX_VERTICES;
use crate::problem::{Number, Ring, Value, excerpt};

/// The most entries of a list. Each of a polygon's vertices may be repeated.
pub const MOST_LISTED: usize = 2 * MAX_VERTICES + 1;

pub fn value_of(key: &'static str, written: &str, numerals: &mut Numerals) -> Parsed<Value> {
    let blame = |invalid| Cause::Value(key.into(), invalid);
    Ok(match key {
        "shape" => Value::Word(excerpt(written).into()),
        FIXED | KEEP_OUT => match truth_of(written) {
            Some(truth) => truth.to_string().as_str().into(),
            None => {
                let found = excerpt(written);
                return Err(malformed(format!("{key} must be true or false, not `{found}`")));
            }
        },
        ROTATIONS => Value::Numbers(angles_in(written, numerals)?.into()),
        "vertices" => ring_in(key, written)?,
        HOLES => Value::List(
            rings_in(written)
                .ok_or(Ring::expected(key))?
                .into_iter()
                .map(|it| ring_in(key, it))
                .collect::<Parsed<_>>()?,
        ),
        _ => Value::Number(numerals.read(written).map_err(blame)?),
    })
}

/// What a word or a mark in a sheet's cell says.
pub fn truth_of(written: &str) -> Option<bool> {
    match trim(written).to_lowercase().as_str() {
        "true" | "yes" | "y" | "1" | "1.0" | "x" | "✓" | "✔" | "wahr" | "ja" | "fixed" => {
            Some(true)
        }
        "false" | "no" | "n" | "0" | "0.0" | "-" | "falsch" | "nein" | "free" => Some(false),
        _ => None,
    }
}

/// A list such as `0;90`, `0, 180` or `[0 90]`.
fn angles_in(written: &str, numerals: &mut Numerals) -> Parsed<Vec<Number>> {
    let list = trim(written);
    let inside = list.trim_start_matches(['[', '(', '{']).trim_end_matches([']', ')', '}']);
    let list = inside.replace('°', "");
    // A comma may be a decimal mark only if something else parts the angles.
    let parts: Vec<&str> = match list.contains([';', '|']) {
        true => list.split([';', '|']).map(trim).take(MOST_LISTED).collect(),
        false => list.split([',', ' ']).take(4 * MOST_LISTED).collect(),
    };
    let read = |part: &str| {
        let number = if part.contains(',') { numerals.read(part) } else { part.parse() };
        number.map_err(|invalid| Cause::Value(ROTATIONS.into(), invalid).into())
    };
    let angles = parts.into_iter().filter(|part| !part.is_empty()).map(read);
    angles.collect()
}

/// Points as `[[0, 0], [4, 0], ...]`, as `(0, 0) (4, 0) ...` or as `0 0; 4 0; ...`. Each may have a bulge.
fn ring_in(key: &'static str, written: &str) -> Parsed<Value> {
    let vertex = |text: &str| {
        let mut words = text.split([',', ' ', '[', '(']).filter(|word| !word.is_empty());
        match [words.next(), words.next(), words.next(), words.next()] {
            [None, ..] => None,
            [Some(x), Some(y), bulge, None] => {
                let bulge = bulge.map_or(Ok(Number::ZERO), str::parse);
                Some(x.parse().and_then(|x| Ok([x, y.parse()?, bulge?])))
            }
            _ => Some(Err(Ring::expected(key))),
        }
    };
    let vertices = written.split([';', ']', ')']).filter_map(vertex).take(MOST_LISTED + 1);
    let vertices: Vec<_> = vertices.collect::<Result<_, _>>()?;
    if vertices.len() > MOST_LISTED {
        Err(too_long(key).into())
    } else {
        Ok(Ring::new(vertices).value())
    }
}

/// The text of each ring, if this is a list in brackets.
fn rings_in(written: &str) -> Option<Vec<&str>> {
    let inside = trim(written).strip_prefix('[')?.strip_suffix(']')?;
    let mut depth = 0_i64;
    let ends_ring = |letter: char| {
        depth += i64::from(letter == '[') - i64::from(letter == ']');
        depth == 0 && letter == ']'
    };
    Some(
        inside
            .split_inclusive(ends_ring)
            .filter(|ring| !trim(ring).is_empty())
            .take(MOST_LISTED)
            .collect(),
    )
}

/// The refusal of a list with more than [`MOST_LISTED`] entries.
pub fn too_long(key: &str) -> Cause {
    match key {
        ROTATIONS => Cause::Limit { what: "the number of angles in rotations_deg", limit: "360" },
        _ => Cause::Limit { what: "the number of vertices", limit: "10,000" },
    }
}
