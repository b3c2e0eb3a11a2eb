//! The best certified packing so far, by exact comparison.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::problem::sizes::sum_of_sizes;
use crate::problem::{Instance, Number, Objective, Packing, Size};
use crate::repair::{Repaired, has_sheets};
use crate::verify::wall_lines;

/// Enough to tell a side from an apothem in the last of the digits that a number may have.
const BITS: u32 = 4096;

pub struct Best {
    objective: Objective,
    /// The items as they were given, by which sizes are measured.
    given: Instance,
    held: Option<(BigRational, Repaired)>,
}

impl Best {
    pub fn new(objective: Objective, given: &Instance) -> Self {
        Self { objective, given: given.clone(), held: None }
    }

    pub fn get(&self) -> Option<&Repaired> {
        self.held.as_ref().map(|(_, best)| best)
    }

    pub fn take(self) -> Option<Repaired> {
        self.held.map(|(_, best)| best)
    }

    /// Keeps a packing if it is strictly better. Gives by what share it is worse than the best was,
    /// which is negative for a gain.
    pub fn offer(&mut self, offered: Repaired) -> f64 {
        let new = self.cost(&offered.packing);
        let loss = self.held.as_ref().map_or(f64::NEG_INFINITY, |(old, _)| excess(&new, old));
        // Sheets never change, and what is offered later has been pushed further left.
        if self.held.as_ref().is_none_or(|(old, _)| new < *old || has_sheets(&offered.packing)) {
            self.held = Some((new, offered));
        }
        loss
    }

    /// By what share one packing is worse than another.
    pub fn loss(&self, one: &Packing, other: &Packing) -> f64 {
        excess(&self.cost(one), &self.cost(other))
    }

    /// A measure of the container, or minus one of the items. Less is better.
    fn cost(&self, packing: &Packing) -> BigRational {
        if self.objective == Objective::SumOfSizes {
            return -sum_of_sizes(&self.given, packing.instance());
        } else if self.objective == Objective::CommonScale {
            let movable = packing.items().iter().filter(|item| item.fixed_pose().is_none());
            return -movable.map(|item| item.shape().length()).max().unwrap_or_default();
        }
        match packing.container().size() {
            Some(
                Size::Rectangle { width: one, height: other } | Size::Ellipse { a: one, b: other },
            ) => one.exact() * other.exact(),
            Some(Size::Radius(length) | Size::Apothem(length)) => length.exact(),
            Some(Size::Vertices { scale, .. } | Size::Outline { scale, .. }) => {
                scale.as_ref().unwrap_or(&Number::ONE).exact()
            }
            Some(Size::Side(_) | Size::Circumradius(_)) | None => {
                let first = wall_lines(packing.container(), BITS).next();
                first.map(|[_, _, apothem]| apothem).unwrap_or_default()
            }
        }
    }
}

fn excess(new: &BigRational, old: &BigRational) -> f64 {
    if old.is_zero() { 0.0 } else { ((new - old) / old.abs()).to_f64().unwrap_or(0.0) }
}
