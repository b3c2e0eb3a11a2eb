//! Shapes as rings of points, for libraries that know only polygons.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::error::Error;
use crate::geometry::{Egg, ItemShape, Placed, Polygon, Vector, unit};
use crate::problem::Packing;
use crate::verify::faithful_layout;

const MOST_POINTS: usize = 50_000_000;

/// Points on a boundary, anticlockwise. An item that is a point has just the one.
pub type Ring = Vec<[f64; 2]>;

/// Each item's boundary. A quarter turn of a curve is cut into `chords` chords.
pub fn of_items(packing: &Packing, chords: u32) -> Result<Vec<Ring>, Error> {
    let mut total = 0;
    let counted = |item| {
        let ring = ring(item, chords);
        total += ring.len();
        match total > MOST_POINTS {
            true => Err(Error::usage("the outlines have over 50,000,000 points: lower quad_segs")),
            false => Ok(ring),
        }
    };
    faithful_layout(packing).items.iter().map(counted).collect()
}

/// The container's boundary, with any size and centre that the packing leaves to be fitted.
pub fn of_container(packing: &Packing, chords: u32) -> Ring {
    let region = faithful_layout(packing).region;
    match region.corners() {
        corners if corners.is_empty() => {
            let ellipse = Egg::ellipse(region.stretch.x, region.stretch.y);
            ring(&Placed::new(ellipse, region.pose()), chords)
        }
        corners => corners.into_iter().map(Into::into).collect(),
    }
}

fn ring(item: &Placed, chords: u32) -> Ring {
    let turn = || (0..4 * chords).map(|k| TAU * f64::from(k) / f64::from(4 * chords));
    let local: Vec<Vector> = match (&item.shape, item.shape.disc_radius()) {
        (_, Some(0.0)) => vec![Vector::zeros()],
        (ItemShape::Egg(egg), _) => turn().map(|angle| egg.boundary(angle)).collect(),
        (ItemShape::Outline(outline), _) => {
            outline.hull(crate::geometry::Cover::Outer).corners().to_vec()
        }
        (ItemShape::Polygon(polygon), _) => match polygon.corners() {
            [center] => turn().map(|angle| center + polygon.rounding() * unit(angle)).collect(),
            corners if polygon.rounding() == 0.0 => corners.to_vec(),
            _ => rounded(polygon, chords),
        },
    };
    local.into_iter().map(|point| item.pose.to_world(point).into()).collect()
}

fn rounded(polygon: &Polygon, chords: u32) -> Vec<Vector> {
    let arc = |(&corner, [from, to]): (&Vector, [Vector; 2])| {
        let (start, sweep) = (from.y.atan2(from.x), from.perp(&to).abs().atan2(from.dot(&to)));
        let steps = (sweep / FRAC_PI_2 * f64::from(chords)).round().max(1.0);
        let angles = (0..=steps as u32).map(move |k| start + sweep * f64::from(k) / steps);
        angles.map(move |angle| corner + polygon.rounding() * unit(angle))
    };
    polygon.corners().iter().zip(polygon.corner_normals()).flat_map(arc).collect()
}
