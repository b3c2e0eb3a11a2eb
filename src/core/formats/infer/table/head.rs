//! The top of a table: titles, comments, a count and the header.

use super::aliases::rename_weak_headings;
use super::parts::{could_size, keys_of};
use super::preface::Stated;
use crate::formats::build::{Column, Columns, Field, names_file, names_rotations};
use crate::formats::infer::words::{is_angle_unit, length_unit};
use crate::formats::syntax::{
    Comment, Line, MOST_CELLS, cells_by, cells_of, comment_of, is_filled, is_numeral, lines,
    looks_numeric, loose_cells,
};

/// How far down a header or the first row is looked for.
const MOST_LINES: usize = 1_000;

/// A line that names the columns.
#[derive(Clone)]
pub struct Header<'a> {
    pub line: Line<'a>,
    /// Absent where the rows are plain ones, which spaces may part.
    pub delimiter: Option<u8>,
    pub headings: Vec<String>,
    pub columns: Vec<Column>,
    /// Headings that were taken for one of our keys for want of a plainer one, each with that key.
    pub renamed: Vec<(String, String)>,
}

impl<'a> Header<'a> {
    /// The line's best reading as a header.
    pub fn of(line: Line<'a>) -> Option<Self> {
        if line.text.len() > 64 * MOST_CELLS {
            return None;
        }
        if let Some(comment) = comment_of(line.text) {
            let header = Self::in_comment((line.number, comment)).map(|it| Self { line, ..it });
            return header.filter(|header| !header.columns.iter().any(|column| column.is_unread()));
        }
        let spaced = Self::of_words(line, line.text);
        let present = b"|,;\t".iter().filter(|delimiter| line.text.as_bytes().contains(delimiter));
        let delimited = present.filter_map(|delimiter| {
            let cells = cells_by(Some(*delimiter), line.text);
            Self::new(line, Some(*delimiter), cells).filter(|header| {
                // A row may have a label such as `r`.
                let numbers = header.headings.iter().filter(|it| is_numeral(it)).count();
                header.columns.len() > 1 && (numbers < 2 || header.fields() > 2)
            })
        });
        spaced.into_iter().chain(delimited).max_by_key(Self::fields)
    }

    /// A comment as a header, after any lead such as `columns:`.
    pub fn in_comment((number, text): Comment<'a>) -> Option<Self> {
        let list = text.split_once(':').map_or(text, |(_, list)| list);
        Self::of_words(Line { number, offset: 0, text }, list)
    }

    fn of_words(line: Line<'a>, list: &str) -> Option<Self> {
        Self::new(line, None, words(list)).filter(|header| {
            // Prose speaks of a container's width and height too.
            let words_for_each = if gives_oval_or_centre(&header.columns) { 2 } else { 1 };
            words_for_each * header.fields() >= header.columns.len()
                && !header.headings.iter().any(|heading| is_numeral(heading))
        })
    }

    pub fn new(line: Line<'a>, delimiter: Option<u8>, headings: Vec<String>) -> Option<Self> {
        let header = Self::of_any(line, delimiter, headings);
        let Self { headings, columns, .. } = &header;
        (gives_oval_or_centre(columns)
            || could_size(&keys_of(headings), columns)
            || header.lists_files())
        .then_some(header)
    }

    /// Whether it has `file`, alone or beside a count, a name or allowed angles.
    fn lists_files(&self) -> bool {
        let is_of_list = |(column, heading): (&Column, &String)| {
            matches!(column, Column::Of(Field::Count | Field::Name)) || names_rotations(heading)
        };
        self.headings.iter().any(|heading| names_file(heading))
            && (self.headings.len() == 1 || self.columns.iter().zip(&self.headings).any(is_of_list))
    }

    /// A header whose words need mean nothing to us.
    fn of_any(line: Line<'a>, delimiter: Option<u8>, mut headings: Vec<String>) -> Self {
        let renamed = rename_weak_headings(&mut headings);
        let columns = headings.iter().map(|name| Column::of_heading(name).0).collect();
        Self { line, delimiter, headings, columns, renamed }
    }

