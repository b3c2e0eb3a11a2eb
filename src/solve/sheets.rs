//! How a packing uses its sheets.

use crate::geometry::{Region, Vector};
use crate::problem::Packing;
use crate::verify::faithful_layout;

#[derive(Clone, Debug)]
pub struct SheetUse {
    /// For each sheet that has any items: its number, how many, and their share of its area.
    pub sheets: Vec<(u32, usize, f64)>,
    /// How far the last sheet's items and their margin reach from its left end.
    pub last_length: f64,
    /// The sheets before the last, and the share of that one's length.
    pub score: f64,
}

impl SheetUse {
    pub fn of(packing: &Packing) -> Self {
        let (layout, all) = (faithful_layout(packing).centered(), packing.sheets());
        let [left, right] = ends(&layout.region);
        let reach = |&item: &usize| {
            layout.items[item].hull_support(Vector::x()).value + layout.rules.margin_of(item)
        };
        let last = all.values().next_back().into_iter().flatten();
        let last_length = last.map(reach).fold(left, f64::max) - left;
        let used = |(&number, items): (&u32, &Vec<usize>)| {
            let area: f64 = items.iter().map(|&item| layout.items[item].shape.area()).sum();
            (number, items.len(), area / layout.region.area())
        };
        let score = (all.len() - 1) as f64 + (last_length / (right - left)).min(1.0);
        Self { sheets: all.iter().map(used).collect(), last_length, score }
    }
}

/// The least and the greatest x of a container that is upright about the origin.
fn ends(region: &Region) -> [f64; 2] {
    let corners = region.corners();
    [-1.0, 1.0].map(|sign| {
        let along = Vector::x() * sign;
        sign * match &region.outline {
            Some(outline) => outline.hull_support(along).value * region.stretch.x,
            None if corners.is_empty() => region.stretch.x,
            None => corners.iter().map(|corner| corner.dot(&along)).fold(f64::MIN, f64::max),
        }
    })
}
