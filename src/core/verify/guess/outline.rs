//! Points of an outline that may be extreme, or nearest to another.

use crate::geometry::{Edge, Vector};
use crate::problem::outline::border::Border;
use crate::problem::outline::side::Side;
use crate::verify::arithmetic::interval::{Interval, Point};

fn edge(side: &Side<Interval>) -> Edge {
    let [from, to] = [side.from, side.to].map(|end| Point::from(end).mid());
    Edge { from, to, bulge: side.bulge.map_or(0.0, Interval::mid) }
}

/// The side that goes farthest along `direction`, and its t there.
pub fn extreme(border: &Border, direction: Vector) -> (usize, f64) {
    let farthest = |index: usize| {
        let edge = edge(&border.side(index));
        let point =
            Some(edge).filter(|it| it.bulge > 0.0).and_then(|it| it.point_towards(direction));
        let point = point.unwrap_or(edge.from);
        let [behind, ahead] = [edge.from, edge.to].map(|end| (point - end).norm());
        (point.dot(&direction), index, if behind > 0.0 { behind / (behind + ahead) } else { 0.0 })
    };
    let best = border.rings[0].clone().map(farthest).max_by(|one, other| one.0.total_cmp(&other.0));
    best.map_or((0, 0.0), |(_, index, share)| (index, share))
}

/// About the middle of the shortest gap between two sides.
pub fn closest_approach(one: &Side<Interval>, other: &Side<Interval>) -> Vector {
    let (one, other) = (edge(one), edge(other));
    let settle = |start: Vector| {
        let own = (0..8).fold(start, |point, _| one.nearest(other.nearest(point)));
        (own, other.nearest(own))
    };
    let gaps = [one.from, one.point_at(0.5), one.to, other.from, other.to].map(settle).into_iter();
    let shortest = gaps.min_by(|a, b| (a.0 - a.1).norm().total_cmp(&(b.0 - b.1).norm()));
    shortest.map_or(one.from, |(from, to)| (from + to) / 2.0)
}
