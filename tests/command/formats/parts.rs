//! Other people's tables of polygons and rules, and files of bare poses.

use super::{prints, sample, to_yaml};
use crate::support::{Run, Scratch};

fn table(name: &str, text: &str, flags: &str) -> Run {
    to_yaml(name, text, &format!("--container circle {flags}"))
}

fn items(run: &Run) -> Vec<&str> {
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    run.stdout.lines().filter_map(|line| line.strip_prefix("  - {")?.strip_suffix('}')).collect()
}

#[test]
fn a_parts_list_mixes_kinds_and_rules() {
    let expected = [
        "shape: rectangle, width: 30, height: 20, corner_radius: 2, rotations_deg: [0, 90], count: 4, name: lid",
        "shape: polygon, sides: 6, side: 8, count: 6, name: nut",
        "shape: polygon, sides: 5, side: 10, rotations_deg: [0, 180], count: 2, name: tag",
        "r: 6, x: 40, y: 25, fixed: true, name: hole",
    ];
    for mark in ["yes", "TRUE", "1", "x"] {
        assert_eq!(
            items(&table("t.csv", &sample("parts-list.csv").replace("yes", mark), "")),
            expected
        );
    }
}

#[test]
fn rectangles_and_polygons_are_read_from_any_table() {
    let rectangle = "shape: rectangle, width: 3, height: 2";
    for (name, text, item) in [
        ("t.csv", "width,height\n3,2\n", rectangle),
        ("t.csv", "Cutting list\nLength (mm);Width (mm);Material\n3;2;oak\n", rectangle),
        ("t.csv", "Type,W,H,r\nRect,3,2,0\n", rectangle),
        ("t.txt", "# width height\n3 2\n", rectangle),
        (
            "t.json",
            r#"{"parts": [{"shape": "rectangle", "width": 3, "height": 2, "cost": 5}]}"#,
            rectangle,
        ),
        ("t.json", r#"{"width": [3], "height": [2]}"#, rectangle),
        ("t.csv", "shape,width,height\nSquare,3,3\n", "shape: polygon, sides: 4, side: 3"),
        ("t.csv", "shape,width,height\nellipse,3,2\n", "a: 1.5, b: 1, p: 2, t: 0"),
        ("t.csv", "sides,apothem\n7,1\n", "shape: polygon, sides: 7, apothem: 1"),
        (
            "t.csv",
            "a;b;rotations_deg\n2,5;1;\"0;22,5\"\n",
            "a: 2.5, b: 1, p: 2, t: 0, rotations_deg: [0, 22.5]",
        ),
        ("t.csv", "r,clearance,margin\n1,5,5\n", "r: 1"),
        (
            "t.json",
            r#"[{"vertices": [[0, 0], [1, 0], [0, 1]], "rotations_deg": [0, 90]}]"#,
            "shape: polygon, vertices: [[0, 0], [1, 0], [0, 1]], rotations_deg: [0, 90]",
        ),
        (
            "t.csv",
            "shape,width,height,x,y,angle (deg)\nrectangle,3,2,1,1,90\n",
            "shape: rectangle, width: 3, height: 2, x: 1, y: 1, theta_deg: 90",
        ),
    ] {
        let run = table(name, text, "");
        assert_eq!(items(&run), [item], "{text}");
        assert!(!run.stdout.contains("clearance"));
    }
}

#[test]
fn no_verdict_rests_on_a_guess_at_a_polygon() {
    for (text, cause) in [
        ("x,y,width,height\n0,0,3,2\n", "a corner"),
        ("x,y,w,h,theta\n0,0,3,2,0\n", "ellipse's axes"),
        ("type,x,y,width,height\nrect,0,0,3,2\n", "a corner"),
        ("shape,x,y,width,height\nellipse,0,0,3,2\n", "a corner"),
        (
            "# x and y are the lower left corner\nshape,x,y,width,height\nrectangle,0,0,3,2\n",
            "a corner",
        ),
        ("shape,x,y,width,height,turn\nrectangle,0,0,3,2,1\n", "no theta"),
        ("shape,x,y,side,angle\nsquare,0,0,3,45\n", "looks like degrees"),
        ("x,y,vertices\n1,1,\"0 0; 1 0; 0 1\"\n", "its own frame"),
        ("length,width,height\n3,2,1\n", "`length`"),
        ("width,height,rotations_deg\n3,2,\"22,5\"\n", "one angle or two"),
        ("x,y,r,width,height\n0,0,1,3,2\n", "another shape"),
    ] {
        table("t.csv", text, "").exits(2).says(&[cause, ": give --"]);
    }
    for text in [
        "type,x,y,r,sides,side\nsquare,0,0,1,,\n,3,3,,4,1\n",
        "type,width,height\ntriangle,3,2\nlid,3,2\n",
    ] {
        table("t.csv", text, "").exits(2).says(&["line 2", "a polygon is sized by"]);
    }
    let settled = table("t.csv", "x,y,width,height\n0,0,3,2\n", "--columns x,y,width,height");
    assert_eq!(items(&settled), ["shape: rectangle, width: 3, height: 2, x: 0, y: 0, theta: 0"]);
}

#[test]
fn item_gives_bare_poses_their_shape_in_every_source() {
    for (name, text) in [
        ("t.txt", "1 2 0.5\n4 5 0.25\n"),
        ("t.txt", "1 1 2 0.5\n2 4 5 0.25\n"),
        ("t.csv", "id,x,y,angle\n1,1,2,0.5\n2,4,5,0.25\n"),
        ("t.csv", "sides,x,y,angle\n6,1,2,0.5\n6,4,5,0.25\n"),
        ("t.json", r#"{"centers": [[1, 2], [4, 5]], "angles_rad": [0.5, 0.25]}"#),
        ("t.m", "{{1, 2, 0.5}, {4, 5, 0.25}}"),
        ("t.py", "hexagons = [[1, 2, 0.5], [4, 5, 0.25]]"),
        ("t.json", r#"{"r": 9, "positions": [[1, 2, 0.5], [4, 5, 0.25]]}"#),
        ("t.json", r#"{"centers": [[1, 2], [4, 5]], "angles": [0.5, 0.25]}"#),
        (
            "t.json",
            r#"{"items": [{"x": 1, "y": 2, "theta": 0.5}, {"x": 4, "y": 5, "theta": 0.25}]}"#,
        ),
    ] {
        let run = table(name, text, "--item polygon:6");
        let expected = ["x: 1, y: 2, theta: 0.5", "x: 4, y: 5, theta: 0.25"];
        assert_eq!(
            items(&run),
            expected.map(|pose| format!("shape: polygon, sides: 6, side: 1, {pose}"))
        );
        run.says(&[
            "at the file's angle 0 it has a flat bottom, so a corner points along the x axis",
        ]);
    }
}

#[test]
fn items_turn_is_added_to_each_angle() {
    let scratch = Scratch::new();
    scratch.write("t.txt", "0 0 1\n");
    for (unit, angle) in
        [("degrees", "theta_deg: 31}"), ("radians", "theta: 1.52359877559829887307710723")]
    {
        let item = "--item={shape: hexagon, side: 2, theta_deg: 30}";
        let run = scratch.ovalpack(&[
            "convert",
            "t.txt",
            "-o-",
            "--container=circle",
            item,
            "--angles",
            unit,
        ]);
        prints(run, &[angle]).says(&["a corner points 30° from the x axis"]);
    }
}

#[test]
fn item_leaves_no_room_for_a_guess() {
    for (text, flags, cause) in [
        ("0 0 90\n2 0 45\n", "--item square", "--angles"),
        ("x,y,r\n0,0,1\n", "--item square", "only poses"),
        ("# x y r\n0 0 1\n", "--item square", "only poses"),
        ("x,y,theta,scale\n0,0,1,2\n", "--item square", "`scale`"),
        ("x,y,turn\n0,0,1\n", "--item square", "no theta"),
        ("x,y,theta,size\n0,0,1,2\n3,0,1,1\n", "--item square", "`size`"),
        ("x,y,theta,n_sides\n0,0,1,5\n", "--item square", "`n_sides`"),
        ("x,y,theta,type\n0,0,1,square\n3,0,1,triangle\n", "--item square", "`triangle`"),
        ("x,y,theta,flip\n0,0,1,true\n", "--item triangle", "`flip`"),
        (r#"{"poses": [[0, 0], [3, 0]], "angles": [1, 2]}"#, "--item square", "`angles"),
        (r#"{"poses": [[0, 0, 1], [3, 0, 1]], "scales": [1, 2]}"#, "--item square", "`scales"),
        ("0.5 0 1 1 1\n", "--item square", "5 columns"),
        ("0 0 1\n", "--item rectangle", "a size goes in a mapping"),
        ("0 0 1\n", "--item polygon:2", "from 3"),
    ] {
        table("t.txt", text, flags).exits(2).says(&[cause]);
    }
}

/// A square with a corner on each axis reaches 1 to its left, and the triangle's wall is at −2.
#[test]
fn polypacks_items_and_container_have_a_corner_on_the_x_axis() {
    let scratch = Scratch::new();
    scratch.write("in.json", sample("polypack.json"));
    prints(scratch.run("verify in.json"), &["polypack", "a corner points along the x axis"]);
    scratch.write("out.json", sample("polypack.json").replacen("-0.9", "-1.01", 1));
    scratch.run("verify out.json").exits(1);
    scratch.write("cut.json", sample("polypack.json").replace(": 2,", ": 3,"));
    scratch.run("verify cut.json").exits(2).says(&["the count is 3"]);
}

#[test]
fn a_parts_list_loses_no_copies_and_no_rules() {
    let list = |heading: &str, cells: [&str; 2]| {
        table("t.csv", &format!("width,height,{heading}\n3,2,{}\n3,2,{}\n", cells[0], cells[1]), "")
    };
    for (heading, cells, cause) in [
        ("pcs", ["2", "5"], "copies"),
        ("Quantity required", ["1", "2"], "copies"),
        ("number", ["4", "2"], "copies"),
        ("can_rotate", ["yes", "no"], "how the part turns"),
        ("rotations", ["4", "2"], "number of turns"),
        ("rotations (rad)", ["0;1.57", "0"], "radians"),
        ("rotations_deg", ["90/180", "0"], "a quotient"),
        ("rotations_deg", ["none", "0"], "no turning"),
        ("unit", ["mm", "in"], "different units"),
        ("type", ["lid", "oval plate"], "another shape"),
    ] {
        list(heading, cells).exits(2).says(&[cause, "--columns"]);
    }
    let rectangle = "shape: rectangle, width: 3, height: 2";
    for (heading, cells) in
        [("number", ["101", "102"]), ("rotatable", ["yes", ""]), ("unit", ["mm", "mm"])]
    {
        assert_eq!(items(&list(heading, cells)), [format!("{rectangle}, count: 2")]);
    }
    for key in ["rotations", "allowed_orientations", "allowed_rotations_deg"] {
        let run = table("t.json", &format!(r#"[{{"w": 3, "h": 2, "{key}": [0, 90]}}]"#), "");
        assert_eq!(items(&run), [format!("{rectangle}, rotations_deg: [0, 90]")]);
    }
}
