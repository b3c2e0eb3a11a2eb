//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) of one large arrangement, by workers
//! that try moves on it in parallel.

use rayon::prelude::*;

use super::conditions::Conditions;
use super::holes::{Hole, Holes};
use super::insertion::Inserter;
use super::move_selection::MoveSelector;
use super::moves::Move;
use super::patch::Patch;
use super::relax::Relaxer;
use super::task::{Arrangement, Task};
use super::{Halt, Random};

/// The moves that a worker tries before the workers' finds are merged.
const TRIES: usize = 8;
/// The iterations for which the whole arrangement is relaxed between sweeps.
const RELAXING_ITERATIONS: usize = 40;
/// A sweep ends once it has accepted one hop for this many items.
const ITEMS_PER_HOP: usize = 15;

/// The conditions in which an annealing begins and ends.
pub fn schedule(task: &Task, has_start: bool) -> (Conditions, Conditions) {
    // Under a heavier load, the rim of a large lattice of discs gives way and its faults are hidden.
    if task.has_only_discs() && task.kinds.len() == 1 && task.movable > 500 {
        return (Conditions::new(0.004, 0.002), Conditions::new(0.002, 0.001));
    }
    // Soft items slip past each other, and so sort themselves. Polygons have many more ways to fit
    // together than eggs, and need more heat to try them.
    let (soft, last) = match task.has_assorted_polygons() {
        true => (Conditions::new(0.15, 0.05), Conditions::new(0.004, 0.005)),
        // What is still squeezed between given sides at the end may not find room afterwards.
        false if task.can_jam() => (Conditions::new(0.15, 0.02), Conditions::new(0.004, 0.002)),
        false => (Conditions::new(0.15, 0.01), Conditions::new(0.02, 0.001)),
    };
    // A lattice or a given packing survives this.
    let firm = Conditions::new(0.03, 0.002);
    let has_order = has_start || task.is_uniform() && !task.has_assorted_polygons();
    (if has_order { firm } else { soft }, last)
}

struct Worker<'a> {
    patch: Patch<'a>,
    inserter: Inserter<'a>,
    random: Random,
    selector: MoveSelector,
}

impl Worker<'_> {
    fn work(&self) -> u64 {
        self.patch.work() + self.inserter.work
    }

    /// Tries one move, and says whether it is accepted.
    fn hop(
        &mut self,
        task: &Task,
        arrangement: &Arrangement,
        holes: &[Hole],
        conditions: Conditions,
    ) -> bool {
        let before = self.work();
        let kind = self.selector.choose(&mut self.random);
        let change = kind.change(task, &arrangement.poses, holes, &mut self.random);
        let change =
            change.map(|change| self.inserter.improve(arrangement, change, &mut self.random));
        let allowed = conditions.draw_rise(task, &mut self.random);
        let rise = change.and_then(|change| {
            self.patch.relax(arrangement, &change, conditions.load(task), allowed)
        });
        // An overlap outside the patch is not counted, and so would pass for a gain.
        let rise = rise.filter(|_| !self.patch.has_leaked(arrangement));
        self.selector.record(
            kind,
            self.work() - before,
            rise.is_some_and(|rise| rise < -0.3 * conditions.rise(task)),
        );
        rise.is_some()
    }
}

pub struct Annealer<'a> {
    task: &'a Task<'a>,
    relaxer: Relaxer<'a>,
    random: Random,
    workers: Vec<Worker<'a>>,
    holes: Holes,
    pub arrangement: Arrangement,
    moved: Vec<bool>,
}

impl<'a> Annealer<'a> {
    pub fn new(
        task: &'a Task<'a>,
        halt: &'a Halt<'a>,
        mut streams: impl FnMut() -> Random,
        arrangement: Arrangement,
    ) -> Self {
        // The number depends on the task alone, so that threads change nothing.
        let workers = 2 * (task.movable / 200).clamp(1, 16);
        let random = streams();
        let moves = [Move::Fill, Move::Swap, Move::Turn];
        let worker = |_| Worker {
            patch: Patch::new(task, halt),
            inserter: Inserter::new(task),
            random: streams(),
            selector: MoveSelector::new(task, &moves),
        };
        Self {
            task,
            relaxer: Relaxer::new(task, halt),
            random,
            workers: (0..workers).map(worker).collect(),
            holes: Holes::default(),
            arrangement,
            moved: vec![false; task.movable],
        }
    }

    pub fn work(&self) -> u64 {
        self.relaxer.work() + self.workers.iter().map(Worker::work).sum::<u64>()
    }

    /// Relaxes the whole arrangement, then hops until the holes have changed or `is_over`.
    pub fn sweep(&mut self, conditions: Conditions, is_over: impl Fn(u64) -> bool) {
        self.relaxer.relax_within(
            &mut self.arrangement,
            conditions.load(self.task),
            f64::INFINITY,
            RELAXING_ITERATIONS,
        );
        let work = self.holes.find(self.task, &self.arrangement, &mut self.random);
        self.relaxer.charge(work);
        let (mut accepted, mut tried) = (0, 0);
        while accepted <= self.task.movable / ITEMS_PER_HOP
            && tried < 4 * self.task.movable
            && !is_over(self.work())
        {
            accepted += self.hop_side_by_side(conditions);
            tried += TRIES * self.workers.len();
        }
    }

    /// Applies each worker's first accepted hop, unless an earlier worker's has moved the same items.
    fn hop_side_by_side(&mut self, conditions: Conditions) -> usize {
        let (task, arrangement, holes) = (self.task, &self.arrangement, &self.holes.widest);
        let search = |worker: &mut Worker| {
            (0..TRIES).any(|_| worker.hop(task, arrangement, holes, conditions))
        };
        let successes: Vec<bool> = match task.has_many_items() {
            true => self.workers.par_iter_mut().map(search).collect(),
            // The other threads have annealings of their own.
            false => self.workers.iter_mut().map(search).collect(),
        };
        self.moved.fill(false);
        let mut applied = 0;
        for (worker, _) in self.workers.iter().zip(successes).filter(|(_, success)| *success) {
            if !worker.patch.relaxed().any(|(rank, _)| self.moved[rank]) {
                for (rank, pose) in worker.patch.relaxed() {
                    (self.arrangement.poses[rank], self.moved[rank]) = (pose, true);
                }
                applied += 1;
            }
        }
        applied
    }
}
