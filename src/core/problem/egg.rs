//! A checked egg, with exact numbers.

use std::sync::Arc;

use super::length::{check_distance, check_length};
use super::limits::{MAX_DISTORTION, MAX_EXPONENT, MIN_EXPONENT};
use super::parameters::wrong_size;
use super::{Invalid, Number, Parameters, excerpt};
use crate::geometry::Egg;

static TWO: Number = Number::TWO;
static ZERO: Number = Number::ZERO;

/// The set |x/a|^p + e^(tx) |y/b|^p ≤ 1 as it was written, within the limits.
#[derive(Clone, Debug, PartialEq)]
pub struct ExactEgg {
    a: Number,
    /// b, p and t. They are absent for a circle that was given by its radius, to save memory.
    rest: Option<Arc<[Number; 3]>>,
}

impl ExactEgg {
    /// A circle. A radius of 0 gives a point.
    pub fn circle(radius: Number) -> Result<Self, Invalid> {
        check_distance("r", &radius)?;
        Ok(Self { a: if radius.is_zero() { Number::ZERO } else { radius }, rest: None })
    }

    pub fn new(a: Number, b: Number, p: Number, t: Number) -> Result<Self, Invalid> {
        check_length("a", &a)?;
        check_length("b", &b)?;
        let p = checked_exponent(p, &t)?;
        let distortion = t.value().abs() * a.value();
        // The allowance is for rounding in the product, so that exactly 20 always passes.
        if distortion > MAX_DISTORTION * (1.0 + 4.0 * f64::EPSILON) {
            return Err(Invalid::Distortion(distortion));
        }
        Ok(Self { a, rest: Some(Arc::new([b, p, t])) })
    }

    /// Builds a `circle`, an `ellipse` or an `egg`. With no such word, the keys decide.
    pub(super) fn from_parameters(
        word: Option<&str>,
        mut keys: Parameters,
    ) -> Result<Self, Invalid> {
        let p = keys.take_number("p")?.unwrap_or(Number::TWO);
        let t = keys.take_number("t")?.unwrap_or(Number::ZERO);
        let is_conic = p.equals(&TWO) && t.is_zero();
        match (word, &keys.into_numbers()?[..]) {
            (Some(conic @ ("circle" | "ellipse")), _) if !is_conic => Err(Invalid::Keys(format!(
                "the shape `{conic}` takes no p or t: write `shape: egg`"
            ))),
            (None | Some("circle" | "ellipse" | "egg"), [("r" | "radius", radius)]) if is_conic => {
                Self::circle(radius.clone())
            }
            (_, [("a", a), ("b", b)]) if word != Some("circle") || a.equals(b) => {
                Self::new(a.clone(), b.clone(), p, t)
            }
            (Some("circle"), given) => Err(wrong_size("circle", "r", given)),
            (_, given) => Err(wrong_size(word.unwrap_or("egg"), "both a and b", given)),
        }
    }

    /// Its keys. An egg needs no `shape`.
    pub(super) fn parameters(&self) -> Parameters {
        Parameters(match self.rest.as_deref() {
            None => vec![("r", self.a().into())],
            Some([b, p, t]) => {
                vec![("a", self.a().into()), ("b", b.into()), ("p", p.into()), ("t", t.into())]
            }
        })
    }

    pub fn a(&self) -> &Number {
        &self.a
    }

    pub fn b(&self) -> &Number {
        self.rest.as_deref().map_or(&self.a, |[b, ..]| b)
    }

    pub fn p(&self) -> &Number {
        self.rest.as_deref().map_or(&TWO, |[_, p, _]| p)
    }

    pub fn t(&self) -> &Number {
        self.rest.as_deref().map_or(&ZERO, |[.., t]| t)
    }

    /// p, if it is exactly an even whole number. Otherwise t is 0.
    pub fn even_exponent(&self) -> Option<u32> {
        // A whole p is always stored as bare digits.
        self.p().text().parse().ok().filter(|p| p % 2 == 0)
    }

    /// Whether it was written as `r`, and not as `a` and `b`.
    pub fn is_given_by_radius(&self) -> bool {
        self.rest.is_none()
    }

    /// The radius, if the egg is exactly a circle, however it was written.
    pub fn radius(&self) -> Option<&Number> {
        let is_round = |[b, p, t]: &[Number; 3]| *p == TWO && t.is_zero() && b.equals(&self.a);
        self.rest.as_deref().is_none_or(is_round).then_some(&self.a)
    }

    /// Whether the two have the same numbers, however those were written.
    pub fn equals(&self, other: &Self) -> bool {
        [Self::a, Self::b, Self::p, Self::t].iter().all(|key| key(self).equals(key(other)))
    }

    /// The nearest egg in floating point.
    pub fn nearest(&self) -> Egg {
        Egg { a: self.a.value(), b: self.b().value(), p: self.p().value(), t: self.t().value() }
    }
}

/// Checks p, and writes a whole one as bare digits.
fn checked_exponent(p: Number, t: &Number) -> Result<Number, Invalid> {
    let whole = Number::from(p.value() as u32);
    let is_whole = p.equals(&whole);
    let is_even = is_whole && p.value() % 2.0 == 0.0;
    // A number just outside the range may round to its end.
    let is_in_range = match p.value() {
        MIN_EXPONENT => p.exact() >= Number::from_f64(MIN_EXPONENT)?.exact(),
        MAX_EXPONENT => is_whole || p.exact() < whole.exact(),
        value => (MIN_EXPONENT..MAX_EXPONENT).contains(&value),
    };
    if !is_in_range || !is_even && !t.is_zero() {
        return Err(Invalid::Exponent(excerpt(p.text())));
    }
    Ok(if is_whole { whole } else { p })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_undistorted_egg_takes_any_real_exponent() {
        let egg = |p: &str, t: &str| {
            let [a, b, p, t] = ["1", "2", p, t].map(|text| text.parse().unwrap());
            ExactEgg::new(a, b, p, t).map(|egg| egg.even_exponent()).ok()
        };
        for p in ["1.1", "3", "7/3", "2.00000000000000000001", "63.99999999999999999999"] {
            assert_eq!([egg(p, "0"), egg(p, "0.1")], [Some(None), None], "{p}");
        }
        for p in ["1.09999999999999999999", "64.00000000000000000001", "0", "-2", "66", "1e99"] {
            assert_eq!(egg(p, "0"), None, "{p}");
        }
        assert_eq!([egg("4.0", "0.1"), egg("128/2", "0.1")], [Some(Some(4)), Some(Some(64))]);
    }
}
