//! Makes a document fit a format that holds less than ours: refusing, rescaling or rounding.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::content::Content;
use super::mapping::container_mapping;
use super::sparrow;
use crate::formats::build::{FIXED, ROTATIONS, SQUARE, circumradius, half_lengths};
use crate::formats::format::Format;
use crate::formats::strict::Family;
use crate::formats::syntax::{integer, places_past_zeros};
use crate::geometry::ContainerShape;
use crate::problem::digits::shortest;
use crate::problem::rounding::{Round, exactly, from_units, rounded, units};
use crate::problem::{
    Angle, Container, Document, ExactEgg, ExactShape, Instance, Invalid, Item, Number, Packing,
    Placement, SharpPolygon, Size,
};

/// What to do for circles when their numbers must be rounded.
#[derive(Clone, Copy, PartialEq)]
pub enum Margin {
    /// Round each number to the nearest.
    None,
    /// Also shrink the radii by more than the centres move, so that a valid packing stays valid.
    Shrink,
}

/// A document as a format can hold it.
pub struct Adapted {
    /// Absent if the original will do.
    pub document: Option<Document>,
    pub notes: Vec<String>,
}

/// What of an instance a format cannot hold, however it is packed.
pub fn obstacle(format: Format, instance: &Instance) -> Option<String> {
    let container = instance.container();
    let shape = container.shape();
    let (holds_shape, holds_turn) = match format {
        Format::Pac => (
            matches!(shape, ContainerShape::Circle | ContainerShape::Rectangle | SQUARE),
            matches!(container.turn(), Angle::Radians(_)),
        ),
        Format::Packomania => (family(container).is_some(), container.turn().is_zero()),
        Format::Shp => (true, true),
        Format::Sparrow => return sparrow::obstacle(instance),
        _ => return None,
    };
    if !instance.keep_outs().is_empty() {
        return Some("a keep-out".to_owned());
    }
    if let Some(index) = instance.items().iter().position(|item| item.radius().is_none()) {
        let kind = match instance.items()[index].shape() {
            ExactShape::Egg(_) => "an egg",
            ExactShape::Outline(_) => "an outline",
            ExactShape::Polygon(polygon) => match polygon.sharp() {
                SharpPolygon::Rectangle { .. } => "a rectangle",
                SharpPolygon::Regular { .. } | SharpPolygon::Vertices(_) => "a polygon",
            },
        };
        return Some(format!("item {}, which is {kind} and not a circle", index + 1));
    }
    match shape {
        ContainerShape::Ellipse if !holds_shape => Some("an ellipse container".to_owned()),
        ContainerShape::Vertices(_) if !holds_shape => Some("a container of vertices".to_owned()),
        _ if !holds_shape => Some(format!("a {shape} container")),
        ContainerShape::Circle => None,
        _ => (!holds_turn)
            .then(|| format!("a container that is turned by {}", container.turn().entry().0)),
    }
}

/// Says which rules a format of circles alone leaves out.
fn lost_rules(format: Format, instance: &Instance) -> Option<String> {
    let has = |rule: fn(&Item) -> bool| instance.items().iter().any(rule);
    let mut lost: Vec<_> = instance.spacing().entries().map(|(key, _)| key).collect();
    lost.extend(has(|item| item.rotations().is_some()).then_some(ROTATIONS));
    lost.extend(has(|item| item.fixed_pose().is_some()).then_some(FIXED));
    lost.extend(
        instance.container().parameters().0.iter().map(|(key, _)| *key).find(|key| *key == "free"),
    );
    let advice = "write .yaml, .json or .csv to keep them";
    (!lost.is_empty()).then(|| {
        format!("the {format} format holds no rules, so it lost {}: {advice}", lost.join(", "))
    })
}

/// Packomania's family for a container. A rectangle of equal sides is a square.
fn family(container: &Container) -> Option<Family> {
    match container.size() {
        Some(Size::Rectangle { width, height }) if width.equals(height) => Family::of_shape(SQUARE),
        _ => Family::of_shape(container.shape()),
    }
}

