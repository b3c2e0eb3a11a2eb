//! A checked polygon item, with exact numbers.

use std::f64::consts::PI;

use super::digits::measure;
use super::length::{check_distance, check_length};
use super::limits::MAX_SIDES;
use super::parameters::wrong_size;
use super::{Invalid, Number, Parameters, Value, Vertices, excerpt};
use crate::geometry::{Polygon, Vector, side_per_apothem};

/// The greatest corner radius may be irrational. This factor lets a radius that is exactly at it pass.
const RADIUS_ALLOWANCE: f64 = 1.0 + 1e-13;

/// A regular polygon's size, in the measure that was written: converting it would round.
#[derive(Clone, Debug, PartialEq)]
pub enum RegularSize {
    Apothem(Number),
    Circumradius(Number),
    Side(Number),
}

impl RegularSize {
    pub(super) const KEYS: &str = "one of apothem, circumradius and side";

    /// The size that one key gives, if it is one of [`Self::KEYS`].
    pub(super) fn of(given: &[(&str, Number)]) -> Option<Self> {
        match given {
            [("apothem", length)] => Some(Self::Apothem(length.clone())),
            [("circumradius", length)] => Some(Self::Circumradius(length.clone())),
            [("side", length)] => Some(Self::Side(length.clone())),
            _ => None,
        }
    }

    /// The key and the value that files give it by.
    pub fn entry(&self) -> (&'static str, &Number) {
        match self {
            Self::Apothem(length) => ("apothem", length),
            Self::Circumradius(length) => ("circumradius", length),
            Self::Side(length) => ("side", length),
        }
    }

    /// The apothem in floating point.
    pub fn apothem(&self, sides: u32) -> f64 {
        match self {
            Self::Apothem(length) => length.value(),
            Self::Circumradius(length) => length.value() * (PI / f64::from(sides)).cos(),
            Self::Side(length) => length.value() / side_per_apothem(sides),
        }
    }
}

pub(super) fn check_sides(sides: u32) -> Result<(), Invalid> {
    if (3..=MAX_SIDES).contains(&sides) { Ok(()) } else { Err(Invalid::Sides(sides.to_string())) }
}

/// A polygon item before its corners are rounded.
#[derive(Clone, Debug, PartialEq)]
pub enum SharpPolygon {
    /// About its centre, with a flat bottom.
    Regular {
        sides: u32,
        size: RegularSize,
    },
    /// About its centre.
    Rectangle {
        width: Number,
        height: Number,
    },
    Vertices(Vertices),
}

impl SharpPolygon {
    fn check(&self) -> Result<(), Invalid> {
        match self {
            Self::Regular { sides, size } => {
                let (key, length) = size.entry();
                check_sides(*sides).and(check_length(key, length))
            }
            Self::Rectangle { width, height } => {
                check_length("width", width).and(check_length("height", height))
            }
            Self::Vertices(_) => Ok(()),
        }
    }

    fn nearest(&self) -> Polygon {
        match self {
            Self::Regular { sides, size } => Polygon::regular(*sides, size.apothem(*sides)),
            Self::Rectangle { width, height } => {
                Polygon::rectangle(Vector::new(width.value(), height.value()) / 2.0)
            }
            Self::Vertices(vertices) => vertices.nearest(),
        }
    }

    /// Whether a corner radius passes the greatest one, which is `limit` in floating point.
    fn is_overrounded(&self, radius: &Number, limit: f64) -> bool {
        let passes_half_of = |length: &Number| radius.exact() + radius.exact() > length.exact();
        match self {
            Self::Regular { size: RegularSize::Apothem(apothem), .. } => {
                radius.compare(apothem).is_gt()
            }
            Self::Regular { sides: 4, size: RegularSize::Side(side) } => passes_half_of(side),
            Self::Rectangle { width, height } => passes_half_of(width) || passes_half_of(height),
            Self::Regular { .. } | Self::Vertices(_) => radius.value() > limit * RADIUS_ALLOWANCE,
        }
    }
}

