//! `ovalpack draw`.

use std::path::PathBuf;

use super::console::Console;
use super::exit::{Exit, Failure};
use super::input::{InputFlags, warn};
use super::output::check_spares;
use crate::api::front::{Number, PictureFormat, check_writable, parse_tolerance};
use crate::api::{self, DrawOptions, ErrorKind};

/// Draw a packing as SVG, PNG, an interactive page, or DXF for cutting
///
/// The packing is verified first. Violations are ringed, and the worst is magnified.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ovalpack draw packing.yaml -o packing.svg
  ovalpack draw packing.yaml -o packing.html --labels --contacts
  ovalpack draw packing.yaml -o parts.dxf")]
pub struct Arguments {
    /// The packing, in any format, or - for standard input
    packing: PathBuf,
    /// The picture: FILE.svg, FILE.png, FILE.html or FILE.dxf, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The picture's format [default: told from the extension, and svg for -]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<PictureFormat>,
    /// Show each item's number and name
    #[arg(long)]
    labels: bool,
    /// Show where items touch each other and the walls
    #[arg(long)]
    contacts: bool,
    /// The picture's longer side [default: 800 for SVG, 1600 for PNG]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(16..=16_000))]
    size: Option<u32>,
    /// The deepest violation to leave unmarked [default: as for verify]
    #[arg(long, value_name = "LENGTH", value_parser = parse_tolerance)]
    #[arg(allow_hyphen_values = true)]
    tol: Option<Number>,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let Arguments { packing, output, to, labels, contacts, size, tol, input } = arguments;
    let format = Some(to.map_or_else(|| PictureFormat::of(&output), Ok)?);
    check_spares(&output, &packing, "the picture")?;
    check_writable(&output)?;
    let input = input.load(&packing, console)?;
    let options = DrawOptions { format, labels, contacts, size, tolerance: tol };
    let warnings =
        api::draw(input.packing()?, &output, &options).map_err(|error| match error.kind() {
            ErrorKind::Write => error,
            _ => error.at(input.name()),
        })?;
    warn(input.name(), &warnings, console);
    Ok(Exit::Done)
}
