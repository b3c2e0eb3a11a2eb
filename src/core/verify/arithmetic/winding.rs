//! Proves that a convex set holds a disc, from some of the set's points.

use super::interval::{Interval, Point};
use crate::geometry::Vector;

/// The radius of a disc about the origin that the points' convex hull is proved to hold, or 0.
/// It is sharp if they run anticlockwise around that hull.
///
/// Join the middles of the boxes into a polygon. If every edge passes the origin on the same side,
/// at a distance of at least ρ, the polygon winds around the disc of radius ρ, so the middles' hull
/// holds that disc. Moving each middle by at most e, to its true point, lowers the hull's support
/// function by at most e, which leaves ρ − e.
pub fn inscribed_radius(points: &[Point]) -> f64 {
    let distance = |(from, to): (Vector, Vector)| {
        let edge = Point::from(to) - from.into();
        // Either end gives the same distance, and the nearer one less rounding.
        let through = |end: Vector| (Point::from(end).cross(edge) / edge.norm()).lo();
        through(from).max(through(to))
    };
    let middles = || points.iter().map(|point| point.mid());
    let edges = middles().zip(middles().cycle().skip(1));
    let radius = edges.map(distance).fold(f64::INFINITY, f64::min);
    let errors = points.iter().map(|&point| (point - point.mid().into()).norm().hi());
    (Interval::from(radius) - errors.fold(0.0, f64::max)).lo().max(0.0)
}
