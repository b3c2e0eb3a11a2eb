//! Whether a table's rectangles and polygons are what, and where, they would be read to be.

use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Column, Field};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::infer::words::{Hint, says};
use crate::formats::options::Anchor;
use crate::problem::excerpt;

const RECTANGLES: [Remedy; 1] = [Setting::Columns.choose(
    ", with width and height for rectangles about their centres, \
             or with a and b and --axes for ellipses",
)];

/// Examines the columns of polygons' keys that a header names.
pub fn check_polygons(table: Evidence) -> Parsed<()> {
    if !table.lists_polygons() || table.columns.contains(&Column::Version) {
        return Ok(());
    }
    check_third_length(table)?;
    if !table.has(Field::X) {
        return Ok(());
    }
    let is_placed_with =
        |row: &Row, key| row.of(Field::X).is_some() && !row.cell(Column::Key(key)).is_empty();
    if let Some((line, ())) = table.find(|row| is_placed_with(row, "vertices").then_some(())) {
        let what = "the vertices may be those of the placed item, or in its own frame";
        let flag = [Setting::Columns.choose(", with vertices if they are in its own frame")];
        return Err(ambiguous(what, flag).at(line));
    }
    let is_open = |row: &Row| {
        is_placed_with(row, "width")
            && table.options.anchor != Some(Anchor::Corner)
            && !says(row.cell(Column::Shape), "rectangle rect box square")
    };
    if let Some((line, ())) = table.find(|row| is_open(row).then_some(())) {
        let what = "a width and a height may be an ellipse's axes or a rectangle's sides, and x \
                    and y its centre or a corner";
        return Err(ambiguous(what, RECTANGLES).at(line));
    }
    check_anchor(table)
}

/// Of a length, a width and a height, nothing says which two lie in the plane.
fn check_third_length(table: Evidence) -> Parsed<()> {
    let is_length = |at: &usize| {
        table.columns[*at] == Column::Unknown
            && matches!(Hint::of(&table.headings[*at]), Some(Hint::Axis | Hint::Extent))
    };
    let lengths: Vec<usize> = (0..table.columns.len()).filter(is_length).collect();
    let filled = |row: &Row| {
        let is_rectangle = !row.cell(Column::Key("width")).is_empty();
        lengths.iter().copied().find(|at| is_rectangle && row.value(*at).is_some())
    };
    match table.find(filled) {
        Some((line, at)) => {
            let what = format!("{} may be one of the rectangles' sides", table.quoted(at));
            Err(ambiguous(
                what,
                [Setting::Columns.choose(", with width and height for the sides, and _ to skip")],
            )
            .at(line))
        }
        None => Ok(()),
    }
}

/// Most programs place a rectangle by a corner, so any word of that is enough.
fn check_anchor(table: Evidence) -> Parsed<()> {
    let speaks_of_corner = |text: &str| {
        says(text, "corner left topleft bottomleft anchor") && !says(text, "radius radii rounded")
    };
    let headings = table.headings.iter().map(String::as_str);
    let mut texts = table.remarks.iter().map(|(_, text)| *text).chain(headings);
    match texts.find(|text| table.options.anchor.is_none() && speaks_of_corner(text)) {
        Some(text) => {
            let what = format!("`{}` suggests that x and y are a corner", excerpt(text));
            Err(ambiguous(what, [Setting::Anchor.to("corner"), Setting::Anchor.to("center")]))
        }
        None => Ok(()),
    }
}
