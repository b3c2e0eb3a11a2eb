//! The account of a file: what was assumed, what was unused, and what its own claims are worth.

use serde_json::{Value, json};

use super::{on_file, sample, to_yaml, verified, written};
use crate::support::Scratch;

const ROWS: &str = "x,y,r\n-2,0,1\n2,0,1\n";

fn reading(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Value {
    verified(name, content, &format!("--container circle {flags}")).json()["reading"].clone()
}

#[test]
fn every_line_column_key_and_entity_is_used_or_listed() {
    let table =
        "Run 7\n# by Ann\nid,x,y,r,colour\n1,-2,0,1,red\n# second\n2,2,0,1,blue\n\nSee the log\n";
    let unused = [
        "column `id`",
        "column `colour`",
        "line 1: `Run 7`",
        "line 2: `# by Ann`",
        "line 5: `# second`",
        "line 8: `See the log`",
    ];
    assert_eq!(reading("t", table, ""), json!({"format": "csv", "assumed": [], "unused": unused}));

    let tree = "// best\n{\"seed\": 3, \"run\": {\"n\": 2, \"log\": [1], \"circles\": [[-2, 0, 1], [2, 0, 1]]}}";
    let unused = ["key `run.log`", "key `seed`", "line 1: `best`"];
    let assumed = ["the columns were read as x y r"];
    assert_eq!(
        reading("t", tree, ""),
        json!({"format": "json", "assumed": assumed, "unused": unused})
    );

    let svg =
        r#"<svg><circle r="1"/><text>a</text><g id="old" display="none"><circle r="1"/></g></svg>"#;
    assert_eq!(reading("t", svg, "")["unused"], json!(["1 hidden g `old`", "1 text"]));
    assert_eq!(
        reading("t", "0 0 1 # the lid\n", "--columns x,y,r")["unused"],
        json!(["line 1: `# the lid`"])
    );
    assert_eq!(
        reading("csq2.pck", sample("csq2.pck"), "")["unused"],
        json!(["line 2: `A. N. Author`"])
    );
    assert_eq!(reading("t", written("xlsxwriter-inline.xlsx"), "")["format"], "xlsx");
}

#[test]
fn the_line_under_the_verdict_says_what_was_judged() {
    let second_line = |text: &str| {
        let report = on_file("verify", "t.csv", text, "--container circle").exits(0).stdout;
        report.lines().nth(1).unwrap().to_owned()
    };
    let named = "x,y,r,colour\n-2,0,1,red\n2,0,1,blue\n";
    assert_eq!(second_line(named), "  read as       2 circles; 1 column unused");
    assert_eq!(
        second_line("x,y,a,b,theta\n0,0,2,1,1\n"),
        "  read as       1 ellipse; 1 assumption"
    );
    assert!(second_line(ROWS).starts_with("  violation"));
}

#[test]
fn whatever_we_write_passes_strict() {
    let scratch = Scratch::new();
    for (input, formats) in [("eggs.yaml", 5), ("parts.yaml", 4), ("two.pac", 6), ("cci2.txt", 7)] {
        scratch.write(input, sample(input));
        for format in &["yaml", "json", "csv", "tsv", "dat", "pac", "txt"][..formats] {
            scratch.run(&format!("convert {input} -o out.{format}")).exits(0);
            scratch.run(&format!("convert out.{format} -o - --strict")).exits(0);
        }
    }
}

#[test]
fn strict_refuses_all_that_no_flag_settles() {
    for (text, cause, flags) in [
        ("x,y,r,colour\n0,0,1,red\n", "unused: column `colour`", "--columns x,y,r,_"),
        ("east;north;size\n0;0;1,5\n", "give no size", "--columns x,y,r"),
        ("-2 0 1\n2 0 1\n", "assumed: the columns were read as x y r", "--columns x,y,r"),
        ("x,y,a,b,angle\n0,0,2,1,1\n", "assumed: angles with no unit", "--angles radians"),
        ("Run 7\nx,y,r\n0,0,1\n", "unused: line 1", "--rows 3-"),
        ("shape,x,y,width,height\nrectangle,0,0,2,1\n", "a polygon's centre", "--anchor center"),
    ] {
        to_yaml("t", text, "--container circle --strict").exits(2).says(&[cause]);
        to_yaml("t", text, &format!("--container circle --strict {flags}")).exits(0);
    }
}

#[test]
fn numbers_and_rules_that_are_not_applied_are_warnings_that_quiet_keeps() {
    let eggs = r#""eggs": [{"a": 2, "b": 1}]"#;
    for (text, phrase) in [
        (
            "name,diameter,Stk\na,2,3\nb,1,1\n".to_owned(),
            "`Stk` were not used, though they may count copies",
        ),
        ("name,diameter,gap\na,2,0.5\n".to_owned(), "--clearance"),
        ("x,y,r,ratio\n0,0,1,3\n".to_owned(), "`ratio`"),
        ("x,y,r,class\n0,0,1,hexagon\n".to_owned(), "names other shapes"),
        (format!("# scale: 10\n{ROWS}"), "may scale"),
        (format!("Extra: x=0.5, y=0, r=1\n{ROWS}"), "one more item"),
        (r#"{"circles": [[0, 0, 1], [3, 0, 1]], "lid": [0.5, 0, 1]}"#.to_owned(), "one more item"),
        (format!("# kerf: 0.2\n{ROWS}"), "--clearance"),
        (
            r#"{"name": "squares", "items": [{"x": 0, "y": 0, "r": 1, "id": 1}]}"#.to_owned(),
            "other items",
        ),
        (format!(r#"{{"clearance": 2, {eggs}}}"#), "--clearance"),
        (format!(r#"{{"allowed_angles": [0, 90], {eggs}}}"#), "--rotations"),
        (format!(r#"{{"settings": {{"allow_rotation": false}}, {eggs}}}"#), "--rotations"),
    ] {
        to_yaml("t", &text, "--container circle -q").exits(0).says(&["warning", phrase]);
    }
    for (text, flags) in [
        ("no,name,diameter,weight\n1,a,2,30\n2,b,1,4\n", ""),
        ("name,diameter,gap\na,2,0.5\n", "--clearance 0.5"),
        ("name,diameter,Stk\na,2,3\n", "--columns name,diameter,_"),
    ] {
        assert_eq!(
            to_yaml("t", text, &format!("--container circle -q {flags}")).exits(0).stderr,
            ""
        );
    }
}

#[test]
fn a_claim_that_the_items_contradict_is_a_warning() {
    let wrapped = |claim: &str| format!(r#"{{{claim}, "circles": [[-2, 0, 1], [2, 0, 1]]}}"#);
    for (wrong, right, found) in [
        (
            format!("# sum of radii = 2.2\n{ROWS}"),
            format!("# sum of radii = 2.0\n{ROWS}"),
            "sum to 2",
        ),
        (format!("# 3 circles\n{ROWS}"), format!("# 2 circles\n{ROWS}"), "2 items"),
        (format!("# seed = 1, n = 3\n{ROWS}"), format!("# seed = 1, n = 2\n{ROWS}"), "2 items"),
        (
            wrapped(r#""sum_radii": 2.000001000"#),
            wrapped(r#""sum_radii": 2.0000000000000004"#),
            "sum to 2",
        ),
        (wrapped(r#""container_radius": 2.95"#), wrapped(r#""container_radius": 3"#), "need 3"),
    ] {
        to_yaml("t", wrong, "--container circle -q").exits(0).says(&["is contradicted", found]);
        assert_eq!(to_yaml("t", right, "--container circle -q").exits(0).stderr, "");
    }
}

#[test]
fn blocks_of_rows_are_one_packing_only_if_they_lie_apart() {
    let blocks = |y: u32| format!("-2 0 1\n2 0 1\n\n-2 {y} 1\n2 {y} 1\n");
    to_yaml("t", blocks(0), "--container circle").exits(2).says(&["line 4", "2 blocks", "--rows"]);
    assert_eq!(
        reading("t", blocks(3), "")["assumed"][1],
        "2 blocks of rows were read as one packing"
    );
}

#[test]
fn an_output_spares_an_input_that_held_more() {
    let ours = "container: circle\nitems: [{r: 1, x: 0, y: 0}]\n";
    for (name, text, flags, is_kept) in [
        ("t.yaml", ours.to_owned(), "", false),
        ("t.yaml", format!("# by Ann\n{ours}"), "", true),
        ("t.csv", ROWS.to_owned(), "--container circle", false),
        ("t.csv", ROWS.to_owned(), "--container circle --rows 2", true),
        ("t.csv", "x,y,r,k\n0,0,1,2\n".to_owned(), "--container circle --columns x,y,r,_", true),
        ("t.json", sample("runs.jsonl"), "--container circle --pick 1", true),
    ] {
        let scratch = Scratch::new();
        scratch.write(name, &text);
        scratch.run(&format!("convert {name} -o {name} {flags}")).exits(0);
        let files = std::fs::read_dir(scratch.path("")).unwrap().flatten();
        let mut contents = files.map(|file| std::fs::read_to_string(file.path()).unwrap());
        assert_eq!(contents.any(|content| content == text), is_kept, "{text} {flags}");
    }
}
