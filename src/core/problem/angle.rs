//! Angles in the unit that they were written in: converting one would round it.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::Number;

/// An anticlockwise turn.
#[derive(Clone, Debug, PartialEq)]
pub enum Angle {
    Radians(Number),
    /// Exact, so that a square turned by 90 has rational corners.
    Degrees(Number),
}

impl Angle {
    pub const ZERO: Self = Self::Radians(Number::ZERO);

    /// The key and the value that files give it by.
    pub fn entry(&self) -> (&'static str, &Number) {
        match self {
            Self::Radians(number) => ("theta", number),
            Self::Degrees(number) => ("theta_deg", number),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.entry().1.is_zero()
    }

    /// Whether the two are plainly the same number of the same unit, or both 0.
    pub fn equals(&self, other: &Self) -> bool {
        let ((unit, number), (other_unit, other_number)) = (self.entry(), other.entry());
        number.equals(other_number) && (unit == other_unit || number.is_zero())
    }

    /// The angle in radians and in floating point. Degrees first lose their whole turns.
    pub fn radians(&self) -> f64 {
        match self {
            Self::Radians(number) => number.value(),
            Self::Degrees(number) if number.value().abs() <= 360.0 => number.value().to_radians(),
            Self::Degrees(number) => {
                let (above, below) = number.ratio();
                let rest = BigRational::new_raw(above.mod_floor(&(&below * 360)), below);
                rest.to_f64().unwrap_or(0.0).to_radians()
            }
        }
    }
}
