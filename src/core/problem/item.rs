//! A checked item: its shape, its name and its own rules.

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::congruence::squared_side;
use super::length::check_coordinate;
use super::limits::MAX_ROTATIONS;
use super::parameters::wrong_size;
use super::{
    Angle, ExactEgg, ExactOutline, ExactPolygon, Invalid, Number, Parameters, Placement,
    SharpPolygon, excerpt,
};
use crate::geometry::{Freedom, ItemShape, Pose, Vector, angle_between, side_per_apothem};

/// The kinds of item, with exact numbers.
#[derive(Clone, Debug, PartialEq)]
pub enum ExactShape {
    Egg(ExactEgg),
    /// Shared, so that many copies of a polygon cost no memory.
    Polygon(Arc<ExactPolygon>),
    Outline(Arc<ExactOutline>),
}

impl ExactShape {
    /// Every key that a shape may have.
    pub const KEYS: [&str; 16] = [
        "shape",
        "r",
        "radius",
        "a",
        "b",
        "p",
        "t",
        "sides",
        "side",
        "apothem",
        "circumradius",
        "width",
        "height",
        "vertices",
        "holes",
        "corner_radius",
    ];

    /// Builds a shape from its keys. One with no `shape` is an egg or a circle.
    pub fn from_parameters(keys: Parameters) -> Result<Self, Invalid> {
        ExactOutline::unless_convex(keys, Self::egg_or_polygon, |outline, others| match others {
            [] => Ok(outline.into()),
            _ => Err(wrong_size("polygon", "its vertices", others)),
        })
    }

    fn egg_or_polygon(mut keys: Parameters) -> Result<Self, Invalid> {
        let (word, sides) = keys.take_shape()?;
        let polygon = |word, keys| ExactPolygon::from_parameters(word, sides, keys).map(Self::from);
        match word.as_deref() {
            None if keys.has("vertices") => polygon("polygon", keys),
            word @ (None | Some("circle" | "ellipse" | "egg")) => {
                ExactEgg::from_parameters(word, keys).map(Self::Egg)
            }
            Some(word @ ("polygon" | "rectangle")) => polygon(word, keys),
            Some(other) => Err(Invalid::UnknownShape {
                found: excerpt(other),
                supported: "an item is a circle, an ellipse, an egg, a rectangle or a polygon",
            }),
        }
    }

    /// The keys that [`Self::from_parameters`] builds it from.
    pub fn parameters(&self) -> Parameters {
        match self {
            Self::Egg(egg) => egg.parameters(),
            Self::Polygon(polygon) => polygon.parameters(),
            Self::Outline(outline) => outline.parameters(),
        }
    }

    /// The radius, if it is an egg that is exactly a circle, however that was written.
    pub fn radius(&self) -> Option<&Number> {
        match self {
            Self::Egg(egg) => egg.radius(),
            Self::Polygon(_) | Self::Outline(_) => None,
        }
    }

    /// A length that changes in proportion with the shape.
    pub fn length(&self) -> BigRational {
        let width = |points: &[[Number; 2]]| {
            let range = |axis: usize| {
                let across = || points.iter().map(|point| point[axis].exact());
                across().max().unwrap_or_default() - across().min().unwrap_or_default()
            };
            range(0) + range(1)
        };
        match self {
            Self::Egg(egg) => egg.a().exact(),
            Self::Polygon(polygon) => match polygon.sharp() {
                SharpPolygon::Regular { size, .. } => size.entry().1.exact(),
                SharpPolygon::Rectangle { width, .. } => width.exact(),
                SharpPolygon::Vertices(vertices) => width(vertices.written()),
            },
            Self::Outline(outline) => width(&outline.written()[0].points),
        }
    }

    /// A circle's radius or a regular polygon's side, by which the tables measure such items.
    pub fn tabulated_size(&self) -> Option<f64> {
        match self {
            Self::Egg(egg) => egg.radius().map(Number::value),
            Self::Polygon(polygon) => match polygon.sharp() {
                SharpPolygon::Regular { size, .. } if size.entry().0 == "side" => {
                    Some(size.entry().1.value())
                }
                SharpPolygon::Regular { sides, size } => {
                    Some(size.apothem(*sides) * side_per_apothem(*sides))
                }
                SharpPolygon::Rectangle { .. } | SharpPolygon::Vertices(_) => {
                    squared_side(polygon)?.to_f64().map(f64::sqrt)
                }
            },
            Self::Outline(_) => None,
        }
    }

    /// The shape at about `factor` times the size, about its own origin. At 0 it is a point.
    pub fn scaled(&self, factor: f64) -> Result<Self, Invalid> {
        let times = |length: &Number| Number::from_f64(length.value() * factor);
        Ok(match self {
            _ if factor == 1.0 => self.clone(),
            _ if factor == 0.0 => ExactEgg::circle(Number::ZERO)?.into(),
            Self::Egg(egg) if egg.radius().is_some() => ExactEgg::circle(times(egg.a())?)?.into(),
            Self::Egg(egg) => {
                // Rounding must not take a distortion past its limit, or past convexity.
                let t = Number::from_f64(egg.t().value() / factor * (1.0 - 1e-15))?;
                ExactEgg::new(times(egg.a())?, times(egg.b())?, egg.p().clone(), t)?.into()
            }
            Self::Polygon(polygon) => polygon.about(Vector::zeros(), factor)?.into(),
            Self::Outline(outline) => outline.about(Vector::zeros(), factor)?.into(),
        })
    }

