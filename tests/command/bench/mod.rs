//! `ovalpack bench`.

mod compare;
mod report;
mod resume;
mod shards;

use std::collections::BTreeMap;
use std::fs;

use crate::support::{Row, Run, Scratch, has_solver, number, rows};

/// The least work that gives a packing.
const QUICK: &str = "--effort 1";

/// A folder in which campaigns can run, if there is a solver.
fn scratch_with_solver() -> Option<Scratch> {
    has_solver().then(Scratch::new)
}

fn bench(scratch: &Scratch, arguments: &str) -> Run {
    scratch.run(&format!("bench {arguments} {QUICK}"))
}

fn table(scratch: &Scratch, folder: &str) -> Vec<Row> {
    rows(scratch.path(&format!("{folder}/results.csv")))
}

/// The text of each finished file in a folder, by name.
fn files(scratch: &Scratch, folder: &str) -> BTreeMap<String, String> {
    let entries = fs::read_dir(scratch.path(folder)).into_iter().flatten();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let finished = names.filter(|name| !name.starts_with('.'));
    finished.map(|name| (name.clone(), scratch.read(&format!("{folder}/{name}")))).collect()
}

/// An instance of `count` unit circles in a circle.
fn circles(count: u32) -> String {
    format!("container: {{shape: circle}}\nitems: [{{r: 1, count: {count}}}]")
}
