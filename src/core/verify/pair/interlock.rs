//! Bounds on the true shapes of a pair whose hulls are too close, where an egg may not be convex.

use super::cover::are_apart;
use super::parting::{Pair, Parting};
use crate::geometry::Vector;
use crate::problem::Number;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::item::body::Body;

/// Bounds on the depth, and where the shapes are closest or deepest, from the first centre.
pub fn overlap(pair: &Pair, hulls: Parting) -> (Interval, Vector) {
    let mut probes = probe(pair.first, pair.second, pair.offset, -hulls.direction, pair.clearance);
    let turned_round =
        |probe: Probe| Probe { point: probe.point + pair.offset.mid(), away: -probe.away, ..probe };
    let reversed = probe(pair.second, pair.first, -pair.offset, hulls.direction, pair.clearance);
    probes.extend(reversed.into_iter().map(turned_round));
    let rank = |one: &Probe, other: &Probe| {
        one.lower.total_cmp(&other.lower).then(other.level.total_cmp(&one.level))
    };
    let deepest = probes.into_iter().max_by(rank).expect("each item's middle is a probe");
    let clearance = Interval::of(pair.clearance);
    if deepest.lower == 0.0 && are_apart(pair, Vector::zeros(), clearance.hi()) {
        return (Interval::ZERO, deepest.point);
    }
    // Shapes that are a gap apart lack at most the rest of the clearance. Shapes that a move parts
    // lack at most that move and all of the clearance.
    let bound = |(length, direction): (f64, Vector)| {
        let gap = pair.clearance.value() - length;
        if gap >= 0.0 {
            return are_apart(pair, Vector::zeros(), gap).then(|| (clearance - gap).hi());
        }
        let shift = direction * -gap;
        are_apart(pair, shift, 0.0).then(|| Point::from(shift).norm().plus(pair.clearance).hi())
    };
    let least = (1.5 * deepest.lower).max(4.0 * pair.noise());
    let lengths = [1.0, 2.0, 8.0, 64.0].map(|factor| factor * least);
    let upper = (lengths.into_iter().filter(|&length| length < hulls.upper))
        .flat_map(|length| [(length, deepest.away), (length, hulls.direction)])
        .find_map(bound)
        .unwrap_or(hulls.upper);
    (Interval::new(deepest.lower, upper), deepest.point)
}

/// A point of one item, the guest, that may lie in the other, the host, or too near it.
#[derive(Clone, Copy)]
struct Probe {
    /// From the host's centre.
    point: Vector,
    /// The lower bound on the depth that it proves, or 0.
    lower: f64,
    /// It is less the nearer the point is to the host's inside.
    level: f64,
    /// The host's outward normal there.
    away: Vector,
}

/// Probes the guest's middle, and its boundary wherever that is locally deepest in the host.
///
/// If the host holds a disc of radius ρ about a point of the guest, a move shorter than ρ leaves
/// that point inside the host. If the guest holds one of radius σ there too, they overlap by ρ + σ.
/// If the host only comes within −ρ of the point, their gap is at most −ρ − σ.
fn probe(
    host: &Body,
    guest: &Body,
    offset: Point,
    towards: Vector,
    clearance: &Number,
) -> Vec<Probe> {
    let by_distance = !clearance.is_zero();
    let turn = host.rotation().inverse() * guest.rotation();
    let shift = host.turn_back(offset).mid();
    let outward = |point| host.shape.outward(point, by_distance);
    let probe_at = |in_guest: Point| {
        let point = offset + guest.turn(in_guest);
        let in_host = host.turn_back(point);
        let rho = host.shape.depth_lo(in_host, by_distance);
        let sigma = if rho.is_finite() { guest.shape.depth_lo(in_guest, false) } else { 0.0 };
        Probe {
            point: point.mid(),
            lower: (Interval::from(rho) + sigma.max(0.0)).plus(clearance).lo().max(0.0),
            level: host.shape.level(in_host.mid()),
            away: host.rotation()
                * outward(in_host.mid()).try_normalize(0.0).unwrap_or(Vector::x()),
        }
    };
    let falling = |point, tangent| -outward(shift + turn * point).dot(&(turn * tangent));
    // The search along the boundary can step over a narrow tip, which the hulls' contact finds.
    let tip = guest.shape.inner_extreme(guest.rotation().inverse() * towards);
    guest.shape.inner_points(falling).into_iter().chain([tip]).map(probe_at).collect()
}
