//! Other authors' angles, anchors and names for shapes.

use serde_json::json;

use super::{prints, to_yaml, verified};

fn verdict(text: &str, flags: &str) -> String {
    verified("t", text, &format!("--tol 0 {flags}")).json()["verdict"].as_str().unwrap().to_owned()
}

/// With t = 1/2 the cosine and sine are 3/5 and 4/5, so the second square is one side along.
#[test]
fn half_tangents_keep_a_touch_exact() {
    let flags = "--container circle --item square --angles half-tangent";
    assert_eq!(verdict("0 0 1/2\n0.6 0.8 1/2\n", flags), "certified");
    assert_eq!(verdict("0 0 1/2\n0.6 0.7999999999999999999999999 1/2\n", flags), "violated");
    // 2·atan(1/2), from mpmath.
    let egg =
        to_yaml("t", "x,y,a,b,theta\n0,0,2,1,0.5\n", "--container circle --angles half-tangent");
    prints(egg, &["theta: 0.92729521800161223242851246292242880405"]).says(&["rounded"]);
}

#[test]
fn a_rectangle_turns_about_its_corner() {
    let flags = "--container circle --anchor corner";
    let table = |heading: &str, rows: &str| format!("x,y,width,height,{heading}\n{rows}");
    let level = to_yaml("t", table("theta_deg", "1,1,4,2,0\n1,1,4,2,90\n"), flags);
    prints(level, &["x: 3, y: 2", "x: 0, y: 3, theta_deg: 90"]);
    // Two that share a corner and differ by a right angle only touch, at any angle.
    verified("t", table("theta_deg", "1,1,4,2,30\n1,1,4,2,120\n"), &format!("{flags} --tol 1e-14"))
        .exits(0);
    assert_eq!(verdict(&table("theta_deg", "1,1,4,2,30\n1,1,4,2,119.99\n"), flags), "violated");
    let by_tangent = format!("{flags} --angles half-tangent");
    assert_eq!(verdict(&table("theta", "0,0,5,1,1/2\n3,4,5,1,1/2\n"), &by_tangent), "certified");
    assert_eq!(
        verdict(&table("theta", "0,0,5,1,1/2\n2.97,3.96,5,1,1/2\n"), &by_tangent),
        "violated"
    );
}

#[test]
fn a_sum_of_two_units_is_listed_as_rounded() {
    let flags =
        "--container circle --angles radians --item '{shape: square, side: 2, theta_deg: 15}'";
    let assumed = &verified("t", "0 0 0.1\n", &format!("{flags} --columns x,y,theta")).json()["reading"]
        ["assumed"];
    assert_eq!(*assumed, json!(["irrational angles were rounded, to at least 40 places"]));
}

#[test]
fn item_gives_the_shape_for_a_column_of_sizes() {
    for (text, flags) in
        [("x,y,side\n0,0,2\n5,0,3\n", ""), ("0 0 2\n5 0 3\n", "--columns x,y,side")]
    {
        let run = to_yaml("t", text, &format!("--container circle --item hexagon {flags}"));
        prints(run, &["sides: 6, side: 2, x: 0", "sides: 6, side: 3, x: 5"]);
    }
}

#[test]
fn a_violated_packing_names_the_flag_that_would_make_it_valid() {
    let sheet = "'{shape: rectangle, width: 4, height: 2}'";
    for (text, flags, hint) in [
        ("x,y,a,b,angle\n0,0,9,1,2\n0,2.1,9,1,2\n", "--container circle", "--angles degrees"),
        (
            "0 0\n1.74 0\n",
            "--container circle --item hexagon",
            "--item '{shape: polygon, sides: 6, side: 1, theta_deg: 30}'",
        ),
        ("shape,x,y,w,h\nrect,0,0,1,1\nrect,1,0,4,1\n", "--container circle", "--anchor corner"),
        (
            "x,y,r\n1,1,1\n3,1,1\n",
            &format!("--container {sheet}"),
            "--container '{shape: rectangle, width: 4, height: 2, center: [2, 1]}'",
        ),
    ] {
        let report = verified("t", text, flags).exits(1).json();
        let notes = report["notes"].as_array().unwrap();
        assert!(notes.contains(&json!(format!("with {hint} it would be certified"))), "{notes:?}");
    }
    let report =
        verified("t", "x,y,a,b,angle\n0,0,2,1,1\n0,1,2,1,1\n", "--container circle").exits(1);
    assert!(!report.stdout.contains("it would be"));
}