    /// Whether the two have the same numbers, however those were written.
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Egg(one), Self::Egg(other)) => one.equals(other),
            (Self::Polygon(one), Self::Polygon(other)) => one.equals(other),
            (Self::Outline(one), Self::Outline(other)) => one.equals(other),
            (Self::Egg(_) | Self::Polygon(_) | Self::Outline(_), _) => false,
        }
    }

    /// The oldest version of our formats that holds it.
    pub fn version(&self) -> u32 {
        match self {
            Self::Egg(egg) if egg.even_exponent().is_some() && !egg.a().is_zero() => 1,
            Self::Egg(_) | Self::Polygon(_) => 2,
            Self::Outline(_) => 3,
        }
    }

    /// The nearest shape in floating point.
    pub fn nearest(&self) -> ItemShape {
        match self {
            Self::Egg(egg) => egg.nearest().into(),
            Self::Polygon(polygon) => polygon.nearest().clone().into(),
            Self::Outline(outline) => outline.nearest().clone().into(),
        }
    }
}

impl From<ExactEgg> for ExactShape {
    fn from(egg: ExactEgg) -> Self {
        Self::Egg(egg)
    }
}

impl From<ExactPolygon> for ExactShape {
    fn from(polygon: ExactPolygon) -> Self {
        Self::Polygon(Arc::new(polygon))
    }
}

impl From<ExactOutline> for ExactShape {
    fn from(outline: ExactOutline) -> Self {
        Self::Outline(Arc::new(outline))
    }
}

/// An item as it was written, within the limits. Its parts are shared, so copies are cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    shape: ExactShape,
    name: Option<Arc<str>>,
    rotations: Option<Arc<[Number]>>,
    fixed_at: Option<Arc<Placement>>,
    is_keep_out: bool,
}

impl Item {
    /// An item with no name and no rules.
    pub fn of(shape: impl Into<ExactShape>) -> Self {
        Self {
            shape: shape.into(),
            name: None,
            rotations: None,
            fixed_at: None,
            is_keep_out: false,
        }
    }

    /// A circle. A radius of 0 gives a point.
    pub fn circle(radius: Number) -> Result<Self, Invalid> {
        ExactEgg::circle(radius).map(Self::of)
    }

    /// An egg with a whole exponent.
    pub fn new(a: Number, b: Number, p: u32, t: Number) -> Result<Self, Invalid> {
        ExactEgg::new(a, b, p.into(), t).map(Self::of)
    }

    pub fn named(self, name: Option<Arc<str>>) -> Self {
        Self { name, ..self }
    }

    /// The same name and rules, on another shape.
    pub fn with_shape(&self, shape: impl Into<ExactShape>) -> Self {
        Self { shape: shape.into(), ..self.clone() }
    }

    /// The item with only these angles allowed, in degrees, or with any angle.
    pub fn with_rotations(self, rotations: Option<Arc<[Number]>>) -> Result<Self, Invalid> {
        if let Some(angles) = &rotations {
            if !(1..=MAX_ROTATIONS).contains(&angles.len()) {
                return Err(Invalid::RotationCount(angles.len()));
            }
            angles.iter().try_for_each(|angle| check_coordinate("rotations_deg", angle))?;
        }
        Ok(Self { rotations, ..self })
    }

    /// The item held at a pose, or free to move.
    pub fn with_fixed_pose(self, placement: Option<Placement>) -> Self {
        Self { fixed_at: placement.map(Arc::new), ..self }
    }

    /// The same shape and name as a keep-out. With no sheet in its placement, it lies on every sheet.
    pub fn kept_out_at(self, placement: Placement) -> Self {
        Self { rotations: None, is_keep_out: true, ..self.with_fixed_pose(Some(placement)) }
    }

    pub fn is_keep_out(&self) -> bool {
        self.is_keep_out
    }

    pub fn shape(&self) -> &ExactShape {
        &self.shape
    }

    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The only angles that it may take, in degrees.
    pub fn rotations(&self) -> Option<&Arc<[Number]>> {
        self.rotations.as_ref()
    }

    /// The pose that it must keep.
    pub fn fixed_pose(&self) -> Option<&Placement> {
        self.fixed_at.as_deref()
    }

    pub fn has_rules(&self) -> bool {
        self.rotations.is_some() || self.fixed_at.is_some()
    }

    /// The radius, if the item is exactly a circle, however it was written.
    pub fn radius(&self) -> Option<&Number> {
        self.shape.radius()
    }

    /// How it may move, in floating point.
    pub fn freedom(&self) -> Freedom {
        match (&self.fixed_at, &self.rotations) {
            (Some(_), _) => Freedom::Fixed,
            (None, Some(_)) => {
                Freedom::Angles(self.allowed_angles().map(|a| a.radians()).collect())
            }
            (None, None) => Freedom::Free,
        }
    }

    fn allowed_angles(&self) -> impl Iterator<Item = Angle> {
        self.rotations.iter().flat_map(|all| all.iter().cloned().map(Angle::Degrees))
    }

    /// The allowed angle that is nearest to `radians`, if only some are allowed.
    pub fn nearest_rotation(&self, radians: f64) -> Option<Angle> {
        let miss = |angle: &Angle| angle_between(angle.radians(), radians);
        self.allowed_angles().min_by(|one, other| miss(one).total_cmp(&miss(other)))
    }

    /// A pose in decimals, as the item's rules allow it: its fixed one, or at an allowed angle.
    pub fn placement_near(&self, pose: &Pose) -> Result<Placement, Invalid> {
        if let Some(fixed) = self.fixed_pose() {
            return Ok(fixed.clone());
        }
        let free = Placement::from_pose(pose)?;
        match self.nearest_rotation(pose.theta) {
            Some(angle) => Placement::turned(free.x().clone(), free.y().clone(), angle),
            None => Ok(free),
        }
    }
}