    /// The header with a row of units, such as `mm,mm,deg`, taken into its headings.
    pub fn with_units(&self, line: Line) -> Option<Self> {
        let cells = cells_by(self.delimiter, line.text);
        let units: Vec<&str> =
            cells.iter().map(|cell| cell.trim_matches(['(', ')', '[', ']', '-'])).collect();
        let is_unit = |unit: &&str| length_unit(unit).is_some() || is_angle_unit(unit);
        let is_short = |unit: &&str| is_unit(unit) || unit.len() < 9 && !looks_numeric(unit);
        let fits = units.len() == self.headings.len() && comment_of(line.text).is_none();
        let has_unit = units.iter().any(is_unit) || units.iter().all(|unit| unit.is_empty());
        (fits && has_unit && units.iter().all(is_short)).then(|| {
            let merged = |(heading, unit): (&String, &&str)| match unit.is_empty()
                || heading.contains(['(', '['])
            {
                true => heading.clone(),
                false => format!("{heading} ({unit})"),
            };
            let headings = self.headings.iter().zip(&units).map(merged).collect();
            Self {
                renamed: self.renamed.clone(),
                ..Self::of_any(self.line, self.delimiter, headings)
            }
        })
    }

    /// How many of its headings say something of an item.
    fn fields(&self) -> usize {
        let keys = keys_of(&self.headings);
        let counts_keys = could_size(&keys, &self.columns);
        let counts = |(column, key): &(&Column, Option<&str>)| {
            column.field().is_some() || counts_keys && (key.is_some() || **column == Column::Shape)
        };
        self.columns.iter().zip(keys.iter().copied()).filter(counts).count()
            + usize::from(self.lists_files())
    }

    /// Whether a line has a number under one of the headings that we know.
    fn heads(&self, line: Line) -> bool {
        let cells =
            self.delimiter.map_or_else(|| words(line.text), |by| cells_by(Some(by), line.text));
        let mut pairs = self.columns.iter().zip(cells);
        pairs.any(|(column, cell)| column.field().is_some() && is_numeral(&cell))
    }
}

fn gives_oval_or_centre(columns: &[Column]) -> bool {
    let has = |field| columns.contains(&Column::Of(field));
    has(Field::R)
        || has(Field::Diameter)
        || has(Field::A) && has(Field::B)
        || columns.contains(&Column::Major) && columns.contains(&Column::Minor)
        || has(Field::X) && has(Field::Y)
}

fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for word in cells_of(text) {
        match words.last_mut() {
            // A unit belongs to the heading before it.
            Some(heading) if word.starts_with(['(', '[']) => heading.push_str(word),
            _ => words.push(word.to_owned()),
        }
    }
    words
}

fn is_row(cells: &[&str]) -> bool {
    2 * cells.iter().filter(|cell| is_numeral(cell)).count() > cells.len()
}

/// Everything above a table's first row.
#[derive(Default)]
pub struct Head<'a> {
    pub header: Option<Header<'a>>,
    /// Absent where the rows are plain ones.
    pub delimiter: Option<u8>,
    /// Lines that are no comment and no row.
    pub titles: Vec<Line<'a>>,
    /// Counts, scores and radii, each on a line above the rows.
    pub preface: Vec<Stated<'a>>,
    pub first_row: Option<Line<'a>>,
    /// The lines of the header, and of any row of units beside it.
    pub header_lines: Vec<usize>,
}

