//! SVG and DXF, against a renderer and against ezdxf.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use resvg::{tiny_skia, usvg};
use serde_json::Value;

use super::{to_yaml, written};
use crate::support::{Run, Scratch, in_repository, number, rows};

pub fn svg(body: &str) -> String {
    let spaces = "xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'";
    format!("<svg {spaces} width='200' height='160'>\n{body}\n</svg>")
}

/// Groups are parted by spaces here, for short.
pub fn dxf(blocks: &str, entities: &str) -> String {
    let text = format!(
        "0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    text.split_whitespace().flat_map(|line| [line, "\r\n"]).collect()
}

/// The inside of each item's mapping.
#[track_caller]
fn items(run: Run) -> Vec<String> {
    let text = run.exits(0).stdout;
    text.lines().filter_map(|line| Some(line.strip_prefix("  - {")?.replace('}', ""))).collect()
}

/// For each item, a function that is 1 on its boundary, less inside and more outside.
fn gauges(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Vec<impl Fn(f64, f64) -> f64> {
    let json = to_yaml(name, content, &format!("--to json --container circle {flags}"));
    let gauge = |item: &Value| {
        let get = |key: &str| match &item[key] {
            Value::String(text) => {
                let (above, below) = text.split_once('/').unwrap();
                Some(above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap())
            }
            other => other.as_f64(),
        };
        let [a, b] = ["a", "b"].map(|key| get(key).or(get("r")).unwrap());
        let [cx, cy, theta] = ["x", "y", "theta"].map(|key| get(key).unwrap_or(0.0));
        let (sin, cos) = theta.sin_cos();
        move |x: f64, y: f64| {
            let (x, y) = (x - cx, y - cy);
            ((x * cos + y * sin) / a).hypot((y * cos - x * sin) / b)
        }
    };
    json.exits(0).json()["items"].as_array().unwrap().iter().map(gauge).collect()
}

/// Each pixel that resvg fills wholly has its middle in an item, and each that it leaves has not.
#[track_caller]
fn assert_read_as_rendered(body: &str) {
    let text = svg(body);
    let gauges = gauges("a.svg", &text, "--pick ovals");
    let tree = usvg::Tree::from_str(&text, &usvg::Options::default(), &Default::default()).unwrap();
    let mut pixels = tiny_skia::Pixmap::new(200, 160).unwrap();
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixels.as_mut());
    let mut filled = 0;
    for (index, pixel) in pixels.pixels().iter().enumerate() {
        let (x, y) = ((index % 200) as f64 + 0.5, (index / 200) as f64 + 0.5);
        let is_inside = gauges.iter().any(|gauge| gauge(x, y) < 1.0);
        assert_ne!(pixel.alpha(), if is_inside { 0 } else { 255 }, "at {x}, {y} of {body}");
        filled += usize::from(is_inside);
    }
    assert!(filled > 30, "{body}");
}

#[test]
fn nested_transforms_give_what_a_renderer_shows() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let mut transform = || {
        let [u, v, w] = [(); 3].map(|()| f64::from(random.random_range(-400..400)) / 10.0);
        match random.random_range(0..7) {
            0 => format!("rotate({})", 9.0 * u),
            1 => format!("rotate({u}, {} {})", v / 4.0, w / 4.0),
            2 => format!("skewX({u})"),
            3 => format!("skewY({u})"),
            4 => format!("scale({},{})", u.signum() + u / 99.0, 1.0 + v / 99.0),
            5 => format!("translate({}e-1 {})", u.round(), v / 4.0),
            _ => format!("matrix({} -1 1.1 {} {} 2)", u / 50.0, u / 60.0, w / 9.0),
        }
    };
    for case in 0..30 {
        let shape = ["ellipse rx='22' ry='9'", "ellipse rx='8' ry='19'", "circle r='14'"][case % 3];
        let [first, second, third] = [(); 3].map(|()| transform());
        assert_read_as_rendered(&format!(
            "<g transform='translate(100,80){first}'><{shape} cx='7' cy='-4' \
             transform='{second} , {third}'/></g>"
        ));
    }
}

