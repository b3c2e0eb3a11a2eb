//! An egg as Bézier curves for pictures.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::fmt::Write;

use super::figure::{Element, Figure};
use super::frame::flipped;
use super::markup::{Length, Point};
use super::window::Window;
use crate::geometry::{Egg, EggKind, Pose, Vector, left_of, unit};

/// How far a curve may stray from the boundary, in a picture's units.
const TOLERANCE: f64 = 2e-3;
const MAX_HALVINGS: u32 = 10;

impl Figure for Egg {
    fn middle(&self) -> Vector {
        Vector::zeros()
    }

    fn half_sizes(&self) -> [f64; 2] {
        [self.a.min(self.b), self.a.max(self.b)]
    }

    fn element(&self) -> Element {
        match self.kind() {
            EggKind::Circle => Element::Circle { radius: self.a },
            EggKind::Ellipse => {
                // A radius that rounds to zero would hide a needle's outline too.
                let [a, b] = [self.a, self.b].map(|axis| Length(axis.max(1e-3)));
                Element::Turned(format!(r#"ellipse rx="{a}" ry="{b}""#))
            }
            EggKind::Superellipse | EggKind::Distorted => {
                Element::Turned(format!(r#"path d="{}""#, path(self)))
            }
        }
    }

    fn trace(&self, pose: Pose, offset: f64, window: &Window) -> Vec<Vec<Vector>> {
        vec![window.trace(0.0..TAU, 1024, |s| {
            let (point, tangent) = self.boundary_and_tangent(s);
            let outward = left_of(-tangent).try_normalize(0.0).unwrap_or_else(|| unit(s));
            pose.to_world(point + outward * offset)
        })]
    }
}

/// The control points of curves along the upper half, from (a, 0) to (−a, 0).
///
/// Each takes the boundary's own tangents at its ends, so no zoom shows a corner.
fn upper_curves(egg: &Egg) -> Vec<[Vector; 4]> {
    let tolerance = TOLERANCE.min(egg.a.max(egg.b) / 200.0);
    // Below p = 2 the curvature is infinite on the axes, where the curves must be far shorter.
    let most_halvings = if egg.p < 2.0 { 2 * MAX_HALVINGS } else { MAX_HALVINGS };
    let mut curves = Vec::new();
    let mut ahead = vec![(1.0, FRAC_PI_2, 0), (0.0, FRAC_PI_2, 0)];
    while let Some((index, span, halvings)) = ahead.pop() {
        // Neighbours must agree on their ends to the last bit, since a tip turns that quickly.
        let (from, to) = (index * span, (index + 1.0) * span);
        let (start, leaving) = egg.boundary_and_tangent(from);
        let (end, arriving) = egg.boundary_and_tangent(to);
        // This handle is the best one for an arc of an ellipse, and tends to Hermite's span/3.
        let handle = 4.0 / 3.0 * (span / 4.0).tan();
        let curve = [start, start + handle * leaving, end - handle * arriving, end];
        let strays = |share: f64| {
            let (point, tangent) = egg.boundary_and_tangent(from + share * span);
            (along(&curve, share) - point).perp(&tangent).abs() > tolerance * tangent.norm()
        };
        if halvings < most_halvings && [0.2, 0.5, 0.8].into_iter().any(strays) {
            ahead.extend([1.0, 0.0].map(|half| (2.0 * index + half, span / 2.0, halvings + 1)));
        } else {
            curves.push(curve);
        }
    }
    curves
}

fn along([start, one, other, end]: &[Vector; 4], share: f64) -> Vector {
    let rest = 1.0 - share;
    rest.powi(3) * start + 3.0 * rest * share * (rest * one + share * other) + share.powi(3) * end
}

/// Path data with y running down. An egg is its own mirror image in its x axis.
fn path(egg: &Egg) -> String {
    let upper = upper_curves(egg);
    let back = upper.iter().rev().map(|&[start, one, other, _]| [other, one, start].map(flipped));
    let mut data = format!("M{}", Point(upper[0][0]));
    for [one, other, end] in upper.iter().map(|&[_, rest @ ..]| rest).chain(back) {
        let _ = write!(data, "C{} {} {}", Point(one), Point(other), Point(end));
    }
    data + "Z"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn curves_stay_on_the_boundary_and_join_without_corners() {
        for (b, p, t) in [
            (150.0, 2.0, 0.5),
            (300.0, 4.0, 0.0),
            (90.0, 64.0, 0.0),
            (0.01, 2.0, 20.0),
            (9.0, 6.0, -9.0),
            (200.0, 2.5, 0.0),
            (200.0, 1.1, 0.0),
        ] {
            let egg = Egg { a: 300.0, b, p, t: t / 300.0 };
            let curves = upper_curves(&egg);
            // Below p = 2, the infinite curvature on the axes takes more curves.
            let most = if p < 2.0 { 80 } else { 60 };
            assert!(curves.len() < most, "{egg:?} has {} curves", curves.len());
            for curve in &curves {
                for point in (0..=20).map(|k| along(curve, f64::from(k) / 20.0)) {
                    let feet = egg.boundary_maxima(|foot, tangent| (point - foot).dot(&tangent));
                    let distances = feet.into_iter().map(|s| (egg.boundary(s) - point).norm());
                    let distance = distances.fold(f64::INFINITY, f64::min);
                    assert!(distance < 2.0 * TOLERANCE, "{egg:?} strays by {distance}");
                }
            }
            for (one, next) in curves.iter().zip(&curves[1..]) {
                assert!((one[3] - one[2]).angle(&(next[1] - next[0])) < 1e-7);
            }
        }
    }

    #[test]
    fn a_window_a_billionth_of_the_size_on_the_boundary_is_half_filled() {
        let pose = Pose { center: Vector::new(0.3, -0.2), theta: 0.7 };
        let egg = Egg { a: 1.0, b: 0.5, p: 2.0, t: 1.0 };
        let window = Window { center: pose.to_world(egg.boundary(2.0)), half: 1e-9 };
        let corners = window.clip(egg.trace(pose, 0.0, &window)).concat();
        let next = corners.iter().cycle().skip(1);
        let area: f64 = corners.iter().zip(next).map(|(one, other)| one.perp(other) / 2.0).sum();
        assert!((area / 2e-18 - 1.0).abs() < 1e-5, "{area}");
    }
}
