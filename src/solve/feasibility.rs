//! Reasons, found before any search, why an instance can have no packing.
//!
//! Each test is one-sided. Passing them all does not mean that the items fit.

use std::f64::consts::FRAC_PI_2;

use super::outcome::SolveError;
use crate::geometry::{
    Boundary, ContainerShape, Cover, Freedom, ItemShape, Layout, Placed, Pose, Region, Sizing,
    Vector, unit,
};
use crate::problem::digits::figures;
use crate::problem::{Container, Instance, Item, Objective, Packing, excerpt};
use crate::verify::{Offence, Verdict, verify};
use crate::wording::describe_bounds;

/// A length or an area must pass its limit by this share, which is far more than rounding error.
const ALLOWANCE: f64 = 1.0 + 1e-9;

/// Refuses rules that contradict each other, and items that plainly cannot fit.
pub(super) fn check(instance: &Instance, objective: Objective) -> Result<(), SolveError> {
    let layout = instance.unsolved_layout().centered();
    if objective.keeps_container() && instance.container().size().is_none() {
        return Err(SolveError::NoSize);
    }
    check_fixed_items(instance, objective)?;
    let has_no_extent = |item: &Placed| item.shape.disc_radius() == Some(0.0);
    let Layout { items, rules, .. } = &layout;
    let gap = rules.margin + if items.len() > 1 { rules.clearance } else { 0.0 };
    if !objective.keeps_container() && gap == 0.0 && items.iter().all(has_no_extent) {
        let cause = "the items are all points, which need no room: give a clearance";
        return Err(SolveError::Contradiction(cause.into()));
    }
    match objective {
        Objective::Smallest => check_limits(instance, &layout),
        Objective::KeepContainer => {
            check_room(instance, &layout).and_then(|()| check_area(&layout, layout.region.area()))
        }
        Objective::Sheets => check_room(instance, &layout),
        Objective::SumOfSizes if (0..items.len()).all(|index| rules.is_fixed(index)) => {
            Err(SolveError::Contradiction("every item is fixed, so no size is free".into()))
        }
        Objective::SumOfSizes
            if Room::of(&layout.region).inradius.min(layout.region.circumradius())
                <= rules.margin =>
        {
            Err(SolveError::CannotFit("the margin leaves no room in the container".into()))
        }
        Objective::Most | Objective::CommonScale | Objective::SumOfSizes => Ok(()),
    }
}

/// The fixed items must be a certified packing by themselves, within any walls that cannot move.
fn check_fixed_items(instance: &Instance, objective: Objective) -> Result<(), SolveError> {
    let fixed = (1..).zip(instance.items()).filter(|(_, item)| item.fixed_pose().is_some());
    let (numbers, items): (Vec<usize>, Vec<Item>) =
        fixed.map(|(n, item)| (n, item.clone())).unzip();
    if items.is_empty() {
        return Ok(());
    }
    let own = instance.container();
    if own.has_free_center() {
        let cause =
            "fixed items need a container that stays where it is: give its center, not `fit`";
        return Err(SolveError::Contradiction(cause.into()));
    }
    let container = match objective.keeps_container() || own.size().is_none() {
        true => own.clone(),
        false => Container::new(ContainerShape::Circle, None, None).map_err(SolveError::invalid)?,
    };
    let poses = items.iter().filter_map(Item::fixed_pose).cloned().collect();
    let alone = instance
        .with_items(items)
        .and_then(|alone| Packing::new(alone.with_container(container), poses));
    let report = verify(&alone.map_err(SolveError::invalid)?, None);
    let Some(worst) = report.offenders.first().filter(|_| report.verdict != Verdict::Certified)
    else {
        return Ok(());
    };
    let what = match (worst.offence, &worst.offence.items()[..]) {
        (_, &[one, other]) => {
            format!("fixed items {} and {} overlap", numbers[one], numbers[other])
        }
        (Offence::KeepOut { .. }, items) => {
            format!("fixed item {} lies in a keep-out", numbers[items[0]])
        }
        (Offence::Wall { .. }, items) => {
            format!("fixed item {} lies outside the container", numbers[items[0]])
        }
        (_, items) => {
            format!("fixed item {} is at an angle that it may not take", numbers[items[0]])
        }
    };
    Err(SolveError::Contradiction(format!("{what}, by {}", describe_bounds(worst.depth))))
}

/// Refuses an item that is wider than a strip or than the limits, and too much area for the limits.
fn check_limits(instance: &Instance, layout: &Layout) -> Result<(), SolveError> {
    let half = match layout.region.sizing {
        Sizing::Proportional { .. } | Sizing::Fixed => return Ok(()),
        Sizing::Area { max } => max,
        Sizing::Strip { axis } => {
            Vector::from_fn(|k, _| if k == axis { f64::INFINITY } else { layout.region.stretch[k] })
        }
    };
    if half.min() == f64::INFINITY {
        return Ok(());
    }
    let room = Room {
        widths: vec![(Vector::x(), 2.0 * half.x), (Vector::y(), 2.0 * half.y)],
        diameter: 2.0 * half.norm(),
        inradius: half.min(),
    };
    if let Some(index) = room.first_too_large(layout) {
        let limit = if matches!(layout.region.sizing, Sizing::Strip { .. }) {
            "strip"
        } else {
            "container's limits"
        };
        return Err(SolveError::Contradiction(format!(
            "{}{} is wider than the {limit} at every angle that it may take",
            name_of(instance, index),
            with_margin(layout)
        )));
    }
    check_area(layout, 4.0 * half.product())
}

