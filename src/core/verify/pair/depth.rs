//! Chooses the sharpest argument for a pair.

use super::parting::Pair;
use super::{circles, hulls, interlock, minkowski};
use crate::geometry::Vector;
use crate::verify::arithmetic::interval::Interval;
use crate::verify::guess::pair::middle_of_lens;
use crate::verify::report::{Finding, Offence};

/// The sharpest bounds on offer, given an upper one that is already proved.
pub fn examine(pair: &Pair, known_upper: f64) -> Finding {
    let (depth, point) = if let Some(depth) = circles::depth(pair) {
        (depth, middle_of_lens(pair))
    } else if let Some(minkowski::Separation { depth, .. }) = minkowski::separation(pair) {
        (depth, if depth.hi() > 0.0 { hulls::overlap(pair).point } else { Vector::zeros() })
    } else {
        by_hulls(pair)
    };
    let (one, other) = (pair.first.index, pair.second.index);
    let (first, second) = (one.min(other), one.max(other));
    Finding {
        offence: match pair.clearance.is_zero() {
            true => Offence::Pair { first, second },
            false => Offence::Clearance { first, second },
        },
        lower: depth.lo(),
        upper: depth.hi().min(known_upper),
        point: pair.first.center.mid() + point,
    }
}

/// The argument that holds for any shapes.
fn by_hulls(pair: &Pair) -> (Interval, Vector) {
    let hulls::HullOverlap { lower, parting, point } = hulls::overlap(pair);
    if pair.is_convex() || parting.upper <= 0.0 {
        return (Interval::new(lower.min(parting.upper), parting.upper), point);
    }
    // That two hulls overlap proves nothing about the shapes in them.
    interlock::overlap(pair, parting)
}
