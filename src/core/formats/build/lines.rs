//! Reads a text's rows, and accounts for every other line of it.
//!
//! A line that is left over is judged by its form, whatever its words: if it could be one more
//! item, the file is refused.

use std::cell::RefCell;

use super::column::Column;
use super::ending::check_ending;
use super::facts::{apply_facts, is_fact};
use super::interpretation::Interpretation;
use super::reading::Reading;
use super::row::read_rows;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::format::Format;
use crate::formats::syntax::{
    Body, Line, Rows, Split, cells_by, comment_of, is_filled, is_numeral, lines, looks_numeric,
    loose_cells, trim,
};
use crate::problem::excerpt;

/// A text that holds a table.
pub struct Lines<'a> {
    pub text: &'a str,
    pub body: Body<'a>,
    pub rows: &'a Rows<'a>,
    /// Absent for plain rows.
    pub delimiter: Option<u8>,
    /// The other lines that were read, such as a header and a count.
    pub used: Vec<usize>,
    /// The header's line, or 0.
    pub header: usize,
}

/// Reads plain rows whose format fixes their meaning. The format has read the lines in `used`.
pub fn read_fixed(
    text: &str,
    start: Line,
    meaning: &Interpretation,
    used: Vec<usize>,
    reading: &mut Reading,
) -> Parsed<()> {
    let body = Body::from(text, start);
    let rows: &Rows = &|on_row| body.each_row(Some(meaning.columns.len()), on_row);
    Lines { text, body, rows, delimiter: None, used, header: 0 }.read(meaning, reading)
}

impl Lines<'_> {
    pub fn read(self, meaning: &Interpretation, reading: &mut Reading) -> Parsed<()> {
        let (mut used, is_delimited) = (RefCell::new(self.used.clone()), self.delimiter.is_some());
        let marked: &Rows = &|on_row| {
            (self.rows)(&mut |line, cells| {
                // A cell in quotes may run over several lines.
                let breaks =
                    |cell: &&str| if is_delimited { cell.matches('\n').count() } else { 0 };
                used.borrow_mut().extend(line..=line + cells.iter().map(breaks).sum::<usize>());
                on_row(line, cells)
            })
        };
        read_rows(marked, meaning, reading)?;
        if self.body.is_unended() {
            check_ending(self.rows, reading)?;
        }
        let tabs = |delimiter| if delimiter == b'\t' { Format::Tsv } else { Format::Csv };
        reading.account.format = self.delimiter.map(tabs);
        used.get_mut().sort();
        let mut used = used.into_inner().into_iter().peekable();
        let mut facts = Vec::new();
        for line in lines(self.text) {
            while used.next_if(|number| *number < line.number).is_some() {}
            let comment = comment_of(line.text);
            if used.peek() == Some(&line.number) {
                let mark = line
                    .text
                    .find('#')
                    .or_else(|| line.text.contains('/').then(|| line.text.find("//"))?);
                if let Some(mark) = mark
                    .filter(|_| !is_delimited && comment.is_none() && line.number != self.header)
                {
                    let remark = Line { text: &line.text[mark..], ..line };
                    self.judge(remark, &meaning.columns, reading)
                        .map_err(|fault| fault.at(line.number))?;
                    reading.account.leave_line(line.number, remark.text);
                }
            } else if let Some(fact) = comment.filter(|comment| is_fact(comment)) {
                facts.push((line.number, fact));
            } else if is_filled(&line) && !line.text.starts_with("sep=") {
                self.judge(line, &meaning.columns, reading)
                    .map_err(|fault| fault.at(line.number))?;
                reading.account.leave_line(line.number, line.text);
            }
        }
        apply_facts(facts, reading)
    }

    /// Refuses a leftover that could be a row.
    fn judge(&self, line: Line, columns: &[Column], reading: &mut Reading) -> Parsed<()> {
        let form = RowForm { columns, delimiter: self.delimiter };
        let text = trim(line.text);
        let separator = self.delimiter.or_else(|| match self.body.split(Some(columns.len())) {
            Ok(Split::Commas) => Some(b','),
            Ok(Split::Semicolons) => Some(b';'),
            _ => None,
        });
        if is_setting(text, separator) {
            if form.has_run(text) {
                reading.account.warn(format!(
                    "line {}: `{}` was taken for a setting, and not for an item",
                    line.number,
                    excerpt(text)
                ));
            }
            return Ok(());
        }
        let Some(comment) = comment_of(text) else {
            if line.number > self.header && self.header > 0 && text.starts_with(['.', '…', '⋮'])
            {
                let what = format!("`{}` may stand for rows that were not printed", excerpt(text));
                return Err(ambiguous(what, ONLY_THE_ROWS));
            }
            let what = format!("`{}` looks like a row, but was not read as one", excerpt(text));
            // Settings above a header often have a number or two.
            let is_row = form.has_run(text) || form.aligns(text, line.number >= self.header);
            return if is_row { Err(ambiguous(what, ONLY_THE_ROWS)) } else { Ok(()) };
        };
        // The mark may start a label such as `#2`, or a spreadsheet's error such as `#N/D`.
        let unmarked = text.trim_start_matches('"')[1..].trim_start_matches('/');
        let is_joined = !unmarked.starts_with(' ');
        let starts_with_number =
            cells_by(self.delimiter, unmarked).first().is_some_and(|it| is_numeral(it));
        let is_aligned =
            !comment.contains([':', '=']) && form.aligns(&format!("_{unmarked}"), true);
        let is_row = match columns[0].is_label() {
            true => {
                (is_joined || separator.is_some_and(|it| comment.contains(char::from(it))))
                    && (form.has_run(comment) || is_aligned && is_joined)
            }
            false => is_joined && is_aligned && columns.len() > 2 && !starts_with_number,
        };
        if is_row {
            let what =
                format!("`{}` starts as a comment does, but looks like a row", excerpt(text));
            return Err(ambiguous(
                what,
                [Remedy::Edit("a comment a space after its mark"), ONLY_THE_ROWS[0].clone()],
            ));
        }
        let is_whole_row = !comment.contains([':', '=']) && form.aligns(comment, false);
        if is_whole_row && !reading.account.warnings.iter().any(|it| it.starts_with(COMMENTED_OUT))
        {
            reading.account.warn(format!("{COMMENTED_OUT}, the first at line {}", line.number));
        }
        Ok(())
    }
}

