//! The best certified packing of an attempt, which its threads share.

use std::sync::{Mutex, MutexGuard, PoisonError};

use num_traits::ToPrimitive;

use super::sheets::SheetUse;
use crate::geometry::Layout;
use crate::problem::sizes::sum_of_sizes;
use crate::problem::{Instance, Objective, Packing};
use crate::repair::{Halt, RepairError, RepairMode, Repaired, repair, repair_until};
use crate::verify::{Offender, faithful_layout, verify};
use crate::wording::describe_offender;

/// In a given container, a layout whose items overlap by more than this share of the thinnest one
/// is a miss, and no repair is tried.
const REPAIRABLE: f64 = 0.02;

/// Decides ties, so that the order of arrival does not. The user's start has none, and wins.
type Rank = Option<u64>;

/// What became of a layout that was offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Offer {
    /// It was certified, or it was no better than the best.
    Settled,
    /// It is nearly valid, but no repair of it could be proved.
    Unproved,
    /// It is far from fitting the given container.
    Missed,
}

#[derive(Default)]
struct Standing {
    /// With its [`Layout::cost`], or its sheets.
    best: Option<(f64, Rank, Repaired)>,
    refusal: Option<String>,
    /// The worst offender of the layout that came nearest to fitting the given container.
    nearest_miss: Option<Offender>,
}

pub(super) struct Best {
    /// How the layouts that are offered are repaired.
    mode: RepairMode,
    objective: Objective,
    /// The items as they were given, if their sizes are free.
    given: Option<Instance>,
    standing: Mutex<Standing>,
}

impl Best {
    pub fn new(mode: RepairMode, objective: Objective, given: Option<Instance>) -> Self {
        Self { mode, objective, given, standing: Mutex::default() }
    }

    fn keeps_container(&self) -> bool {
        self.mode == RepairMode::InPlace
    }

    fn lock(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The best packing's [`score`](crate::problem::Objective::score).
    pub fn score(&self) -> Option<f64> {
        let standing = self.lock();
        let (cost, _, best) = standing.best.as_ref()?;
        Some(match self.objective {
            Objective::SumOfSizes => cost.recip(),
            Objective::Sheets => *cost,
            _ => best.report.region.score(),
        })
    }

    /// Certifies a layout at the instance's scale, and keeps it if it is the best.
    pub fn offer(&self, rank: u64, instance: &Instance, layout: Layout, halt: &Halt) -> Offer {
        // Repair never shrinks the container, so a layout that loses as it stands needs no proof.
        let layout = layout.refitted();
        if self.lock().best.as_ref().is_some_and(|(cost, ..)| layout.cost() > cost * (1.0 + 1e-12))
        {
            return Offer::Settled;
        }
        let repaired = match Packing::from_layout(instance, &layout) {
            Ok(packing)
                if self.keeps_container()
                    && self.note_miss(&packing) > REPAIRABLE * layout.least_half_thickness() =>
            {
                return Offer::Missed;
            }
            Ok(packing) => repair_until(&packing, self.mode, halt),
            Err(invalid) => Err(invalid.into()),
        };
        match repaired {
            Ok(repaired) => self.keep(Some(rank), repaired),
            Err(refusal) => {
                self.explain(cause_of(&refusal));
                return Offer::Unproved;
            }
        }
        Offer::Settled
    }

    /// Remembers a packing's worst offender if it is the mildest so far, and gives its depth.
    fn note_miss(&self, packing: &Packing) -> f64 {
        let Some(worst) = verify(packing, None).offenders.into_iter().next() else { return 0.0 };
        let (depth, nearest) = (worst.depth.lower, &mut self.lock().nearest_miss);
        if nearest.as_ref().is_none_or(|nearest| depth < nearest.depth.lower) {
            *nearest = Some(worst);
        }
        depth
    }

    /// Keeps the user's start, and returns it repaired.
    pub fn offer_start(&self, start: &Packing) -> Result<Layout, RepairError> {
        let repaired = if self.keeps_container() {
            repair(start, RepairMode::InPlace)?
        } else {
            // Its own digits may touch exactly, which a refitted container would lose.
            self.keep(None, repair(start, RepairMode::Spread)?);
            repair(start, RepairMode::Refit)?
        };
        let layout = faithful_layout(&repaired.packing);
        self.keep(None, repaired);
        Ok(layout)
    }

    pub fn offer_packing(&self, packing: &Packing) {
        repair(packing, self.mode).into_iter().for_each(|repaired| self.keep(None, repaired));
    }

    pub fn explain(&self, reason: String) {
        self.lock().refusal = Some(reason);
    }

    pub fn keep(&self, rank: Rank, repaired: Repaired) {
        let sum = self
            .given
            .as_ref()
            .and_then(|it| sum_of_sizes(it, repaired.packing.instance()).to_f64());
        let cost = match self.objective {
            Objective::Sheets => SheetUse::of(&repaired.packing).score,
            _ => sum.map_or(repaired.report.region.objective(), f64::recip),
        };
        let best = &mut self.lock().best;
        if best.as_ref().is_none_or(|(least, old, _)| (cost, rank) < (*least, *old)) {
            *best = Some((cost, rank, repaired));
        }
    }

    /// The best packing, or else the nearest miss or the last refusal, if there was one.
    pub fn take(&self) -> Result<Repaired, Option<String>> {
        let Standing { best, refusal, nearest_miss } = std::mem::take(&mut *self.lock());
        let miss = nearest_miss.map(|offender| {
            let offender = describe_offender(&offender);
            format!("in the nearest miss, {offender}. More time may find one, or use --most")
        });
        best.map(|(.., repaired)| repaired).ok_or(miss.or(refusal))
    }
}

/// Why a search's result was not kept. A repair's own advice would be to search.
pub(super) fn cause_of(refusal: &RepairError) -> String {
    match refusal {
        RepairError::Unproved => "no arrangement could be proved valid. More time may find one, \
            but a curve that fits exactly may need a little play"
            .to_owned(),
        _ => refusal.to_string(),
    }
}
