//! What the Python module needs besides the library's operations: results that it can keep.

use clap::ValueEnum;

use super::error::Error;
use super::loading::{Loaded, non_convex_warning, settle};
use super::reading::ReadOptions;
use super::source::Source;
use super::value::choice;
use super::verifying::Verification;
pub use crate::files::STOP_WRITING;
use crate::formats::parse_columns;
use crate::problem::{Document, Instance, Number, Packing};
pub use crate::solver::Background;
use crate::verify::Report;

impl From<Instance> for Loaded {
    fn from(instance: Instance) -> Self {
        Self::unnamed(Document::Instance(instance))
    }
}

impl From<Packing> for Loaded {
    fn from(packing: Packing) -> Self {
        Self::unnamed(Document::Packing(packing))
    }
}

impl Loaded {
    fn unnamed(document: Document) -> Self {
        let warnings = non_convex_warning(document.instance()).into_iter().collect();
        Self { document, source: Source { warnings, ..Source::default() } }
    }

    /// The same content with the options' container, radius and rules. Messages call it `name`.
    pub(crate) fn with_options(&self, name: String, options: &ReadOptions) -> Result<Self, Error> {
        let mut amended = settle(name, self.document.clone(), options)?;
        // New gaps must leave a drawing's parts their room too.
        amended.source.account.room = self.source.account.room;
        amended.document = options
            .with_rules(amended.document, self.source.account.room)
            .map_err(Error::invalid)?;
        Ok(amended)
    }
}

/// A verification that can be kept apart from its packing.
pub struct Findings {
    report: Report,
    center_that_fits: Option<[Number; 2]>,
}

impl Findings {
    pub fn of(Verification { report, center_that_fits, .. }: Verification) -> Self {
        Self { report, center_that_fits }
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The verification again. `packing` must be the one that was verified.
    pub fn about<'a>(&self, packing: &'a Packing) -> Verification<'a> {
        let (report, center_that_fits) = (self.report.clone(), self.center_that_fits.clone());
        Verification { packing, report, center_that_fits }
    }
}

/// The choice that a word stands for, if there is a word.
pub fn chosen<T: ValueEnum>(option: &str, word: Option<&str>) -> Result<Option<T>, Error> {
    word.map(|word| choice(option, word)).transpose()
}

/// The word for a choice.
pub fn word_for(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The size or the part of a pose that a table's heading stands for, such as `x` for `cx (mm)`.
pub fn key_of_heading(heading: &str) -> Option<&'static str> {
    const KEYS: &str = "x y z r diameter a b major minor p t theta theta_rad theta_deg angle";
    let before_unit = heading.split(['(', '[']).next().unwrap_or_default();
    [heading, before_unit].into_iter().find_map(|name| {
        let column = parse_columns(&name.replace([',', ' '], "_")).ok()?;
        KEYS.split(' ').find(|key| parse_columns(key).is_ok_and(|own| own == column))
    })
}
