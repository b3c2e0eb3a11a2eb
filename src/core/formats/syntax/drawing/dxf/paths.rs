//! The paths of lines, arcs, polylines, parts of ellipses and splines.

use std::f64::consts::TAU;
use std::rc::Rc;

use nalgebra::Vector3;

use super::entities::Entity;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::stroke::Path;
use crate::formats::syntax::drawing::transform::{Point, nearest, point_of};
use crate::geometry::{Vector, left_of};

/// A LINE's or an LWPOLYLINE's vertices are its own groups. A POLYLINE's are `vertices`.
pub fn polyline(entity: &Entity, vertices: &[Entity]) -> Parsed<Option<Path>> {
    let holders = if entity.kind == "POLYLINE" { vertices } else { std::slice::from_ref(entity) };
    let mut corners: Vec<(Point, Real)> = Vec::new();
    for holder in holders {
        // The flag 16 marks a control point of a smoothed polyline, which is not on the line.
        if holder.kind == "VERTEX" && holder.integer(70)? & 16 == 16 {
            continue;
        }
        for (code, text) in holder.groups() {
            let real = || Entity::number(code, text).map(|number| Real::of(&number));
            match (code, corners.last_mut()) {
                (10 | 11, _) => corners.push(([real()?, 0.into()], 0.into())),
                (20 | 21, Some((at, _))) => at[1] = real()?,
                (42, Some((_, bulge))) => *bulge = real()?,
                _ => {}
            }
        }
    }
    let mut corners = corners.into_iter();
    let Some((start, mut bulge)) = corners.next() else { return Ok(None) };
    let mut path = Path::from(start);
    for (at, next) in corners {
        path.arc_to(std::mem::replace(&mut bulge, next), at);
    }
    if entity.kind != "LINE" && entity.integer(70)? & 1 == 1 {
        path.close(bulge);
    }
    Ok(Some(path))
}

/// An arc runs anticlockwise from its first angle to its second.
pub fn arc(entity: &Entity) -> Parsed<Path> {
    let (center, radius) = (entity.point(10)?, entity.real(40)?);
    if radius.is_negative() {
        return Err(malformed("the radius is negative"));
    }
    let (from, to) = (entity.real_or(50, 0)?, entity.real_or(51, 360)?);
    let at = |degrees: &Real| {
        let ray = degrees.cos_sin();
        [0, 1].map(|axis| &center[axis] + &(&ray[axis] * &radius))
    };
    let sweep = (&to - &from).value().rem_euclid(360.0);
    let [cos, sin] = Real::near(sweep / 4.0)?.cos_sin();
    let mut path = Path::from(at(&from));
    path.arc_to(if sweep == 180.0 { 1.into() } else { sin.over(&cos) }, at(&to));
    Ok(path)
}

/// An ellipse is in world coordinates, and `side` is -1 if it is traced clockwise.
pub fn elliptic_arc(entity: &Entity, side: i32) -> Parsed<Path> {
    let (center, major) = (nearest(&entity.point(10)?), nearest(&entity.point(11)?));
    let minor = left_of(major) * entity.real(40)?.value() * f64::from(side);
    let from = entity.float_or(41, 0.0)?;
    let sweep = (entity.float_or(42, TAU)? - from).rem_euclid(TAU);
    let curve = move |share: f64| {
        let (sin, cos) = (from + share * sweep).sin_cos();
        center + major * cos + minor * sin
    };
    let mut path = Path::from(point_of(curve(0.0))?);
    path.curve_to(curve, point_of(curve(1.0))?);
    Ok(path)
}

/// The vertices, centres and control points among some groups, to single precision.
pub fn defining_points<'a>(
    groups: impl Iterator<Item = (u16, &'a str)>,
) -> impl Iterator<Item = [u32; 2]> {
    let mut x = 0;
    groups.filter_map(move |(code, text)| {
        let bits = || text.parse().map_or(0, |value: f64| (value as f32 + 0.0).to_bits());
        if code == 10 || code == 11 {
            x = bits();
        }
        (code == 20 || code == 21).then(|| [x, bits()])
    })
}

