//! Takes a layout to a local optimum: model, .nl, solver and back, as often as that takes.

use std::io;
use std::panic::resume_unwind;

use super::best::Offer;
use super::context::Context;
use super::model_files::{export_in_full, write_alone};
use super::options::Options;
use super::tally::Call;
use crate::geometry::{FreeSize, Layout, Sizing, Vector};
use crate::model::{self, Formulation, Model, ModelError, Pairs, Start};
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::{Instance, Invalid, Packing};
use crate::repair::is_nest;
use crate::solver::{Answer, Background, Cause, Job, Outcome, Sizes, SolverOption};
use crate::verify::{hull_overlap, verify};

/// Up to this many items, a random start takes one call with all pairs, as in the paper.
pub(super) const ALL_PAIRS_UP_TO: usize = 24;
/// The limit on moves from a random start, in median radii.
const COLD_STEP: f64 = 1.0;
/// The most solver calls for one start in one formulation.
const MAX_ROUNDS: usize = 100;
/// The most calls in a row that may follow an answer with an overlap that its model admitted.
const MAX_MISSES: usize = 3;
/// A round that gains less than this share of the objective is the last.
const LEAST_GAIN: f64 = 1e-9;
/// At unit size, a deeper violation than this is more than an accurate solver's rounding.
const SOUND_DEPTH: f64 = 1e-8;
/// At unit size, a deeper violation than this is past any solver's tolerance.
const FALSE_DEPTH: f64 = 1e-3;

/// At unit size, the extra gaps to ask of the solver, in turn, where repair cannot spread the items.
const SLACKS: [f64; 2] = [1e-11, 1e-8];

/// Gives a layout exact numbers, so that it can be proved or saved.
type Exact<'a> = dyn Fn(&Layout) -> Result<Packing, Invalid> + 'a;

/// A solver's point.
struct Point {
    layout: Layout,
    /// An estimate of the objective once the layout is repaired.
    cost: f64,
    ending: Ending,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Optimum,
    /// Optimal, but for the limit on moves.
    HeldBack,
    /// Optimal in a model that lacked a constraint. One that is built from the point will have it.
    Missed,
    Unconverged,
}

/// The formulations to try, in order.
fn formulations(options: &Options, layout: &Layout) -> Vec<Formulation> {
    match options.formulation {
        Some(chosen) => vec![chosen],
        None if options.epsilon != 0.0 => vec![Formulation::Lagrange],
        None if Formulation::Lagrange.obstacle(layout).is_some() => vec![Formulation::Separating],
        None => vec![Formulation::Separating, Formulation::Lagrange],
    }
}

/// Refuses options that no model of the instance can have.
pub(super) fn check(options: &Options, instance: &Instance) -> Result<(), ModelError> {
    let mut layout = instance.unsolved_layout();
    layout.region.sizing = options.objective.sizing(layout.region.sizing);
    let (items, formulation) =
        (layout.items.len().min(MAX_ITEMS_TO_SOLVE), formulations(options, &layout)[0]);
    let model = model_options(options, items, Start::Warm, formulation);
    model.check()?;
    formulation.obstacle(&layout).map_or(Ok(()), |it| Err(ModelError::Unstatable(it)))?;
    model.check_items(items)
}

fn model_options(
    options: &Options,
    items: usize,
    start: Start,
    formulation: Formulation,
) -> model::Options {
    let pairs = match start {
        // The clearance that ε asks for reaches past the near pairs.
        _ if options.epsilon != 0.0 => Pairs::All,
        Start::Cold if items <= ALL_PAIRS_UP_TO => Pairs::All,
        Start::Cold => Pairs::Near { step: COLD_STEP },
        Start::Warm => Pairs::Near { step: Pairs::DEFAULT_STEP },
    };
    model::Options { formulation, epsilon: options.epsilon, pairs }
}

