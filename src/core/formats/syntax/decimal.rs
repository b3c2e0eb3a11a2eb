//! Exact arithmetic's results as numbers that a file can hold.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::problem::rounding::{Round, exactly, rounded, units};
use crate::problem::{Invalid, Number};

/// The least number of decimal places of an angle that was given in degrees.
pub const ANGLE_PLACES: i32 = 40;

/// π to 60 places.
static PI: LazyLock<BigRational> = LazyLock::new(|| {
    let digits = "3.141592653589793238462643383279502884197169399375105820974945";
    digits.parse::<Number>().expect("a decimal").exact()
});

pub fn integer(value: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(value.into())
}

/// `places`, and one more for each zero, roughly, between the point and a small `value`'s digits.
///
/// Angles and distortions multiply lengths of any size, so it is their relative error that counts.
pub fn places_past_zeros(value: &BigRational, places: i32) -> i32 {
    let halvings = value.denom().bits().saturating_sub(value.numer().bits());
    places + (halvings as f64 * std::f64::consts::LOG10_2) as i32
}

/// The angle of so many half turns, in radians.
pub fn radians(half_turns: &BigRational) -> Result<Number, Invalid> {
    // Whole turns go first, so that a huge angle does not magnify the error in π.
    let angle = half_turns % integer(2) * &*PI;
    rounded(&angle, places_past_zeros(&angle, ANGLE_PLACES), Round::Nearest)
}

/// cos(π × `half_turns`): exactly where that is rational, and otherwise a bound within 1e-55.
pub fn cosine(half_turns: &BigRational, round: Round) -> BigRational {
    let angle = units(&(half_turns % integer(2) * &*PI), 70, Round::Nearest);
    let one = BigInt::from(10).pow(70);
    let step = -(&angle * &angle) / &one;
    let (mut sum, mut term) = (BigInt::ZERO, one.clone());
    for index in 1..=60u32 {
        sum += &term;
        term = term * &step / &one / (2 * index * (2 * index - 1));
    }
    let value = BigRational::new(sum, one);
    // By Niven's theorem the only rational values are multiples of a half.
    if [2, 3].into_iter().any(|parts| (half_turns * integer(parts)).is_integer()) {
        return (value * integer(2)).round() / integer(2);
    }
    let error = integer(10).pow(-56);
    match round {
        Round::Down => value - error,
        Round::Nearest => value,
        Round::Up => value + error,
    }
}

pub fn half(number: &Number) -> Result<Number, Invalid> {
    exactly(&(number.exact() / integer(2)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exact(text: &str) -> BigRational {
        text.parse::<Number>().unwrap().exact()
    }

    #[test]
    fn cosines_enclose_the_true_value() {
        let squared = |text, round| cosine(&exact(text), round).pow(2);
        for (half_turns, truth) in [("1/4", "1/2"), ("-1/6", "3/4"), ("15/4", "1/2")] {
            let (below, above) = (squared(half_turns, Round::Down), squared(half_turns, Round::Up));
            assert!(below < exact(truth) && exact(truth) < above && above - below < exact("1e-55"));
        }
        assert_eq!(cosine(&exact("2/3"), Round::Up), exact("-1/2"));
        assert_eq!(cosine(&exact("3/2"), Round::Down), exact("0"));
    }

    #[test]
    fn angles_lose_their_whole_turns() {
        assert_eq!(radians(&exact("1/2")).unwrap().value(), std::f64::consts::FRAC_PI_2);
        assert_eq!(radians(&exact("-2001")).unwrap().value(), -std::f64::consts::PI);
    }
}
