//! What a repair gives.

use crate::problem::{Invalid, Packing};
use crate::verify::{Report, Verdict, verify};

/// Says whether to stop at once.
pub type Halt<'a> = dyn Fn() -> bool + Sync + 'a;

/// A packing that is certified exactly as its numbers are written.
#[derive(Clone, Debug)]
pub struct Repaired {
    pub(crate) packing: Packing,
    /// The report on `packing`, at the default tolerance.
    pub(crate) report: Report,
}

impl Repaired {
    /// Every repair ends here, so none can break a rule.
    pub fn if_certified(packing: Packing) -> Option<Self> {
        let report = verify(&packing, None);
        (report.verdict == Verdict::Certified).then_some(Self { packing, report })
    }
}

/// Why a packing could not be repaired.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RepairError {
    /// Two items, counted from 1, have one centre.
    #[error("items {0} and {1} have the same centre, so no scaling parts them; move one of them")]
    SameCentre(usize, usize),
    /// The packing is nowhere near valid.
    #[error("the items lie in a pile; use `ovalpack solve` to pack them")]
    Pile,
    /// The result would be past a limit.
    #[error("the repaired packing would be past a limit: {0}")]
    Limit(#[from] Invalid),
    /// No attempt could be proved valid.
    #[error("no repair could be proved valid; use `ovalpack solve --start` to rearrange the items")]
    Unproved,
    /// Two fixed items overlap, or one breaks a rule by itself. They are counted from 1.
    #[error("no repair moves a fixed item, and {}", describe_fixed(.0))]
    FixedItems(Vec<usize>),
}

fn describe_fixed(items: &[usize]) -> String {
    match items {
        [one, other] => format!("the fixed items {one} and {other} overlap"),
        [one, ..] => format!("the fixed item {one} sticks out or has a forbidden angle"),
        [] => "some are at fault".to_owned(),
    }
}
