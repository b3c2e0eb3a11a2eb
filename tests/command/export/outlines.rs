//! Outlines, outline containers and keep-outs, from the export to the verdict.

use serde_json::json;

use super::agreement::check_agreement;
use crate::support::{Run, Scratch, measure, program, python_with};

const ELL: &str = "vertices: [[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3]]";
const ROOM: &str = "{vertices: [[-1, -1], [3, -1], [3, 1], [1, 1], [1, 3], [-1, 3]]}";
const STRIP: &str = "{shape: rectangle, height: 3}";
const MIXTURE: &str = "[{vertices: [[1, 0, 0.4], [0, 1], [0.2, 0.2], [-1, -1]], \
    holes: [[[0.5, 0.2], [0.6, 0.2], [0.5, 0.3]]]}, {a: 0.5, b: 0.3}, {r: 0.2}, \
    {shape: square, side: 0.5, corner_radius: 0.1}, \
    {shape: square, side: 1/3, x: 1, y: 0, theta_deg: 10, keep_out: true}]\n\
    clearance: 0.1\nmargin: 0.05";

/// Each hull has the area 7, so no container of two hulls has less than 14.
#[test]
fn ipopt_nests_two_ls_tighter_than_their_hulls_could_lie() {
    let Some(ipopt) = program("ipopt") else { return };
    let scratch = Scratch::new();
    let items = format!(
        "[{{{ELL}, x: -4, y: -1.6, theta_deg: 2}}, {{{ELL}, x: 4, y: 1.6, theta_deg: 178}}]"
    );
    scratch.write_instance("i.yaml", "{shape: rectangle}", &items);
    scratch.solve_nl(&ipopt, "m", "");
    assert!((measure(&scratch.valid("m.sol"), "area") - 12.0).abs() < 1e-6);
    assert_eq!(scratch.converted("m.sol")["items"][0]["vertices"][3], json!([1, 1]));
    assert!(scratch.read("m.ovalpack.json").starts_with(r#"{"format":3,"#));
}

#[test]
fn ipopt_reaches_known_optima_around_bays_holes_and_keep_outs() {
    let Some(ipopt) = program("ipopt") else { return };
    let frame = "[{vertices: [[-2, -1.5], [2, -1.5], [2, 1.5], [-2, 1.5]], rotations_deg: [0], x: 0, \
                 y: 0, holes: [[[-1, -1], [1, -1], [1, 1], [-1, 1]]]}, {a: 0.9, b: 0.5, x: 0.3, y: 0}]";
    let post = "[{r: 1.4, x: 4, y: 0}, {r: 1, x: 0, y: 0, keep_out: true}]\nmargin: 0.1";
    let room = ROOM.replace('}', ", scale: 1.2}");
    for (container, items, area) in [
        (STRIP, frame, 12.0),
        (STRIP, post, 24.0),
        (&room, "[{r: 1, x: 0, y: 0}, {r: 1, x: 2.3, y: 0}, {r: 1, x: 0, y: 2.3}]", 12.0),
    ] {
        let scratch = Scratch::new();
        scratch.write_instance("i.yaml", container, items);
        scratch.solve_nl(&ipopt, "m", "");
        let found = measure(&scratch.valid("m.sol"), "area");
        assert!((found / area - 1.0).abs() < 1e-6, "{items}: {found}");
    }
}

#[test]
fn a_mixture_comes_back_valid_from_a_random_start_and_with_near_pairs() {
    let (Some(python), Some(ipopt)) = (python_with("pyomo"), program("ipopt")) else { return };
    for container in [STRIP, ROOM, "{shape: circle, center: [0.5, 0], theta_deg: 30}"] {
        let scratch = Scratch::new();
        scratch.write_instance("i.yaml", container, MIXTURE);
        scratch.solve_nl(&ipopt, "m", "");
        scratch
            .run("export i.yaml --start m.sol --near -o n.py")
            .exits(0)
            .says(&["straight pieces"]);
        Run::of(scratch.command(&python).args(["n.py", "-o", "p.json"])).exits(0);
        for answer in ["m.sol", "p.json"] {
            scratch.valid(answer);
            let back = scratch.converted(answer);
            assert_eq!(
                [&back["items"][4]["keep_out"], &back["items"][4]["side"]],
                [&json!(true), &json!("1/3")]
            );
            assert_eq!(back["container"]["free"] == "width", container == STRIP);
        }
    }
}

#[test]
fn the_three_languages_agree() {
    let items = MIXTURE
        .replace(", {shape: square, side: 1/3, x: 1, y: 0, theta_deg: 10, keep_out: true}", "");
    let cases = [(STRIP, MIXTURE), (ROOM, &items)];
    check_agreement(
        &Scratch::new(),
        &cases.map(|(container, items)| (container, items, String::new())),
    );
}

#[test]
fn what_no_model_states_is_refused() {
    let scratch = Scratch::new();
    for (container, items, cause) in [
        (STRIP, &*format!("[{{r: 1}}, {{{ELL}}}]"), "item 2 is an outline"),
        (ROOM, "[{r: 1}]", "its container is an outline"),
        (STRIP, "[{r: 1}, {r: 1, x: 0, y: 0, keep_out: true}]", "it has a keep-out"),
    ] {
        scratch.write_instance("i.yaml", container, items);
        for flag in ["--model lagrange", "--global"] {
            scratch.run(&format!("export i.yaml -o m.nl {flag}")).exits(2).says(&[cause]);
        }
    }
    let sheets = "[{r: 1, x: 0, y: 0, sheet: 1}, {r: 1, x: 0, y: 0, sheet: 2}]";
    scratch.write_instance("i.yaml", "{shape: circle, radius: 1}", sheets);
    scratch.run("export i.yaml -o m.nl").exits(2).says(&["sheet 2", "one container"]);
}
