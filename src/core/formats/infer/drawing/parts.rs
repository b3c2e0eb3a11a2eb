//! Closed shapes as the records of items, and as a container.

use std::f64::consts::TAU;

use super::NEAR;
use super::closed::{Closed, Form};
use crate::formats::build::{Field, HOLES, Reading, Record};
use crate::formats::error::Parsed;
use crate::formats::spec::parse_container;
use crate::formats::syntax::{FIGURES, Oval, Path, Real, Stroke, Transform, place_of, point_of};
use crate::problem::{Container, Number, Parameters, Ring, Value};

pub type Point = [Real; 2];

/// Where an item is to be.
pub enum Place<'a> {
    /// As it is drawn, less its sheet's offset from the first.
    Drawn(&'a Point),
    /// Anywhere. An SVG's y runs down, so its parts are mirrored to look as they do in the picture.
    Free { is_mirrored: bool },
}

/// Makes a closed shape with its holes the reading's container.
pub fn container_of(sheet: &Closed, holes: &[&Closed], reading: &mut Reading) -> Parsed<()> {
    if sheet.is_backdrop() {
        reading
            .account
            .warn("the page's background was taken for the container: --container gives another");
    }
    let container = match sheet.mapping().filter(|_| holes.is_empty()) {
        Some(mapping) => {
            sheet.check(sheet.size())?;
            sheet.stroke().into_iter().for_each(|stroke| account_for(stroke, reading));
            parse_container(&mapping)
        }
        None => Ok(built(sheet, holes, reading, |rings, _| {
            Ok(Container::from_parameters(keys_of(rings, &[0.into(), 0.into()], false)?)?)
        })?),
    };
    reading.set_container(container).map_err(|fault| fault.at(sheet.origin.line))
}

/// An outline's vertices are measured from its anchor, so that copies of it are one shape.
pub fn record_of(
    part: &Closed,
    holes: &[&Closed],
    place: &Place,
    reading: &mut Reading,
) -> Parsed<Record> {
    let (mut record, anchor) = (Record::default(), part.anchor());
    if let Place::Drawn(offset) = place {
        for (axis, field) in [Field::X, Field::Y].into_iter().enumerate() {
            record.put(
                field,
                match part.oval().filter(|_| offset[axis].is_zero()) {
                    Some(oval) => oval.center[axis].clone(),
                    None => (&anchor[axis] - &offset[axis]).to_number(0)?,
                },
            )?;
        }
    }
    if let Some(oval) = part.oval().filter(|_| holes.is_empty()) {
        if !oval.is_exact {
            reading
                .account
                .assume(format!("irrational numbers were rounded, to about {FIGURES} figures"));
        }
        record.put(if oval.b.is_some() { Field::A } else { Field::R }, oval.a.clone())?;
        oval.b.iter().try_for_each(|b| record.put(Field::B, b.clone()))?;
        if matches!(place, Place::Drawn(_)) && !oval.degrees.is_zero() {
            record.put(Field::ThetaDegrees, oval.degrees.clone())?;
        }
        return Ok(record);
    }
    let is_mirrored = matches!(place, Place::Free { is_mirrored: true });
    let keys = built(part, holes, reading, |rings, reading| {
        let keys = keys_of(rings, &anchor, is_mirrored)?;
        reading.shape_of(keys.clone()).map(|_| keys).map_err(|fault| {
            // A refusal should give its place in the drawing's own coordinates.
            let as_drawn = keys_of(rings, &[0.into(), 0.into()], false);
            as_drawn.and_then(|keys| reading.shape_of(keys)).err().unwrap_or(fault)
        })
    })?;
    keys.0.into_iter().try_for_each(|(key, value)| record.put_other(key, value))?;
    Ok(record)
}