impl Context<'_> {
    /// Offers the solver's best point from `layout`, and asks for wider gaps if that is unproved.
    pub fn refine_and_offer(&self, rank: u64, layout: &Layout, start: Start) {
        // Once the items are in their given container, the solver has nothing to add.
        if self.is_cancelled() && self.run.options.objective.ends_at_first_fit() {
            return;
        }
        let Some(mut refined) = self.refine(layout, start) else { return };
        let mut offer = self.offer(rank, &refined);
        for slack in SLACKS {
            // In a given container the solver has already made the gaps as wide as it can.
            if offer != Offer::Unproved
                || layout.can_spread()
                || layout.region.sizing == Sizing::Fixed
            {
                return;
            }
            refined.rules.clearance = layout.rules.clearance + slack;
            refined.rules.margin = layout.rules.margin + slack;
            let Some(wider) = self.refine(&refined, Start::Warm) else { return };
            offer = self.offer(rank, &wider);
        }
    }

    /// The best point that the solver reaches from `layout` by the deadline.
    ///
    /// It may always be offered, but where the solver did not converge it can be worse than
    /// `layout`. Faults are recorded, and are reported at the end of the run.
    fn refine(&self, layout: &Layout, start: Start) -> Option<Layout> {
        let mut points = Vec::new();
        for formulation in formulations(self.run.options, layout) {
            if self.descend(layout, start, formulation, &mut points) {
                break;
            }
        }
        let meets_epsilon = |point: &Point| {
            self.takes_unrefined() || matches!(point.ending, Ending::Optimum | Ending::HeldBack)
        };
        let usable = points.into_iter().filter(meets_epsilon);
        let best = usable.min_by(|one, other| one.cost.total_cmp(&other.cost));
        best.map(|point| point.layout)
    }

    /// Builds a model about each answer in turn. Returns whether that ended at a local optimum.
    fn descend(
        &self,
        layout: &Layout,
        mut start: Start,
        formulation: Formulation,
        points: &mut Vec<Point>,
    ) -> bool {
        let options = model_options(self.run.options, layout.items.len(), start, formulation);
        let (mut current, mut last_cost, mut misses) = (layout.clone(), f64::INFINITY, 0);
        for _ in 0..MAX_ROUNDS {
            let Some(point) = self.call(&current, start, options) else { break };
            let (cost, ending) = (point.cost, point.ending);
            current = point.layout.clone();
            points.push(point);
            match ending {
                Ending::HeldBack if cost < last_cost * (1.0 - LEAST_GAIN) => {
                    (last_cost, misses) = (cost, 0);
                }
                Ending::Optimum | Ending::HeldBack => return true,
                Ending::Missed if misses < MAX_MISSES => {
                    (start, misses) = (Start::Warm, misses + 1)
                }
                Ending::Missed | Ending::Unconverged => break,
            }
        }
        false
    }

    /// One solver call, which is recorded however it goes.
    fn call(&self, layout: &Layout, start: Start, options: model::Options) -> Option<Point> {
        let layout = &with_none_vanished(layout.clone());
        let Some(model) = state(layout, options, || self.is_over()) else {
            self.run.record(Call::Skipped);
            return None;
        };
        let model = model.map_err(|error| self.run.record(Call::Unstated(error))).ok()?;
        let (call, point) =
            self.run_solver(&model, &|layout| self.scale.unit_packing(layout), layout, start);
        self.run.record(call);
        self.progress(0.0);
        point
    }

    /// One solver call on a small packing of other items, which is not recorded.
    pub(super) fn try_call(&self, packing: &Packing) -> Call {
        let layout = &packing.layout();
        let exact = |layout: &Layout| Packing::from_layout(packing.instance(), layout);
        let formulation = formulations(self.run.options, layout)[0];
        match Model::new(layout, model::Options { formulation, epsilon: 0.0, pairs: Pairs::All }) {
            Ok(model) => self.run_solver(&model, &exact, layout, Start::Warm).0,
            Err(error) => Call::Unstated(error),
        }
    }

    fn run_solver(
        &self,
        model: &Model,
        exact: &Exact,
        layout: &Layout,
        start: Start,
    ) -> (Call, Option<Point>) {
        let job = Job {
            write_model: &|path, is_kept| match is_kept {
                true => {
                    let packing = exact(layout).map_err(io::Error::other)?;
                    export_in_full(model, &packing, start, path).map_err(io::Error::other)
                }
                false => write_alone(model, path),
            },
            sizes: Sizes { variables: model.variables(), constraints: model.constraints() },
            options: solver_options(model, start, layout.items.len()),
            deadline: self.run.deadline(),
            is_cancelled: &|| self.is_cancelled(),
        };
        match self.run.solver.call(&job) {
            Ok(answer) => self.judge(model, exact, answer),
            Err(fault) => (Call::Faulty(fault), None),
        }
    }

    /// Holds the solver's claim against the geometry.
    fn judge(
        &self,
        model: &Model,
        exact: &Exact,
        Answer { outcome, log }: Answer,
    ) -> (Call, Option<Point>) {
        let sol = match outcome {
            Outcome::Point(sol) => sol,
            Outcome::NoPoint(status) => {
                return (Call::Unconverged(format!("ended with {status} and no point"), log), None);
            }
            Outcome::Halted => return (Call::Halted(log), None),
        };
        let layout = model.layout(&sol.values);
        let depth = exact(&layout).map_or(f64::INFINITY, |packing| violation(&packing));
        // In a given container the optimum is only the least overlap, which may be deep.
        let claimed = if self.run.options.objective.ends_at_first_fit() { 0.0 } else { depth };
        let lie = || Cause::FalseOptimum(depth * self.scale.unit());
        let (call, ending) = if !sol.status.claims_success() {
            (Call::Unconverged(format!("ended with {}", sol.status), log), Ending::Unconverged)
        } else if claimed > SOUND_DEPTH && model.may_admit_overlaps() {
            let call = match depth > FALSE_DEPTH {
                true => Call::Unconverged(lie().to_string(), log),
                false => Call::Converged,
            };
            (call, Ending::Missed)
        } else if claimed > FALSE_DEPTH {
            return (Call::Faulty(self.run.solver.fault(lie(), log)), None);
        } else if model.hit_move_limit(&sol.values) {
            (Call::Converged, Ending::HeldBack)
        } else {
            (Call::Converged, Ending::Optimum)
        };
        let point = depth.is_finite().then(|| {
            let layout = layout.refitted();
            Point { cost: cost(&layout, depth), layout, ending }
        });
        (call, point)
    }
}

