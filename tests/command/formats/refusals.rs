//! Bad and ambiguous files: exit 2, the file, the place and the cause, and no output.

use super::{sample, to_yaml};
use crate::support::Scratch;

#[track_caller]
fn refused(name: &str, text: &str, flags: &str, phrases: &[&str]) {
    let scratch = Scratch::new();
    scratch.write(name, text);
    let run = scratch.run(&format!("convert {name} -o out.yaml {flags}"));
    assert!(!scratch.path("out.yaml").exists(), "{text}");
    run.exits(2).says(&[name]).says(phrases);
}

/// Spoils one thing in a sample.
#[track_caller]
fn spoilt(name: &str, [old, new]: [&str; 2], phrases: &[&str]) {
    let text = sample(name);
    assert!(text.contains(old), "{old}");
    refused(name, &text.replacen(old, new, 1), "--container circle", phrases);
}

#[test]
fn bad_values_and_keys_in_yaml() {
    for (change, phrases) in [
        (["x: 0.1", "x: .nan"], ["line 5: item 1: x", "not finite"]),
        (["y: 0.75", "y: -.inf"], ["line 6: item 2: y", "not finite"]),
        (["x: 0.1", "x: "], ["line 5: item 1: x", "not a number"]),
        (["b: 0.5", "b: 0"], ["line 5", "b must be positive"]),
        (["r: 0.4", "r: -1"], ["line 6", "r must be positive"]),
        (["p: 2", "p: 3"], ["line 5", "even"]),
        (["p: 2", "p: 2.000000000000000000001"], ["line 5", "even"]),
        (["sides: 5", "sides: 2"], ["line 3", "3 to 1,000 sides"]),
        (["apothem: 1.40", "radius: 1.40"], ["line 3", "not sized by radius"]),
        (["apothem: 1.40", "apothem: 1, side: 1"], ["line 3", "one of apothem"]),
        (["polygon, sides: 5", "star"], ["line 3", "`star` is not supported"]),
        (["theta:", "thetta:"], ["line 5", "did you mean `theta`"]),
        (["apothem", "apothen"], ["line 3", "did you mean `apothem`"]),
        (["container:", "contianer:"], ["line 3", "did you mean `container`"]),
        (["t: 0.5", "t: 0.5, T: 1"], ["line 5", "`t` is repeated"]),
        (["sides: 5", "sides: 5, sides: 5"], ["line 3", "`sides` is repeated"]),
        (["items:", "name: again\nitems:"], ["line 4", "`name` is repeated"]),
        (["lid}\n", "lid}\nitems:\n  - {r: 1, x: 0, y: 0}\n"], ["line 7", "`items` is repeated"]),
        (["r: 0.4", "r: 0.4, a: 1"], ["line 6", "two sizes"]),
        (["r: 0.4", "r: 0.4, count: 2"], ["line 6", "no count"]),
        ([" x: 0, y: 0.75,", ""], ["line 6", "place all or none"]),
        (["y: 0.75, ", ""], ["line 6", "both x and y"]),
        (["r: 0.4", "r: 0,4"], ["line 6", "decimals with a point"]),
        (["r: 0.4", "r: [1]"], ["line 6", "sequence"]),
        (["format: 1", "depth: 3\nformat: 4"], ["line 2", "format 4 is newer"]),
        (["lid}\n", "lid}\n---\nitems: []\n"], ["eggs.yaml", "more than one document"]),
    ] {
        spoilt("eggs.yaml", change, &phrases);
    }
    spoilt("block.yaml", ["y: 0.75", "y: .inf"], &["line 14: item 2: y"]);
    spoilt("block.yaml", ["side: 1", "side: one"], &["line 6: side"]);
    refused("name.yaml", "name: \"format: 4\"\nitems: [{r: -1}]\n", "", &["line 2", "positive"]);
    refused("none.yaml", "container: circle\nitems: []\n", "", &["no items"]);
    refused("empty.yaml", "\n", "", &["empty"]);
}

#[test]
fn nothing_that_is_not_finite_gets_through() {
    for (name, old, line) in [
        ("eggs.json", "0.75", 7),
        ("eggs.json", "1.40", 4),
        ("eggs.csv", "0.25", 2),
        ("eggs.dat", "0.75", 12),
        ("eggs.m", "0.1", 2),
        ("sheet.csv", "0.125", 3),
        ("columns.txt", "0.25", 2),
        ("rows.json", "0.125", 1),
        ("arrays.json", "0.125", 1),
        ("cci2.txt", "-0.500", 1),
        ("csq2.pck", "0.25", 1),
        ("two.pac", "3", 5),
        ("two.pac", "0.5", 9),
        ("two.shp", "2.5", 4),
        ("2_Sol.txt", "3.5", 1),
    ] {
        for word in ["NaN", "-Infinity"] {
            spoilt(name, [old, word], &[&format!("line {line}:"), "not finite"]);
        }
    }
}

