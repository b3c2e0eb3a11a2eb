//! What a file says of a container's size, with exact numbers.

use std::sync::Arc;

use super::{ExactOutline, Invalid, Number, RegularSize, Vertices};
use crate::geometry::{ContainerShape, Cover, Sizing, Vector};

/// A container's whole size, in the measure that was written: converting it would round.
#[derive(Clone, Debug, PartialEq)]
pub enum Size {
    Apothem(Number),
    Circumradius(Number),
    Side(Number),
    Radius(Number),
    Rectangle {
        width: Number,
        height: Number,
    },
    Ellipse {
        a: Number,
        b: Number,
    },
    /// The vertices times `scale`, which is 1 if it is absent.
    Vertices {
        vertices: Vertices,
        scale: Option<Number>,
    },
    /// Likewise. Its [`ContainerShape`] is a polygon within its hull.
    Outline {
        outline: Arc<ExactOutline>,
        scale: Option<Number>,
    },
}

impl From<RegularSize> for Size {
    fn from(size: RegularSize) -> Self {
        match size {
            RegularSize::Apothem(length) => Self::Apothem(length),
            RegularSize::Circumradius(length) => Self::Circumradius(length),
            RegularSize::Side(length) => Self::Side(length),
        }
    }
}

impl Size {
    /// The keys and values that files give its lengths by.
    pub fn entries(&self) -> Vec<(&'static str, &Number)> {
        match self {
            Self::Apothem(length) => vec![("apothem", length)],
            Self::Circumradius(length) => vec![("circumradius", length)],
            Self::Side(length) => vec![("side", length)],
            Self::Radius(length) => vec![("radius", length)],
            Self::Rectangle { width, height } => vec![("width", width), ("height", height)],
            Self::Ellipse { a, b } => vec![("a", a), ("b", b)],
            Self::Vertices { scale, .. } | Self::Outline { scale, .. } => {
                scale.iter().map(|scale| ("scale", scale)).collect()
            }
        }
    }

    /// The size in the same measure, with each of its lengths, or its scale, changed.
    pub fn map_lengths(
        &self,
        mut change: impl FnMut(&Number) -> Result<Number, Invalid>,
    ) -> Result<Self, Invalid> {
        Ok(match self {
            Self::Apothem(length) => Self::Apothem(change(length)?),
            Self::Circumradius(length) => Self::Circumradius(change(length)?),
            Self::Side(length) => Self::Side(change(length)?),
            Self::Radius(length) => Self::Radius(change(length)?),
            Self::Rectangle { width, height } => {
                Self::Rectangle { width: change(width)?, height: change(height)? }
            }
            Self::Ellipse { a, b } => Self::Ellipse { a: change(a)?, b: change(b)? },
            Self::Vertices { vertices, scale } => {
                let scale = change(scale.as_ref().unwrap_or(&Number::ONE))?;
                Self::Vertices { vertices: vertices.clone(), scale: Some(scale) }
            }
            Self::Outline { outline, scale } => {
                let scale = change(scale.as_ref().unwrap_or(&Number::ONE))?;
                Self::Outline { outline: outline.clone(), scale: Some(scale) }
            }
        })
    }

    pub(super) fn suits(&self, shape: &ContainerShape) -> bool {
        match self {
            Self::Apothem(_) | Self::Circumradius(_) | Self::Side(_) => shape.sides().is_some(),
            Self::Radius(_) => *shape == ContainerShape::Circle,
            Self::Rectangle { .. } => *shape == ContainerShape::Rectangle,
            Self::Ellipse { .. } => *shape == ContainerShape::Ellipse,
            Self::Vertices { vertices, .. } => {
                *shape == ContainerShape::Vertices(vertices.nearest())
            }
            Self::Outline { outline, .. } => {
                *shape == ContainerShape::Vertices(outline.nearest().hull(Cover::Inner))
            }
        }
    }

