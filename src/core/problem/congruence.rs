//! Whether polygons with rational corners are the same but for a turn and a shift, exactly.
//!
//! A file may turn each copy of a square by giving its corners, and they are still equal squares.

use num_rational::BigRational;
use num_traits::Zero;

use super::{ExactPolygon, Number, SharpPolygon};

/// For each side in turn, its squared length and its dot product with the next.
fn signature(polygon: &ExactPolygon) -> Option<Vec<[BigRational; 2]>> {
    let of_box = |width: BigRational, height: BigRational| {
        [&width, &height, &width, &height].map(|side| [side * side, BigRational::zero()]).into()
    };
    match polygon.sharp() {
        SharpPolygon::Rectangle { width, height } => Some(of_box(width.exact(), height.exact())),
        SharpPolygon::Regular { sides, size } => match (sides, size.entry()) {
            (4, ("side", side)) => Some(of_box(side.exact(), side.exact())),
            (4, ("apothem", half)) => {
                let side = half.exact() + half.exact();
                Some(of_box(side.clone(), side))
            }
            _ => None,
        },
        SharpPolygon::Vertices(vertices) => {
            let corners: Vec<_> =
                vertices.corners().map(|it| it.each_ref().map(Number::exact)).collect();
            let side = |k: usize| {
                let [from, to] = [k, k + 1].map(|at| &corners[at % corners.len()]);
                [&to[0] - &from[0], &to[1] - &from[1]]
            };
            let at = |k| {
                let ([x, y], [u, v]) = (side(k), side(k + 1));
                [&x * &x + &y * &y, x * u + y * v]
            };
            Some((0..corners.len()).map(at).collect())
        }
    }
}

pub fn are_congruent(one: &ExactPolygon, other: &ExactPolygon) -> bool {
    let Some((ours, theirs)) = signature(one).zip(signature(other)) else { return false };
    let matches_from = |k: usize| ours[k..].iter().chain(&ours[..k]).eq(&theirs);
    one.corner_radius().equals(other.corner_radius()) && (0..ours.len()).any(matches_from)
}

/// The square of a square's side. Any other polygon has none.
pub fn squared_side(polygon: &ExactPolygon) -> Option<BigRational> {
    let sides = signature(polygon)?;
    let is_square = sides.iter().all(|[length, dot]| dot.is_zero() && *length == sides[0][0]);
    is_square.then(|| sides[0][0].clone())
}
