//! Counts how the solver's calls went, to tell a broken solver from a hard problem.

use crate::model::ModelError;
use crate::solver::{Fault, LogEnd};

/// After this many faults and no answer, more calls would only waste the budget.
const HOPELESS: usize = 6;

/// How one solver call went.
pub(super) enum Call {
    Converged,
    /// It gave a point but no optimum, for this reason.
    Unconverged(String, LogEnd),
    /// We ended it before it had an answer.
    Halted(LogEnd),
    Faulty(Fault),
    /// It was never made, for want of a model.
    Unstated(ModelError),
    /// It was never made, for want of time.
    Skipped,
}

#[derive(Default)]
pub(super) struct Tally {
    calls: usize,
    converged: usize,
    faults: usize,
    first_fault: Option<Fault>,
    first_unconverged: Option<(String, LogEnd)>,
    first_halted: Option<LogEnd>,
    first_unstated: Option<ModelError>,
    has_skipped: bool,
}

impl Tally {
    pub fn record(&mut self, call: Call) {
        self.calls += usize::from(!matches!(call, Call::Unstated(_) | Call::Skipped));
        match call {
            Call::Converged => self.converged += 1,
            Call::Unconverged(why, log) => _ = self.first_unconverged.get_or_insert((why, log)),
            Call::Halted(log) => _ = self.first_halted.get_or_insert(log),
            Call::Unstated(error) => _ = self.first_unstated.get_or_insert(error),
            Call::Skipped => self.has_skipped = true,
            Call::Faulty(fault) => {
                self.faults += 1;
                self.first_fault.get_or_insert(fault);
            }
        }
    }

    pub fn calls(&self) -> usize {
        self.calls
    }

    pub fn converged(&self) -> usize {
        self.converged
    }

    /// The first fault of a solver that has never given a usable point.
    pub fn fatal_fault(&self) -> Option<&Fault> {
        self.first_fault
            .as_ref()
            .filter(|_| self.converged == 0 && self.first_unconverged.is_none())
    }

    pub fn is_hopeless(&self) -> bool {
        self.faults >= HOPELESS && self.fatal_fault().is_some()
    }

    /// What the user should know of the calls. That some did not converge is routine.
    pub fn trouble(&self, solver: &str) -> Option<String> {
        let Self { calls, faults, .. } = self;
        if let Some(fault) = &self.first_fault {
            Some(format!("{faults} of {calls} solver calls were lost. In the first, {fault}"))
        } else if self.converged > 0 {
            None
        } else if let Some((why, log)) = &self.first_unconverged {
            Some(format!("the solver {solver} reached no optimum. Its first call {why}{log}"))
        } else if let Some(log) = &self.first_halted {
            Some(format!("the solver {solver} was stopped before it could finish a call{log}"))
        } else if let Some(error) = &self.first_unstated {
            Some(format!("the solver had no model: {error}"))
        } else {
            self.has_skipped.then(|| format!("the run ended before the solver {solver} was called"))
        }
    }
}
