//! Bounds against certified packings and closed forms.

use std::f64::consts::{PI, SQRT_2};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ovalpack_core::testing::seeded;
use proptest::prelude::*;
use proptest::sample::select;

use super::tree::{Aim, Search, Workers};
use super::*;
use crate::solve::{self, Budget};
use crate::verify::bound::Relaxation;

fn instance(text: &str) -> Instance {
    let options = Default::default();
    let (_, loaded) =
        crate::formats::read(text.into(), "test.yaml".as_ref(), &options, false).remove(0);
    loaded.unwrap().document.instance().clone()
}

fn bounded(text: &str) -> Outcome {
    let options = Options { time: Duration::from_secs(600), threads: 2, ..Options::default() };
    let control = Control { stop: &AtomicBool::new(false), progress: &|_| {} };
    bound(&instance(text), &options, control).unwrap()
}

#[track_caller]
fn assert_closes(container: &str, items: &str, optimum: f64) {
    let outcome = bounded(&format!("container: {{{container}}}\nitems: [{{{items}}}]"));
    let gap = 1.0 - outcome.proof.claim().score() / optimum;
    assert!((0.0..=1e-6).contains(&gap), "{items} in {container}: {gap}");
}

#[test]
fn equal_circles_in_a_circle_and_a_square_meet_their_closed_forms() {
    for count in 2..=7 {
        let radius = 1.0 + 1.0 / (PI / f64::from(count.min(6))).sin();
        assert_closes("shape: circle", &format!("r: 1, count: {count}"), radius);
    }
    let sides = [2.0 + SQRT_2, 2.0 + (SQRT_2 + 6f64.sqrt()) / 2.0, 4.0, 2.0 + 2.0 * SQRT_2];
    for (count, side) in (2..).zip(sides) {
        assert_closes("shape: square", &format!("r: 1, count: {count}"), side / SQRT_2);
    }
}

#[test]
fn one_ellipse_meets_its_closed_forms() {
    // On a square's diagonal, and with its short axis towards a triangle's corner.
    assert_closes("shape: square", "a: 2, b: 1", 5f64.sqrt());
    assert_closes("shape: triangle", "a: 2, b: 1", 2.0 * (1.0 + 13f64.sqrt()) / 3.0);
    assert_closes("shape: circle", "a: 2, b: 1", 2.0);
    assert_closes("shape: rectangle, width: 2.5", "r: 1", 5.0);
}

#[test]
fn a_container_of_many_walls_closes_too() {
    assert_closes("shape: polygon, sides: 360", "r: 1, count: 2", 1.0 + 1.0 / (PI / 360.0).cos());
}

#[test]
fn free_proportions_are_searched_too() {
    assert_closes("shape: rectangle", "r: 1, count: 3", 12.0);
    assert_closes("shape: ellipse", "r: 1, count: 2", PI * 3.0 * 3f64.sqrt() / 2.0);
}

#[test]
fn a_better_packing_than_the_start_is_found_and_certified() {
    let row =
        (0..4).map(|k| format!("{{r: 1, x: {}, y: 0}}", 2 * k - 3)).collect::<Vec<_>>().join(", ");
    let text = format!("container: {{shape: circle, radius: 4}}\nitems: [{row}]");
    let (start, _) = ovalpack_core::parse_packing("row.yaml", text, &Default::default()).unwrap();
    let (options, stop) = (Options { threads: 2, ..Options::default() }, AtomicBool::new(false));
    let run = Run::new(&options, Control { stop: &stop, progress: &|_| {} }).unwrap();
    run.offer(Certified { report: crate::verify::verify(&start, None), packing: start.clone() });
    let room = Room::new(start.container(), Question::Smallest).unwrap();
    let mut proof = Proof::Area(Claim::TRIVIAL);
    stages::raise(&run, start.instance(), &room, &mut proof);
    let upper = run.upper().unwrap();
    assert!((upper - 1.0 - SQRT_2).abs() < 1e-8 && gap(proof.claim().score(), upper) <= 1e-6);
}

const CONTAINERS: [&str; 11] = [
    "shape: circle",
    "shape: triangle",
    "shape: square, theta_deg: 20",
    "shape: polygon, sides: 7",
    "vertices: [[-2, -1], [3, -2], [2, 1], [-1, 1]]",
    "shape: rectangle",
    "shape: rectangle, aspect: 1.7",
    "shape: rectangle, height: 2.2",
    "shape: rectangle, width: 2.4",
    "shape: ellipse",
    "shape: ellipse, aspect: 0.6",
];
const SHAPES: [&str; 11] = [
    "r: 0.5",
    "r: 0.5",
    "r: 0",
    "a: 0.9, b: 0.3",
    "a: 0.7, b: 0.5, t: 2",
    "a: 0.5, b: 0.4, p: 3",
    "a: 0.5, b: 0.3, p: 4, t: 4",
    "shape: triangle, side: 1",
    "shape: pentagon, apothem: 0.4, corner_radius: 0.2",
    "shape: rectangle, width: 1.4, height: 0.6, corner_radius: 0.3",
    "vertices: [[0, 0], [1, 0], [0.2, 0.6]]",
];

/// Up to three items, often equal, of which up to two are fixed where they may lack their gaps.
fn any_instance() -> impl Strategy<Value = String> {
    let rule = || select(vec!["", "", "", ", rotations_deg: [0, 90]"]);
    let items = prop::collection::vec((select(&SHAPES[..]), rule(), 1..=2u32), 1..=2);
    let fixed = select(vec![
        "",
        "",
        ", {r: 0.6, x: 0.1, y: 0, fixed: true}",
        ", {r: 0.5, x: -0.5, y: 0, fixed: true}, {r: 0.5, x: 0.5, y: 0, fixed: true}",
    ]);
    let gap = || select(vec![0.0, 0.0, 0.3]);
    (select(&CONTAINERS[..]), items, fixed, gap(), gap()).prop_map(|(container, items, fixed, clearance, margin)| {
        let item = |(shape, rule, count): &(&str, &str, u32)| format!("{{{shape}{rule}, count: {count}}}");
        let items = items.iter().map(item).collect::<Vec<_>>().join(", ");
        format!("container: {{{container}}}\nclearance: {clearance}\nmargin: {margin}\nitems: [{items}{fixed}]")
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn no_bound_passes_a_certified_packing_even_when_aimed_above_it(text in any_instance()) {
        let instance = instance(&text);
        let options = solve::Options { budget: Some(Budget::Effort(1)), threads: 1, ..Default::default() };
        let control = solve::Control { stop: &AtomicBool::new(false), progress: &|_| {} };
        let solution = solve::solve(&instance, &options, control);
        prop_assume!(solution.is_ok());
        let upper = solution.unwrap().report.region.score();
        prop_assert!(quick_bound(&instance, 2.0 * upper) <= upper, "{text}");

        let room = Room::new(instance.container(), Question::Smallest).unwrap();
        let items: Vec<usize> = quick::largest(&instance).into_iter().take(3).collect();
        let relaxation = Relaxation::new(&instance, Question::Smallest, &items, 512);
        prop_assume!(relaxation.is_some());
        let (relaxation, target) = (relaxation.unwrap(), room.size_of(1.05 * upper));
        let aim = Aim { target, floor: 0.0, step: 1e-2, improver: None, most_nodes: 20_000, keeps_tree: false };
        let workers = Workers::new(&relaxation, 1);
        let proved = Search::new(&relaxation, &workers, aim).and_then(|search| search.run());
        prop_assume!(proved.is_some());
        prop_assert!(proved.unwrap().0.score() <= upper, "{text}");
    }
}
