//! What a strategy works with: one instance at unit size, a budget, and the best packing so far.

use std::sync::atomic::{AtomicBool, Ordering};

use super::best::{Best, Offer};
use super::options::{Budget, Options, Strategy};
use super::run::Run;
use super::scale::Scale;
use crate::geometry::Layout;
use crate::problem::sizes::Resizable;
use crate::problem::{Instance, Objective, Packing};
use crate::repair::{RepairError, RepairMode, Repaired};
use crate::verify::faithful_layout;

/// One attempt to pack an instance, shared by its threads. Its layouts are those of [`Scale`].
///
/// A run makes one attempt, unless it is to place the most: it then tries many sets of items.
pub(super) struct Context<'a> {
    pub run: &'a Run<'a>,
    pub scale: Scale,
    pub seed: u64,
    /// Without one, the strategy chooses an effort.
    pub budget: Option<Budget>,
    pub instance: &'a Instance,
    /// At unit size, and as it was given.
    start: Option<(Layout, Layout)>,
    best: Best,
    /// Set once the target is reached, or the items are in their given container.
    is_done: AtomicBool,
}

impl<'a> Context<'a> {
    /// Where sizes are free, `instance` is that of the [`Resizable`], which comes with the one asked for.
    pub fn new(
        run: &'a Run<'a>,
        instance: &'a Instance,
        free: Option<(&Instance, &Resizable)>,
    ) -> Self {
        let keeps_container = run.options.objective.keeps_container();
        let mode = match run.options.strategy {
            _ if free.is_some() => RepairMode::KeepContainer,
            _ if keeps_container => RepairMode::InPlace,
            Strategy::Local => RepairMode::Tight,
            _ if run.nests => RepairMode::Refit,
            Strategy::Search | Strategy::Multistart => RepairMode::PartHulls,
        };
        Self {
            run,
            scale: Scale::new(instance, run.options.objective, free.map(|it| it.1)),
            seed: run.options.seed,
            budget: run.options.budget,
            instance,
            start: None,
            best: Best::new(mode, run.options.objective, free.map(|it| it.0.clone())),
            is_done: AtomicBool::new(false),
        }
    }

    /// Takes a packing of the instance as the one to improve.
    pub fn adopt_start(&mut self, start: &Packing) -> Result<(), RepairError> {
        let competes = self.takes_unrefined()
            && !self.problem().rules.has_free_sizes()
            && self.run.options.strategy != Strategy::Local;
        let repaired = competes.then(|| self.best.offer_start(start));
        let layout = match repaired {
            Some(Ok(layout)) => layout,
            // Where spreading cannot part the items, the search or the solver still may.
            Some(Err(refusal)) if self.problem().can_spread() && !self.run.nests => {
                return Err(refusal);
            }
            Some(Err(_)) | None => faithful_layout(start),
        };
        self.start_from(&layout);
        self.review_best();
        Ok(())
    }

    /// Repairs a packing, and keeps it if that works. It wins any tie.
    pub fn offer_packing(&self, packing: &Packing) {
        self.best.offer_packing(packing);
    }

    /// Takes a layout in the instance's units, whose items may overlap, as the place to start.
    pub fn start_from(&mut self, layout: &Layout) {
        self.start = Some((self.scale.to_unit(layout), layout.clone()));
    }

    /// The items, container and rules, with only the fixed items in place.
    pub fn problem(&self) -> &Layout {
        self.scale.problem()
    }

    /// Where to start. A user's start has been repaired and offered already, unless ε forbids it.
    pub fn start(&self) -> Option<&Layout> {
        self.start.as_ref().map(|start| &start.0)
    }

    /// The same, in the instance's units.
    pub fn given_start(&self) -> Option<&Layout> {
        self.start.as_ref().map(|start| &start.1)
    }

    /// Whether a packing that is good enough has been proved.
    pub fn is_done(&self) -> bool {
        self.is_done.load(Ordering::Relaxed)
    }

    /// Whether the user, a good enough packing or a broken solver has ended the attempt.
    pub fn is_cancelled(&self) -> bool {
        self.is_done() || self.run.is_cancelled()
    }

    /// Whether a strategy should offer what it has, and return.
    pub fn is_over(&self) -> bool {
        self.is_cancelled() || self.run.is_over()
    }

    /// Whether layouts that `refine` did not return may be offered. Only the solver enforces ε.
    pub fn takes_unrefined(&self) -> bool {
        self.run.options.epsilon == 0.0
    }

    /// Repairs and proves a layout, and keeps it if it is the best. The lower rank wins a tie.
    pub fn offer(&self, rank: u64, layout: &Layout) -> Offer {
        self.offer_unscaled(rank, self.scale.to_instance(layout))
    }

    /// As [`Self::offer`], for a layout in the instance's units.
    pub fn offer_unscaled(&self, rank: u64, layout: Layout) -> Offer {
        let halt = || self.run.is_overdue(self.best.score().is_some());
        let offer = self.best.offer(rank, self.instance, layout, &halt);
        self.review_best();
        offer
    }

    /// Keeps a certified packing if it is the best.
    pub fn keep(&self, repaired: Repaired) {
        self.best.keep(Some(0), repaired);
        self.review_best();
    }

    /// Records why there is no packing, in case none is found.
    pub fn explain(&self, reason: String) {
        self.best.explain(reason);
    }

    fn review_best(&self) {
        let Some(score) = self.best.score() else { return };
        let Options { objective, target, .. } = self.run.options;
        if objective.ends_at_first_fit() || target.is_some_and(|it| objective.reaches(score, it)) {
            self.is_done.store(true, Ordering::Relaxed);
        }
        if !objective.ends_at_first_fit() {
            self.run.show(score);
        }
    }

    /// Reports the share of this attempt's effort that is spent.
    pub fn progress(&self, share: f64) {
        // One attempt of many says nothing about the whole run.
        self.run.progress(if self.run.options.objective == Objective::Most { 0.0 } else { share });
    }

    /// The best packing, or else the reason, if any, why there is none.
    pub fn finish(self) -> Result<Repaired, Option<String>> {
        self.best.take()
    }
}
