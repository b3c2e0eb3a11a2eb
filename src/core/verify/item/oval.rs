//! Proved bounds on one egg in its own frame. X, Y, τ and g are as in `profile`.

use super::profile::{Exponent, Profile};
use super::slab;
use crate::geometry::{Egg, Vector};
use crate::problem::ExactEgg;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::guess::egg::nearest_on_boundary;

/// With p = 2, g is concave if |t|·a·(1 − X²) ≤ 2(√(1 + X²) − X) for 0 ≤ X < 1. A test proves that
/// for this |t|·a, which is just short of the true limit.
pub const PROVED_CONVEX: f64 = 1.611_854_8;

/// What is proved about a shape, from its exact numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Circle,
    /// t = 0: an ellipse or a superellipse.
    Undistorted,
    /// p = 2 and |t|·a is within the convexity limit.
    ConvexEgg,
    MaybeNotConvex,
}

/// An egg, as intervals around its exact numbers.
#[derive(Clone, Copy, Debug)]
pub struct Oval {
    /// The nearest egg in floating point. It only ever suggests where to look.
    pub egg: Egg,
    pub profile: Profile,
    /// No point is farther than this from the centre.
    pub reach: f64,
    /// No point is farther than this from the x axis.
    pub height: f64,
    pub class: Class,
}

impl Oval {
    /// The egg must not be a point.
    pub fn new(egg: &ExactEgg) -> Self {
        let (a, b, exponent) = (Interval::of(egg.a()), Interval::of(egg.b()), Exponent::of(egg));
        let is_quadratic = exponent == Exponent::Even(2);
        let (mut taper, mut height, mut stretched) = (Interval::ZERO, b, b);
        let class = if egg.radius().is_some() {
            Class::Circle
        } else if egg.t().is_zero() {
            Class::Undistorted
        } else {
            let distortion = Interval::of(egg.t()) * a;
            // With t ≠ 0, p is a whole number, which its float is exactly.
            taper = distortion / egg.p().value();
            // The egg lies in the undistorted one with axes a and b·e^|τ|.
            stretched = b * taper.abs().exp();
            // For p = 2, ln g ≤ −X²/2 − τX ≤ τ²/2, which is the better bound for a mild taper.
            let mild = is_quadratic && taper.magnitude() < 2.0;
            height = if mild { b * (taper.square() / 2.0).exp() } else { stretched };
            let convex = is_quadratic && distortion.magnitude() <= PROVED_CONVEX;
            if convex { Class::ConvexEgg } else { Class::MaybeNotConvex }
        };
        let reach = if is_quadratic { a.max(stretched) } else { Point::new(a, stretched).norm() };
        let profile = Profile { a, b, taper, exponent };
        Self { egg: egg.nearest(), profile, reach: reach.hi(), height: height.hi(), class }
    }

    pub fn is_circle(&self) -> bool {
        self.class == Class::Circle
    }

    /// Whether it is proved convex.
    pub fn is_convex(&self) -> bool {
        self.class != Class::MaybeNotConvex
    }

    /// Whether it is exactly an ellipse, which may be a circle.
    pub fn is_ellipse(&self) -> bool {
        matches!(self.class, Class::Circle | Class::Undistorted) && self.profile.is_quadratic()
    }

    /// Holds the greatest distance from the centre, to about four figures.
    pub fn radius(&self) -> Interval {
        if self.is_ellipse() {
            return self.profile.a.max(self.profile.b);
        }
        let close = |bounds: Interval| bounds.hi() <= bounds.lo() * 1.0001;
        slab::maximum(&self.profile, Point::norm, |_| f64::INFINITY, close).0
    }

    /// A point that is proved to belong to the egg, next to a boundary point found in floats.
    pub fn inner_point(&self, near: Vector) -> Point {
        // Pulling X in first keeps Y where the boundary is upright and g is sensitive to X.
        let x = (near.x / self.egg.a).clamp(-1.0, 1.0) * (1.0 - 2.0 * f64::EPSILON);
        let Some(height) = self.profile.least(x) else { return Point::ZERO };
        let y = (near.y / self.egg.b).abs().min(height).copysign(near.y);
        Point::new(self.profile.a * x, self.profile.b * y)
    }

    /// Whether the egg is proved to hold the upright square that extends `half` from `center`.
    ///
    /// Since ln g is concave, g is least at an end of any range.
    pub fn holds_square(&self, center: Point, half: f64) -> bool {
        let across = (center.x + Interval::new(-half, half)) / self.profile.a;
        let top = ((center.y.abs() + half) / self.profile.b).hi();
        [across.lo(), across.hi()].iter().all(|&x| self.profile.least(x).is_some_and(|g| top <= g))
    }