/// The convex hull of one disc in each corner of an outline. Each disc has the corner radius, and
/// touches the lines of both its corner's sides.
///
/// Within rounding error of the greatest radius, two discs may have passed each other.
#[derive(Clone, Debug, PartialEq)]
pub struct ExactPolygon {
    outline: SharpPolygon,
    corner_radius: Number,
    nearest: Polygon,
}

impl ExactPolygon {
    pub fn new(outline: SharpPolygon, corner_radius: Number) -> Result<Self, Invalid> {
        outline.check()?;
        check_distance("corner_radius", &corner_radius)?;
        let sharp = outline.nearest();
        if corner_radius.is_zero() {
            return Ok(Self { outline, corner_radius: Number::ZERO, nearest: sharp });
        }
        let room = sharp.greatest_rounding();
        let limit = match &outline {
            SharpPolygon::Vertices(vertices) => vertices.greatest_rounding(),
            // The short sides of a polygon with many would lose most of its digits.
            SharpPolygon::Regular { sides, size } => size.apothem(*sides),
            SharpPolygon::Rectangle { .. } => room,
        };
        if outline.is_overrounded(&corner_radius, limit) {
            let radius = excerpt(corner_radius.text());
            return Err(Invalid::CornerRadius { radius, limit: measure(limit) });
        }
        // Far from the origin, the nearest polygon may have a little less room than the true one.
        let radius = corner_radius.value();
        let nearest = sharp.rounded(if radius > room * RADIUS_ALLOWANCE { room } else { radius });
        Ok(Self { outline, corner_radius, nearest })
    }

    /// Builds a `rectangle`, or a `polygon` with `sides` or with `vertices`.
    pub(super) fn from_parameters(
        word: &str,
        sides: Option<u32>,
        mut keys: Parameters,
    ) -> Result<Self, Invalid> {
        let corner_radius = keys.take_number("corner_radius")?.unwrap_or(Number::ZERO);
        let vertices = if word == "polygon" { keys.take_vertices()? } else { None };
        let outline = match (word, sides, vertices, &keys.into_numbers()?[..]) {
            ("rectangle", .., [("height", height), ("width", width)]) => {
                SharpPolygon::Rectangle { width: width.clone(), height: height.clone() }
            }
            ("rectangle", .., given) => {
                return Err(wrong_size(word, "both width and height", given));
            }
            (_, Some(sides), None, given) => {
                let size = RegularSize::of(given);
                SharpPolygon::Regular {
                    sides,
                    size: size.ok_or_else(|| wrong_size(word, RegularSize::KEYS, given))?,
                }
            }
            (_, None, Some(points), []) => SharpPolygon::Vertices(Vertices::new(points)?),
            (_, None, Some(_), given) => return Err(wrong_size(word, "its vertices", given)),
            _ => return Err(Invalid::SidesOrVertices),
        };
        Self::new(outline, corner_radius)
    }

    pub(super) fn parameters(&self) -> Parameters {
        let mut keys = Parameters(match &self.outline {
            SharpPolygon::Regular { sides, size } => {
                let (key, length) = size.entry();
                vec![("shape", "polygon".into()), ("sides", (*sides).into()), (key, length.into())]
            }
            SharpPolygon::Rectangle { width, height } => {
                vec![
                    ("shape", "rectangle".into()),
                    ("width", width.into()),
                    ("height", height.into()),
                ]
            }
            SharpPolygon::Vertices(vertices) => {
                vec![
                    ("shape", "polygon".into()),
                    ("vertices", Value::Points(vertices.written().clone())),
                ]
            }
        });
        if !self.corner_radius.is_zero() {
            keys.push("corner_radius", &self.corner_radius);
        }
        keys
    }

