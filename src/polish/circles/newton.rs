//! One primal-dual Newton step on the barrier function, cost − μ Σ ln slack.

use super::model::{Gap, HEIGHT, Model, Row, SHARED, WIDTH};
use crate::algebra::cholesky::{Factors, Matrix, Pattern};
use crate::algebra::real::{Real, along, dot};

/// The most second-order corrections for one step.
const CORRECTIONS: usize = 3;
/// The most backtracks in one line search.
const BACKTRACKS: usize = 12;

/// The primal variables, the working set of constraints, and their positive multipliers.
#[derive(Clone)]
pub struct Point<R> {
    pub values: Vec<R>,
    pub gaps: Vec<Gap>,
    pub loads: Vec<R>,
}

/// The problem, to second order about a point.
pub struct Expansion<'a, R> {
    model: &'a Model<R>,
    point: &'a Point<R>,
    widths: Vec<R>,
    rows: Vec<Row<R>>,
    /// Σ: each constraint's multiplier over its slack.
    stiffness: Vec<R>,
    gradient: Vec<R>,
}

/// A primal direction, with the slacks' first-order changes.
pub struct Step<R> {
    pub direction: Vec<R>,
    changes: Vec<R>,
    /// The multipliers after a full step.
    pub loads: Vec<R>,
    /// Minus the barrier function's directional derivative: the squared Newton decrement.
    pub descent: f64,
}

impl<'a, R: Real> Expansion<'a, R> {
    pub fn new(model: &'a Model<R>, point: &'a Point<R>) -> Self {
        let widths = widths(model, &point.gaps, &point.values);
        Self {
            model,
            point,
            rows: point.gaps.iter().map(|&gap| model.row(gap, &point.values)).collect(),
            stiffness: point.loads.iter().zip(&widths).map(|(l, width)| l.over(width)).collect(),
            gradient: model.cost_gradient(&point.values),
            widths,
        }
    }

