//! `ovalpack bound`.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::console::{Console, printable};
use super::exit::{Exit, Failure};
use super::input::InputFlags;
use super::interrupt::stop_on_interrupt;
use super::output::{check_one_printed, check_spares, spare, written_format};
use super::solve::{parse_time, start_of};
use crate::api::front::{Format, check_writable, figures, is_same_file, is_standard_stream};
use crate::api::{self, BoundOptions, Destination, Error, Loaded, LowerBound, Progress, Watch};

const AFTER_HELP: &str = "\
Examples:
  ovalpack bound kpc:36 --certificate proof
  ovalpack bound packing.yaml --gap 0.01 --time 600
  ovalpack bound parts.csv --container '{shape: circle, radius: 2}'

Five items or ten circles close in about a minute or less. More get the bound of their largest
few, or of their area. Ctrl-C ends the run and gives the bound so far.";

/// Prove that no packing is smaller than some size
///
/// The bound rises until it is within the gap of a certified packing, or the time is spent. For a
/// container with a whole size, the report also says whether the items are proved not to fit.
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// A file, `-` for standard input, or a built-in problem such as kpc:36; a certified packing
    /// is its own start [default: the items and container of --start]
    #[arg(required_unless_present = "start")]
    instance: Option<PathBuf>,
    /// Stop once 1 - lower / upper is at most this
    #[arg(long, value_name = "G", default_value = "1e-6", value_parser = parse_gap)]
    #[arg(allow_hyphen_values = true)]
    gap: f64,
    /// The wall-clock time to spend at most
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_time)]
    #[arg(allow_negative_numbers = true)]
    time: Duration,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// A packing of the same items, for the upper bound
    #[arg(long, value_name = "PACKING")]
    start: Option<PathBuf>,
    /// Where to write the best packing; the extension gives the format
    #[arg(short, long, value_name = "PACKING")]
    output: Option<PathBuf>,
    /// The packing's format [default: that of its extension, or yaml]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = written_format())]
    #[arg(requires = "output")]
    to: Option<Format>,
    /// Write the proof; `ovalpack checker --bound` prints check_bound.py, which rechecks it
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print the report as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
}

fn parse_gap(text: &str) -> Result<f64, &'static str> {
    let gap = text.parse().ok().filter(|gap: &f64| *gap > 0.0 && *gap < 1.0);
    gap.ok_or("expected a number between 0 and 1, such as 1e-6, or 0.01 for 1%")
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let (began, start) = (Instant::now(), arguments.start.as_deref());
    let source = arguments.instance.as_deref().or(start);
    let source = source.ok_or_else(|| Failure::bad_input("give an instance, or --start"))?;
    let input = arguments.input.to_solve(start == Some(source), &[]).load(source, console)?;
    let destination = arguments.checked_outputs(source, &input)?;
    let start = start_of(&arguments.input, (source, &input), start, console)?;
    let mut options = BoundOptions::default()
        .gap(arguments.gap)
        .time(arguments.time.saturating_sub(began.elapsed()))
        .threads(arguments.threads.map_or(0, usize::from));
    let first = start.clone().map(Loaded::into_packing).transpose()?;
    options = first.into_iter().fold(options, BoundOptions::start);
    options = arguments.certificate.iter().fold(options, |options, _| options.certificate());

    let proved =
        with_progress(&input, &options, console).map_err(|error| error.at(input.name()))?;
    let mut file = None;
    match (destination, proved.packing()) {
        (Some(destination), Some(packing)) => {
            let started = arguments.start.as_deref().zip(start.as_ref());
            spare(&destination, started.into_iter().chain([(source, &input)]), packing.into())?;
            destination.save(packing)?.iter().for_each(|note| console.note(note));
            file = arguments.output.as_ref().map(|path| path.display().to_string());
        }
        (Some(_), None) => console.warning("no packing was certified, so none is written"),
        (None, _) => {}
    }
    arguments.certificate.iter().try_for_each(|path| proved.save_certificate(path))?;

    let seconds = began.elapsed().as_secs_f64();
    let summary = format!("{}: {}", input.name(), proved.summary(seconds));
    if arguments.json {
        console.result(proved.json(input.source(), file, seconds));
    } else if is_printed(&arguments.output) || is_printed(&arguments.certificate) {
        console.note(summary);
    } else {
        console.result(printable(&summary));
    }
    Ok(Exit::Done)
}

fn is_printed(path: &Option<PathBuf>) -> bool {
    path.as_deref().is_some_and(is_standard_stream)
}

impl Arguments {
    /// Checks the outputs before the work, so that a wrong path loses nothing.
    fn checked_outputs(
        &self,
        source: &Path,
        input: &Loaded,
    ) -> Result<Option<Destination>, Failure> {
        let Self { output, certificate, start, .. } = self;
        check_one_printed(&[
            ("-o -", is_printed(output)),
            ("--certificate -", is_printed(certificate)),
            ("--json", self.json),
        ])?;
        if let Some(path) = certificate {
            if output.as_ref().is_some_and(|output| output == path || is_same_file(output, path)) {
                return Err(Failure::bad_input(
                    "-o and --certificate name the same file: give each its own",
                ));
            }
            let mut inputs = start.as_deref().into_iter().chain([source]);
            inputs.try_for_each(|input| check_spares(path, input, "the certificate"))?;
            check_writable(path)?;
        }
        let Some(output) = output else { return Ok(None) };
        // Only a packing that the run starts from is sure not to be replaced by a worse one.
        if input.packing().is_ok()
            && !start.as_ref().is_some_and(|start| is_same_file(start, source))
        {
            check_spares(output, source, "a packing that may not start from it")?;
        }
        let destination = Destination::of(output, self.to)?;
        destination.check_holds(input.instance())?;
        Ok(Some(destination))
    }
}

/// Shows a bar on a terminal. Elsewhere, each new bound gets a line.
fn with_progress(
    input: &Loaded,
    options: &BoundOptions,
    console: Console,
) -> Result<LowerBound, Error> {
    const STEPS: u64 = 1000;
    let (bar, shown) = (console.progress(STEPS), Mutex::new((None, None)));
    let progress = |Progress { done, best, lower_bound, measure, .. }| {
        bar.set_position((done * STEPS as f64) as u64);
        let mut shown = shown.lock().unwrap_or_else(PoisonError::into_inner);
        let is_new = std::mem::replace(&mut *shown, (lower_bound, best)) != (lower_bound, best);
        if let Some(lower) = lower_bound.filter(|lower| is_new && *lower > 0.0) {
            let upper = best.map(|best| format!(" to {}", figures(best))).unwrap_or_default();
            // Seven figures round by at most this share, and must not round a bound up.
            let message = format!("{measure} from {}{upper}", figures(lower * (1.0 - 5e-7)));
            match bar.is_hidden() {
                true => console.note(format_args!("{:3.0}%  {message}", 100.0 * done)),
                false => bar.set_message(message),
            }
        }
    };
    let proved =
        api::bound(input, options, Watch::default().stop(stop_on_interrupt()).progress(&progress));
    bar.finish_and_clear();
    proved
}
