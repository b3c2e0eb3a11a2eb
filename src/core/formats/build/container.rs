//! Containers as files and `--container` give them.

use super::field::{repeated_key, unknown_key};
use super::shape_word::respell_shape;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::{fold, integer, trim};
use crate::geometry::ContainerShape;
use crate::problem::rounding::exactly;
use crate::problem::{Container, Number, Parameters, Size, Value};

pub const SQUARE: ContainerShape = ContainerShape::Polygon { sides: 4 };

pub fn named_container(name: &str) -> Parsed<Container> {
    if fold(name) == "unitsquare" {
        let half = exactly(&integer(2).recip())?;
        let size = Size::Apothem(half.clone());
        return Ok(Container::new(SQUARE, Some(size), Some([half.clone(), half]))?);
    }
    let mut keys = ContainerKeys { shape: Some(name.to_owned()), ..ContainerKeys::default() };
    if let Some((word, sides)) = name.split_once(':') {
        if ["circle", "rectangle", "square", "ellipse"].contains(&fold(word).as_str()) {
            return Err(malformed(
                "a size goes in a mapping, such as '{shape: circle, radius: 2}'",
            ));
        }
        keys.shape = Some(word.to_owned());
        keys.numbers.push(("sides", trim(sides).parse()?));
    }
    keys.finish()
}

/// A container's keys, as they are met.
#[derive(Default)]
pub struct ContainerKeys {
    seen: Vec<&'static str>,
    pub shape: Option<String>,
    pub center: Option<[Number; 2]>,
    pub numbers: Vec<(&'static str, Number)>,
    /// Such as `center: fit` and `vertices`.
    pub others: Parameters,
}

impl ContainerKeys {
    /// Our spelling of a key that is known and new.
    pub fn admit(&mut self, written: &str) -> Parsed<&'static str> {
        let folded = fold(written).replace("centre", "center");
        let key = Container::KEYS.into_iter().find(|key| fold(key) == folded);
        let key = key.ok_or_else(|| unknown_key(written, &Container::KEYS))?;
        if self.seen.contains(&key) {
            return Err(repeated_key(key));
        }
        self.seen.push(key);
        Ok(key)
    }

    pub fn finish(self) -> Parsed<Container> {
        let mut keys = self.others;
        keys.0.extend(self.shape.map(|word| ("shape", word.as_str().into())));
        keys.0.extend(self.numbers.into_iter().map(|(key, number)| (key, Value::Number(number))));
        keys.0.extend(self.center.map(|point| ("center", Value::Numbers(point.into()))));
        respell_shape(&mut keys)?;
        Ok(Container::from_parameters(keys)?)
    }
}
