//! Double-double arithmetic, after Dekker (1971): about 31 digits, at a twentieth of a long number's cost.

use num_rational::BigRational;

use crate::algebra::real::Real;

/// The unevaluated sum of a float and one that is below its last place.
#[derive(Clone, Copy, Default)]
pub struct Double(f64, f64);

impl Double {
    /// The exact sum of two floats, by Knuth's two-sum.
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self(high, (a - (high - from_b)) + (b - from_b))
    }

    /// Their exact product, from halves of 26 bits.
    fn product(a: f64, b: f64) -> Self {
        let halves = |x: f64| {
            let spread = 134_217_729.0 * x;
            let high = spread - (spread - x);
            (high, x - high)
        };
        let (high, (a1, a2), (b1, b2)) = (a * b, halves(a), halves(b));
        Self(high, ((a1 * b1 - high) + a1 * b2 + a2 * b1) + a2 * b2)
    }

    /// This plus a float that is far smaller.
    fn nudged(self, by: f64) -> Self {
        let (low, high) = (self.1 + by, self.0 + (self.1 + by));
        Self(high, low - (high - self.0))
    }
}

impl Real for Double {
    const BITS: u32 = 102;

    fn of(value: f64) -> Self {
        Self(value, 0.0)
    }

    fn nearest(value: &BigRational) -> Self {
        let high = f64::nearest(value);
        Self(high, f64::nearest(&(value - high.exact())))
    }

    fn float(&self) -> f64 {
        self.0
    }

    fn exact(&self) -> BigRational {
        self.0.exact() + self.1.exact()
    }

    fn plus(&self, other: &Self) -> Self {
        Self::sum(self.0, other.0).nudged(self.1 + other.1)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        Self::product(self.0, other.0).nudged(self.0 * other.1 + self.1 * other.0)
    }

    fn over(&self, other: &Self) -> Self {
        let first = Self::of(self.0.over(&other.0));
        first.nudged(self.minus(&first.times(other)).0.over(&other.0))
    }

    fn negated(&self) -> Self {
        Self(-self.0, -self.1)
    }

    fn root(&self) -> Self {
        let first = self.0.sqrt();
        Self::of(first).nudged(self.minus(&Self::product(first, first)).0.over(&(2.0 * first)))
    }

    fn add_product(&mut self, one: &Self, other: &Self) {
        *self = self.plus(&one.times(other));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::rounding::{Round, rounded};

    #[test]
    fn the_root_of_2_has_its_known_digits() {
        let root = Double::of(18.0).root().over(&Double::of(3.0));
        let text = rounded(&root.exact(), 29, Round::Down).unwrap();
        assert_eq!(text.text(), "1.4142135623730950488016887242");
    }
}
