//! Verifying a packing: its report, its contacts and its certificate.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

use serde::de::IgnoredAny;
use serde_json::Value as Json;

use super::claim::{Claim, Comparison, Measure, check_is_scored};
use super::contact::Contact;
use super::error::{Error, ErrorKind};
use super::facts;
use super::json::{Object, report_json};
use super::report::checked_tolerance;
use super::source::Source;
use super::value::Value;
use crate::contacts::{contacts, of_sheets};
use crate::files::{remove_if, write_atomically};
use crate::problem::digits::{figures, measure};
use crate::problem::{Number, Packing};
use crate::verify::fit::center_that_fits;
use crate::verify::{
    self as proof, Certificate, Offence, Offender, Report, Verdict, judged_layout,
};
use crate::wording::describe_rules;

/// The text of `check_certificate.py`, which rechecks a certificate and shares no code with us.
pub const CERTIFICATE_CHECKER: &str = include_str!("../../scripts/check_certificate.py");

/// Removes the file at `path` if it is a certificate, and gives a sentence that says so.
pub fn withdraw_certificate(path: &Path) -> Result<Option<String>, Error> {
    let is_certificate = |bytes: &[u8]| {
        let keys = serde_json::from_slice::<HashMap<String, IgnoredAny>>(bytes).unwrap_or_default();
        keys.contains_key("certificate") && !keys.contains_key("verdict")
    };
    let is_removed = remove_if(path, is_certificate).map_err(Error::write)?;
    Ok(is_removed.then(|| format!("The older certificate {} was removed", path.display())))
}

/// A packing with the report on it. It prints as `ovalpack verify` does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification<'a> {
    pub(super) packing: &'a Packing,
    pub(super) report: Report,
    /// If items stick out, a centre at which the container is proved to hold them all.
    pub(super) center_that_fits: Option<[Number; 2]>,
}

impl<'a> Verification<'a> {
    /// Verifies a packing, with a tolerance of 1e-10 of the container's circumradius, and at most
    /// 1e-6 of a typical item.
    pub fn new(packing: &'a Packing) -> Self {
        Self::of(packing, None)
    }

    /// Verifies a packing, with a tolerance in its own units.
    pub fn within(packing: &'a Packing, tolerance: impl Into<Value>) -> Result<Self, Error> {
        Ok(Self::of(packing, Some(&checked_tolerance(&tolerance.into())?)))
    }

    pub(crate) fn of(packing: &'a Packing, tolerance: Option<&Number>) -> Self {
        let report = proof::verify(packing, tolerance);
        let is_off_center = !packing.container().has_free_center()
            && report.offenders.iter().any(|one| sticks_out(one, &report.tolerance));
        let center_that_fits = is_off_center.then(|| center_that_fits(packing)).flatten();
        Self { packing, report, center_that_fits }
    }

    /// The verdict, its evidence and the packing's measures.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Compares the packing with a published value: its container's measure or, with `free_sizes`,
    /// the sum of its items' sizes.
    pub fn against(&self, claim: &Claim, free_sizes: bool) -> Result<Comparison, Error> {
        let instance = self.packing.instance();
        if self.report.sheets > 1 {
            return Err(Error::usage(
                "a claim is about one container, and this packing lies on several sheets",
            ));
        }
        if free_sizes {
            return Ok(claim.compare(self.sum_of_sizes()?, &self.report));
        }
        check_is_scored(instance, false)?;
        Ok(claim.compare(Measure::of(instance, &self.report.container), &self.report))
    }

    fn sum_of_sizes(&self) -> Result<Measure, Error> {
        if self.packing.container().size().is_none() {
            return Err(Error::usage(
                "--free-sizes needs a container with a whole size: give --container",
            ));
        }
        Measure::sum_of(self.packing.instance())
    }

    /// The keys and the line that `--free-sizes` and `--claim` add to a report. The container's
    /// size `is_given` if a flag set it.
    pub(crate) fn comparison(
        &self,
        claim: Option<&Claim>,
        free_sizes: bool,
        is_given: bool,
    ) -> Result<(Object, Option<String>), Error> {
        if claim.is_some() && !free_sizes {
            check_is_scored(self.packing.instance(), is_given)?;
        }
        let sum = free_sizes.then(|| self.sum_of_sizes()).transpose()?;
        let compared = claim.map(|claim| self.against(claim, free_sizes)).transpose()?;
        let sum_key = sum.as_ref().map(|sum| ("sum_of_sizes".to_owned(), sum.float().into()));
        let keys =
            sum_key.into_iter().chain(compared.as_ref().map(|it| ("claim".to_owned(), it.json())));
        let line = compared
            .map(|it| format!("  {:<14}{it}", "claim"))
            .or(sum.map(|sum| format!("  {:<14}{sum}", "score")));
        Ok((keys.collect(), line))
    }

    /// Sentences on what was fitted, and on how to take the bounds.
    pub fn notes(&self) -> Vec<String> {
        let pile = "the items lie in a pile, so the bounds come from a sample and are wide";
        let mut notes = texts(facts::what_was_fitted(self.packing.container()));
        notes.extend(texts(self.report.pile.then_some(pile)));
        notes.extend(self.center_that_fits.as_ref().map(|[x, y]| {
            format!(
                "the items would fit if the container were moved to ({x}, {y}): give it that \
                 center, or `center: fit`"
            )
        }));
        notes
    }

