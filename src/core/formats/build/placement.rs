//! Which angles in degrees stay exact.

use crate::formats::syntax::{integer, radians};
use crate::problem::{Angle, ExactShape, Invalid, Item, Number, Placement};

/// An item's pose. Degrees stay exact for a polygon and for an item with limited turns.
/// Another egg's become radians, which is all that version 1 of our formats holds.
pub fn placement_of(item: &Item, x: Number, y: Number, angle: Angle) -> Result<Placement, Invalid> {
    let keeps_degrees = match item.shape() {
        ExactShape::Egg(_) => item.rotations().is_some(),
        ExactShape::Polygon(_) | ExactShape::Outline(_) => true,
    };
    match angle {
        Angle::Degrees(degrees) if !keeps_degrees => {
            Placement::new(x, y, radians(&(degrees.exact() / integer(180)))?)
        }
        angle => Placement::turned(x, y, angle),
    }
}