    /// The condensed KKT matrix: the Lagrangian's Hessian plus JᵀΣJ, for the constraints' Jacobian J.
    pub fn matrix<'p>(&self, pattern: &'p Pattern) -> Matrix<'p, R> {
        let mut matrix = Matrix::zeros(pattern);
        *matrix.entry(WIDTH, HEIGHT) = self.model.cost_curvature();
        for ((row, load), stiffness) in self.rows.iter().zip(&self.point.loads).zip(&self.stiffness)
        {
            matrix.add_square(stiffness, &row.slopes);
            matrix.add_square(&load.times(&row.curvature).negated(), &row.tangent);
        }
        matrix
    }

    /// Jᵀ times these multipliers.
    fn forces(&self, loads: &[R]) -> Vec<R> {
        let mut forces = vec![R::default(); self.gradient.len()];
        for (row, load) in self.rows.iter().zip(loads) {
            row.slopes.iter().for_each(|(k, slope)| forces[*k].add_product(slope, load));
        }
        forces
    }

    /// Newton's step for this μ.
    pub fn newton_step(&self, factors: &Factors<R>, barrier: f64) -> Step<R> {
        let barrier = R::of(barrier);
        let loads: Vec<R> = self.widths.iter().map(|width| barrier.over(width)).collect();
        let downhill = along(&self.forces(&loads), &self.gradient, -1.0);
        let direction = factors.solve(&downhill);
        let changes = self.changes(&direction);
        let relieved =
            |((load, change), stiffness): ((&R, &R), &R)| load.minus(&change.times(stiffness));
        let loads = loads.iter().zip(&changes).zip(&self.stiffness).map(relieved).collect();
        Step { descent: dot(&downhill, &direction).float(), direction, changes, loads }
    }

    /// A direction of negative curvature, of length 1, by inverse iteration.
    pub fn escape_step(&self, factors: &Factors<R>) -> Step<R> {
        // Any start will do that has none of the packing's symmetries.
        let seed = |(k, &is_free): (usize, &bool)| {
            R::of(if is_free && k >= SHARED { (k as f64).powi(2).sin() } else { 0.0 })
        };
        let mut direction: Vec<R> = self.model.is_free.iter().enumerate().map(seed).collect();
        for _ in 0..30 {
            let next = factors.solve(&direction);
            let size = R::of(longest(&next));
            direction = next.iter().map(|part| part.over(&size)).collect();
        }
        let (changes, loads) = (self.changes(&direction), self.point.loads.clone());
        Step { direction, changes, loads, descent: 0.0 }
    }

    fn changes(&self, direction: &[R]) -> Vec<R> {
        let change = |row: &Row<R>| {
            let mut sum = R::default();
            row.slopes.iter().for_each(|(k, slope)| sum.add_product(slope, &direction[*k]));
            sum
        };
        self.rows.iter().map(change).collect()
    }

    /// The least ratio of a slack after a full step to before it, and the same for the multipliers.
    pub fn shares_kept(&self, step: &Step<R>) -> [f64; 2] {
        let after = along(&self.widths, &step.changes, 1.0);
        [least_ratio(&after, &self.widths), least_ratio(&step.loads, &self.point.loads)]
    }

    /// A backtracking line search with the Armijo condition. Gives the new point and the step length.
    ///
    /// That is at most `length`, and no unknown changes by more than `reach`.
    pub fn search(
        &self,
        factors: &Factors<R>,
        step: &Step<R>,
        barrier: f64,
        mut length: f64,
        reach: f64,
    ) -> Option<(Vec<R>, f64)> {
        let Point { values, gaps, .. } = self.point;
        let cost = self.model.cost(values);
        // Negative curvature promises no first-order decrease, and must show a clear one.
        let is_escape = step.descent == 0.0;
        let noise = 8.0 * 0.5f64.powi(R::BITS as i32) * gaps.len() as f64 * longest(values);
        for _ in 0..BACKTRACKS {
            let planned = along(&self.widths, &step.changes, length);
            let wanted = if is_escape { -barrier } else { -1e-4 * length * step.descent + noise };
            let mut trial = along(values, &step.direction, length);
            for corrections in 0..=CORRECTIONS {
                let reached = widths(self.model, gaps, &trial);
                if least_ratio(&reached, &planned) > 0.1 {
                    let log = |(new, old): (&R, &R)| (new.float() / old.float()).ln();
                    let logs: f64 = reached.iter().zip(&self.widths).map(log).sum();
                    if self.model.cost(&trial).minus(&cost).float() - barrier * logs <= wanted {
                        return Some((trial, length));
                    }
                }
                if corrections == CORRECTIONS {
                    break;
                }
                // A second-order correction: the constraints are curved, so the slacks miss
                // their linear prediction.
                let misses = along(&planned, &reached, -1.0);
                let loads: Vec<R> =
                    misses.iter().zip(&self.stiffness).map(|(miss, k)| miss.times(k)).collect();
                trial = along(&trial, &factors.solve(&self.forces(&loads)), 1.0);
                if longest(&along(&trial, values, -1.0)) > reach {
                    break;
                }
            }
            length /= 3.0;
        }
        None
    }

    /// About how far the objective is above its local optimum, from the affine-scaling step (μ = 0).
    ///
    /// It is the greater of the predicted decrease and the duality gap. To that is added what the dual
    /// residual could gain over a unit of length, where only the regularising `shift` resists it.
    pub fn excess(&self, factors: &Factors<R>, step: &Step<R>, shift: f64) -> f64 {
        // This keeps the part of the step along which the shift outweighs the true curvature.
        let soft = factors.solve(&step.direction);
        let held_back = shift * shift * soft.iter().map(|part| part.float().abs()).sum::<f64>();
        step.descent.max(dot(&self.point.loads, &self.widths).float()) + held_back
    }
}

pub fn widths<R: Real>(model: &Model<R>, gaps: &[Gap], values: &[R]) -> Vec<R> {
    gaps.iter().map(|&gap| model.width(gap, values)).collect()
}

/// The maximum norm.
pub fn longest<R: Real>(vector: &[R]) -> f64 {
    vector.iter().map(|part| part.float().abs()).fold(0.0, f64::max)
}

/// The least componentwise ratio, up to 1. NaN counts as −∞.
fn least_ratio<R: Real>(above: &[R], below: &[R]) -> f64 {
    let ratios = above.iter().zip(below).map(|(above, below)| above.float() / below.float());
    ratios.map(|ratio| if ratio.is_nan() { f64::NEG_INFINITY } else { ratio }).fold(1.0, f64::min)
}
