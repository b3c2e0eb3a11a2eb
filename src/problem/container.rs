//! A checked container, with exact numbers.

use std::f64::consts::PI;

use super::item::{check_coordinate, check_length};
use super::limits::MAX_SIDES;
use super::{Invalid, Number};
use crate::geometry::{Region, Shape, Vector, side_per_apothem};

/// A container's size, in the measure that was written: converting it would round.
#[derive(Clone, Debug, PartialEq)]
pub enum Size {
    Apothem(Number),
    Circumradius(Number),
    Side(Number),
    Radius(Number),
    Rectangle { width: Number, height: Number },
}

impl Size {
    /// The keys and values that files give it by.
    pub fn entries(&self) -> Vec<(&'static str, &Number)> {
        match self {
            Self::Apothem(length) => vec![("apothem", length)],
            Self::Circumradius(length) => vec![("circumradius", length)],
            Self::Side(length) => vec![("side", length)],
            Self::Radius(length) => vec![("radius", length)],
            Self::Rectangle { width, height } => vec![("width", width), ("height", height)],
        }
    }

    fn suits(&self, shape: Shape) -> bool {
        match self {
            Self::Radius(_) => shape == Shape::Circle,
            Self::Rectangle { .. } => shape == Shape::Rectangle,
            _ => matches!(shape, Shape::Polygon { .. }),
        }
    }
}

/// A shape, with a size and a centre if they were given.
#[derive(Clone, Debug, PartialEq)]
pub struct Container {
    shape: Shape,
    size: Option<Size>,
    center: Option<[Number; 2]>,
}

impl Container {
    pub fn new(
        shape: Shape,
        size: Option<Size>,
        center: Option<[Number; 2]>,
    ) -> Result<Self, Invalid> {
        if let Shape::Polygon { sides } = shape
            && !(3..=MAX_SIDES).contains(&sides)
        {
            return Err(Invalid::Sides(sides.to_string()));
        }
        if let Some(size) = &size {
            for (key, length) in size.entries() {
                if !size.suits(shape) {
                    return Err(Invalid::SizeOfOtherShape { shape: shape.keyword(), key });
                }
                check_length(key, length)?;
            }
        }
        for coordinate in center.iter().flatten() {
            check_coordinate("center", coordinate)?;
        }
        Ok(Self { shape, size, center })
    }

    /// This container at the size of [`Region::half`], with its centre as it was written.
    pub fn resized(&self, half: Vector) -> Result<Self, Invalid> {
        let size = match self.shape {
            Shape::Polygon { .. } => Size::Apothem(Number::from_f64(half.x)?),
            Shape::Circle => Size::Radius(Number::from_f64(half.x)?),
            Shape::Rectangle => Size::Rectangle {
                width: Number::from_f64(2.0 * half.x)?,
                height: Number::from_f64(2.0 * half.y)?,
            },
        };
        Self::new(self.shape, Some(size), self.center.clone())
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn size(&self) -> Option<&Size> {
        self.size.as_ref()
    }

    /// The centre, if one was written. Otherwise it is the origin.
    pub fn center(&self) -> Option<&[Number; 2]> {
        self.center.as_ref()
    }

    /// The centre in floating point.
    pub fn center_point(&self) -> Vector {
        self.center.as_ref().map_or(Vector::zeros(), |[x, y]| Vector::new(x.value(), y.value()))
    }

    /// The container in floating point, if it has a size.
    pub fn region(&self) -> Option<Region> {
        let half_angle = PI / f64::from(self.shape.walls());
        let half = match self.size.as_ref()? {
            Size::Apothem(length) | Size::Radius(length) => Vector::repeat(length.value()),
            Size::Circumradius(length) => Vector::repeat(length.value() * half_angle.cos()),
            Size::Side(length) => {
                Vector::repeat(length.value() / side_per_apothem(self.shape.walls()))
            }
            Size::Rectangle { width, height } => Vector::new(width.value(), height.value()) / 2.0,
        };
        Some(Region { shape: self.shape, half, center: self.center_point() })
    }
}
