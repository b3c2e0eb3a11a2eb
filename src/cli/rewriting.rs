//! What `repair` and `polish` share: each reads a packing, writes another and compares the two.

use std::path::PathBuf;

use super::console::{Console, printable};
use super::exit::{Exit, Failure};
use super::input::InputFlags;
use super::output::{check_one_printed, print_beside, spare, written_format};
use crate::api::front::{Format, excerpt, is_standard_stream};
use crate::api::{Cost, Destination, Error, Packing, Report, Source};

#[derive(clap::Args)]
pub struct Files {
    /// The packing, in any format, or - for standard input
    packing: PathBuf,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE", display_order = 0)]
    output: PathBuf,
    /// The output's format [default: that of its extension, or yaml]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = written_format())]
    to: Option<Format>,
    /// Print both reports as a line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
}

/// A new packing, and what there is to say of it.
pub trait Outcome {
    fn packing(&self) -> &Packing;
    fn json(&self, given: &Packing, input: &Source, output: &Source) -> serde_json::Value;
    /// The summary, given the names of the input and the output.
    fn lines(&self, files: [&str; 2]) -> Vec<String>;
}

impl Files {
    /// Checks the output, reads the packing, and saves and describes what `change` makes of it.
    pub fn rewrite<T: Outcome>(
        &self,
        console: Console,
        change: impl FnOnce(&Packing) -> Result<T, Error>,
    ) -> Result<Exit, Failure> {
        check_one_printed(&[("-o -", is_standard_stream(&self.output)), ("--json", self.json)])?;
        let destination = Destination::of(&self.output, self.to)?;
        let input = self.input.load(&self.packing, console)?;
        let given = input.packing()?;
        destination.check_holds(given.instance())?;
        let outcome = change(given).map_err(|error| error.at(input.name()))?;
        spare(&destination, [(&*self.packing, &input)], outcome.packing().into())?;
        // The figures are in the input's units, so the report must say if the format has its own.
        let notes = destination.save(outcome.packing())?;
        let output = self.output.display().to_string();
        let summary = if self.json {
            let output = Source { name: Some(output), notes, ..Source::default() };
            outcome.json(given, input.source(), &output).to_string()
        } else {
            let mut lines = outcome.lines([input.name(), &output]);
            lines.extend(notes.iter().map(|note| printable(&format!("{output}: {note}"))));
            lines.join("\n")
        };
        if has_moved_walls(given, outcome.packing()) {
            console.note(format_args!(
                "{}: the container's size has changed: --keep-container scales the items instead",
                input.name()
            ));
        }
        print_beside(Some(&self.output), console, summary);
        Ok(Exit::Done)
    }
}

/// Whether a container whose size looks given, as a round number does, has another size now.
fn has_moved_walls(given: &Packing, new: &Packing) -> bool {
    let Some(size) = given.container().size() else { return false };
    size.entries().iter().all(|(_, length)| length.text().len() <= 5)
        && given.container().region().map(|it| it.stretch)
            != new.container().region().map(|it| it.stretch)
}

/// The rows of a table with the two packings side by side. `shown` may shorten the new numbers.
pub fn comparison(
    headings: [&str; 2],
    files: [&str; 2],
    reports: [&Report; 2],
    costs: &[Cost],
    shown: fn(&str) -> String,
) -> Vec<Vec<String>> {
    let named = |name: &str, [old, new]: [String; 2]| vec![name.to_owned(), old, new];
    let row = |cost: &Cost| {
        let change = match cost.change() {
            Some(0.0) => "0".to_owned(),
            change => change.map(|change| format!("{change:+.2e}")).unwrap_or_default(),
        };
        vec![cost.name().to_owned(), excerpt(cost.claimed()), shown(cost.certified()), change]
    };
    let mut rows = vec![
        ["", headings[0], headings[1], "relative change"].map(str::to_owned).to_vec(),
        named("file", files.map(|file| printable(&file))),
        named("verdict", reports.map(|report| report.verdict().to_string())),
        named("violation", reports.map(|report| report.violation().to_string())),
    ];
    rows.extend(costs.iter().map(row));
    rows
}
