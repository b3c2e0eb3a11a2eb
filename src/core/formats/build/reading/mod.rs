//! One file's reading: what its format's reader has found, checked as it arrives.

pub mod admit;
pub mod finish;

use std::path::Path;

use super::angles::AngleSurvey;
use super::field::{Field, repeated_key};
use super::record::Record;
use super::values::value_of;
use crate::formats::account::Account;
use crate::formats::ambiguity::Setting;
use crate::formats::error::{Cause, Fault, Parsed, TOO_MANY_ITEMS, ambiguous, malformed};
use crate::formats::options::ReadOptions;
use crate::formats::syntax::{Numerals, Real, degrees_in, whole};
use crate::problem::limits::{MAX_FILE_BYTES, MAX_ITEMS};
use crate::problem::{
    Container, Document, ExactShape, Item, Number, Parameters, Placement, Spacing, excerpt,
};

/// Receives each item's record.
pub type Take<'t> = &'t mut dyn FnMut(Record, &mut Reading) -> Parsed<()>;
/// Gives the parts of the drawing at a path. That takes inference, so the pipeline lends it.
pub type PartsIn = fn(&Path, &mut Reading, Take) -> Parsed<()>;

/// What is known of the units of the drawings that have been read.
#[derive(Default)]
pub struct Units {
    /// That of the first drawing which states one, in millimetres. Lengths are kept in it.
    pub first: Option<Real>,
    pub are_some_unstated: bool,
}

pub struct Reading<'a> {
    pub path: &'a Path,
    pub options: &'a ReadOptions,
    pub numerals: Numerals,
    pub name: Option<String>,
    pub container: Option<Container>,
    pub spacing: Spacing,
    /// Empty while the file gives centres alone.
    pub items: Vec<Item>,
    pub placements: Vec<Placement>,
    pub keep_outs: Vec<Item>,
    /// Whether the format's reader has already made use of `--radius`.
    pub radius_is_spent: bool,
    /// Whether a row's place decides its radius, so that row numbers must not be passed over.
    pub radii_follow_order: bool,
    pub angles: AngleSurvey,
    /// What to say if the items turn out to have no size, where `--radius` may be the wrong advice.
    pub missing_size: Option<Fault>,
    /// Whether a table has made use of `--axes`.
    pub axes_are_spent: bool,
    /// Whether the numbers are a workbook's, whose point is never a thousands mark.
    pub has_stored_numbers: bool,
    pub account: Account,
    pub units: Units,
    pub parts_in: Option<PartsIn>,
    /// Whether a rectangle is placed by a table, and so `--anchor` has a say.
    has_anchor: bool,
    records: usize,
    /// Whether any item has no pose, and whether any has one without being fixed.
    has_unplaced: bool,
    has_placed: bool,
    /// Whether the items have come from `--item`.
    has_common_item: bool,
    /// The rules of items that have no size yet, each on a point, by the item's index.
    early_rules: Vec<(usize, Item)>,
    recent_shapes: Vec<(Parameters, ExactShape)>,
    /// The size of the items when written out, which counts and aliases multiply.
    text_length: u64,
}

impl<'a> Reading<'a> {
    pub fn new(path: &'a Path, options: &'a ReadOptions) -> Self {
        Self {
            path,
            options,
            numerals: Numerals::new(options.decimal),
            name: None,
            container: None,
            items: Vec::new(),
            placements: Vec::new(),
            keep_outs: Vec::new(),
            radius_is_spent: false,
            radii_follow_order: false,
            angles: AngleSurvey::new(options.angles),
            missing_size: None,
            axes_are_spent: false,
            account: Account::default(),
            units: Units::default(),
            parts_in: None,
            has_anchor: false,
            has_stored_numbers: false,
            records: 0,
            spacing: Spacing::NONE,
            has_unplaced: false,
            has_placed: false,
            has_common_item: false,
            early_rules: Vec::new(),
            recent_shapes: Vec::new(),
            text_length: 0,
        }
    }

    /// Takes a whole document for what was found.
    pub fn adopt(&mut self, document: &Document) {
        let instance = document.instance();
        self.name = instance.name().map(str::to_owned);
        self.container = Some(instance.container().clone());
        self.spacing = instance.spacing().clone();
        (self.items, self.keep_outs) = (instance.items().to_vec(), instance.keep_outs().to_vec());
        self.placements = document.packing().map_or(Vec::new(), |all| all.placements().to_vec());
    }

    /// Forgets what was found, so that the text can be read in another way.
    pub fn restart(&mut self) {
        *self = Self { parts_in: self.parts_in, ..Self::new(self.path, self.options) };
    }

