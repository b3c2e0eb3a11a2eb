//! Polishes items of any shape, through the model and the solver that `solve` uses, or by
//! compaction if they are a nest.

use std::sync::atomic::Ordering;

use num_rational::BigRational;

use super::best::Best;
use crate::model::Formulation;
use crate::problem::digits::shortest;
use crate::problem::{Instance, Objective, Packing};
use crate::repair::{RepairMode, Repaired, compacted, is_nest, repair, scaled_into};
use crate::solve::{self, Control, Solution, SolveError, Strategy};
use crate::solver::SolverOption;

/// The solver's options. Complementarity and violation decide the size's digits, so they are strict.
/// The last number is the power of length that each is measured in.
const STRICT: [(&str, f64, i32); 11] = [
    ("compl_inf_tol", 1e-14, 2),
    ("constr_viol_tol", 2e-13, 1),
    // Asked for more than floats can give, the solver would wander away from the optimum.
    ("tol", 1e-10, 1),
    ("acceptable_tol", 1e-8, 1),
    ("acceptable_compl_inf_tol", 1e-13, 2),
    ("acceptable_constr_viol_tol", 1e-12, 1),
    ("acceptable_iter", 2.0, 0),
    ("max_resto_iter", 20.0, 0),
    // By default, a bound that is nearly reached is moved by 2e-12.
    ("slack_move", 1e-15, 0),
    ("bound_push", 1e-12, 0),
    ("bound_frac", 1e-12, 0),
];
/// Each pass's initial barrier parameter. A large one may lead to another optimum, and a small
/// one may stall, and which happens cannot be foreseen.
const BARRIERS: [&str; 5] = ["1e-7", "1e-11", "1e-9", "1e-6", "1e-10"];
/// The work ends once a pass converges to within this share of the best packing.
const AGREEMENT: f64 = 1e-12;
/// A pass that gains this share without converging was far from the optimum. Strict options only
/// hinder there, so the next pass has those of `solve`.
const FAR: f64 = 1e-5;
/// The most passes. Gaps and fixed items do not grow with the other items, so a kept container
/// also takes up to this many rounds.
const MAX_PASSES: usize = 20;

/// Offers what the solver makes of a packing with a centre and a size. Gives its trouble, if any.
pub fn descend(
    start: &Packing,
    objective: Objective,
    best: &mut Best,
    control: Control,
) -> Option<String> {
    if is_nest(start) && objective == Objective::Smallest {
        let halt = &|| control.stop.load(Ordering::Relaxed);
        let offered = repair(start, RepairMode::Spread).map(|it| best.offer(compacted(it, halt)));
        return offered.err().map(|refusal| refusal.to_string());
    }
    let (mut fruitless, mut trouble) = (0, None);
    let (mut is_far, mut is_nearly_confirmed) = (false, false);
    for barrier in BARRIERS.into_iter().cycle().take(MAX_PASSES) {
        if fruitless == BARRIERS.len() || control.stop.load(Ordering::Relaxed) {
            break;
        }
        // Sizes are measured by the items as they were first given.
        let (given, start) = (start.instance(), best.get().map_or(start, |best| &best.packing));
        let instance = if objective == Objective::SumOfSizes { given } else { start.instance() };
        let (loss, warning) =
            match pass((instance, objective), start, Some(barrier).filter(|_| !is_far), control) {
                Ok((certified, warning)) => (best.offer(certified), warning),
                Err(error @ SolveError::NoPacking(_)) => (f64::INFINITY, Some(error.to_string())),
                Err(error) => return Some(error.to_string()),
            };
        let miss = if is_far { f64::INFINITY } else { loss.abs() };
        if warning.is_none() && miss <= AGREEMENT {
            return None;
        }
        is_far = !is_far && warning.is_some() && loss < -FAR;
        if loss < -AGREEMENT {
            (fruitless, is_nearly_confirmed) = (0, false);
        } else {
            fruitless += 1;
        }
        is_nearly_confirmed |= miss <= 10.0 * AGREEMENT;
        // The lines after the first quote the solver's log.
        trouble = warning.and_then(|all| all.lines().next().map(str::to_owned)).or(trouble);
    }
    let unconfirmed = || "no two runs of the solver ended at the same size".to_owned();
    (!is_nearly_confirmed).then(|| trouble.unwrap_or_else(unconfirmed))
}

