//! `ovalpack convert`.

use std::path::PathBuf;

use super::console::Console;
use super::exit::{Exit, Failure};
use super::input::InputFlags;
use super::output::{spare, written_format};
use crate::api::Destination;
use crate::api::front::Format;

const EXAMPLES: &str = "\
Examples:
  ovalpack convert cci19.txt -o cci19.yaml
  ovalpack convert circles.json --container unit-square -o circles.csv
  ovalpack convert kpc:100 -o - --to json

The extension .txt stands for packomania, and .dat for ampl.";

/// Write an instance or a packing in another format, keeping every digit
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A file, `-` for standard input, or a built-in problem such as kpc:100
    file: PathBuf,
    /// The file to write, or `-` for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The output's format [default: that of its extension, or yaml]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = written_format())]
    to: Option<Format>,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let destination = Destination::of(&arguments.output, arguments.to)?;
    let input = arguments.input.load(&arguments.file, console)?;
    spare(&destination, [(&*arguments.file, &input)], (&input).into())?;
    for note in destination.save(&input)? {
        console.note(format_args!("{}: {note}", arguments.output.display()));
    }
    Ok(Exit::Done)
}