#[test]
fn copies_viewports_units_and_styles_give_what_a_renderer_shows() {
    let tilted = "<ellipse cx='6' cy='5' rx='4' ry='2' transform='rotate(30 6 5)'/>";
    for rule in ["xMidYMid", "xMinYMax", "xMaxYMin meet", "xMaxYMax slice", "none"] {
        let view = format!("viewBox='1 -1 10 12' preserveAspectRatio='{rule}' overflow='visible'");
        assert_read_as_rendered(&format!(
            "<svg x='9' y='20' width='50%' height='70' {view}>{tilted}</svg>"
        ));
        assert_read_as_rendered(&format!(
            "<symbol id='s' {view}>{tilted}</symbol><use href='#s' x='30' width='60' height='99'/>"
        ));
    }
    for body in [
        "<defs><ellipse id='e' rx='30' ry='9' transform='rotate(20)'/>\
         <g id='g'><use xlink:href='#e' y='25'/><use href='#e' transform='scale(-1 1)'/></g></defs>\
         <use href='#g' x='80' y='30' transform='rotate(15)'/>",
        "<circle cx='1in' cy='40%' r='5mm'/><ellipse cx='75%' cy='1cm' rx='2pc' ry='9pt'/>",
        "<circle cx='50' cy='50' r='10%'/>",
        "<style>/* all */ .off, #b { display: none } g > .on { visibility: visible }</style>\
         <circle class='x off' cx='20' cy='20' r='9'/><circle id='b' cx='50' cy='20' r='9'/>\
         <g visibility='hidden'><circle cx='80' cy='20' r='9'/><circle class='on' cx='99' cy='99' r='9'/></g>\
         <g style='fill:red;display:none'><circle display='inline' cx='20' cy='70' r='9'/></g>\
         <clipPath><circle cx='60' cy='70' r='9'/></clipPath><marker><circle r='9'/></marker>",
        "<ellipse cx='70' cy='60' rx='40' ry='9' transform='rotate(25)' transform-origin='center'/>",
        "<switch><g requiredExtensions='x'/><circle cx='30' cy='30' r='9'/><circle r='50'/></switch>",
    ] {
        assert_read_as_rendered(body);
    }
}

#[test]
fn numbers_are_exact_where_the_transform_allows() {
    for (body, item) in [
        ("<circle cx='.1' r='0.10000000000000000001'/>", "r: 0.10000000000000000001, x: 0.1, y: 0"),
        ("<circle cx='0.1' r='1' transform='translate(0.2-1)scale(3)'/>", "r: 3, x: 0.5, y: -1"),
        ("<circle cx='5' r='1' transform='matrix(.6 .8 -.8 .6 0 0)'/>", "r: 1, x: 3, y: 4"),
        ("<circle cx='1' cy='2' r='0.3' transform='rotate(17 1 2)'/>", "r: 0.3, x: 1, y: 2"),
        ("<circle r='1mm'/>", "r: 480/127, x: 0, y: 0"),
        (
            "<ellipse cx='1' rx='2' ry='3' transform='rotate(90)'/>",
            "a: 3, b: 2, p: 2, t: 0, x: 0, y: 1, theta: 0",
        ),
        ("<ellipse rx='2'/>", "r: 2, x: 0, y: 0"),
        (
            "<style>circle { r: 2px !important; cx: 1px }</style><circle r='1' style='r:3;cy:4px'/>",
            "r: 2, x: 1, y: 4",
        ),
        (
            "<circle cx='5' r='1' style='transform: scale(2); transform-box: fill-box; transform-origin: center'/>",
            "r: 2, x: 5, y: 0",
        ),
        (
            "<circle cx='1' r='1' transform='scale(9)' style='transform: rotate(0.25turn) translateX(1px)'/>",
            "r: 1, x: 0, y: 2",
        ),
    ] {
        assert_eq!(items(to_yaml("a.svg", svg(body), "--container circle")), [item], "{body}");
    }
}

#[test]
fn an_editors_prologue_is_read() {
    let text = "\u{feff}<?xml version='1.0'?>\r\n<!-- Generator: Illustrator -->\r\n\
        <!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN' 'svg11.dtd' [\r\n\
        <!ENTITY ns_svg 'http://www.w3.org/2000/svg'><!ENTITY st0 'display:none'>]>\r\n\
        <svg xmlns='&ns_svg;' xmlns:i='editor' width='210mm' height='297mm' viewBox='0 0 210 297'>\
        <i:circle r='5'/><circle r='1' style='&st0;'/><circle r='2'/><text>a</text></svg>";
    let run = to_yaml("a", text, "--container circle").says(&["1 hidden circle, 1 text"]);
    assert_eq!(items(run), ["r: 2, x: 0, y: 0"]);
}

#[test]
fn blocks_and_extrusions_give_the_points_that_ezdxf_finds() {
    let gauges = gauges("a.dxf", written("blocks.dxf"), "");
    let points = rows(in_repository("tests/command/formats/written/blocks-points.csv"));
    assert_eq!(5 * gauges.len(), points.len());
    for point in points {
        let gauge = &gauges[number(&point, "item") as usize];
        assert!((gauge(number(&point, "x"), number(&point, "y")) - 1.0).abs() < 1e-10, "{point:?}");
    }
}