#[test]
fn every_shape_word_goes_through_every_carrier() {
    let regular = "triangle:3 square:4 pentagon:5 hexagon:6 hex:6 heptagon:7 septagon:7 octagon:8 nonagon:9 \
        enneagon:9 decagon:10 hendecagon:11 dodecagon:12 pentadecagon:15 icosagon:20 17-gon:17 Regular_Hexagon:6";
    let regular = regular.split_whitespace().map(|entry| {
        let (word, sides) = entry.split_once(':').unwrap();
        (word, vec![("side", 2)], format!("shape: polygon, sides: {sides}, side: 2"))
    });
    let others = [
        ("circle disc disk", vec![("r", 2)], "{r: 2"),
        ("ellipse egg oval superellipse", vec![("a", 2), ("b", 1)], "{a: 2, b: 1"),
        (
            "rectangle rect",
            vec![("width", 2), ("height", 1)],
            "shape: rectangle, width: 2, height: 1",
        ),
    ];
    let others = others.iter().flat_map(|(words, sizes, read)| {
        words.split(' ').map(|word| (word, sizes.clone(), read.to_string()))
    });
    for (word, sizes, expected) in regular.chain(others) {
        let each = |entry: &dyn Fn(&str, i32) -> String| {
            sizes.iter().map(|(key, size)| entry(key, *size)).collect::<String>()
        };
        let mapping = format!("{{shape: {word}{}}}", each(&|key, size| format!(", {key}: {size}")));
        let record = format!(
            r#"{{"shape": "{word}"{}}}"#,
            each(&|key, size| format!(r#", "{key}": {size}"#))
        );
        let (keys, cells) =
            (each(&|key, _| format!(",{key}")), each(&|_, size| format!(",{size}")));
        for (text, flags) in [
            (format!("items:\n  - {mapping}\n"), String::new()),
            (format!(r#"{{"container": "circle", "items": [{record}]}}"#), String::new()),
            (format!(r#"{{"parts": [{record}]}}"#), String::new()),
            (format!("shape{keys}\n{word}{cells}\n"), String::new()),
            (format!("type{keys}\n{word}{cells}\n"), String::new()),
            (format!("{word}{cells}\n"), format!("--rows 1- --columns shape{keys}")),
            ("0 0\n".to_owned(), format!("--item '{mapping}'")),
        ] {
            prints(to_yaml("t", text, &format!("--container circle {flags}")), &[&expected]);
        }
        if sizes[0].0 == "side" {
            let sides = expected.trim_end_matches(", side: 2");
            prints(to_yaml("t", "r\n1\n", &format!("--container {word}")), &[sides]);
        }
        // Wherever a file of circles names the shape, the two are at odds.
        let rows = "[[-2, 0, 1], [2, 0, 1]]";
        for text in [
            format!("# 2 {word}s\n{rows}"),
            format!("# 2 {word}s\nx,y,r\n-2,0,1\n2,0,1\n"),
            format!(r#"{{"item": "{word}", "rows": {rows}}}"#),
            format!(r#"{{"{word}s": {rows}}}"#),
        ] {
            let code = if sizes[0].0 == "r" { 0 } else { 2 };
            if !word.ends_with("hex") {
                assert_eq!(to_yaml("t", &text, "--container circle").code, Some(code), "{text}");
            }
        }
    }
}

#[test]
fn the_default_tolerance_is_capped_by_the_median_item() {
    let tolerance = |items: &str| {
        let text = format!("container: {{shape: circle, radius: 1e9}}\n{items}");
        verified("t.yaml", text, "").json()["tolerance"].as_f64().unwrap()
    };
    let circles =
        "items: [{r: 0, x: 0, y: 0}, {r: 1, x: 9, y: 0}, {r: 2, x: 0, y: 9}, {r: 7, x: 50, y: 0}]";
    assert_eq!(tolerance(circles), 2e-6);
    assert_eq!(tolerance(&format!("clearance: 1\n{circles}")), 2.5 * 1e-6);
    assert!(
        (tolerance("items: [{shape: rectangle, width: 6, height: 8, x: 0, y: 0}]") - 5e-6).abs()
            < 1e-20
    );
    assert_eq!(tolerance("items: [{r: 1e8, x: 0, y: 0}]"), 0.1);
}
