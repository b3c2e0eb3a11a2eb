//! Certificates: a packing with a separating direction for each near pair that a line parts.
//!
//! docs/reference/certificate.md specifies the format.

use std::io::{self, Write};

use crate::parallel::*;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rstar::Envelope;
use serde_json::{Map, Value as Json, json};

use super::arithmetic::interval::Interval;
use super::arithmetic::precise::over_one_denominator;
use super::item::body::Body;
use super::neighbours::{Neighbours, envelope};
use super::pair::parting::{Pair, Parting};
use super::pair::{hulls, minkowski};
use super::report::{Report, Verdict};
use crate::geometry::Vector;
use crate::problem::{
    Container, ExactShape, Item, Number, Packing, Parameters, Placement, Value, Vertices,
};

/// Why a packing has no certificate.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NoCertificate {
    #[error(
        "the verdict is {0}, and only a certified packing has one; `ovalpack repair` makes it so"
    )]
    NotCertified(Verdict),
    #[error("the packing is certified, but its fitted container is past the limit of 1e100")]
    ContainerTooLarge,
}

/// Item `first` lies behind item `second` along the direction, by their clearance or more.
struct Separation {
    first: usize,
    second: usize,
    direction: [BigInt; 2],
}

/// All that a checker needs to confirm a packing without searching.
pub struct Certificate<'a> {
    packing: &'a Packing,
    container: &'a Container,
    separations: Vec<Separation>,
    /// Whether any near pair has no direction, and is left to the checker.
    has_unlisted: bool,
}

impl<'a> Certificate<'a> {
    /// The certificate of a packing, given the report on it.
    pub fn new(packing: &'a Packing, report: &'a Report) -> Result<Self, NoCertificate> {
        if report.verdict != Verdict::Certified {
            return Err(NoCertificate::NotCertified(report.verdict));
        }
        report.container.size().ok_or(NoCertificate::ContainerTooLarge)?;
        // The directions must be found in the frame that the verdict was reached in.
        let judged = packing.clone().with_container(report.container.clone());
        let bodies = Body::all(&judged);
        // The format's own test of nearness, with every rounding towards near.
        let near = Neighbours::new(&bodies, |body| {
            let half = match body.item.shape() {
                ExactShape::Egg(_) => Vector::repeat(body.shape.reach()),
                ExactShape::Polygon(_) | ExactShape::Outline(_) => body.shape.extent(body.axis),
            };
            body.with_half_clearance(half.map(|length| (Interval::around(1.01) * length).hi()))
        });
        let of_item = |one| near.of(one).map(move |other| separate(&Pair::new(one, other)));
        let separations: Vec<_> = bodies.par_iter().flat_map_iter(of_item).collect();
        let has_unlisted = separations.iter().any(Option::is_none);
        let mut separations: Vec<_> = separations.into_iter().flatten().collect();
        separations.par_sort_by(|a, b| (a.first, a.second).cmp(&(b.first, b.second)));
        Ok(Self { packing, container: &report.container, separations, has_unlisted })
    }

    /// Writes JSON with a line for each item and pair. Numbers are strings, so no reader rounds them.
    pub fn write(&self, sink: &mut dyn Write) -> io::Result<()> {
        let placed = || self.packing.items().iter().zip(self.packing.placements());
        let spacing = self.packing.instance().spacing();
        let judged = self.packing.instance().clone().with_container(self.container.settled());
        let version = if self.has_unlisted { 3 } else { judged.version(self.packing.placements()) };
        let is_old = version == 1;
        writeln!(sink, "{{\"certificate\":{version},")?;
        for (key, gap) in spacing.entries() {
            writeln!(sink, "\"{key}\":\"{gap}\",")?;
        }
        let mut container = object(judged.container().parameters());
        container.entry("center").or_insert(json!(["0", "0"]));
        write!(sink, "\"container\":{},\n\"items\":[", Json::Object(container))?;
        write_lines(sink, placed().map(|(item, at)| item_line(item, at, is_old)))?;
        if let regions @ [_, ..] = judged.keep_outs() {
            write!(sink, "],\n\"keep_outs\":[")?;
            write_lines(
                sink,
                regions.iter().filter_map(|it| Some(item_line(it, it.fixed_pose()?, false))),
            )?;
        }
        write!(sink, "],\n\"pairs\":[")?;
        let pairs = self.separations.iter().map(|Separation { first, second, direction: [x, y] }| {
            json!({"items": [first + 1, second + 1], "direction": [x.to_string(), y.to_string()]})
        });
        write_lines(sink, pairs)?;
        writeln!(sink, "]}}")
    }
}

