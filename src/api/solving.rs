//! Solving.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::claim::{Claim, check_is_scored};
use super::error::{Error, ErrorKind};
use super::saving::Content;
use super::solution::Solution;
use super::value::choice;
use crate::bound;
use crate::model::Formulation;
use crate::problem::{Instance, Objective, Packing, Restriction};
use crate::solve::{self as pipeline, Budget, Control, Options, SolveError};
use crate::solver::SolverChoice;

/// How to [`solve`]. The defaults are those of the command.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SolveOptions(pub(crate) Options, Option<Claim>);

impl SolveOptions {
    /// Decides every random choice.
    pub fn seed(self, seed: u64) -> Self {
        Self(Options { seed, ..self.0 }, self.1)
    }

    /// The number of threads. 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self(Options { threads, ..self.0 }, self.1)
    }

    /// A budget of counted work, under which a seed gives the same packing on any threads.
    pub fn effort(self, effort: u64) -> Self {
        Self(Options { budget: Some(Budget::Effort(effort)), ..self.0 }, self.1)
    }

    /// A budget of wall-clock time, in place of an effort.
    pub fn time(self, time: Duration) -> Self {
        Self(Options { budget: Some(Budget::Time(time)), ..self.0 }, self.1)
    }

    /// A packing of the same items to improve. The result is never worse.
    pub fn start(self, start: Packing) -> Self {
        Self(Options { start: Some(start), ..self.0 }, self.1)
    }

    /// Stops as soon as a certified packing has at most this circumradius. For a rectangle, an
    /// ellipse or a container of vertices it is an area.
    pub fn target(self, size: f64) -> Self {
        Self(Options { target: Some(size), ..self.0 }, self.1)
    }

    /// A published value to compare the result with. Without a target, the run stops once it ties.
    pub fn claim(self, claim: Claim) -> Self {
        Self(self.0, Some(claim))
    }

    /// Places all the items in exactly the instance's container, and stops at the first fit.
    pub fn keep_container(self) -> Self {
        Self(Options { objective: Objective::KeepContainer, ..self.0 }, self.1)
    }

    /// Places as much of the items' area as it can in exactly the instance's container.
    pub fn most(self) -> Self {
        Self(Options { objective: Objective::Most, ..self.0 }, self.1)
    }

    /// Places all the items on as few copies of the instance's container as it can, with the last
    /// one's pushed to the left. A target is then a number of sheets.
    pub fn sheets(self) -> Self {
        Self(Options { objective: Objective::Sheets, ..self.0 }, self.1)
    }

    /// Keeps the instance's container, lets each item that is not fixed grow or shrink, and
    /// maximises the sum of their sizes. A target is then such a sum.
    pub fn free_sizes(self) -> Self {
        Self(Options { objective: Objective::SumOfSizes, ..self.0 }, self.1)
    }

    /// Where the solver's starting points come from: `search` or `multistart`.
    pub fn strategy(self, strategy: &str) -> Result<Self, Error> {
        Ok(Self(Options { strategy: choice("strategy", strategy)?, ..self.0 }, self.1))
    }

    /// `auto`, `ipopt`, `embedded`, or the path of any solver that speaks AMPL's `-AMPL` protocol.
    pub fn solver(self, program: impl Into<PathBuf>) -> Self {
        let program = program.into();
        let solver = match program.to_str() {
            Some("auto") => SolverChoice::Auto,
            Some("ipopt") => SolverChoice::Ipopt,
            Some("embedded") => SolverChoice::Embedded,
            _ => SolverChoice::Program(program),
        };
        Self(Options { solver, ..self.0 }, self.1)
    }

    /// Adds an option for the solver, such as `max_iter=500`.
    pub fn solver_option(mut self, option: &str) -> Result<Self, Error> {
        self.0.solver_options.push(option.parse().map_err(Error::usage)?);
        Ok(self)
    }

    /// A folder in which to keep each solver call's model, options, log and answer.
    pub fn keep(self, folder: impl Into<PathBuf>) -> Self {
        Self(Options { keep: Some(folder.into()), ..self.0 }, self.1)
    }

    /// The solver's model. By default it is `Separating`, and `Lagrange` where that fails.
    pub fn formulation(self, formulation: Formulation) -> Self {
        Self(Options { formulation: Some(formulation), ..self.0 }, self.1)
    }

    /// The least value of one item's equation on another. Any but 0 selects the Lagrange model.
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self(Options { epsilon, ..self.0 }, self.1)
    }

    /// Refuses a claim about a container that is no score. Its size `is_given` if a flag set it.
    pub(crate) fn check_claim(&self, instance: &Instance, is_given: bool) -> Result<(), Error> {
        match (&self.1, self.0.objective) {
            (Some(_), Objective::Smallest) => check_is_scored(instance, is_given),
            _ => Ok(()),
        }
    }

    fn aiming_at_claim(&self, instance: &Instance) -> Result<Options, Error> {
        let mut options = self.checked()?.clone();
        let Some(claim) = &self.1 else { return Ok(options) };
        if options.objective.ends_at_first_fit() || options.objective == Objective::Sheets {
            return Err(Error::usage(
                "--claim compares a size, so it does not go with --keep-container, --most or --sheets",
            ));
        }
        let is_free = options.objective == Objective::SumOfSizes;
        self.check_claim(instance, false)?;
        options.target = options.target.or(Some(claim.target(instance, is_free)?));
        Ok(options)
    }

    pub(super) fn checked(&self) -> Result<&Options, Error> {
        match self.0.target {
            Some(target) if !(target > 0.0 && target.is_finite()) => {
                Err(Error::usage(format!("the target must be a positive number, not {target}")))
            }
            _ => Ok(&self.0),
        }
    }
}

