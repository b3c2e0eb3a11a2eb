//! Items, containers and poses in code, with the keys that files give them.

use std::borrow::Cow;

use super::error::Error;
use super::value::{Value, expected};
use crate::formats::{CommonItem, parse_container, parse_item, placement_of};
use crate::problem::{Angle, Container, ExactShape, Invalid, Item, Parameters, Placement, excerpt};

/// The keys that an item has besides those of its shape.
const ITEM_KEYS: [&str; 10] = [
    "name",
    "count",
    "rotations_deg",
    "fixed",
    "keep_out",
    "sheet",
    "x",
    "y",
    "theta",
    "theta_deg",
];

/// An item or a container, as the keys and values of its mapping in a file.
///
/// It is checked when it is used, as by [`InstanceSpec::build`](crate::InstanceSpec::build).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Spec(Vec<(Cow<'static, str>, Value)>);

impl Spec {
    /// A `shape` such as `circle`, `rectangle` or `hexagon`, with no size yet.
    pub fn new(shape: &str) -> Self {
        Self::default().with("shape", shape)
    }

    /// A container as `--container` takes it, such as `polygon:5` or `unit-square`.
    pub fn parse_container(text: &str) -> Result<Self, Error> {
        Ok(Self::of_container(&parse_container(text).map_err(Error::invalid)?))
    }

    /// An item as `--item` takes it, such as `polygon:6`, whose side is 1.
    pub fn parse_item(text: &str) -> Result<Self, Error> {
        let CommonItem { item, turn } = parse_item(text).map_err(Error::invalid)?;
        let (key, angle) = turn.entry();
        let spec = Self::of_item(&item);
        Ok(if turn.is_zero() { spec } else { spec.with(key, Value::exactly(angle)) })
    }

    /// A circle, as an item or a container.
    pub fn circle(radius: impl Into<Value>) -> Self {
        Self::new("circle").with("radius", radius)
    }

    /// An ellipse with the half-axes a and b, as an item or a container.
    pub fn ellipse(a: impl Into<Value>, b: impl Into<Value>) -> Self {
        Self::new("ellipse").with("a", a).with("b", b)
    }

    /// A rectangle about its centre, as an item or a container.
    pub fn rectangle(width: impl Into<Value>, height: impl Into<Value>) -> Self {
        Self::new("rectangle").with("width", width).with("height", height)
    }

    /// A polygon with these points as its vertices, as an item or a container. A point's third number
    /// is the bulge of an arc to the next, and the key `holes` takes a list of such rings.
    pub fn polygon(vertices: impl Into<Value>) -> Self {
        Self::new("polygon").with("vertices", vertices)
    }

    /// Sets a key, in place of any value that it had.
    pub fn with(mut self, key: impl Into<Cow<'static, str>>, value: impl Into<Value>) -> Self {
        let (key, value) = (key.into(), value.into());
        match self.0.iter_mut().find(|(own, _)| *own == key) {
            Some(entry) => entry.1 = value,
            None => self.0.push((key, value)),
        }
        self
    }

    /// Makes it an item that stays at a pose.
    pub fn fixed_at(mut self, pose: impl Into<Pose>) -> Self {
        let Pose { x, y, angle, in_degrees, sheet } = pose.into();
        self.0.retain(|(key, _)| !key.starts_with("theta") && key != "sheet");
        self.0.extend(sheet.map(|sheet| ("sheet".into(), sheet.into())));
        let key = if in_degrees { "theta_deg" } else { "theta" };
        self.with("x", x).with("y", y).with(key, angle).with("fixed", true)
    }

