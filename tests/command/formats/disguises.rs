//! A seeded property: however the item that overlaps is disguised, the packing is never certified.

use ovalpack::{ReadOptions, Spec, Verdict};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::workbooks::workbook;

type Random = Xoshiro256PlusPlus;

/// A file, and the `--columns` for it if it needs them.
type Case = (Vec<u8>, Option<String>);

/// The first overlaps the second. The others are apart.
const CIRCLES: [[&str; 3]; 4] =
    [["1.5", "0.25", "1"], ["0.5", "0", "1"], ["-4", "0.5", "1.25"], ["5", "-3", "2"]];

fn any<'a>(random: &mut Random, choices: &[&'a str]) -> &'a str {
    choices.choose(random).unwrap()
}

/// Text that is put together from marks, words that readers know, numbers and other letters.
fn label(random: &mut Random) -> String {
    let mut label =
        any(random, &["", "", "#", "# ", "//", "%", "-", "'", "=", "(", "!", "*"]).to_owned();
    for _ in 0..random.random_range(1..3) {
        let made: String = (0..3).map(|_| random.random_range('a'..='z')).collect();
        let number = random.random_range(0..30).to_string();
        let known = "x r n mm total note score rows title N/A container hidden 4/0 Größe sum: a=";
        let known = any(random, &known.split(' ').collect::<Vec<_>>());
        label += any(random, &[&made, &number, known, known]);
        label += any(random, &["", "", " ", "_"]);
    }
    label.trim().to_owned()
}

