//! Intervals with rational ends. Their arithmetic is exact, so a single number stays one.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Number;
use super::interval::{Interval, Point};

/// The precisions, in bits, at which irrational numbers are tried. The last exceeds the 1,000
/// digits that a number may have.
pub const PRECISIONS: [u32; 3] = [192, 768, 4096];

/// Holds a quotient with a positive denominator, and keeps its sign where floats can.
pub fn quotient(numerator: BigInt, denominator: BigInt) -> Interval {
    let (at_most_zero, at_least_zero) = (!numerator.is_positive(), !numerator.is_negative());
    let nearest = BigRational::new_raw(numerator, denominator).to_f64().unwrap_or(f64::NAN);
    let around = Interval::around(nearest);
    Interval::new(
        if at_least_zero { around.lo().max(0.0) } else { around.lo() },
        if at_most_zero { around.hi().min(0.0) } else { around.hi() },
    )
}

/// The numerators of some numbers over one positive denominator, and that denominator.
pub fn over_one_denominator<const N: usize>(numbers: [&Number; N]) -> ([BigInt; N], BigInt) {
    // Most packings have no clearance and no margin, and those zeros should cost no time.
    let ratios = numbers.map(|number| (!number.is_zero()).then(|| number.ratio()));
    let mut common = BigInt::one();
    for (_, denominator) in ratios.iter().flatten() {
        // Among powers of ten one divides the other, which saves the cost of a common divisor.
        if denominator.is_multiple_of(&common) {
            common = denominator.clone();
        } else if !common.is_multiple_of(denominator) {
            common *= denominator;
        }
    }
    let expanded = |(numerator, denominator)| numerator * (&common / denominator);
    (ratios.map(|ratio: Option<(BigInt, BigInt)>| ratio.map_or(BigInt::ZERO, expanded)), common)
}

/// Whether a depth is proved not to be positive, or is known to nine figures.
pub fn is_settled(depth: Interval) -> bool {
    depth.hi() <= 0.0 || depth.hi() <= depth.lo() * (1.0 + 1e-9)
}

/// A depth at the first of some rising precisions that settles it, or else at the last.
pub fn settle(precisions: &[u32], depth_at: impl Fn(u32) -> Interval) -> Interval {
    let mut depth = Interval::WHOLE_LINE;
    for &bits in precisions {
        depth = depth_at(bits);
        if is_settled(depth) {
            break;
        }
    }
    depth
}

/// The reals (middle ± radius) / denominator. It is never reduced to lowest terms, which is slow.
#[derive(Clone, Debug)]
pub struct Precise {
    middle: BigInt,
    /// Not negative.
    radius: BigInt,
    /// Positive.
    denominator: BigInt,
}

impl Precise {
    /// The reals within 2^(error − scale) of `middle` / 2^scale.
    pub fn binary(middle: BigInt, error: u32, scale: u32) -> Self {
        Self { middle, radius: BigInt::one() << error, denominator: BigInt::one() << scale }
    }

    /// Exactly this quotient, whose denominator must be positive.
    pub fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        Self { middle: numerator.into(), radius: BigInt::ZERO, denominator: denominator.into() }
    }

    /// Exactly this number.
    pub fn of(number: &Number) -> Self {
        let (numerator, denominator) = number.ratio();
        Self::ratio(numerator, denominator)
    }

    /// Exactly this float, or 0 if it is not finite.
    pub fn of_float(value: f64) -> Self {
        let (numerator, denominator) = BigRational::from_float(value).unwrap_or_default().into();
        Self::ratio(numerator, denominator)
    }

    /// The sign that all its reals have, if they have the same.
    pub fn sign(&self) -> Option<Ordering> {
        let is_clear = self.radius.is_zero() || self.middle.magnitude() > self.radius.magnitude();
        is_clear.then(|| self.middle.cmp(&BigInt::ZERO))
    }

    /// Orders the middles, and so the numbers themselves if both are exact.
    pub fn compare(&self, other: &Self) -> Ordering {
        if self.denominator == other.denominator {
            return self.middle.cmp(&other.middle);
        }
        (&self.middle * &other.denominator).cmp(&(&other.middle * &self.denominator))
    }

    pub fn middle(&self) -> BigRational {
        BigRational::new(self.middle.clone(), self.denominator.clone())
    }

    /// An exact number next to the middle, and an interval that holds the rest.
    pub fn split(self) -> (Self, Self) {
        if self.radius.is_zero() {
            return (self, Self::ratio(0, 1));
        }
        // Digits far below the radius mean nothing, and would only slow down what follows.
        let scale = self.denominator.bits().saturating_sub(self.radius.bits()) / 64 * 64 + 64;
        let [middle, radius] = [self.middle, self.radius].map(|n| (n << scale) / &self.denominator);
        let denominator = BigInt::one() << scale;
        let exact = Self::ratio(middle, denominator.clone());
        (exact, Self { middle: BigInt::ZERO, radius: radius + 2, denominator })
    }

    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    /// The same, or barely wider, in fewer digits. A long formula would otherwise double them at each step.
    pub fn shortened(self) -> Self {
        if self.denominator.bits() <= 512 {
            return self;
        }
        if self.is_exact() {
            let (numerator, denominator) = self.middle().into();
            return Self::ratio(numerator, denominator);
        }
        let (exact, rest) = self.split();
        &exact + &rest
    }

    /// This less the whole number that is nearest to its middle.
    pub fn less_nearest_whole(&self) -> Self {
        let whole = (&self.middle * 2u8 + &self.denominator).div_floor(&(&self.denominator * 2u8));
        self - &Self::ratio(whole, 1)
    }

    /// The root of a true value that is known not to be negative. A rational root stays exact.
    pub fn sqrt(&self, bits: u32) -> Self {
        // √(n/d) = √(n·d·4^bits) / (d·2^bits)
        let scaled = |end: BigInt| (end.max(BigInt::ZERO) * &self.denominator) << (2 * bits);
        let (least, most) =
            (scaled(&self.middle - &self.radius), scaled(&self.middle + &self.radius));
        let lo = least.sqrt();
        let mut hi = if self.radius.is_zero() { lo.clone() } else { most.sqrt() };
        if &hi * &hi < most {
            hi += 1;
        }
        Self { middle: &hi + &lo, radius: hi - lo, denominator: &self.denominator << (bits + 1) }
    }

    pub fn to_interval(&self) -> Interval {
        let enclose = |end: BigInt| quotient(end, self.denominator.clone());
        if self.radius.is_zero() {
            return enclose(self.middle.clone());
        }
        let (lo, hi) = (&self.middle - &self.radius, &self.middle + &self.radius);
        Interval::new(enclose(lo).lo(), enclose(hi).hi())
    }

    /// The sum or the difference, according to what `combine` does with two middles.
    fn combined(&self, other: &Self, combine: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        let (own, theirs) = (&self.denominator, &other.denominator);
        if own == theirs {
            let middle = combine(&self.middle, &other.middle);
            return Self { middle, radius: &self.radius + &other.radius, denominator: own.clone() };
        }
        Self {
            middle: combine(&(&self.middle * theirs), &(&other.middle * own)),
            radius: &self.radius * theirs + &other.radius * own,
            denominator: own * theirs,
        }
    }
}