const TWO: &str = "<circle cx='25' cy='25' r='20'/><circle cx='70' cy='25' r='20'/>";
const TWO_IN_DXF: &str = "0 CIRCLE 8 Lids 10 25 20 25 40 20 0 CIRCLE 8 Lids 10 70 20 25 40 20";

#[test]
fn what_could_be_an_item_is_a_doubt() {
    let in_svg = [
        "<path fill='none' d='M0 0h9v9h-9v-8'/>",
        "<path d='M0 0h9v9z' clip-path='circle(4px)'/>",
        "<path d='M0 0h9v9h-9 oops'/>",
        "<use href='parts.svg#lid'/>",
    ];
    let in_dxf = [
        "0 ARC 10 0 20 0 40 1 50 0 51 180",
        "0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 0 42 6.28",
        "0 SPLINE",
        "0 HATCH",
        "0 CIRCLE 10 0 20 0 30 5 40 1 60 0",
    ];
    let in_svg = in_svg.map(|other| ("a.svg", svg(&format!("<g id='Lids'>{TWO}</g>\n{other}"))));
    let in_dxf = in_dxf.map(|other| ("a.dxf", dxf("", &format!("{TWO_IN_DXF} {other}"))));
    for (name, text) in in_svg.into_iter().chain(in_dxf) {
        to_yaml(name, &text, "--container rectangle").exits(2).says(&["line ", "--pick ovals"]);
        to_yaml(name, &text, "--container rectangle --pick ovals").exits(0);
        assert_eq!(items(to_yaml(name, &text, "--container rectangle --pick Lids")).len(), 2);
    }
}

#[test]
fn any_closed_shape_is_an_item() {
    let in_svg = [
        "<rect x='40' width='9' height='9'/>",
        "<path d='M0 0h9v9'/>",
        "<path fill='none' d='M0 0a5 5 0 0 0 9 0'/><line x1='9'/>",
        // Its bounding box holds both centres, but it does not.
        "<polygon points='0,0 99,0 48,26'/>",
    ];
    let in_dxf = [
        "0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 2 20 0 42 1",
        "0 LINE 10 0 20 0 11 1 21 0 0 LINE 10 1 20 1 11 1 21 0 0 LINE 10 1 20 1 11 0 21 0",
    ];
    let in_svg = in_svg.map(|other| svg(&format!("{TWO}{other}")));
    for text in in_svg.into_iter().chain(in_dxf.map(|it| dxf("", &format!("{TWO_IN_DXF} {it}")))) {
        assert_eq!(items(to_yaml("a", &text, "--container rectangle")).len(), 3, "{text}");
    }
}

#[test]
fn labels_and_lines_are_only_counted() {
    let contacts = "<line x1='25' y1='25' x2='70' y2='25'/><line x1='25' y1='25' x2='25' y2='70'/>\
                    <line x1='70' y1='25' x2='25' y2='70'/><circle cx='25' cy='70' r='20'/>";
    let text = svg(&format!("{TWO}{contacts}<path fill='none' d='M0 99V0h99'/><text>1</text>"));
    let run = to_yaml("a.svg", text, "--container rectangle").says(&["3 line, 1 path, 1 text"]);
    assert_eq!(items(run).len(), 3);
    let others = "0 MTEXT 0 LINE 10 0 20 0 11 9 21 9 0 CIRCLE 67 1 10 0 20 0 40 1";
    let text = dxf("", &format!("{TWO_IN_DXF} {others}"));
    let run = to_yaml("a.dxf", text, "--container rectangle");
    assert_eq!(items(run.says(&["1 LINE, 1 MTEXT, 1 in paper space"])).len(), 2);
}

#[test]
fn an_outline_around_all_the_items_is_the_container() {
    let scratch = Scratch::new();
    let violation = |file: &str, flags: &[&str]| {
        let report = scratch.ovalpack(&[&["verify", file, "--json"], flags].concat()).json();
        report["violation"]["upper"].as_f64().unwrap_or_else(|| panic!("{report}"))
    };
    scratch.write("box.svg", svg(&format!("<rect width='88' height='50' fill='none'/>{TWO}")));
    assert!((violation("box.svg", &[]) - 2.0).abs() < 1e-9);
    scratch.write("disc.svg", svg(&format!("<circle cx='47' cy='25' r='42'/>{TWO}")));
    assert!((violation("disc.svg", &[]) - 1.0).abs() < 1e-9);
    let disc = "{shape: circle, radius: 42, center: [47, 25]}";
    scratch.run("verify disc.svg --container circle").exits(2).says(&["line 2", disc]);
    assert!(
        (violation("disc.svg", &["--container", &disc.replace("42", "42.0")]) - 1.0).abs() < 1e-9
    );
    assert!(violation("disc.svg", &["--container", "circle", "--pick", "ovals"]) > 39.0);
    let page = "<rect width='100%' height='100%'/><rect width='90' height='50'/>";
    to_yaml("a.svg", svg(&format!("{page}{TWO}")), "").exits(2).says(&["width: 200", "width: 90"]);
    let sheet = to_yaml("a.dxf", written("sheet-r12.dxf"), "").exits(0).stdout;
    assert!(sheet.contains("{shape: rectangle, width: 1, height: 1, center: [0.5, 0.5]}"));
}