#[test]
fn counts_shapes_and_versions_must_agree() {
    for (name, change, phrases) in [
        ("two.pac", ["Circle\n2", "Circle\n3"], ["line 8", "count is 3, but there are 2"]),
        ("two.pac", ["Circle\n2", "Circle\n1"], ["line 8", "count is 1, but there are 2"]),
        ("two.pac", ["Circle\n", ""], ["line 7", "the items' type"]),
        ("two.pac", ["Circle", "RegularHexagon"], ["line 7", "`RegularHexagon`"]),
        ("two.pac", ["RectangleAA", "Sphere"], ["line 3", "`Sphere`"]),
        ("two.pac", ["3 2 0 0", "3 2 0 0 0.1"], ["line 5", "angle must be 0"]),
        ("two.shp", ["2\n", "5\n"], ["line 2", "count is 5"]),
        ("2_Sol.txt", ["2 3.5", "3 3.5"], ["line 1", "count is 3"]),
        ("cci2.txt", ["   2   0.500  -0.000\n", ""], ["line 1", "should have 2 rows"]),
        ("cci2.txt", ["   2", "   3"], ["line 2", "numbered 3"]),
        ("csq2.pck", ["A. N. Author\n", "0 0\n"], ["line 2", "author"]),
        ("rows.json", ["0.25, ", "0.25,, "], ["line 1", "missing before a comma"]),
        ("arrays.json", [", 0.125", ""], ["line 1", "2 centers but 1 radii"]),
        ("arrays.json", ["0.75]", "0.75, 0.1]"], ["line 1", "two numbers"]),
        ("eggs.csv", ["0.4,,,,,0,0.75,,lid,,,,\n", ""], ["line 2", "count is 2"]),
        ("eggs.csv", [",2,1", ",2,4"], ["line 2", "format 4 is newer"]),
        ("eggs.json", ["\"format\": 1", "\"format\": 4"], ["line 2", "format 4 is newer"]),
        ("eggs.dat", ["format := 1", "format := 4"], ["line 4", "format 4 is newer"]),
        ("eggs.dat", ["0.1 -0.6", "-0.6"], ["line 12", "value missing"]),
        ("sheet.csv", ["colour", "shape"], ["line 2", "`red` is not supported"]),
        ("sheet.csv", ["id", "z"], ["line 2", "`sphere`"]),
        ("sheet.csv", ["x,y", "x (mm),y (cm)"], ["line 1", "one unit"]),
        ("sheet.csv", ["colour", "r"], ["line 1", "repeats"]),
    ] {
        spoilt(name, change, &phrases);
    }
}

#[test]
fn no_row_is_lost_without_a_word() {
    for (text, phrases) in [
        ("x,y,r,name\n0,0,1,\"open\n0,1,1,b\n", ["line 2", "never closed"]),
        ("x,y,r\n0,0,1\n#NUM!,1,1\n", ["line 3", "`#NUM!` is not a number"]),
        ("x,y,r\n0,0,1\n0,5,1,1\n", ["line 3", "4 values where 3"]),
        ("x,y,r\n0,0,1\n0,,1\n", ["line 3", "both x and y"]),
        ("O.5 x0 -1\n-1 0 1\n", ["line 1", "`O.5` is not a number"]),
        ("id,x,y,r\n1,0,0,1\nTotal,0,0,1\n", ["line 3", "sum up"]),
        ("0,1,2\n-1.5,0,1\n", ["line 1", "column numbers"]),
        ("x;y;r\n0,5;0.25;1\n", ["line 2", "one mark"]),
    ] {
        refused("t.csv", text, "--container circle", &phrases);
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    for (name, end) in [
        ("eggs.yaml", "y: 0.7"),
        ("eggs.json", "\"lid\"}"),
        ("eggs.csv", ",0,0.7"),
        ("eggs.dat", "0.75 0"),
        ("eggs.m", "0.4`, 2"),
        ("sheet.csv", "0.75,0.1"),
        ("rows.json", "0.25],"),
        ("arrays.json", "\"radii\": [0.25"),
        ("two.pac", "#CONTENT"),
        ("two.pac", "2 1"),
        ("csq2.pck", "Author"),
    ] {
        let text = sample(name);
        let cut = &text[..text.find(end).unwrap() + end.len()];
        refused(name, cut, "--container circle", &["line ", "cut off"]);
    }
    let rows = "-1.000000 0.000000 0.125000\n".repeat(5);
    refused("t.txt", &rows[..rows.len() - 5], "--container circle", &["line 5", "cut off"]);
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let circle = "--container circle";
    refused("t.txt", "0.5 1 2\n0.25 3 4\n", circle, &["x,y,r or r,x,y", "--columns"]);
    refused("t.txt", "1 -1 0\n2 1 0\n", circle, &["r,x,y or index,x,y", "--columns"]);
    refused("t.csv", "breadth,depth\n1,2\n", circle, &["line 2", "or two numbers", "--columns"]);
    refused("t.csv", "u,v,w\n-1,0,1\n", circle, &["line 1", "--columns"]);
    refused("t.csv", "x,y\n-1,0\n", circle, &["--radius"]);
    refused("t.txt", "2 2\n-1 0\n1 0\n", "", &["--from lai"]);
    refused("t.txt", "1 -0.5 0\n2 0.5 0\n", "--from packomania", &["--radius", "--container"]);
    refused("rows.json", &sample("rows.json"), "", &["[0,1]²", "--container", "unit-square"]);
    refused("two.pac", &sample("two.pac"), "--radius 1", &["equal circles"]);
}

#[test]
fn bad_flags_say_what_is_wanted() {
    for (flag, phrase) in [
        ("--columns=,", "list the columns"),
        ("--columns=x,y,raduis", "unknown key `raduis`"),
        ("--container=star", "polygon:5"),
        ("--container=polygon:2", "3 to 1,000"),
        ("--container={shape:circle", "still open"),
        ("--radius=0", "must be positive"),
    ] {
        to_yaml("sheet.csv", sample("sheet.csv"), flag).exits(2).says(&[phrase]);
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    scratch.write("bad.pac", "#PACKING\n");
    scratch.write("good.pac", sample("two.pac"));
    let run = scratch.run("verify bad.pac missing.yaml kpc:0 kpc:1 good.pac --json").exits(2);
    let lines: Vec<serde_json::Value> =
        run.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert!(lines[..4].iter().all(|line| line["error"].is_string()), "{run:?}");
    assert_eq!((lines.len(), &lines[4]["verdict"]), (5, &"certified".into()));
}
