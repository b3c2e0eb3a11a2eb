//! Certificates of version 3, rechecked by scripts/check_certificate.py.

use serde_json::{Value, json};

use super::certificates::{check, nudged};
use super::{interlocked, yaml};
use crate::support::{Run, Scratch, in_repository, python_with};

/// The packing whose certificate is kept as a sample. Each item touches another, a wall or a keep-out.
const SAMPLE: &str = "
container: {vertices: [[0, 0], [0, 2], [2, 2], [2, 4], [5, 4, -0.25], [5, 0]], holes: [[[4, 3], [4.5, 3], [4, 3.5]]], scale: 2}
items:
  - {vertices: [[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3], [0, 0]], x: 0, y: 0}
  - {vertices: [[0, 0], [0, 3], [1, 3], [1, 1], [3, 1], [3, 0]], x: 4, y: 4, theta_deg: 180}
  - {shape: circle, r: 2, holes: [[[1, 0, 1], [-1, 0, 1]]], x: 6, y: 2}
  - {vertices: [[0.6, 0.8, -1], [-0.6, -0.8, -1]], x: 6, y: 2}
  - {r: 1, x: 2, y: 2}
  - {shape: square, side: 2, x: 7, y: 7, sheet: 2}
  - {r: 1, x: 7, y: 5, sheet: 2}
  - {shape: square, side: 2, x: 9, y: 2, keep_out: true}
  - {r: 1, x: 5, y: 5, sheet: 2, keep_out: true}
";

fn sample() -> Value {
    serde_json::from_str(include_str!("certificate-3.json")).unwrap()
}

/// The sample with one key set. Rings are parted by `;`, vertices by spaces and their numbers by commas.
fn forged(object: &str, key: &str, text: &str) -> Value {
    let ring = |text: &str| -> Value {
        text.split(' ').map(|vertex| vertex.split(',').collect::<Value>()).collect()
    };
    let mut forged = sample();
    forged.pointer_mut(object).unwrap()[key] = match key {
        "vertices" => ring(text),
        "holes" => text.split_terminator("; ").map(ring).collect(),
        "sheet" | "certificate" | "fixed" => serde_json::from_str(text).unwrap(),
        _ => json!(text),
    };
    forged
}

#[test]
fn the_sample_is_written_and_read_as_ever() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", SAMPLE);
    scratch.run("verify p.yaml --certificate proof.json").exits(0);
    assert_eq!(scratch.read("proof.json"), include_str!("certificate-3.json"));
    let Some(python) = python_with("mpmath") else { return };
    let said = check(&python, &scratch, &sample()).exits(0).stdout;
    assert!(said.starts_with("valid: 7 items") && said.contains("sheets: 2, keep-outs: 2"));
}

#[test]
fn the_least_overlap_is_rejected_and_so_is_one_where_no_sides_cross() {
    let Some(python) = python_with("mpmath") else { return };
    let scratch = Scratch::new();
    for (object, key, value, cause) in [
        ("/items/1", "y", "3.999999999999999999999999999999", "are apart"),
        ("/items/3", "x", "6.000000000000000000000000000001", "items 3 and 4"),
        ("/items/3", "vertices", "1,0,1 -1,0,1.000000000000000000000001", "items 3 and 4"),
        ("/items/0", "theta", "1e-60", "not proved"),
        ("/keep_outs/0", "x", "8.999999999999999999999999999999", "keep-out 1"),
        ("/keep_outs/1", "r", "1.000000000000000000000000000001", "keep-out 2"),
        ("/container", "scale", "1.999999999999999999999999999999", "lies in"),
        ("", "clearance", "1e-99", "are apart"),
        ("", "margin", "1e-99", "keep-out"),
        // The same ring twice, a part in another, and one that lies in another but for its corners.
        ("/items/1", "vertices", "4,4 1,4 1,3 3,3 3,1 4,1", "items 1 and 2"),
        ("/items/2", "holes", "", "items 3 and 4"),
        ("/items/3", "vertices", "1.2,0,1 1.4,0,1", "items 3 and 4"),
        ("/items/3", "vertices", "1,0 2,0 1.2,1.6", "items 3 and 4"),
        ("/items/6", "y", "5.1", "separates"),
        ("/keep_outs/0", "side", "400", "keep-out 1"),
        ("/container", "holes", "3.4,3.4 3.6,3.4 3.5,3.6", "item 6 lies in"),
        ("/container", "holes", "2.5,1,1 3.5,1,1", "item 4 lies in"),
        ("/container", "vertices", "0,0 0,2 2,2 2,4 5,4,-0.25 5,0,0.01", "lies in"),
        ("/items/0", "x", "-9", "item 1 lies in"),
    ] {
        check(&python, &scratch, &forged(object, key, value)).exits(1).says(&[cause]);
    }
}

