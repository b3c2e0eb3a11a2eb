//! Files as people and programs really write them, against verdicts from an independent check.

use std::path::Path;

use serde_json::Value;

use crate::support::{Row, Scratch, in_repository, number, rows, shared};

/// Flags as a shell would part them.
pub fn arguments(flags: &str) -> Vec<&str> {
    let parts = flags.split('\'').enumerate();
    let words = parts.flat_map(|(place, part)| match place % 2 {
        0 => part.split_whitespace().collect(),
        _ => vec![part],
    });
    words.collect()
}

/// What is wrong with the outcome of a row of `expected.csv`, if anything.
fn fault(folder: &Path, row: &Row) -> Option<String> {
    let path = folder.join(&row["file"]);
    let command = [vec!["verify", "--json", path.to_str().unwrap()], arguments(&row["flags"])];
    let run = Scratch::new().ovalpack(&command.concat());
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_default();
    let is_near = |bound: &str| {
        let (found, expected) = (report["violation"][bound].as_f64(), number(row, "violation"));
        found.is_some_and(|found| (found - expected).abs() <= 0.02 * expected)
    };
    let holds = match row["verdict"].as_str() {
        "refused" => run.code == Some(2) && run.stderr.contains(": give --"),
        verdict => report["verdict"] == verdict && is_near("lower") && is_near("upper"),
    };
    (!holds)
        .then(|| format!("{row:?}: {} {} {}", report["verdict"], report["violation"], run.stderr))
}

fn each_row_holds(folder: &Path, table: &str) {
    let expected = rows(folder.join(table));
    let faults: Vec<String> = expected.iter().filter_map(|row| fault(folder, row)).collect();
    assert!(!expected.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn our_small_files_get_their_verdicts() {
    each_row_holds(Path::new(&in_repository("tests/command/formats/field")), "expected.csv");
}

#[test]
fn other_projects_files_get_their_verdicts() {
    if let Some(folder) = shared("field") {
        each_row_holds(&folder, "expected.csv");
    }
}

#[test]
fn published_polygon_packings_get_their_verdicts() {
    if let Some(folder) = shared("field") {
        each_row_holds(&folder, "expected-polygons.csv");
    }
}

/// An ellipse's second moments, which do not depend on which axis is called `a`.
fn moments(row: &Row, theta: f64) -> [f64; 3] {
    let ((sin, cos), a, b) = (theta.sin_cos(), number(row, "a").powi(2), number(row, "b").powi(2));
    [a * cos * cos + b * sin * sin, (a - b) * sin * cos, a * sin * sin + b * cos * cos]
}

/// `tilted/make.py` ran ImageJ 1.53t, scikit-image 0.26 and OpenCV 5.1 on the painted ellipses.
#[test]
fn image_programs_tables_give_back_the_ellipses_that_were_painted() {
    let path = |name: &str| in_repository(&format!("tests/command/formats/tilted/{name}"));
    let painted = rows(path("painted.csv"));
    for (file, program) in [
        ("imagej.csv", "ImageJ"),
        ("imagej.txt", "ImageJ"),
        ("scikit-image.csv", "scikit-image"),
        ("scikit-image-old.csv", "scikit-image"),
        ("opencv.txt", "OpenCV"),
    ] {
        let scratch = Scratch::new();
        let run =
            scratch.ovalpack(&["convert", &path(file), "--container=rectangle", "-o", "o.csv"]);
        run.exits(0).says(&[program]);
        let read = rows(scratch.path("o.csv"));
        assert_eq!(read.len(), painted.len());
        for truth in &painted {
            let is_there = |row: &&Row| {
                ["x", "y"].iter().all(|axis| (number(row, axis) - number(truth, axis)).abs() < 1.0)
            };
            let found = read.iter().find(is_there).unwrap_or_else(|| panic!("{file}: {truth:?}"));
            let expected = moments(truth, number(truth, "theta_deg").to_radians());
            for (found, expected) in moments(found, number(found, "theta")).iter().zip(expected) {
                let error = (found - expected).abs() / number(truth, "a").powi(2);
                assert!(error < 0.03, "{file}: {truth:?}");
            }
        }
    }
}

#[test]
fn files_that_hide_an_item_or_a_convention_get_a_right_outcome() {
    each_outcome_is_right(Path::new(&in_repository("tests/command/formats/faults")));
}

#[test]
fn nesting_programs_files_get_a_right_outcome() {
    if let Some(folder) = shared("nesting") {
        each_outcome_is_right(&folder);
    }
}

/// Each row gives the outcomes that are right for a file, and its number of items.
fn each_outcome_is_right(folder: &Path) {
    for row in rows(folder.join("expected.csv")) {
        let path = folder.join(&row["file"]);
        let output = if row["command"] == "convert" { "-o - --to json" } else { "--json" };
        let command = [
            vec![&row["command"], path.to_str().unwrap()],
            arguments(&row["flags"]),
            arguments(output),
        ];
        let run = Scratch::new().ovalpack(&command.concat());
        let report: Value = serde_json::from_str(&run.stdout).unwrap_or_default();
        let copies =
            |all: &Vec<Value>| all.iter().map(|it| it["count"].as_u64().unwrap_or(1)).sum();
        let items = report["items"].as_array().map(copies).or(report["items"].as_u64());
        let holds = |outcome: &str| match outcome {
            "refused" => run.code == Some(2) && run.stderr.contains(&row["file"]),
            "warned" => run.code != Some(2) && run.stderr.contains("warning"),
            verdict => {
                items.is_some_and(|items| ["", &items.to_string()].contains(&&*row["items"]))
                    && report["verdict"].as_str().unwrap_or("read") == verdict
            }
        };
        assert!(row["right"].split('|').any(holds), "{row:?}: {run:?}");
    }
}