/// Rounding error grows with the container, and the tolerances must stay above it.
fn strict_options(start: &Packing, barrier: &str) -> Vec<SolverOption> {
    let layout = start.layout();
    let reaches = layout.items.iter().map(|item| item.shape.centered().reach());
    let unit = reaches.fold(layout.rules.clearance.max(f64::MIN_POSITIVE), f64::max);
    let coarseness = (layout.region.circumradius() / (100.0 * unit)).clamp(1.0, 1e6);
    let scaled =
        |(key, value, power)| SolverOption::new(key, shortest(value * coarseness.powi(power)));
    STRICT.map(scaled).into_iter().chain([SolverOption::new("mu_init", barrier)]).collect()
}

/// The solver's own result, however poor, and its trouble. A first `barrier` makes the pass strict.
fn pass(
    (instance, objective): (&Instance, Objective),
    start: &Packing,
    barrier: Option<&str>,
    control: Control,
) -> Result<(Repaired, Option<String>), SolveError> {
    let options = solve::Options {
        objective,
        strategy: Strategy::Local,
        solver_options: barrier.map(|first| strict_options(start, first)).unwrap_or_default(),
        formulation: Some(Formulation::Separating),
        start: Some(start.clone()),
        ..solve::Options::default()
    };
    let Solution { packing, report, warning, .. } = solve::solve(instance, &options, control)?;
    // A solution forgets a strip or a limit, which the next pass must still know.
    let restricted = report.container.size().map(|size| start.container().with_size(size.clone()));
    let container = restricted.and_then(Result::ok).unwrap_or_else(|| report.container.clone());
    Ok((Repaired { packing: packing.with_container(container), report }, warning))
}

/// As [`descend`], but the whole picture is then scaled up to the container that it had.
pub fn grow_items(start: &Packing, best: &mut Best, control: Control) -> Option<String> {
    let kept = start.container();
    let in_proportion = match kept.with_own_aspect() {
        Ok(container) => container,
        Err(invalid) => return Some(invalid.to_string()),
    };
    let first_length = |packing: &Packing| {
        let entries = packing.container().size().map(|size| size.entries()).unwrap_or_default();
        entries.first().map(|(key, length)| (*key, length.exact()))
    };
    let instance = start.instance();
    let scales = instance.spacing().entries().next().is_none()
        && !instance.rules().has_fixed_items()
        && instance.keep_outs().is_empty();
    let mut current = start.clone();
    for round in 0..MAX_PASSES {
        let mut smallest = Best::new(Objective::Smallest, instance);
        let loosened = current.clone().with_container(in_proportion.clone());
        let trouble = descend(&loosened, Objective::Smallest, &mut smallest, control);
        let Some(smallest) = smallest.take() else { return trouble };
        let factor = match (first_length(start), first_length(&smallest.packing)) {
            (Some((key, old)), Some((new_key, new))) if key == new_key => old / new,
            _ => {
                let ratio = kept.provisional_region().stretch.x / smallest.report.region.stretch.x;
                BigRational::from_float(ratio)?
            }
        };
        let grown = scaled_into(&smallest.packing, &factor, kept).map_err(Into::into);
        let grown = match grown.and_then(|grown| repair(&grown, RepairMode::KeepContainer)) {
            Ok(grown) => grown,
            Err(refusal) => return Some(refusal.to_string()).filter(|_| round == 0),
        };
        current = grown.packing.clone();
        if best.offer(grown) > -AGREEMENT || scales || trouble.is_some() {
            return trouble;
        }
    }
    Some("the items were still growing after the last round".to_owned())
}