#[test]
fn a_ring_or_a_key_that_could_mislead_is_refused() {
    let Some(python) = python_with("mpmath") else { return };
    let scratch = Scratch::new();
    for (object, key, value, cause) in [
        ("/items/0", "vertices", "0,0 1,1 1,0 0,1", "crosses itself"),
        ("/items/0", "vertices", "0,0 1,1 3,3 3,-1 1,1 0,2", "at a vertex"),
        ("/items/0", "vertices", "0,0 1,0 0,1 0,0 1,0 0,1", "doubles back"),
        ("/items/0", "vertices", "0,0,1 1,0,-1", "doubles back"),
        ("/items/0", "vertices", "0,0,1 0,0", "two sides"),
        ("/items/0", "vertices", "0,0,0,9 1,0 0,1", "two or three"),
        // By the even-odd rule alone, each of these holes would add to a container or cancel a part.
        ("/container", "holes", "9,9 9,10 10,9", "a hole"),
        ("/container", "holes", "3,0 2,1 4,1 3,0 2,-1 4,-1", "at a vertex"),
        ("/items/2", "holes", "2,0,1 -2,0,1", "a hole"),
        ("/items/2", "holes", "1,0,1 -1,0,1; 0,0 0.5,0 0,0.5", "a hole"),
        ("/items/0", "corner_radius", "0.1", "an outline is"),
        ("/items/0", "scale", "2", "an outline is"),
        ("/items/4", "holes", "0,0 0.5,0 0,0.5", "no keys but"),
        ("/items/4", "keep_out", "true", "no keys but"),
        ("/items/4", "sheet", "0", "whole number"),
        ("/items/4", "sheet", "\"1\"", "whole number"),
        ("/keep_outs/0", "fixed", "true", "no rules"),
        ("/container", "x", "5", "no item's keys"),
        ("/container", "sheet", "1", "an outline is"),
        ("", "certificate", "2", "unknown"),
    ] {
        check(&python, &scratch, &forged(object, key, value)).exits(2).says(&[cause]);
    }
}

#[test]
fn a_valid_certificate_of_another_packing_is_not_about_this_one() {
    let Some(python) = python_with("mpmath") else { return };
    let (scratch, script) = (Scratch::new(), in_repository("scripts/check_certificate.py"));
    scratch.write("p.yaml", SAMPLE);
    scratch.run("convert p.yaml -o p.json").exits(0);
    for (object, key, value, code, cause) in [
        ("/items/0", "vertices", "1,1 3,1 3,0 2,0 0,0 0,3 1,3", 0, ""),
        ("/items/0", "sheet", "1", 0, ""),
        ("/items/0", "vertices", "0,0 3,0 1,1 1,3 0,3", 1, "item 1 of"),
        ("/items/0", "vertices", "0,0 3,0 3,1 1,1 0,3", 1, "item 1 of"),
        ("/items/0", "vertices", "0,0 3,0 3,1 1,1 0,0 1,3 0,3", 1, "item 1 of"),
        ("/items/3", "vertices", "0.6,0.8,-1 -0.6,-0.8,-0.9", 1, "item 4 of"),
        ("/items/2", "holes", "1.5,0,1 -1.5,0,1", 1, "item 3 of"),
        ("/items/0", "sheet", "3", 1, "item 1 of"),
        ("/keep_outs/0", "sheet", "1", 1, "keep-out 1 of"),
        ("/container", "holes", "", 1, "same container"),
    ] {
        scratch.write("c.json", forged(object, key, value).to_string());
        let run = Run::of(scratch.command(&python).args([&script, "c.json", "p.json"]));
        run.exits(code).says(&[cause]);
    }
}

#[test]
fn eggs_that_interlock_and_curves_that_nearly_meet_have_certificates() {
    let Some(python) = python_with("mpmath") else { return };
    let scratch = Scratch::new();
    let washer = "r: 2, holes: [[[1, 0, 1], [-1, 0, 1]]], x: 0, y: 0, theta: 1";
    let (roomy, [egg, disc]) = ("shape: circle, radius: 3", interlocked("0.4"));
    let mate = "a: 1, b: 0.2, t: 5, x: 0, y: 0.92, theta_deg: 180";
    for (container, items, moved) in [
        (roomy, [egg.as_str(), &disc], -0.1),
        (roomy, [&egg, mate], -0.1),
        (roomy, [washer, "a: 0.9, b: 0.5, x: 0, y: -0.09999999999, theta_deg: 90"], -2e-11),
        (roomy, [washer, "a: 0.99999999999, b: 0.99999999998, x: 0, y: 0, theta: 2"], 0.01),
        ("shape: ellipse, a: 3, b: 2.00000000001", ["r: 0.5, x: 0, y: 0", washer], -2e-11),
        ("shape: hexagon, apothem: 2.00000000001", ["r: 0.5, x: 0, y: 0", washer], -2e-11),
    ] {
        scratch.write("p.yaml", yaml(container, &items));
        let certificate = scratch.run("verify p.yaml --certificate -").exits(0).json();
        assert_eq!(certificate["certificate"], 3);
        check(&python, &scratch, &certificate).exits(0);
        check(&python, &scratch, &nudged(&certificate, "/items/1/y", moved)).exits(1);
    }
}

#[test]
fn verify_agrees_with_the_script_and_the_definition_on_random_outlines() {
    let Some(python) = python_with("mpmath, numpy") else { return };
    let [oracle, script] =
        ["tests/command/verify/oracle.py", "scripts/check_certificate.py"].map(in_repository);
    let arguments = [&oracle, env!("CARGO_BIN_EXE_ovalpack"), &script, "2", "25"];
    let scratch = Scratch::new();
    let run = Run::of(scratch.command(&python).args(arguments));
    assert!(run.code == Some(0), "{}{}", run.stdout, run.stderr);
    assert!(["certified", "violated", "refused"].iter().all(|it| run.stdout.contains(it)));
}
