//! Contacts against the paper's examples, closed forms and dense sampling.

use std::f64::consts::{PI, TAU};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::tangency::Tangency;
use super::*;
use crate::geometry::{ContainerShape, Egg, Placed, Polygon, Pose, Region, Vector};

/// An item in the order of the paper's e(a, b, p, t, xc, yc, θ).
fn e(a: f64, b: f64, p: u32, t: f64, x: f64, y: f64, theta: f64) -> Placed {
    Placed::new(Egg { a, b, p: f64::from(p), t }, Pose { center: Vector::new(x, y), theta })
}

fn smooth(item: &Placed) -> Placed<Egg> {
    *Figure::of(item).smooth().unwrap()
}

fn layout(shape: ContainerShape, items: &[Placed]) -> Layout {
    let region = Region::new(shape.clone(), Vector::repeat(8.0));
    Layout::new(region, items.to_vec())
}

fn roots(earlier: Placed, later: Placed) -> Vec<Contact> {
    pair_contacts(&layout(ContainerShape::Circle, &[earlier, later]), [0, 1], f64::INFINITY)
}

fn relation(contact: &Contact) -> Relation {
    match contact.touch {
        Touch::Pair { relation, .. } => relation,
        Touch::Wall { .. } => panic!("{contact} is not of a pair"),
    }
}

#[track_caller]
fn assert_lists(contacts: &[Contact], root: Root, expected: [f64; 4], tolerance: f64) {
    let matches = |contact: &Contact| {
        let found =
            [contact.point.x, contact.point.y, contact.multiplier.unwrap(), contact.value.unwrap()];
        let close = found.iter().zip(expected).all(|(one, other)| (one - other).abs() <= tolerance);
        close && contact.root == root
    };
    assert!(contacts.iter().any(matches), "no {root:?} {expected:?} in {contacts:?}");
}

#[test]
fn figure_2_prints_the_multiplier_of_its_line_maximum() {
    // Side 3 of an octagon has the normal of the line x + y = 1.
    let egg = e(0.5, 1.0 / 3.0, 2, 0.0, 0.0, 0.0, 0.5);
    let found = contacts(&layout(ContainerShape::Polygon { sides: 8 }, &[egg])).unwrap();
    assert_eq!((found.len(), found[2].touch), (8, Touch::Wall { item: 0, side: Some(3) }));
    assert_lists(&found[2..3], Root::Maximum, [0.39995, 0.29141, 0.24443, 0.488867], 6e-6);
    assert!((found[2].gap - (8.0 - 0.488867)).abs() < 1e-6);
}

#[test]
fn figure_3_prints_the_multiplier_of_a_local_maximum() {
    let found = roots(e(1.0, 1.0, 2, 0.5, 0.0, 0.0, 0.0), e(0.5, 0.75, 2, 0.0, 0.0, 0.0, 0.0));
    assert_eq!((found.len(), relation(&found[0])), (4, Relation::Nested));
    for sign in [-1.0, 1.0] {
        assert_lists(&found[..2], Root::Minimum, [sign * 0.5, 0.0, 0.25, -0.75], 1e-14);
        assert_lists(&found[2..], Root::Maximum, [0.1035, sign * 0.73375, 0.5924, -0.422295], 5e-5);
    }
}

#[test]
fn figure_4_prints_the_multiplier_of_its_least_value() {
    let found =
        roots(e(0.75, 1.0, 2, 0.5, -0.5, 0.0, 0.0), e(1.0 / 3.0, 0.5, 2, 0.0, 0.75, 0.0, 0.5));
    assert_eq!((found.len(), relation(&found[0])), (2, Relation::Apart));
    assert_lists(&found[..1], Root::Minimum, [0.37455, 0.10039, -0.5696, 0.375304], 5e-5);
}

#[test]
fn a_false_root_is_listed_after_the_true_minimum_at_every_scale() {
    let pair = [e(1.0, 0.5, 2, 1.5, 0.0, 0.0, 0.0), e(4.0, 0.1, 2, 0.0, -0.5, -2.4, -2.0)];
    for scale in [1.0, 1e-90, 1e90] {
        let items = layout(ContainerShape::Circle, &pair).scaled(scale).items;
        let mut found = roots(items[0].clone(), items[1].clone());
        found.iter_mut().for_each(|contact| contact.point /= scale);
        assert!((found[0].value.unwrap() + 0.742).abs() < 5e-4);
        assert!((found[0].gap / scale + 0.442317270).abs() < 1e-9);
        assert_lists(&found[1..], Root::Maximum, [-1.139, -3.570, -0.672, 9.53], 5e-3);
        assert_eq!(relation(&found[0]), Relation::Crossing);
    }
}

