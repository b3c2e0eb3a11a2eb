//! Outlines, keep-outs and sheets, at depths that are known by construction.

use ovalpack::{Packing, ReadOptions, Report, Verdict};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const ROOMY: &str = "{shape: circle, radius: 99}";
const L: &str = "vertices: [[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3]]";
const WASHER: &str = "vertices: [[2, 0, 1], [-2, 0, 1]], holes: [[[1, 0, 1], [-1, 0, 1]]]";
const DISC: &str = "vertices: [[1, 0, 1], [-1, 0, 1]]";
const SLOTTED: &str = "vertices: [[0, 0], [2, 0, 1], [2, 2], [0, 2, 1]]";

fn packing(text: &str) -> Packing {
    let parsed = ovalpack_core::parse_packing("t.yaml", text, &ReadOptions::default());
    parsed.unwrap_or_else(|error| panic!("{error}\n{text}")).0
}

fn text(container: &str, rules: &str, items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("  - {{{item}}}\n")).collect();
    format!("container: {container}\n{rules}\nitems:\n{items}")
}

/// Checks the bounds against a depth that is known to within `error`. One of at most 0 is certified.
fn check(text: &str, depth: f64, error: f64) -> Report {
    let report = ovalpack::verify_within(&packing(text), 0.0).unwrap();
    let bounds = report.violation();
    let verdict = if depth > 0.0 { Verdict::Violated } else { Verdict::Certified };
    let holds = bounds.lower <= (depth + error).max(0.0) && depth - error <= bounds.upper;
    let is_sharp = bounds.upper <= 2.0 * depth.max(0.0) + 1e-11;
    assert!(report.verdict() == verdict && holds && is_sharp, "{depth:e}: {bounds:?}\n{text}");
    report
}

fn at(shape: &str, x: &str, y: &str, degrees: i32) -> String {
    format!("{shape}, x: {x}, y: {y}, theta_deg: {degrees}")
}

#[test]
fn exact_touching_is_certified_and_the_least_overlap_is_proved() {
    let square = "shape: square, side: 2";
    let frame =
        "shape: rectangle, width: 4, height: 4, holes: [[[-1, -1], [1, -1], [1, 1], [-1, 1]]]";
    // The second item touches the first at this x, and overlaps it by as much as it moves left.
    for (first, second, x, y, degrees, clearance) in [
        (L, L, 2, "2", 0, "1"),
        (L, L, 1, "1", 0, "0"),
        (L, L, 4, "3", 180, "0"),
        (L, L, 3, "0", 0, "0"),
        (L, square, 2, "2", 90, "0"),
        (L, "r: 1", 2, "2", 0, "0"),
        (L, "r: 0.5", 2, "2", 0, "0.5"),
        (L, "r: 0", 1, "2", 0, "0"),
        (L, "shape: rectangle, width: 2, height: 1, corner_radius: 0.5", 2, "2", 0, "0"),
        (L, DISC, 2, "2", 0, "0"),
        (L, SLOTTED, 3, "2", 90, "0"),
        (frame, square, 0, "0", 0, "0"),
        (WASHER, DISC, 0, "0", 90, "0"),
        (WASHER, "r: 0.75", 0, "0", 0, "0.25"),
        (WASHER, WASHER, 4, "0", 270, "0"),
    ] {
        let shifted = |x: String| {
            let items = [at(first, "0", "0", 0), at(second, &x, y, degrees)];
            text(ROOMY, &format!("clearance: {clearance}"), &items)
        };
        check(&shifted(x.to_string()), 0.0, 0.0);
        let left = format!("{}/1e30", i128::from(x) * 10_i128.pow(30) - 1);
        check(&shifted(left), 1e-30, 1e-39);
    }
}

#[test]
fn an_item_in_another_is_found_and_one_in_its_hole_is_valid() {
    let strip = "vertices: [[-9, -0.5], [9, -0.5], [9, 0.5], [8, 0.4], [-9, 0.5]]";
    let plate = "shape: square, side: 20, holes: [[[8, 8], [9, 8], [9, 9]]]";
    for (first, second, x, depth) in [
        (WASHER, "r: 0.9", "0", 0.0),
        (WASHER, "a: 0.9, b: 0.3", "0.05", 0.0),
        (WASHER, "a: 0.5, b: 0.2, t: 4", "0", 0.0),
        (WASHER, "shape: hexagon, circumradius: 0.99", "0", 0.0),
        (WASHER, "r: 0.25", "1.5", 0.75),
        (WASHER, "r: 0", "1.5", 0.5),
        (WASHER, WASHER, "0", 1.0),
        (WASHER, "r: 9", "0", 8.0),
        (plate, WASHER, "0", 10.5 - 1.5 / 2_f64.sqrt()),
        (plate, "a: 2, b: 1", "0", 11.0),
        (plate, strip, "0", 10.45),
        // A convex pair keeps the shortest move that parts it.
        (DISC, "shape: rectangle, width: 9, height: 1", "0", 1.5),
        (SLOTTED, SLOTTED, "0", 2.0),
    ] {
        let items = [at(first, "0", "0", 0), at(second, x, "0", 0)];
        check(&text(ROOMY, "", &items), depth, if second == strip { 0.01 } else { 1e-15 });
    }
}