    /// The value of a key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.entries().find(|(own, _)| *own == key).map(|(_, value)| value)
    }

    /// Each key with its value.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(key, value)| (key.as_ref(), value))
    }

    fn of(parameters: &Parameters) -> Self {
        Self(parameters.0.iter().map(|(key, value)| ((*key).into(), Value::of(value))).collect())
    }

    #[doc(hidden)]
    pub fn of_container(container: &Container) -> Self {
        Self::of(&container.parameters())
    }

    #[doc(hidden)]
    pub fn of_item(item: &Item) -> Self {
        let mut spec = Self::of(&item.shape().parameters());
        spec.0.extend(item.name().map(|name| ("name".into(), name.into())));
        spec.0.extend(item.rotations().map(|all| ("rotations_deg".into(), Value::list_of(all))));
        match item.fixed_pose() {
            Some(placement) if item.is_keep_out() => {
                spec.fixed_at(Pose::of(placement)).with("keep_out", true)
            }
            Some(placement) => spec.fixed_at(Pose::of(placement)),
            None => spec,
        }
    }

    /// The values of the `known` keys. Any further key must be one of the `others`.
    fn parameters(&self, known: &[&'static str], others: &[&str]) -> Result<Parameters, Error> {
        let mut parameters = Parameters::default();
        for (key, value) in self.entries().filter(|(key, _)| !others.contains(key)) {
            let Some(key) = known.iter().find(|known| **known == key) else {
                let (key, known) = (excerpt(key), [known, others].concat().join(", "));
                return Err(Error::invalid(format!("unknown key `{key}`: the keys are {known}")));
            };
            parameters.push(key, value.parameter(key)?);
        }
        Ok(parameters)
    }

    #[doc(hidden)]
    pub fn container(&self) -> Result<Container, Error> {
        let parameters = self.parameters(&Container::KEYS, &[]);
        let built =
            parameters.and_then(|keys| Container::from_parameters(keys).map_err(Error::invalid));
        built.map_err(|error| error.at("container"))
    }

    /// The item, and how many there are of it.
    #[doc(hidden)]
    pub fn item(&self) -> Result<(Item, u64), Error> {
        let shape = ExactShape::from_parameters(self.parameters(&ExactShape::KEYS, &ITEM_KEYS)?);
        let name =
            self.get("name").map(|name| name.as_str().ok_or_else(|| expected("name", "text")));
        let rotations = self.get("rotations_deg").map(|all| all.numbers("rotations_deg"));
        let item =
            Item::of(shape.map_err(Error::invalid)?).named(name.transpose()?.map(Into::into));
        let item = item.with_rotations(rotations.transpose()?.map(Into::into));
        let item = item.map_err(Error::invalid)?;
        let (pose, count) = (self.fixed_pose()?, self.count()?);
        if pose.is_some() && count > 1 {
            return Err(Error::invalid("a fixed item takes no count: give each its own pose"));
        }
        let placement = pose.map(|pose| pose.placement(&item)).transpose()?;
        let placement = match (placement, self.get("sheet")) {
            (Some(at), Some(sheet)) => {
                Some(at.on_sheet(&sheet.number("sheet")?).map_err(Error::invalid)?)
            }
            (None, Some(_)) => return Err(Error::invalid("only an item with a pose has a sheet")),
            (placement, None) => placement,
        };
        Ok(match placement {
            Some(at) if self.truth("keep_out")? => (item.kept_out_at(at), count),
            placement => (item.with_fixed_pose(placement), count),
        })
    }

    /// The item for an input of poses, with the turn that is added to their angles.
    #[doc(hidden)]
    pub fn common_item(&self) -> Result<CommonItem, Error> {
        let turn = match ["theta", "theta_deg"].map(|key| self.get(key)) {
            [None, None] => Angle::ZERO,
            [Some(radians), None] => Angle::Radians(radians.number("theta")?),
            [None, Some(degrees)] => Angle::Degrees(degrees.number("theta_deg")?),
            [Some(_), Some(_)] => return Err(Error::invalid(Invalid::TwoAngles)),
        };
        let mut upright = self.clone();
        upright.0.retain(|(key, _)| key != "theta" && key != "theta_deg");
        match upright.item()? {
            (item, 1) if item.fixed_pose().is_none() => Ok(CommonItem { item, turn }),
            _ => {
                Err(Error::invalid("the input places the items, so count and fixed are not taken"))
            }
        }
    }

    fn count(&self) -> Result<u64, Error> {
        let count = self.get("count").map_or(Some(1.0), Value::as_f64);
        let whole = count.filter(|count| *count >= 1.0 && count.fract() == 0.0);
        whole.map(|count| count as u64).ok_or_else(|| expected("count", "a whole number from 1"))
    }

    fn truth(&self, key: &str) -> Result<bool, Error> {
        match self.get(key) {
            None => Ok(false),
            Some(Value::Bool(truth)) => Ok(*truth),
            Some(_) => Err(expected(key, "true or false")),
        }
    }

    fn fixed_pose(&self) -> Result<Option<Pose>, Error> {
        let is_keep_out = self.truth("keep_out")?;
        let is_fixed = self.truth("fixed")? || is_keep_out;
        let fault = match ["x", "y", "theta", "theta_deg"].map(|key| self.get(key).cloned()) {
            [None, None, None, None] if !is_fixed => return Ok(None),
            [None, None, None, None] if is_keep_out => return Ok(Some([0, 0].into())),
            _ if !is_fixed => "only a fixed item has its own pose: give the others' to the packing",
            [.., Some(_), Some(_)] => "there are two angles: give either theta or theta_deg",
            [Some(x), Some(y), _, Some(degrees)] => return Ok(Some(Pose::degrees(x, y, degrees))),
            [Some(x), Some(y), theta, None] => {
                return Ok(Some(Pose::new(x, y, theta.unwrap_or(0.into()))));
            }
            _ => "a fixed item needs a pose, with both x and y",
        };
        Err(Error::invalid(fault))
    }
}

