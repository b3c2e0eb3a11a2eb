//! How far an item sticks out of a polygon: by the most that it passes the line of any side.

use super::sides::{PreciseSide, Side, Sides};
use crate::geometry::Vector;
use crate::problem::Number;
use crate::problem::outline::real::dot;
use crate::verify::arithmetic::angle::precise_direction;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{Precise, PrecisePoint, settle};
use crate::verify::item::body::Body;
use crate::verify::item::shape::Shape;

/// A container with straight walls.
pub struct Straight<'a> {
    exact: Sides<'a>,
    center: &'a [Number; 2],
    sides: Vec<Side>,
    /// The least distance of a side. It is negative if the centre lies outside.
    inradius: Interval,
}

impl<'a> Straight<'a> {
    pub fn new(exact: Sides<'a>, center: &'a [Number; 2]) -> Self {
        let sides = exact.all();
        let inradius =
            sides.iter().map(|side| side.distance).fold(sides[0].distance, Interval::min);
        Self { exact, center, sides, inradius }
    }

    /// Each side from the exact numbers, in order.
    pub fn precise_sides(self, bits: u32) -> impl Iterator<Item = PreciseSide> {
        self.sides.into_iter().map(move |side| self.exact.precise(side.number, bits))
    }

    /// An upper bound on how far a disc sticks out.
    pub fn disc_depth_hi(&self, center: Point, radius: Interval) -> f64 {
        let past_inner_disc = (center.norm() + radius - self.inradius).hi();
        if past_inner_disc <= 0.0 {
            return past_inner_disc;
        }
        self.sides.iter().map(|side| (beyond(side, center) + radius).hi()).fold(f64::MIN, f64::max)
    }

    /// Holds the depth, or 0 if that is greater. With it come the point that sticks out farthest and
    /// its side, through which the lower bound is proved.
    pub fn depth(&self, body: &Body) -> ((Interval, Vector), Option<u32>) {
        let reach = Interval::from(body.shape.reach()).plus(body.margin());
        let with_bound = |side| ((beyond(side, body.center) + reach).hi(), side);
        let mut near: Vec<(f64, &Side)> = self.sides.iter().map(with_bound).collect();
        near.retain(|&(bound, _)| bound > 0.0);
        near.sort_by(|one, other| other.0.total_cmp(&one.0));
        let (mut upper, mut worst, mut witness) = (0.0, (0.0, 0.0), (body.center.mid(), None));
        for (bound, side) in near {
            // A side that cannot pass what is already proved changes neither bound.
            if bound > worst.0 {
                let (depth, point) = self.past(side, body);
                let bounds = (depth.lo().max(0.0), depth.hi());
                if bounds > worst {
                    (worst, witness) = (bounds, (point, Some(side.number)));
                }
                upper = depth.hi().max(upper);
            }
        }
        ((Interval::new(worst.0, upper), witness.0), witness.1)
    }

    /// The depth through one side, and the point that sticks out farthest.
    fn past(&self, side: &Side, body: &Body) -> (Interval, Vector) {
        let extreme = body.inner_extreme(side.normal.mid());
        let center = beyond(side, body.center).plus(body.margin());
        let lower = (center + side.normal.dot(extreme)).lo();
        // Where there is a plain gap, a rough bound shows it.
        let slack = (-lower / 4.0 - body.noise()).max(0.0);
        let upper = (center + body.support_hi(side.normal, slack)).hi();
        let mut depth = Interval::new(lower, upper);
        if upper > 0.0 && (body.shape.corners().is_some() || body.shape.is_outline()) {
            depth = settle(body.precisions(), |bits| self.past_exactly(side, body, bits));
        }
        (depth, (body.center + extreme).mid())
    }

    /// The depth of any item but an egg. With rational corners and sides, its sign is exact.
    fn past_exactly(&self, side: &Side, body: &Body, bits: u32) -> Interval {
        let PreciseSide { normal, offset, length } = self.exact.precise(side.number, bits);
        let limit = &offset + &normal.dot(&PrecisePoint::of(self.center.each_ref()));
        if let Shape::Outline(outline, _) = &body.shape {
            let (border, at) = (outline.border(), body.placement);
            let PrecisePoint { x, y } =
                normal.turned_back(&precise_direction(at.angle(), 0, 1, bits));
            let (local, anchor) =
                ([x, y], [border.anchor.x, border.anchor.y].map(Precise::of_float));
            let start = &(&normal.dot(&PrecisePoint::of([at.x(), at.y()])) + &dot(&local, &anchor))
                - &limit;
            let margin = Precise::of(body.margin());
            return border.exact_support(&local, |it| {
                (&(&(&start + &it) / &length) + &margin).to_interval()
            });
        }
        body.greatest_over_discs(bits, |center, radius| {
            &(&(&normal.dot(center) - &limit) / &length) + radius
        })
    }
}

/// How far a point lies beyond a side.
fn beyond(side: &Side, point: Point) -> Interval {
    side.normal.dot(point) - side.distance
}
