//! A packing against a published value, in the measure that the tables use.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use serde_json::{Value as Json, json};

use super::error::Error;
use super::value::Value;
use crate::geometry::{ContainerShape, Vector};
use crate::problem::congruence::{are_congruent, squared_side};
use crate::problem::digits::measure;
use crate::problem::sizes::sum_of_sizes;
use crate::problem::{
    Container, ExactShape, Instance, Item, Number, Restriction, SharpPolygon, Size,
};
use crate::verify::{Report, Verdict, wall_lines};

/// More than the digits that a number may have.
const BITS: u32 = 1024;

/// A published value. Its last digit says how closely a packing must agree to tie with it.
#[derive(Clone, Debug)]
pub struct Claim {
    value: Number,
    last_place: BigRational,
}

impl Claim {
    /// Takes the value as it is printed, such as `"3.8772"`. Friedman's trailing `+` may stay.
    pub fn new(value: impl Into<Value>) -> Result<Self, Error> {
        let value = value.into();
        let value =
            value.as_str().map_or(value.clone(), |text| text.trim().trim_end_matches('+').into());
        let text = value.as_str().map(str::to_ascii_lowercase);
        let value = value.number("the claim").map_err(Error::usage)?;
        if value.is_fraction() || !value.exact().is_positive() {
            return Err(Error::usage("a claim is a positive decimal, such as 3.8772"));
        }
        let text = text.unwrap_or_else(|| value.to_string());
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let places = digits.split_once('.').map_or(0, |(_, after)| after.len() as i32);
        let power = exponent.parse::<i32>().unwrap_or(0) - places;
        Ok(Self { value, last_place: BigRational::from(BigInt::from(10)).pow(power) })
    }

    /// The worst [`score`](crate::problem::Objective::score) of a packing of `instance` that still
    /// ties, for a search to stop at.
    pub(super) fn target(&self, instance: &Instance, has_free_sizes: bool) -> Result<f64, Error> {
        let value = self.value.value();
        // A value of few digits, such as 4, is most often exact.
        let slack =
            (0.999 * self.last_place.to_f64().unwrap_or(0.0)).clamp(1e-10 * value, 1e-4 * value);
        if has_free_sizes {
            return Ok(value - slack);
        }
        // Each other measure is in proportion to the score, so any container gives the ratio.
        let own = instance.container();
        let any = own.resized(own.provisional_region().stretch).map_err(Error::usage)?;
        let ours = Measure::of(instance, &any).value.to_f64().unwrap_or(1.0);
        Ok((value + slack) / ours * any.provisional_region().score())
    }

    pub(super) fn compare(&self, ours: Measure, report: &Report) -> Comparison {
        let excess = &ours.value - self.value.exact();
        // A measure that comes from floats cannot tell its last bits.
        let noise = &ours.value / (BigInt::one() << if ours.is_exact { BITS - 64 } else { 50 });
        let outcome = match report.verdict {
            Verdict::Certified if excess.abs() < self.last_place.clone().max(noise) => "ties",
            Verdict::Certified if excess.is_positive() == (ours.name == SUM) => "beats",
            Verdict::Certified => "misses",
            Verdict::WithinTolerance | Verdict::Violated | Verdict::Undecided => "invalid",
        };
        Comparison { value: self.value.clone(), ours, outcome }
    }
}

/// Refuses unequal items in the unit square, or in a container whose size `is_given` beside them.
pub(crate) fn check_is_scored(instance: &Instance, is_given: bool) -> Result<(), Error> {
    let container = instance.container();
    let is_unit_square = container.shape().sides() == Some(4)
        && side(container).is_some_and(|side| side.is_one())
        && container.center_point() == Vector::repeat(0.5);
    if container.size().is_some() && (is_given || is_unit_square) && !are_equal(instance.items()) {
        return Err(Error::usage(
            "the items are unequal and their container is given, so it is no score: add \
             --free-sizes to compare the sum of their sizes",
        ));
    }
    Ok(())
}

const SUM: &str = "sum_of_sizes";

/// A packing's size as a table would give it.
#[derive(Clone, Debug)]
pub(super) struct Measure {
    name: &'static str,
    value: BigRational,
    is_exact: bool,
    /// What is 1 for each item, if they are equal and of a kind that is tabulated.
    unit: Option<&'static str>,
}

impl Measure {
    /// The measure of a container with a size, around an instance's items.
    pub fn of(instance: &Instance, container: &Container) -> Self {
        let exact = |name, value| Self { name, value, is_exact: true, unit: None };
        let region = container.provisional_region();
        let own = match (container.size(), instance.container().restriction()) {
            (Some(Size::Rectangle { width, .. }), Some(Restriction::Height(_))) => {
                return exact("length", width.exact());
            }
            (Some(Size::Rectangle { height, .. }), Some(Restriction::Width(_))) => {
                return exact("length", height.exact());
            }
            (Some(Size::Rectangle { width, height }), _) => {
                return exact("area", width.exact() * height.exact());
            }
            (Some(Size::Radius(radius)), _) => Some(("radius", radius.exact())),
            _ => side(container).map(|side| ("side", side)),
        };
        match (own, common_size(instance.items())) {
            (Some((name, length)), Some((unit, size))) => {
                Self { unit: Some(unit), ..exact(name, length / size) }
            }
            (Some(("radius", radius)), None) => exact("circumradius", radius),
            _ => Self {
                is_exact: false,
                ..exact(
                    region.shape.score_name(),
                    BigRational::from_float(region.score()).unwrap_or_default(),
                )
            },
        }
    }

