//! The one place where contacts tell kinds of item apart.

use super::contact::Feature;
use super::{egg, polygon};
use crate::geometry::{Egg, ItemShape, Placed, Polygon, Vector, left_of};

/// Sides are flush if their directions differ by at most this many radians.
pub const FLUSH: f64 = 1e-6;

/// An item, by the kind of its boundary.
pub enum Figure {
    /// It has an equation e, so the paper's equations apply.
    Egg(Placed<Egg>),
    /// The hull of equal discs. A point is one too, since it has no equation.
    Polygon(Placed<Polygon>),
}

/// The part of an item that lies farthest along a direction.
#[derive(Clone, Copy, Debug)]
pub struct Face {
    pub feature: Feature,
    /// The outward normal: the direction, or the side's own.
    pub normal: Vector,
    /// They are one point, except on a side.
    pub ends: [Vector; 2],
}

impl Face {
    pub fn is_side(&self) -> bool {
        self.feature == Feature::Side
    }

    /// The ends of the part that lies across from `other`. They are one point if it has no length.
    pub fn part_facing(&self, other: &Self) -> [Vector; 2] {
        let [from, to] = self.ends;
        let along = left_of(self.normal);
        let length = (to - from).dot(&along);
        if length == 0.0 {
            return self.ends;
        }
        let shares = other.ends.map(|end| ((end - from).dot(&along) / length).clamp(0.0, 1.0));
        let is_point = (shares[0] - shares[1]).abs() <= FLUSH;
        [shares[usize::from(!is_point)], shares[0]].map(|share| from.lerp(&to, share))
    }
}

impl Figure {
    pub fn of(item: &Placed) -> Self {
        let pose = item.pose;
        match &item.shape {
            ItemShape::Egg(egg) if egg.a == 0.0 => {
                Self::Polygon(Placed { shape: Polygon::new(vec![Vector::zeros()]), pose })
            }
            ItemShape::Egg(egg) => Self::Egg(Placed { shape: *egg, pose }),
            ItemShape::Polygon(polygon) => Self::Polygon(Placed { shape: polygon.clone(), pose }),
            ItemShape::Outline(outline) => {
                Self::Polygon(Placed { shape: outline.hull(crate::geometry::Cover::Outer), pose })
            }
        }
    }

    /// The egg, if the item has an equation.
    pub fn smooth(&self) -> Option<&Placed<Egg>> {
        match self {
            Self::Egg(egg) => Some(egg),
            Self::Polygon(_) => None,
        }
    }

    /// What lies farthest along a unit `normal`. A side counts if it is within `tilt` radians.
    pub fn face(&self, normal: Vector, tilt: f64) -> Face {
        match self {
            Self::Egg(item) => {
                let point = egg::extreme(item, normal);
                Face { feature: Feature::Curve, normal, ends: [point; 2] }
            }
            Self::Polygon(item) => match polygon::side_along(item, normal, tilt) {
                Some((normal, ends)) => Face { feature: Feature::Side, normal, ends },
                None => {
                    let points = polygon::leading_points(item, normal).into_iter();
                    let point = points.max_by(|a, b| a.dot(&normal).total_cmp(&b.dot(&normal)));
                    Face { feature: Feature::Corner, normal, ends: [point.unwrap_or_default(); 2] }
                }
            },
        }
    }

    /// The points that may lie farthest along a unit `normal` once the item has turned a little.
    pub fn leading_points(&self, normal: Vector) -> Vec<Vector> {
        match self {
            Self::Egg(item) => vec![egg::extreme(item, normal)],
            Self::Polygon(item) => polygon::leading_points(item, normal),
        }
    }

    /// The boundary points that are locally farthest from `from`.
    pub fn farthest_points(&self, from: Vector) -> Vec<Vector> {
        match self {
            Self::Egg(item) => egg::farthest_points(item, from),
            Self::Polygon(item) => polygon::farthest_points(item, from),
        }
    }

    /// A point's distance from the item, negative inside, and the outward normal where it is least.
    pub fn distance_to(&self, point: Vector) -> (f64, Vector) {
        match self {
            Self::Egg(item) => egg::distance_to(item, point),
            Self::Polygon(item) => polygon::distance_to(item, point),
        }
    }

    /// The boundary points where the distance from `other` may be least, for a `sign` of −1, or
    /// greatest, for 1. A polygon offers only its corners.
    pub fn probes(&self, other: &Self, sign: f64) -> Vec<Vector> {
        let uphill = |point: Vector| other.distance_to(point).1 * sign;
        match self {
            Self::Egg(item) => egg::maxima(item, uphill),
            Self::Polygon(item) => {
                let outer = |corner: Vector| match item.shape.rounding() {
                    0.0 => corner,
                    radius => corner + uphill(corner) * radius,
                };
                polygon::corners(item).map(outer).collect()
            }
        }
    }
}