/// How far a solve or a bound has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the budget that is spent, from 0 to 1.
    pub done: f64,
    /// The size of the best container so far, which the search only estimates.
    pub best: Option<f64>,
    /// In a [`bound`](crate::bound()): the size that no packing is proved to be under.
    pub lower_bound: Option<f64>,
    /// What those sizes are: `circumradius`, `area`, `sheets`, or with free sizes `sum of sizes`.
    pub measure: &'static str,
    /// In a solve: the length of the best container, if it is a strip.
    pub length: Option<f64>,
}

/// How a caller follows a solve, a polish or a bound, and ends it early. By default it does neither.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
#[must_use]
pub struct Watch<'a> {
    stop: Option<&'a AtomicBool>,
    progress: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl<'a> Watch<'a> {
    /// Once this flag is set, the work soon returns its best packing so far.
    pub fn stop(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// A function that is called often, from any of the solve's threads.
    pub fn progress(self, progress: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Does some work on an instance under this watch.
    pub(super) fn over<T>(
        self,
        instance: &Instance,
        objective: Objective,
        work: impl FnOnce(Control) -> T,
    ) -> T {
        let (never, measure) =
            (AtomicBool::new(false), objective.measure(&instance.container().shape()));
        let across = match instance.container().restriction() {
            Some(Restriction::Width(side) | Restriction::Height(side))
                if objective != Objective::Sheets =>
            {
                Some(side.value())
            }
            _ => None,
        };
        let progress = |pipeline::Progress { done, best }| {
            let length = best.zip(across).map(|(area, across)| area / across);
            self.progress
                .inspect(|tell| tell(Progress { done, best, lower_bound: None, measure, length }));
        };
        work(Control { stop: self.stop.unwrap_or(&never), progress: &progress })
    }

    /// As [`Self::over`], for the search for a lower bound.
    pub(super) fn over_bound<T>(
        self,
        instance: &Instance,
        work: impl FnOnce(bound::Control) -> T,
    ) -> T {
        let measure = instance.container().shape().score_name();
        let progress = |bound::Progress { done, lower, upper: best }| {
            self.progress.inspect(|tell| {
                tell(Progress { done, best, lower_bound: Some(lower), measure, length: None })
            });
        };
        self.over(instance, Objective::Smallest, |Control { stop, .. }| {
            work(bound::Control { stop, progress: &progress })
        })
    }
}

/// Packs the items into as small a container as the budget can find. The packing is certified.
///
/// The crate's own documentation has an example.
pub fn solve(instance: &Instance, options: &SolveOptions) -> Result<Packing, Error> {
    solve_with(instance, options, Watch::default()).map(Solution::into_packing)
}

/// As [`solve`], with a watch and the whole result. A packing's own poses are not used.
pub fn solve_with<'a>(
    content: impl Into<Content<'a>>,
    options: &SolveOptions,
    watch: Watch,
) -> Result<Solution, Error> {
    let solution = solve_despite_faults(content, options, watch)?;
    match solution.fault() {
        Some(error) => Err(error.with_packing(solution.into_packing())),
        None => Ok(solution),
    }
}

/// As [`solve_with`], but the result of a search whose solver then died is no error yet.
pub fn solve_despite_faults<'a>(
    content: impl Into<Content<'a>>,
    options: &SolveOptions,
    watch: Watch,
) -> Result<Solution, Error> {
    let (content, claim, began) = (content.into(), options.1.as_ref(), Instant::now());
    let options = &options.aiming_at_claim(content.instance)?;
    let found = watch
        .over(content.instance, options.objective, |control| {
            pipeline::solve(content.instance, options, control)
        })
        .map_err(|error| with_advice(error, content.instance, options.objective))
        .map_err(failure)?;
    Ok(Solution::new(content, found, options, began).against(content.instance, claim))
}

/// Where a few items found no room in their container, a proof can say whether there is any.
fn with_advice(error: SolveError, instance: &Instance, objective: Objective) -> SolveError {
    match error {
        SolveError::NoPacking(cause)
            if objective == Objective::KeepContainer && bound::is_small(instance) =>
        {
            SolveError::NoPacking(format!(
                "{cause}; `ovalpack bound` can settle whether the items fit"
            ))
        }
        other => other,
    }
}

pub(super) fn failure(error: SolveError) -> Error {
    match error {
        SolveError::Solver(_) => Error::new(ErrorKind::Solver, error),
        _ if error.is_bad_input() => Error::usage(error),
        _ => Error::new(ErrorKind::NoPacking, error),
    }
}
