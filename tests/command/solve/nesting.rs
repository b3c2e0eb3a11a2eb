//! Outlines, keep-outs and sheets, on jobs whose optimum is known.

use serde_json::Value;

use crate::support::{Scratch, measure};

/// Three unit squares. Two make a rectangle of 3 by 2, and their hulls do not.
const ELL: &str = "vertices: [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]";
const SQUARELY: &str = "rotations_deg: [0, 90, 180, 270]";
const WASHER: &str = "vertices: [[2, 0, 1], [-2, 0, 1]], holes: [[[1, 0, 1], [-1, 0, 1]]]";

fn job(container: &str, items: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    let items: String = items.iter().map(|item| format!("  - {{{item}}}\n")).collect();
    scratch.write("job.yaml", format!("container: {{{container}}}\nitems:\n{items}"));
    scratch
}

/// The report of a run, whose file must be certified when it is read back.
fn solved(scratch: &Scratch, flags: &str) -> Value {
    let report =
        scratch.run(&format!("solve job.yaml -o nest.yaml --json {flags}")).exits(0).json();
    scratch.run("verify nest.yaml --tol 0").exits(0);
    report
}

fn assert_near(found: f64, optimum: f64, share: f64) {
    assert!((-1e-12..share).contains(&(found / optimum - 1.0)), "{found} is not {optimum}");
}

#[test]
fn a_cut_up_rectangle_is_put_together_in_a_strip_of_either_direction() {
    let pieces = [
        "vertices: [[0, 0], [3, 0], [3, 1], [2, 1], [2, 3], [4, 3], [4, 4], [0, 4]]",
        "vertices: [[3, 0], [7, 0], [5, 2], [2, 2], [2, 1], [3, 1]]",
        "vertices: [[2, 2], [5, 2], [6, 4], [4, 4], [4, 3], [2, 3]]",
        "vertices: [[7, 0], [7, 4], [6, 4], [5, 2]]",
    ];
    let pieces = pieces.map(|piece| format!("{piece}, {SQUARELY}"));
    for (given, free) in [("height", "width"), ("width", "height")] {
        let container = format!("shape: rectangle, {given}: 4");
        let scratch = job(&container, &pieces.each_ref().map(String::as_str));
        let report = solved(&scratch, "--effort 6");
        assert_near(measure(&report, free), 7.0, 1e-6);
        assert_eq!(report["solver_calls"], 0);
    }
}

#[test]
fn discs_go_into_washers_with_their_clearance() {
    let items = [&format!("{WASHER}, count: 2"), "r: 0.85, count: 2"];
    let scratch = job("shape: rectangle, height: 4.6", &items);
    let report = solved(&scratch, "--effort 2 --clearance 0.1 --margin 0.25");
    assert_near(measure(&report, "width"), 4.5 + f64::sqrt(4.1 * 4.1 - 0.1 * 0.1), 1e-6);
}

#[test]
fn four_ells_fill_an_ell_shaped_sheet() {
    let sheet = "vertices: [[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]]";
    let ells = |count: u32| job(sheet, &[&format!("{ELL}, {SQUARELY}, count: {count}")]);
    assert_eq!(solved(&ells(4), "--keep-container --effort 4")["fraction"], 1.0);
    assert_eq!(solved(&ells(6), "--most --effort 6")["left_out"], 2);
    assert_near(measure(&solved(&ells(4), "--effort 4"), "area"), 12.0, 1e-4);
    let report = solved(&ells(9), "--sheets --effort 4");
    assert_eq!(report["sheets"], 3);
    assert_near(report["last_length"].as_f64().unwrap(), 2.0, 1e-6);
    assert!(report["lower_bound"].is_null() && report["gap"].is_null());
}

#[test]
fn parts_that_turn_freely_interlock_in_any_container() {
    // Two make a rectangle of 3 by 2, whose circumcircle is the least too.
    let ells = format!("{ELL}, count: 2");
    assert_near(
        measure(&solved(&job("shape: rectangle", &[&ells]), "--effort 4"), "area"),
        6.0,
        1e-4,
    );
    let round = solved(&job("shape: circle", &[&ells]), "--effort 4");
    assert!(measure(&round, "radius") < 13f64.sqrt() / 2.0 + 1e-4, "{round}");
    for container in ["shape: ellipse", "shape: polygon, sides: 5, center: [9, 1], theta: 1"] {
        let mixed = job(
            container,
            &[&ells, "a: 0.6, b: 0.3, t: 0.5", "width: 1, height: 0.4, shape: rectangle"],
        );
        assert!(solved(&mixed, "--effort 2")["fraction"].as_f64().unwrap() > 0.5);
    }
}

