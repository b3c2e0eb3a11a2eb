//! Whether a column or a remark that is not read makes the items differ from those that are.

use super::remarks::{counted_shape, is_other_than_read, speaks_of_circles};
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Column, Field, ShapeWord, other_key, truth_of};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row, is_near};
use crate::formats::infer::words::{Hint, is_among, length_unit, says, words_in};
use crate::formats::syntax::fold;
use crate::problem::{ExactShape, Value, excerpt};

const SKIP: [Remedy; 1] = [Setting::Columns.choose(", with _ for each column to skip")];

pub fn check_variants(table: Evidence) -> Parsed<()> {
    for position in 0..table.columns.len() {
        check_word(table, position)?;
        if table.columns[position] == Column::Unknown {
            check_depth(table, position)?;
            check_unit(table, position)?;
            check_change(table, position)?;
        }
    }
    Ok(())
}

/// Refuses a word for another shape, in a column that does not decide the row's own.
fn check_word(table: Evidence, position: usize) -> Parsed<()> {
    const HEADINGS: &str = "shape type kind geometry form item piece particle object name";
    let (column, common) = (table.columns[position], table.options.item.as_ref());
    let words = words_in(&table.headings[position]);
    let is_examined = match column {
        Column::Shape => common.is_some(),
        Column::Kind => true,
        Column::Unknown => {
            words.iter().all(|word| is_among(word, HEADINGS))
                && says(&table.headings[position], "shape type kind geometry form")
        }
        _ => false,
    };
    let differs = |row: &Row| {
        let cell = row.text(position);
        match (ShapeWord::in_prose(cell), common) {
            (Some(named), Some(common)) => !named.suits(common.item.shape()),
            // The reader itself takes a `type` that is one of our words.
            (Some(named), None) if column == Column::Kind && named != ShapeWord::Other => false,
            (Some(named), None) if row.radius().or(row.of(Field::A)).is_some() => !named.is_round(),
            _ => {
                let is_rectangle = !row.cell(Column::Key("width")).is_empty()
                    && row.cell(Column::Shape).is_empty();
                let is_other = |word: &String| {
                    ShapeWord::in_prose(word).is_some_and(|it| {
                        !matches!(it, ShapeWord::Rectangle | ShapeWord::Regular(4))
                    })
                };
                is_rectangle && words_in(cell).iter().any(is_other)
            }
        }
    };
    let word = |row: &Row| differs(row).then(|| excerpt(row.text(position)));
    match is_examined.then(|| table.find(word)).flatten() {
        Some((line, word)) => {
            let what = format!("`{word}` suggests another shape than the one that would be read");
            Err(ambiguous(what, SKIP).at(line))
        }
        None => Ok(()),
    }
}

fn varies(table: Evidence, position: usize) -> bool {
    let mut first = None;
    table.any_row(|row| row.value(position).is_some_and(|it| *first.get_or_insert(it) != it))
}

fn check_depth(table: Evidence, position: usize) -> Parsed<()> {
    let as_x = fold(&table.headings[position]).replace('z', "x");
    if Field::named(&as_x) == Some(Field::X) && varies(table, position) {
        let what = format!("{} suggests spheres, or several planes", table.quoted(position));
        return Err(ambiguous(what, SKIP));
    }
    Ok(())
}

fn check_unit(table: Evidence, position: usize) -> Parsed<()> {
    let mut first = None;
    let differs = |row: &Row| {
        let unit = length_unit(row.text(position))?;
        (*first.get_or_insert(unit) != unit).then_some(())
    };
    let is_units = is_among(&fold(&table.headings[position]), "unit units uom");
    match is_units.then(|| table.find(differs)).flatten() {
        Some((line, ())) => {
            let flag = [
                Remedy::Edit("all lengths in one unit"),
                Setting::Columns.choose(" with _ for that column"),
            ];
            Err(ambiguous("the rows seem to be in different units", flag).at(line))
        }
        None => Ok(()),
    }
}

