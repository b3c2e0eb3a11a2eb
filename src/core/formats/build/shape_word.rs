//! The one vocabulary of shapes, for keys, cells, flags and remarks alike.

use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::fold;
use crate::problem::{ExactShape, Parameters, Value, excerpt};

/// As much of a shape as a word tells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShapeWord {
    Circle,
    /// An ellipse, a superellipse or an egg.
    Oval,
    Rectangle,
    Regular(u32),
    /// With any number of sides.
    Polygon,
    /// A shape of the plane that has no keys of ours.
    Other,
    Solid,
}

#[rustfmt::skip]
const GREEK: [(&str, u32); 16] = [
    ("tri", 3), ("tetra", 4), ("penta", 5), ("hexa", 6), ("hepta", 7), ("septa", 7), ("octa", 8),
    ("nona", 9), ("ennea", 9), ("deca", 10), ("hendeca", 11), ("undeca", 11), ("dodeca", 12),
    ("icosa", 20), ("triaconta", 30), ("hecto", 100),
];

impl ShapeWord {
    pub fn of(word: &str) -> Option<Self> {
        let folded = fold(word);
        let adjectives = ["unit", "regular", "rounded", "equilateral"].into_iter();
        let word = adjectives.fold(&*folded, |word, it| word.strip_prefix(it).unwrap_or(word));
        Some(match word {
            "circle" | "disc" | "disk" | "round" => Self::Circle,
            "ellipse" | "superellipse" | "egg" | "oval" => Self::Oval,
            "rectangle" | "rect" | "box" => Self::Rectangle,
            "triangle" => Self::Regular(3),
            "square" => Self::Regular(4),
            "hex" => Self::Regular(6),
            "polygon" | "gon" | "ngon" | "kgon" => Self::Polygon,
            "capsule" | "stadium" | "spherocylinder" | "semicircle" | "rhombus" | "trapezoid"
            | "trapezium" | "parallelogram" | "quadrilateral" | "squircle" | "polyomino" => {
                Self::Other
            }
            "sphere" | "spheroid" | "ellipsoid" | "superellipsoid" | "cube" | "cuboid" => {
                Self::Solid
            }
            _ => return Self::of_polygon(word),
        })
    }

    /// `polygon:7`, `7-gon`, `heptagon` or `pentakaidecagon`.
    fn of_polygon(word: &str) -> Option<Self> {
        if let Some(sides) = word.strip_prefix("polygon") {
            return sides.parse().ok().map(Self::Regular);
        }
        let prefix = word.strip_suffix("gon")?;
        let greek = |prefix: &str| GREEK.iter().find(|(own, _)| *own == prefix).map(|it| it.1);
        let teen = || {
            let units = prefix.strip_suffix("deca")?;
            Some(10 + greek(units.trim_end_matches("skai").trim_end_matches("kai"))?)
        };
        let sides = prefix.parse().ok().or_else(|| greek(prefix)).or_else(teen);
        let is_greek = ["deca", "icos", "conta"].iter().any(|root| prefix.contains(root));
        sides.map(Self::Regular).or(is_greek.then_some(Self::Polygon))
    }

    /// As [`Self::of`], but not for the words that have other common meanings.
    pub fn in_prose(word: &str) -> Option<Self> {
        Self::of(word).filter(|_| !["round", "box", "hex"].contains(&fold(word).as_str()))
    }

    /// The shape that a plural names.
    pub fn of_plural(word: &str) -> Option<Self> {
        let one = word.strip_suffix('s')?;
        Self::in_prose(one).or_else(|| Self::of(one.strip_suffix('e').filter(|it| *it != "box")?))
    }

    pub fn is_round(self) -> bool {
        matches!(self, Self::Circle | Self::Oval)
    }

    pub fn is_polygon(self) -> bool {
        matches!(self, Self::Rectangle | Self::Regular(_) | Self::Polygon)
    }

    /// Whether an item could be called so.
    pub fn suits(self, shape: &ExactShape) -> bool {
        let ExactShape::Polygon(polygon) = shape else {
            return if matches!(shape, ExactShape::Egg(_)) {
                self.is_round()
            } else {
                self == Self::Polygon
            };
        };
        let sides = polygon.nearest().corners().len() as u32;
        match self {
            Self::Regular(named) => named == sides,
            Self::Rectangle => sides == 4,
            Self::Polygon | Self::Other => true,
            Self::Circle | Self::Oval | Self::Solid => false,
        }
    }
}

/// Replaces any word of the vocabulary under `shape` by our own, with its `sides`.
pub fn respell_shape(keys: &mut Parameters) -> Parsed<()> {
    let stated = keys.0.iter().find(|(key, _)| *key == "sides").map(|(_, sides)| sides.clone());
    let Some((_, Value::Word(word))) = keys.0.iter_mut().find(|(key, _)| *key == "shape") else {
        return Ok(());
    };
    let named = ShapeWord::of(word);
    let own = match (named, &stated) {
        (Some(ShapeWord::Regular(sides)), Some(Value::Number(it))) if !it.equals(&sides.into()) => {
            return Err(malformed(format!("a {} has {sides} sides", excerpt(word))));
        }
        (Some(ShapeWord::Regular(_) | ShapeWord::Polygon), _) => "polygon",
        (Some(ShapeWord::Circle), _) => "circle",
        (Some(ShapeWord::Rectangle), _) => "rectangle",
        (Some(ShapeWord::Oval), _) if fold(word) == "ellipse" => "ellipse",
        (Some(ShapeWord::Oval), _) if fold(word) != "egg" => "egg",
        _ => return Ok(()),
    };
    *word = own.into();
    if let (Some(ShapeWord::Regular(sides)), None) = (named, stated) {
        keys.push("sides", sides);
    }
    Ok(())
}
