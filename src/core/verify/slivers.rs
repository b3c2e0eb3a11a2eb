//! A tree of turned boxes, for long thin items that lie aslant.
//!
//! Their upright boxes are nearly empty and all meet each other, so an R-tree would list every pair.

use super::arithmetic::interval::{Interval, Point};
use super::item::body::Body;
use crate::geometry::{Vector, left_of};

/// An item is a sliver if its upright box has this many times the area of its turned one.
const WASTE: f64 = 16.0;

/// The points q with `axis`·q in the first range, and left_of(`axis`)·q in the second.
#[derive(Clone, Copy)]
struct TurnedBox {
    axis: Vector,
    ranges: [Interval; 2],
}

impl TurnedBox {
    /// Holds an item with half the clearance around it. Any axis is sound, and its longest is best.
    fn of(body: &Body) -> Self {
        let [one, other] = [Vector::x(), Vector::y()].map(|d| body.extreme(d) - body.extreme(-d));
        let longer = if one.norm() > other.norm() { one } else { other };
        let axis = longer.try_normalize(0.0).unwrap_or(Vector::x());
        let pad = body.with_half_clearance(Vector::zeros()).x;
        let range = |direction: Vector| {
            let d = Point::from(direction);
            let reach = |d: Point| body.support_hi(d, 0.0) + d.norm() * pad;
            Interval::new(
                (d.dot(body.center) - reach(-d)).lo(),
                (d.dot(body.center) + reach(d)).hi(),
            )
        };
        Self { axis, ranges: [axis, left_of(axis)].map(range) }
    }

    /// Holds the ranges of its points in the frame of another axis.
    fn seen_along(&self, axis: Vector) -> [Interval; 2] {
        let (own, [along, across]) = (Point::from(self.axis), self.ranges);
        [axis, left_of(axis)].map(Point::from).map(|d| {
            (along * d.dot(own) + across * d.dot(left_of(self.axis).into())) / own.dot(own)
        })
    }

    fn is_apart_from(&self, other: &Self) -> bool {
        let misses = |one: &Self, other: &Self| {
            let mut ranges = one.ranges.into_iter().zip(other.seen_along(one.axis));
            ranges.any(|(one, other)| one.hi() < other.lo() || other.hi() < one.lo())
        };
        misses(self, other) || misses(other, self)
    }
}

/// A box that holds one sliver, or all that its two children hold.
pub struct Node {
    bounds: TurnedBox,
    index: usize,
    children: Option<Box<[Node; 2]>>,
}

impl Node {
    /// The tree of these items, if there are any.
    pub fn tree(slivers: &[&Body]) -> Option<Self> {
        let mut leaves: Vec<_> = slivers.iter().map(|it| (TurnedBox::of(it), it.index)).collect();
        (!leaves.is_empty()).then(|| Self::around(&mut leaves))
    }

    fn around(leaves: &mut [(TurnedBox, usize)]) -> Self {
        let (middle, index) = leaves[leaves.len() / 2];
        if leaves.len() == 1 {
            return Self { bounds: middle, index, children: None };
        }
        let hull = |a: Interval, b: Interval| Interval::new(a.lo().min(b.lo()), a.hi().max(b.hi()));
        let seen = leaves.iter().map(|leaf| leaf.0.seen_along(middle.axis));
        let ranges = seen.fold(middle.ranges, |all, one| [0, 1].map(|k| hull(all[k], one[k])));
        // The halves are split along the side that is the more times that of one sliver.
        let width = |range: Interval| range.hi() - range.lo();
        let spread = |k: usize| width(ranges[k]) / width(middle.ranges[k]);
        let side = usize::from(spread(1) > spread(0));
        let place = |leaf: &(TurnedBox, usize)| leaf.0.seen_along(middle.axis)[side].mid();
        leaves.select_nth_unstable_by(leaves.len() / 2, |a, b| place(a).total_cmp(&place(b)));
        let children = <[_; 2]>::from(leaves.split_at_mut(leaves.len() / 2)).map(Self::around);
        Self {
            bounds: TurnedBox { axis: middle.axis, ranges },
            index,
            children: Some(children.into()),
        }
    }

    /// The indices of the slivers that are not proved to keep their clearance from `body`.
    pub fn near(&self, body: &Body) -> impl Iterator<Item = usize> + use<'_> {
        let (own, mut open) = (TurnedBox::of(body), vec![self]);
        std::iter::from_fn(move || {
            loop {
                let node = open.pop()?;
                match &node.children {
                    _ if node.bounds.is_apart_from(&own) => {}
                    Some(children) => open.extend(children.iter()),
                    None => return Some(node.index),
                }
            }
        })
    }
}

pub fn is_sliver(body: &Body) -> bool {
    body.extent().product() > WASTE * body.shape.rough_area() / 4.0
}