#[test]
fn an_item_inside_the_later_one_is_nested_though_e_is_positive() {
    let found = roots(e(0.5, 0.75, 2, 0.0, 0.0, 0.0, 0.0), e(1.0, 1.0, 2, 0.5, 0.0, 0.0, 0.0));
    assert!(found.iter().all(|root| root.value.unwrap() > 0.0 && (root.gap + 1.5).abs() < 1e-12));
    assert_eq!(relation(&found[0]), Relation::Nested);
}

#[test]
fn roots_that_are_not_isolated_are_one_continuum() {
    let at = |a, b, p, t, theta| e(a, b, p, t, 0.2, 0.1, theta);
    for (earlier, later, value, expected) in [
        (at(1.0, 0.5, 2, 1.0, 0.3), at(1.0, 0.5, 2, 1.0, 0.3), 0.0, Relation::Coincident),
        (at(1.0, 0.5, 64, 20.0, 0.3), at(1.0, 0.5, 64, 20.0, 0.3), 0.0, Relation::Coincident),
        (at(1.0, 0.5, 2, 20.0, 0.3), at(1.0, 0.5, 2, 20.0, 0.3), 0.0, Relation::Coincident),
        (at(1.0, 1e-3, 4, 0.0, 0.3), at(1.0, 1e-3, 4, 0.0, 0.3 + PI), 0.0, Relation::Coincident),
        (at(1.0, 1.0, 2, 0.0, 0.0), at(2.0, 2.0, 2, 0.0, 1.0), 3.0, Relation::Nested),
        (at(1.0, 0.5, 2, 1.0, 0.3), at(0.5, 0.25, 2, 1.0, 0.3), -0.75, Relation::Nested),
    ] {
        let found = roots(earlier, later);
        assert_eq!(found.len(), 1, "{found:?}");
        assert_eq!((found[0].root, relation(&found[0])), (Root::Continuum, expected));
        assert!((found[0].value.unwrap() - value).abs() < 1e-12);
    }
}

#[test]
fn flat_sides_touch_at_a_single_root() {
    for (p, theta) in [(4, 0.0), (4, PI / 2.0), (64, 0.0), (64, PI)] {
        let found =
            roots(e(1.0, 1.0, p, 0.0, -1.0, 0.0, 0.0), e(1.0, 1.0, p, 0.0, 1.0, 0.0, theta));
        assert_eq!((found.len(), relation(&found[0])), (2, Relation::Touching), "{found:?}");
        assert!(
            found[0].value.unwrap().abs() < 1e-13
                && (found[0].multiplier.unwrap() + 1.0).abs() < 1e-12
        );
    }
}

#[test]
fn a_boundary_through_the_earlier_centre_has_a_root_with_no_multiplier() {
    let found = roots(e(1.0, 0.5, 2, 0.5, 0.0, 0.0, 0.0), e(2.0, 1.0, 2, 0.0, 2.0, 0.0, 0.0));
    assert_lists(&found[..1], Root::Minimum, [0.0, 0.0, 0.0, -1.0], 1e-12);
}

#[test]
fn roots_are_found_where_e_overflows() {
    let found = roots(e(1.0, 1.0, 64, 0.0, 0.0, 0.0, 0.0), e(1.0, 1.0, 2, 0.0, 1e6, 0.0, 0.0));
    let mut along: Vec<f64> = found.iter().map(|root| root.point.x - 1e6).collect();
    along.sort_by(f64::total_cmp);
    assert_eq!(along, [-1.0, 1.0]);
}

