//! `ovalpack bench`.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::console::{Console, printable};
use super::exit::{Exit, Failure};
use super::input::{InputFlags, announce};
use super::interrupt::stop_on_interrupt;
use super::solve::{SolveFlags, parse_time};
use crate::api::campaigns::{self, Event, Listener, Outcome, Plan, Seeds, Shard};

const AFTER_HELP: &str = "\
Examples:
  ovalpack bench -o campaign --time 2
  ovalpack bench kpc:1-28 eggs.yaml -o campaign --shard 2/8
  ovalpack bench -o all --merge first second
  ovalpack bench kpc:1-28 -o lagrange --model lagrange --seeds 0-9
  ovalpack bench -o both --compare lagrange separating

Run the same command again to resume. --time, --effort and --bound are for each instance.";

/// The arguments that have no meaning where nothing is solved.
const SOLVING: [&str; 7] =
    ["instances", "shard", "seeds", "start_from", "replace", "bound", "SolveFlags"];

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
    /// Solve each instance with each of these seeds, such as 0-9 or 1,4,7, and compare the runs
    #[arg(long, value_name = "LIST", conflicts_with = "seed")]
    seeds: Option<Seeds>,
    /// Improve the packings of an earlier campaign; no result is worse than its start
    #[arg(long, value_name = "DIR", conflicts_with = "start")]
    start_from: Option<PathBuf>,
    /// Solve again each instance whose saved result has other settings or items
    #[arg(long)]
    replace: bool,
    /// Also prove lower bounds and report the gaps, in at most this time each
    #[arg(long, value_name = "SECONDS", value_parser = parse_time, conflicts_with = "most")]
    #[arg(allow_negative_numbers = true)]
    bound: Option<Duration>,
    /// Solve nothing: gather these campaigns' results, keeping the better of any two, and report
    #[arg(long, value_name = "DIR", num_args = 1..)]
    #[arg(conflicts_with_all = SOLVING)]
    merge: Vec<PathBuf>,
    /// Solve nothing: set these campaigns side by side, in comparison.csv and the report
    #[arg(long, value_name = "DIR", num_args = 1.., conflicts_with = "merge")]
    #[arg(conflicts_with_all = SOLVING)]
    compare: Vec<PathBuf>,
    /// Print the summary as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: SolveFlags,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let (began, bar) = (Instant::now(), OnceLock::new());
    let show = &|event| show(event, &bar, console);
    let outcome = match (&arguments.merge[..], &arguments.compare[..]) {
        ([], []) => solve_all(&arguments, console, show),
        ([], others) => campaigns::compare(others, &arguments.output, show).map_err(Failure::from),
        (others, _) => campaigns::merge(others, &arguments.output, show).map_err(Failure::from),
    };
    bar.get().inspect(|bar| bar.finish_and_clear());
    let Outcome { summary, files, unsolved } = outcome?;
    if unsolved > 0 && stop_on_interrupt().load(Ordering::Relaxed) {
        console.warning(format_args!("interrupted with {unsolved} left: the same command resumes"));
    }
    if arguments.json {
        console.result(serde_json::json!(summary));
    } else {
        let files = files.into_iter().map(|(name, path)| (name, path.display().to_string()));
        for (name, value) in summary.lines().into_iter().chain(files) {
            console.result(format_args!("{name:<19}{}", printable(&value)));
        }
    }
    console.note(format_args!("this run took {:.1} s", began.elapsed().as_secs_f64()));
    // A run answers for its own instances, and a merge for all.
    let complete = unsolved == 0 && (arguments.merge.is_empty() || summary.is_all_certified());
    Ok(if complete { Exit::Done } else { Exit::NoPacking })
}

fn solve_all(arguments: &Arguments, console: Console, show: Listener) -> Result<Outcome, Failure> {
    let Arguments { instances, output, shard, start_from, replace, flags, input, .. } = arguments;
    if flags.start.as_ref().is_some_and(|start| start.is_dir()) {
        return Err(Failure::bad_input("--start takes one packing: give a folder to --start-from"));
    }
    // Every input is read first, so that a bad one costs no work.
    let inputs = input.each(instances, false).map(|one| one.inspect(|one| announce(one, console)));
    let inputs: Vec<_> = inputs.collect::<Result<_, _>>()?;
    let start = flags.start.as_ref().map(|name| input.start(name, console)).transpose()?;
    let plan = Plan {
        folder: output,
        shard: *shard,
        seeds: arguments.seeds.as_ref(),
        start_from: start_from.as_deref(),
        replace: *replace,
        bound: arguments.bound,
    };
    Ok(campaigns::run(&inputs, &plan, &flags.options(start), stop_on_interrupt(), show)?)
}

/// The bar appears once the solving begins, and lines are printed above it.
fn show(event: Event, bar: &OnceLock<ProgressBar>, console: Console) {
    if let Event::Begun(count) = event {
        bar.get_or_init(|| console.progress(count as u64));
    }
    let bar = bar.get().cloned().unwrap_or_else(ProgressBar::hidden);
    if let Event::Finished(_) = event {
        bar.inc(1);
    }
    let (done, count) = (bar.position(), bar.length().unwrap_or_default());
    bar.suspend(|| match event {
        Event::Note(note) => console.note(note),
        Event::Warning(warning) => console.warning(warning),
        Event::Finished(Ok(line)) => console.note(format_args!("[{done}/{count}] {line}")),
        Event::Finished(Err(line)) => console.error(line),
        Event::Begun(_) => {}
    });
}
