//! The elite pool: the best few distinct arrangements found.

use super::task::Arrangement;

const KEPT: usize = 4;
/// Sizes that differ by less than this share belong to one packing.
const SAME: f64 = 3e-8;
/// The estimates may rank packings wrongly that are within this share of the best.
const NEAR_TIE: f64 = 5e-5;

/// Unloaded arrangements with their sizes, from the smallest up.
#[derive(Clone, Default)]
pub struct Elite(Vec<(f64, Arrangement)>);

impl Elite {
    pub fn best_size(&self) -> f64 {
        self.0.first().map_or(f64::INFINITY, |best| best.0)
    }

    /// Only an arrangement that is smaller than this is worth keeping.
    pub fn bound(&self) -> f64 {
        let last = self.0.get(KEPT - 1).map_or(f64::INFINITY, |last| last.0);
        last.min(self.best_size() * (1.0 + NEAR_TIE))
    }

    pub fn offer(&mut self, size: f64, arrangement: &Arrangement) {
        let is_known = self.0.iter().any(|kept| (kept.0 - size).abs() < SAME * size);
        if size < self.bound() && !is_known {
            let place = self.0.partition_point(|kept| kept.0 < size);
            self.0.insert(place, (size, arrangement.clone()));
            self.0.truncate(KEPT);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|(size, arrangement)| self.offer(*size, arrangement));
    }

    /// The best and those that nearly tie with it.
    pub fn contenders(&self) -> impl Iterator<Item = &Arrangement> {
        let bound = self.best_size() * (1.0 + NEAR_TIE);
        self.0.iter().filter(move |kept| kept.0 <= bound).map(|kept| &kept.1)
    }
}
