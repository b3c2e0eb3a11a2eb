//! One egg in its own frame: equation (1) of the paper.

use std::f64::consts::PI;

use nalgebra::Matrix2;
use statrs::function::beta::beta;

use super::root::{bracketed_root, periodic_maxima};
use super::{Support, Vector};

/// An egg with p = 2 is convex while |t|·a is at most this.
///
/// It is 2·min (√(1 + X²) − X) / (1 − X²) over 0 ≤ X < 1, rounded down.
pub const CONVEXITY_LIMIT: f64 = 1.61185;

/// The set |x/a|^p + e^(tx) |y/b|^p ≤ 1, for a, b > 0. Unless t = 0, p is an even whole number.
///
/// A point is the circle with a = b = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Egg {
    pub a: f64,
    pub b: f64,
    pub p: f64,
    pub t: f64,
}

/// The special cases that have simpler formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EggKind {
    Circle,
    Ellipse,
    /// t = 0 and p ≠ 2.
    Superellipse,
    /// t ≠ 0.
    Distorted,
}

impl Egg {
    pub fn ellipse(a: f64, b: f64) -> Self {
        Self { a, b, p: 2.0, t: 0.0 }
    }

    pub fn kind(&self) -> EggKind {
        if self.t != 0.0 {
            EggKind::Distorted
        } else if self.p != 2.0 {
            EggKind::Superellipse
        } else if self.a != self.b {
            EggKind::Ellipse
        } else {
            EggKind::Circle
        }
    }

    pub fn is_convex(&self) -> bool {
        self.t == 0.0 || (self.p == 2.0 && self.t.abs() * self.a <= CONVEXITY_LIMIT)
    }

    /// p, if it is an even whole number, so that the equation is smooth without absolute values.
    pub fn even_exponent(&self) -> Option<i32> {
        let whole = self.p as i32;
        (f64::from(whole) == self.p && whole % 2 == 0).then_some(whole)
    }

    /// How many turns about the centre map the egg onto itself. A circle gives none.
    pub fn rotational_symmetry(&self) -> Option<u32> {
        match self.kind() {
            EggKind::Circle => None,
            EggKind::Ellipse | EggKind::Superellipse => Some(if self.a == self.b { 4 } else { 2 }),
            EggKind::Distorted => Some(1),
        }
    }

    /// The derivative of |x|^p of the given order, without its constant factor.
    fn power(&self, x: f64, order: i32) -> f64 {
        if let Some(p) = self.even_exponent() {
            return x.powi(p - order);
        }
        let size = x.abs().powf(self.p - f64::from(order));
        if order == 1 { size.copysign(x) } else { size }
    }

    /// The same shape at `factor` times the size.
    pub fn scaled(&self, factor: f64) -> Self {
        Self { a: self.a * factor, b: self.b * factor, p: self.p, t: self.t / factor }
    }

    /// The egg equation e: −1 at the centre, 0 on the boundary and positive outside.
    pub fn value(&self, point: Vector) -> f64 {
        let (x, y) = (point.x / self.a, point.y / self.b);
        self.power(x, 0) + (self.t * point.x).exp() * self.power(y, 0) - 1.0
    }

    /// The gradient of [`Self::value`].
    pub fn gradient(&self, point: Vector) -> Vector {
        let p = self.p;
        let (x, y) = (point.x / self.a, point.y / self.b);
        let tail = (self.t * point.x).exp() * self.power(y, 1);
        Vector::new(p * self.power(x, 1) / self.a + self.t * tail * y, p * tail / self.b)
    }

    /// The second derivatives of [`Self::value`].
    pub fn hessian(&self, point: Vector) -> Matrix2<f64> {
        let p = self.p;
        let (x, y) = (point.x / self.a, point.y / self.b);
        let tail = (self.t * point.x).exp() * self.power(y, 2);
        let xx = p * (p - 1.0) * self.power(x, 2) / self.a.powi(2) + (self.t * y).powi(2) * tail;
        let xy = self.t * p * tail * y / self.b;
        Matrix2::new(xx, xy, xy, p * (p - 1.0) * tail / self.b.powi(2))
    }

    /// The boundary point at parameter `s`, which runs anticlockwise from (a, 0) with period 2π.
    pub fn boundary(&self, s: f64) -> Vector {
        self.boundary_and_tangent(s).0
    }