/// The circles in any order, each with whether it is the one to disguise.
fn shuffled(random: &mut Random) -> Vec<([&'static str; 3], bool)> {
    let mut all: Vec<_> = CIRCLES[1..].iter().map(|circle| (*circle, false)).collect();
    all.insert(*[0, 0, 1, 3, 3].choose(random).unwrap(), (CIRCLES[0], true));
    all
}

fn cells(random: &mut Random) -> (Vec<Vec<String>>, Option<String>) {
    let (before, after) = (random.random_range(0..5), random.random_range(0..3));
    let around = |middle: [&str; 3], text: &mut dyn FnMut(usize) -> String| {
        let mut cells: Vec<String> = (0..before + after).map(text).collect();
        cells.splice(before..before, middle.map(String::from));
        cells
    };
    let style = random.random_range(0..4);
    let mut rows = match style {
        0 | 1 => vec![around(["x", "y", "r"], &mut |at| format!("tag{at}"))],
        2 => vec![around(["east", "north", "size"], &mut |at| format!("tag{at}"))],
        _ => Vec::new(),
    };
    for (circle, is_disguised) in shuffled(random) {
        let mut row = around(circle, &mut |at| {
            if is_disguised { label(random) } else { (at + 7).to_string() }
        });
        if is_disguised {
            match random.random_range(0..12) {
                0 => row.push(label(random)),
                1 => row.truncate(before + 3),
                2 => {
                    row[before + random.random_range(0..3)] += any(random, &["mm", "*", " ?", "O"])
                }
                3 => rows.push(Vec::new()),
                4 => rows.push(vec![label(random)]),
                5 => rows.extend([Vec::new(), vec![label(random)]]),
                6 if before + after > 0 => row = circle.map(String::from).into(),
                7 => row.insert(before, format!("k{}", label(random))),
                8 => rows.insert(0, std::mem::take(&mut row)),
                _ => {}
            }
        }
        rows.push(row);
    }
    (rows, (style > 0).then(|| around(["x", "y", "r"], &mut |_| "_".to_owned()).join(",")))
}

fn table(random: &mut Random) -> Case {
    let ((rows, columns), delimiter) = (cells(random), any(random, &[",", ";", "\t", " ", " | "]));
    let line = |row: &Vec<String>| {
        // A space after a lone mark would comment the row out, as its author may well mean to.
        let cells =
            row.iter().map(|it| if delimiter == " " { it.replace(' ', "_") } else { it.clone() });
        cells.collect::<Vec<_>>().join(delimiter) + "\n"
    };
    (rows.iter().map(line).collect::<String>().into(), columns)
}

fn sheet(random: &mut Random) -> Case {
    let (rows, columns) = cells(random);
    let cell = |text: &String| match text.parse::<f64>() {
        Ok(number) if number.is_finite() => format!("<c><v>{text}</v></c>"),
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |cells: &Vec<String>| {
        let hidden = any(random, &["0", "0", "1"]);
        format!(r#"<row hidden="{hidden}">{}</row>"#, cells.iter().map(cell).collect::<String>())
    };
    (workbook("", "", &rows.iter().map(row).collect::<String>()), columns)
}

fn tree(random: &mut Random) -> Case {
    let is_rows = random.random_bool(0.4);
    let (mut items, mut beside) = (Vec::new(), String::new());
    for ([x, y, r], is_disguised) in shuffled(random) {
        let (row, keys) = (format!("[{x}, {y}, {r}]"), format!(r#""x": {x}, "y": {y}, "r": {r}"#));
        let (plain, name) =
            (if is_rows { row.clone() } else { format!("{{{keys}}}") }, label(random));
        let key = any(random, &["extra", "last", "fixed", "special", "lid", "more"]);
        items.push(match random.random_range(0..if is_disguised { 8 } else { 1 }) {
            1 => format!(r#"{{"{name}": true, {keys}, "type": "{}"}}"#, label(random)),
            2 => format!(r#"{{"{key}": {plain}}}"#),
            3 => format!(r#"{{"X": "{x}", "Y": "{y}", "radius": "{r}"}}"#),
            4 => format!(r#"["{name}", {x}, {y}, {r}]"#),
            5 => format!("[{plain}]"),
            6 | 7 => {
                // A row alone could be any three numbers, and gets only a warning.
                let value = if is_rows || random.random() { format!("[{plain}]") } else { plain };
                beside = format!(r#", "{key}": {value}"#);
                continue;
            }
            _ => plain,
        });
    }
    let list = format!("[{}]", items.join(", "));
    let text = match random.random_range(0..4) {
        0 if beside.is_empty() => list,
        1 if beside.is_empty() => items.join("\n"),
        2 => format!(
            "import math\ncircles = {list}\n{}\n",
            beside.replacen(", \"", "", 1).replacen("\":", " =", 1)
        ),
        _ => format!(r#"{{"{}": {list}{beside}}}"#, any(random, &["circles", "items", "best"])),
    };
    (text.into(), None)
}

/// Every one of these leaves the circle in sight, in its place.
fn svg(random: &mut Random) -> Case {
    let mut body = String::new();
    for ([x, y, r], is_disguised) in shuffled(random) {
        let sheets = [
            r#"<style media="print">#d{display:none}</style>"#,
            r#"<style type="text/less">#d{display:none}</style>"#,
            "<style>@media print{#d{display:none}}</style>",
            "<style>#d:hover,#e{display:none} /* #d{display:none} */</style>",
            "<style>#d{display:inline!important} #d{display:none}</style>",
            "<style>#d{display:none!maybe}</style>",
            "<style>#d{transform:translate(30,0)}</style>",
            "",
        ];
        let styles = [
            "visibility:initial",
            "visibility:unset",
            "visibility:hide",
            "display:nothing",
            "transform:translate(9px 9px)",
            "fill:none;stroke:red",
            "",
        ];
        let (sheet, style) = (any(random, &sheets), any(random, &styles));
        let circle = format!(
            r#"<circle id="d" class="{}" style="{style}" cx="{x}" cy="{y}" r="{r}"/>"#,
            label(random)
        );
        body += &match random.random_range(0..9) {
            _ if !is_disguised => format!(r#"<circle cx="{x}" cy="{y}" r="{r}"/>"#),
            0 => format!(r##"<defs>{circle}</defs><use href="#d"/>"##),
            1 => format!(r#"<switch><circle systemLanguage="xx" cx="50" r="1"/>{circle}</switch>"#),
            2 => format!(r#"<g visibility="hidden"><a visibility="visible">{circle}</a></g>"#),
            3 => r#"<path fill="none" stroke="red" d="M2.5,.25 a1,1 0 1,1 0,-.01"/>"#.to_owned(),
            4 => r#"<path stroke="red" stroke-width="2" stroke-linecap="round" d="M1.5,.25h0"/>"#
                .to_owned(),
            5 => format!(
                r##"<style>defs circle{{display:none}}</style><defs>{circle}</defs><use href="#d"/>"##
            ),
            6 => format!(
                r#"<foreignObject width="99" height="99"><svg>{circle}</svg></foreignObject>"#
            ),
            _ => format!("{sheet}{circle}"),
        };
    }
    (format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{body}</svg>"#).into(), None)
}

fn dxf(random: &mut Random) -> Case {
    let (mut blocks, mut entities) = (String::new(), String::new());
    for ([x, y, r], is_disguised) in shuffled(random) {
        let place = format!("8|{}|10|{x}|20|{y}", label(random));
        entities += &match random.random_range(0..6) {
            1 if is_disguised => {
                format!("0|ARC|{place}|40|{r}|50|0|51|{}|", any(random, &["360", "359.9"]))
            }
            2 if is_disguised => format!(
                "0|ELLIPSE|{place}|11|1|21|0|40|1|41|0|42|{}|",
                any(random, &["6.283185307", "6.28"])
            ),
            3 if is_disguised => {
                blocks = format!("0|BLOCK|2|*U1|10|0|20|0|0|CIRCLE|10|0|20|0|40|{r}|0|ENDBLK|");
                format!("0|INSERT|2|*u1|{place}|")
            }
            4 if is_disguised => format!(
                "0|LWPOLYLINE|70|{}|10|2.5|20|0.25|42|1|10|0.5|20|0.25|42|1|10|2.5|20|0.2|",
                any(random, &["0", "1"])
            ),
            _ => format!("0|CIRCLE|{place}|40|{r}|"),
        };
    }
    let text = format!(
        "0|SECTION|2|BLOCKS|{blocks}0|ENDSEC|0|SECTION|2|ENTITIES|{entities}0|ENDSEC|0|EOF|"
    );
    (text.replace('|', "\n").into(), None)
}

#[test]
fn a_disguised_overlap_is_never_certified() {
    let count = std::env::var("OVALPACK_FUZZ_CASES").map_or(600, |cases| cases.parse().unwrap());
    let carriers: [fn(&mut Random) -> Case; 5] = [table, sheet, tree, svg, dxf];
    let mut misread = Vec::new();
    for (index, carrier) in carriers.into_iter().enumerate() {
        let mut violated = 0;
        for seed in 0..count {
            let (bytes, columns) = carrier(&mut Random::seed_from_u64(seed));
            let options = ReadOptions::default().container(&Spec::circle(100)).unwrap();
            let options =
                columns.iter().fold(options, |options, list| options.columns(list).unwrap());
            let Ok(loaded) = ovalpack::parse("t", bytes.clone(), &options) else { continue };
            match loaded.packing().map(|packing| ovalpack::verify(packing).verdict()) {
                Ok(Verdict::Violated) => violated += 1,
                Ok(_) if misread.len() < 12 * (index + 1) => {
                    misread.push(format!("{seed} {columns:?} {:?}", str::from_utf8(&bytes).ok()))
                }
                _ => {}
            }
        }
        assert!(
            violated > count / 10,
            "carrier {index} is nearly always refused: {violated} were read"
        );
    }
    assert!(misread.is_empty(), "certified:\n{}", misread.join("\n"));
}
