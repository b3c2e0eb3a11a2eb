//! Seeds, effort, time, targets and starts.

use super::{circumradius, has_solver, three_items};
use crate::support::{Scratch, measure};

#[test]
fn a_seed_gives_the_same_packing_on_any_number_of_threads() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let packing = |flags: &str| {
        scratch.multistart(&format!("kpc:36 --effort 5 {flags}"));
        scratch.read("p.yaml")
    };
    let alone = packing("--seed 7 --threads 1");
    assert_eq!(packing("--seed 7 --threads 4"), alone);
    assert_ne!(packing("--seed 8 --threads 1"), alone);
}

#[test]
fn a_target_that_is_met_ends_the_run() {
    if !has_solver() {
        return;
    }
    let report = Scratch::new().multistart("kpc:1 --effort 1000000 --target 3 --threads 1");
    assert!(circumradius(&report) <= 3.0);
    assert!(report["solver_calls"].as_u64().unwrap() < 20, "{report}");
}

#[test]
fn a_rectangles_target_is_its_area() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: rectangle\nitems: [{r: 1, count: 3}]");
    // In a row they need 12, and in a triangle 14.9, although its circumradius is less.
    let report = scratch.solved("i.yaml --effort 1000000 --target 12.5");
    assert!(measure(&report, "area") <= 12.5 && report["target_reached"] == true, "{report}");
}

#[test]
fn a_time_too_short_for_the_solver_still_gives_a_packing() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch
        .write("i.yaml", "container: {shape: circle}\nitems: [{a: 2, b: 1, t: 0.3, count: 200}]");
    for time in ["1e-9", "0.3"] {
        assert_eq!(scratch.multistart(&format!("i.yaml --time {time}"))["items"], 200);
    }
}

#[test]
fn an_exactly_optimal_start_is_not_made_worse() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    let items = "[{r: 0.1, x: -0.1, y: 0}, {r: 0.1, x: 0.1, y: 0}]";
    scratch.write("s.yaml", format!("container: {{shape: circle, radius: 0.2}}\nitems: {items}"));
    for strategy in ["search", "multistart"] {
        let report =
            scratch.solved(&format!("s.yaml --start s.yaml --effort 2 --strategy {strategy}"));
        assert_eq!(circumradius(&report), 0.2);
    }
}

#[test]
fn a_start_is_polished_even_if_it_overlaps_or_has_another_container() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: {shape: polygon, sides: 4}\nitems: [{r: 1, count: 2}]");
    for x in [0.5, 3.0] {
        let items = format!("[{{r: 1, x: {x}, y: 0.4}}, {{r: 1, x: -{x}, y: -0.4}}]");
        scratch.write("s.yaml", format!("container: {{shape: circle, radius: 9}}\nitems: {items}"));
        let report = scratch.multistart("i.yaml --start s.yaml --effort 1");
        // The circles lie on a diagonal.
        assert!((circumradius(&report) - 1.0 - 2.0_f64.sqrt()).abs() < 1e-8, "{report}");
    }
}

#[test]
fn a_start_of_other_items_is_refused() {
    let scratch = Scratch::new();
    scratch.write("i.yaml", three_items("{shape: circle}", 1.0));
    scratch.write("s.yaml", "container: {shape: circle}\nitems: [{r: 1, x: 0, y: 0}]");
    scratch.run("solve i.yaml --start s.yaml").exits(2).says(&["has 1 item", "has 3"]);
    scratch.run("solve i.yaml --start i.yaml").exits(2).says(&["i.yaml", "no x and y"]);
}

#[test]
fn a_packing_past_the_limits_is_not_blamed_on_the_solver() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("i.yaml", "container: {shape: circle}\nitems: [{r: 1e100, count: 2}]");
    let run = scratch.run("solve i.yaml --strategy multistart --effort 1");
    run.exits(4).says(&["no packing was found", "past the limit of 1e100"]);
}
