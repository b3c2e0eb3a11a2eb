//! Poses in other conventions than ours, made exact: by a corner, or by tan(θ/2).
//!
//! Where the angle or the centre would be irrational, the item becomes a polygon of exact vertices.

use num_rational::BigRational;

use crate::formats::error::Parsed;
use crate::formats::syntax::{ANGLE_PLACES, Real, cosine, integer, places_past_zeros};
use crate::problem::rounding::{Round, exactly};
use crate::problem::{Angle, ExactShape, Invalid, Number, Parameters, SharpPolygon, Value};

/// A point, or the cosine and sine of a turn.
pub type Pair = [BigRational; 2];

/// The complex product, which turns a point or adds two turns.
pub fn rotated([x, y]: &Pair, [cos, sin]: &Pair) -> Pair {
    [x * cos - y * sin, x * sin + y * cos]
}

/// The cosine and sine of a multiple of a right angle.
pub fn right_angle(angle: &Angle) -> Option<Pair> {
    let half_turns = match angle {
        Angle::Degrees(degrees) => degrees.exact() / integer(180),
        Angle::Radians(radians) => radians.is_zero().then(|| integer(0))?,
    };
    let parts = [half_turns.clone(), half_turns.clone() - integer(2).recip()];
    (half_turns * integer(2)).is_integer().then(|| parts.map(|it| cosine(&it, Round::Nearest)))
}

/// The angle whose half has this tangent. If that is rounded, its exact cosine and sine come too.
pub fn of_half_tangent(tangent: &Number) -> Result<(Angle, Option<Pair>), Invalid> {
    let (t, one) = (tangent.exact(), integer(1));
    if tangent.is_zero() || &t * &t == one {
        return Ok((Angle::Degrees(exactly(&(t * integer(90)))?), None));
    }
    let degrees = &Real::direction(&1.into(), &Real::of(tangent)) * &2.into();
    let degrees = degrees.to_number(places_past_zeros(&t, ANGLE_PLACES))?;
    let turn = [&one - &t * &t, &t + &t].map(|part| part / (&one + &t * &t));
    Ok((Angle::Degrees(degrees), Some(turn)))
}

/// From the lower left corner of a rectangle or a square to its centre.
pub fn half_diagonal(shape: &ExactShape) -> Option<Pair> {
    let ExactShape::Polygon(polygon) = shape else { return None };
    let half = |length: &Number| length.exact() / integer(2);
    match polygon.sharp() {
        SharpPolygon::Rectangle { width, height } => Some([half(width), half(height)]),
        SharpPolygon::Regular { sides: 4, size } => match size.entry() {
            ("side", side) => Some([half(side), half(side)]),
            ("apothem", apothem) => Some([apothem.exact(), apothem.exact()]),
            _ => None,
        },
        SharpPolygon::Regular { .. } | SharpPolygon::Vertices(_) => None,
    }
}

/// The keys of a polygon that is moved by `shift` and then turned, if its vertices are rational.
pub fn moved(shape: &ExactShape, shift: &Pair, turn: &Pair) -> Parsed<Option<Parameters>> {
    if matches!(shape, ExactShape::Outline(_)) {
        return Ok(None);
    }
    let mut keys = shape.parameters();
    let listed = keys.0.iter().find_map(|(_, value)| match value {
        Value::Points(points) => {
            Some(points.iter().map(|it| it.each_ref().map(Number::exact)).collect())
        }
        _ => None,
    });
    let of_box = |[x, y]: Pair| vec![[-&x, -&y], [x.clone(), -&y], [x.clone(), y.clone()], [-x, y]];
    let Some(corners) = half_diagonal(shape).map(of_box).or(listed) else { return Ok(None) };
    let vertex = |[x, y]: Pair| {
        let [x, y] = rotated(&[x + &shift[0], y + &shift[1]], turn);
        Ok([exactly(&x)?, exactly(&y)?])
    };
    keys.0.retain(|(key, _)| *key == "corner_radius");
    keys.push("vertices", Value::Points(corners.into_iter().map(vertex).collect::<Parsed<_>>()?));
    Ok(Some(keys))
}
