//! Whether the comments, titles or metadata around some rows contradict their reading.

use crate::formats::build::{Column, Field};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::Evidence;
use crate::formats::infer::words::{Hint, bears_on_shape, is_among, says, words_in};
use crate::formats::syntax::{fold, is_numeral};
use crate::problem::excerpt;

/// The advice where the columns are open. It shows no order, since that would be a guess.
pub const NAME_THE_COLUMNS: &str = "--columns, with a name for each: x, y, r, diameter, a and b \
                                    (half-axes), theta, theta_deg, or _ to skip it";

const SHAPES: &str = "ellipse egg oval polygon triangle square rectangle rect pentagon hexagon hex \
                      heptagon octagon sphere";

/// Examines an order of columns that was inferred, or that `is_customary` in the format.
pub fn check_inferred(table: Evidence, is_customary: bool) -> Parsed<()> {
    if let Some((line, text)) = table.remarks.iter().find(|(_, text)| lists_others(text, table)) {
        let what = format!("`{}` does not fit the columns as they would be read", excerpt(text));
        return Err(ambiguous(what, NAME_THE_COLUMNS).at(*line));
    }
    if table.has(Field::R) && table.has(Field::X) {
        check_second_axis(table, is_customary)?;
        check_kind_of_item(table, is_customary)
    } else {
        Ok(())
    }
}

fn lists_others(text: &str, table: Evidence) -> bool {
    let parts = text.split(|letter: char| letter.is_whitespace() || ",;:=()[]{}".contains(letter));
    let words: Vec<String> = parts.map(fold).filter(|word| !word.is_empty()).take(1_000).collect();
    // A line such as `radius = 2, centre x = 0, y = 0` gives values, so a number ends a list.
    let has_numbers = words.iter().any(|word| is_numeral(word));
    let mut lists = words.split(|word| has_numbers && Field::named(word).is_none());
    let says = |list: &str| words.iter().any(|word| is_among(word, list));
    lists.any(|list| misfits(list, table.columns))
        || table.has(Field::R) && words.windows(3).any(is_other_triple)
        || table.has(Field::R) && says("xyz xyd xytheta xyangle xyphi")
        || says("rxy") && misfits(&["r", "x", "y"].map(String::from), table.columns)
        || table.has(Field::R) && says("diameters") && !says("radius radii r")
}

/// Whether some words list fields that the columns lack, or have in another order.
fn misfits(words: &[String], columns: &[Column]) -> bool {
    let mut fields = Vec::new();
    for field in words.iter().filter_map(|word| Field::named(word)) {
        let field = if field.is_angle() { Field::Theta } else { field };
        if !fields.contains(&field) && !matches!(field, Field::Name | Field::Count) {
            fields.push(field);
        }
    }
    // Prose has these letters too, so they count only beside both `a` and `b`.
    if !(fields.contains(&Field::A) && fields.contains(&Field::B)) {
        fields.retain(|field| !matches!(field, Field::A | Field::B | Field::P | Field::T));
    }
    let is_list =
        fields.contains(&Field::X) && fields.contains(&Field::Y) || fields.contains(&Field::A);
    let mut rest = columns.iter();
    is_list && !fields.iter().all(|field| rest.any(|column| column.field() == Some(*field)))
}

/// Whether three words are x, y and something that is no radius.
fn is_other_triple(words: &[String]) -> bool {
    let is_other = is_among(&words[2], "z side d") || bears_on_shape(&words[2]);
    Field::named(&words[0]) == Some(Field::X)
        && Field::named(&words[1]) == Some(Field::Y)
        && is_other
}

/// Refuses to read circles beside a remark such as `semi_minor: 0.5`.
///
/// One aspect ratio is usually the container's, so it counts only where the items `may_turn`.
pub fn check_second_axis(table: Evidence, may_turn: bool) -> Parsed<()> {
    let gives_axis = |text: &str| {
        let Some((key, value)) = text.split_once([':', '=']) else { return false };
        let number = value.trim().parse::<f64>().ok();
        let says = |list: &str| says(key, list);
        let is_list = value.trim_start().starts_with('[');
        let suggests = match Hint::of(key) {
            Some(Hint::Ratio) => {
                says("aspect axis") && number != Some(1.0) && (may_turn || is_list)
            }
            Some(Hint::Eccentricity) => number != Some(0.0),
            Some(Hint::Axis | Hint::Extent) if is_list => true,
            // A version has a major and a minor too.
            _ if is_among(&fold(key), "major minor") => !speaks_of_circles(table),
            _ => says("major minor") && !says("version") || Field::named(key) == Some(Field::B),
        };
        suggests && (is_list || number.is_some()) && !says("container box bin domain")
    };
    match table.remarks.iter().find(|(_, text)| gives_axis(text)) {
        Some((line, text)) => {
            let what = format!(
                "the items would be circles, but `{}` suggests a second axis",
                excerpt(text)
            );
            Err(ambiguous(what, NAME_THE_COLUMNS).at(*line))
        }
        None => Ok(()),
    }
}

fn speaks_of_circles(table: Evidence) -> bool {
    table.remarks.iter().any(|(_, text)| {
        says(text, "circles discs disks radii")
            || fold(text).contains("circlepack")
            || says(text, "circle disc disk") && says(text, "item items piece pieces inner")
    })
}

/// Refuses to read circles where the remarks speak of other items, and of no circles.
///
/// One `square` is usually the container, so a plural or a key for the items must name the shape.
/// Where only custom makes circles of the rows, a key `shape` is enough.
pub fn check_kind_of_item(table: Evidence, is_customary: bool) -> Parsed<()> {
    let is_of_others = |text: &str| {
        let key = text.split([':', '=']).next().unwrap_or_default();
        let is_items_key =
            says(key, "item items piece pieces inner") || is_customary && fold(key) == "shape";
        let is_plural =
            |word: &String| word.strip_suffix('s').is_some_and(|one| is_among(one, SHAPES));
        words_in(text).iter().any(is_plural)
            && !says(text, "least")
            && !fold(text).contains("sumofsquares")
            || is_items_key && (says(text, SHAPES) || says(key, "sides"))
            || is_customary && says(text, "poses")
    };
    let contrary = table.remarks.iter().find(|(_, text)| is_of_others(text));
    match contrary.filter(|_| !speaks_of_circles(table)) {
        Some((line, text)) => {
            let what =
                format!("the rows would be circles, but `{}` speaks of other items", excerpt(text));
            let flag = "--item SPEC if the rows are poses, or else --columns with a name for each";
            Err(ambiguous(what, flag).at(*line))
        }
        None => Ok(()),
    }
}