/// The layout with each item of free size large enough for a model to scale.
fn with_none_vanished(mut layout: Layout) -> Layout {
    for (index, FreeSize { factor, .. }) in layout.rules.sizes.clone().into_iter().enumerate() {
        layout.grow(index, (FreeSize::LEAST / factor).max(1.0), Vector::zeros());
    }
    layout
}

/// The model, unless the run is halted first. A large one takes seconds to state.
fn state(
    layout: &Layout,
    options: model::Options,
    is_halted: impl Fn() -> bool,
) -> Option<Result<Model, ModelError>> {
    if is_halted() {
        return None;
    }
    if layout.items.len() > ALL_PAIRS_UP_TO {
        let start = layout.clone();
        if let Ok(work) = Background::start(1, move || Model::new(&start, options)) {
            return Some(work.wait(is_halted)?.unwrap_or_else(|panic| resume_unwind(panic)));
        }
    }
    Some(Model::new(layout, options))
}

/// The deepest overlap or protrusion, with non-convex eggs taken as their hulls. Parts of a nest may interlock.
fn violation(packing: &Packing) -> f64 {
    let of_hulls = if is_nest(packing) { 0.0 } else { hull_overlap(packing) };
    verify(packing, None).violation.lower.max(of_hulls)
}

fn solver_options(model: &Model, start: Start, items: usize) -> Vec<SolverOption> {
    // A call that needs more iterations is nearly always lost, and the next start is a better use.
    let iterations = SolverOption::new("max_iter", 400 + items);
    let suited =
        model.ipopt_options(start).into_iter().map(|(key, value)| SolverOption::new(key, value));
    std::iter::once(iterations).chain(suited).collect()
}

/// The objective after the centres are spread by enough to part the thinnest items.
fn cost(layout: &Layout, depth: f64) -> f64 {
    let spread = 1.0 + depth / (2.0 * layout.least_half_thickness().min(1.0));
    let dimensions = if layout.region.shape.has_two_lengths() { 2 } else { 1 };
    layout.cost() * spread.powi(dimensions)
}