/// Refuses a column that may scale, turn or mirror what is no circle, or that contradicts `--item`.
fn check_change(table: Evidence, position: usize) -> Parsed<()> {
    let (heading, common) = (&table.headings[position], table.options.item.as_ref());
    if !table.has_turning_items() && common.is_none() {
        return Ok(());
    }
    let hint = Hint::of(heading);
    let any_but = |due: f64| {
        table.any_row(|row| row.value(position).is_some_and(|it| !is_near(it, due, 1e-6)))
    };
    let is_size = matches!(hint, Some(Hint::Axis | Hint::Ratio | Hint::Sides))
        || says(heading, "size side apothem circumradius");
    let changes = match () {
        () if hint == Some(Hint::Ratio) && says(heading, "scale") => any_but(1.0),
        () if says(heading, "rotated turned flip flipped mirror mirrored reflected vertical") => {
            table.has(Field::X) && table.any_row(|row| truth_of(row.text(position)) == Some(true))
        }
        () => match common {
            Some(common) if is_size => match stated(common.item.shape(), heading, hint) {
                Some(due) => any_but(due),
                None => varies(table, position),
            },
            _ => hint == Some(Hint::Sides) && !table.lists_polygons() && any_but(0.0),
        },
    };
    if changes {
        let what = format!("{} suggests other items than would be read", table.quoted(position));
        return Err(ambiguous(what, SKIP));
    }
    Ok(())
}

/// The number that a shape has for a heading.
fn stated(shape: &ExactShape, heading: &str, hint: Option<Hint>) -> Option<f64> {
    let key = match fold(heading).as_str() {
        _ if hint == Some(Hint::Sides) => "sides",
        "sidelength" => "side",
        name => other_key(name)?,
    };
    shape.parameters().0.iter().find_map(|(own, value)| match value {
        Value::Number(number) if *own == key => Some(number.value()),
        _ => None,
    })
}

/// Refuses circles or ellipses beside a key that calls them something else, even under headings.
pub fn check_named_items(table: Evidence) -> Parsed<()> {
    if table.lists_polygons() || table.options.item.is_some() {
        return Ok(());
    }
    let is_other = |word: &str| ShapeWord::in_prose(word).is_some_and(|it| !it.is_round());
    let lacks_p = table.has(Field::A) && !table.has(Field::P);
    let is_angled_circle = !table.has(Field::A) && table.columns.iter().any(|it| it.is_angle());
    let contradicts = |text: &str| {
        if counted_shape(text).is_some_and(|(_, it)| is_other_than_read(table, it))
            && !speaks_of_circles(table)
        {
            return true;
        }
        let Some((key, value)) = text.split_once([':', '=']) else { return false };
        let (word, number) = (fold(value), value.trim().parse::<f64>().ok());
        match fold(key).as_str() {
            "key" => {
                ShapeWord::of_plural(&word).is_some_and(|it| !it.is_round())
                    || lacks_p && word == "superellipses"
            }
            "p" | "exponent" => lacks_p && number.is_some_and(|p| p > 1.0 && p != 2.0),
            "shape" => is_angled_circle && is_other(&word),
            "sides" | "nsides" => is_angled_circle && number.is_some(),
            _ => says(key, "item items piece pieces inner") && is_other(&word),
        }
    };
    match table.remarks.iter().find(|(_, text)| contradicts(text)) {
        Some((line, text)) => {
            let what = format!("`{}` speaks of other items than would be read", excerpt(text));
            Err(ambiguous(
                what,
                [Setting::Columns.choose(""), Setting::Item.choose(" SPEC and _ for the sizes")],
            )
            .at(*line))
        }
        None => Ok(()),
    }
}

/// Refuses to pass over an array that may turn or size the bare poses or centres beside it.
pub fn check_arrays_beside(table: Evidence, width: usize) -> Parsed<()> {
    let has_item = table.options.item.is_some();
    let lacks_size = width == 2 && table.options.radius.is_none();
    let matters = |text: &str| {
        text.strip_suffix(": [..]").is_some_and(|key| match Hint::of(key) {
            Some(Hint::Harmless) => false,
            _ if !has_item => lacks_size,
            Some(Hint::Angle | Hint::Axis | Hint::Ratio | Hint::Sides) => true,
            _ => says(key, "scales sizes flips flipped mirrored"),
        })
    };
    match table.remarks.iter().find(|(_, text)| matters(text)) {
        Some((line, text)) => {
            let what = format!("`{}` has a value for each row, and is not read", excerpt(text));
            let flag = [
                Remedy::Edit("the arrays the keys centers, and radii or angles"),
                Setting::Columns.choose(" to skip it"),
            ];
            Err(ambiguous(what, flag).at(*line))
        }
        None => Ok(()),
    }
}
