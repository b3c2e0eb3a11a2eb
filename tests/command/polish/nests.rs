//! `repair` and `polish` on outlines, keep-outs and sheets, where the best result is known.

use std::sync::atomic::AtomicBool;

use ovalpack::{PolishOptions, Verdict, Watch};
use serde_json::{Value, json};

use super::{polished, write};
use crate::support::{Scratch, in_repository, measure, number, rows, shared};

const ELL: &str = "vertices: [[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3]]";
const FORK: &str = "vertices: [[0, 0], [4, 0], [4, 1], [1, 1], [1, 2], [4, 2], [4, 3], [0, 3]]";
const WASHER: &str = "vertices: [[2, 0, 1], [-2, 0, 1]], holes: [[[1.5, 0, 1], [-1.5, 0, 1]]]";

fn at(shape: &str, x: f64, y: f64, rest: &str) -> String {
    format!("{shape}, x: {x}, y: {y}, {rest}")
}

fn two_ells(rules: &str) -> Vec<String> {
    [(-2.7, -1.9, 0), (2.6, 1.9, 180)]
        .map(|(x, y, degrees)| at(ELL, x, y, &format!("theta_deg: {degrees}{rules}")))
        .into()
}

fn result(scratch: &Scratch) -> Value {
    scratch.run("verify out.yaml --tol 0").exits(0);
    scratch.run("convert out.yaml --to json -o -").exits(0).json()
}

fn repaired(scratch: &Scratch, flags: &str) -> Value {
    scratch.run(&format!("repair p.yaml -o out.yaml {flags}")).exits(0);
    result(scratch)
}

#[track_caller]
fn assert_near(found: &Value, exact: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - exact).abs() <= tolerance, "{found} against {exact}");
}

#[test]
fn two_ls_turn_and_slide_into_their_exact_rectangle() {
    let scratch = Scratch::new();
    let items = [at(ELL, -2.2, -2.0, "theta_deg: 3"), at(ELL, 2.1, 1.9, "theta_deg: 177")];
    write(&scratch, "shape: rectangle, width: 7, height: 5", "", &items);
    let report = polished(&scratch, "p.yaml", &[]);
    assert_eq!(report["lengths"], json!({"width": "4", "height": "3"}));
    scratch.run("polish p.yaml -o out.yaml --digits 20").exits(2).says(&["--digits"]);
}

#[test]
fn a_strip_keeps_its_height_its_gaps_and_its_angles_and_stays_a_strip() {
    let scratch = Scratch::new();
    let (strip, gaps) = ("shape: rectangle, height: 4", "clearance: 0.25\nmargin: 0.1");
    write(&scratch, strip, gaps, &two_ells(", rotations_deg: [0, 180]"));
    polished(&scratch, "p.yaml", &[]);
    let nest = result(&scratch);
    assert_eq!(
        nest["container"],
        json!({"shape": "rectangle", "width": 4.45, "height": 4, "free": "width"})
    );
    assert_eq!([0, 1].map(|k| &nest["items"][k]["theta_deg"]), [&json!(0), &json!(180)]);
}

#[test]
fn a_peg_that_fits_its_slot_exactly_is_repaired_and_then_pushed_home() {
    let scratch = Scratch::new();
    let peg = at("shape: rectangle, width: 4, height: 1", 1.7, 2e-7, "theta: 2e-8");
    let items = [at(FORK, -4.0, -1.5000001, "theta: 1e-8"), peg];
    write(&scratch, "shape: rectangle, width: 9, height: 3, free: width", "", &items);
    let nest = repaired(&scratch, "");
    assert_eq!([&nest["container"]["width"], &nest["items"][0]["y"]], [&json!(9), &json!(-1.5)]);
    assert_near(&nest["items"][1]["x"], 1.7, 1e-6);
    assert_eq!(polished(&scratch, "p.yaml", &[])["lengths"]["width"], "5");
}

