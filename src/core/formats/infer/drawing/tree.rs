//! Which closed shape lies in which, and which of them are sheets.

use std::cell::OnceCell;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::closed::{Closed, Lie};
use crate::formats::error::{Cause, Parsed};
use crate::formats::syntax::{Drawing, bounds};
use crate::geometry::Vector;
use crate::problem::Container;

/// The most pairs of shapes whose boxes may meet.
const MOST_PAIRS: usize = 50_000_000;

pub struct Tree<'a> {
    /// From the largest to the smallest.
    pub shapes: Vec<Closed<'a>>,
    /// The shape that each lies directly in, or on.
    pub parents: Vec<Option<(usize, Lie)>>,
    /// Whether each only repeats its parent.
    pub is_repeat: Vec<bool>,
    drawing: &'a Drawing,
    /// The box of all that is in each copy of a block.
    extents: Vec<[Vector; 2]>,
    boxes: OnceCell<RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>>,
}

impl<'a> Tree<'a> {
    /// Every shape is a root until [`Self::grow`].
    pub fn new(mut shapes: Vec<Closed<'a>>, drawing: &'a Drawing) -> Self {
        shapes.sort_by(|one, other| {
            other.area.total_cmp(&one.area).then(one.origin.order.cmp(&other.origin.order))
        });
        let mut extents = vec![bounds([].into_iter()); drawing.outer_blocks.len() + 1];
        for shape in &shapes {
            for block in drawing.blocks_around(shape.origin.block) {
                let [least, most] = &mut extents[block];
                (*least, *most) = (least.inf(&shape.bounds[0]), most.sup(&shape.bounds[1]));
            }
        }
        let (parents, is_repeat) = (vec![None; shapes.len()], vec![false; shapes.len()]);
        Self { shapes, parents, is_repeat, drawing, extents, boxes: OnceCell::new() }
    }

    /// Finds each shape's parent. Equal ovals on each other are two items if they `may_pile`.
    pub fn grow(&mut self, may_pile: bool) -> Parsed<()> {
        let mut pairs = 0;
        for index in 0..self.shapes.len() {
            let shape = &self.shapes[index];
            let mut around: Vec<_> = self.near(shape.bounds).inspect(|_| pairs += 1).collect();
            if pairs > MOST_PAIRS {
                let what = "the number of pairs of shapes that lie on each other";
                return Err(Cause::Limit { what, limit: "50,000,000" }.into());
            }
            around.retain(|&it| {
                it < index && !self.is_repeat[it] && self.shapes[it].spans(shape.bounds)
            });
            // Where parts overlap, a hole lies in both, and belongs to that of its own path or block.
            around.sort_by_cached_key(|&other| (self.are_kin(index, other), other));
            let mut lies = around.into_iter().rev().map(|it| (it, shape.lie_in(&self.shapes[it])));
            self.parents[index] = lies.find(|(_, lie)| matches!(lie, Lie::Same | Lie::Inside));
            if let Some((other, Lie::Same)) = self.parents[index] {
                let are_ovals = shape.oval().and(self.shapes[other].oval()).is_some();
                self.is_repeat[index] = !(self.are_copies(index, other) || may_pile && are_ovals);
            }
        }
        Ok(())
    }

    /// The shapes whose boxes meet this one.
    pub fn near(&self, [least, most]: [Vector; 2]) -> impl Iterator<Item = usize> {
        let boxed = |(index, Closed { bounds: [least, most], .. }): (usize, &Closed)| {
            GeomWithData::new(Rectangle::from_corners((*least).into(), (*most).into()), index)
        };
        let boxes = self
            .boxes
            .get_or_init(|| RTree::bulk_load(self.shapes.iter().enumerate().map(boxed).collect()));
        let envelope = AABB::from_corners(least.into(), most.into());
        boxes.locate_in_envelope_intersecting(envelope).map(|entry| entry.data)
    }

    /// Whether two shapes were put in their places by different copies of blocks.
    pub fn are_copies(&self, one: usize, other: usize) -> bool {
        self.shapes[one].origin.block != self.shapes[other].origin.block
    }

