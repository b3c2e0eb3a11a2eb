//! The depth of two solids of which one, the host, is an outline or the outside of one.

use super::solid::{Core, Solid, View};
use super::{borders, deepest};
use crate::geometry::Vector;
use crate::problem::Number;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::Precise;

/// The gap that the cores need.
fn gap_of(view: &View, least: &Number) -> Precise {
    &(&view.guest.rounding + &view.host.rounding) + &Precise::of(least)
}

/// A point of the host's frame, from the container's centre.
fn located(view: &View, point: Vector) -> Vector {
    (view.host.center + Point::from(point).turned(view.host.axis)).mid()
}

/// An upper bound on an egg's depth, from a disc around it.
fn disc_bound(guest: &Solid, host: &Solid, least: &Number) -> f64 {
    let lack = guest.disc_around().and_then(|disc| shortfall(&disc, host, least));
    lack.map_or(f64::INFINITY, |(depth, _)| depth.hi())
}

/// Holds how much of the `least` distance they lack, or 0, if their cores are proved to share no area.
pub fn shortfall(guest: &Solid, host: &Solid, least: &Number) -> Option<(Interval, Vector)> {
    let (view, Core::Border(border)) = (View::new(guest, host), host.core) else { return None };
    if disc_bound(guest, host, least) <= 0.0 {
        return Some((Interval::ZERO, Vector::zeros()));
    }
    let (depth, point) = borders::shortfall(&view, border, &gap_of(&view, least))?;
    Some((depth, located(&view, point)))
}

/// Holds the depth, with the `least` distance added, or 0 if that is greater. An upper bound of at
/// most `enough` may be loose.
pub fn depth(guest: &Solid, host: &Solid, least: &Number, enough: f64) -> (Interval, Vector) {
    shortfall(guest, host, least).unwrap_or_else(|| overlap(guest, host, least, enough))
}

/// As [`depth`], for cores that may share some area.
pub fn overlap(guest: &Solid, host: &Solid, least: &Number, enough: f64) -> (Interval, Vector) {
    let view = View::new(guest, host);
    let (gap, known) = (gap_of(&view, least).to_interval(), disc_bound(guest, host, least));
    let (depth, point) = deepest::overlap(&view, gap, known, enough);
    let (Core::Border(own), Core::Border(border)) = (guest.core, host.core) else {
        return (depth, located(&view, point));
    };
    let mut best = (depth.lo(), located(&view, point));
    if depth.hi() > enough.max(2.0 * depth.lo()) {
        let reversed = View::new(host, guest);
        for (view, one, other) in [(&view, own, border), (&reversed, border, own)] {
            // The gap is not negative, but for the error in a polygon's corners.
            let probe = borders::deepest_probe(view, one, other).map(|(lower, point)| {
                let depth = &gap_of(view, least) + &Precise::of_float(lower);
                (depth.to_interval().lo(), located(view, point))
            });
            best = probe.filter(|probe| probe.0 > best.0).unwrap_or(best);
        }
    }
    (Interval::new(best.0, depth.hi()), best.1)
}
