use std::f64::consts::{PI, TAU};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::geometry::{ContainerShape, Egg, Pose, unit};

fn ring(points: &[[f64; 3]]) -> Vec<(Vector, f64)> {
    points.iter().map(|&[x, y, bulge]| (Vector::new(x, y), bulge)).collect()
}

fn area(all: &[Polygon]) -> f64 {
    all.iter().map(Polygon::area).sum()
}

fn covers(all: &[Polygon], point: Vector) -> bool {
    let holds = |piece: &Polygon| {
        let mut sides = piece.corners().iter().zip(piece.normals());
        sides.all(|(corner, out)| out.dot(&(point - corner)) < 1e-12)
    };
    all.iter().any(holds)
}

const ELL: [[f64; 3]; 6] =
    [[0., 0., 0.], [3., 0., 0.], [3., 1., 0.], [1., 1., 0.], [1., 3., 0.], [0., 3., 0.]];

#[test]
fn an_l_is_two_pieces_at_any_scale_and_leaves_one_bay() {
    let outline = Outline::new(vec![ring(&ELL)], false);
    for scale in [1e-90, 1.0, 1e90] {
        let all = pieces(&outline.scaled(scale).into(), 1e-3 * scale);
        assert_eq!(all.len(), 2);
        assert!((area(&all) / scale / scale - 5.0).abs() < 1e-14);
    }
    let shape = ContainerShape::Vertices(outline.hull(Cover::Inner));
    let all = bays(&Region { outline: Some(outline), ..Region::unit(shape) }, 1e-3);
    assert!(all.len() == 1 && area(&all) == 2.0 && covers(&all, Vector::repeat(1.5)));
}

#[test]
fn rings_that_touch_or_nearly_do_are_covered_however_they_are_turned() {
    let square = ring(&[[0., 0., 0.], [6., 0., 0.], [6., 6., 0.], [0., 6., 0.]]);
    let on_side = ring(&[[2., 0., 0.], [1., 1., 0.], [3., 1., 0.]]);
    let on_corner = ring(&[[3., 1., 0.], [4., 2., 0.], [6., 1.3, 0.]]);
    let round = ring(&[[0., 4., -1.], [4., 4., -1.]]);
    let plate = Outline::new(vec![square, on_side, on_corner, round], false);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for turn in 0..300 {
        let pose = Pose { center: Vector::new(0.1, 0.7), theta: 0.37 * f64::from(turn) };
        let (outline, tolerance) = (
            plate.mapped(|point| pose.to_world(point)),
            0.1f64.powf(random.random_range(1.0..3.0)),
        );
        let all = pieces(&outline.clone().into(), tolerance);
        assert!((0.0..4.0 * PI * tolerance).contains(&(area(&all) - plate.area())), "{turn}");
        assert!(outline.edges().all(|edge| covers(&all, edge.point_at(random.random()))), "{turn}");
        let hull = outline.hull(Cover::Inner);
        let shape = ContainerShape::Vertices(hull.clone());
        let bays = bays(&Region { outline: Some(outline), ..Region::unit(shape) }, tolerance);
        let excess = area(&bays) - (hull.area() - plate.area());
        assert!((0.0..4.0 * PI * tolerance).contains(&excess), "{turn}");
    }
}

#[test]
fn shallow_dents_cost_no_pieces() {
    let count = 10_000;
    let corner =
        |k: u32| unit(TAU * f64::from(k) / f64::from(count)) * (1.0 - f64::from(k % 2) / 1e3);
    let gear = Outline::new(vec![(0..count).map(|k| (corner(k), 0.0)).collect()], false);
    let fine = pieces(&gear.clone().into(), 1e-6);
    assert!(fine.len() <= 5001 && (area(&fine) - gear.area()).abs() < 1e-10, "{}", fine.len());
    assert!(pieces(&gear.into(), 2e-3).len() <= 3);
}

#[test]
fn a_blunted_polygon_has_few_corners_and_contains_the_sharp_one() {
    let round = Polygon::regular(3000, 1.0);
    let blunt = blunted(&round, 1e-2);
    assert!(blunt.corners().len() < 40 && blunt.farthest_distance(Vector::zeros()) < 1.01);
    assert!(
        round.corners().iter().all(|at| covers(std::slice::from_ref(&blunt), *at * (1.0 - 1e-9)))
    );
    assert_eq!(blunted(&Polygon::regular(6, 1.0), 1e-2).corners().len(), 6);
}

#[test]
fn eggs_are_covered_within_the_tolerance() {
    for (p, t) in [(2.0, 0.0), (64.0, 0.0), (1.5, 0.0), (2.0, 1.5), (2.0, 5.0), (6.0, -3.0)] {
        let egg = Egg { a: 1.0, b: 0.5, p, t };
        let all = pieces(&egg.into(), 1e-3);
        assert_eq!(all.len() == 1, egg.is_convex(), "{egg:?}");
        assert!((0..999).all(|k| covers(&all, egg.boundary(0.01 * f64::from(k)))), "{egg:?}");
        assert!((0.0..1e-2).contains(&(area(&all) - egg.area())), "{egg:?}");
    }
}
