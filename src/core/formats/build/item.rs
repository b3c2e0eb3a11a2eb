//! The one item of a file that has only poses.

use super::field::{FIXED, Field, KEEP_OUT};
use super::record::Record;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::{integer, radians};
use crate::formats::write::shape_mapping;
use crate::problem::digits::shortest;
use crate::problem::rounding::exactly;
use crate::problem::{Angle, ExactShape, Invalid, Item, Number, SharpPolygon};

/// The keys of which any one sizes a regular polygon.
pub const REGULAR_SIZES: [&str; 3] = ["side", "apothem", "circumradius"];

/// What `--item` gives.
#[derive(Clone, Debug)]
pub struct CommonItem {
    pub item: Item,
    /// It is added to each of the file's angles.
    pub turn: Angle,
}

impl CommonItem {
    pub fn of_record(mut record: Record) -> Parsed<Self> {
        if [Field::X, Field::Y, Field::Count].iter().any(|field| record.has(*field))
            || [FIXED, KEEP_OUT].map(|key| record.take_truth(key)).contains(&true)
        {
            return Err(malformed(
                "the file places the items, so x, y, count and fixed are not taken",
            ));
        }
        let (turn, rotations) = (record.take_angle()?, record.take_rotations());
        let shape = match record.take_shape_keys()? {
            Some(keys) => ExactShape::from_parameters(keys)?,
            None => record.take_egg()?.ok_or_else(|| malformed("the item has no size"))?,
        };
        let item = Item::of(shape).named(record.name).with_rotations(rotations)?;
        Ok(Self { item, turn: turn.unwrap_or(Angle::ZERO) })
    }

    /// Whether it is a regular polygon with the side of 1 that a bare `hexagon` stands for.
    pub fn is_bare(&self) -> bool {
        self.item.shape().parameters().0.contains(&("side", (&Number::ONE).into()))
    }

    /// The keys by which a row may give it a size of its own.
    fn size_keys(&self) -> &'static [&'static str] {
        match self.item.shape() {
            ExactShape::Polygon(polygon) => match polygon.sharp() {
                SharpPolygon::Regular { .. } => &REGULAR_SIZES,
                SharpPolygon::Rectangle { .. } => &["width", "height"],
                SharpPolygon::Vertices(_) => &[],
            },
            ExactShape::Egg(_) | ExactShape::Outline(_) => &[],
        }
    }

    /// Whether a record has a size for this shape, and no shape of its own.
    pub fn is_sized_by(&self, record: &Record) -> bool {
        !record.has_other("shape") && self.size_keys().iter().any(|key| record.has_other(key))
    }

    /// Gives a record that [sizes](Self::is_sized_by) it the shape's other keys.
    pub fn lend_shape(&self, record: &mut Record) -> Parsed<()> {
        let mut keys = self.item.shape().parameters().0;
        keys.retain(|(key, _)| !self.size_keys().contains(key) && !record.has_other(key));
        keys.into_iter().try_for_each(|(key, value)| record.put_other(key, value))
    }

    /// The item with a corner on an axis where ours has a side, as other authors have it.
    pub fn other_orientations(&self) -> Vec<Remedy> {
        let ExactShape::Polygon(polygon) = self.item.shape() else { return Vec::new() };
        let SharpPolygon::Regular { sides, .. } = polygon.sharp() else { return Vec::new() };
        let quarters: &[u32] = if sides % 2 == 0 { &[2] } else { &[1, 2, 3] };
        let mapping = shape_mapping(self.item.shape());
        let turned = |quarters: &u32| {
            let degrees = exactly(&(integer(90 * quarters) / integer(*sides))).ok()?;
            let spec = format!("{}, theta_deg: {degrees}}}", mapping.strip_suffix('}')?);
            self.turn.is_zero().then(|| Remedy::Set(Setting::Item, spec.into()))
        };
        quarters.iter().filter_map(turned).collect()
    }

    /// One of the file's angles with the turn added. Only the sum of two units is rounded.
    pub fn turned(&self, angle: Angle) -> Result<Angle, Invalid> {
        let sum = |one: &Number, other: &Number| exactly(&(one.exact() + other.exact()));
        Ok(match (&angle, &self.turn) {
            _ if self.turn.is_zero() => angle,
            _ if angle.is_zero() => self.turn.clone(),
            (Angle::Degrees(one), Angle::Degrees(other)) => Angle::Degrees(sum(one, other)?),
            (Angle::Radians(one), Angle::Radians(other)) => Angle::Radians(sum(one, other)?),
            (Angle::Radians(own), Angle::Degrees(degrees))
            | (Angle::Degrees(degrees), Angle::Radians(own)) => {
                Angle::Radians(sum(own, &radians(&(degrees.exact() / integer(180)))?)?)
            }
        })
    }

    /// Says what the item is, and which way it points at the file's angle 0.
    pub fn description(&self, items: &[Item]) -> String {
        let is_same = items
            .iter()
            .all(|item| item.fixed_pose().is_some() || item.shape() == self.item.shape());
        let but = if is_same { "" } else { ", or as its row changes that" };
        let what = format!("every item is {}{but}", shape_mapping(self.item.shape()));
        let turned = match &self.turn {
            turn if turn.is_zero() => String::new(),
            Angle::Degrees(degrees) => format!(", turned anticlockwise by {degrees}°"),
            Angle::Radians(radians) => format!(", turned anticlockwise by {radians} radians"),
        };
        let lie = match self.item.shape() {
            ExactShape::Egg(egg) if egg.radius().is_some() => return what,
            ExactShape::Egg(_) => format!("its axis a along x{turned}"),
            ExactShape::Outline(_) => format!("its vertices as written{turned}"),
            ExactShape::Polygon(polygon) => match polygon.sharp() {
                SharpPolygon::Regular { sides, .. } => {
                    format!(
                        "a flat bottom{turned}, so a corner points {}",
                        self.first_corner(*sides)
                    )
                }
                SharpPolygon::Rectangle { .. } => format!("its width along x{turned}"),
                SharpPolygon::Vertices(_) => format!("its vertices as given{turned}"),
            },
        };
        format!("{what}; at the file's angle 0 it has {lie}")
    }

    /// The direction of a regular polygon's first corner from the x axis.
    fn first_corner(&self, sides: u32) -> String {
        let step = 360.0 / f64::from(sides);
        let degrees =
            (step / 2.0 - 90.0 + self.turn.radians().to_degrees() + 1e-9).rem_euclid(step);
        match (degrees * 1e4).round() / 1e4 {
            0.0 => "along the x axis".to_owned(),
            degrees => format!("{}° from the x axis", shortest(degrees)),
        }
    }
}
