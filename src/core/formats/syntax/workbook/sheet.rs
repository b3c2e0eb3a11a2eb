//! A worksheet as the text of a table, with a line for each row, so that it is read as any table is.

use std::collections::{BTreeSet, HashMap};

use crate::formats::error::{Cause, Parsed, malformed};
use crate::formats::syntax::archive::Archive;
use crate::formats::syntax::cells::{MOST_CELLS, TOO_WIDE};
use crate::formats::syntax::text::DATE;
use crate::formats::syntax::xml::{Tag, each_element};
use crate::problem::{Number, excerpt};

const MOST_ROWS: u32 = 1 << 20;
const MOST_TEXTS: usize = 16_000_000;
pub const MOST_TABLE_BYTES: usize = 256 << 20;
const TOO_LONG: Cause = Cause::Limit { what: "the number of rows", limit: "1,048,576" };
const TOO_LARGE: Cause =
    Cause::Limit { what: "the workbook", limit: "16,000,000 cells or 256 MB as CSV" };

/// Many short texts in one allocation.
#[derive(Default)]
struct Texts {
    all: String,
    ends: Vec<u32>,
}

impl Texts {
    fn push(&mut self, text: &str) -> Parsed<()> {
        if self.ends.len() == MOST_TEXTS || self.all.len() + text.len() > MOST_TABLE_BYTES {
            return Err(TOO_LARGE.into());
        }
        self.all += text;
        self.ends.push(self.all.len() as u32);
        Ok(())
    }

    fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        Some(&self.all[start as usize..end as usize])
    }
}

/// What a cell's number format says of its meaning.
#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Plain,
    Degrees,
    /// Excel turns an entry such as 1.5 or 1/2 into a date, which it stores as a count of days.
    Date,
}

impl Shown {
    fn by_code(code: &str) -> Self {
        let unquoted: String = code.split('"').step_by(2).collect();
        let unbracketed: String = unquoted.split(['[', ']']).step_by(2).collect();
        let is_date = unbracketed.contains(['d', 'm', 'y', 'h', 'D', 'M', 'Y', 'H'])
            && !unbracketed.contains(['0', '#', 'G']);
        match () {
            _ if code.contains('°') => Self::Degrees,
            _ if is_date => Self::Date,
            _ => Self::Plain,
        }
    }
}

/// What a workbook's sheets share.
#[derive(Default)]
pub struct Shared {
    strings: Texts,
    styles: Vec<Shown>,
    /// A library that cannot calculate saves 0 for each formula, and asks for this.
    pub awaits_calculation: bool,
    pub has_decimal_comma: bool,
}

/// Whether it is a run of a string, and no phonetic guide to one.
fn is_run(tag: &Tag, around: &[Tag]) -> bool {
    tag.name == "t" && around.last().is_some_and(|parent| parent.name != "rPh")
}

impl Shared {
    pub fn read_strings(&mut self, archive: &Archive, member: &str) -> Parsed<()> {
        let mut string = String::new();
        each_element(archive, member, |tag, around| {
            if is_run(tag, around) {
                string += tag.text();
            } else if tag.name == "si" {
                self.strings.push(&std::mem::take(&mut string))?;
            }
            Ok(())
        })
    }

    pub fn read_styles(&mut self, archive: &Archive, member: &str) -> Parsed<()> {
        // These are the built-in formats of dates and times, with the East Asian and Thai ones.
        let mut formats: HashMap<u16, Shown> = [14..=22, 27..=36, 45..=47, 50..=58, 71..=81]
            .into_iter()
            .flatten()
            .map(|id| (id, Shown::Date))
            .collect();
        each_element(archive, member, |tag, around| {
            let id = || tag.get("numFmtId").parse().unwrap_or(0);
            match (around.last().map(|parent| parent.name), tag.name) {
                (Some("numFmts"), "numFmt") => {
                    formats.insert(id(), Shown::by_code(&tag.get("formatCode")));
                }
                (Some("cellXfs"), "xf") => {
                    self.styles.push(*formats.get(&id()).unwrap_or(&Shown::Plain))
                }
                _ => {}
            }
            Ok(())
        })
    }

    /// What a cell with this value says, as a table would spell it.
    fn spell(&self, cell: &Tag, value: &str) -> Parsed<String> {
        let bad = || malformed(format!("`{}` is no value for a cell", excerpt(value)));
        let text = match &*cell.get("t") {
            "s" => value.parse().ok().and_then(|index| self.strings.get(index)).ok_or_else(bad)?,
            "b" => {
                if value == "0" {
                    "FALSE"
                } else {
                    "TRUE"
                }
            }
            "" | "n" => {
                let number = Number::from_f64(value.trim().parse().map_err(|_| bad())?)?;
                let mark = if self.has_decimal_comma { "," } else { "." };
                let number = number.text().replace('.', mark);
                let style = cell.get("s").parse().ok().and_then(|at: usize| self.styles.get(at));
                return Ok(match style.unwrap_or(&Shown::Plain) {
                    Shown::Plain => number,
                    Shown::Degrees => number + "°",
                    Shown::Date => DATE.into(),
                });
            }
            _ => value,
        };
        let text = text.replace(char::is_control, " ");
        let text = text.trim();
        Ok(if text.contains([';', '"']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text.into()
        })
    }
}

