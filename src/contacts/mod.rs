//! Contacts by root-finding, from the poses alone: the line maxima of the paper's equation (3)
//! and the roots of its tangency equations (10). A polygon has no such equation, so it gets
//! the corner or the flush side at which it comes nearest.
//!
//! These are floating-point results for people to read. No verdict rests on them.

mod contact;
mod egg;
mod figure;
mod near;
mod outline;
mod pair;
mod places;
mod polygon;
mod rattlers;
mod scan;
mod tangency;
#[cfg(test)]
mod tests;
mod wall;

use rayon::prelude::*;

pub use contact::{Contact, Touch};
#[cfg(test)]
pub use contact::{Feature, Relation, Root};
pub use figure::Figure;
pub use near::pairs as near_pairs;
pub use rattlers::rattlers;
pub use wall::Enclosure;

use crate::geometry::{Layout, Placed};
use crate::problem::Packing;
use pair::pair_contacts;

/// Up to this many items, every pair is near, unless there are outlines.
const ALL_PAIRS_UP_TO: usize = 100;
/// With more items, a pair is near when its gap is at most this share of the smaller reach.
const NEAR: f64 = 0.1;
/// The most walls and pairs that are examined.
const MAX_EXAMINED: usize = 10_000_000;

/// A list of contacts that would not fit in memory.
#[derive(Debug, thiserror::Error)]
#[error("the line maxima and near pairs are past the limit of 10,000,000 for a list of contacts")]
pub struct TooManyContacts;

/// Each item's line maxima, then the contacts of each near pair, with the least e first.
pub fn contacts(layout: &Layout) -> Result<Vec<Contact>, TooManyContacts> {
    let count = layout.items.len();
    let maxima = count * layout.region.shape.walls().max(1) as usize;
    let room = MAX_EXAMINED.checked_sub(maxima).ok_or(TooManyContacts)?;
    let has_outlines = layout.items.iter().any(|item| item.shape.is_outline());
    let share = if count <= ALL_PAIRS_UP_TO && !has_outlines { f64::INFINITY } else { NEAR };
    // The floor keeps a point's margin from being infinity times 0.
    let margin = |item: &Placed| share * item.shape.centered().reach().max(f64::MIN_POSITIVE);
    let margins: Vec<f64> = layout.items.par_iter().map(margin).collect();
    let spaced: Vec<f64> = margins.iter().map(|margin| margin + layout.rules.clearance).collect();
    let pairs = near::pairs(&layout.items, &spaced, room).ok_or(TooManyContacts)?;
    let mut found = wall::maxima(layout, f64::INFINITY);
    found.par_extend(pairs.par_iter().flat_map_iter(|&[first, second]| {
        pair_contacts(layout, [first, second], margins[first].min(margins[second]))
    }));
    Ok(found)
}

/// One contact for each wall and pair whose gap exceeds its margin or clearance by at most `slack`:
/// where items touch or offend. An outline may have several.
pub fn tight_contacts(layout: &Layout, slack: f64) -> Result<Vec<Contact>, TooManyContacts> {
    let margins = vec![slack.max(0.0) + layout.rules.clearance; layout.items.len()];
    let pairs = near::pairs(&layout.items, &margins, MAX_EXAMINED).ok_or(TooManyContacts)?;
    let mut found = wall::maxima(layout, slack);
    let least = |&pair: &[usize; 2]| {
        let has_outline = pair.iter().any(|&index| layout.items[index].shape.is_outline());
        pair_contacts(layout, pair, slack).into_iter().take(if has_outline {
            usize::MAX
        } else {
            1
        })
    };
    found.par_extend(pairs.par_iter().flat_map_iter(least));
    Ok(found)
}

/// The contacts with some numbered keep-outs whose gap exceeds the margin by at most `slack`.
pub fn keep_out_contacts(
    layout: &Layout,
    keep_outs: &[(usize, Placed)],
    slack: f64,
) -> Vec<Contact> {
    let of_region = |(number, region): &(usize, Placed)| {
        let (figure, number) = (Figure::of(region), *number);
        let of_item = |index: usize| wall::at_obstacle(layout, index, &figure, slack);
        let found = (0..layout.items.len()).flat_map(of_item);
        found.map(|contact| Contact { keep_out: Some(number), ..contact }).collect::<Vec<_>>()
    };
    keep_outs.par_iter().flat_map_iter(of_region).collect()
}

/// What `list` gives for each sheet of a packing's layout, and then that sheet's [`keep_out_contacts`].
pub fn of_sheets(
    packing: &Packing,
    layout: &Layout,
    list: impl Fn(&Layout) -> Result<Vec<Contact>, TooManyContacts>,
    slack: f64,
) -> Result<Vec<Contact>, TooManyContacts> {
    let mut found = Vec::new();
    for (sheet, items) in packing.sheets() {
        let (own, keep_outs) = (layout.only(&items), packing.instance().keep_outs_on(sheet));
        for mut contact in list(&own)?.into_iter().chain(keep_out_contacts(&own, &keep_outs, slack))
        {
            match &mut contact.touch {
                Touch::Wall { item, .. } => *item = items[*item],
                Touch::Pair { items: pair, .. } => *pair = pair.map(|index| items[index]),
            }
            found.push(contact);
        }
    }
    Ok(found)
}
