//! How far an item sticks out of an outline: as far as it overlaps all that lies outside.

use std::sync::Arc;

use crate::geometry::Vector;
use crate::problem::{Angle, ExactOutline, Number};
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::item::body::Body;
use crate::verify::pair::outlines;
use crate::verify::pair::solid::Solid;

/// A container with inward corners, holes or arcs, at its scale.
pub struct Outside<'a> {
    pub outline: Arc<ExactOutline>,
    pub center: &'a [Number; 2],
    pub turn: &'a Angle,
}

impl Outside<'_> {
    fn solid(&self) -> Solid<'_> {
        Solid::outside(self.outline.border(), self.center, self.turn)
    }

    /// 0 if the item is proved to keep its margin. Otherwise its `reach`, which counts that, plus its
    /// distance from a vertex.
    pub fn quick_bound(&self, body: &Body, reach: Interval) -> f64 {
        let outside = self.solid();
        let lack = outlines::shortfall(&Solid::of(body), &outside, body.margin());
        let vertex =
            outside.center + Point::from(self.outline.border().side(0).from).turned(outside.axis);
        lack.map_or_else(|| (body.center - vertex).norm() + reach, |(depth, _)| depth).hi()
    }

    pub fn depth(&self, body: &Body, enough: f64) -> (Interval, Vector) {
        outlines::depth(&Solid::of(body), &self.solid(), body.margin(), enough)
    }
}