    /// As [`Vertices::about`]. A regular polygon and a rectangle stay about their centres.
    pub fn about(&self, origin: Vector, factor: f64) -> Result<Self, Invalid> {
        let scaled = |length: &Number| length.times(&Number::from_f64(factor)?);
        let outline = match &self.outline {
            SharpPolygon::Regular { sides, size } => {
                let size = match size {
                    RegularSize::Apothem(length) => RegularSize::Apothem(scaled(length)?),
                    RegularSize::Circumradius(length) => RegularSize::Circumradius(scaled(length)?),
                    RegularSize::Side(length) => RegularSize::Side(scaled(length)?),
                };
                SharpPolygon::Regular { sides: *sides, size }
            }
            SharpPolygon::Rectangle { width, height } => {
                SharpPolygon::Rectangle { width: scaled(width)?, height: scaled(height)? }
            }
            SharpPolygon::Vertices(vertices) => {
                SharpPolygon::Vertices(vertices.about(origin, factor)?)
            }
        };
        Self::new(outline, scaled(&self.corner_radius)?)
    }

    pub fn sharp(&self) -> &SharpPolygon {
        &self.outline
    }

    /// It is 0 for a sharp polygon.
    pub fn corner_radius(&self) -> &Number {
        &self.corner_radius
    }

    /// Whether the two have the same keys and numbers, however those were written.
    pub fn equals(&self, other: &Self) -> bool {
        let is_alike = match (&self.outline, &other.outline) {
            (
                SharpPolygon::Regular { sides, size },
                SharpPolygon::Regular { sides: count, size: other },
            ) => {
                let ((key, length), (other_key, other_length)) = (size.entry(), other.entry());
                sides == count && key == other_key && length.equals(other_length)
            }
            (
                SharpPolygon::Rectangle { width, height },
                SharpPolygon::Rectangle { width: w, height: h },
            ) => width.equals(w) && height.equals(h),
            (SharpPolygon::Vertices(one), SharpPolygon::Vertices(other)) => one.equals(other),
            _ => false,
        };
        is_alike && self.corner_radius.equals(&other.corner_radius)
    }

    /// The nearest polygon in floating point.
    pub fn nearest(&self) -> &Polygon {
        &self.nearest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_side_may_shrink_to_nothing_but_no_further() {
        let number = |text: &str| text.parse::<Number>().unwrap();
        let points = [["0", "0"], ["5", "0"], ["6", "1"], ["1", "1"]].map(|q| q.map(number));
        let slanted = SharpPolygon::Vertices(Vertices::new(points.into()).unwrap());
        let upright = SharpPolygon::Rectangle { width: number("2"), height: number("1") };
        for (outline, too_large) in
            [(slanted, "0.500000000001"), (upright, "0.50000000000000000001")]
        {
            let stadium = ExactPolygon::new(outline.clone(), number("0.5")).unwrap();
            assert_eq!(stadium.nearest().corners().len(), 2);
            let refusal = ExactPolygon::new(outline, number(too_large)).unwrap_err().to_string();
            assert!(refusal.contains("at most 0.5"), "{refusal}");
        }
    }

    #[test]
    fn the_greatest_radius_counts_sides_that_floats_lose() {
        let number = |text: &str| text.parse::<Number>().unwrap();
        let point = |pair: &str| <[&str; 2]>::from(pair.split_once(',').unwrap()).map(number);
        // A chamfer of c leaves room for (1 + 1/√2) c, and a rectangle for half its shorter side.
        for (points, fits, too_large) in [
            (
                "0,0 1,0 1,0.99999999999999999999 0.99999999999999999999,1 0,1",
                "1.707e-20",
                "1.708e-20",
            ),
            ("0,5000.1 1,5000.1 1,5000.4 0,5000.4", "0.15", "0.1500000000001"),
            ("0,1e14 0,100000000000000.31 1,100000000000000.31 1,1e14", "0.155", "0.1551"),
            ("0,0 4,0 0,3", "1", "1.000000000001"),
        ] {
            let vertices = Vertices::new(points.split(' ').map(point).collect()).unwrap();
            let rounded =
                |text| ExactPolygon::new(SharpPolygon::Vertices(vertices.clone()), number(text));
            assert!(rounded(fits).is_ok(), "{points}");
            assert!(matches!(rounded(too_large), Err(Invalid::CornerRadius { .. })), "{points}");
        }
    }
}
