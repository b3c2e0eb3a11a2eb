//! A stage of a search: independent runs side by side, each kept to its part of the budget.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::budget::Budget;
use super::elite::Elite;
use super::relax::is_jammed;
use super::task::Task;
use super::{Random, Request};

pub struct Stage<'a> {
    request: &'a Request<'a>,
    /// The stage's part of the whole budget.
    shares: Range<f64>,
    runs: usize,
    /// The runs' summed progress, in percent of one run's budget.
    spent: AtomicUsize,
    /// A size that is small enough to stop at, and the first run that has reached it.
    goal: Option<f64>,
    winner: AtomicUsize,
}

impl<'a> Stage<'a> {
    pub fn new(request: &'a Request<'a>, shares: Range<f64>, runs: usize) -> Self {
        Self { request, shares, runs, spent: 0.into(), goal: None, winner: usize::MAX.into() }
    }

    pub fn with_goal(self, goal: Option<f64>) -> Self {
        Self { goal, ..self }
    }

    /// Gives each run a stream of random numbers of its own, and collects their results in order.
    pub fn run<T: Send>(
        &self,
        mut streams: impl FnMut() -> Random,
        run: impl Fn(usize, Random, Monitor) -> T + Sync,
    ) -> Vec<T> {
        let randoms: Vec<_> = (0..self.runs).map(|_| streams()).collect();
        let runs = randoms.into_par_iter().with_max_len(1).enumerate();
        let mut results: Vec<T> =
            runs.map(|(index, random)| run(index, random, self.monitor(index))).collect();
        // How far the later runs got depends on the threads.
        results.truncate(self.winner.load(Ordering::Relaxed).saturating_add(1));
        results
    }

    pub fn monitor(&self, run: usize) -> Monitor<'_> {
        let budget = self.request.budget.part(self.shares.start, self.shares.end).shared(self.runs);
        Monitor { stage: self, run, budget, reported: 0, best_size: f64::INFINITY }
    }
}

/// One run's view of its stage.
pub struct Monitor<'a> {
    stage: &'a Stage<'a>,
    run: usize,
    pub budget: Budget,
    reported: usize,
    best_size: f64,
}

impl Monitor<'_> {
    /// Whether a run that has done this much work may do more.
    pub fn goes_on(&mut self, work: u64) -> bool {
        let Stage { request, shares, runs, spent: together, winner, .. } = self.stage;
        let spent = self.budget.spent(work);
        let hundredths = (100.0 * spent.min(1.0)) as usize;
        if hundredths > self.reported {
            let more = hundredths - std::mem::replace(&mut self.reported, hundredths);
            let total = together.fetch_add(more, Ordering::Relaxed) + more;
            let share = total as f64 / (100 * runs) as f64;
            (request.progress)(shares.start + share * (shares.end - shares.start));
        }
        // Under counted work the earlier runs go on, so that the winner does not depend on timing.
        let last_to_matter = if matches!(self.budget, Budget::Work(_)) { self.run } else { *runs };
        spent < 1.0 && winner.load(Ordering::Relaxed) > last_to_matter && !(request.halt)()
    }

    /// Passes on the elite's best if it is new, or if there is a goal, ends the stage once that is met.
    pub fn show(&mut self, task: &Task, elite: &Elite) {
        if let Some(best) = elite.contenders().next().filter(|_| elite.best_size() < self.best_size)
        {
            self.best_size = elite.best_size();
            match self.stage.goal {
                Some(goal) if self.best_size <= goal => {
                    _ = self.stage.winner.fetch_min(self.run, Ordering::Relaxed)
                }
                None if !is_jammed(self.best_size, best) => {
                    (self.stage.request.improved)(&task.layout(best))
                }
                _ => {}
            }
        }
    }
}
