//! `ovalpack solve`.

mod flags;
mod outputs;
mod progress;

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::console::{Console, printable};
use super::exit::{Exit, Failure};
use super::input::InputFlags;
use crate::api::{Claim, Loaded, SolveOptions};
use outputs::{OutputFlags, Outputs};
use progress::solve_with_progress;

pub(super) use flags::{SolveFlags, parse_time};

const AFTER_HELP: &str = "\
Examples:
  ovalpack solve kpc:100 -o packing.yaml --svg packing.svg
  ovalpack solve --start packing.yaml --time 60 -o better.yaml
  ovalpack solve parts.csv --container '{shape: rectangle, width: 600, height: 400}' --most

Ctrl-C ends the run and saves the best packing so far.";

/// Pack items into the smallest container, and prove the packing valid
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// A file, `-` for standard input, or a built-in problem such as kpc:100 [default: the items
    /// and container of --start]
    #[arg(required_unless_present = "start")]
    instance: Option<PathBuf>,
    /// More drawings, whose parts are packed with the first one's
    drawings: Vec<PathBuf>,
    #[command(flatten)]
    outputs: OutputFlags,
    /// Use as few copies of the given container as will hold all the items; the last keeps a large offcut
    #[arg(long, conflicts_with_all = ["most", "keep_container", "free_sizes"])]
    sheets: bool,
    /// Maximise the sum of the items' sizes: each may grow or shrink, and the given container stays
    #[arg(long, conflicts_with = "most")]
    free_sizes: bool,
    /// Compare with a published value; the run stops once it ties. The measure is that of verify
    #[arg(long, value_name = "VALUE", value_parser = |text: &str| Claim::new(text))]
    claim: Option<Claim>,
    #[command(flatten)]
    flags: SolveFlags,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let began = Instant::now();
    let (input, start, outputs) = prepare(&arguments, console)?;
    let mut options = arguments.flags.options(start.clone().map(Loaded::into_packing).transpose()?);
    if arguments.free_sizes {
        options = options.free_sizes();
    }
    if arguments.sheets {
        options = options.sheets();
    }
    options = arguments.claim.clone().into_iter().fold(options, SolveOptions::claim);
    let is_given = arguments.input.gives_size();
    options.check_claim(input.instance(), is_given).map_err(|error| error.at(input.name()))?;
    if let Some(time) = arguments.flags.time {
        options = options.time(time.saturating_sub(began.elapsed()));
    }
    let solution =
        solve_with_progress(&input, &options, console).map_err(|error| error.at(input.name()))?;
    solution.warnings().iter().for_each(|warning| console.warning(warning));
    let paths = [&arguments.instance, &arguments.flags.start].map(Option::as_deref);
    let inputs = paths.into_iter().zip([Some(&input), start.as_ref()]);
    let notes =
        outputs.write(solution.packing(), inputs.filter_map(|(path, read)| path.zip(read)))?;
    notes.iter().for_each(|note| console.note(note));

    let seconds = began.elapsed().as_secs_f64();
    if arguments.outputs.json {
        let file = arguments.outputs.output.as_ref().map(|path| path.display().to_string());
        let mut source = input.source().clone();
        source.notes.extend(notes);
        console.result(solution.json(source, file, seconds)?);
    } else {
        let summary = format!("{}: {}", input.name(), solution.summary(seconds));
        match outputs.takes_standard_output {
            true => console.note(summary),
            false => console.result(printable(&summary)),
        }
    }
    solution.fault().map_or(Ok(Exit::Done), |error| Err(error.at(input.name()).into()))
}

/// Reads the instance and the start, and checks the outputs.
fn prepare(
    arguments: &Arguments,
    console: Console,
) -> Result<(Loaded, Option<Loaded>, Outputs), Failure> {
    let start = arguments.flags.start.as_deref();
    let source = arguments.instance.as_deref().or(start);
    let source = source.ok_or_else(|| Failure::bad_input("give an instance, or --start"))?;
    let input = arguments
        .input
        .to_solve(start == Some(source), &arguments.drawings)
        .load(source, console)?;
    for drawing in &arguments.drawings {
        Outputs::new(&arguments.outputs, drawing, start, &input)?;
    }
    let outputs = Outputs::new(&arguments.outputs, source, start, &input)?;
    let start = start_of(&arguments.input, (source, &input), start, console)?;
    if start.is_none() && input.packing().is_ok() {
        console
            .note(format_args!("{}: its poses are not used: --start improves them", input.name()));
    }
    Ok((input, start, outputs))
}

/// The file that `--start` names, given the input that has been read and its name.
pub(super) fn start_of(
    flags: &InputFlags,
    (source, input): (&Path, &Loaded),
    start: Option<&Path>,
    console: Console,
) -> Result<Option<Loaded>, Failure> {
    // Standard input can be read only once, and a file's notes need telling only once.
    Ok(match start {
        Some(name) if name == source => Some(input.clone()),
        Some(name) => Some(flags.load_start(name, console)?),
        None => None,
    })
}
