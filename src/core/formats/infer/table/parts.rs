//! Parts lists: the columns of rectangles, polygons and rules, and what their cells mean.

use crate::formats::build::{
    Column, FIXED, Field, ROTATIONS, Reading, Record, names_rotations, other_key, truth_of,
};
use crate::formats::error::{Cause, Parsed, ambiguous, malformed};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::syntax::{DecimalMark, fold, integer};
use crate::problem::rounding::exactly;
use crate::problem::{Number, Value, excerpt};

/// The keys of which any one sizes a polygon.
const SIZES: [&str; 5] = ["width", "side", "apothem", "circumradius", "vertices"];

/// The key that each heading would stand for, if its table listed polygons.
pub fn keys_of(headings: &[String]) -> Vec<Option<&'static str>> {
    let name = |heading: &String| match other_key(heading) {
        Some(key) => fold(key),
        None => fold(heading.split(['(', '[']).next().unwrap_or_default()),
    };
    let names: Vec<String> = headings.iter().map(name).collect();
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    let has_poses =
        headings.iter().any(|heading| Column::of_heading(heading).0 == Column::Of(Field::X));
    // A cutting list gives a length and a width.
    let is_cutting_list = has("length") && has("width") && !has("height") && !has_poses;
    let key = |name: &String| match name.as_str() {
        "length" if is_cutting_list => Some("width"),
        "width" if is_cutting_list => Some("height"),
        "w" if has("h") => Some("width"),
        "h" if has("w") => Some("height"),
        "nsides" | "numsides" | "numberofsides" => Some("sides"),
        "sidelength" => Some("side"),
        name if names_rotations(name) && !has_poses => Some(ROTATIONS),
        "shape" => None,
        name => other_key(name),
    };
    names.iter().map(key).collect()
}

/// Whether these keys, beside these columns, could size a polygon.
pub fn could_size(keys: &[Option<&str>], columns: &[Column]) -> bool {
    let has = |key| keys.contains(&Some(key));
    let has_word = columns.contains(&Column::Shape) || columns.contains(&Column::Kind);
    has("width") && has("height")
        || has("vertices")
        || (has_word || has("sides")) && SIZES.into_iter().any(has)
}

