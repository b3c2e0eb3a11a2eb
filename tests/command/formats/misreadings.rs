//! Files that could be taken for another packing than the one that they state.

use super::{to_yaml, yaml};

const FLAGS: &str = "--container circle";

#[test]
fn what_would_change_the_packing_is_refused_and_never_passed_over() {
    let eggs = |heading: &str| format!("x,y,a,b,{heading}\n0,0,2,0.5,0\n0,1.5,2,0.5,1.57\n");
    let unknown_angles =
        ["alpha", "Winkel", "theta/pi", "angle (degrees ccw)", "theta (%)", "-theta"]
            .map(|heading| (eggs(heading), ["line 2", "column 5 may be it"]));
    let others = [
        (eggs("t (rad)"), ["line 1", "an angle's unit"]),
        (format!("# mm mm mm mm deg\n{}", eggs("theta")), ["line 1", "speaks of degrees"]),
        (
            eggs("theta").replace("theta\n", "theta\n# in degrees\n"),
            ["line 2", "speaks of degrees"],
        ),
    ];
    let plain = [
        ("type,x,y,r\nsquare,0,0,1\n", ["line 2", "`square` is not supported"]),
        ("x (mm),y (mm),r (%)\n0,0,1\n", ["line 1", "one unit"]),
        ("x,y,r (diameter)\n0,0,1\n", ["line 1", "may not be a length"]),
        ("x,y,r (x 10^-3)\n0,0,1\n", ["line 1", "may not be a length"]),
        ("# x y a b theta in degrees\n0 0 2 0.5 0\n0 1 2 0.5 6\n", ["line 1", "speaks of degrees"]),
        ("# each row has x, y and the diameter\n-1 0 2\n1 0 2\n", ["line 1", "does not fit"]),
        ("name x y r\nlid 0 0 1\n#2 0.5 0 1\nbase 3 0 1\n", ["line 3", "looks like a row"]),
        ("# name,x,y,r\n#1,0.5,0,1\nlid,0,0,1\n", ["line 2", "looks like a row"]),
        ("x;y;r\n0,0;0,0;1,0\n#N/D;0,5;1,0\n", ["line 3", "`#N/D;"]),
        ("########\t0\t1\n-1\t0\t1\n", ["line 1", "looks like a row"]),
        ("0 0 2 % the big one\n-1 0 1\n3 0 1\n", ["line 1", "not a number"]),
        ("3\nx y r\n0 0 1\n3 0 1\n", ["line 1", "count is 3"]),
        ("3,,\nx,y,r\n0,0,1\n3,0,1\n", ["line 1", "count is 3"]),
        ("x y r\n0 0 1\n3 0 1\n# rows: 3 circles\n", ["line 4", "count is 3"]),
        ("# rows: 3\n[[0, 0, 1], [3, 0, 1]]\n", ["line 1", "count is 3"]),
        ("set ITEMS := 1 2 3;\nparam: r := 1 1 2 1;\n", ["line 1", "count is 3"]),
        ("param: a b x y := 1 2 1 0 0;\nvar theta := 1 1.57;\n", ["line 2", "not from `var`"]),
        (
            "# container: circle\n# container: polygon:3\nx y r\n0 0 1\n",
            ["line 2", "second container"],
        ),
        ("1,0.5,2,,0.1,0.2,0\n1,0.5,2,,0.3,0.9,1.5\n", ["line 1", "a cell is empty"]),
        ("# x,y,r,label\n0,0,1,1\n5,,1,2\n", ["line 3", "both x and y"]),
        ("# x,y,r,label\n0,0,1,1\n,5,1,2\n", ["line 3", "another column"]),
        ("x,y,r,name\n0,0,1,a\n3,0,1,\"\n0.5,0,1,\"\n", ["line 3", "takes in the next row"]),
        ("1.\t-1,250\t1,125\t1,500\n2.\t1,250\t1,125\t1,500\n", ["line 1", "--decimal"]),
    ];
    let plain = plain.map(|(text, phrases)| (text.to_owned(), phrases));
    for (text, phrases) in unknown_angles.into_iter().chain(others).chain(plain) {
        let run = to_yaml("t", &text, FLAGS);
        assert_eq!(run.code, Some(2), "{text}: {run:?}");
        run.says(&phrases);
    }
    let unordered = "i x y\n2 0.3 0\n1 -0.6 0\n";
    to_yaml("ccin2.txt", unordered, "--radius 0.6").exits(2).says(&["line 2", "numbered 2"]);
    for empty_row in ["[[0, 0, 1], []]", "{{0, 0, 1}, {}}"] {
        to_yaml("t", empty_row, "--columns x,y,r").exits(2).says(&["0 values"]);
    }
}

#[test]
fn a_comment_that_names_the_columns_is_followed() {
    let expected = yaml("shape: circle", &["r: 1, x: 2, y: 3", "r: 1, x: 4, y: 5"]);
    for text in [
        "# id x y r contacts\n0 2 3 1 1\n1 4 5 1 1\n",
        "# columns: x y diameter\n2 3 2\n4 5 2\n",
        "# r, x, y\n[[1, 2, 3], [1, 4, 5]]\n",
        "(* y, x, r *)\n{{3, 2, 1}, {5, 4, 1}}\n",
    ] {
        assert_eq!(to_yaml("t", text, FLAGS).exits(0).stdout, expected, "{text}");
    }
}

#[test]
fn a_container_counts_wherever_a_comment_states_it() {
    let (comment, container) =
        ("# container: {shape: circle, radius: 2}\n", "shape: circle, radius: 2");
    for text in [
        format!("x y r\n0 0 1\n{comment}"),
        format!("{comment}[[0, 0, 1]]\n"),
        format!("{comment}[{{\"x\": 0, \"y\": 0, \"r\": 1}}]\n"),
    ] {
        assert_eq!(to_yaml("t", &text, "").exits(0).stdout, yaml(container, &["r: 1, x: 0, y: 0"]));
    }
}

#[test]
fn what_is_left_open_to_doubt_gets_a_note() {
    for (text, flags, phrase, items) in [
        (
            "x y r\n0 0 1\n# 0.5 0 1\n#1.5 0 1\n",
            "",
            "commented out were skipped, the first at line 3",
            1,
        ),
        ("id,x,y,r,name\n#1,0,0,1,lid\n#2,0.5,0,1\n", "", "were read as items", 2),
        (r#"[{"x": 0, "y": 0, "a": 2, "b": 1, "angle": 9}]"#, "", "past 2π", 1),
        ("2.0\nCentres of unit circles\n-1 0\n1 0\n", "", "line 1 is the largest radius", 2),
        ("x,y,r\n0.5,0.5,0.5\n", "", "--container unit-square", 1),
        ("x,y,a,b,theta (˚)\n0,0,2,1,90\n", "", "turned into radians", 1),
        ("1.\t-1,250\t1,125\t1,500\n", "--decimal comma", "index x y r", 1),
    ] {
        let run = to_yaml("t", text, &format!("{FLAGS} {flags}")).exits(0).says(&[phrase]);
        assert_eq!(run.stdout.matches("x: ").count(), items, "{text}");
    }
}
