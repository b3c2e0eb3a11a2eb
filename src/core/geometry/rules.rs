//! What a packing must obey, besides having no overlaps.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

/// How an item may move.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Freedom {
    #[default]
    Free,
    /// It may move anywhere, but only at these angles, in radians. There is at least one.
    Angles(Arc<[f64]>),
    /// It stays at the pose that it has.
    Fixed,
}

impl Freedom {
    /// The allowed angle that is nearest to `theta`.
    pub fn nearest_angle(&self, theta: f64) -> f64 {
        let nearer = |one: &f64, other: &f64| {
            angle_between(*one, theta).total_cmp(&angle_between(*other, theta))
        };
        match self {
            Self::Angles(angles) => angles.iter().copied().min_by(nearer).unwrap_or(theta),
            Self::Free | Self::Fixed => theta,
        }
    }
}

/// An item's size, where sizes are free.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FreeSize {
    /// Its size at the factor 1, in the instance's units whatever the layout's. It is 0 if it is fixed.
    pub unscaled: f64,
    /// How many times as large as the instance's item the layout's is.
    pub factor: f64,
}

impl FreeSize {
    /// A start has no smaller factor than this, since a model could not scale such a shape back up.
    pub const LEAST: f64 = 0.02;
    /// An item with a smaller factor than this is written as a point.
    pub const VANISHED: f64 = 1e-7;
}

/// The rules of a layout.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rules {
    /// The least distance between two items, unless both are fixed.
    pub clearance: f64,
    /// The least distance from the wall to an item that is not fixed.
    pub margin: f64,
    /// One for each item, or none if all are free.
    pub freedoms: Vec<Freedom>,
    /// One for each item if sizes are free, and otherwise none.
    pub sizes: Vec<FreeSize>,
}

impl Rules {
    /// How the item at `index` may move.
    pub fn freedom(&self, index: usize) -> &Freedom {
        self.freedoms.get(index).unwrap_or(&Freedom::Free)
    }

    pub fn is_fixed(&self, index: usize) -> bool {
        *self.freedom(index) == Freedom::Fixed
    }

    pub fn has_free_sizes(&self) -> bool {
        !self.sizes.is_empty()
    }

    pub fn has_fixed_items(&self) -> bool {
        self.freedoms.contains(&Freedom::Fixed)
    }

    /// The least distance between two items.
    pub fn clearance_of(&self, one: usize, other: usize) -> f64 {
        if self.is_fixed(one) && self.is_fixed(other) { 0.0 } else { self.clearance }
    }

    /// The least distance from an item to the wall.
    pub fn margin_of(&self, index: usize) -> f64 {
        if self.is_fixed(index) { 0.0 } else { self.margin }
    }

    /// The rules of a layout at `factor` times the size.
    pub fn scaled(&self, factor: f64) -> Self {
        Self { clearance: self.clearance * factor, margin: self.margin * factor, ..self.clone() }
    }

    /// The rules of a layout that is turned by `angle`.
    pub fn turned(&self, angle: f64) -> Self {
        let turn = |freedom: &Freedom| match freedom {
            Freedom::Angles(angles) => Freedom::Angles(angles.iter().map(|a| a + angle).collect()),
            Freedom::Free | Freedom::Fixed => freedom.clone(),
        };
        Self { freedoms: self.freedoms.iter().map(turn).collect(), ..self.clone() }
    }
}

/// The size of the shortest turn from one angle to another, from 0 to π.
pub fn angle_between(one: f64, other: f64) -> f64 {
    ((other - one + PI).rem_euclid(TAU) - PI).abs()
}