    /// The number that is written for `key`.
    pub fn number(&mut self, key: &str, written: &str) -> Parsed<Number> {
        self.numerals.read(written).map_err(|invalid| Cause::Value(key.into(), invalid).into())
    }

    /// Refuses a `format` that is not ours.
    pub fn check_version(&mut self, written: &str) -> Parsed<()> {
        let version = self.number("format", written)?;
        match whole(&version) {
            Some(1..=3) => Ok(()),
            Some(4..) => Err(Cause::NewerVersion(excerpt(version.text())).into()),
            _ => {
                Err(malformed(format!("format must be 1, 2 or 3, not {}", excerpt(version.text()))))
            }
        }
    }

    /// Refuses a count that a file states, if it has another number of rows.
    pub fn check_count(&mut self, written: &str) -> Parsed<()> {
        let rows = self.records;
        match whole(&self.number("the count", written)?) {
            Some(count) if count == rows as u64 => Ok(()),
            Some(count) if count > MAX_ITEMS as u64 => Err(TOO_MANY_ITEMS.into()),
            _ => Err(malformed(format!(
                "the count is {}, but there are {rows} rows: restore the rows, or correct the count",
                excerpt(written)
            ))),
        }
    }

    /// Takes the container from a table's cell or comment. `--container` excuses a bad one.
    pub fn set_container(&mut self, parsed: Result<Container, Cause>) -> Parsed<()> {
        match (parsed, &self.container) {
            (Ok(new), Some(old)) if new != *old => {
                return Err(malformed("this is a second container: a file holds one packing"));
            }
            (Ok(container), _) => self.container = Some(container),
            (Err(_), _) if self.options.container.is_some() => {
                self.account
                    .note("--container replaces the file's container, which was not understood");
            }
            (Err(cause), _) => return Err(cause.into()),
        }
        Ok(())
    }

    pub fn set(&mut self, record: &mut Record, field: Field, written: &str) -> Parsed<()> {
        let outcome = match field {
            Field::Name if record.name.is_some() => Err(repeated_key("name")),
            Field::Name => checked_name(written).map(|name| record.name = Some(name.into())),
            _ => match self.number(field.key(), written) {
                Ok(number) => record.put(field, number),
                Err(fault) => degrees_in(written)
                    .filter(|_| field.is_angle())
                    .map_or(Err(fault), |degrees| record.put(Field::ThetaDegrees, degrees)),
            },
        };
        outcome.map_err(|fault| self.in_item(fault))
    }

    /// Reads the value of a key that is no [`Field`].
    pub fn set_other(
        &mut self,
        record: &mut Record,
        key: &'static str,
        written: &str,
    ) -> Parsed<()> {
        let value = value_of(key, written, &mut self.numerals);
        value.and_then(|value| record.put_other(key, value)).map_err(|fault| self.in_item(fault))
    }

    /// Reads the `clearance` or the `margin`, as `key` says.
    pub fn set_gap(&mut self, key: &str, written: &str) -> Parsed<()> {
        let gap = self.number(key, written)?;
        self.spacing = match key {
            "clearance" => Spacing::new(gap, self.spacing.margin().clone())?,
            _ => Spacing::new(self.spacing.clearance().clone(), gap)?,
        };
        Ok(())
    }

    /// Places a fault in the item that is being read.
    pub fn in_item(&self, fault: Fault) -> Fault {
        Fault { item: Some(self.records + 1), ..fault }
    }

    /// Counts text that the items hold against the limit on a file's size.
    pub fn spend(&mut self, text_length: u64) -> Parsed<()> {
        self.text_length += text_length;
        if self.text_length > MAX_FILE_BYTES {
            let what = "the file, with its counts and aliases written out,";
            return Err(Cause::Limit { what, limit: "512 MB" }.into());
        }
        Ok(())
    }
}

const ITEM_IS_FOR_POSES: &str = "--item is for a file that has only poses, and this one gives a size: leave the flag out, or skip the size with --columns";

/// Writers make several copies of a name, so its length has a limit of its own.
pub fn checked_name(name: &str) -> Parsed<&str> {
    let too_long = Cause::Limit { what: "the name", limit: "1 MB" };
    if name.len() > 1 << 20 { Err(too_long.into()) } else { Ok(name) }
}

/// Refuses one radius of 0 for all centres, since points would be certified wherever they lay.
pub fn check_not_points(radius: &Number) -> Parsed<()> {
    match radius.is_zero() {
        true => Err(ambiguous(
            "a radius of 0 would make every circle a point",
            [Setting::Radius.choose(" R")],
        )),
        false => Ok(()),
    }
}
