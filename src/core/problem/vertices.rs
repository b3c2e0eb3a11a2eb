//! The vertices of a convex polygon, checked exactly.

use std::cmp::Ordering;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::length::check_coordinate;
use super::limits::{MAX_SIDES, MIN_AXIS};
use super::rounding::exactly;
use super::{Invalid, Number};
use crate::geometry::{Polygon, Vector};

type Point = [Number; 2];

/// A convex polygon with some area. Its vertices may repeat, lie in line and run either way.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertices {
    written: Arc<[Point]>,
    /// The places in `written` of the true corners, anticlockwise from the first that was written.
    corners: Arc<[usize]>,
}

impl Vertices {
    pub fn new(written: Arc<[Point]>) -> Result<Self, Invalid> {
        let is_repeat = |one: usize, other: usize| {
            written[one].iter().zip(&written[other]).all(|(one, other)| one.equals(other))
        };
        let mut distinct: Vec<usize> = (0..written.len()).collect();
        distinct.dedup_by(|later, earlier| is_repeat(*later, *earlier));
        if distinct.len() > 1 && is_repeat(0, written.len() - 1) {
            distinct.pop();
        }
        // The second bound is on what is stored, which may close the polygon or repeat each vertex.
        let most = MAX_SIDES as usize;
        if distinct.len() < 3 || distinct.len() > most || written.len() > 2 * most + 1 {
            let count = if distinct.len() > most || distinct.len() < 3 {
                distinct.len()
            } else {
                written.len()
            };
            return Err(Invalid::VertexCount(count));
        }
        written.iter().flatten().try_for_each(|number| check_coordinate("vertices", number))?;
        let vertices = Self { corners: convex_corners(&written, &distinct)?.into(), written };
        let nearest = vertices.nearest();
        if nearest.corners().len() < 3 || nearest.inner_radius() < MIN_AXIS {
            return Err(Invalid::TooThin);
        }
        Ok(vertices)
    }

    /// The vertices as they were written.
    pub fn written(&self) -> &Arc<[Point]> {
        &self.written
    }

    /// The true corners, anticlockwise: there are at least three, and each turns strictly left.
    pub fn corners(&self) -> impl ExactSizeIterator<Item = &Point> + Clone {
        self.corners.iter().map(|&place| &self.written[place])
    }

    /// The polygon measured from about `origin`, at about `factor` times the size. The map is
    /// exact, for the shortest decimals of those floats, so the result is convex too.
    pub fn about(&self, origin: Vector, factor: f64) -> Result<Self, Invalid> {
        let [x, y, factor] = [origin.x, origin.y, factor].map(Number::from_f64);
        let (x, y, factor) = (x?.exact(), y?.exact(), factor?.exact());
        let map = |own: &Number, origin| exactly(&((own.exact() - origin) * &factor));
        let corners = self.corners().map(|corner| Ok([map(&corner[0], &x)?, map(&corner[1], &y)?]));
        Self::new(corners.collect::<Result<_, Invalid>>()?)
    }

    /// Whether the two have the same corners in the same order, however those were written.
    pub fn equals(&self, other: &Self) -> bool {
        let mut pairs = self.corners().flatten().zip(other.corners().flatten());
        self.corners.len() == other.corners.len() && pairs.all(|(one, other)| one.equals(other))
    }

    /// The nearest polygon in floating point.
    pub fn nearest(&self) -> Polygon {
        Polygon::new(self.corners().map(nearest).collect())
    }

    /// The corner radius at which a side shrinks to nothing, to about 15 figures.
    ///
    /// Sides and turns come from the exact numbers: floats would lose a short or a distant side.
    pub fn greatest_rounding(&self) -> f64 {
        let float = |value: &BigRational| value.to_f64().unwrap_or(f64::NAN);
        let side = |(from, to): (&Point, &Point)| {
            let [x, y] = [0, 1].map(|k| to[k].exact() - from[k].exact());
            // Measured in its longer coordinate, no product of two sides underflows.
            let unit = x.abs().max(y.abs());
            ([x / &unit, y / &unit], float(&unit))
        };
        let sides: Vec<_> = self.corners().zip(self.corners().cycle().skip(1)).map(side).collect();
        let rounded = |[x, y]: &[BigRational; 2]| Vector::new(float(x), float(y));
        // Each corner takes the radius times the tangent of half its turn from both its sides.
        let tangent_after = |k: usize| {
            let (before, after) = (&sides[k].0, &sides[(k + 1) % sides.len()].0);
            let cross = float(&(&before[0] * &after[1] - &before[1] * &after[0]));
            let (before, after) = (rounded(before), rounded(after));
            let (dot, lengths) = (before.dot(&after), before.norm() * after.norm());
            // The two formulas are equal, and each is used where it does not cancel.
            let tangent = if dot > 0.0 { cross / (lengths + dot) } else { (lengths - dot) / cross };
            tangent.max(f64::MIN_POSITIVE)
        };
        let tangents: Vec<f64> = (0..sides.len()).map(tangent_after).collect();
        let limit = |(k, (direction, unit)): (usize, &([BigRational; 2], f64))| {
            let taken = tangents[(k + sides.len() - 1) % sides.len()] + tangents[k];
            rounded(direction).norm() * unit / taken
        };
        sides.iter().enumerate().map(limit).fold(f64::INFINITY, f64::min)
    }
}

