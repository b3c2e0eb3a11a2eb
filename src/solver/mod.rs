//! Runs an executable or the embedded solver on a .nl file, and reads the .sol that comes back.

mod background;
mod driver;
#[cfg(feature = "embedded")]
mod embedded;
mod executable;
mod family;
mod fault;
mod folder;
mod job;
mod option;
mod sol;
mod solution;
mod values;

use std::time::Duration;

pub use background::Background;
pub use driver::{Answer, Outcome, Solver, SolverChoice};
pub use fault::{Cause, Fault, LogEnd};
pub use job::Job;
pub use option::{SolverOption, with_named_file};
pub use sol::{Sizes, Sol, SolError, Status};
pub use solution::{SolutionError, packing_of_values, read_solution, read_values};

const STUB: &str = "model";
const NL_FILE: &str = "model.nl";
const SOL_FILE: &str = "model.sol";
const IPOPT_FILE: &str = "ipopt.opt";
const LOG_FILE: &str = "solver.log";

/// How often a waiting call looks at the clock and the stop flag.
const TICK: Duration = Duration::from_millis(10);

/// How a solver that had no fault ended.
enum Ending {
    Finished,
    /// We asked it to stop, and it may have left an answer.
    Interrupted {
        /// How long it had been silent by then, if that is too long for a working solver.
        hung: Option<Duration>,
    },
    /// We stopped it, and it left no answer.
    Stopped,
}