    /// Each item's nearest points to the walls, then each root of the tangency equations of near
    /// pairs. It is an error if there are over ten million.
    pub fn contacts(&self) -> Result<Vec<Contact>, Error> {
        let layout = judged_layout(self.packing, &self.report);
        let found =
            of_sheets(self.packing, &layout, contacts, f64::INFINITY).map_err(Error::usage)?;
        Ok(found.into_iter().map(Contact).collect())
    }

    /// A proof that the packing is valid, as JSON for [`CERTIFICATE_CHECKER`] to recheck.
    pub fn certificate(&self) -> Result<String, Error> {
        let mut text = Vec::new();
        self.proof()?.write(&mut text).map_err(Error::write)?;
        String::from_utf8(text).map_err(Error::write)
    }

    /// Writes the [`certificate`](Self::certificate) to a file, atomically. If that fails, an older
    /// certificate in the file is removed, since it would pass for this packing's.
    pub fn save_certificate(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let saved = self.proof().and_then(|certificate| {
            write_atomically(path.as_ref(), |sink| certificate.write(sink)).map_err(Error::write)
        });
        saved.or_else(|error| match withdraw_certificate(path.as_ref())? {
            Some(removal) => Err(Error::new(error.kind(), format!("{error}. {removal}"))),
            None => Err(error),
        })
    }

    /// The object that `verify --json` prints. Its `file` is null.
    pub fn to_json(&self) -> String {
        Json::Object(self.json(&Source::default())).to_string()
    }

    fn proof(&self) -> Result<Certificate<'_>, Error> {
        Certificate::new(self.packing, &self.report)
            .map_err(|reason| Error::new(ErrorKind::NoCertificate, reason))
    }

    pub(crate) fn json(&self, source: &Source) -> Object {
        let mut object = report_json(self.packing, &self.report, source);
        if let Some([x, y]) = &self.center_that_fits {
            object.insert("would_fit_at".to_owned(), vec![x.value(), y.value()].into());
        }
        object
    }

    /// The container's shape with the lengths that size it.
    pub(crate) fn container_in_brief(&self) -> String {
        let sizes = self.report.container.size().into_iter().flat_map(|size| size.entries());
        let sizes = sizes.map(|(key, length)| format!(", {key} {}", facts::length(key, length)));
        format!("{}{}", self.report.region.shape, sizes.collect::<String>())
    }

    /// The lines below the verdict, with `notes` as its notes, and any `contacts`.
    pub(crate) fn lines(&self, notes: Vec<String>, contacts: &[Contact]) -> Vec<String> {
        let report = &self.report;
        let sections: [(&str, Vec<String>); 13] = [
            ("violation", vec![report.violation.to_string()]),
            ("tolerance", vec![figures(report.tolerance.value())]),
            ("container", vec![facts::container(report), facts::measures(report)]),
            ("items", vec![report.items.to_string()]),
            ("at angle 0", texts(facts::orientations(self.packing))),
            ("rules", texts(describe_rules(report))),
            ("fraction", vec![figures(report.fraction)]),
            ("sum of radii", texts(report.radius_sum.map(measure))),
            (
                "in tables",
                texts(Measure::of(self.packing.instance(), &report.container).if_tabulated(report)),
            ),
            ("worst", texts(report.offenders())),
            ("note", notes),
            ("next", texts(self.advice())),
            ("contacts", texts(contacts)),
        ];
        let section = |(label, values): (&'static str, Vec<String>)| {
            let labels = std::iter::once(label).chain(std::iter::repeat(""));
            labels.zip(values).map(|(label, value)| format!("  {label:<14}{value}"))
        };
        sections.into_iter().flat_map(section).collect()
    }

    fn advice(&self) -> Option<&'static str> {
        match self.report.verdict {
            Verdict::Certified => None,
            _ if self.report.pile || self.offenders_share_a_centre() => {
                Some("`ovalpack solve` packs the items afresh")
            }
            Verdict::Undecided => {
                Some("a --tol outside the bounds decides it, and so does `ovalpack repair`")
            }
            _ if self.packing.container().size().is_some() => Some(
                "`ovalpack repair` makes a certified packing of it; --keep-container scales the \
                 items, and not the container",
            ),
            _ => Some("`ovalpack repair` makes a certified packing of it"),
        }
    }

    /// No repair parts two items with one centre.
    fn offenders_share_a_centre(&self) -> bool {
        let places = self.packing.placements();
        self.report.offenders.iter().any(|offender| match offender.offence.items()[..] {
            [first, second] => {
                let (one, other) = (&places[first], &places[second]);
                one.x().equals(other.x()) && one.y().equals(other.y())
            }
            _ => false,
        })
    }
}

fn sticks_out(offender: &Offender, tolerance: &Number) -> bool {
    matches!(offender.offence, Offence::Wall { .. } | Offence::Margin { .. })
        && offender.depth.lower > tolerance.value()
}

fn texts(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

impl fmt::Display for Verification<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}\n{}", self.report.verdict, self.lines(self.notes(), &[]).join("\n"))
    }
}
