//! Arithmetic for a drawing's transforms: exact while it can be, and then to about 70 figures.
//!
//! `BigRational` would do the exact part, but its reduction after each step is most of the time.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::problem::rounding::{Round, exactly, from_units, units};
use crate::problem::{Invalid, Number};

/// The figures that an inexact number keeps.
const FIGURES: i32 = 70;
/// A difference this many figures below its terms is rounding error.
const NOISE: i32 = 55;
/// Past this length a number is no longer kept exact, so that a chain of products stays quick.
const MOST_BITS: u64 = 3_000;

static RADIANS_PER_DEGREE: LazyLock<Real> = LazyLock::new(|| {
    let digits = "0.017453292519943295769236907684886127134428718885417254560971914401710091";
    Real::of(&digits.parse().expect("a decimal")).inexact()
});

/// The number `units` × 10^-`places` / `divisor`.
#[derive(Clone, Debug)]
pub struct Real {
    units: BigInt,
    places: i32,
    /// Positive, and 1 for a decimal.
    divisor: BigInt,
    is_exact: bool,
}

fn ten_to(power: i32) -> BigInt {
    BigInt::from(10).pow(power.max(0) as u32)
}

impl From<i32> for Real {
    fn from(whole: i32) -> Self {
        Self::decimal(whole.into(), 0)
    }
}

impl Real {
    fn decimal(units: BigInt, places: i32) -> Self {
        let places = if units.is_zero() { 0 } else { places };
        Self { units, places, divisor: BigInt::one(), is_exact: true }
    }

    pub fn of(number: &Number) -> Self {
        let (above, below) = number.ratio();
        match below.trailing_zeros().filter(|_| !number.is_fraction()) {
            Some(places) => Self::decimal(above, places as i32),
            None => Self::decimal(above, 0).over(&Self::decimal(below, 0)),
        }
    }

    /// A float that stands for an irrational number.
    pub fn near(value: f64) -> Result<Self, Invalid> {
        Ok(Self { is_exact: false, ..Self::of(&Number::from_f64(value)?) })
    }

    pub fn is_zero(&self) -> bool {
        self.units.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.units.is_negative()
    }

    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The power of ten of its first figure, give or take one.
    pub fn magnitude(&self) -> i32 {
        let bits = self.units.bits() as f64 - self.divisor.bits() as f64;
        (bits * LOG10_2) as i32 - self.places
    }

    /// Whether it is zero, or only the rounding error in a sum of terms as large as `scale`.
    pub fn is_nothing_beside(&self, scale: &Self) -> bool {
        self.is_zero() || !self.is_exact && self.magnitude() < scale.magnitude() - NOISE
    }

    pub fn value(&self) -> f64 {
        let short = self.cut_to(18);
        format!("{}e{}", short.units, -short.places).parse().unwrap_or(f64::NAN)
    }

    /// The number itself if it is exact, and otherwise the nearest decimal with so many places.
    pub fn to_number(&self, places: i32) -> Result<Number, Invalid> {
        if self.is_exact && self.divisor.is_one() {
            return from_units(&self.units, self.places);
        }
        let above = &self.units * ten_to(-self.places);
        let below = &self.divisor * ten_to(self.places);
        match self.is_exact {
            true => exactly(&BigRational::new(above, below)),
            false => {
                let value = BigRational::new_raw(above, below);
                from_units(&units(&value, places, Round::Nearest), places)
            }
        }
    }

    fn cut_to(&self, figures: i32) -> Self {
        let shift = figures - self.magnitude() - self.places;
        let units = &self.units * ten_to(shift) / (&self.divisor * ten_to(-shift));
        Self { is_exact: false, ..Self::decimal(units, self.places + shift) }
    }

    fn inexact(&self) -> Self {
        self.cut_to(FIGURES)
    }

    fn tidied(self) -> Self {
        let bits = self.units.bits().max(self.divisor.bits());
        match self.is_exact {
            true if self.is_zero() => 0.into(),
            true if bits <= MOST_BITS => self,
            false if bits <= 4 * FIGURES as u64 && self.divisor.is_one() && !self.is_zero() => self,
            _ => self.inexact(),
        }
    }

    pub fn abs(&self) -> Self {
        Self { units: self.units.abs(), ..self.clone() }
    }

    pub fn half(&self) -> Self {
        self * &Self::decimal(5.into(), 1)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        (self - other).units.cmp(&BigInt::ZERO)
    }

    /// The quotient. That by zero is zero, which makes a shape that the checks on items refuse.
    pub fn over(&self, other: &Self) -> Self {
        if other.is_zero() {
            return 0.into();
        }
        let units = &other.divisor * other.units.signum();
        self * &Self { units, places: -other.places, divisor: other.units.abs(), ..*other }
    }

    /// The square root of its size, which is exact for a perfect square.
    pub fn sqrt(&self) -> Self {
        let odd = self.places.rem_euclid(2);
        let square = self.units.abs() * &self.divisor * ten_to(odd);
        let root = |square: &BigInt, more: i32| Self {
            units: square.sqrt(),
            places: (self.places + odd) / 2 + more,
            divisor: self.divisor.clone(),
            is_exact: self.is_exact,
        };
        let whole = root(&square, 0);
        if self.is_exact && &whole.units * &whole.units == square {
            return whole;
        }
        let more = (FIGURES - (whole.units.bits() as f64 * LOG10_2) as i32).max(0);
        root(&(square * ten_to(2 * more)), more).inexact()
    }

