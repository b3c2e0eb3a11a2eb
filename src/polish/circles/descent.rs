//! An interior-point method that follows the central path from a packing to its local optimum.
//!
//! On that path, multiplier × slack = μ. So the active set need not be guessed: an inactive
//! constraint's multiplier fades once μ falls below its slack, however small that is.

use super::model::{Gap, Model, RELAXATION, SHARED};
use super::newton::{Expansion, Point, Step, longest, widths};
use crate::algebra::cholesky::{Factors, Matrix, Pattern};
use crate::algebra::real::{Real, along};

/// A greater μ would loosen the packing so much that it could settle elsewhere.
pub const MAX_BARRIER: f64 = 1e-3;
/// After this many steps off the path, μ is raised to suit the gains that are being made.
const PATIENCE: usize = 8;
/// No step changes an unknown by more than this share of the horizon. The working set is rebuilt
/// once the changes add up to as much, so no constraint outside it can become violated.
const STRIDE: f64 = 0.1;
/// The horizon does not grow past so many near pairs for each circle, and so many more. A wider one
/// allows longer steps, but the factors' cost grows with its cube.
const MAX_NEIGHBOURS: (usize, usize) = (5, 1500);

pub struct Descent<'a, R> {
    model: &'a Model<R>,
    pub point: Point<R>,
    /// μ. It is also about the relative error in the objective, on the path.
    pub barrier: f64,
    /// The last point that was on the path.
    pub milestone: Option<Milestone<R>>,
    pattern: Pattern,
    /// The working set holds the constraints whose slack was less than this at `listed_at`.
    horizon: f64,
    listed_at: Vec<R>,
    /// The regularisation of the matrix's diagonal, as a multiple of the least.
    damping: f64,
    /// The steps since the point was last on the path, and the objective after the first of them.
    astray: (usize, R),
    failures: usize,
    is_stopped: &'a dyn Fn() -> bool,
}

/// A point on the central path.
pub struct Milestone<R> {
    pub point: Point<R>,
    pub barrier: f64,
    /// An estimate of the objective's relative distance from the optimum.
    pub error: f64,
}

/// What one iteration has found.
enum Move<R> {
    /// New unknowns and multipliers, and whether [`STRIDE`] cut the step short.
    To(Vec<R>, Vec<R>, bool),
    /// The point is on the path, at the last μ.
    Arrived,
    Failed,
}

impl<'a, R: Real> Descent<'a, R> {
    /// Starts from a point, which need not be feasible. A new constraint's multiplier is μ / slack.
    pub fn new(
        model: &'a Model<R>,
        point: Point<R>,
        barrier: f64,
        horizon: f64,
        is_stopped: &'a dyn Fn() -> bool,
    ) -> Option<Self> {
        let mut descent = Self {
            model,
            barrier,
            milestone: None,
            pattern: Pattern::new(point.values.len(), SHARED, [].into_iter(), None),
            horizon,
            listed_at: Vec::new(),
            damping: 1.0,
            astray: (0, R::default()),
            failures: 0,
            is_stopped,
            point,
        };
        let values = &mut descent.point.values;
        let gaps = model.gaps_within(values, horizon, usize::MAX)?;
        let least = widths(model, &gaps, values).iter().map(R::float).fold(f64::MAX, f64::min);
        if least <= 0.0 {
            values[RELAXATION] = values[RELAXATION].plus(&R::of(barrier - 2.0 * least));
        }
        descent.watch(gaps);
        Some(descent)
    }

    /// The model's own start, with all constraints relaxed by μ.
    pub fn start(model: &Model<R>, barrier: f64) -> Point<R> {
        let mut values = model.start.clone();
        values[RELAXATION] = R::of(barrier);
        Point { values, gaps: vec![Gap::Relaxation], loads: vec![R::of(model.price())] }
    }

    fn watch(&mut self, gaps: Vec<Gap>) {
        let Point { values, gaps: old, loads } = &self.point;
        let load = |&gap: &Gap| match old.binary_search(&gap) {
            Ok(index) => loads[index].clone(),
            Err(_) => R::of(self.barrier).over(&self.model.width(gap, values)),
        };
        let unknowns =
            |&gap: &Gap| self.model.row(gap, values).slopes.into_iter().map(|(k, _)| k).collect();
        self.pattern =
            Pattern::new(values.len(), SHARED, gaps.iter().map(unknowns), Some(&self.pattern));
        self.listed_at = values.clone();
        self.point.loads = gaps.iter().map(load).collect();
        self.point.gaps = gaps;
    }

    /// Follows the path down to μ = `last`, within `steps`. Returns whether it arrived.
    pub fn run(&mut self, last: f64, steps: &mut usize) -> bool {
        while *steps > 0 && self.failures < 4 && !(self.is_stopped)() {
            *steps -= 1;
            match self.iterate(last) {
                Move::Arrived => return true,
                Move::Failed => {
                    self.failures += 1;
                    self.damping *= 100.0;
                }
                Move::To(values, loads, was_cut) => {
                    (self.point.values, self.point.loads) = (values, loads);
                    self.failures = 0;
                    self.review_barrier();
                    self.review_gaps(was_cut);
                }
            }
        }
        false
    }

