//! What the nesting formats share: outlines, sheets, and parts that are wanted so many times.

use std::collections::HashMap;

use super::key::Key;
use crate::formats::build::{Reading, record::text_length};
use crate::formats::error::{Parsed, TOO_MANY_ITEMS, malformed};
use crate::formats::syntax::integer;
use crate::problem::limits::MAX_ITEMS;
use crate::problem::rounding::exactly;
use crate::problem::{
    Container, ExactShape, Invalid, Item, Number, Parameters, Ring, Value, excerpt,
};

pub type Point = [Number; 2];
pub const ORIGIN: Point = [Number::ZERO, Number::ZERO];

pub fn sum(one: &Number, other: &Number) -> Result<Number, Invalid> {
    if other.is_zero() { Ok(one.clone()) } else { exactly(&(one.exact() + other.exact())) }
}

pub fn polygon(points: impl IntoIterator<Item = Point>) -> Ring {
    Ring::new(points.into_iter().map(|[x, y]| [x, y, Number::ZERO]))
}

/// An upright rectangle, from its lower left corner.
pub fn rectangle([left, bottom]: Point, [width, height]: &Point) -> Result<Ring, Invalid> {
    let (right, top) = (sum(width, &left)?, sum(height, &bottom)?);
    if width.value() <= 0.0 || height.value() <= 0.0 {
        return Err(Invalid::Keys("a rectangle's width and height must be positive".into()));
    }
    let corners = [[&left, &bottom], [&right, &bottom], [&right, &top], [&left, &top]];
    Ok(polygon(corners.map(|corner| corner.map(Number::clone))))
}

/// The rings with x negated, if `axis` is 0, or y.
pub fn mirrored(rings: &[Ring], axis: usize) -> Vec<Ring> {
    let mirror = |ring: &Ring| {
        Ring::new(ring.points.iter().enumerate().map(|(index, [x, y])| {
            let bulge = ring.bulge(index).map_or(Number::ZERO, Number::negated);
            if axis == 0 {
                [x.negated(), y.clone(), bulge]
            } else {
                [x.clone(), y.negated(), bulge]
            }
        }))
    };
    rings.iter().map(mirror).collect()
}

/// The keys of an outer ring, and then its holes.
fn keys_of(rings: &[Ring]) -> Parameters {
    let mut keys = Parameters::default();
    keys.push("vertices", rings[0].value());
    if rings.len() > 1 {
        keys.push("holes", Value::List(rings[1..].iter().map(Ring::value).collect()));
    }
    keys
}

pub fn item_of(rings: &[Ring]) -> Result<Item, Invalid> {
    ExactShape::from_parameters(keys_of(rings)).map(Item::of)
}

/// The lower left and the upper right corner, if the rings are just an upright rectangle.
pub fn box_of(rings: &[Ring]) -> Option<[Point; 2]> {
    let [ring] = rings else { return None };
    let starts = <[usize; 4]>::try_from(ring.starts()).ok().filter(|_| ring.is_straight())?;
    let mut corners = starts.map(|index| &ring.points[index]);
    let keeps =
        |side: usize, axis: usize| corners[side][axis].equals(&corners[(side + 1) % 4][axis]);
    let is_upright = (0..2).any(|first| (0..4).all(|side| keeps(side, (first + side) % 2)));
    corners.sort_by(|one, other| one[0].compare(&other[0]).then(one[1].compare(&other[1])));
    is_upright.then(|| [corners[0].clone(), corners[3].clone()])
}

/// A shape's keys and the place of its origin. A circle and an upright rectangle get their own keys.
fn located(rings: &[Ring]) -> Result<(Parameters, Point), Invalid> {
    let (mut keys, ring) = (Parameters::default(), &rings[0]);
    let is_half = |index| ring.bulge(index).is_some_and(|bulge| bulge.equals(&Number::ONE));
    let [one, other] = match (box_of(rings), &ring.points[..]) {
        (Some([low, high]), _) => {
            keys.push("shape", "rectangle");
            keys.push("width", &sum(&high[0], &low[0].negated())?);
            keys.push("height", &sum(&high[1], &low[1].negated())?);
            [low, high]
        }
        (_, [one, other])
            if rings.len() == 1 && is_half(0) && is_half(1) && one[1].equals(&other[1]) =>
        {
            let half = (one[0].exact() - other[0].exact()) / integer(2);
            keys.push("shape", "circle");
            keys.push("radius", &exactly(&half.clone().max(-half))?);
            [one.clone(), other.clone()]
        }
        _ => return Ok((keys_of(rings), ORIGIN)),
    };
    let middle = |axis: usize| exactly(&((one[axis].exact() + other[axis].exact()) / integer(2)));
    Ok((keys, [middle(0)?, middle(1)?]))
}

