//! Files as people save them give the same result as clean ones.

use super::{sample, to_yaml, yaml};
use crate::support::in_repository;

#[test]
fn encodings_line_ends_and_blank_lines_change_nothing_in_any_format() {
    for file in std::fs::read_dir(in_repository("tests/command/formats/samples")).unwrap() {
        let name = &file.unwrap().file_name().into_string().unwrap();
        let flags = match name.as_str() {
            "records.npy" => continue,
            "cci2.txt" => "--container circle --radius 0.25",
            "runs.jsonl" | "hierarchy.json" | "wrapped.yml" => "--container circle --pick 1",
            "parts.svg" | "parts.dxf" => "--container circle --pick ovals",
            _ => "--container circle",
        };
        let text = sample(name);
        let clean = to_yaml(name, &text, flags).exits(0).stdout;
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        // A DXF's lines count in pairs, and a drawing's numbers are never typed.
        let ways = if name.ends_with(".dxf") || name.ends_with(".svg") { 3 } else { 7 };
        let files: [Vec<u8>; 7] = [
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.into(),
            text.trim_end().replace('\n', "\r").into(),
            format!("\n{}", text.replace('\n', "  \n\n")).into(),
            format!("```text\n{text}```\n").into(),
            text.replace(": ", ":\u{a0}").into(),
            text.replace("-0", "−0").into(),
        ];
        for bytes in &files[..ways] {
            assert_eq!(to_yaml(name, bytes, flags).exits(0).stdout, clean, "{name}");
        }
    }
}

#[test]
fn tables_may_be_laid_out_in_many_ways() {
    let expected = yaml("shape: circle", &["r: 0.5, x: -1.5, y: 2", "r: 1.250, x: 0.25, y: 0"]);
    for text in [
        "x;y;r\n-1,5;2;0,5\n0,25;0;1,250\n",
        "sep=;\nRun 7, radius study;;\n;;\nRadius;YC;XC\n0,5;2;-1,5\n;;\n1,250;0;0,25\n;;\n",
        "X (mm)\tY (mm)\tR (mm)\n-1.5\t2\t0.5\n0.25\t0\t1.250\n",
        " x , y , r ,,\n \"-1.5\" , 2. , .5 ,,\n+0.25,0,1.250,,\n",
        "\"x\",\"y\",\"r\"\n\"-1,5\",\"2\",\"0,5\"\n\"0,25\",\"0\",\"1,250\"\n",
        "no,note,center_x,center_y,r\n#1,\"two\nlines\",-1.5,2,0.5\n# a comment\n#2,,0.25,0,1.250\n",
        "x      y   r\n-1,5   2   0,5\n0,25   0   1,250  # last\n",
        "diameter,r,x,y\n1,0.5,-1.5,2\n2.5,1.250,0.25,0\n",
        "shape,x,y,z,r\nCircle,-1.5,2,0,0.5\ndisc,0.25,0,0.0,1.250\n",
    ] {
        assert_eq!(
            to_yaml("t.csv", text, "--container circle").exits(0).stdout,
            expected,
            "{text}"
        );
    }
}

#[test]
fn spellings_and_aliases_work_in_our_own_formats_too() {
    let egg = "a: 1, b: 1/3, p: 2, t: 1e-3, x: -0.5, y: 1e-3, theta: 1.5707963267948966192313216916397514420986";
    for text in [
        "container: circle\nitems:\n  - {A: 1., b: 1/3, p: 2.0, t: 1D-3, xc: −.5, yc: 1*^-3, theta_deg: 90}\n",
        "Container:\n  Shape: Circle\nItems:\n  - a: '1'\n    b: 1/3\n    t: 1e-3\n    x: -0,5\n    y: 1e-3\n    θ: Pi/2\n",
        r#"{"container": "circle", "items": [{"a": 1., "b": 1/3, "t": "1D-3", "x": -.5, "y": 1e-3, "angle": "90°"},]}"#,
        "# container: circle\na,b,t,x,y,Angle (deg)\n1,1/3,1d-3,-.5,1e-3,90\n",
    ] {
        assert_eq!(
            to_yaml("egg", text, "").exits(0).stdout,
            yaml("shape: circle", &[egg]),
            "{text}"
        );
    }
}

#[test]
fn windows_1252_is_read_with_a_note() {
    let run = to_yaml("t.csv", b"name;r\n\x8cuf dur\xe9;0,5\n", "--container circle").exits(0);
    assert_eq!(
        run.says(&["Windows-1252"]).stdout,
        yaml("shape: circle", &["r: 0.5, name: \"Œuf duré\""])
    );
}

#[test]
fn a_comma_before_three_digits_needs_another_number_or_the_flag() {
    let radius = |other: &str, flags: &str| {
        to_yaml(
            "t.csv",
            format!("r;name\n1,234;a\n{other};b\n"),
            &format!("--container circle {flags}"),
        )
    };
    radius("7", "").exits(2).says(&[
        "t.csv: line 2",
        "`1,234`",
        "--decimal comma or --decimal point",
    ]);
    radius("7.500", "").exits(2).says(&["--decimal"]);
    for (other, flags, expected) in [
        ("0,5", "", "r: 1.234,"),
        ("0.5", "", "r: 1234,"),
        ("7", "--decimal comma", "r: 1.234,"),
        ("7", "--decimal point", "r: 1234,"),
    ] {
        assert!(radius(other, flags).exits(0).stdout.contains(expected), "{other} {flags}");
    }
    radius("0.5", "").says(&["thousands"]);
}
