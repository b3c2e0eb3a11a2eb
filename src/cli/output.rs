//! What the commands' outputs have in common.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::exit::Failure;
use crate::api::front::{Format, is_same_file, is_standard_stream};
use crate::api::{Content, Destination, Loaded};

/// Reads `--to`, and offers only the formats that are written.
pub fn written_format() -> impl TypedValueParser<Value = Format> {
    let written = Format::value_variants().iter().filter(|format| format.is_written());
    PossibleValuesParser::new(written.filter_map(Format::to_possible_value))
        .try_map(|name| Format::from_str(&name, true))
}

/// Refuses to put `what`, which is no packing, in the place of a file that the command reads.
pub fn check_spares(output: &Path, input: &Path, what: &str) -> Result<(), Failure> {
    if is_same_file(output, input) {
        return Err(Failure::bad_input(format_args!(
            "{}: {what} would replace this input: give it another name",
            output.display()
        )));
    }
    Ok(())
}

/// Before `result` replaces one of the `inputs`, keeps that beside it if anything would be lost.
pub fn spare<'a>(
    destination: &Destination,
    inputs: impl IntoIterator<Item = (&'a Path, &'a Loaded)>,
    result: Content,
) -> Result<(), Failure> {
    for input in inputs {
        if let Some(warning) = destination.spare(input, result)? {
            // A file that nobody asked for is worth a line even under --quiet.
            Console { quiet: false }.warning(warning);
            break;
        }
    }
    Ok(())
}

/// Each text once, after the first of the files that it is about and the number of the others.
pub fn once_each<'a>(texts: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<String> {
    let mut groups: BTreeMap<&str, (usize, &str, usize)> = BTreeMap::new();
    for (order, (name, text)) in texts.into_iter().enumerate() {
        groups.entry(text).and_modify(|group| group.2 += 1).or_insert((order, name, 0));
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, (order, ..))| *order);
    let line = |(text, (_, first, others))| match others {
        0 => format!("{first}: {text}"),
        _ => format!("{first} and {others} more: {text}"),
    };
    groups.into_iter().map(line).collect()
}

/// Refuses to send more than one of these flags' outputs to standard output.
pub fn check_one_printed(flags: &[(&str, bool)]) -> Result<(), Failure> {
    let printed: Vec<&str> = flags.iter().filter(|(_, is)| *is).map(|(flag, _)| *flag).collect();
    if printed.len() > 1 {
        let flags = printed.join(" and ");
        return Err(Failure::bad_input(format!("only one of {flags} can have standard output")));
    }
    Ok(())
}

/// Prints a line of the result, on standard error if a file has taken standard output.
pub fn print_beside(file: Option<&Path>, console: Console, line: impl Display) {
    if file.is_some_and(is_standard_stream) { console.note(line) } else { console.result(line) }
}

/// Rows as lines with their cells in columns.
pub fn align(rows: &[Vec<String>]) -> Vec<String> {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:<width$}  "));
        cells.collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
