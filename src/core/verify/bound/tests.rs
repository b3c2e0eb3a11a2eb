//! The lemmas against the verifier and closed forms, and trees that must not pass.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::*;
use crate::geometry::{Placed, Pose, Vector, unit};
use crate::problem::{Instance, Packing, Placement};
use crate::testing::seeded;
use crate::verify::Scene;

const SHAPES: [&str; 9] = [
    "r: 0.4",
    "a: 1, b: 0.1",
    "a: 0.8, b: 0.6, t: 1.9",
    "a: 0.5, b: 0.5, p: 4",
    "a: 0.7, b: 0.4, p: 1.2",
    "shape: triangle, side: 1",
    "shape: rectangle, width: 1.5, height: 0.5, corner_radius: 0.25",
    "vertices: [[3, 0], [4, 0], [4.2, 0.3], [3, 1]], corner_radius: 0.1",
    "a: 0.6, b: 0.5, p: 4, t: 3",
];

fn instance(container: &str, rules: &str, items: &[&str]) -> Instance {
    let items: Vec<String> = items.iter().map(|item| format!("{{{item}, x: 0, y: 0}}")).collect();
    let text = format!("container: {{{container}}}\n{rules}\nitems: [{}]", items.join(", "));
    crate::parse_packing("test.yaml", text, &Default::default()).unwrap().0.instance().clone()
}

fn relaxed(instance: &Instance) -> Relaxation {
    let items = Vec::from_iter(0..instance.items().len());
    Relaxation::new(instance, Question::Smallest, &items, 2048).unwrap()
}

/// A span, and an angle in it: as a share of its width, and in radians.
fn span() -> impl Strategy<Value = (Span, f64, f64)> {
    (0..HALF, 8..=23u32, 0.0..1.0).prop_map(|(lo, bits, share): (i32, u32, f64)| {
        let span = Span::new(lo, lo + (1 << bits));
        (span, share, (f64::from(lo) + share * f64::from(span.width())) * STEP)
    })
}

fn interpolated(values: &[f64], share: f64) -> f64 {
    let place = share * (values.len() - 1) as f64;
    values[place as usize] * (1.0 - place.fract()) + values[place as usize + 1] * place.fract()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn items_overlap_just_inside_a_patch_and_a_narrow_one_is_sharp(
        kinds in [0..SHAPES.len(), 0..SHAPES.len()],
        spans in [span(), span()],
        bearing in -HALF..HALF,
        clearance in prop_oneof![Just(0.0), Just(0.2)],
    ) {
        let two = instance("shape: circle", &format!("clearance: {clearance}"), &kinds.map(|k| SHAPES[k]));
        let relaxation = relaxed(&two);
        let patch = *Tables::new(&relaxation).patch(0, bearing, spans.map(|(span, ..)| span));
        let least = interpolated(&patch.map(|row| interpolated(&row, spans[1].1)), spans[0].1);
        let overlap_at = |distance: f64| {
            let placement = |k: usize| {
                let center = direction(bearing) * (k as f64 * distance / relaxation.scale());
                let origin = Pose { center, theta: spans[k].2 };
                let center = origin.to_world(-relaxation.body(k).anchor);
                Placement::from_pose(&Pose { center, ..origin }).unwrap()
            };
            Scene::new(&Packing::new(two.clone(), vec![placement(0), placement(1)]).unwrap()).overlap()
        };
        prop_assert!(overlap_at(least * (1.0 - 1e-9)).upper > 0.0);
        if relaxation.is_whole() && spans.iter().all(|(span, ..)| span.width() <= TURN / 4096) {
            prop_assert_eq!(overlap_at(least * 1.01).upper, 0.0);
        }
    }

    #[test]
    fn an_extent_lies_just_under_the_support_function(
        kind in 0..SHAPES.len(),
        (span, share, theta) in span(),
        wall in 0..7u32,
    ) {
        let one = instance("shape: polygon, sides: 7", "margin: 0.1", &[SHAPES[kind]]);
        let relaxation = relaxed(&one);
        let extent = interpolated(Tables::new(&relaxation).extent(0, wall, span), share);
        let center = Pose { center: Vector::zeros(), theta }.to_world(-relaxation.body(0).anchor);
        let placed = Placed { shape: one.items()[0].shape().nearest(), pose: Pose { center, theta } };
        let support = placed.hull_support(unit(2.0 * PI * f64::from(wall) / 7.0)).value + 0.1;
        let shortfall = support - extent / relaxation.scale();
        prop_assert!(shortfall > 0.0);
        prop_assert!(shortfall < 1e-3 || span.width() > TURN / 256 || !relaxation.is_whole());
    }
}

