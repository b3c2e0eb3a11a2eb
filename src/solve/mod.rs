//! The pipeline: starts, model, solver, repair and proof.

mod best;
mod context;
mod feasibility;
mod model_files;
mod most;
mod multistart;
mod options;
mod outcome;
mod refine;
mod run;
mod scale;
mod search_strategy;
mod tally;
mod trial;

use std::borrow::Cow;
use std::fs;
use std::time::Instant;

pub use options::{Budget, Control, Goal, Options, Progress, Strategy};
pub use outcome::{Solution, SolveError};

use crate::model::{Start, given_start};
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::{Center, Instance, Packing};
use crate::solver::{Solver, with_named_file};
use context::Context;
use most::Stock;
use run::Run;

/// Packs the instance's items, as the options' goal asks and as well as their budget allows.
pub fn solve(
    instance: &Instance,
    options: &Options,
    control: Control,
) -> Result<Solution, SolveError> {
    let began = Instant::now();
    if options.goal != Goal::Most && instance.items().len() > MAX_ITEMS_TO_SOLVE {
        return Err(SolveError::TooManyItems(instance.items().len()));
    }
    if options.goal.keeps_container() && options.target.is_some() {
        let cause = "--target is a size to reach, so it does not go with a container that is kept";
        return Err(SolveError::Contradiction(cause.into()));
    }
    feasibility::check(instance, options.goal)?;
    let instance = &*with_settled_center(instance)?;
    let stock = (options.goal == Goal::Most).then(|| Stock::new(instance)).transpose()?;
    refine::check(options, instance)?;
    let start = options.start.as_ref().filter(|_| stock.is_none());
    let start = start.map(|start| start_for(instance, start, options.goal)).transpose()?;
    let users = with_named_file(&options.solver_options).map_err(SolveError::Contradiction)?;
    let solver = Solver::new(&options.solver, &users, options.keep.clone())?;
    if let Some(folder) = &options.keep {
        fs::create_dir_all(folder).map_err(|error| SolveError::Keep(folder.clone(), error))?;
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads).build();
    pool.map_err(|error| SolveError::Threads(error.to_string()))?.install(|| {
        let run = Run::new(instance, options, control, solver, began);
        let mut solution = match &stock {
            Some(stock) => {
                let (best, left_out) = most::run(&run, instance, stock, attempt);
                Solution { left_out: Some(left_out), ..run.finish(best)? }
            }
            None => {
                let mut context = Context::new(&run, instance);
                if let Some(start) = &start {
                    context.adopt_start(start).map_err(SolveError::Start)?;
                }
                attempt(&context);
                run.finish(context.finish())?
            }
        };
        let found = solution.report.region.stretch;
        solution.fits = instance.container().region().map(|given| found <= given.stretch);
        Ok(solution)
    })
}

fn attempt(context: &Context) {
    let problem = context.problem();
    if (0..problem.items.len()).all(|index| problem.rules.is_fixed(index)) {
        context.offer(0, problem);
        return;
    }
    match context.run.options.strategy {
        Strategy::Search => search_strategy::run(context),
        Strategy::Multistart => multistart::run(context),
        Strategy::Local => {
            context.start().inspect(|start| context.refine_and_offer(0, start, Start::Warm));
        }
    }
}

/// A container whose centre is free may as well lie at the origin.
fn with_settled_center(instance: &Instance) -> Result<Cow<'_, Instance>, SolveError> {
    if !instance.container().has_free_center() {
        return Ok(Cow::Borrowed(instance));
    }
    let container =
        instance.container().with_center(Center::Unwritten).map_err(SolveError::invalid)?;
    Ok(Cow::Owned(instance.clone().with_container(container)))
}

/// The instance's items at the start's poses, in the instance's own container if that is kept.
fn start_for(instance: &Instance, start: &Packing, goal: Goal) -> Result<Packing, SolveError> {
    let start = given_start(instance, start)?;
    Ok(if goal.keeps_container() {
        start.with_container(instance.container().clone())
    } else {
        start
    })
}
