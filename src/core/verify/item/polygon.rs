//! Proved bounds on one polygon, or on a point, in its own frame.

use std::sync::OnceLock;

use super::discs::Discs;
use crate::geometry::Vector;
use crate::problem::outline::border::Border;
use crate::problem::{Angle, ExactPolygon, Number, RegularSize, SharpPolygon};
use crate::verify::arithmetic::angle::direction;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{PRECISIONS, Precise, PrecisePoint};
use crate::verify::arithmetic::winding::inscribed_radius;

/// The points within `rounding` of the corners' convex hull, as intervals.
#[derive(Debug)]
pub struct Core {
    /// A point near the middle, in the item's own frame, whose origin may be far away. The corners
    /// and all the bounds here are measured from it.
    pub anchor: Vector,
    /// Anticlockwise, though no proof relies on that. There is at least one.
    pub corners: Vec<Point>,
    pub rounding: Number,
    /// No point is farther than this from the anchor.
    pub reach: f64,
    /// An estimate, with the rounding.
    pub area: f64,
    /// Its sides and its rounding in exact numbers, once it has come near an outline.
    pub border: OnceLock<(Border, Precise)>,
}

impl Core {
    pub fn point() -> Self {
        Self::around(Vector::zeros(), vec![Point::ZERO], &Number::ZERO)
    }

    pub fn new(polygon: &ExactPolygon) -> Self {
        let rounding = polygon.corner_radius();
        let anchor = match polygon.sharp() {
            SharpPolygon::Regular { sides, size } => {
                let corners = regular_corners(i64::from(*sides), size, rounding);
                return Self::around(Vector::zeros(), corners, rounding);
            }
            SharpPolygon::Rectangle { .. } => Vector::zeros(),
            SharpPolygon::Vertices(_) => polygon.nearest().centroid(),
        };
        let anchor = anchor.map(|coordinate| if coordinate.is_finite() { coordinate } else { 0.0 });
        let back =
            PrecisePoint { x: Precise::of_float(-anchor.x), y: Precise::of_float(-anchor.y) };
        let discs = Discs::polygon(polygon, &Angle::ZERO, PRECISIONS[0]).moved(&back);
        Self::around(anchor, discs.centers.iter().map(PrecisePoint::to_point).collect(), rounding)
    }

    fn around(anchor: Vector, corners: Vec<Point>, rounding: &Number) -> Self {
        let mut core = Self {
            anchor,
            corners,
            rounding: rounding.clone(),
            reach: 0.0,
            area: 0.0,
            border: OnceLock::new(),
        };
        core.reach = core.greatest(Point::norm).plus(rounding).hi();
        let sides: f64 = core.edges().map(|(from, to)| from.mid().perp(&to.mid())).sum();
        core.area = sides / 2.0 + 4.0 * core.reach * rounding.value();
        core
    }

    /// Holds the greatest value of `measure` at a corner. That of a convex measure is its greatest
    /// over the corners' whole hull.
    pub fn greatest(&self, measure: impl Fn(Point) -> Interval) -> Interval {
        self.corners[1..].iter().map(|&q| measure(q)).fold(measure(self.corners[0]), Interval::max)
    }

    /// An upper bound on the support function.
    pub fn support_hi(&self, direction: Point) -> f64 {
        let core = self.greatest(|corner| corner.dot(direction));
        if self.rounding.is_zero() {
            return core.hi();
        }
        (core + direction.norm() * Interval::of(&self.rounding)).hi()
    }

    /// A point that is proved to belong to the polygon, about the farthest along `direction`.
    pub fn inner_extreme(&self, direction: Vector) -> Point {
        let along = |corner: &Point| corner.mid().dot(&direction);
        let farther = |best, next| if along(next) > along(best) { next } else { best };
        let corner = *self.corners.iter().fold(&self.corners[0], farther);
        if self.rounding.is_zero() {
            return corner;
        }
        corner + Point::from(direction).with_length(Interval::of(&self.rounding))
    }

    /// Points that are proved to belong to the polygon: the corners, and their mean.
    pub fn inner_points(&self) -> Vec<Point> {
        let sum = self.corners.iter().fold(Point::ZERO, |sum, &corner| sum + corner);
        let mean = sum.times(Interval::ONE / self.corners.len() as f64);
        self.corners.iter().copied().chain([mean]).collect()
    }

    /// A lower bound on how deep a point lies inside, or on minus its distance if it lies outside.
    pub fn depth_lo(&self, point: Point) -> f64 {
        let mut around: Vec<Point> = self.corners.iter().map(|&corner| corner - point).collect();
        // An edge as short as the rounding error could point anywhere.
        let is_same = |one: &Point, other: &Point| {
            (one.mid() - other.mid()).amax() <= 64.0 * f64::EPSILON * self.reach
        };
        around.dedup_by(|later, earlier| is_same(later, earlier));
        if around.len() > 1 && is_same(&around[0], &around[around.len() - 1]) {
            around.pop();
        }
        let inside = inscribed_radius(&around);
        let on_edge = || (self.nearest_on_edges(point.mid()) - point).norm();
        (if inside > 0.0 { inside.into() } else { -on_edge() }).plus(&self.rounding).lo()
    }

    pub fn edges(&self) -> impl Iterator<Item = (Point, Point)> {
        self.corners.iter().copied().zip(self.corners.iter().copied().cycle().skip(1))
    }

    /// A point that is proved to lie between two corners, about the nearest to `point`.
    pub fn nearest_on_edges(&self, point: Vector) -> Point {
        let on_edge = |(from, to): (Point, Point)| {
            let (start, edge) = (from.mid(), to.mid() - from.mid());
            let share = (point - start).dot(&edge) / edge.norm_squared();
            let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
            ((start + edge * share - point).norm(), from, to, share)
        };
        let nearest = self.edges().map(on_edge).min_by(|one, other| one.0.total_cmp(&other.0));
        let (_, from, to, share) = nearest.expect("a core has a corner");
        from + (to - from).times(share.into())
    }
}

/// The corners of a regular polygon's core. [`Discs`] would give them too, but far more slowly.
fn regular_corners(sides: i64, size: &RegularSize, rounding: &Number) -> Vec<Point> {
    let Point { x: cos, y: sin } = direction(1, sides);
    let sharp = match size {
        RegularSize::Circumradius(length) => Interval::of(length),
        RegularSize::Apothem(length) => Interval::of(length) / cos,
        RegularSize::Side(length) => Interval::of(length) / (sin * 2.0),
    };
    let length = sharp - Interval::of(rounding) / cos;
    (0..sides).map(|k| direction(4 * k + 2 - sides, 2 * sides).times(length)).collect()
}
