//! Tables whose columns are not in question: our own CSV, and rows that flags describe.

use std::ops::RangeInclusive;

use crate::formats::build::{
    Column, Columns, Field, Interpretation, Lines, Reading, other_key, own_key, read_rows,
};
use crate::formats::error::{Parsed, malformed};
use crate::formats::options::Axes;
use crate::formats::syntax::{
    Body, Line, MOST_CELLS, OnRow, Rows, cells_by, is_filled, is_numeral, lines, loose_cells,
};
use crate::problem::Invalid;

/// The delimiter and the columns of a table that is as we wrote it, with none added.
pub fn own_header(text: &str) -> Option<(u8, Vec<Column>)> {
    let first = text.split('\n').next()?;
    let delimiter = *first.strip_suffix("ovalpack_format")?.as_bytes().last()?;
    let is_version_3 = text.split('\n').nth(1).is_some_and(|row| row.ends_with('3'));
    let column = |heading: &str| match (heading, Column::of_heading(heading).0) {
        ("clearance", _) => Some(Column::Gap("clearance")),
        ("margin", _) => Some(Column::Gap("margin")),
        ("shape" | "title" | "container" | "rows" | "ovalpack_format", column) => Some(column),
        (_, column) if Field::KEYS.contains(&heading) => Some(column),
        _ if is_version_3 => own_key(heading).map(Column::Key),
        _ => other_key(heading).map(Column::Key),
    };
    let has_remarks = ["\n#", "\n\"#", "\n//", "\n\n"].iter().any(|start| text.contains(start));
    let headings = b",;\t".contains(&delimiter).then(|| first.split(char::from(delimiter)))?;
    Some((delimiter, headings.map(column).collect::<Option<_>>().filter(|_| !has_remarks)?))
}

pub fn read_own_table(
    text: &str,
    (delimiter, columns): &(u8, Vec<Column>),
    reading: &mut Reading,
) -> Parsed<()> {
    let body = Body::from(text, lines(text).nth(1).ok_or(Invalid::NoItems)?);
    let rows: &Rows = &|on_row| body.each_record(*delimiter, on_row);
    let table = Lines { text, body, rows, delimiter: Some(*delimiter), used: vec![1], header: 1 };
    let axes = reading.options.axes.unwrap_or(Axes::Half);
    table.read(&Interpretation::with_axes(columns.clone(), axes, reading), reading)
}

/// The lines that `--rows` gives, without the blank ones.
pub fn given_lines<'a>(
    text: &'a str,
    range: &RangeInclusive<usize>,
) -> Parsed<impl Iterator<Item = Line<'a>> + Clone + use<'a>> {
    let (first, last) = (*range.start(), *range.end());
    let given = lines(text).skip_while(move |line| line.number < first);
    let given = given.take_while(move |line| line.number <= last).filter(is_filled);
    let count = text.lines().count();
    match given.clone().next() {
        Some(_) if last <= count || last == usize::MAX => Ok(given),
        Some(_) => Err(malformed(format!(
            "--rows ends at line {last}, but the file at {count}: is it cut off?"
        ))),
        None => {
            Err(malformed(format!("--rows gives only blank lines, or none of the file's {count}")))
        }
    }
}

/// Visits each line as a row, even one that starts like a comment.
pub fn each_line<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    cells: impl Fn(&str) -> Vec<String>,
    on_row: &mut OnRow,
) -> Parsed<()> {
    lines.into_iter().try_for_each(|line| {
        let cells = cells(line.text);
        let cells: Vec<&str> = cells.iter().map(String::as_str).collect();
        on_row(line.number, &cells).map_err(|fault| fault.at(line.number))
    })
}

type Splitter<'f> = &'f dyn Fn(&str) -> Vec<String>;

/// Reads the lines of `--rows` by `--columns`. Only what parts their cells is told from the file.
pub fn read_given(
    text: &str,
    range: &RangeInclusive<usize>,
    columns: &Columns,
    reading: &mut Reading,
) -> Parsed<()> {
    let given = given_lines(text, range)?;
    let delimiter = columns.delimiter(given.clone());
    let spaced = |line: &str| line.split_whitespace().take(MOST_CELLS).map(String::from).collect();
    let loose = |line: &str| loose_cells(line).map(String::from).collect();
    let splits: [Splitter; 3] = [&|line| cells_by(delimiter, line), &spaced, &loose];
    // Brackets and labels such as `x=` part cells only where nothing plainer gives numbers.
    let is_row = |cells: Vec<String>| {
        let mut pairs = columns.0.iter().zip(&cells);
        columns.fit(&cells)
            && pairs.all(|(column, cell)| {
                column.field().is_none()
                    || !column.is_length()
                    || cell.is_empty()
                    || is_numeral(cell)
            })
    };
    let suits = |split: &Splitter| given.clone().take(1_000).all(|line| is_row(split(line.text)));
    let split = splits.into_iter().find(suits).unwrap_or(splits[0]);
    reading.account.omits_more = true;
    let meaning = Interpretation::given(columns, reading)?;
    read_rows(&|on_row| each_line(given.clone(), split, on_row), &meaning, reading)
}
