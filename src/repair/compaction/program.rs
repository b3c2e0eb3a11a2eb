//! A sparse convex quadratic program, by Mehrotra's predictor-corrector method (1992).

use crate::algebra::cholesky::{Factors, Matrix, Pattern};
use crate::repair::outcome::Halt;

/// The unknowns that any row may have: the container's two lengths.
pub const SHARED: usize = 2;
const MAX_ITERATIONS: usize = 60;
const CONVERGED: f64 = 1e-8;

/// The inequality `excess` + `slopes`·x ≥ 0. An unknown whose slope is 0 may be any.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub unknowns: [usize; 8],
    pub slopes: [f64; 8],
    pub excess: f64,
}

impl Row {
    /// A row with one unknown.
    pub fn bound(unknown: usize, slope: f64, excess: f64) -> Self {
        let mut row = Self { excess, ..Self::default() };
        (row.unknowns[0], row.slopes[0]) = (unknown, slope);
        row
    }

    pub fn change(&self, x: &[f64]) -> f64 {
        let mut sum = 0.0;
        for k in 0..8 {
            sum += self.slopes[k] * x[self.unknowns[k]];
        }
        sum
    }

    fn add_to(&self, sums: &mut [f64], weight: f64) {
        for k in 0..8 {
            sums[self.unknowns[k]] += weight * self.slopes[k];
        }
    }
}

/// Minimises `prices`·x + `damping`·|x|²/2 + Σ shortfall²/(2·`softness`).
///
/// Rows give way a little, so it has a solution even where parts fit exactly, or not at all.
pub struct Program<'a> {
    /// Those with the same unknowns are best kept together.
    pub rows: &'a [Row],
    pub prices: &'a [f64],
    pub damping: f64,
    pub softness: f64,
}

/// Values of x, and of each row's slack and multiplier, or changes in them.
struct Point {
    x: Vec<f64>,
    pairs: Vec<[f64; 2]>,
}

impl Program<'_> {
    /// The solution, unless halted. The order of elimination is kept in `pattern` for next time.
    pub fn solve(&self, pattern: &mut Option<Pattern>, halt: &Halt) -> Option<Vec<f64>> {
        let groups = self.blocks().map(|block| block[0].unknowns.to_vec());
        let pattern =
            &*pattern.insert(Pattern::new(self.prices.len(), SHARED, groups, pattern.as_ref()));
        let start = |row: &Row| [row.excess.max(1.0), 10.0 / row.excess.max(1.0)];
        let (x, pairs) = (vec![0.0; self.prices.len()], self.rows.iter().map(start).collect());
        let (mut point, mut infeasibility) = (Point { x, pairs }, 1.0);
        for _ in 0..MAX_ITERATIONS {
            let barrier = point.mean_product(&point, 0.0);
            if barrier.max(infeasibility) < CONVERGED {
                break;
            }
            let matrix = self.matrix(pattern, &point);
            let mut shifts = [1.0, 1e3, 1e6].into_iter().map(|more| more * self.damping);
            let Some(factors) = shifts.find_map(|shift| matrix.factors(shift, halt)) else { break };
            let affine = self.newton_step(&factors, &point, |_| 0.0);
            let fall = point.mean_product(&affine, point.longest(&affine).min(1.0)) / barrier;
            let aim = (barrier * fall.powi(3)).max(CONVERGED / 10.0);
            let step = self
                .newton_step(&factors, &point, |k| aim - affine.pairs[k][0] * affine.pairs[k][1]);
            let length = (0.995 * point.longest(&step)).min(1.0);
            point.x.iter_mut().zip(&step.x).for_each(|(x, change)| *x += length * change);
            for (pair, change) in point.pairs.iter_mut().zip(&step.pairs) {
                *pair = [pair[0] + length * change[0], pair[1] + length * change[1]];
            }
            infeasibility *= 1.0 - length;
        }
        (!halt() && point.x.iter().all(|x| x.is_finite())).then_some(point.x)
    }

    fn blocks(&self) -> impl Iterator<Item = &[Row]> {
        self.rows.chunk_by(|one, next| one.unknowns == next.unknowns)
    }

    fn weight(&self, [slack, multiplier]: [f64; 2]) -> f64 {
        multiplier / (self.softness * multiplier + slack)
    }

    /// The normal equations, without the damping.
    fn matrix<'p>(&self, pattern: &'p Pattern, point: &Point) -> Matrix<'p, f64> {
        let (mut matrix, mut pairs) = (Matrix::zeros(pattern), point.pairs.iter());
        for block in self.blocks() {
            let mut sums = [[0.0; 8]; 8];
            for (row, pair) in block.iter().zip(&mut pairs) {
                let weight = self.weight(*pair);
                for (sums, slope) in sums.iter_mut().zip(row.slopes).filter(|it| it.1 != 0.0) {
                    for (sum, other) in sums.iter_mut().zip(&row.slopes) {
                        *sum += weight * slope * other;
                    }
                }
            }
            let unknowns = block[0].unknowns;
            for (one, other) in (0..8).flat_map(|one| (one..8).map(move |other| (one, other))) {
                if sums[one][other] != 0.0 {
                    *matrix.entry(unknowns[one], unknowns[other]) += sums[one][other];
                }
            }
        }
        matrix
    }

    /// The step towards the point where each row's slack times its multiplier is its `aim`.
    fn newton_step(&self, factors: &Factors<f64>, at: &Point, aim: impl Fn(usize) -> f64) -> Point {
        let gradient = at.x.iter().zip(self.prices).map(|(x, price)| -self.damping * x - price);
        let (mut right, mut pairs) = (gradient.collect::<Vec<_>>(), at.pairs.clone());
        for (k, (row, pair)) in self.rows.iter().zip(&mut pairs).enumerate() {
            let (multiplier, weight) = (pair[1], self.weight(*pair));
            let value = row.excess + row.change(&at.x) + self.softness * multiplier;
            pair[1] = weight * (aim(k) / multiplier - value);
            row.add_to(&mut right, multiplier + pair[1]);
        }
        let x = factors.solve(&right);
        for (k, (row, pair)) in self.rows.iter().zip(&mut pairs).enumerate() {
            let [slack, multiplier] = at.pairs[k];
            let change = pair[1] - self.weight(at.pairs[k]) * row.change(&x);
            *pair = [(aim(k) - slack * change) / multiplier - slack, change];
        }
        Point { x, pairs }
    }
}

impl Point {
    /// The mean of slack times multiplier, after a share of a step.
    fn mean_product(&self, step: &Self, share: f64) -> f64 {
        let product =
            |(a, b): (&[f64; 2], &[f64; 2])| (a[0] + share * b[0]) * (a[1] + share * b[1]);
        self.pairs.iter().zip(&step.pairs).map(product).sum::<f64>()
            / self.pairs.len().max(1) as f64
    }

    /// The share of a step at which a slack or a multiplier first reaches 0.
    fn longest(&self, step: &Self) -> f64 {
        let both = self.pairs.as_flattened().iter().zip(step.pairs.as_flattened());
        1.0 / both.map(|(value, change)| -change / value).fold(f64::MIN_POSITIVE, f64::max)
    }
}