impl<'a> Head<'a> {
    /// With the `given` columns, a line that fits them is a row however many words it has.
    pub fn of(text: &'a str, given: Option<&Columns>) -> Self {
        let mut head =
            Self { delimiter: given.and_then(|it| it.delimiter(lines(text))), ..Self::default() };
        let mut rest = lines(text).filter(is_filled).take(MOST_LINES);
        while let Some(line) = rest.next() {
            let is_comment = comment_of(line.text).is_some();
            let fits = |given: &Columns| {
                // A label may start like a comment.
                let is_label = given.0[0].is_label()
                    && !line.text.contains([':', '='])
                    && head.delimiter.is_some();
                let is_setting = head.delimiter.is_none() && line.text.contains([':', '=']);
                (!is_comment || is_label)
                    && !is_setting
                    && given.fit(&cells_by(head.delimiter, line.text))
            };
            let is_first_row = is_row(&cells_of(line.text))
                || head.header.as_ref().is_some_and(|it| it.heads(line));
            if given.is_some_and(|given| given.0.len() > 1 && fits(given)) {
                head.first_row = Some(line);
            } else if !is_comment
                && head.header.is_none()
                && let Some(stated) = Stated::of(line, rest.clone())
            {
                head.preface.push(stated);
                continue;
            } else if is_first_row && !is_comment {
                head.first_row = Some(line);
            }
            if head.first_row.is_some() {
                break;
            }
            let line = with_wrapped_cells(text, line, &mut rest);
            head.titles.extend((!is_comment).then_some(line));
            let rank = |header: &Header| (comment_of(header.line.text).is_none(), header.fields());
            head.header = head.header.take().into_iter().chain(Header::of(line)).max_by_key(rank);
        }
        if let (None, Some(given)) = (&head.header, given) {
            head.header = head.replaced_header(given);
        }
        head.settle_header();
        head
    }

    /// The line above the rows that has a word for each of the given columns.
    fn replaced_header(&self, given: &Columns) -> Option<Header<'a>> {
        let header = |line: &Line<'a>| {
            let cells = cells_by(self.delimiter, line.text);
            let width = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            let is_units = cells
                .iter()
                .all(|it| it.is_empty() || length_unit(it).is_some() || is_angle_unit(it));
            let is_words =
                !cells.iter().any(|it| looks_numeric(it) || it.contains('=')) && !is_units;
            (width == given.0.len() && is_words)
                .then(|| Header::of_any(*line, self.delimiter, cells))
        };
        let start = self.first_row?.number;
        let last = self.titles.iter().rev().take(2).find_map(header)?;
        let is_units = |line: &Line| last.with_units(*line).is_some();
        let mut between =
            self.titles.iter().filter(|it| it.number > last.line.number && it.number < start);
        let is_next = between.all(is_units)
            && self.preface.iter().all(|it| it.line.number < last.line.number);
        is_next.then_some(last)
    }

    /// Takes the header, and a row of units above or under it, out of the titles.
    fn settle_header(&mut self) {
        let Some(header) = &mut self.header else { return };
        let first = header.line.number;
        self.header_lines.extend(first..=first + header.line.text.matches('\n').count());
        let Some(own) = self.titles.iter().position(|line| line.number == first) else { return };
        self.delimiter = header.delimiter;
        let mut beside =
            [own + 1, own.wrapping_sub(1)].into_iter().filter_map(|at| self.titles.get(at));
        if let Some((merged, line)) =
            beside.find_map(|line| Some((header.with_units(*line)?, line.number)))
        {
            *header = merged;
            self.header_lines.push(line);
        }
        self.titles.retain(|line| !self.header_lines.contains(&line.number));
    }

    /// Where the rows start: just under a header, or else at the first row of numbers.
    pub fn start(&self, text: &'a str) -> Option<Line<'a>> {
        let is_plain = self.header.as_ref().is_some_and(|it| comment_of(it.line.text).is_none());
        match self.header_lines.iter().max().filter(|_| is_plain) {
            Some(last) => lines(text).find(|line| line.number > *last),
            None => self.first_row,
        }
    }
}

/// A line with those after it that a cell in quotes runs over, as a wrapped heading does.
fn with_wrapped_cells<'a>(
    text: &'a str,
    line: Line<'a>,
    rest: &mut (impl Iterator<Item = Line<'a>> + Clone),
) -> Line<'a> {
    let through =
        |last: Line| Line { text: &text[line.offset..last.offset + last.text.len()], ..line };
    let is_open = |line: Line| line.text.matches('"').count() % 2 == 1;
    let closing = is_open(line)
        .then(|| rest.clone().take(64).position(|next| !is_open(through(next))))
        .flatten();
    let wrapped = closing.and_then(|count| rest.clone().nth(count)).map(through);
    // Two stray quotes, such as marks for inches, close each other too.
    match wrapped.filter(|it| !loose_cells(it.text).any(is_numeral)).zip(closing) {
        Some((wrapped, count)) => rest.nth(count).map_or(line, |_| wrapped),
        None => line,
    }
}
