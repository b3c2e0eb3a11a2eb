//! Reading, refusing and converting files.

mod account;
mod advice;
mod arrays;
mod conventions;
mod convert;
mod disguises;
mod doubts;
mod drawings;
mod field;
mod json;
mod leftovers;
mod limits;
mod misreadings;
mod nesting;
mod nests;
mod oracles;
mod ordinary;
mod parts;
mod published;
mod refusals;
mod samples;
mod saved;
mod shapes;
mod workbooks;

use crate::support::{Run, Scratch, in_repository};

/// The samples that the manual shows.
const SAMPLES: [&str; 13] = [
    "eggs.yaml",
    "eggs.csv",
    "eggs.dat",
    "eggs.m",
    "sheet.csv",
    "columns.txt",
    "rows.json",
    "arrays.json",
    "cci2.txt",
    "csq2.pck",
    "two.pac",
    "two.shp",
    "2_Sol.txt",
];

fn sample(name: &str) -> String {
    std::fs::read_to_string(in_repository(&format!("tests/command/formats/samples/{name}")))
        .unwrap()
}

/// A file that another program wrote. `tests/oracle/make_written.py` makes them.
fn written(name: &str) -> Vec<u8> {
    std::fs::read(in_repository(&format!("tests/command/formats/written/{name}"))).unwrap()
}

/// Saves a file, and converts it to YAML on standard output. A refusal's advice is put to the test.
fn to_yaml(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Run {
    on_file("convert", name, content, &format!("-o - {flags}"))
}

/// Saves a file, and gives the JSON report on it.
fn verified(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Run {
    on_file("verify", name, content, &format!("--json {flags}"))
}

fn on_file(command: &str, name: &str, content: impl AsRef<[u8]>, flags: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write(name, content);
    let run = scratch.ovalpack(&[vec![command, name], field::arguments(flags)].concat());
    advice::follow(&scratch, name, &field::arguments(flags), &run);
    run
}

/// The YAML of items, each given by the inside of its mapping.
fn yaml(container: &str, items: &[&str]) -> String {
    let items: String = items.iter().map(|item| format!("  - {{{item}}}\n")).collect();
    format!("format: 1\ncontainer: {{{container}}}\nitems:\n{items}")
}

const UNIT_SQUARE: &str = "shape: polygon, sides: 4, apothem: 0.5, center: [0.5, 0.5]";

/// Checks that a run succeeded, and that its standard output holds each of the phrases.
#[track_caller]
fn prints(run: Run, phrases: &[&str]) -> Run {
    let run = run.exits(0);
    assert!(phrases.iter().all(|phrase| run.stdout.contains(phrase)), "{phrases:?}: {run:?}");
    run
}
