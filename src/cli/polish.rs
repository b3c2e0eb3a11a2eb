//! `ovalpack polish`.

use super::console::Console;
use super::exit::{Exit, Failure};
use super::interrupt::stop_on_interrupt;
use super::output::align;
use super::rewriting::{Files, Outcome, comparison};
use crate::api::{self, Packing, Polish, PolishOptions, Source, Watch};

/// The text lists up to this many rattlers.
const LISTED: usize = 20;

/// Move a packing to its nearest local optimum, and certify it
///
/// There is no search: the items keep their arrangement, and the container shrinks around them.
/// In a nest the parts slide, and turn where they may; on sheets they are pushed to the left.
/// The size before and after, the contacts and the rattlers are printed. The result is never worse
/// than that of `repair`.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ovalpack polish packing.yaml -o polished.yaml
  ovalpack polish claimed.yaml --digits 40 -o polished.yaml
  ovalpack polish circles.csv --container unit-square --keep-container -o polished.csv

Ctrl-C ends the run and saves the best packing so far.")]
pub struct Arguments {
    /// For circles: the digits of the optimum's size to reach, up to 100 [default: 15]
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
    /// Keep the container, and make the items as large as one factor can
    #[arg(long)]
    keep_container: bool,
    /// Keep the container, let each item grow or shrink, and maximise the sum of their sizes
    #[arg(long)]
    free_sizes: bool,
    #[command(flatten)]
    files: Files,
}

pub fn run(arguments: Arguments, console: Console) -> Result<Exit, Failure> {
    let mut options = PolishOptions::default()
        .keep_container(arguments.keep_container)
        .free_sizes(arguments.free_sizes);
    if let Some(digits) = arguments.digits {
        options = options.digits(digits);
    }
    arguments.files.rewrite(console, |given| {
        let polish = api::polish_with(given, &options, Watch::default().stop(stop_on_interrupt()))?;
        polish.warnings().iter().for_each(|warning| console.warning(warning));
        Ok(polish)
    })
}

impl Outcome for Polish {
    fn packing(&self) -> &Packing {
        self.packing()
    }

    fn json(&self, given: &Packing, input: &Source, output: &Source) -> serde_json::Value {
        self.json(given, input, output)
    }

    fn lines(&self, files: [&str; 2]) -> Vec<String> {
        let reports = [self.claimed(), self.certified()];
        let rows = comparison(["before", "after"], files, reports, self.costs(), str::to_owned);
        let width = rows.iter().map(|row| row[0].len()).max().unwrap_or(0);
        let mut lines = align(&rows);
        let mut add = |name: &str, text: String| lines.push(format!("{name:<width$}  {text}"));
        if let Some(digits) = self.digits() {
            add("digits", digits.to_string());
        }
        let walls = self.contacts().iter().filter(|contact| contact.items().len() == 1).count();
        add("contacts", format!("{}, of which {walls} with the wall", self.contacts().len()));
        add("rattlers", rattlers(self.rattlers()));
        if self.is_interrupted() {
            lines.push("interrupted: this is the best packing so far".to_owned());
        }
        lines
    }
}

fn rattlers(indices: &[usize]) -> String {
    let listed: Vec<_> = indices.iter().take(LISTED).map(|index| (index + 1).to_string()).collect();
    match (indices.len(), listed.join(", ")) {
        (0, _) => "0".to_owned(),
        (1, item) => format!("1: item {item}"),
        (count @ ..=LISTED, items) => format!("{count}: items {items}"),
        (count, items) => format!("{count}: items {items} and more, which --json lists"),
    }
}
