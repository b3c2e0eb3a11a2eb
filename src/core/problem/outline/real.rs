//! One name for both kinds of interval, so that a formula is tried in floats and then in fractions.

use std::cmp::Ordering;

use crate::problem::interval::Interval;
use crate::problem::precise::{PRECISIONS, Precise};

/// An enclosure of a real number.
pub trait Real: Clone {
    fn whole(value: i32) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The quotient, if the divisor is proved not to be 0.
    fn over(&self, other: &Self) -> Option<Self>;
    /// The square root of a value that is known not to be negative.
    fn root(&self) -> Self;
    /// The sign, if it is proved.
    fn sign(&self) -> Option<Ordering>;
    fn enclosure(&self) -> Interval;

    fn negated(&self) -> Self {
        Self::whole(0).minus(self)
    }

    fn doubled(&self) -> Self {
        self.plus(self)
    }

    fn absolute(&self) -> Self {
        match self.sign() {
            Some(Ordering::Less) => self.negated(),
            Some(_) => self.clone(),
            None => self.times(self).root(),
        }
    }
}

impl Real for Interval {
    fn whole(value: i32) -> Self {
        f64::from(value).into()
    }

    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    fn minus(&self, other: &Self) -> Self {
        *self - *other
    }

    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn over(&self, other: &Self) -> Option<Self> {
        Some(*self / *other).filter(|quotient| *quotient != Self::WHOLE_LINE)
    }

    fn root(&self) -> Self {
        self.sqrt()
    }

    fn sign(&self) -> Option<Ordering> {
        let signs = [self.lo(), self.hi()].map(|end| end.partial_cmp(&0.0));
        signs[0].filter(|_| signs[0] == signs[1])
    }

    fn enclosure(&self) -> Interval {
        *self
    }

    fn negated(&self) -> Self {
        -*self
    }
}

impl Real for Precise {
    fn whole(value: i32) -> Self {
        Self::ratio(value, 1)
    }

    fn plus(&self, other: &Self) -> Self {
        (self + other).shortened()
    }

    fn minus(&self, other: &Self) -> Self {
        (self - other).shortened()
    }

    fn times(&self, other: &Self) -> Self {
        (self * other).shortened()
    }

    fn over(&self, other: &Self) -> Option<Self> {
        other.sign()?.is_ne().then(|| (self / other).shortened())
    }

    fn root(&self) -> Self {
        self.sqrt(PRECISIONS[0]).shortened()
    }

    fn sign(&self) -> Option<Ordering> {
        Self::sign(self)
    }

    fn enclosure(&self) -> Interval {
        self.to_interval()
    }
}

/// A point or a vector.
pub type Xy<T> = [T; 2];

pub fn sum<T: Real>(one: &Xy<T>, other: &Xy<T>) -> Xy<T> {
    [one[0].plus(&other[0]), one[1].plus(&other[1])]
}

pub fn difference<T: Real>(one: &Xy<T>, other: &Xy<T>) -> Xy<T> {
    [one[0].minus(&other[0]), one[1].minus(&other[1])]
}

pub fn scaled<T: Real>(vector: &Xy<T>, factor: &T) -> Xy<T> {
    [vector[0].times(factor), vector[1].times(factor)]
}

pub fn dot<T: Real>(one: &Xy<T>, other: &Xy<T>) -> T {
    one[0].times(&other[0]).plus(&one[1].times(&other[1]))
}

/// A quarter turn anticlockwise.
pub fn left<T: Real>([x, y]: &Xy<T>) -> Xy<T> {
    [y.negated(), x.clone()]
}

pub fn norm<T: Real>(vector: &Xy<T>) -> T {
    dot(vector, vector).root()
}

/// The product of two complex numbers: `vector` turned and stretched by `by`.
pub fn turned<T: Real>(vector: &Xy<T>, by: &Xy<T>) -> Xy<T> {
    sum(&scaled(vector, &by[0]), &scaled(&left(vector), &by[1]))
}

/// The complex conjugate, which turns the other way.
pub fn conjugate<T: Real>([x, y]: &Xy<T>) -> Xy<T> {
    [x.clone(), y.negated()]
}
