//! The one place where contacts tell kinds of item apart.

use super::contact::{FLUSH, Feature};
use super::outline::Rings;
use super::{egg, polygon};
use crate::geometry::{Egg, ItemShape, Placed, Polygon, Vector, left_of};

/// An item, by the kind of its boundary.
pub enum Figure {
    /// It has an equation e, so the paper's equations apply.
    Egg(Placed<Egg>),
    /// The hull of equal discs. A point is one too, since it has no equation.
    Polygon(Placed<Polygon>),
    Outline(Rings),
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
            ItemShape::Outline(shape) => Self::Outline(Rings::new(Placed { shape, pose }, false)),
        }
    }

    /// The egg, if the item has an equation.
    pub fn smooth(&self) -> Option<&Placed<Egg>> {
        match self {
            Self::Egg(egg) => Some(egg),
            Self::Polygon(_) | Self::Outline(_) => None,
        }
    }

    /// What lies farthest along a unit `normal`. A side counts if it is within `tilt` radians.
    pub fn face(&self, normal: Vector, tilt: f64) -> Face {
        match self {
            Self::Egg(item) => {
                let point = egg::extreme(item, normal);
                Face { feature: Feature::Curve, normal, ends: [point; 2] }
            }
            Self::Outline(rings) => match rings.extreme(normal, tilt) {
                (_, Some(side)) => Face {
                    feature: Feature::Side,
                    normal: side.normal_at(side.from),
                    ends: [side.from, side.to],
                },
                (point, None) => {
                    Face { feature: rings.feature_at(point, 0.0), normal, ends: [point; 2] }
                }
            },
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
            Self::Outline(rings) => rings.points(|_| normal),
        }
    }

    /// The boundary points that are locally farthest from `from`.
    pub fn farthest_points(&self, from: Vector) -> Vec<Vector> {
        match self {
            Self::Egg(item) => egg::farthest_points(item, from),
            Self::Polygon(item) => polygon::farthest_points(item, from),
            Self::Outline(rings) => {
                let points = rings.points(|center| center - from);
                let distance = |k: usize| (points[k % points.len()] - from).norm();
                let is_peak =
                    |&k: &usize| distance(k) >= distance(k + 1).max(distance(k + points.len() - 1));
                (0..points.len()).filter(is_peak).map(|k| points[k]).collect()
            }
        }
    }

    /// A point's distance from the item, negative inside, and the outward normal where it is least.
    pub fn distance_to(&self, point: Vector) -> (f64, Vector) {
        match self {
            Self::Egg(item) => egg::distance_to(item, point),
            Self::Polygon(item) => polygon::distance_to(item, point),
            Self::Outline(rings) => rings.distance_to(point),
        }
    }

    /// The kind of boundary at a point, which is on it to within `rounding`.
    pub fn feature_at(&self, point: Vector, rounding: f64) -> Feature {
        match self {
            Self::Outline(rings) => rings.feature_at(point, rounding),
            Self::Egg(_) | Self::Polygon(_) => {
                let face = self.face(self.distance_to(point).1, FLUSH);
                let is_end =
                    face.is_side() && face.ends.iter().any(|end| (end - point).norm() <= rounding);
                if is_end { Feature::Corner } else { face.feature }
            }
        }
    }

    /// As [`Self::probes`] for the least distance, but for some at which that is more than `most`.
    pub fn probes_within(&self, other: &Self, most: f64) -> Vec<Vector> {
        match self {
            Self::Outline(rings) => rings.probes(|point| other.distance_to(point).0, most),
            Self::Egg(_) | Self::Polygon(_) => self.probes(other, -1.0),
        }
    }

    /// The boundary points where the distance from `other` may be least, for a `sign` of −1, or
    /// greatest, for 1. A polygon offers only its corners.
    pub fn probes(&self, other: &Self, sign: f64) -> Vec<Vector> {
        let uphill = |point: Vector| other.distance_to(point).1 * sign;
        match self {
            Self::Egg(item) => egg::maxima(item, uphill),
            Self::Outline(rings) => {
                rings.probes(|point| -sign * other.distance_to(point).0, f64::INFINITY)
            }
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
