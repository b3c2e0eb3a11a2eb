//! The one item of a file that has only poses.

use super::field::Field;
use super::record::Record;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::{integer, radians};
use crate::formats::write::shape_mapping;
use crate::problem::digits::shortest;
use crate::problem::rounding::exactly;
use crate::problem::{Angle, ExactShape, Invalid, Item, Number, Outline};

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
            || record.take_fixed()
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
    pub fn description(&self) -> String {
        let what = format!("every item is {}", shape_mapping(self.item.shape()));
        let turned = match &self.turn {
            turn if turn.is_zero() => String::new(),
            Angle::Degrees(degrees) => format!(", turned anticlockwise by {degrees}°"),
            Angle::Radians(radians) => format!(", turned anticlockwise by {radians} radians"),
        };
        let lie = match self.item.shape() {
            ExactShape::Egg(egg) if egg.radius().is_some() => return what,
            ExactShape::Egg(_) => format!("its axis a along x{turned}"),
            ExactShape::Polygon(polygon) => match polygon.outline() {
                Outline::Regular { sides, .. } => {
                    format!(
                        "a flat bottom{turned}, so a corner points {}",
                        self.first_corner(*sides)
                    )
                }
                Outline::Rectangle { .. } => format!("its width along x{turned}"),
                Outline::Vertices(_) => format!("its vertices as given{turned}"),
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
