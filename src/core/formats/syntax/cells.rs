//! Splitting lines and records into cells.

use std::borrow::Cow;

use super::numeral::is_numeral;
use super::text::{Line, is_comment, lines, trim};
use crate::formats::ambiguity::Setting;
use crate::formats::error::{Cause, Fault, Parsed, ambiguous, malformed};

/// As many as a spreadsheet has.
pub const MOST_CELLS: usize = 16_384;
pub const TOO_WIDE: Cause = Cause::Limit { what: "the row", limit: "16,384 columns" };
/// The CSV parser keeps eight bytes for each delimiter of a record.
const LONGEST_RECORD: usize = 16 << 20;

/// What parts the numbers of plain rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Split {
    Spaces,
    Semicolons,
    Commas,
}

impl Split {
    /// The split that a line shows. `1,5` shows none, as it may be one number or two.
    pub fn of(line: &str) -> Option<Self> {
        if Self::Semicolons.cells(line).len() > 1 {
            return Some(Self::Semicolons);
        }
        let words = Self::Spaces.cells(line);
        let is_list = |word: &&str| {
            word.starts_with(',') || word.ends_with(',') || word.contains(',') && !is_numeral(word)
        };
        match words[..] {
            _ if words.iter().any(is_list) => Some(Self::Commas),
            [only]
                if only.contains(',') && (only.contains('.') || only.matches(',').count() > 1) =>
            {
                Some(Self::Commas)
            }
            [] | [_] => None,
            _ => Some(Self::Spaces),
        }
    }

    /// The filled cells of a line up to its comment, without their quotes.
    pub fn cells(self, line: &str) -> Vec<&str> {
        self.parts(line).filter(|cell| !cell.is_empty()).take(MOST_CELLS).collect()
    }

    /// A row's cells from the first filled one to the last, and how many empty ones come before.
    fn placed_cells(self, line: &str) -> (usize, Vec<&str>) {
        if self == Self::Spaces {
            return (0, self.cells(line));
        }
        let margin = self.parts(line).take_while(|cell| cell.is_empty()).count();
        let mut cells: Vec<&str> = self.parts(line).skip(margin).take(MOST_CELLS).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        (margin, cells)
    }

    fn parts(self, line: &str) -> impl Iterator<Item = &str> {
        let mut quoted = false;
        let parts = line.split(move |letter: char| {
            quoted ^= letter == '"';
            !quoted
                && match self {
                    Self::Spaces => letter.is_whitespace() || letter == ';',
                    Self::Semicolons => letter == ';',
                    Self::Commas => letter == ',',
                }
        });
        parts.map(trim).take_while(|cell| !is_comment(cell)).map(unquote)
    }
}

/// The cells of a line that stands alone.
pub fn cells_of(line: &str) -> Vec<&str> {
    Split::of(line).unwrap_or(Split::Spaces).cells(line)
}

fn unquote(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, trim)
}

/// The part of a text from one line on.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    text: &'a str,
    first_line: usize,
}

impl<'a> Body<'a> {
    pub fn from(text: &'a str, start: Line) -> Self {
        Self { text: &text[start.offset..], first_line: start.number }
    }

    /// The part of it before a line of the same text.
    pub fn until(self, start: Line, end: Line) -> Self {
        Self { text: &self.text[..end.offset - start.offset], ..self }
    }

    /// Visits each row, whether a `delimiter` parts its cells or it is a plain one.
    pub fn each(
        self,
        delimiter: Option<u8>,
        width: Option<usize>,
        on_row: &mut OnRow,
    ) -> Parsed<()> {
        match delimiter {
            Some(delimiter) => self.each_record(delimiter, on_row),
            None => self.each_row(width, on_row),
        }
    }

    /// Whether the last line lacks its line end, as it would if the file were cut off.
    pub fn is_unended(self) -> bool {
        !self.text.ends_with('\n')
    }

