//! Runs a format's reader: once, or for each of a file's several packings, or for the one picked.

use std::path::Path;

use super::reading::{PartsIn, Reading};
use crate::formats::account::Loaded;
use crate::formats::ambiguity::Setting;
use crate::formats::error::{Fault, Parsed, ambiguous, malformed};
use crate::formats::options::ReadOptions;
use crate::formats::syntax::DecimalMark;
use crate::problem::excerpt;

/// All of a file's packings are held at once.
const MOST_ITEMS_IN_ALL: usize = 2_000_000;

/// A file that is to be read.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub path: &'a Path,
    pub options: &'a ReadOptions,
    /// Whether all of several packings are wanted. Otherwise `--pick` must choose one.
    pub takes_several: bool,
    pub parts_in: PartsIn,
}

/// One of the packings in a file, or why it cannot be read.
pub struct Found {
    /// Its number from 1, if the file has others.
    pub number: Option<usize>,
    pub loaded: Parsed<Loaded>,
}

impl Request<'_> {
    /// Reads a file's only packing. `text` serves to find the line of a fault, and may be empty.
    pub fn one(&self, text: &str, read: impl Fn(&mut Reading) -> Parsed<()>) -> Parsed<Vec<Found>> {
        let loaded = self.run(text, &read)?;
        // Beside an instance, `--pick` is meant for the file of `--start`.
        let pick = self.options.pick.as_deref().filter(|_| loaded.document.packing().is_some());
        let name = loaded.document.instance().name();
        match pick.filter(|pick| *pick != "1" && Some(*pick) != name).map(excerpt) {
            Some(pick) => Err(malformed(format!("--pick {pick}: the file holds just one packing"))),
            None => Ok(vec![Found { number: None, loaded: Ok(loaded) }]),
        }
    }

    /// Reads the packings or sheets that are wanted, of those that `names` lists.
    ///
    /// `read` gets an index into `names`, and should note where in the file that packing is.
    pub fn among(
        &self,
        names: &[String],
        read: impl Fn(usize, &mut Reading) -> Parsed<()>,
    ) -> Parsed<Vec<Found>> {
        let wanted = match (&self.options.pick, names.len()) {
            (_, 0) => return Err(malformed("the file holds no packing")),
            (Some(pick), 1) if picked(pick, names).is_err() => {
                return self.one("", |reading| read(0, reading));
            }
            (Some(pick), _) => picked(pick, names).map(|index| index..index + 1)?,
            (None, count) if count == 1 || self.takes_several => 0..count,
            (None, count) => {
                let what = format!("the file holds {count} packings, {}", listed(names));
                return Err(ambiguous(what, [Setting::Pick.choose(" with a number or a name")]));
            }
        };
        let (mut found, mut items) = (Vec::new(), 0);
        for index in wanted {
            let loaded = self.run("", &|reading| {
                reading.account.omits_more = names.len() > 1;
                read(index, reading)
            });
            items += loaded.as_ref().map_or(0, |loaded| loaded.document.instance().items().len());
            if items > MOST_ITEMS_IN_ALL {
                return Err(ambiguous(
                    "the packings have over 2,000,000 items in all",
                    [Setting::Pick.choose("")],
                ));
            }
            found.push(Found { number: (names.len() > 1).then_some(index + 1), loaded });
        }
        Ok(found)
    }

    /// Runs a reader, and again if the decimal mark was not the one that it began with.
    pub fn run(&self, text: &str, read: &dyn Fn(&mut Reading) -> Parsed<()>) -> Parsed<Loaded> {
        let mut reading = Reading::new(self.path, self.options);
        reading.parts_in = Some(self.parts_in);
        let outcome = read(&mut reading);
        if reading.numerals.second_reading() {
            drop(reading);
            let options =
                &ReadOptions { decimal: Some(DecimalMark::Point), ..self.options.clone() };
            let mut loaded = Request { options, ..*self }.run(text, read)?;
            loaded.account.assume("commas in numbers mark thousands, as others have a point");
            return Ok(loaded);
        }
        outcome?;
        reading.numerals.check(text)?;
        reading.finish()
    }
}

/// The index that `--pick` stands for. A number within range always counts places.
pub fn picked(pick: &str, names: &[String]) -> Result<usize, Fault> {
    if let Some(number) = pick.parse().ok().filter(|number| (1..=names.len()).contains(number)) {
        return Ok(number - 1);
    }
    let lower = pick.to_lowercase();
    let is_exact = |name: &str| name == pick;
    let is_alike = |name: &str| name.to_lowercase() == lower;
    // A name such as `runs.best.circles` is also known by any of its keys.
    let has_key = |name: &str| name.split('.').any(is_alike);
    for test in [&is_exact as &dyn Fn(&str) -> bool, &is_alike, &has_key] {
        let mut matches = (0..names.len()).filter(|index| test(&names[*index]));
        match (matches.next(), matches.next()) {
            (Some(only), None) => return Ok(only),
            (Some(first), Some(second)) => {
                let (pick, first, second) = (excerpt(pick), first + 1, second + 1);
                let what = format!("packings {first} and {second} are both called `{pick}`");
                return Err(ambiguous(what, [Setting::Pick.choose(" with a number")]));
            }
            _ => {}
        }
    }
    Err(malformed(format!("--pick {}: the file holds only {}", excerpt(pick), listed(names))))
}

/// The first few names with their numbers, and the last.
pub fn listed(names: &[String]) -> String {
    const SHOWN: usize = 8;
    let entry = |index: usize| format!("{} `{}`", index + 1, excerpt(&names[index]));
    let mut entries: Vec<String> = (0..names.len().min(SHOWN)).map(entry).collect();
    if names.len() > SHOWN {
        entries[SHOWN - 1] = format!("… {}", entry(names.len() - 1));
    }
    entries.join(", ")
}
