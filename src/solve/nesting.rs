//! The strategy for outlines, keep-outs and sheets: the nesting search, and then a compaction with
//! the true outlines. It calls no solver.

use std::time::{Duration, Instant};

use super::best::cause_of;
use super::context::Context;
use super::feasibility::name_of;
use super::options::{Budget, Options, Strategy};
use super::outcome::SolveError;
use super::search_strategy::{SEARCH_SHARE, WORK_PER_EFFORT};
use crate::geometry::{Placed, Sizing};
use crate::nest::{self, Nest, Outcome, Problem, Request};
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::{Instance, Invalid, Item, Number, Objective, Packing, Placement};
use crate::repair::{Halt, RepairMode, Repaired, compacted, repair_until};
use crate::search;

/// A nest within this share of the target is compacted at once, since that may take it there.
const NEAR_TARGET: f64 = 3e-3;

/// Refuses what the nesting search cannot do, and sheets that only `--sheets` could keep apart.
pub(super) fn check(instance: &Instance, options: &Options) -> Result<(), SolveError> {
    let fixed = instance.items().iter().filter_map(Item::fixed_pose);
    let started = options.start.iter().flat_map(Packing::placements);
    let mut last = fixed.chain(started).map(Placement::sheet).max().unwrap_or(1);
    let has_sheets = options.objective == Objective::Sheets;
    let refuse = |cause: String| Err(SolveError::Contradiction(cause));
    if last > 1 && !has_sheets && options.strategy != Strategy::Local {
        return refuse(format!("an item lies on sheet {last}, and only --sheets uses several"));
    }
    let keep_outs = instance.keep_outs().iter().filter_map(Item::fixed_pose);
    last = keep_outs.map(Placement::sheet).fold(last, u32::max);
    if has_sheets && last as usize > MAX_ITEMS_TO_SOLVE {
        return refuse(format!("sheet {last} is past the limit of 5,000 to solve"));
    }
    let unsuited = [
        (options.objective == Objective::SumOfSizes, "--free-sizes"),
        (options.strategy == Strategy::Multistart, "--strategy multistart"),
        (options.formulation.is_some(), "--model"),
        (options.epsilon != 0.0, "--epsilon"),
    ];
    match unsuited.iter().find(|(is_asked, _)| *is_asked && options.nests(instance)) {
        Some((_, flag)) => refuse(format!(
            "{flag} does not go with outlines, keep-outs or sheets, which have a search of their own"
        )),
        None => Ok(()),
    }
}

pub(super) fn run(context: &Context) {
    let (instance, options) = (context.instance, context.run.options);
    let problem = problem_of(instance, options.objective);
    let start = context.given_start().map(|layout| {
        let sheets = options
            .start
            .as_ref()
            .filter(|_| problem.has_sheets)
            .map(|start| start.placements().iter().map(|at| at.sheet() as usize - 1).collect());
        Nest { layout: layout.centered(), sheets: sheets.unwrap_or(problem.nest.sheets.clone()) }
    });
    let progress = |share: f64, better: Option<(f64, &Nest)>| {
        context.progress(SEARCH_SHARE * share);
        let Some((sheets, nest)) = better.filter(|_| !options.objective.ends_at_first_fit()) else {
            return;
        };
        let score = if problem.has_sheets { sheets } else { nest.layout.region.score() };
        context.run.show(score);
        if options.target.is_some_and(|target| score <= target * (1.0 + NEAR_TARGET)) {
            offer(context, nest);
        }
    };
    let (seed, budget) = (context.seed, budget(context));
    let halt = || context.is_over();
    let request = Request {
        seed,
        budget,
        start: start.as_ref(),
        is_strict: false,
        halt: &halt,
        progress: &progress,
    };
    let found = match nest::search(&problem, &request) {
        Outcome::Found(nest) if context.is_done() || offer(context, &nest) => return,
        Outcome::Found(nest) => nest,
        Outcome::Missed(nest)
            if options.objective.ends_at_first_fit() || start.is_none() && !problem.has_sheets =>
        {
            context.offer_unscaled(0, nest.layout);
            return;
        }
        Outcome::Missed(nest) => nest,
        Outcome::Homeless(item) => {
            let name = name_of(instance, item);
            return context.explain(format!("{name} found no place in the empty container"));
        }
    };
    // The overlaps that the search allowed may be real ones, across a row of parts with no play.
    let halt = || context.run.is_overdue(false) || context.is_done();
    let budget = match budget {
        search::Budget::Clock { until, .. } if Instant::now() < until => budget,
        search::Budget::Clock { .. } => search::Budget::Work(2 * WORK_PER_EFFORT),
        search::Budget::Work(_) => budget.part(0.0, 0.25),
    };
    // At any size but its own, an outline's walls may cross a fixed item, which the search ignores.
    let is_held = instance.container().outline().is_some() && found.layout.rules.has_fixed_items();
    let kept = (is_held && !options.objective.keeps_container())
        .then(|| problem_of(instance, Objective::KeepContainer));
    let last = kept.iter().map(|kept| (kept, None));
    for (problem, start) in [(&problem, Some(&found)), (&problem, None)].into_iter().chain(last) {
        let request = Request { budget, start, is_strict: true, halt: &halt, ..request };
        if matches!(nest::search(problem, &request), Outcome::Found(nest) if offer(context, &nest))
        {
            return;
        }
    }
    if !problem.has_sheets {
        context.offer_unscaled(0, found.layout);
    }
}

