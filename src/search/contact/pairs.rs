//! The pairs of bodies that are near each other, in a list for each pair of kinds.

use super::polygons::Memory;
use super::terms::{PairTerm, PlacedBody, Posed, Slopes, accumulate};
use super::{mixed, polygons, smooth};
use crate::search::body::{Faceted, Outline, Smooth};
use crate::search::direction::Direction;
use crate::search::simd::widest;

/// Two bodies by their index, their outlines, and what last separated them.
struct Pair<'a, A, B, S> {
    indices: [u32; 2],
    outlines: (&'a A, &'a B),
    last: S,
}

#[derive(Default)]
pub struct PairContacts<'a> {
    /// With the distance at which they touch.
    discs: Vec<([u32; 2], f64)>,
    smooth: Vec<Pair<'a, Smooth, Smooth, Direction>>,
    polygons: Vec<Pair<'a, Faceted, Faceted, Memory>>,
    mixed: Vec<Pair<'a, Faceted, Smooth, Direction>>,
    /// A cache of separating axes, for warm starts. Pairs may share a slot, since any value
    /// will do as a first guess.
    past_normals: Vec<Direction>,
    past_sides: Vec<Memory>,
    bodies: usize,
}

impl<'a> PairContacts<'a> {
    /// Forgets everything, and makes ready for so many bodies.
    pub fn reset(&mut self, bodies: usize) {
        self.clear();
        let slots = (bodies * bodies.min(64)).next_power_of_two();
        self.past_normals.clear();
        self.past_normals.resize(slots, Direction::EAST);
        self.past_sides.clear();
        self.bodies = bodies;
    }

    #[inline(always)]
    fn slot(&self, [one, other]: [u32; 2]) -> usize {
        (one as usize * (self.bodies | 1) + other as usize) & (self.past_normals.len() - 1)
    }

    /// Empties the lists, but remembers what separated their pairs.
    pub fn retire(&mut self) {
        let mixed = self.mixed.iter().map(|pair| (pair.indices, pair.last));
        for (indices, normal) in
            self.smooth.iter().map(|pair| (pair.indices, pair.last)).chain(mixed)
        {
            let slot = self.slot(indices);
            self.past_normals[slot] = normal;
        }
        for pair in &self.polygons {
            let slot = self.slot(pair.indices);
            self.past_sides[slot] = pair.last;
        }
        self.clear();
    }

    fn clear(&mut self) {
        self.discs.clear();
        self.smooth.clear();
        self.polygons.clear();
        self.mixed.clear();
    }

