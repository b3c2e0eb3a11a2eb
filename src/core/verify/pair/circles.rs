//! The depth of two circles, from the exact numbers. It is negative where they have room to spare.

use super::parting::Pair;
use crate::verify::arithmetic::distance::distance_less;
use crate::verify::arithmetic::interval::Interval;
use crate::verify::arithmetic::precise::over_one_denominator;

/// Holds the depth with its exact sign, if both items are circles.
pub fn depth(pair: &Pair) -> Option<Interval> {
    let (r1, r2) = (pair.first.circle_radius()?, pair.second.circle_radius()?);
    let (one, other) = (pair.first.placement, pair.second.placement);
    let numbers = [one.x(), one.y(), r1, other.x(), other.y(), r2, pair.clearance];
    let ([x1, y1, r1, x2, y2, r2, clearance], denominator) = over_one_denominator(numbers);
    Some(-distance_less(x2 - x1, y2 - y1, r1 + r2 + clearance, denominator))
}
