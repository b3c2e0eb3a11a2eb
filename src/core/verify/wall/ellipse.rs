//! How far an item sticks out of an ellipse: by the greatest signed distance of any of its points.
//!
//! The signed distance from a convex set is a convex function, so over a trapezoid or a polygon's
//! core it is greatest at a corner. Over a disc, it is the centre's plus the radius.

use std::cmp::Ordering;

use crate::geometry::Vector;
use crate::problem::{Angle, Number};
use crate::verify::arithmetic::angle::{axis, precise_direction};
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{PRECISIONS, Precise, PrecisePoint};
use crate::verify::guess::ellipse::nearest;
use crate::verify::item::body::Body;
use crate::verify::item::oval::Oval;
use crate::verify::item::shape::Shape;
use crate::verify::item::slab;

/// An elliptical container.
pub struct Ellipse<'a> {
    center: &'a [Number; 2],
    turn: &'a Angle,
    half_axes: [&'a Number; 2],
    a: Interval,
    b: Interval,
    axis: Point,
}

impl<'a> Ellipse<'a> {
    pub fn new(center: &'a [Number; 2], turn: &'a Angle, half_axes: [&'a Number; 2]) -> Self {
        let [a, b] = half_axes.map(Interval::of);
        Self { center, turn, half_axes, a, b, axis: axis(turn) }
    }

    /// An upper bound on how far a disc sticks out.
    pub fn disc_depth_hi(&self, center: Point, radius: Interval) -> f64 {
        let scaled = self.scaled_bound(self.to_unit(center.turned_back(self.axis)).norm());
        let rough = (scaled + radius).hi();
        if rough <= 0.0 { rough } else { rough.min((self.signed_distance(center) + radius).hi()) }
    }

    /// Holds the depth, and gives a point at or next to the one that sticks out farthest.
    pub fn depth(&self, body: &Body) -> (Interval, Vector) {
        match (body.circle_radius(), &body.shape) {
            (Some(radius), _) => self.of_discs(body, &[Point::ZERO], radius),
            (None, Shape::Egg(oval)) => self.of_egg(body, oval),
            (None, Shape::Polygon(core)) => self.of_discs(body, &core.corners, &core.rounding),
            (None, Shape::Outline(outline, _)) => {
                let placed = |point: Point| body.center + body.turn(point);
                let depth_at = |point| self.signed_distance(placed(point)).plus(body.margin());
                let noise = body.noise() + 16.0 * f64::EPSILON * self.a.max(self.b).hi();
                let (depth, point) = outline.border().greatest(depth_at, noise);
                (depth, placed(point).mid())
            }
        }
    }

    fn of_discs(&self, body: &Body, corners: &[Point], radius: &Number) -> (Interval, Vector) {
        let of_corner = |&corner: &Point| {
            let center = body.center + body.turn(corner);
            (self.signed_distance(center).plus(radius).plus(body.margin()), center)
        };
        let deeper = |one: (Interval, Point), other: (Interval, Point)| {
            (one.0.max(other.0), if other.0.hi() > one.0.hi() { other.1 } else { one.1 })
        };
        let (mut depth, center) =
            corners[1..].iter().map(of_corner).fold(of_corner(&corners[0]), deeper);
        if depth.lo() <= 0.0 && depth.hi() > 0.0 && self.holds_exactly(body) {
            depth = Interval::new(depth.lo(), 0.0);
        }
        let on_wall =
            nearest(Point::new(self.a, self.b).mid(), center.turned_back(self.axis).mid()).0;
        let normal =
            Point::new(on_wall.x / self.a.mid(), on_wall.y / self.b.mid()).turned(self.axis);
        (depth, center.mid() + normal.mid().try_normalize(0.0).unwrap_or_default() * radius.value())
    }

    /// Whether each disc that floats leave in doubt is proved inside by its exact numbers. That
    /// covers a rational point on the wall, and a disc that touches at the end of an axis.
    ///
    /// A disc of radius ρ about (x, y) is inside if x²/(a² − μ) + y²/(b² − μ) + ρ²/μ ≤ 1 for some μ
    /// that leaves no divisor negative, with 0/0 = 0. That follows from Cauchy and Schwarz:
    /// (x + u)²/a² ≤ x²/(a² − μ) + u²/μ. The values tried are ρa and ρb.
    fn holds_exactly(&self, body: &Body) -> bool {
        let Some(discs) = body.discs(PRECISIONS[0]) else { return false };
        let radius = &discs.radius + &Precise::of(body.margin());
        let [a, b] = self.half_axes.map(Precise::of);
        let origin = PrecisePoint::of(self.center.each_ref());
        let axis = precise_direction(self.turn, 0, 1, PRECISIONS[0]);
        let term = |value: &Precise, divisor: Precise| match (value.sign(), divisor.sign()?) {
            (_, Ordering::Greater) => Some(&(value * value) / &divisor),
            (Some(Ordering::Equal), Ordering::Equal) => Some(Precise::ratio(0, 1)),
            _ => None,
        };
        let is_inside = |at: &PrecisePoint, mu: Precise| {
            let across = &term(&at.x, &(&a * &a) - &mu)? + &term(&at.y, &(&b * &b) - &mu)?;
            (&(&across + &term(&radius, mu)?) - &Precise::ratio(1, 1)).sign().map(Ordering::is_le)
        };
        discs.centers.iter().map(|center| center - &origin).all(|center| {
            let local = center.turned_back(&axis);
            (self.signed_distance(center.to_point()) + radius.to_interval()).hi() <= 0.0
                || [&a, &b].iter().any(|&half| is_inside(&local, &radius * half) == Some(true))
        })
    }

    fn of_egg(&self, body: &Body, oval: &Oval) -> (Interval, Vector) {
        let placed = |point: Point| body.center + body.turn(point);
        let depth_at = |point| self.signed_distance(placed(point)).plus(body.margin());
        let ceiling = self.bound_on_ellipse(body, oval).plus(body.margin()).hi();
        let noise = body.noise() + 16.0 * f64::EPSILON * self.a.max(self.b).hi();
        let enough = |depth: Interval| {
            let is_within = |upper: f64, share: f64, noise: f64| {
                upper <= 0.0 || upper - depth.lo() <= share * depth.lo().max(0.0) + noise
            };
            // Where the ceiling is that close, halving would be slow to improve on it.
            is_within(depth.hi(), 1e-9, noise) || is_within(ceiling, 1e-4, 4.0 * noise)
        };
        // The greater of two mirror images is convex and symmetric, as the slabs need.
        let either = |point: Point| depth_at(point).max(depth_at(point.mirrored()));
        let (depth, point) = slab::maximum(&oval.profile, either, |_| f64::INFINITY, enough);
        let is_upper = depth_at(point).mid() >= depth_at(point.mirrored()).mid();
        let point = placed(if is_upper { point } else { point.mirrored() }).mid();
        (Interval::new(depth.lo(), depth.hi().min(ceiling)), point)
    }

    /// Its upper end bounds an elliptical item's protrusion. It is sharp if the item nearly fills the
    /// container, where trapezoids would have to close in on all of the boundary at once.
    ///
    /// Where the container is the unit circle, the item is w + Mq for |q| ≤ 1, and so lies within |w|
    /// plus M's greatest singular value of the origin.
    fn bound_on_ellipse(&self, body: &Body, oval: &Oval) -> Interval {
        if !oval.is_ellipse() {
            return Interval::WHOLE_LINE;
        }
        let mapped = |vector: Point| self.to_unit(vector.turned_back(self.axis));
        let u = mapped(body.turn(Point::new(oval.profile.a, 0.0)));
        let v = mapped(body.turn(Point::new(0.0, oval.profile.b)));
        let twice =
            Point::new(u.x + v.y, u.y - v.x).norm() + Point::new(u.x - v.y, u.y + v.x).norm();
        self.scaled_bound(mapped(body.center).norm() + twice / 2.0)
    }

    /// Its upper end bounds the signed distance of any point of the container at `factor` times its size.
    fn scaled_bound(&self, factor: Interval) -> Interval {
        ((factor - 1.0) * self.a).max((factor - 1.0) * self.b)
    }

    /// A point of the container's own frame, where the container is the unit circle.
    fn to_unit(&self, point: Point) -> Point {
        Point::new(point.x / self.a, point.y / self.b)
    }

    /// Holds a point's distance from the wall, which is negative inside.
    ///
    /// The distance is at most that of any point of the wall. Its square is at least the Lagrangian
    /// dual λ(x²/(a² + λ) + y²/(b² + λ) − 1), for any λ that leaves both divisors positive.
    fn signed_distance(&self, point: Point) -> Interval {
        let point = point.turned_back(self.axis);
        let (unit, lambda) = nearest(Point::new(self.a, self.b).mid(), point.mid());
        let unit = Point::from(unit).with_length(Interval::ONE);
        let most = (point - Point::new(unit.x * self.a, unit.y * self.b)).norm().hi();
        let divisors = [self.a, self.b].map(|half| half.square() + lambda);
        let dual = (point.x.square() / divisors[0] + point.y.square() / divisors[1] - 1.0) * lambda;
        let is_valid = divisors.iter().all(|divisor| divisor.lo() > 0.0) && dual.lo() > 0.0;
        let least = if is_valid { dual.sqrt().lo() } else { 0.0 };
        let level = self.to_unit(point).norm();
        Interval::new(
            if level.lo() >= 1.0 { least } else { -most },
            if level.hi() <= 1.0 { -least } else { most },
        )
    }
}