#[test]
fn a_needle_a_round_egg_and_a_thin_ring_get_sharp_bounds_too() {
    let needle = "shape: rectangle, width: 2, height: 2e-9, corner_radius: 1e-9";
    let ring = "r: 1, holes: [[[0.9999999, 0, 1], [-0.9999999, 0, 1]]]";
    for (first, second, depth) in [
        (L, at(needle, "2.1", "0.999999999", 0), 2e-9),
        (WASHER, at("a: 1.00000000001, b: 1", "0", "0", 57), 1e-11),
        (WASHER, at("a: 0.99999999999, b: 0.99999999998", "0", "0", 57), 0.0),
        (ring, at(ring, "0", "0", 57), 1e-7),
    ] {
        check(&text(ROOMY, "", &[at(first, "0", "0", 0), second]), depth, 1e-16);
    }
}

#[test]
fn every_container_holds_an_outline_that_touches_it_and_no_more() {
    let tray = "{vertices: [[-2, -2], [6, -2], [6, 2], [2, 2], [2, 6], [-2, 6]]}";
    let stadium = "{vertices: [[0, -2], [9, -2, 1], [9, 2], [0, 2, 1]]}";
    let flawed = "{shape: rectangle, width: 9, height: 9, holes: [[[-2, -1], [-2, 1], [-3, 0]]]}";
    let halved = "{vertices: [[-4, -4], [4, -4], [4, 4], [0, 9], [-1, 5], [-4, 4]], scale: 0.5}";
    let turned = "{vertices: [[-2, -2], [2, -2], [9, 0], [2, 1], [2, 3], [-2, 3]], center: [1, 0], theta_deg: 90}";
    for container in
        ["{shape: square, side: 4}", "{shape: circle, radius: 2}", tray, stadium, flawed, halved]
    {
        for shape in [WASHER, "r: 2"] {
            check(&text(container, "", &[at(shape, "0", "0", 0)]), 0.0, 0.0);
            check(&text(container, "", &[at(shape, "-1e-9", "0", 0)]), 1e-9, 1e-18);
            check(&text(container, "margin: 1e-20", &[at(shape, "0", "0", 0)]), 1e-20, 1e-29);
        }
    }
    check(&text(turned, "", &[at(DISC, "-1", "0", 0)]), 0.0, 0.0);
    check(&text(turned, "", &[at(DISC, "-1.5", "0", 0)]), 0.5, 1e-15);
    check(&text(tray, "", &[at("r: 1", "5", "5", 0)]), 4.0, 1e-15);
    check(&text(flawed, "", &[at("r: 0.1", "-2.25", "0", 0)]), 0.35, 1e-15);
    let ellipse = "{shape: ellipse, a: 5, b: 2.000000001}";
    check(&text(ellipse, "", &[at(WASHER, "0", "0", 10)]), 0.0, 0.0);
    check(&text(ellipse, "", &[at(WASHER, "0", "3e-9", 10)]), 2e-9, 1e-15);
}

#[test]
fn keep_outs_take_the_margin_and_sheets_never_meet() {
    let clamp = "shape: square, side: 2, x: 3, y: 0, keep_out: true".to_owned();
    let (disc, sheet) = (at("r: 1", "0", "0", 0), "{shape: square, side: 7}");
    let both = [clamp.clone(), disc.clone(), clamp.clone()];
    let report = check(&text(sheet, "margin: 1\nclearance: 9", &both), 0.0, 0.0);
    assert_eq!(report.item_count(), 1);
    assert!((report.fraction() - std::f64::consts::PI / 49.0).abs() < 1e-15);
    let report = check(&text(sheet, "margin: 1.25", &both), 0.25, 0.0);
    assert_eq!(
        (report.offenders()[0].kind(), report.offenders()[0].items()),
        ("keep_out", vec![0])
    );
    // A fixed item needs no margin, but may not overlap.
    check(&text(sheet, "margin: 2", &[clamp.clone(), format!("{disc}, fixed: true")]), 0.0, 0.0);
    check(&text(sheet, "", &[clamp.clone(), "r: 1, x: 1.5, y: 0, fixed: true".into()]), 0.5, 0.0);

    let on = |item: &str, sheet: u32| format!("{item}, sheet: {sheet}");
    let report = check(&text(sheet, "", &[disc.clone(), on(&disc, 2), on(&disc, 3)]), 0.0, 0.0);
    assert!((report.fraction() - std::f64::consts::PI / 49.0).abs() < 1e-15);
    check(&text(sheet, "", &[disc.clone(), on(&disc, 2), on(&disc, 1)]), 2.0, 0.0);
    check(&text(sheet, "margin: 1.25", &[on(&disc, 2), clamp.clone()]), 0.25, 0.0);
    check(&text(sheet, "margin: 1.25", &[on(&disc, 2), on(&clamp, 1)]), 0.0, 0.0);
}

