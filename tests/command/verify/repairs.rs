//! `ovalpack repair`.

use serde_json::Value;

use super::{assert_certified, interlocked, yaml};
use crate::support::Scratch;

/// Repairs a packing, checks the file that was written, and returns the summary and that file.
#[track_caller]
fn repaired(container: &str, items: &[impl AsRef<str>], flags: &str) -> (Value, String) {
    let scratch = Scratch::new();
    scratch.write("p.yaml", yaml(container, items));
    let summary = scratch.run(&format!("repair p.yaml -o out.yaml --json {flags}")).exits(0).json();
    assert_certified(&scratch.run("verify out.yaml --tol 0 --json").json());
    (summary, scratch.read("out.yaml"))
}

fn change(summary: &Value) -> f64 {
    summary["objective"]["change"].as_f64().unwrap()
}

const SQUEEZED: [&str; 2] = ["r: 1, x: 4.001, y: 5, name: left", "r: 1, x: 5.999, y: 5"];
const AROUND_THEM: &str = "shape: circle, radius: 1.999, center: [5, 5]";

#[test]
fn spreading_reaches_the_true_optimum_about_the_containers_centre() {
    let (summary, file) = repaired(AROUND_THEM, &SQUEEZED, "");
    assert_eq!(summary["objective"]["claimed"], 1.999);
    assert!((2.0..2.0 + 1e-14).contains(&summary["objective"]["certified"].as_f64().unwrap()));
    assert!(file.contains("center: [5, 5]") && file.contains("left"), "{file}");
}

#[test]
fn keeping_the_container_shrinks_the_items_in_place() {
    let (summary, file) = repaired(AROUND_THEM, &SQUEEZED, "--keep-container");
    assert_eq!(summary["objective"]["name"], "sum_of_radii");
    assert!((change(&summary) + 1e-3).abs() < 1e-14, "{summary}");
    assert!(["radius: 1.999", "x: 4.001", "left"].iter().all(|kept| file.contains(kept)), "{file}");
}

#[test]
fn a_centre_outside_a_kept_container_is_drawn_in() {
    let (summary, _) =
        repaired("shape: circle, radius: 2", &["r: 1, x: 3, y: 0"], "--keep-container");
    assert!((change(&summary) + 0.5).abs() < 1e-14, "{summary}");
}

#[test]
fn a_flaw_of_1e_minus_30_costs_about_as_much() {
    let almost_one = format!("0.{}", "9".repeat(30));
    let items = [format!("r: 1, x: -{almost_one}, y: 0"), format!("r: 1, x: {almost_one}, y: 0")];
    let container = format!("shape: circle, radius: 1.{}", "9".repeat(30));
    let cost = change(&repaired(&container, &items, "").0);
    assert!((5e-31..2e-30).contains(&cost), "{cost}");
    let square = format!("shape: polygon, sides: 4, side: 3.{}8", "9".repeat(29));
    let cost = change(&repaired(&square, &items, "").0);
    assert!((5e-31..2e-30).contains(&cost), "{cost}");
    let (summary, file) = repaired(&container, &items, "--keep-container");
    assert!((-2e-30..-1e-30).contains(&change(&summary)), "{summary}");
    assert!(file.contains(&format!("r: 0.{}", "9".repeat(29))), "{file}");
}

#[test]
fn a_certified_packing_is_left_as_it_is() {
    for flags in ["", "--keep-container"] {
        let (summary, file) =
            repaired("shape: polygon, sides: 5, side: 9.0", &interlocked("0.4"), flags);
        assert!(change(&summary) == 0.0 && file.contains("side: 9.0") && file.contains("y: 0.4"));
    }
}

#[test]
fn eggs_that_interlock_stay_interlocked() {
    let (_, file) = repaired("shape: circle, radius: 3", &interlocked("0.3645"), "");
    assert!(file.contains("y: 0.37") || file.contains("y: 0.38"), "{file}");
}

#[test]
fn a_huge_angle_and_a_distant_centre_are_kept() {
    let egg = |x| format!("a: 1, b: 0.5, t: 1, x: 1{}{x}, y: 0, theta: 1e100", "0".repeat(29));
    let (summary, file) =
        repaired("shape: rectangle, center: [1e30, 0]", &[egg("0"), egg("1.5")], "");
    assert!(file.contains("theta: 1e100") && change(&summary) < 0.3, "{summary}");
}

