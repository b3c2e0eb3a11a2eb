//! An egg's height along its axis.
//!
//! With X = x/a, Y = y/b and the taper τ = t·a/p, the egg is |Y| ≤ g(X) for |X| ≤ 1, where the
//! profile is g(X) = (1 − |X|^p)^(1/p) e^(−τX). Convex or not, ln g is concave for every p ≥ 1: it
//! is the logarithm of a concave function plus a linear one.

use crate::problem::ExactEgg;
use crate::verify::arithmetic::interval::Interval;

/// p, read from its exact number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exponent {
    Even(u32),
    /// Any other, by the float nearest to it. The egg then has no taper.
    Real(f64),
}

impl Exponent {
    pub fn of(egg: &ExactEgg) -> Self {
        egg.even_exponent().map_or(Self::Real(egg.p().value()), Self::Even)
    }

    /// The q with 1/p + 1/q = 1.
    pub fn conjugate(self) -> Interval {
        match self {
            Self::Even(p) => Interval::from(f64::from(p)) / f64::from(p - 1),
            Self::Real(p) => Interval::ONE / (Interval::around(p) - 1.0) + 1.0,
        }
    }
}

/// Intervals around an egg's exact numbers.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    pub a: Interval,
    pub b: Interval,
    pub taper: Interval,
    pub exponent: Exponent,
}

impl Profile {
    /// Whether p is exactly 2.
    pub fn is_quadratic(&self) -> bool {
        self.exponent == Exponent::Even(2)
    }

    /// g(X), and the slope of ln g there, for |X| < 1.
    pub fn at(&self, x: f64) -> (Interval, Interval) {
        match self.exponent {
            Exponent::Even(p) => self.with_even_exponent(x.into(), p),
            Exponent::Real(_) if x == 0.0 => (Interval::ONE, Interval::ZERO),
            Exponent::Real(p) => {
                let p = Interval::around(p);
                let logarithm = Interval::from(x.abs()).ln() * p;
                let rest = -logarithm.exp_m1();
                ((rest.ln() / p).exp(), -logarithm.exp() / x / rest)
            }
        }
    }

    fn with_even_exponent(&self, x: Interval, p: u32) -> (Interval, Interval) {
        // 1 − X^p = (1 − X)(1 + X)(1 + X² + … + X^(p−2)), which does not cancel near the tips.
        let (mut power, mut sum) = (Interval::ONE, Interval::ONE);
        for _ in 1..p / 2 {
            power = power * x.square();
            sum = sum + power;
        }
        let rest = (Interval::ONE - x) * (x + 1.0) * sum;
        let profile = match p {
            2 => rest.sqrt() * (-self.taper * x).exp(),
            _ => (rest.ln() / f64::from(p) - self.taper * x).exp(),
        };
        (profile, -(power * x) / rest - self.taper)
    }

    /// A height that g(X) is proved to reach, if X lies strictly between the tips.
    pub fn least(&self, x: f64) -> Option<f64> {
        (x.abs() < 1.0).then(|| self.at(x).0.lo().max(0.0))
    }
}
