//! Upper bounds on the depth of a pair, from a line between its items.
//!
//! Moving the second item along a unit direction d by h₁(d) + h₂(−d) − d·(c₂ − c₁), and by the
//! clearance, leaves a strip as wide as the clearance between the two. So for any d and any
//! shapes, that is an upper bound on their depth.

use std::f64::consts::FRAC_PI_2;

use super::calipers;
use crate::geometry::{Vector, bracketed_root};
use crate::problem::Number;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::item::body::Body;

/// Two items, in an order that does not depend on their order in the file.
pub struct Pair<'a> {
    pub first: &'a Body<'a>,
    pub second: &'a Body<'a>,
    /// From the first centre to the second.
    pub offset: Point,
    /// The least distance that these two may have.
    pub clearance: &'a Number,
}

/// A direction from the first item to the second, and the bound on their depth that it proves.
#[derive(Clone, Copy, Debug)]
pub struct Parting {
    pub direction: Vector,
    /// At most 0 if a line across the direction separates the two.
    pub upper: f64,
}

impl<'a> Pair<'a> {
    pub fn new(one: &'a Body<'a>, other: &'a Body<'a>) -> Self {
        let key = |body: &Body| {
            let (center, axis) = (body.center.mid(), body.axis.mid());
            (center.x, center.y, body.shape.key(), axis.x, axis.y)
        };
        let (first, second) = if key(one) <= key(other) { (one, other) } else { (other, one) };
        Self {
            first,
            second,
            offset: second.center - first.center,
            clearance: one.clearance(other),
        }
    }

    pub fn is_convex(&self) -> bool {
        self.first.shape.is_convex() && self.second.shape.is_convex()
    }

    pub fn is_two_circles(&self) -> bool {
        self.first.shape.is_circle() && self.second.shape.is_circle()
    }

    /// About the rounding error in a bound on this pair.
    pub fn noise(&self) -> f64 {
        self.first.noise() + self.second.noise() + 4.0 * f64::EPSILON * self.clearance.value()
    }

    /// The depth of two discs that hold the items, which bounds theirs.
    pub fn disc_bound(&self) -> f64 {
        let reaches = Interval::from(self.first.shape.reach()) + self.second.shape.reach();
        (reaches.plus(self.clearance) - self.offset.norm()).hi()
    }

    /// An upper bound on the depth that is quick to get, and sharp for items that nearly touch.
    pub fn quick_bound(&self) -> f64 {
        let discs = self.disc_bound();
        // The search for a line is slow for non-convex eggs, and in a pile it is also in vain.
        if discs <= 0.0 || self.is_two_circles() || (!self.is_convex() && self.plainly_overlaps()) {
            return discs;
        }
        discs.min(self.parting().upper)
    }

    /// Whether the diamonds on the two items' axes seem to overlap by a wide margin.
    fn plainly_overlaps(&self) -> bool {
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

    /// The bound that `direction` proves. It may be loose by twice `slack`, to save time.
    pub fn along(&self, direction: Vector, slack: f64) -> Parting {
        let d = Point::from(direction);
        let widths = self.first.support_bound(d, slack) + self.second.support_bound(-d, slack);
        let depth = (widths - d.dot(self.offset)) / d.norm();
        Parting { direction, upper: depth.plus(self.clearance).hi() }
    }

    /// A good direction to part the two hulls in. It is the best if they nearly touch.
    pub fn parting(&self) -> Parting {
        let (Some(one), Some(other)) = (self.first.shape.corners(), self.second.shape.corners())
        else {
            return self.least_spreading();
        };
        let placed = |body: &Body, corners: &[Point], center: Vector| -> Vec<Vector> {
            let rotation = body.rotation();
            corners.iter().map(|corner| center + rotation * corner.mid()).collect()
        };
        let one = placed(self.first, one, Vector::zeros());
        self.along(calipers::widest_gap(&one, &placed(self.second, other, self.offset.mid())), 0.0)
    }

    /// The direction in which the least spreading of the centres would part the two hulls.
    ///
    /// With both items at the origin, their difference set is convex, and the hulls overlap when
    /// the offset lies inside it. The direction is that set's normal where the offset's ray leaves
    /// it. The extreme point turns steadily with the direction, so there is one bracketed root.
    /// The search stops early at any direction that shows a plain gap.
    fn least_spreading(&self) -> Parting {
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
        self.along(best, if gap > plain { gap / 4.0 } else { 0.0 })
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