#[test]
fn a_circle_in_the_hollow_of_a_non_convex_egg_is_apart() {
    let egg = e(1.0, 0.1, 2, 6.0, 0.0, 0.0, 0.0);
    let foot = smooth(&egg).boundary(PI / 2.0);
    let center = foot + 0.06 * smooth(&egg).gradient(foot).normalize();
    let circle = e(0.05, 0.05, 2, 0.0, center.x, center.y, 0.0);
    assert!(egg.hull_separation(&circle).gap < -0.05);
    let least = roots(egg.clone(), circle)[0];
    assert!((least.gap - 0.01).abs() < 1e-12 && relation(&least) == Relation::Apart);
    let past_the_tip = roots(egg, e(0.05, 0.05, 2, 0.0, 1.3, 0.04, 0.0))[0];
    assert!((past_the_tip.gap - (0.3_f64.hypot(0.04) - 0.05)).abs() < 1e-5);
}

#[test]
fn a_rounded_square_has_four_farthest_points_and_a_centred_circle_a_continuum() {
    let items = [e(1.0, 1.0, 4, 0.0, 0.0, 0.0, 0.2), e(3.0, 3.0, 2, 0.0, 0.0, 0.0, 0.0)];
    let found = wall::maxima(&layout(ContainerShape::Circle, &items), f64::INFINITY);
    assert_eq!(found.len(), 5);
    assert!(
        found[..4].iter().all(|corner| (corner.value.unwrap() - 2.0_f64.powf(0.25)).abs() < 1e-14)
    );
    assert_eq!(
        (found[4].root, found[4].multiplier, found[4].gap),
        (Root::Continuum, Some(1.5), 5.0)
    );
}

fn random_item(random: &mut Xoshiro256PlusPlus) -> Placed {
    let a = 10.0_f64.powf(random.random_range(-1.0..0.5));
    let b = a * 10.0_f64.powf(random.random_range(-2.0..0.5));
    let p = [2, 2, 2, 4, 8][random.random_range(0..5)];
    let t = [0.0, 1.5, 6.0][random.random_range(0..3)] * random.random_range(-1.0..1.0) / a;
    let [x, y, theta] = [1.0, 1.0, PI].map(|limit| random.random_range(-limit..limit));
    e(a, b, p, t, x, y, theta)
}

#[test]
fn random_pairs_have_every_root_that_dense_sampling_shows_and_each_solves_10() {
    const STEPS: u32 = 20_000;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(10);
    for _ in 0..400 {
        let (earlier, later) =
            (smooth(&random_item(&mut random)), smooth(&random_item(&mut random)));
        let found = Tangency::new(&earlier, &later).roots();
        let parameter = |point| later.shape.parameter(later.pose.to_local(point));
        let step = TAU / f64::from(STEPS);
        let values: Vec<f64> = (0..STEPS + 2)
            .map(|k| (earlier.value(later.boundary(step * f64::from(k))) + 1.0).ln())
            .collect();
        for (k, three) in values.windows(3).enumerate() {
            let (rise, fall) = (three[1] - three[0], three[1] - three[2]);
            if rise * fall > 0.0 && rise.abs().max(fall.abs()) > 1e-9 && three[1] > -15.0 {
                let off = |point| (parameter(point) - step * (k + 1) as f64).cos().acos();
                let listed = found.iter().any(|root| off(root.point) <= step);
                assert!(listed, "missed at step {k} of {earlier:?} {later:?}");
            }
        }
        for root in &found {
            let (gradient, normal) = (earlier.gradient(root.point), later.gradient(root.point));
            // Rounding the point moves the gradient by its second derivatives, which can be vast.
            let bend =
                |item: &Placed<Egg>| item.shape.hessian(item.pose.to_local(root.point)).norm();
            let bend = bend(&earlier) + root.multiplier.abs() * bend(&later);
            let allowed = 1e-9 * gradient.norm() + 1e-14 * bend;
            assert!(
                (gradient - root.multiplier * normal).norm() < allowed,
                "{earlier:?} {later:?}"
            );
            assert!(later.value(root.point).abs() < 1e-10, "{later:?}");
        }
    }
}