/// The cells that hold something, in order.
#[derive(Default)]
pub struct Sheet {
    texts: Texts,
    /// The row of each from 1, and its column from 1.
    places: Vec<(u32, u32)>,
    pub has_hidden_cells: bool,
    pub has_merged_rows: bool,
    pub uncalculated: Vec<(usize, String)>,
}

impl Sheet {
    /// The rows in `skipped` are left blank.
    pub fn read(archive: &Archive, member: &str, shared: &Shared, skipped: &[u32]) -> Parsed<Self> {
        let mut sheet = Self::default();
        let (mut rows_done, mut column) = (0, 0);
        let (mut value, mut formula) = (None::<String>, false);
        each_element(archive, member, |tag, around| {
            let number_of =
                |row: &Tag| row.get("r").parse().unwrap_or(rows_done + 1u32).min(MOST_ROWS + 1);
            match (tag.name, around) {
                ("f", [.., cell]) if cell.name == "c" => formula = true,
                ("v", [.., cell]) if cell.name == "c" => value = Some(tag.text().into()),
                ("t", [_, _, _, cell, ..]) if cell.name == "c" && is_run(tag, around) => {
                    *value.get_or_insert_default() += tag.text();
                }
                ("c", [.., row]) if row.name == "row" => {
                    let (row, value) = (number_of(row), value.take().unwrap_or_default());
                    column = column_of(&tag.get("r")).unwrap_or(column + 1);
                    let added =
                        match std::mem::take(&mut formula) && !is_calculated(tag, &value, shared) {
                            _ if skipped.binary_search(&row).is_ok() => Ok(()),
                            true => {
                                sheet.uncalculated.push((row as usize, excerpt(&tag.get("r"))));
                                sheet.add((row, column), "NaN")
                            }
                            false if value.is_empty() => Ok(()),
                            false => shared
                                .spell(tag, &value)
                                .and_then(|text| sheet.add((row, column), &text)),
                        };
                    added.map_err(|fault| fault.at(row as usize))?;
                }
                ("mergeCell", _) => {
                    let range = tag.get("ref").replace(char::is_alphabetic, "");
                    sheet.has_merged_rows |=
                        range.split_once(':').is_some_and(|(top, end)| top != end);
                }
                ("row" | "col", _) => {
                    sheet.has_hidden_cells |= tag.is_set("hidden");
                    if tag.name == "row" {
                        (rows_done, column) = (number_of(tag), 0);
                    }
                    if rows_done > MOST_ROWS {
                        return Err(TOO_LONG.into());
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(sheet)
    }

    fn add(&mut self, place: (u32, u32), text: &str) -> Parsed<()> {
        match place {
            _ if text.is_empty() => Ok(()),
            (_, column) if column as usize > MOST_CELLS => Err(TOO_WIDE.into()),
            _ if place <= self.places.last().copied().unwrap_or((0, u32::MAX)) => {
                Err(malformed("the sheet's cells are out of order"))
            }
            _ => self.texts.push(text).map(|()| self.places.push(place)),
        }
    }

    /// The table, with semicolons and without its empty columns. It may take `room` bytes.
    pub fn into_table(self, room: usize) -> Parsed<String> {
        let used: BTreeSet<u32> = self.places.iter().map(|(_, column)| *column).collect();
        let used = Vec::from_iter(used);
        let rows = self.places.chunk_by(|one, next| one.0 == next.0);
        let last_row = self.places.last().map_or(0, |(row, _)| *row as usize);
        let size = self.texts.all.len() + rows.clone().count() * used.len() + last_row;
        if size > room {
            return Err(TOO_LARGE.into());
        }
        let (mut table, mut line, mut index) = (String::with_capacity(size), 1, 0);
        for cells in rows {
            table.extend((line..cells[0].0).map(|_| '\n'));
            line = cells[0].0;
            let (start, mut position) = (table.len(), 0);
            for (_, column) in cells {
                let own = used.partition_point(|other| other < column);
                table.extend((position..own).map(|_| ';'));
                table += self.texts.get(index).unwrap_or_default();
                (position, index) = (own, index + 1);
            }
            // A comment runs to the end of its line, and would take in the empty cells.
            if cells.len() > 1 || !table[start..].starts_with("# ") {
                table.extend((position + 1..used.len()).map(|_| ';'));
            }
        }
        Ok(table + "\n")
    }
}

fn is_calculated(cell: &Tag, value: &str, shared: &Shared) -> bool {
    match value {
        "" => cell.get("t") == "str",
        "0" => !shared.awaits_calculation,
        _ => true,
    }
}

/// The column from 1 of a reference such as `AB12`.
fn column_of(reference: &str) -> Option<u32> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.map(|letter| u32::from(letter - b'A') + 1).reduce(|sum, digit| 26 * sum + digit)
}
