//! The plan for free sizes: basin hopping on bodies that a constant force makes swell.
//!
//! The energy is ½ Σ depth² − μ Σ size, in a container that stays as it is. Most starts are
//! staggered rows with vacancies. A hop moves a small body to a hole, or stirs a neighbourhood.

use std::f64::consts::TAU;
use std::ops::Range;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::energy::Setting;
use super::relax::Relaxer;
use super::stage::{Monitor, Stage};
use super::task::{Arrangement, Task};
use super::{Random, Request};
use crate::geometry::{Layout, Pose, Vector};

/// Each walk has its own μ from this range. Here and below, lengths are in mean radii.
const PULLS: Range<f64> = 0.02..0.12;
/// A promising minimum is relaxed under each of these, to estimate its sum without overlaps.
const UNLOADING: [f64; 3] = [6e-3, 6e-4, 4e-5];
/// How often in a row the best is shaken in vain, and the μ under which it then settles.
const SHAKES: usize = 10;
const SHAKING_PULL: f64 = 2e-3;
/// The temperature of the Metropolis rule, on the sum of swells.
const TEMPERATURE: f64 = 0.008;

/// An arrangement with each movable body's swell, and what they are estimated to be worth.
#[derive(Clone)]
struct State {
    arrangement: Arrangement,
    swells: Vec<f64>,
    energy: f64,
    value: f64,
}

/// The best layout of each run that comes near the best of all, in order.
pub fn search(
    task: &Task,
    stretch: Vector,
    request: &Request,
    given: Option<Arrangement>,
    streams: impl FnMut() -> Random,
) -> Vec<Layout> {
    let runs = request.budget.runs(1e5 * (task.movable as f64).powi(3).max(100.0));
    let run = |index, random, monitor: Monitor| {
        let relaxer = Relaxer::new(task, request.halt);
        Walker { task, request, stretch, relaxer, random, best: None }
            .run(given.clone().filter(|_| index == 0), monitor)
    };
    let mut found: Vec<State> =
        Stage::new(request, 0.0..1.0, runs).run(streams, run).into_iter().flatten().collect();
    found.sort_by(|one, other| other.value.total_cmp(&one.value));
    // Only for discs is the estimate good enough to pick the winner.
    found.truncate(if task.has_only_discs() { 2 } else { 8 });
    found.iter().map(|state| state.layout(task)).collect()
}

impl State {
    fn layout(&self, task: &Task) -> Layout {
        let mut layout = task.layout(&self.arrangement);
        for ((swell, growth), &place) in self.swells.iter().zip(&task.growth).zip(&task.given_order)
        {
            layout.grow(place, 1.0 + swell * growth.rate, Vector::zeros());
        }
        layout
    }
}

struct Walker<'a> {
    task: &'a Task<'a>,
    request: &'a Request<'a>,
    stretch: Vector,
    relaxer: Relaxer<'a>,
    random: Random,
    best: Option<State>,
}

