//! Estimates about one item.

use nalgebra::Rotation2;

use super::egg;
use crate::geometry::{Egg, Placed, Pose, Vector, left_of};
use crate::verify::arithmetic::angle::radians;
use crate::verify::arithmetic::interval::Point;
use crate::verify::item::body::Body;
use crate::verify::item::oval::{Class, Oval};
use crate::verify::item::polygon::Core;
use crate::verify::item::shape::Shape;

impl Body<'_> {
    /// The nearest item in floating point.
    pub fn placed(&self) -> Placed {
        let center = self.center.mid() - self.rotation() * self.shape.anchor();
        let theta = radians(self.placement.angle()).mid();
        Placed { shape: self.item.shape().nearest(), pose: Pose { center, theta } }
    }

    /// [`Self::turn`] in floating point.
    pub fn rotation(&self) -> Rotation2<f64> {
        let axis = self.axis.mid();
        Rotation2::from_basis_unchecked(&[axis, Vector::new(-axis.y, axis.x)])
    }

    /// An estimate of where the item extends farthest along `direction`, from its centre.
    pub fn extreme(&self, direction: Vector) -> Vector {
        let rotation = self.rotation();
        rotation * self.shape.extreme(rotation.inverse() * direction)
    }

    /// About the rounding error in a bound that involves this item.
    pub fn noise(&self) -> f64 {
        f64::EPSILON * (self.center.mid().abs().sum() + 16.0 * self.shape.size())
    }
}

impl Shape {
    /// Where the shape extends farthest along `direction`.
    pub fn extreme(&self, direction: Vector) -> Vector {
        match self {
            Self::Egg(oval) => oval.extreme(direction),
            Self::Polygon(_) | Self::Outline(..) => self.inner_extreme(direction).mid(),
        }
    }

    /// A direction in which [`Self::depth_lo`] falls.
    pub fn outward(&self, point: Vector, by_distance: bool) -> Vector {
        match self {
            Self::Egg(oval) => oval.outward(point, by_distance),
            Self::Polygon(core) => core.outward(point),
            Self::Outline(..) => point,
        }
    }

    /// A number that is 0 on the boundary, and grows outward.
    pub fn level(&self, point: Vector) -> f64 {
        match self {
            Self::Egg(oval) => oval.egg.value(point).min(f64::MAX),
            Self::Polygon(core) => -core.depth_lo(point.into()) / core.reach,
            Self::Outline(_, reach) => point.norm() / reach - 1.0,
        }
    }

    /// The half-diagonals of an upright diamond about the anchor that lies inside. They may be 0.
    pub fn diamond(&self) -> Vector {
        match self {
            Self::Egg(oval) => Vector::new(oval.egg.a, oval.egg.b),
            Self::Polygon(_) | Self::Outline(..) => Vector::zeros(),
        }
    }

    /// The area of a polygon, or of a box around another shape.
    pub fn rough_area(&self) -> f64 {
        match self {
            Self::Egg(oval) => 4.0 * oval.egg.a * oval.height,
            Self::Polygon(core) => core.area,
            Self::Outline(outline, _) => {
                outline.border().bounds().map(|it| it.hi() - it.lo()).iter().product()
            }
        }
    }

    /// The length that rounding errors in its bounds are a share of.
    pub fn size(&self) -> f64 {
        match self {
            Self::Egg(oval) => oval.egg.a.max(oval.height),
            Self::Polygon(_) | Self::Outline(..) => self.reach() + self.anchor().amax(),
        }
    }

    /// Numbers that order shapes, so that results need not depend on their order in a file.
    pub fn key(&self) -> [f64; 4] {
        match self {
            Self::Egg(Oval { egg, .. }) => [egg.a, egg.b, egg.t, egg.p],
            Self::Polygon(_) | Self::Outline(..) => {
                [self.reach(), self.anchor().x, self.anchor().y, 0.0]
            }
        }
    }
}

impl Oval {
    /// A direction in which a point gets less deep inside or, if `by_distance`, farther outside.
    pub fn outward(&self, point: Vector, by_distance: bool) -> Vector {
        // The margin keeps off the boundary, where the nearest point gives no direction.
        let is_outside = || self.egg.value(point).min(f64::MAX) > 1e-9;
        if by_distance && is_outside() {
            let away = point - egg::nearest_on_boundary(&self.egg, point);
            return away.try_normalize(0.0).unwrap_or_default();
        }
        egg::gradient_direction(&self.egg, point)
    }

    /// An estimate of where the egg extends farthest along `direction`.
    pub fn extreme(&self, direction: Vector) -> Vector {
        if self.class != Class::ConvexEgg {
            return self.egg.support(direction).point;
        }
        let Egg { a, b, .. } = self.egg;
        let taper = self.profile.taper.mid() * direction.x.signum();
        let unit = egg::convex_extreme(a * direction.x.abs(), b * direction.y.abs(), taper);
        Vector::new(a * unit.x * direction.x.signum(), b * unit.y.copysign(direction.y))
    }
}

impl Core {
    /// A direction in which a point gets less deep inside, or farther outside.
    pub fn outward(&self, point: Vector) -> Vector {
        let tiny = 64.0 * f64::EPSILON * self.reach;
        let past = |(from, to): (Point, Point)| {
            let normal = left_of(from.mid() - to.mid()).try_normalize(tiny)?;
            Some((normal.dot(&(point - from.mid())), normal))
        };
        let nearest = self.edges().filter_map(past).max_by(|one, other| one.0.total_cmp(&other.0));
        let away = || (point - self.nearest_on_edges(point).mid()).try_normalize(0.0);
        match nearest {
            Some((distance, normal)) if distance <= tiny => normal,
            Some(_) | None => away().unwrap_or_default(),
        }
    }
}
