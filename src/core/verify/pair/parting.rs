//! Upper bounds on the depth of a pair, from a line between its items.
//!
//! Moving the second item along a unit direction d by h₁(d) + h₂(−d) − d·(c₂ − c₁), and by the
//! clearance, leaves a strip as wide as the clearance between the two. So for any d and any
//! shapes, that is an upper bound on their depth.

use crate::geometry::Vector;
use crate::problem::Number;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::item::body::Body;

/// Two items, in an order that does not depend on their order in the file.
pub struct Pair<'a> {
    pub first: &'a Body<'a>,
    pub second: &'a Body<'a>,
    /// From the first centre to the second.
    pub offset: Point,
    /// The least distance that these two may have.
    pub clearance: &'a Number,
}

/// A direction from the first item to the second, and the bound on their depth that it proves.
#[derive(Clone, Copy, Debug)]
pub struct Parting {
    pub direction: Vector,
    /// At most 0 if a line across the direction separates the two.
    pub upper: f64,
}

impl<'a> Pair<'a> {
    pub fn new(one: &'a Body<'a>, other: &'a Body<'a>) -> Self {
        let key = |body: &Body| {
            let (center, axis) = (body.center.mid(), body.axis.mid());
            (center.x, center.y, body.shape.key(), axis.x, axis.y)
        };
        let (first, second) = if key(one) <= key(other) { (one, other) } else { (other, one) };
        Self {
            first,
            second,
            offset: second.center - first.center,
            clearance: one.clearance(other),
        }
    }

    pub fn is_convex(&self) -> bool {
        self.first.shape.is_convex() && self.second.shape.is_convex()
    }

    pub fn has_outline(&self) -> bool {
        self.first.shape.is_outline() || self.second.shape.is_outline()
    }

    pub fn is_two_circles(&self) -> bool {
        self.first.shape.is_circle() && self.second.shape.is_circle()
    }

    /// The depth of two discs that hold the items, which bounds theirs.
    pub fn disc_depth_hi(&self) -> f64 {
        let reaches = Interval::from(self.first.shape.reach()) + self.second.shape.reach();
        (reaches.plus(self.clearance) - self.offset.norm()).hi()
    }

    /// An upper bound on the depth that is quick to get, and sharp for items that nearly touch.
    pub fn quick_bound(&self) -> f64 {
        let discs = self.disc_depth_hi();
        // The search for a line is slow for non-convex eggs, and in a pile it is also in vain.
        if discs <= 0.0 || self.is_two_circles() || (!self.is_convex() && self.plainly_overlaps()) {
            return discs;
        }
        discs.min(self.parting().upper)
    }

    /// The bound that `direction` proves. It may be loose by twice `slack`, to save time.
    pub fn along(&self, direction: Vector, slack: f64) -> Parting {
        let d = Point::from(direction);
        let widths = self.first.support_hi(d, slack) + self.second.support_hi(-d, slack);
        let depth = (widths - d.dot(self.offset)) / d.norm();
        Parting { direction, upper: depth.plus(self.clearance).hi() }
    }

    /// A good direction to part the two hulls in. It is the best if they nearly touch.
    pub fn parting(&self) -> Parting {
        let (direction, slack) = self.likely_direction();
        self.along(direction, slack)
    }
}