/// `content` must be free of any [`obstacle`], and have whatever poses and size the format needs.
pub fn adapt(format: Format, content: Content, margin: Margin) -> Result<Adapted, Invalid> {
    if format == Format::Sparrow {
        return sparrow::adapt(content).map(|(document, notes)| Adapted { document, notes });
    }
    let mut adapted = Adapted { document: None, notes: Vec::new() };
    let is_old_ampl = format == Format::Ampl && content.version() == 1;
    if !matches!(format, Format::Packomania | Format::Pac | Format::Shp) && !is_old_ampl {
        return Ok(adapted);
    }
    let mut map = Map::new(format, content);
    let own = content.instance.container();
    let container = match family(own).filter(|_| format == Format::Packomania) {
        Some(family) => family.container()?,
        // It is not written, so one that every version holds will do.
        None if format == Format::Shp && own.version() > 1 => {
            Container::new(ContainerShape::Circle, None, None)?
        }
        None => map.container(format, own)?,
    };
    let lost = lost_rules(format, content.instance);
    if lost.is_none()
        && map.is_identity()
        && container == *own
        && !numbers(content).any(Number::is_fraction)
    {
        return Ok(adapted);
    }
    let placements: Vec<Placement> =
        content.placements.iter().map(|at| map.placement(at)).collect::<Result<_, _>>()?;
    let mut items = map.items(content, false)?;
    if map.is_rounded && margin == Margin::Shrink && !placements.is_empty() {
        items = map.items(content, true)?;
    }
    adapted.notes = map.notes(&container);
    adapted.notes.extend(lost);
    let instance = Instance::new(content.instance.name().map(str::to_owned), container, items)?;
    adapted.document = Some(match placements.is_empty() {
        true => Document::Instance(instance),
        false => Document::Packing(Packing::new(instance, placements)?),
    });
    Ok(adapted)
}

/// Every number of the items and their poses.
fn numbers(content: Content<'_>) -> impl Iterator<Item = &Number> {
    let sizes = content.eggs().flat_map(|egg| [egg.a(), egg.b(), egg.t()]);
    sizes.chain(content.placements.iter().flat_map(|at| [at.x(), at.y(), at.angle().entry().1]))
}

/// Takes each point q to (q − origin) / scale, in decimals.
struct Map {
    origin: [BigRational; 2],
    scale: BigRational,
    places: i32,
    is_rounded: bool,
    is_shrunk: bool,
}

impl Map {
    fn new(format: Format, content: Content) -> Self {
        let container = content.instance.container();
        let (mut origin, mut scale) = ([integer(0), integer(0)], integer(1));
        if format == Format::Packomania {
            origin =
                container.center().map_or(origin, |center| center.each_ref().map(Number::exact));
            let [half, _] = half_lengths(container, Round::Up).unwrap_or([scale.clone(), scale]);
            scale = match container.shape().walls() {
                0 => half,
                4 => half * integer(2),
                _ => circumradius(container).unwrap_or(half),
            };
        }
        // Ten digits more than the longest number has, counted from the smallest axis but a point's.
        let longest = numbers(content).map(|number| number.text().len()).max().unwrap_or(0);
        let axes = content.eggs().map(|egg| egg.a().value().min(egg.b().value()));
        let axes = axes.filter(|axis| *axis > 0.0);
        let smallest = axes.fold(f64::INFINITY, f64::min) / scale.to_f64().unwrap_or(1.0);
        let places = (longest + 10).clamp(30, 700) as i32 - smallest.log10().min(0.0).ceil() as i32;
        Self { origin, scale, places, is_rounded: false, is_shrunk: false }
    }

    fn is_identity(&self) -> bool {
        self.scale.is_one() && self.origin == [integer(0), integer(0)]
    }

    /// What was done to reach `container`.
    fn notes(&self, container: &Container) -> Vec<String> {
        let factor = self.scale.recip();
        let action = match [factor.to_f64(), (factor - integer(1)).to_f64()] {
            _ if self.scale.is_one() => "moved".to_owned(),
            [Some(1.0), Some(excess)] => format!("rescaled by 1{excess:+.2e}"),
            [factor, _] => format!("rescaled by {}", shortest(factor.unwrap_or(f64::NAN))),
        };
        let mapping = container_mapping(container);
        let moved = format!("{action} to Packomania's container, {mapping} at the origin");
        let shrunk =
            if self.is_shrunk { ", and shrunk the radii so that they still fit" } else { "" };
        let rounded = format!("rounded to {} decimal places{shrunk}", self.places);
        let notes = [(!self.is_identity()).then_some(moved), self.is_rounded.then_some(rounded)];
        notes.into_iter().flatten().collect()
    }

