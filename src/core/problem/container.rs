//! A checked container, with exact numbers.

use num_bigint::BigInt;

use super::length::{check_coordinate, check_length};
use super::parameters::wrong_size;
use super::polygon::check_sides;
use super::rounding::exactly;
use super::{
    Angle, ExactOutline, Invalid, Number, Parameters, RegularSize, Restriction, Size, Value,
    Vertices, excerpt,
};
use crate::geometry::{ContainerShape, Cover, Pose, Region, Vector};

/// Where a container lies.
#[derive(Clone, Debug, PartialEq)]
pub enum Center {
    /// Nothing was written, which means the origin.
    Unwritten,
    At([Number; 2]),
    /// Wherever suits the items best.
    Fit,
}

/// A shape, with as much of its size and place as was given.
#[derive(Clone, Debug, PartialEq)]
pub struct Container {
    shape: ContainerShape,
    /// A container of vertices always has one.
    size: Option<Size>,
    /// With a size, it binds [`Self::resized`].
    restriction: Option<Restriction>,
    /// Whether files say which side of a strip is `free`. They hold no other restriction beside a size.
    states_strip: bool,
    center: Center,
    turn: Angle,
}

impl Container {
    /// Every key that a container may have.
    pub const KEYS: [&str; 21] = [
        "shape",
        "sides",
        "apothem",
        "circumradius",
        "side",
        "radius",
        "diameter",
        "width",
        "height",
        "center",
        "a",
        "b",
        "vertices",
        "holes",
        "scale",
        "theta",
        "theta_deg",
        "aspect",
        "max_width",
        "max_height",
        "free",
    ];

    /// An upright container.
    pub fn new(
        shape: ContainerShape,
        size: Option<Size>,
        center: Option<[Number; 2]>,
    ) -> Result<Self, Invalid> {
        let center = center.map_or(Center::Unwritten, Center::At);
        Self { shape, size, restriction: None, states_strip: false, center, turn: Angle::ZERO }
            .checked()
    }

    fn checked(self) -> Result<Self, Invalid> {
        self.shape.sides().map(check_sides).transpose()?;
        if self.size.is_none() && matches!(self.shape, ContainerShape::Vertices(_)) {
            return Err(Invalid::SidesOrVertices);
        }
        let size = self.size.iter().map(|size| (size.suits(&self.shape), size.entries()));
        let limits = self.restriction.iter().map(|one| (one.suits(&self.shape), one.entries()));
        for (suits, entries) in size.chain(limits) {
            if !suits {
                let key = entries.first().map_or("vertices", |(key, _)| key);
                return Err(Invalid::SizeOfOtherShape { shape: self.shape.keyword(), key });
            }
            entries.into_iter().try_for_each(|(key, length)| check_length(key, length))?;
        }
        if let (ContainerShape::Vertices(polygon), Some([(_, scale)])) =
            (&self.shape, self.size.as_ref().map(Size::entries).as_deref())
        {
            let scaled = polygon.scaled(scale.value());
            for length in [scaled.inner_radius(), scaled.farthest_distance(Vector::zeros())] {
                check_length("the scaled polygon's size", &Number::from_f64(length)?)?;
            }
        }
        self.center().into_iter().flatten().try_for_each(|q| check_coordinate("center", q))?;
        let (key, angle) = self.turn.entry();
        check_coordinate(key, angle)?;
        Ok(self)
    }

    /// Builds a container from its keys.
    pub fn from_parameters(mut keys: Parameters) -> Result<Self, Invalid> {
        let center = match keys.take("center") {
            None => Center::Unwritten,
            Some(Value::Word(word)) if word.eq_ignore_ascii_case("fit") => Center::Fit,
            Some(Value::Numbers(at)) if at.len() == 2 => Center::At([at[0].clone(), at[1].clone()]),
            Some(_) => {
                return Err(Invalid::Expected { key: "center", what: "a point [x, y], or fit" });
            }
        };
        let turn = match (keys.take_number("theta")?, keys.take_number("theta_deg")?) {
            (Some(_), Some(_)) => return Err(Invalid::TwoAngles),
            (None, Some(degrees)) => Angle::Degrees(degrees),
            (radians, None) => radians.map_or(Angle::ZERO, Angle::Radians),
        };
        let free = keys.take("free");
        let (shape, size, mut restriction) =
            ExactOutline::unless_convex(keys, shape_and_size, |outline, others| {
                let shape = ContainerShape::Vertices(outline.nearest().hull(Cover::Inner));
                let scale = scale_of(&shape, others)?;
                Ok((shape, Some(Size::Outline { outline: outline.into(), scale }), None))
            })?;
        if let Some(free) = &free {
            restriction = Some(strip(free, size.as_ref())?);
        }
        Self { shape, size, restriction, states_strip: free.is_some(), center, turn: Angle::ZERO }
            .with_turn(turn)
    }

