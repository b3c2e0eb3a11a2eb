//! Bounds on how far an item is turned from the angles that it may take.

use super::body::Body;
use crate::problem::{Angle, Number};
use crate::verify::arithmetic::angle::{radians, turns};
use crate::verify::arithmetic::interval::Interval;
use crate::verify::report::{Finding, Offence};

/// The turn to the nearest allowed angle times the item's reach, unless that is exactly 0.
pub fn examine(body: &Body) -> Option<Finding> {
    let allowed = body.item.rotations()?;
    let angle = body.placement.angle();
    let as_angle = |degrees: &Number| Angle::Degrees(degrees.clone());
    if allowed.iter().any(|degrees| as_angle(degrees).equals(angle)) {
        return None;
    }
    let misses = allowed.iter().map(|degrees| between(angle, &as_angle(degrees)));
    let miss = misses.reduce(Interval::min)?;
    // A point has no reach, so its angle costs nothing.
    if miss == Interval::ZERO || body.circle_radius().is_some_and(Number::is_zero) {
        return None;
    }
    let depth = miss * body.shape.radius();
    let offence = Offence::Rotation { item: body.index };
    Some(Finding { offence, lower: depth.lo(), upper: depth.hi(), point: body.center.mid() })
}

/// Holds the size of the shortest turn from one angle to another, in radians. It is exactly 0 if
/// they differ by whole turns.
fn between(one: &Angle, other: &Angle) -> Interval {
    let full = Interval::PI * 2.0;
    let rough = (radians(one) - radians(other)) / full;
    let mut share = (rough - rough.mid().round()).abs();
    if share.lo() < 1e-6 {
        share = (&turns(one) - &turns(other)).less_nearest_whole().to_interval().abs();
    }
    // Next to half a turn, the other way round may be the shorter.
    if share == Interval::ZERO { share } else { share.min(Interval::ONE - share) * full }
}
