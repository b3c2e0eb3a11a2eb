//! `verify --certificate`, rechecked by scripts/check_certificate.py.

use std::path::Path;

use serde_json::{Value, json};

use super::{interlocked, yaml};
use crate::support::{Run, Scratch, in_repository, python_with};

/// One item of each kind. Repair brings two of them into contact, and the container up to them.
const MIXED: [&str; 6] = [
    "r: 0.5, x: -1, y: 0",
    "r: 0.5, x: -1.1, y: 1",
    "a: 0.6, b: 0.4, t: 2, x: 0.05, y: 0.1, theta: 0.3",
    "a: 0.5, b: 0.3, p: 8, x: 0, y: 1, theta: 1e100",
    "a: 0.6, b: 0.2, x: 1, y: 0.5, theta: 1.4",
    "a: 0.5, b: 0.3, p: 4, t: -3, x: 0, y: -0.9",
];

fn certificate(scratch: &Scratch, container: &str, items: &[&str]) -> Value {
    scratch.write("p.yaml", yaml(container, items));
    scratch.run("repair p.yaml -o tight.yaml").exits(0);
    scratch.run("verify tight.yaml --certificate -").exits(0).says(&["certified"]).json()
}

pub fn check(python: &Path, scratch: &Scratch, certificate: &Value) -> Run {
    scratch.write("c.json", certificate.to_string());
    let script = in_repository("scripts/check_certificate.py");
    Run::of(scratch.command(python).args([&script, "c.json"]))
}

/// Changes one number of a certificate.
pub fn nudged(certificate: &Value, pointer: &str, by: f64) -> Value {
    let mut spoiled = certificate.clone();
    let number = spoiled.pointer_mut(pointer).unwrap();
    *number = json!((number.as_str().unwrap().parse::<f64>().unwrap() + by).to_string());
    spoiled
}

#[test]
fn tight_packings_are_accepted_and_a_slightly_smaller_container_is_not() {
    let Some(python) = python_with("mpmath") else { return };
    let scratch = Scratch::new();
    for (container, key) in [
        ("shape: circle, center: [0, 1.5]", "radius"),
        ("shape: polygon, sides: 5", "apothem"),
        ("shape: rectangle, center: [0.1, 0]", "height"),
    ] {
        let certificate = certificate(&scratch, container, &MIXED);
        assert!(
            check(&python, &scratch, &certificate).exits(0).stdout.starts_with("valid: 6 items")
        );
        let smaller = nudged(&certificate, &format!("/container/{key}"), -1e-12);
        check(&python, &scratch, &smaller).exits(1).says(&["lies in the container"]);
    }
}

#[test]
fn a_spoiled_direction_a_dropped_pair_and_a_moved_item_are_each_rejected() {
    let Some(python) = python_with("mpmath") else { return };
    let scratch = Scratch::new();
    let certificate = certificate(&scratch, "shape: polygon, sides: 4", &MIXED);
    let pairs = certificate["pairs"].as_array().unwrap();
    assert!(pairs.len() >= 6);
    for (index, pair) in pairs.iter().enumerate() {
        let mut dropped = certificate.clone();
        dropped["pairs"].as_array_mut().unwrap().remove(index);
        check(&python, &scratch, &dropped).exits(1).says(&["not listed"]);
        // Turned by 85°, the direction still points forward, so the supports must refute it.
        let [x, y] = [0, 1].map(|k| pair["direction"][k].as_str().unwrap().parse::<f64>().unwrap());
        let mut turned = certificate.clone();
        turned["pairs"][index]["direction"] =
            json!([0.1 * x - y, x + 0.1 * y].map(|v| v.to_string()));
        check(&python, &scratch, &turned).exits(1).says(&["direction separates"]);
    }
    let mut zero = certificate.clone();
    zero["pairs"][0]["direction"] = json!(["0", "0"]);
    check(&python, &scratch, &zero).exits(1);

    let two =
        ["a: 1, b: 0.5, t: 1, x: -0.9, y: 0.1", "a: 1, b: 0.5, p: 6, x: 0.9, y: 0, theta: 0.2"];
    let touching = self::certificate(&scratch, "shape: circle", &two);
    check(&python, &scratch, &touching).exits(0);
    check(&python, &scratch, &nudged(&touching, "/items/0/x", 1e-12)).exits(1).says(&["separates"]);
}