/// What `build` makes of a shape's rings or, if it refuses them, of those without their tiniest
/// sides. Rounded ends often overshoot each other by such a side, which makes a crossing.
fn built<T>(
    outer: &Closed,
    holes: &[&Closed],
    reading: &mut Reading,
    build: impl Fn(&[Stroke], &mut Reading) -> Parsed<T>,
) -> Parsed<T> {
    let ring = |shape: &&Closed| {
        shape.check(outer.size())?;
        match &shape.form {
            Form::Oval(oval) => ring_of(oval),
            Form::Ring(ring) => Ok(ring.0.clone()),
        }
    };
    let mut rings = [outer].iter().chain(holes).map(ring).collect::<Parsed<Vec<_>>>()?;
    let built = build(&rings, reading).or_else(|fault| {
        rings.iter_mut().for_each(drop_tiny_sides);
        build(&rings, reading).map_err(|_| fault.at(outer.origin.line))
    })?;
    rings.iter().for_each(|ring| account_for(ring, reading));
    Ok(built)
}

fn drop_tiny_sides(ring: &mut Stroke) {
    let (near, mut next, mut moved) = (NEAR * ring.size(), ring.ends()[1], 0.0f64);
    let mut kept = Vec::from_iter(ring.vertices.pop());
    for vertex in std::mem::take(&mut ring.vertices).into_iter().rev() {
        match (place_of(&vertex) - next).norm() {
            length if length <= near && vertex[2].value().abs() <= 1.0 => moved = moved.max(length),
            _ => {
                next = place_of(&vertex);
                kept.push(vertex);
            }
        }
    }
    ring.vertices = kept.into_iter().rev().collect();
    // A side at the very start may have gone, so the ring ends where it now starts.
    let last = ring.vertices.len() - 1;
    ring.vertices[last] = ring.vertices[0].clone();
    ring.stray += 3.0 * moved;
}

fn account_for(ring: &Stroke, reading: &mut Reading) {
    let account = &mut reading.account;
    let [gap, stray] = &mut account.distances;
    (*gap, *stray) = (gap.max(ring.gap_length()), stray.max(ring.stray));
    // Moving both ends of an arc moves its middle by up to √2 times as much.
    let error = 1.5 * ring.gap_length() + ring.stray;
    if error > 1e-11 * ring.size() {
        account.room = account.room.max(error);
    }
    if ring.is_rounded {
        account.assume("an outline's irrational numbers were rounded, to double precision");
    }
}

fn ring_of(oval: &Oval) -> Parsed<Stroke> {
    let ([x, y], radius) = (oval.center.each_ref().map(Real::of), Real::of(&oval.a));
    let mut path = Path::from([&x + &radius, y.clone()]);
    if oval.b.is_none() {
        path.arc_to(1.into(), [&x - &radius, y]);
        path.close(1.into());
    } else {
        let own = oval.clone();
        path.start = point_of(own.point_at(0.0))?;
        path.curve_to(move |share| own.point_at(share * TAU), path.start.clone());
    }
    path.stroke(&Transform::identity())
}

fn keys_of(rings: &[Stroke], origin: &Point, is_mirrored: bool) -> Parsed<Parameters> {
    let vertex = |[x, y, bulge]: &[Number; 3]| -> Parsed<_> {
        let [x, y] =
            [(x, 0), (y, 1)].map(|(own, axis)| (&Real::of(own) - &origin[axis]).to_number(0));
        let flipped = |it: Number| if is_mirrored && !it.is_zero() { it.negated() } else { it };
        Ok([x?, flipped(y?), flipped(bulge.clone())])
    };
    let value = |ring: &Stroke| -> Parsed<_> {
        let sides = ring.vertices.windows(2).filter(|pair| pair[0][..2] != pair[1][..2]);
        Ok(Ring::new(sides.map(|pair| vertex(&pair[0])).collect::<Parsed<Vec<_>>>()?).value())
    };
    let mut keys = Parameters(vec![("vertices", value(&rings[0])?)]);
    if rings.len() > 1 {
        keys.push(HOLES, Value::List(rings[1..].iter().map(value).collect::<Parsed<_>>()?));
    }
    Ok(keys)
}
