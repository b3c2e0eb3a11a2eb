//! Which lines of a text are a table's rows, and what stands above, beside and under them.

use std::cell::Cell;

use super::head::Head;
use super::preface::states_radius;
use crate::formats::build::{Column, Field, Interpretation, Reading};
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::infer::doubt::remarks::NAME_THE_COLUMNS;
use crate::formats::infer::words::bears_on_shape;
use crate::formats::options::ReadOptions;
use crate::formats::syntax::{
    Body, DecimalMark, Line, OnRow, Split, cells_by, cells_of, comment_of, is_comment, is_filled,
    is_numeral, line_at, lines, looks_numeric, loose_cells,
};
use crate::problem::{Invalid, excerpt};

/// A table's rows, before their columns have a meaning.
pub struct Frame<'a> {
    body: Body<'a>,
    delimiter: Option<u8>,
    /// The number of cells in a plain row, if it is known.
    pub width: Option<usize>,
    /// Whether the rows start with their numbers, which have no heading, as Packomania's and R's do.
    pub is_numbered: bool,
    /// Whether the first column may hold any text.
    starts_with_label: bool,
    /// The first column past the last one that has a heading or a name.
    end: usize,
    /// Whether a row's label has been seen to start like a comment.
    pub has_marked_label: Cell<bool>,
}

impl<'a> Frame<'a> {
    pub fn of(head: &Head, body: Body<'a>, start: Line, options: &ReadOptions) -> Self {
        let (header, given) = (head.header.as_ref(), options.columns.as_ref().map(|it| &it.0));
        let columns = given.or(header.map(|header| &header.columns));
        let first = cells_of(start.text);
        let is_numbered = header.is_some()
            && head.delimiter.is_none()
            && columns.is_some_and(|all| first.len() == all.len() + 1)
            && matches!(first[0], "0" | "1");
        let width = columns.map(|all| all.len() + usize::from(is_numbered));
        let width = width.or(known_width(options)).or(states_radius(&head.preface).then_some(2));
        let is_label =
            |column: Column| column.is_label() || column == Column::Index && given.is_none();
        let headed =
            header.and_then(|it| it.headings.iter().rposition(|heading| !heading.is_empty()));
        Self {
            body,
            delimiter: head.delimiter,
            width,
            is_numbered,
            starts_with_label: columns.is_some_and(|all| is_label(all[0])),
            end: given.map(Vec::len).or(headed.map(|last| last + 1)).unwrap_or(usize::MAX),
            has_marked_label: Cell::new(false),
        }
    }

    pub fn each_row(&self, on_row: &mut OnRow) -> Parsed<()> {
        self.body.each(self.delimiter, self.width, &mut |line, cells| {
            if self.delimiter.is_some() && is_comment(cells[0]) {
                let is_full =
                    cells.len() + 1 >= self.end && cells[1..].iter().any(|it| !it.is_empty());
                let numbers = cells[1..].iter().filter(|cell| looks_numeric(cell)).count();
                if !(self.starts_with_label && (is_full && numbers > 0 || numbers > 2)) {
                    return Ok(());
                }
                self.has_marked_label.set(true);
            }
            on_row(line, cells)
        })
    }

    /// The first texts that stand to the right of the table.
    pub fn remarks_beside(&self) -> Vec<(usize, String)> {
        let (mut remarks, mut rows) = (Vec::new(), 0);
        // An error ends the visit. A bad row is reported when the table is read.
        let _ = self.each_row(&mut |line, cells| {
            let texts = cells.iter().skip(self.end).filter(|it| it.contains(char::is_alphabetic));
            remarks.extend(texts.take(4).map(|text| (line, (*text).to_owned())));
            rows += 1;
            if rows < 200 { Ok(()) } else { Err(malformed("enough")) }
        });
        remarks
    }

    /// Adds the column of row numbers, and lets rows lack the last columns if those hold only words.
    pub fn complete(&self, meaning: &mut Interpretation) {
        if self.is_numbered {
            meaning.columns.insert(0, Column::Index);
            meaning.factors.iter_mut().for_each(|(position, _)| *position += 1);
        }
        let width = meaning.columns.len();
        let mut needed =
            meaning.columns.iter().rposition(|it| !it.is_label()).map_or(0, |at| at + 1);
        // A short last row with no line end may have been cut off.
        if needed < width && self.delimiter.is_some() && !self.body.is_unended() {
            let _ = self.each_row(&mut |_, cells| {
                let last = cells.iter().take(width).rposition(|cell| looks_numeric(cell));
                needed = needed.max(last.map_or(0, |at| at + 1));
                Ok(())
            });
            meaning.optional = meaning.optional.max(width - needed);
        }
    }

