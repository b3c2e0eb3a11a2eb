//! The check of a tree, one node at a time, in any order and on any thread.
//!
//! A [`Refuted`] can come only of a leaf that passes or of parts that meet, and a [`Claim`] only of
//! one that covers the root. So nothing need be kept of a subtree once it has been checked.

use std::array::from_fn;

use super::angles::{HALF, QUARTER, STEP, Span, TURN, direction};
use super::claim::Claim;
use super::relaxation::{MAX_BODIES, MAX_SKEW, Relaxation, Variable};
use super::tables::{EXTENT_CELLS, PATCH_CELLS, ROUNDING, Tables};
use crate::verify::arithmetic::interval::{Interval, Point};

/// The most loads of either kind in a leaf. It bounds the rounding error of their sums.
const MAX_LOADS: usize = 255;

/// Multipliers that show a box to hold no packing. Only their ratios matter.
#[derive(Clone, Debug, Default)]
pub struct Leaf {
    pub walls: Vec<WallLoad>,
    pub pairs: Vec<PairLoad>,
}

/// A wall pushes a body inward.
#[derive(Clone, Copy, Debug)]
pub struct WallLoad {
    pub body: usize,
    pub wall: u32,
    pub force: u32,
}

/// The first body of a pair pushes the second, and each gets a torque.
#[derive(Clone, Copy, Debug)]
pub struct PairLoad {
    pub pair: usize,
    pub force: [i32; 2],
    /// In the units of the relaxation's bodies, for each radian.
    pub torques: [i32; 2],
}

/// Three bodies about a fourth.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    pub hub: usize,
    pub rim: [usize; 3],
}

/// A proved fact: no packing of at most some size has its variables in some box.
#[derive(Clone)]
pub struct Refuted<'a> {
    relaxation: &'a Relaxation,
    spans: Vec<Span>,
    size: f64,
}

/// The loads on one body.
struct Balance {
    force: Point,
    /// The walls' loads times its extents, less its torques times its angle, at an extent's nodes.
    work: [f64; EXTENT_CELLS + 1],
}

impl<'a> Tables<'a> {
    /// Checks a leaf. What it refutes leaves every variable free that bears no load.
    pub fn refute(&mut self, spans: &[Span], leaf: &Leaf, size: f64) -> Option<Refuted<'a>> {
        let relaxation = self.relaxation;
        if !is_well_formed(relaxation, spans, leaf, size) {
            return None;
        }
        let (room, mut used) = (relaxation.room(), vec![Span::ANY; spans.len()]);
        let mut span_of = |variable: Variable| {
            let place = relaxation.place(variable);
            used[place] = spans[place];
            spans[place]
        };
        let skews = span_of(Variable::Skew);
        let ends = [skews.lo, skews.hi].map(|skew| room.stretch(size, skew));
        let reach = room.circumradius(ends[1]) * relaxation.scale();
        let mut balances: [Option<Balance>; MAX_BODIES] = from_fn(|_| None);
        let idle = || Balance { force: Point::ZERO, work: [0.0; EXTENT_CELLS + 1] };
        // The leaf holds if `needed` exceeds `offered`. `weight` bounds the terms in plain floats.
        let (mut needed, mut offered, mut weight) = (Interval::ZERO, [Interval::ZERO; 2], 0.0);