    /// Lists a pair if it may be less than `range` apart, and gives its mean cost in units of work.
    #[inline(always)]
    pub fn add(&mut self, bodies: &[PlacedBody<'a>], indices: [u32; 2], range: f64) -> usize {
        let (one, other) = (&bodies[indices[0] as usize], &bodies[indices[1] as usize]);
        match (&one.body.outline, &other.body.outline) {
            (Outline::Smooth(first), Outline::Smooth(second))
                if first.is_disc() && second.is_disc() =>
            {
                self.discs.push((indices, one.body.measures.reach + other.body.measures.reach));
                1
            }
            (Outline::Smooth(first), Outline::Smooth(second)) => {
                let slot = self.slot(indices);
                let last = &mut self.past_normals[slot];
                if smooth::overlap(one.with(first), other.with(second), last, range).is_none() {
                    return 0;
                }
                self.smooth.push(Pair { indices, outlines: (first, second), last: *last });
                6
            }
            (Outline::Faceted(first), Outline::Faceted(second)) => {
                self.add_polygons(bodies, indices, (first, second), range)
            }
            (Outline::Faceted(first), Outline::Smooth(second)) => {
                self.add_mixed(bodies, indices, (first, second), range)
            }
            (Outline::Smooth(first), Outline::Faceted(second)) => {
                self.add_mixed(bodies, [indices[1], indices[0]], (second, first), range)
            }
        }
    }

    #[inline(never)]
    fn add_polygons(
        &mut self,
        bodies: &[PlacedBody],
        indices: [u32; 2],
        outlines: (&'a Faceted, &'a Faceted),
        range: f64,
    ) -> usize {
        let (slot, [one, other]) =
            (self.slot(indices), indices.map(|index| &bodies[index as usize]));
        self.past_sides.resize(self.past_normals.len(), Memory::default());
        let last = &mut self.past_sides[slot];
        if !polygons::may_be_within(one.with(outlines.0), other.with(outlines.1), last, range) {
            return 0;
        }
        self.polygons.push(Pair { indices, outlines, last: *last });
        let is_rounded = outlines.0.rounding + outlines.1.rounding > 0.0;
        (if is_rounded { 5 } else { 3 }) + (outlines.0.cost() + outlines.1.cost()) / 3
    }

    #[inline(never)]
    fn add_mixed(
        &mut self,
        bodies: &[PlacedBody],
        indices: [u32; 2],
        outlines: (&'a Faceted, &'a Smooth),
        range: f64,
    ) -> usize {
        let (slot, [one, other]) =
            (self.slot(indices), indices.map(|index| &bodies[index as usize]));
        let last = &mut self.past_normals[slot];
        if mixed::overlap(one.with(outlines.0), other.with(outlines.1), last, range).is_none() {
            return 0;
        }
        self.mixed.push(Pair { indices, outlines, last: *last });
        10 + outlines.0.cost() / 2
    }

    /// Adds up the gradients of pairs that should be `slack` apart, and gives their Σ depth².
    #[inline(always)]
    pub fn add_terms(
        &mut self,
        bodies: &[PlacedBody],
        slack: f64,
        gradients: &mut [Slopes],
    ) -> f64 {
        let mut sum = add_disc_terms(&self.discs, bodies, slack, gradients);
        if !self.smooth.is_empty() {
            sum += add_terms(&mut self.smooth, bodies, slack, gradients, smooth::term);
        }
        #[expect(clippy::redundant_closure, reason = "by its name, `term` is not inlined")]
        if !self.polygons.is_empty() {
            sum += add_terms(
                &mut self.polygons,
                bodies,
                slack,
                gradients,
                #[inline(always)]
                |one, other, last, slack| polygons::term(one, other, last, slack),
            );
        }
        if !self.mixed.is_empty() {
            sum += add_terms(&mut self.mixed, bodies, slack, gradients, mixed::term);
        }
        sum
    }
}

#[inline(always)]
fn add_disc_terms(
    pairs: &[([u32; 2], f64)],
    bodies: &[PlacedBody],
    slack: f64,
    gradients: &mut [Slopes],
) -> f64 {
    let mut sum = 0.0;
    for &([one, other], touching) in pairs {
        let (one, other) = (one as usize, other as usize);
        // The nudge gives a direction to two discs with the very same centre.
        let dx = bodies[other].x - bodies[one].x + 1e-150;
        let dy = bodies[other].y - bodies[one].y;
        let (squared, touching) =
            (dx * dx + dy * dy, touching + slack + bodies[one].swell + bodies[other].swell);
        if squared < touching * touching.abs() {
            let distance = squared.sqrt();
            let depth = touching - distance;
            let share = depth / distance;
            sum += depth * depth;
            accumulate(&mut gradients[one], [share * dx, share * dy, 0.0, depth]);
            accumulate(&mut gradients[other], [-share * dx, -share * dy, 0.0, depth]);
        }
    }
    sum
}

#[inline(never)]
fn add_terms<A, B, S>(
    pairs: &mut [Pair<A, B, S>],
    bodies: &[PlacedBody],
    slack: f64,
    gradients: &mut [Slopes],
    term: impl Fn(Posed<A>, Posed<B>, &mut S, f64) -> Option<PairTerm>,
) -> f64 {
    widest(
        #[inline(always)]
        || {
            let mut sum = 0.0;
            for Pair { indices, outlines, last } in pairs {
                let [one, other] = indices.map(|index| index as usize);
                let (first, second) = (&bodies[one], &bodies[other]);
                let slack = slack + (first.swell + second.swell);
                if let Some(term) =
                    term(first.with(outlines.0), second.with(outlines.1), last, slack)
                {
                    let PairTerm { squares, by_shift: [x, y], by_turns, by_swell } = term;
                    sum += squares;
                    accumulate(&mut gradients[one], [x, y, by_turns[0], by_swell]);
                    accumulate(&mut gradients[other], [-x, -y, by_turns[1], by_swell]);
                }
            }
            sum
        },
    )
}