/// A ring of vertices and bulges, with each side cut into a few, and either way round.
fn cut_up(ring: &[[f64; 3]], random: &mut Xoshiro256PlusPlus) -> String {
    let mut vertices = Vec::new();
    for (&[x, y, bulge], &[to_x, to_y, _]) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (parts, half) = (f64::from(random.random_range(1..4)), 2.0 * bulge.atan());
        for share in (0..parts as u32).map(|part| f64::from(part) / parts) {
            let length = if bulge == 0.0 { share } else { (half * share).sin() / half.sin() };
            let ((sin, cos), [u, v]) = ((half * (share - 1.0)).sin_cos(), [to_x - x, to_y - y]);
            let bulge = (half / 2.0 / parts).tan();
            vertices.push([
                x + length * (u * cos - v * sin),
                y + length * (u * sin + v * cos),
                bulge,
            ]);
        }
    }
    if random.random() {
        let before = |k: usize| vertices[(k + vertices.len() - 1) % vertices.len()][2];
        let reversed =
            (0..vertices.len()).rev().map(|k| [vertices[k][0], vertices[k][1], -before(k)]);
        vertices = reversed.collect();
    }
    format!("{vertices:?}")
}

#[test]
fn known_gaps_and_overlaps_in_slots_holes_and_arcs_are_bounded_however_they_are_turned() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(24);
    let straight =
        |points: &[[f64; 2]]| points.iter().map(|&[x, y]| [x, y, 0.0]).collect::<Vec<_>>();
    let circle = |radius: f64| vec![[radius, 0.0, 1.0], [-radius, 0.0, 1.0]];
    let block = straight(&[[-4.0, -4.0], [4.0, -4.0], [4.0, 4.0], [-4.0, 4.0]]);
    let slot = [[1.0, 4.0], [1.0, -2.0], [-1.0, -2.0], [-1.0, 4.0], [-4.0, 4.0]];
    let slotted = [&block[..3], &straight(&slot)].concat();
    for round in 0..160 {
        let size = 10_f64.powi(random.random_range(-11..-1)) * random.random_range(1.0..9.0);
        let depth = if random.random() { size } else { -size };
        let least = if random.random() { 0.0 } else { random.random_range(0.01..0.2) };
        // The peg reaches this far to each side, and the slot or the hole 1.
        let (reach, is_slot) = (1.0 - least + depth, round % 2 == 0);
        let mut ring = |ring: &[[f64; 3]]| cut_up(ring, &mut random);
        let [up, across] = if is_slot { [0.7, reach] } else { [0.6 * reach, 0.8 * reach] };
        let notched = [[-across, -up], [across, -up], [across, up], [0.0, 0.1], [-across, up]];
        let peg = match round / 2 % 8 {
            0 => format!("r: {reach}"),
            1 => format!("vertices: {}", ring(&circle(reach))),
            2 => format!("vertices: {}, holes: [{}]", ring(&circle(reach)), ring(&circle(0.3))),
            3 => format!("vertices: {}", ring(&straight(&notched))),
            4 => format!("shape: rectangle, width: {}, height: {}", 2.0 * across, 2.0 * up),
            5 => format!("shape: rectangle, width: {}, height: 1, corner_radius: 0.5", 2.0 * reach),
            6 => format!("a: {reach}, b: 0.5"),
            _ => format!("shape: hexagon, circumradius: {reach}"),
        };
        let (shape, cavity) = match is_slot {
            true => (format!("vertices: {}", ring(&slotted)), ring(&straight(&slot[..4]))),
            false => (
                format!("vertices: {}, holes: [{}]", ring(&block), ring(&circle(1.0))),
                ring(&circle(1.0)),
            ),
        };
        let [x, y, theta] = [(); 3].map(|()| random.random_range(-4.0..4.0));
        let pose = format!("x: {x}, y: {y}, theta: {theta}");
        let (peg, part) = (format!("{peg}, {pose}"), format!("{shape}, {pose}"));
        let text = match random.random_range(0..3) {
            0 => text(ROOMY, &format!("clearance: {least}"), &[peg, part]),
            1 => text(ROOMY, &format!("margin: {least}"), &[peg, part + ", keep_out: true"]),
            _ => {
                let container =
                    format!("{{vertices: {cavity}, center: [{x}, {y}], theta: {theta}}}");
                text(&container, &format!("margin: {least}"), &[peg])
            }
        };
        check(&text, depth, 1e-14);
    }
}
