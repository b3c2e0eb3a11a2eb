//! The items that their contacts do not hold.

use std::f64::consts::{PI, TAU};

use super::contact::{Contact, Root, Touch};
use crate::geometry::Layout;

/// Two pushes count as opposite to within this many radians. Along a direction in which only
/// curvature holds an item, its place is known to just half the digits of the objective.
const OPPOSITE: f64 = 1e-4;

/// The items, from 0 and in order, that can be moved clear of all the others and of the wall.
///
/// Such an item is pushed from one side at most. Once it is set aside, others may come free.
pub fn rattlers(layout: &Layout, contacts: &[Contact]) -> Vec<usize> {
    let count = layout.items.len();
    // For each item, the direction in which each contact lies, and the other item if it has one.
    let mut around: Vec<Vec<(f64, Option<usize>)>> = vec![Vec::new(); count];
    for contact in contacts {
        let outward = contact.place.map(|place| place.normal.y.atan2(place.normal.x));
        match contact.touch {
            // A circle that fills its container touches it all round.
            Touch::Wall { item, side: None } if contact.root == Root::Continuum => {
                around[item].extend([(0.0, None), (PI, None)]);
            }
            Touch::Wall { item, .. } => around[item].extend(outward.map(|angle| (angle, None))),
            Touch::Pair { items: [one, other], .. } => {
                let between = || layout.items[one].hull_separation(&layout.items[other]).angle;
                let angle = outward.unwrap_or_else(between);
                around[one].push((angle, Some(other)));
                around[other].push((angle + PI, Some(one)));
            }
        }
    }
    let (mut is_loose, mut waiting) = (vec![false; count], Vec::from_iter(0..count));
    while let Some(item) = waiting.pop() {
        let firm = around[item].iter().filter(|(_, other)| other.is_none_or(|k| !is_loose[k]));
        if !is_loose[item]
            && !layout.rules.is_fixed(item)
            && lie_to_one_side(firm.map(|(angle, _)| angle.rem_euclid(TAU)).collect())
        {
            is_loose[item] = true;
            waiting.extend(around[item].iter().filter_map(|(_, other)| *other));
        }
    }
    (0..count).filter(|&item| is_loose[item]).collect()
}

/// Whether some angles, from 0 to 2π, all lie within less than half a turn.
fn lie_to_one_side(mut angles: Vec<f64>) -> bool {
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    angles.is_empty() || angles.windows(2).any(|two| two[1] - two[0] > PI + OPPOSITE)
}
