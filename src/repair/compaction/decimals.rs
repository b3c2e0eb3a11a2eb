//! Writes a nest as a packing with short decimals.

use num_rational::BigRational;

use super::nest::{Nest, Role};
use crate::geometry::Pose;
use crate::problem::digits::to_figures;
use crate::problem::rounding::{exactly, simplest_near};
use crate::problem::{Angle, Invalid, Number, Packing, Placement};
use crate::repair::rescale::Grain;

/// The packing that became the nest `start`, with its parts and its size where they are in `nest`.
///
/// Rounding takes less than half of `slack` from any gap. Exact fits survive on the decimals' grid,
/// and with `snaps` also at plain fractions. Without it, what has not moved keeps its digits.
pub fn written(
    packing: &Packing,
    [start, nest]: [&Nest; 2],
    slack: f64,
    snaps: bool,
) -> Result<Packing, Invalid> {
    let container = packing.container();
    let exact = |value: f64| BigRational::from_float(value).unwrap_or_default();
    let rounded = |value: BigRational, step: f64| match snaps {
        true => exactly(&simplest_near(&value, step / 2.0)),
        false => Grain::at_most(1.0, step).nearest(&value),
    };
    let has_moved = |distance: f64| snaps || distance.abs() > slack / 200.0;
    let frame = Pose { theta: container.pose().theta, ..Pose::default() };
    let place = |(index, old): (usize, &Placement)| {
        let body = &nest.bodies[index];
        if body.role != Role::Part {
            return Ok(old.clone());
        }
        let [from, mut to] = [start, nest].map(|nest| frame.of(nest.bodies[index].pose));
        let mut angle = old.angle().clone();
        if nest.body_unknowns(index)[2].is_some() && has_moved((to.theta - from.theta) * body.reach)
        {
            let step = (slack / 8.0 / body.reach).to_degrees();
            angle = Angle::Degrees(rounded(exact(to.theta.to_degrees()), step)?);
            to.theta = angle.radians();
        } else {
            to.theta = from.theta;
        }
        let [from, to] = [from, to].map(|pose| pose.to_world(-body.middle));
        let coordinate = |axis: usize| {
            let center = container.center().map(|at| at[axis].exact()).unwrap_or_default();
            match has_moved(to[axis] - from[axis]) {
                true => rounded(center + exact(to[axis]), slack / 8.0),
                false => Ok(Number::clone([old.x(), old.y()][axis])),
            }
        };
        Ok(Placement::turned(coordinate(0)?, coordinate(1)?, angle)?.with_sheet_of(old))
    };
    let placements = packing.placements().iter().enumerate().map(place);
    let moved = Packing::new(packing.instance().clone(), placements.collect::<Result<_, _>>()?)?;
    if nest.stretch == start.stretch {
        return Ok(moved);
    }
    let figures = (2.0 + (nest.extent / slack).log10()).round() as usize;
    Ok(moved.with_container(container.resized(nest.stretch.map(|half| to_figures(half, figures)))?))
}
