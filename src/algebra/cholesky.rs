//! Sparse symmetric systems, solved by the factorisation L·D·Lᵀ in any arithmetic.

use std::collections::BTreeSet;
use std::mem::take;

use super::real::Real;

/// A fill-reducing elimination order, and the sparsity pattern of L.
pub struct Pattern {
    /// Each unknown's place in that order, by which rows and columns are numbered.
    places: Vec<usize>,
    /// For each column, the rows below the diagonal, in order.
    below: Vec<Vec<usize>>,
    /// For each row, the columns left of the diagonal, each with the row's index in `below`.
    left: Vec<Vec<(usize, usize)>>,
    /// The entries of L when the order was chosen.
    least_fill: usize,
}

/// A new order is sought once the old one would fill this many times the entries that it first did.
const STALE: f64 = 1.15;

impl Pattern {
    /// The pattern for `count` unknowns, in which each group is a clique.
    ///
    /// The first `shared` unknowns have dense rows, so they simply come last. Ordering costs
    /// far more than factoring, so the order of an `earlier` pattern is kept while it serves.
    pub fn new(
        count: usize,
        shared: usize,
        groups: impl Iterator<Item = Vec<usize>>,
        earlier: Option<&Self>,
    ) -> Self {
        let mut neighbours = vec![Vec::new(); count];
        for group in groups {
            group
                .iter()
                .filter(|&&one| one >= shared)
                .for_each(|&one| neighbours[one].extend(&group));
        }
        for (unknown, list) in neighbours.iter_mut().enumerate() {
            list.extend(unknown + 1..shared);
            list.sort_unstable();
            list.dedup();
            list.retain(|&other| other != unknown);
        }
        let reused = earlier.map(|old| Self {
            least_fill: old.least_fill,
            ..Self::filled(&neighbours, old.places.clone())
        });
        reused.filter(|new| new.fill() as f64 <= STALE * new.least_fill as f64).unwrap_or_else(
            || Self::filled(&neighbours, minimum_degree(neighbours.clone(), shared)),
        )
    }

    /// The symbolic factorisation: each column passes its rows on to its parent in the elimination tree.
    fn filled(neighbours: &[Vec<usize>], places: Vec<usize>) -> Self {
        let mut below = vec![Vec::new(); places.len()];
        for (&one, list) in places.iter().zip(neighbours) {
            list.iter().for_each(|&k| below[one.min(places[k])].push(one.max(places[k])));
        }
        let mut left = vec![Vec::new(); places.len()];
        for column in 0..places.len() {
            let mut rows = take(&mut below[column]);
            // This sort merges runs that are in order already.
            rows.sort();
            rows.dedup();
            rows.iter().enumerate().for_each(|(index, &row)| left[row].push((column, index)));
            if let [parent, rest @ ..] = &rows[..] {
                below[*parent].extend(rest);
            }
            below[column] = rows;
        }
        Self { least_fill: below.iter().map(Vec::len).sum(), places, below, left }
    }

    fn fill(&self) -> usize {
        self.below.iter().map(Vec::len).sum()
    }
}

/// Each unknown's place in Tinney and Walker's minimum degree order (1967), with the `shared` ones last.
fn minimum_degree(mut neighbours: Vec<Vec<usize>>, shared: usize) -> Vec<usize> {
    let count = neighbours.len();
    let mut waiting: BTreeSet<_> = (shared..count).map(|k| (neighbours[k].len(), k)).collect();
    let mut places: Vec<usize> = (0..count).map(|k| count - shared + k).collect();
    for place in 0..count - shared {
        let Some((_, next)) = waiting.pop_first() else { break };
        let clique = take(&mut neighbours[next]);
        for &one in clique.iter().filter(|&&one| one >= shared) {
            let list = &mut neighbours[one];
            waiting.remove(&(list.len(), one));
            list.extend(&clique);
            list.sort();
            list.dedup();
            list.retain(|&other| other != one && other != next);
            waiting.insert((list.len(), one));
        }
        places[next] = place;
    }
    places
}

/// A symmetric matrix whose entries all lie in a pattern.
#[derive(Clone)]
pub struct Matrix<'a, R> {
    pattern: &'a Pattern,
    diagonal: Vec<R>,
    below: Vec<Vec<R>>,
}

impl<'a, R: Real> Matrix<'a, R> {
    pub fn zeros(pattern: &'a Pattern) -> Self {
        let below = pattern.below.iter().map(|rows| vec![R::default(); rows.len()]).collect();
        Self { pattern, diagonal: vec![R::default(); pattern.places.len()], below }
    }

