//! The pairs of items that may be near each other, through a spatial index.

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use crate::geometry::{Placed, Vector};

type Bounds = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// The pairs whose boxes meet when each is grown by its margin, in order. `None` past `most`.
pub fn pairs(items: &[Placed], margins: &[f64], most: usize) -> Option<Vec<[usize; 2]>> {
    let count = items.len();
    if margins.iter().any(|margin| margin.is_infinite()) {
        let all = (0..count).flat_map(|first| (first + 1..count).map(move |next| [first, next]));
        return Some(all.collect());
    }
    let grown = |(index, (item, &margin))| Bounds::new(bounds(item, margin), index);
    let tree = RTree::bulk_load(items.par_iter().zip(margins).enumerate().map(grown).collect());
    let mut found = Vec::new();
    for one in &tree {
        let met = tree.locate_in_envelope_intersecting(one.envelope());
        found.extend(met.filter(|other| one.data < other.data).map(|other| [one.data, other.data]));
        if found.len() > most {
            return None;
        }
    }
    found.par_sort_unstable();
    Some(found)
}

fn bounds(item: &Placed, margin: f64) -> Rectangle<[f64; 2]> {
    let reach = |x, y| item.hull_support(Vector::new(x, y)).value + margin;
    Rectangle::from_corners(
        [-reach(-1.0, 0.0), -reach(0.0, -1.0)],
        [reach(1.0, 0.0), reach(0.0, 1.0)],
    )
}
