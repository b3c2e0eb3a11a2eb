//! Containers as files and `--container` give them.

use super::decimal::{exactly, integer};
use super::error::{Cause, Parsed, malformed};
use super::field::{fold, repeated_key, unknown_key};
use super::native::read_container;
use super::numeral::whole;
use super::text::trim;
use crate::geometry::Shape;
use crate::problem::{Container, Invalid, Number, Size, excerpt};

const KEYS: [&str; 9] =
    ["shape", "sides", "apothem", "circumradius", "side", "radius", "width", "height", "center"];
pub(super) const SQUARE: Shape = Shape::Polygon { sides: 4 };

/// Reads `circle`, `rectangle`, `square`, `polygon:5`, `unit-square` or a container's mapping.
pub fn parse_container(spec: &str) -> Result<Container, Cause> {
    let spec = trim(spec);
    let parsed = if spec.starts_with('{') {
        read_container(spec)
    } else if spec.contains("shape") {
        read_container(&format!("{{{spec}}}"))
    } else {
        named_container(spec)
    };
    parsed.map_err(|fault| fault.cause)
}

pub(super) fn named_container(name: &str) -> Parsed<Container> {
    if fold(name) == "unitsquare" {
        let half = exactly(&integer(2).recip())?;
        let size = Size::Apothem(half.clone());
        return Ok(Container::new(SQUARE, Some(size), Some([half.clone(), half]))?);
    }
    let shape = match name.split_once(':') {
        Some((word, _)) if matches!(fold(word).as_str(), "circle" | "rectangle" | "square") => {
            return Err(malformed(
                "a size goes in a mapping, such as '{shape: circle, radius: 2}'",
            ));
        }
        Some((word, sides)) => shape_of(word, Some(&trim(sides).parse()?))?,
        None => shape_of(name, None)?,
    };
    Ok(Container::new(shape, None, None)?)
}

fn shape_of(word: &str, sides: Option<&Number>) -> Parsed<Shape> {
    match (fold(word).as_str(), sides) {
        ("circle", None) => Ok(Shape::Circle),
        ("rectangle", None) => Ok(Shape::Rectangle),
        ("square", None) => Ok(SQUARE),
        ("polygon", Some(sides)) => {
            let count = whole(sides).and_then(|count| count.try_into().ok());
            Ok(Shape::Polygon { sides: count.ok_or(Invalid::Sides(excerpt(sides.text())))? })
        }
        ("polygon", None) => Err(malformed("a polygon needs `sides`, or write it as polygon:5")),
        ("circle" | "rectangle" | "square", Some(_)) => {
            Err(malformed("only a polygon takes `sides`"))
        }
        _ => Err(Cause::UnsupportedShape {
            found: excerpt(word),
            supported: "a container is a circle, a rectangle, a polygon such as polygon:5, or \
                        unit-square",
        }
        .into()),
    }
}

/// A container's keys, as they are met.
#[derive(Default)]
pub(super) struct ContainerKeys {
    seen: Vec<&'static str>,
    pub shape: Option<String>,
    pub center: Option<[Number; 2]>,
    pub numbers: Vec<(&'static str, Number)>,
}

impl ContainerKeys {
    /// Our spelling of a key that is known and new.
    pub fn admit(&mut self, written: &str) -> Parsed<&'static str> {
        let folded = fold(written).replace("centre", "center");
        let key = KEYS.into_iter().find(|key| *key == folded);
        let key = key.ok_or_else(|| unknown_key(written, &KEYS))?;
        if self.seen.contains(&key) {
            return Err(repeated_key(key));
        }
        self.seen.push(key);
        Ok(key)
    }

    pub fn finish(mut self) -> Parsed<Container> {
        let word = self.shape.ok_or_else(|| {
            malformed("the container needs a `shape`: polygon, circle or rectangle")
        })?;
        let sides = self.numbers.extract_if(.., |(key, _)| *key == "sides").next();
        let shape = shape_of(&word, sides.as_ref().map(|(_, sides)| sides))?;
        self.numbers.sort_by_key(|(key, _)| *key);
        let size = match self.numbers.as_slice() {
            [] => None,
            [("apothem", length)] => Some(Size::Apothem(length.clone())),
            [("circumradius", length)] => Some(Size::Circumradius(length.clone())),
            [("side", length)] => Some(Size::Side(length.clone())),
            [("radius", length)] => Some(Size::Radius(length.clone())),
            [("height", height), ("width", width)] => {
                Some(Size::Rectangle { width: width.clone(), height: height.clone() })
            }
            given => return Err(wrong_size(shape, given)),
        };
        Ok(Container::new(shape, size, self.center)?)
    }
}

fn wrong_size(shape: Shape, given: &[(&str, Number)]) -> super::error::Fault {
    let wanted = match shape {
        Shape::Polygon { .. } => "one of apothem, circumradius and side",
        Shape::Circle => "its radius alone",
        Shape::Rectangle => "both width and height",
    };
    let given = given.iter().map(|(key, _)| *key).collect::<Vec<_>>().join(" and ");
    malformed(format!("a {} is sized by {wanted}, not by {given}", shape.keyword()))
}
