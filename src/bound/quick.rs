//! The bounds that cost next to nothing: the area, and the largest and the widest item alone.

use super::proof::Proof;
use super::tree::{Aim, Search, Workers};
use crate::problem::{Instance, Item};
use crate::verify::bound::{MAX_BODIES, Question, Relaxation, Room, by_area, can_join, item_area};

/// The share of the size that one item's bound may fall short by.
const STEP: f64 = 1e-4;
const MOST_NODES: u64 = 1000;

/// The points of a curved item at which their error is a small part of a gap.
pub fn points_for(gap: f64) -> usize {
    (16.0 / gap.sqrt()).clamp(256.0, 131_072.0) as usize
}

/// Each run of items with the same shape, by its first item and that one's place.
fn runs(instance: &Instance) -> impl Iterator<Item = (usize, &[Item])> {
    let runs = instance.items().chunk_by(|one, other| one.shape() == other.shape());
    runs.scan(0, |next, run| Some((std::mem::replace(next, *next + run.len()), run)))
}

/// The places of as many items as a tree can have, by falling area.
pub fn largest(instance: &Instance) -> Vec<usize> {
    let mut runs: Vec<_> = runs(instance)
        .filter(|(_, run)| can_join(run[0].shape()))
        .map(|(at, run)| (item_area(&run[0]), at, run.len()))
        .collect();
    runs.sort_by(|one, other| other.0.total_cmp(&one.0));
    runs.into_iter().flat_map(|(_, at, count)| at..at + count).take(MAX_BODIES).collect()
}

/// The best of them, which is the same on every run. No tree aims above the size `top`.
pub fn quick(instance: &Instance, room: &Room, top: Option<f64>, keeps_tree: bool) -> Proof {
    let mut proof = Proof::Area(by_area(instance, room));
    let reach = |(at, run): (usize, &[Item])| (run[0].shape().nearest().centered().reach(), at);
    let widest = runs(instance).map(reach).max_by(|one, other| one.0.total_cmp(&other.0));
    let mut items: Vec<usize> = largest(instance).into_iter().take(1).collect();
    items.extend(widest.map(|(_, at)| at).filter(|at| !items.contains(at)));
    for item in items {
        let alone = Relaxation::new(instance, Question::Smallest, &[item], points_for(STEP));
        let Some(relaxation) = alone else { continue };
        let floor = proof.claim().size();
        let target = top.unwrap_or(1e3 * floor);
        let aim =
            Aim { target, floor, step: STEP, improver: None, most_nodes: MOST_NODES, keeps_tree };
        let workers = Workers::new(&relaxation, 1);
        let search = Search::new(&relaxation, &workers, aim);
        proof.offer(search.and_then(|search| search.run().map(|found| search.into_tree(found))));
    }
    proof
}
