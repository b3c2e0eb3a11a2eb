//! The penetration depth of two smooth bodies: the minimum of h₁(φ) + h₂(φ + π) over the angle φ.

use std::ops::ControlFlow::{self, Break, Continue};

use super::newton::{MOST_STEPS, safeguarded};
use super::terms::{Overlap, PairTerm, Posed};
use crate::search::body::Smooth;
use crate::search::direction::Direction;

/// The overlap of two hulls, or `None` if they are more than `margin` apart.
///
/// `normal` is the pair's last separating direction, and is updated. It usually still separates
/// them, or is one Newton step from the best.
#[inline(always)]
pub fn overlap(
    one: Posed<Smooth>,
    other: Posed<Smooth>,
    normal: &mut Direction,
    margin: f64,
) -> Option<Overlap> {
    let found = descend(one, other, normal, margin)?;
    // The depth is the distance to the boundary of the bodies' Minkowski difference. By Blaschke's
    // rolling theorem, a local minimum below that boundary's least radius of curvature is global.
    if found.depth <= one.outline.sharpest + other.outline.sharpest {
        return Some(found);
    }
    try_flat_sides(one, other, normal, margin, found)
}

/// The term of two bodies that should be `slack` apart, or `None` if they are.
#[inline(always)]
pub fn term(
    one: Posed<Smooth>,
    other: Posed<Smooth>,
    normal: &mut Direction,
    slack: f64,
) -> Option<PairTerm> {
    overlap(one, other, normal, slack).map(|overlap| PairTerm::of(overlap, slack))
}

/// Newton's method on the depth along a normal, kept within a bracket.
#[inline(always)]
fn descend(
    one: Posed<Smooth>,
    other: Posed<Smooth>,
    normal: &mut Direction,
    margin: f64,
) -> Option<Overlap> {
    let mut bracket = (f64::MIN, f64::MAX);
    // One step is usually enough, and is much quicker outside a loop.
    match step(one, other, normal, margin, &mut bracket, 1) {
        Break(found) => found,
        Continue(()) => descend_further(one, other, normal, margin, bracket),
    }
}

#[inline(never)]
fn descend_further(
    one: Posed<Smooth>,
    other: Posed<Smooth>,
    normal: &mut Direction,
    margin: f64,
    mut bracket: (f64, f64),
) -> Option<Overlap> {
    for count in 2..MOST_STEPS + 1 {
        if let Break(found) = step(one, other, normal, margin, &mut bracket, count) {
            return found;
        }
    }
    None
}

/// Makes step number `count`, and breaks with the result if it is the last.
#[inline(always)]
fn step(
    one: Posed<Smooth>,
    other: Posed<Smooth>,
    normal: &mut Direction,
    margin: f64,
    (low, high): &mut (f64, f64),
    count: usize,
) -> ControlFlow<Option<Overlap>> {
    let (dx, dy) = (other.at.x - one.at.x, other.at.y - one.at.y);
    let near = one.outline.extent(*normal, one.at.heading);
    let far = other.outline.extent(normal.opposite(), other.at.heading);
    let along = normal.dot(dx, dy);
    let depth = near.value + far.value - along;
    if depth <= -margin {
        return Break(None);
    }
    if along < 0.0 && count == 1 {
        *normal = Direction::new(dy.atan2(dx));
        return Continue(());
    }
    let slope = near.slope + far.slope - normal.left().dot(dx, dy);
    let bend = (near.bend + far.bend + along).max(0.02 * (near.value + far.value));
    let (angle, turn) = (normal.angle, -slope / bend);
    let is_parabolic = |body: Posed<Smooth>| {
        body.outline.is_parabolic_over(turn.abs(), angle - body.at.heading.angle)
    };
    let is_close = is_parabolic(one) && is_parabolic(other);
    if is_close || count == MOST_STEPS {
        // The last step is taken on the parabola alone.
        let turn = if is_close { turn } else { 0.0 };
        *normal = normal.turned_to(angle + turn);
        let depth = depth + turn * (slope + 0.5 * bend * turn);
        let slopes = [near.slope + near.bend * turn, far.slope + far.bend * turn];
        let normal = [normal.cos, normal.sin];
        return Break((depth > -margin).then_some(Overlap { depth, normal, slopes }));
    }
    *(if turn > 0.0 { &mut *low } else { &mut *high }) = angle;
    *normal = normal.turned_to(safeguarded(angle, turn, *low, *high));
    Continue(())
}

/// Looks for a shallower overlap across the flat sides, where the depth's local minima lie.
#[inline(never)]
fn try_flat_sides(
    one: Posed<Smooth>,
    other: Posed<Smooth>,
    normal: &mut Direction,
    margin: f64,
    mut best: Overlap,
) -> Option<Overlap> {
    let (dx, dy) = (other.at.x - one.at.x, other.at.y - one.at.y);
    for body in [one, other].into_iter().filter(|body| !body.outline.is_disc()) {
        let heading = body.heading_vector();
        for side in body.outline.flat_axes.iter().map(|&axis| heading.plus(axis)) {
            let mut side = if side.dot(dx, dy) < 0.0 { side.opposite() } else { side };
            let near = one.outline.extent(side, one.at.heading);
            let far = other.outline.extent(side.opposite(), other.at.heading);
            if near.value + far.value - side.dot(dx, dy) < best.depth {
                let found = descend(one, other, &mut side, margin);
                if found.as_ref().is_none_or(|found| found.depth < best.depth) {
                    *normal = side;
                    best = found?;
                }
            }
        }
    }
    Some(best)
}