    /// A sum of the sizes of an instance's items. Only radii are summed exactly.
    pub fn sum(instance: &Instance, value: BigRational) -> Self {
        let is_exact = instance.items().iter().all(|item| item.radius().is_some());
        Self { name: SUM, value, is_exact, unit: None }
    }

    /// The sum of a packing's own sizes, which only circles and regular polygons have.
    pub fn sum_of(instance: &Instance) -> Result<Self, Error> {
        let lacks_size =
            |item: &Item| item.fixed_pose().is_none() && item.shape().tabulated_size().is_none();
        match instance.items().iter().position(lacks_size) {
            Some(index) => Err(Error::usage(format!(
                "item {} is no circle or regular polygon, so its size is a factor on an item that \
                 this file does not hold: leave out --free-sizes",
                index + 1
            ))),
            None => Ok(Self::sum(instance, sum_of_sizes(instance, instance))),
        }
    }

    /// The measure, if it is that of a table of equal items in one container.
    pub fn if_tabulated(self, report: &Report) -> Option<Self> {
        (self.unit.is_some() && report.sheets == 1).then_some(self)
    }

    pub fn float(&self) -> f64 {
        self.value.to_f64().unwrap_or(f64::NAN)
    }

    pub fn json(&self) -> Json {
        json!({"measure": self.name, "value": self.float()})
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", self.name.replace('_', " "), measure(self.float()))?;
        self.unit.map_or(Ok(()), |unit| write!(formatter, ", for items of {unit} 1"))
    }
}

/// A regular polygon's side, exactly if it was given so and otherwise to [`BITS`].
fn side(container: &Container) -> Option<BigRational> {
    container.shape().sides()?;
    match container.size()? {
        Size::Side(side) => return Some(side.exact()),
        Size::Apothem(apothem) if container.shape().walls() == 4 => {
            return Some(apothem.exact() * BigInt::from(2));
        }
        _ => {}
    }
    // The normals of two walls differ by an angle θ, and the side is 2·apothem·tan(θ/2).
    let mut walls = wall_lines(container, BITS);
    let ([x, y, apothem], [u, v, _]) = (walls.next()?, walls.next()?);
    Some(apothem * BigInt::from(2) * (&x * &v - &y * &u) / (BigRational::one() + x * u + y * v))
}

/// The name and the value of the size that all the items have, if they are circles or sharp regular polygons.
fn common_size(items: &[Item]) -> Option<(&'static str, BigRational)> {
    let shape = Some(items.first()?.shape()).filter(|_| are_equal(items))?;
    match shape {
        ExactShape::Egg(egg) => {
            egg.radius().filter(|r| !r.is_zero()).map(|r| ("radius", r.exact()))
        }
        ExactShape::Outline(_) => None,
        ExactShape::Polygon(polygon) => match polygon.sharp() {
            _ if !polygon.corner_radius().is_zero() => None,
            SharpPolygon::Regular { sides, size } => {
                let alike = Container::new(
                    ContainerShape::Polygon { sides: *sides },
                    Some(size.clone().into()),
                    None,
                );
                Some(("side", side(&alike.ok()?)?))
            }
            SharpPolygon::Rectangle { .. } | SharpPolygon::Vertices(_) => {
                let (above, below) = squared_side(polygon)?.into();
                let root = ((above * &below) << (2 * BITS)).sqrt();
                Some(("side", BigRational::new(root, below << BITS)))
            }
        },
    }
}

fn are_equal(items: &[Item]) -> bool {
    items.windows(2).all(|two| match (two[0].shape(), two[1].shape()) {
        (one, other) if one == other || one.equals(other) => true,
        (ExactShape::Polygon(one), ExactShape::Polygon(other)) => are_congruent(one, other),
        _ => false,
    })
}

/// How a packing compares with a [`Claim`]. It prints as a sentence.
#[derive(Clone, Debug)]
pub struct Comparison {
    value: Number,
    ours: Measure,
    outcome: &'static str,
}

impl Comparison {
    /// `beats`, `ties` or `misses`, or `invalid` if the packing is not certified.
    pub fn outcome(&self) -> &'static str {
        self.outcome
    }

    /// The measure's name, such as `side` or `sum_of_sizes`, and the packing's value in it.
    pub fn ours(&self) -> (&'static str, f64) {
        (self.ours.name, self.ours.float())
    }

    pub(crate) fn json(&self) -> Json {
        let (measure, ours) = self.ours();
        json!({"measure": measure, "value": self.value.value(), "ours": ours, "outcome": self.outcome})
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.outcome {
            "invalid" => write!(
                formatter,
                "invalid: only a certified packing can be set against {}; it has {}",
                self.value, self.ours
            ),
            outcome => write!(formatter, "{outcome} {}, with {}", self.value, self.ours),
        }
    }
}