    /// The angle in degrees, of one in radians.
    pub fn to_degrees(&self) -> Self {
        self.over(&RADIANS_PER_DEGREE)
    }

    /// The cosine and sine of an angle in degrees. They are exact at the right angles.
    pub fn cos_sin(&self) -> [Self; 2] {
        let quarter = &self.divisor * ten_to(self.places) * 90;
        let above = &self.units * ten_to(-self.places);
        let quarters = units(&BigRational::new_raw(above, quarter), 0, Round::Nearest);
        let rest = self - &Self::decimal(&quarters * 90, 0);
        let [cos, sin] = match rest.is_zero() && rest.is_exact {
            true => [1.into(), 0.into()],
            false => taylor_cos_sin(&(&rest * &*RADIANS_PER_DEGREE)),
        };
        match (quarters & BigInt::from(3)).to_u8() {
            Some(0) => [cos, sin],
            Some(1) => [-&sin, cos],
            Some(2) => [-&cos, -&sin],
            _ => [sin, -&cos],
        }
    }

    /// The angle in degrees from the x axis to (x, y): a float's guess, and one correction.
    pub fn direction(x: &Self, y: &Self) -> Self {
        let size = &x.abs() + &y.abs();
        let guess = y.over(&size).value().atan2(x.over(&size).value()).to_degrees();
        let guess = Self::decimal(((guess * 1e15) as i64).into(), 15);
        let [cos, sin] = guess.cos_sin();
        let slope = (&(y * &cos) - &(x * &sin)).over(&(&(x * &cos) + &(y * &sin)));
        // The slope is below 1e-14, so two terms of its arctangent's series give 70 places.
        let cube = &(&slope * &slope) * &slope;
        &guess + &(&slope - &cube.over(&3.into())).to_degrees()
    }
}

/// The cosine and sine of at most π/4 radians, summed in binary fixed point.
fn taylor_cos_sin(angle: &Real) -> [Real; 2] {
    const BITS: u32 = 256;
    let fixed = (&angle.units << BITS) * ten_to(-angle.places) / ten_to(angle.places);
    let square = (&fixed * &fixed) >> BITS;
    let series = |first: u32| {
        let (mut sum, mut term) = (BigInt::ZERO, BigInt::one() << BITS);
        for index in (first..first + 56).step_by(2) {
            sum += &term;
            term = -((term * &square) >> BITS) / (index * (index + 1));
        }
        Real::decimal((sum * ten_to(FIGURES)) >> BITS, FIGURES).inexact()
    };
    [series(1), &series(2) * angle]
}

impl Add for &Real {
    type Output = Real;

    fn add(self, other: Self) -> Real {
        let is_exact = self.is_exact && other.is_exact;
        if self.is_zero() || other.is_zero() {
            return Real { is_exact, ..if self.is_zero() { other } else { self }.clone() }.tidied();
        }
        let places = self.places.max(other.places);
        let [own, theirs] = [self, other].map(|term| &term.units * ten_to(places - term.places));
        let (units, divisor) = match self.divisor == other.divisor {
            true => (own + theirs, self.divisor.clone()),
            false => {
                (own * &other.divisor + theirs * &self.divisor, &self.divisor * &other.divisor)
            }
        };
        Real { units, places, divisor, is_exact }.tidied()
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        Real { units: -&self.units, divisor: self.divisor.clone(), ..*self }
    }
}

impl Sub for &Real {
    type Output = Real;

    fn sub(self, other: Self) -> Real {
        self + &-other
    }
}

impl Mul for &Real {
    type Output = Real;

    fn mul(self, other: Self) -> Real {
        if [self, other].iter().any(|factor| factor.is_exact && factor.is_zero()) {
            return 0.into();
        }
        Real {
            units: &self.units * &other.units,
            places: self.places + other.places,
            divisor: &self.divisor * &other.divisor,
            is_exact: self.is_exact && other.is_exact,
        }
        .tidied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn real(text: &str) -> Real {
        Real::of(&text.parse().unwrap())
    }

    fn text(real: &Real) -> String {
        real.to_number(60).unwrap().to_string()
    }

    #[test]
    fn rational_results_are_exact() {
        let third = real("0.1").over(&real("-0.3"));
        assert_eq!(text(&third), "-1/3");
        assert_eq!(text(&(&(&third * &real("6e2")) + &real("1/8"))), "-199.875");
        assert_eq!(text(&real("0.4/0.9").sqrt()), "2/3");
        assert_eq!(real("-450").cos_sin().map(|part| text(&part)), ["0", "-1"]);
    }

    /// The digits are mpmath's.
    #[test]
    fn irrational_results_have_sixty_places() {
        let root = real("2").sqrt();
        assert!(!root.is_exact());
        assert_eq!(text(&root), "1.41421356237309504880168872420969807856967187537694807317668");
        let [cos, sin] = real("-1234.5").cos_sin();
        assert_eq!(text(&cos), "-0.902585284349860606762645149095771756816383827099208518821524");
        assert_eq!(text(&sin), "-0.430511096808295144376148356508279487640238425495032397519216");
        assert_eq!(text(&Real::direction(&cos, &sin)), "-154.5");
        let angle = Real::direction(&real("-3e-90"), &real("4e-90"));
        assert_eq!(
            text(&angle),
            "126.869897645844021296855612559093410657591571400709557944027967"
        );
    }
}
