//! Free sizes in `solve`, `polish` and `export`, and claims against published values.

mod claims;
mod models;

use std::f64::consts::SQRT_2;

use serde_json::Value;

use crate::support::{Scratch, has_solver};

/// Instances whose greatest sum of sizes is known in closed form.
fn known_optima() -> Vec<(&'static str, f64)> {
    vec![
        ("container: unit-square\nitems: [{r: 9, count: 2}]", 2.0 - SQRT_2),
        (
            "container: {shape: circle, radius: 3, center: [5, 1]}\nitems: [{r: 0, count: 3}]",
            9.0 * (2.0 * 3f64.sqrt() - 3.0),
        ),
        // The diagonal holds the two, a clearance between them, and a margin at each end.
        (
            "container: unit-square\nclearance: 0.1\nmargin: 0.1\nitems: [{r: 1, count: 2}]",
            (0.8 * SQRT_2 - 0.1) / (1.0 + SQRT_2),
        ),
        (
            "container: {shape: rectangle, width: 4, height: 2}\nitems: [{r: 1, x: -1, y: 0, fixed: true}, {r: 5}]",
            1.0,
        ),
        // Erdős and Soifer: four squares in a square have sides that sum to 2.
        ("container: unit-square\nitems: [{shape: square, side: 7, count: 4}]", 2.0),
        ("container: {shape: ellipse, a: 6, b: 3, theta_deg: 30}\nitems: [{a: 2, b: 1}]", 3.0),
        (
            "container: {shape: circle, radius: 5}\nitems: [{shape: rectangle, width: 0.3, height: 0.4}]",
            20.0,
        ),
        ("container: {shape: circle, radius: 2}\nitems: [{a: 4, b: 1, p: 1.5}]", 0.5),
        (
            "container: {vertices: [[9, 9], [17, 9], [9, 13]]}\nitems: [{vertices: [[5, 5], [7, 5], [5, 6]], rotations_deg: [0]}]",
            4.0,
        ),
    ]
}

#[track_caller]
fn sum(report: &Value) -> f64 {
    report["sum_of_sizes"].as_f64().unwrap()
}

#[test]
fn known_optima_are_found_in_exactly_the_given_container() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    for (instance, optimum) in known_optima() {
        scratch.write("i.yaml", instance);
        let report =
            scratch.run("solve i.yaml --free-sizes --effort 4 --json -o p.json").exits(0).json();
        assert!((sum(&report) / optimum - 1.0).abs() < 1e-7, "{instance}: {report}");
        scratch.run("verify p.json --tol 0").exits(0);
        let given = scratch.run("convert i.yaml -o - --to json").exits(0).json();
        let found: Value = serde_json::from_str(&scratch.read("p.json")).unwrap();
        assert_eq!(found["container"], given["container"]);
    }
}

#[test]
fn every_shape_is_resized_in_every_container_under_every_rule() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let items = "[{r: 1, name: lid}, {a: 1, b: 0.6}, {a: 1, b: 0.7, t: 0.6}, {a: 1, b: 1, p: 4}, \
        {shape: pentagon, side: 1, corner_radius: 0.2}, {r: 0.3, x: 1, y: 0, fixed: true}]";
    for container in ["circle, radius: 4", "ellipse, a: 5, b: 3", "hexagon, side: 4"] {
        scratch.write(
            "i.yaml",
            format!(
                "container: {{shape: {container}}}\nclearance: 0.1\nmargin: 0.2\nitems: {items}"
            ),
        );
        let report =
            scratch.run("solve i.yaml --free-sizes --effort 1 --json -o p.yaml").exits(0).json();
        assert!(
            sum(&report) > 5.5 && report["warnings"] == serde_json::json!([]),
            "{container}: {report}"
        );
        assert!(
            scratch.read("p.yaml").contains("r: 0.3, x: 1, y: 0")
                && scratch.read("p.yaml").contains("lid")
        );
        let again = scratch
            .run("solve i.yaml --free-sizes --start p.yaml --effort 1 --json")
            .exits(0)
            .json();
        assert!(sum(&again) >= sum(&report) * (1.0 - 1e-11), "{container}: {again}");
        let polished = scratch.run("polish p.yaml --free-sizes --json -o q.yaml").exits(0).json();
        assert!(polished["objective"]["change"].as_f64().unwrap() >= 0.0, "{polished}");
        scratch.run("verify p.yaml q.yaml --tol 0").exits(0);
    }
}

#[test]
fn the_record_for_26_circles_is_matched() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: unit-square\nitems: [{r: 1, count: 26}]");
    // E. Specht's Packomania, 1 October 2026.
    let line = "solve i.yaml --free-sizes --claim 2.635983084 --effort 400 --json";
    let report = scratch.run(line).exits(0).json();
    assert_eq!(report["claim"]["outcome"], "ties", "{report}");
}

#[test]
fn polish_gives_the_digits_of_a_sum_and_makes_a_point_of_what_vanishes() {
    let scratch = Scratch::new();
    scratch.write("p.csv", "x,y,r\n0.29,0.29,0.29\n0.71,0.7,0.29\n");
    let line = "polish p.csv --container unit-square --free-sizes --digits 40 --json -o q.yaml";
    let report = scratch.run(line).exits(0).json();
    let digits = report["lengths"]["sum_of_sizes"].as_str().unwrap();
    // 2 − √2.
    assert!(digits.starts_with("0.58578643762690495119831127579030192143"), "{report}");

    if has_solver() {
        // A polygon of many sides gives up little of its side for the room that it frees.
        let items =
            "[{r: 0.6, x: -0.3, y: 0}, {shape: polygon, sides: 40, side: 0.02, x: 0.6, y: 0}]";
        scratch.write("p.yaml", format!("container: {{shape: circle, radius: 1}}\nitems: {items}"));
        let report = scratch.run("polish p.yaml --free-sizes --json -o q.yaml").exits(0).json();
        assert!(
            (sum(&report) - 1.0).abs() < 1e-7 && scratch.read("q.yaml").contains("{r: 0,"),
            "{report}"
        );
    }
}

#[test]
fn free_sizes_need_a_whole_container_and_no_other_goal() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", "container: circle\nitems: [{r: 1, x: 0, y: 0}]");
    for command in ["solve", "polish -o q.yaml", "export -o m.nl", "verify"] {
        scratch.run(&format!("{command} p.yaml --free-sizes")).exits(2).says(&["whole size"]);
    }
    scratch.run("solve p.yaml --free-sizes --most").exits(2).says(&["--most"]);
    scratch.run("export p.yaml --free-sizes --global -o m.nl").exits(2).says(&["--global"]);
}