impl Neg for &Precise {
    type Output = Precise;

    fn neg(self) -> Precise {
        let Precise { middle, radius, denominator } = self.clone();
        Precise { middle: -middle, radius, denominator }
    }
}

impl Add for &Precise {
    type Output = Precise;

    fn add(self, other: Self) -> Precise {
        self.combined(other, |one, other| one + other)
    }
}

impl Sub for &Precise {
    type Output = Precise;

    fn sub(self, other: Self) -> Precise {
        self.combined(other, |one, other| one - other)
    }
}

impl Mul for &Precise {
    type Output = Precise;

    fn mul(self, other: Self) -> Precise {
        let (own, theirs) = (self.radius.magnitude(), other.radius.magnitude());
        let radius =
            self.middle.magnitude() * theirs + other.middle.magnitude() * own + own * theirs;
        Precise {
            middle: &self.middle * &other.middle,
            radius: radius.into(),
            denominator: &self.denominator * &other.denominator,
        }
    }
}

impl Div for &Precise {
    type Output = Precise;

    /// The divisor must not hold 0. Those in use are lengths and the like, known to many bits.
    fn div(self, other: Self) -> Precise {
        // d / (m ± r) = (d·m ∓ d·r) / (m² − r²)
        let Precise { middle, radius, denominator } = other;
        let below = middle * middle - radius * radius;
        assert!(below.is_positive(), "a divisor holds 0");
        let (middle, radius) = (denominator * middle, denominator * radius);
        self * &Precise { middle, radius, denominator: below }
    }
}

/// A box that holds a true point or direction.
#[derive(Clone, Debug)]
pub struct PrecisePoint {
    pub x: Precise,
    pub y: Precise,
}

impl PrecisePoint {
    /// Exactly this point.
    pub fn of([x, y]: [&Number; 2]) -> Self {
        Self { x: Precise::of(x), y: Precise::of(y) }
    }

    pub fn dot(&self, other: &Self) -> Precise {
        &(&self.x * &other.x) + &(&self.y * &other.y)
    }

    /// Positive when `other` lies anticlockwise of this, by less than half a turn.
    pub fn cross(&self, other: &Self) -> Precise {
        &(&self.x * &other.y) - &(&self.y * &other.x)
    }

    pub fn norm(&self, bits: u32) -> Precise {
        self.dot(self).sqrt(bits)
    }

    pub fn times(&self, factor: &Precise) -> Self {
        Self { x: &self.x * factor, y: &self.y * factor }
    }

    /// A quarter turn clockwise: the outward normal of an edge that runs anticlockwise.
    pub fn right(&self) -> Self {
        Self { x: self.y.clone(), y: -&self.x }
    }

    /// This vector turned by the angle θ of the unit vector `axis` = (cos θ, sin θ).
    pub fn turned(&self, axis: &Self) -> Self {
        let mirrored = Self { x: axis.x.clone(), y: -&axis.y };
        self.turned_back(&mirrored)
    }

    /// The inverse of [`Self::turned`].
    pub fn turned_back(&self, axis: &Self) -> Self {
        Self { x: axis.dot(self), y: axis.cross(self) }
    }

    pub fn to_point(&self) -> Point {
        Point::new(self.x.to_interval(), self.y.to_interval())
    }

    /// Two whole numbers in the direction of its middle.
    pub fn whole_direction(&self) -> [BigInt; 2] {
        [&self.x.middle * &self.y.denominator, &self.y.middle * &self.x.denominator]
    }
}

impl Neg for &PrecisePoint {
    type Output = PrecisePoint;

    fn neg(self) -> PrecisePoint {
        PrecisePoint { x: -&self.x, y: -&self.y }
    }
}

impl Add for &PrecisePoint {
    type Output = PrecisePoint;

    fn add(self, other: Self) -> PrecisePoint {
        PrecisePoint { x: &self.x + &other.x, y: &self.y + &other.y }
    }
}

impl Sub for &PrecisePoint {
    type Output = PrecisePoint;

    fn sub(self, other: Self) -> PrecisePoint {
        PrecisePoint { x: &self.x - &other.x, y: &self.y - &other.y }
    }
}
