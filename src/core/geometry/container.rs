//! The kinds of container, and which of a container's lengths are free.

use std::fmt;

use super::{Polygon, Vector};

/// A container's shape, without a size. Each has a *unit container*, which a
/// [`Region`](super::Region) stretches, turns and moves.
#[derive(Clone, Debug, PartialEq)]
pub enum ContainerShape {
    /// A regular polygon with a flat bottom, as in equation (5). The unit one has apothem 1.
    Polygon { sides: u32 },
    /// The unit one has radius 1.
    Circle,
    /// The unit one is the square from −1 to 1.
    Rectangle,
    /// The unit one is the circle of radius 1.
    Ellipse,
    /// Any sharp convex polygon, which is its own unit container. The origin may lie outside it.
    Vertices(Polygon),
}

impl ContainerShape {
    /// The number of straight walls. A rectangle's are numbered as a square's.
    pub fn walls(&self) -> u32 {
        match self {
            Self::Polygon { sides } => *sides,
            Self::Circle | Self::Ellipse => 0,
            Self::Rectangle => 4,
            Self::Vertices(polygon) => polygon.corners().len() as u32,
        }
    }

    /// The number of sides, if it is a regular polygon.
    pub fn sides(&self) -> Option<u32> {
        match self {
            Self::Polygon { sides } => Some(*sides),
            Self::Circle | Self::Rectangle | Self::Ellipse | Self::Vertices(_) => None,
        }
    }

    /// Whether its width and height can change separately.
    pub fn has_two_lengths(&self) -> bool {
        match self {
            Self::Rectangle | Self::Ellipse => true,
            Self::Polygon { .. } | Self::Circle | Self::Vertices(_) => false,
        }
    }

    /// Whether people compare containers of this shape by area, and not by circumradius.
    pub fn is_scored_by_area(&self) -> bool {
        match self {
            Self::Rectangle | Self::Ellipse | Self::Vertices(_) => true,
            Self::Polygon { .. } | Self::Circle => false,
        }
    }

    /// What [`Region::score`](super::Region::score) is for this shape.
    pub fn score_name(&self) -> &'static str {
        if self.is_scored_by_area() { "area" } else { "circumradius" }
    }

    /// The sizing that leaves free all that can change.
    pub fn free_sizing(&self) -> Sizing {
        match self.has_two_lengths() {
            true => Sizing::Area { max: Vector::repeat(f64::INFINITY) },
            false => Sizing::Proportional { aspect: 1.0 },
        }
    }

    /// The word that files use for the shape.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Polygon { .. } | Self::Vertices(_) => "polygon",
            Self::Circle => "circle",
            Self::Rectangle => "rectangle",
            Self::Ellipse => "ellipse",
        }
    }
}

impl fmt::Display for ContainerShape {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.sides() {
            Some(sides) => write!(formatter, "polygon:{sides}"),
            None => formatter.write_str(self.keyword()),
        }
    }
}

/// Which parts of a [`Region::stretch`](super::Region::stretch) may change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sizing {
    /// Both change together, with x = aspect · y.
    Proportional { aspect: f64 },
    /// Each changes by itself, up to its part of `max`, which may be infinite.
    Area { max: Vector },
    /// Only the part along `axis` changes, which is 0 for x and 1 for y.
    Strip { axis: usize },
    /// Neither changes.
    Fixed,
}

impl Sizing {
    /// The sizing of a container at `factor` times the size.
    pub fn scaled(self, factor: f64) -> Self {
        match self {
            Self::Area { max } => Self::Area { max: max * factor },
            Self::Proportional { .. } | Self::Strip { .. } | Self::Fixed => self,
        }
    }
}