    /// The keys that [`Self::from_parameters`] builds it from.
    pub fn parameters(&self) -> Parameters {
        let mut keys = Parameters::default();
        keys.push("shape", self.shape.keyword());
        if let Some(sides) = self.shape.sides() {
            keys.push("sides", sides);
        }
        if let Some(Size::Vertices { vertices, .. }) = &self.size {
            keys.push("vertices", Value::Points(vertices.written().clone()));
        }
        if let Some(outline) = self.outline() {
            keys = outline.parameters();
        }
        let lengths = self.size.as_ref().map(Size::entries);
        let lengths = lengths.or_else(|| self.restriction.as_ref().map(Restriction::entries));
        lengths.into_iter().flatten().for_each(|(key, length)| keys.push(key, length));
        match &self.restriction {
            Some(Restriction::Height(_)) if self.states_strip => keys.push("free", "width"),
            Some(Restriction::Width(_)) if self.states_strip => keys.push("free", "height"),
            _ => {}
        }
        match &self.center {
            Center::Unwritten => {}
            Center::At(point) => keys.push("center", Value::Numbers(point.clone().into())),
            Center::Fit => keys.push("center", "fit"),
        }
        if !self.turn.is_zero() {
            let (key, angle) = self.turn.entry();
            keys.push(key, angle);
        }
        keys
    }

    pub fn with_size(&self, size: Size) -> Result<Self, Invalid> {
        Self { size: Some(size), ..self.clone() }.checked()
    }

    pub fn with_center(&self, center: Center) -> Result<Self, Invalid> {
        Self { center, ..self.clone() }.checked()
    }

    pub fn with_turn(&self, turn: Angle) -> Result<Self, Invalid> {
        Self { turn: if turn.is_zero() { Angle::ZERO } else { turn }, ..self.clone() }.checked()
    }

    /// The same container, free to change its size but not its proportions.
    pub fn with_own_aspect(&self) -> Result<Self, Invalid> {
        let restriction = match self.size.as_ref().map(Size::entries).as_deref() {
            Some([(_, across), (_, up)]) => {
                Some(Restriction::Aspect(exactly(&(across.exact() / up.exact()))?))
            }
            _ => None,
        };
        Self { restriction, states_strip: false, ..self.clone() }.checked()
    }

    /// The container with no restriction, if it has a size.
    pub fn settled(&self) -> Self {
        Self {
            restriction: self.restriction.clone().filter(|_| self.size.is_none()),
            states_strip: false,
            ..self.clone()
        }
    }

    /// The container as a file of some version holds it. From version 3 on, a strip stays one.
    pub fn as_written(&self, version: u32) -> Self {
        let is_strip =
            matches!(self.restriction, Some(Restriction::Width(_) | Restriction::Height(_)));
        match version >= 3 && is_strip && self.size.is_some() {
            true => Self { states_strip: true, ..self.clone() },
            false => self.settled(),
        }
    }

