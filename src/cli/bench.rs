//! `ovalpack bench`.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::console::printable;
use super::input::InputFlags;
use super::solve::{SolveFlags, stop_on_interrupt};
use super::{Console, Exit, Failure};
use crate::bench::{self, Campaign, Entry, Folder, Job, Shard, Summary, Watcher};
use crate::problem::digits::figures;

const AFTER_HELP: &str = "\
Examples:
  ovalpack bench -o campaign --time 2
  ovalpack bench kpc:1-28 eggs.yaml -o campaign --shard 2/8
  ovalpack bench -o all --merge first second

Run the same command again to resume. --time and --effort are for each instance.";

/// Solve many instances, and report on them beside the paper's results
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// Files, and built-in problems such as kpc:113-140
    #[arg(value_name = "INSTANCE", default_value = "kpc:all")]
    instances: Vec<PathBuf>,
    /// The campaign's folder, for results.csv, report.html and the packings
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Solve only share K of N; shards may run at once into one folder
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Improve the packings of an earlier campaign; no result is worse than its start
    #[arg(long, value_name = "DIR", conflicts_with = "start")]
    start_from: Option<PathBuf>,
    /// Solve again each instance whose saved result has other settings or items
    #[arg(long)]
    replace: bool,
    /// Solve nothing: gather these campaigns' results, keeping the better of any two, and report
    #[arg(long, value_name = "DIR", num_args = 1..)]
    #[arg(conflicts_with_all = ["instances", "shard", "start_from", "replace", "SolveFlags"])]
    merge: Vec<PathBuf>,
    /// Print the summary as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: SolveFlags,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let began = Instant::now();
    let warn = |warning: String| console.warning(warning);
    let (folder, unsolved) = match arguments.merge[..] {
        [] => solve_all(&arguments, console)?,
        _ => (merge(&arguments, &warn)?, 0),
    };
    let summary = bench::write_reports(&folder, &warn)?;
    if arguments.json {
        console.result(serde_json::to_string(&summary)?);
    } else {
        print_summary(&summary, &folder, console);
    }
    console.note(format_args!("this run took {:.1} s", began.elapsed().as_secs_f64()));
    // A run answers for its own instances, and a merge for all.
    let complete = unsolved == 0 && (arguments.merge.is_empty() || summary.is_all_certified());
    Ok(if complete { Exit::Done } else { Exit::NoPacking })
}

fn merge(arguments: &Arguments, warn: &dyn Fn(String)) -> Result<Folder, Failure> {
    let sources: Result<Vec<_>, _> =
        arguments.merge.iter().map(|path| Folder::open(path)).collect();
    let (sources, folder) = (sources?, Folder::create(&arguments.output)?);
    sources.iter().try_for_each(|source| folder.merge(source, warn))?;
    Ok(folder)
}

/// Returns the folder, and how many of this run's instances are left without a packing.
fn solve_all(arguments: &Arguments, console: Console) -> Result<(Folder, usize), Failure> {
    if arguments.flags.start.as_ref().is_some_and(|start| start.is_dir()) {
        return Err(Failure::bad_input("--start takes one packing: give a folder to --start-from"));
    }
    // Every input is read first, so that a bad one costs no work.
    let inputs = arguments.input.instances(&arguments.instances, console);
    let mut jobs = bench::plan(inputs.collect::<Result<_, _>>()?)?;
    let start = arguments.flags.start.as_ref().map(|name| arguments.input.start(name, console));
    let (options, instances) = (arguments.flags.options(start.transpose()?), jobs.len());
    if let Some(source) = &arguments.start_from {
        let started = bench::add_starts(&mut jobs, source)?;
        console.note(format_args!("{started} of {instances} start from {}", source.display()));
    }
    if let Some(shard) = arguments.shard {
        jobs = shard.deal(jobs);
    }
    let folder = Folder::create(&arguments.output)?;
    let continues = arguments.start_from.is_some();
    let campaign = Campaign { folder: &folder, options, continues, instances };
    let dealt = jobs.len();
    let pending = campaign.pending(jobs, arguments.replace, &|warning| console.warning(warning))?;
    if pending.len() < dealt {
        console.note(format_args!("resuming: {} of {dealt} are done", dealt - pending.len()));
    }
    let unsolved = run_with_progress(&campaign, pending, console)?;
    Ok((folder, unsolved))
}

fn run_with_progress(
    campaign: &Campaign,
    jobs: Vec<Job>,
    console: Console,
) -> Result<usize, Failure> {
    let (count, bar) = (jobs.len(), console.progress(jobs.len() as u64));
    let finished = |entry: &Entry| {
        bar.inc(1);
        let (record, done) = (&entry.record, bar.position());
        bar.suspend(|| match &entry.found {
            Some(found) => console.note(format_args!(
                "[{done}/{count}] {}: {} {}, {:.1} s",
                record.instance,
                found.report.region.shape.score_name(),
                figures(found.report.region.score()),
                record.seconds
            )),
            None => record.error.iter().for_each(|error| {
                console.error(format_args!("{}: {error}", record.instance));
            }),
        });
    };
    let warn = |warning: String| bar.suspend(|| console.warning(warning));
    let stop = stop_on_interrupt();
    let outcome = campaign.run(jobs, Watcher { stop, finished: &finished, warn: &warn });
    bar.finish_and_clear();
    let unsolved = outcome?;
    if unsolved > 0 && stop.load(Ordering::Relaxed) {
        console.warning(format_args!("interrupted with {unsolved} left: the same command resumes"));
    }
    Ok(unsolved)
}

fn print_summary(summary: &Summary, folder: &Folder, console: Console) {
    let files = [("table", folder.table_path()), ("report", folder.report_path())];
    let files = files.map(|(name, path)| (name, path.display().to_string()));
    for (name, value) in summary.lines().into_iter().chain(files) {
        console.result(format_args!("{name:<19}{}", printable(&value)));
    }
}
