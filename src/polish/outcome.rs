//! What `polish` is asked, and what it gives.

use crate::contacts::Contact;
use crate::problem::Objective;
use crate::repair::{RepairError, Repaired};

/// The most digits that may be asked for.
pub const MAX_DIGITS: u32 = 100;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// `Smallest`, `CommonScale` or `SumOfSizes`.
    pub objective: Objective,
    pub digits: Option<u32>,
}

/// A certified packing that is no worse than the repair of the one that was given.
#[derive(Clone, Debug)]
pub struct Polished {
    pub best: Repaired,
    /// For circles: to how many digits the objective is that of the local optimum, if to any.
    pub digits: Option<u32>,
    /// Where items that are no rattlers touch each other and the wall.
    pub contacts: Vec<Contact>,
    /// Counted from 0.
    pub rattlers: Vec<usize>,
    pub interrupted: bool,
    pub warnings: Vec<String>,
}

/// Why there is no polished packing.
#[derive(Debug, thiserror::Error)]
pub enum PolishError {
    #[error("--digits must be from 1 to {MAX_DIGITS}, not {0}")]
    DigitsOutOfRange(u32),
    #[error("--digits is for circles, and item {0} is not one: leave it out, for about 12 digits")]
    DigitsOfOtherShape(usize),
    #[error(
        "--digits is not for an ellipse container, whose certificate is checked to about 15 \
         digits: leave it out, for about 12"
    )]
    DigitsInEllipse,
    #[error("--digits is not for outlines, keep-outs or sheets: leave it out")]
    DigitsInNest,
    #[error(
        "on sheets, polish pushes the items to the left and changes no size: drop \
         --keep-container and --free-sizes"
    )]
    Sheets,
    #[error(transparent)]
    Repair(#[from] RepairError),
}
