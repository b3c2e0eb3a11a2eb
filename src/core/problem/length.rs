//! The checks that lengths and coordinates must pass.

use super::limits::{MAX_LENGTH, MIN_AXIS};
use super::{Invalid, Number, excerpt};

/// Refuses a coordinate past the limit on lengths.
pub fn check_coordinate(key: &'static str, number: &Number) -> Result<(), Invalid> {
    if number.value().abs() > MAX_LENGTH {
        return Err(Invalid::TooLarge { key, value: excerpt(number.text()) });
    }
    Ok(())
}

/// Refuses an axis or a container's size that is not positive and within the limits.
pub fn check_length(key: &'static str, number: &Number) -> Result<(), Invalid> {
    if number.value() >= MIN_AXIS {
        return check_coordinate(key, number);
    }
    let value = excerpt(number.text());
    if number.is_zero() || number.text().starts_with('-') {
        return Err(Invalid::NotPositive { key, value });
    }
    Err(Invalid::TooSmall { key, value })
}

/// As [`check_length`], for a length that may also be 0.
pub fn check_distance(key: &'static str, number: &Number) -> Result<(), Invalid> {
    match number {
        _ if number.is_zero() => Ok(()),
        _ if number.text().starts_with('-') => {
            Err(Invalid::Negative { key, value: excerpt(number.text()) })
        }
        _ => check_length(key, number),
    }
}
