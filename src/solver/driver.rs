//! One call of a solver: a fresh folder, the model and options in, and a .sol out.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{self, Path, PathBuf};

use super::family::Family;
use super::folder::Folders;
use super::{
    Cause, Ending, Fault, Job, LOG_FILE, LogEnd, NL_FILE, SOL_FILE, Sol, SolError, SolverOption,
    Status, executable,
};

/// Which solver refines the packings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum SolverChoice {
    /// `ipopt` from PATH if it is there, and otherwise the embedded solver.
    #[default]
    Auto,
    /// `ipopt` from PATH.
    Ipopt,
    /// POUNCE, a Rust port of Ipopt.
    Embedded,
    /// Any program that speaks AMPL's `-AMPL` protocol, by its path or its name on PATH.
    Program(PathBuf),
}

/// What a call that had no fault left.
pub struct Answer {
    pub outcome: Outcome,
    pub log: LogEnd,
}

pub enum Outcome {
    Point(Sol),
    /// The solver said that it had found no point, as SCIP and Bonmin may at a limit.
    NoPoint(Status),
    /// We ended the call first.
    Halted,
}

enum Engine {
    Executable(PathBuf),
    #[cfg(feature = "embedded")]
    Embedded,
}

impl Engine {
    fn find(choice: &SolverChoice) -> Result<Self, Fault> {
        let program = |name: &Path, advice| {
            // A bare name may also mean a file in the working folder.
            let found = which::which(name).or_else(|_| which::which(Path::new(".").join(name)));
            let found = found.ok().or_else(|| name.is_file().then(|| name.to_owned()));
            let absolute = found.and_then(|path| path::absolute(path).ok());
            absolute.map(Self::Executable).ok_or_else(|| missing(name.display(), advice))
        };
        let ipopt = || {
            let advice = "Put it on PATH, or use --solver embedded or --solver PATH";
            let absolute = which::which("ipopt").ok().and_then(|path| path::absolute(path).ok());
            absolute.map(Self::Executable).ok_or_else(|| missing("ipopt", advice))
        };
        match choice {
            SolverChoice::Auto => ipopt().or_else(|_| Self::embedded("ipopt")),
            SolverChoice::Ipopt => ipopt(),
            SolverChoice::Embedded => Self::embedded("embedded"),
            SolverChoice::Program(name) => {
                program(name, "--solver takes auto, ipopt, embedded or the path of a program")
            }
        }
    }

    #[cfg(feature = "embedded")]
    fn embedded(_wanted: &str) -> Result<Self, Fault> {
        Ok(Self::Embedded)
    }

    #[cfg(not(feature = "embedded"))]
    fn embedded(wanted: &str) -> Result<Self, Fault> {
        let advice = "This build has no embedded solver: put ipopt on PATH, use --solver PATH, \
                      or build with the default features";
        Err(missing(wanted, advice))
    }
}

fn missing(solver: impl ToString, advice: &'static str) -> Fault {
    Fault { solver: solver.to_string(), cause: Cause::Missing(advice), log: LogEnd::default() }
}

/// A solver that was found, with the user's options for it. Threads can share it.
pub struct Solver {
    engine: Engine,
    family: Family,
    name: String,
    user_options: Vec<SolverOption>,
    caveat: Option<&'static str>,
    folders: Folders,
}