    /// The entry of two unknowns that are the same, or in one group.
    pub fn entry(&mut self, one: usize, other: usize) -> &mut R {
        let (one, other) = (self.pattern.places[one], self.pattern.places[other]);
        let (column, row) = (one.min(other), one.max(other));
        if row == column {
            return &mut self.diagonal[row];
        }
        &mut self.below[column][self.pattern.below[column].partition_point(|&above| above < row)]
    }

    /// Adds `weight`·v·vᵀ, for a sparse v within one group.
    pub fn add_square(&mut self, weight: &R, vector: &[(usize, R)]) {
        for (index, (one, first)) in vector.iter().enumerate() {
            let weighted = weight.times(first);
            for (other, second) in &vector[index..] {
                self.entry(*one, *other).add_product(&weighted, second);
            }
        }
    }

    /// The factors of this matrix plus `shift` on its diagonal, if that is positive definite.
    ///
    /// It also gives nothing once `is_stopped`, since a large matrix of long numbers takes seconds.
    pub fn factors(&self, shift: f64, is_stopped: &dyn Fn() -> bool) -> Option<Factors<'a, R>> {
        let Self { pattern, mut diagonal, mut below } = self.clone();
        // Rounding alone must not make a pivot negative.
        let (shift, rounding) = (R::of(shift), R::of(0.5f64.powi(R::BITS as i32 - 3)));
        let mut work = vec![R::default(); diagonal.len()];
        for (column, rows) in pattern.below.iter().enumerate() {
            work[column] = diagonal[column].plus(&shift);
            work[column].add_product(&diagonal[column], &rounding);
            rows.iter().zip(&mut below[column]).for_each(|(&row, entry)| work[row] = take(entry));
            for &(earlier, index) in &pattern.left[column] {
                let (rows, entries) = (&pattern.below[earlier][index..], &below[earlier][index..]);
                let factor = entries[0].times(&diagonal[earlier]).negated();
                rows.iter().zip(entries).for_each(|(&row, l)| work[row].add_product(l, &factor));
            }
            let pivot = take(&mut work[column]);
            if !(pivot.float() > 0.0 && pivot.float().is_finite()) || is_stopped() {
                return None;
            }
            below[column] = rows.iter().map(|&row| work[row].over(&pivot)).collect();
            diagonal[column] = pivot;
        }
        Some(Factors(Self { pattern, diagonal, below }))
    }
}

/// D on the diagonal, and L below it.
pub struct Factors<'a, R>(Matrix<'a, R>);

impl<R: Real> Factors<'_, R> {
    /// Solves L·D·Lᵀ·x = `right`, by forward and back substitution.
    pub fn solve(&self, right: &[R]) -> Vec<R> {
        let Matrix { pattern, diagonal, below } = &self.0;
        let mut x = vec![R::default(); right.len()];
        pattern.places.iter().zip(right).for_each(|(&place, value)| x[place] = value.clone());
        for (column, rows) in pattern.below.iter().enumerate() {
            let factor = x[column].negated();
            rows.iter().zip(&below[column]).for_each(|(&row, l)| x[row].add_product(l, &factor));
        }
        for (column, rows) in pattern.below.iter().enumerate().rev() {
            let mut known = R::default();
            rows.iter().zip(&below[column]).for_each(|(&row, l)| known.add_product(l, &x[row]));
            x[column] = x[column].over(&diagonal[column]).minus(&known);
        }
        pattern.places.iter().map(|&place| take(&mut x[place])).collect()
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn sparse_solutions_agree_with_dense_ones_and_indefinite_matrices_are_refused() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut vector = |_| {
            let ranges = [0..2, 2..14, 14..27, 27..40];
            ranges.map(|range| (random.random_range(range), random.random_range(-1.0..1.0)))
        };
        let vectors: Vec<[(usize, f64); 4]> = (0..50).map(&mut vector).collect();
        let pattern =
            Pattern::new(40, 2, vectors.iter().map(|all| all.map(|(k, _)| k).into()), None);
        let (mut sparse, mut dense) = (Matrix::zeros(&pattern), DMatrix::identity(40, 40) * 0.1);
        for entries in &vectors {
            sparse.add_square(&2.0, entries);
            let mut full = DVector::zeros(40);
            entries.iter().for_each(|&(index, value)| full[index] = value);
            dense += &full * full.transpose() * 2.0;
        }
        let right: Vec<f64> = (0..40).map(f64::from).collect();
        let solution = sparse.factors(0.1, &|| false).unwrap().solve(&right);
        assert!((dense * DVector::from(solution) - DVector::from(right)).amax() < 1e-10);
        assert!(sparse.factors(-1.0, &|| false).is_none());
    }
}