    /// The radius of a disc about `point` that the egg is proved to hold, if it holds any.
    pub fn room_lo(&self, point: Point) -> Option<f64> {
        let mut too_large = self.egg.a.min(self.height);
        let mut proved = Some(1e-18 * too_large).filter(|&half| self.holds_square(point, half))?;
        for _ in 0..16 {
            let half = (proved * too_large).sqrt();
            if self.holds_square(point, half) {
                proved = half;
            } else {
                too_large = half;
            }
        }
        Some(proved)
    }

    /// An upper bound on a point's distance from the egg. It is sharp for a point outside.
    pub fn distance_hi(&self, point: Point) -> f64 {
        (point - self.inner_point(nearest_on_boundary(&self.egg, point.mid()))).norm().hi()
    }

    /// An upper bound on the support function h. It may be loose by `slack`, to save time.
    pub fn support_hi(&self, direction: Point, slack: f64) -> f64 {
        // The egg is symmetric about its x axis, so its upper half will do.
        let upward = Point::new(direction.x, direction.y.abs());
        let scaled = Point::new(upward.x * self.profile.a, upward.y * self.profile.b);
        match self.class {
            Class::Circle | Class::Undistorted => self.dual_norm(scaled).hi(),
            Class::ConvexEgg => self.tangent_support_hi(scaled, self.extreme(upward.mid())),
            Class::MaybeNotConvex => {
                let close = |bounds: Interval| bounds.hi() - bounds.lo() <= slack;
                slab::maximum(&self.profile, |point| upward.dot(point), |_| f64::INFINITY, close)
                    .0
                    .hi()
            }
        }
    }

    /// For p = 2, bounds |center + q| over the egg's points q with X in `range`, given center.y ≥ 0.
    ///
    /// The square is expanded about b², so that every term that varies with X is small for a nearly
    /// round egg near the origin. Trapezoids would have to close in on all of its boundary at once.
    pub fn distance_bound(&self, center: Point, range: Interval) -> Option<Interval> {
        let Profile { a, b, taper, .. } = self.profile;
        self.profile.is_quadratic().then(|| {
            let (rest, growth) = (Interval::ONE - range.square(), (-taper * range).exp());
            let top = Point::new(a * range, b * rest.sqrt() * growth);
            let unround =
                (a - b) * (a + b) * range.square() + b.square() * rest * (growth.square() - 1.0);
            (center.dot(center) + center.dot(top) * 2.0 + unround + b.square()).sqrt()
        })
    }

    /// By Hölder's inequality, h(U, V) = (|U|^q + |V|^q)^(1/q), where 1/p + 1/q = 1.
    fn dual_norm(&self, scaled: Point) -> Interval {
        if self.profile.is_quadratic() {
            return scaled.norm();
        }
        // The norm grows with |U| and |V|. Raising the smaller one keeps its logarithm finite.
        let (u, v) = (scaled.x.magnitude(), scaled.y.magnitude());
        let ratio = (Interval::from(u.min(v)) / u.max(v)).hi().max(1e-20);
        let q = self.profile.exponent.conjugate();
        let sum = (Interval::from(ratio).ln() * q).exp() + 1.0;
        (sum.ln() / q).exp() * u.max(v)
    }

    /// Bounds h(D) for a convex egg with p = 2 by its tangent at a boundary point P.
    ///
    /// With the normal n at P, any λ ≥ 0 and the remainder r = D − λn, h(D) ≤ λ n·P + h(r). That
    /// holds for any P. It is sharp when `near` is where the maximum lies, for then r vanishes.
    fn tangent_support_hi(&self, scaled: Point, near: Vector) -> f64 {
        let untapered = near.y / self.egg.b * (self.egg.t * near.x / 2.0).exp();
        let ray = Point::new(near.x / self.egg.a, untapered);
        let length = ray.norm();
        let (cos, sin) = (ray.x / length, ray.y / length);
        // P = (cos, sin / growth), and n is half the gradient of X² + e^(2τX) Y² there.
        let growth = (self.profile.taper * cos).exp();
        let normal = Point::new(cos + self.profile.taper * sin.square(), sin * growth);
        let normal_dot_point = self.profile.taper * cos * sin.square() + 1.0;
        let lambda = (scaled.mid().dot(&normal.mid()) / normal.mid().norm_squared()).max(0.0);
        let remainder = scaled - Point::new(normal.x * lambda, normal.y * lambda);
        let box_support = remainder.x.abs() + remainder.y.abs() * self.height / self.profile.b;
        (normal_dot_point * lambda + box_support).hi()
    }
}
