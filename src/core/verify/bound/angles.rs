//! Angles as whole numbers of steps, so that boxes meet exactly and repeat.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use crate::geometry::Vector;

/// The steps in a whole turn.
pub const TURN: i32 = 1 << 24;
pub const HALF: i32 = TURN / 2;
pub const QUARTER: i32 = TURN / 4;
/// One step, in radians.
pub const STEP: f64 = TAU / TURN as f64;

/// The reals from `lo` to `hi` steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub lo: i32,
    pub hi: i32,
}

impl Span {
    pub const ZERO: Self = Self::new(0, 0);
    /// It holds every range that a variable can have.
    pub const ANY: Self = Self::new(i32::MIN, i32::MAX);

    pub const fn new(lo: i32, hi: i32) -> Self {
        Self { lo, hi }
    }

    pub fn width(self) -> i32 {
        self.hi - self.lo
    }

    /// Its ends, in radians.
    pub fn radians(self) -> [f64; 2] {
        [self.lo, self.hi].map(|end| f64::from(end) * STEP)
    }

    pub(super) fn holds(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }
}

/// The unit vector at so many steps, to within 4e-15 for up to three turns either way.
pub(super) fn unit(steps: f64) -> Vector {
    let (sin, cos) = pxfm::f_sincos(steps * STEP);
    Vector::new(cos, sin)
}

/// The unit vector at a whole number of steps, to within 4e-15.
#[inline]
pub fn direction(steps: i32) -> Vector {
    const SIZE: usize = 1 << 12;
    static TABLES: LazyLock<[Vec<Vector>; 2]> = LazyLock::new(|| {
        [SIZE, 1].map(|stride| (0..SIZE).map(|k| unit((k * stride) as f64)).collect())
    });
    let ([coarse, fine], steps) = (&*TABLES, (steps & (TURN - 1)) as usize);
    turned(fine[steps % SIZE], coarse[steps / SIZE])
}

/// A point turned by the angle of the unit vector `axis`.
#[inline]
pub(super) fn turned(point: Vector, axis: Vector) -> Vector {
    Vector::new(axis.x * point.x - axis.y * point.y, axis.y * point.x + axis.x * point.y)
}

/// About a vector's angle, from 0 to under a turn. No proof relies on it.
pub fn nearest_step(vector: Vector) -> i32 {
    (vector.y.atan2(vector.x) / STEP).round() as i32 & (TURN - 1)
}
