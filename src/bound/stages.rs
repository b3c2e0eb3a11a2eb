//! Raising the bound: ever more of the largest items, each time up to their own best packing.

use super::packings::{difficulty, freed};
use super::proof::Proof;
use super::quick::{largest, points_for};
use super::run::Run;
use super::tree::{Aim, Workers};
use crate::geometry::Pose;
use crate::problem::{Instance, Item, Objective};
use crate::solve::Options;
use crate::verify::bound::{Question, Relaxation, Room};

/// The least gap that is aimed at. A leaf's multipliers have about ten figures.
const LEAST_GAP: f64 = 2e-8;
/// A subset is bounded only to this gap, since it falls short of the whole anyway.
const SUBSET_GAP: f64 = 1e-3;
/// The first subset has at least this difficulty, which takes about [`FIRST_SECONDS`] of one core.
const FIRST_DIFFICULTY: f64 = 4.0;
const FIRST_SECONDS: f64 = 0.2;
/// The factor on the time for one more unit of difficulty.
const GROWTH: f64 = 25.0;

/// The size that is within `gap` of a score, with room for what a claim gives away.
pub fn size_within(room: &Room, score: f64, gap: f64) -> f64 {
    room.size_of(score * (1.0 - gap.max(LEAST_GAP) + LEAST_GAP / 4.0))
}

/// Raises the proof until the gap is reached, the time is spent, or no subset can add to it.
pub fn raise(run: &Run, instance: &Instance, room: &Room, proof: &mut Proof) {
    let order = largest(instance);
    let hardness =
        |count: usize| difficulty(order[..count].iter().map(|&at| &instance.items()[at]));
    let first = (1..order.len()).find(|&count| hardness(count) >= FIRST_DIFFICULTY);
    let mut last = (FIRST_DIFFICULTY, FIRST_SECONDS / run.threads() as f64);
    for count in first.unwrap_or(order.len())..=order.len() {
        let wanted = 1.0 - run.options.gap.max(LEAST_GAP);
        let is_closed = run.upper().is_some_and(|upper| proof.claim().score() >= upper * wanted);
        if is_closed || run.remaining() == 0.0 {
            return;
        }
        let expected = last.1 * GROWTH.powf(hardness(count) - last.0);
        let Some(stage) = Stage::new(run, instance, room, &order[..count], proof) else { continue };
        match stage.climb(proof, expected) {
            Some(seconds) => last = (hardness(count), seconds),
            None => return,
        }
    }
}

/// Some of the largest items.
struct Stage<'a> {
    run: &'a Run<'a>,
    relaxation: Relaxation,
    /// The problem that packings of the bodies are sought for, and each body's place in it.
    packed: Instance,
    order: Vec<usize>,
    /// Whether that problem is the whole instance.
    is_whole: bool,
    /// How far under a better packing of the bodies the target goes.
    gap: f64,
    top: f64,
}

impl<'a> Stage<'a> {
    /// There is none if the items have a packing below what is proved already.
    fn new(
        run: &'a Run,
        instance: &Instance,
        room: &Room,
        items: &[usize],
        proof: &Proof,
    ) -> Option<Self> {
        let has_all = items.len() == instance.items().len();
        let is_whole = has_all
            && !instance.items().iter().any(Item::has_rules)
            && instance.keep_outs().is_empty();
        let (packed, order) = match is_whole {
            true => (instance.clone(), items.to_vec()),
            false => (freed(instance, items)?, (0..items.len()).collect()),
        };
        let (wanted, upper) = (run.options.gap, run.upper());
        let gap = if has_all { wanted } else { wanted.max(SUBSET_GAP) };
        let options = Options { budget: Some(run.budget(&packed, 0.02)), ..Options::default() };
        let own = (!is_whole || upper.is_none()).then(|| run.pack(&packed, options).ok()).flatten();
        let (score, aimed) = match (own.as_ref().map(|own| own.score()), upper) {
            (Some(own), Some(upper)) if own < upper * (1.0 - wanted / 2.0) => (own, gap),
            (_, Some(upper)) => (upper, wanted),
            (own, None) => (own?, gap),
        };
        own.filter(|_| is_whole).into_iter().for_each(|found| run.offer(found));
        let top =
            Some(size_within(room, score, aimed)).filter(|&top| top > proof.claim().size())?;
        let relaxation = Relaxation::new(instance, Question::Smallest, items, points_for(aimed))?;
        Some(Self { run, relaxation, packed, order, is_whole, gap, top })
    }

    /// Aims at the top at once if there should be time, and otherwise at rising targets. It gives
    /// the seconds that the top took, unless the time ran out.
    fn climb(&self, proof: &mut Proof, expected: f64) -> Option<f64> {
        let (run, room) = (self.run, self.relaxation.room());
        let improver = |poses: &[Pose]| {
            let bodies = (&self.relaxation, &self.order[..]);
            let found = run.settle(&self.packed, bodies, poses, Objective::Smallest)?;
            let size = size_within(room, found.score(), self.gap);
            self.is_whole.then(|| run.offer(found));
            Some(size)
        };
        let workers = Workers::new(&self.relaxation, run.threads());
        let (base, mut rungs) = (proof.claim().size(), Vec::new());
        loop {
            let (floor, seconds) = (proof.claim().size(), run.remaining());
            let target = match expected < seconds && rungs.is_empty() {
                true => self.top,
                false => next_rung(&rungs, floor, (self.top - base) / 4.0, seconds).min(self.top),
            };
            let aim = Aim {
                target,
                floor,
                step: self.gap.max(LEAST_GAP),
                improver: Some(&improver),
                most_nodes: u64::MAX,
                keeps_tree: run.options.keeps_tree,
            };
            let attempt = run.search(&self.relaxation, &workers, aim, seconds);
            proof.offer(attempt.tree);
            run.show(Some(proof.claim().score()));
            if attempt.ran_out_of_time {
                return None;
            }
            // A target that had to be lowered has met a packing, which is the true top.
            if target == self.top || proof.claim().size() < target * (1.0 - LEAST_GAP / 4.0) {
                return Some(attempt.seconds);
            }
            rungs.push((target, attempt.seconds));
        }
    }
}

/// The next target, given the earlier ones and their seconds. The time grows about exponentially
/// with the target. Each rung should take five times the last, and the final one half of what is left.
fn next_rung(rungs: &[(f64, f64)], floor: f64, stride: f64, remaining: f64) -> f64 {
    let [.., (before, earlier), (last, seconds)] = *rungs else { return floor + stride };
    let rate = (seconds / earlier).max(1.2).ln() / (last - before);
    let growth = if remaining < 20.0 * seconds { 0.5 * remaining / seconds } else { 5.0 };
    last + (growth.max(1.2).ln() / rate).min(2.0 * stride)
}
