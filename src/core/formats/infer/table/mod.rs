//! Other people's tables: CSV, TSV, plain columns, and the rows of every other carrier.

pub mod aliases;
pub mod columns;
pub mod frame;
pub mod grid;
pub mod head;
pub mod headings;
pub mod interpret;
pub mod parts;
pub mod preface;
pub mod programs;
mod range;

use super::doubt::series::check_blocks;
use super::doubt::warnings::warn_of_remarks;
use super::evidence::{Evidence, Row};
use crate::formats::build::{Interpretation, Lines, Reading, is_fact};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::strict::{Radii, family_of, packomania, read_given};
use crate::formats::syntax::{
    Body, Comment, DECIMAL_FLAG, Line, Rows, cells_of, comments_in, is_comment, is_filled,
    is_grouped, looks_numeric, trim,
};
use crate::problem::excerpt;
use frame::{Frame, check_bare_start, footer, no_rows};
use grid::{is_summary, refuse_summary};
use head::Head;
use interpret::{interpret_bare, interpret_headed};
use preface::{apply_preface, states_radius};
use range::{read_range, warn_of_units};

/// The most comments that are weighed as evidence.
const MOST_REMARKS: usize = 1_000;

/// Reads a table, with or without a header. `customary` lists its format's orders of columns.
pub fn read_table(text: &str, customary: &[&str], reading: &mut Reading) -> Parsed<()> {
    let options = reading.options;
    if let Some(range) = &options.rows {
        return match &options.columns {
            Some(columns) => {
                warn_of_units(text, range, &columns.0, reading)?;
                read_given(text, range, columns, reading)
            }
            None => read_range(text, range, reading),
        };
    }
    let mut head = Head::of(text, options.columns.as_ref());
    let start = head.start(text).ok_or_else(|| no_rows(&head))?;
    head.titles.retain(|line| line.number < start.number);
    if let [first, others @ ..] = &head.titles[..] {
        let more = if others.is_empty() { "" } else { ", as were other lines" };
        let title = excerpt(trim(first.text));
        reading
            .account
            .note(format!("line {}, `{title}`, was taken for a title{more}", first.number));
    }
    let footer = footer(text, head.first_row.unwrap_or(start), head.delimiter);
    let body = footer
        .last()
        .map_or(Body::from(text, start), |end| Body::from(text, start).until(start, *end));
    let frame = Frame::of(&head, body, start, options);
    let rows: &Rows = &|on_row| frame.each_row(on_row);
    let beside = frame.remarks_beside();
    let around = head.titles.iter().chain(head.preface.iter().map(|it| &it.line)).chain(&footer);
    let mut remarks: Vec<Comment> = comments_in(text).take(MOST_REMARKS).collect();
    remarks.extend(around.map(|line| (line.number, line.text)));
    remarks.extend(beside.iter().map(|(line, text)| (*line, text.as_str())));
    remarks.retain(|(line, text)| !head.header_lines.contains(line) && !is_fact(text));
    let mut meaning = match &head.header {
        Some(header) => {
            let skipped = usize::from(frame.is_numbered);
            let headed: &Rows = &|on_row| rows(&mut |line, cells| on_row(line, &cells[skipped..]));
            interpret_headed(header, headed, &remarks, reading)?
        }
        None => {
            if head.delimiter.is_none() {
                check_bare_start(&head.titles, start, body.split(frame.width)?, reading)?;
            }
            let for_centres: &[&str] = if states_radius(&head.preface) { &["x,y"] } else { &[] };
            interpret_bare(rows, &[customary, for_centres].concat(), &remarks, reading)?
        }
    };
    frame.complete(&mut meaning);
    let table = Evidence { headings: &[], columns: &meaning.columns, rows, remarks: &[], options };
    if has_gaps(text, start) {
        check_blocks(table, &mut reading.account)?;
    }
    let items: &Rows = &|on_row| {
        rows(&mut |line, cells| match is_item(cells, &meaning)? {
            true => on_row(line, cells),
            false => Ok(()),
        })
    };
    let used = head
        .header_lines
        .iter()
        .copied()
        .chain(head.preface.iter().map(|it| it.line.number))
        .collect();
    let header = head.header.as_ref().map_or(0, |header| header.line.number);
    Lines { text, body, rows: items, delimiter: head.delimiter, used, header }
        .read(&meaning, reading)?;
    if frame.has_marked_label.get() {
        reading
            .account
            .note("full rows whose label starts with # were read as items, not as comments");
    }
    if reading.numerals.has_only_open_points()
        && !reading.has_stored_numbers
        && frame.may_group_by_points(start)
    {
        check_thousands(table)?;
    }
    apply_preface(&head.preface, meaning.columns.len(), reading)?;
    warn_of_remarks(&remarks, reading);
    Ok(())
}

/// A table with a name of Packomania's, but in a layout of its own.
pub fn read_table_of_family(text: &str, reading: &mut Reading) -> Parsed<()> {
    let first = Head::of(text, None).first_row.map_or(Vec::new(), |line| cells_of(line.text));
    let is_numbered = first.first().is_none_or(|cell| cell.bytes().all(|b| b.is_ascii_digit()));
    let named = family_of(text, reading.path);
    reading.radii_follow_order =
        named.as_ref().is_some_and(|(family, _)| family.radii != Radii::Equal);
    read_table(text, if is_numbered { &["index,x,y", "index,x,y,r"] } else { &[] }, reading)?;
    packomania::complete(named, None, text, reading)
}

/// Whether a line among the rows is blank or a comment.
fn has_gaps(text: &str, start: Line) -> bool {
    text[start.offset..]
        .trim_end()
        .split('\n')
        .any(|line| !is_filled(&Line { text: line, ..start }) || is_comment(trim(line)))
}

/// Tells an item from a remark beside the table, and from a total that has no size.
fn is_item(cells: &[&str], meaning: &Interpretation) -> Parsed<bool> {
    let filled = || cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
    let is_beside = |(at, cell): (usize, &&str)| {
        at > 0 && meaning.columns.iter().skip(at).all(|it| it.is_unread()) && !looks_numeric(cell)
    };
    let has_length =
        || filled().any(|(at, _)| meaning.columns.get(at).is_some_and(|it| it.is_length()));
    if filled().all(is_beside)
        || is_summary(cells[0]) && cells.len() == meaning.columns.len() && !has_length()
    {
        return Ok(false);
    }
    refuse_summary(cells, meaning).map(|()| true)
}

/// Refuses `1.000` among whole numbers: no program writes both, and a person may mean a thousand.
fn check_thousands(table: Evidence) -> Parsed<()> {
    let lengths = |row: &Row| {
        let pairs = table.columns.iter().zip(row.cells);
        pairs
            .filter(|(column, _)| column.is_length())
            .map(|(_, cell)| cell.to_string())
            .collect::<Vec<_>>()
    };
    let find = |test: &dyn Fn(&str) -> bool| {
        table.find(|row| lengths(row).into_iter().find(|cell| test(cell)))
    };
    let digits = |cell: &str| cell.trim_start_matches('-').parse::<u64>().ok();
    let has_hundreds = find(&|cell| digits(cell).is_some_and(|whole| whole >= 100)).is_some();
    let has_whole = find(&|cell| digits(cell).is_some()).is_some();
    match find(&|cell| is_grouped(cell, '.') && (has_hundreds || has_whole && cell.ends_with('0')))
    {
        Some((line, cell)) => {
            let what =
                format!("the point in `{cell}` may mark thousands, as the other numbers are whole");
            Err(ambiguous(what, DECIMAL_FLAG).at(line))
        }
        None => Ok(()),
    }
}
