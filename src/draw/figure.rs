//! What a picture asks of a shape. This is the one place where it tells kinds of item apart.

use std::cmp::Ordering;

use super::window::Window;
use crate::geometry::{Egg, ItemShape, Outline, Polygon, Pose, Vector};

/// A shape that can be drawn. `egg.rs`, `polygon.rs` and `outline.rs` implement it.
pub trait Figure {
    /// A point well inside, for its label.
    fn middle(&self) -> Vector;

    /// About half the shape's thickness and half its length, which size its labels and marks.
    fn half_sizes(&self) -> [f64; 2];

    /// The shape for SVG. It must be in a picture's units, and about its middle.
    fn element(&self) -> Element;

    /// The boundary at a pose, moved outwards by `offset`, as polygons about the window's centre.
    /// They are fine only near the window.
    fn trace(&self, pose: Pose, offset: f64, window: &Window) -> Vec<Vec<Vector>>;
}

pub fn figure(shape: &ItemShape) -> &dyn Figure {
    match shape {
        ItemShape::Egg(egg) => egg,
        ItemShape::Polygon(polygon) => polygon,
        ItemShape::Outline(outline) => outline,
    }
}

/// An order with no meaning but that equal shapes are neighbours in it.
pub fn compare(one: &ItemShape, other: &ItemShape) -> Ordering {
    let of_egg = |egg: &Egg| [egg.a, egg.b, egg.t, egg.p].map(f64::to_bits);
    fn of_polygon(polygon: &Polygon) -> impl Iterator<Item = u64> {
        let numbers = polygon.corners().iter().flatten().copied();
        numbers.chain([polygon.rounding()]).map(f64::to_bits)
    }
    fn of_outline(outline: &Outline) -> impl Iterator<Item = u64> {
        outline.edges().flat_map(|edge| [edge.to.x, edge.to.y, edge.bulge]).map(f64::to_bits)
    }
    match (one, other) {
        (ItemShape::Egg(one), ItemShape::Egg(other)) => of_egg(one).cmp(&of_egg(other)),
        (ItemShape::Polygon(one), ItemShape::Polygon(other)) => {
            of_polygon(one).cmp(of_polygon(other))
        }
        (ItemShape::Outline(one), ItemShape::Outline(other)) => {
            of_outline(one).cmp(of_outline(other))
        }
        (ItemShape::Egg(_), _) | (_, ItemShape::Outline(_)) => Ordering::Less,
        (ItemShape::Outline(_), _) | (_, ItemShape::Egg(_)) => Ordering::Greater,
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
