//! Tables: CSV, TSV and plain columns, and the rows of every other format that has rows.

pub mod columns;
pub mod grid;
pub mod head;
pub mod headings;
pub mod layout;
pub mod parts;
pub mod preface;
pub mod programs;

use super::doubt::remarks::NAME_THE_COLUMNS;
use super::words::bears_on_shape;
use crate::formats::build::{
    Column, Field, Reading, apply_facts, check_ending, check_skipped_rows, parse_columns,
};
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::options::ReadOptions;
use crate::formats::syntax::{
    Body, Comment, DecimalMark, Line, Rows, Split, cells_of, comments_in, is_numeral, trim,
};
use crate::problem::{Invalid, excerpt};
use grid::read_rows;
use head::{Head, Header};
use layout::Layout;
use preface::{apply_preface, states_radius};

/// Reads a table, with or without a header. `customary` lists its format's orders of columns.
pub fn read_table(text: &str, customary: &[&str], reading: &mut Reading) -> Parsed<()> {
    let head = Head::of(text);
    let start = head.start(text).ok_or_else(|| no_rows(&head))?;
    let (body, titles) = (Body::from(text, start), head.titles_above(start));
    if let [first, others @ ..] = &titles[..] {
        let more = if others.is_empty() { "" } else { ", as were other lines" };
        let title = excerpt(trim(first.text));
        reading.note(format!("line {}, `{title}`, was taken for a title{more}", first.number));
    }
    let above = head.words_above(start);
    let columns = match &head.header {
        Some(header) => read_under(header, body, start, &above, reading)?,
        None => {
            let width = known_width(reading.options);
            let for_centres: &[&str] = if states_radius(&head.preface) { &["x,y"] } else { &[] };
            let width = width.or(for_centres.first().map(|_| 2));
            check_bare_start(&titles, start, body.split(width)?, reading)?;
            read_plain(body, width, &[customary, for_centres].concat(), &above, reading)?
        }
    };
    // Under a header with delimiters, a row that starts with a label such as `#2` was read.
    let is_delimited = head.header.as_ref().is_some_and(|header| header.delimiter.is_some());
    if !(is_delimited && columns[0].is_label()) {
        check_skipped_rows(text, &columns, reading)?;
    }
    apply_preface(&head.preface, columns.len(), reading)?;
    apply_facts(comments_in(text), reading)
}

/// What the flags say of the width of rows like `1,5`.
fn known_width(options: &ReadOptions) -> Option<usize> {
    let by_mark = options.decimal.map(|mark| if mark == DecimalMark::Comma { 1 } else { 2 });
    let by_columns = options.columns.as_ref().map(|columns| columns.0.len());
    let has_centres = options.radius.is_some() || options.item.is_some();
    by_columns.or(by_mark).or(has_centres.then_some(2))
}

/// Reads plain rows that have no header, and gives their columns.
pub fn read_plain(
    body: Body,
    width: Option<usize>,
    customary: &[&str],
    above: &[Comment],
    reading: &mut Reading,
) -> Parsed<Vec<Column>> {
    let rows: &Rows = &|on_row| body.each_row(width, on_row);
    let layout = Layout::of_bare(rows, customary, above, reading)?;
    read_body(body, rows, layout, false, reading)
}

/// Reads plain rows whose format fixes their columns, given as for `--columns`.
pub fn read_fixed(body: Body, order: &str, reading: &mut Reading) -> Parsed<()> {
    let columns = parse_columns(order)?.0;
    let width = Some(columns.len());
    let rows: &Rows = &|on_row| body.each_row(width, on_row);
    read_body(body, rows, Layout::plain(columns), false, reading).map(drop)
}

