//! Drawings of outlines, as parts and as nests.

use serde_json::{Value, json};

use super::drawings::{dxf, svg};
use super::{to_yaml, verified};
use crate::support::{Run, Scratch, number, rows, shared};

fn lines(points: &[[f64; 2]], more: &str) -> String {
    let line = |ends: &[[f64; 2]]| {
        let [[x, y], [to_x, to_y]] = [ends[0], ends[1]];
        format!("0 LINE {more} 10 {x} 20 {y} 11 {to_x} 21 {to_y} ")
    };
    points.windows(2).map(line).collect()
}

fn corners([x, y, width, height]: [f64; 4]) -> [[f64; 2]; 5] {
    [[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]]
}

fn loose(sides: [f64; 4]) -> String {
    lines(&corners(sides), "")
}

fn rect(sides: [f64; 4]) -> String {
    let vertices: String =
        corners(sides)[..4].iter().map(|[x, y]| format!("10 {x} 20 {y} ")).collect();
    format!("0 LWPOLYLINE 70 1 {vertices}")
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

fn as_parts(content: &str) -> Run {
    to_yaml("a", content, "--as parts --container circle --to json")
}

fn float(value: &Value) -> f64 {
    let quotient =
        |text: &str| text.split('/').map(|it| it.parse::<f64>().unwrap()).reduce(|a, b| a / b);
    value.as_f64().or_else(|| quotient(value.as_str()?)).unwrap_or(0.0)
}

/// The signed area of a ring: its chords' polygon, and each arc's segment.
fn ring_area(ring: &Value) -> f64 {
    let vertices = ring.as_array().unwrap();
    let term = |(from, to): (&Value, &Value)| {
        let [x, y, to_x, to_y] = [&from[0], &from[1], &to[0], &to[1]].map(float);
        let (sweep, chord) = (4.0 * float(&from[2]).atan(), (to_x - x).hypot(to_y - y));
        let segment = (chord / (sweep / 2.0).sin()).powi(2) / 8.0 * (sweep - sweep.sin());
        (x * to_y - y * to_x) / 2.0 + if sweep == 0.0 { 0.0 } else { segment }
    };
    vertices.iter().zip(vertices.iter().cycle().skip(1)).map(term).sum()
}

/// Each part's area and number of holes.
#[track_caller]
fn measures(run: Run) -> Vec<(f64, usize)> {
    let measure = |item: &Value| {
        let holes = item["holes"].as_array().map_or(&[][..], Vec::as_slice);
        let area = ring_area(&item["vertices"]).abs()
            - holes.iter().map(|it| ring_area(it).abs()).sum::<f64>();
        vec![(area, holes.len()); item["count"].as_u64().unwrap_or(1) as usize]
    };
    run.exits(0).json()["items"].as_array().unwrap().iter().flat_map(measure).collect()
}

/// The verdict, the number of items and that of sheets, or else the refusal.
fn outcome(content: &str, flags: &str) -> String {
    let run = verified("a", content, flags);
    if run.code == Some(2) {
        return run.stderr;
    }
    let report = run.json();
    format!(
        "{} {} on {}",
        report["verdict"].as_str().unwrap(),
        report["items"],
        report["sheets"].as_u64().unwrap_or(1)
    )
}

#[test]
fn real_parts_have_their_holes_and_areas() {
    let Some(folder) = shared("nesting").map(|folder| folder.join("dxf")) else { return };
    let table = rows(folder.join("parts.csv"));
    assert!(!table.is_empty());
    for row in table {
        let text = std::fs::read(folder.join(&row["file"])).unwrap();
        let parts = measures(to_yaml("a.dxf", text, "--as parts --container circle --to json"));
        assert_eq!(
            [parts.len() as f64, parts[0].1 as f64],
            ["parts", "holes"].map(|key| number(&row, key))
        );
        assert!((parts[0].0 / number(&row, "area") - 1.0).abs() < 1e-3, "{row:?}: {parts:?}");
    }
}

#[test]
fn loose_lines_join_despite_repeats_marks_and_neighbours() {
    let plate = loose([0.0, 0.0, 40.0, 20.0]);
    let hole = loose([5.0, 5.0, 10.0, 10.0]);
    let one = &[(800.0, 0)][..];
    for (others, expected) in [
        (lines(&[[40.0, 0.0], [0.0, 0.0]], ""), one),
        (lines(&[[0.0, 0.0], [15.0, 0.0], [40.0, 0.0]], ""), one),
        (plate.clone(), one),
        ("0 HATCH 10 7 20 7 91 1 10 0 20 0 10 40 20 0 10 40 20 20 75 0 10 9 20 9".into(), one),
        (rect([0.0, 0.0, 40.0, 20.0]), one),
        (
            lines(&[[0.0, 0.0], [-5.0, 0.0]], "")
                + &lines(&[[20.0, -5.0], [20.0, 25.0]], "")
                + "0 TEXT",
            one,
        ),
        (lines(&[[0.0, 0.0], [40.0, 20.0]], "8 Bend"), one),
        (lines(&corners([5.0, 5.0, 9.0, 9.0])[..4], ""), one),
        (hole.clone(), &[(700.0, 1)]),
        (hole + &loose([6.0, 6.0, 2.0, 2.0]), &[(700.0, 1), (4.0, 0)]),
        (loose([40.0, 0.0, 10.0, 20.0]), &[(800.0, 0), (200.0, 0)]),
        (loose([40.0, 20.0, 10.0, 20.0]), &[(800.0, 0), (200.0, 0)]),
    ] {
        assert_eq!(
            measures(as_parts(&dxf("", &format!("{plate} {others}")))),
            expected,
            "{others}"
        );
    }
}

#[test]
fn what_is_no_outline_and_no_mark_is_refused_with_its_place() {
    let plate = rect([0.0, 0.0, 40.0, 20.0]);
    let ring = |gap: f64| [[50.0, 0.0], [90.0, 0.0], [90.0, 20.0], [50.0, 20.0], [50.0, gap]];
    let scattered =
        [[[50.0, 0.0], [90.0, 0.0]], [[90.0, 0.1], [70.0, 30.0]], [[69.9, 30.0], [50.0, 0.2]]];
    for (others, causes) in [
        (lines(&ring(0.01), ""), &["gap of 0.01", "(50, 0.01)"][..]),
        (lines(&ring(0.0)[..4], ""), &["gap of 20", "(50, 20)"]),
        (scattered.map(|ends| lines(&ends, "")).concat(), &["gap of 0.2"]),
        ("0 ARC 10 9 20 9 40 3 50 0 51 350".into(), &["gap of 0.523", "(12, 9)"]),
        (lines(&[[40.0, 0.0], [50.0, 10.0], [40.0, 20.0]], ""), &["gap of 20"]),
        (lines(&ring(0.0), "") + &lines(&[[50.0, 0.0], [90.0, 20.0]], ""), &["branch"]),
        ("0 HATCH 91 1 10 40 20 0 10 50 20 0 10 40 20 20 75 0".into(), &["could be an item"]),
        (circle(40.0, 10.0, 2.0), &["(40, 10)", "crosses"]),
        (circle(9.0, 9.0, 2.0) + &circle(10.0, 9.0, 2.0), &["of hole", "crosses"]),
        (
            "0 LWPOLYLINE 70 1 10 50 20 0 10 70 20 20 10 70 20 0 10 50 20 20".into(),
            &["(50, 0)", "crosses"],
        ),
    ] {
        as_parts(&dxf("", &format!("{plate} {others}"))).exits(2).says(&["line "]).says(causes);
    }
}

#[test]
fn an_outline_inside_a_part_is_a_hole_only_where_that_is_said() {
    let (sheet, plate) = (rect([0.0, 0.0, 100.0, 50.0]), rect([5.0, 5.0, 40.0, 40.0]));
    let (hole, other) = (rect([10.0, 10.0, 20.0, 20.0]), rect([60.0, 5.0, 9.0, 9.0]));
    let blocks = format!(
        "0 BLOCK 2 P {plate} {hole} 0 ENDBLK 0 BLOCK 2 ALL {sheet} {plate} {hole} {other} 0 ENDBLK"
    );
    let of = |entities: &str, flags| outcome(&dxf(&blocks, entities), flags);
    let all = format!("{sheet} {plate} {hole} {other}");
    for unsaid in [&all, "0 INSERT 2 ALL", &format!("{sheet} {plate} {other} {other}")] {
        assert!(of(unsaid, "").contains("--as nest"), "{unsaid}");
        assert_eq!(of(unsaid, "--as nest"), "certified 2 on 1");
    }
    let with = |more: String| of(&format!("{sheet} 0 INSERT 2 P {more}"), "");
    assert_eq!(with(rect([10.0, 10.0, 5.0, 5.0])), "certified 2 on 1");
    assert_eq!(with(rect([10.0, 10.0, 20.0, 20.0])), "certified 2 on 1");
    assert_eq!(with(rect([9.0, 10.0, 5.0, 5.0])), "violated 2 on 1");
    assert_eq!(with("0 INSERT 2 P".into()), "violated 2 on 1");
    assert_eq!(with("0 INSERT 2 P 10 2 20 1".into()), "violated 2 on 1");
    assert_eq!(with(rect([95.0, 5.0, 9.0, 9.0])), "violated 2 on 1");
    assert_eq!(with(rect([200.0, 5.0, 9.0, 9.0])), "violated 2 on 1");
    let washer = format!("{sheet} {other} {} {}", circle(25.0, 25.0, 9.0), circle(25.0, 25.0, 4.0));
    assert_eq!(
        [of(&washer, ""), of(&washer, "--as nest")],
        ["violated 3 on 1", "certified 2 on 1"]
    );
    let page = "<rect width='200' height='160' fill='white'/><rect width='99' height='50'/>";
    let frame = "<path d='M5 5h40v40h-40zm5 5h20v20h-20z'/>";
    assert_eq!(
        outcome(&svg(&format!("{page}{frame}<path d='M10 10h9v9z'/>")), ""),
        "certified 2 on 1"
    );
    assert_eq!(
        outcome(&svg(&format!("{page}{frame}<path d='M90 10h19v9z'/>")), ""),
        "violated 2 on 1"
    );
    let hair = "<path d='M44.99999999999999999999 10h9v9h-9z'/>";
    assert_eq!(outcome(&svg(&format!("{page}{frame}{hair}")), "--tol 0"), "violated 2 on 1");
}

#[test]
fn congruent_outermost_outlines_are_sheets() {
    let sheets = |second: [f64; 4], x| {
        let first = rect([0.0, 0.0, 100.0, 50.0]) + &rect([0.0, 0.0, 40.0, 40.0]);
        dxf("", &(first + &loose(second) + &rect([x, 0.0, 40.0, 40.0]) + &circle(200.0, 45.0, 2.0)))
    };
    assert_eq!(outcome(&sheets([110.1, 0.0, 100.0, 50.0], 110.1), ""), "certified 3 on 2");
    assert_eq!(outcome(&sheets([110.1, 0.0, 100.0, 50.0], 110.0), ""), "violated 3 on 2");
    assert!(outcome(&sheets([110.0, 0.0, 99.0, 50.0], 111.0), "").contains("--as nest"));
    let bare = dxf(
        "",
        &(rect([0.0, 0.0, 40.0, 40.0]) + &circle(9.0, 9.0, 2.0) + &rect([39.0, 0.0, 9.0, 9.0])),
    );
    assert_eq!(outcome(&bare, "--as nest --container rectangle"), "violated 2 on 1");
}

#[test]
fn what_may_hide_an_item_among_circles_is_never_passed_in_silence() {
    let two = "<circle cx='20' cy='20' r='10'/><circle cx='50' cy='20' r='10'/>";
    let among = |other: &str| {
        svg(&format!("{two}<g stroke='red' stroke-width='.1' fill='none'>{other}</g>"))
    };
    assert!(
        outcome(&among("<path d='M0 0h30M30.1 0l-9 30M21 30.1L0 .1'/>"), "--container rectangle")
            .contains("gap")
    );
    assert_eq!(
        outcome(&among("<rect x='15' y='19' width='40' height='2'/>"), "--container rectangle"),
        "violated 3 on 1"
    );
    let walls = "<path d='M9 12h53M61 11v21M62 31H9M10 32V11'/>";
    assert!(
        outcome(&among(walls).replacen('\n', "<rect width='100%' height='100%'/>", 1), "")
            .contains("--container")
    );
    let in_dxf = |other: &str| dxf("", &(circle(0.0, 0.0, 1.0) + &circle(3.0, 0.0, 1.0) + other));
    for (content, warning) in [
        (among("<path d='M20 15h30' stroke-width='8' stroke-linecap='round'/>"), "width"),
        (
            among(
                "<marker id='m'><circle r='9'/></marker><path d='M20 15h9' marker-end='url(#m)'/>",
            ),
            "marker",
        ),
        (in_dxf("0 LWPOLYLINE 43 1 10 0 20 0.5 10 3 20 0.5"), "width"),
        (in_dxf("0 CIRCLE 60 1 10 1 20 0 40 1"), "hidden"),
        (in_dxf("0 CIRCLE 6 Center2 10 9 20 0 40 1"), "dashed"),
    ] {
        verified("a", content, "-q --container rectangle").says(&["warning", warning]);
    }
}

#[test]
fn a_plate_around_circles_is_the_container_unless_it_is_said_to_be_a_part() {
    let scratch = Scratch::new();
    scratch.write(
        "a.dxf",
        dxf("", &(rect([0.0, 0.0, 40.0, 20.0]) + &circle(9.0, 9.0, 2.0) + &circle(19.0, 9.0, 2.0))),
    );
    let solve = |flags| {
        scratch.run(&format!("solve a.dxf --container circle --effort 1 --json {flags}")).exits(0)
    };
    assert_eq!(solve("-q").says(&["warning", "--as parts"]).json()["items"], 2);
    assert_eq!(solve("--as parts").json()["items"], 1);
}

#[test]
fn a_border_around_a_part_with_a_hole_gets_a_warning() {
    let rings =
        [0.0, 1.0, 2.0].map(|inset| rect([inset, inset, 9.0 - 2.0 * inset, 9.0 - 2.0 * inset]));
    as_parts(&dxf("", &rings.concat())).exits(0).says(&["warning", "border"]);
}

#[test]
fn several_drawings_and_lists_of_them_are_in_the_first_unit() {
    let scratch = Scratch::new();
    let in_unit = |code, entities: &str| {
        format!("0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n{code}\n0\nENDSEC\n{}", dxf("", entities))
    };
    scratch
        .write("mm.dxf", in_unit(4, &(rect([0.0, 0.0, 40.0, 20.0]) + &rect([5.0, 5.0, 9.0, 9.0]))));
    scratch.write("inch.dxf", in_unit(1, &rect([7.0, 7.0, 1.0, 0.5])));
    scratch.write(
        "cm.svg",
        "<svg width='5cm' height='5cm' viewBox='0 0 10 10'><path d='M1 1h2v4z'/></svg>",
    );
    scratch.write("list.csv", "name,file,qty,diameter,rotations\nlid,mm.dxf,2,,0;90\n,inch.dxf,1,,\n,cm.svg,1,,\npin,,3,4,\n");
    let items =
        &scratch.run("convert list.csv --container circle -o - --to json").exits(0).json()["items"];
    assert_eq!(
        [&items[0]["name"], &items[0]["count"], &items[0]["rotations_deg"]],
        [&json!("lid"), &json!(2), &json!([0, 90])]
    );
    assert_eq!(
        [&items[1]["name"], &items[1]["vertices"][2]],
        [&json!("inch"), &json!([25.4, 12.7])]
    );
    assert_eq!(
        [&items[2]["vertices"], &items[3]["r"]],
        [&json!([[0, 0], [10, 0], [10, -20]]), &json!(2)]
    );
    for list in
        ["file\nmm.dxf\ninch.dxf\ncm.svg\n", "File;Qty\r\nmm.dxf;1\r\ninch.dxf;1\r\ncm.svg;1\r\n"]
    {
        scratch.write("short.csv", list);
        assert_eq!(
            measures(scratch.run("convert short.csv --container circle -o - --to json")).len(),
            3
        );
    }
    let solved =
        scratch.run("solve mm.dxf inch.dxf cm.svg --container rectangle --effort 1 --json");
    assert_eq!(solved.exits(0).json()["items"], 3);
    scratch.write("list.csv", "file,qty\nmm.dxf,1\nlost.dxf,2\n");
    scratch
        .run("convert list.csv --container circle -o -")
        .exits(2)
        .says(&["list.csv: line 3: lost.dxf"]);
}

#[test]
fn the_gaps_leave_room_for_what_was_joined() {
    let ring = [[0.0, 0.0], [40.0, 0.0], [40.0, 20.0], [0.0, 0.002]];
    let run = to_yaml(
        "a",
        dxf("", &lines(&ring, "")),
        "--as parts --container circle --clearance 2 --to json",
    );
    let read = run.exits(0).says(&["ends up to 0.0021 apart"]).json();
    assert!(
        (2.004..2.01).contains(&float(&read["clearance"])) && float(&read["margin"]) >= 0.002,
        "{read}"
    );
}

#[test]
fn a_part_whose_sides_lie_on_other_lines_is_not_lost() {
    // With one line twice, the outlines are no longer drawn in turn.
    let sheet = lines(&[[60.0, 0.0], [60.0, 50.0]], "") + &loose([0.0, 0.0, 60.0, 50.0]);
    let with = |parts: &str, y| {
        outcome(&dxf("", &format!("{sheet}{parts}{}", rect([40.0, y, 9.0, 9.0]))), "")
    };
    let strip = loose([0.0, 0.0, 60.0, 20.0]);
    assert_eq!([with(&strip, 30.0), with(&strip, 15.0)], ["certified 2 on 1", "violated 2 on 1"]);
    let shared = with(&(loose([0.0, 0.0, 30.0, 20.0]) + &loose([30.0, 0.0, 30.0, 20.0])), 15.0);
    assert!(shared.contains("branch"), "{shared}");
}

#[test]
fn a_turn_that_was_rounded_up_is_whole() {
    let with = |other: &str| dxf("", &(circle(0.0, 0.0, 1.0) + &circle(9.0, 0.0, 1.0) + other));
    for end in ["6.28319", "6.2832"] {
        let ellipse = with(&format!("0 ELLIPSE 10 2 20 0 11 2 21 0 40 0.5 41 0 42 {end}"));
        assert_eq!(outcome(&ellipse, "--container rectangle"), "violated 3 on 1");
    }
    let empty = with("0 ARC 10 1 20 0 40 1 50 0 51 0");
    verified("a", empty, "-q --container rectangle").says(&["warning", "may be whole"]);
}

#[test]
fn a_hole_that_the_drawing_casts_doubt_on_gets_a_warning() {
    for (paint, hole, is_doubted) in [
        ("", "h20v20h-20z", true),
        ("", "v20h20v-20z", false),
        ("style='fill-rule:evenodd'", "h20v20h-20z", false),
        ("fill='none' stroke='red'", "h20v20h-20z", false),
    ] {
        let run = as_parts(&svg(&format!("<path {paint} d='M5 5h40v40h-40zm5 5{hole}'/>")));
        assert_eq!(run.stderr.contains("shows filled"), is_doubted, "{paint} {hole}");
        assert_eq!(measures(run), [(1200.0, 1)]);
    }
    let [large, small] = [40.0, 9.0].map(|side| rect([0.0, 0.0, side, side]));
    let blocks = format!("0 BLOCK 2 A {large} 0 ENDBLK 0 BLOCK 2 B {small} 0 ENDBLK");
    let nest = rect([-5.0, -5.0, 100.0, 50.0]) + "0 INSERT 2 A 0 INSERT 2 B 10 9 20 9";
    verified("a", dxf(&blocks, &nest), "-q --as nest").says(&["warning", "another block"]);
}

#[test]
fn an_editors_unseen_page_and_clip_are_no_parts() {
    let part = "<path d='M10 10h40v20z'/>";
    let clipped = |at: &str| {
        svg(&format!(
            "<defs><rect id='r' width='99' height='99'/></defs>\
             <clipPath id='c'><use xlink:href='#r' style='overflow:visible' {at}/></clipPath>\
             <g clip-path='url(#c)'>{part}</g>"
        ))
    };
    let framed = |side| svg(&format!("<path d='M0 0h{side}v160H0z' fill='none'/>{part}"));
    for content in [clipped(""), framed(200)] {
        assert_eq!(measures(as_parts(&content)), [(400.0, 0)]);
    }
    as_parts(&clipped("x='20'")).exits(2).says(&["clip"]);
    as_parts(&framed(99)).exits(0).says(&["warning", "does not show"]);
}

#[test]
fn our_edited_dxf_still_has_its_keep_outs() {
    let scratch = Scratch::new();
    scratch.write(
        "a.yaml",
        "container: {shape: rectangle, width: 200, height: 100}
items:
  - {vertices: [[0, 0], [9, 0], [9, 5], [5, 5], [5, 9], [0, 9]], x: -80, y: 0, theta: 0}
  - {shape: rectangle, width: 20, height: 40, x: 100, y: 0, keep_out: true}
  - {vertices: [[30, 0, 1], [-30, 0, 1]], holes: [[[9, 0, 1], [-9, 0, 1]]], x: 0, y: 0, theta: 0, keep_out: true}",
    );
    scratch.run("draw a.yaml -o a.dxf").exits(0);
    let drawn = scratch.read("a.dxf");
    let with_circle = |x: f64| {
        let start = format!("\nENTITIES\n0\nCIRCLE\n10\n{x}\n20\n0\n40\n2\n");
        outcome(&drawn.replace('\r', "").replacen("\nENTITIES\n", &start, 1), "")
    };
    let [clear, in_hole, on_ring, on_clamp] = [50.0, 0.0, 20.0, 95.0].map(with_circle);
    assert_eq!([clear, in_hole], ["certified 2 on 1"; 2]);
    assert_eq!([on_ring, on_clamp], ["violated 2 on 1"; 2]);
}