fn item_line(item: &Item, at: &Placement, is_old: bool) -> Json {
    let mut line = match item.shape() {
        // Version 1 gives a circle all of an egg's keys too, and p as a whole number.
        ExactShape::Egg(egg) if is_old => {
            let keys = ["a", "b", "p", "t"].map(str::to_owned);
            let [a, b, t] = [egg.a(), egg.b(), egg.t()].map(text);
            keys.into_iter().zip([a, b, json!(egg.even_exponent()), t]).collect()
        }
        shape => object(shape.parameters()),
    };
    for (key, number) in [("x", at.x()), ("y", at.y()), at.angle().entry()] {
        line.insert(key.to_owned(), text(number));
    }
    if let Some(angles) = item.rotations() {
        line.insert("rotations_deg".to_owned(), angles.iter().map(text).collect());
    }
    line.extend(at.given_sheet().map(|sheet| ("sheet".to_owned(), json!(sheet))));
    if item.fixed_pose().is_some() && !item.is_keep_out() {
        line.insert("fixed".to_owned(), json!(true));
    }
    Json::Object(line)
}

/// Only a convex polygon's true corners are given, anticlockwise, so that a checker need not sort
/// them out. An outline is given as it was written.
fn object(mut keys: Parameters) -> Map<String, Json> {
    let has_holes = keys.0.iter().any(|(key, _)| *key == "holes");
    for (_, value) in keys.0.iter_mut().filter(|_| !has_holes) {
        if let Value::Points(points) = value
            && let Ok(convex) = Vertices::new(points.clone())
        {
            *points = convex.corners().cloned().collect();
        }
    }
    keys.to_json()
}

fn text(number: &Number) -> Json {
    json!(number.text())
}

fn write_lines(sink: &mut dyn Write, lines: impl Iterator<Item = Json>) -> io::Result<()> {
    for (index, line) in lines.enumerate() {
        write!(sink, "{}\n{line}", if index == 0 { "" } else { "," })?;
    }
    Ok(())
}

fn separate(pair: &Pair) -> Option<Separation> {
    let (one, other) = (pair.first.index, pair.second.index);
    let (first, second) = (one.min(other), one.max(other));
    let [x, y] = (!pair.has_outline()).then(|| direction(pair))??;
    // Any direction parts two points that coincide.
    let x = if x.is_zero() && y.is_zero() { BigInt::one() } else { x };
    let divisor = x.gcd(&y) * if one == first { 1 } else { -1 };
    Some(Separation { first, second, direction: [x / &divisor, y / &divisor] })
}

/// A direction that parts a pair of a certified packing, by whichever argument certified it.
fn direction(pair: &Pair) -> Option<[BigInt; 2]> {
    let is_centered = |body: &Body| body.shape.anchor() == Vector::zeros();
    if pair.is_two_circles()
        || (pair.disc_depth_hi() <= 0.0 && is_centered(pair.first) && is_centered(pair.second))
    {
        // Only the exact line of centres will do for circles that touch.
        let (from, to) = (pair.first.placement, pair.second.placement);
        let ([x1, y1, x2, y2], _) = over_one_denominator([from.x(), from.y(), to.x(), to.y()]);
        return Some([x2 - x1, y2 - y1]);
    }
    let [behind, ahead] = [pair.first, pair.second].map(|body| envelope(body, body.extent()));
    if !behind.intersects(&ahead) {
        let apart = |axis: usize| {
            behind.upper()[axis] < ahead.lower()[axis] || ahead.upper()[axis] < behind.lower()[axis]
        };
        let axis = usize::from(!apart(0));
        return whole(Vector::ith(axis, pair.offset.mid()[axis].signum()));
    }
    let proved = |parting: Parting| whole(parting.direction).filter(|_| parting.upper <= 0.0);
    proved(pair.parting()).or_else(|| match minkowski::separation(pair) {
        Some(exact) => (exact.depth.hi() <= 0.0).then(|| exact.direction.whole_direction()),
        None => proved(hulls::overlap(pair).parting),
    })
}

/// Two whole numbers in exactly this direction.
fn whole(direction: Vector) -> Option<[BigInt; 2]> {
    let (x, y) = (BigRational::from_float(direction.x)?, BigRational::from_float(direction.y)?);
    Some([x.numer() * y.denom(), y.numer() * x.denom()])
}
