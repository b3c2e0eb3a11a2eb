//! The bound from the items' area.

use super::claim::Claim;
use super::kinds;
use super::room::Room;
use crate::problem::{Instance, Item};
use crate::verify::arithmetic::interval::Interval;

/// At most an item's area.
pub fn item_area(item: &Item) -> f64 {
    kinds::area(item.shape()).lo().max(0.0)
}

/// What the items' area proves.
///
/// Grown by up to half the clearance, the items that are not fixed still do not overlap any. They
/// then lie within the walls, once those have moved outward by that growth less the margin.
pub fn by_area(instance: &Instance, room: &Room) -> Claim {
    let spacing = instance.spacing();
    let margin = Interval::of(spacing.margin()).lo().max(0.0);
    let half = (Interval::of(spacing.clearance()) / 2.0).lo().max(0.0);
    let [margin, half] = if room.has_walls { [margin, half] } else { [0.0; 2] };
    // Moving the walls outward would add any area at all to a long enough container.
    let growth = if room.is_free() { half.min(margin) } else { half };
    let is_fixed = |item: &Item| item.fixed_pose().is_some();
    let mut wall_growth = Interval::from(growth) - margin;
    if instance.items().iter().any(is_fixed) {
        wall_growth = wall_growth.max(Interval::ZERO);
    }

    // By the Brunn–Minkowski inequality, no shape gains less area by growing than a disc does.
    let grown = |item: &Item| {
        let growth = if is_fixed(item) { 0.0 } else { growth };
        (Interval::from(item_area(item)).sqrt() + Interval::PI.sqrt() * growth).square()
    };
    let runs = instance
        .items()
        .chunk_by(|one, other| one.shape() == other.shape() && is_fixed(one) == is_fixed(other));
    let needed = runs.fold(Interval::ZERO, |sum, run| sum + grown(&run[0]) * run.len() as f64).lo();

    // Where the skew is free, the walls move inward, and no skew leaves more room than 0 does.
    // For an ellipse, that is the same inequality again.
    let is_too_small =
        |size: f64| room.grown_area(room.stretch(size, 0), wall_growth).hi() < needed;
    // The bits of positive floats are in their order.
    let (mut refuted, mut open) = (0, f64::MAX.to_bits());
    while open - refuted > 1 {
        let middle = refuted.midpoint(open);
        *(if is_too_small(f64::from_bits(middle)) { &mut refuted } else { &mut open }) = middle;
    }
    Claim::new(room, f64::from_bits(refuted))
}
