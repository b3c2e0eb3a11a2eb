//! Repairs of every kind of item, in every container and under every rule.

use super::{Poses, grid, item, longest_move, number, shaken};
use crate::geometry::{Placed, Pose, Vector};
use crate::problem::{Angle, Packing, Placement, Size};
use crate::repair::{RepairError, RepairMode, repair};

const SHAPES: [&str; 8] = [
    "shape hexagon side 0.6",
    "vertices 5,5;6.5,5;5,6",
    "a 0.8 b 0.4 p 2.5",
    "shape rectangle width 1.2 height 0.5 corner_radius 0.25",
    "r 0",
    "a 0.7 b 0.5 t 1",
    "r 0.5",
    "shape rectangle width 1 height 0.7",
];

/// One of each shape, each slid along a row until it has the clearance from the one before.
fn row(clearance: f64) -> Poses {
    let mut placed: Vec<Placed> = Vec::new();
    for (index, shape) in SHAPES.iter().enumerate() {
        let pose = Pose { center: Vector::zeros(), theta: index as f64 * 0.7 };
        let mut next = Placed { shape: item(shape).shape().nearest(), pose };
        next.pose.center = Vector::new(9.0, 0.0) - pose.to_world(next.shape.interior_point());
        for _ in 0..25 {
            let gaps = placed.iter().map(|before| before.hull_separation(&next).gap - clearance);
            next.pose.center.x -=
                gaps.fold(next.pose.to_world(next.shape.interior_point()).x + 4.0, f64::min);
        }
        placed.push(next);
    }
    let pose = |at: &Placed| [at.pose.center.x, at.pose.center.y, at.pose.theta.to_degrees()];
    SHAPES.iter().zip(&placed).map(|(shape, at)| (item(shape), pose(at))).collect()
}

fn fixed_at(shape: &'static str, x: &str, y: &str) -> (crate::problem::Item, [f64; 3]) {
    let at = Placement::new(number(x), number(y), number("0")).unwrap();
    (item(shape).with_fixed_pose(Some(at)), [0.0; 3])
}

#[test]
fn a_shaken_row_of_every_shape_costs_about_the_shake_in_every_container() {
    for (gaps, clearance) in [(["0", "0"], 0.0), (["0.1", "0.2"], 0.1)] {
        let poses = row(clearance);
        for container in [
            "shape circle",
            "shape pentagon theta 0.3",
            "shape rectangle aspect 3",
            "shape rectangle height 3",
            "shape rectangle max_height 3",
            "shape ellipse center fit",
            "shape ellipse aspect 2 theta_deg 10",
        ] {
            let packing = shaken(container, gaps, &poses, 1e-7, 1);
            let (before, limits) = (packing.layout().region, packing.container().restriction());
            let repaired = repair(&packing, RepairMode::Spread).expect(container);
            let after = &repaired.report.region;
            assert!((after.area() / before.area() - 1.0).abs() < 1e-5, "{container}: {after:?}");
            assert_eq!(repaired.packing.items(), packing.items());
            assert_eq!(repaired.packing.container().restriction(), limits);
            if let (Some(Size::Rectangle { width, height }), true) =
                (repaired.packing.container().size(), container.contains("aspect"))
            {
                assert!(height.times(&number("3")).unwrap().equals(width));
            }
        }
    }
}

#[test]
fn keeping_the_container_shrinks_every_shape_by_about_the_shake() {
    for (gaps, clearance) in [(["0", "0"], 0.0), (["0.1", "0.2"], 0.1)] {
        let poses = row(clearance);
        for container in ["shape rectangle", "shape ellipse aspect 3"] {
            let exact = shaken(container, gaps, &poses, 0.0, 0);
            let region = exact.layout().region;
            let tight = exact.container().resized(region.stretch * (1.0 - 1e-6)).unwrap().settled();
            let packing = shaken(container, gaps, &poses, 1e-7, 2).with_container(tight);
            let repaired = repair(&packing, RepairMode::KeepContainer).expect(container);
            assert_eq!(repaired.packing.container(), packing.container());
            let loss = 1.0 - repaired.report.fraction / packing.layout().fraction();
            assert!((-1e-15..3e-5).contains(&loss), "{container}: {loss}");
        }
    }
}