#[test]
fn each_refusal_names_its_cause() {
    let scratch = Scratch::new();
    scratch.write("a.svg", svg(TWO));
    for picture in ["ours.svg", "ours.html"] {
        scratch.run(&format!("draw a.svg --container rectangle -o {picture}"));
    }
    let cut = dxf("", TWO_IN_DXF);
    for (content, cause) in [
        (scratch.read("ours.svg"), "ovalpack drew"),
        (scratch.read("ours.html"), "HTML"),
        (svg(TWO).replace("</svg>", ""), "cut off"),
        (svg("<path d='M0 0h9'/>"), "only 1 path"),
        (svg("<circle r='2em'/>"), "line 2: r: `2em`"),
        (svg("<circle r='1,5'/>"), "`1,5`"),
        (svg("<circle r='-1'/>"), "negative"),
        (svg("<circle/>"), "no radius"),
        (svg("<circle r='1' transform='rotate3d(1,0,0,9)'/>"), "rotate3d"),
        (svg("<circle r='1' style='scale: 2'/>"), "`scale`"),
        (svg("<circle r='1'><animate attributeName='r' to='9'/></circle>"), "animated"),
        (svg("<style>circle:nth-child(2) { r: 9px }</style><circle r='1'/>"), "nth-child"),
        (svg("<style>@media print { a { fill: red } circle { r: 9px } }</style>"), "`circle`"),
        (svg("<use href='#lost'/>"), "#lost"),
        (
            svg(TWO).replace("<svg", "<svg viewBox='0 0 9 9' preserveAspectRatio='none'"),
            "stretched",
        ),
        (cut[..cut.find("70").unwrap()].into(), "cut off"),
        (dxf("", "0 CIRCLE 10 0 20 0"), "group 40"),
        (dxf("", "0 CIRCLE 10 0 20 0 40 nan"), "not finite"),
        (dxf("", "0 CIRCLE 10 0 20 0 40 1 210 1 220 0 230 1"), "tilted"),
        (dxf("", "0 INSERT 2 lost 10 0 20 0"), "`LOST`"),
    ] {
        to_yaml("a", content, "--container circle").exits(2).says(&[cause]);
    }
    to_yaml("a.dxf", written("binary.dxf"), "").exits(2).says(&["binary DXF"]);
}

#[test]
fn bombs_are_refused_before_they_are_unfolded() {
    use super::limits::refused;
    let levels = |level: &dyn Fn(usize) -> String| (1..10).map(level).collect::<String>();
    let laughs = levels(&|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)));
    refused(format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{laughs}]>{}", svg("&e9;")), "entities");
    let long = format!("<!DOCTYPE svg [<!ENTITY e '{}'>]>", "a".repeat(100_000));
    refused(long + &svg(&"&e;".repeat(100_000)), "128 MB");
    let uses = levels(&|n| {
        format!("<g id='g{n}'>{}</g>", format!("<use href='#g{}'/>", n - 1).repeat(10))
    });
    refused(svg(&format!("<circle id='g0' r='1'/>{uses}")), "1,000,000");
    refused(svg(&format!("<g id='g0'/>{uses}")), "512 MB");
    refused(svg("<g id='g'><use href='#g'/></g>"), "64 levels");
    refused(svg(&("<g>".repeat(100_000) + &"</g>".repeat(100_000))), "64 levels");
    let inserts = |n: usize| format!("0 INSERT 2 B{n} ").repeat(10);
    let blocks = levels(&|n| format!("0 BLOCK 2 B{n} {} 0 ENDBLK ", inserts(n - 1)));
    refused(dxf(&format!("0 BLOCK 2 B0 {TWO_IN_DXF} 0 ENDBLK {blocks}"), &inserts(9)), "1,000,000");
    refused(dxf("0 BLOCK 2 B 0 ENDBLK", "0 INSERT 2 B 70 32767 71 32767 44 1 45 1"), "512 MB");
    refused(dxf("0 BLOCK 2 B0 0 INSERT 2 B0 0 ENDBLK", &inserts(0)), "64 levels");
}
