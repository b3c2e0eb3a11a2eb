//! The JSON of Ari Papowitz's polypack: equal regular polygons in a regular polygon.
//!
//! Its items have circumradius 1, and its angles are anticlockwise radians. At angle 0 an item has a
//! corner on the positive x axis, and so has the container, which lies about the origin.

use super::native::schema::set_key;
use crate::formats::account::Leftover;
use crate::formats::build::{CommonItem, Field, Found, Reading, Record, Request};
use crate::formats::error::{Parsed, malformed};
use crate::formats::options::ReadOptions;
use crate::formats::syntax::{Entry, Node, fold, integer};
use crate::problem::rounding::exactly;
use crate::problem::{Angle, Container, ExactShape, Item, Number, Parameters, excerpt};

const KEYS: [&str; 3] = ["innersides", "containersides", "containercircumradius"];

/// Reads a document, if it is polypack's.
pub fn read_polypack(root: &Node, request: Request) -> Option<Parsed<Vec<Found>>> {
    let [Some(inner), Some(outer), Some(radius)] =
        KEYS.map(|key| root.get(key).filter(|it| it.is_number()))
    else {
        return None;
    };
    let placements = root.get("placements").filter(|placements| placements.is_list())?;
    let read = || {
        let (keys, turn) = polygon(inner, Number::ONE)?;
        let shape = ExactShape::from_parameters(keys).map_err(|it| inner.blame(it.into()))?;
        let item =
            request.options.item.clone().or(Some(CommonItem { item: Item::of(shape), turn }));
        let (keys, turn) = polygon(outer, number(radius)?)?;
        let container =
            Container::from_parameters(keys).and_then(|upright| upright.with_turn(turn));
        let container = container.map_err(|invalid| outer.blame(invalid.into()))?;
        let options = &ReadOptions { item, ..request.options.clone() };
        Request { options, ..request }.one("", |reading| {
            reading
                .account
                .note("read as polypack's JSON, whose container has a corner on the x axis");
            reading.container = Some(container.clone());
            read_placements(placements, reading)?;
            let is_used =
                |key: &str| KEYS.contains(&key) || ["placements", "innerpolygons"].contains(&key);
            let unused = root.entries().iter().filter(|(key, _)| !is_used(&fold(key)));
            reading
                .account
                .leave_named(Leftover::Key, unused.map(|(key, _)| format!("`{}`", excerpt(key))));
            let Some(count) = root.get("innerpolygons") else { return Ok(()) };
            reading
                .check_count(count.text().unwrap_or_default())
                .map_err(|fault| count.blame(fault))
        })
    };
    Some(read())
}

fn read_placements(placements: &Node, reading: &mut Reading) -> Parsed<()> {
    for placement in placements.elements() {
        let mut record = Record::default();
        let read = |(key, value): &Entry| match Field::named(key) {
            Some(Field::Angle | Field::Theta) => {
                reading.set(&mut record, Field::ThetaRadians, value.text().unwrap_or("null"))
            }
            _ if ["id", "index"].contains(&fold(key).as_str()) => Ok(()),
            _ => set_key(reading, &mut record, key, value.text()),
        };
        let outcome = placement.entries().iter().try_for_each(read);
        outcome.and_then(|()| reading.push(record)).map_err(|fault| placement.blame(fault))?;
    }
    Ok(())
}

fn number(node: &Node) -> Parsed<Number> {
    node.text().unwrap_or_default().parse::<Number>().map_err(|invalid| node.blame(invalid.into()))
}

/// A regular polygon's keys, and the least turn that takes one of its corners to the x axis.
fn polygon(sides: &Node, circumradius: Number) -> Parsed<(Parameters, Angle)> {
    let count = number(sides)?;
    if count.value() < 3.0 {
        return Err(sides.blame(malformed("a polygon needs at least 3 sides")));
    }
    // With a flat bottom, a corner lies half a step past straight down.
    let step = integer(360) / count.exact();
    let turn = (integer(90) - &step / integer(2)) % step;
    let mut keys = Parameters::default();
    keys.push("shape", "polygon");
    keys.push("sides", &count);
    keys.push("circumradius", &circumradius);
    Ok((keys, Angle::Degrees(exactly(&turn)?)))
}
