//! Turns a nearly valid packing into a certified one.
//!
//! Nothing here needs trust: it only proposes packings, and returns one that `verify` certifies.
//! `scaling` changes the whole packing by one factor, at the least cost that the proof allows.
//! Where a rule forbids that, `moving` shifts and turns the items one by one. Neither would do
//! for parts that interlock, which `compaction` moves by their true outlines.

mod angles;
mod compaction;
mod least_moves;
mod moving;
mod needs;
mod outcome;
mod pins;
mod rescale;
mod scaling;
mod site;
#[cfg(test)]
mod tests;

use std::iter::successors;

pub use compaction::{compacted, has_sheets, is_nest};
pub use outcome::{Halt, RepairError, Repaired};
pub use scaling::scaled_into;

use crate::geometry::{Layout, Region, Sizing, Vector};
use crate::problem::{Invalid, Packing, Spacing};
use crate::verify::{Offence, Overlap, Scene, fit, verify};
use needs::Needs;
use scaling::Scaling;

/// What a repair may change. In every mode, a forbidden angle becomes the nearest allowed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RepairMode {
    /// Parts the items and refits the container. A certified packing is left as it is.
    Spread,
    /// As `Spread`, but it also closes up the loose container of a certified packing.
    Refit,
    /// As `Refit`, but it also parts the convex hulls of eggs that interlock.
    PartHulls,
    /// As `PartHulls`, but items that must be moved get the least slack that can be proved.
    Tight,
    /// Shrinks all the items that are not fixed by one factor.
    KeepContainer,
    /// Changes poses only, and fails quickly where the items do not fit as they lie.
    InPlace,
}

/// Makes a packing certified, by as little change as the proof allows.
pub fn repair(packing: &Packing, mode: RepairMode) -> Result<Repaired, RepairError> {
    repair_until(packing, mode, &|| false)
}

/// As [`repair`], but it gives up moving items, which may take long, once it is halted.
pub fn repair_until(
    packing: &Packing,
    mode: RepairMode,
    halt: &Halt,
) -> Result<Repaired, RepairError> {
    let located = fit::located(packing);
    let allowed = angles::at_allowed_angles(&located)?;
    let scene = Scene::new(&allowed);
    let overlap = scene.overlap();
    if overlap.pile {
        return Err(RepairError::Pile);
    }
    let sized = allowed.as_ref().clone().with_container(fit::sized(&allowed, &scene)?);
    let protrusion = scene.protrusion(sized.container());
    let refits = matches!(mode, RepairMode::Refit | RepairMode::PartHulls | RepairMode::Tight);
    let has_keep_outs = !sized.instance().keep_outs().is_empty();
    if overlap.upper == 0.0 && protrusion == 0.0 && !refits && !has_keep_outs {
        return Repaired::if_certified(sized).ok_or(RepairError::Unproved);
    }
    check_fixed_items(&sized, matches!(mode, RepairMode::KeepContainer | RepairMode::InPlace))?;
    let region = Region { center: Vector::zeros(), ..sized.container().provisional_region() };
    let layout = Layout { region, items: scene.placed(), rules: sized.instance().rules() };
    let job = Job {
        packing: &sized,
        scene: &scene,
        mode,
        halt,
        overlap,
        flaw: overlap.upper.max(protrusion),
        is_nest: is_nest(&sized),
        can_spread: layout.can_spread(),
        has_fixed_items: layout.rules.has_fixed_items(),
        scaling: Scaling::new(&sized, layout, overlap.upper, protrusion),
    };
    let repaired = match mode {
        RepairMode::InPlace => job.moved_in_place(&sized)?,
        RepairMode::KeepContainer => job.shrink_items()?,
        _ if job.is_nest => job.refit_nest(packing.container().size().is_some())?,
        RepairMode::Spread | RepairMode::Refit | RepairMode::PartHulls | RepairMode::Tight => {
            job.refit_container(packing.container().size().is_some())?
        }
    };
    repaired.ok_or(RepairError::Unproved)
}

