//! Items whose sizes are free.
//!
//! A size is a circle's radius, a regular polygon's side, and otherwise the factor on the item as it
//! was given.

use std::f64::consts::PI;

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::{ExactEgg, ExactShape, Instance, Invalid, Item, Number, Packing};
use crate::geometry::{FreeSize, Layout};

/// The size of an item that was `given`, once it has the shape `now`. A fixed item's counts as 0.
fn size(given: &Item, now: &ExactShape) -> BigRational {
    match (given.fixed_pose(), given.radius()) {
        (Some(_), _) => BigRational::zero(),
        (None, Some(_)) => now.length(),
        (None, None) => {
            let own = BigRational::from_float(given.shape().tabulated_size().unwrap_or(1.0));
            own.unwrap_or_default() * now.length() / given.shape().length()
        }
    }
}

/// The sum of the sizes that the items which were `given` have `now`.
pub fn sum_of_sizes(given: &Instance, now: &Instance) -> BigRational {
    given.items().iter().zip(now.items()).map(|(given, now)| size(given, now.shape())).sum()
}

/// An instance whose items are about as large as they will end up, and none of which is a point.
/// Searches and models scale these, since the sizes that were given may be far off.
#[derive(Clone)]
pub struct Resizable {
    pub instance: Instance,
    sizes: Vec<FreeSize>,
}

impl Resizable {
    /// The `given` items, of equal areas that `fill` a share of the container, or as large as those
    /// of a `start`. The container must have a size.
    pub fn new(given: &Instance, start: Option<&Instance>, fill: f64) -> Result<Self, Invalid> {
        let Layout { region, items, rules } = given.unsolved_layout();
        let fixed = (0..items.len()).filter(|&index| rules.is_fixed(index));
        let taken: f64 = fixed.clone().map(|index| items[index].shape.area()).sum();
        let room = (region.area() - taken).max(0.05 * region.area());
        let spaced = (fill * room / (items.len() - fixed.count()).max(1) as f64 / PI).sqrt();
        // In a thin container, a disc's diameter is limited by about its area over its length.
        let spaced = spaced.min(0.25 * region.area() / region.circumradius());
        let radius = (spaced - rules.clearance / 2.0).max(0.2 * spaced);
        let resized = |(index, item): (usize, &Item)| {
            if item.fixed_pose().is_some() {
                return Ok(item.clone());
            }
            let unit_circle = || ExactEgg::circle(Number::ONE).map(ExactShape::from);
            let own = if item.radius().is_some() { unit_circle()? } else { item.shape().clone() };
            let usual = radius / (own.nearest().area() / PI).sqrt();
            let started = start.and_then(|start| start.items().get(index));
            let started = started.map(|theirs| theirs.shape().length() / own.length());
            let factor = started
                .and_then(|it| it.to_f64())
                .map_or(usual, |it| it.max(FreeSize::LEAST * usual));
            own.scaled(factor).map(|shape| item.with_shape(shape))
        };
        let items = given.items().iter().enumerate().map(resized).collect::<Result<Vec<_>, _>>()?;
        let free = |(given, now): (&Item, &Item)| FreeSize {
            unscaled: size(given, now.shape()).to_f64().unwrap_or(0.0),
            factor: 1.0,
        };
        let sizes = given.items().iter().zip(&items).map(free).collect();
        Ok(Self { instance: given.with_items(items)?, sizes })
    }

    /// A layout of [`Self::instance`], with its sizes set free.
    pub fn freed(&self, mut layout: Layout) -> Layout {
        layout.rules.sizes.clone_from(&self.sizes);
        layout
    }
}

/// The `given` items in their container, at the poses and the sizes of those of a packing.
pub fn at_sizes_of(given: &Instance, packing: &Packing) -> Result<Packing, Invalid> {
    let resized = |(own, theirs): (&Item, &Item)| {
        let (from, to) = (own.shape(), theirs.shape());
        let shape = match own.radius() {
            _ if own.fixed_pose().is_some() => from.clone(),
            Some(_) if to.radius().is_some() => to.clone(),
            Some(_) => ExactEgg::circle(Number::from_f64(to.nearest().half_thickness())?)?.into(),
            None => from.scaled((to.length() / from.length()).to_f64().unwrap_or(1.0))?,
        };
        Ok(own.with_shape(shape))
    };
    let items = given.items().iter().zip(packing.items()).map(resized);
    let instance = given.with_items(items.collect::<Result<_, Invalid>>()?)?;
    let pose = |(own, theirs): (&Item, &_)| own.fixed_pose().unwrap_or(theirs).clone();
    Packing::new(instance, given.items().iter().zip(packing.placements()).map(pose).collect())
}
