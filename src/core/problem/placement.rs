//! An item's pose, with exact numbers.

use std::num::NonZeroU32;

use super::length::check_coordinate;
use super::limits::MAX_ITEMS;
use super::{Angle, Invalid, Number, excerpt};
use crate::geometry::{Pose, Vector};

/// An item's pose as it was written, within the limits.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    x: Number,
    y: Number,
    angle: Angle,
    sheet: Option<NonZeroU32>,
}

impl Placement {
    /// A pose with its angle in radians.
    pub fn new(x: Number, y: Number, theta: Number) -> Result<Self, Invalid> {
        Self::turned(x, y, Angle::Radians(theta))
    }

    /// A pose with its angle in either unit.
    pub fn turned(x: Number, y: Number, angle: Angle) -> Result<Self, Invalid> {
        for (key, number) in [("x", &x), ("y", &y), angle.entry()] {
            check_coordinate(key, number)?;
        }
        Ok(Self { x, y, angle, sheet: None })
    }

    /// The same pose on the sheet with this number, from 1.
    pub fn on_sheet(self, sheet: &Number) -> Result<Self, Invalid> {
        let is_valid = sheet.exact().is_integer() && sheet.value() <= MAX_ITEMS as f64;
        let number = NonZeroU32::new(sheet.value() as u32).filter(|_| is_valid);
        Ok(Self { sheet: Some(number.ok_or(Invalid::Sheet(excerpt(sheet.text())))?), ..self })
    }

    /// The same pose with no sheet given.
    pub fn without_sheet(self) -> Self {
        Self { sheet: None, ..self }
    }

    /// The same pose on another's sheet.
    pub fn with_sheet_of(self, other: &Self) -> Self {
        Self { sheet: other.sheet, ..self }
    }

    /// The number of its sheet, if that was given.
    pub fn given_sheet(&self) -> Option<u32> {
        self.sheet.map(NonZeroU32::get)
    }

    /// The number of an item's sheet, which is the first unless another was given.
    pub fn sheet(&self) -> u32 {
        self.given_sheet().unwrap_or(1)
    }

    pub fn from_pose(pose: &Pose) -> Result<Self, Invalid> {
        let [x, y, theta] = [pose.center.x, pose.center.y, pose.theta].map(Number::from_f64);
        Self::new(x?, y?, theta?)
    }

    pub fn x(&self) -> &Number {
        &self.x
    }

    pub fn y(&self) -> &Number {
        &self.y
    }

    pub fn angle(&self) -> &Angle {
        &self.angle
    }

    /// Whether the two have the same numbers, however those were written.
    pub fn equals(&self, other: &Self) -> bool {
        let is_at = self.x.equals(&other.x) && self.y.equals(&other.y);
        is_at && self.angle.equals(&other.angle) && self.sheet() == other.sheet()
    }

    /// The nearest pose in floating point.
    pub fn pose(&self) -> Pose {
        Pose { center: Vector::new(self.x.value(), self.y.value()), theta: self.angle.radians() }
    }
}
