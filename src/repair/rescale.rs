//! Scales a packing's numbers exactly and rounds them once, so that tiny changes survive.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use rayon::prelude::*;

use crate::geometry::Vector;
use crate::problem::rounding::{Round, rounded};
use crate::problem::{Container, ExactEgg, ExactShape, Invalid, Item, Number, Packing, Placement};
use crate::verify::over_one_denominator;

/// 1 + `excess`, exactly.
pub fn one_plus(excess: f64) -> Result<BigRational, Invalid> {
    let excess = BigRational::from_float(excess).ok_or(Invalid::NotFinite(excess.to_string()))?;
    Ok(excess + BigRational::one())
}

/// The power of ten that new lengths are multiples of.
#[derive(Clone, Copy, Debug)]
pub struct Grain(i32);

impl Grain {
    /// The coarsest grain that is at most `share` of `length`.
    pub fn at_most(share: f64, length: f64) -> Self {
        Self((share.log10() + length.log10()).floor() as i32)
    }

    pub fn nearest(self, value: &BigRational) -> Result<Number, Invalid> {
        rounded(value, -self.0, Round::Nearest)
    }

    /// The packing with each item's origin at `factor` times its distance from the container's
    /// centre, and then moved by the `shift` for its index. Fixed items stay where they are.
    pub fn spread(
        self,
        packing: &Packing,
        factor: &BigRational,
        shift: impl Fn(usize) -> Vector + Sync,
    ) -> Result<Packing, Invalid> {
        let origin = [Number::ZERO, Number::ZERO];
        let [center_x, center_y] = packing.container().center().unwrap_or(&origin);
        let coordinate = |old: &Number, center: &Number, shift: f64| {
            let ([old, center], denominator) = over_one_denominator([old, center]);
            let moved = (old - &center) * factor.numer() + center * factor.denom();
            let below = denominator * factor.denom();
            let (up, down) = BigRational::from_float(shift).unwrap_or_default().into_raw();
            self.round(moved * &down + up * &below, below * down, Round::Nearest)
        };
        let place = |(index, old): (usize, &Placement)| {
            let shift = shift(index);
            let is_fixed = packing.items()[index].fixed_pose().is_some();
            if is_fixed || (factor.is_one() && shift == Vector::zeros()) {
                return Ok(old.clone());
            }
            let (x, y) =
                (coordinate(old.x(), center_x, shift.x)?, coordinate(old.y(), center_y, shift.y)?);
            Ok(Placement::turned(x, y, old.angle().clone())?.with_sheet_of(old))
        };
        let placements = packing.placements().par_iter().enumerate().map(place);
        Packing::new(packing.instance().clone(), placements.collect::<Result<_, Invalid>>()?)
    }

    /// The packing with each item that is not fixed at no more than `factor` times the size, about
    /// its own origin.
    pub fn shrink(self, packing: &Packing, factor: &BigRational) -> Result<Packing, Invalid> {
        // Equal items stay equal, and share their numbers.
        let of_run = |run: &[Item]| Ok(vec![self.shrink_item(&run[0], factor)?; run.len()]);
        let runs = packing.items().par_chunk_by(|one, other| one == other).map(of_run);
        let items = runs.collect::<Result<Vec<_>, Invalid>>()?.into_iter().flatten().collect();
        Packing::new(packing.instance().with_items(items)?, packing.placements().to_vec())
    }

    fn shrink_item(self, item: &Item, factor: &BigRational) -> Result<Item, Invalid> {
        Ok(match item.shape() {
            _ if item.fixed_pose().is_some() => item.clone(),
            ExactShape::Egg(egg) => item.with_shape(self.shrink_egg(egg, factor)?),
            shape @ ExactShape::Outline(_) => {
                item.with_shape(shape.scaled(factor.to_f64().unwrap_or(1.0).next_down())?)
            }
            ExactShape::Polygon(polygon) => {
                // Rounding the vertices one by one could dent it, so the factor is rounded instead.
                let factor = factor.to_f64().unwrap_or(1.0).next_down();
                item.with_shape(polygon.about(Vector::zeros(), factor)?)
            }
        })
    }

    fn shrink_egg(self, egg: &ExactEgg, factor: &BigRational) -> Result<ExactEgg, Invalid> {
        let axis = |old: &Number| self.scale(old, factor, Round::Down);
        if egg.is_given_by_radius() {
            return ExactEgg::circle(axis(egg.a())?);
        }
        // t is per length. One too small to matter is kept, since it has no useful grain.
        let t = match egg.t().value().abs() {
            size if size < 1e-200 => egg.t().clone(),
            size => {
                let to_zero = if egg.t().value() < 0.0 { Round::Up } else { Round::Down };
                Self::at_most(1e-17, size).scale(egg.t(), &factor.recip(), to_zero)?
            }
        };
        ExactEgg::new(axis(egg.a())?, axis(egg.b())?, egg.p().clone(), t)
    }

    /// The container at no less than `factor` times the size, in the measure that it was given in.
    pub fn grow(self, container: &Container, factor: &BigRational) -> Result<Container, Invalid> {
        let length = |old: &Number| self.scale(old, factor, Round::Up);
        match container.size().filter(|_| !factor.is_one()) {
            None => Ok(container.clone()),
            Some(size) => container.with_size(size.map_lengths(length)?),
        }
    }

    fn scale(self, old: &Number, factor: &BigRational, how: Round) -> Result<Number, Invalid> {
        let (numerator, denominator) = old.ratio();
        self.round(numerator * factor.numer(), denominator * factor.denom(), how)
    }

    /// Reducing each quotient to lowest terms would take most of the time.
    fn round(self, above: BigInt, below: BigInt, how: Round) -> Result<Number, Invalid> {
        rounded(&BigRational::new_raw(above, below), -self.0, how)
    }
}
