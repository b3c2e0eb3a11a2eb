//! The flags that `solve` and `bench` share.

use std::path::PathBuf;
use std::time::Duration;

use crate::load::Input;
use crate::model::Formulation;
use crate::problem::Packing;
use crate::solve::{Budget, Options, Strategy};
use crate::solver::{SolverChoice, SolverOption};

/// The flags that say how to solve.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Solving", about = None, long_about = None)]
pub struct SolveFlags {
    /// Decides every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The number of threads, each with its own solver [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The wall-clock time to spend on an instance, polishing and proof included
    #[arg(long, value_name = "SECONDS", value_parser = parse_time, conflicts_with = "effort")]
    #[arg(allow_negative_numbers = true)]
    time: Option<Duration>,
    /// The work to do, so that a seed gives the same packing at any --threads. A unit is about 0.05 s
    /// of one core, or one start of multistart [default: 150 for ten items, and 20 starts]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    effort: Option<u64>,
    /// Stop as soon as a certified packing has at most this circumradius, or for a rectangle this area
    #[arg(long, value_name = "SIZE", value_parser = parse_positive, allow_negative_numbers = true)]
    target: Option<f64>,
    /// Where the solver's starting points come from
    #[arg(long, value_enum, default_value_t)]
    strategy: Strategy,
    /// A packing of the same items to improve; the result is never worse
    #[arg(long, value_name = "PACKING")]
    pub start: Option<PathBuf>,
    /// auto, ipopt, embedded, or the path of any solver that speaks -AMPL; auto takes ipopt from
    /// PATH, or else the embedded solver
    #[arg(long, value_name = "SOLVER", default_value = "auto")]
    solver: PathBuf,
    /// An option for the solver, such as max_iter=500; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    solver_option: Vec<SolverOption>,
    /// Keep each solver call's model, options, log and answer in a folder under DIR
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// The formulation [default: separating, and lagrange where that fails]
    #[arg(long, value_name = "MODEL")]
    model: Option<Formulation>,
    /// The paper's ε: the least value of one item's equation on another; selects lagrange
    #[arg(long, value_name = "E", default_value_t = 0.0, allow_negative_numbers = true)]
    epsilon: f64,
}

impl SolveFlags {
    /// `start` is the packing that `--start` names.
    pub fn options(&self, start: Option<Input<Packing>>) -> Options {
        Options {
            seed: self.seed,
            threads: self.threads.map_or(0, usize::from),
            budget: self.time.map(Budget::Time).or(self.effort.map(Budget::Effort)),
            target: self.target,
            solver: match self.solver.to_str() {
                Some("auto") => SolverChoice::Auto,
                Some("ipopt") => SolverChoice::Ipopt,
                Some("embedded") => SolverChoice::Embedded,
                _ => SolverChoice::Program(self.solver.clone()),
            },
            solver_options: self.solver_option.clone(),
            keep: self.keep.clone(),
            formulation: self.model,
            epsilon: self.epsilon,
            strategy: self.strategy,
            start: start.map(|start| start.value),
        }
    }
}

fn parse_positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| *number > 0.0 && number.is_finite());
    number.ok_or("expected a positive number")
}

fn parse_time(text: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(parse_positive(text)?).map_err(|_| "that is too long a time")
}