    /// The boundary point at `s` and its derivative by `s`.
    ///
    /// The parameter is the polar angle on the unit superellipse. The usual signed-power form has
    /// singular derivatives on the axes, where contacts tend to be.
    pub fn boundary_and_tangent(&self, s: f64) -> (Vector, Vector) {
        let (sin, cos) = s.sin_cos();
        let p = self.p;
        let (x, y, dx, dy) = if self.p == 2.0 {
            (cos, sin, -sin, cos)
        } else {
            let (cos_odd, sin_odd) = (self.power(cos, 1), self.power(sin, 1));
            let sum = cos_odd * cos + sin_odd * sin;
            let radius = sum.powf(-1.0 / p);
            (radius * cos, radius * sin, -radius * sin_odd / sum, radius * cos_odd / sum)
        };
        let taper = self.t * self.a / p;
        let height = self.b * (-taper * x).exp();
        (
            Vector::new(self.a * x, height * y),
            Vector::new(self.a * dx, height * (dy - taper * y * dx)),
        )
    }

    /// The parameter of a boundary `point`: the inverse of [`Self::boundary`].
    pub fn parameter(&self, point: Vector) -> f64 {
        let y = point.y / self.b * (self.t * point.x / self.p).exp();
        y.atan2(point.x / self.a)
    }

    /// The parameters at which a function along the boundary has a local maximum.
    ///
    /// `slope` gets a boundary point and its tangent. A constant function may yield none.
    pub fn boundary_maxima(&self, slope: impl Fn(Vector, Vector) -> f64) -> Vec<f64> {
        // Corners narrow as 1/p, and a strong taper crowds the shape towards one end.
        let samples = 48 + 8 * self.p as usize + (8.0 * (self.t * self.a).abs()) as usize;
        periodic_maxima(samples, |s| {
            let (point, tangent) = self.boundary_and_tangent(s);
            slope(point, tangent)
        })
    }

    /// The support function along a non-zero `direction`. A non-convex egg gives its hull's.
    pub fn support(&self, direction: Vector) -> Support {
        let point = if self.t == 0.0 {
            self.undistorted_extreme(direction)
        } else {
            self.distorted_extreme(direction)
        };
        Support { value: point.dot(&direction), point }
    }

    /// Where Hölder's inequality is tight.
    fn undistorted_extreme(&self, direction: Vector) -> Vector {
        let (u, v) = (self.a * direction.x, self.b * direction.y);
        let (x, y) = if self.p == 2.0 {
            // The floor is for a point, whose axes are 0.
            let norm = u.hypot(v).max(f64::MIN_POSITIVE);
            (u / norm, v / norm)
        } else {
            let (p, largest) = (self.p, u.abs().max(v.abs()));
            let root = |w: f64| (w.abs() / largest).powf(1.0 / (p - 1.0)).copysign(w);
            let (x, y) = (root(u), root(v));
            let norm = ((x * u + y * v) / largest).powf(1.0 / p);
            (x / norm, y / norm)
        };
        Vector::new(self.a * x, self.b * y)
    }

    fn distorted_extreme(&self, direction: Vector) -> Vector {
        let tip = Vector::new(self.a.copysign(direction.x), 0.0);
        if self.is_convex() {
            // By symmetry, search the upper half. Rounding hides the bracket only at the tips.
            let upward = Vector::new(direction.x, direction.y.abs());
            let slope = |s| self.boundary_and_tangent(s).1.dot(&upward);
            return match bracketed_root(0.0, PI, slope).filter(|_| direction.y != 0.0) {
                Some(s) => self.boundary(s.copysign(direction.y)),
                None => tip,
            };
        }
        let farther = |best: Vector, point: Vector| {
            if point.dot(&direction) > best.dot(&direction) { point } else { best }
        };
        let maxima = self.boundary_maxima(|_, tangent| tangent.dot(&direction));
        maxima.into_iter().map(|s| self.boundary(s)).fold(tip, farther)
    }

    /// The boundary points that are locally farthest from `from`, as parameters. Never empty.
    pub fn farthest_parameters(&self, from: Vector) -> Vec<f64> {
        let opposite = vec![(-from.y).atan2(-from.x)];
        if self.kind() == EggKind::Circle {
            return opposite;
        }
        let maxima = self.boundary_maxima(|point, tangent| (point - from).dot(&tangent));
        if maxima.is_empty() { opposite } else { maxima }
    }

    /// The greatest distance from `from` to a point of the egg.
    pub fn farthest_distance(&self, from: Vector) -> f64 {
        let distances = self.farthest_parameters(from).into_iter();
        distances.map(|s| (self.boundary(s) - from).norm()).fold(0.0, f64::max)
    }

    /// The greatest distance from the centre to the boundary. It can exceed max(a, b).
    pub fn reach(&self) -> f64 {
        match self.kind() {
            EggKind::Circle | EggKind::Ellipse => self.a.max(self.b),
            _ => self.farthest_distance(Vector::zeros()),
        }
    }

