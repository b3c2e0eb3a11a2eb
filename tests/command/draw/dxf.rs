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

const NEST: &str = "
name: Ø nest
container: {vertices: [[0, 0], [300, 0], [300, 140, 0.3], [220, 200], [0, 200]], holes: [[[270, 40, 1], [250, 40, 1]]]}
clearance: 1/3
margin: 4
items:
  - &bracket {name: L, vertices: [[0, 0], [120, 0], [120, 30], [30, 30], [30, 100], [0, 100]], x: 10, y: 10, rotations_deg: [0, 180]}
  - {<<: *bracket, x: 162, y: 142.000000000000000000001, theta_deg: 180}
  - {vertices: [[70, 0, 1], [-70, 0, 1]], holes: [[[45, 0, 1], [-45, 0, 1]]], x: 100, y: 100, theta_deg: 33, sheet: 2}
  - {r: 30, x: 110, y: 100, sheet: 2, fixed: true}
  - {r: 0, x: 20, y: 20, sheet: 2}
  - {a: 30, b: 15, t: 0.02, x: 220, y: 100, theta: 1, sheet: 2}
  - {a: 9, b: 19, x: 200, y: 40, theta: 1}
  - {shape: hexagon, side: 20, corner_radius: 2, x: 210, y: 100, theta: 0.1}
  - {shape: rectangle, width: 40, height: 60, x: 190, y: 200, keep_out: true}";

fn drawn_nest() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.yaml", NEST);
    scratch.run("draw p.yaml -o p.dxf --labels --contacts").exits(0);
    scratch
}

#[test]
fn a_dxf_reads_back_as_the_same_packing() {
    let scratch = drawn_nest();
    let as_json = |file| scratch.run(&format!("convert {file} -o - --to json")).exits(0).stdout;
    assert_eq!(as_json("p.dxf"), as_json("p.yaml"));
    assert_eq!(scratch.run("verify p.dxf --json").exits(0).json()["verdict"], "certified");
}

#[test]
fn ezdxf_finds_the_parts_and_holes_and_its_edits_are_noticed() {
    let Some(python) = python_with("ezdxf") else { return };
    let scratch = drawn_nest();
    let script = r#"
import ezdxf, json
drawing = ezdxf.readfile("p.dxf")
assert not drawing.audit().has_errors
drawing.saveas("saved.dxf")
space = drawing.modelspace()
inserts = space.query("INSERT")
starts = lambda insert: [[round(x, 6) + 0 for x in ring[0][:2]] for ring in insert.virtual_entities()]
print(json.dumps([[insert.dxf.layer, insert.dxf.name, starts(insert)] for insert in inserts]))
for region in space.query("*[layer=='KEEP_OUT']"):
    space.delete_entity(region)
drawing.saveas("plain.dxf")
inserts[3].translate(-5, -5, 0)
drawing.saveas("moved.dxf")
"#;
    let seen = Run::of(scratch.command(python).args(["-c", script])).exits(0).json();
    let (cos, sin) = (33f64.to_radians().cos(), 33f64.to_radians().sin());
    let on_gasket =
        |radius: f64| [424.0 + radius * cos, 100.0 + radius * sin].map(|x| (x * 1e6).round() / 1e6);
    assert_eq!(seen[1], json!(["CONTAINER", "SHEET", [[324.0, 0.0], [594.0, 40.0]]]));
    assert_eq!([&seen[2][2], &seen[3][2]], [&json!([[10.0, 10.0]]), &json!([[162.0, 142.0]])]);
    assert_eq!(seen[4], json!(["ITEMS", "PART_1", [on_gasket(70.0), on_gasket(45.0)]]));
    let report = |file| scratch.run(&format!("verify {file}.dxf --json")).json();
    let [saved, plain, moved] = ["saved", "plain", "moved"].map(report);
    assert_eq!(
        [&saved["verdict"], &saved["warnings"]],
        [&json!("certified"), &report("p")["warnings"]]
    );
    assert_eq!(
        [&plain["verdict"], &plain["items"], &moved["verdict"]],
        [&json!("certified"), &json!(7), &json!("violated")]
    );
    assert!(plain["warnings"].to_string().contains("changed"), "{plain}");
}

#[test]
fn each_overlap_is_ringed_on_its_own_sheet() {
    let scratch = Scratch::new();
    let item = |k: u32| {
        let (x, sheet) = (k % 7 * 29, 1 + k / 7);
        format!("{{vertices: [[0, 0], [30, 5], [9, 9], [0, 30]], x: {x}, y: 0, sheet: {sheet}}}")
    };
    let items = (0..21).map(item).collect::<Vec<_>>().join(", ");
    scratch.write(
        "p.yaml",
        format!("{{container: {{shape: rectangle, width: 500, height: 99}}, items: [{items}]}}"),
    );
    let picture = scratch.run("draw p.yaml -o -").exits(0).stdout;
    assert_eq!(picture.matches(r#"class="container""#).count(), 3);
    let rings =
        picture.split(r#"class="violations""#).nth(1).unwrap().split("</g>").next().unwrap();
    let places = rings
        .split("cx=\"")
        .skip(1)
        .map(|it| it[..it.find('"').unwrap()].parse::<f64>().unwrap().round() as i32);
    assert!(places.collect::<std::collections::BTreeSet<_>>().len() >= 18, "{rings}");
}
