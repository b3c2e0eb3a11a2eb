//! The bounds on one egg against its equation and against samples of its boundary.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::{angle, convex_egg, exact_egg, seeded, wild_egg};
use crate::geometry::{CONVEXITY_LIMIT, Egg, Vector, unit};
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::item::oval::{Oval, PROVED_CONVEX};

/// Whether limit·(1 − X²) ≤ 2(√(1 + X²) − X) is proved for X from `from` to `to`.
fn concave_between(limit: f64, from: f64, to: f64) -> bool {
    let (middle, range) = (from.midpoint(to), Interval::new(from, to));
    let x = Interval::from(middle);
    let margin = ((x.square() + 1.0).sqrt() - x) * 2.0 + (x.square() - 1.0) * limit;
    let slope = (range / (range.square() + 1.0).sqrt() - 1.0 + range * limit) * 2.0;
    (margin + slope * (range - middle)).lo() >= 0.0
        || (to - from > 1e-9
            && concave_between(limit, from, middle)
            && concave_between(limit, middle, to))
}

#[test]
fn the_convexity_limit_is_proved_and_nearly_sharp() {
    assert!(concave_between(PROVED_CONVEX.next_up(), 0.0, 1.0));
    assert!(!concave_between(PROVED_CONVEX + 2e-7, 0.0, 1.0));
    const { assert!(CONVEXITY_LIMIT < PROVED_CONVEX) };
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn support_bounds_hold_the_boundary_and_are_sharp(
        egg in prop_oneof![convex_egg(), wild_egg()],
        direction in angle().prop_map(unit),
    ) {
        let oval = Oval::new(&exact_egg(egg));
        let upper = oval.support_hi(direction.into(), 0.0);
        let inner = oval.inner_point(oval.extreme(direction));
        let lower = inner.dot(direction.into()).lo();
        prop_assert!(egg.value(inner.mid()) < 1e-13);
        prop_assert!(lower <= upper && upper - lower < 3e-14 * egg.reach(), "{} {}", lower, upper);
        for point in (0..1000).map(|k| egg.boundary(TAU * f64::from(k) / 1000.0) * (1.0 - 1e-15)) {
            prop_assert!(point.dot(&direction) <= upper);
            prop_assert!(point.norm() <= oval.reach && point.y <= oval.height);
        }
    }

    #[test]
    fn a_distance_bound_holds_over_its_range_and_is_sharp_at_a_point(
        egg in prop_oneof![convex_egg(), wild_egg()].prop_map(|egg| Egg { p: 2.0, ..egg }),
        (x, y) in (-2.0..2.0, 0.0..2.0), s in 0.1..3.0, (left, right) in (0.0..0.5, 0.0..0.5),
    ) {
        let (oval, center, point) = (Oval::new(&exact_egg(egg)), Vector::new(x, y), egg.boundary(s));
        let bound = |from: f64, to: f64| {
            let range = Interval::new(from.max(-1.0), to.min(1.0));
            oval.distance_bound(center.into(), range).unwrap().hi()
        };
        let (at, distance) = (point.x / egg.a, (center + point).norm());
        prop_assert!((bound(at, at) / distance - 1.0).abs() < 1e-10);
        prop_assert!(bound(at - left, at + right) >= distance * (1.0 - 1e-13));
    }

    #[test]
    fn a_square_is_held_only_if_its_outline_is_inside(
        egg in wild_egg(), s in angle(), inward in 0.3..1.1, half in 0.0..0.2,
    ) {
        let center: Vector = egg.boundary(s) * inward;
        let outline = (-50..=50).map(|k| f64::from(k) / 50.0).flat_map(|u| [(u, 1.0), (u, -1.0)]);
        let highest = outline.map(|(u, v)| egg.value(center + Vector::new(u, v) * half));
        let inside = highest.fold(f64::MIN, f64::max) < 0.0;
        prop_assert_eq!(Oval::new(&exact_egg(egg)).holds_square(Point::from(center), half), inside);
    }
}
