//! Clip paths and inner viewports. They are not applied, only shown to cut nothing.

use std::f64::consts::TAU;

use super::element::Element;
use crate::formats::error::Parsed;
use crate::formats::syntax::drawing::transform::{Transform, nearest};
use crate::geometry::Vector;

/// A polygon in the drawing's coordinates, outside of which nothing shows.
pub struct Clip {
    pub corners: Vec<Vector>,
    pub line: usize,
}

impl Clip {
    /// The region of a `clipPath`'s one shape, if that is a polygon or an oval.
    pub fn of(shape: &Element, map: &Transform, line: usize) -> Parsed<Option<Self>> {
        let own = shape.transform()?.unwrap_or_else(Transform::identity);
        let corners = match shape.kind() {
            "circle" | "ellipse" => {
                const SIDES: u32 = 256;
                let [center, radii] =
                    [shape.pair(["cx", "cy"])?, shape.radii()?].each_ref().map(nearest);
                let step = TAU / f64::from(SIDES);
                // The polygon lies around the oval, so that an item may touch it.
                let corner = |index| {
                    let (sin, cos) = (step * f64::from(index)).sin_cos();
                    center + radii.component_mul(&Vector::new(cos, sin)) / (step / 2.0).cos()
                };
                (0..SIDES).map(corner).collect()
            }
            "rect" | "polygon" | "path" => match &shape.paths()?.0[..] {
                [path] if path.is_straight() && path.points().count() <= 257 => {
                    path.points().map(nearest).collect()
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        Ok(Some(Self::around(corners, &map.after(&own)?, line)))
    }

    pub fn around(corners: Vec<Vector>, map: &Transform, line: usize) -> Self {
        Self { corners: corners.into_iter().map(map.in_floats()).collect(), line }
    }

    /// Whether a shape is on the inner side of every edge, to about a pixel in ten thousand.
    pub fn spares(&self, support: impl Fn(Vector) -> f64) -> bool {
        let edges = || self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        let area: f64 = edges().map(|(from, to)| from.perp(to)).sum();
        area != 0.0
            && edges().all(|(from, to)| {
                let outward = Vector::new(to.y - from.y, from.x - to.x) * area.signum();
                support(outward) <= from.dot(&outward) + 1e-4 * area.abs().sqrt() * outward.norm()
            })
    }
}
