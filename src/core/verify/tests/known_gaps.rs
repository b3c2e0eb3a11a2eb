//! Contacts that are built from a boundary point and its normal, so that the violation is known.

use proptest::prelude::*;

use super::{angle, convex_egg, egg_of, number, packing, scale, seeded, touching, wild_egg};
use crate::geometry::{ContainerShape, Egg, Placed, Pose, Vector, unit, wall_normal};
use crate::problem::{Number, Size};
use crate::verify::{Report, Verdict, verify};

/// Depths, and negative ones for gaps. All are below the least radius of curvature in use, so that
/// no other direction parts a pair sooner.
fn depth() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![-1e-3, -1e-9, -1e-12, 0.0, 1e-12, 1e-11, 1e-9])
}

/// `size` is that of the coordinates and axes. Building the contact rounds at about 1e-15 of it.
fn check(report: &Report, depth: f64, size: f64) -> Result<(), TestCaseError> {
    let (bounds, rounding) = (report.violation, 2e-15 * size);
    let violation = depth.max(0.0);
    prop_assert!(bounds.lower <= violation + rounding, "{:?} for {}", bounds, depth);
    prop_assert!(bounds.upper >= violation - rounding, "{:?} for {}", bounds, depth);
    prop_assert!(bounds.upper - bounds.lower <= 0.01 * violation + 1e-13 * size, "{:?}", bounds);
    if depth != 0.0 {
        let verdict = if depth > 0.0 { Verdict::Violated } else { Verdict::Certified };
        prop_assert_eq!(report.verdict, verdict, "{:?}", bounds);
    }
    Ok(())
}

fn at_zero_tolerance(shape: ContainerShape, size: Option<Size>, items: &[Placed]) -> Report {
    verify(&packing(shape, size, items), Some(&Number::ZERO))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn pairs_in_either_order(
        eggs in [convex_egg(), convex_egg()], s in [angle(), angle()],
        normal in angle().prop_map(unit), depth in depth(), scale in scale(),
    ) {
        let (point, depth) = (Vector::new(0.3, -0.2) * scale, depth * scale);
        let one = touching(eggs[0].scaled(scale), s[0], point, normal);
        let other = touching(eggs[1].scaled(scale), s[1], point - normal * depth, -normal);
        let roomy = || Some(Size::Radius(number(9.0 * scale)));
        let report = at_zero_tolerance(ContainerShape::Circle, roomy(), &[one.clone(), other.clone()]);
        check(&report, depth, scale)?;
        let reversed = at_zero_tolerance(ContainerShape::Circle, roomy(), &[other, one]);
        prop_assert_eq!((report.verdict, report.violation), (reversed.verdict, reversed.violation));
    }

    #[test]
    fn straight_walls_by_each_measure(
        egg in convex_egg(), s in angle(), sides in prop_oneof![3..9u32, 3..40u32], side in 0..40u32,
        measure in 0..3usize, depth in depth(), scale in scale(),
    ) {
        // The walls are long enough that the item reaches no other.
        let half_angle = std::f64::consts::PI / f64::from(sides);
        let (apothem, depth) = (3.0 * scale / half_angle.tan().min(1.0), depth * scale);
        let size = [
            Size::Apothem(number(apothem)),
            Size::Circumradius(number(apothem / half_angle.cos())),
            Size::Side(number(2.0 * apothem * half_angle.tan())),
        ];
        let normal = wall_normal(side, sides);
        let item = touching(egg.scaled(scale), s, normal * (apothem + depth), normal);
        let report = at_zero_tolerance(ContainerShape::Polygon { sides }, Some(size[measure].clone()), &[item]);
        check(&report, depth, apothem)?;
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn round_walls(
        egg in prop_oneof![convex_egg(), wild_egg()], theta in angle(), away in 0.0..3.0,
        depth in depth(), scale in scale(),
    ) {
        let egg = egg.scaled(1.0 / egg.reach()).scaled(scale);
        prop_assume!(egg.b > 1e-100);
        let item = Placed::new(egg, Pose { center: unit(1.0) * away * scale, theta });
        let radius = item.farthest_distance(Vector::zeros()) - depth * scale;
        let report = at_zero_tolerance(ContainerShape::Circle, Some(Size::Radius(number(radius))), &[item]);
        check(&report, depth * scale, radius)?;
    }

    /// A small disc at any point of the boundary, also in a hollow, where the hulls overlap.
    #[test]
    fn non_convex_eggs_are_judged_on_their_true_shapes(
        egg in wild_egg(), s in angle(), depth in prop::sample::select(vec![-1e-10, 1e-10, 1e-6]),
    ) {
        prop_assume!(egg.reach() < 10.0 && egg.boundary(0.1).y.min(egg.boundary(3.0).y) > 1e-3);
        let wild = touching(egg, s, Vector::zeros(), Vector::x());
        let round = Egg { a: 0.01, b: 0.01, p: 2.0, t: 0.0 };
        let disc = touching(round, 0.0, Vector::x() * -depth, -Vector::x());
        let report = at_zero_tolerance(ContainerShape::Circle, None, &[wild, disc]);
        let (bounds, violation) = (report.violation, f64::max(depth, 0.0));
        prop_assert!(0.6 * violation <= bounds.lower && bounds.lower <= violation, "{:?}", bounds);
        prop_assert!(violation <= bounds.upper && bounds.upper <= 3.0 * violation, "{:?}", bounds);
    }

    #[test]
    fn deep_overlaps_are_sharp_and_their_witness_lies_in_both(
        eggs in [convex_egg(), convex_egg()], theta in [angle(), angle()], along in [0.0..0.99, 0.0..0.99],
        s in [angle(), angle()],
    ) {
        // Each has an inner point at the origin.
        let items = [0, 1].map(|k| {
            let turned = Pose { center: Vector::zeros(), theta: theta[k] };
            let center = -turned.to_world(eggs[k].boundary(s[k]) * along[k]);
            Placed::new(eggs[k], Pose { center, ..turned })
        });
        let report = at_zero_tolerance(ContainerShape::Circle, None, &items);
        let (bounds, witness) = (report.violation, report.offenders[0].point);
        prop_assert!(bounds.upper <= 1.01 * bounds.lower, "{:?}", bounds);
        for direction in (0..360).map(|degrees| unit(f64::from(degrees).to_radians())) {
            let parting = items[0].hull_support(direction).value + items[1].hull_support(-direction).value;
            prop_assert!(bounds.lower <= parting);
        }
        prop_assert!(items.iter().all(|item| egg_of(item).value(item.pose.to_local(witness)) < 1e-9));
    }
}