    /// The split that the first lines show. Rows like `1,5` show none, and their `width` decides.
    pub fn split(self, width: Option<usize>) -> Parsed<Split> {
        let mut start = lines(self.text).take(100);
        if let Some(shown) = start.clone().find_map(|line| Split::of(line.text)) {
            return Ok(shown);
        }
        let has_bare_comma = |line: Line| Split::Commas.cells(line.text).len() > 1;
        match (start.any(has_bare_comma), width) {
            (false, _) | (true, Some(1)) => Ok(Split::Spaces),
            (true, Some(_)) => Ok(Split::Commas),
            (true, None) => {
                let what = "each row may be one number with a decimal comma, or two numbers";
                Err(ambiguous(what, [Setting::Columns.choose(", with a name for each number")])
                    .at(self.first_line))
            }
        }
    }

    /// Visits each plain row, whose width may be known.
    pub fn each_row(self, width: Option<usize>, on_row: &mut OnRow) -> Parsed<()> {
        let split = self.split(width)?;
        let mut usual_margin = None;
        for line in lines(self.text) {
            let number = self.first_line + line.number - 1;
            let (margin, cells) = split.placed_cells(line.text);
            if !cells.is_empty() {
                if margin != *usual_margin.get_or_insert(margin) {
                    let what =
                        "the row starts in another column than the first: is a value missing?";
                    return Err(malformed(what).at(number));
                }
                on_row(number, &cells).map_err(|fault| fault.at(number))?;
            }
        }
        Ok(())
    }

    /// Visits each record of a delimited table, with its empty cells, but no empty record.
    pub fn each_record(self, delimiter: u8, on_row: &mut OnRow) -> Parsed<()> {
        if let Some(line) = lines(self.text).find(|line| line.text.len() > LONGEST_RECORD) {
            let cause = Cause::Limit { what: "the row", limit: "16 MB" };
            return Err(Fault::from(cause).at(self.first_line + line.number - 1));
        }
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        let mut parser = builder.from_reader(self.text.as_bytes());
        let mut record = csv::StringRecord::new();
        let (mut line, mut start) = (self.first_line, 0);
        while parser.read_record(&mut record).map_err(|error| malformed(error.to_string()))? {
            let end = parser.position().byte() as usize;
            let raw = self.text.get(start..end).unwrap_or_default();
            let number = line + raw.len() - raw.trim_start_matches('\n').len();
            (line, start) = (line + raw.matches('\n').count(), end);
            check_record(&record, raw, delimiter).map_err(|fault| fault.at(number))?;
            let cells: Vec<&str> = record.iter().map(trim).collect();
            if cells.iter().any(|cell| !cell.is_empty()) {
                on_row(number, &cells).map_err(|fault| fault.at(number))?;
            }
        }
        Ok(())
    }
}

fn check_record(record: &csv::StringRecord, raw: &str, delimiter: u8) -> Parsed<()> {
    if record.len() > MOST_CELLS {
        return Err(TOO_WIDE.into());
    }
    // The parser would take every later row into the cell, and say nothing.
    if record.as_slice().contains('\n') && raw.matches('"').count() % 2 == 1 {
        return Err(malformed("a quote is opened and never closed"));
    }
    // Two stray quotes, such as ditto marks, close each other.
    let is_row =
        |line: &str| line.split(char::from(delimiter)).filter(|c| is_numeral(c)).count() > 1;
    if record.iter().any(|cell| cell.split('\n').skip(1).any(is_row)) {
        return Err(malformed(
            "a quote is opened and takes in the next row: remove it, or close it",
        ));
    }
    Ok(())
}

/// Takes a row's line and cells.
pub type OnRow<'f> = dyn FnMut(usize, &[&str]) -> Parsed<()> + 'f;

/// Visits every row of a table, and can do so again.
pub type Rows<'r> = dyn Fn(&mut OnRow) -> Parsed<()> + 'r;

/// A line's number, and its words without the comment's mark.
pub type Comment<'a> = (usize, &'a str);