#[test]
fn a_repair_follows_the_true_arcs_and_leaves_the_rest_alone() {
    let scratch = Scratch::new();
    let inner = at("vertices: [[1.3, 0, 1], [-1.3, 0, 1]]", 0.06006, 0.08008, "theta: 1");
    let items = [at(WASHER, 0.0, 0.0, "fixed: true"), inner, "r: 1, x: 13/3, y: 0".to_owned()];
    write(&scratch, "shape: circle, radius: 6", "clearance: 0.1", &items);
    let nest = repaired(&scratch, "");
    let [x, y] = ["x", "y"].map(|key| nest["items"][1][key].as_f64().unwrap());
    assert_near(&json!(x.hypot(y)), 0.1, 1e-4);
    assert_near(&json!(x), 0.06, 1e-3);
    assert_eq!([&nest["items"][2]["x"], &nest["container"]["radius"]], [&json!("13/3"), &json!(6)]);
}

#[test]
fn washers_close_up_to_where_their_true_circles_touch() {
    let scratch = Scratch::new();
    let items = [(-2.0, 1.0), (2.0, -1.0)].map(|(x, y)| at(WASHER, x, y, "rotations_deg: [0]"));
    write(&scratch, "shape: rectangle, width: 10, height: 7, free: width", "", &items);
    let report = polished(&scratch, "p.yaml", &[]);
    assert_near(&report["certified"]["container"]["width"], 4.0 + 7f64.sqrt(), 1e-7);
}

#[test]
fn a_container_with_a_bay_shrinks_around_its_items_or_they_grow_in_it() {
    let scratch = Scratch::new();
    let container = "vertices: [[-1, -1], [3, -1], [3, 1], [1, 1], [1, 3], [-1, 3]], scale: 1.5";
    write(
        &scratch,
        container,
        "",
        &["r: 1, x: 0, y: 0", "r: 1, x: 3, y: 0.6", "r: 1, x: 0.1, y: 3"],
    );
    assert_near(&repaired(&scratch, "")["items"][1]["y"], 0.5, 1e-8);
    assert_eq!(polished(&scratch, "p.yaml", &[])["lengths"]["scale"], "1");
    polished(&scratch, "p.yaml", &["--keep-container"]);
    assert_near(&result(&scratch)["items"][0]["r"], 1.5, 1e-7);
}

#[test]
fn on_sheets_parts_go_left_as_far_as_each_sheets_keep_outs_allow() {
    let scratch = Scratch::new();
    let mut items = two_ells(", rotations_deg: [0, 180], sheet: 1");
    items.push(at(ELL, 0.0, -2.001, "rotations_deg: [0], sheet: 3"));
    items.push(
        "shape: rectangle, width: 2, height: 4, x: -9, y: 0, keep_out: true, sheet: 3".into(),
    );
    write(&scratch, "shape: rectangle, width: 20, height: 4", "", &items);
    assert_eq!(repaired(&scratch, "")["items"][2]["sheet"], 3);
    polished(&scratch, "p.yaml", &[]);
    let nest = result(&scratch);
    for (index, x) in [-10.0, -6.0, -8.0].into_iter().enumerate() {
        assert_near(&nest["items"][index]["x"], x, 1e-7);
    }
    assert_eq!(nest["container"]["width"], 20);
    let summary = scratch.run("polish p.yaml -o out.yaml").exits(0).stdout;
    let line = summary.lines().find(|line| line.starts_with("last length")).unwrap();
    assert!(line.contains(" 13 ") && line.contains(" 5.0000000"), "{line}");
    let report = scratch.run("polish p.yaml -o out.yaml --json").exits(0).json();
    assert_near(&report["last_length"], 5.0, 1e-6);
    scratch.run("polish p.yaml -o out.yaml --keep-container").exits(2).says(&["on sheets"]);
}

#[test]
fn a_solver_is_not_blamed_for_parts_that_interlock() {
    let scratch = Scratch::new();
    let items = [format!("{ELL}, x: -2, y: -1.5"), format!("{ELL}, x: 2, y: 1.5, theta_deg: 180")];
    write(&scratch, "shape: rectangle, width: 4, height: 3", "", &[&items[0], &items[1]]);
    let report = scratch.run("polish p.yaml -o out.yaml --free-sizes --json").exits(0).json();
    assert!(!report["warnings"].to_string().contains("overlap"), "{report}");
}

