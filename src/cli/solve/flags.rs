//! The flags that `solve` and `bench` share.

use std::path::PathBuf;
use std::time::Duration;

use crate::api::front::{SolverOption, Strategy};
use crate::api::{Formulation, Packing, SolveOptions};

/// The flags that say how to solve.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Solving", about = None, long_about = None)]
pub struct SolveFlags {
    /// Place all the items in exactly the given container, or exit with 4
    #[arg(long)]
    keep_container: bool,
    /// Place as much of the items' area as fits in the given container; list the rest
    #[arg(long)]
    most: bool,
    /// Decides every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The number of threads, each with its own solver [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The wall-clock time to spend on an instance, polishing and proof included
    #[arg(long, value_name = "SECONDS", value_parser = parse_time, conflicts_with = "effort")]
    #[arg(allow_negative_numbers = true)]
    pub time: Option<Duration>,
    /// The work to do, so that a seed gives the same packing at any --threads. A unit is about 0.05 s
    /// of one core, or one start of multistart [default: 150 for ten items, and 20 starts]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    effort: Option<u64>,
    /// Stop at a certified packing of this size: its circumradius, or for a rectangle, an ellipse or
    /// a polygon of vertices its area, or with `solve --free-sizes` the sum of sizes
    #[arg(long, value_name = "SIZE", value_parser = parse_positive, allow_negative_numbers = true)]
    target: Option<f64>,
    /// Where the solver's starting points come from
    #[arg(long, value_enum, default_value_t)]
    strategy: Strategy,
    /// A packing of the same items to improve; the result is never worse
    #[arg(long, value_name = "PACKING")]
    pub start: Option<PathBuf>,
    /// auto, ipopt, embedded, or the path of a solver; any will do that speaks -AMPL, and auto takes
    /// ipopt from PATH, or else the embedded solver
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
    pub fn options(&self, start: Option<Packing>) -> SolveOptions {
        let mut options = SolveOptions::default()
            .seed(self.seed)
            .threads(self.threads.map_or(0, usize::from))
            .solver(&self.solver)
            .epsilon(self.epsilon);
        options = self.time.into_iter().fold(options, SolveOptions::time);
        options = self.effort.into_iter().fold(options, SolveOptions::effort);
        options = self.target.into_iter().fold(options, SolveOptions::target);
        options = self.keep.iter().fold(options, SolveOptions::keep);
        options = self.model.into_iter().fold(options, SolveOptions::formulation);
        options = start.into_iter().fold(options, SolveOptions::start);
        if self.most {
            options = options.most();
        } else if self.keep_container {
            options = options.keep_container();
        }
        options.0.strategy = self.strategy;
        options.0.solver_options.clone_from(&self.solver_option);
        options
    }
}

fn parse_positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| *number > 0.0 && number.is_finite());
    number.ok_or("expected a positive number")
}

pub fn parse_time(text: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(parse_positive(text)?).map_err(|_| "that is too long a time")
}
