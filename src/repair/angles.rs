//! Turns items to the angles that their rules allow.

use std::borrow::Cow;

use num_rational::BigRational;
use num_traits::Zero;

use super::rescale::Grain;
use crate::geometry::{Placed, Pose, Vector, angle_between};
use crate::problem::{Angle, Invalid, Item, Number, Packing, Placement};
use crate::verify::Scene;

/// A turn of less than this many radians is a change of unit, and moves no centre.
const NO_TURN: f64 = 1e-12;

/// The packing with each item that is not fixed at its nearest allowed angle, in exact degrees.
pub fn at_allowed_angles(packing: &Packing) -> Result<Cow<'_, Packing>, Invalid> {
    if packing.items().iter().all(|item| item.rotations().is_none()) {
        return Ok(Cow::Borrowed(packing));
    }
    let items = packing.items().iter().zip(packing.placements()).zip(Scene::new(packing).placed());
    let placements =
        items.map(|((item, at), placed)| Ok(allowed(item, at, &placed)?.with_sheet_of(at)));
    Packing::new(packing.instance().clone(), placements.collect::<Result<_, Invalid>>()?)
        .map(Cow::Owned)
}

fn allowed(item: &Item, at: &Placement, placed: &Placed) -> Result<Placement, Invalid> {
    let nearest = item.nearest_rotation(placed.pose.theta).filter(|_| item.fixed_pose().is_none());
    let Some(angle) = nearest.filter(|angle| !is_same_turn(angle, at.angle())) else {
        return Ok(at.clone());
    };
    // A polygon turns about its middle, which may be far from its origin.
    let (middle, turned) =
        (placed.shape.interior_point(), Pose { theta: angle.radians(), ..placed.pose });
    if middle == Vector::zeros() || angle_between(placed.pose.theta, turned.theta) < NO_TURN {
        return Placement::turned(at.x().clone(), at.y().clone(), angle);
    }
    let shift = placed.pose.rotation() * middle - turned.rotation() * middle;
    let grain = Grain::at_most(1e-16, placed.shape.reach());
    let shifted = |old: &Number, shift: f64| {
        grain.nearest(&(old.exact() + BigRational::from_float(shift).unwrap_or_default()))
    };
    Placement::turned(shifted(at.x(), shift.x)?, shifted(at.y(), shift.y)?, angle)
}

/// Whether two angles plainly differ by whole turns alone.
fn is_same_turn(one: &Angle, other: &Angle) -> bool {
    let degrees = |angle: &Angle| match angle {
        Angle::Degrees(degrees) => Some(degrees.exact()),
        Angle::Radians(radians) => radians.is_zero().then(BigRational::zero),
    };
    let turn = BigRational::from_integer(360.into());
    one == other
        || degrees(one).zip(degrees(other)).is_some_and(|(a, b)| ((a - b) % turn).is_zero())
}