impl Solver {
    /// Finds the solver. `keep` is an existing folder, to hold the files of each call.
    pub fn new(
        choice: &SolverChoice,
        user_options: &[SolverOption],
        keep: Option<PathBuf>,
    ) -> Result<Self, Fault> {
        let engine = Engine::find(choice)?;
        let name = match (&engine, choice) {
            (Engine::Executable(_), SolverChoice::Program(path)) => path.display().to_string(),
            (Engine::Executable(_), _) => "ipopt".to_owned(),
            #[cfg(feature = "embedded")]
            (Engine::Embedded, _) => "embedded".to_owned(),
        };
        let family = match &engine {
            Engine::Executable(program) => Family::of(program),
            #[cfg(feature = "embedded")]
            Engine::Embedded => Family::Pounce,
        };
        // POUNCE would only leave an empty file, at the path in small letters.
        let (dropped, user_options): (Vec<_>, _) = user_options.iter().cloned().partition(|it| {
            family == Family::Pounce && it.key().eq_ignore_ascii_case("output_file")
        });
        let caveat = dropped.first().map(|_| {
            "POUNCE writes no log to output_file, so that option is not used: --keep DIR saves \
             each call's log"
        });
        Ok(Self { engine, family, name, user_options, caveat, folders: Folders::new(keep) })
    }

    /// A sentence on an option of the user's that this solver cannot follow.
    pub fn caveat(&self) -> Option<&'static str> {
        self.caveat
    }

    /// `ipopt`, `embedded` or the path that the user gave: a value for `--solver`.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn fault(&self, cause: Cause, log: LogEnd) -> Fault {
        Fault { solver: self.name.clone(), cause, log }
    }

    pub fn call(&self, job: &Job) -> Result<Answer, Fault> {
        let unusable = |error: io::Error| {
            let cause = Cause::Folder { folder: self.folders.parent(), reason: error.to_string() };
            self.fault(cause, LogEnd::default())
        };
        let folder = self.folders.fresh().map_err(unusable)?;
        let folder = folder.path();
        let mut log = self.prepare(folder, job).map_err(unusable)?;
        let outcome = self.run(folder, job, &mut log);
        let log = end_of_log(&folder.join(LOG_FILE)).unwrap_or_default();
        match outcome {
            Ok(outcome) => Ok(Answer { outcome, log }),
            Err(cause) => Err(self.fault(cause, log)),
        }
    }

    /// Writes the solver's input, and opens its log.
    fn prepare(&self, folder: &Path, job: &Job) -> io::Result<File> {
        (job.write_model)(&folder.join(NL_FILE), self.folders.are_kept())?;
        for (name, text) in self.family.option_files(job, &self.user_options) {
            fs::write(folder.join(name), text)?;
        }
        File::create(folder.join(LOG_FILE))
    }

    fn run(&self, folder: &Path, job: &Job, log: &mut File) -> Result<Outcome, Cause> {
        let ending = match &self.engine {
            _ if job.is_halted() => Ending::Stopped,
            Engine::Executable(program) => {
                let command = self.family.command(program, &self.user_options);
                executable::run(command, self.family.patience(), folder, job, log)?
            }
            #[cfg(feature = "embedded")]
            Engine::Embedded => super::embedded::run(folder, job, log)?,
        };
        match ending {
            Ending::Finished => self.read_answer(folder, job),
            // Interrupted while it wrote, a solver may have left half a file.
            Ending::Interrupted { hung } => self
                .read_answer(folder, job)
                .or_else(|_| hung.map_or(Ok(Outcome::Halted), |silence| Err(Cause::Hung(silence)))),
            Ending::Stopped => Ok(Outcome::Halted),
        }
    }

    fn read_answer(&self, folder: &Path, job: &Job) -> Result<Outcome, Cause> {
        let bytes = fs::read(folder.join(SOL_FILE)).map_err(|_| Cause::NoSol)?;
        match Sol::parse(&bytes, job.sizes) {
            Ok(sol) => Ok(Outcome::Point(sol)),
            Err(SolError::NoPoint { status, .. }) if self.family.may_lack_a_point(status) => {
                Ok(Outcome::NoPoint(status))
            }
            Err(error) => Err(Cause::BadSol(error)),
        }
    }
}

fn end_of_log(path: &Path) -> io::Result<LogEnd> {
    const BYTES: u64 = 8192;
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(BYTES)))?;
    let mut end = Vec::new();
    file.take(BYTES).read_to_end(&mut end)?;
    Ok(LogEnd::of(&end))
}
