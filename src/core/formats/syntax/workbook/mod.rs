//! An .xlsx workbook: where its parts are, and each of its sheets as the text of a table.

pub mod sheet;

use std::collections::HashMap;

use super::archive::Archive;
use super::xml::each_element;
use crate::formats::ambiguity::Ambiguity;
use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::problem::excerpt;
use sheet::{MOST_TABLE_BYTES, Shared, Sheet};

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
    let list = format!("{folder}_rels/{file}.rels");
    if !archive.has(&list) {
        return Ok(links);
    }
    each_element(archive, &list, |tag, _| {
        let (kind, target) = (tag.get("Type"), tag.get("Target"));
        let kind = kind.rsplit('/').next().unwrap_or_default().to_owned();
        let mut parts: Vec<&str> = if target.starts_with('/') {
            Vec::new()
        } else {
            folder.split_terminator('/').collect()
        };
        for part in target.split('/').filter(|part| !matches!(*part, "" | ".")) {
            if part == ".." {
                parts.pop();
            } else {
                parts.push(part)
            }
        }
        let member = parts.join("/");
        links.insert(tag.get("Id").into_owned(), Relationship { kind, member });
        if links.len() > MOST_PARTS { Err(TOO_MANY.into()) } else { Ok(()) }
    })?;
    Ok(links)
}

fn linked<'a>(links: &'a HashMap<String, Relationship>, kind: &str) -> Option<&'a str> {
    links.values().filter(|link| link.kind == kind).map(|link| link.member.as_str()).min()
}

pub struct Workbook<'a> {
    archive: &'a Archive<'a>,
    pub names: Vec<String>,
    pub are_hidden: Vec<bool>,
    members: Vec<String>,
    shared: Shared,
}

/// A sheet's text.
pub struct SheetText {
    pub index: usize,
    pub text: String,
    pub has_hidden_cells: bool,
    /// Whether a cell is merged over several rows. Its value is in the first.
    pub has_merged_rows: bool,
    pub has_comments: bool,
    /// The rows that the workbook declares to be totals. They are blank in the text.
    pub totals: Vec<u32>,
    /// The row and the name of each formula that has no value. It is NaN in the text.
    pub uncalculated: Vec<(usize, String)>,
}

impl<'a> Workbook<'a> {
    pub fn open(archive: &'a Archive, has_decimal_comma: bool) -> Parsed<Self> {
        let top = relationships(archive, "")?;
        let other = || malformed("this Office file is no .xlsx workbook: save it as .xlsx or CSV");
        let main = linked(&top, "officeDocument").filter(|main| main.ends_with("workbook.xml"));
        let main = main.ok_or_else(other)?;
        let links = relationships(archive, main)?;
        let mut book = Self {
            archive,
            names: vec![],
            are_hidden: vec![],
            members: vec![],
            shared: Shared::default(),
        };
        book.shared.has_decimal_comma = has_decimal_comma;
        each_element(archive, main, |tag, _| {
            book.shared.awaits_calculation |= tag.name == "calcPr" && tag.is_set("fullCalcOnLoad");
            if tag.name == "sheet" {
                let link = links.get(&*tag.get("id")).filter(|link| link.member.len() < 1_000);
                book.members.push(link.ok_or_else(other)?.member.clone());
                book.names.push(tag.get("name").into_owned());
                book.are_hidden.push(matches!(&*tag.get("state"), "hidden" | "veryHidden"));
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

    pub fn tables(&self, indices: impl Iterator<Item = usize>) -> Parsed<Vec<SheetText>> {
        let mut room = MOST_TABLE_BYTES;
        let mut table = |index: usize| {
            let totals = self.totals(&self.members[index])?;
            let mut sheet = Sheet::read(self.archive, &self.members[index], &self.shared, &totals)?;
            let (has_hidden_cells, uncalculated) =
                (sheet.has_hidden_cells, std::mem::take(&mut sheet.uncalculated));
            let has_merged_rows = sheet.has_merged_rows;
            let links = relationships(self.archive, &self.members[index])?;
            let has_comments = linked(&links, "comments").is_some();
            let text = sheet.into_table(room)?;
            room = room.saturating_sub(text.len());
            Ok(SheetText {
                index,
                text,
                has_hidden_cells,
                has_merged_rows,
                has_comments,
                totals,
                uncalculated,
            })
        };
        indices.map(|index| table(index).map_err(|fault| self.in_sheet(index, fault))).collect()
    }

    /// The last row of each of a sheet's tables that has a row of totals.
    fn totals(&self, sheet: &str) -> Parsed<Vec<u32>> {
        let mut rows = Vec::new();
        for link in relationships(self.archive, sheet)?.values().filter(|link| link.kind == "table")
        {
            each_element(self.archive, &link.member, |tag, _| {
                let last = tag
                    .get("ref")
                    .rsplit(char::is_alphabetic)
                    .next()
                    .and_then(|it| it.parse::<u32>().ok());
                rows.extend(last.filter(|_| tag.name == "table" && tag.is_set("totalsRowCount")));
                Ok(())
            })?;
        }
        rows.sort();
        Ok(rows)
    }

    pub fn in_sheet(&self, index: usize, fault: Fault) -> Fault {
        let sheet = format!("sheet `{}`: ", excerpt(&self.names[index]));
        let cause = match fault.cause {
            cause if self.names.len() == 1 => cause,
            Cause::Ambiguous(it) => Cause::Ambiguous(Ambiguity { what: sheet + &it.what, ..it }),
            cause => Cause::Malformed(format!("{sheet}{cause}")),
        };
        Fault { cause, ..fault }
    }
}
