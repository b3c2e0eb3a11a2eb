//! What a picture asks of a shape. This is the one place where it tells kinds of item apart.

use std::cmp::Ordering;

use super::window::Window;
use crate::geometry::{Egg, ItemShape, Polygon, Pose, Vector};

/// A shape that can be drawn. `egg.rs` and `polygon.rs` implement it.
pub trait Figure {
    /// About half the shape's thickness and half its length, which size its labels and marks.
    fn half_sizes(&self) -> [f64; 2];

    /// The shape for SVG. It must be in a picture's units, and about its interior point.
    fn element(&self) -> Element;

    /// The shape for cutting, in its own frame.
    fn contour(&self) -> Contour;

    /// The boundary at a pose, moved outwards by `offset`, as a polygon about the window's centre.
    /// It is fine only near the window.
    fn trace(&self, pose: Pose, offset: f64, window: &Window) -> Vec<Vector>;
}

pub fn figure(shape: &ItemShape) -> &dyn Figure {
    match shape {
        ItemShape::Egg(egg) => egg,
        ItemShape::Polygon(polygon) => polygon,
        ItemShape::Outline(_) => unimplemented!("outlines are not drawn yet"),
    }
}

/// An order with no meaning but that equal shapes are neighbours in it.
pub fn compare(one: &ItemShape, other: &ItemShape) -> Ordering {
    let of_egg = |egg: &Egg| [egg.a, egg.b, egg.t, egg.p].map(f64::to_bits);
    fn of_polygon(polygon: &Polygon) -> impl Iterator<Item = u64> {
        let numbers = polygon.corners().iter().flatten().copied();
        numbers.chain([polygon.rounding()]).map(f64::to_bits)
    }
    match (one, other) {
        (ItemShape::Egg(one), ItemShape::Egg(other)) => of_egg(one).cmp(&of_egg(other)),
        (ItemShape::Polygon(one), ItemShape::Polygon(other)) => {
            of_polygon(one).cmp(of_polygon(other))
        }
        (ItemShape::Egg(_), ItemShape::Polygon(_)) => Ordering::Less,
        (ItemShape::Polygon(_), ItemShape::Egg(_)) => Ordering::Greater,
        (ItemShape::Outline(_), _) | (_, ItemShape::Outline(_)) => {
            unimplemented!("outlines are not drawn yet")
        }
    }
}

/// An SVG element about the origin, with y running down.
#[derive(Clone)]
pub enum Element {
    /// It needs no turn. A point has the radius 0.
    Circle { radius: f64 },
    /// The name and the geometry of any other element.
    Turned(String),
}

/// A closed outline in the curves that DXF has.
pub enum Contour {
    Point,
    Circle {
        center: Vector,
        radius: f64,
    },
    /// `major` runs from the origin to an end of the longer axis, and `ratio` is at most 1.
    Ellipse {
        major: Vector,
        ratio: f64,
    },
    /// Lines and arcs, anticlockwise.
    Polyline(Vec<Vertex>),
}

/// How far a polyline may stray from a curve, as a share of the curve's longer half-axis.
pub const CUTTING_ERROR: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Vector,
    /// The tangent of a quarter of the turn of the arc to the next vertex. A line has 0.
    pub bulge: f64,
}
