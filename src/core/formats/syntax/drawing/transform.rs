//! Affine maps of the plane, as drawings nest them.

use super::real::Real;
use crate::formats::error::{Cause, Parsed};
use crate::geometry::Vector;
use crate::problem::Number;

pub type Point = [Real; 2];

pub fn nearest([x, y]: &Point) -> Vector {
    Vector::new(x.value(), y.value())
}

pub fn point_of(point: Vector) -> Parsed<Point> {
    Ok([Real::of(&Number::from_f64(point.x)?), Real::of(&Number::from_f64(point.y)?)])
}

/// The images of the two axes, and of the origin.
#[derive(Clone)]
pub struct Transform([Point; 3]);

impl Transform {
    /// From the six numbers of SVG's `matrix`.
    pub fn matrix([a, b, c, d, e, f]: [Real; 6]) -> Self {
        Self([[a, b], [c, d], [e, f]])
    }

    pub fn identity() -> Self {
        Self::scale([1.into(), 1.into()])
    }

    pub fn translation([x, y]: Point) -> Self {
        Self::matrix([1.into(), 0.into(), 0.into(), 1.into(), x, y])
    }

    pub fn scale([x, y]: Point) -> Self {
        Self::matrix([x, 0.into(), 0.into(), y, 0.into(), 0.into()])
    }

    /// The turn that takes the x axis towards the y axis.
    pub fn rotation(degrees: &Real) -> Self {
        let [cos, sin] = degrees.cos_sin();
        Self::matrix([cos.clone(), sin.clone(), -&sin, cos, 0.into(), 0.into()])
    }

    /// The same map, with `origin` as the point that it acts about.
    pub fn about(&self, origin: Point) -> Parsed<Self> {
        let back = Self::translation(origin.each_ref().map(|part| -part));
        Self::translation(origin).after(self)?.after(&back)
    }

    /// The map that applies `inner` first.
    pub fn after(&self, inner: &Self) -> Parsed<Self> {
        let [x, y, origin] = &inner.0;
        let both = Self([self.vector(x), self.vector(y), self.point(origin)]);
        match both.0.as_flattened().iter().all(|entry| entry.magnitude().abs() < 3_000) {
            true => Ok(both),
            false => Err(Cause::Limit { what: "a transform", limit: "1e±3000" }.into()),
        }
    }

    pub fn vector(&self, [x, y]: &Point) -> Point {
        [0, 1].map(|axis| &(&self.0[0][axis] * x) + &(&self.0[1][axis] * y))
    }

    pub fn point(&self, point: &Point) -> Point {
        let turned = self.vector(point);
        [0, 1].map(|axis| &turned[axis] + &self.0[2][axis])
    }

    pub fn is_exact(&self) -> bool {
        self.0.as_flattened().iter().all(Real::is_exact)
    }

    /// If it keeps circles round: 1, or -1 if it mirrors them.
    pub fn sense(&self) -> Option<i32> {
        let [[a, b], [c, d], _] = &self.0;
        let size = &a.abs() + &b.abs();
        let has_sense = |sense: &i32| {
            let sense = &Real::from(*sense);
            [a - &(d * sense), b + &(c * sense)].iter().all(|it| it.is_nothing_beside(&size))
        };
        [1, -1].into_iter().find(has_sense)
    }

    pub fn in_floats(&self) -> impl Fn(Vector) -> Vector {
        let [x, y, origin] = self.0.each_ref().map(nearest);
        move |point| x * point.x + y * point.y + origin
    }
}