#[test]
fn no_area_is_overstated_and_each_convex_one_is_close() {
    for item in instance("shape: circle", "", &SHAPES).items() {
        let share = item_area(item) / item.shape().nearest().area();
        let least = if item.shape().nearest().is_convex() { 0.999 } else { 0.9 };
        assert!((least..1.0 + 1e-12).contains(&share), "{item:?}: {share}");
    }
}

#[test]
fn the_area_bound_is_sharp_for_a_tiling_with_gaps() {
    let squares = ["shape: square, side: 1"; 4];
    for (container, rules, items, size) in [
        ("shape: square", "", &squares[..], 2f64.sqrt()),
        ("shape: rectangle, height: 1", "", &squares, 4.0),
        ("shape: rectangle", "", &squares, 4.0),
        ("shape: rectangle, aspect: 1", "margin: 0.5", &squares, 9.0),
        ("shape: circle", "margin: 0.25\nclearance: 3", &["r: 1"], 1.25),
        ("vertices: [[5, 5], [6, 5], [5, 6]]", "", &["vertices: [[0, 0], [2, 0], [0, 2]]"], 2.0),
    ] {
        let instance = instance(container, rules, items);
        let room = Room::new(instance.container(), Question::Smallest).unwrap();
        let share = by_area(&instance, &room).score() / size;
        assert!((1.0 - 1e-8..1.0).contains(&share), "{container}: {share}");
    }
}

/// Two unit circles in a row along x, pressed between opposite walls.
fn pressed() -> Leaf {
    Leaf {
        walls: [(0, 2), (1, 0)].map(|(body, wall)| WallLoad { body, wall, force: 1000 }).into(),
        pairs: vec![PairLoad { pair: 0, force: [1000, 0], torques: [0, 0] }],
    }
}

#[test]
fn a_leaf_refutes_only_sizes_that_are_too_small() {
    let relaxation = relaxed(&instance("shape: rectangle, height: 9", "", &["r: 1"; 2]));
    let (mut tables, level) = (Tables::new(&relaxation), [Span::ZERO; 4]);
    assert!(tables.refute(&level, &pressed(), 2.0 - 1e-9).is_some());
    for size in [2.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(tables.refute(&level, &pressed(), size).is_none(), "{size}");
    }
    let spoilers: [fn(&mut Leaf, &mut [Span; 4]); 7] = [
        |leaf, _| leaf.walls[0].wall = 0,
        |leaf, _| leaf.walls[0].wall = 4,
        |leaf, _| leaf.walls[0].body = 2,
        |leaf, _| leaf.pairs[0].pair = 1,
        |leaf, _| *leaf = Leaf::default(),
        |_, spans| spans[2] = Span::new(0, TURN),
        |_, spans| spans[2] = Span::new(1, 0),
    ];
    for (number, spoil) in spoilers.into_iter().enumerate() {
        let (mut leaf, mut spans) = (pressed(), level);
        spoil(&mut leaf, &mut spans);
        assert!(tables.refute(&spans, &leaf, 1.9).is_none(), "{number}");
    }
}