#[test]
fn a_container_whose_origin_is_a_corner_or_outside_grows_or_is_kept() {
    let squares = grid(&item("vertices 3,3;4,3;4,4;3,4"), &[-2.0, -1.0], &[-2.0, -1.0], 0.0);
    for container in ["vertices 0,0;4,0;0,4 center 1,1", "vertices 1,1;5,1;1,5"] {
        let packing = shaken(container, ["0", "0"], &squares, 1e-6, 3);
        let grown = repair(&packing, RepairMode::Spread).unwrap();
        assert!((0.0..1e-4).contains(&(grown.report.region.stretch.x - 1.0)), "{grown:?}");
        assert!(longest_move(&packing, &grown.packing) < 1e-3);
        let kept = repair(&packing, RepairMode::KeepContainer).unwrap();
        assert!((0.4999..0.5).contains(&kept.report.fraction), "{kept:?}");
    }
}

#[test]
fn a_fixed_item_stays_and_the_others_give_way() {
    let mut poses = vec![fixed_at("r 1", "2", "2")];
    poses.extend(grid(&item("shape square side 1"), &[0.7, 3.3], &[2.0], 10.0));
    for container in
        ["shape rectangle width 4 height 9 center 2,2", "vertices 0,0;9,0;0,9", "shape circle"]
    {
        let packing = shaken(container, ["0.05", "0"], &poses, 0.0, 0);
        for mode in [RepairMode::Spread, RepairMode::Refit, RepairMode::KeepContainer] {
            let repaired =
                repair(&packing, mode).unwrap_or_else(|_| panic!("{container} {mode:?}"));
            assert_eq!(repaired.packing.placements()[0], packing.placements()[0]);
            assert_eq!(repaired.packing.items()[0], packing.items()[0]);
        }
    }
    poses.push(fixed_at("r 1", "2", "3"));
    let packing = shaken("shape circle", ["0", "0"], &poses, 0.0, 0);
    assert_eq!(
        repair(&packing, RepairMode::Spread).unwrap_err(),
        RepairError::FixedItems(vec![1, 4])
    );
}

#[test]
fn a_forbidden_angle_becomes_the_nearest_allowed_degrees_about_the_items_middle() {
    let allowed = Some(["0", "90"].map(number).into());
    let part = item("vertices 50,50;52,50;52,51;50,51").with_rotations(allowed).unwrap();
    let packing = shaken(
        "shape rectangle center fit",
        ["0", "0"],
        &grid(&part, &[0.0], &[0.0], 80.0),
        0.0,
        0,
    );
    let repaired = repair(&packing, RepairMode::Spread).unwrap().packing;
    assert_eq!(*repaired.placements()[0].angle(), Angle::Degrees(number("90")));
    let middle =
        |packing: &Packing| packing.placements()[0].pose().to_world(Vector::new(51.0, 50.5));
    assert!((middle(&packing) - middle(&repaired)).norm() < 1e-12);
}

#[test]
fn a_honeycomb_that_presses_on_both_sides_of_a_strip_lengthens_a_little() {
    // The rows are a little too far apart for the strip, and close up as the discs spread.
    let (disc, rise) = (item("r 1"), 3f64.sqrt());
    let along = |shift: f64| (0..10).map(|k| 2.0 * f64::from(k) - 9.5 + shift).collect::<Vec<_>>();
    let mut poses = grid(&disc, &along(0.0), &[-rise, rise], 0.0);
    poses.extend(grid(&disc, &along(1.0), &[0.0], 0.0));
    let packing = shaken("shape rectangle height 5.4641", ["0", "0"], &poses, 1e-9, 0);
    let repaired = repair(&packing, RepairMode::Spread).unwrap();
    let Some(Size::Rectangle { width, height }) = repaired.packing.container().size() else {
        panic!()
    };
    assert!(height.text() == "5.4641" && (21.0..21.0001).contains(&width.value()), "{width}");
}
