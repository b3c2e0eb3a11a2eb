//! `--claim`, in each of the tables' measures.

use serde_json::json;

use crate::support::{Scratch, has_solver};

#[test]
fn a_claim_is_compared_in_the_tables_measure_to_its_last_place() {
    let scratch = Scratch::new();
    let two_circles = "items: [{r: 2, x: -2, y: 0}, {r: 2, x: 2, y: 0}]";
    let unequal = "items: [{r: 2, x: -1, y: 0}, {r: 1, x: 2, y: 0}]";
    for (container, items, flags, measure, outcomes) in [
        ("{shape: circle, radius: 4.2}", two_circles, "", "radius", ["2.1", "2.2", "2.0"]),
        (
            "{shape: square, apothem: 4}",
            two_circles,
            "",
            "side",
            ["4", "4.000000000000000000001", "3.99"],
        ),
        // The side is 8/√3, for items of radius 1.
        (
            "{shape: hexagon, apothem: 8}",
            two_circles,
            "",
            "side",
            ["4.618802153517006116073190244+", "4.6189001", "4.6187"],
        ),
        // Its side is 10√3, and the item's √3.
        (
            "{shape: triangle, circumradius: 10}",
            "items: [{shape: triangle, apothem: 0.5, x: 0, y: 0}]",
            "",
            "side",
            ["10.00", "10.02", "9.98"],
        ),
        ("{shape: rectangle, height: 4}", unequal, "", "length", ["6.0", "6.2", "58e-1"]),
        ("{shape: rectangle, width: 7, height: 4}", unequal, "", "area", ["28", "29", "27"]),
        ("circle", unequal, "", "circumradius", ["3.00", "3.02", "2.98"]),
        (
            "{shape: circle, radius: 3}",
            unequal,
            "--free-sizes",
            "sum_of_sizes",
            ["3.0", "2.9", "3.1"],
        ),
    ] {
        scratch.write("p.yaml", format!("container: {container}\n{items}"));
        for (claim, outcome) in outcomes.into_iter().zip(["ties", "beats", "misses"]) {
            let line = format!("verify p.yaml {flags} --claim {claim}");
            let found = &scratch.run(&format!("{line} --json")).exits(0).json()["claim"];
            assert_eq!(
                [&found["measure"], &found["outcome"]],
                [measure, outcome],
                "{container} {claim}: {found}"
            );
            assert!(scratch.run(&line).stdout.contains(outcome));
        }
    }
}

#[test]
fn only_a_certified_packing_has_an_outcome_and_a_given_container_is_no_score() {
    let scratch = Scratch::new();
    for (x, code) in [("0.7499999999999", 0), ("0.7", 1)] {
        scratch.write("p.csv", format!("x,y,r\n0.25,0.5,0.25\n{x},0.5,0.25\n"));
        let line = "verify p.csv --container unit-square --free-sizes --claim 0.1 --json";
        assert_eq!(scratch.run(line).exits(code).json()["claim"]["outcome"], "invalid");
    }
    let report = scratch.run("verify p.csv --container unit-square --json").json();
    assert_eq!(report["in_tables"], json!({"measure": "side", "value": 4.0}));
    scratch.write("p.csv", "x,y,r\n0.25,0.5,0.25\n0.8,0.5,0.2\n");
    for container in ["unit-square", "{shape: circle, radius: 2}"] {
        for command in ["verify", "solve"] {
            let run =
                scratch.ovalpack(&[command, "p.csv", "--claim=0.45", "--container", container]);
            run.exits(2).says(&["p.csv", "--free-sizes"]);
        }
    }
    for claim in ["0", "1/3", "big"] {
        scratch.run(&format!("verify p.csv --claim {claim}")).exits(2).says(&["claim"]);
    }
}