/// Whether a line is like `bounds: 0, 0, 1, 1`, where the key is no cell of its own.
fn is_setting(line: &str, delimiter: Option<u8>) -> bool {
    let values = line.split_once(": ").or_else(|| line.split_once(" = ")).map(|(_, it)| trim(it));
    values.is_some_and(|values| {
        let is_cell = |delimiter: u8| {
            values.starts_with(char::from(delimiter)) || !values.contains(char::from(delimiter))
        };
        loose_cells(values).all(is_numeral)
            && (values.starts_with(['[', '(']) || !delimiter.is_none_or(is_cell))
    })
}

/// What a table's rows look like.
struct RowForm<'a> {
    columns: &'a [Column],
    delimiter: Option<u8>,
}

impl RowForm<'_> {
    fn lengths(&self) -> usize {
        self.columns.iter().filter(|column| column.is_length()).count()
    }

    /// Whether a line has numbers under the lengths. One that `may_be_damaged` may lack one.
    fn aligns(&self, line: &str, may_be_damaged: bool) -> bool {
        let (cells, width) = (cells_by(self.delimiter, line), self.columns.len());
        let pairs = self.columns.iter().zip(&cells);
        let found = pairs.filter(|(column, cell)| column.is_length() && is_numeral(cell)).count();
        match may_be_damaged && cells.len() <= width {
            true => found + 1 >= self.lengths().clamp(2, 4) && cells.len() + 1 >= width,
            false => found >= self.lengths().max(2) && cells.len() <= width + 1,
        }
    }

    /// Whether a line has as many numbers side by side as it takes to place and size an item.
    fn has_run(&self, line: &str) -> bool {
        let (cells, words) =
            (cells_by(self.delimiter, line), loose_cells(line).map(String::from).collect());
        // Prose has whole numbers side by side too, as in a date.
        let is_as_wide = cells.len().abs_diff(self.columns.len()) < 2;
        let has_run = |cells: &Vec<String>, takes_wholes: bool| {
            cells.split(|cell| !looks_numeric(cell)).any(|run| {
                let is_decimal = |cell: &String| cell.contains(['.', ',']) && is_numeral(cell);
                run.len() >= 3 && (takes_wholes || run.iter().any(is_decimal))
            })
        };
        self.lengths() >= 2 && (has_run(&cells, is_as_wide) || has_run(&words, false))
    }
}

pub const COMMENTED_OUT: &str = "rows that are commented out were skipped";

/// The way out for any table whose rows are not told from its other lines.
pub const ONLY_THE_ROWS: [Remedy; 1] =
    [Setting::Rows.choose(" FROM-TO, with the lines that are the items")];
