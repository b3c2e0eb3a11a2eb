//! The files of Lai, Hao, Xiao and Glover: `N L`, then the centres of unit circles in a square.

use crate::formats::ambiguity::Setting;
use crate::formats::build::{Columns, Interpretation, Reading, SQUARE, read_fixed};
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::syntax::{Line, cells_of, is_numeral, lines};
use crate::problem::{Container, Invalid, Item, Size};

pub fn read_lai(text: &str, reading: &mut Reading) -> Parsed<()> {
    let is_numbers = |line: &Line| cells_of(line.text).first().is_some_and(|cell| is_numeral(cell));
    let first = lines(text).find(is_numbers).ok_or(Invalid::NoItems)?;
    let at_first = |fault: Fault| fault.at(first.number);
    let [count, side] = cells_of(first.text)[..] else {
        return Err(at_first(malformed("expected the number of circles and the square's side")));
    };
    let side = reading.number("side", side).map_err(at_first)?;
    let container = Container::new(SQUARE, Some(Size::Side(side.clone())), None);
    reading.container = Some(container.map_err(|invalid| at_first(invalid.into()))?);
    if let Some(start) = lines(text).find(|line| line.number > first.number) {
        let meaning = Interpretation::plain(Columns::known("x,y"));
        read_fixed(text, start, &meaning, vec![first.number], reading)?;
    }
    reading.check_count(count).map_err(at_first)?;
    // The same authors write a circular container's radius in the same place.
    let reach = reading.placements.iter().map(|at| at.pose().center.amax()).fold(0.0, f64::max);
    let fills_square = ((reach + 1.0) / (side.value() / 2.0) - 1.0).abs() < 0.01;
    if !fills_square && reading.options.from.is_none() {
        let what =
            "this line may be `N L` of unit circles, but they do not fill a square of side L";
        return Err(at_first(ambiguous(
            what,
            [Setting::From.to("lai"), Setting::From.to("columns")],
        )));
    }
    let what = format!("read as Lai's format: unit circles in a centred square of side {side}");
    match reading.options.from {
        Some(_) => reading.account.note(what),
        None => reading.account.assume(what),
    }
    reading.fill_with(&Item::circle("1".parse()?)?)
}