/// The table's columns, with those of rules, and with those of polygons if any row is one.
///
/// Otherwise such a column stays unknown, so a `width` beside a radius meets the rule for doubt.
pub fn with_keys(table: Evidence) -> Vec<Column> {
    let keys = keys_of(table.headings);
    let is_ours = table.columns.contains(&Column::Version);
    let is_polygon = |row: &Row| {
        let is_sized = row.radius().is_some() || row.of(Field::A).is_some();
        let is_filled = |(key, cell): (&Option<&str>, &&str)| {
            key.is_some_and(|key| SIZES.contains(&key)) && !cell.is_empty()
        };
        let has_word =
            [Column::Shape, Column::Kind].iter().any(|it| polygon_word(row.cell(*it)).is_some());
        keys.iter().zip(row.cells).any(is_filled)
            && (has_word || !is_sized && table.options.item.is_none())
    };
    let lists_polygons = could_size(&keys, table.columns) && table.any_row(is_polygon);
    // With poses, a `type` such as `rect` is a drawing program's, whose x and y are a corner.
    let kind_is_shape = lists_polygons
        && !table.has(Field::X)
        && !table.columns.contains(&Column::Shape)
        && !table.any_row(|row| !is_shape_word(row.cell(Column::Kind)));
    // Beside circles and eggs these headings may mean anything, and were always passed over.
    let is_meant = |key: &str, heading: &String| match key {
        FIXED => {
            let at = table.headings.iter().position(|other| other == heading).unwrap_or_default();
            table.has(Field::X) && table.any_row(|row| truth_of(row.text(at)).is_some())
        }
        ROTATIONS => table.has_turning_items() || other_key(heading).is_some(),
        _ => false,
    };
    let column = |((column, key), heading): ((&Column, Option<&'static str>), &String)| match (
        *column,
        key,
        fold(heading).as_str(),
    ) {
        (Column::Kind, ..) if kind_is_shape => Column::Shape,
        (Column::Unknown, Some(key), _)
            if lists_polygons || is_ours && is_rule(key) || is_meant(key, heading) =>
        {
            Column::Key(key)
        }
        (_, _, "clearance") if is_ours => Column::Gap("clearance"),
        (_, _, "margin") if is_ours => Column::Gap("margin"),
        (column, ..) => column,
    };
    table.columns.iter().zip(keys.iter().copied()).zip(table.headings).map(column).collect()
}

fn is_rule(key: &str) -> bool {
    key == ROTATIONS || key == FIXED
}

fn is_round_word(cell: &str) -> bool {
    const WORDS: [&str; 8] =
        ["circle", "disc", "disk", "round", "ellipse", "superellipse", "egg", "oval"];
    WORDS.contains(&fold(cell).as_str())
}

pub fn is_shape_word(cell: &str) -> bool {
    cell.is_empty() || is_round_word(cell) || polygon_word(cell).is_some()
}

/// Our word for the polygon that a cell names, with its number of sides where we have no word.
fn polygon_word(cell: &str) -> Option<(&'static str, Option<u32>)> {
    const WORDS: [&str; 7] =
        ["rectangle", "polygon", "triangle", "square", "pentagon", "hexagon", "octagon"];
    let folded = fold(cell);
    let word = ["regular", "rounded", "equilateral"]
        .iter()
        .fold(folded.as_str(), |word, adjective| word.strip_prefix(adjective).unwrap_or(word));
    Some(match word {
        "rect" | "box" => ("rectangle", None),
        "hex" => ("hexagon", None),
        "heptagon" => ("polygon", Some(7)),
        "nonagon" => ("polygon", Some(9)),
        "decagon" => ("polygon", Some(10)),
        "dodecagon" => ("polygon", Some(12)),
        _ => match WORDS.into_iter().find(|own| *own == word) {
            Some(own) => (own, None),
            None => ("polygon", Some(word.strip_prefix("polygon")?.parse().ok()?)),
        },
    })
}

/// Refuses a word that names no item of the plane, or a polygon that the row does not size.
pub fn check_word(column: Column, cell: &str, reading: &Reading, is_sized: bool) -> Parsed<()> {
    let supported = match polygon_word(cell) {
        // A `hex` among circles is a lattice or a bolt.
        Some(_) if column == Column::Kind && fold(cell) == "hex" => return Ok(()),
        Some(_) if is_sized || reading.options.item.is_some() => return Ok(()),
        Some(_) => {
            "a rectangle needs the columns width and height, and a regular polygon side, apothem or circumradius"
        }
        None if column == Column::Shape && !is_round_word(cell)
            || ["sphere", "cube"].contains(&fold(cell).as_str()) =>
        {
            "an item is a circle, an ellipse, an egg, a rectangle or a polygon"
        }
        None => return Ok(()),
    };
    Err(Cause::UnsupportedShape { found: excerpt(cell), supported }.into())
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
    reading.set_other(record, key, cell)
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
            let what = format!("`{}` in rotations_deg may be one angle or two", excerpt(cell));
            Err(ambiguous(what, "--decimal comma for one, or --decimal point for two"))
        }
    }
}

/// Gives a row of a table of polygons its `shape`, by its `word` or else by its keys.
pub fn settle_shape(record: &mut Record, word: &str, reading: &mut Reading) -> Parsed<()> {
    let (shape, sides) = match polygon_word(word) {
        Some(named) => named,
        None if !word.is_empty() => return settle_round(record, word, reading),
        None if record.has_other("width") => {
            reading.note("rows with a width and a height, and no shape, were read as rectangles");
            ("rectangle", None)
        }
        None if record.has_other("sides") => ("polygon", None),
        None => return Ok(()),
    };
    record.drop_zeros([Field::R, Field::Diameter, Field::A, Field::B]);
    if let Some(sides) = sides.filter(|_| !record.has_other("sides")) {
        record.put_other("sides", sides.into())?;
    }
    if shape == "square" && record.has_other("width") && !record.has_other("side") {
        let side = only_length(record, "square")?;
        record.put_other("side", Value::Number(side))?;
    }
    if shape == "rectangle"
        && let Some(sides) = record.take_other("sides")
        && sides != 4.into()
    {
        return Err(malformed("a rectangle has 4 sides"));
    }
    if record.has(Field::X) && !record.has_other("vertices") {
        reading.note("x and y are a polygon's centre, and at angle 0 its bottom is flat");
    }
    record.put_other("shape", shape.into())
}

/// Sizes a circle or an ellipse by its width and height, if that is all that its row gives.
fn settle_round(record: &mut Record, word: &str, reading: &mut Reading) -> Parsed<()> {
    let is_sized = [Field::R, Field::Diameter, Field::A].iter().any(|field| record.has(*field));
    if is_sized || !record.has_other("width") {
        return Ok(());
    }
    reading.note("the width and height of a circle or an ellipse were read as its whole axes");
    if ["circle", "disc", "disk", "round"].contains(&fold(word).as_str()) {
        let across = only_length(record, "circle")?;
        return record.put(Field::Diameter, across);
    }
    for (key, field) in [("width", Field::A), ("height", Field::B)] {
        if let Some(Value::Number(whole)) = record.take_other(key) {
            record.put(field, exactly(&(whole.exact() / integer(2)))?)?;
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
