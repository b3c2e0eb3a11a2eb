//! The interval operations against exact rationals, mpmath and another interval library.

use maryada::{EnclosureOps, IntervalOps};
use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;

use super::seeded;
use crate::problem::{Angle, Number};
use crate::verify::arithmetic::angle::{cos, radians};
use crate::verify::arithmetic::interval::Interval;
use crate::verify::arithmetic::precise::{PRECISIONS, Precise, quotient};

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

fn precise(value: &BigRational) -> Precise {
    Precise::ratio(value.numer().clone(), value.denom().clone())
}

fn holds(interval: Interval, value: &BigRational) -> bool {
    interval.hi() == f64::INFINITY
        || (exact(interval.lo()) <= *value && *value <= exact(interval.hi()))
}

/// Ordinary values, and those that overflow, underflow or vanish.
fn float() -> impl Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![-10.0..10.0, POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO]
}

fn interval() -> impl Strategy<Value = Interval> {
    let between = |(a, b): (f64, f64)| Interval::new(a.min(b), a.max(b));
    prop_oneof![float().prop_map(Interval::from), (float(), float()).prop_map(between)]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn arithmetic_holds_the_exact_results(one in interval(), other in interval()) {
        for x in [one.lo(), one.mid(), one.hi()].map(exact) {
            prop_assert!(holds(one.square(), &(&x * &x)) && holds(one.abs(), &x.abs()));
            prop_assert!(holds(-one, &-&x));
            if !x.is_negative() {
                let root = one.sqrt();
                prop_assert!(exact(root.lo().max(0.0)).pow(2) <= x && x <= exact(root.hi()).pow(2));
            }
            for y in [other.lo(), other.hi()].map(exact) {
                prop_assert!(holds(one + other, &(&x + &y)) && holds(one - other, &(&x - &y)));
                prop_assert!(holds(one * other, &(&x * &y)));
                prop_assert!(holds(one.max(other), (&x).max(&y)));
                prop_assert!(y == exact(0.0) || holds(one / other, &(&x / &y)));
            }
        }
    }

    #[test]
    fn quotients_hold_their_value_and_keep_their_sign(above in float(), below in float()) {
        prop_assume!(below != 0.0);
        let value = exact(above) / exact(below);
        let enclosed = quotient(value.numer() * 3, value.denom() * 3);
        prop_assert!(holds(enclosed, &value));
        prop_assert!(enclosed.hi().is_infinite() || value.is_positive() == (enclosed.hi() > 0.0));
    }

    /// Roots of small whole numbers give both exact and inexact operands.
    #[test]
    fn rational_intervals_hold_the_results_and_keep_single_numbers_exact(
        [m, n] in [1..40i32, 1..40i32], below in 1..9i32, bits in 4..40u32,
    ) {
        let root = |whole: i32| Precise::ratio(whole, below).sqrt(bits);
        let (x, y) = (root(m), root(n));
        // (x + y)(x − y) = x² − y², and x / y · y = x.
        let difference = &(&(&x + &y) * &(&x - &y)) - &Precise::ratio(m - n, below);
        let (exact, rest) = x.clone().split();
        let square = |value: Precise| &(&value * &value) - &Precise::ratio(m, below);
        for zero in [difference, square(&(&x / &y) * &y), square(&exact + &rest)] {
            prop_assert!(zero.sign().is_none_or(|sign| sign.is_eq()), "{:?}", zero);
            prop_assert!(zero.to_interval().magnitude() < 1e4 * 0.5f64.powi(bits as i32));
        }
        let is_rational = (m * below).isqrt().pow(2) == m * below;
        prop_assert_eq!(square(x).sign().is_some(), is_rational);
    }

    #[test]
    fn functions_of_wide_intervals_agree_with_another_library(x in -8.0..8.0, power in -17.0..0.5) {
        let wide = Interval::new(x, x + 10f64.powf(power));
        let (sin, cos) = wide.sin_cos();
        for point in [wide.lo(), wide.mid(), wide.hi()].map(|x| maryada::Interval::new(x, x)) {
            let mut results = vec![(wide.exp(), point.exp()), (sin, point.sin()), (cos, point.cos())];
            results.extend((x > 0.0).then(|| (wide.ln(), point.log())));
            for (ours, theirs) in results {
                // Theirs is a few floats wide, and the true value may be anywhere in it.
                let (lo, hi) = theirs.bounds();
                prop_assert!(ours.lo() <= hi && lo <= ours.hi(), "{:?}", ours);
            }
        }
    }
}

#[test]
fn functions_hold_the_values_of_mpmath_closely() {
    for line in include_str!("../../../../tests/oracle/functions.csv").lines() {
        let [name, argument, value] = line.split(',').collect::<Vec<_>>()[..] else { panic!() };
        let (argument, value): (Number, Number) =
            (argument.parse().unwrap(), value.parse().unwrap());
        let x = Interval::from(argument.value());
        let ours = match name {
            "exp" => x.exp(),
            "expm1" => x.exp_m1(),
            "ln" => x.ln(),
            "sin" => x.sin_cos().0,
            "cos" => x.sin_cos().1,
            "sin_of_decimal" => radians(&Angle::Radians(argument)).sin_cos().0,
            "sin_of_degrees" => radians(&Angle::Degrees(argument)).sin_cos().0,
            "cos_of_decimal" => {
                cosine_is_good_to_its_precision(&Angle::Radians(argument), [1, 7], &value.exact());
                continue;
            }
            _ => {
                let (k, m) = argument.ratio();
                let half_turns = [k, m].map(|whole| i64::try_from(whole).unwrap());
                cosine_is_good_to_its_precision(&Angle::ZERO, half_turns, &value.exact());
                continue;
            }
        };
        assert!(holds(ours, &value.exact()), "{line}: {ours:?}");
        assert!(ours.hi() - ours.lo() < 5e-15 * ours.magnitude().max(1.0), "{line}: {ours:?}");
    }
}

/// The oracle has 990 digits, which is more than 3,200 bits.
fn cosine_is_good_to_its_precision(angle: &Angle, [k, m]: [i64; 2], value: &BigRational) {
    let magnified_error = |bits, magnified: i32| {
        let error = &cos(angle, k, m, bits) - &precise(value);
        (&error * &precise(&exact(2.0).pow(magnified))).to_interval()
    };
    for bits in [192, 768, 3200] {
        let error = magnified_error(bits, bits as i32);
        assert!(error.lo() < 0.0 && 0.0 < error.hi() && error.magnitude() < 1.01, "{error:?}");
    }
    assert!(magnified_error(PRECISIONS[2], 3200).magnitude() < 1e-20);
}

#[test]
fn whatever_fails_gives_the_whole_line() {
    let whole = Interval::from(f64::NAN);
    let (zero, one) = (Interval::ZERO, Interval::ONE);
    for failed in [
        whole,
        Interval::new(2.0, 1.0),
        Interval::from(f64::INFINITY),
        one / zero,
        one / Interval::new(-1.0, 1.0),
        (-one).sqrt(),
        zero.ln(),
        Interval::from(1000.0).exp(),
        Interval::from(f64::MAX) * 2.0,
        whole * zero,
        whole - whole,
        whole.abs(),
        whole.max(one),
        whole.sin_cos().0,
    ] {
        assert_eq!((failed.lo(), failed.hi()), (f64::NEG_INFINITY, f64::INFINITY));
    }
}