#[test]
fn sheets_respect_defects_keep_outs_and_fixed_items() {
    // A defect takes the left cell of each sheet, and a clamp and a fixed square two on the first.
    let sheet = "vertices: [[0, 0], [4.4, 0], [4.4, 1.1], [0, 1.1]], \
                 holes: [[[0.5, 0.5], [0.9, 0.5], [0.9, 0.6]]]";
    let square = "shape: rectangle, width: 1, height: 1";
    let items = [
        format!("{square}, rotations_deg: [0], count: 6"),
        format!("{square}, x: 3.9, y: 0.5, fixed: true"),
        "r: 0.3, x: 2.5, y: 0.5, keep_out: true, sheet: 1".to_owned(),
    ];
    let scratch = job(sheet, &items.each_ref().map(String::as_str));
    let report = solved(&scratch, "--sheets --effort 2");
    assert_eq!(report["sheets"], 3);
    assert_near(report["last_length"].as_f64().unwrap(), 2.9, 1e-6);

    let summary = scratch
        .run("solve job.yaml --sheets --start nest.yaml --target 3 -o on.yaml")
        .exits(0)
        .stdout;
    assert!(summary.contains("sheet 2: 3 items, 62.2% used"), "{summary}");
    scratch.run("solve job.yaml --start nest.yaml").exits(2).says(&["sheet 3", "--sheets"]);
}

#[test]
fn a_seed_and_an_effort_give_one_nest_on_any_threads_and_a_start_is_never_made_worse() {
    let scratch = job("shape: rectangle, height: 5.3", &[&format!("{ELL}, count: 7"), WASHER]);
    let length = measure(&solved(&scratch, "--effort 2 --threads 1"), "width");
    let first = scratch.read("nest.yaml");
    solved(&scratch, "--effort 2 --threads 3");
    assert_eq!(scratch.read("nest.yaml"), first);
    scratch.write("start.yaml", first);
    assert!(
        measure(&solved(&scratch, "--start start.yaml --effort 1 --seed 5"), "width") <= length
    );
    assert_eq!(solved(&scratch, "--target 70 --effort 1000000")["target_reached"], true);
}

#[test]
fn a_row_that_is_too_long_by_a_hair_is_not_taken_to_fit() {
    let part = "shape: rectangle, width: 1.00001, height: 1, rotations_deg: [0], count: 2";
    let scratch = job("shape: rectangle, width: 2, height: 1", &[part]);
    assert_eq!(solved(&scratch, "--sheets --effort 1")["sheets"], 2);
}

#[test]
fn a_part_fits_with_no_play_or_only_on_the_diagonal() {
    let washers = job("shape: rectangle, height: 4", &[&format!("{WASHER}, count: 2")]);
    assert_near(measure(&solved(&washers, "--effort 1"), "width"), 8.0, 1e-4);
    let sheet = "shape: rectangle, width: 10, height: 7";
    let rod = job(sheet, &["shape: rectangle, width: 11.7, height: 0.5"]);
    assert_eq!(solved(&rod, "--sheets --effort 1")["sheets"], 1);
    // The verifier cannot prove that an ellipse touches exactly.
    let ellipse = job(sheet, &["a: 5, b: 3.5"]);
    ellipse.run("solve job.yaml --sheets --effort 1").exits(4).says(&["a little play"]);
}

#[test]
fn a_hole_stays_open_in_a_part_that_is_drawn_with_many_short_sides() {
    let ring = |radius: f64| -> Vec<[f64; 2]> {
        let angles = (0..720).map(|k| (f64::from(k) / 2.0).to_radians());
        angles
            .map(|angle| [angle.cos(), angle.sin()].map(|x| (radius * x * 1e6).round() / 1e6))
            .collect()
    };
    let washer = format!("vertices: {:?}, holes: [{:?}]", ring(2.0), ring(1.0));
    let scratch = job("shape: rectangle, width: 4.1, height: 4.1", &[&washer, "r: 0.96"]);
    assert_eq!(solved(&scratch, "--sheets --effort 2")["sheets"], 1);
}

#[test]
fn an_outline_keeps_about_its_size_if_no_other_holds_its_fixed_item() {
    let remnant =
        "vertices: [[1000, 500], [1012, 500], [1012, 504], [1006, 504], [1006, 508], [1000, 508]]";
    let items = [&format!("{ELL}, count: 8"), "r: 1, x: 1002, y: 502, fixed: true"];
    assert!(measure(&solved(&job(remnant, &items), "--effort 1"), "area") <= 72.0);
}

#[test]
fn a_vast_sheet_costs_no_more_than_a_small_one() {
    let scratch = job("shape: rectangle, width: 1e7, height: 1e7", &[&format!("{ELL}, count: 3")]);
    assert_near(solved(&scratch, "--sheets --effort 1")["last_length"].as_f64().unwrap(), 2.0, 0.1);
}

#[test]
fn what_cannot_be_nested_is_refused() {
    let items = ["r: 0.1", &format!("name: bracket, {ELL}")];
    let small = job("shape: rectangle, width: 9, height: 1.5", &items);
    small.run("solve job.yaml --sheets").exits(4).says(&["item 2 (bracket) is too large"]);
    let thin = job("vertices: [[0, 0], [9, 0], [9, 0.7], [0.7, 0.7], [0.7, 9], [0, 9]]", &items);
    thin.run("solve job.yaml --sheets").exits(4).says(&["item 2 (bracket) found no place"]);
    for flag in ["--free-sizes", "--strategy multistart", "--epsilon 0.1"] {
        thin.run(&format!("solve job.yaml {flag}")).exits(2).says(&["does not go with outlines"]);
    }
    job("shape: rectangle, height: 3", &items)
        .run("solve job.yaml --sheets")
        .exits(2)
        .says(&["whole size"]);
}
