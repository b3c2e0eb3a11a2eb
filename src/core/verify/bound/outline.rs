//! An outline's area, and points of its convex hull.

use super::body::{Solid, Symmetry};
use crate::geometry::{Polygon, Vector};
use crate::problem::ExactOutline;
use crate::problem::outline::side::Side;
use crate::verify::arithmetic::interval::{Interval, Point};

/// Holds the area, with room for a checker that works out its arcs in floats.
pub(super) fn area(outline: &ExactOutline) -> Interval {
    let term = |Side { from, to, bulge }: Side<Interval>| {
        let triangle = Point::from(from).cross(to.into()) / 2.0;
        let Some(bulge) = bulge else { return triangle };
        let (square, growth) = (bulge.square(), bulge.square() + 1.0);
        // The segment's area over its chord's square. The series serves where the formula cancels.
        let share = match bulge.magnitude() < 1e-3 {
            true => bulge / 3.0 * (square / 5.0 + 1.0),
            false => (growth.square() * bulge.atan() + bulge * (square - 1.0)) / square / 8.0,
        };
        let chord = Point::from(to) - from.into();
        triangle + chord.dot(chord) * (share + growth * Interval::new(-1e-10, 1e-10))
    };
    let border = outline.border();
    (0..border.side_count()).fold(Interval::ZERO, |sum, index| sum + term(border.side(index)))
}

/// Its convex hull, about the mean of its outer ring's vertices and of that ring's sides' middles.
/// Its arcs share about so many points.
pub(super) fn hull(outline: &ExactOutline, points: usize) -> Solid {
    let border = outline.border();
    let sides = || border.rings[0].clone().map(|index| border.side(index));
    let arcs = sides().filter(|side| side.bulge.is_some()).count();
    let along = |side: Side<Interval>, count: usize| {
        let at = move |k: usize| side.point_at(&(k as f64 / count as f64).into());
        (0..count).map(move |k| Point::from(at(k).unwrap_or([Interval::WHOLE_LINE; 2])))
    };
    let share = Interval::ONE / (2 * border.rings[0].len()) as f64;
    let mean =
        sides().flat_map(|side| along(side, 2)).fold(Point::ZERO, |sum, q| sum + q.times(share));
    let count =
        |side: &Side<Interval>| if side.bulge.is_some() { points.div_ceil(arcs) } else { 1 };
    let all = sides().flat_map(|side| along(side.clone(), count(&side))).map(|point| point - mean);
    // Floats pick the corners. Each is within this of a true point.
    let (middles, errors): (Vec<Vector>, Vec<f64>) =
        all.map(|point| (point.mid(), (point - point.mid().into()).norm().hi())).unzip();
    let most = errors.into_iter().fold(0.0, f64::max);
    let error = Interval::new(-most, most);
    let corners = Polygon::hull_of(middles);
    Solid {
        points: corners
            .corners()
            .iter()
            .map(|&corner| Point::from(corner) + Point::new(error, error))
            .collect(),
        rounding: Interval::ZERO,
        symmetry: Symmetry::NONE,
        anchor: border.anchor + mean.mid(),
    }
}
