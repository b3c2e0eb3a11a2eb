//! The point of an elliptical wall that is nearest to a given one, with its Lagrange multiplier λ.

use std::cmp::Ordering;

use crate::geometry::Vector;

/// The nearest point on the ellipse with these half-axes, mapped to the unit circle, and its λ.
///
/// That point is (ax/(a² + λ), by/(b² + λ)). Newton's method on the reciprocal of its length rises
/// steadily to the root, as in Moré and Sorensen's trust-region step (1983).
pub fn nearest(half: Vector, point: Vector) -> (Vector, f64) {
    let short = half.min();
    // The unknown is s = λ + short². The floor keeps it positive on the long axis.
    let floored = point.map(|coordinate| coordinate.abs().max(1e-18 * short).copysign(coordinate));
    let (above, excess) = (half.component_mul(&floored), half.map(|h| (h - short) * (h + short)));
    let mut s = (above.abs() - excess).max();
    let at = |s: f64| above.component_div(&excess.add_scalar(s));
    for _ in 0..200 {
        let unit = at(s);
        let slope = unit.component_mul(&unit).component_div(&excess.add_scalar(s)).sum();
        let next = s + (unit.norm() - 1.0) * unit.norm_squared() / slope;
        if next.partial_cmp(&s) != Some(Ordering::Greater) {
            break;
        }
        s = next;
    }
    (at(s), s.max(16.0 * f64::EPSILON * short * short) - short * short)
}
