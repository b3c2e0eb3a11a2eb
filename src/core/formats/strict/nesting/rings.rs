//! Rings that a file gives side by side, each with both its ends, and arcs by their centres.

use super::key::Key;
use super::lot::{Point, sum};
use crate::formats::account::Account;
use crate::formats::error::Parsed;
use crate::formats::syntax::{Real, integer};
use crate::problem::rounding::exactly;
use crate::problem::{Invalid, Number, Ring};

/// How far ends may miss each other or their circle, as a share of the ring's size.
const SLACK: f64 = 1e-5;
const BULGE_PLACES: i32 = 20;

pub struct Side<'a> {
    pub key: Key<'a>,
    pub from: Point,
    pub to: Point,
    /// An arc's centre, and whether it runs anticlockwise.
    pub arc: Option<(Point, bool)>,
}

fn distance([x, y]: &Point, [u, v]: &Point) -> f64 {
    (x.value() - u.value()).hypot(y.value() - v.value())
}

fn is_same(one: &Point, other: &Point) -> bool {
    one.iter().zip(other).all(|(one, other)| one.equals(other))
}

/// The circle about a centre through a point, as two halves.
pub fn circle(center: &Point, through: Point) -> Result<Ring, Invalid> {
    let across =
        |axis: usize| exactly(&(center[axis].exact() * integer(2) - through[axis].exact()));
    let opposite = [across(0)?, across(1)?];
    Ok(Ring::new([through, opposite].map(|[x, y]| [x, y, Number::ONE])))
}

pub fn circle_of_radius(center: &Point, radius: &Number) -> Result<Ring, Invalid> {
    if radius.value() <= 0.0 {
        return Err(Invalid::Keys("a circle's radius must be positive".into()));
    }
    circle(center, [sum(radius, &center[0])?, center[1].clone()])
}

pub fn joined(sides: &[Side], account: &mut Account) -> Parsed<Ring> {
    if let [Side { key, from, to, arc: Some((center, _)) }] = sides
        && is_same(from, to)
    {
        return key.check(circle(center, from.clone()));
    }
    let size = sides.iter().map(|side| distance(&side.from, &sides[0].from)).fold(0.0, f64::max);
    let vertex = |(side, next): (&Side, &Side)| {
        if distance(&side.to, &next.from) > SLACK * size {
            let [x, y] = &side.to;
            return Err(side.key.refuse(&format!("has a gap after the point ({x}, {y})")));
        }
        if !is_same(&side.to, &next.from) {
            account.assume("ends that miss by under 1e-5 of their outline's size were joined");
        }
        let [x, y] = side.from.clone();
        Ok([x, y, bulge(side, size, account)?])
    };
    let vertices = sides.iter().zip(sides.iter().cycle().skip(1)).map(vertex);
    vertices.collect::<Parsed<Vec<_>>>().map(Ring::new)
}

fn bulge(Side { key, from, to, arc }: &Side, size: f64, account: &mut Account) -> Parsed<Number> {
    let Some((center, is_anticlockwise)) = arc else { return Ok(Number::ZERO) };
    let miss = (distance(from, center) - distance(to, center)).abs();
    if is_same(from, to) || miss > SLACK * size {
        return Err(key.refuse("has an arc whose ends are not two points of its circle"));
    }
    let offset =
        |point: &Point| [0, 1].map(|axis| &Real::of(&point[axis]) - &Real::of(&from[axis]));
    let ([x, y], [u, v]) = (offset(to), offset(center));
    // The centre's distance to the left of the chord, in half chords, is cot(θ/2).
    let cotangent = (&(&x * &v) - &(&y * &u)).over(&(&(&x * &x) + &(&y * &y)).half());
    let cosecant = (&(&cotangent * &cotangent) + &1.into()).sqrt();
    let bulge = &if *is_anticlockwise { cosecant } else { -&cosecant } - &cotangent;
    if !bulge.is_exact() {
        account.assume(format!("the bulges of arcs were rounded to {BULGE_PLACES} places"));
    }
    key.check(bulge.to_number(BULGE_PLACES))
}
