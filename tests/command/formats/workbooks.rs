//! .xlsx, as programs save it and at its limits.

use std::io::Write;

use super::limits::refused;
use super::{UNIT_SQUARE, to_yaml, written, yaml};
use crate::support::Scratch;

const ITEMS: [&str; 2] = ["r: 0.25, x: 0.25, y: 0.25", "r: 0.1, x: 0.75, y: 0.7"];

/// An archive of deflated members.
pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, content) in members {
        let file = archive.new_file(name).compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, settings) = file.start().unwrap();
        let deflater = flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::fast());
        let mut writer = settings.wrap(deflater);
        writer.write_all(content).unwrap();
        let (deflater, descriptor) = writer.finish().unwrap();
        deflater.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// A workbook of one sheet.
pub fn workbook(prologue: &str, strings: &str, rows: &str) -> Vec<u8> {
    let link =
        |kind: &str, to: &str| format!("<Relationship Id='{kind}' Type='t/{kind}' Target='{to}'/>");
    let links = link("worksheet", "/xl/s.xml") + &link("sharedStrings", "t.xml");
    zip(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").as_bytes()),
        (
            "xl/_rels/workbook.xml.rels",
            format!("<Relationships>{links}</Relationships>").as_bytes(),
        ),
        ("xl/workbook.xml", b"<workbook><sheet name='S' r:id='worksheet'/></workbook>"),
        ("xl/t.xml", format!("<sst>{strings}</sst>").as_bytes()),
        (
            "xl/s.xml",
            format!("{prologue}<worksheet><sheetData>{rows}</sheetData></worksheet>").as_bytes(),
        ),
    ])
}

#[test]
fn each_programs_workbook_gives_the_same_circles() {
    for (name, flags) in [
        ("libreoffice.xlsx", ""),
        ("xlsxwriter-inline.xlsx", ""),
        ("pandas-sheets.xlsx", "--pick 2"),
        ("pandas-sheets.xlsx", "--pick best"),
    ] {
        let run = to_yaml("a", written(name), &format!("--container unit-square {flags}"));
        assert_eq!(run.exits(0).stdout, yaml(UNIT_SQUARE, &ITEMS), "{name}");
    }
}

#[test]
fn a_number_means_its_shortest_decimal_and_a_text_all_its_runs() {
    let strings = "<si><r><t>ra</t></r><r><t>di&#117;s</t></r><rPh><t>x</t></rPh></si>";
    let rows = "<row><c t='s'><v>0</v></c></row><row><c><v>0.10000000000000001</v></c></row>\
                <row><c t='str'><f>A1</f><v>1/3</v></c></row>";
    let run = to_yaml("a.xlsx", workbook("", strings, rows), "--container circle").exits(0);
    assert_eq!(run.stdout, yaml("shape: circle", &["r: 0.1", "r: 1/3"]));
}

#[test]
fn verify_judges_each_sheet_that_holds_a_packing() {
    let scratch = Scratch::new();
    scratch.write("a.xlsx", written("pandas-sheets.xlsx"));
    let report = scratch.run("verify a.xlsx --container unit-square").exits(1).stdout;
    assert!(report.contains("a.xlsx#2") && report.contains("a.xlsx#3") && !report.contains("#1"));
    let convert = "convert a.xlsx --container unit-square -o -";
    scratch.run(convert).exits(2).says(&["--pick", "3 `First try`"]);
    scratch.run(&format!("{convert} --pick 4")).exits(2).says(&["2 `Best`"]);
}

#[test]
fn a_cell_whose_value_is_not_what_was_meant_is_refused() {
    for (name, cause) in [
        ("openpyxl-formulas.xlsx", "D5 was never calculated"),
        ("xlsxwriter-formula.xlsx", "C3 was never calculated"),
        ("xlsxwriter-date.xlsx", "date"),
    ] {
        to_yaml(name, written(name), "--container unit-square").exits(2).says(&[cause, "line "]);
    }
    // pandas heads a frame's unnamed columns with their numbers.
    let row = |cells: [i32; 3]| cells.map(|n| format!("<c><v>{n}</v></c>")).concat();
    let rows = format!("<row>{}</row><row>{}</row>", row([0, 1, 2]), row([-9, -9, 1]));
    to_yaml("a.xlsx", workbook("", "", &rows), "").exits(2).says(&["column numbers"]);
    let whole = written("libreoffice.xlsx");
    to_yaml("a.xlsx", &whole[..whole.len() / 2], "").exits(2).says(&["cut off"]);
}

#[test]
fn bombs_are_refused() {
    let sheet = workbook("", "", &" ".repeat(1 << 20));
    // The last header of the central directory has the sheet's size at byte 24.
    let size = sheet.windows(4).rposition(|start| start == b"PK\x01\x02").unwrap() + 24;
    for (stated, cause) in [(600u32 << 20, "512 MB"), (1_000, "damaged")] {
        let mut bytes = sheet.clone();
        bytes[size..size + 4].copy_from_slice(&stated.to_le_bytes());
        refused(bytes, cause);
    }
    refused(workbook("<!DOCTYPE a [<!ENTITY e 'ha'>]>", "", "&e;"), "entities");
    refused(workbook("", "", &"<row>".repeat(100_000)), "64 levels");
    let long = format!("<si><t>{}</t></si>", "a".repeat(1 << 20));
    refused(workbook("", &long, &"<row><c t='s'><v>0</v></c></row>".repeat(5_000)), "256 MB");
    let cell = "<c><v>1</v></c>";
    let (wide, long) = (cell.repeat(16_384), format!("<row>{cell}</row>").repeat(20_000));
    refused(workbook("", "", &format!("<row>{wide}</row>{long}")), "256 MB");
    refused(workbook("", "", &format!("<row r='4000000000'>{cell}</row>")), "1,048,576");
}

#[test]
fn the_empty_cells_of_a_vast_range_cost_nothing() {
    let rows = "<row r='1'><c r='XFD1' t='s'><v>0</v></c></row>\
                <row r='1048576'><c r='A1048576' s='1'/><c r='XFD1048576'><v>2</v></c></row>";
    let run = to_yaml("a.xlsx", workbook("", "<si><t>r</t></si>", rows), "--container circle");
    assert_eq!(run.exits(0).stdout, yaml("shape: circle", &["r: 2"]));
}
