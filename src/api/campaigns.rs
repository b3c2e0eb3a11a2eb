//! Campaigns: many instances solved into one folder. Only the command offers them.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::error::Error;
use super::loading::Loaded;
use super::solving::SolveOptions;
use crate::bench::{self, BenchError, Campaign, Entry, Folder, Watcher};
pub use crate::bench::{Seeds, Shard, Summary};
use crate::bound::describe_gap;
use crate::problem::digits::figures;

/// Which of a campaign's instances to solve, and where.
pub struct Plan<'a> {
    pub folder: &'a Path,
    pub shard: Option<Shard>,
    /// Each instance is solved with each of these, in place of the options' seed.
    pub seeds: Option<&'a Seeds>,
    /// An earlier campaign, whose packings are improved.
    pub start_from: Option<&'a Path>,
    /// Whether to solve again each instance whose saved result has other settings or items.
    pub replace: bool,
    /// The time for proving a lower bound of each instance.
    pub bound: Option<Duration>,
}

/// What happens during a campaign.
pub enum Event {
    Note(String),
    Warning(String),
    /// The solving begins, for this many instances.
    Begun(usize),
    /// A line on an instance's packing, or on why it has none.
    Finished(Result<String, String>),
}

/// Is told of each event, from any thread.
pub type Listener<'a> = &'a (dyn Fn(Event) + Sync);

/// A folder whose table and report are up to date.
pub struct Outcome {
    pub summary: Summary,
    pub files: bench::Files,
    /// How many of this run's instances are left without a packing.
    pub unsolved: usize,
}

/// Solves the instances that the folder has no result for, until `stop` is set.
pub fn run(
    inputs: &[Loaded],
    plan: &Plan,
    options: &SolveOptions,
    stop: &AtomicBool,
    tell: Listener,
) -> Result<Outcome, Error> {
    let options = options.checked()?.clone();
    let run = || {
        let mut jobs = bench::plan(
            inputs.iter().map(|input| (input.name(), input.instance())),
            options.objective,
        )?;
        if let Some(source) = plan.start_from {
            let started = bench::add_starts(&mut jobs, source)?;
            tell(Event::Note(format!(
                "{started} of {} start from {}",
                jobs.len(),
                source.display()
            )));
        }
        if let Some(seeds) = plan.seeds {
            jobs = bench::for_each_seed(&jobs, seeds);
        }
        let instances = jobs.len();
        if let Some(shard) = plan.shard {
            jobs = shard.deal(jobs);
        }
        let (folder, continues) = (&Folder::create(plan.folder)?, plan.start_from.is_some());
        let campaign = Campaign { folder, options, continues, bound: plan.bound, instances };
        let dealt = jobs.len();
        let warn = &|warning| tell(Event::Warning(warning));
        let pending = campaign.pending(jobs, plan.replace, warn)?;
        if pending.len() < dealt {
            tell(Event::Note(format!("resuming: {} of {dealt} are done", dealt - pending.len())));
        }
        tell(Event::Begun(pending.len()));
        let finished = &|entry: &Entry| tell(Event::Finished(describe(entry)));
        report_on(folder, &[], campaign.run(pending, Watcher { stop, finished, warn })?, tell)
    };
    run().map_err(Error::usage)
}

/// Gathers other campaigns' results into a folder, and keeps the better of any two.
pub fn merge(sources: &[PathBuf], folder: &Path, tell: Listener) -> Result<Outcome, Error> {
    let merge = || {
        let sources: Result<Vec<_>, _> = sources.iter().map(|path| Folder::open(path)).collect();
        let (sources, folder) = (sources?, Folder::create(folder)?);
        for source in &sources {
            folder.merge(source, &|warning| tell(Event::Warning(warning)))?;
        }
        report_on(&folder, &[], 0, tell)
    };
    merge().map_err(Error::usage)
}

/// Sets other campaigns' results side by side, in a folder's report.
pub fn compare(sources: &[PathBuf], folder: &Path, tell: Listener) -> Result<Outcome, Error> {
    let compare = || {
        let sources: Result<Vec<_>, _> = sources.iter().map(|path| Folder::open(path)).collect();
        let (sources, folder) = (sources?, Folder::create(folder)?);
        report_on(&folder, &sources, 0, tell)
    };
    compare().map_err(Error::usage)
}

fn report_on(
    folder: &Folder,
    others: &[Folder],
    unsolved: usize,
    tell: Listener,
) -> Result<Outcome, BenchError> {
    let (summary, files) =
        bench::write_reports(folder, others, &|warning| tell(Event::Warning(warning)))?;
    Ok(Outcome { summary, files, unsolved })
}

fn describe(entry @ Entry { record, found, .. }: &Entry) -> Result<String, String> {
    let seed = entry.key.split_once('@').map(|(_, seed)| format!(", seed {seed}"));
    let (name, seconds) = (record.instance.clone() + &seed.unwrap_or_default(), record.seconds);
    match found.as_ref().map(|found| &found.report.region) {
        Some(region) => {
            let (measure, score) = (region.shape.score_name(), figures(region.score()));
            let gap = entry.gap().map(|gap| format!(", gap {}", describe_gap(gap)));
            Ok(format!("{name}: {measure} {score}, {seconds:.1} s{}", gap.unwrap_or_default()))
        }
        None => Err(format!("{name}: {}", record.error.as_deref().unwrap_or_default())),
    }
}
