//! What reports and help say.

use serde_json::json;

use super::with_samples;
use crate::support::{Scratch, has_solver};

#[test]
fn the_reported_container_is_the_proved_one() {
    let scratch = with_samples();
    for file in ["radius.yaml", "centre.yaml"] {
        let report = scratch.run(&format!("verify {file} --json")).exits(0).json();
        let exact = report["container"]["exact"].to_string();
        let again = scratch.ovalpack(&["verify", file, "--tol=0", "--json", "--container", &exact]);
        let again = again.exits(0).json();
        assert_eq!(again["container"]["fitted"], false, "{again}");
    }
    let centre = scratch.run("verify centre.yaml --json").json();
    assert_eq!(centre["container"]["exact"]["center"], json!(["1/3", "0"]));
    // √2 is 1.41421356237309…, and the area 2π is 6.28318530717958…
    let text = scratch.run("verify radius.yaml").exits(0).stdout;
    for phrase in ["radius 1.414213562374,", "diameter 2.828427124747,", "area 6.28318530718"] {
        assert!(text.contains(phrase), "{text}");
    }
    let text = scratch.run("verify centre.yaml").exits(0).stdout;
    assert!(text.contains("about (1/3, 0)") && text.contains("apothem 1, side 2,"), "{text}");
}

#[test]
fn a_circular_container_takes_a_diameter() {
    let scratch = Scratch::new();
    scratch
        .write("p.yaml", "container: {shape: circle, diameter: 3}\nitems: [{r: 1, x: 0.5, y: 0}]");
    let report = scratch.run("verify p.yaml --tol 0 --json").exits(0).json();
    assert_eq!([&report["container"]["radius"], &report["container"]["diameter"]], [1.5, 3.0]);
    for (keys, code) in [("diameter: 2.9", 1), ("diameter: 3, radius: 1.5", 2), ("diameter: 0", 2)]
    {
        let container = format!("{{shape: circle, {keys}}}");
        scratch.ovalpack(&["verify", "p.yaml", "--container", &container]).exits(code);
    }
}

#[test]
fn solve_draws_to_a_pictures_name_and_follows_a_strips_length() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: {shape: rectangle, height: 2}\nitems: [{r: 1, count: 3}]");
    for (file, mark) in [("x.svg", "<svg"), ("x.dxf", "CIRCLE")] {
        scratch.run(&format!("solve i.yaml --effort 1 -o {file}")).exits(0).says(&["length 6"]);
        assert!(scratch.read(file).contains(mark));
    }
}

#[test]
fn a_given_container_is_told_of_keeping_it_and_shared_notes_come_once() {
    let scratch = with_samples();
    assert!(scratch.run("verify near.yaml --tol 0").exits(1).stdout.contains("--keep-container"));
    scratch.run("repair near.yaml -o r.yaml").exits(0).says(&["--keep-container"]);
    scratch.write("other.yaml", scratch.read("radius.yaml"));
    let table = scratch.run("verify radius.yaml other.yaml").exits(0).stdout;
    assert_eq!(table.matches("had no size").count(), 1, "{table}");
    assert!(table.contains("radius.yaml and 1 more"), "{table}");
}

#[test]
fn short_help_fits_on_a_screen_and_long_help_has_the_rest() {
    let scratch = Scratch::new();
    for command in ["", "solve", "export", "verify", "repair", "polish", "convert", "draw", "bench"]
    {
        let help = scratch.run(&format!("{command} -h")).exits(0).stdout;
        assert!(help.lines().count() <= 36, "{help}");
    }
    assert!(scratch.run("solve --help").stdout.contains("--solver-option"));
}
