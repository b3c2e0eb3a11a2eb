//! Nests parts of any shape: in a strip, in any container, or on sheets.
//!
//! Within a given room the parts may overlap, and a guided local search parts them. Each success
//! takes some room away. `docs/internals/nesting.md` has the method.

mod boxes;
mod chain;
mod cover;
mod fill;
mod floor;
mod moves;
mod separation;
mod shape;
mod task;

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rayon::prelude::*;

pub use task::{Nest, Problem};

use crate::search::Budget;
use chain::Chain;
use cover::Detail;
use floor::Floor;
use moves::Random;
use task::Task;

/// The chains compare their results after this much work or time.
const LAP_WORK: u64 = 10_000_000;
const LAP_TIME: Duration = Duration::from_millis(50);
/// From this share of the budget on, a chain that is behind takes up the leader's search.
const JOINING: f64 = 0.25;
/// From this share on, the parts have their fine outlines and the steps shrink.
const CLOSING: f64 = 0.85;

/// Told now and then the share of the budget that is spent, and any better nest with its sheets.
type Progress<'a> = dyn Fn(f64, Option<(f64, &Nest)>) + Sync + 'a;

pub struct Request<'a> {
    pub seed: u64,
    pub budget: Budget,
    /// The same items to go on from, which may overlap.
    pub start: Option<&'a Nest>,
    /// Whether to leave gaps so wide that the result is valid as it stands.
    pub is_strict: bool,
    pub halt: &'a (dyn Fn() -> bool + Sync),
    pub progress: &'a Progress<'a>,
}

pub enum Outcome {
    /// Unless the search was strict, its parts may overlap by 3e-4 of their size.
    Found(Nest),
    /// The nearest miss, in a container that cannot grow.
    Missed(Nest),
    /// The index of an item for which no place was found, even by itself.
    Homeless(usize),
}

pub fn search(problem: &Problem, request: &Request) -> Outcome {
    let [coarse, fine] =
        [Detail::Coarse, Detail::Fine].map(|detail| Task::new(problem, detail, request.is_strict));
    if coarse.parts.is_empty() {
        return Outcome::Found(problem.nest.clone());
    }
    let (halt, mut source) = (request.halt, Random::seed_from_u64(request.seed));
    let count = request.budget.runs(4e9);
    let streams: Vec<Random> = (0..count).map(|_| Random::from_rng(&mut source)).collect();
    let begin = |mut random: Random| {
        let floor = match request.start.map(|start| coarse.arrangement_of(start)) {
            Some(start) => Floor::with(&coarse, &start, start.extent),
            // A part may fit only by its fine outline.
            None => fill::fill(&coarse, &mut random, halt)
                .or_else(|_| fill::fill(&fine, &mut random, halt))?,
        };
        let mut chain = Chain::new(floor);
        chain.advance(&mut random, halt);
        Ok((chain, random))
    };
    let begun: Vec<Result<_, usize>> = streams.into_par_iter().map(begin).collect();
    let homeless = begun.iter().find_map(|chain| chain.as_ref().err().copied());
    let mut chains: Vec<(Chain, Random)> = begun.into_iter().flatten().collect();
    if let (Some(part), true) = (homeless, chains.is_empty()) {
        return Outcome::Homeless(coarse.parts[part].1);
    }
    let standing = |chain: &Chain| match &chain.best {
        Some(best) => (0, best.extent.cost()),
        None => (1, f64::from(chain.nearest_miss().0)),
    };
    let mut work: u64 = chains.iter().map(|(chain, _)| chain.work()).sum();
    let (mut shown, mut is_closing) = ((1, 0.0), false);
    loop {
        let ahead = |one: &&Chain, other: &&Chain| {
            standing(one).partial_cmp(&standing(other)).unwrap_or(std::cmp::Ordering::Equal)
        };
        let leader = chains.iter().map(|(chain, _)| chain).min_by(ahead).expect("a chain").clone();
        let (lead, spent) = (standing(&leader), request.budget.spent(work));
        let better = leader
            .best
            .as_ref()
            .filter(|_| lead < shown)
            .map(|best| (best.extent.sheets, coarse.nest_of(best)));
        shown = lead;
        (request.progress)(spent.min(1.0), better.as_ref().map(|(sheets, nest)| (*sheets, nest)));
        if spent >= 1.0 || leader.is_finished || halt() {
            return match &leader.best {
                Some(best) => Outcome::Found(coarse.nest_of(best)),
                None => Outcome::Missed(coarse.nest_of(&leader.nearest_miss().1)),
            };
        }
        let closes = !is_closing && spent >= CLOSING;
        is_closing |= closes;
        let laps = chains.par_iter_mut().map(|(chain, random)| {
            if spent >= JOINING && lead.0 == 0 && standing(chain) > lead {
                chain.clone_from(&leader);
            }
            if closes {
                chain.close(&fine);
            }
            lap(chain, random, request, count)
        });
        work += laps.sum::<u64>();
    }
}

/// Advances one of so many chains for a while, and gives the work that took.
fn lap(chain: &mut Chain, random: &mut Random, request: &Request, chains: usize) -> u64 {
    let (before, began) = (chain.work(), Instant::now());
    let is_late =
        || matches!(request.budget, Budget::Clock { until, .. } if Instant::now() >= until);
    let halt = || (request.halt)() || is_late();
    loop {
        chain.advance(random, &halt);
        let work = chain.work() - before;
        let is_over = match request.budget {
            Budget::Work(all) => work >= LAP_WORK.min(all / 20 / chains as u64),
            Budget::Clock { .. } => began.elapsed() >= LAP_TIME,
        };
        if is_over || chain.is_finished || halt() {
            return work;
        }
    }
}
