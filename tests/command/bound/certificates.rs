//! `bound --certificate`, rechecked by scripts/check_bound.py.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::bound;
use crate::support::{Run, Scratch, in_repository, python_with};

struct Checker {
    python: PathBuf,
    scratch: Scratch,
}

impl Checker {
    fn new() -> Option<Self> {
        Some(Self { python: python_with("numpy")?, scratch: Scratch::new() })
    }

    fn check(&self, arguments: &[&str]) -> Run {
        let script = in_repository("scripts/check_bound.py");
        Run::of(self.scratch.command(&self.python).arg(script).args(arguments))
    }

    /// Checks the certificate `proof`, once its first line and its trees have been changed.
    fn forged(&self, change: impl FnOnce(&mut Value, &mut Vec<u8>)) -> Run {
        let bytes = fs::read(self.scratch.path("proof")).unwrap();
        let (first, rest) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').unwrap());
        let (mut header, mut trees) = (serde_json::from_slice(first).unwrap(), rest[1..].to_vec());
        change(&mut header, &mut trees);
        self.scratch.write("forged", [format!("{header}\n").into_bytes(), trees].concat());
        self.check(&["forged"])
    }
}

fn scale_value(header: &mut Value, factor: f64) {
    let value = &mut header["claims"][0]["value"];
    *value = json!((value.as_str().unwrap().parse::<f64>().unwrap() * factor).to_string());
}

#[test]
fn each_kind_is_accepted_and_no_claim_above_its_packing_is() {
    let Some(checker) = Checker::new() else { return };
    let scalene =
        "{vertices: [[1, 1], [1.2, 1.6], [2, 1], [1.5, 1]], corner_radius: 0.1, count: 2}";
    for (container, items) in [
        ("shape: circle", "{r: 1, count: 4}, {r: 0.5}"),
        ("shape: circle", "{r: 1, count: 6}"),
        ("shape: circle", "{a: 1, b: 0.6, t: 1}"),
        ("shape: triangle", "{a: 1, b: 0.5, t: 1}, {a: 0.6, b: 0.6, p: 4}, {r: 0.5}"),
        ("shape: pentagon", "{shape: triangle, side: 1, count: 2}"),
        ("shape: hexagon", "{a: 1, b: 0.4, p: 4, t: 1}"),
        ("vertices: [[9, 0], [9, 2], [12, 1], [11, 0]]", scalene),
        ("shape: rectangle", "{a: 1, b: 0.5, p: 1.5}, {r: 0.4}"),
        (
            "shape: rectangle, width: 2",
            "{shape: rectangle, width: 2, height: 1, corner_radius: 0.5}, {r: 0.7}",
        ),
        ("shape: ellipse, aspect: 2", "{shape: square, side: 1, corner_radius: 0.2}, {r: 0.5}"),
        ("shape: ellipse", "{r: 1, x: 0, y: 0, fixed: true}, {r: 0.8}"),
        ("shape: circle", "{vertices: [[0, 0], [2, 0, 1], [2, 1], [0, 1, 0.3]]}, {r: 0.5}"),
        ("shape: square", "{vertices: [[0, 0], [9, 0, 0.5], [9, 1], [1, 1], [1, 4], [0, 4]]}"),
        (
            "shape: circle",
            "{r: 2, holes: [[[1, 0, 1], [-1, 0, 1]]], count: 3}, {r: 1, x: 9, y: 9, keep_out: true}",
        ),
        ("vertices: [[-1, -1], [1, -1, 0.5], [1, 1], [0, 0.5], [-1, 1]]", "{r: 1, count: 2}"),
        ("shape: square, side: 3.2", "{r: 1, count: 2}"),
        (
            "shape: rectangle, aspect: 3",
            "{a: 1, b: 0.9, p: 6, count: 30}, {shape: hexagon, side: 1, count: 9}",
        ),
    ] {
        let rest = format!("clearance: 0.1\nmargin: 1/30\nitems: [{items}]");
        let report =
            bound(&checker.scratch, container, &rest, "--gap 1e-3 --time 2 --certificate proof");
        checker.scratch.run("convert i.yaml -o i.json").exits(0);
        let said = checker.check(&["proof", "i.json"]).exits(0).stdout;
        assert!(said.contains(&format!("than {}", report["lower_bound"])), "{said}");
        assert_eq!(said.contains("do not fit"), report["fits"] == false, "{said}");
        let factor = 1.000001 / (1.0 - report["gap"].as_f64().unwrap());
        checker.forged(|header, _| scale_value(header, factor)).exits(1);
    }
}