    fn are_kin(&self, inner: usize, outer: usize) -> bool {
        let [inner, outer] = [inner, outer].map(|index| self.shapes[index].origin);
        inner.order == outer.order
            || self.drawing.blocks_around(inner.block).any(|it| it == outer.block)
    }

    /// Whether the drawing says that one shape is a hole in another: they are in one path, or in a
    /// block that has nothing outside the outer one.
    pub fn says_hole(&self, inner: usize, outer: usize) -> bool {
        let around = &self.shapes[outer];
        self.shapes[inner].origin.order == around.origin.order
            || self.are_kin(inner, outer) && around.spans(self.extents[around.origin.block])
    }

    /// Whether any block has an outermost shape and others.
    pub fn has_blocks_with_holes(&self) -> bool {
        let mut counts = vec![0; self.extents.len()];
        let blocks = self.shapes.iter().flat_map(|it| self.drawing.blocks_around(it.origin.block));
        blocks.for_each(|block| counts[block] += 1);
        let fills =
            |it: &Closed| counts[it.origin.block] > 1 && it.spans(self.extents[it.origin.block]);
        self.shapes.iter().any(fills)
    }

    /// Each shape that lies inside a root and is not said to be its hole, with that root.
    pub fn loose_children(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.shapes.len()).filter_map(|index| match self.parents[index] {
            Some((root, Lie::Inside))
                if self.parents[root].is_none() && !self.says_hole(index, root) =>
            {
                Some((index, root))
            }
            _ => None,
        })
    }

    /// The largest outermost shape that holds another, and its copies that do, in the file's order.
    ///
    /// Where the sheet may be `elsewhere`, that shape could be a part with holes, and needs more to
    /// show for it: the size of the `given` container, or most of the drawing's outlines.
    pub fn sheets(&self, given: Option<&Container>, is_elsewhere: bool) -> Vec<usize> {
        let shapes = &self.shapes;
        let roots: Vec<_> = (0..shapes.len()).filter(|&it| self.parents[it].is_none()).collect();
        let mut holders: Vec<_> = self.loose_children().map(|(_, root)| root).collect();
        holders.sort_unstable();
        holders.dedup();
        // A whole nest may be one block, and every part may stick out of its sheet.
        let holds = |it: &Closed| it.origin.order != shapes[0].origin.order && shapes[0].holds(it);
        let has_parts = || match roots.len() {
            1 => shapes.iter().any(holds),
            _ => roots.iter().any(|&root| holds(&shapes[root])),
        };
        let is_given = |it: usize| given.is_some_and(|given| shapes[it].is_as_large_as(given));
        if !shapes.is_empty()
            && holders.first() != Some(&0)
            && (!is_elsewhere || is_given(0))
            && has_parts()
        {
            holders.insert(0, 0);
        }
        let Some(&first) = holders.first() else { return holders };
        let mut sheets = vec![first];
        for other in holders.into_iter().skip(1).filter(|&it| shapes[it].is_copy_of(&shapes[first]))
        {
            let mut near =
                self.near(shapes[other].bounds).filter(|it| sheets.binary_search(it).is_ok());
            if near.all(|sheet| shapes[other].lie_in(&shapes[sheet]) == Lie::Apart) {
                sheets.push(other);
            }
        }
        let is_sheet = |it: &usize| sheets.binary_search(it).is_ok();
        let is_stray = |root: &&usize| !is_sheet(root) && !shapes[first].holds(&shapes[**root]);
        let is_held_ring =
            |(inner, root): &(usize, usize)| is_sheet(root) && shapes[*inner].oval().is_none();
        let holds_most = || {
            let strays = roots.iter().filter(is_stray).count();
            let held = self.loose_children().filter(is_held_ring).count();
            // A page is the less likely sheet, so it loses a tie.
            strays == 0 || strays < held + usize::from(given.is_none())
        };
        if is_elsewhere
            && !is_given(first)
            && (given.is_some() && sheets.len() > 1 || !holds_most())
        {
            sheets.clear();
        }
        sheets.sort_by_key(|&sheet| shapes[sheet].origin.order);
        sheets
    }
}
