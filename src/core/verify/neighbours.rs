//! A spatial index that finds the pairs of items whose boxes meet.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::item::body::Body;
use crate::geometry::Vector;

/// An upright box around each item. An R-tree copes with items of any mix of sizes.
pub struct Neighbours<'a> {
    bodies: &'a [Body<'a>],
    extent: fn(&Body) -> Vector,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl<'a> Neighbours<'a> {
    /// `extent` gives half the width and height of an item's box, about its true centre.
    pub fn new(bodies: &'a [Body<'a>], extent: fn(&Body) -> Vector) -> Self {
        let entry =
            |body: &Body| GeomWithData::new(envelope(body, extent(body)).into(), body.index);
        Self { bodies, extent, tree: RTree::bulk_load(bodies.iter().map(entry).collect()) }
    }

    /// The larger items whose boxes meet this one's, with ties going by index.
    ///
    /// So each pair comes up once, and a large item among many small ones has few neighbours.
    pub fn of(&self, body: &'a Body) -> impl Iterator<Item = &'a Body<'a>> {
        let rank = |body: &Body| (body.shape.reach(), body.index);
        self.tree
            .locate_in_envelope_intersecting(envelope(body, (self.extent)(body)))
            .map(|entry| &self.bodies[entry.data])
            .filter(move |other| rank(other) > rank(body))
    }
}

/// The item's box, rounded outward. The limits on lengths keep it finite.
pub fn envelope(body: &Body, half: Vector) -> AABB<[f64; 2]> {
    let (x, y) = (body.center.x, body.center.y);
    AABB::from_corners(
        [(x - half.x).lo(), (y - half.y).lo()],
        [(x + half.x).hi(), (y + half.y).hi()],
    )
}