    /// Whether its cells are parted as they are where a point groups thousands.
    pub fn may_group_by_points(&self, start: Line) -> bool {
        self.delimiter.map_or(start.text.contains([';', '\t']), |it| it != b',')
    }
}

/// The remarks under a table, from the last up. A line with about a row's numbers is none.
pub fn footer<'a>(text: &'a str, first_row: Line, delimiter: Option<u8>) -> Vec<Line<'a>> {
    let first = cells_by(delimiter, first_row.text);
    let numeric: Vec<usize> = (0..first.len()).filter(|at| looks_numeric(&first[*at])).collect();
    let has_no_row = |line: &Line| {
        let cells = cells_by(delimiter, line.text);
        let is_number = |at: &usize| {
            cells.get(*at).is_some_and(|cell| match delimiter {
                Some(_) if *at > 0 => {
                    cell.contains(char::is_numeric) && cell.split(' ').count() < 4
                }
                _ => is_numeral(cell) && cells.len() <= first.len(),
            })
        };
        let is_word = |cell: &String| !cell.is_empty() && !cell.contains(' ');
        // Where a row has one number, one in a line as short as a row is enough.
        let is_short = loose_cells(line.text).count() <= first.len() && numeric.len() < 2;
        loose_cells(line.text).filter(|word| looks_numeric(word)).count()
            < if is_short { 1 } else { numeric.len().clamp(2, 3) }
            && !numeric.iter().any(is_number)
            && !(delimiter.is_some() && cells.len() == first.len() && cells.iter().all(is_word))
            && line.text.matches('"').count().is_multiple_of(2)
    };
    // Without a blank line above it, a word or two may be a row that lost its numbers.
    let is_prose = |line: &Line| {
        let words = line.text.trim_end_matches([',', ';', '\t', ' ']);
        let is_one_cell = delimiter.is_none() || cells_by(delimiter, words).len() == 1;
        is_one_cell
            && (words.split(' ').count() > first.len().min(3)
                || words.ends_with('.')
                || words.contains(": "))
    };
    let tail = text.ceil_char_boundary(text.len().saturating_sub(1 << 14).max(first_row.offset));
    let above = line_at(text, tail) - 1;
    let in_text =
        |line: Line<'a>| Line { number: line.number + above, offset: line.offset + tail, ..line };
    let all: Vec<Line> = lines(&text[tail..]).map(in_text).filter(is_filled).collect();
    let is_remark = |pair: &&[Line]| {
        comment_of(pair[1].text).is_some() && !loose_cells(pair[1].text).any(is_numeral)
            || has_no_row(&pair[1])
    };
    let candidates: Vec<&[Line]> = all.windows(2).rev().take_while(is_remark).collect();
    let opens = |pair: &&[Line]| pair[1].number > pair[0].number + 1 || is_prose(&pair[1]);
    let count = candidates.iter().rposition(opens).map_or(0, |first| first + 1);
    candidates[..count].iter().map(|pair| pair[1]).collect()
}

/// What the flags say of the width of rows like `1,5`.
fn known_width(options: &ReadOptions) -> Option<usize> {
    let by_mark = options.decimal.map(|mark| if mark == DecimalMark::Comma { 1 } else { 2 });
    let by_columns = options.columns.as_ref().map(|columns| columns.0.len());
    let has_centres = options.radius.is_some() || options.item.is_some();
    by_columns.or(by_mark).or(has_centres.then_some(2))
}

/// Refuses to pass over a damaged first row, or to read a header's numbers as a row.
pub fn check_bare_start(
    titles: &[Line],
    start: Line,
    split: Split,
    reading: &Reading,
) -> Parsed<()> {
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

pub fn no_rows(head: &Head) -> Fault {
    let Some(title) = head.titles.first().filter(|_| head.header.is_none()) else {
        return Invalid::NoItems.into();
    };
    let what = format!(
        "found no header with r, or a and b, and no rows of numbers, after `{}`: if this is a \
         table, give --rows and --columns, or else name its format with --from",
        excerpt(title.text)
    );
    malformed(what).at(title.number)
}
