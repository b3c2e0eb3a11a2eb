//! What all of one `solve` shares: the options, the clock, the solver and how its calls went.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::options::{Budget, Control, Options, Progress};
use super::outcome::{Solution, SolveError};
use super::tally::{Call, Tally};
use crate::problem::{Instance, Item};
use crate::repair::Repaired;
use crate::solver::{Fault, Solver};

/// The time that is held back for each item, to repair, prove and write the last packing.
const RESERVE_PER_ITEM: Duration = Duration::from_micros(50);
/// The same for an egg that is not convex, whose bounds take subdivision.
const RESERVE_PER_HULL: Duration = Duration::from_micros(750);

pub(super) struct Run<'a> {
    pub options: &'a Options,
    pub solver: Solver,
    /// Whether the nesting search has the run, and not the solver.
    pub nests: bool,
    control: Control<'a>,
    began: Instant,
    deadline: Option<Instant>,
    /// The time that the last repair and proof usually take, and when the run was first seen to be over.
    reserve: Duration,
    ended: OnceLock<Instant>,
    tally: Mutex<Tally>,
    solver_is_broken: AtomicBool,
    /// Whether a long search has run, whose result a broken solver must not take with it.
    has_searched: AtomicBool,
    shown: Mutex<Progress>,
}

impl<'a> Run<'a> {
    pub fn new(
        instance: &Instance,
        options: &'a Options,
        control: Control<'a>,
        solver: Solver,
        began: Instant,
    ) -> Self {
        let reserve_for = |item: &Item| match item.shape().nearest().is_convex() {
            true => RESERVE_PER_ITEM,
            false => RESERVE_PER_HULL,
        };
        let reserve: Duration = instance.items().iter().map(reserve_for).sum();
        let deadline = match options.budget {
            Some(Budget::Time(time)) => began.checked_add(time - reserve.min(time / 2)),
            _ => None,
        };
        Self {
            options,
            solver,
            nests: options.nests(instance),
            control,
            began,
            deadline,
            reserve,
            ended: OnceLock::new(),
            tally: Mutex::default(),
            solver_is_broken: AtomicBool::new(false),
            has_searched: AtomicBool::new(false),
            shown: Mutex::new(Progress { done: 0.0, best: None }),
        }
    }

    /// When the last solver call must end, if the budget is a time.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Whether the user or a broken solver has ended the run.
    pub fn is_cancelled(&self) -> bool {
        self.control.stop.load(Ordering::Relaxed) || self.solver_is_broken.load(Ordering::Relaxed)
    }

    /// Whether the run is cancelled or out of time.
    pub fn is_over(&self) -> bool {
        self.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Whether the run has been over for so long that even a repair must stop. A run that has no
    /// packing yet is given much longer, or all its work would be lost.
    pub fn is_overdue(&self, has_packing: bool) -> bool {
        let grace = (self.reserve + Duration::from_millis(200)) * if has_packing { 2 } else { 10 };
        self.is_over() && self.ended.get_or_init(Instant::now).elapsed() > grace
    }

    /// Reports the share of the effort that is spent. Under a time budget, the clock decides.
    pub fn progress(&self, share: f64) {
        let share = match self.options.budget {
            Some(Budget::Time(time)) => self.began.elapsed().div_duration_f64(time),
            _ => share,
        };
        // Reporting under the lock keeps the reports in order.
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        shown.done = shown.done.max(share).min(1.0);
        (self.control.progress)(*shown);
    }

    /// Reports the score of a packing that has been found, proved or not.
    pub fn show(&self, score: f64) {
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        shown.best =
            shown.best.filter(|best| self.options.objective.reaches(*best, score)).or(Some(score));
        drop(shown);
        self.progress(0.0);
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn record(&self, call: Call) {
        let mut tally = self.tally();
        tally.record(call);
        if tally.is_hopeless() {
            self.solver_is_broken.store(true, Ordering::Relaxed);
        }
    }

    /// Ends the run, since the solver is broken.
    pub fn give_up(&self, fault: Fault) {
        self.record(Call::Faulty(fault));
        self.solver_is_broken.store(true, Ordering::Relaxed);
    }

    /// Records that a long search has ended, unless the solver's fault cut it short.
    pub fn note_long_search(&self) {
        let is_whole = !self.solver_is_broken.load(Ordering::Relaxed);
        self.has_searched.fetch_or(is_whole, Ordering::Relaxed);
    }

    /// The run's outcome, given its best packing or else the reason, if any, why there is none.
    pub fn finish(&self, best: Result<Repaired, Option<String>>) -> Result<Solution, SolveError> {
        let (tally, solver) = (self.tally(), self.solver.name());
        let fault = tally.fatal_fault().cloned();
        let is_worth_keeping = best.is_ok() && self.has_searched.load(Ordering::Relaxed);
        if let Some(fault) = fault.clone().filter(|_| !is_worth_keeping) {
            return Err(fault.into());
        }
        let trouble = tally.trouble(solver);
        let Repaired { packing, mut report } = best.map_err(|reason| {
            let otherwise = || "the run ended too soon; allow it more time or effort".into();
            SolveError::NoPacking(reason.or(trouble.clone()).unwrap_or_else(otherwise))
        })?;
        report.container = report.container.as_written(packing.version());
        Ok(Solution {
            packing: packing.with_container(report.container.clone()),
            report,
            solver: if self.nests { "none" } else { solver }.to_owned(),
            solver_calls: tally.calls(),
            converged_calls: tally.converged(),
            interrupted: self.control.stop.load(Ordering::Relaxed),
            target_reached: None,
            sum_of_sizes: None,
            sheets: None,
            warning: trouble.filter(|_| fault.is_none()),
            fault,
            fits: None,
            left_out: None,
        })
    }
}
