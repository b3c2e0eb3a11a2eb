//! The best packings that the repository keeps.

use serde_json::Value;

use super::measure;
use crate::support::{Scratch, in_paper, in_repository, number, rows};

fn record(number: usize) -> String {
    in_repository(&format!("instances/records/kpc-{number:03}.yaml"))
}

#[test]
fn every_record_is_certified_no_worse_than_the_paper_and_listed_as_reachable() {
    let files: Vec<String> = (1..=224).map(record).collect();
    let mut arguments = vec!["verify", "--tol", "0", "--json"];
    arguments.extend(files.iter().map(String::as_str));
    let run = Scratch::new().ovalpack(&arguments).exits(0);
    assert_eq!(run.stdout.lines().count(), 224);
    for (line, problem) in run.stdout.lines().zip(1..) {
        let report: Value = serde_json::from_str(line).unwrap();
        assert_eq!(report["verdict"], "certified", "{line}");
        let circumradius = measure(&report, "circumradius");
        assert!(circumradius <= in_paper(problem, "objective") + 1e-4, "{line}");
        assert!((circumradius - in_paper(problem, "reachable")).abs() <= 1e-6, "{line}");
    }
}

#[test]
fn every_record_packs_the_items_of_its_problem() {
    let scratch = Scratch::new();
    let as_json = |name: &str| {
        scratch.ovalpack(&["convert", name, "-o", "-", "--to", "json"]).exits(0).json()
    };
    for number in 1..=224 {
        let (problem, mut packing) = (as_json(&format!("kpc:{number}")), as_json(&record(number)));
        for item in packing["items"].as_array_mut().unwrap() {
            item.as_object_mut()
                .unwrap()
                .retain(|key, _| !["x", "y", "theta"].contains(&key.as_str()));
        }
        assert_eq!(packing["items"], problem["items"], "kpc:{number}");
        assert_eq!(packing["container"]["sides"], problem["container"]["sides"], "kpc:{number}");
    }
}

#[test]
fn every_new_record_is_certified_and_beats_its_table() {
    let folder = in_repository("instances/records/new");
    let listed = rows(format!("{folder}/published.csv"));
    let paths = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let packings = paths.filter(|path| path.extension().is_some_and(|it| it == "yaml"));
    assert_eq!(packings.count(), listed.len());
    assert!(!listed.is_empty());

    let scratch = Scratch::new();
    for row in &listed {
        let name = &row["packing"];
        let file = format!("{folder}/{name}.yaml");
        let report = scratch.ovalpack(&["verify", &file, "--tol", "0", "--json"]).exits(0).json();
        assert_eq!(report["verdict"], "certified", "{name}");
        // The polygons' table is often off in its fifth decimal.
        let doubt = if name.starts_with("circles") { 1e-8 } else { 3e-5 };
        let size = measure(&report, &row["length"]);
        assert!(size < number(row, "published") * (1.0 - doubt), "{name}: {size}");
        let packing = scratch.ovalpack(&["convert", &file, "-o", "-", "--to", "json"]).exits(0);
        assert_packs_what_it_names(name, &packing.json());
    }
}

#[test]
fn every_sum_of_radii_is_certified_in_the_unit_square_and_beats_its_table() {
    let folder = in_repository("instances/records/sums");
    let listed = rows(format!("{folder}/published.csv"));
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), listed.len() + 1);
    for row in &listed {
        let file = format!("{folder}/{}.yaml", row["packing"]);
        let flags = ["verify", &file, "--container=unit-square", "--tol=0", "--json"];
        let report = Scratch::new().ovalpack(&flags).exits(0).json();
        assert_eq!(row["packing"], format!("sum-of-radii-{}", report["items"]));
        assert!(
            report["sum_of_radii"].as_f64().unwrap() > number(row, "published") + 1e-9,
            "{file}"
        );
    }
}

/// Names are such as `squares-in-circle-21` and `circles-radii-inverse-root-20`.
fn assert_packs_what_it_names(name: &str, packing: &Value) {
    let (family, count) = name.rsplit_once('-').unwrap();
    let (kind, container) = family.split_once("s-in-").unwrap_or((family, "circle"));
    let sides = |shape: &str| match shape {
        "triangle" => Some(3),
        "square" => Some(4),
        "pentagon" => Some(5),
        "hexagon" => Some(6),
        "octagon" => Some(8),
        _ => None,
    };
    let shape = if container == "circle" { "circle" } else { "polygon" };
    assert_eq!(packing["container"]["shape"], shape, "{name}");
    assert_eq!(packing["container"]["sides"].as_u64(), sides(container), "{name}");
    let items = packing["items"].as_array().unwrap();
    assert_eq!(items.len().to_string(), count, "{name}");
    for (item, i) in items.iter().zip(1..) {
        let (key, length) = match kind {
            "circles-equal" => ("r", 1.0),
            "circles-radii-i" => ("r", f64::from(i)),
            "circles-radii-inverse-root" => ("r", f64::from(i).powf(-0.5)),
            _ => ("side", 1.0),
        };
        assert_eq!(item["sides"].as_u64(), sides(kind), "{name}");
        assert!((item[key].as_f64().unwrap() - length).abs() <= 1e-15, "{name}: {item}");
    }
}