fn read_under(
    header: &Header,
    body: Body,
    start: Line,
    above: &[Comment],
    reading: &mut Reading,
) -> Parsed<Vec<Column>> {
    let width = reading.options.columns.as_ref().map_or(header.columns.len(), |all| all.0.len());
    // Packomania and R leave the column of row numbers without a heading.
    let first = cells_of(start.text);
    let is_numbered =
        first.len() == width + 1 && matches!(first[0], "0" | "1") && header.delimiter.is_none();
    let rows: &Rows = &|on_row| match header.delimiter {
        Some(delimiter) => body.each_record(delimiter, on_row),
        None => body.each_row(Some(width + usize::from(is_numbered)), on_row),
    };
    let headed: &Rows =
        &|on_row| rows(&mut |line, cells| on_row(line, &cells[usize::from(is_numbered)..]));
    let mut layout = Layout::under(header, headed, above, reading)?;
    layout.columns.splice(..0, is_numbered.then_some(Column::Index));
    read_body(body, rows, layout, header.delimiter.is_some(), reading)
}

fn read_body(
    body: Body,
    rows: &Rows,
    layout: Layout,
    is_delimited: bool,
    reading: &mut Reading,
) -> Parsed<Vec<Column>> {
    let columns = layout.columns.clone();
    read_rows(rows, layout, is_delimited, reading)?;
    if body.is_unended() {
        check_ending(rows, reading)?;
    }
    Ok(columns)
}

/// Refuses to pass over a damaged first row, or to read a header's numbers as a row.
fn check_bare_start(titles: &[Line], start: Line, split: Split, reading: &Reading) -> Parsed<()> {
    let first = split.cells(start.text);
    if split != Split::Spaces
        && first.len() > 2
        && (0..).zip(&first).all(|(n, c)| *c == n.to_string())
    {
        let what = "this row may be a data frame's column numbers: name the columns in its place, \
                    or write 0.0 for 0 if it is an item";
        return Err(malformed(what).at(start.number));
    }
    for title in titles {
        let cells = split.cells(title.text);
        let is_as_wide = cells.len() == first.len();
        let word = cells.iter().find(|cell| !is_numeral(cell)).map_or("", |word| word);
        let has_field = cells.iter().any(|cell| Field::named(cell).is_some() && *cell != "a");
        let starts_as_number = word.trim_start_matches(['-', '.']).starts_with(char::is_numeric);
        // A title may hold a count, but hardly a decimal.
        let numbers: Vec<_> = cells.iter().filter(|cell| is_numeral(cell)).collect();
        let is_damaged_row = starts_as_number
            || 2 * numbers.len() >= cells.len()
            || numbers.iter().any(|number| number.parse::<u64>().is_err());
        let mut runs = cells.split(|cell| !is_numeral(cell)).enumerate();
        let is_annotated_row = runs.any(|(place, run)| {
            run.len() >= first.len().max(2)
                && (place == 0 || run.iter().any(|number| number.parse::<u64>().is_err()))
        });
        if is_as_wide && is_damaged_row || is_annotated_row {
            return Err(Fault::from(Invalid::NotANumber(excerpt(word))).at(title.number));
        }
        // A data frame's row numbers have no heading.
        let heads_all_but_one = cells.len() + 1 == first.len()
            && title.text.starts_with([',', ';', '\t'])
            && cells.iter().any(|cell| bears_on_shape(cell));
        let is_header = is_as_wide && (split != Split::Spaces || has_field) || heads_all_but_one;
        if is_header && reading.options.columns.is_none() {
            let what = format!("the headings `{}` give no size", excerpt(title.text));
            return Err(ambiguous(what, NAME_THE_COLUMNS).at(title.number));
        }
    }
    Ok(())
}

fn no_rows(head: &Head) -> Fault {
    let Some(title) = head.titles.first().filter(|_| head.header.is_none()) else {
        return Invalid::NoItems.into();
    };
    let what = format!(
        "found no header with r, or a and b, and no rows of numbers, after `{}`: if this is a \
         packing, name its format with --from",
        excerpt(title.text)
    );
    malformed(what).at(title.number)
}
