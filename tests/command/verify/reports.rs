//! What `verify` prints, and its exit codes.

use serde_json::{Value, json};

use super::{judged, yaml};
use crate::support::{Scratch, in_repository};

fn folder() -> Scratch {
    let scratch = Scratch::new();
    let container = "shape: rectangle, width: 8, height: 4, center: [10, 0]";
    scratch.write("good.yaml", yaml(container, &["r: 1, x: 9, y: 0", "r: 1, x: 11, y: 0"]));
    scratch.write(
        "bad.yaml",
        yaml(
            container,
            &["r: 1, x: 9, y: 1.03125", "r: 1, x: 11, y: -1", "r: 0.5, x: 12.3, y: -1"],
        ),
    );
    scratch.write("broken.yaml", "items: [");
    scratch
}

#[test]
fn the_report_names_each_offender_with_its_depth_and_place() {
    let expected = "\
bad.yaml: violated
  violation     0.2
  tolerance     4.472136e-10
  container     rectangle about (10, 0)
                width 8, height 4, circumradius 4.472135955, area 32
  items         3
  fraction      0.2208932
  sum of radii  2.5
  worst         items 2 and 3 overlap by 0.2, at (11.9, -1)
                item 1 sticks out through side 2 by 0.03125, at (9, 2.03125)
  next          `ovalpack repair` makes a certified packing of it; --keep-container scales the items, and not the container
";
    assert_eq!(folder().run("verify bad.yaml").exits(1).stdout, expected);
}

#[test]
fn several_files_give_a_table_and_the_highest_exit_code() {
    let expected = "\
file         verdict    violation  items  fraction   container                     sum of radii
good.yaml    certified  0          2      0.1963495  rectangle, width 8, height 4  2
broken.yaml  error
bad.yaml     violated   0.2        3      0.2208932  rectangle, width 8, height 4  2.5
";
    let run = folder().run("verify good.yaml broken.yaml bad.yaml");
    assert_eq!(run.exits(2).says(&["broken.yaml"]).stdout, expected);
}

#[test]
fn json_has_a_line_for_each_file_even_an_unreadable_one() {
    let run = folder().run("verify bad.yaml missing.yaml good.yaml --json").exits(2);
    let lines: Vec<Value> =
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let [bad, missing, good] = &lines[..] else { panic!("{run:?}") };
    assert_eq!((&bad["worst"]["kind"], &bad["worst"]["items"]), (&json!("pair"), &json!([2, 3])));
    assert_eq!(
        (&bad["offenders"][1]["kind"], &bad["offenders"][1]["side"]),
        (&json!("wall"), &json!(2))
    );
    assert_eq!((&bad["container"]["area"], &bad["sum_of_radii"]), (&json!(32.0), &json!(2.5)));
    assert!(missing["file"] == "missing.yaml" && missing["error"].is_string());
    assert!(good["verdict"] == "certified" && good["worst"].is_null());
}

#[test]
fn the_tolerance_decides_between_the_verdicts() {
    let scratch = folder();
    for (tolerance, verdict, code) in
        [("0.19", "violated", 1), ("1/5", "undecided", 3), ("0.21", "within-tolerance", 0)]
    {
        let run = scratch.run(&format!("verify bad.yaml --json --tol {tolerance}"));
        assert_eq!(run.exits(code).json()["verdict"], verdict);
    }
    scratch.run("verify bad.yaml --tol -1e-9").exits(2).says(&["negative"]);
    scratch.run("verify bad.yaml --tol nan").exits(2).says(&["not finite"]);
}

#[test]
fn a_container_without_a_size_is_fitted_and_the_report_says_so() {
    let run = folder().run("verify good.yaml --container circle").exits(0);
    assert!(run.stdout.contains("radius 12,") && run.stdout.contains("was fitted"), "{run:?}");
    let fitted = judged("shape: rectangle, center: [1, 1]", &["a: 2, b: 1, x: 2, y: 1"]);
    let size = |key: &str| fitted["container"][key].as_f64().unwrap();
    assert!(
        (6.0..6.0 + 1e-13).contains(&size("width")) && (2.0..2.0 + 1e-13).contains(&size("height"))
    );
    assert_eq!(fitted["container"]["fitted"], true);
}

#[test]
fn contacts_are_listed_as_text_and_as_json() {
    let (scratch, apart) = (Scratch::new(), in_repository("tests/cases/apart.yaml"));
    let text = scratch.ovalpack(&["verify", &apart, "--contacts"]).exits(0).stdout;
    assert!(text.contains("item 2, side 4") && text.contains("items 1 and 2"), "{text}");
    let report = scratch.ovalpack(&["verify", &apart, "--contacts", "--json"]).json();
    let pair = report["contacts"].as_array().unwrap().iter().find(|one| one["kind"] == "pair");
    assert!((pair.unwrap()["value"].as_f64().unwrap() - 0.375_304).abs() < 1e-6);
}

#[test]
fn a_squares_measures_have_no_rounding_error() {
    let square = &judged("shape: square, side: 1", &["r: 0.5, x: 0, y: 0"])["container"];
    assert_eq!([&square["apothem"], &square["area"]], [0.5, 1.0]);
}

#[test]
fn repair_is_not_advised_where_it_must_fail() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", yaml("shape: circle", &["r: 1, x: 1, y: 0", "r: 2, x: 1.0, y: 0"]));
    assert!(scratch.run("verify p.yaml").exits(1).stdout.contains("`ovalpack solve` packs"));
}
