//! Lines above a table that state one thing: a count, a score or the circles' radius.

use crate::formats::build::{Field, Reading};
use crate::formats::error::{Parsed, malformed};
use crate::formats::infer::doubt::shapes::check_common_radius;
use crate::formats::infer::words::{ITEM_COUNTS, SCORES, is_among};
use crate::formats::syntax::{Line, Split, cells_of, comment_of, fold, half, is_numeral, trim};
use crate::problem::{Item, excerpt};

/// More lone numbers than this are a column.
const MOST_LONE_NUMBERS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    /// A whole number with no label. One such must be the count.
    Whole,
    Count,
    Radius,
    Diameter,
    /// A score, or anything else that does not bear on the items.
    Other,
}

pub struct Stated<'a> {
    pub line: Line<'a>,
    meaning: Meaning,
    value: &'a str,
}

impl<'a> Stated<'a> {
    /// What a line states, unless the lines `below` show it to be a row.
    pub fn of(line: Line<'a>, below: impl Iterator<Item = Line<'a>>) -> Option<Self> {
        let is_whole = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
        let mut below = below.filter(|line| comment_of(line.text).is_none());
        let width = |line: Line| Split::of(line.text).map_or(1, |by| by.cells(line.text).len());
        let (meaning, value) = match cells_of(line.text)[..] {
            [only] if is_numeral(only) => {
                below.take(MOST_LONE_NUMBERS).find(|line| width(*line) > 1)?;
                (if is_whole(only) { Meaning::Whole } else { Meaning::Other }, only)
            }
            // A count and a score may share a line.
            [count, score] if is_whole(count) && is_numeral(score) && !is_whole(score) => {
                below.next().filter(|line| width(*line) > 2)?;
                (Meaning::Count, count)
            }
            _ => labelled(line.text)?,
        };
        Some(Self { line, meaning, value })
    }

    fn is_size(&self) -> bool {
        matches!(self.meaning, Meaning::Radius | Meaning::Diameter)
    }

    fn apply_size(&self, reading: &mut Reading) -> Parsed<()> {
        let mut radius = reading.number("the radius", self.value)?;
        if self.meaning == Meaning::Diameter {
            radius = half(&radius)?;
        }
        check_common_radius(&radius, &reading.placements)?;
        reading
            .account
            .assume(format!("the radius, {radius}, comes from line {}", self.line.number));
        reading.fill_with(&Item::circle(radius)?)
    }
}

/// The meaning and value of a line such as `r 0.25` or `sum of radii = 2.6`.
fn labelled(line: &str) -> Option<(Meaning, &str)> {
    // A spreadsheet pads the line with empty cells.
    let line = line.trim_matches([',', ';', '\t', ' ']);
    let label_length =
        line.find(|letter: char| !letter.is_alphabetic() && !" _".contains(letter))?;
    let (label, rest) = line.split_at(label_length);
    let value = trim(rest.trim_start_matches([':', '=', ',', ';', '\t', ' ']));
    let label = fold(label);
    let meaning = match Field::named(label.trim_start_matches("circle")) {
        Some(Field::R) => Meaning::Radius,
        Some(Field::Diameter) => Meaning::Diameter,
        _ if is_among(&label, ITEM_COUNTS) => Meaning::Count,
        _ if is_among(&label, SCORES) => Meaning::Other,
        _ if !label.is_empty() && rest.starts_with([':', '=']) => Meaning::Other,
        _ => return None,
    };
    is_numeral(value).then_some((meaning, value))
}

pub fn states_radius(preface: &[Stated]) -> bool {
    preface.iter().any(Stated::is_size)
}

/// Checks the counts and gives centres their radius, once the rows have been read.
pub fn apply_preface(preface: &[Stated], width: usize, reading: &mut Reading) -> Parsed<()> {
    let is_count = |stated: &&Stated| matches!(stated.meaning, Meaning::Whole | Meaning::Count);
    let counts = || preface.iter().filter(is_count);
    let count = counts().find(|stated| reading.check_count(stated.value).is_ok());
    let count = count.or(counts().next()).map(|stated| stated.line.number);
    // Of two radii, one is the container's, and nothing says which.
    let takes_size = reading.items.is_empty()
        && reading.options.radius.is_none()
        && preface.iter().filter(|stated| stated.is_size()).count() == 1;
    for stated in preface {
        let Line { number, text, .. } = stated.line;
        if Some(number) == count {
            reading.check_count(stated.value).map_err(|fault| fault.at(number))?;
        } else if width == 1 && trim(text) == stated.value {
            let what =
                "this looks like a row, but words part it from the others: remove one or the other";
            return Err(malformed(what).at(number));
        } else if takes_size && stated.is_size() {
            stated.apply_size(reading).map_err(|fault| fault.at(number))?;
        } else {
            reading.account.leave_line(number, text);
            let text = excerpt(trim(text));
            reading
                .account
                .note(format!("line {number}, `{text}`, was taken for a title or a score"));
        }
    }
    Ok(())
}
