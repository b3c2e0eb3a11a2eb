//! Finds the best line between two convex polygons, by rotating calipers (Toussaint, 1983).

use crate::geometry::{Vector, left_of};

/// The unit direction from one polygon to the other along which their gap is widest, or their
/// overlap least. Both have a corner or more, anticlockwise.
///
/// It is the normal of a side, or it joins the two nearest corners. Rotating calipers visit each
/// side together with the other polygon's deepest corner, and those two corners come up on the way.
pub fn widest_gap(one: &[Vector], other: &[Vector]) -> Vector {
    let (mut best, mut widest, mut shortest) = (Vector::x(), f64::MIN, other[0] - one[0]);
    for (own, facing, sign) in [(one, other, 1.0), (other, one, -1.0)] {
        // A side as short as the rounding error could point anywhere.
        let tiny = 1e-12 * own.iter().map(|corner| corner.amax()).fold(0.0, f64::max);
        let mut deepest = None;
        for (from, to) in own.iter().zip(own.iter().cycle().skip(1)) {
            let Some(normal) = left_of(from - to).try_normalize(tiny) else { continue };
            let corner = facing[*deepest.insert(lowest(facing, normal, deepest))];
            let gap = normal.dot(&(corner - from));
            if gap > widest {
                (best, widest) = (normal * sign, gap);
            }
            for between in [corner - from, corner - to] {
                if between.norm_squared() < shortest.norm_squared() {
                    shortest = between * sign;
                }
            }
        }
    }
    let gap = |d: &Vector| d.dot(&(other[lowest(other, *d, None)] - one[lowest(one, -d, None)]));
    shortest.try_normalize(0.0).filter(|joining| gap(joining) > widest).unwrap_or(best)
}

/// The place of the corner that is lowest along `normal`. It is quick to find from `before`, the
/// lowest along a normal that lay a little clockwise of this one.
fn lowest(corners: &[Vector], normal: Vector, before: Option<usize>) -> usize {
    let count = corners.len();
    let height = |place: usize| corners[place % count].dot(&normal);
    // A walk would be misled by rounding where corners repeat, as they do in a stadium.
    match before.filter(|_| count > 16) {
        Some(start) => {
            let end = start + count;
            (start..end).find(|&place| height(place + 1) > height(place)).unwrap_or(start) % count
        }
        None => {
            (1..count).fold(0, |best, next| if height(next) < height(best) { next } else { best })
        }
    }
}