#[test]
fn a_side_that_lies_flush_and_a_needle_are_accepted() {
    let Some(checker) = Checker::new() else { return };
    for (container, items, rules) in [
        ("shape: rectangle, height: 2.5", "shape: rectangle, width: 2, height: 1", ""),
        ("shape: triangle", "shape: square, side: 1, count: 2", ""),
        (
            "shape: ellipse, aspect: 0.4",
            "a: 1, b: 0.002, count: 2",
            "--clearance 0.2 --margin 0.03",
        ),
    ] {
        let flags = format!("--gap 1e-3 --threads 1 --certificate proof {rules}");
        bound(&checker.scratch, container, &format!("items: [{{{items}}}]"), &flags);
        checker.check(&["proof"]).exits(0);
    }
}

#[test]
fn a_certificate_that_is_spoiled_in_any_one_way_is_rejected() {
    let Some(checker) = Checker::new() else { return };
    let items = "items: [{a: 1, b: 0.5}, {a: 0.8, b: 0.5}]";
    bound(&checker.scratch, "shape: square", items, "--certificate proof");
    checker.forged(|_, _| {}).exits(0);
    for (pointer, value, cause) in [
        ("/instance/items/1/a", json!(0.799), "leaf"),
        ("/instance/items/1/t", json!(0.001), "symmetry"),
        ("/instance/items/1", json!({"vertices": [[0, 0], [1, 0], [0, 0.5]]}), "symmetry"),
        ("/instance/container/sides", json!(3), "symmetry"),
        ("/claims/0/box/2/1", json!(1000), "symmetry"),
        ("/claims/0/items", json!([1, 1]), "distinct"),
        ("/claims/0/items", json!([1, 3]), "past the last"),
        ("/claims/0/scale", json!("2"), "exceeds 1"),
        ("/claims/0/measure", json!("area"), "own measure"),
        ("/claims", json!([]), "anything"),
    ] {
        checker
            .forged(|header, _| *header.pointer_mut(pointer).unwrap() = value)
            .exits(1)
            .says(&[cause]);
    }
    checker.forged(|_, trees| trees.truncate(trees.len() - 1)).exits(1).says(&["ends too soon"]);
    checker.forged(|_, trees| trees.push(0)).exits(1).says(&["follows"]);
    checker.forged(|_, trees| trees[6] = 0x70).exits(1).says(&["within its range"]);
    checker.forged(|_, trees| *trees = vec![255, 255, 0, 0]).exits(1).says(&["leaf 1"]);
    checker.forged(|header, _| header["bound_certificate"] = json!(2)).exits(2).says(&["version"]);
    checker.forged(|header, _| header["instance"]["items"][0]["holes"] = json!([])).exits(2);
}

#[test]
fn a_container_whose_area_would_underflow_is_refused() {
    let Some(checker) = Checker::new() else { return };
    let vertices = json!([[0, 0], [1e-170, 0], [0, 1e-170]]);
    let instance =
        json!({"container": {"vertices": vertices, "scale": 1e100}, "items": [{"r": 1e-90}]});
    let claims = json!([{"claim": "does-not-fit", "method": "area"}]);
    let header = json!({"bound_certificate": 1, "claims": claims, "instance": instance});
    checker.scratch.write("forged", header.to_string());
    checker.check(&["forged"]).exits(2).says(&["too little area"]);
}

#[test]
fn the_first_version_is_still_read_and_is_about_its_own_instance_alone() {
    let Some(checker) = Checker::new() else { return };
    let sample = in_repository("tests/command/bound/certificate-1");
    checker.scratch.run("convert kpc:1 -o own.json").exits(0);
    checker.check(&[&sample, "own.json"]).exits(0);
    for other in ["kpc:2", "kpc:8", "kpc:1 --margin 0.1"] {
        checker.scratch.run(&format!("convert {other} -o other.json")).exits(0);
        checker.check(&[&sample, "other.json"]).exits(1).says(&["about other"]);
    }
    checker.check(&["own.json"]).exits(2).says(&["not a bound's certificate"]);
    let script = fs::read_to_string(Path::new(&in_repository("scripts/check_bound.py"))).unwrap();
    assert_eq!(checker.scratch.run("checker --bound").exits(0).stdout, script);
}