        for &WallLoad { body, wall, force } in &leaf.walls {
            let (balance, force) = (balances[body].get_or_insert_with(idle), f64::from(force));
            balance.force = balance.force - room.normal(wall).times(force.into());
            let extents = match relaxation.body(body).is_disc() {
                true => [relaxation.wall_gap(body); EXTENT_CELLS + 1],
                false => *self.extent(body, wall, span_of(Variable::Angle(body))),
            };
            balance.work.iter_mut().zip(extents).for_each(|(work, extent)| *work += force * extent);
            for end in 0..if room.is_free() { 2 } else { 1 } {
                offered[end] = offered[end] + room.distance(wall, ends[end]) * force;
            }
            weight += force;
        }
        for load in &leaf.pairs {
            let bodies = relaxation.pairs()[load.pair];
            let angles = bodies.map(|body| span_of(Variable::Angle(body)));
            needed = needed
                + self.least_work(load, span_of(Variable::Bearing(load.pair)), angles, reach);
            let force = Point::new(f64::from(load.force[0]), f64::from(load.force[1]));
            for (k, force) in [-force, force].into_iter().enumerate() {
                let balance = balances[bodies[k]].get_or_insert_with(idle);
                balance.force = balance.force + force;
                let torque = torque_work::<{ EXTENT_CELLS + 1 }>(load.torques[k], angles[k]);
                balance.work.iter_mut().zip(torque).for_each(|(work, torque)| *work -= torque);
            }
            weight +=
                load.force.iter().chain(&load.torques).map(|&q| f64::from(q).abs()).sum::<f64>();
        }
        for Balance { force, work } in balances.iter().flatten() {
            needed = needed + least(work.iter().copied()) - force.norm() * reach;
        }
        // The walls' distances are convex in the skew, so their sum is greatest at an end.
        let offered = offered[0].max(offered[1]) * relaxation.scale();
        let holds = (needed - offered - Interval::from(weight) * ROUNDING).lo() > 0.0;
        holds.then_some(Refuted { relaxation, spans: used, size })
    }

    /// At most the least of force·u + torques·t, where u runs from the first origin to the second,
    /// at a bearing in the wedge and without overlap, and t are the angles from their spans' middles.
    ///
    /// Between two rays at most a quarter turn apart, u = l₁e₁ + l₂e₂ with l₁/R₁ + l₂/R₂ ≥ 1, where
    /// R are the contact distances. Also l₁ + l₂ ≤ √2 |u| ≤ 3 × `reach`.
    fn least_work(
        &mut self,
        load: &PairLoad,
        wedge: Span,
        angles: [Span; 2],
        reach: Interval,
    ) -> Interval {
        let [first, second] =
            [0, 1].map(|k| torque_work::<{ PATCH_CELLS + 1 }>(load.torques[k], angles[k]));
        let [x, y] = load.force.map(f64::from);
        let middle = (wedge.width() > QUARTER).then(|| wedge.lo + wedge.width() / 2);
        let (mut work, mut pull) = (f64::INFINITY, 0.0f64);
        for bearing in [wedge.lo, wedge.hi].into_iter().chain(middle) {
            let ray = direction(bearing);
            let push = x * ray.x + y * ray.y - 1e-14 * (x.abs() + y.abs());
            pull = pull.max(-push);
            work =
                work.min(if push > 0.0 {
                    let rows = self.patch(load.pair, bearing, angles).iter().zip(first);
                    least(rows.map(|(row, t)| {
                        t + least((0..row.len()).map(|k| push * row[k] + second[k]))
                    }))
                } else {
                    least(first.into_iter()) + least(second.into_iter())
                });
        }
        Interval::from(work) - reach * pull * 3.0
    }
}