#[test]
fn an_item_in_a_keep_out_is_moved_just_clear_of_it() {
    let scratch = Scratch::new();
    let items = ["r: 1, x: 2, y: 0", "r: 1, x: 0, y: 0, keep_out: true"];
    write(&scratch, "shape: circle, radius: 9", "margin: 0.5", &items);
    assert_near(&repaired(&scratch, "")["items"][0]["x"], 2.5, 1e-8);
}

#[test]
fn parts_that_cannot_fit_are_refused_or_shrunk() {
    let scratch = Scratch::new();
    let items = [at(FORK, -2.0, -1.5, "sheet: 1")];
    write(&scratch, "shape: rectangle, width: 4, height: 2.999", "", &items);
    scratch.run("repair p.yaml -o out.yaml").says(&["no repair could be proved valid"]);
    assert_near(&repaired(&scratch, "--keep-container")["items"][0]["vertices"][1][0], 4.0, 0.01);
}

#[test]
fn a_stopped_polish_gives_a_certified_nest() {
    let scratch = Scratch::new();
    write(&scratch, "shape: rectangle, width: 7, height: 4, free: width", "", &two_ells(""));
    let given = ovalpack::load(scratch.path("p.yaml")).unwrap().into_packing().unwrap();
    let stop = AtomicBool::new(true);
    let polish =
        ovalpack::polish_with(&given, &PolishOptions::default(), Watch::default().stop(&stop));
    let polish = polish.unwrap();
    assert!(polish.is_interrupted() && polish.certified().verdict() == Verdict::Certified);
}

/// Only the poses are kept, so the outlines, counts and angles come from the published instance.
#[test]
fn the_kept_compactions_are_certified_and_shorter_than_sparrows_records() {
    let Some(folder) = shared("nesting/sparrow") else { return };
    let scratch = Scratch::new();
    let converted = |name: String| {
        let path = folder.join(name);
        let arguments = ["convert", path.to_str().unwrap(), "--to", "json", "-o", "-"];
        scratch.ovalpack(&arguments).exits(0).json()
    };
    let table = rows(in_repository("instances/records/sparrow/lengths.csv"));
    assert_eq!(table.len(), 16);
    for row in table {
        let name = &row["instance"];
        let poses = rows(in_repository(&format!("instances/records/sparrow/{name}.csv")));
        let (mut nest, mut items) = (converted(format!("{name}.json")), Vec::new());
        for kind in nest["items"].as_array_mut().unwrap() {
            let count = kind.as_object_mut().unwrap().remove("count").unwrap_or(json!(1));
            let own = poses.iter().filter(|pose| kind["name"] == pose["item"]);
            assert_eq!(count, own.clone().count(), "{name}");
            items.extend(own.map(|pose| {
                let mut item = kind.clone();
                ["x", "y", "theta_deg"].into_iter().for_each(|key| item[key] = json!(pose[key]));
                item
            }));
        }
        let (length, height) = (number(&row, "length"), &nest["container"]["height"]);
        nest["container"]["center"] = json!([length / 2.0, height.as_f64().unwrap() / 2.0]);
        (nest["container"]["width"], nest["items"]) = (json!(length), json!(items));
        scratch.write("nest.json", nest.to_string());
        let report = scratch.run("verify nest.json --tol 0 --json").exits(0).json();
        let record = converted(format!("final_best_{name}.svg"))["container"]["width"].as_f64();
        assert_eq!(record, Some(number(&row, "record")), "{name}");
        assert!(Some(measure(&report, "width")) < record, "{name}");
    }
}

#[test]
fn a_published_record_comes_out_shorter_in_its_own_strip() {
    let Some(folder) = shared("nesting/sparrow") else { return };
    let record = folder.join("final_best_jakobs2.svg");
    let report = polished(&Scratch::new(), record.to_str().unwrap(), &[]);
    assert_eq!(report["lengths"], json!({"width": "22", "height": "70.007"}));
}
