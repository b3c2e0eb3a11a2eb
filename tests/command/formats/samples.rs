//! Each format's sample, told from its content and name, and what is said to be inferred.

use super::{SAMPLES, UNIT_SQUARE, sample, to_yaml, yaml};
use crate::support::{OVALPACK, Run, Scratch, in_repository};

#[track_caller]
fn reads_as(name: &str, flags: &str, expected: &str) -> Run {
    let run = to_yaml(name, sample(name), flags).exits(0);
    assert_eq!(run.stdout, expected, "{name}");
    run
}

#[test]
fn version_1_of_our_formats_is_read_and_written_unchanged() {
    for name in ["eggs.yaml", "eggs.json", "eggs.csv"] {
        assert_eq!(reads_as(name, "", &sample("eggs.yaml")).stderr, "");
    }
    for format in ["json", "csv", "dat"] {
        let written = to_yaml("in.yaml", sample("eggs.yaml"), &format!("--to {format}")).exits(0);
        assert_eq!(written.stdout, sample(&format!("eggs.{format}")));
    }
    let lid_as_egg = "a: 0.4, b: 0.4, p: 2, t: 0, x: 0, y: 0.75, theta: 0";
    reads_as("eggs.dat", "", &sample("eggs.yaml").replace("r: 0.4, x: 0, y: 0.75", lid_as_egg));
}

#[test]
fn circles_from_notebooks_and_sheets_agree() {
    let expected = yaml(UNIT_SQUARE, &["r: 0.25, x: 0.25, y: 0.25", "r: 0.125, x: 0.75, y: 0.75"]);
    let flags = "--container unit-square";
    reads_as("sheet.csv", flags, &expected).says(&["ignored the columns `id`, `colour`"]);
    reads_as("rows.json", flags, &expected).says(&["columns were read as x y r"]);
    reads_as("columns.txt", flags, &expected);
    reads_as("arrays.json", flags, &expected);
    for text in [
        "array([[0.25 , 0.25 , 0.25 ],\n       [0.75 , 0.75 , 0.125]])",
        "[[0.25  0.25  0.25 ]\n [0.75  0.75  0.125]]",
        "best = [((0.25, 0.25), np.float64(0.25)), ((0.75, 0.75), 0.125),]",
        "{'radii': [.25, .125], 'sum': 0.375, 'centers': [[.25, .25], [.75, .75]]}",
        r#"[{"x": 0.25, "y": 0.25, "r": 0.25}, {"x": 0.75, "y": 0.75, "r": "0.125"}]"#,
        "// run 3\n# best\n[[0.25, 0.25, 0.25], [0.75, 0.75, 0.125]]",
        ",x,y,diameter\n0,0.25,0.25,0.5\n1,0.75,0.75,0.25\n",
        "0 0.25 0.25 0.25\n1 0.75 0.75 0.125\n",
    ] {
        let order = if text.starts_with('0') { "--columns index,x,y,r" } else { "" };
        let run = to_yaml("pasted", text, &format!("{flags} {order}")).exits(0);
        assert_eq!(run.stdout, expected, "{text}");
    }
}

#[test]
fn yaml_may_use_blocks_anchors_and_merges() {
    let container = "shape: polygon, sides: 4, side: 1, center: [0.5, 0.5]";
    reads_as(
        "block.yaml",
        "",
        &yaml(container, &["r: 0.25, x: 0.25, y: 0.25", "r: 0.25, x: 0.75, y: 0.75"]),
    );
    let tricky = "name: \"a\nitems:\n  - {r: 9}\n\"\ncontainer: circle\nitems: [{r: 1}]\n";
    let run = to_yaml("tricky.yaml", tricky, "").exits(0);
    assert!(run.stdout.ends_with("items:\n  - {r: 1}\n"), "{run:?}");
}

#[test]
fn mathematica_lists_follow_the_papers_order() {
    let twelfth_of_pi = "0.2617993877991494365385536152732919070164";
    let items = [
        &format!("a: 1, b: 1/2, p: 2, t: 0.5, x: 0.1, y: -0.6, theta: {twelfth_of_pi}"),
        "a: 0.4, b: 0.4, p: 2, t: 0, x: 0, y: 7.5e-1, theta: 0",
    ];
    reads_as("eggs.m", "--container circle", &yaml("shape: circle", &items))
        .says(&["a b p t x y theta", "radians"]);
    let instance =
        to_yaml("list.txt", "{{1, 1/2, 2, 0.12\\\n5}}", "--container polygon:3").exits(0);
    assert_eq!(
        instance.stdout,
        yaml("shape: polygon, sides: 3", &["a: 1, b: 1/2, p: 2, t: 0.125"])
    );
}

