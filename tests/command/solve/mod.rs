//! `ovalpack solve`, and reading a solver's .sol.

mod budgets;
#[cfg(unix)]
mod faults;
mod flags;
mod given;
mod nesting;
#[cfg(unix)]
mod routes;
mod shapes;
mod sol_files;
mod solvers;

use std::path::PathBuf;

use serde_json::Value;

use crate::support::{Run, Scratch, circumradius, has_solver};

/// A circle, an ellipse and an egg, at `size` times their usual size.
fn three_items(container: &str, size: f64) -> String {
    let [r, a, b, c, d] = [0.4, 1.0, 0.5, 0.8, 0.6].map(|length| length * size);
    let t = 0.5 / size;
    format!(
        "container: {container}\nitems:\n- {{r: {r:e}}}\n- {{a: {a:e}, b: {b:e}}}\n\
         - {{a: {c:e}, b: {d:e}, t: {t:e}}}\n"
    )
}

impl Scratch {
    /// Solves into p.yaml, checks that the file is certified when read back, and gives the report.
    #[track_caller]
    fn solved(&self, arguments: &str) -> Value {
        let report = self.run(&format!("solve {arguments} -o p.yaml --json")).exits(0).json();
        let verified = self.certified("p.yaml");
        assert_eq!(report["container"], verified["container"]);
        report
    }

    #[track_caller]
    fn multistart(&self, arguments: &str) -> Value {
        self.solved(&format!("{arguments} --strategy multistart"))
    }

    #[track_caller]
    fn certified(&self, file: &str) -> Value {
        let report = self.ovalpack(&["verify", file, "--tol", "0", "--json"]).exits(0).json();
        assert_eq!(report["verdict"], "certified");
        report
    }

    /// Runs `ovalpack` with these variables set.
    fn run_with(&self, variables: &[(&str, PathBuf)], arguments: &[&str]) -> Run {
        let mut command = self.command(crate::support::OVALPACK);
        Run::of(command.envs(variables.iter().cloned()).args(arguments))
    }
}
