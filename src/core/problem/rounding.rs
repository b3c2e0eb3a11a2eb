//! Exact quotients, rounded in a chosen direction to decimals that a file can hold.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Invalid, Number};

#[derive(Clone, Copy, PartialEq)]
pub enum Round {
    Down,
    Nearest,
    Up,
}

impl Round {
    pub fn opposite(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Nearest => Self::Nearest,
            Self::Up => Self::Down,
        }
    }
}

/// `value` × 10^places, rounded to a whole number. `value` need not be in lowest terms.
pub fn units(value: &BigRational, places: i32, round: Round) -> BigInt {
    let scale = BigInt::from(10).pow(places.unsigned_abs());
    let (above, below) = match places {
        0.. => (value.numer() * scale, value.denom().clone()),
        _ => (value.numer().clone(), value.denom() * scale),
    };
    match round {
        Round::Down => above.div_floor(&below),
        Round::Nearest => (above * 2u8 + &below).div_floor(&(below * 2u8)),
        Round::Up => above.div_ceil(&below),
    }
}

/// The decimal `units` × 10^-places, with an exponent only where that saves a long run of zeros.
pub fn from_units(units: &BigInt, places: i32) -> Result<Number, Invalid> {
    if units.is_zero() {
        return Ok(Number::ZERO);
    }
    let sign = if units.is_negative() { "-" } else { "" };
    let digits = units.magnitude().to_string();
    // This many digits stand before the point.
    let whole = digits.len() as i32 - places;
    let (digits, whole, exponent) = match whole {
        -12..=0 => ("0".repeat((1 - whole) as usize) + &digits, 1, String::new()),
        1..=16 => (format!("{digits:0<0$}", whole as usize), whole as usize, String::new()),
        _ => (digits, 1, format!("e{}", whole - 1)),
    };
    let (before, after) = digits.split_at(whole);
    format!("{sign}{before}.{}{exponent}", after.trim_end_matches('0')).parse()
}

pub fn rounded(value: &BigRational, places: i32, round: Round) -> Result<Number, Invalid> {
    from_units(&units(value, places, round), places)
}

/// The places that `value`, in lowest terms, takes as a decimal, if that ends.
fn places_of(value: &BigRational) -> Option<i32> {
    let twos = value.denom().trailing_zeros()?;
    let odd = value.denom() >> twos;
    // If the rest is a power of five, its length says which.
    let fives = ((odd.bits() - 1) as f64 / 5f64.log2()).ceil() as u32;
    (BigInt::from(5).pow(fives) == odd).then(|| twos.max(fives.into()).to_i32()).flatten()
}

/// `value` exactly: as a decimal if that ends, and otherwise as a quotient.
pub fn exactly(value: &BigRational) -> Result<Number, Invalid> {
    match places_of(value) {
        Some(places) => rounded(value, places, Round::Nearest),
        None => format!("{}/{}", value.numer(), value.denom()).parse(),
    }
}

/// The number that someone most likely meant by `value`, give or take a positive `tolerance`.
///
/// It is the shortest decimal that is so near, unless a fraction such as 1/3 is much less likely
/// to be that near by chance.
pub fn simplest_near(value: &BigRational, tolerance: f64) -> BigRational {
    let is_near =
        |near: &BigRational| (near - value).to_f64().is_some_and(|d| d.abs() <= tolerance);
    let multiple = |step: BigRational| (value / &step).round() * step;
    let decimal = |places: i32| multiple(BigRational::from_integer(10.into()).pow(-places));
    let finest = (-tolerance.max(1e-300).log10()).ceil() as i32;
    // Whatever is near at one length is near at all greater ones.
    let fewer = (finest - 20..finest).rev().take_while(|&places| is_near(&decimal(places)));
    let places = fewer.last().unwrap_or(finest);
    let likely = |below: &i32| 100.0 * f64::from(*below).powi(2) < 10f64.powi(places);
    let fraction = |below: i32| multiple(BigRational::new(1.into(), below.into()));
    let is_plausible = |below: &i32| {
        let above = value.to_f64().unwrap_or(f64::NAN) * f64::from(*below);
        (above - above.round()).abs() <= (tolerance + 1e-15 * above.abs()) * f64::from(*below)
    };
    let fractions = (3..100).take_while(likely).filter(is_plausible).map(fraction).find(is_near);
    fractions.unwrap_or_else(|| decimal(places))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_goes_the_way_that_was_asked() {
        let texts = |text: &str| {
            let value = text.parse::<Number>().unwrap().exact();
            [Round::Down, Round::Nearest, Round::Up]
                .map(|round| rounded(&value, 3, round).unwrap().to_string())
        };
        assert_eq!(texts("-2/3"), ["-0.667", "-0.667", "-0.666"]);
        assert_eq!(texts("1/3000"), ["0", "0", "0.001"]);
        assert_eq!(texts("20"), ["20", "20", "20"]);
    }

    #[test]
    fn decimals_are_written_plainly_where_that_is_short() {
        for (units, places, text) in [
            (0, 5, "0"),
            (-1250, 3, "-1.25"),
            (125, 5, "0.00125"),
            (125, 3, "0.125"),
            (12, -2, "1200"),
            (1250, 22, "1.25e-19"),
            (-100, -98, "-1e100"),
        ] {
            assert_eq!(from_units(&units.into(), places).unwrap().text(), text);
        }
    }

    #[test]
    fn a_quotient_is_kept_only_where_no_decimal_ends() {
        for (value, text) in
            [("3/8", "0.375"), ("2/6", "1/3"), ("1/5e99", "2e-100"), ("7e2", "700")]
        {
            assert_eq!(exactly(&value.parse::<Number>().unwrap().exact()).unwrap().text(), text);
        }
        for power in 0..400 {
            let value = BigRational::new(1.into(), BigInt::from(5).pow(power));
            assert_eq!(places_of(&value), Some(power as i32));
        }
    }

    #[test]
    fn the_simplest_number_nearby_is_a_short_decimal_or_a_plain_fraction() {
        for (value, tolerance, text) in [
            ("2.9999996", 1e-6, "3"),
            ("-1249.99", 0.1, "-1250"),
            ("3e-9", 1e-8, "0"),
            ("0.1234567891", 1e-14, "0.1234567891"),
            ("-0.66666667", 1e-7, "-2/3"),
            ("0.334", 1e-2, "0.33"),
            ("1.50000001e-40", 1e-46, "1.5e-40"),
        ] {
            let near = simplest_near(&value.parse::<Number>().unwrap().exact(), tolerance);
            assert_eq!(exactly(&near).unwrap().text(), text);
        }
    }
}