#[test]
fn parts_prove_something_only_if_they_meet_and_cover_the_root() {
    let two = instance("shape: rectangle, height: 9", "", &["r: 1"; 2]);
    let (relaxation, other) = (relaxed(&two), relaxed(&two));
    let part = |relaxation, lo, hi| {
        let spans = [Span::ZERO, Span::ZERO, Span::new(lo, hi), Span::ZERO];
        Tables::new(relaxation).refute(&spans, &pressed(), 0.5).unwrap()
    };
    let (half, first) = (QUARTER / 2, part(&relaxation, 0, QUARTER / 2));
    assert!(first.claim().is_none());
    assert!(first.clone().joined(&part(&relaxation, half + 1, QUARTER), 2).is_none());
    assert!(first.clone().joined(&part(&other, half, QUARTER), 2).is_none());
    let short = first.clone().joined(&part(&relaxation, half, QUARTER - 1), 2).unwrap();
    assert!(short.claim().is_none());
    let whole = first.joined(&part(&relaxation, half, QUARTER), 2).unwrap();
    assert!((whole.claim().unwrap().score() - 9.0).abs() < 1e-7);
}

#[test]
fn a_range_is_halved_only_where_every_shape_has_a_mirror_line() {
    let [egg, scalene, circle] = [SHAPES[2], SHAPES[7], SHAPES[0]];
    let bearings = |container: &str, items: &[&str]| {
        let root = relaxed(&instance(container, "", items)).root(9.0).unwrap();
        let degrees = |steps: i32| (f64::from(steps) * STEP).to_degrees().round() as i32;
        Vec::from_iter(
            root[items.len()..root.len() - 1].iter().map(|span| [span.lo, span.hi].map(degrees)),
        )
    };
    assert_eq!(bearings("shape: hexagon", &[egg, circle]), [[0, 30]]);
    assert_eq!(bearings("shape: hexagon", &[scalene, circle]), [[0, 60]]);
    assert_eq!(bearings("vertices: [[0, 0], [2, 0], [0, 1]]", &[egg, circle]), [[0, 360]]);
    assert_eq!(bearings("shape: square", &[egg; 2]), [[0, 90]]);
    assert_eq!(bearings("shape: square", &[scalene; 2]), [[-90, 90]]);
    assert_eq!(bearings("shape: circle", &[egg; 3]), [[0, 90], [0, 0], [-90, 90]]);
    assert_eq!(bearings("shape: circle", &[egg, circle, circle]), [[0, 0], [0, 180], [-180, 180]]);
    // A fixed item has other gaps than a free one of its shape, so they are not exchanged.
    assert_eq!(bearings("shape: square", &[circle, "r: 0.4, fixed: true"]), [[0, 45]]);
}

#[test]
fn a_ring_must_go_all_round_and_be_too_large_for_the_container() {
    let relaxation = relaxed(&instance("shape: circle", "", &["r: 1"; 4]));
    // The hub is the second circle, so the first one's bearing is seen from the other end.
    let refutes = |[first, third, fourth]: [[i32; 2]; 3], rim, size| {
        let span = |[lo, hi]: [i32; 2]| Span::new(lo * (TURN / 8), hi * (TURN / 8));
        let mut spans = relaxation.root(size).unwrap();
        (spans[4], spans[6], spans[8]) = (span(first.map(|at| at - 4)), span(third), span(fourth));
        relaxation.refute_ring(&spans, Ring { hub: 1, rim }, size).is_some()
    };
    let eighths = [[0, 1], [3, 4], [5, 6]];
    assert!(refutes(eighths, [0, 2, 3], 3.0 - 1e-9) && refutes(eighths, [3, 0, 2], 2.0));
    assert!(!refutes(eighths, [0, 2, 3], 3.0));
    for rim in [[0, 3, 2], [0, 0, 0], [0, 1, 2], [0, 2, 4]] {
        assert!(!refutes(eighths, rim, 2.9), "{rim:?}");
    }
    assert!(!refutes([[0, 1], [3, 4], [4, 5]], [0, 2, 3], 2.9));
}