/// Where an item lies. The arrays `[x, y]` and `[x, y, radians]` convert into one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pose {
    /// The x of the origin of the item's frame.
    pub x: Value,
    /// Its y.
    pub y: Value,
    /// The item's anticlockwise turn about that point.
    pub angle: Value,
    /// Whether the angle is in degrees, and not in radians.
    pub in_degrees: bool,
    /// Which copy of the container it lies on, from 1. With none, that is the first.
    pub sheet: Option<u32>,
}

impl Pose {
    /// A pose with its angle in radians.
    pub fn new(x: impl Into<Value>, y: impl Into<Value>, radians: impl Into<Value>) -> Self {
        Self { x: x.into(), y: y.into(), angle: radians.into(), in_degrees: false, sheet: None }
    }

    /// A pose with its angle in degrees. They are exact for a polygon, and for an item with
    /// `rotations_deg`. Another item's become radians, as in a file.
    pub fn degrees(x: impl Into<Value>, y: impl Into<Value>, degrees: impl Into<Value>) -> Self {
        Self { in_degrees: true, ..Self::new(x, y, degrees) }
    }

    #[doc(hidden)]
    pub fn of(placement: &Placement) -> Self {
        let [x, y] = [placement.x(), placement.y()].map(Value::exactly);
        let pose = match placement.angle() {
            Angle::Radians(angle) => Self::new(x, y, Value::exactly(angle)),
            Angle::Degrees(angle) => Self::degrees(x, y, Value::exactly(angle)),
        };
        Self { sheet: placement.given_sheet(), ..pose }
    }

    #[doc(hidden)]
    pub fn placement(&self, item: &Item) -> Result<Placement, Error> {
        let angle = match self.in_degrees {
            true => Angle::Degrees(self.angle.number("theta_deg")?),
            false => Angle::Radians(self.angle.number("theta")?),
        };
        let placement = placement_of(item, self.x.number("x")?, self.y.number("y")?, angle);
        let on_sheet =
            |at: Placement| self.sheet.iter().try_fold(at, |at, &it| at.on_sheet(&it.into()));
        placement.and_then(on_sheet).map_err(Error::invalid)
    }
}

impl<T: Into<Value>> From<[T; 2]> for Pose {
    fn from([x, y]: [T; 2]) -> Self {
        Self::new(x, y, 0)
    }
}

impl<T: Into<Value>> From<[T; 3]> for Pose {
    fn from([x, y, radians]: [T; 3]) -> Self {
        Self::new(x, y, radians)
    }
}