    fn iterate(&mut self, last: f64) -> Move<R> {
        let expansion = Expansion::new(self.model, &self.point);
        // Rattlers and rings that can spin make the matrix singular, so it is always regularised.
        let least_shift = 1e-3 * self.barrier.cbrt() / self.model.sparseness().powi(2);
        let matrix = expansion.matrix(&self.pattern);
        let Some((factors, damping)) =
            shifted_factors(&matrix, least_shift, self.damping, self.is_stopped)
        else {
            return Move::Failed;
        };
        let was_indefinite = damping > self.damping;
        self.damping = (damping / 3.0).max(1.0);
        let reach = STRIDE * self.horizon;
        let mut step = expansion.newton_step(&factors, self.barrier);
        let (old_barrier, gaps) = (self.barrier, self.point.gaps.len() as f64);
        let is_on_path = step.descent <= self.barrier * (1.0 + gaps / 20.0)
            && expansion.shares_kept(&step).iter().all(|share| *share > 0.0);
        if is_on_path {
            // The path may have led to a saddle, as it does from a symmetric start.
            if (was_indefinite || damping > 10.0)
                && let escape = expansion.escape_step(&factors)
                && let length = share_allowed(expansion.shares_kept(&escape)[0], 0.5)
                && let Some((values, _)) = expansion.search(
                    &factors,
                    &escape,
                    self.barrier,
                    length.min(reach / 2.0),
                    reach,
                )
            {
                return Move::To(values, escape.loads, false);
            }
            let objective = self.model.objective(&self.point.values).float().abs();
            let to_the_end = expansion.newton_step(&factors, 0.0);
            let error = expansion.excess(&factors, &to_the_end, least_shift * damping) / objective;
            self.milestone =
                Some(Milestone { point: self.point.clone(), barrier: self.barrier, error });
            if self.barrier <= last {
                return Move::Arrived;
            }
            // The affine-scaling step shows how far μ can fall, as in Mehrotra's predictor (1992).
            let [widths, loads] = expansion.shares_kept(&to_the_end);
            let fall = (-3.0 * widths.min(loads)).clamp(self.barrier.cbrt().min(0.1), 0.2);
            self.barrier = (self.barrier * fall).max(last);
            step = expansion.newton_step(&factors, self.barrier);
            (self.damping, self.astray.0) = (1.0, 0);
        }
        let floor = 0.01 * self.barrier / old_barrier;
        let [primal, dual] = expansion.shares_kept(&step).map(|kept| share_allowed(kept, floor));
        let stride = 0.8 * reach / longest(&step.direction);
        let Some((values, length)) =
            expansion.search(&factors, &step, self.barrier, primal.min(stride), reach)
        else {
            self.barrier = self.barrier.max(old_barrier / 5.0);
            return Move::Failed;
        };
        if length < 0.2 * primal.min(stride) {
            self.damping *= 9.0;
        }
        self.barrier = self.barrier.max(old_barrier * (1.0 - length) / 5.0);
        Move::To(values, self.loads_after(&step, dual), length == stride)
    }

    fn loads_after(&self, step: &Step<R>, share: f64) -> Vec<R> {
        along(&self.point.loads, &along(&step.loads, &self.point.loads, -1.0), share)
    }

    /// Raises μ where the optimum is far away, since small slacks allow only short steps.
    fn review_barrier(&mut self) {
        let objective = self.model.objective(&self.point.values);
        let (count, earlier) = &mut self.astray;
        if *count > 0 && count.is_multiple_of(PATIENCE) {
            let gain = earlier.minus(&objective).float() / objective.float().abs();
            self.barrier = self.barrier.max((gain / 4.0).min(MAX_BARRIER));
        }
        if count.is_multiple_of(PATIENCE) {
            *earlier = objective;
        }
        *count += 1;
        // A multiplier far below μ / slack would hide its constraint from the next step.
        let least = R::of(self.barrier / 30.0);
        let Point { values, gaps, loads } = &mut self.point;
        for (load, width) in loads.iter_mut().zip(widths(self.model, gaps, values)) {
            if load.float() * width.float() < least.float() {
                *load = least.over(&width);
            }
        }
    }

    fn review_gaps(&mut self, was_cut: bool) {
        let (values, most) =
            (&self.point.values, MAX_NEIGHBOURS.0 * self.model.circles() + MAX_NEIGHBOURS.1);
        if was_cut && let Some(gaps) = self.model.gaps_within(values, 2.0 * self.horizon, most) {
            self.horizon *= 2.0;
            self.watch(gaps);
        } else if longest(&along(values, &self.listed_at, -1.0)) > STRIDE * self.horizon {
            // As a loose packing closes up, ever more pairs come within the horizon.
            let mut gaps = self.model.gaps_within(values, self.horizon, most);
            while gaps.is_none() {
                self.horizon /= 2.0;
                let most = if self.horizon < 0.1 { usize::MAX } else { most };
                gaps = self.model.gaps_within(values, self.horizon, most);
            }
            self.watch(gaps.unwrap_or_default());
        }
    }
}

/// Inertia correction, as in Wächter and Biegler's Ipopt (2006).
///
/// The factors for the first shift that makes the matrix positive definite, as a multiple of `least`.
fn shifted_factors<'p, R: Real>(
    matrix: &Matrix<'p, R>,
    least: f64,
    mut damping: f64,
    is_stopped: &dyn Fn() -> bool,
) -> Option<(Factors<'p, R>, f64)> {
    let mut growth = 4.0;
    while least * damping < 1e12 && !is_stopped() {
        if let Some(factors) = matrix.factors(least * damping, is_stopped) {
            return Some((factors, damping));
        }
        damping *= growth;
        growth *= 1.5;
    }
    None
}

/// The fraction-to-the-boundary rule: the step length, if a full step leaves `kept` of some slack.
fn share_allowed(kept: f64, floor: f64) -> f64 {
    if kept >= floor { 1.0 } else { 0.99 / (1.0 - kept) }
}
