//! Polygons, the newer containers and the rules, in our own formats and in those that lack them.

use super::{prints, sample, to_yaml};
use crate::support::Scratch;

fn instance(items: &str) -> String {
    format!("container: circle\nitems:\n  - {{r: 1}}\n  - {items}\n")
}

#[test]
fn each_of_our_formats_reads_and_writes_its_samples_of_versions_2_and_3() {
    let names = |stem| ["yaml", "json", "csv", "dat"].map(|kind| (stem, format!("{stem}.{kind}")));
    for (stem, name) in ["parts", "nest"].into_iter().flat_map(names) {
        let (scratch, name, yaml) = (Scratch::new(), &name, sample(&format!("{stem}.yaml")));
        scratch.write("in.yaml", &yaml);
        scratch.run(&format!("convert in.yaml -o new-{name}")).exits(0);
        assert_eq!(
            std::fs::read_to_string(scratch.path(&format!("new-{name}"))).unwrap(),
            sample(name)
        );
        assert_eq!(to_yaml(name, sample(name), "").exits(0).stdout, yaml);
        prints(scratch.run(&format!("verify new-{name}")), &["certified"]);
    }
}

#[test]
fn holes_and_sheets_count_only_in_our_own_files_and_are_not_dropped_in_silence() {
    let older = to_yaml("n.csv", sample("nest.csv").replacen(",5,3\n", ",5,2\n", 1), "").exits(0);
    assert!(!older.stdout.contains("sheet") && !older.stdout.contains("[3, 0, 1]"), "{older:?}");
    older.says(&["`holes` was not used", "`sheet` was not used"]);
    let ring = "[[1, 0], [-1, 0], [0, 1]]";
    let circles = r#"{"r": 3, "x": 0, "y": 0}, {"r": 1, "x": 9, "y": 0}"#;
    let part = format!(r#""[[-9, -9], [9, -9], [0, 9]]","[{ring}]",2"#);
    for (key, text) in [
        ("holes", format!("vertices,holes,qty\n{part}\n")),
        ("holes", format!(r#"{{"parts": [{{"vertices": {ring}, "holes": [{ring}], "qty": 3}}]}}"#)),
        ("sheet", "r,sheet,x,y\n1,1,0,0\n1,2,9,0\n1,2,5,0\n".into()),
        ("holes", format!(r#"[{{"r": 3, "x": 20, "y": 0, "holes": [{ring}]}}, {circles}]"#)),
        ("sheet", format!(r#"[{{"r": 3, "x": 20, "y": 0, "sheet": 2}}, {circles}]"#)),
        ("holes", format!(r#"{{"circles": [{circles}], "holes": [{ring}]}}"#)),
        ("holes", format!(r#"{{"circles": [{circles}], "plate": {{"holes": [{ring}]}}}}"#)),
    ] {
        let run = to_yaml("other", text, "--container rectangle").exits(0);
        run.says(&[&format!("warning: other: `{key}` was not used")]);
    }
    let placed = format!(r#"[{{"vertices": {ring}, "x": 0, "y": 0, "holes": [], "sheet": 2}}]"#);
    to_yaml("t.json", placed, "--container rectangle").exits(2).says(&["its own frame"]);
    let list = to_yaml("t.csv", "r,sheet,qty\n1,steel,2\n2,brass,1\n", "--container circle");
    assert!(!list.exits(0).stderr.contains("warning"));
}

#[test]
fn formats_of_circles_refuse_or_name_each_key_of_version_3() {
    let packing = |container: &str, item: &str| {
        let items = format!("[{{r: 1, x: 2, y: 2}}, {{x: -2, y: 0, r: 1{item}}}]");
        format!("container: {{shape: rectangle, width: 8, height: 8{container}}}\nitems: {items}")
    };
    for to in ["--to pac", "--to packomania"] {
        to_yaml("p.yaml", packing(", free: width", ""), to).exits(0).says(&["lost free"]);
        for (container, item, cause) in [
            (", holes: [[[0, 0], [1, 0], [0, 1]]]", "", "a container of vertices"),
            ("", ", holes: [[[0, 0], [0.5, 0], [0, 0.5]]]", "an outline"),
            ("", ", keep_out: true", "a keep-out"),
            ("", ", sheet: 2", "several sheets"),
        ] {
            to_yaml("p.yaml", packing(container, item), to).exits(2).says(&[cause]);
        }
    }
}

#[test]
fn version_2_is_written_only_where_it_is_needed() {
    for (text, version) in [
        (instance("{shape: ellipse, a: 2, b: 1}"), 1),
        (format!("format: 2\nclearance: 0\n{}", instance("{r: 1, fixed: false}")), 1),
        (format!("margin: 1\n{}", instance("{r: 1}")), 2),
        (instance("{a: 2, b: 1, p: 3}"), 2),
        (instance("{a: 2, b: 1, rotations_deg: 0}"), 2),
        (instance("{r: 1, x: 0, y: 0, fixed: true}"), 2),
        (instance("{r: 1}").replace("circle", "{shape: rectangle, height: 2}"), 2),
        (instance("{r: 1}").replace("circle", "{shape: square, theta_deg: 45}"), 2),
        (instance("{r: 1}").replace("circle", "{shape: circle, center: fit}"), 2),
    ] {
        let written = to_yaml("in.yaml", &text, "").exits(0).stdout.clone();
        assert!(written.starts_with(&format!("format: {version}\n")), "{text}");
    }
}

#[test]
fn bad_polygons_and_rules_are_refused_with_their_place_and_cause() {
    let many = format!("{{vertices: [{}]}}", "[0, 1], ".repeat(30_000));
    for (item, cause) in [
        (
            "{vertices: [[0, 0], [2, 0], [1, 0.5], [2, 2], [0, 2]], corner_radius: 0.1}",
            "for convex polygons",
        ),
        ("{r: 1, holes: [[[5, 5], [6, 5], [5, 6]]]}", "hole 1 lies outside"),
        ("{vertices: [[0, 0], [1, 1], [1, 0], [0, 1]]}", "crosses itself"),
        ("{vertices: [[0, 0], [1, 1], [2, 2]]}", "no area"),
        ("{vertices: [[0, 0], [1, 1, 1, 1], [2, 0]]}", "[x, y, bulge]"),
        (&many, "limit of 10,000"),
        ("{shape: rectangle, width: 2, height: 1, corner_radius: 0.51}", "too large"),
        ("{shape: hexagon, r: 1}", "not by r"),
        ("{shape: star, side: 1}", "`star` is not supported"),
        ("{width: 2, height: 1}", "shape: rectangle"),
        ("{shape: square, side: 1, rotations: [0]}", "rotations"),
        ("{shape: square, side: 1, rotations_deg: []}", "1 to 360"),
        ("{r: 1, fixed: true}", "needs a pose"),
        ("{r: 1, x: 0, y: 0, fixed: maybe}", "true or false"),
        ("{r: 1, x: 0, y: 0}", "only fixed ones"),
    ] {
        to_yaml("in.yaml", instance(item), "").exits(2).says(&["in.yaml", "line 4", cause]);
    }
}

#[test]
fn merge_keys_and_counts_take_polygons_and_stay_bounded() {
    let text = "container: circle\nitems:\n  - &a {shape: square, side: 1, rotations_deg: [0]}\n  \
                - {<<: *a, side: 2, count: 3}\n";
    let merged = "{shape: polygon, sides: 4, side: 2, rotations_deg: [0], count: 3}";
    prints(to_yaml("in.yaml", text, ""), &[merged]);
    let parabola: String = (0..1000).map(|x| format!("[{x}, {}], ", x * x)).collect();
    let huge = instance(&format!("{{vertices: [{parabola}], count: 900000}}"));
    to_yaml("in.yaml", huge, "").exits(2).says(&["512 MB"]);
}

#[test]
fn degrees_stay_exact_for_polygons_and_limited_turns_alone() {
    let placed =
        |keys: &str| format!("container: circle\nitems: [{{{keys}, x: 0, y: 0, theta_deg: 90}}]");
    for (keys, flags, angle) in [
        ("shape: square, side: 1", "", "theta_deg: 90"),
        ("a: 2, b: 1, rotations_deg: [90]", "", "theta_deg: 90"),
        ("a: 2, b: 1", "--rotations 0,90", "theta_deg: 90"),
        ("a: 2, b: 1", "", "theta: 1.570796326794896619231321691639"),
    ] {
        prints(to_yaml("in.yaml", placed(keys), flags), &[angle]);
    }
}

#[test]
fn a_format_refuses_by_name_what_it_cannot_hold_and_says_what_it_loses() {
    let packing = |container: &str, item: &str| {
        format!("container: {{{container}}}\nitems: [{{{item}, x: 0, y: 0}}]\n")
    };
    let square = "shape: square, side: 4";
    for (container, item, format, name) in [
        (square, "shape: hexagon, side: 1", "pac", "a polygon"),
        (square, "shape: rectangle, width: 1, height: 1", "packomania", "a rectangle"),
        ("shape: ellipse, a: 3, b: 2", "r: 1", "pac", "an ellipse container"),
        ("vertices: [[-5, -2], [5, -2], [0, 5]]", "r: 1", "packomania", "vertices"),
        ("shape: square, side: 4, theta_deg: 30", "r: 1", "pac", "turned"),
        ("shape: square, side: 4, theta: 1", "r: 1", "packomania", "turned"),
        (square, "shape: square, side: 1/3", "ampl", "a quotient"),
    ] {
        to_yaml("in.yaml", packing(container, item), &format!("--to {format}"))
            .exits(2)
            .says(&["cannot hold", name]);
    }
    for format in ["pac", "packomania"] {
        let text = format!("clearance: 0.5\n{}", packing(square, "r: 1, fixed: true"));
        to_yaml("in.yaml", text, &format!("--to {format}"))
            .exits(0)
            .says(&["lost clearance, fixed"]);
    }
}

#[test]
fn a_pac_holds_a_container_that_is_turned_by_radians() {
    let pac = "#PACKING\n#CONTAINER\nRectangle\n1\n3 1 0 0 1.5\n#CONTENT\nCircle\n1\n0.5 0 2\n";
    let scratch = Scratch::new();
    scratch.write("in.pac", pac);
    scratch.run("verify in.pac").exits(0);
    assert_eq!(scratch.run("convert in.pac -o - --to pac").exits(0).stdout, pac);
}

#[test]
fn a_models_data_of_version_2_is_no_packing() {
    let scratch = Scratch::new();
    scratch.write("in.yaml", format!("clearance: 0.5\n{}", instance("{r: 2}")));
    scratch.run("export in.yaml --to ampl -o model.mod").exits(0);
    scratch.run("verify model.dat").exits(2).says(&["lacks the exact shapes and rules"]);
}
