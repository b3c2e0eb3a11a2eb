//! Shapes as rings of points, for libraries that know only polygons.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::error::Error;
use crate::geometry::{Edge, ItemShape, Placed, Polygon, Vector, unit};
use crate::problem::{Instance, Item, Packing};
use crate::verify::faithful_layout;

const MOST_POINTS: usize = 50_000_000;

/// The points of an outer boundary, anticlockwise, and then of each hole's. A point has just the one.
pub type Rings = Vec<Vec<[f64; 2]>>;

/// Each item's boundary. A quarter turn of a curve is cut into `chords` chords.
pub fn of_items(packing: &Packing, chords: u32) -> Result<Vec<Rings>, Error> {
    let mut total = 0;
    let counted = |item| {
        let rings = rings(item, chords);
        total += rings.iter().map(Vec::len).sum::<usize>();
        match total > MOST_POINTS {
            true => Err(Error::usage("the outlines have over 50,000,000 points: lower quad_segs")),
            false => Ok(rings),
        }
    };
    faithful_layout(packing).items.iter().map(counted).collect()
}

pub fn of_keep_outs(instance: &Instance, chords: u32) -> Result<Vec<Rings>, Error> {
    let regions = instance.keep_outs();
    if regions.is_empty() {
        return Ok(Vec::new());
    }
    let items = regions.iter().map(|region| Item::of(region.shape().clone())).collect();
    let poses = regions.iter().filter_map(Item::fixed_pose).cloned().collect();
    let packing = instance.with_items(items).and_then(|as_items| Packing::new(as_items, poses));
    of_items(&packing.map_err(Error::invalid)?, chords)
}

/// The container's boundary, with any size and centre that the packing leaves to be fitted.
pub fn of_container(packing: &Packing, chords: u32) -> Rings {
    let region = faithful_layout(packing).region;
    match region.corners() {
        corners if corners.is_empty() || region.outline.is_some() => {
            rings(&region.placed(), chords)
        }
        corners => vec![corners.into_iter().map(Into::into).collect()],
    }
}

fn rings(item: &Placed, chords: u32) -> Rings {
    let turn = || (0..4 * chords).map(|k| TAU * f64::from(k) / f64::from(4 * chords));
    let side = |edge: Edge| {
        let steps = (edge.sweep().abs() / FRAC_PI_2 * f64::from(chords)).round().max(1.0);
        (0..steps as u32).map(move |k| edge.point_at(f64::from(k) / steps))
    };
    let local: Vec<Vec<Vector>> = match (&item.shape, item.shape.disc_radius()) {
        (_, Some(0.0)) => vec![vec![Vector::zeros()]],
        (ItemShape::Egg(egg), _) => vec![turn().map(|angle| egg.boundary(angle)).collect()],
        (ItemShape::Outline(outline), _) => {
            outline.rings().map(|ring| ring.flat_map(side).collect()).collect()
        }
        (ItemShape::Polygon(polygon), _) => vec![match polygon.corners() {
            [center] => turn().map(|angle| center + polygon.rounding() * unit(angle)).collect(),
            corners if polygon.rounding() == 0.0 => corners.to_vec(),
            _ => rounded(polygon, chords),
        }],
    };
    let placed =
        |ring: Vec<Vector>| ring.into_iter().map(|it| item.pose.to_world(it).into()).collect();
    local.into_iter().map(placed).collect()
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
