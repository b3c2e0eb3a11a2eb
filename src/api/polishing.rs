//! Polishing a nearly valid packing.

use serde_json::{Map, Value, json};

use super::contact::Contact;
use super::cost::Cost;
use super::error::{Error, ErrorKind};
use super::repairing::Repair;
use super::solving::Watch;
use super::source::Source;
use crate::polish::{self as descent, Options, PolishError};
use crate::problem::{Item, Number, Objective, Packing, Size};
use crate::repair::has_sheets;
use crate::solve::SheetUse;
use crate::verify::{Report, verify};

/// How to [`polish`]. By default the container shrinks, and circles get 15 digits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct PolishOptions(Options);

impl PolishOptions {
    /// For circles: to how many digits, from 1 to 100, the size shall be that of the optimum.
    pub fn digits(self, digits: u32) -> Self {
        Self(Options { digits: Some(digits), ..self.0 })
    }

    /// Whether to keep the container, and make the items as large as one factor can.
    pub fn keep_container(self, keep_container: bool) -> Self {
        self.with(Objective::CommonScale, keep_container)
    }

    /// Whether to keep the container, and maximise the sum of the items' own sizes.
    pub fn free_sizes(self, free_sizes: bool) -> Self {
        self.with(Objective::SumOfSizes, free_sizes)
    }

    fn with(self, objective: Objective, is_wanted: bool) -> Self {
        let other = Some(self.0.objective).filter(|own| *own != objective).unwrap_or_default();
        Self(Options { objective: if is_wanted { objective } else { other }, ..self.0 })
    }
}

/// A certified packing at a local optimum, with the reports before and after, and what holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Polish {
    change: Repair,
    digits: Option<u32>,
    contacts: Vec<Contact>,
    rattlers: Vec<usize>,
    interrupted: bool,
    warnings: Vec<String>,
}

impl Polish {
    /// The certified packing.
    pub fn packing(&self) -> &Packing {
        self.change.packing()
    }

    /// As [`Self::packing`], without a copy.
    pub fn into_packing(self) -> Packing {
        self.change.into_packing()
    }

    /// The report on the packing as it was given.
    pub fn claimed(&self) -> &Report {
        self.change.claimed()
    }

    /// The report on the polished packing.
    pub fn certified(&self) -> &Report {
        self.change.certified()
    }

    /// How each measure has changed. The first is the objective.
    pub fn costs(&self) -> &[Cost] {
        self.change.costs()
    }

    /// For circles: to how many digits the size is that of the local optimum, up to those that were
    /// asked for. It is an estimate, and there is none for other shapes or without convergence.
    pub fn digits(&self) -> Option<u32> {
        self.digits
    }

    /// Where the items that are no rattlers touch each other and the wall.
    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    /// The indices, from 0, of the items that can be moved clear of all others and of the wall.
    pub fn rattlers(&self) -> &[usize] {
        &self.rattlers
    }

    /// Whether the stop flag cut the work short.
    pub fn is_interrupted(&self) -> bool {
        self.interrupted
    }

    /// Why the packing may fall short of the optimum, or of the digits that were asked for.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The object that `polish --json` prints, for the packing that was `given`.
    pub(crate) fn json(&self, given: &Packing, input: &Source, output: &Source) -> Value {
        let mut object = self.change.json(given, input, output);
        let size = self.packing().container().size().map(Size::entries).unwrap_or_default();
        let items = greatest_radius(self.packing()).map(|radius| ("greatest_radius", radius));
        let text = |(key, length): (&str, &Number)| (key.to_owned(), json!(length.text()));
        object["lengths"] = size.into_iter().chain(items).map(text).collect::<Map<_, _>>().into();
        if let Some(sum) = self.costs().first().filter(|cost| cost.name() == "sum of sizes") {
            object["sum_of_sizes"] = json!(sum.floats()[1]);
            object["lengths"]["sum_of_sizes"] = json!(sum.certified());
        }
        if let Some(length) = self.costs().iter().find(|cost| cost.name() == "last length") {
            object["last_length"] = json!(length.floats()[1]);
        }
        object["digits"] = json!(self.digits);
        object["contacts"] = self.contacts.iter().map(Contact::json).collect();
        object["rattlers"] = self.rattlers.iter().map(|index| index + 1).collect();
        object["interrupted"] = json!(self.interrupted);
        object["warnings"] = json!(self.warnings);
        object
    }
}

/// Moves a nearly valid packing to its nearest local optimum, with no search, and certifies it.
///
/// The result is never worse than that of [`repair`](crate::repair()).
pub fn polish(packing: &Packing, options: &PolishOptions) -> Result<Packing, Error> {
    polish_with(packing, options, Watch::default()).map(Polish::into_packing)
}

/// As [`polish`], with a watch and the whole result.
pub fn polish_with(
    given: &Packing,
    options: &PolishOptions,
    watch: Watch,
) -> Result<Polish, Error> {
    let (claimed, options) = (verify(given, None), options.0);
    if options.objective == Objective::SumOfSizes && given.container().size().is_none() {
        return Err(Error::usage(
            "--free-sizes needs a container with a whole size: give --container",
        ));
    }
    let found = watch
        .over(given.instance(), options.objective, |control| {
            descent::polish(given, &claimed, options, control)
        })
        .map_err(|error| match error {
            PolishError::Repair(_) => Error::new(ErrorKind::NoPacking, error),
            _ => Error::usage(error),
        })?;
    let radii = [given, &found.best.packing].map(greatest_radius);
    let radius = radii[0].zip(radii[1]).filter(|_| options.objective == Objective::CommonScale);
    let radius = radius.map(|radii| Cost::written("greatest radius", radii.into()));
    let last_length = has_sheets(given).then(|| {
        let lengths = [given, &found.best.packing].map(|it| SheetUse::of(it).last_length);
        Cost::of_floats("last length", lengths)
    });
    let change = Repair::new(given, claimed, found.best, options.objective);
    Ok(Polish {
        change: change.with_costs(radius.into_iter().chain(last_length)),
        digits: found.digits,
        contacts: found.contacts.into_iter().map(Contact).collect(),
        rattlers: found.rattlers,
        interrupted: found.interrupted,
        warnings: found.warnings,
    })
}

/// Of the items that are not fixed, if they are all circles.
fn greatest_radius(packing: &Packing) -> Option<&Number> {
    let movable = packing.items().iter().filter(|item| item.fixed_pose().is_none());
    let radii: Vec<&Number> = movable.map(Item::radius).collect::<Option<_>>()?;
    radii.into_iter().max_by(|one, other| one.compare(other))
}
