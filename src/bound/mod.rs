//! The search for a lower bound: a branch and bound over angles, with a linear program at each node.
//!
//! Nothing here is trusted. It proposes leaves and splits to `verify::bound`, which alone decides.
//!
//! - `simplex`, `program`, `pair_cut`, `wall_cut` and `closing` solve one box;
//! - `branching` and `tree` make a tree of boxes, whose bytes `trace` and `proof` keep;
//! - `quick`, `stages` and `fit` choose the items and the targets, with `packings` and `run`.

mod branching;
mod closing;
mod fit;
mod packings;
mod pair_cut;
mod program;
mod proof;
mod quick;
mod run;
mod simplex;
mod stages;
#[cfg(test)]
mod tests;
mod trace;
mod tree;
mod wall_cut;

pub use fit::Fit;
pub use proof::{Proof, write_certificate};
pub use run::{Certified, Control, DEFAULT_GAP, Options, Progress};

use crate::problem::Instance;
use crate::problem::digits::to_figures;
use crate::solve::SolveError;
use crate::verify::bound::{Claim, Question, Room};
use run::Run;

/// Both bounds on an instance's smallest container.
#[derive(Debug)]
pub struct Outcome {
    pub proof: Proof,
    /// The best packing, if any was found.
    pub best: Option<Certified>,
    /// There is an answer if the instance's container has a whole size.
    pub fit: Option<Fit>,
    pub nodes: u64,
    pub interrupted: bool,
}

/// Finds or takes a packing, and raises a proved bound until the options' gap or time is reached.
pub fn bound(
    instance: &Instance,
    options: &Options,
    control: Control,
) -> Result<Outcome, SolveError> {
    let run = Run::new(options, control)?;
    run.first_packing(instance)?.into_iter().for_each(|found| run.offer(found));
    let fit = fit::decide(&run, instance);
    let mut proof = Proof::Area(Claim::TRIVIAL);
    if let Some(room) = Room::new(instance.container(), Question::Smallest) {
        let top = run.upper().map(|upper| stages::size_within(&room, upper, options.gap));
        proof = quick::quick(instance, &room, top, options.keeps_tree);
        run.show(Some(proof.claim().score()));
        stages::raise(&run, instance, &room, &mut proof);
    }
    let best = run.best().take();
    let lower = proof.claim().score();
    assert!(
        best.as_ref().is_none_or(|best| lower <= best.score()),
        "a bound passed a certified packing"
    );
    Ok(Outcome { proof, best, fit, nodes: run.nodes(), interrupted: run.is_stopped() })
}

/// A lower bound that takes about a millisecond, for an instance with a packing of the score `upper`.
pub fn quick_bound(instance: &Instance, upper: f64) -> f64 {
    Room::new(instance.container(), Question::Smallest).map_or(0.0, |room| {
        let top = stages::size_within(&room, upper, DEFAULT_GAP);
        quick::quick(instance, &room, Some(top), false).claim().score()
    })
}

/// Whether a tree of all the items is likely to end within minutes.
pub fn is_small(instance: &Instance) -> bool {
    packings::difficulty(instance.items()) <= 7.0
}

/// 1 − lower / upper, or 0 where both are 0. A wrong bound would show as a negative gap.
pub fn gap(lower: f64, upper: f64) -> f64 {
    if lower == upper { 0.0 } else { 1.0 - lower / upper }
}

/// To three figures, and as a percentage unless it is tiny.
pub fn describe_gap(gap: f64) -> String {
    let rounded = |value: f64| to_figures(value, 3);
    if gap < 1e-4 { format!("{:e}", rounded(gap)) } else { format!("{}%", rounded(100.0 * gap)) }
}
