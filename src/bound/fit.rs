//! Whether the items fit in a container that has a whole size.

use super::proof::Proof;
use super::quick::{largest, points_for};
use super::run::Run;
use super::tree::{Aim, Workers};
use crate::geometry::Pose;
use crate::problem::{Instance, Item, Objective};
use crate::solve::Options;
use crate::verify::bound::{Question, Relaxation, Room, by_area};

/// The given container has size 1. The rest is what a claim gives away.
const TARGET: f64 = 1.0 + 5e-9;

#[derive(Debug)]
pub enum Fit {
    /// A packing in exactly that container has been certified.
    Yes,
    No(Proof),
    Undecided,
}

/// Spends at most half of the time that is left. A container without a whole size gives nothing.
pub fn decide(run: &Run, instance: &Instance) -> Option<Fit> {
    let room = Room::new(instance.container(), Question::Given)?;
    let (area, reserve) = (by_area(instance, &room), run.remaining() / 2.0);
    if area.size() >= 1.0 {
        return Some(Fit::No(Proof::Area(area)));
    }
    let is_given = |packing: &&crate::problem::Packing| packing.container() == instance.container();
    let best = run.best().as_ref().map(|best| best.packing.clone());
    let start = run.options.start.as_ref().filter(is_given).cloned().or(best);
    let budget = Some(run.budget(instance, 0.1));
    let options =
        Options { objective: Objective::KeepContainer, budget, start, ..Options::default() };
    if let Ok(found) = run.pack(instance, options) {
        run.offer(found);
        return Some(Fit::Yes);
    }

    let (order, fits) = (largest(instance), std::sync::OnceLock::new());
    for count in 1..=order.len() {
        let items = &order[..count];
        let Some(relaxation) = Relaxation::new(instance, Question::Given, items, points_for(1e-6))
        else {
            continue;
        };
        let improver = |poses: &[Pose]| {
            let found =
                run.settle(instance, (&relaxation, items), poses, Objective::KeepContainer)?;
            run.offer(found);
            fits.get_or_init(|| ());
            Some(0.0)
        };
        let is_whole = count == instance.items().len()
            && !instance.items().iter().any(Item::has_rules)
            && instance.keep_outs().is_empty();
        let aim = Aim {
            target: TARGET,
            floor: 1.0,
            step: 1e-6,
            improver: is_whole.then_some(&improver),
            most_nodes: u64::MAX,
            keeps_tree: run.options.keeps_tree,
        };
        let workers = Workers::new(&relaxation, run.threads());
        let attempt = run.search(&relaxation, &workers, aim, (run.remaining() - reserve).max(0.0));
        if let Some(tree) = attempt.tree.filter(|tree| tree.claim.size() >= 1.0) {
            return Some(Fit::No(Proof::Tree(tree)));
        }
        if attempt.ran_out_of_time || run.remaining() <= reserve {
            break;
        }
    }
    Some(fits.get().map_or(Fit::Undecided, |()| Fit::Yes))
}
