//! The files of Lai, Hao, Xiao and Glover: `N L`, then the centres of unit circles in a square.

use crate::formats::build::{Reading, SQUARE};
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::infer::{Head, read_fixed};
use crate::formats::syntax::{Body, cells_of, lines};
use crate::problem::{Container, Invalid, Item, Size};

/// Whether a text is pairs of numbers, of which the first seems to count the others.
pub fn is_lai(text: &str, file_name: &str) -> bool {
    let head = Head::of(text);
    let Some(first) = head.first_row.filter(|_| head.header.is_none()) else { return false };
    let [count, _] = cells_of(first.text)[..] else { return false };
    let rows =
        || lines(&text[first.offset..]).filter(|line| !cells_of(line.text).is_empty()).count();
    count
        .parse()
        .is_ok_and(|count: usize| file_name.contains("_sol") || count > 1 && count == rows() - 1)
}

pub fn read_lai(text: &str, reading: &mut Reading) -> Parsed<()> {
    let first = Head::of(text).first_row.ok_or(Invalid::NoItems)?;
    let at_first = |fault: Fault| fault.at(first.number);
    let [count, side] = cells_of(first.text)[..] else {
        return Err(at_first(malformed("expected the number of circles and the square's side")));
    };
    let side = reading.number("side", side).map_err(at_first)?;
    let container = Container::new(SQUARE, Some(Size::Side(side.clone())), None);
    reading.container = Some(container.map_err(|invalid| at_first(invalid.into()))?);
    if let Some(start) = lines(text).find(|line| line.number > first.number) {
        let body = Body::from(text, start);
        read_fixed(body, "x,y", reading)?;
    }
    reading.check_count(count).map_err(at_first)?;
    // The same authors write a circular container's radius in the same place.
    let reach = reading.placements.iter().map(|at| at.pose().center.amax()).fold(0.0, f64::max);
    let fills_square = ((reach + 1.0) / (side.value() / 2.0) - 1.0).abs() < 0.01;
    if !fills_square && reading.options.from.is_none() {
        let what =
            "this line may be `N L` of unit circles, but they do not fill a square of side L";
        return Err(at_first(ambiguous(what, "--from lai or --from columns")));
    }
    reading.note(format!("read as Lai's format: unit circles in a centred square of side {side}"));
    reading.fill_with(&Item::circle("1".parse()?)?)
}
