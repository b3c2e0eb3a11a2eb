//! The dual simplex method in row form, for a few dozen columns and rows that come and go.

use std::hint::select_unpredictable;

use nalgebra::DMatrix;

/// Σ weights × columns ≥ bound. `tag` says where it came from.
#[derive(Clone, Copy, Debug)]
pub struct Row<T> {
    pub weights: [f64; 6],
    pub columns: [u8; 6],
    pub bound: f64,
    pub tag: T,
}

impl<T> Row<T> {
    /// From at most six terms.
    pub fn new(terms: impl IntoIterator<Item = (usize, f64)>, bound: f64, tag: T) -> Self {
        let mut row = Self { weights: [0.0; 6], columns: [0; 6], bound, tag };
        for (k, (column, weight)) in terms.into_iter().enumerate() {
            (row.columns[k], row.weights[k]) = (column as u8, weight);
        }
        row
    }

    fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        (0..6).map(|k| (self.columns[k].into(), self.weights[k]))
    }

    #[inline(always)]
    pub fn violation(&self, point: &[f64]) -> f64 {
        let term = |k: usize| self.weights[k] * point[usize::from(self.columns[k])];
        self.bound - (term(0) + term(1)) - (term(2) + term(3) + (term(4) + term(5)))
    }
}

/// Why the pivots stopped.
pub enum Stop<T> {
    /// No row is violated.
    Optimal,
    /// The objective has passed the limit.
    Above,
    /// These rows, with these multipliers, contradict each other.
    Infeasible(Vec<(Row<T>, f64)>),
    /// It took too many.
    Stalled,
}

/// A program that minimises its last column.
#[derive(Clone)]
pub struct Simplex<T> {
    /// As many rows as there are columns, all tight at the point.
    basis: Vec<Row<T>>,
    /// The basis's inverse, with a row for each column. The last holds the multipliers.
    inverse: Vec<f64>,
    point: Vec<f64>,
    /// The pivots since the inverse was last computed afresh.
    age: usize,
    /// The rows outside the basis, oldest first.
    pub pool: Vec<Row<T>>,
}

/// The most columns.
const WIDTH: usize = 3 * crate::verify::bound::MAX_BODIES + 4;

impl<T: Copy> Simplex<T> {
    /// It starts where each column is at its floor.
    pub fn new(floors: Vec<f64>, tag: T) -> Self {
        let (count, stride) = (floors.len(), floors.len().next_multiple_of(4));
        let mut inverse = vec![0.0; count * stride];
        (0..count).for_each(|k| inverse[k * stride + k] = 1.0);
        let basis = (0..count).map(|k| Row::new([(k, 1.0)], floors[k], tag)).collect();
        Self { basis, inverse, point: floors, age: 0, pool: Vec::new() }
    }

    /// The same basis, with another pool.
    pub fn with_pool(&self, pool: Vec<Row<T>>) -> Self {
        let (basis, inverse) = (self.basis.clone(), self.inverse.clone());
        Self { basis, inverse, point: self.point.clone(), age: self.age, pool }
    }

    pub fn point(&self) -> &[f64] {
        &self.point
    }

    pub fn objective(&self) -> f64 {
        self.point[self.point.len() - 1]
    }

    fn stride(&self) -> usize {
        self.point.len().next_multiple_of(4)
    }

    fn duals(&self) -> &[f64] {
        &self.inverse[self.inverse.len() - self.stride()..]
    }

    /// The basis's rows, with their multipliers.
    pub fn multipliers(&self) -> impl Iterator<Item = (Row<T>, f64)> {
        self.basis.iter().copied().zip(self.duals().iter().copied())
    }

    /// Pivots on the most violated row, until none is violated by more than `tolerance`.
    #[inline(always)]
    pub fn optimise(&mut self, limit: f64, tolerance: f64) -> Stop<T> {
        let (count, stride) = (self.point.len(), self.stride());
        let (mut duals, mut entering) = ([0.0; WIDTH], [0.0; WIDTH]);
        let (duals, entering) = (&mut duals[..count], &mut entering[..stride]);
        // Degenerate programs cycle unless the multipliers are perturbed, each by its own amount.
        for (k, (dual, exact)) in duals.iter_mut().zip(self.duals()).enumerate() {
            *dual = exact.max(0.0) + 1e-11 * (1.0 + (k * 157 % 256) as f64 / 256.0);
        }
        for _ in 0..100 + 4 * count {
            if self.objective() > limit {
                return Stop::Above;
            }
            let (mut worst, mut violation) = (usize::MAX, tolerance);
            for (place, row) in self.pool.iter().enumerate() {
                let own = row.violation(&self.point);
                (worst, violation) =
                    select_unpredictable(own > violation, (place, own), (worst, violation));
            }
            let Some(&row) = self.pool.get(worst) else { return Stop::Optimal };

            // The entering row as a sum of the basis's.
            entering.fill(0.0);
            for (column, weight) in row.terms() {
                add_multiple(entering, &self.inverse[column * stride..][..stride], weight);
            }
            let (mut leaving, mut steepest) = (usize::MAX, 0.0);
            for (k, (&share, dual)) in entering.iter().zip(&*duals).enumerate() {
                let rate = select_unpredictable(share > 1e-7, share, 0.0) / dual;
                (leaving, steepest) =
                    select_unpredictable(rate > steepest, (k, rate), (leaving, steepest));
            }
            if leaving == usize::MAX {
                let opposed = self.basis.iter().zip(&*entering).map(|(row, share)| (*row, -share));
                return Stop::Infeasible(opposed.chain([(row, 1.0)]).collect());
            }

            let (pivot, step) = (1.0 / entering[leaving], 1.0 / steepest);
            entering[leaving] -= 1.0;
            for (dual, share) in duals.iter_mut().zip(&*entering) {
                *dual = (*dual - step * share).max(1e-16);
            }
            for (line, value) in self.inverse.chunks_exact_mut(stride).zip(&mut self.point) {
                let factor = line[leaving] * pivot;
                *value += factor * violation;
                add_multiple(line, entering, -factor);
            }
            self.pool[worst] = std::mem::replace(&mut self.basis[leaving], row);
            self.age += 1;
        }
        Stop::Stalled
    }

    /// Computes the inverse afresh, if its errors have had time to grow.
    pub fn refactorise(&mut self) {
        if self.age < 200 {
            return;
        }
        let (count, stride) = (self.point.len(), self.stride());
        let mut matrix = DMatrix::<f64>::zeros(count, count);
        for (k, row) in self.basis.iter().enumerate() {
            row.terms().for_each(|(column, weight)| matrix[(k, column)] += weight);
        }
        self.age = 0;
        let Some(inverse) = matrix.try_inverse() else { return };
        for (column, line) in self.inverse.chunks_exact_mut(stride).enumerate() {
            (0..count).for_each(|k| line[k] = inverse[(column, k)]);
            self.point[column] = line.iter().zip(&self.basis).map(|(q, row)| q * row.bound).sum();
        }
    }
}

/// Both have a multiple of four entries.
#[inline(always)]
fn add_multiple(sum: &mut [f64], terms: &[f64], factor: f64) {
    for (sum, terms) in sum.as_chunks_mut::<4>().0.iter_mut().zip(terms.as_chunks::<4>().0) {
        for lane in 0..4 {
            sum[lane] += factor * terms[lane];
        }
    }
}
