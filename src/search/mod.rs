//! Good starting packings, found without a solver.
//!
//! It is a quadratic penalty method: items may overlap, and the energy is ½ Σ depth² + μ·size. The
//! *load* μ is the reciprocal of the penalty's weight. Basin hopping leads from one local minimum to
//! another, and the best are *unloaded*, by continuation towards μ = 0.
//! `docs/internals/search.md` has the method.

mod anneal;
mod basin_hopping;
mod body;
mod budget;
mod conditions;
mod contact;
mod container;
mod direction;
mod elite;
mod energy;
mod few;
mod free_sizes;
mod given_container;
mod holes;
mod insertion;
mod lbfgs;
mod lengths;
mod many;
mod move_selection;
mod moves;
mod neighbours;
mod obstacles;
mod patch;
mod relax;
mod room;
mod rows;
pub mod simd;
mod stage;
mod start;
mod successive_halving;
mod swelling;
mod task;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use rand::SeedableRng;

pub use budget::Budget;
use room::RoomMaker;
use task::Task;

use crate::geometry::{Freedom, Layout};

type Random = rand_xoshiro::Xoshiro256PlusPlus;
/// Says whether to stop at once.
type Halt<'a> = dyn Fn() -> bool + Sync + 'a;

pub struct Request<'a> {
    pub seed: u64,
    pub budget: Budget,
    /// A layout of the same items to go on from. In a given container, some may lie on earlier ones.
    pub start: Option<&'a Layout>,
    pub halt: &'a Halt<'a>,
    /// Called now and then, from any thread, with the share of the budget that is spent.
    pub progress: &'a (dyn Fn(f64) + Sync),
    /// Called with each layout that is the best of its thread so far. Many items give none.
    /// For a container of given size, it is called only with layouts that fit.
    pub improved: &'a (dyn Fn(&Layout) + Sync),
}

/// The best layout found, and any that nearly tie with it. They overlap by about 1e-5 of an item.
///
/// The problem is upright about the origin, and each item's frame is at a point well inside it. Only
/// the fixed items' poses are read. If the items do not fit a container of given size, or within its
/// limits, the result is the nearest miss, in which some stick out or overlap.
pub fn search(problem: &Layout, request: &Request) -> Vec<Layout> {
    if (0..problem.items.len()).all(|index| problem.rules.is_fixed(index)) {
        let layout = Layout { region: problem.fitted_region(), ..problem.clone() };
        (request.improved)(&layout);
        return vec![layout];
    }
    // Angles in fine steps are found far sooner by turning freely, and rounding afterwards.
    if let (None, Some(freed)) =
        (request.start, with_fine_angles_freed(problem).filter(|_| !problem.rules.has_free_sizes()))
    {
        let (first, second) = (
            |share| (request.progress)(0.5 * share),
            |share| (request.progress)(0.5 + 0.5 * share),
        );
        let budget = request.budget.part(0.0, 0.5);
        let found =
            search(&freed, &Request { budget, progress: &first, improved: &|_| (), ..*request });
        let budget = request.budget.part(0.5, 1.0);
        return search(
            problem,
            &Request { budget, progress: &second, start: found.first(), ..*request },
        );
    }
    let task = Task::new(problem);
    let start = request.start.map(|layout| task.arrangement_of(layout));
    let mut source = Random::seed_from_u64(request.seed);
    let mut streams = move || {
        source.jump();
        source.clone()
    };
    if let Some(stretch) = task.given_stretch {
        if problem.rules.has_free_sizes() {
            return free_sizes::search(&task, stretch, request, start, streams);
        }
        return vec![
            task.layout(&given_container::search(&task, stretch, request, start, streams)),
        ];
    }
    let mut found = match many::suits(&task, request.budget) {
        true => vec![many::search(&task, request, start, &mut streams)],
        false => {
            few::search(&task, request, start, None, &mut streams).contenders().cloned().collect()
        }
    };
    if task.can_jam() {
        let mut room = RoomMaker::new(&task, request.halt, streams());
        room.loosen_all(&mut found);
    }
    found.iter().map(|arrangement| task.layout(arrangement)).collect()
}

/// The problem with every item free to turn that has an allowed angle in each 10°, if there is one.
fn with_fine_angles_freed(problem: &Layout) -> Option<Layout> {
    let is_fine = |freedom: &Freedom| {
        let Freedom::Angles(angles) = freedom else { return false };
        let sector = |angle: &f64| ((angle + 1e-9).rem_euclid(TAU) / TAU * 36.0) as u32;
        angles.iter().fold(0_u64, |seen, angle| seen | 1 << sector(angle)).count_ones() >= 36
    };
    problem.rules.freedoms.iter().any(is_fine).then(|| {
        let mut freed = problem.clone();
        freed
            .rules
            .freedoms
            .iter_mut()
            .filter(|freedom| is_fine(freedom))
            .for_each(|fine| *fine = Freedom::Free);
        freed
    })
}