#[test]
fn solve_stops_at_a_claim_and_shows_the_papers_value() {
    if !has_solver() {
        return;
    }
    let scratch = Scratch::new();
    // Five squares need a side of 2 + 1/√2.
    scratch.write("i.yaml", "container: square\nitems: [{shape: square, side: 3, count: 5}]");
    let report = scratch.run("solve i.yaml --claim 2.7071 --effort 1000000 --json").exits(0).json();
    assert_eq!(
        (&report["claim"]["outcome"], &report["target_reached"]),
        (&json!("ties"), &json!(true))
    );
    let summary = scratch.run("solve kpc:1 --effort 1 -o p.yaml").exits(0).stdout;
    assert!(summary.contains("paper      circumradius 2.6781"), "{summary}");
}

#[test]
fn squares_that_are_turned_by_their_corners_are_still_equal_squares() {
    let scratch = Scratch::new();
    let verify = |container: &str, item: &str, flags: &[&str]| {
        let own = ["verify", "p.csv", "--angles=half-tangent", "--json", "--container", container];
        scratch.ovalpack(&[&own[..], &["--item", item], flags].concat())
    };
    let (square, container) = ("{shape: square, side: 2}", "{shape: square, side: 9}");
    for first in ["0", "1/3"] {
        scratch.write("p.csv", format!("x,y,theta\n-3,0,{first}\n0,0,0.5\n3,0,0.2\n"));
        let report = verify(container, square, &["--claim=4.50000000000000000000"]).exits(0).json();
        assert_eq!(report["in_tables"], json!({"measure": "side", "value": 4.5}));
        assert_eq!(report["claim"]["outcome"], "ties");
        let report = verify(container, square, &["--free-sizes"]).exits(0).json();
        assert_eq!(report["sum_of_sizes"], 6.0);
        // Equal rectangles are in no table, but their container is a score.
        let report = verify(container, "{shape: rectangle, width: 2, height: 1}", &["--claim=7"]);
        assert_eq!(report.exits(0).json()["claim"]["measure"], "circumradius");
    }
    // A square of side √2, and a rhombus of side 5.
    for (corners, side) in [
        ("[1, 0], [0, 1], [-1, 0], [0, -1]", Some(9.0 / 2f64.sqrt())),
        ("[4, 0], [0, 3], [-4, 0], [0, -3]", None),
    ] {
        scratch.write(
            "p.yaml",
            format!("container: {container}\nitems: [{{vertices: [{corners}], x: 0, y: 0}}]"),
        );
        let found =
            scratch.run("verify p.yaml --json").exits(0).json()["in_tables"]["value"].as_f64();
        assert_eq!(found.map(|it| it as f32), side.map(|it| it as f32));
    }
}

#[test]
fn a_files_own_container_is_a_score_unless_it_is_the_unit_square() {
    let scratch = Scratch::new();
    let items = "items: [{r: 0.2, x: 0.2, y: 0.5}, {r: 0.3, x: 0.7, y: 0.5}]";
    scratch.write(
        "p.yaml",
        format!("container: {{shape: square, apothem: 1/2, center: [0.5, 0.5]}}\n{items}"),
    );
    for command in ["verify", "solve", "solve --start"] {
        scratch.run(&format!("{command} p.yaml --claim 0.5")).exits(2).says(&["--free-sizes"]);
    }
    scratch.write("p.yaml", format!("container: {{shape: circle, radius: 2}}\n{items}"));
    if has_solver() {
        let report = scratch.run("solve p.yaml --claim 0.5000 --effort 1 --json").exits(0).json();
        assert_eq!(report["claim"]["outcome"], "ties");
    }
}

#[test]
fn items_on_several_sheets_set_no_record() {
    let scratch = Scratch::new();
    scratch.write(
        "p.yaml",
        "container: circle\nitems: [{r: 1, x: 0, y: 0}, {r: 1, x: 0, y: 0, sheet: 2}]",
    );
    let report = scratch.run("verify p.yaml --json").exits(0).json();
    assert_eq!([&report["sheets"], &report["in_tables"]], [&json!(2), &json!(null)]);
    assert!(scratch.run("verify p.yaml --claim 2").exits(2).stderr.contains("several sheets"));
}