#[test]
fn the_objectives_are_printed_side_by_side_and_never_into_the_packing() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", yaml(AROUND_THEM, &SQUEEZED));
    let table = scratch.run("repair p.yaml -o out.json").exits(0).stdout;
    let row = table.lines().find(|line| line.starts_with("radius")).unwrap();
    assert!(
        row.contains(" 1.999 ") && row.contains(" 2.0000000") && row.ends_with("+5.00e-4"),
        "{table}"
    );
    let piped = scratch.run("repair p.yaml -o -").exits(0).says(&["claimed", "certified"]);
    scratch.write("piped.yaml", piped.stdout);
    scratch.run("verify piped.yaml --tol 0").exits(0);
}

#[test]
fn what_cannot_be_repaired_is_explained_and_the_old_file_is_kept() {
    let scratch = Scratch::new();
    scratch.write("out.yaml", "old");
    for (count, reason) in [(2, "items 1 and 2 have the same centre"), (2000, "pile")] {
        scratch.write("p.yaml", yaml("shape: circle", &vec!["r: 1, x: 1, y: 1"; count]));
        scratch.run("repair p.yaml -o out.yaml").exits(4).says(&["p.yaml", reason]);
        assert_eq!(scratch.read("out.yaml"), "old");
    }
}

#[test]
fn a_format_without_quotients_keeps_the_shapes_and_the_proof() {
    let scratch = Scratch::new();
    for (item, kept) in [
        ("a: 1e20, b: 1e20, t: 2/3e20, x: 0, y: 0", "t"),
        ("a: 1e40, b: 1e40, t: 2/3e40, x: 0, y: 0", "t"),
        ("a: 1e40, b: 1, x: 0, y: 0, theta: 2/3e30", "theta"),
    ] {
        scratch.write("p.yaml", yaml("shape: rectangle", &[item]));
        let claimed = scratch.run("repair p.yaml -o out.dat --json").exits(0).json();
        assert_certified(&scratch.run("verify out.dat --tol 0 --json").json());
        let refitted = scratch.run("verify out.dat --container rectangle --json").json();
        let height = |report: &Value| report["container"]["height"].as_f64().unwrap();
        let ratio = height(&refitted) / height(&claimed["claimed"]);
        assert!((ratio - 1.0).abs() < 1e-14, "{kept} has changed: {refitted}");
    }
}

#[test]
fn the_report_says_what_reading_inferred_and_writing_changed() {
    let scratch = Scratch::new();
    scratch.write("p.csv", "x,y,r,colour\n-0.9,0,1,red\n0.9,0,1,blue\n");
    let line = "repair p.csv --container circle -o out.txt --quiet";
    assert!(scratch.run(line).exits(0).stdout.contains("out.txt: rescaled by 0.4999"));
    let summary = scratch.run(&format!("{line} --json")).exits(0).json();
    assert_eq!(summary["claimed"]["notes"][0], "ignored the columns `colour`");
    assert!(summary["certified"]["notes"][0].as_str().unwrap().starts_with("rescaled"));
    scratch.run("repair p.csv -o - --json").exits(2).says(&["standard output"]);
    scratch
        .run("repair p.csv -o out --to lai")
        .exits(2)
        .says(&["packomania, pac, shp, ampl, sparrow]"]);
}

#[test]
fn a_strip_keeps_its_height_and_its_rules_where_the_parts_fit_exactly() {
    let scratch = Scratch::new();
    let part = |y: &str| {
        format!(
            "shape: rectangle, width: 1, height: 2, rotations_deg: [0, 90], x: 0, y: {y}, theta: 1.5708"
        )
    };
    let parts = ["-1.1000004", "0.0000007", "1.0999998"].map(part);
    scratch.write("p.yaml", yaml("shape: rectangle, height: 3.2", &parts) + "clearance: 0.1\n");
    scratch.run("repair p.yaml -o out.yaml").exits(0);
    assert_certified(&scratch.run("verify out.yaml --tol 0 --json").json());
    let file = scratch.read("out.yaml");
    for kept in ["width: 2, height: 3.2", "clearance: 0.1", "y: -1.1,", "y: 1.1,", "theta_deg: 90"]
    {
        assert!(file.contains(kept), "{kept}: {file}");
    }
}
