//! An .xlsx workbook: where its parts are, and which of its sheets are read.

pub mod sheet;
pub mod xml;

use std::collections::HashMap;

use super::archive::Archive;
use super::numeral::DecimalMark;
use crate::formats::build::{Found, Reading, Request, listed, picked};
use crate::formats::error::{Cause, Fault, Parsed, ambiguous, malformed};
use crate::formats::infer::{Head, read_table};
use crate::formats::options::ReadOptions;
use crate::problem::excerpt;
use sheet::{MOST_TABLE_BYTES, Shared, Sheet};
use xml::each_element;

const MOST_PARTS: usize = 10_000;
const TOO_MANY: Cause = Cause::Limit { what: "the number of sheets", limit: "10,000" };

/// A link from one member to another.
struct Relationship {
    /// The last word of its type, such as `worksheet`.
    kind: String,
    member: String,
}

/// The links from a member, or from the whole archive for the empty name, by their ids.
fn relationships(archive: &Archive, member: &str) -> Parsed<HashMap<String, Relationship>> {
    let (folder, file) = member.split_at(member.rfind('/').map_or(0, |slash| slash + 1));
    let mut links = HashMap::new();
    each_element(archive, &format!("{folder}_rels/{file}.rels"), |tag, _| {
        let (kind, target) = (tag.get("Type"), tag.get("Target"));
        let kind = kind.rsplit('/').next().unwrap_or_default().to_owned();
        let member = target.strip_prefix('/').map_or(format!("{folder}{target}"), str::to_owned);
        links.insert(tag.get("Id").into_owned(), Relationship { kind, member });
        if links.len() > MOST_PARTS { Err(TOO_MANY.into()) } else { Ok(()) }
    })?;
    Ok(links)
}

fn linked<'a>(links: &'a HashMap<String, Relationship>, kind: &str) -> Option<&'a str> {
    links.values().filter(|link| link.kind == kind).map(|link| link.member.as_str()).min()
}

struct Workbook<'a> {
    archive: &'a Archive<'a>,
    names: Vec<String>,
    members: Vec<String>,
    shared: Shared,
}

/// A sheet's text.
struct Table {
    index: usize,
    text: String,
    has_hidden_cells: bool,
}

impl<'a> Workbook<'a> {
    fn open(archive: &'a Archive, options: &ReadOptions) -> Parsed<Self> {
        let top = relationships(archive, "")?;
        let other = || malformed("this Office file is no .xlsx workbook: save it as .xlsx or CSV");
        let main = linked(&top, "officeDocument").filter(|main| main.ends_with("workbook.xml"));
        let main = main.ok_or_else(other)?;
        let links = relationships(archive, main)?;
        let mut book = Self { archive, names: vec![], members: vec![], shared: Shared::default() };
        book.shared.has_decimal_comma = options.decimal == Some(DecimalMark::Comma);
        each_element(archive, main, |tag, _| {
            book.shared.awaits_calculation |= tag.name == "calcPr" && tag.is_set("fullCalcOnLoad");
            if tag.name == "sheet" {
                let link = links.get(&*tag.get("id")).filter(|link| link.member.len() < 1_000);
                book.members.push(link.ok_or_else(other)?.member.clone());
                book.names.push(tag.get("name").into_owned());
            }
            if book.names.len() > MOST_PARTS { Err(TOO_MANY.into()) } else { Ok(()) }
        })?;
        if let Some(member) = linked(&links, "sharedStrings") {
            book.shared.read_strings(archive, member)?;
        }
        if let Some(member) = linked(&links, "styles") {
            book.shared.read_styles(archive, member)?;
        }
        Ok(book)
    }

    fn tables(&self, indices: impl Iterator<Item = usize>) -> Parsed<Vec<Table>> {
        let mut room = MOST_TABLE_BYTES;
        let mut table = |index: usize| {
            let sheet = Sheet::read(self.archive, &self.members[index], &self.shared)?;
            let has_hidden_cells = sheet.has_hidden_cells;
            let text = sheet.into_table(room)?;
            room = room.saturating_sub(text.len());
            Ok(Table { index, text, has_hidden_cells })
        };
        indices.map(|index| table(index).map_err(|fault| self.in_sheet(index, fault))).collect()
    }

    fn in_sheet(&self, index: usize, fault: Fault) -> Fault {
        let what = format!("sheet `{}`: {}", excerpt(&self.names[index]), fault.cause);
        if self.names.len() > 1 { Fault { cause: Cause::Malformed(what), ..fault } } else { fault }
    }

    fn read(&self, table: &Table, reading: &mut Reading) -> Parsed<()> {
        if self.names.len() > 1 {
            let (name, count) = (excerpt(&self.names[table.index]), self.names.len());
            reading.note(format!("read from `{name}`, sheet {} of {count}", table.index + 1));
        }
        if table.has_hidden_cells {
            reading.note("hidden rows and columns were read too");
        }
        read_table(&table.text, &[], reading).map_err(|fault| self.in_sheet(table.index, fault))
    }
}

pub fn read_xlsx(archive: &Archive, request: Request) -> Parsed<Vec<Found>> {
    let book = Workbook::open(archive, request.options)?;
    let tables = match &request.options.pick {
        Some(pick) => book.tables([picked(pick, &book.names)?].into_iter())?,
        None => packings(book.tables(0..book.names.len())?),
    };
    if tables.is_empty() {
        return Err(malformed("the workbook is empty"));
    }
    if tables.len() > 1 && !request.takes_several {
        let what =
            format!("the workbook has several tables, in the sheets {}", listed(&book.names));
        return Err(ambiguous(what, "--pick with a number or a name"));
    }
    let found = |table: &Table| Found {
        number: (tables.len() > 1).then_some(table.index + 1),
        loaded: request.run(&table.text, &|reading| book.read(table, reading)),
    };
    Ok(tables.iter().map(found).collect())
}

/// The tables that could be packings. Where some have items' headings, those with others are not.
fn packings(mut tables: Vec<Table>) -> Vec<Table> {
    tables.retain(|table| !table.text.trim().is_empty());
    let has_header = |table: &Table| Head::of(&table.text).header.is_some();
    let has_rows = |table: &Table| Head::of(&table.text).first_row.is_some();
    if tables.iter().any(has_header) {
        let is_bare = |table: &Table| has_rows(table) && Head::of(&table.text).titles.is_empty();
        tables.retain(|table| has_header(table) || is_bare(table));
    } else if tables.iter().any(has_rows) {
        tables.retain(has_rows);
    }
    tables
}