fn problem_of(instance: &Instance, objective: Objective) -> Problem {
    let mut layout = instance.unsolved_layout().centered();
    layout.region.sizing = objective.sizing(layout.region.sizing);
    let sheet = |item: &Item| item.fixed_pose().map_or(0, |at| at.sheet() as usize - 1);
    let keep_out = |item: &Item| {
        let at = item.fixed_pose()?;
        let pose = instance.container().pose().inverse_of(at.pose());
        let sheet = at.given_sheet().map(|sheet| sheet as usize - 1);
        Some((Placed { shape: item.shape().nearest(), pose }, sheet))
    };
    Problem {
        nest: Nest { layout, sheets: instance.items().iter().map(sheet).collect() },
        keep_outs: instance.keep_outs().iter().filter_map(keep_out).collect(),
        has_sheets: objective == Objective::Sheets,
    }
}

/// Repairs, compacts and keeps a nest, and says whether it could be proved.
fn offer(context: &Context, nest: &Nest) -> bool {
    let objective = context.run.options.objective;
    let Ok(packing) = packing_of(context.instance, nest, objective) else { return false };
    let mode = match nest.layout.region.sizing {
        Sizing::Fixed => RepairMode::InPlace,
        _ => RepairMode::Refit,
    };
    match repair_until(&packing, mode, &|| context.run.is_overdue(false)) {
        Ok(repaired) if objective.ends_at_first_fit() => context.keep(repaired),
        Ok(repaired) => {
            let compacted = last_sheet_compacted(&repaired, &|| context.run.is_over());
            context.keep(compacted.unwrap_or(repaired));
        }
        Err(refusal) => {
            context.explain(cause_of(&refusal));
            return false;
        }
    }
    true
}

/// Only the last sheet counts, and the others may be very many.
fn last_sheet_compacted(repaired: &Repaired, halt: &Halt) -> Option<Repaired> {
    let packing = &repaired.packing;
    let (_, last) = packing.sheets().pop_last()?;
    if last.len() == packing.items().len() {
        return Some(compacted(repaired.clone(), halt));
    }
    let mut placements = packing.placements().to_vec();
    let (items, own) =
        last.iter().map(|&k| (packing.items()[k].clone(), placements[k].clone())).unzip();
    let alone = Packing::new(packing.instance().with_items(items).ok()?, own).ok()?;
    let alone = compacted(Repaired::if_certified(alone)?, halt).packing;
    last.iter().zip(alone.placements()).for_each(|(&k, at)| placements[k] = at.clone());
    Repaired::if_certified(Packing::new(packing.instance().clone(), placements).ok()?)
}

fn packing_of(instance: &Instance, nest: &Nest, objective: Objective) -> Result<Packing, Invalid> {
    let packing = Packing::from_layout(instance, &nest.layout)?;
    if objective != Objective::Sheets {
        return Ok(packing);
    }
    let place =
        |(at, &sheet): (&Placement, &usize)| at.clone().on_sheet(&Number::from(sheet as u32 + 1));
    let placements = packing.placements().iter().zip(&nest.sheets).map(place);
    Packing::new(packing.instance().clone(), placements.collect::<Result<_, _>>()?)
}

fn budget(context: &Context) -> search::Budget {
    let items = context.instance.items().len();
    let effort = match (context.budget, context.run.deadline()) {
        (Some(Budget::Effort(effort)), _) => effort,
        (_, None) => (items * items / 4).clamp(2, 2 * items).min(300) as u64,
        (_, Some(deadline)) => {
            let from = Instant::now();
            let left = deadline.saturating_duration_since(from);
            let is_on_sheets = context.run.options.objective == Objective::Sheets;
            let compacted = if is_on_sheets { items.min(100) } else { items };
            let compaction = Duration::from_millis(5) * compacted as u32 + left / 100;
            return search::Budget::Clock { from, until: deadline - compaction.min(left / 8) };
        }
    };
    search::Budget::Work(effort.saturating_mul(WORK_PER_EFFORT))
}
