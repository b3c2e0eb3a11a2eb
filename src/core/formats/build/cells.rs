//! What the cells of rectangles, polygons and rules mean.

use super::column::Column;
use super::field::{Field, ROTATIONS, is_rule};
use super::reading::Reading;
use super::record::Record;
use super::shape_word::ShapeWord;
use crate::formats::ambiguity::Setting;
use crate::formats::error::{Cause, Parsed, ambiguous, malformed};
use crate::formats::syntax::{DecimalMark, fold, half};
use crate::problem::{Number, Ring, Value, excerpt};

/// Refuses a word that names no item of the plane, or a polygon that the row does not size.
pub fn check_shape_cell(column: Column, cell: &str, is_sized: bool) -> Parsed<()> {
    let named =
        if column == Column::Kind && fold(cell) == "hex" { None } else { ShapeWord::of(cell) };
    let supported = match named {
        Some(word) if word.is_round() || word.is_polygon() && is_sized => return Ok(()),
        Some(word) if word.is_polygon() => {
            "a rectangle needs the columns width and height, and a regular polygon side, apothem or circumradius"
        }
        // A `type` need not be a shape, and a `hex` among circles is a lattice or a bolt.
        None | Some(ShapeWord::Other) if column == Column::Kind => return Ok(()),
        _ => "an item is a circle, an ellipse, an egg, a rectangle or a polygon",
    };
    Err(Cause::UnsupportedShape { found: excerpt(cell), supported }.into())
}

pub fn is_shape_word(cell: &str) -> bool {
    cell.is_empty() || ShapeWord::of(cell).is_some_and(|word| word.is_round() || word.is_polygon())
}

/// Reads a cell of a polygon's key or of a rule.
pub fn set_cell(
    record: &mut Record,
    key: &'static str,
    cell: &str,
    reading: &mut Reading,
) -> Parsed<()> {
    let word = cell.to_lowercase();
    let is_void = ["-", "–", "n/a", "none", "null"].contains(&word.as_str())
        || key == ROTATIONS && ["any", "all", "free"].contains(&word.as_str())
        // Sheets put 0 where a length does not apply.
        || !is_rule(key) && cell.parse().is_ok_and(|number: Number| number.is_zero());
    if is_void {
        return Ok(());
    }
    let is_one_comma = cell.split_once(',').is_some_and(|(whole, rest)| {
        !whole.is_empty()
            && [whole.trim_start_matches('-'), rest]
                .concat()
                .bytes()
                .all(|byte| byte.is_ascii_digit())
    });
    if key == ROTATIONS && is_one_comma {
        return set_comma_angles(record, cell, reading);
    }
    reading.set_other(record, key, cell)?;
    let Some(vertices @ Value::List(_)) = record.other(key).filter(|_| record.is_foreign) else {
        return Ok(());
    };
    let ring = Ring::of(key, vertices)?;
    if ring.points.len() > 2 && (1..ring.points.len()).all(|k| ring.bulge(k) == ring.bulge(0)) {
        return Err(malformed(
            "every vertex has the same third number, which may be a z: leave it out or, if it is \
             the bulge of an arc, give the shape in our YAML",
        ));
    }
    reading.account.assume("a vertex's third number is the bulge of an arc to the next");
    Ok(())
}

/// `0,90` is two angles, but `22,5` is likelier one, with a decimal comma.
fn set_comma_angles(record: &mut Record, cell: &str, reading: &mut Reading) -> Parsed<()> {
    let (first, second) = cell.split_once(',').unwrap_or_default();
    // No spreadsheet ends a decimal with 0.
    if second.ends_with('0') || first == "0" && second == "45" {
        return reading.set_other(record, ROTATIONS, cell);
    }
    match reading.options.decimal {
        Some(DecimalMark::Point) => reading.set_other(record, ROTATIONS, cell),
        Some(_) => reading.set_other(record, ROTATIONS, &format!("{first}.{second}")),
        None => {
            let what = format!(
                "`{}` in rotations_deg may be one angle or two, as the comma marks decimals or not",
                excerpt(cell)
            );
            Err(ambiguous(what, [Setting::Decimal.to("comma"), Setting::Decimal.to("point")]))
        }
    }
}

/// Gives a row of a table of polygons its `shape`, by its `word` or else by its keys.
pub fn settle_shape(record: &mut Record, word: &str, reading: &mut Reading) -> Parsed<()> {
    let options = reading.options;
    let word = match ShapeWord::of(word) {
        Some(named) if named.is_polygon() => word,
        named if !word.is_empty() => return settle_round(record, named, reading),
        _ if options.item.as_ref().is_some_and(|common| common.is_sized_by(record)) => {
            return Ok(());
        }
        _ if record.has_other("width") => {
            if options.columns.is_none() {
                reading.account.assume(
                    "rows with a width and a height, and no shape, were read as rectangles",
                );
            }
            "rectangle"
        }
        _ if record.has_other("sides") => "polygon",
        _ => return Ok(()),
    };
    record.drop_zeros([Field::R, Field::Diameter, Field::A, Field::B]);
    let named = ShapeWord::of(word);
    if named == Some(ShapeWord::Regular(4))
        && record.has_other("width")
        && !record.has_other("side")
    {
        let side = only_length(record, "square")?;
        record.put_other("side", Value::Number(side))?;
    }
    if named == Some(ShapeWord::Rectangle)
        && record.take_other("sides").is_some_and(|sides| sides != 4.into())
    {
        return Err(malformed("a rectangle has 4 sides"));
    }
    let is_box = matches!(named, Some(ShapeWord::Rectangle | ShapeWord::Regular(4)));
    let is_open = record.is_foreign && !(is_box && options.anchor.is_some());
    if is_open && record.has(Field::X) && !record.has_other("vertices") {
        reading.account.assume("x and y are a polygon's centre, and at angle 0 its bottom is flat");
    }
    record.put_other("shape", word.into())
}

/// Sizes a circle or an ellipse by its width and height, if that is all that its row gives.
fn settle_round(record: &mut Record, word: Option<ShapeWord>, reading: &mut Reading) -> Parsed<()> {
    let is_sized = [Field::R, Field::Diameter, Field::A].iter().any(|field| record.has(*field));
    if is_sized || !record.has_other("width") {
        return Ok(());
    }
    reading
        .account
        .assume("the width and height of a circle or an ellipse were read as its whole axes");
    if word == Some(ShapeWord::Circle) {
        let across = only_length(record, "circle")?;
        return record.put(Field::Diameter, across);
    }
    for (key, field) in [("width", Field::A), ("height", Field::B)] {
        if let Some(Value::Number(whole)) = record.take_other(key) {
            record.put(field, half(&whole)?)?;
        }
    }
    Ok(())
}

/// Takes the width of a shape whose height, if it is given, must be the same.
fn only_length(record: &mut Record, shape: &str) -> Parsed<Number> {
    match ["width", "height"].map(|key| record.take_other(key)) {
        [Some(Value::Number(width)), None] => Ok(width),
        [Some(Value::Number(width)), Some(Value::Number(height))] if width.equals(&height) => {
            Ok(width)
        }
        _ => Err(malformed(format!("a {shape}'s width and height must be equal"))),
    }
}