/// A certified packing with its items drawn together, until the first two nearly touch.
///
/// There is none if two are that near already, or if a rule forbids scaling their distances.
pub fn closed_up(packing: &Packing) -> Option<Repaired> {
    const NEARLY_1: f64 = 0.999;
    let parted = |factor: f64| {
        let drawn = scaling::drawn_together(packing, factor).ok()?;
        (Scene::new(&drawn).overlap().upper == 0.0).then_some(drawn)
    };
    if is_nest(packing) || !packing.layout().can_spread() {
        return None;
    }
    let (mut low, mut high, mut closest) = (1e-9, NEARLY_1, parted(NEARLY_1)?);
    while low < high * NEARLY_1 {
        // A factor far too small would make a pile, which is slow to examine.
        let factor = f64::sqrt(low * high).max(high / 2.0);
        match parted(factor) {
            Some(drawn) => (high, closest) = (factor, drawn),
            None => low = factor,
        }
    }
    repair(&closest, RepairMode::Refit).ok()
}

/// One repair.
struct Job<'a> {
    /// It has a centre, a size and allowed angles.
    packing: &'a Packing,
    scene: &'a Scene<'a>,
    mode: RepairMode,
    halt: &'a Halt<'a>,
    overlap: Overlap,
    /// At least the deepest overlap or protrusion.
    flaw: f64,
    is_nest: bool,
    can_spread: bool,
    has_fixed_items: bool,
    scaling: Scaling<'a>,
}

