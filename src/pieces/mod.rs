//! Convex pieces that cover a shape, in floating point. No verdict rests on them.

mod bend;
#[cfg(test)]
mod tests;
mod tiling;

pub use bend::{Bend, bends};
pub use tiling::tiles;

use crate::geometry::{Cover, Edge, ItemShape, Outline, Polygon, Region, Vector};

/// Few convex pieces whose union contains the shape and lies within a positive `tolerance` of it.
///
/// A convex shape is one piece. Only a disc or a rounded polygon gives a rounded one.
pub fn pieces(shape: &ItemShape, tolerance: f64) -> Vec<Polygon> {
    let rings = match (shape, shape.disc_radius()) {
        (_, Some(radius)) => return vec![Polygon::from_core(vec![Vector::zeros()], radius)],
        (ItemShape::Polygon(polygon), _) => return vec![polygon.clone()],
        (ItemShape::Outline(outline), _) => flattened(outline, tolerance, Cover::Outer),
        (ItemShape::Egg(_), _) => bends(shape, tolerance).iter().map(|all| around(all)).collect(),
    };
    if shape.is_convex() { vec![Polygon::hull_of(rings.concat())] } else { tiles(&rings) }
}

/// Convex pieces that cover what lies between the unit container's convex boundary and its outline.
pub fn bays(region: &Region, tolerance: f64) -> Vec<Polygon> {
    let Some(outline) = &region.outline else { return Vec::new() };
    let mut rings = flattened(outline, tolerance, Cover::Inner);
    rings.push(Region::unit(region.shape.clone()).corners());
    // Where the two boundaries run together, rounding leaves needles between them.
    let least = 1e-13 * outline.farthest_distance(Vector::zeros());
    tiles(&rings).into_iter().filter(|piece| piece.inner_radius() > least).collect()
}

/// A polygon on some of another's sides, which contains it and lies within `tolerance` of it.
pub fn blunted(polygon: &Polygon, tolerance: f64) -> Polygon {
    let count = polygon.corners().len();
    let at = |index: usize| polygon.corners()[index % count];
    let (mut corners, mut side) = (Vec::new(), 0);
    while side < count {
        let (from, along) = (at(side + 1), at(side + 1) - at(side));
        let meeting = |next: usize| {
            let (chord, onward) =
                (Edge { from, to: at(next), bulge: 0.0 }, at(next + 1) - at(next));
            let turn = along.perp(&onward);
            let apex = from + along * ((chord.to - from).perp(&onward) / turn);
            (turn > 0.0 && (chord.nearest(apex) - apex).norm() <= tolerance).then_some((next, apex))
        };
        let (next, corner) =
            (side + 2..=count).map_while(meeting).last().unwrap_or((side + 1, from));
        corners.push(corner);
        side = next;
    }
    Polygon::from_core(corners, polygon.rounding())
}

/// The part of a polygon where normal·q ≤ distance.
pub fn cut(corners: &[Vector], normal: Vector, distance: f64) -> Vec<Vector> {
    let mut kept = Vec::new();
    for (start, end) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (before, after) = (normal.dot(start) - distance, normal.dot(end) - distance);
        if before <= 0.0 {
            kept.push(*start);
        }
        if (before <= 0.0) != (after <= 0.0) {
            kept.push(start.lerp(end, before / (before - after)));
        }
    }
    kept
}

/// Rings that have to their left a cover of the outline, or of all that is outside an inner cover.
fn flattened(outline: &Outline, tolerance: f64, cover: Cover) -> Vec<Vec<Vector>> {
    let for_arcs = if outline.edges().any(|edge| edge.bulge != 0.0) { 0.8 } else { 0.0 };
    let mut rings = outline.flattened(for_arcs * tolerance, cover);
    if cover == Cover::Inner {
        rings.iter_mut().for_each(|ring| ring.reverse());
    }
    rings.iter().map(|ring| filled(ring, (1.0 - for_arcs) * tolerance)).collect()
}

/// A ring without the dents that are shallower than `tolerance`, each of which would cost a piece.
fn filled(ring: &[Vector], tolerance: f64) -> Vec<Vector> {
    let at = |index: usize| ring[index % ring.len()];
    let mut kept: Vec<usize> = Vec::new();
    for next in 0..=ring.len() {
        while let [.., before, last] = kept[..]
            && let chord = (Edge { from: at(before), to: at(next), bulge: 0.0 })
            && (at(last) - chord.from).perp(&(chord.to - at(last))) <= 0.0
            && (before..next).all(|k| (chord.nearest(at(k)) - at(k)).norm() <= tolerance)
        {
            kept.pop();
        }
        kept.push(next);
    }
    kept.pop();
    kept.into_iter().map(at).collect()
}

/// The polygon around a smooth ring: its tangents where it bulges, and its chords elsewhere.
fn around(ring: &[Bend]) -> Vec<Vector> {
    let corners = |(before, bend): (&Bend, &Bend)| {
        let [from, apex, _] = bend.triangle;
        let is_corner = !(before.is_outward() && bend.is_outward());
        is_corner.then_some(from).into_iter().chain(bend.is_outward().then_some(apex))
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).flat_map(corners).collect()
}
