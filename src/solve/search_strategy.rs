//! The default strategy: the native search finds starts, and the solver polishes the best of them.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::best::Offer;
use super::context::Context;
use super::options::Budget;
use super::trial;
use crate::geometry::Layout;
use crate::model::Start;
use crate::problem::Objective;
use crate::search::{self, Request};

/// The search's units of work in one unit of `--effort`.
pub(super) const WORK_PER_EFFORT: u64 = 10_000_000;
/// The share of the progress bar that the search takes.
pub(super) const SEARCH_SHARE: f64 = 0.97;
/// About how much a layout from the search grows when its last overlaps are removed.
const REPAIR_COST: f64 = 2e-5;

pub(super) fn run(context: &Context) {
    let options = context.run.options;
    let improved = |layout: &Layout| {
        let (objective, score) =
            (options.objective, context.scale.score(options.objective, layout));
        if context.takes_unrefined() && !objective.ends_at_first_fit() {
            // Free sizes stand out by their overlaps, and a container falls short by them.
            let is_free = layout.rules.has_free_sizes();
            context.run.show(score * (1.0 + if is_free { -REPAIR_COST } else { REPAIR_COST }));
        }
        // A layout that may be good enough is polished at once, and the attempt ends if it is.
        let may_do = objective.ends_at_first_fit()
            || options.target.is_some_and(|it| objective.reaches(score, it));
        if may_do && !context.is_over() {
            polish(context, 0, layout);
        }
    };
    let request = Request {
        seed: context.seed,
        budget: search_budget(context),
        start: context.start(),
        halt: &|| context.is_over(),
        progress: &|share| context.progress(SEARCH_SHARE * share),
        improved: &improved,
    };
    let search = || search::search(context.problem(), &request);
    // A packing that is good enough may come within milliseconds, and the solver is called then.
    let may_end_early = options.target.is_some() || options.objective.ends_at_first_fit();
    let needs_trial = is_long(request.budget) && !may_end_early;
    let layouts = if needs_trial { trial::beside(context, search) } else { search() };
    if is_long(request.budget) {
        context.run.note_long_search();
    }
    layouts.par_iter().enumerate().for_each(|(rank, layout)| polish(context, rank as u64, layout));
}

fn polish(context: &Context, rank: u64, layout: &Layout) {
    // This goes first, so that there is a packing if the solver runs out of time.
    let offer = context.takes_unrefined().then(|| context.offer(2 * rank + 1, layout));
    // Among many attempts, a plain miss is not worth a call of the solver.
    if offer != Some(Offer::Missed) || context.run.options.objective != Objective::Most {
        context.refine_and_offer(2 * rank, layout, Start::Warm);
    }
}

/// Whether a trial of the solver costs next to nothing beside this budget.
fn is_long(budget: search::Budget) -> bool {
    match budget {
        search::Budget::Clock { from, until } => until >= from + Duration::from_millis(500),
        search::Budget::Work(work) => work >= 200 * WORK_PER_EFFORT,
    }
}

/// The effort to spend on so many items, where the user names none.
pub(super) fn default_effort(items: usize) -> u64 {
    let items = items as u64;
    (3 * items * items / 2).min(15 * items).min(600 + items / 2)
}

fn search_budget(context: &Context) -> search::Budget {
    let effort = match (context.budget, context.run.deadline()) {
        (Some(Budget::Effort(effort)), _) => effort,
        (_, None) => default_effort(context.problem().items.len()),
        (_, Some(deadline)) => {
            let from = Instant::now();
            let left = deadline.saturating_duration_since(from);
            let until = from + (left - polishing_time(context, left));
            return search::Budget::Clock { from, until };
        }
    };
    search::Budget::Work(effort.saturating_mul(WORK_PER_EFFORT))
}

/// The part of the time `left` to keep for the solver.
fn polishing_time(context: &Context, left: Duration) -> Duration {
    if !context.takes_unrefined() {
        // Only the solver's answer counts, and its model has every pair.
        return left / 2;
    }
    // Ipopt starts in about 30 ms. A longer budget can spare more, for a solver that is slower.
    let starting = (0.03 + 0.04 * left.as_secs_f64()).min(0.2);
    let items = context.problem().items.len() as f64;
    let usual =
        Duration::from_secs_f64(starting + (2e-4 * items * items).min(1.5e-3 * items.powf(1.5)));
    // What the solver leaves unused must stay within the allowance on `--time`.
    usual.min(left.mul_f64(0.09).max(Duration::from_millis(450))).min(left / 2)
}