impl Job<'_> {
    fn parts_hulls(&self) -> bool {
        matches!(self.mode, RepairMode::PartHulls | RepairMode::Tight) && !self.scene.is_convex()
    }

    fn moved_in_place(&self, packing: &Packing) -> Result<Option<Repaired>, Invalid> {
        let moved = if self.is_nest { compaction::parted } else { moving::moved };
        moved(packing, Sizing::Fixed, self.halt)
    }

    /// A nest's given container is a real thing, so it is kept if it can be, and a sheet always.
    fn refit_nest(&self, had_size: bool) -> Result<Option<Repaired>, Invalid> {
        let (packing, container) = (self.packing, self.packing.container());
        if has_sheets(packing) || (had_size && self.mode == RepairMode::Spread) {
            let kept = self.moved_in_place(packing)?;
            if kept.is_some() || has_sheets(packing) {
                return Ok(kept);
            }
        }
        // A fit goes by the convex boundary, which says little of a container with bays.
        let fitted = container.outline().is_none().then(|| fit::fit(packing, self.scene).ok());
        let fitted = packing.clone().with_container(fitted.flatten().unwrap_or(container.clone()));
        let parted = compaction::parted(&fitted, container.provisional_region().sizing, self.halt)?;
        Ok(parted.or_else(|| Repaired::if_certified(packing.clone())))
    }

    fn refit_container(&self, had_size: bool) -> Result<Option<Repaired>, RepairError> {
        let spread = |stretch, margin| self.scaling.spread(stretch, margin);
        if self.can_spread {
            return self.scaled(spread);
        }
        // A given container with obstacles in it is a real thing, so it is kept if it can be.
        let own = self.packing.container().provisional_region().sizing;
        let sizings = match (had_size, self.mode) {
            (true, RepairMode::Spread) => vec![Sizing::Fixed, own],
            (true, _) if self.has_fixed_items => vec![own, Sizing::Fixed],
            _ => vec![own],
        };
        let is_parted = self.overlap.upper == 0.0 && !self.parts_hulls();
        if is_parted && self.mode != RepairMode::Spread && !self.has_fixed_items {
            let refitted = Repaired::if_certified(spread(0.0, 0.0)?);
            if refitted.is_some() {
                return Ok(refitted);
            }
        }
        if self.mode == RepairMode::Tight
            && let Some(repaired) = moving::barely_moved(self.packing, own, self.halt)?
        {
            return Ok(Some(repaired));
        }
        for sizing in sizings {
            if let Some(repaired) = moving::moved(self.packing, sizing, self.halt)? {
                return Ok(Some(repaired));
            }
        }
        match own {
            // A deep overlap may defeat moving, and yet leave room to spread within the limits.
            Sizing::Area { .. }
                if (self.mode == RepairMode::Spread || (self.halt)()) && !self.has_fixed_items =>
            {
                self.scaled(spread)
            }
            _ => Ok(Repaired::if_certified(self.packing.clone())),
        }
    }

    fn shrink_items(&self) -> Result<Option<Repaired>, RepairError> {
        let has_gaps = *self.packing.instance().spacing() != Spacing::NONE;
        if !self.has_fixed_items && !has_gaps && !self.is_nest {
            return self.scaled(|stretch, margin| self.scaling.shrunk(stretch, margin));
        }
        // Gaps and fixed items do not scale, so the rest are moved, after shrinking ever more.
        if let Some(repaired) = self.moved_in_place(self.packing)? {
            return Ok(Some(repaired));
        }
        let size = self.packing.container().provisional_region().circumradius();
        let least = (self.flaw / size / 8.0).clamp(1e-11, 0.01);
        for loss in successors(Some(least), |loss| Some(2.0 * loss)).take_while(|&loss| loss < 0.9)
        {
            let shrunk = self.scaling.shrunk_in_place(loss)?;
            if let Some(repaired) = self.moved_in_place(&shrunk)? {
                return Ok(Some(repaired));
            }
        }
        Ok(None)
    }

    /// The first certified result of `scale`, for ever larger stretches and margins for rounding.
    fn scaled(
        &self,
        scale: impl Fn(f64, f64) -> Result<Packing, Invalid>,
    ) -> Result<Option<Repaired>, RepairError> {
        let attempt = |stretch, margin| scale(stretch, margin).map(Repaired::if_certified);
        if self.overlap.upper == 0.0
            && !self.parts_hulls()
            && let Some(repaired) = attempt(0.0, 0.0)?
        {
            return Ok(Some(repaired));
        }
        let needs = Needs::of(self.scene)?;
        let rounding = 2.0 * self.scaling.grain_share;
        // Eggs that interlock may part long before their hulls do.
        let least = needs.convex.max(self.overlap.lower / self.scene.greatest_reach()).max(1e-14);
        let interlocked = !self.parts_hulls() && needs.hulls > 64.0 * least;
        let short_of_hulls = successors(Some(least), |stretch| Some(2.0 * stretch))
            .take_while(|&stretch| interlocked && stretch < needs.hulls)
            .map(|stretch| (stretch, rounding));
        let margins = successors(Some(rounding), |margin| Some(8.0 * margin)).take(14);
        for (stretch, margin) in short_of_hulls.take(60).chain(margins.map(|m| (needs.hulls, m))) {
            if let Some(repaired) = attempt(stretch + margin, margin)? {
                return Ok(Some(repaired));
            }
        }
        Ok(None)
    }
}

/// Refuses a packing whose fixed items are at fault by themselves, since no repair moves them.
fn check_fixed_items(packing: &Packing, keeps_container: bool) -> Result<(), RepairError> {
    let (all, at) = (packing.items(), packing.placements());
    let fixed: Vec<usize> = (0..all.len()).filter(|&k| all[k].fixed_pose().is_some()).collect();
    if fixed.is_empty() {
        return Ok(());
    }
    let instance =
        packing.instance().with_items(fixed.iter().map(|&k| all[k].clone()).collect())?;
    let alone = Packing::new(instance, fixed.iter().map(|&k| at[k].clone()).collect())?;
    let offenders = verify(&alone, None).offenders.into_iter().filter(|one| one.depth.lower > 0.0);
    let mut faults = offenders.filter_map(|offender| match offender.offence {
        Offence::Wall { .. } if !keeps_container => None,
        offence => Some(offence.items().into_iter().map(|k| fixed[k] + 1).collect()),
    });
    faults.next().map_or(Ok(()), |items| Err(RepairError::FixedItems(items)))
}