    /// The image of a length, or of a coordinate along `axis`, in units of the last place.
    fn units(&mut self, number: &Number, axis: Option<usize>, round: Round) -> BigInt {
        // Reducing each quotient to lowest terms would take most of the time.
        let (mut above, mut below) = number.ratio();
        if let Some(origin) = axis.map(|axis| &self.origin[axis]) {
            (above, below) =
                (above * origin.denom() - origin.numer() * &below, below * origin.denom());
        }
        let image = BigRational::new_raw(above * self.scale.denom(), below * self.scale.numer());
        self.is_rounded = self.is_rounded
            || units(&image, self.places, Round::Down) != units(&image, self.places, Round::Up);
        units(&image, self.places, round)
    }

    fn number(
        &mut self,
        number: &Number,
        axis: Option<usize>,
        round: Round,
    ) -> Result<Number, Invalid> {
        if self.is_identity() && !number.is_fraction() {
            return Ok(number.clone());
        }
        from_units(&self.units(number, axis, round), self.places)
    }

    /// An angle or a distortion as a decimal. A small one keeps as many figures as a large one.
    fn factor(&mut self, number: &Number) -> Result<Number, Invalid> {
        if !number.is_fraction() {
            return Ok(number.clone());
        }
        let value = number.exact();
        let decimal = rounded(&value, places_past_zeros(&value, self.places), Round::Nearest)?;
        self.is_rounded |= decimal.exact() != value;
        Ok(decimal)
    }

    fn placement(&mut self, at: &Placement) -> Result<Placement, Invalid> {
        // Only circles are rescaled or have degrees here, and their angles mean nothing.
        let theta = match at.angle() {
            Angle::Radians(theta) if self.is_identity() => self.factor(theta)?,
            Angle::Radians(_) | Angle::Degrees(_) => Number::ZERO,
        };
        Placement::new(
            self.number(at.x(), Some(0), Round::Nearest)?,
            self.number(at.y(), Some(1), Round::Nearest)?,
            theta,
        )
    }

    /// The items, without their rules.
    fn items(&mut self, content: Content, shrink: bool) -> Result<Vec<Item>, Invalid> {
        let names = content.instance.items().iter().map(|item| item.name().map(Into::into));
        content
            .eggs()
            .zip(names)
            .map(|(egg, name)| Ok(self.item(egg, shrink)?.named(name)))
            .collect()
    }

    fn item(&mut self, egg: &ExactEgg, shrink: bool) -> Result<Item, Invalid> {
        match egg.radius() {
            // A centre moves by less than a unit, and the container's by as much.
            Some(radius) if shrink => {
                self.is_shrunk = true;
                Item::circle(from_units(&(self.units(radius, None, Round::Down) - 2), self.places)?)
            }
            Some(radius) => Item::circle(self.number(radius, None, Round::Nearest)?),
            None => {
                let [a, b] = [egg.a(), egg.b()].map(|n| self.number(n, None, Round::Nearest));
                ExactEgg::new(a?, b?, egg.p().clone(), self.factor(egg.t())?).map(Item::of)
            }
        }
    }

    /// The container in decimals, rounded outward. A .pac gives a square by its apothem.
    fn container(&mut self, format: Format, own: &Container) -> Result<Container, Invalid> {
        let mut outward = |length: &Number| self.number(length, None, Round::Up);
        let size = match own.size() {
            None => None,
            Some(Size::Side(_) | Size::Circumradius(_)) if format == Format::Pac => {
                let [half, _] = half_lengths(own, Round::Up).unwrap_or_default();
                let half = outward(&exactly(&half)?)?;
                self.is_rounded |= matches!(own.size(), Some(Size::Circumradius(_)));
                Some(Size::Apothem(half))
            }
            Some(size) => Some(size.map_lengths(outward)?),
        };
        let center = match own.center() {
            Some([x, y]) => {
                Some([self.number(x, None, Round::Nearest)?, self.number(y, None, Round::Nearest)?])
            }
            None => None,
        };
        let turn = match (own.shape(), own.turn()) {
            (ContainerShape::Circle, _) | (_, Angle::Degrees(_)) => Number::ZERO,
            (_, Angle::Radians(turn)) => self.factor(turn)?,
        };
        Container::new(own.shape(), size, center)?.with_turn(Angle::Radians(turn))
    }
}
