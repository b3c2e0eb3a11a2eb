//! Basin hopping over a whole arrangement (Wales and Doye, 1997): a *walk* from one local minimum to
//! another.
//!
//! By energy landscape paving (Hansmann and Wille, 2002), a minimum counts as higher for each hop
//! that is tried from it, which keeps a walk from cycling.

use std::collections::{HashMap, HashSet};

use super::conditions::Conditions;
use super::elite::Elite;
use super::holes::Holes;
use super::insertion::Inserter;
use super::move_selection::MoveSelector;
use super::moves::{MOVES, Move};
use super::patch::Patch;
use super::relax::{Relaxed, Relaxer};
use super::start::start;
use super::swelling::sort_by_swelling;
use super::task::{Arrangement, Task};
use super::{Halt, Random};

/// Enthalpies that differ by less than this share of the size count as one minimum.
pub const SAME_ENTHALPY: f64 = 2e-5;
/// The share of the work that may go into unloading minima that a walk passes through.
const UNLOADING_SHARE: f64 = 0.15;

/// What each hop from a minimum adds to its enthalpy, in temperatures.
const PAVING: f64 = 0.08;
/// With fewer items, a patch is most of the arrangement and saves nothing.
const PATCHES_FROM: usize = 22;
/// The further rise that a patch is allowed, in temperatures, since its fixed rim cannot give way.
const PATCH_ALLOWANCE: f64 = 2.0;

/// A walk in progress, and the best that it and those before it have found.
pub struct Walk<'a> {
    task: &'a Task<'a>,
    relaxer: Relaxer<'a>,
    patch: Patch<'a>,
    inserter: Inserter<'a>,
    pub random: Random,
    pub elite: Elite,
    selector: MoveSelector,
    conditions: Conditions,
    current: Arrangement,
    enthalpy: f64,
    trial: Arrangement,
    /// The lowest minimum of this walk.
    pub lowest: (Relaxed, Arrangement),
    holes: Holes,
    holes_are_stale: bool,
    /// What each minimum's enthalpy is raised by, under its [key](Self::key).
    paving: HashMap<i64, f64>,
    /// The keys of the minima that have been unloaded already.
    unloaded: HashSet<i64>,
    unloading_work: u64,
}

