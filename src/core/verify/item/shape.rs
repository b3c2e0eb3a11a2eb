//! The kinds of item, and the questions that the proof may ask of any of them.
//!
//! Points are in the item's own frame, measured from its [anchor](Shape::anchor).

use std::sync::Arc;

use super::discs::Discs;
use super::oval::Oval;
use super::polygon::Core;
use crate::geometry::Vector;
use crate::problem::{Angle, ExactOutline, ExactShape};
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::guess::outline::extreme;

/// An item's shape, as intervals around its exact numbers.
#[derive(Clone, Debug)]
pub enum Shape {
    Egg(Oval),
    /// A point is a polygon with one corner, since an egg's bounds divide by its axes.
    Polygon(Arc<Core>),
    /// With its reach.
    Outline(Arc<ExactOutline>, f64),
}

impl Shape {
    pub fn new(exact: &ExactShape) -> Self {
        match exact {
            ExactShape::Egg(egg) if egg.a().is_zero() => Self::Polygon(Arc::new(Core::point())),
            ExactShape::Egg(egg) => Self::Egg(Oval::new(egg)),
            ExactShape::Polygon(polygon) => Self::Polygon(Arc::new(Core::new(polygon))),
            ExactShape::Outline(outline) => {
                Self::Outline(outline.clone(), outline.border().reach())
            }
        }
    }

    /// A circle or a polygon as exact discs, turned about the origin of its frame.
    pub fn discs(exact: &ExactShape, turn: &Angle, bits: u32) -> Option<Discs> {
        match exact {
            ExactShape::Egg(egg) => egg.radius().map(Discs::circle),
            ExactShape::Polygon(polygon) => Some(Discs::polygon(polygon, turn, bits)),
            ExactShape::Outline(_) => None,
        }
    }

    /// The centres of those discs, if it has [`Self::discs`].
    pub fn corners(&self) -> Option<&[Point]> {
        match self {
            Self::Egg(oval) => oval.is_circle().then_some(&[Point::ZERO]),
            Self::Polygon(core) => Some(&core.corners),
            Self::Outline(..) => None,
        }
    }

    /// Whether it is so costly to build that equal items should share one.
    pub fn is_shared(&self) -> bool {
        match self {
            Self::Egg(_) => false,
            Self::Polygon(_) | Self::Outline(..) => true,
        }
    }

    /// Whether it is exactly a circle or a point.
    pub fn is_circle(&self) -> bool {
        match self {
            Self::Egg(oval) => oval.is_circle(),
            Self::Polygon(core) => core.corners.len() == 1,
            Self::Outline(..) => false,
        }
    }

    /// Whether it is proved convex.
    pub fn is_convex(&self) -> bool {
        match self {
            Self::Egg(oval) => oval.is_convex(),
            Self::Polygon(_) => true,
            Self::Outline(outline, _) => outline.nearest().is_convex(),
        }
    }

    pub fn is_outline(&self) -> bool {
        matches!(self, Self::Outline(..))
    }

    /// A point near the middle, from the origin of the item's frame. An egg's is its centre.
    pub fn anchor(&self) -> Vector {
        match self {
            Self::Egg(_) => Vector::zeros(),
            Self::Polygon(core) => core.anchor,
            Self::Outline(outline, _) => outline.border().anchor,
        }
    }

    /// No point is farther than this from the anchor.
    pub fn reach(&self) -> f64 {
        match self {
            Self::Egg(oval) => oval.reach,
            Self::Polygon(core) => core.reach,
            Self::Outline(_, reach) => *reach,
        }
    }

    /// Holds the greatest distance from the origin of the item's frame, to about four figures.
    pub fn radius(&self) -> Interval {
        match self {
            Self::Egg(oval) => oval.radius(),
            Self::Polygon(core) => {
                core.greatest(|corner| (corner + core.anchor.into()).norm()).plus(&core.rounding)
            }
            Self::Outline(outline, reach) => {
                let border = outline.border();
                border.greatest(|point| (point + border.anchor.into()).norm(), 1e-5 * reach).0
            }
        }
    }

    /// Half the width and height of an upright box about the anchor that holds the shape, once it
    /// is turned to `axis`.
    pub fn extent(&self, axis: Point) -> Vector {
        match self {
            Self::Egg(oval) if oval.is_circle() => Vector::repeat(oval.reach),
            Self::Egg(Oval { profile, height, reach, .. }) => {
                let (cos, sin) = (axis.x.abs(), axis.y.abs());
                let turned_box = [cos * profile.a + sin * *height, sin * profile.a + cos * *height];
                turned_box.map(|half| half.hi().min(*reach)).into()
            }
            Self::Polygon(core) => {
                let along = |local: Point| core.greatest(|corner| corner.dot(local).abs());
                let halves = [axis.mirrored(), Point::new(axis.y, axis.x)].map(along);
                halves.map(|half| half.plus(&core.rounding).hi().min(core.reach)).into()
            }
            Self::Outline(outline, reach) => {
                let along =
                    |local: Point| [local, -local].map(|it| outline.border().support(it).hi());
                let halves = [axis.mirrored(), Point::new(axis.y, axis.x)].map(along);
                halves.map(|[ahead, behind]| ahead.max(behind).min(*reach)).into()
            }
        }
    }

    /// An upper bound on its hull's support function. It may be loose by `slack`, to save time.
    pub fn support_hi(&self, direction: Point, slack: f64) -> f64 {
        match self {
            Self::Egg(oval) => oval.support_hi(direction, slack),
            Self::Polygon(core) => core.support_hi(direction),
            Self::Outline(outline, _) => outline.border().support(direction).hi(),
        }
    }

    /// A point that is proved to belong to the shape, next to [`Self::extreme`].
    pub fn inner_extreme(&self, direction: Vector) -> Point {
        match self {
            Self::Egg(oval) => oval.inner_point(oval.extreme(direction)),
            Self::Polygon(core) => core.inner_extreme(direction),
            Self::Outline(outline, _) => {
                let (index, share) = extreme(outline.border(), direction);
                let side = outline.border().side(index);
                side.point_at(&share.into()).filter(|_| share > 0.0).unwrap_or(side.from).into()
            }
        }
    }

    /// Points that are proved to belong to the shape: one in the middle, and those where a function
    /// may be greatest, whose `slope` is given at a boundary point and along its tangent.
    pub fn inner_points(&self, slope: impl Fn(Vector, Vector) -> f64) -> Vec<Point> {
        match self {
            Self::Egg(oval) => {
                let maxima = oval.egg.boundary_maxima(slope).into_iter();
                maxima
                    .map(|s| oval.inner_point(oval.egg.boundary(s)))
                    .chain([Point::ZERO])
                    .collect()
            }
            Self::Polygon(core) => core.inner_points(),
            Self::Outline(outline, _) => vec![outline.border().side(0).from.into()],
        }
    }

    /// A length δ that is proved of a point. If δ ≥ 0, the shape holds the disc of that radius about
    /// it. Otherwise the shape comes within −δ of it, which is sharp only if `by_distance`.
    pub fn depth_lo(&self, point: Point, by_distance: bool) -> f64 {
        match self {
            Self::Egg(oval) => match oval.room_lo(point) {
                Some(radius) => radius,
                None if by_distance => -oval.distance_hi(point),
                None => f64::NEG_INFINITY,
            },
            Self::Polygon(core) => core.depth_lo(point),
            Self::Outline(..) => f64::NEG_INFINITY,
        }
    }
}
