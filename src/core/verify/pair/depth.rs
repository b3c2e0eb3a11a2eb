//! Chooses the sharpest argument for a pair.

use super::parting::Pair;
use super::solid::Solid;
use super::{circles, hulls, interlock, minkowski, outlines};
use crate::geometry::Vector;
use crate::verify::arithmetic::interval::Interval;
use crate::verify::guess::pair::middle_of_lens;
use crate::verify::report::{Finding, Offence};

/// An upper bound that is quick to get, and at most 0 for nearly all pairs that are apart.
pub fn quick_bound(pair: &Pair) -> f64 {
    if !pair.has_outline() {
        return pair.quick_bound();
    }
    let discs = pair.disc_depth_hi();
    let lack = (discs > 0.0)
        .then(|| solids(pair))
        .and_then(|[guest, host]| outlines::shortfall(&guest, &host, pair.clearance));
    lack.map_or(discs, |(depth, _)| depth.hi().min(discs))
}

/// The two, with an outline last.
fn solids<'a>(pair: &Pair<'a>) -> [Solid<'a>; 2] {
    let (first, second) = (Solid::of(pair.first), Solid::of(pair.second));
    if pair.second.shape.is_outline() { [first, second] } else { [second, first] }
}

/// The sharpest bounds on offer, given an upper one that is already proved. A new one of at most
/// `enough` may be loose.
pub fn examine(pair: &Pair, known_upper: f64, enough: f64) -> Finding {
    let (depth, point) = if pair.has_outline() {
        let (depth, point) = of_outlines(pair, enough);
        (depth, point - pair.first.center.mid())
    } else if let Some(depth) = circles::depth(pair) {
        (depth, middle_of_lens(pair))
    } else if let Some(minkowski::Separation { depth, .. }) = minkowski::separation(pair) {
        (depth, if depth.hi() > 0.0 { hulls::overlap(pair).point } else { Vector::zeros() })
    } else {
        by_hulls(pair)
    };
    let (one, other) = (pair.first.index, pair.second.index);
    let (first, second) = (one.min(other), one.max(other));
    Finding {
        offence: match (pair.first.item.is_keep_out(), pair.second.item.is_keep_out()) {
            (true, _) => Offence::KeepOut { item: other, region: one },
            (_, true) => Offence::KeepOut { item: one, region: other },
            _ if pair.clearance.is_zero() => Offence::Pair { first, second },
            _ => Offence::Clearance { first, second },
        },
        lower: depth.lo(),
        upper: depth.hi().min(known_upper),
        point: pair.first.center.mid() + point,
    }
}

/// A convex pair's depth is the shortest move that parts it. That is never less than an outline's
/// depth, and is the same for cores that are apart.
fn of_outlines(pair: &Pair, enough: f64) -> (Interval, Vector) {
    let [guest, host] = solids(pair);
    if !pair.is_convex() {
        return outlines::depth(&guest, &host, pair.clearance, enough);
    }
    outlines::shortfall(&guest, &host, pair.clearance).unwrap_or_else(|| {
        let (depth, point) = by_hulls(pair);
        if depth.lo() > 0.0 || depth.hi() <= enough {
            return (depth, pair.first.center.mid() + point);
        }
        let (least, point) = outlines::overlap(&guest, &host, pair.clearance, 0.0);
        (Interval::new(least.lo(), depth.hi()), point)
    })
}

/// The argument that holds for eggs and polygons, and for any convex pair.
fn by_hulls(pair: &Pair) -> (Interval, Vector) {
    let hulls::HullOverlap { lower, parting, point } = hulls::overlap(pair);
    if pair.is_convex() || parting.upper <= 0.0 {
        return (Interval::new(lower.min(parting.upper), parting.upper), point);
    }
    // That two hulls overlap proves nothing about the shapes in them.
    interlock::overlap(pair, parting)
}