fn nearest([x, y]: &Point) -> Vector {
    Vector::new(x.value(), y.value())
}

/// Those of the `distinct` vertices at which the outline turns, in anticlockwise order.
fn convex_corners(written: &[Point], distinct: &[usize]) -> Result<Vec<usize>, Invalid> {
    let count = distinct.len();
    let around = |k: usize| [count - 1, 0, 1].map(|step| &written[distinct[(k + step) % count]]);
    let turns: Vec<Ordering> = (0..count).map(|k| turn(around(k))).collect();
    // The outline must turn its own way at the least vertex in dictionary order.
    let least = (0..count).min_by(|&one, &other| order(around(one)[1], around(other)[1]));
    let sense = least.map_or(Ordering::Equal, |k| turns[k]);
    if turns.iter().all(|turn| turn.is_eq()) {
        return Err(Invalid::NoArea);
    }
    // In dictionary order, an outline that goes round once rises once and falls once.
    let reverses = |k: &usize| {
        let [before, at, after] = around(*k);
        order(before, at) != order(at, after)
    };
    let doubles_back = (0..count).filter(reverses).find(|&k| turns[k].is_eq());
    if let Some(k) = doubles_back {
        return Err(Invalid::SelfCrossing(distinct[k] + 1));
    }
    if let Some(k) = turns.iter().position(|&turn| turn == sense.reverse()) {
        return Err(Invalid::NotConvex(distinct[k] + 1));
    }
    if let Some(k) = (0..count).filter(reverses).nth(2) {
        return Err(Invalid::SelfCrossing(distinct[k] + 1));
    }
    let mut corners: Vec<usize> =
        (0..count).filter(|&k| turns[k].is_ne()).map(|k| distinct[k]).collect();
    if sense.is_lt() {
        corners[1..].reverse();
    }
    Ok(corners)
}

/// Orders points by x, and then by y.
fn order(one: &Point, other: &Point) -> Ordering {
    one[0].compare(&other[0]).then_with(|| one[1].compare(&other[1]))
}

/// `Greater` if the path through three points turns left, and `Equal` if they lie in line.
fn turn(points: [&Point; 3]) -> Ordering {
    let [before, at, after] = points.map(nearest);
    let cross = (at - before).perp(&(after - at));
    // Rounding changes the product by under 1e-14 of this square, unless that underflows.
    let square = before.amax().max(at.amax()).max(after.amax()).powi(2);
    if cross.abs() > 1e-13 * square && square > 1e-280 {
        return cross.total_cmp(&0.0);
    }
    let [[x1, y1], [x2, y2], [x3, y3]]: [[BigRational; 2]; 3] =
        points.map(|point| point.each_ref().map(Number::exact));
    ((&x2 - x1) * (y3 - &y2)).cmp(&((y2 - y1) * (x3 - x2)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corners(text: &str) -> Result<Vec<usize>, Invalid> {
        let point = |pair: &str| {
            let (x, y) = pair.split_once(',').unwrap();
            [x, y].map(|number| number.parse().unwrap())
        };
        Vertices::new(text.split(' ').map(point).collect()).map(|all| all.corners.to_vec())
    }

    #[test]
    fn repeats_vertices_in_line_and_either_order_are_ordinary() {
        assert_eq!(corners("0,0 1,0 2,0 2,0.0 2,2 0,2 0.0,0"), Ok(vec![0, 2, 4, 5]));
        assert_eq!(corners("0.1,0.3 0.3,0.9 5,0 0,0"), Ok(vec![1, 3, 2]));
    }

    #[test]
    fn each_refusal_names_its_vertex() {
        for (text, cause) in [
            ("0,0 2,0 1,1 2,2 0,2", Invalid::NotConvex(3)),
            ("0,0 1,1e-30 2,0 1,5", Invalid::NotConvex(2)),
            ("0,0 2,2 2,0 0,2", Invalid::NotConvex(2)),
            ("0,3 2,-3 -3,1 3,1 -2,-3", Invalid::SelfCrossing(4)),
            ("0,0 1,0 0,1 0,0 1,0 0,1", Invalid::SelfCrossing(4)),
            ("0,0 3,0 2,0 0,2", Invalid::SelfCrossing(2)),
            ("0,0 1/3,1 1,3", Invalid::NoArea),
            ("0,0 1,0 0,0", Invalid::VertexCount(2)),
            ("0,0 1,0 0,1e-200", Invalid::TooThin),
        ] {
            assert_eq!(corners(text), Err(cause), "{text}");
        }
    }
}