impl<'a> Walk<'a> {
    pub fn new(task: &'a Task, halt: &'a Halt<'a>, random: Random) -> Self {
        Self {
            task,
            relaxer: Relaxer::new(task, halt),
            patch: Patch::new(task, halt),
            inserter: Inserter::new(task),
            random,
            elite: Elite::default(),
            selector: MoveSelector::new(task, &MOVES),
            conditions: Conditions::new(0.0, 0.0),
            current: Arrangement::default(),
            enthalpy: f64::INFINITY,
            trial: Arrangement::default(),
            lowest: (Relaxed::NONE, Arrangement::default()),
            holes: Holes::default(),
            holes_are_stale: true,
            paving: HashMap::new(),
            unloaded: HashSet::new(),
            unloading_work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.relaxer.work() + self.patch.work() + self.inserter.work
    }

    /// A new arrangement to begin from.
    pub fn new_start(&mut self, conditions: Conditions) -> Arrangement {
        let (task, load) = (self.task, conditions.load(self.task));
        let mut first = start(task, &mut self.random);
        if task.is_graded() {
            sort_by_swelling(task, &mut self.relaxer, &mut first, load, &mut self.random);
        }
        first
    }

    pub fn begin(&mut self, from: &Arrangement, conditions: Conditions) {
        self.conditions = conditions;
        self.paving.clear();
        self.unloaded.clear();
        self.trial.copy_from(from);
        self.lowest.0 = Relaxed::NONE;
        self.lowest.1.copy_from(from);
        let relaxed =
            self.relaxer.relax(&mut self.trial, conditions.load(self.task), f64::INFINITY);
        self.accept(relaxed.unwrap_or(Relaxed::NONE));
    }

    pub fn hop(&mut self) {
        let before = self.work();
        let kind = self.selector.choose(&mut self.random);
        if kind == Move::Fill && std::mem::take(&mut self.holes_are_stale) {
            let work = self.holes.find(self.task, &self.current, &mut self.random);
            self.relaxer.charge(work);
        }
        let paved = self.paving.entry(self.key(self.enthalpy)).or_insert(0.0);
        *paved += PAVING * self.conditions.rise(self.task);
        let allowed = *paved + self.conditions.draw_rise(self.task, &mut self.random);
        let relaxed = self.try_move(kind, allowed).filter(|found| {
            found.enthalpy + self.paving.get(&self.key(found.enthalpy)).unwrap_or(&0.0)
                < self.enthalpy + allowed
        });
        let gained =
            relaxed.is_some_and(|found| found.enthalpy < self.enthalpy * (1.0 - SAME_ENTHALPY));
        self.selector.record(kind, self.work() - before, gained);
        if let Some(relaxed) = relaxed {
            self.accept(relaxed);
        }
    }

    /// Leaves the minimum that a move leads to in `trial`, unless it is more than `allowed` higher.
    fn try_move(&mut self, kind: Move, allowed: f64) -> Option<Relaxed> {
        let (task, load) = (self.task, self.conditions.load(self.task));
        self.trial.copy_from(&self.current);
        let change = kind.change(task, &self.current.poses, &self.holes.widest, &mut self.random);
        match change.map(|change| self.inserter.improve(&self.current, change, &mut self.random)) {
            Some(change) if task.movable >= PATCHES_FROM => {
                // Most moves are hopeless, which the items around them show at less cost.
                let for_patch = allowed + PATCH_ALLOWANCE * self.conditions.rise(task);
                self.patch.relax(&self.current, &change, load, for_patch)?;
                self.patch.relaxed().for_each(|(rank, pose)| self.trial.poses[rank] = pose);
            }
            Some(change) => {
                change.into_iter().for_each(|(rank, pose)| self.trial.poses[rank] = pose)
            }
            None => kind.disturb(task, &mut self.trial, &mut self.random),
        }
        if kind.needs_sorting() && task.is_graded() {
            let sorted =
                sort_by_swelling(task, &mut self.relaxer, &mut self.trial, load, &mut self.random);
            if kind == Move::Swell && !sorted {
                return None;
            }
        }
        self.relaxer.relax(&mut self.trial, load, self.enthalpy + allowed)
    }

    /// Offers the walk's lowest minimum to the elite, if that has not been done.
    pub fn conclude(&mut self) {
        self.trial.copy_from(&self.lowest.1);
        self.unload_trial(self.lowest.0);
    }

    /// A key that identifies the minimum with this enthalpy.
    fn key(&self, enthalpy: f64) -> i64 {
        (enthalpy / (self.task.tight_size * SAME_ENTHALPY)) as i64
    }

    fn accept(&mut self, relaxed: Relaxed) {
        self.holes_are_stale |= self.key(relaxed.enthalpy) != self.key(self.enthalpy);
        self.enthalpy = relaxed.enthalpy;
        self.current.copy_from(&self.trial);
        if relaxed.enthalpy < self.lowest.0.enthalpy {
            self.lowest.0 = relaxed;
            self.lowest.1.copy_from(&self.trial);
        }
        if self.unloading_work as f64 <= UNLOADING_SHARE * self.work() as f64 {
            self.unload_trial(relaxed);
        }
    }

    fn unload_trial(&mut self, relaxed: Relaxed) {
        if relaxed.may_beat(self.elite.bound()) && self.unloaded.insert(self.key(relaxed.enthalpy))
        {
            let before = self.work();
            if let Some(size) =
                self.relaxer.unload(&mut self.trial, self.conditions.strain, self.elite.bound())
            {
                self.elite.offer(size, &self.trial);
            }
            self.unloading_work += self.work() - before;
        }
    }
}
