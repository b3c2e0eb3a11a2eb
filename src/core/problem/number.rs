//! Numbers that mean exactly what was written.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use compact_str::{CompactString, format_compact};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Invalid;
use super::digits::shortest;
use super::limits::{MAX_DIGITS, MAX_POWER_OF_TEN};

/// A finite decimal, or a quotient of two, with every digit kept.
///
/// A decimal's text is in JSON's syntax. Equality compares the text, so 1.0 differs from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    text: CompactString,
    nearest: f64,
}

impl Number {
    pub const ZERO: Self = Self { text: CompactString::const_new("0"), nearest: 0.0 };
    pub const ONE: Self = Self { text: CompactString::const_new("1"), nearest: 1.0 };
    pub const TWO: Self = Self { text: CompactString::const_new("2"), nearest: 2.0 };

    /// The shortest decimal that reads back as `value`.
    pub fn from_f64(value: f64) -> Result<Self, Invalid> {
        if !value.is_finite() {
            return Err(Invalid::NotFinite(value.to_string()));
        }
        Ok(Self { text: shortest(value), nearest: value + 0.0 })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The nearest float. It is 0 for a non-zero number below the floats' range.
    pub fn value(&self) -> f64 {
        self.nearest
    }

    /// Whether it is a quotient such as 1/3, which formats of decimals alone cannot hold.
    pub fn is_fraction(&self) -> bool {
        self.text.contains('/')
    }

    /// Whether it is exactly zero.
    pub fn is_zero(&self) -> bool {
        let mut mantissa = self.text.bytes().take_while(|byte| !matches!(byte, b'e' | b'E' | b'/'));
        self.nearest == 0.0 && !mantissa.any(|byte| matches!(byte, b'1'..=b'9'))
    }

    /// The exact value as a numerator and a positive denominator, not in lowest terms.
    pub fn ratio(&self) -> (BigInt, BigInt) {
        let Some((above, below)) = self.text.split_once('/') else {
            return decimal_ratio(&self.text);
        };
        let (above, below) = (decimal_ratio(above), decimal_ratio(below));
        (above.0 * below.1, above.1 * below.0)
    }

    /// The exact value.
    pub fn exact(&self) -> BigRational {
        let (numerator, denominator) = self.ratio();
        BigRational::new(numerator, denominator)
    }

    /// Whether the two are the same number, however they were written.
    pub fn equals(&self, other: &Self) -> bool {
        self.nearest == other.nearest && (self.text == other.text || self.exact() == other.exact())
    }

    /// Orders the exact values.
    pub fn compare(&self, other: &Self) -> Ordering {
        // Rounding to floats never reverses an order, but it can hide one.
        match self.nearest.partial_cmp(&other.nearest) {
            Some(order) if order.is_ne() || self.text == other.text => order,
            _ => self.exact().cmp(&other.exact()),
        }
    }

    /// The number with the other sign.
    pub fn negated(&self) -> Self {
        let text = match self.text.strip_prefix('-') {
            _ if self.is_zero() => return self.clone(),
            Some(positive) => positive.into(),
            None => format_compact!("-{}", self.text),
        };
        Self { text, nearest: -self.nearest }
    }

    /// The exact product, as a decimal if both are decimals.
    pub fn times(&self, other: &Self) -> Result<Self, Invalid> {
        let ((above, below), (other_above, other_below)) = (self.ratio(), other.ratio());
        let (above, below) = (above * other_above, below * other_below);
        if self.is_fraction() || other.is_fraction() {
            return BigRational::new(above, below).to_string().parse();
        }
        // The denominator is a power of ten.
        let places = below.to_string().len() - 1;
        let digits = format!("{:0>1$}", above.magnitude().to_string(), places + 1);
        let (whole, fractional) = digits.split_at(digits.len() - places);
        let sign = if above.is_negative() { "-" } else { "" };
        format!("{sign}{whole}.{}", fractional.trim_end_matches('0')).parse()
    }
}

impl From<u32> for Number {
    fn from(whole: u32) -> Self {
        Self { text: itoa::Buffer::new().format(whole).into(), nearest: whole.into() }
    }
}

impl FromStr for Number {
    type Err = Invalid;

