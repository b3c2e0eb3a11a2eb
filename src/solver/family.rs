//! How options and a time limit reach each family of solvers.
//!
//! The Pyomo script does the same in Python, and docs/reference/solvers.md has the table.

use std::env;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use super::option::option_file;
use super::{IPOPT_FILE, Job, STUB, SolverOption, Status, TICK};

/// Without a limit SCIP would go on until it had proved its point optimal, which can take days.
const SCIP_STALL_NODES: u32 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    /// Before 3.14 it takes most options from its file alone.
    Ipopt,
    /// It reads Ipopt's file.
    Pounce,
    /// It runs Ipopt, with the options in a file of its own.
    Bonmin,
    /// The same, but its time limit is that of its whole tree.
    Couenne,
    /// It passes over arguments without a word.
    Scip,
    /// It is taken to follow AMPL's conventions.
    Other,
}

impl Family {
    /// Goes by the program's file name, and then by that of the file which it links to.
    pub fn of(program: &Path) -> Self {
        let by_link = || Self::named(&program.canonicalize().ok()?);
        Self::named(program).or_else(by_link).unwrap_or(Self::Other)
    }

    fn named(program: &Path) -> Option<Self> {
        let name = program.file_name()?.to_string_lossy().to_lowercase();
        let mut words = name.split(|letter: char| !letter.is_ascii_alphabetic());
        // A whole word, because `scipy` is something else.
        if words.any(|word| matches!(word, "scip" | "scipampl")) {
            return Some(Self::Scip);
        }
        let parts = [
            ("couenne", Self::Couenne),
            ("bonmin", Self::Bonmin),
            ("ipopt", Self::Ipopt),
            ("pounce", Self::Pounce),
        ];
        parts.into_iter().find_map(|(part, family)| name.contains(part).then_some(family))
    }

    /// The names and texts of the files to put beside the model. The user's options win.
    pub fn option_files(self, job: &Job, users: &[SolverOption]) -> Vec<(&'static str, String)> {
        let limit = |key| job.deadline.map(|deadline| SolverOption::new(key, seconds(deadline)));
        let file = |name, ours: Vec<SolverOption>| {
            let users = users.iter().filter(|it| !is_ampl_keyword(it)).map(SolverOption::for_ipopt);
            vec![(name, option_file(&ours.into_iter().chain(users).collect::<Vec<_>>(), " "))]
        };
        // `max_wall_time` needs Ipopt 3.14.
        let for_ipopt = job.options.iter().cloned().chain(limit("max_cpu_time"));
        match self {
            Self::Ipopt | Self::Pounce => file(IPOPT_FILE, for_ipopt.collect()),
            Self::Bonmin => {
                file("bonmin.opt", for_ipopt.chain(limit("bonmin.time_limit")).collect())
            }
            Self::Couenne => file("couenne.opt", for_ipopt.chain(limit("time_limit")).collect()),
            Self::Scip => {
                let stall = (!users.iter().any(|option| option.key().starts_with("limits/")))
                    .then(|| SolverOption::new("limits/stallnodes", SCIP_STALL_NODES));
                let all = limit("limits/time").or(stall).into_iter();
                let all: Vec<_> = all.chain(users.iter().map(SolverOption::for_scip)).collect();
                vec![("scip.set", option_file(&all, " = "))]
            }
            // It may be a script that starts one of these, and each reads its own file alone.
            Self::Other => [Self::Ipopt, Self::Bonmin, Self::Couenne, Self::Scip]
                .map(|family| family.option_files(job, users))
                .concat(),
        }
    }

    pub fn command(self, program: &Path, users: &[SolverOption]) -> Command {
        let mut command = Command::new(program);
        // The stub is relative, because a path with `=` in it would be taken for an option.
        command.args([STUB, "-AMPL"]).env_remove("ipopt_options");
        let arguments = users.iter().map(SolverOption::to_string);
        match self {
            Self::Ipopt | Self::Bonmin | Self::Couenne => {
                command.args(users.iter().filter(|it| is_ampl_keyword(it)).map(ToString::to_string))
            }
            // Its own file has them all.
            Self::Pounce => &mut command,
            // AMPL's own driver for SCIP has the same name, and does read its arguments.
            Self::Scip => command.args(arguments),
            // The variable alone would miss a solver whose file has been given another name.
            Self::Other => command.args(arguments).envs(options_variable(program, users)),
        };
        command
    }

    /// How long an interrupted solver may take to hand back its point.
    pub fn patience(self) -> Duration {
        match self {
            // These have a limit of their own, and if they overrun it their iterations are long.
            Self::Ipopt | Self::Pounce | Self::Bonmin => 5 * TICK,
            Self::Couenne | Self::Scip | Self::Other => Duration::from_secs(1),
        }
    }

    /// Whether a working solver may end with this status and no point.
    pub fn may_lack_a_point(self, status: Status) -> bool {
        match self {
            Self::Ipopt | Self::Pounce => false,
            // It reports every limit that its Ipopt meets as a failure, and drops the point.
            Self::Bonmin | Self::Couenne => matches!(status.0, Some(200..1000)),
            Self::Scip | Self::Other => matches!(status.0, Some(200..500)),
        }
    }
}

/// Whether the AMPL Solver Library reads an option, so that it is an argument and never in a file.
fn is_ampl_keyword(option: &SolverOption) -> bool {
    ["halt_on_ampl_error", "wantsol"].contains(&option.key())
}

/// A time limit at which a solver stops itself a little before the deadline.
fn seconds(deadline: Instant) -> String {
    let left = deadline.saturating_duration_since(Instant::now()).as_secs_f64();
    format!("{:.3}", 0.001 + 0.9 * left)
}

/// AMPL's `NAME_options`, with the user's options after any that it already holds.
fn options_variable(program: &Path, users: &[SolverOption]) -> Option<(String, String)> {
    let name = format!("{}_options", program.file_stem()?.to_str()?);
    let added = users.iter().map(|option| option.spelled("="));
    let options: Vec<String> = env::var(&name).into_iter().chain(added).collect();
    (!users.is_empty() && !name.contains('=')).then(|| (name, options.join(" ")))
}

/// SCIP's complaint of an option, in the start of a log. It would go on to solve without it.
pub(super) fn refusal(log: &str) -> Option<String> {
    let mut lines = log.split_inclusive('\n').filter(|line| line.ends_with('\n'));
    lines.find_map(|line| {
        let (_, words) = line.split_once("WARNING: ").or_else(|| line.split_once("ERROR: "))?;
        let is_refusal = words.starts_with("unknown parameter <")
            || line.starts_with("[paramset.c:") && !words.starts_with("Error <");
        is_refusal.then(|| words.trim().to_owned())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_family_is_told_by_the_file_name_alone() {
        for (path, family) in [
            ("scip/Ipopt-3.13.exe", Family::Ipopt),
            ("pounce", Family::Pounce),
            ("bonmin_ipopt", Family::Bonmin),
            ("ipopt/scip-10.1", Family::Scip),
            ("scipampl", Family::Scip),
            ("Couenne-0.5", Family::Couenne),
            ("ipopt/scipy-solver", Family::Other),
        ] {
            assert_eq!(Family::of(Path::new(path)), family, "{path}");
        }
    }
}