/// A comment's words. A spreadsheet may have put the line in quotes.
pub fn comment_of(line: &str) -> Option<&str> {
    let line = trim(line).trim_start_matches('"');
    // `#,x,y` and `#;x;y` head a column of row numbers.
    let is_heading = line.starts_with("#,") || line.starts_with("#;") || line.starts_with("#\t");
    (is_comment(line) && !is_heading || line.starts_with('%'))
        .then(|| trim(line.trim_start_matches(['#', '%', '/'])))
}

/// Every line of a text that is a comment.
pub fn comments_in(text: &str) -> impl Iterator<Item = Comment<'_>> {
    lines(text).filter_map(|line| Some((line.number, comment_of(line.text)?)))
}

/// The cells of one line, with the empty ones if a `delimiter` parts them.
pub fn cells_by(delimiter: Option<u8>, line: &str) -> Vec<String> {
    let owned = |cells: &[&str]| cells.iter().map(|cell| (*cell).to_owned()).collect();
    let Some(delimiter) = delimiter else { return owned(&cells_of(line)) };
    if !line.contains(['"', '\n']) {
        let cells = line.split(char::from(delimiter)).take(MOST_CELLS);
        return cells.map(|cell| trim(cell).to_owned()).collect();
    }
    let mut found = Vec::new();
    // A line that is no record has no cells.
    let _ = Body { text: line, first_line: 1 }.each_record(delimiter, &mut |_, cells| {
        found = owned(cells);
        Ok(())
    });
    found
}

/// The words of a line, whatever spaces or punctuation part them.
pub fn loose_cells(line: &str) -> impl Iterator<Item = &str> {
    let is_gap = |letter: char| letter.is_whitespace() || ",;:=|()[]{}\"".contains(letter);
    line.split(is_gap).filter(|word| !word.is_empty()).take(MOST_CELLS)
}

/// Whether a line holds more than a spreadsheet's empty cells.
pub fn is_filled(line: &Line) -> bool {
    !trim(line.text).trim_matches([',', ';', '\t', ' ']).is_empty()
}

/// A Markdown table without its rules and outer bars. Every line keeps its number.
pub fn without_markdown(text: &str) -> Cow<'_, str> {
    let is_drawn = |line: &str, least: usize| {
        ["-", "="].iter().any(|mark| line.contains(&mark.repeat(least)))
            && line.chars().all(|it| "|-=:+ ".contains(it))
    };
    // Among the rows, dashes alone may stand for values that are missing.
    let mut head = lines(text).take(100).take_while(|it| !loose_cells(it.text).any(is_numeral));
    let plain = head.find(|line| is_drawn(line.text, 3)).map(|line| line.text);
    let is_rule =
        |line: &str| Some(line) == plain || line.contains(['|', '+']) && is_drawn(line, 2);
    if !lines(text).take(100).any(|line| is_rule(line.text)) {
        return text.into();
    }
    let inside = |line| {
        let barred = trim(line).strip_prefix('|').filter(|_| !is_rule(line));
        let rest = barred.map(|rest| rest.strip_suffix('|').unwrap_or(rest));
        rest.unwrap_or(if is_rule(line) { "" } else { line })
    };
    (text.lines().map(inside).collect::<Vec<_>>().join("\n") + "\n").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_part_cells_only_where_they_cannot_be_decimal() {
        for (line, cells) in [
            ("0,5 1,5\t2", &["0,5", "1,5", "2"][..]),
            ("0,5;1,5;;", &["0,5", "1,5"]),
            ("1, 2,3", &["1", "2", "3"]),
            ("1,200,300", &["1", "200", "300"]),
            ("0.5,0.25 ", &["0.5", "0.25"]),
            ("\"0,5\",\"1,5\"", &["0,5", "1,5"]),
            ("1 2 3 # the lid, turned", &["1", "2", "3"]),
            ("#NUM! 2", &["#NUM!", "2"]),
            ("1,5", &["1,5"]),
        ] {
            assert_eq!(cells_of(line), cells, "{line}");
        }
    }
}
