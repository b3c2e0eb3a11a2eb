//! A spatial index that finds the pairs of items whose boxes meet.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::item::body::Body;
use super::slivers;
use crate::geometry::Vector;

/// With fewer slivers than this, their pairs are too few to be worth a tree.
const MANY_SLIVERS: usize = 64;

/// An upright box around each item. An R-tree copes with items of any mix of sizes.
pub struct Neighbours<'a> {
    bodies: &'a [Body<'a>],
    extent: fn(&Body) -> Vector,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// The items that are not in the R-tree.
    slivers: Option<slivers::Node>,
}

impl<'a> Neighbours<'a> {
    /// `extent` gives half the width and height of an item's box, about its true centre.
    pub fn new(bodies: &'a [Body<'a>], extent: fn(&Body) -> Vector) -> Self {
        Self::with_slivers(bodies, extent, bodies.iter(), &[])
    }

    /// Finds at least the pairs that lack their clearance, with the best box for each item.
    pub fn tightest(bodies: &'a [Body<'a>]) -> Self {
        let (slivers, others): (Vec<_>, Vec<_>) =
            bodies.iter().partition(|it| slivers::is_sliver(it));
        match slivers.len() {
            ..MANY_SLIVERS => Self::new(bodies, |body| body.extent()),
            _ => Self::with_slivers(bodies, |body| body.extent(), others.into_iter(), &slivers),
        }
    }

    fn with_slivers(
        bodies: &'a [Body<'a>],
        extent: fn(&Body) -> Vector,
        others: impl Iterator<Item = &'a Body<'a>>,
        slivers: &[&Body],
    ) -> Self {
        let entry =
            |body: &Body| GeomWithData::new(envelope(body, extent(body)).into(), body.index);
        let tree = RTree::bulk_load(others.map(entry).collect());
        Self { bodies, extent, tree, slivers: slivers::Node::tree(slivers) }
    }

    /// The larger items whose boxes meet this one's, with ties going by index.
    ///
    /// So each pair comes up once, and a large item among many small ones has few neighbours.
    pub fn of(&self, body: &'a Body) -> impl Iterator<Item = &'a Body<'a>> {
        let rank = |body: &Body| (body.shape.reach(), body.index);
        self.tree
            .locate_in_envelope_intersecting(envelope(body, (self.extent)(body)))
            .map(|entry| entry.data)
            .chain(self.slivers.iter().flat_map(|tree| tree.near(body)))
            .map(|index| &self.bodies[index])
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
