//! Inputs of extreme proportions, within 2 GB.

use super::with_samples;
use crate::support::has_solver;

#[test]
fn small_items_in_a_vast_container_are_placed() {
    if !has_solver() {
        return;
    }
    let scratch = with_samples();
    for line in [
        "sheet-small-squares.yaml --keep-container",
        "sheet-small-squares.yaml --most",
        "fixed-far-square-oom.yaml",
        "slow-fixed-sliver.json",
        "sheet-small-squares.yaml --container '{vertices: [[0,0],[1e7,1e7],[0,9]]}' --strategy multistart",
    ] {
        let run = scratch.capped(&format!("ovalpack solve {line} --effort 1 --threads 2 --json"));
        assert_eq!(run.exits(0).json()["verdict"], "certified", "{line}");
    }
}

#[test]
fn the_largest_picture_is_drawn() {
    let scratch = with_samples();
    scratch.capped("ovalpack draw radius.yaml -o o.png --size 16000").exits(0);
    let file = std::io::BufReader::new(std::fs::File::open(scratch.path("o.png")).unwrap());
    let mut rows = png::Decoder::new(file).read_info().unwrap();
    let mut middle = Vec::new();
    while let Some(row) = rows.next_row().unwrap() {
        middle.push(row.data()[4 * 8000..][..3].to_vec());
    }
    assert_eq!(middle.len(), 16_000);
    // The square fills the middle of each band, and no band repeats the margin above it.
    assert!(middle[3000..13_000].iter().all(|pixel| *pixel == middle[8000]));
    assert_ne!(middle[8000], middle[1500]);
}

#[test]
fn slanted_slivers_are_judged_as_if_they_were_upright() {
    let scratch = with_samples();
    let needles = |stray: &str| {
        let needle = |k| format!("{{a: 500, b: 0.001, theta: 0.785, x: {k}e-2, y: 0}}");
        let items: Vec<_> = (0..300).map(needle).collect();
        format!("container: rectangle\nitems: [{}, {stray}]", items.join(", "))
    };
    for (stray, flags, code) in [
        ("{r: 0.002, x: 1.005, y: 0}", "", 0),
        ("{r: 0.003, x: 1.005, y: 0}", "", 1),
        ("{a: 600, b: 0.001, theta: 0.785, x: 1.005, y: 0}", "", 0),
        ("{a: 600, b: 0.001, theta: 0.785, x: 1.005, y: 0}", "--clearance 0.002", 1),
        ("{a: 400, b: 0.001, theta: 0.78502, x: 1.005, y: 0}", "", 1),
        ("{shape: rectangle, width: 1, height: 1, x: 350, y: 348.5}", "", 1),
    ] {
        scratch.write("p.yaml", needles(stray));
        scratch.capped(&format!("ovalpack verify p.yaml --tol 0 {flags}")).exits(code);
    }
}

#[test]
fn uneven_packings_are_polished_to_their_optimum() {
    let scratch = with_samples();
    for file in ["polish-uneven.yaml", "polish-margin.yaml"] {
        let run = scratch.capped(&format!("ovalpack polish {file} -o o.yaml")).exits(0);
        assert!(!run.stderr.contains("no local optimum"), "{file}: {}", run.stderr);
    }
}
