//! The DXF, read by ezdxf and by our own reader.

use serde_json::json;

use crate::support::{Run, Scratch, in_repository, python_with};

#[test]
fn ezdxf_reads_every_outline_where_the_packing_has_it() {
    let Some(python) = python_with("ezdxf, shapely") else { return };
    let triangle = json!([[10, 10], [14, 10], [10, 13]]);
    let mut items = [
        json!({"r": 1, "fixed": true, "name": "Ø 2 \\P^J\nEOF"}),
        json!({"r": 0}),
        json!({"a": 2, "b": 1}),
        json!({"a": 1, "b": 2}),
        json!({"a": 2, "b": 1, "t": 0.7}),
        json!({"a": 2, "b": 1, "p": 4, "t": -3}),
        json!({"a": 2, "b": 1, "p": 1.1}),
        json!({"a": 2, "b": 0.01, "p": 64}),
        json!({"shape": "polygon", "sides": 5, "apothem": 1}),
        json!({"shape": "rectangle", "width": 4, "height": 2, "corner_radius": 1}),
        json!({"shape": "rectangle", "width": 2, "height": 2, "corner_radius": 1}),
        json!({"vertices": triangle}),
        json!({"vertices": triangle, "corner_radius": 0.3}),
    ];
    for (k, item) in items.iter_mut().enumerate() {
        [item["x"], item["y"], item["theta"]] = [json!(100 + 30 * k), json!(-7.5), json!(k)];
    }
    let containers = [
        json!({"shape": "ellipse", "a": 300, "b": 500, "center": [280, 3], "theta": 1.5}),
        json!({"shape": "polygon", "vertices": [[0, -99], [900, -99], [0, 200]], "theta": 0.01}),
    ];
    let scratch = Scratch::new();
    for (k, container) in containers.iter().enumerate() {
        let items = &items[..if k == 0 { items.len() } else { 1 }];
        scratch.write(
            &format!("{k}.json"),
            json!({"container": container, "items": items}).to_string(),
        );
        scratch.run(&format!("draw {k}.json -o {k}.dxf --labels")).exits(0);
    }
    let mut command = scratch.command(python);
    command.arg(in_repository("tests/command/draw/check_dxf.py")).args(["0", "1"]);
    let seen = Run::of(&mut command).exits(0).json();
    let (circle, ellipse, lines) = ("ITEMS CIRCLE", "ITEMS ELLIPSE", "ITEMS LWPOLYLINE");
    assert_eq!(
        seen[0]["outlines"],
        json!([
            "CONTAINER ELLIPSE",
            "FIXED CIRCLE",
            "ITEMS POINT",
            ellipse,
            ellipse,
            lines,
            lines,
            lines,
            lines,
            lines,
            lines,
            circle,
            lines,
            lines
        ])
    );
    assert_eq!(seen[1]["outlines"], json!(["CONTAINER LWPOLYLINE", "FIXED CIRCLE"]));
    assert_eq!(seen[1]["labels"], json!(["1 Ø 2 \\P^J\u{fffd}EOF"]));
}

fn read_back(packing: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("p.yaml", packing);
    scratch.run("draw p.yaml -o p.dxf --labels --contacts").exits(0);
    scratch.run("convert p.dxf -o - --to json")
}

#[test]
fn our_reader_gets_circles_ellipses_and_their_container_back() {
    let back = read_back(
        "container: {shape: rectangle, width: 6, height: 4, center: [3, 2]}
items: [{r: 1, x: 1, y: 1}, {a: 2, b: 0.5, x: 4, y: 2, theta: 0.5}]",
    );
    let back = back.exits(0).json();
    let (container, items) = (&back["container"], &back["items"]);
    assert_eq!([&container["width"], &container["height"]], [6, 4]);
    assert_eq!(container["center"], json!([3, 2]));
    assert_eq!([&items[0]["r"], &items[0]["x"], &items[0]["y"]], [1, 1, 1]);
    for (key, value) in [("a", 2.0), ("b", 0.5), ("x", 4.0), ("y", 2.0), ("theta", 0.5)] {
        assert!((items[1][key].as_f64().unwrap() - value).abs() < 1e-14, "{key}: {}", items[1]);
    }
}

#[test]
fn our_reader_refuses_the_outlines_that_it_would_lose() {
    for other in ["shape: hexagon, side: 1", "a: 1, b: 0.5, t: 1"] {
        let packing = format!(
            "container: {{shape: circle, radius: 5}}
items: [{{r: 1, x: -2, y: 0}}, {{{other}, x: 2, y: 0, theta: 0}}]"
        );
        read_back(&packing).exits(2).says(&["this LWPOLYLINE could be an item"]);
    }
}