#[test]
fn past_100_items_the_index_finds_exactly_the_near_pairs() {
    // In this grid the rows touch, the columns are 0.05 apart and the diagonals are far.
    let at = |k: u32| (2.05 * f64::from(k % 11), f64::from(k / 11));
    let items: Vec<Placed> =
        (0..110).map(at).map(|(x, y)| e(1.0, 0.5, 2, 0.0, x, y, 0.0)).collect();
    let pairs = |found: Vec<Contact>| {
        let mut touches: Vec<Touch> = found.iter().map(|contact| contact.touch).collect();
        touches.dedup();
        touches.iter().filter(|touch| matches!(touch, Touch::Pair { .. })).count()
    };
    let grid = layout(ContainerShape::Rectangle, &items);
    assert_eq!(pairs(contacts(&grid).unwrap()), 11 * 9 + 10 * 10);
    assert_eq!(pairs(tight_contacts(&grid, 1e-9).unwrap()), 11 * 9);
    assert_eq!(
        pairs(contacts(&layout(ContainerShape::Rectangle, &items[..100])).unwrap()),
        100 * 99 / 2
    );
}

#[test]
fn a_list_too_long_for_memory_is_refused() {
    let items = vec![e(1.0, 1.0, 2, 0.0, 0.0, 0.0, 0.0); 10_001];
    assert!(contacts(&layout(ContainerShape::Polygon { sides: 1000 }, &items)).is_err());
}

fn boxed(width: f64, height: f64, x: f64, y: f64, theta: f64) -> Placed {
    let half = Vector::new(width, height) / 2.0;
    Placed::new(Polygon::rectangle(half), Pose { center: Vector::new(x, y), theta })
}

#[test]
fn a_polygon_meets_another_item_at_a_corner_or_along_a_flush_side() {
    use Feature::{Corner, Curve, Side};
    let stadium = Polygon::rectangle(Vector::new(1.0, 0.5)).rounded(0.5);
    let root_2 = 2f64.sqrt();
    for (later, features, point, gap, flush) in [
        (boxed(2.0, 2.0, 2.0, 0.5, PI / 2.0), [Side, Side], [1.0, 0.25], 0.0, Some(1.5)),
        (boxed(2.0, 2.0, 1.5 + root_2, 0.3, PI / 4.0), [Side, Corner], [1.5, 0.3], 0.5, None),
        (boxed(2.0, 2.0, 5.0, 6.0, 0.0), [Corner, Corner], [4.0, 5.0], 5.0, None),
        (e(1.0, 1.0, 2, 0.0, 4.0, 5.0, 0.0), [Corner, Curve], [3.4, 4.2], 4.0, None),
        (e(1.0, 0.5, 2, 0.0, 0.2, 1.4, 0.0), [Side, Curve], [0.2, 0.9], -0.1, None),
        (e(0.0, 0.0, 2, 0.0, 0.2, 3.0, 0.0), [Side, Corner], [0.2, 3.0], 2.0, None),
        (
            Placed::new(stadium, Pose::at(Vector::y() * 1.5)),
            [Side, Side],
            [0.0, 1.0],
            0.0,
            Some(1.0),
        ),
    ] {
        let [found] = roots(boxed(2.0, 2.0, 0.0, 0.0, 0.0), later)[..] else { panic!() };
        let place = found.place.unwrap();
        assert_eq!(place.features, features, "{found}");
        assert!(
            (found.point - Vector::from(point)).norm() + (found.gap - gap).abs() < 1e-12,
            "{found}"
        );
        assert_eq!(place.flush.map(|[from, to]| ((to - from).norm() * 1e9).round() / 1e9), flush);
    }
}

#[test]
fn polygons_lie_in_every_relation_and_a_clearance_counts_as_touching() {
    for (later, clearance, expected) in [
        (boxed(2.0, 2.0, 2.5, 0.0, 0.0), 0.0, Relation::Apart),
        (boxed(2.0, 2.0, 2.5, 0.0, 0.0), 0.5, Relation::Touching),
        (boxed(2.0, 2.0, 2.0, 0.0, 0.0), 0.5, Relation::TooClose),
        (boxed(9.0, 0.1, 0.0, 0.0, 0.0), 0.0, Relation::Crossing),
        (boxed(2.0, 2.0, 0.0, 0.0, PI / 2.0), 0.0, Relation::Coincident),
        (e(1.0, 0.5, 2, 0.0, 0.0, 0.2, 0.0), 0.0, Relation::Nested),
        (e(1.5, 1.5, 2, 0.0, 0.0, 0.0, 0.0), 0.0, Relation::Nested),
        (e(1.2, 1.2, 2, 0.0, 0.0, 0.0, 0.0), 0.0, Relation::Crossing),
    ] {
        let mut pair = layout(ContainerShape::Circle, &[boxed(2.0, 2.0, 0.0, 0.0, 0.0), later]);
        pair.rules.clearance = clearance;
        assert_eq!(relation(&pair_contacts(&pair, [0, 1], f64::INFINITY)[0]), expected, "{pair:?}");
        assert_eq!(tight_contacts(&pair, 1e-9).unwrap().is_empty(), expected == Relation::Apart);
    }
}