/// An item, and where its origin lies among the rings' coordinates.
pub fn located_item(rings: &[Ring]) -> Result<(Item, Point), Invalid> {
    let (mut keys, origin) = located(rings)?;
    keys.0.iter_mut().filter(|(key, _)| *key == "radius").for_each(|(key, _)| *key = "r");
    Ok((Item::of(ExactShape::from_parameters(keys)?), origin))
}

/// The container that lies where the rings do. If it `is_strip` and a rectangle, its width is free.
pub fn sheet_of(rings: &[Ring], is_strip: bool) -> Result<Container, Invalid> {
    let (mut keys, center) = located(rings)?;
    if !center.iter().all(Number::is_zero) {
        keys.push("center", Value::Numbers(center.into()));
    }
    if is_strip && box_of(rings).is_some() {
        keys.push("free", "width");
    }
    Container::from_parameters(keys)
}

/// A rectangle with only its `width`, its `height` or its `aspect`.
pub fn open_rectangle(key: &'static str, number: &Number) -> Result<Container, Invalid> {
    let mut keys = Parameters::default();
    keys.push("shape", "rectangle");
    keys.push(key, number);
    Container::from_parameters(keys)
}

/// Adds copies of an item, within the limits.
pub fn add(reading: &mut Reading, item: &Item, copies: u64) -> Parsed<()> {
    if copies > (MAX_ITEMS - reading.items.len()) as u64 {
        return Err(TOO_MANY_ITEMS.into());
    }
    let name = item.name().map_or(0, str::len) as u64;
    reading.spend(copies * (name + text_length(&item.shape().parameters())))?;
    reading.items.extend(std::iter::repeat_n(item.clone(), copies as usize));
    Ok(())
}

/// A kind of item.
pub struct Part {
    pub item: Item,
    pub rings: Vec<Ring>,
    /// The axes that it may be mirrored in, as degrees from the x axis.
    pub mirror_axes: Vec<Number>,
    pub demand: u64,
    pub placed: u64,
}

impl Part {
    pub fn new(name: &str, rings: Vec<Ring>, angles: Option<Vec<Number>>) -> Result<Self, Invalid> {
        let item = item_of(&rings)?.named(Some(excerpt(name).into()));
        let item = item.with_rotations(angles.map(Into::into))?;
        Ok(Self { item, rings, mirror_axes: Vec::new(), demand: 0, placed: 0 })
    }
}

/// An instance's parts, by the ids that its solutions use.
#[derive(Default)]
pub struct Lot<'a> {
    pub parts: Vec<Part>,
    places: HashMap<&'a str, usize>,
}

impl<'a> Lot<'a> {
    pub fn insert(&mut self, id: Key<'a>, part: Part) -> Parsed<()> {
        if self.places.insert(id.text()?, self.parts.len()).is_some() {
            return Err(id.refuse(&format!("is {} for two parts", excerpt(id.text()?))));
        }
        self.parts.push(part);
        Ok(())
    }

    /// The part that a placement names, which is then counted as placed once more.
    pub fn take(&mut self, id: Key) -> Parsed<&Part> {
        let text = id.text()?;
        let unknown = || id.refuse(&format!("is {}, which is no part's id", excerpt(text)));
        let place = self.places.get(text.trim_start_matches('#')).ok_or_else(unknown)?;
        self.parts[*place].placed += 1;
        Ok(&self.parts[*place])
    }

    /// Makes the reading an instance.
    pub fn add_all(&self, reading: &mut Reading) -> Parsed<()> {
        self.parts.iter().try_for_each(|part| add(reading, &part.item, part.demand))
    }

    /// Refuses a solution that is not one of this instance.
    pub fn check_counts(&self) -> Parsed<()> {
        match self.parts.iter().find(|part| part.placed != part.demand) {
            Some(Part { item, placed, demand, .. }) => Err(malformed(format!(
                "the solution places {placed} of `{}`, but the instance has {demand}",
                item.name().unwrap_or_default()
            ))),
            None => Ok(()),
        }
    }
}
