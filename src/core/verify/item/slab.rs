//! Covers any egg, convex or not, with trapezoids that close in on it as they are halved.
//!
//! ln g is concave, so it lies below its tangent at a slab's middle m: g(X) ≤ g(m) e^(σ(X − m)),
//! where σ is the slope of ln g at m. The right side is convex in X, so it lies below its chord.
//! The egg's slab therefore lies in the trapezoid under that chord and its mirror image.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::profile::{Exponent, Profile};
use crate::verify::arithmetic::interval::{Interval, Point};

/// Only a measure that is nearly constant along the boundary needs this many halvings.
pub const MAX_HALVINGS: usize = 1 << 18;

/// The part of an egg with X between two values.
#[derive(Clone, Copy, Debug)]
pub struct Slab {
    from: f64,
    to: f64,
    /// The upper corners of a trapezoid that holds it. The lower ones are their mirror images.
    pub corners: [Point; 2],
    /// The point of the upper boundary above the middle.
    pub on_boundary: Point,
}

impl Slab {
    pub fn whole(egg: &Profile) -> Self {
        Self::new(egg, -1.0, 1.0)
    }

    /// It needs −1 ≤ `from` < `to` ≤ 1.
    pub fn new(egg: &Profile, from: f64, to: f64) -> Self {
        let middle = from.midpoint(to);
        let (profile, slope) = egg.at(middle);
        let height = egg.b * profile;
        let corner =
            |x: f64| Point::new(egg.a * x, height * (slope * (Interval::from(x) - middle)).exp());
        let on_boundary = Point::new(egg.a * middle, height);
        Self { from, to, corners: [corner(from), corner(to)], on_boundary }
    }

    /// The two halves, unless the trapezoid is already as close as floats can tell.
    pub fn halves(&self, egg: &Profile) -> Option<[Self; 2]> {
        let middle = self.from.midpoint(self.to);
        // The error goes as the square of the width, measured against the distance to where g is
        // not smooth: at the tips and, unless p is even, at X = 0.
        let smooth = match egg.exponent {
            Exponent::Even(_) => 1.0 - middle.abs(),
            Exponent::Real(_) => middle.abs().min(1.0 - middle.abs()),
        };
        let finest = (1.5e-8 * smooth).max(f64::EPSILON);
        (self.to - self.from > finest)
            .then(|| [Self::new(egg, self.from, middle), Self::new(egg, middle, self.to)])
    }

    /// Roughly how far the trapezoid stands out from the egg.
    pub fn looseness(&self, egg: &Profile) -> f64 {
        let [left, right] = self.corners.map(Point::mid);
        let height = |x: f64| if x.abs() < 1.0 { egg.at(x).0.mid() * egg.b.mid() } else { 0.0 };
        let above_middle = left.y.midpoint(right.y) - self.on_boundary.y.mid();
        let above = (left.y - height(self.from)).max(right.y - height(self.to)).max(above_middle);
        above * (right.x - left.x) / (right - left).norm()
    }
}

/// A part of a shape, ordered by an upper bound on a measure over it.
pub struct Ranked<T>(pub f64, pub T);

impl<T> Ord for Ranked<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl<T> PartialOrd for Ranked<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Ranked<T> {}

/// Bounds the maximum of `measure` over the egg until the bounds are `enough`, and gives the point
/// that reaches the lower one.
///
/// `measure` must be convex, and no smaller at a point with y ≥ 0 than at its mirror image. Its
/// maximum over a trapezoid is then at an upper corner. `ceiling` may offer another upper bound on
/// it, over the egg's points with X in a range.
pub fn maximum(
    egg: &Profile,
    measure: impl Fn(Point) -> Interval,
    ceiling: impl Fn(Interval) -> f64,
    enough: impl Fn(Interval) -> bool,
) -> (Interval, Point) {
    let rank = |slab: Slab| {
        let at_corners = measure(slab.corners[0]).max(measure(slab.corners[1])).hi();
        Ranked(at_corners.min(ceiling(Interval::new(slab.from, slab.to))), slab)
    };
    // `highest` and `others` always cover the whole egg between them.
    let mut highest = rank(Slab::whole(egg));
    let mut others = BinaryHeap::new();
    let (mut lower, mut reached_at) = (f64::MIN, highest.1.on_boundary);
    for _ in 0..MAX_HALVINGS {
        let reached = measure(highest.1.on_boundary).lo();
        if reached > lower {
            (lower, reached_at) = (reached, highest.1.on_boundary);
        }
        if enough(Interval::new(lower, highest.0)) {
            break;
        }
        let Some(halves) = highest.1.halves(egg) else { break };
        others.extend(halves.map(rank));
        highest = others.pop().expect("two slabs were just added");
    }
    (Interval::new(lower, highest.0), reached_at)
}
