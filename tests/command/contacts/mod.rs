//! `verify --contacts`, on the paper's worked examples and the hard cases.

use serde_json::{Value, json};

use crate::support::{Scratch, in_repository};

fn contacts_of(scratch: &Scratch, file: &str, code: i32) -> Vec<Value> {
    let report = scratch.ovalpack(&["verify", file, "--contacts", "--json"]).exits(code).json();
    report["contacts"].as_array().unwrap().clone()
}

fn pair_contacts(case: &str, code: i32) -> Vec<Value> {
    let file = in_repository(&format!("tests/cases/{case}.yaml"));
    let mut contacts = contacts_of(&Scratch::new(), &file, code);
    contacts.retain(|contact| contact["kind"] == "pair");
    assert!(contacts.iter().all(|contact| contact["items"] == json!([1, 2])));
    contacts
}

/// Whether the point, multiplier and value are as printed, to five places.
fn is_at(contact: &Value, expected: [f64; 4]) -> bool {
    let point = &contact["point"];
    let found = [&point[0], &point[1], &contact["multiplier"], &contact["value"]];
    found.iter().zip(expected).all(|(one, other)| (one.as_f64().unwrap() - other).abs() < 5e-5)
}

#[test]
fn the_line_maximum_of_figure_2_is_measured_from_the_containers_centre() {
    let scratch = Scratch::new();
    scratch.write(
        "line.yaml",
        "container: {shape: polygon, sides: 8, apothem: 1, center: [10, 20]}
items: [{a: 1/2, b: 1/3, x: 10, y: 20, theta: 0.5}]",
    );
    let contacts = contacts_of(&scratch, "line.yaml", 0);
    assert_eq!(contacts.len(), 8);
    let line = &contacts[2];
    assert_eq!(
        [&line["kind"], &line["items"], &line["side"]],
        [&json!("wall"), &json!([1]), &json!(3)]
    );
    assert!(is_at(line, [10.39995, 20.29141, 0.24443, 0.48887]), "{line}");
    assert!((line["gap"].as_f64().unwrap() - 0.511133).abs() < 1e-6);
}

#[test]
fn figures_3_and_4_have_the_papers_multipliers() {
    let nested = pair_contacts("nested", 1);
    assert!(nested.iter().any(|contact| is_at(contact, [0.1035, 0.73375, 0.5924, -0.422295])));
    assert!(nested[..2].iter().any(|contact| is_at(contact, [-0.5, 0.0, 0.25, -0.75])));
    assert!(is_at(&pair_contacts("apart", 0)[0], [0.37455, 0.10039, -0.5696, 0.375304]));
}

#[test]
fn each_hard_case_has_its_roots_relation_and_gap() {
    for (case, code, roots, relation, gap) in [
        ("false-root", 1, 6, "crossing", -0.442317270),
        ("crossing", 1, 4, "crossing", -0.556572806),
        ("nested-reversed", 1, 4, "nested", -1.5),
        ("same-place", 1, 1, "coincident", -1.119624743),
        ("flat-contact", 0, 2, "touching", 0.0),
        ("touching-circles", 0, 2, "touching", 0.0),
    ] {
        let contacts = pair_contacts(case, code);
        assert_eq!((contacts.len(), &contacts[0]["relation"]), (roots, &json!(relation)), "{case}");
        assert!((contacts[0]["gap"].as_f64().unwrap() - gap).abs() < 1e-9, "{case}");
        assert_eq!(contacts[0]["root"] == "continuum", case == "same-place");
    }
}

#[test]
fn the_listing_gives_each_point_multiplier_value_and_gap() {
    let file = in_repository("tests/cases/touching-circles.yaml");
    let listing = Scratch::new().ovalpack(&["verify", &file, "--contacts"]).exits(0).stdout;
    for line in [
        "item 1, side 1: maximum at (0, -0.25), multiplier 0.1, l_max 0, gap 0.4",
        "items 1 and 2, touching: maximum at (0.28, 0.39), multiplier 6, e 15, gap ",
    ] {
        assert!(listing.contains(line), "{listing}");
    }
}

#[test]
fn a_farthest_point_right_beside_a_nearest_one_is_listed() {
    let scratch = Scratch::new();
    scratch.write(
        "p.yaml",
        "container: {shape: circle, radius: 3}\nitems: [{a: 2, b: 1, x: 0.8, y: 0.6}]",
    );
    let contacts = contacts_of(&scratch, "p.yaml", 0);
    let point = [0, 1].map(|axis| contacts[1]["point"][axis].as_f64().unwrap());
    assert!((point[0] + 0.843660).hypot(point[1] - 1.169733) < 1e-6, "{contacts:?}");
}

#[test]
fn squares_at_their_clearance_touch_along_a_flush_side() {
    let scratch = Scratch::new();
    let square = |x, y| format!("{{shape: square, side: 2, x: {x}, y: {y}}}");
    let items = [square(0.0, 0.0), square(2.5, 1.0)].join(", ");
    scratch.write("p.yaml", format!("container: circle\nclearance: 0.5\nitems: [{items}]"));
    let contact = contacts_of(&scratch, "p.yaml", 0).pop().unwrap();
    let keys = ["relation", "root", "features", "multiplier", "clearance"].map(|key| &contact[key]);
    assert_eq!(json!(keys), json!(["touching", "continuum", ["side", "side"], null, 0.5]));
    let numbers =
        [&contact["point"][0], &contact["point"][1], &contact["normal"][0], &contact["gap"]];
    for (found, expected) in numbers.into_iter().zip([1.5, 0.5, 1.0, 0.5]) {
        assert!((found.as_f64().unwrap() - expected).abs() < 1e-12, "{contact}");
    }
}

#[test]
fn an_outline_lists_each_place_where_it_touches_on_its_own_sheet() {
    let scratch = Scratch::new();
    scratch.write(
        "nest.yaml",
        "container: {vertices: [[0, 0], [9, 0], [9, 9], [5, 6], [0, 9]]}
items:
  - {r: 1, x: 3, y: 3, sheet: 2}
  - {vertices: [[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3]], x: 1, y: 1}
  - {r: 1, x: 3, y: 3}
  - {r: 1, holes: [[[0.5, 0, 1], [-0.5, 0, 1]]], x: 5, y: 5, sheet: 2}
  - {a: 0.25, b: 0.1, x: 5.25, y: 5, sheet: 2}
  - {shape: square, side: 2, x: 1, y: 3, keep_out: true, sheet: 2}",
    );
    let mut touching = contacts_of(&scratch, "nest.yaml", 0);
    touching.retain(|contact| contact["gap"].as_f64().unwrap().abs() < 1e-9);
    let describe = |contact: &Value| {
        let [x, y] = [0, 1].map(|k| contact["point"][k].as_f64().unwrap());
        format!(
            "{} {} {x:.3} {y:.3} {}",
            contact["items"], contact["keep_out"], contact["features"]
        )
    };
    let mut found: Vec<_> = touching.iter().map(describe).collect();
    found.sort();
    let expected = [
        r#"[1] 1 2.000 3.000 ["curve","side"]"#,
        r#"[2,3] null 2.000 3.000 ["side","curve"]"#,
        r#"[2,3] null 3.000 2.000 ["side","curve"]"#,
        r#"[4,5] null 5.500 5.000 ["corner","curve"]"#,
        r#"[4] null 5.000 6.000 ["curve","corner"]"#,
    ];
    assert_eq!(found, expected);
}
