//! André Müller's formats: .pac for packings and .shp for instances.

use crate::formats::account::Leftover;
use crate::formats::build::{Columns, Interpretation, Reading, SQUARE, read_fixed};
use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::formats::syntax::{Body, Line, cells_of, fold, integer, is_numeral, lines, trim};
use crate::geometry::ContainerShape;
use crate::problem::rounding::exactly;
use crate::problem::{Angle, Container, Invalid, Number, Size, excerpt};

fn is_marker(line: &str, word: &str) -> bool {
    trim(line).trim_start_matches('"').starts_with('#') && fold(line) == word
}

/// Whether a text starts as a .pac does.
pub fn is_pac(text: &str) -> bool {
    let mut start = lines(text).take(20);
    start.any(|line| is_marker(line.text, "container"))
        && start.any(|line| is_marker(line.text, "content"))
        || lines(text).take(1).any(|line| matches!(trim(line.text), "#PACKING" | "#PACKAGE"))
}

/// Whether a text starts with a type and a count, each alone on its line.
pub fn is_shp(text: &str) -> bool {
    const TYPES: [&str; 7] =
        ["circle", "square", "rectangle", "regular", "polygon", "sphere", "cub"];
    let start: Vec<Vec<&str>> = lines(text).take(3).map(|line| cells_of(line.text)).collect();
    matches!(&start[..], [kind, count, row] if kind.len() == 1 && count.len() == 1 && row.len() > 2
        && TYPES.iter().any(|known| fold(kind[0]).starts_with(known))
        && row.ends_with(&["0", "0"]))
}

/// The lines of a file's top, taken in turn.
struct Top<I> {
    lines: I,
    line: usize,
    /// Every line so far that was read.
    used: Vec<usize>,
}

fn top(text: &str) -> Top<impl Iterator<Item = Line<'_>>> {
    let counts = |line: &Line| {
        !cells_of(line.text).is_empty()
            || is_marker(line.text, "container")
            || is_marker(line.text, "content")
    };
    let opening = lines(text).take(1).filter(|line| trim(line.text).starts_with("#PACK"));
    let used = opening.map(|line| line.number).collect();
    Top { lines: lines(text).filter(counts), line: 1, used }
}

impl<'a, I: Iterator<Item = Line<'a>>> Top<I> {
    fn next(&mut self, wanted: &str) -> Parsed<Line<'a>> {
        let line = self
            .lines
            .next()
            .ok_or_else(|| malformed(format!("the file is cut off before {wanted}")))?;
        self.line = line.number;
        self.used.push(line.number);
        Ok(line)
    }

    /// The next line's one cell, which must be a number or must not be.
    fn single(&mut self, wanted: &str, is_number: bool) -> Parsed<&'a str> {
        let line = self.next(wanted)?;
        match cells_of(line.text)[..] {
            [only] if is_numeral(only) == is_number => Ok(only),
            _ => Err(malformed(format!("expected {wanted}, not `{}`", excerpt(trim(line.text))))),
        }
    }

    fn container(&mut self, reading: &mut Reading) -> Parsed<Container> {
        while !is_marker(self.next("#CONTAINER")?.text, "container") {
            self.used.pop();
        }
        let kind = self.single("the container's type, such as Circle", false)?;
        let (shape, lengths) = match fold(kind).as_str() {
            "circle" => (ContainerShape::Circle, 1),
            "square" | "squareaa" => (SQUARE, 1),
            "rectangle" | "rectangleaa" => (ContainerShape::Rectangle, 2),
            _ => {
                return Err(unsupported(
                    kind,
                    "a container is a Circle, a SquareAA or a RectangleAA",
                ));
            }
        };
        if self.single("the number of containers, 1", true)? != "1" {
            return Err(malformed("the number of containers must be 1"));
        }
        let cells = cells_of(self.next("the container's size")?.text);
        let row: Vec<Number> =
            cells.iter().map(|cell| reading.number("container", cell)).collect::<Parsed<_>>()?;
        let may_turn = matches!(fold(kind).as_str(), "square" | "rectangle");
        let (size, center, turn) = match row.split_at_checked(lengths) {
            Some((size, [x, y])) => (size, [x, y], Number::ZERO),
            Some((size, [x, y, turn])) if may_turn || fold(kind) != "circle" && turn.is_zero() => {
                (size, [x, y], turn.clone())
            }
            Some((_, [_, _, _])) if fold(kind) != "circle" => {
                return Err(unsupported(
                    "turned container",
                    "its angle must be 0, or its type lack the AA",
                ));
            }
            _ => {
                return Err(malformed(format!(
                    "a {} takes {} numbers",
                    excerpt(kind),
                    lengths + 2
                )));
            }
        };
        let center = center.iter().any(|at| !at.is_zero()).then(|| center.map(Number::clone));
        Ok(Container::new(shape.clone(), Some(size_of(shape, size)?), center)?
            .with_turn(Angle::Radians(turn))?)
    }

    /// Reads the items' type and count, and returns the count with its line, and the first row.
    fn content(&mut self) -> Parsed<(&'a str, usize, Line<'a>)> {
        let kind = self.single("the items' type, such as Circle", false)?;
        if fold(kind) != "circle" {
            return Err(unsupported(kind, "the items must be of the type Circle"));
        }
        let (count, line) = (self.single("the number of items", true)?, self.line);
        Ok((count, line, self.next("its items")?))
    }
}

fn unsupported(kind: &str, supported: &'static str) -> Fault {
    Cause::UnsupportedShape { found: excerpt(kind), supported }.into()
}

fn size_of(shape: ContainerShape, halves: &[Number]) -> Result<Size, Invalid> {
    let whole = |half: &Number| exactly(&(half.exact() * integer(2)));
    Ok(match shape {
        ContainerShape::Circle => Size::Radius(halves[0].clone()),
        ContainerShape::Polygon { .. } => Size::Apothem(halves[0].clone()),
        _ => Size::Rectangle { width: whole(&halves[0])?, height: whole(&halves[1])? },
    })
}

pub fn read_pac(text: &str, reading: &mut Reading) -> Parsed<()> {
    let mut top = top(text);
    let mut read_top = || {
        reading.container = Some(top.container(reading)?);
        if !is_marker(top.next("#CONTENT")?.text, "content") {
            return Err(malformed("expected #CONTENT"));
        }
        top.content()
    };
    let (count, line, start) = read_top().map_err(|fault| fault.at(top.line))?;
    read_fixed(text, start, &Interpretation::plain(Columns::known("r,x,y")), top.used, reading)?;
    reading.check_count(count).map_err(|fault| fault.at(line))
}

pub fn read_shp(text: &str, reading: &mut Reading) -> Parsed<()> {
    let mut top = top(text);
    let (count, line, start) = top.content().map_err(|fault| fault.at(top.line))?;
    Body::from(text, start).each_row(Some(3), &mut |_, cells| {
        let [_, x, y] = cells else {
            return Err(malformed(format!("expected `r 0 0`, not {} values", cells.len())));
        };
        let is_placed = !(reading.number("x", x)?.is_zero() & reading.number("y", y)?.is_zero());
        if is_placed && reading.account.is_whole_file() {
            reading.account.note("positions were ignored, as a .shp file is an instance");
            reading.account.leave(Leftover::Column, 2, "columns 2 and 3".to_owned());
        }
        Ok(())
    })?;
    read_fixed(text, start, &Interpretation::plain(Columns::known("r,_,_")), top.used, reading)?;
    reading.check_count(count).map_err(|fault| fault.at(line))
}
