//! The distance to an exact point, less a length. It is all that circles need, and it is quick.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::interval::Interval;
use super::precise::quotient;

/// Holds (√(x² + y²) − length) / denominator to full relative precision, and with its exact sign.
pub fn distance_less(x: BigInt, y: BigInt, length: BigInt, denominator: BigInt) -> Interval {
    let square = &x * &x + &y * &y;
    // Measured in the largest of the three, nothing overflows or underflows.
    let unit = x.abs().max(y.abs()).max(length.abs());
    if unit.is_zero() {
        return Interval::ZERO;
    }
    let distance = quotient(square.clone(), &unit * &unit).sqrt();
    let sum = distance + quotient(length.abs(), unit.clone());
    if !length.is_positive() {
        return sum * quotient(unit, denominator);
    }
    // d − l = (d² − l²) / (d + l), where the one subtraction is exact.
    let above = quotient(square - &length * &length, unit * denominator);
    let difference = above / sum;
    // The divisor is positive, so rounding need not blur the sign.
    Interval::new(
        if above.lo() >= 0.0 { difference.lo().max(0.0) } else { difference.lo() },
        if above.hi() <= 0.0 { difference.hi().min(0.0) } else { difference.hi() },
    )
}
