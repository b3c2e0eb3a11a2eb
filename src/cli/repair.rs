//! `ovalpack repair`.

use super::console::Console;
use super::exit::{Exit, Failure};
use super::output::align;
use super::rewriting::{Files, Outcome, comparison};
use crate::api::front::excerpt;
use crate::api::{self, Packing, Repair, RepairOptions, Source};

/// Turn a nearly valid packing into a certified one
///
/// The centres are spread by the least factor that parts every pair, and the container is refitted.
/// Where a strip, a limit, a fixed item or an outline rules that out, the items are moved as little as
/// they can be.
/// The claimed and the certified objective are printed side by side. A packing that is already
/// certified is written as it is.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ovalpack repair claimed.yaml -o certified.yaml
  ovalpack repair circles.csv --container unit-square --keep-container -o certified.csv")]
pub struct Arguments {
    /// Keep the container, and shrink all the items by one factor
    #[arg(long)]
    keep_container: bool,
    #[command(flatten)]
    files: Files,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let options = RepairOptions::default().keep_container(arguments.keep_container);
    arguments.files.rewrite(console, |given| api::repair_with(given, &options))
}

impl Outcome for Repair {
    fn packing(&self) -> &Packing {
        self.packing()
    }

    fn json(&self, given: &Packing, input: &Source, output: &Source) -> serde_json::Value {
        self.json(given, input, output)
    }

    fn lines(&self, files: [&str; 2]) -> Vec<String> {
        let reports = [self.claimed(), self.certified()];
        align(&comparison(["claimed", "certified"], files, reports, self.costs(), excerpt))
    }
}
