//! An item's pose, with exact numbers.

use super::length::check_coordinate;
use super::{Angle, Invalid, Number};
use crate::geometry::{Pose, Vector};

/// An item's pose as it was written, within the limits.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    x: Number,
    y: Number,
    angle: Angle,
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
        Ok(Self { x, y, angle })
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
        self.x.equals(&other.x) && self.y.equals(&other.y) && self.angle.equals(&other.angle)
    }

    /// The nearest pose in floating point.
    pub fn pose(&self) -> Pose {
        Pose { center: Vector::new(self.x.value(), self.y.value()), theta: self.angle.radians() }
    }
}
