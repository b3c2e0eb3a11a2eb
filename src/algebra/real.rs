//! Rounded numbers: floats, and the long ones that circles are polished in.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{Signed, ToPrimitive, Zero};

/// Rounded arithmetic. No verdict rests on it.
pub trait Real: Clone + Default {
    /// The bits after the point that are right in a number near 1.
    const BITS: u32;

    fn of(value: f64) -> Self;
    fn nearest(value: &BigRational) -> Self;
    fn float(&self) -> f64;
    fn exact(&self) -> BigRational;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The quotient, or 0 if `other` is 0.
    fn over(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn root(&self) -> Self;
    fn add_product(&mut self, one: &Self, other: &Self);
}

impl Real for f64 {
    const BITS: u32 = 52;

    fn of(value: f64) -> Self {
        value
    }

    fn nearest(value: &BigRational) -> Self {
        value.to_f64().unwrap_or(f64::NAN)
    }

    fn float(&self) -> f64 {
        *self
    }

    fn exact(&self) -> BigRational {
        BigRational::from_float(*self).unwrap_or_default()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        if *other == 0.0 { 0.0 } else { self / other }
    }

    fn negated(&self) -> Self {
        -self
    }

    fn root(&self) -> Self {
        self.sqrt()
    }

    fn add_product(&mut self, one: &Self, other: &Self) {
        *self += one * other;
    }
}

/// A fixed-point number with `BITS` bits after the point. `BITS` must be less than 950, for the floats' range.
#[derive(Clone, Debug, Default)]
pub struct Long<const BITS: u32>(BigInt);

impl<const BITS: u32> Real for Long<BITS> {
    const BITS: u32 = BITS;

    fn of(value: f64) -> Self {
        let (mantissa, exponent, sign) = value.integer_decode();
        let (whole, shift) = (BigInt::from(mantissa) * sign, i32::from(exponent) + BITS as i32);
        Self(if shift >= 0 { whole << shift } else { whole >> -shift })
    }

    fn nearest(value: &BigRational) -> Self {
        Self((value.numer() << BITS) / value.denom())
    }

    fn float(&self) -> f64 {
        let dropped = self.0.bits().saturating_sub(64);
        let leading = (&self.0 >> dropped).to_f64().unwrap_or(f64::NAN);
        leading * f64::powi(2.0, dropped as i32 - BITS as i32)
    }

    fn exact(&self) -> BigRational {
        BigRational::new(self.0.clone(), BigInt::from(1) << BITS)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    fn minus(&self, other: &Self) -> Self {
        Self(&self.0 - &other.0)
    }

    fn times(&self, other: &Self) -> Self {
        Self((&self.0 * &other.0) >> BITS)
    }

    fn over(&self, other: &Self) -> Self {
        if other.0.is_zero() { Self::default() } else { Self((&self.0 << BITS) / &other.0) }
    }

    fn negated(&self) -> Self {
        Self(-&self.0)
    }

    fn root(&self) -> Self {
        Self((self.0.abs() << BITS).sqrt())
    }

    fn add_product(&mut self, one: &Self, other: &Self) {
        self.0 += one.times(other).0;
    }
}

/// The dot product of two vectors.
pub fn dot<R: Real>(one: &[R], other: &[R]) -> R {
    let mut sum = R::default();
    one.iter().zip(other).for_each(|(one, other)| sum.add_product(one, other));
    sum
}

/// `from` + `length` × `direction`.
pub fn along<R: Real>(from: &[R], direction: &[R], length: f64) -> Vec<R> {
    let length = R::of(length);
    from.iter().zip(direction).map(|(from, step)| from.plus(&step.times(&length))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::rounding::{Round, rounded};

    type Wide = Long<384>;

    #[test]
    fn the_root_of_2_has_its_known_digits() {
        let root = Wide::of(8.0).root().over(&Wide::of(2.0));
        assert_eq!(
            rounded(&root.exact(), 60, Round::Down).unwrap().text(),
            "1.414213562373095048801688724209698078569671875376948073176679"
        );
    }

    #[test]
    fn floats_of_any_size_come_back_as_they_were() {
        for value in [0.0, -1.0, 0.1, -3e-90, 7e200] {
            assert_eq!(Wide::of(value).float(), value);
        }
    }
}