#[test]
fn mueller_and_lai_give_half_lengths_and_a_side() {
    let rectangle = "shape: rectangle, width: 6, height: 4";
    reads_as("two.pac", "", &yaml(rectangle, &["r: 1, x: -2, y: 0.5", "r: 2, x: 1, y: 0"]));
    reads_as("two.shp", "--container circle", &yaml("shape: circle", &["r: 1", "r: 2.5"]));
    let items = ["r: 1, x: -0.75, y: -0.75", "r: 1, x: 0.75, y: 0.75"];
    reads_as("2_Sol.txt", "", &yaml("shape: polygon, sides: 4, side: 3.5", &items)).says(&["Lai"]);
}

#[test]
fn packomanias_radius_comes_from_the_flag_then_the_list_then_the_centres() {
    let scratch = Scratch::new();
    scratch.write("cci2.txt", sample("cci2.txt"));
    let radius_is = |flags: &str, radius: &str| {
        let run = scratch.run(&format!("convert cci2.txt -o - {flags}")).exits(0);
        let items =
            ["-0.500, y: 0.000", "0.500, y: -0.000"].map(|at| format!("r: {radius}, x: {at}"));
        assert_eq!(run.stdout, yaml("shape: circle, radius: 1", &[&items[0], &items[1]]));
        run
    };
    radius_is("", "0.5").says(&["Packomania's cci2", "inferred", "--radius"]);
    scratch.write("radius.txt", "1 1.0\r\n2 0.49\r\n");
    radius_is("", "0.49").says(&["radius.txt"]);
    radius_is("--radius 0.51", "0.51");

    let items = ["r: 0.25, x: -0.25, y: -0.25", "r: 0.25, x: 0.25, y: 0.25"];
    reads_as("csq2.pck", "", &yaml("shape: polygon, sides: 4, side: 1", &items));
}

/// The expected digits are mpmath's.
#[test]
fn inferred_and_irrational_radii_have_the_right_digits() {
    for (name, text, flags, radii) in [
        (
            "ccir2.txt",
            &*sample("ccir2.txt"),
            "--radius 0.5",
            ["0.35355339059327376220042218105242451964241796884424", "0.5"],
        ),
        (
            "ccin2.txt",
            "1 -0.7 0\n2 0.3 0\n",
            "",
            ["0.2999999999999999999999999999995", "0.599999999999999999999999999999"],
        ),
        ("cpt2.txt", "1 0 -0.6\n2 0 0.3\n", "", ["0.209016994374947424102293417182"; 2]),
        ("csq2.txt", "1 -0.1 -0.1\n2 0.1 0.1\n", "", ["0.14142135623730950488016887242"; 2]),
    ] {
        let written = to_yaml(name, text, flags).exits(0).stdout;
        let found: Vec<_> =
            written.split("{r: ").skip(1).flat_map(|rest| rest.split(',').next()).collect();
        assert_eq!(found, radii, "{name}");
    }
}

#[test]
fn bare_columns_are_read_where_one_order_alone_is_possible() {
    let expected = yaml("shape: circle", &["r: 0.5, x: -1, y: 2", "r: 0.5, x: 1, y: -2"]);
    for (text, flags, note) in [
        ("-1 2 0.5\n1 -2 0.5\n", "", "read as x y r"),
        ("2\n0.5 -1 2\n0.5 1 -2\n", "", "read as r x y"),
        ("Best of 2\n0.5 -1 2\n0.5 1 -2\n", "", "taken for a title"),
        ("1,-1,2\n2,1,-2\n", "--radius 0.5", "read as index x y"),
        ("Best of 2\n-1;2\n1;-2\n", "--radius 0.5", "taken for a title"),
    ] {
        let run = to_yaml("plain.txt", text, &format!("--container circle {flags}")).exits(0);
        assert_eq!(run.says(&[note]).stdout, expected);
    }
}

#[test]
fn a_solvers_log_may_come_before_our_json() {
    let printed = format!("Ipopt 3.14: tol=1e-10\n\nEXIT: Optimal [0]\n{}", sample("eggs.json"));
    let run = to_yaml("packing.json", printed, "").exits(0).says(&["before line 4"]);
    assert_eq!(run.stdout, sample("eggs.yaml"));
}

#[test]
fn standard_input_is_told_from_its_content() {
    for name in ["eggs.csv", "eggs.dat", "two.pac", "2_Sol.txt", "block.yaml"] {
        let file =
            std::fs::File::open(in_repository(&format!("tests/command/formats/samples/{name}")));
        let mut command = std::process::Command::new(OVALPACK);
        let piped = Run::of(command.args(["convert", "-", "-o", "-"]).stdin(file.unwrap()));
        assert_eq!(piped.exits(0).stdout, to_yaml(name, sample(name), "").stdout);
    }
}

#[test]
fn the_manual_shows_the_samples_as_they_are() {
    let manual = std::fs::read_to_string(in_repository("docs/reference/formats.md")).unwrap()
        + &std::fs::read_to_string(in_repository("docs/reference/reading.md")).unwrap();
    for name in SAMPLES {
        assert!(manual.contains(&sample(name)), "{name}");
    }
}