impl Walker<'_> {
    fn run(mut self, given: Option<Arrangement>, mut monitor: Monitor) -> Option<State> {
        let (count, unit) = (self.task.movable, self.task.mean_radius);
        let mut first = given.map(|given| (self.state(given, vec![0.0; count]), PULLS.start));
        // The first start is always made, so that even no budget at all gives a layout.
        while self.best.is_none() || monitor.goes_on(self.relaxer.work()) {
            let (start, pull) = first.take().unwrap_or_else(|| self.best_start(&mut monitor));
            let mut current = self.relaxed(start, pull, f64::INFINITY, 400)?;
            let record = self.best.as_ref().map_or(f64::MIN, |best| best.value);
            self.consider(&current);
            let (mut top, mut idle) = (current.value, 0);
            while idle < self.patience(top) && monitor.goes_on(self.relaxer.work()) {
                idle += 1;
                let (next, cutoff) =
                    (self.hop(&current), current.energy + 0.1 * pull * unit * unit);
                let Some(next) = self.relaxed(next, pull, cutoff, 200) else { continue };
                if next.value
                    > current.value + TEMPERATURE * unit * self.random.random::<f64>().ln()
                {
                    current = next;
                }
                if current.value > top + 2e-5 * unit * (count as f64).sqrt() {
                    (top, idle) = (current.value, 0);
                    self.consider(&current);
                }
            }
            if self.shortfall(record) > 1e-7 {
                self.shake_best(&mut monitor);
            }
        }
        self.best
    }

    /// Under a walk's μ, optima that differ by a few contacts merge, and unloading finds only one.
    fn shake_best(&mut self, monitor: &mut Monitor) {
        let mut idle = 0;
        while idle < SHAKES && monitor.goes_on(self.relaxer.work()) {
            let Some(mut state) = self.best.clone() else { return };
            let before = state.value;
            for rank in self.stir(&mut state, 6.0..12.0, 0.15..0.35) {
                let shrunk = state.swells[rank] - 0.1 * self.task.mean_radius;
                state.swells[rank] = shrunk.max(self.task.growth[rank].least);
            }
            if let Some(state) = self.relaxed(state, SHAKING_PULL, f64::INFINITY, 600) {
                self.consider(&state);
            }
            idle = if self.shortfall(before) > 1e-7 { 0 } else { idle + 1 };
        }
    }

    /// The hops without a gain after which a walk is given up: more, if it is near the best.
    fn patience(&self, value: f64) -> usize {
        self.task.movable * if self.shortfall(value) < 2e-3 { 5 } else { 1 }
    }

    /// By what share of the sum of sizes a value is below the best.
    fn shortfall(&self, value: f64) -> f64 {
        let best = self.best.as_ref().map_or(f64::MIN, |best| best.value);
        (best - value) / (self.task.mean_radius * self.task.movable as f64)
    }

    /// Takes the force off a state that may beat the best, and keeps it if it does.
    fn consider(&mut self, state: &State) {
        let (mut state, mut allowance) = (state.clone(), 6e-4);
        for pull in UNLOADING {
            if self.shortfall(state.value) > allowance {
                return;
            }
            let Some(next) = self.relaxed(state, pull, f64::INFINITY, 2000) else { return };
            (state, allowance) = (next, 0.025 * pull);
        }
        if self.shortfall(state.value) < -1e-9 {
            (self.request.improved)(&state.layout(self.task));
            self.best = Some(state);
        }
    }

    fn relaxed(
        &mut self,
        mut state: State,
        pull: f64,
        cutoff: f64,
        iterations: usize,
    ) -> Option<State> {
        // The load sets only how closely the minimum is found.
        let load = self.task.load(if pull < PULLS.start { 0.05 * pull } else { pull });
        let pull = pull * self.task.mean_radius;
        let setting = Setting { is_rigid: true, pull, ..Setting::under(load) };
        let State { arrangement, swells, .. } = &mut state;
        state.energy =
            self.relaxer.relax_swelling(arrangement, swells, setting, cutoff, iterations)?;
        let worth: f64 =
            state.swells.iter().zip(&self.task.growth).map(|(s, it)| s * it.worth).sum();
        // Overlaps shrink in proportion to the force, and the sizes with them.
        state.value = worth - 2.0 * (state.energy + pull * worth) / pull;
        Some(state)
    }

    fn state(&self, arrangement: Arrangement, swells: Vec<f64>) -> State {
        let arrangement = Arrangement { stretch: self.stretch, ..arrangement };
        State { arrangement, swells, energy: f64::INFINITY, value: f64::MIN }
    }

    /// A start and its μ. With many bodies the rows matter more than any hop, so several are tried.
    fn best_start(&mut self, monitor: &mut Monitor) -> (State, f64) {
        let (pull, count) = (self.random.random_range(PULLS), self.task.movable);
        let mut best = self.start();
        for _ in 0..(count / 6).saturating_sub(9) {
            if !monitor.goes_on(self.relaxer.work()) {
                break;
            }
            let next = self.start();
            let next = self.relaxed(next, pull, best.energy, 400);
            best = next.filter(|next| next.value > best.value).unwrap_or(best);
        }
        (best, pull)
    }

    fn start(&mut self) -> State {
        let task = self.task;
        let in_rows = self.random.random_bool(if task.movable > 60 { 1.0 } else { 0.7 });
        let mut centers = if in_rows { self.rows() } else { Vec::new() };
        centers.shuffle(&mut self.random);
        centers.resize_with(task.movable, || self.anywhere());
        let pose = |center| Pose { center, theta: self.random.random_range(0.0..TAU) };
        let arrangement = task.arrangement(self.stretch, centers.into_iter().map(pose));
        self.state(arrangement, (0..task.movable).map(|rank| self.swell_to(rank, 0.7)).collect())
    }

    /// Staggered rows across the container's box, with about as many sites inside it as bodies.
    fn rows(&mut self) -> Vec<Vector> {
        let (container, random) = (&self.task.container, &mut self.random);
        let (span, middle) = (container.span(self.stretch), container.middle(self.stretch));
        let sites = self.task.movable as f64 * 4.0 * span.product()
            / (container.unit_area * self.stretch.product());
        let sites = sites.min(20.0 * self.task.movable as f64);
        let (along, is_even) = (usize::from(random.random::<bool>()), random.random::<bool>());
        let rows = (sites * span[1 - along] / span[along]).sqrt() * random.random_range(1.0..1.25);
        let rows = rows.round().clamp(1.0, sites.ceil());
        let columns = ((sites / rows).round() + f64::from(random.random_bool(0.3))).max(1.0);
        let mut centers = Vec::new();
        for row in 0..rows as usize {
            // Either each second row is one short, or all are as long and the box has a half to spare.
            let (shift, spare) = (0.5 * (row % 2) as f64, if is_even { 0.5 } else { 0.0 });
            for column in 0..columns as usize - usize::from(!is_even && row % 2 == 1) {
                let u = (column as f64 + 0.5 + shift + 0.02 * random.random::<f64>())
                    / (columns + spare);
                let share = Vector::new(u, (row as f64 + 0.5) / rows);
                let share = if along == 0 { share } else { share.yx() };
                centers.push(middle + span.component_mul(&(2.0 * share).add_scalar(-1.0)));
            }
        }
        centers.retain(|center| {
            container.wall_distance(self.stretch, *center) > 0.4 * self.task.mean_inradius
        });
        centers
    }

    fn anywhere(&mut self) -> Vector {
        let container = &self.task.container;
        container.middle(self.stretch) + container.random_offset(self.stretch, &mut self.random)
    }

    /// The swell that gives a body about this many mean radii.
    fn swell_to(&self, rank: usize, radii: f64) -> f64 {
        (radii * self.task.mean_radius - self.task.bodies[rank].measures.radius)
            .max(self.task.growth[rank].least)
    }

    fn hop(&mut self, from: &State) -> State {
        let (task, mut state) = (self.task, from.clone());
        let radius =
            |rank: usize| task.bodies[rank].measures.radius + from.swells.get(rank).unwrap_or(&0.0);
        if self.random.random() {
            let poses = &mut state.arrangement.poses;
            let some: [usize; 3] =
                std::array::from_fn(|_| self.random.random_range(0..task.movable));
            let rank =
                some.into_iter().min_by(|a, b| radius(*a).total_cmp(&radius(*b))).unwrap_or(0);
            let room = |at: Vector| {
                let gaps =
                    poses.iter().enumerate().map(|(k, pose)| (pose.center - at).norm() - radius(k));
                gaps.fold(task.container.wall_distance(self.stretch, at), f64::min)
            };
            let room = |at| (room(at), at);
            let places: [Vector; 10] = std::array::from_fn(|_| {
                task.container.middle(self.stretch)
                    + task.container.random_offset(self.stretch, &mut self.random)
            });
            let hole = places.map(room).into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
            let theta = self.random.random_range(0.0..TAU);
            poses[rank] = task.allowed(rank, Pose { center: hole.unwrap_or_default().1, theta });
            state.swells[rank] = self.swell_to(rank, 0.7);
            self.relaxer.charge(20 * poses.len() as u64);
        } else {
            for rank in self.stir(&mut state, 2.0..6.0, 0.4..1.2) {
                state.swells[rank] = self.swell_to(rank, 1.0);
            }
        }
        state
    }

    /// Nudges the bodies within a `range` of a random point by up to a `shift`, and gives their ranks.
    fn stir(&mut self, state: &mut State, range: Range<f64>, shift: Range<f64>) -> Vec<usize> {
        let (task, middle, poses) = (self.task, self.anywhere(), &mut state.arrangement.poses);
        let (range, shift) = (self.random.random_range(range), self.random.random_range(shift));
        let is_near = |&k: &usize| (poses[k].center - middle).norm() < range * task.mean_radius;
        let ranks: Vec<usize> = (0..task.movable).filter(is_near).collect();
        for &rank in &ranks {
            let Pose { center, theta } = poses[rank];
            let mut nudge = || shift * self.random.random_range(-1.0..1.0);
            let center = center + Vector::new(nudge(), nudge()) * task.mean_radius;
            poses[rank] = task.allowed(rank, Pose { center, theta: theta + nudge() });
        }
        ranks
    }
}