    /// This container at a [`Region::stretch`], or as near to it as its restriction allows.
    pub fn resized(&self, stretch: Vector) -> Result<Self, Invalid> {
        let two_lengths = |factor: f64| {
            let lengths =
                [Number::from_f64(factor * stretch.x)?, Number::from_f64(factor * stretch.y)?];
            match &self.restriction {
                Some(restriction) => restriction.apply(lengths),
                None => Ok(lengths),
            }
        };
        let length = Number::from_f64(stretch.x)?;
        self.with_size(match (&self.shape, &self.size) {
            (ContainerShape::Polygon { .. }, _) => Size::Apothem(length),
            (ContainerShape::Circle, _) => Size::Radius(length),
            (ContainerShape::Rectangle, _) => {
                two_lengths(2.0).map(|[width, height]| Size::Rectangle { width, height })?
            }
            (ContainerShape::Ellipse, _) => {
                two_lengths(1.0).map(|[a, b]| Size::Ellipse { a, b })?
            }
            (ContainerShape::Vertices(_), size) => size
                .as_ref()
                .ok_or(Invalid::SidesOrVertices)?
                .map_lengths(|_| Ok(length.clone()))?,
        })
    }

    pub fn shape(&self) -> ContainerShape {
        self.shape.clone()
    }

    /// The whole size. A strip has none, though it has one length: see [`Self::restriction`].
    pub fn size(&self) -> Option<&Size> {
        self.size.as_ref()
    }

    /// Its outline before any scale, if it has inward corners, holes or arcs.
    pub fn outline(&self) -> Option<&ExactOutline> {
        if let Some(Size::Outline { outline, .. }) = &self.size { Some(outline) } else { None }
    }

    pub fn restriction(&self) -> Option<&Restriction> {
        self.restriction.as_ref()
    }

    /// The centre, if one was written. Otherwise it is the origin, unless it is to be fitted.
    pub fn center(&self) -> Option<&[Number; 2]> {
        match &self.center {
            Center::At(point) => Some(point),
            Center::Unwritten | Center::Fit => None,
        }
    }

    /// Whether the centre is `fit`.
    pub fn has_free_center(&self) -> bool {
        self.center == Center::Fit
    }

    /// Its turn about its centre.
    pub fn turn(&self) -> &Angle {
        &self.turn
    }

    /// The oldest version of our formats that holds it.
    pub fn version(&self) -> u32 {
        if self.outline().is_some() || self.states_strip {
            return 3;
        }
        let is_old_shape = match self.shape {
            ContainerShape::Polygon { .. } | ContainerShape::Circle | ContainerShape::Rectangle => {
                true
            }
            ContainerShape::Ellipse | ContainerShape::Vertices(_) => false,
        };
        let is_restricted = self.size.is_none() && self.restriction.is_some();
        let is_old =
            is_old_shape && !is_restricted && !self.has_free_center() && self.turn.is_zero();
        if is_old { 1 } else { 2 }
    }

    /// The centre in floating point.
    pub fn center_point(&self) -> Vector {
        self.center().map_or(Vector::zeros(), |[x, y]| Vector::new(x.value(), y.value()))
    }

    /// The container's own frame in floating point.
    pub fn pose(&self) -> Pose {
        Pose { center: self.center_point(), theta: self.turn.radians() }
    }

    /// The container in floating point, if it has a size.
    pub fn region(&self) -> Option<Region> {
        self.size.as_ref().map(|_| self.provisional_region())
    }

    /// The container in floating point, with arbitrary values for any lengths that are not given.
    pub fn provisional_region(&self) -> Region {
        let Pose { center, theta } = self.pose();
        let outline = self.outline().map(|outline| outline.nearest().clone());
        let mut region = Region { center, theta, outline, ..Region::unit(self.shape()) };
        if let Some(restriction) = &self.restriction {
            (region.sizing, region.stretch) = restriction.sizing();
        }
        if let Some(size) = &self.size {
            region.stretch = size.stretch(&self.shape);
        }
        region
    }
}

type ShapeAndSize = (ContainerShape, Option<Size>, Option<Restriction>);

