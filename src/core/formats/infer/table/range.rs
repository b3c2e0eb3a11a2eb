//! The lines that `--rows` gives, and what the lines above still say of them.

use std::ops::RangeInclusive;

use super::head::Header;
use super::headings::unit_factors;
use super::interpret::{interpret_bare, interpret_headed};
use super::{MOST_REMARKS, check_thousands};
use crate::formats::build::{Column, Field, Reading, read_rows};
use crate::formats::error::Parsed;
use crate::formats::infer::evidence::Evidence;
use crate::formats::infer::words::{DEGREES, says};
use crate::formats::strict::{each_line, given_lines};
use crate::formats::syntax::{
    Comment, Line, Rows, cells_by, cells_of, comment_of, is_numeral, lines,
};

/// The last header above the lines of `--rows`, unless another table has started since.
fn header_above<'a>(text: &'a str, first: Line<'a>) -> Option<Header<'a>> {
    let above = lines(text).take_while(|line| line.number < first.number);
    let words = above.filter(|line| !cells_of(line.text).iter().any(|it| is_numeral(it)));
    let header = words.clone().filter_map(Header::of).last()?;
    let is_header = |line: Line| {
        let cells = cells_by(header.delimiter, line.text);
        line.number > header.line.number + 2
            && line.number + 1 == first.number
            && cells.len() == header.headings.len()
            && cells.iter().all(|cell| !cell.is_empty())
            && comment_of(line.text).is_none()
    };
    let mut beside = words.clone().filter(|line| line.number.abs_diff(header.line.number) == 1);
    let with_units = beside.find_map(|line| header.with_units(line));
    (!words.clone().any(is_header)).then(|| with_units.unwrap_or(header))
}

/// The lines above those of `--rows` that speak of degrees.
fn remarks_on_angles<'a>(text: &'a str, first: Line) -> Vec<Comment<'a>> {
    let above = lines(text).take((first.number - 1).min(MOST_REMARKS));
    let remarks = above.map(|line| (line.number, comment_of(line.text).unwrap_or(line.text)));
    remarks.filter(|(_, text)| says(text, DEGREES)).collect()
}

/// Reads the lines of `--rows`, under their header if there is one.
pub fn read_range(text: &str, range: &RangeInclusive<usize>, reading: &mut Reading) -> Parsed<()> {
    let given = given_lines(text, range)?;
    let first = given.clone().next().unwrap_or(Line::NONE);
    let header = header_above(text, first);
    let mut remarks = remarks_on_angles(text, first);
    // A header states the unit of its own column, and so does a row of units next to it.
    remarks.retain(|(line, remark)| {
        header.as_ref().is_none_or(|it| line.abs_diff(it.line.number) > 1 || remark.contains(": "))
            || lines(text).nth(line - 1).is_some_and(|it| comment_of(it.text).is_some())
    });
    let delimiter = header.as_ref().and_then(|header| header.delimiter);
    let rows: &Rows = &|on_row| each_line(given.clone(), |line| cells_by(delimiter, line), on_row);
    reading.account.omits_more = true;
    let meaning = match &header {
        Some(header) => interpret_headed(header, rows, &remarks, reading)?,
        None => interpret_bare(rows, &[], &remarks, reading)?,
    };
    read_rows(rows, &meaning, reading)?;
    let options = reading.options;
    let table = Evidence { headings: &[], columns: &meaning.columns, rows, remarks: &[], options };
    let may_group = reading.numerals.has_only_open_points() && !reading.has_stored_numbers;
    if may_group && first.text.contains([';', '\t']) { check_thousands(table) } else { Ok(()) }
}

/// With both flags nothing above the rows is read, though it may give them units.
pub fn warn_of_units(
    text: &str,
    range: &RangeInclusive<usize>,
    columns: &[Column],
    reading: &mut Reading,
) -> Parsed<()> {
    let first = given_lines(text, range)?.next().unwrap_or(Line::NONE);
    let mut unheard = Reading::new(reading.path, reading.options);
    if let Some(header) = header_above(text, first).filter(|it| it.headings.len() == columns.len())
        && !unit_factors(&header.headings, columns, &mut unheard).is_ok_and(|it| it.is_empty())
    {
        let line = header.line.number;
        reading.account.warn(format!(
            "line {line} has lengths in different units, which --rows with --columns does not convert"
        ));
    }
    let is_open = |column: &Column| matches!(column, Column::Of(Field::Theta | Field::Angle));
    if let Some((line, _)) = remarks_on_angles(text, first).first()
        && reading.options.angles.is_none()
        && columns.iter().any(is_open)
    {
        reading.account.warn(format!(
            "line {line} speaks of degrees, but the angles were read as radians: give --angles"
        ));
    }
    Ok(())
}
