//! Whether the comments, titles or metadata around some rows contradict their reading.

use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Column, Field, ShapeWord};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::Evidence;
use crate::formats::infer::words::{
    Hint, bears_on_shape, is_among, is_angle_unit, length_unit, names_any, says, words_in,
};
use crate::formats::syntax::{fold, is_numeral};
use crate::problem::excerpt;

/// The advice where the columns are open. It shows no order, since that would be a guess.
pub const NAME_THE_COLUMNS: [Remedy; 1] = [Setting::Columns.choose(
    ", with a name for each: x, y, r, diameter, a and b \
             (half-axes), theta, theta_deg, or _ to skip it",
)];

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

pub fn speaks_of_circles(table: Evidence) -> bool {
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
        let is_other = |word: &String| {
            word != "round"
                && word != "box"
                && ShapeWord::of(word).is_some_and(|it| it != ShapeWord::Circle)
        };
        plural_shapes(text).any(|named| named != ShapeWord::Circle)
            || says(text, "hexes hexs")
            || is_items_key && (words_in(text).iter().any(is_other) || says(key, "sides"))
            || is_customary && says(text, "poses")
    };
    let contrary = table.remarks.iter().find(|(_, text)| is_of_others(text));
    match contrary.filter(|_| !speaks_of_circles(table)) {
        Some((line, text)) => {
            let what =
                format!("the rows would be circles, but `{}` speaks of other items", excerpt(text));
            let flag = [
                Setting::Item.choose(" SPEC if the rows are poses"),
                Setting::Columns.choose(" with a name for each"),
            ];
            Err(ambiguous(what, flag).at(*line))
        }
        None => Ok(()),
    }
}

/// The shapes that a remark names in the plural.
pub fn plural_shapes(text: &str) -> impl Iterator<Item = ShapeWord> {
    let is_statistics = says(text, "least") || fold(text).contains("sumofsquares");
    let words = if is_statistics { Vec::new() } else { words_in(text) };
    words.into_iter().filter_map(|word| ShapeWord::of_plural(&word))
}

/// The number and the shape of a phrase such as `12 unit hexagons`.
pub fn counted_shape(text: &str) -> Option<(usize, ShapeWord)> {
    let words: Vec<&str> = text.split_whitespace().take(200).collect();
    let is_adjective =
        |word: &&&str| is_among(&fold(word), "unit equal unequal regular identical congruent");
    (0..words.len()).find_map(|at| {
        let noun = words[at + 1..].iter().find(|word| !is_adjective(word))?;
        Some((words[at].parse().ok()?, ShapeWord::of_plural(&fold(noun))?))
    })
}

/// Whether a table of circles or eggs would be misread if its items were of this shape.
pub fn is_other_than_read(table: Evidence, named: ShapeWord) -> bool {
    !named.is_round() || named == ShapeWord::Oval && !table.has(Field::A)
}

/// Refuses lengths whose units a remark says to differ, as `centres in mm, radii in cm` does.
pub fn check_remarked_units(table: Evidence) -> Parsed<()> {
    let units = |text: &str| {
        let mut words = words_in(text);
        // In `units: mm`, only the second word is one.
        words.retain(|word| !is_among(word, "unit units"));
        let is_list = words.iter().all(|word| length_unit(word).is_some() || is_angle_unit(word));
        // A unit after a number is that of a value, and a bare `in` is a preposition.
        let stated = (0..words.len()).filter(|&at| {
            let before = at.checked_sub(1).map_or("", |before| &words[before]);
            is_list
                || words[at] != "in" && !is_numeral(before) && (words[at] != "m" || before == "in")
        });
        let units: Vec<u64> = stated.filter_map(|at| length_unit(&words[at])).collect();
        (
            units,
            is_list
                || names_any(
                    text,
                    "r radius radii diameter size axis axes x y coordinate centre center position",
                ),
        )
    };
    let texts = table
        .remarks
        .iter()
        .map(|(_, text)| *text)
        .chain(table.headings.iter().map(String::as_str));
    let all: Vec<u64> = texts.flat_map(|text| units(text).0).collect();
    let differs = |text: &str| {
        let (own, is_about_columns) = units(text);
        is_about_columns && own.iter().any(|unit| all.iter().any(|other| other != unit))
    };
    match table.remarks.iter().find(|(_, text)| differs(text)) {
        Some((line, text)) if table.options.columns.is_none() => {
            let what = format!("`{}` suggests lengths in different units", excerpt(text));
            let flag = [
                Remedy::Edit("each heading its unit"),
                Setting::Columns.choose(" if they share one"),
            ];
            Err(ambiguous(what, flag).at(*line))
        }
        _ => Ok(()),
    }
}
