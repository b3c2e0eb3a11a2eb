//! Affine maps of the plane, as drawings nest them.

use super::real::Real;
use crate::formats::error::{Cause, Parsed};
use crate::geometry::Vector;

pub type Point = [Real; 2];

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

    /// The map in floats, for shapes that are only looked at.
    pub fn in_floats(&self) -> impl Fn(Vector) -> Vector {
        let [x, y, origin] = self.0.each_ref().map(|[x, y]| Vector::new(x.value(), y.value()));
        move |point| x * point.x + y * point.y + origin
    }
}