#[test]
fn exact_touching_and_irrational_walls_are_rechecked() {
    let Some(python) = python_with("mpmath") else { return };
    let scratch = Scratch::new();
    let root_3 = "1.732050807568877293527446341505872366942805253810380628055806979451";
    for (container, items) in [
        ("shape: circle, radius: 1", &["r: 1/3, x: -2/3, y: 0", "r: 2/3, x: 1/3, y: 0"][..]),
        ("shape: polygon, sides: 4, side: 0.8", &["r: 0.1, x: 0.3, y: 0.3"]),
        ("shape: polygon, sides: 3, circumradius: 0.8", &["r: 0.4, x: 0, y: 0"]),
        ("shape: polygon, sides: 6, side: 2", &[&format!("r: {root_3}, x: 0, y: 0")]),
    ] {
        let mut certificate = certificate(&scratch, container, items);
        check(&python, &scratch, &certificate).exits(0);
        certificate["items"][0]["y"] =
            json!(if container.contains("4") { "0.3000000000000000000000001" } else { "-1e-25" });
        check(&python, &scratch, &certificate).exits(1);
    }
}

#[test]
fn version_1_is_written_and_read_as_ever_and_a_newer_one_is_refused() {
    let scratch = Scratch::new();
    let packing = in_repository("tests/cases/touching-circles.yaml");
    scratch.ovalpack(&["verify", &packing, "--certificate", "proof.json"]).exits(0);
    assert_eq!(scratch.read("proof.json"), include_str!("certificate-1.json"));
    let Some(python) = python_with("mpmath") else { return };
    let mut sample: Value = serde_json::from_str(include_str!("certificate-1.json")).unwrap();
    check(&python, &scratch, &sample).exits(0);
    sample["certificate"] = json!(4);
    check(&python, &scratch, &sample).exits(2).says(&["version 4"]);
}

#[test]
fn where_there_is_no_certificate_the_command_says_why() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", yaml("shape: circle, radius: 3", &interlocked("0.3")));
    let run = scratch.run("verify p.yaml --certificate c.json --json --quiet").exits(1);
    let report = run.says(&["no certificate", "the verdict is violated"]).json();
    assert_eq!(report["certificate"], false);
    assert!(!scratch.path("c.json").exists());
    scratch.run("verify p.yaml p.yaml --certificate c.json").exits(2).says(&["one packing"]);
    scratch.run("verify p.yaml --certificate ./p.yaml").exits(2).says(&["would replace"]);
    scratch.write("other.yaml", scratch.read("p.yaml"));
    scratch.run("verify --certificate other.yaml p.yaml").exits(2).says(&["would replace"]);
    scratch.write("c.json", include_str!("certificate-1.json"));
    scratch.run("verify c.json").exits(2).says(&["check_certificate.py"]);
    scratch.run("verify p.yaml --certificate c.json").exits(1);
}

#[test]
fn a_key_that_the_script_would_ignore_is_refused() {
    let Some(python) = python_with("mpmath") else { return };
    let (scratch, script) = (Scratch::new(), in_repository("scripts/check_certificate.py"));
    for (before, added, cause) in [
        (r#""width""#, r#""width":"0.1","#, "repeated"),
        (r#""width""#, r#""sides":3,"#, "no sides"),
        (r#""theta""#, r#""count":50,"#, "no keys but"),
    ] {
        let sample = include_str!("certificate-1.json");
        scratch.write("c.json", sample.replace(before, &format!("{added}{before}")));
        Run::of(scratch.command(&python).args([&script, "c.json"])).exits(2).says(&[cause]);
    }
}