    /// As [`Region::stretch`](crate::geometry::Region::stretch), for a shape that it suits.
    pub(super) fn stretch(&self, shape: &ContainerShape) -> Vector {
        let regular = |size: RegularSize| Vector::repeat(size.apothem(shape.walls()));
        match self {
            Self::Apothem(length) | Self::Radius(length) => Vector::repeat(length.value()),
            Self::Circumradius(length) => regular(RegularSize::Circumradius(length.clone())),
            Self::Side(length) => regular(RegularSize::Side(length.clone())),
            Self::Rectangle { width, height } => Vector::new(width.value(), height.value()) / 2.0,
            Self::Ellipse { a, b } => Vector::new(a.value(), b.value()),
            Self::Vertices { scale, .. } | Self::Outline { scale, .. } => {
                Vector::repeat(scale.as_ref().map_or(1.0, Number::value))
            }
        }
    }
}

/// What limits the sizes that a rectangle or an ellipse may be given.
#[derive(Clone, Debug, PartialEq)]
pub enum Restriction {
    /// width / height, or a / b.
    Aspect(Number),
    /// A strip of this width, whose height is free.
    Width(Number),
    /// A strip of this height, whose width is free.
    Height(Number),
    /// At least one limit on a rectangle's sides.
    AtMost { width: Option<Number>, height: Option<Number> },
}

impl Restriction {
    /// The keys and values that files give it by.
    pub fn entries(&self) -> Vec<(&'static str, &Number)> {
        match self {
            Self::Aspect(aspect) => vec![("aspect", aspect)],
            Self::Width(width) => vec![("width", width)],
            Self::Height(height) => vec![("height", height)],
            Self::AtMost { width, height } => {
                let limits = [("max_width", width), ("max_height", height)].into_iter();
                limits.filter_map(|(key, limit)| Some((key, limit.as_ref()?))).collect()
            }
        }
    }

    pub(super) fn suits(&self, shape: &ContainerShape) -> bool {
        match self {
            Self::Aspect(_) => shape.has_two_lengths(),
            Self::Width(_) | Self::Height(_) | Self::AtMost { .. } => {
                *shape == ContainerShape::Rectangle
            }
        }
    }

    /// The sizing in floating point, and a stretch that obeys it.
    pub(super) fn sizing(&self) -> (Sizing, Vector) {
        let half = |length: &Number| length.value() / 2.0;
        match self {
            Self::Aspect(aspect) => {
                (Sizing::Proportional { aspect: aspect.value() }, Vector::new(aspect.value(), 1.0))
            }
            Self::Width(width) => (Sizing::Strip { axis: 1 }, Vector::repeat(half(width))),
            Self::Height(height) => (Sizing::Strip { axis: 0 }, Vector::repeat(half(height))),
            Self::AtMost { width, height } => {
                let max =
                    Vector::from([width, height].map(|l| l.as_ref().map_or(f64::INFINITY, half)));
                (Sizing::Area { max }, Vector::repeat(max.min()))
            }
        }
    }

    /// The width and height, or a and b, that obey it exactly and are nearest to the given ones.
    /// A fixed side or a limit may make a side shorter, and an aspect never does.
    pub fn apply(&self, [across, up]: [Number; 2]) -> Result<[Number; 2], Invalid> {
        let at_most = |length: Number, limit: &Option<Number>| {
            limit.clone().filter(|limit| limit.compare(&length).is_lt()).unwrap_or(length)
        };
        Ok(match self {
            Self::Aspect(aspect) => {
                let needed = across.value() / aspect.value();
                let up = if up.times(aspect)?.compare(&across).is_ge() {
                    up
                } else {
                    Number::from_f64(needed.max(up.value()).next_up().next_up())?
                };
                [up.times(aspect)?, up]
            }
            Self::Width(width) => [width.clone(), up],
            Self::Height(height) => [across, height.clone()],
            Self::AtMost { width, height } => [at_most(across, width), at_most(up, height)],
        })
    }
}
