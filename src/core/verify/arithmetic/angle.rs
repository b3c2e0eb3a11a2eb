//! Angles as they were written, and π, sine and cosine to thousands of bits.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::interval::{Interval, Point};
use super::precise::{PRECISIONS, Precise, PrecisePoint, quotient};
use crate::problem::{Angle, Number};

/// Each series below has under 2^11 terms, each off by a few units in the last place, and magnifies
/// errors less than 2^10 times. So these extra bits absorb them all.
const GUARD_BITS: u32 = 64;
/// An angle has at most 1e100 < 2^333 turns, and each is off by 2^21 units of π's last place. So
/// these extra bits absorb the error in taking whole turns off.
const TURN_BITS: u32 = 384;
const PI_BITS: u32 = PRECISIONS[2] + GUARD_BITS + TURN_BITS;

/// π·2^bits, to within 2^20, by Machin's formula π = 16 atan(1/5) − 4 atan(1/239).
fn scaled_pi(bits: u32) -> BigInt {
    static PI: LazyLock<BigInt> = LazyLock::new(|| {
        let arctan_of_inverse = |n: i32| {
            let mut power = (BigInt::one() << PI_BITS) / n;
            let (mut sum, mut odd) = (BigInt::zero(), 1);
            while !power.is_zero() {
                sum += &power / odd;
                (power, odd) = (power / (-n * n), odd + 2);
            }
            sum
        };
        arctan_of_inverse(5) * 16 - arctan_of_inverse(239) * 4
    });
    &*PI >> (PI_BITS - bits)
}

/// Holds an angle in radians, less some whole turns: the float nearest to a large one points
/// anywhere. The result lies between −8 and 8.
pub fn radians(angle: &Angle) -> Interval {
    match angle {
        Angle::Radians(radians) if radians.value().abs() <= 8.0 => Interval::of(radians),
        Angle::Radians(radians) => {
            const BITS: u32 = TURN_BITS + 128;
            let (numerator, denominator) = radians.ratio();
            let rest = ((numerator << BITS) / denominator) % (scaled_pi(BITS) * 2);
            quotient(rest, BigInt::one() << BITS) + Interval::new(-1e-40, 1e-40)
        }
        Angle::Degrees(degrees) if degrees.value().abs() <= 180.0 => {
            Interval::of(degrees) * Interval::PI / 180.0
        }
        Angle::Degrees(_) => turns(angle).less_nearest_whole().to_interval() * Interval::PI * 2.0,
    }
}

/// An angle as a number of whole turns. It is exact for degrees and for 0.
pub fn turns(angle: &Angle) -> Precise {
    match angle {
        Angle::Degrees(degrees) => &Precise::of(degrees) * &Precise::ratio(1, 360),
        Angle::Radians(radians) => {
            &Precise::of(radians) / &Precise::binary(scaled_pi(PI_BITS), 20, PI_BITS - 1)
        }
    }
}

/// Holds (cos θ, sin θ).
pub fn axis(angle: &Angle) -> Point {
    if angle.is_zero() {
        return Point::new(1.0, 0.0);
    }
    let (sin, cos) = radians(angle).sin_cos();
    Point::new(cos, sin)
}

/// Holds the unit vector at the angle πk/m, for m > 0. It is exact on the axes.
pub fn direction(k: i64, m: i64) -> Point {
    let k = k.mod_floor(&(2 * m));
    if let (quarters, 0) = (2 * k).div_rem(&m) {
        let (x, y) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][quarters as usize];
        return Point::new(x, y);
    }
    // The angle nearest to 0 has the least rounding error.
    let steps = if k > m { k - 2 * m } else { k };
    let (sin, cos) = (Interval::PI * steps as f64 / m as f64).sin_cos();
    Point::new(cos, sin)
}

/// The unit vector at `angle` + πk/m, for m > 0, as [`cos`] gives it.
pub fn precise_direction(angle: &Angle, k: i64, m: i64, bits: u32) -> PrecisePoint {
    // sin x = cos(x − π/2)
    PrecisePoint { x: cos(angle, k, m, bits), y: cos(angle, 2 * k - m, 2 * m, bits) }
}

/// cos(`angle` + πk/m), for m > 0, to within 2^−bits, and exactly if it is rational.
pub fn cos(angle: &Angle, k: i64, m: i64, bits: u32) -> Precise {
    // The whole angle is radians + π·above/below.
    let (radians, above, below) = match angle {
        Angle::Radians(radians) => (radians, BigInt::from(k), BigInt::from(m)),
        Angle::Degrees(degrees) => {
            let (numerator, denominator) = degrees.ratio();
            (&Number::ZERO, numerator * m + &denominator * (180 * k), denominator * (180 * m))
        }
    };
    let above = above.mod_floor(&(&below * 2));
    let (sixths, rest) = (&above * 6u8).div_rem(&below);
    if radians.is_zero() && rest.is_zero() {
        // By Niven's theorem, these are the only rational values.
        match sixths.to_u8() {
            Some(0) => return Precise::ratio(1, 1),
            Some(2 | 10) => return Precise::ratio(1, 2),
            Some(3 | 9) => return Precise::ratio(0, 1),
            Some(4 | 8) => return Precise::ratio(-1, 2),
            Some(6) => return Precise::ratio(-1, 1),
            _ => {}
        }
    }
    let scale = bits + GUARD_BITS;
    let (pi, (numerator, denominator)) = (scaled_pi(scale + TURN_BITS), radians.ratio());
    let whole = (numerator << (scale + TURN_BITS)) / denominator + &pi * above / below;
    let reduced: BigInt = ((whole + &pi).mod_floor(&(&pi * 2)) - pi) >> TURN_BITS;
    let square = (&reduced * &reduced) >> scale;
    let (mut sum, mut term, mut degree) = (BigInt::zero(), BigInt::one() << scale, 0i64);
    while !term.is_zero() {
        sum += &term;
        degree += 2;
        term = -((term * &square) >> scale) / (degree * (degree - 1));
    }
    Precise::binary(sum, GUARD_BITS, scale)
}
