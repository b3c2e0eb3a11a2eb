//! Exact quotients, rounded in a chosen direction to decimals that a file can hold.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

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
}
