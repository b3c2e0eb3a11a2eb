//! A spatial index that finds the pairs of items whose boxes meet.

use std::collections::BTreeMap;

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
    /// By sheet: the boxes, and the items that have none.
    trees: BTreeMap<u32, (Boxes, Option<slivers::Node>)>,
}

pub type Boxes = RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>;

/// The boxes of some items, each with its index.
pub fn boxes<'b>(
    bodies: impl Iterator<Item = &'b Body<'b>>,
    extent: impl Fn(&Body) -> Vector,
) -> Boxes {
    let entry = |body: &Body| GeomWithData::new(envelope(body, extent(body)).into(), body.index);
    RTree::bulk_load(bodies.map(entry).collect())
}

impl<'a> Neighbours<'a> {
    /// `extent` gives half the width and height of an item's box, about its true centre.
    pub fn new(bodies: &'a [Body<'a>], extent: fn(&Body) -> Vector) -> Self {
        Self::with_slivers(bodies, extent, |_| false)
    }

    /// Finds at least the pairs that lack their clearance, with the best box for each item.
    pub fn tightest(bodies: &'a [Body<'a>]) -> Self {
        Self::with_slivers(bodies, |body| body.extent(), slivers::is_sliver)
    }

    fn with_slivers(
        bodies: &'a [Body<'a>],
        extent: fn(&Body) -> Vector,
        is_sliver: fn(&Body) -> bool,
    ) -> Self {
        let mut sheets: BTreeMap<u32, Vec<&Body>> = BTreeMap::new();
        bodies.iter().for_each(|body| sheets.entry(body.placement.sheet()).or_default().push(body));
        let trees_of = |all: Vec<&'a Body<'a>>| {
            let (slivers, others): (Vec<_>, Vec<_>) = all.iter().partition(|it| is_sliver(it));
            match slivers.len() {
                ..MANY_SLIVERS => (boxes(all.into_iter(), extent), None),
                _ => (boxes(others.into_iter(), extent), slivers::Node::tree(&slivers)),
            }
        };
        Self {
            bodies,
            extent,
            trees: sheets.into_iter().map(|(sheet, all)| (sheet, trees_of(all))).collect(),
        }
    }

    /// The larger items on its sheet whose boxes meet this one's, with ties going by index.
    ///
    /// So each pair comes up once, and a large item among many small ones has few neighbours.
    pub fn of(&self, body: &'a Body) -> impl Iterator<Item = &'a Body<'a>> {
        let rank = |body: &Body| (body.shape.reach(), body.index);
        let (boxes, slivers) = &self.trees[&body.placement.sheet()];
        boxes
            .locate_in_envelope_intersecting(envelope(body, (self.extent)(body)))
            .map(|entry| entry.data)
            .chain(slivers.iter().flat_map(|tree| tree.near(body)))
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
