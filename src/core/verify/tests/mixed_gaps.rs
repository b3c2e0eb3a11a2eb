//! Known gaps for every kind of item and container, with and without a clearance or a margin.

use proptest::prelude::*;

use super::mixed::{Sketch, Spot, convex_item, corners, in_floats, polygon, spaced, vertices};
use super::{angle, exact_egg, number, seeded, wild_egg};
use crate::geometry::{Boundary, ContainerShape, Egg, Pose, Vector, unit};
use crate::problem::{Angle, Center, Container, ExactShape, Number, Packing, Size};
use crate::verify::{Certificate, Report, Verdict, verify};

/// By how much a gap is too narrow.
fn lack() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![-1e-3, -1e-9, -1e-12, 0.0, 1e-12, 1e-11, 1e-9])
}

/// A clearance or a margin.
fn gap() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![0.0, 0.0, 1e-6, 0.1])
}

fn scale() -> impl Strategy<Value = f64> {
    prop_oneof![8 => -6.0..6.0, 1 => Just(-80.0), 1 => Just(90.0)]
        .prop_map(|power| 10f64.powf(power))
}

/// A corner or a point of a curve, or else a share of the way along a side.
fn spot() -> impl Strategy<Value = (f64, Option<f64>)> {
    (angle(), prop::option::of(prop_oneof![3 => 0.1..0.9, 1 => Just(0.0)]))
}

fn roomy(scale: f64) -> Container {
    Container::new(ContainerShape::Circle, Some(Size::Radius(number(20.0 * scale))), None).unwrap()
}

/// The report at tolerance 0. A certified packing of convex items must have a certificate.
fn judged(packing: &Packing) -> Report {
    let report = verify(packing, Some(&Number::ZERO));
    let certificate = Certificate::new(packing, &report);
    assert_eq!(certificate.is_ok(), report.verdict == Verdict::Certified, "{packing:?}");
    report
}

/// `size` is that of the coordinates and axes. Building the contact rounds at about 1e-15 of it.
fn check(report: &Report, depth: f64, size: f64) -> Result<(), TestCaseError> {
    let (bounds, rounding, violation) = (report.violation, 4e-15 * size, depth.max(0.0));
    prop_assert!(bounds.lower <= violation + rounding, "{:?} for {}", bounds, depth);
    prop_assert!(bounds.upper >= violation - rounding, "{:?} for {}", bounds, depth);
    prop_assert!(bounds.upper - bounds.lower <= 0.01 * violation + 1e-13 * size, "{:?}", bounds);
    if depth.abs() > 1e-13 * size {
        let verdict = if depth > 0.0 { Verdict::Violated } else { Verdict::Certified };
        prop_assert_eq!(report.verdict, verdict, "{:?} for {}", bounds, depth);
    }
    Ok(())
}

/// The kinds of container, by number. Each holds a disc of radius 1.7 at any of the spots below.
fn container(kind: usize, points: &[Vector], scale: f64) -> Container {
    let length = |value: f64| number(value * scale);
    let (shape, size) = match kind {
        0 => (ContainerShape::Circle, Size::Radius(length(2.0))),
        1 => (ContainerShape::Ellipse, Size::Ellipse { a: length(7.0), b: length(3.5) }),
        2 => (ContainerShape::Ellipse, Size::Ellipse { a: length(2.0), b: length(2.2) }),
        3 => {
            (ContainerShape::Rectangle, Size::Rectangle { width: length(4.0), height: length(7.0) })
        }
        4 => (ContainerShape::Polygon { sides: 3 }, Size::Side(length(7.0))),
        5 => (ContainerShape::Polygon { sides: 4 }, Size::Circumradius(length(3.0))),
        6 => (ContainerShape::Polygon { sides: 7 }, Size::Apothem(length(2.0))),
        _ => {
            let vertices = vertices(points, 1.0);
            let shape = ContainerShape::Vertices(vertices.nearest());
            (shape, Size::Vertices { vertices, scale: Some(length(2.0)) })
        }
    };
    Container::new(shape, Some(size), None).unwrap()
}