/// Refuses an item that cannot go into the container as it is.
fn check_room(instance: &Instance, layout: &Layout) -> Result<(), SolveError> {
    if let Some(index) = Room::of(&layout.region).first_too_large(layout) {
        return Err(SolveError::CannotFit(format!(
            "{}{} is too large for the container at every angle that it may take",
            name_of(instance, index),
            with_margin(layout)
        )));
    }
    Ok(())
}

/// An item's number, from 1, and its name if it has one.
pub(super) fn name_of(instance: &Instance, index: usize) -> String {
    let name = instance.items()[index].name().map(|name| format!(" ({})", excerpt(name)));
    format!("item {}{}", index + 1, name.unwrap_or_default())
}

fn with_margin(layout: &Layout) -> &'static str {
    if layout.rules.margin > 0.0 { ", with the margin," } else { "" }
}

fn check_area(layout: &Layout, available: f64) -> Result<(), SolveError> {
    let needed: f64 = layout.items.iter().map(|item| item.shape.area()).sum();
    if needed <= available * ALLOWANCE {
        return Ok(());
    }
    let [needed, available] = [needed, available].map(figures);
    Err(SolveError::CannotFit(format!(
        "their area is {needed}, and the container's is at most {available}"
    )))
}

/// Measures of an upright container that no item inside it can exceed.
pub(super) struct Room {
    /// Some directions, with the container's width along each.
    widths: Vec<(Vector, f64)>,
    diameter: f64,
    /// At least the radius of the largest disc inside.
    inradius: f64,
}

impl Room {
    pub fn of(region: &Region) -> Self {
        if let Some(outline) = &region.outline {
            let shape = ContainerShape::Vertices(outline.hull(Cover::Outer));
            return Self::of(&Region { shape, outline: None, ..region.clone() });
        }
        let corners = region.corners();
        let across = |normal: Vector| {
            let extent =
                |sign: f64| corners.iter().map(|q| sign * normal.dot(q)).fold(f64::MIN, f64::max);
            (normal, extent(1.0) + extent(-1.0))
        };
        let (widths, perimeter) = match region.boundary() {
            Boundary::Walls(walls) => {
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                let perimeter = sides.map(|(from, to)| (to - from).norm()).sum();
                (walls.iter().map(|wall| across(wall.normal)).collect(), perimeter)
            }
            Boundary::Circle { .. } | Boundary::Ellipse(_) => {
                let along =
                    |axis: usize| (unit(axis as f64 * FRAC_PI_2), 2.0 * region.stretch[axis]);
                (vec![along(0), along(1)], 0.0)
            }
        };
        // A convex set's area is at least half its perimeter times its inradius.
        Self {
            widths,
            diameter: 2.0 * region.circumradius(),
            inradius: 2.0 * region.area() / perimeter,
        }
    }

    /// The index of the first item that may move and can have no place.
    fn first_too_large(&self, layout: &Layout) -> Option<usize> {
        let key = |index: usize| (&layout.items[index].shape, layout.rules.freedom(index));
        let mut distinct =
            (0..layout.items.len()).filter(|&index| index == 0 || key(index) != key(index - 1));
        distinct.find(|&index| !self.admits(key(index).0, key(index).1, layout.rules.margin))
    }

    /// Whether nothing shows that the item, with its margin, is too large.
    pub fn admits(&self, shape: &ItemShape, freedom: &Freedom, margin: f64) -> bool {
        let fits = |length: f64, limit: f64| length + 2.0 * margin <= limit * ALLOWANCE;
        let width = |theta: f64, normal: Vector| {
            let item = Placed::new(shape.centered(), Pose { theta, ..Pose::default() });
            item.hull_support(normal).value + item.hull_support(-normal).value
        };
        let fits_at = |theta: &f64| {
            self.widths.iter().all(|&(normal, limit)| fits(width(*theta, normal), limit))
        };
        let fits_at_some_angle = match freedom {
            Freedom::Fixed => return true,
            Freedom::Angles(angles) => angles.iter().any(fits_at),
            Freedom::Free => {
                let least = shape.least_width();
                self.widths.iter().all(|&(_, limit)| fits(least, limit))
            }
        };
        let greatest_width =
            (0..90).map(|k| width(f64::from(2 * k).to_radians(), Vector::x())).fold(0.0, f64::max);
        let disc = shape.disc_radius().unwrap_or(0.0);
        fits_at_some_angle
            && fits(greatest_width, self.diameter)
            && fits(2.0 * disc, 2.0 * self.inradius)
    }
}
