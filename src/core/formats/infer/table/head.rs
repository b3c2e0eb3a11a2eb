//! The top of a table: titles, comments, a count and the header.

use super::parts::{could_size, keys_of};
use super::preface::Stated;
use crate::formats::build::{Column, Field};
use crate::formats::syntax::{
    Body, Comment, Line, MOST_CELLS, cells_of, comment_of, is_numeral, lines, trim,
};

/// How far down a header or the first row is looked for.
const MOST_LINES: usize = 1_000;

/// A line that names the columns.
pub struct Header<'a> {
    pub line: Line<'a>,
    /// Absent where the rows are plain ones, which spaces may part.
    pub delimiter: Option<u8>,
    pub headings: Vec<String>,
    pub columns: Vec<Column>,
}

impl<'a> Header<'a> {
    /// The line's best reading as a header.
    fn of(line: Line<'a>) -> Option<Self> {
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
            let cells = record(line, *delimiter);
            Self::new(line, Some(*delimiter), cells).filter(|header| header.columns.len() > 1)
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
        let columns: Vec<_> = headings.iter().map(|name| Column::of_heading(name).0).collect();
        let is_enough = gives_oval_or_centre(&columns) || could_size(&keys_of(&headings), &columns);
        is_enough.then_some(Self { line, delimiter, headings, columns })
    }

    /// How many of its headings say something of an item.
    fn fields(&self) -> usize {
        let keys = keys_of(&self.headings);
        let counts_keys = could_size(&keys, &self.columns);
        let counts = |(column, key): &(&Column, Option<&str>)| {
            column.field().is_some() || counts_keys && (key.is_some() || **column == Column::Shape)
        };
        self.columns.iter().zip(keys.iter().copied()).filter(counts).count()
    }

    /// Whether a line has a number under one of the headings that we know.
    fn heads(&self, line: Line) -> bool {
        let cells = self.delimiter.map_or_else(|| words(line.text), |by| record(line, by));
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

fn record(line: Line, delimiter: u8) -> Vec<String> {
    let mut found = Vec::new();
    let alone = Line { offset: 0, ..line };
    // A line that is no record has no cells, and so is no header.
    let _ = Body::from(line.text, alone).each_record(delimiter, &mut |_, cells| {
        found = cells.iter().map(|cell| (*cell).to_owned()).collect();
        Ok(())
    });
    found
}

fn is_row(cells: &[&str]) -> bool {
    2 * cells.iter().filter(|cell| is_numeral(cell)).count() > cells.len()
}

/// Everything above a table's first row.
pub struct Head<'a> {
    pub header: Option<Header<'a>>,
    /// Lines that are no comment and no row.
    pub titles: Vec<Line<'a>>,
    pub comments: Vec<Comment<'a>>,
    /// Counts, scores and radii, each on a line above the rows.
    pub preface: Vec<Stated<'a>>,
    pub first_row: Option<Line<'a>>,
}

impl<'a> Head<'a> {
    /// Where the rows start: just under a header, or else at the first row of numbers.
    pub fn start(&self, text: &'a str) -> Option<Line<'a>> {
        match self.header.as_ref().filter(|header| comment_of(header.line.text).is_none()) {
            Some(header) => lines(text).find(|line| line.number > header.line.number),
            None => self.first_row,
        }
    }

    pub fn titles_above(&self, start: Line) -> Vec<Line<'a>> {
        let header = self.header.as_ref().map(|header| header.line.number);
        let is_title = |line: &Line| line.number < start.number && Some(line.number) != header;
        self.titles.iter().copied().filter(is_title).collect()
    }

    /// The comments and the titles.
    pub fn words_above(&self, start: Line) -> Vec<Comment<'a>> {
        let header = self.header.as_ref().map(|header| header.line.number);
        let titles = self.titles.iter().map(|line| (line.number, line.text));
        let stated = self.preface.iter().map(|stated| (stated.line.number, stated.line.text));
        let all = self.comments.iter().copied().chain(titles).chain(stated);
        // A header's own comment was understood, and a title under a header is read as a row.
        let above = all.filter(|(line, _)| Some(*line) != header);
        above
            .filter(|(line, text)| *line < start.number || self.comments.contains(&(*line, text)))
            .collect()
    }

    pub fn of(text: &'a str) -> Self {
        let mut head = Self {
            header: None,
            titles: vec![],
            comments: vec![],
            preface: vec![],
            first_row: None,
        };
        let is_filled =
            |line: &Line| !trim(line.text).trim_matches([',', ';', '\t', ' ']).is_empty();
        let mut rest = lines(text).filter(is_filled).take(MOST_LINES);
        while let Some(line) = rest.next() {
            let (comment, cells) = (comment_of(line.text), cells_of(line.text));
            let is_first_row =
                is_row(&cells) || head.header.as_ref().is_some_and(|h| h.heads(line));
            if let Some(comment) = comment {
                head.comments.push((line.number, comment));
            } else if head.header.is_none()
                && let Some(stated) = Stated::of(line, rest.clone())
            {
                head.preface.push(stated);
                continue;
            } else if is_first_row {
                head.first_row = Some(line);
                break;
            } else {
                head.titles.push(line);
            }
            head.header = head
                .header
                .take()
                .into_iter()
                .chain(Header::of(line))
                .max_by_key(|header| (comment_of(header.line.text).is_none(), header.fields()));
        }
        head
    }
}