/// A point of a curved wall or the middle of a side, with the outward normal.
fn on_wall(container: &Container, at: f64) -> Spot {
    let region = container.region().unwrap();
    let curved = |wall: Egg| {
        let point = region.pose().to_world(wall.support(unit(at)).point);
        Spot { point, normal: unit(at + region.theta) }
    };
    match region.boundary() {
        Boundary::Circle { radius } => curved(Egg::ellipse(radius, radius)),
        Boundary::Ellipse(ellipse) => curved(ellipse),
        Boundary::Walls(walls) => {
            let (k, corners) = ((at.abs() * 100.0) as usize % walls.len(), region.corners());
            let point = corners[k].lerp(&corners[(k + 1) % walls.len()], 0.5);
            Spot { point, normal: walls[k].normal }
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// Corner to corner, corner to side and flush, for slivers and distant origins too.
    #[test]
    fn pairs_of_any_convex_kinds(
        sketches in [convex_item(), convex_item()], spots in [spot(), spot()],
        normal in angle().prop_map(unit), lack in lack(), clearance in gap(), scale in scale(),
    ) {
        let (lack, clearance) = (lack * scale, clearance * scale);
        let point = Vector::new(0.3, -0.2) * scale;
        let contacts = [(point, normal), (point + normal * (clearance - lack), -normal)];
        let mut items = [0, 1].map(|k| {
            let shape = sketches[k].exact(scale);
            let (point, normal) = contacts[k];
            Spot::of(&shape.nearest(), spots[k].0, spots[k].1).placed(&shape, point, normal)
        });
        // Sharp corners that are pushed together may part sooner sideways.
        let sideways = || -in_floats(&items[0]).hull_separation(&in_floats(&items[1])).gap;
        let depth = if lack > clearance { lack.min(sideways()) } else { lack };
        let report = judged(&spaced(roomy(scale), &items, [clearance, 0.0]));
        check(&report, depth, 4.0 * scale)?;
        items.reverse();
        let reversed = judged(&spaced(roomy(scale), &items, [clearance, 0.0]));
        prop_assert_eq!((report.verdict, report.violation), (reversed.verdict, reversed.violation));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_item_in_any_turned_container(
        sketch in prop_oneof![4 => convex_item(), 1 => wild_egg().prop_map(Sketch::Egg)],
        (kind, points, at) in (0..9usize, corners(0.9), angle()), spot in spot(),
        (degrees, is_in_degrees) in (prop_oneof![-400.0..400.0, Just(0.0), Just(90.0)], any::<bool>()),
        lack in lack(), margin in gap(), scale in scale(),
    ) {
        let turn = match is_in_degrees {
            true => Angle::Degrees(number(degrees)),
            false => Angle::Radians(number(f64::to_radians(degrees))),
        };
        let center = Center::At([number(0.7 * scale), number(-scale)]);
        let container = container(kind, &points, scale).with_turn(turn).unwrap();
        let container = container.with_center(center).unwrap();
        // The item and its margin are made small enough to meet the wall at one place only.
        let shrunk = if kind >= 7 { 0.01 * scale } else { scale };
        let unscaled = sketch.exact(1.0).nearest();
        let shape = sketch.exact(shrunk / unscaled.farthest_distance(unscaled.interior_point()).max(1.0));
        let spot = match shape.nearest() {
            flat if kind >= 3 && flat.is_convex() => Spot::of(&flat, spot.0, spot.1),
            curved => Spot::outermost(&curved),
        };
        let (wall, margin) = (on_wall(&container, at), margin * shrunk);
        let lack = lack.max(-1e-4) * scale;
        let item = spot.placed(&shape, wall.point + wall.normal * (lack - margin), wall.normal);
        // An item that leans along a side may reach the next one.
        let others = container.region().unwrap().protrusion(&in_floats(&item)) + margin;
        prop_assume!(others < lack + 1e-13 * scale);
        check(&judged(&spaced(container, &[item], [0.0, margin])), lack, 8.0 * scale)?;
    }

    #[test]
    fn nested_and_crossing_items_have_sharp_bounds(
        sketches in [polygon().boxed(), convex_item().boxed()], theta in [angle(), angle()],
        small in prop_oneof![Just(1.0), Just(0.01)], apart in prop_oneof![Just(0.0), 0.0..0.3],
        clearance in gap(),
    ) {
        let items = [(0, 1.0, 0.0), (1, small, apart)].map(|(k, scale, x)| {
            let shape = sketches[k].exact(scale);
            let middle = Spot { point: shape.nearest().interior_point(), normal: Vector::x() };
            middle.placed(&shape, Vector::new(x, 0.0), unit(theta[k]))
        });
        let depth = clearance - in_floats(&items[0]).hull_separation(&in_floats(&items[1])).gap;
        let bounds = judged(&spaced(roomy(1.0), &items, [clearance, 0.0])).violation;
        // The search in floats may miss the best direction by a little where two are nearly equal.
        prop_assert!(bounds.lower <= depth.max(0.0) + 1e-14, "{:?} for {}", bounds, depth);
        prop_assert!(bounds.upper >= depth * (1.0 - 1e-4) - 1e-14, "{:?} for {}", bounds, depth);
        prop_assert!(bounds.upper <= 1.01 * bounds.lower + 1e-13, "{:?}", bounds);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// A small item at any point of the boundary, also in a hollow, where the hulls overlap.
    #[test]
    fn a_non_convex_egg_is_judged_on_its_true_shape_against_any_kind(
        egg in wild_egg(), s in angle(), sketch in convex_item(),
        lack in prop::sample::select(vec![-1e-6, -1e-12, 1e-12, 1e-6]),
        clearance in prop::sample::select(vec![0.0, 1e-3]),
    ) {
        prop_assume!(egg.reach() < 3.0 && egg.boundary(0.1).y.min(egg.boundary(3.0).y) > 1e-3);
        let small = sketch.exact(0.005);
        prop_assume!(small.nearest().half_thickness() > 1e-3 || small.radius().is_some());
        let (point, normal) = (egg.boundary(s), egg.gradient(egg.boundary(s)).normalize());
        let touching = Spot::outermost(&small.nearest());
        let items = [
            (ExactShape::from(exact_egg(egg)), Pose::default()),
            touching.placed(&small, point + normal * (clearance - lack), -normal),
        ];
        let packing = spaced(roomy(1.0), &items, [clearance, 0.0]);
        let (bounds, violation) = (verify(&packing, Some(&Number::ZERO)).violation, f64::max(lack, 0.0));
        prop_assert!(0.5 * violation <= bounds.lower && bounds.lower <= violation * 1.01, "{:?}", bounds);
        prop_assert!(violation <= bounds.upper * 1.01 && bounds.upper <= 3.0 * violation, "{:?}", bounds);
    }
}