    /// The area, from the power series of the taper: each term is a beta integral.
    pub fn area(&self) -> f64 {
        let p = self.p;
        let taper_squared = (self.t * self.a / p).powi(2);
        let (mut sum, mut coefficient) = (0.0, 1.0);
        for degree in (0..200).step_by(2).map(f64::from) {
            let integral = match (self.p, degree == 0.0) {
                (2.0, true) => PI / 2.0,
                _ => beta((degree + 1.0) / p, 1.0 + 1.0 / p),
            };
            sum += coefficient * integral;
            coefficient *= taper_squared / ((degree + 1.0) * (degree + 2.0));
            if coefficient < sum * 1e-18 {
                break;
            }
        }
        4.0 * self.a * self.b * sum / p
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::geometry::unit;

    fn zoo() -> Vec<Egg> {
        let shapes = [
            (1.0, 1.0, 2, 0.0),
            (2.0, 0.01, 2, 0.0),
            (0.5, 0.75, 4, 0.0),
            (1.0, 0.3, 64, 0.0),
            (1.0, 0.5, 2, 0.5),
            (1.0, 1.0, 2, -1.6),
            (1.0, 0.5, 2, 5.0),
            (2.0, 1.0, 6, -1.0),
        ];
        let even = shapes.map(|(a, b, p, t)| Egg { a, b, p: f64::from(p), t });
        [&even[..], &[1.5, 2.5, 3.0].map(|p| Egg { a: 1.0, b: 0.7, p, t: 0.0 })].concat()
    }

    fn outline(egg: &Egg) -> Vec<Vector> {
        (0..40_000).map(|k| egg.boundary(TAU * f64::from(k) / 40_000.0)).collect()
    }

    #[test]
    fn the_boundary_solves_the_equation_and_its_parameter_inverts() {
        for egg in zoo() {
            for s in (-30..31).map(|k| f64::from(k) / 10.0) {
                let (point, tangent) = egg.boundary_and_tangent(s);
                assert!(egg.value(point).abs() < 1e-12, "{egg:?} at {s}");
                assert!((egg.parameter(point) - s).abs() < 1e-12, "{egg:?} at {s}");
                let difference = (egg.boundary(s + 1e-6) - egg.boundary(s - 1e-6)) / 2e-6;
                assert!((difference - tangent).norm() < 1e-7, "{egg:?} at {s}");
            }
        }
    }

    #[test]
    fn derivatives_match_finite_differences() {
        for egg in zoo() {
            let point = egg.boundary(0.8) * 1.01;
            for axis in 0..2 {
                let step = Vector::ith(axis, 1e-7);
                let slope = (egg.value(point + step) - egg.value(point - step)) / 2e-7;
                let bend = (egg.gradient(point + step) - egg.gradient(point - step)) / 2e-7;
                let (gradient, hessian) = (egg.gradient(point), egg.hessian(point));
                assert!((gradient[axis] - slope).abs() < 1e-6 * gradient.norm(), "{egg:?}");
                assert!((hessian.column(axis) - bend).norm() < 1e-6 * hessian.norm(), "{egg:?}");
            }
        }
    }

    #[test]
    fn support_reach_and_area_match_a_fine_polygon() {
        for egg in zoo() {
            let points = outline(&egg);
            for direction in (0..24).map(|k| unit(TAU * f64::from(k) / 24.0)) {
                let sampled = points.iter().map(|q| q.dot(&direction)).fold(f64::MIN, f64::max);
                let excess = egg.support(direction).value - sampled;
                assert!((-1e-14..1e-6).contains(&excess), "{egg:?} along {direction}: {excess}");
            }
            let sampled = points.iter().map(Vector::norm).fold(0.0, f64::max);
            assert!((-1e-14..1e-6).contains(&(egg.reach() - sampled)), "{egg:?}");
            let next = points.iter().cycle().skip(1);
            let shoelace: f64 = points.iter().zip(next).map(|(u, v)| u.perp(v) / 2.0).sum();
            assert!((egg.area() / shoelace - 1.0).abs() < 1e-7, "{egg:?}");
        }
    }

    #[test]
    fn the_convexity_limit_is_where_the_boundary_first_turns_right() {
        let turns_right = |egg: Egg| {
            let tangent = |k: i32| egg.boundary_and_tangent(PI * f64::from(k) / 20_000.0).1;
            (0..20_000).any(|k| tangent(k).perp(&tangent(k + 1)) < -1e-15)
        };
        let egg = |p: u32, t| Egg { a: 2.0, b: 1.0, p: p.into(), t };
        for shape in [egg(2, CONVEXITY_LIMIT / 2.0), egg(2, 0.80594), egg(4, 0.0), egg(4, 0.2)] {
            assert_eq!(shape.is_convex(), !turns_right(shape), "{shape:?}");
        }
    }
}
