//! How far an item sticks out of a circle: by its farthest point's distance, less the radius.

use std::sync::OnceLock;

use num_bigint::BigInt;

use super::outline::Outside;
use crate::geometry::Vector;
use crate::problem::{Angle, ExactOutline, Number, Ring};
use crate::verify::arithmetic::distance::distance_less;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{Precise, PrecisePoint, over_one_denominator, settle};
use crate::verify::item::body::Body;
use crate::verify::item::oval::Oval;
use crate::verify::item::polygon::Core;
use crate::verify::item::shape::Shape;
use crate::verify::item::slab;

/// A circular container.
pub struct Round<'a> {
    center: &'a [Number; 2],
    radius: &'a Number,
    /// The same as two arcs, for the items that are outlines.
    as_outline: OnceLock<Option<Outside<'a>>>,
}

impl<'a> Round<'a> {
    pub fn new(center: &'a [Number; 2], radius: &'a Number) -> Self {
        Self { center, radius, as_outline: OnceLock::new() }
    }

    /// An upper bound on how far a disc sticks out.
    pub fn disc_depth_hi(&self, center: Point, radius: Interval) -> f64 {
        (center.norm() + radius - Interval::of(self.radius)).hi()
    }

    /// Holds the depth, and gives the point that sticks out farthest.
    pub fn depth(&self, body: &Body, enough: f64) -> (Interval, Vector) {
        match (body.circle_radius(), &body.shape) {
            (Some(radius), _) => self.of_circle(body, radius),
            (None, Shape::Egg(oval)) => self.of_egg(body, oval),
            (None, Shape::Polygon(core)) => self.of_polygon(body, core),
            (None, Shape::Outline(..)) => {
                static UPRIGHT: Angle = Angle::ZERO;
                let outside = self.as_outline.get_or_init(|| {
                    let outline = ExactOutline::new(vec![Ring::circle(self.radius)]).ok()?.into();
                    Some(Outside { outline, center: self.center, turn: &UPRIGHT })
                });
                outside
                    .as_ref()
                    .map_or((Interval::WHOLE_LINE, body.center.mid()), |it| it.depth(body, enough))
            }
        }
    }

    fn of_circle(&self, body: &Body, radius: &Number) -> (Interval, Vector) {
        let ([x0, y0], at) = (self.center, body.placement);
        let numbers = [at.x(), at.y(), x0, y0, radius, self.radius, body.margin()];
        let ([x, y, x0, y0, own, wall, margin], denominator) = over_one_denominator(numbers);
        let room: BigInt = wall - own - margin;
        (distance_less(x - x0, y - y0, room, denominator), outermost(body.center.mid(), radius))
    }

    fn of_polygon(&self, body: &Body, core: &Core) -> (Interval, Vector) {
        let placed = |corner: Point| body.center + body.turn(corner);
        let farthest = core.greatest(|corner| placed(corner).norm()).plus(&core.rounding);
        let mut depth = farthest.plus(body.margin()) - Interval::of(self.radius);
        if depth.hi() > 0.0 {
            let (origin, wall) =
                (PrecisePoint::of(self.center.each_ref()), Precise::of(self.radius));
            depth = settle(body.precisions(), |bits| {
                body.greatest_over_discs(bits, |center, radius| {
                    &(&(center - &origin).norm(bits) + radius) - &wall
                })
            });
        }
        let corners = core.corners.iter().map(|&corner| placed(corner).mid());
        let corner = corners.max_by(|one, other| one.norm().total_cmp(&other.norm()));
        (depth, outermost(corner.unwrap_or_default(), &core.rounding))
    }

    /// An egg can have several locally farthest points, so its whole boundary is bounded.
    fn of_egg(&self, body: &Body, oval: &Oval) -> (Interval, Vector) {
        // In the egg's frame the container's centre is at −local. An egg is symmetric, so that can
        // be mirrored to lie below the x axis, and then the upper half is the farther one.
        let local = body.turn_back(body.center);
        let mirrored = Point::new(local.x, local.y.abs());
        let room = -(-Interval::of(self.radius)).plus(body.margin());
        let beyond = |point: Point| (mirrored + point).norm() - room;
        let ceiling = |range| {
            let distance = oval.distance_bound(mirrored, range);
            distance.map_or(f64::INFINITY, |distance| (distance - room).hi())
        };
        let enough = |depth: Interval| {
            depth.hi() <= 0.0 || (depth.lo() > 0.0 && depth.hi() <= depth.lo() * (1.0 + 1e-10))
        };
        let (depth, point) = slab::maximum(&oval.profile, beyond, ceiling, enough);
        let point = Vector::new(point.x.mid(), point.y.mid().copysign(local.y.mid()));
        (depth, body.center.mid() + body.rotation() * point)
    }
}

/// The point of a disc that is farthest from the origin.
fn outermost(center: Vector, radius: &Number) -> Vector {
    center + center.try_normalize(0.0).unwrap_or(Vector::x()) * radius.value()
}
