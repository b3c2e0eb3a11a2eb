//! What lies around a packing and would change its verdict is never passed over in silence.

use super::workbooks::workbook;
use super::{on_file, to_yaml, verified};

const ROWS: &str = "x,y,r\n0,0,1\n3,0,1\n";
const CIRCLES: &str = r#""circles": [[0, 0, 1], [3, 0, 1]]"#;
const RECORDS: &str = r#""circles": [{"x": 0, "y": 0, "r": 1}, {"x": 3, "y": 0, "r": 1}]"#;
const CENTERS: &str = r#""centers": [[0, 0], [3, 0]], "radii": [1, 1]"#;

/// Checks that a file is certified with a warning, and that `--strict` refuses it.
fn warned(name: &str, text: &str, phrase: &str) {
    on_file("verify", name, text, "--container rectangle -q").exits(0).says(&["warning", phrase]);
    on_file("verify", name, text, "--container rectangle --strict").exits(2);
}

fn silent(name: &str, text: &str) {
    let run = on_file("verify", name, text, "--container rectangle -q").exits(0);
    assert_eq!(run.stderr, "", "{text}");
}

#[test]
fn an_item_anywhere_in_a_tree_is_noticed_whatever_its_key() {
    let record = r#"{"x": 0.5, "y": 0, "r": 1}"#;
    for (items, key, value) in [
        (CIRCLES, "corner_circles", "[[0.5, 0, 1]]".to_owned()),
        (CENTERS, "boundary_circles", "[[0.5, 0, 1]]".to_owned()),
        (RECORDS, "edge", format!("[{record}]")),
        (CIRCLES, "concentric", "[0, 0, 0.5]".to_owned()),
        (CIRCLES, "polygons", "[[[0, 0], [1, 0], [0, 1]]]".to_owned()),
        (CIRCLES, "triangles", r#"[{"vertices": [[0, 0], [1, 0], [0, 1]]}]"#.to_owned()),
        (RECORDS, "boxes", r#"[{"x": 0, "y": 0, "w": 1, "h": 1}]"#.to_owned()),
        (CENTERS, "final", r#"{"centers": [[0, 0], [1, 0]], "radii": [1, 1]}"#.to_owned()),
    ] {
        warned("t.json", &format!(r#"{{{items}, "{key}": {value}}}"#), key);
    }
    let by_name = r#""c1": {"x": 0, "y": 0, "r": 1}, "c2": {"x": 3, "y": 0, "r": 1}"#;
    warned("t.json", &format!(r#"{{{by_name}, "c3": [0.5, 0, 1]}}"#), "`c3`");
    warned("t.json", &format!(r#"{{{by_name}, "boundary_1": {record}}}"#), "`boundary_1`");
    warned("t.json", "[[0, 0, 1],\n// [0.5, 0, 1],\n[3, 0, 1]]", "commented out");
    warned(
        "t.json",
        r#"[{"x": 0, "y": 0, "r": 1}, {"wedge": [[0, 0], [1, 0], [0, 1]]}]"#,
        "record",
    );
    for beside in [r#"{"x": 0, "y": 0, "r": 0.5}"#, r#"{"x": -9, "y": 0, "r": 9}"#] {
        let text = format!(r#"{{{RECORDS}, "lid": {beside}}}"#);
        to_yaml("t.json", text, "--container circle").exits(2).says(&["`lid` may hold more"]);
    }
    for harmless in [
        r#""contacts": [[0, 1, 0.05]]"#,
        r#""largest": {"x": 0, "y": 0, "r": 1}"#,
        r#""enclosing": {"x": 1.5, "y": 0, "r": 2.5}"#,
        r#""history": [[0, 0.1, 0.2]]"#,
    ] {
        silent("t.json", &format!("{{{CIRCLES}, {harmless}}}"));
    }
}

#[test]
fn sets_of_items_that_may_be_one_packing_are_not_parted_in_silence() {
    for text in [
        format!(r#"{{{CIRCLES}, "fixed": [[0.5, 0, 1], [9, 9, 1]]}}"#),
        format!(r#"{{"layers": [{{{CIRCLES}}}, {{"circles": [[1.5, 0, 1]]}}]}}"#),
        r#"{"small": {"r": 1, "centers": [[0, 0], [3, 0]]},
            "large": {"r": 2, "centers": [[5.5, 0], [19, 0]]}}"#
            .to_owned(),
    ] {
        warned("t.json", &text, "not checked against");
    }
    let runs = format!(r#"[{{{CIRCLES}}}, {{"circles": [[0.1, 0, 1], [2.9, 0, 1.1]]}}]"#);
    silent("t.json", &runs);
    let runs = format!(r#"{{"rules": {{"a": [1]}}, "runs": [{{{RECORDS}}}, {{{RECORDS}}}]}}"#);
    on_file("verify", "t.json", runs, "--container circle --strict").exits(2).says(&["`rules`"]);
}

#[test]
fn a_remark_counts_whatever_follows_its_number() {
    for (remark, phrase) in [
        ("# clearance 2 mm", "--clearance"),
        ("# min gap = 2mm", "--clearance"),
        ("# keep 2 mm between parts", "--clearance"),
        ("# minimum distance between circles: 2", "--clearance"),
        ("Clearance,2,mm", "--clearance"),
        ("# n = 3 circles", "there are 2"),
        ("# Packing of 3 circles", "there are 2"),
        ("# sum of radii: 5 (new record)", "sum to 2"),
        ("# radii scaled by 0.1", "may scale"),
        ("# r = diameter", "--columns"),
        ("# ... with 24 more rows", "lacks"),
        ("Added later: x=0.3 y=0.3 r=0.2", "one more item"),
        ("circle 3: center (0.3, 0.3), r = 0.2", "one more item"),
    ] {
        warned("t.csv", &format!("{remark}\n{ROWS}"), phrase);
    }
    for remark in ["units: mm", "gap = 0.5%", "n = 2 circles", "radius = 9, centre x = 0, y = 0"] {
        silent("t.csv", &format!("# {remark}\n{ROWS}"));
    }
    let yaml = "eggs:\n- {x: 0, y: 0, a: 2, b: 1, angle: 10}  # in degrees\n";
    to_yaml("t.yaml", yaml, "--container circle").exits(2).says(&["speaks of degrees"]);
}

#[test]
fn a_line_that_stands_for_rows_is_no_footer_and_no_header() {
    for footer in ["\nTBD,TBD,TBD", "\n...", "... 24 more rows omitted"] {
        to_yaml("t.csv", format!("{ROWS}{footer}\n"), "--container circle").exits(2);
    }
    let flags = "--container circle --columns x,y,r";
    let run = to_yaml("t", "x=0.3,y=0.3,r=0.2\n0,0,1\n3,0,1\n", flags);
    run.exits(0).says(&["warning", "one more item"]);
}

#[test]
fn a_column_is_not_excused_by_one_word_or_by_its_spelling_of_numbers() {
    for (heading, cell) in
        [("min_distance", "2"), ("transform", "scale(2)"), ("r_unit", "in"), ("repeat", "x4")]
    {
        warned("t.csv", &format!("x,y,r,{heading}\n0,0,1,{cell}\n"), heading);
    }
    warned("t.json", r#"[{"x": 0, "y": 0, "r": 1, "matrix": [[2, 0], [0, 2], [0, 0]]}]"#, "matrix");
    for (text, phrase) in [
        ("name,diameter,Qty per box\nA,10,4\nB,5,7\n", "count copies"),
        ("name,diameter,Stk\nA,10,1\nB,5,2\n", "count copies"),
        ("name,diameter,qty\nA,3,5\nB,4,2\nSumme,7,7\n", "line 4 was read as a part"),
    ] {
        to_yaml("t.csv", text, "--container circle -q").exits(0).says(&["warning", phrase]);
    }
    to_yaml("t.csv", "x,y,r%\n0,0,1\n", "--container circle").exits(2).says(&["`r%`"]);
}

#[test]
fn a_count_that_is_merged_over_two_rows_is_a_warning() {
    let text = |cell: &str| format!("<c t='str'><v>{cell}</v></c>");
    let rows = format!(
        "<row>{}{}</row><row><c><v>3</v></c><c><v>5</v></c></row><row><c><v>4</v></c></row>\
         <mergeCell ref='B2:B3'/>",
        text("diameter"),
        text("qty")
    );
    let run = to_yaml("t.xlsx", workbook("", "", &rows), "--container circle -q");
    run.exits(0).says(&["warning", "merged"]);
}

#[test]
fn a_cell_is_refused_if_its_result_may_be_another_array() {
    let cell = |code: &str| {
        let text =
            format!("import numpy as np\ncircles = np.array([[0, 0, 1], [3, 0, 1]])\n{code}\n");
        verified("t.py", text, "--container circle")
    };
    for code in [
        "more = np.vstack([circles, [[0.5, 0, len(circles)]]])",
        "grown = circles * len(circles)",
        "def best():\n    return inflate(circles)",
        "radii = circles[:, 2]\nradii *= 2",
    ] {
        cell(code).exits(2).says(&["may change the data"]);
    }
    for code in ["centers = circles[:, :2]", "total = circles[:, 2].sum()", "n = len(circles)"] {
        assert_eq!(cell(code).exits(0).json()["items"], 2);
    }
    let cut = "circles = np.array([[0, 0, 1], [2.9, 0, 1.5]], dtype=int)\n";
    to_yaml("t.py", cut, "--container circle").exits(2).says(&["integers"]);
}

#[test]
fn rows_keeps_what_the_lines_above_say_of_units() {
    let units = "x (mm),y (mm),r (cm)\n0,0,1\n3,0,1\n";
    let run = to_yaml("t.csv", units, "--container circle --rows 2- --columns x,y,r");
    run.exits(0).says(&["warning", "different units"]);
    let eggs = "# angle_unit: degrees\nx,y,a,b,angle\n0,0,2,1,5\n";
    let run = to_yaml("t.csv", eggs, "--container circle --rows 3-").exits(0);
    assert!(
        run.stdout.contains("theta: 0.0872664") || run.stdout.contains("theta_deg: 5"),
        "{run:?}"
    );
    let run = to_yaml("t.csv", eggs, "--container circle --rows 3- --columns x,y,a,b,angle");
    run.exits(0).says(&["warning", "--angles"]);
    let thousands = "x;y;r\n0;0;1.000\n900;0;50\n";
    to_yaml("t.csv", thousands, "--container circle --rows 2-").exits(2).says(&["thousands"]);
    let second = format!("{ROWS}\nsize,east,north\n4,1,2\n");
    to_yaml("t.csv", second, "--container circle --rows 6-").exits(2).says(&["--columns"]);
}

#[test]
fn the_rules_of_a_printed_table_are_no_rows() {
    for table in [
        "x  y  r\n---  ---  ---\n0  0  1\n1  0  1\n",
        "===  ===  ===\nx  y  r\n===  ===  ===\n0  0  1\n1  0  1\n===  ===  ===\n",
        "+---+---+---+\n| x | y | r |\n+===+===+===+\n| 0 | 0 | 1 |\n+---+---+---+\n| 1 | 0 | 1 |\n",
    ] {
        assert_eq!(verified("t", table, "--container circle").exits(1).json()["items"], 2);
    }
    to_yaml("t", "x y r\n0 0 1\n--- --- ---\n3 0 1\n", "--container circle").exits(2);
}