impl Relaxation {
    /// Checks a leaf that needs no loads: three bodies lie all round a fourth, anticlockwise, though
    /// each must keep farther from it than it can get from the container's centre.
    ///
    /// With the fourth at c and one of the three at c + u, |c + u| < |u| gives c·u < 0. So all three
    /// would lie in one open half-plane. Loads can show this only in very narrow wedges.
    pub fn refute_ring(
        &self,
        spans: &[Span],
        Ring { hub, rim }: Ring,
        size: f64,
    ) -> Option<Refuted<'_>> {
        if !is_well_formed(self, spans, &Leaf::default(), size) {
            return None;
        }
        let (skew, mut used) = (self.place(Variable::Skew), vec![Span::ANY; spans.len()]);
        used[skew] = spans[skew];
        let reach =
            self.room().circumradius(self.room().stretch(size, spans[skew].hi)) * self.scale();
        let mut wedges = [Span::ZERO; 3];
        for (wedge, body) in wedges.iter_mut().zip(rim) {
            let pair =
                self.pairs().iter().position(|&pair| pair == [hub.min(body), hub.max(body)])?;
            let (place, own) = (self.place(Variable::Bearing(pair)), self.body(body).inradius);
            let nearest = self.body(hub).inradius + own + self.pair_gap(pair);
            let farthest = reach - own - self.wall_gap(body);
            if farthest.hi() >= nearest - ROUNDING || !is_wedge(spans[place]) {
                return None;
            }
            let turn = if hub < body { 0 } else { HALF };
            *wedge = Span::new(spans[place].lo + turn, spans[place].hi + turn);
            used[place] = spans[place];
        }
        let step = |k: usize| (wedges[(k + 1) % 3].lo - wedges[k].lo).rem_euclid(TURN);
        let is_round = (0..3).map(step).sum::<i32>() == TURN
            && (0..3).all(|k| step(k) + wedges[(k + 1) % 3].width() <= HALF);
        is_round.then_some(Refuted { relaxation: self, spans: used, size })
    }
}

/// A torque times the angle from a span's middle, at evenly spaced nodes.
fn torque_work<const NODES: usize>(torque: i32, span: Span) -> [f64; NODES] {
    let whole = f64::from(torque) * f64::from(span.width()) * STEP;
    from_fn(|node| whole * (node as f64 / (NODES - 1) as f64 - 0.5))
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

fn is_wedge(span: Span) -> bool {
    span.lo <= span.hi && Span::new(-TURN, TURN).holds(span) && span.width() <= HALF
}

fn is_well_formed(relaxation: &Relaxation, spans: &[Span], leaf: &Leaf, size: f64) -> bool {
    let is_within = |variable: Variable, limits: Span| {
        let span = spans[relaxation.place(variable)];
        span.lo <= span.hi && limits.holds(span)
    };
    let is_wall = |load: &WallLoad| {
        load.body < relaxation.items().len() && load.wall < relaxation.room().walls()
    };
    let is_pair = |&PairLoad { pair, .. }: &PairLoad| {
        pair < relaxation.pairs().len()
            && is_wedge(spans[relaxation.place(Variable::Bearing(pair))])
    };
    (f64::MIN_POSITIVE..f64::MAX).contains(&size)
        && spans.len() == relaxation.place(Variable::Skew) + 1
        && is_within(Variable::Skew, Span::new(0, MAX_SKEW))
        && (0..relaxation.items().len()).all(|k| is_within(Variable::Angle(k), Span::new(0, TURN)))
        && leaf.walls.len().max(leaf.pairs.len()) <= MAX_LOADS
        && leaf.walls.iter().all(is_wall)
        && leaf.pairs.iter().all(is_pair)
}

impl Refuted<'_> {
    /// Whether it holds only for some values of the variable at this place.
    pub fn depends_on(&self, place: usize) -> bool {
        self.spans[place] != Span::ANY
    }

    /// What follows from this and the next part along the variable at `place`, if the two meet.
    pub fn joined(mut self, next: &Self, place: usize) -> Option<Self> {
        let (own, other) = (*self.spans.get(place)?, *next.spans.get(place)?);
        if !std::ptr::eq(self.relaxation, next.relaxation) || own.hi < other.lo {
            return None;
        }
        for (span, other) in self.spans.iter_mut().zip(&next.spans) {
            *span = Span::new(span.lo.max(other.lo), span.hi.min(other.hi));
        }
        self.spans[place] = Span::new(own.lo, other.hi);
        Some(Self { size: self.size.min(next.size), ..self })
    }

    /// What it proves of the instance, if it covers all that symmetry leaves.
    pub fn claim(&self) -> Option<Claim> {
        let root = self.relaxation.root(self.size)?;
        let covers = self.spans.iter().zip(root).all(|(span, needed)| span.holds(needed));
        covers.then(|| Claim::new(self.relaxation.room(), self.size))
    }
}
