//! Where a layout lies in its picture.

use super::markup::{Length, Point};
use crate::geometry::{Pose, Vector};

/// The longer side of a packing's picture in its own units, whatever the packing's scale.
const SIDE: f64 = 800.0;
pub const MARGIN: f64 = 12.0;

/// The map from a layout's frame to the picture's, whose y runs down.
pub struct Frame {
    top_left: Vector,
    /// Units of the picture for each unit of length.
    pub scale: f64,
    pub size: Vector,
}

impl Frame {
    /// The frame that shows a box, given its bottom left and its top right.
    pub fn around([least, most]: [Vector; 2]) -> Self {
        let (top_left, span) = (Vector::new(least.x, most.y), most - least);
        // A container that is fitted to one point has no size.
        let scale = if span.max() > 0.0 { (SIDE - 2.0 * MARGIN) / span.max() } else { 1.0 };
        Self { top_left, scale, size: (span * scale).add_scalar(2.0 * MARGIN) }
    }

    /// The frame that shows everything moved by `shift`.
    pub fn shifted(&self, shift: Vector) -> Self {
        Self { top_left: self.top_left - shift, ..*self }
    }

    pub fn place(&self, point: Vector) -> Vector {
        (flipped(point - self.top_left) * self.scale).add_scalar(MARGIN)
    }

    /// The attribute that puts an element, which is drawn about the origin, at a pose.
    pub fn transform(&self, pose: Pose) -> String {
        // The picture's y runs down, which reverses turns.
        let (sin, cos) = pose.theta.sin_cos();
        let turn = Length(-sin.atan2(cos).to_degrees());
        format!(r#"transform="translate({}) rotate({turn})""#, Point(self.place(pose.center)))
    }
}

/// A direction of the layout as a direction of the picture.
pub fn flipped(direction: Vector) -> Vector {
    Vector::new(direction.x, -direction.y)
}
