//! What a lower bound says.

use super::room::Room;
use crate::problem::digits::to_figures;

/// A proved fact: no container of a [`Room`] that is at most so large holds all the items.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim {
    size: f64,
    score: f64,
}

impl Claim {
    /// It says only that no container is smaller than nothing.
    pub const TRIVIAL: Self = Self { size: 0.0, score: 0.0 };

    /// A little less than has been proved of `size`. Then the score holds as its shortest decimal
    /// too, and a checker that rounds in its own way can confirm it.
    pub(super) fn new(room: &Room, size: f64) -> Self {
        let size = size * (1.0 - 1e-9);
        // Twelve figures differ from the float by at most 5e-12 of it.
        let score = to_figures(room.score(size).lo() * (1.0 - 1e-11), 12);
        if score >= f64::MIN_POSITIVE { Self { size, score } } else { Self::TRIVIAL }
    }

    pub fn size(self) -> f64 {
        self.size
    }

    /// No packing has a smaller circumradius or area.
    pub fn score(self) -> f64 {
        self.score
    }
}
