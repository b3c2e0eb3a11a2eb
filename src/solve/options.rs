//! What a caller can ask of `solve`.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::model::Formulation;
use crate::problem::{Instance, Objective, Packing};
use crate::solver::{SolverChoice, SolverOption};

/// How much to spend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// Counted work, so that a seed gives the same packing on any number of threads.
    Effort(u64),
    /// Wall-clock time, with polishing and proof included.
    Time(Duration),
}

/// Where the solver's starting points come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Strategy {
    /// A fast native search, whose best finds the solver polishes
    #[default]
    Search,
    /// The paper's method: the solver refines each of many random starts
    Multistart,
    /// Only the given start, which the solver takes to its nearest optimum. The result is the
    /// solver's, even if the start was better.
    #[value(skip)]
    Local,
}

/// How to solve an instance.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub objective: Objective,
    /// Decides every random choice.
    pub seed: u64,
    /// 0 means one for each core.
    pub threads: usize,
    /// Without one, the strategy chooses an effort.
    pub budget: Option<Budget>,
    /// Stop as soon as a certified packing reaches this [`Objective::score`].
    pub target: Option<f64>,
    /// The solver that refines packings.
    pub solver: SolverChoice,
    /// Options that override ours.
    pub solver_options: Vec<SolverOption>,
    /// A folder in which to keep the files of each solver call.
    pub keep: Option<PathBuf>,
    /// Without one, the faster is used, and the other where that fails.
    pub formulation: Option<Formulation>,
    /// The paper's ε. Any value but 0 needs the Lagrange formulation.
    pub epsilon: f64,
    /// Where the starting points come from.
    pub strategy: Strategy,
    /// A packing of the same items, to improve.
    pub start: Option<Packing>,
}

impl Options {
    /// Whether the nesting search takes the instance, in place of the convex search and the solver.
    pub(super) fn nests(&self, instance: &Instance) -> bool {
        self.strategy != Strategy::Local
            && (self.objective == Objective::Sheets || instance.needs_nesting())
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The share of the budget that is spent, from 0 to 1.
    pub done: f64,
    /// The score of the best packing so far, which the search only estimates.
    pub best: Option<f64>,
}

/// How a caller watches a run and ends it early.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    /// Once this is set, the run soon returns its best packing so far.
    pub stop: &'a AtomicBool,
    /// Called often, from any of the run's threads.
    pub progress: &'a (dyn Fn(Progress) + Sync),
}
