//! Starting packings: one that a user gives, and one for a global model.

use super::container::centered;
use super::options::ModelError;
use super::symmetry::canonical;
use crate::geometry::{Layout, Pose, Region};
use crate::problem::{Angle, Instance, Item, Packing, Placement};
use crate::verify::faithful_layout;

/// A valid packing in its smallest container, as the copy that a global model's symmetry
/// constraints leave.
pub fn global_start(valid: &Packing) -> Result<Packing, ModelError> {
    Ok(Packing::from_layout(valid.instance(), &canonical(&faithful_layout(valid).refitted()))?)
}

/// The instance's items at another packing's poses, as nearly as the instance's rules allow.
///
/// Every digit is kept if the containers agree. Otherwise the poses move to the instance's
/// container, which is fitted to them.
pub fn given_start(instance: &Instance, poses: &Packing) -> Result<Packing, ModelError> {
    let (start, items) = (poses.items().len(), instance.items().len());
    if start != items {
        return Err(ModelError::StartCount { start, items });
    }
    let (own, theirs) = (instance.container(), poses.container());
    let placements = instance.items().iter().zip(poses.placements()).map(obeying_rules);
    let borrowed = instance.clone().with_container(theirs.clone());
    let borrowed = Packing::new(borrowed, placements.collect::<Result<_, _>>()?)?;
    let agree = own.shape() == theirs.shape() && own.pose() == theirs.pose();
    if agree && own.restriction().is_none() {
        return Ok(borrowed);
    }
    let mut layout = faithful_layout(&borrowed);
    let given = std::mem::replace(&mut layout.region, own.provisional_region());
    if agree {
        let container = own.resized(layout.fitted_region().stretch)?;
        return Ok(borrowed.with_container(container));
    }
    if !layout.rules.has_fixed_items() {
        // Allowed angles are measured in the packing, so items that have them do not turn along.
        let theta =
            if layout.rules.freedoms.is_empty() { given.theta } else { layout.region.theta };
        fit_about(&mut layout, Pose { center: given.interior_point(), theta });
    } else {
        layout.region = layout.fitted_region();
    }
    Ok(Packing::from_layout(instance, &layout)?)
}

/// Makes the container the smallest one whose interior point and angle are those of `frame`.
fn fit_about(layout: &mut Layout, Pose { center, theta }: Pose) {
    let shape = layout.region.shape.clone();
    layout.region = Region { shape: centered(&shape), center, theta, ..layout.region.clone() };
    layout.region = Region { shape, ..layout.fitted_region() };
    layout.region.center -= layout.region.interior_point() - center;
}

/// A fixed item's own pose, or else the given one at the nearest allowed angle.
fn obeying_rules((item, given): (&Item, &Placement)) -> Result<Placement, ModelError> {
    if let Some(fixed) = item.fixed_pose() {
        return Ok(fixed.clone());
    }
    let nearest: Option<Angle> = item.nearest_rotation(given.angle().radians());
    let angle = nearest.unwrap_or_else(|| given.angle().clone());
    Ok(Placement::turned(given.x().clone(), given.y().clone(), angle)?)
}

/// Turns each item with limited turns to its nearest allowed angle.
pub(super) fn at_allowed_angles(mut layout: Layout) -> Layout {
    for (item, freedom) in layout.items.iter_mut().zip(&layout.rules.freedoms) {
        item.pose.theta = freedom.nearest_angle(item.pose.theta);
    }
    layout
}
