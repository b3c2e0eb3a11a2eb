//! Directions that may part two items, and points at which they meet.

use std::f64::consts::FRAC_PI_2;

use super::calipers;
use crate::geometry::{Vector, bracketed_root};
use crate::verify::arithmetic::interval::Point;
use crate::verify::item::body::Body;
use crate::verify::pair::parting::Pair;

impl Pair<'_> {
    /// About the rounding error in a bound on this pair.
    pub fn noise(&self) -> f64 {
        self.first.noise() + self.second.noise() + 4.0 * f64::EPSILON * self.clearance.value()
    }

    /// Whether the diamonds on the two items' axes seem to overlap by a wide margin.
    pub fn plainly_overlaps(&self) -> bool {
        let bodies = [self.first, self.second];
        let half_width = |body: &Body, normal: Vector| {
            let local = (body.rotation().inverse() * normal).abs();
            body.shape.diamond().component_mul(&local).max()
        };
        let normals = |body: &Body| {
            let half = body.shape.diamond();
            [1.0, -1.0].map(|sign| body.rotation() * Vector::new(half.y, sign * half.x))
        };
        bodies.into_iter().flat_map(normals).all(|normal| {
            let widths = half_width(self.first, normal) + half_width(self.second, normal);
            normal.dot(&self.offset.mid()).abs() < 0.9 * widths
        })
    }

    /// A direction to part the two hulls in, and how loose a bound would still show their gap.
    pub fn likely_direction(&self) -> (Vector, f64) {
        let (Some(one), Some(other)) = (self.first.shape.corners(), self.second.shape.corners())
        else {
            return self.least_spreading();
        };
        let placed = |body: &Body, corners: &[Point], center: Vector| -> Vec<Vector> {
            let rotation = body.rotation();
            corners.iter().map(|corner| center + rotation * corner.mid()).collect()
        };
        let one = placed(self.first, one, Vector::zeros());
        (calipers::widest_gap(&one, &placed(self.second, other, self.offset.mid())), 0.0)
    }

    /// The direction in which the least spreading of the centres would part the two hulls.
    ///
    /// With both items at the origin, their difference set is convex, and the hulls overlap when
    /// the offset lies inside it. The direction is that set's normal where the offset's ray leaves
    /// it. The extreme point turns steadily with the direction, so there is one bracketed root.
    /// The search stops early at any direction that shows a plain gap.
    fn least_spreading(&self) -> (Vector, f64) {
        let offset = self.offset.mid();
        let ahead = offset.try_normalize(0.0).unwrap_or(Vector::x());
        let plain = 4.0 * self.noise();
        let (mut best, mut least_spread, mut gap) = (ahead, f64::INFINITY, 0.0);
        let sideways = |angle: f64| {
            let (sin, cos) = angle.sin_cos();
            let direction = ahead * cos + Vector::new(-ahead.y, ahead.x) * sin;
            let extreme = self.first.extreme(direction) - self.second.extreme(-direction)
                + direction * self.clearance.value();
            let widths = extreme.dot(&direction);
            if widths / cos < least_spread {
                (best, least_spread, gap) =
                    (direction, widths / cos, offset.dot(&direction) - widths);
            }
            let miss = ahead.perp(&extreme);
            if gap > plain || miss.abs() < plain / 16.0 { 0.0 } else { miss }
        };
        let reaches = self.first.shape.reach() + self.second.shape.reach();
        find_turn(reaches + self.clearance.value(), sideways);
        (best, if gap > plain { gap / 4.0 } else { 0.0 })
    }
}

/// Evaluates a rising function at angles that close in on its root between ±π/2.
///
/// The first step would be right for discs whose radii add up to `reaches`. It narrows the bracket.
fn find_turn(reaches: f64, mut miss: impl FnMut(f64) -> f64) {
    let straight = miss(0.0);
    if straight == 0.0 {
        return;
    }
    let likely = (-straight / reaches).clamp(-1.0, 1.0);
    let there = miss(likely);
    if there == 0.0 {
        return;
    }
    let overshot = (there > 0.0) != (straight > 0.0);
    let end = if overshot { 0.0 } else { FRAC_PI_2.copysign(likely) };
    bracketed_root(likely, end, |angle| match angle {
        0.0 => straight,
        _ if angle == likely => there,
        _ => miss(angle),
    });
}

/// The middle of two circles' overlap, or of their gap, from the first centre.
pub fn middle_of_lens(pair: &Pair) -> Vector {
    let (offset, one, other) =
        (pair.offset.mid(), pair.first.shape.reach(), pair.second.shape.reach());
    let (from, to) = ((offset.norm() - other).max(-one), (offset.norm() + other).min(one));
    offset.try_normalize(0.0).unwrap_or_default() * from.midpoint(to)
}

/// The index, outward normal and signed distance of the edge that the origin is least far inside.
pub fn nearest_edge(corners: impl Iterator<Item = Vector> + Clone) -> Option<(usize, Vector, f64)> {
    let line = |(index, (from, to)): (usize, (Vector, Vector))| {
        let normal = Vector::new(to.y - from.y, from.x - to.x).try_normalize(0.0)?;
        let nearer = if from.norm_squared() < to.norm_squared() { from } else { to };
        Some((index, normal, normal.dot(&nearer)))
    };
    let edges = corners.clone().zip(corners.cycle().skip(1));
    edges.enumerate().filter_map(line).min_by(|one, other| one.2.total_cmp(&other.2))
}

/// A point of both items, from a polygon of differences p₁ − p₂, each with its p₁.
///
/// Weights that mix the differences into the origin mix their p₁ and their p₂ into one point.
pub fn common_point(polygon: &[(Vector, Vector)]) -> Vector {
    let (a, on_a) = polygon[0];
    let in_triangle = |edge: &[(Vector, Vector)]| {
        let ((b, on_b), (c, on_c)) = (edge[0], edge[1]);
        let areas = [b.perp(&c), c.perp(&a), a.perp(&b)];
        let total: f64 = areas.iter().sum();
        let [u, v, w] = areas.map(|area| area / total);
        (total > 0.0 && u.min(v).min(w) >= 0.0).then_some(on_a * u + on_b * v + on_c * w)
    };
    polygon[1..].windows(2).find_map(in_triangle).unwrap_or(on_a)
}