fn points(entity: &Entity, code: u16) -> Parsed<Vec<Vector>> {
    let (xs, ys) = (entity.floats(code)?, entity.floats(code + 10)?);
    Ok(xs.into_iter().zip(ys).map(|(x, y)| Vector::new(x, y)).collect())
}

/// A NURBS, unless its knots and weights do not suit its control points.
pub fn spline(entity: &Entity) -> Parsed<Option<Path>> {
    let (controls, knots, mut weights) =
        (points(entity, 10)?, entity.floats(40)?, entity.floats(41)?);
    let (count, degree) = (controls.len(), entity.integer(71)? as usize);
    if weights.is_empty() {
        weights = vec![1.0; count];
    }
    let is_sound = (1..count.min(32)).contains(&degree)
        && knots.len() == count + degree + 1
        && knots.is_sorted()
        && weights.len() == count
        && weights.iter().all(|weight| *weight > 0.0);
    if !is_sound {
        return Ok(None);
    }
    let weighted = controls.iter().zip(weights).map(|(point, weight)| point.push(1.0) * weight);
    let (weighted, knots): (Rc<[Vector3<f64>]>, Rc<[f64]>) = (weighted.collect(), knots.into());
    let spans = (degree..count).filter(|&span| knots[span] < knots[span + 1]).map(|span| {
        let (weighted, knots) = (weighted.clone(), knots.clone());
        // De Boor's algorithm.
        move |share: f64| {
            let at = knots[span] * (1.0 - share) + knots[span + 1] * share;
            let mut points = weighted[span - degree..=span].to_vec();
            for round in 1..=degree {
                for k in (round..=degree).rev() {
                    let (low, high) = (knots[span - degree + k], knots[span + 1 + k - round]);
                    points[k] = points[k - 1].lerp(&points[k], (at - low) / (high - low));
                }
            }
            points[degree].xy() / points[degree].z
        }
    });
    path_of(spans)
}

/// The cubic spline through a SPLINE's fit points, with the chords' lengths as its parameter.
/// It is periodic if it is closed. Otherwise an end has the given tangent, or no curvature.
pub fn fitted_spline(entity: &Entity) -> Parsed<Option<Path>> {
    let (mut fits, is_closed) = (points(entity, 11)?, entity.integer(70)? & 1 == 1);
    fits.extend(fits.first().copied().filter(|_| is_closed));
    fits.dedup();
    let Some(last) = fits.len().checked_sub(1).filter(|last| *last > 0) else { return Ok(None) };
    let given = [points(entity, 12)?, points(entity, 13)?].map(|it| it.first()?.try_normalize(0.0));
    let chord = |k: usize| fits[k + 1] - fits[k];
    // The equations of the tangents are diagonally dominant: each round halves the error.
    let mut tangents = vec![Vector::zeros(); last + 1];
    for k in (0..60).flat_map(|_| 0..=last) {
        tangents[k] = match k {
            0 if !is_closed => given[0].unwrap_or((3.0 * chord(0).normalize() - tangents[1]) / 2.0),
            _ if k == last && !is_closed => {
                given[1].unwrap_or((3.0 * chord(k - 1).normalize() - tangents[k - 1]) / 2.0)
            }
            _ => {
                let (before, after) = ((k + last - 1) % last, k % last);
                let pull = |side: usize, other: usize| {
                    (3.0 * chord(side).normalize() - tangents[other]) / chord(side).norm()
                };
                let weight = chord(before).norm().recip() + chord(after).norm().recip();
                (pull(before, before) + pull(after, after + 1)) / (2.0 * weight)
            }
        };
    }
    path_of((0..last).map(|k| {
        let (from, to) = (fits[k], fits[k + 1]);
        let [leaving, arriving] = [k, k + 1].map(|end| tangents[end] * chord(k).norm() - chord(k));
        move |t: f64| from.lerp(&to, t) + (leaving * (1.0 - t) - arriving * t) * t * (1.0 - t)
    }))
}

fn path_of(curves: impl Iterator<Item = impl Fn(f64) -> Vector + 'static>) -> Parsed<Option<Path>> {
    let mut path = None;
    for curve in curves {
        let (start, end) = (point_of(curve(0.0))?, point_of(curve(1.0))?);
        path.get_or_insert(Path::from(start)).curve_to(curve, end);
    }
    Ok(path)
}
