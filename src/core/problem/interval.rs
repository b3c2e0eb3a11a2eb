//! Interval arithmetic with outward rounding.
//!
//! Each operation rounds to nearest and then steps one float outward, which covers any error below
//! one unit in the last place. IEEE 754 promises that for + − × ÷ √, and `pxfm` for the rest.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Number;
use crate::geometry::Vector;

/// A set of reals that holds the true value: lo ≤ hi, both finite, or else the whole line.
///
/// It is never empty and never NaN. Whatever fails gives the whole line, which proves nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    lo: f64,
    hi: f64,
}

impl Interval {
    pub const ZERO: Self = Self { lo: 0.0, hi: 0.0 };
    pub const ONE: Self = Self { lo: 1.0, hi: 1.0 };
    /// The float nearest to π lies below it.
    pub const PI: Self = Self { lo: std::f64::consts::PI, hi: std::f64::consts::PI.next_up() };
    pub const WHOLE_LINE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };

    pub fn new(lo: f64, hi: f64) -> Self {
        // Every comparison with NaN is false.
        if f64::MIN <= lo && lo <= hi && hi <= f64::MAX {
            Self { lo, hi }
        } else {
            Self::WHOLE_LINE
        }
    }

    /// Holds the true ends of which `lo` and `hi` are roundings.
    fn outward(lo: f64, hi: f64) -> Self {
        Self::new(lo.next_down(), hi.next_up())
    }

    /// Holds every real that rounds to `nearest`.
    pub fn around(nearest: f64) -> Self {
        Self::outward(nearest, nearest)
    }

    /// Holds the number exactly as it was written.
    pub fn of(number: &Number) -> Self {
        if number.is_zero() { Self::ZERO } else { Self::around(number.value()) }
    }

    pub fn lo(self) -> f64 {
        self.lo
    }

    pub fn hi(self) -> f64 {
        self.hi
    }

    /// A float inside.
    pub fn mid(self) -> f64 {
        if self == Self::WHOLE_LINE { 0.0 } else { self.lo.midpoint(self.hi) }
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> f64 {
        self.hi.max(-self.lo)
    }

    /// Holds both, and all between them.
    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    /// Whether the two have a real in common.
    pub fn meets(self, other: Self) -> bool {
        self.lo <= other.hi && other.lo <= self.hi
    }

    /// Holds the greater of the two true values.
    pub fn max(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.max(other.hi))
    }

    /// Holds the lesser of the two true values.
    pub fn min(self, other: Self) -> Self {
        -(-self).max(-other)
    }

    /// Adds a number. Unlike other sums, it does not widen the interval if the number is 0.
    pub fn plus(self, number: &Number) -> Self {
        if number.is_zero() { self } else { self + Self::of(number) }
    }

    pub fn abs(self) -> Self {
        Self::new(self.lo.max(-self.hi).max(0.0), self.magnitude())
    }

    pub fn square(self) -> Self {
        let size = self.abs();
        Self::outward(size.lo * size.lo, size.hi * size.hi)
    }

    /// The root of a true value that is known not to be negative.
    pub fn sqrt(self) -> Self {
        Self::outward(self.lo.max(0.0).sqrt(), self.hi.sqrt())
    }

    pub fn exp(self) -> Self {
        Self::outward(pxfm::f_exp(self.lo), pxfm::f_exp(self.hi))
    }

    /// e^x − 1, which keeps its relative precision near 0.
    pub fn exp_m1(self) -> Self {
        Self::outward(pxfm::f_expm1(self.lo), pxfm::f_expm1(self.hi))
    }

    pub fn ln(self) -> Self {
        Self::outward(pxfm::f_log(self.lo), pxfm::f_log(self.hi))
    }

    pub fn atan(self) -> Self {
        Self::outward(pxfm::f_atan(self.lo), pxfm::f_atan(self.hi))
    }

    /// Neither function changes faster than its argument, so the middle's values bound the rest.
    pub fn sin_cos(self) -> (Self, Self) {
        let radius = (self - self.mid()).magnitude();
        let change = Self::new(-radius, radius);
        let (sin, cos) = pxfm::f_sincos(self.mid());
        (Self::around(sin) + change, Self::around(cos) + change)
    }

    /// The hull of four rounded results. One is NaN only beside an infinite one, or if all are.
    fn spanning([a, b, c, d]: [f64; 4]) -> Self {
        Self::outward(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}

/// Exactly this float.
impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self::new(value, value)
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl<T: Into<Self>> Add<T> for Interval {
    type Output = Self;

    fn add(self, other: T) -> Self {
        let other = other.into();
        Self::outward(self.lo + other.lo, self.hi + other.hi)
    }
}

impl<T: Into<Self>> Sub<T> for Interval {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        let other = other.into();
        Self::outward(self.lo - other.hi, self.hi - other.lo)
    }
}

impl<T: Into<Self>> Mul<T> for Interval {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        let Self { lo, hi } = other.into();
        Self::spanning([self.lo * lo, self.lo * hi, self.hi * lo, self.hi * hi])
    }
}

impl<T: Into<Self>> Div<T> for Interval {
    type Output = Self;

    fn div(self, other: T) -> Self {
        let Self { lo, hi } = other.into();
        if lo <= 0.0 && 0.0 <= hi {
            return Self::WHOLE_LINE;
        }
        Self::spanning([self.lo / lo, self.lo / hi, self.hi / lo, self.hi / hi])
    }
}

/// A box that holds a true point or direction.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub x: Interval,
    pub y: Interval,
}

impl Point {
    pub const ZERO: Self = Self { x: Interval::ZERO, y: Interval::ZERO };

    pub fn new(x: impl Into<Interval>, y: impl Into<Interval>) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    pub fn mid(self) -> Vector {
        Vector::new(self.x.mid(), self.y.mid())
    }

    pub fn dot(self, other: Self) -> Interval {
        self.x * other.x + self.y * other.y
    }

    /// Positive when `other` lies anticlockwise of this, by less than half a turn.
    pub fn cross(self, other: Self) -> Interval {
        self.x * other.y - self.y * other.x
    }

    pub fn norm(self) -> Interval {
        (self.x.square() + self.y.square()).sqrt()
    }

    pub fn times(self, factor: Interval) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }

    /// The vector of the given length in this direction.
    pub fn with_length(self, length: Interval) -> Self {
        self.times(length / self.norm())
    }

    /// Its mirror image in the x axis.
    pub fn mirrored(self) -> Self {
        Self::new(self.x, -self.y)
    }

    /// This vector turned by the angle θ of the unit vector `axis` = (cos θ, sin θ).
    pub fn turned(self, axis: Self) -> Self {
        Self::new(axis.x * self.x - axis.y * self.y, axis.y * self.x + axis.x * self.y)
    }

    /// The inverse of [`Self::turned`].
    pub fn turned_back(self, axis: Self) -> Self {
        Self::new(axis.dot(self), axis.cross(self))
    }
}

/// Exactly this point.
impl From<Vector> for Point {
    fn from(point: Vector) -> Self {
        Self::new(point.x, point.y)
    }
}

impl Neg for Point {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl From<[Interval; 2]> for Point {
    fn from([x, y]: [Interval; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [Interval; 2] {
    fn from(Point { x, y }: Point) -> Self {
        [x, y]
    }
}
