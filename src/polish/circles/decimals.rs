//! Writes the model's unknowns as a packing.

use num_rational::BigRational;

use super::model::{HEIGHT, Model, SCALE, WIDTH, x_of};
use crate::algebra::real::Real;
use crate::problem::rounding::{Round, exactly, rounded};
use crate::problem::{
    Container, ExactEgg, Invalid, Item, Number, Packing, Placement, Restriction, Size,
};

/// The packing that the model was made from, at other values of the unknowns.
///
/// New lengths are multiples of a power of ten that is at most `grain` in the model's unit. Sizes
/// are rounded the safe way.
pub fn packing_at<R: Real>(
    start: &Packing,
    model: &Model<R>,
    values: &[R],
    grain: f64,
) -> Result<Packing, Invalid> {
    let frame = &model.frame;
    let places = -(grain.log10() + f64::nearest(&frame.unit).log10()).floor() as i32;
    let factor = |unknown: usize| values[unknown].exact() / model.start[unknown].exact();
    let growth = factor(WIDTH);
    let origin = [0, 1].map(|k| &frame.center[k] + &frame.anchor[k] * &growth);
    let place = |(index, (item, at)): (usize, (&Item, &Placement))| {
        let coordinate = |k: usize| {
            let offset = values[x_of(index) + k].exact() * &frame.unit;
            rounded(&(&origin[k] + offset), places, Round::Nearest)
        };
        match item.fixed_pose() {
            Some(_) => Ok(at.clone()),
            None => Placement::turned(coordinate(0)?, coordinate(1)?, at.angle().clone()),
        }
    };
    let placements = start.items().iter().zip(start.placements()).enumerate().map(place);
    let placements = placements.collect::<Result<_, _>>()?;
    let instance = if model.has_free_radii() {
        let resized = |(index, item): (usize, &Item)| {
            let radius = &values[model.scale_of(index)];
            // A radius that ends at 0 is about as large as the slacks are.
            let radius =
                if radius.float() < grain.sqrt() { BigRational::default() } else { radius.exact() };
            let circle = ExactEgg::circle(rounded(&(radius * &frame.unit), places, Round::Down)?)?;
            Ok(if item.fixed_pose().is_some() { item.clone() } else { item.with_shape(circle) })
        };
        let items = start.items().iter().enumerate().map(resized);
        start.instance().with_items(items.collect::<Result<_, Invalid>>()?)?
    } else if model.is_free[SCALE] {
        let scale = factor(SCALE);
        let items = start.items().iter().map(|item| scaled(item, &scale, places));
        start.instance().with_items(items.collect::<Result<_, _>>()?)?
    } else {
        let factors = [WIDTH, HEIGHT].map(|k| model.is_free[k].then(|| factor(k)));
        start.instance().clone().with_container(grown(start.container(), factors, places)?)
    };
    Packing::new(instance, placements)
}

fn scaled(item: &Item, factor: &BigRational, places: i32) -> Result<Item, Invalid> {
    match item.radius().filter(|_| item.fixed_pose().is_none()) {
        Some(old) => {
            let radius = rounded(&(old.exact() * factor), places, Round::Down)?;
            Ok(item.with_shape(ExactEgg::circle(radius)?))
        }
        None => Ok(item.clone()),
    }
}

/// The container with its free lengths times their factors, in the measure that it has.
fn grown(
    container: &Container,
    [across, up]: [Option<BigRational>; 2],
    places: i32,
) -> Result<Container, Invalid> {
    let length = |old: &Number, factor: &Option<BigRational>, places| match factor {
        Some(factor) => rounded(&(old.exact() * factor), places, Round::Up),
        None => Ok(old.clone()),
    };
    let size = match (container.size(), container.restriction()) {
        (Some(Size::Rectangle { height, .. }), Some(Restriction::Aspect(aspect))) => {
            // With an aspect of 16/9, a height of nine equal decimals gives a decimal width too.
            let parts =
                if aspect.is_fraction() { aspect.exact().denom().clone() } else { 1.into() };
            let (finer, parts) = (parts.to_string().len() as i32, BigRational::from(parts));
            let part = length(height, &across.map(|factor| factor / &parts), places + finer)?;
            let height = part.exact() * parts;
            Size::Rectangle {
                width: exactly(&(&height * aspect.exact()))?,
                height: exactly(&height)?,
            }
        }
        (Some(Size::Rectangle { width, height }), restriction) => {
            let sides = [length(width, &across, places)?, length(height, &up, places)?];
            let [width, height] = match restriction {
                Some(restriction) => restriction.apply(sides)?,
                None => sides,
            };
            Size::Rectangle { width, height }
        }
        (Some(size), _) => {
            // A scale is no length, and a side may be much shorter than the container is wide.
            let region = container.provisional_region();
            size.map_lengths(|old| {
                let finer = (region.circumradius() / old.value()).log10().round() as i32;
                length(old, &across, places + finer)
            })?
        }
        (None, _) => return Ok(container.clone()),
    };
    container.with_size(size)
}
