//! The pipeline: starts, model, solver, repair and proof.

mod best;
mod context;
mod feasibility;
mod model_files;
mod most;
mod multistart;
mod nesting;
mod options;
mod outcome;
mod refine;
mod run;
mod scale;
mod search_strategy;
mod sheets;
mod tally;
mod trial;

use std::borrow::Cow;
use std::fs;
use std::time::Instant;

use num_traits::ToPrimitive;

pub use options::{Budget, Control, Options, Progress, Strategy};
pub use outcome::{Solution, SolveError};
pub use sheets::SheetUse;

use crate::model::{Start, given_start};
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::sizes::{Resizable, at_sizes_of, sum_of_sizes};
use crate::problem::{Center, Instance, Objective, Packing, Placement};
use crate::solver::{Solver, with_named_file};
use context::Context;
use most::Stock;
use run::Run;

/// Packs the instance's items, as the options' objective asks and as well as their budget allows.
pub fn solve(
    instance: &Instance,
    options: &Options,
    control: Control,
) -> Result<Solution, SolveError> {
    let began = Instant::now();
    if options.objective != Objective::Most && instance.items().len() > MAX_ITEMS_TO_SOLVE {
        return Err(SolveError::TooManyItems(instance.items().len()));
    }
    if options.objective.ends_at_first_fit() && options.target.is_some() {
        let cause = "--target is a size to reach, so it does not go with a container that is kept";
        return Err(SolveError::Contradiction(cause.into()));
    }
    nesting::check(instance, options)?;
    feasibility::check(instance, options.objective)?;
    let instance = &*with_settled_center(instance)?;
    let stock = (options.objective == Objective::Most).then(|| Stock::new(instance)).transpose()?;
    if !options.nests(instance) {
        refine::check(options, instance)?;
    }
    let start = options.start.as_ref().filter(|_| stock.is_none());
    let given = start;
    let resizable = (options.objective == Objective::SumOfSizes)
        .then(|| resizable(instance, given))
        .transpose()?;
    let (asked, instance) = (instance, resizable.as_ref().map_or(instance, |it| &it.instance));
    let start = start.map(|start| start_for(instance, start, options.objective)).transpose()?;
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
                let mut context =
                    Context::new(&run, instance, resizable.as_ref().map(|it| (asked, it)));
                if let (Some(given), Some(_)) = (given, &resizable)
                    && options.strategy != Strategy::Local
                {
                    // Its points and its last digits are lost in a start that the search can scale.
                    context.offer_packing(&at_sizes_of(asked, given).map_err(SolveError::invalid)?);
                }
                if let Some(start) = &start {
                    context.adopt_start(start).map_err(SolveError::Start)?;
                }
                attempt(&context);
                run.finish(context.finish())?
            }
        };
        if resizable.is_some() {
            solution.sum_of_sizes = Some(sum_of_sizes(asked, solution.packing.instance()));
        }
        if options.objective == Objective::Sheets {
            solution.sheets = Some(SheetUse::of(&solution.packing));
        }
        let score = solution.sum_of_sizes.as_ref().and_then(ToPrimitive::to_f64);
        let score = score.or(solution.sheets.as_ref().map(|sheets| sheets.score));
        let score = score.unwrap_or(solution.report.region.score());
        solution.target_reached =
            options.target.map(|target| options.objective.reaches(score, target));
        // A packing that meets the target, or fits a given container, has no need of the solver.
        if solution.target_reached == Some(true) || options.objective.ends_at_first_fit() {
            solution.warning = None;
        }
        let warnings =
            solution.warning.take().into_iter().chain(run.solver.caveat().map(Into::into));
        solution.warning = warnings.reduce(|one, other| format!("{one}\n{other}"));
        let found = solution.report.region.stretch;
        solution.fits = instance.container().region().map(|given| found <= given.stretch);
        Ok(solution)
    })
}

fn attempt(context: &Context) {
    if context.run.nests {
        return nesting::run(context);
    }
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

fn resizable(instance: &Instance, start: Option<&Packing>) -> Result<Resizable, SolveError> {
    Resizable::new(instance, start.map(Packing::instance), 0.85).map_err(SolveError::invalid)
}

/// The instance with its container where it will stay, if its items' sizes can be set free in that.
pub fn kept_instance(instance: &Instance) -> Result<Cow<'_, Instance>, SolveError> {
    feasibility::check(instance, Objective::SumOfSizes)?;
    with_settled_center(instance)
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
fn start_for(
    instance: &Instance,
    given: &Packing,
    objective: Objective,
) -> Result<Packing, SolveError> {
    let start = given_start(instance, given)?;
    if !objective.keeps_container() {
        return Ok(start);
    }
    let place = |(at, given): (&Placement, &Placement)| match objective {
        Objective::Sheets => at.clone().on_sheet(&given.sheet().into()),
        _ => Ok(at.clone().without_sheet()),
    };
    let placements = start.placements().iter().zip(given.placements()).map(place);
    let placements = placements.collect::<Result<_, _>>();
    placements.and_then(|all| Packing::new(instance.clone(), all)).map_err(SolveError::invalid)
}
