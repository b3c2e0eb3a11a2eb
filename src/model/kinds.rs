//! The one place where models tell the kinds of item apart.

use std::f64::consts::PI;

use crate::geometry::{Cover, Egg, EggKind, ItemShape, Placed, Polygon, Vector, unit};

/// Items with their numbers, in order, sorted by the formulas that they need.
///
/// Code that must handle every kind names every field, so that a new kind fails to compile there.
#[derive(Default)]
pub struct Kinds {
    pub circles: Vec<(i32, Egg)>,
    pub ellipses: Vec<(i32, Egg)>,
    /// Superellipses with p > 2.
    pub boxy: Vec<(i32, Egg)>,
    /// Superellipses with p < 2.
    pub pointed: Vec<(i32, Egg)>,
    /// Eggs with t ≠ 0.
    pub distorted: Vec<(i32, Egg)>,
    /// With the hulls of outlines, which are all that a convex wall can meet of them.
    pub polygons: Vec<(i32, Polygon)>,
}

impl Kinds {
    pub fn of<'a>(items: impl Iterator<Item = (i32, &'a Placed)>) -> Self {
        let mut kinds = Self::default();
        for (number, item) in items {
            match &item.shape {
                ItemShape::Egg(egg) => match egg.kind() {
                    EggKind::Circle => &mut kinds.circles,
                    EggKind::Ellipse => &mut kinds.ellipses,
                    EggKind::Superellipse if egg.p > 2.0 => &mut kinds.boxy,
                    EggKind::Superellipse => &mut kinds.pointed,
                    EggKind::Distorted => &mut kinds.distorted,
                }
                .push((number, *egg)),
                ItemShape::Polygon(polygon) => kinds.polygons.push((number, polygon.clone())),
                ItemShape::Outline(outline) => {
                    kinds.polygons.push((number, outline.hull(Cover::Outer)))
                }
            }
        }
        kinds
    }

    /// The eggs of every kind, circles included.
    pub fn eggs(&self) -> Vec<(i32, Egg)> {
        let Self { circles, ellipses, boxy, pointed, distorted, polygons: _ } = self;
        let mut eggs = [&circles[..], ellipses, boxy, pointed, distorted].concat();
        eggs.sort_by_key(|(number, _)| *number);
        eggs
    }

    pub fn is_circle(&self, number: i32) -> bool {
        self.circles.binary_search_by_key(&number, |(own, _)| *own).is_ok()
    }

    pub fn is_polygon(&self, number: i32) -> bool {
        self.polygons.binary_search_by_key(&number, |(own, _)| *own).is_ok()
    }
}

/// The sizes of an item that a model's bounds are made from.
pub struct Measures {
    /// That of a disc of about the same area.
    pub radius: f64,
    /// That of a disc about the [`pivot`] that lies inside the item's hull.
    pub inner_radius: f64,
    /// At most the item's area.
    pub least_area: f64,
}

impl Measures {
    pub fn of(shape: &ItemShape) -> Self {
        match shape {
            ItemShape::Egg(egg) => {
                let narrowed = egg.a.min(egg.b * (-(egg.t * egg.a).abs() / egg.p).exp());
                // From p = 2 up, an egg is at least as large as the ellipse with its axes. Below
                // that, it holds the ellipse that is smaller by this factor.
                let factor = if egg.p < 2.0 { (0.5 - 1.0 / egg.p).exp2() } else { 1.0 };
                Self {
                    radius: (egg.a * egg.b).sqrt(),
                    inner_radius: narrowed * factor,
                    least_area: PI * egg.a * egg.b * factor * factor,
                }
            }
            ItemShape::Outline(outline) => Self {
                radius: (outline.area() / PI).sqrt(),
                inner_radius: outline.hull(Cover::Inner).inner_radius(),
                least_area: outline.area(),
            },
            ItemShape::Polygon(polygon) => Self {
                radius: (polygon.area() / PI).sqrt(),
                inner_radius: polygon.inner_radius(),
                least_area: polygon.area(),
            },
        }
    }
}

/// The angle of a line through the interior point that mirrors the shape onto itself, if any does.
pub fn mirror_axis(shape: &ItemShape) -> Option<f64> {
    match shape {
        ItemShape::Egg(_) => Some(0.0),
        ItemShape::Polygon(polygon) => polygon_mirror_axis(polygon),
        ItemShape::Outline(_) => None,
    }
}

/// A mirror takes corner 0 to some corner k, and then each corner j to corner k − j.
fn polygon_mirror_axis(polygon: &Polygon) -> Option<f64> {
    let polygon = polygon.about(polygon.centroid());
    let (corners, tiny) = (polygon.corners(), 1e-12 * polygon.farthest_distance(Vector::zeros()));
    let bearing = |k: usize| corners[k].y.atan2(corners[k].x);
    (0..corners.len()).find_map(|k| {
        let axis = bearing(0).midpoint(bearing(k));
        let (along, opposite) = (unit(axis), |j| corners[(k + corners.len() - j) % corners.len()]);
        let image = |j: usize| along * 2.0 * along.dot(&corners[j]) - corners[j];
        (0..corners.len()).all(|j| (image(j) - opposite(j)).amax() <= tiny).then_some(axis)
    })
}

/// The point of an item's own frame that a model moves it by and turns it about.
///
/// It lies inside the item. About a distant origin, a small turn would be a long move.
pub fn pivot(shape: &ItemShape) -> Vector {
    let point = shape.interior_point();
    // A regular polygon's centroid is its origin, but for rounding.
    if point.amax() <= 1e-12 * shape.half_thickness() { Vector::zeros() } else { point }
}
