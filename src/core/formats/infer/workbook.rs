//! Which of a workbook's sheets hold packings. Each is read as any table is.

use super::doubt::series::warn_of_parts;
use super::doubt::warnings::warn_of_remarks;
use super::table::head::Head;
use super::table::read_table;
use crate::formats::account::Leftover;
use crate::formats::ambiguity::Setting;
use crate::formats::build::{Found, Reading, Request, listed, picked};
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::options::ReadOptions;
use crate::formats::syntax::{Archive, DecimalMark, SheetText, Workbook};
use crate::problem::excerpt;

pub fn read_workbook(archive: &Archive, request: Request) -> Parsed<Vec<Found>> {
    let book = Workbook::open(archive, request.options.decimal == Some(DecimalMark::Comma))?;
    let sheets = match &request.options.pick {
        Some(pick) => book.tables([picked(pick, &book.names)?].into_iter())?,
        None => book.tables(0..book.names.len())?,
    };
    let filled = sheets.iter().filter(|sheet| !sheet.text.trim().is_empty());
    let (tables, others) = packings(filled.collect(), request.options);
    if tables.is_empty() {
        return Err(malformed("the workbook is empty"));
    }
    if tables.len() > 1 && !request.takes_several {
        let what =
            format!("the workbook has several tables, in the sheets {}", listed(&book.names));
        return Err(ambiguous(what, [Setting::Pick.choose(" with a number or a name")]));
    }
    let read = |sheet: &SheetText, reading: &mut Reading| {
        let name = |sheet: &SheetText| {
            let state = if book.are_hidden[sheet.index] { " (hidden)" } else { "" };
            format!("`{}`{state}", excerpt(&book.names[sheet.index]))
        };
        let account = &mut reading.account;
        account.omits_more = true;
        if book.names.len() > 1 {
            account.note(format!(
                "read from {}, sheet {} of {}",
                name(sheet),
                sheet.index + 1,
                book.names.len()
            ));
        }
        account.leave_named(Leftover::Sheet, others.iter().take(200).map(|other| name(other)));
        if others.iter().take(200).any(|other| Head::of(&other.text, None).first_row.is_some()) {
            account.warn("a sheet with rows of numbers was not read: --pick reads it");
        }
        if sheet.has_hidden_cells {
            account.assume("hidden rows and columns were read too");
        }
        for row in &sheet.totals {
            account.leave(Leftover::Line, 1, format!("line {row}: a table's row of totals"));
        }
        if sheet.has_comments {
            account.leave(Leftover::Entity, 1, "the cells' comments".into());
        }
        reading.has_stored_numbers = true;
        read_table(&sheet.text, &[], reading)
            .map_err(|fault| book.in_sheet(sheet.index, explained(fault, sheet)))?;
        let has_gaps = reading.account.assumed.iter().any(|it| it.starts_with("empty cells"));
        if has_gaps && sheet.has_merged_rows {
            reading
                .account
                .warn("a cell that is merged over several rows counts only for the first");
        }
        // Another sheet may hold the settings.
        let settings = others.iter().take(8).flat_map(|other| other.text.lines().take(50));
        warn_of_remarks(&settings.map(|text| (0, text)).collect::<Vec<_>>(), reading);
        Ok(())
    };
    let found = |sheet: &&SheetText| Found {
        number: (tables.len() > 1).then_some(sheet.index + 1),
        loaded: request.run(&sheet.text, &|reading| read(sheet, reading)),
    };
    let mut found: Vec<Found> = tables.iter().map(found).collect();
    warn_of_parts(&mut found);
    Ok(found)
}

/// Blames a formula for a fault in its row, if it has no value.
fn explained(fault: Fault, sheet: &SheetText) -> Fault {
    match sheet.uncalculated.iter().find(|(row, _)| Some(*row) == fault.line) {
        Some((row, cell)) => malformed(format!(
            "the formula in {cell} was never calculated: have a spreadsheet recalculate the \
             workbook, and save it"
        ))
        .at(*row),
        None => fault,
    }
}

/// The sheets that could be packings, and the rest. Where some have items' headings, those with
/// other headings are not.
fn packings<'s>(
    sheets: Vec<&'s SheetText>,
    options: &ReadOptions,
) -> (Vec<&'s SheetText>, Vec<&'s SheetText>) {
    let head = |sheet: &'s SheetText| Head::of(&sheet.text, None);
    let has_rows =
        |sheet: &'s SheetText| Head::of(&sheet.text, options.columns.as_ref()).first_row.is_some();
    let any_header = sheets.iter().any(|sheet| head(sheet).header.is_some());
    let any_rows = sheets.iter().any(|sheet| has_rows(sheet));
    sheets.into_iter().partition(|sheet| match head(sheet) {
        head if any_header => {
            head.header.is_some() || head.first_row.is_some() && head.titles.is_empty()
        }
        _ => !any_rows || has_rows(sheet),
    })
}
