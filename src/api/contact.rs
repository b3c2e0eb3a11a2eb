//! What a caller can read of a contact.

use std::fmt;

use crate::contacts::{self, Touch};

/// A place where an item comes nearest to a wall or to another item. It is found, not proved.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Contact(pub(super) contacts::Contact);

impl Contact {
    /// The indices of its items, from 0: one at a wall, and otherwise two.
    pub fn items(&self) -> &[usize] {
        self.0.touch.items()
    }

    /// The container's side, from 1, if it is at a straight wall.
    pub fn side(&self) -> Option<u32> {
        match self.0.touch {
            Touch::Wall { side, .. } => side,
            Touch::Pair { .. } => None,
        }
    }

    /// A point on the boundary of the item, or of the later of the two.
    pub fn point(&self) -> [f64; 2] {
        self.0.point.into()
    }

    /// The distance from the wall, or between the items. It is negative for a violation.
    pub fn gap(&self) -> f64 {
        self.0.gap
    }

    /// The object that `verify --contacts --json` lists, with the multiplier and the kind of root.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::json!(self.0)
    }
}

/// A line of a listing, which counts items from 1.
impl fmt::Display for Contact {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
