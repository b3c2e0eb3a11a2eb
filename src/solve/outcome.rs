//! What `solve` gives back.

use std::io;
use std::path::PathBuf;

use num_rational::BigRational;

use super::sheets::SheetUse;
use crate::model::ModelError;
use crate::problem::{Invalid, Packing};
use crate::repair::RepairError;
use crate::solver::Fault;
use crate::verify::Report;

/// The best packing that a run found. It is certified exactly as its numbers are written.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) packing: Packing,
    pub(crate) report: Report,
    /// `ipopt`, `embedded`, the path that was given, or `none` for a nest.
    pub(crate) solver: String,
    pub(crate) solver_calls: usize,
    /// How many of them ended at an optimum.
    pub(crate) converged_calls: usize,
    /// Whether the stop flag cut the run short.
    pub(crate) interrupted: bool,
    /// Whether the packing meets the target, if there is one.
    pub(crate) target_reached: Option<bool>,
    /// Present where sizes are free.
    pub(crate) sum_of_sizes: Option<BigRational>,
    /// Present where the goal is the fewest sheets.
    pub(crate) sheets: Option<SheetUse>,
    /// Trouble with the solver that did not end the run.
    pub(crate) warning: Option<String>,
    /// The fault of a solver that died after the search. The packing is then the search's own.
    pub(crate) fault: Option<Fault>,
    /// Whether the packing's container is within the instance's, if that has a size.
    pub(crate) fits: Option<bool>,
    /// When the goal is the most: the instance's items that have no place, as indices from 0.
    pub(crate) left_out: Option<Vec<usize>>,
}

/// Why there is no packing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The instance is too large.
    #[error("{0} items are past the limit of 5,000 to solve")]
    TooManyItems(usize),
    /// The options or the start suit no model of the instance.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// The goal needs a container with a size.
    #[error(
        "--keep-container, --most, --sheets and --free-sizes need a container with a whole size, such as a rectangle's width and height"
    )]
    NoSize,
    /// The rules, or the options, contradict each other.
    #[error("{0}")]
    Contradiction(String),
    /// The start is too far from valid.
    #[error("the start cannot be made valid: {0}")]
    Start(RepairError),
    /// The folder for the solver's files could not be made.
    #[error("{}: cannot make this folder for --keep: {}", .0.display(), .1)]
    Keep(PathBuf, io::Error),
    /// The system refused the threads.
    #[error("cannot start the threads: {0}; try fewer --threads")]
    Threads(String),
    /// The solver is broken, and no call of it gave a usable point.
    #[error(transparent)]
    Solver(#[from] Fault),
    /// An area or a single item proves that there is no packing.
    #[error("the items cannot fit: {0}")]
    CannotFit(String),
    /// The run ended before any packing was certified.
    #[error("no packing was found: {0}")]
    NoPacking(String),
}

impl SolveError {
    /// Whether the instance or the options are at fault, and not the run.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Solver(_) | Self::CannotFit(_) | Self::NoPacking(_))
    }

    pub(super) fn invalid(cause: Invalid) -> Self {
        Self::Model(cause.into())
    }
}
