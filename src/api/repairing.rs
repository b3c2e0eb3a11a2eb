//! Repairing a nearly valid packing.

use serde_json::{Value, json};

use super::cost::{self, Cost};
use super::error::{Error, ErrorKind};
use super::json::report_json;
use super::source::Source;
use crate::problem::{Objective, Packing};
use crate::repair::{self as mending, RepairMode, Repaired};
use crate::verify::{Report, verify};

/// How to [`repair_with`]. By default the centres are spread, and the container is refitted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct RepairOptions {
    keep_container: bool,
}

impl RepairOptions {
    /// Whether to keep the container, and shrink all the items by one factor.
    pub fn keep_container(self, keep_container: bool) -> Self {
        Self { keep_container }
    }
}

/// A certified packing, with the reports before and after its repair, and the cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    packing: Packing,
    claimed: Report,
    certified: Report,
    costs: Vec<Cost>,
}

impl Repair {
    /// Compares a certified packing with the one that was `given`, of which `claimed` is the report.
    pub(super) fn new(
        given: &Packing,
        claimed: Report,
        made: Repaired,
        objective: Objective,
    ) -> Self {
        let Repaired { packing, report: certified } = made;
        let costs = match objective {
            Objective::SumOfSizes => cost::of_resizing([given, &packing], [&claimed, &certified]),
            Objective::CommonScale => cost::of_shrinking([given, &packing], [&claimed, &certified]),
            Objective::Smallest
            | Objective::KeepContainer
            | Objective::Most
            | Objective::Sheets => cost::of_spreading([&claimed, &certified]),
        };
        Self { packing: packing.stating_strip(), claimed, certified, costs }
    }

    pub(super) fn with_costs(mut self, more: impl IntoIterator<Item = Cost>) -> Self {
        self.costs.extend(more);
        self
    }

    /// The certified packing.
    pub fn packing(&self) -> &Packing {
        &self.packing
    }

    /// As [`Self::packing`], without a copy.
    pub fn into_packing(self) -> Packing {
        self.packing
    }

    /// The report on the packing as it was given.
    pub fn claimed(&self) -> &Report {
        &self.claimed
    }

    /// The report on the repaired packing.
    pub fn certified(&self) -> &Report {
        &self.certified
    }

    /// How each measure has changed. The first is the objective.
    pub fn costs(&self) -> &[Cost] {
        &self.costs
    }

    /// The object that `repair --json` prints, for the packing that was `given`.
    pub(crate) fn json(&self, given: &Packing, input: &Source, output: &Source) -> Value {
        let objective = &self.costs[0];
        let [before, after] = objective.floats();
        let (name, change) = (objective.name().replace(' ', "_"), objective.change());
        json!({
            "objective": {"name": name, "claimed": before, "certified": after, "change": change},
            "reading": input.reading_json(),
            "claimed": report_json(given, &self.claimed, input),
            "certified": report_json(&self.packing, &self.certified, output),
        })
    }
}

/// Makes a nearly valid packing certified, by spreading its centres and refitting its container.
pub fn repair(packing: &Packing) -> Result<Packing, Error> {
    repair_with(packing, &RepairOptions::default()).map(Repair::into_packing)
}

/// As [`repair`], in either mode and with the whole result. A certified packing stays as it is.
pub fn repair_with(given: &Packing, options: &RepairOptions) -> Result<Repair, Error> {
    let (mode, objective) = match options.keep_container {
        true => (RepairMode::KeepContainer, Objective::CommonScale),
        false => (RepairMode::Spread, Objective::Smallest),
    };
    let repaired =
        mending::repair(given, mode).map_err(|error| Error::new(ErrorKind::NoPacking, error))?;
    Ok(Repair::new(given, verify(given, None), repaired, objective))
}