#[test]
fn a_square_in_the_hollow_of_a_non_convex_egg_is_apart() {
    let egg = e(1.0, 0.1, 2, 6.0, 0.0, 0.0, 0.0);
    let foot = smooth(&egg).boundary(PI / 2.0);
    let normal = smooth(&egg).gradient(foot).normalize();
    let center = foot + normal * (0.01 + 0.02 * 2f64.sqrt());
    let square = boxed(0.04, 0.04, center.x, center.y, normal.y.atan2(normal.x) + PI / 4.0);
    assert!(egg.hull_separation(&square).gap < 0.0);
    let found = roots(egg, square)[0];
    assert!((found.gap - 0.01).abs() + (found.point - foot - normal * 0.01).norm() < 1e-12);
}

#[test]
fn eggs_with_a_real_exponent_touch_where_their_equation_says() {
    for p in [1.1, 1.5, 2.5, 7.0] {
        // The diagonal meets |x|^p + |y|^p = 1 at 2^(−1/p).
        let (egg, at) = (Egg { a: 1.0, b: 1.0, p, t: 0.0 }, 2f64.powf(-1.0 / p));
        for (offset, point) in [([2.0 * at; 2], [at; 2]), ([2.0, 0.0], [1.0, 0.0])] {
            let found =
                roots(Placed::new(egg, Pose::default()), Placed::new(egg, Pose::at(offset.into())));
            assert_eq!(relation(&found[0]), Relation::Touching, "{p}: {found:?}");
            let off = (found[0].point - Vector::from(point)).norm();
            assert!(off < 1e-2 && found[0].value.unwrap().abs() < 1e-12, "{p}: {found:?}");
        }
    }
}

#[test]
fn a_rectangle_touches_an_ellipse_at_four_corners_and_a_margin_counts() {
    let mut inscribed = layout(ContainerShape::Ellipse, &[boxed(6.0, 1.6, 0.0, 0.0, 0.5)]);
    (inscribed.region.stretch, inscribed.region.theta) = (Vector::new(5.0, 1.0), 0.5);
    let found = tight_contacts(&inscribed, 1e-12).unwrap();
    assert_eq!(found.len(), 4, "{found:?}");
    assert!(
        found.iter().all(|at| (at.point.norm() - 3f64.hypot(0.8)).abs() + at.gap.abs() < 1e-12)
    );
    let mut spaced = layout(ContainerShape::Rectangle, &[boxed(2.0, 2.0, 6.5, 0.0, 0.0)]);
    spaced.rules.margin = 0.5;
    let [flush] = tight_contacts(&spaced, 1e-12).unwrap()[..] else { panic!() };
    let line = "item 1, side 1: flush from (7.5, -1) to (7.5, 1), normal (1, 0), l_max 7.5, gap 0.5, margin 0.5";
    assert_eq!(flush.to_string(), line);
}

#[test]
fn an_ellipse_has_two_farthest_points_from_just_inside_its_evolute() {
    let egg = Egg::ellipse(2.0, 1.0);
    for step in 1..200 {
        // The evolute is the astroid (1.5 cos³ s, 3 sin³ s).
        let (sin, cos) = (f64::from(step) * 0.0157).sin_cos();
        let on_evolute = Vector::new(1.5 * cos.powi(3), 3.0 * sin.powi(3));
        let counts =
            [1.0 - 1e-4, 1.0 + 1e-4].map(|f| egg.farthest_parameters(on_evolute * f).len());
        // At its cusps three roots merge, and two maxima there may count as one.
        assert!(counts == [2, 1] || cos.abs().min(sin) < 0.1, "{step}: {counts:?}");
    }
}