fn shape_and_size(mut keys: Parameters) -> Result<ShapeAndSize, Invalid> {
    let (word, sides) = keys.take_shape()?;
    let word = word.or(keys.has("vertices").then(|| "polygon".to_owned())).ok_or_else(|| {
        Invalid::Keys("the container needs a `shape`: polygon, circle, rectangle or ellipse".into())
    })?;
    let points = if word == "polygon" { keys.take_vertices()? } else { None };
    if word == "circle"
        && !keys.has("radius")
        && let Some(diameter) = keys.take_number("diameter")?
    {
        check_length("diameter", &diameter)?;
        keys.push("radius", &exactly(&(diameter.exact() / BigInt::from(2)))?);
    }
    let given = keys.into_numbers()?;
    let shape = match (word.as_str(), sides, points) {
        ("circle", ..) => ContainerShape::Circle,
        ("rectangle", ..) => ContainerShape::Rectangle,
        ("ellipse", ..) => ContainerShape::Ellipse,
        ("polygon", Some(sides), None) => ContainerShape::Polygon { sides },
        ("polygon", None, Some(points)) => {
            let vertices = Vertices::new(points)?;
            let shape = ContainerShape::Vertices(vertices.nearest());
            let scale = scale_of(&shape, &given)?;
            return Ok((shape, Some(Size::Vertices { vertices, scale }), None));
        }
        ("polygon", ..) => return Err(Invalid::SidesOrVertices),
        _ => {
            let supported = "a container is a circle, a rectangle, an ellipse, a polygon such as \
                             polygon:5, or unit-square";
            return Err(Invalid::UnknownShape { found: excerpt(&word), supported });
        }
    };
    let (size, restriction) = (size_of(&given), restriction_of(&given));
    if size.is_none() && restriction.is_none() && !given.is_empty() {
        return Err(wrong_size(&word, sizing_keys(&shape), &given));
    }
    Ok((shape, size, restriction))
}

/// The scale among the other keys of a container of vertices.
fn scale_of(shape: &ContainerShape, given: &[(&str, Number)]) -> Result<Option<Number>, Invalid> {
    match given {
        [] => Ok(None),
        [("scale", scale)] => Ok(Some(scale.clone())),
        _ => Err(wrong_size("polygon", sizing_keys(shape), given)),
    }
}

/// The restriction that the value of `free` stands for.
fn strip(free: &Value, size: Option<&Size>) -> Result<Restriction, Invalid> {
    match (free, size) {
        (Value::Word(side), Some(Size::Rectangle { height, .. })) if side == "width" => {
            Ok(Restriction::Height(height.clone()))
        }
        (Value::Word(side), Some(Size::Rectangle { width, .. })) if side == "height" => {
            Ok(Restriction::Width(width.clone()))
        }
        _ => Err(Invalid::Expected {
            key: "free",
            what: "width or height, in a rectangle that has both",
        }),
    }
}

fn sizing_keys(shape: &ContainerShape) -> &'static str {
    match shape {
        ContainerShape::Polygon { .. } => RegularSize::KEYS,
        ContainerShape::Circle => "its radius alone, or its diameter",
        ContainerShape::Rectangle => {
            "both width and height, one of them for a strip, aspect, or max_width and max_height"
        }
        ContainerShape::Ellipse => "both a and b, or aspect",
        ContainerShape::Vertices(_) => "its vertices and scale",
    }
}

/// The whole size that some keys give. They are in alphabetical order.
fn size_of(given: &[(&str, Number)]) -> Option<Size> {
    match given {
        [("radius", radius)] => Some(Size::Radius(radius.clone())),
        [("height", height), ("width", width)] => {
            Some(Size::Rectangle { width: width.clone(), height: height.clone() })
        }
        [("a", a), ("b", b)] => Some(Size::Ellipse { a: a.clone(), b: b.clone() }),
        _ => RegularSize::of(given).map(Size::from),
    }
}

/// The restriction that some keys give. They are in alphabetical order.
fn restriction_of(given: &[(&str, Number)]) -> Option<Restriction> {
    let at_most = |width: Option<&Number>, height: Option<&Number>| Restriction::AtMost {
        width: width.cloned(),
        height: height.cloned(),
    };
    Some(match given {
        [("aspect", aspect)] => Restriction::Aspect(aspect.clone()),
        [("width", width)] => Restriction::Width(width.clone()),
        [("height", height)] => Restriction::Height(height.clone()),
        [("max_width", width)] => at_most(Some(width), None),
        [("max_height", height)] => at_most(None, Some(height)),
        [("max_height", height), ("max_width", width)] => at_most(Some(width), Some(height)),
        _ => return None,
    })
}
