//! The SVG, read by an XML parser, and the command's refusals.

use resvg::usvg::roxmltree::Document;

use super::{MARKUP, equal_polygons, two_circles};
use crate::support::{Scratch, in_repository};

pub fn drawn(packing: &str, flags: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("p.yaml", packing);
    scratch.run(&format!("draw p.yaml -o - {flags}")).exits(0).stdout
}

/// The centres of the circles in the groups of a class.
pub fn marks(svg: &str, class: &str) -> Vec<[f64; 2]> {
    let document = Document::parse(svg).unwrap();
    let groups = document.descendants().filter(|node| node.attribute("class") == Some(class));
    let circles = groups.flat_map(|group| group.children()).filter(|node| node.is_element());
    circles
        .map(|node| ["cx", "cy"].map(|key| node.attribute(key).unwrap().parse().unwrap()))
        .collect()
}

pub fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let worded = document
        .descendants()
        .filter(|node| node.has_tag_name("text") || node.has_tag_name("title"));
    worded.map(|node| node.text().unwrap().to_owned()).collect()
}

#[test]
fn labels_and_contacts_are_drawn_only_when_asked_for() {
    let plain = drawn(&two_circles("0.5"), "");
    assert_eq!(marks(&plain, "items"), [[206.0, 206.0], [497.0, 206.0]]);
    assert!(marks(&plain, "contacts").is_empty() && marks(&plain, "violations").is_empty());
    assert_eq!(texts(&plain), [MARKUP]);

    let full = drawn(&two_circles("0.5"), "--labels --contacts");
    assert_eq!(
        marks(&full, "contacts"),
        [[206.0, 12.0], [12.0, 206.0], [206.0, 400.0], [400.0, 206.0]]
    );
    assert_eq!(texts(&full), [MARKUP, "1", "2", MARKUP]);
}

#[test]
fn a_name_with_control_characters_leaves_the_xml_well_formed() {
    let packing = r#"{"name": "a\u0001b\uffff", "container": {"shape": "circle"}, "items": [{"r": 1, "x": 0, "y": 0}]}"#;
    assert_eq!(texts(&drawn(packing, "")), ["a\u{fffd}b\u{fffd}"]);
}

#[test]
fn a_violation_is_marked_only_beyond_the_tolerance() {
    let marked = drawn(&two_circles("1.5000001"), "");
    assert_eq!(marks(&marked, "violations").len(), 1);
    let caption = ["item 2 sticks out through side 1", "by 1e-7", "magnified 2.1e6 times"];
    assert_eq!(texts(&marked)[1..], caption);
    assert!(marks(&drawn(&two_circles("1.5000001"), "--tol 1e-6"), "violations").is_empty());
}

#[test]
fn every_violation_is_marked_however_many_there_are() {
    let row: String = (0..60).map(|k| format!("  - {{r: 0.5001, x: {k}, y: 0}}\n")).collect();
    let svg = drawn(&format!("container: {{shape: circle, radius: 70}}\nitems:\n{row}"), "");
    assert_eq!(marks(&svg, "violations").len(), 59);
}

#[test]
fn the_picture_is_the_same_at_any_scale() {
    let at = |power: i32| {
        let item = format!(
            "{{a: 1e{power}, b: 0.5e{power}, t: 1e{}, x: 0.25e{power}, y: 0, theta: 1}}",
            -power
        );
        drawn(
            &format!(
                "container: {{shape: polygon, sides: 5, apothem: 2e{power}}}\nitems: [{item}]"
            ),
            "",
        )
    };
    assert_eq!([at(-90), at(90)], [at(0), at(0)]);
}

#[test]
fn every_hard_case_is_drawn_with_finite_numbers() {
    for case in std::fs::read_dir(in_repository("tests/cases")).unwrap() {
        let path = case.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "yaml") {
            let packing = std::fs::read_to_string(&path).unwrap();
            let svg = drawn(&packing, "--labels --contacts");
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{path:?}");
            assert_eq!(
                svg.contains("magnified"),
                packing.contains("Verdict: violated"),
                "{path:?}"
            );
        }
    }
}

#[test]
fn refusals_name_the_cause_and_keep_the_old_picture() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", two_circles("0.5"));
    scratch.write("old.svg", "old");
    scratch.run("draw p.yaml -o p.pdf").exits(2).says(&["p.pdf", ".svg, .png or .html"]);
    scratch.run("draw p.yaml -o absent/p.svg").exits(2).says(&["absent/p.svg: cannot write"]);
    scratch.run("draw p.yaml -o old.svg --size 0").exits(2).says(&["--size"]);
    scratch.run("draw kpc:1 -o old.svg").exits(2).says(&["kpc:1", "ovalpack solve"]);
    scratch.run("draw p.yaml -o ./p.yaml --to svg").exits(2).says(&["would replace"]);
    assert_eq!(scratch.read("old.svg"), "old");
}

#[test]
fn a_huge_angle_is_drawn_as_the_decimal_that_was_written() {
    let turned = |theta: &str| {
        let item = format!("{{a: 1, b: 0.5, t: 1, x: 0.2, y: 0, theta: {theta}}}");
        drawn(&format!("container: {{shape: polygon, sides: 5}}\nitems: [{item}]"), "")
    };
    // 1e30 modulo 2π, from mpmath.
    assert_eq!(turned("1e30"), turned("3.2318319774878463"));

    let in_turned = |theta: &str| {
        let container = format!("{{shape: rectangle, width: 4, height: 3, theta: {theta}}}");
        drawn(&format!("container: {container}\nitems: [{{r: 1, x: 0, y: 0}}]"), "")
    };
    assert_eq!(in_turned("1e30"), in_turned("3.2318319774878463"));
}

#[test]
fn equal_polygons_share_one_outline() {
    let svg = drawn(&equal_polygons(200), "");
    let document = Document::parse(&svg).unwrap();
    let count = |tag| document.descendants().filter(|node| node.has_tag_name(tag)).count();
    // Each item is there once for itself, and once for its clearance.
    assert_eq!([count("defs"), count("use")], [1, 400]);
    assert!(svg.len() < 300 * 200, "{} bytes", svg.len());
}

#[test]
fn a_label_is_at_the_centroid_wherever_the_origin_is() {
    let packing = "container: {shape: rectangle, width: 8, height: 8}
items: [{vertices: [[10, 10], [13, 10], [10, 13]], x: 12, y: -11, theta_deg: 90}]";
    // The centroid is at (1, 0), and a length is 97 units.
    assert!(drawn(packing, "--labels").contains(r#"<text x="497" y="408.4" font-size="24">1<"#));
}

#[test]
fn our_pictures_are_not_read_as_packings() {
    let scratch = Scratch::new();
    scratch.write("p.svg", drawn(&equal_polygons(2), ""));
    scratch.run("verify p.svg").exits(2).says(&["picture"]);
}