    /// Reads `-1.5e3`, `+1.`, `.5` or `1/3`. Other spellings are the business of `formats`.
    fn from_str(written: &str) -> Result<Self, Invalid> {
        let decimal =
            |text: CompactString| Self { nearest: text.parse().unwrap_or(f64::NAN), text };
        let number = if is_plain(written) {
            decimal(written.into())
        } else if let Some((above, below)) = written.split_once('/') {
            let (above, below) = (tidy_decimal(above, written)?, tidy_decimal(below, written)?);
            if below.starts_with('-') || decimal_ratio(&below).0.is_zero() {
                return Err(Invalid::Denominator(excerpt(written)));
            }
            let quotient = Self { text: format_compact!("{above}/{below}"), nearest: 0.0 };
            Self { nearest: quotient.exact().to_f64().unwrap_or(f64::NAN), ..quotient }
        } else {
            decimal(tidy_decimal(written, written)?)
        };
        if number.nearest.is_finite() {
            Ok(number)
        } else {
            Err(Invalid::Magnitude(excerpt(written)))
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

/// The start of a text that may be too long for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Splits a decimal into its sign, whole digits, fractional digits and exponent with its letter.
fn split_decimal(text: &str) -> (&str, &str, &str, &str) {
    let (sign, rest) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let letter = rest.bytes().position(|byte| matches!(byte, b'e' | b'E'));
    let (mantissa, exponent) = rest.split_at(letter.unwrap_or(rest.len()));
    let (whole, fractional) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    (sign, whole, fractional, exponent)
}

/// Whether a decimal is in JSON's syntax already and has no exponent, as most that programs write.
fn is_plain(text: &str) -> bool {
    let body = text.strip_prefix('-').unwrap_or(text).as_bytes();
    let whole = body.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let ends_well = match &body[whole..] {
        [b'.', fractional @ ..] => {
            !fractional.is_empty() && fractional.iter().all(u8::is_ascii_digit)
        }
        rest => rest.is_empty(),
    };
    ends_well && (whole == 1 || whole > 1 && body[0] != b'0') && body.len() <= MAX_DIGITS
}

/// Checks one decimal of `written` and puts it in JSON's syntax.
fn tidy_decimal(text: &str, written: &str) -> Result<CompactString, Invalid> {
    let (sign, whole, fractional, exponent) = split_decimal(text);
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let power = exponent.get(1..).map(|power| power.strip_prefix(['+', '-']).unwrap_or(power));
    let count = whole.len() + fractional.len();
    if count == 0
        || !digits(whole)
        || !digits(fractional)
        || power.is_some_and(|power| power.is_empty() || !digits(power))
    {
        let word = text.trim_start_matches(['+', '-', '.']).to_ascii_lowercase();
        return Err(match word.as_str() {
            "nan" | "inf" | "infinity" => Invalid::NotFinite(excerpt(written)),
            _ => Invalid::NotANumber(excerpt(written)),
        });
    }
    let whole = whole.trim_start_matches('0');
    if whole.len() + fractional.len() > MAX_DIGITS || exponent.len() > MAX_DIGITS {
        return Err(Invalid::TooManyDigits(excerpt(written)));
    }
    if power.is_some_and(|power| !power.parse().is_ok_and(|power: i64| power <= MAX_POWER_OF_TEN)) {
        return Err(Invalid::Magnitude(excerpt(written)));
    }
    let sign = if sign == "-" { sign } else { "" };
    let whole = if whole.is_empty() { "0" } else { whole };
    let point = if fractional.is_empty() { "" } else { "." };
    Ok([sign, whole, point, fractional, exponent].into_iter().collect())
}

/// The value of a decimal that [`tidy_decimal`] has passed.
fn decimal_ratio(text: &str) -> (BigInt, BigInt) {
    let (sign, whole, fractional, exponent) = split_decimal(text);
    // A float's digits fit in a machine integer, which is many times faster than a big one.
    let digits: BigInt = if whole.len() + fractional.len() <= 38 {
        let all = whole.bytes().chain(fractional.bytes());
        let size = all.fold(0, |size, digit| 10 * size + i128::from(digit - b'0'));
        if sign == "-" { -size } else { size }.into()
    } else {
        format_compact!("{sign}{whole}{fractional}").parse().expect("checked digits")
    };
    let written_power: i64 =
        exponent.get(1..).map_or(0, |power| power.parse().expect("checked exponent"));
    let power = written_power - fractional.len() as i64;
    let places = power.unsigned_abs() as u32;
    let scale =
        10_u128.checked_pow(places).map_or_else(|| BigInt::from(10).pow(places), Into::into);
    if power >= 0 { (digits * scale, BigInt::from(1)) } else { (digits, scale) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        text.parse().unwrap()
    }

    #[test]
    fn digits_are_kept_and_values_are_exact() {
        for (written, text, numerator, denominator) in [
            ("+1.", "1", 1, 1),
            ("-.50", "-0.50", -1, 2),
            ("007e+2", "7e+2", 700, 1),
            ("1.25E-2", "1.25E-2", 1, 80),
            ("-1/3", "-1/3", -1, 3),
            ("0.5/1.5e1", "0.5/1.5e1", 1, 30),
        ] {
            let parsed = number(written);
            assert_eq!(parsed.text(), text);
            assert_eq!(parsed.exact(), BigRational::new(numerator.into(), denominator.into()));
            assert_eq!(parsed.value(), f64::from(numerator) / f64::from(denominator));
        }
    }

    #[test]
    fn a_plain_decimal_is_one_that_tidying_would_not_change() {
        let letters = ["", "0", "7", ".", "-", "+", "/", " "];
        for code in 0..letters.len().pow(5) {
            let text: String = (0..5).map(|place| letters[code >> (3 * place) & 7]).collect();
            let is_tidy = tidy_decimal(&text, &text).is_ok_and(|tidy| tidy == text);
            assert_eq!(is_plain(&text), is_tidy, "{text}");
        }
    }

    #[test]
    fn decimals_are_exact_on_both_sides_of_a_machine_integers_limit() {
        for length in 1..=45 {
            let (nines, power) = ("9".repeat(length), BigInt::from(10).pow(length as u32));
            assert_eq!(number(&nines).ratio(), (&power - 1, 1.into()));
            assert_eq!(number(&format!("-0.{nines}")).ratio(), (1 - &power, power.clone()));
            assert_eq!(number(&format!("-7e{length}")).ratio(), (power * -7, 1.into()));
        }
    }

    #[test]
    fn a_number_too_small_for_floats_is_not_zero() {
        assert!(number("-0.000e5").is_zero() && number("0/7").is_zero());
        assert!(!number("1e-400").is_zero());
        assert!(!number("1.00000000000000000001").equals(&number("1")));
        assert!(number("0.50").equals(&number("1/2")));
    }

    #[test]
    fn products_and_orders_are_exact() {
        for (one, other, product) in
            [("-0.05", "0.2", "-0.01"), ("1.5e2", "2", "300"), ("16/9", "0.3", "8/15")]
        {
            assert_eq!(number(one).times(&number(other)).unwrap().text(), product);
        }
        assert!(number("1/3").compare(&number("0.33333333333333333333")).is_gt());
        assert!(number("-0").compare(&number("0.0")).is_eq());
    }

    #[test]
    fn floats_come_back_bit_for_bit() {
        for value in [0.1, -3.0, 1e100, 1e-300, 1.0 / 3.0, 123456789.0e10] {
            let made = Number::from_f64(value).unwrap();
            assert_eq!(number(made.text()), made);
        }
    }

    #[test]
    fn each_refusal_names_its_cause() {
        let long = "1".repeat(1001);
        for (written, cause) in [
            ("", "not a number"),
            ("1e", "not a number"),
            ("1.2.3", "not a number"),
            ("1/2/3", "not a number"),
            ("NaN", "not finite"),
            ("-.inf", "not finite"),
            ("1/0.0", "denominator"),
            ("1e999999999", "out of range"),
            ("1e-99999999999999999999", "out of range"),
            ("1e400", "out of range"),
            (&long, "1,000 digits"),
        ] {
            let message = written.parse::<Number>().unwrap_err().to_string();
            assert!(message.contains(cause), "{written}: {message}");
        }
    }
}
