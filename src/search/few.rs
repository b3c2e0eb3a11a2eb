//! The plan for up to some dozens of items: successive halving or annealing on each thread, then
//! basin hopping from the best.

use super::basin_hopping::Walk;
use super::conditions::Conditions;
use std::ops::Range;

use rand::SeedableRng;

use super::anneal::{Annealer, schedule};
use super::elite::Elite;
use super::stage::{Monitor, Stage};
use super::start::start;
use super::successive_halving::Race;
use super::task::{Arrangement, Task};
use super::{Random, Request};

/// The share of the budget for new starts, unless there is a packing to improve.
const EXPLORING_SHARE: f64 = 0.85;
/// The work of one annealing, over the square of the number of items.
const ANNEALING_WORK: f64 = 1.5e5;
/// A light load, which keeps a given packing as it is.
const GENTLE: Conditions = Conditions::new(1e-3, 0.0);
/// The walks from the best take turns in these conditions.
const FINISHING: [Conditions; 4] = [
    Conditions::new(0.012, 0.003),
    Conditions::new(0.003, 0.001),
    Conditions::new(0.025, 0.006),
    Conditions::new(0.0007, 0.001),
];

#[derive(Clone, Copy)]
enum Phase {
    Race,
    Anneal,
    Improve,
}

/// Each phase with its part of the budget.
fn phases(task: &Task, has_start: bool, has_goal: bool) -> [(Range<f64>, Phase); 4] {
    let (begin, end) = match (has_start, has_goal) {
        (false, _) => (0.0, EXPLORING_SHARE),
        (true, false) => (0.0, 0.5),
        // A start that nearly fits is most often only a few hops from fitting.
        (true, true) => (0.15, EXPLORING_SHARE),
    };
    // On assorted polygons, annealing matches successive halving at about a dozen items.
    let annealing = match task.has_assorted_polygons() {
        true => ((task.movable as f64 - 6.0) / 14.0).clamp(0.0, 0.9),
        false => 0.0,
    };
    let split = begin + annealing * (end - begin);
    [
        (0.0..begin, Phase::Improve),
        (begin..split, Phase::Anneal),
        (split..end, Phase::Race),
        (end..1.0, Phase::Improve),
    ]
}

/// The best arrangements found. The search ends early if one is no larger than the `goal`.
pub fn search(
    task: &Task,
    request: &Request,
    start: Option<Arrangement>,
    goal: Option<f64>,
    mut streams: impl FnMut() -> Random,
) -> Elite {
    // A race fills all its rungs once in about half this much work.
    let runs = request.budget.runs(1e5 * (task.movable as f64).powi(3).max(100.0));
    let mut elite = Elite::default();
    if let Some(start) = &start {
        let mut walk = Walk::new(task, request.halt, streams());
        walk.begin(start, GENTLE);
        elite.merge(&walk.elite);
    }
    for (shares, phase) in phases(task, start.is_some(), goal.is_some()) {
        if shares.is_empty() || goal.is_some_and(|goal| elite.best_size() <= goal) {
            continue;
        }
        let run = |index, random, monitor: Monitor| match phase {
            Phase::Race => race(task, request, random, monitor),
            Phase::Anneal => anneal(task, request, random, monitor, goal.is_some()),
            Phase::Improve => {
                let mut walk = Walk::new(task, request.halt, random);
                walk.elite = elite.clone();
                improve(task, walk, index, monitor)
            }
        };
        let found = Stage::new(request, shares, runs).with_goal(goal).run(&mut streams, run);
        found.iter().for_each(|found| elite.merge(found));
    }
    elite
}

fn race(task: &Task, request: &Request, random: Random, mut monitor: Monitor) -> Elite {
    let mut race = Race::new(task, request.halt, random);
    // The first step is always made, so that even no budget at all gives a layout.
    loop {
        race.step();
        monitor.show(task, race.elite());
        if !monitor.goes_on(race.work()) {
            break;
        }
    }
    race.conclude();
    race.elite().clone()
}

/// Anneals one new start after another. If the run `may_end_early`, the first ones are short.
fn anneal(
    task: &Task,
    request: &Request,
    random: Random,
    mut monitor: Monitor,
    may_end_early: bool,
) -> Elite {
    let (first, last) = schedule(task, false);
    let mut walk = Walk::new(task, request.halt, random);
    let full = ANNEALING_WORK * (task.movable as f64).powi(2);
    let (mut length, mut work) = (if may_end_early { full / 64.0 } else { full }, 0);
    while monitor.goes_on(work + walk.work()) {
        let (budget, before) = (monitor.budget, work + walk.work());
        let (arrangement, began) = (start(task, &mut walk.random), budget.spent(before));
        let mut annealer =
            Annealer::new(task, request.halt, || Random::from_rng(&mut walk.random), arrangement);
        // It cools faster if the budget would otherwise run out first.
        let done = |work: u64| {
            (work as f64 / length).max((budget.spent(before + work) - began) / (1.0 - began))
        };
        while done(annealer.work()) < 1.0 && monitor.goes_on(before + annealer.work()) {
            annealer.sweep(first.towards(last, done(annealer.work())), |work| done(work) >= 1.0);
        }
        work += annealer.work();
        walk.begin(&annealer.arrangement, last);
        walk.conclude();
        monitor.show(task, &walk.elite);
        // No annealing is left so little of the budget that it would be wasted.
        let ended = budget.spent(work + walk.work());
        length = if 1.0 - ended < 1.7 * (ended - began) {
            f64::INFINITY
        } else {
            (2.0 * length).min(full)
        };
    }
    walk.elite
}

/// Makes short walks, each from the best arrangement so far.
fn improve(task: &Task, mut walk: Walk, run: usize, mut monitor: Monitor) -> Elite {
    for conditions in FINISHING.into_iter().cycle().skip(run) {
        let best = walk.elite.contenders().next().cloned();
        let Some(best) = best.filter(|_| monitor.goes_on(walk.work())) else { break };
        walk.begin(&best, conditions);
        for _ in 0..30 * task.movable {
            if !monitor.goes_on(walk.work()) {
                break;
            }
            walk.hop();
            monitor.show(task, &walk.elite);
        }
        walk.conclude();
        monitor.show(task, &walk.elite);
    }
    walk.elite
}
