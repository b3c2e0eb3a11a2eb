//! The formats of nesting programs. `tests/oracle/make_nesting.py` has real ones write solutions.

use serde_json::{Value, json};

use super::{prints, to_yaml, verified};
use crate::support::{Run, in_repository};

fn sample(name: &str) -> String {
    std::fs::read_to_string(in_repository(&format!("tests/command/formats/{name}"))).unwrap()
}

/// A sample with the first of one text replaced.
#[track_caller]
fn spoilt(name: &str, old: &str, new: &str) -> String {
    let text = sample(name);
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

#[track_caller]
fn is(verdict: &str, run: Run) -> Run {
    assert_eq!(run.json()["verdict"], verdict, "{run:?}");
    run
}

const SPARROW: &str = "nesting/sparrow.json";
const PICTURE: &str = "faults/strip-layout-overlap.svg";
const ESICUP: &str = "nesting/pieces.xml";
const BINS: &str = "nesting/bins.json";
const BINS_SOLUTION: &str = "nesting/bins-solution.json";

#[test]
fn a_solution_of_sparrow_keeps_its_strip_gaps_mirrors_and_angles() {
    let report = is("certified", verified("s.json", sample(SPARROW), "--tol 0")).json();
    assert_eq!(report["reading"]["format"], "sparrow");
    assert!(report["reading"]["unused"].to_string().contains("run_time_sec"));
    let keys = ["free: width", "clearance: 0.1", "margin: 0.1", "theta_deg: -71.99999"];
    prints(to_yaml("s.json", sample(SPARROW), ""), &keys);
    // sparrow itself never mirrors, so its last hook is flipped about the y axis here.
    let flipped = spoilt(
        SPARROW,
        r#""rotation": 0.0, "translation": [12.509259"#,
        r#""reflected": true, "rotation": 180, "translation": [15.509259"#,
    );
    is("certified", verified("s.json", &flipped, "--tol 0"));
    prints(to_yaml("s.json", &flipped, ""), &["[1.0, -6.0], [0.0, -6.0]]", "rotations_deg: [180]"]);
    is("violated", verified("s.json", flipped.replace("[90.0]", "[0]"), ""));
    verified("s.json", flipped.replace("[90.0]", "[]"), "").exits(2).says(&["mirrors a part"]);
    for (old, new) in [
        ("\"min_item_separation\": 0.1", "\"min_item_separation\": 0.11"),
        ("\"step\": 24.0", "\"step\": 90"),
    ] {
        is("violated", verified("s.json", spoilt(SPARROW, old, new), ""));
    }
    for (old, new, cause) in [
        ("\"demand\": 3", "\"demand\": 4", "places 3 of `item_1`, but the instance has 4"),
        ("\"item_id\": 1", "\"item_id\": 7", "no part's id"),
        ("\"id\": 1", "\"id\": 0", "is 0 for two parts"),
        ("\"demand\": 3", "\"demand\": 3, \"demand\": 3", "is repeated"),
        ("simple_polygon", "multi_polygon", "a part is one outline"),
        ("\"strip_height\": 7.0", "\"bins\": []", "only its strips"),
    ] {
        verified("s.json", spoilt(SPARROW, old, new), "").exits(2).says(&["s.json", cause]);
    }
    let unknown = spoilt(SPARROW, "\"demand\": 3", "\"demand\": 3, \"grain\": 90");
    verified("s.json", unknown, "").says(&["warning", "`grain` is unknown"]);
}

/// A bar that fits its strip only when it is turned by about a right angle.
fn old_solution(allowed: Value, rotation: f64) -> String {
    let shape =
        json!({"type": "rectangle", "data": {"x_min": -2, "y_min": -0.5, "width": 4, "height": 1}});
    let motion = json!({"rotation": rotation, "translation": [1, 2.5]});
    json!({
        "items": [{"id": 0, "demand": 1, "allowed_orientations": allowed, "shape": shape}],
        "strip_height": 5,
        "solution": {"strip_width": 2, "layout": {"placed_items": [{"item_id": 0, "transformation": motion}]}},
    })
    .to_string()
}

#[test]
fn the_unit_of_an_older_solutions_angles_is_shown_or_asked_for() {
    let (listed, quarter) = (|| json!([0, 90]), f64::from(std::f32::consts::FRAC_PI_2));
    is("certified", verified("s.json", old_solution(listed(), 90.0), "--strict"));
    is("violated", verified("s.json", old_solution(listed(), 90.001), ""));
    is("violated", verified("s.json", old_solution(json!([]), 90.0), ""));
    for slipped in [89.99999, quarter] {
        is("certified", verified("s.json", old_solution(listed(), slipped), ""));
        verified("s.json", old_solution(listed(), slipped), "--strict").exits(2);
    }
    let free = old_solution(Value::Null, quarter);
    verified("s.json", &free, "").exits(2).says(&["--angles"]);
    is("certified", verified("s.json", &free, "--angles radians"));
    is("violated", verified("s.json", &free, "--angles degrees"));
}

#[test]
fn sparrows_picture_is_read_only_in_its_own_form() {
    let keys = ["width: 10, height: 3.5, free: width", "x: 8, y: 3.2, theta_deg: 180"];
    prints(to_yaml("s.svg", sample(PICTURE), ""), &keys);
    let mirror = spoilt(PICTURE, "rotate(180)", "rotate(0), scale(1 -1)");
    prints(to_yaml("s.svg", mirror, ""), &["[[0, 0], [5, 0], [0, -3]]"]);
    for (old, new) in [
        ("<use ", "<use x=\"5\" "),
        ("<use ", "<use display=\"none\" "),
        ("rotate(180)", "rotate(180 1 1)"),
        ("L0,3 z", "l-5,3 z"),
        ("id=\"items\"", "id=\"items\" transform=\"scale(2)\""),
        ("</svg>", "<circle r=\"1\"/></svg>"),
        ("</svg>", "<g id=\"quality_zones\"><path d=\"M0,0 L1,0 L0,1 z\"/></g></svg>"),
        ("</svg>", "<g id=\"optionals\"><use href=\"#item_0\"/></g></svg>"),
    ] {
        to_yaml("s.svg", spoilt(PICTURE, old, new), "").exits(2).says(&["--from svg"]);
    }
}

#[test]
fn what_is_written_for_sparrow_reads_back_or_is_refused() {
    let written = |name, text: String| to_yaml(name, text, "--to sparrow");
    let instance = "faults/strip-instance.json";
    let back = to_yaml("b.json", written("s.json", sample(instance)).exits(0).stdout, "--strict");
    assert_eq!(back.exits(0).stdout, to_yaml("s.json", sample(instance), "").stdout);
    is("certified", verified("b.json", written("s.json", sample(SPARROW)).stdout, "--tol 0"));

    let strip = "container: {shape: rectangle, width: 4, height: 2}\nitems:\n";
    let lid =
        "  - {shape: rectangle, width: 2, height: 1, x: 1.5, y: 0, theta_deg: 90, name: lid}\n";
    let run = written("p.yaml", format!("{strip}{lid}")).exits(0).says(&["moved", "names"]);
    assert!(run.stdout.contains(r#"{"rotation": 90, "translation": [3.5, 1]}"#), "{run:?}");
    is("certified", verified("b.json", run.stdout, "--tol 0"));
    for (more, cause) in [
        ("  - {r: 0.1, x: 0, y: 0}", "no polygon"),
        ("  - {vertices: [[0, 0, 1], [1, 0]], x: -1, y: 0}", "no polygon"),
        ("  - {r: 0.1, keep_out: true}", "a keep-out"),
        ("  - {vertices: [[0, 0], [1, 0], [0, 1]], x: 0, y: 0, sheet: 2}", "several sheets"),
        ("  - {vertices: [[0, 0], [1, 0], [0, 1]], x: -1/3, y: 0}", "a quotient"),
        ("clearance: 0.1", "a margin"),
    ] {
        written("p.yaml", format!("{strip}{lid}{more}\n")).exits(2).says(&[cause]);
    }
}

#[test]
fn packingsolvers_job_keeps_its_spacings_defects_holes_and_arcs() {
    let keys = [
        "width: 30, height: 20, center: [15, 10]}\nclearance: 0.5\nmargin: 0.25",
        "[0, 8]], rotations_deg: [0], count: 4",
        "holes: [[[3.5, 0, 1], [-3.5, 0, 1]]]",
        // tan(π/8) = √2 − 1
        "[4, 0, 0.4142135623730950488], [0, 4]], rotations_deg: [30]",
        "{r: 2, x: 15, y: 10, keep_out: true}",
    ];
    prints(to_yaml("j.json", sample(BINS), ""), &keys).says(&["warning", "mirrored"]);
    let read = |old, new| to_yaml("j.json", spoilt(BINS, old, new), "");
    let inward = r#""center": {"x": 5, "y": 5}, "orientation": "Clockwise""#;
    let outward = r#""center": {"x": 0, "y": 0}, "orientation": "Anticlockwise""#;
    // (√13 − 3) / 2
    prints(read(outward, inward), &["[4, 0, -0.30277563773199464656]"]);
    prints(read(r#", {"start": 0, "end": 0}"#, ""), &["[-12, 3]", "rotations_deg: [90]"]);
    prints(read(r#""start": 30, "end": 30"#, r#""start": 0, "end": 360"#), &["[0, 4]], count: 3"]);
    read(r#""end": 30"#, r#""end": 60"#).exits(0).says(&["only the ends"]);
    read(r#""copies": 9"#, r#""copies": 2"#).exits(0).says(&["limit on its bins, 2"]);
    let strip = spoilt("faults/bins-polygons.json", "{", r#"{"objective": "open-dimension-x","#);
    prints(to_yaml("j.json", strip, ""), &["{shape: rectangle, height: 9}"]);
    for (old, new, cause) in [
        ("defect_minimum_spacing\": 0.25", "defect_minimum_spacing\": 1", "more spacing"),
        ("\"defects\"", "\"fixed_items\": [{}], \"defects\"", "`fixed_items` is a rule"),
        ("\"end\": {\"x\": 4", "\"end\": {\"x\": 3", "a gap after the point (3, 0)"),
        ("\"center\": {\"x\": 0", "\"center\": {\"x\": 1", "not two points of its circle"),
    ] {
        read(old, new).exits(2).says(&["j.json: line", cause]);
    }
}

#[test]
fn packingsolvers_solution_is_judged_by_its_outlines_on_their_sheets() {
    let judged = |flags| verified("s.json", sample(BINS_SOLUTION), flags);
    let report = judged("--clearance 0.5 --margin 0.25 --tol 1e-6").exits(0).json();
    assert_eq!(report["items"], 9);
    is("violated", judged("--clearance 0.51"));
    prints(to_yaml("s.json", sample(BINS_SOLUTION), ""), &["sheet: 2", "keep_out: true"]);
    let doubled = sample(BINS_SOLUTION).replace("\"copies\": 1", "\"copies\": 2");
    assert_eq!(is("certified", verified("s.json", doubled, "")).json()["items"], 18);
    let mut mixed: Value = serde_json::from_str(&sample(BINS_SOLUTION)).unwrap();
    mixed["bins"][1]["defects"] = json!([]);
    to_yaml("s.json", mixed.to_string(), "").exits(2).says(&["two bins of one type"]);
    mixed["bins"][1]["id"] = 1.into();
    to_yaml("s.json", mixed.to_string(), "").exits(2).says(&["2 packings", "--pick"]);
}

#[test]
fn esicups_xml_gives_its_instance_or_a_solution_that_is_checked_against_it() {
    let wedges = "[[0, 0], [4, 0], [0, 3]], rotations_deg: [0, 180], count: 2, name: wedge";
    prints(to_yaml("p.xml", sample(ESICUP), ""), &["{shape: rectangle, height: 3}", wedges]);
    prints(to_yaml("p.xml", sample(ESICUP), "--pick tight"), &["width: 4, height: 3, free: width"]);
    is("certified", verified("p.xml", sample(ESICUP), "--pick 1 --tol 0"));
    is("violated", verified("p.xml", sample(ESICUP), "--pick 2"));
    verified("p.xml", sample(ESICUP), "").exits(1);
    let first = |old, new| verified("p.xml", spoilt(ESICUP, old, new), "--pick 1");
    is("violated", first("<enumeration angle=\"180\"/>", ""));
    is("violated", first("x=\"4\"", "x=\"100\""));
    first(">4.0<", ">3.8<").says(&["warning", "states a length of 3.8, but takes 4"]);
    for (old, new, cause) in [
        ("quantity=\"2\"", "quantity=\"3\"", "places 2 of `wedge`, but the instance has 3"),
        ("mirror=\"none\"", "mirror=\"vertical\"", "line 24: `placement` mirrors"),
        ("boardNumber=\"1\"", "boardNumber=\"2\"", "a board that the instance does not have"),
        ("xOffset=\"-1\" yOffset=\"0\"/>", "/><component/>", "`component` is repeated"),
        ("</nesting>", "", "cut off"),
    ] {
        first(old, new).exits(2).says(&[cause]);
    }
}
