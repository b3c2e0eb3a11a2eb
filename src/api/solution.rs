//! The whole result of a solve.

use std::fmt;
use std::time::Instant;

use serde::Serialize;
use serde_json::json;
use serde_json::value::RawValue;

use super::claim::{Claim, Comparison, Measure};
use super::error::{Error, ErrorKind};
use super::facts;
use super::json::{Object, report_json};
use super::saving::Content;
use super::source::Source;
use crate::bound::{describe_gap, gap, quick_bound};
use crate::formats::json_line;
use crate::kpc;
use crate::problem::digits::{figures, shortest};
use crate::problem::{Instance, Objective, Packing};
use crate::solve;
use crate::verify::Report;
use crate::wording::describe_rules;

/// A certified packing, and how its run went. It prints as `ovalpack solve` does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    found: solve::Solution,
    warnings: Vec<String>,
    left_out: Vec<LeftOut>,
    lower_bound: Option<f64>,
    seed: u64,
    /// Its size as a table would give it, how that compares with a claim, and the paper's circumradius.
    measure: Option<Measure>,
    comparison: Option<Comparison>,
    paper: Option<f64>,
    seconds: f64,
}

/// Equal items that found no room.
#[derive(Clone, Debug, Serialize)]
struct LeftOut {
    count: usize,
    /// The number of the first of them in the instance, from 1.
    item: usize,
    name: Option<String>,
    shape: String,
}

impl LeftOut {
    fn of(instance: &Instance, indices: &[usize]) -> Vec<Self> {
        let items = instance.items();
        let runs = indices.chunk_by(|&one, &other| items[one] == items[other]);
        let group = |run: &[usize]| Self {
            count: run.len(),
            item: run[0] + 1,
            name: items[run[0]].name().map(str::to_owned),
            shape: facts::shape(&items[run[0]]),
        };
        runs.map(group).collect()
    }
}

impl fmt::Display for LeftOut {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => write!(formatter, "{} × {name} ({})", self.count, self.shape),
            None => write!(formatter, "{} × {}", self.count, self.shape),
        }
    }
}

impl Solution {
    pub(super) fn new(
        asked: Content,
        found: solve::Solution,
        options: &solve::Options,
        began: Instant,
    ) -> Self {
        let own = [
            (found.interrupted, "interrupted: this is the best packing so far"),
            (found.target_reached == Some(false), "the target was not reached"),
            (
                found.fits == Some(false) && asked.packing.is_none(),
                "the container's given size is no limit, and this packing does not fit in it: \
                 --keep-container packs into exactly that size",
            ),
        ];
        let left_out = LeftOut::of(asked.instance, found.left_out.as_deref().unwrap_or_default());
        let own = own.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.to_owned());
        let lower_bound = match options.objective {
            Objective::Smallest | Objective::KeepContainer => {
                Some(quick_bound(asked.instance, found.report.region.score()))
            }
            // The bound is about all the items at their given sizes.
            Objective::Most
            | Objective::CommonScale
            | Objective::SumOfSizes
            | Objective::Sheets => None,
        };
        Self {
            warnings: found.warning.iter().cloned().chain(own).collect(),
            found,
            left_out,
            lower_bound,
            seed: options.seed,
            seconds: began.elapsed().as_secs_f64(),
            measure: None,
            comparison: None,
            paper: None,
        }
    }

    /// Adds what the tables and the paper say of the instance that was `asked` for.
    pub(super) fn against(mut self, asked: &Instance, claim: Option<&Claim>) -> Self {
        let (report, sum) = (
            &self.found.report,
            self.found.sum_of_sizes.clone().map(|sum| Measure::sum(asked, sum)),
        );
        let ours = sum.clone().unwrap_or_else(|| Measure::of(asked, &report.container));
        self.comparison = claim.map(|claim| claim.compare(ours.clone(), report));
        self.measure = sum.or(ours.if_tabulated(report).filter(|_| self.lower_bound.is_some()));
        let named = asked.name().and_then(kpc::select).and_then(Result::ok).unwrap_or_default();
        self.paper = named.first().filter(|it| it.instance() == *asked).map(|it| it.circumradius);
        self
    }

    /// How the packing compares with the [`claim`](crate::SolveOptions::claim), if there was one.
    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref()
    }

    /// The sum of the items' sizes, if those were [free](crate::SolveOptions::free_sizes).
    pub fn sum_of_sizes(&self) -> Option<f64> {
        self.found.sum_of_sizes.as_ref().and(self.measure.as_ref()).map(Measure::float)
    }

    /// With [`sheets`](crate::SolveOptions::sheets): how many are used.
    pub fn sheets(&self) -> Option<usize> {
        self.found.sheets.as_ref().map(|used| used.sheets.len())
    }

    /// With [`sheets`](crate::SolveOptions::sheets): how far the last sheet's items and their margin
    /// reach from its left end. The rest is the offcut.
    pub fn last_length(&self) -> Option<f64> {
        self.found.sheets.as_ref().map(|used| used.last_length)
    }

    /// The best packing that was found.
    pub fn packing(&self) -> &Packing {
        &self.found.packing
    }

    /// As [`Self::packing`], without a copy.
    pub fn into_packing(self) -> Packing {
        self.found.packing
    }

    /// The report that certifies it.
    pub fn report(&self) -> &Report {
        &self.found.report
    }

    /// No packing of all the items has a smaller circumradius or area. This bound costs next to
    /// nothing, and [`bound`](crate::bound()) raises it.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }

    /// 1 − the lower bound / the packing's size.
    pub fn gap(&self) -> Option<f64> {
        self.lower_bound.map(|lower| gap(lower, self.report().region.score()))
    }

    /// Whether the stop flag cut the run short.
    pub fn is_interrupted(&self) -> bool {
        self.found.interrupted
    }

    /// Whether the packing meets the target, if there was one.
    pub fn target_reached(&self) -> Option<bool> {
        self.found.target_reached
    }

    /// Whether the packing fits in the size that the instance gave, if it gave one.
    pub fn fits(&self) -> Option<bool> {
        self.found.fits
    }

    /// The indices, from 0, of the instance's items that [`most`](crate::SolveOptions::most) found
    /// no room for.
    pub fn left_out(&self) -> &[usize] {
        self.found.left_out.as_deref().unwrap_or_default()
    }

    /// Sentences on whatever fell short, such as a solver that failed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The error of a solver that died after the search.
    pub(crate) fn fault(&self) -> Option<Error> {
        let fault = self.found.fault.as_ref()?;
        let saved = "The search's own packing is certified and has been kept, unpolished";
        Some(Error::new(ErrorKind::Solver, format!("{fault}\n{saved}")))
    }

    /// The object that `solve --json` prints, with the packing in it.
    pub fn to_json(&self) -> Result<String, Error> {
        self.json(Source::default(), None, self.seconds)
    }

    /// The object for a run on `input` that took `seconds` in all. If the packing went to no
    /// `file`, the object holds it.
    pub(crate) fn json(
        &self,
        mut input: Source,
        file: Option<String>,
        seconds: f64,
    ) -> Result<String, Error> {
        #[derive(Serialize)]
        struct Line {
            #[serde(flatten)]
            report: Object,
            /// Raw text, since a `Value` would round its numbers to floats.
            #[serde(skip_serializing_if = "Option::is_none")]
            packing: Option<Box<RawValue>>,
        }
        let found = &self.found;
        let run = [
            ("instance", json!(input.name)),
            ("solver", json!(found.solver)),
            ("solver_calls", json!(found.solver_calls)),
            ("seed", json!(self.seed)),
            ("time", json!(seconds)),
            ("interrupted", json!(found.interrupted)),
            ("target_reached", json!(found.target_reached)),
            ("lower_bound", json!(self.lower_bound)),
            ("gap", json!(self.gap())),
        ];
        let text =
            file.is_none().then(|| json_line(&found.packing)).transpose().map_err(Error::write)?;
        let packing = text.map(RawValue::from_string).transpose().map_err(Error::write)?;
        input.name = file.or(input.name);
        input.warnings.extend_from_slice(&self.warnings);
        let mut report = report_json(&found.packing, &found.report, &input);
        report.extend(run.map(|(key, value)| (key.to_owned(), value)));
        report.extend(found.fits.map(|fits| ("fits".to_owned(), json!(fits))));
        report.extend(self.sum_of_sizes().map(|sum| ("sum_of_sizes".to_owned(), json!(sum))));
        report.extend(self.sheets().map(|count| ("sheets".to_owned(), json!(count))));
        report.extend(self.last_length().map(|length| ("last_length".to_owned(), json!(length))));
        report.extend(self.comparison.as_ref().map(|it| ("claim".to_owned(), it.json())));
        report.extend(self.paper.map(|size| ("paper".to_owned(), json!({"circumradius": size}))));
        report.extend(self.fault().map(|error| ("error".to_owned(), json!(error.to_string()))));
        if let Some(left_out) = &found.left_out {
            report.insert("left_out".to_owned(), json!(left_out.len()));
            report.insert("left_out_items".to_owned(), json!(self.left_out));
        }
        serde_json::to_string(&Line { report, packing }).map_err(Error::write)
    }

    /// The verdict and a few lines, for a run that took `seconds` in all.
    pub(crate) fn summary(&self, seconds: f64) -> String {
        let solve::Solution { report, solver, solver_calls, .. } = &self.found;
        let (plural, seed) = (if *solver_calls == 1 { "" } else { "s" }, self.seed);
        let mut lines = vec![
            ("container", format!("{}, {}", report.region.shape, facts::measures(report))),
            ("items", format!("{}, packing fraction {:.6}", report.items, report.fraction)),
        ];
        lines.extend(describe_rules(report).map(|rules| ("rules", rules)));
        if let Some(used) = &self.found.sheets {
            let (count, length) = (used.sheets.len(), figures(used.last_length));
            lines.push(("sheets", format!("{count}, with a length of {length} used on the last")));
            lines.extend(used.sheets.iter().map(|(number, items, share)| {
                let plural = if *items == 1 { "" } else { "s" };
                ("", format!("sheet {number}: {items} item{plural}, {:.1}% used", 100.0 * share))
            }));
        }
        let label = if self.found.sum_of_sizes.is_some() { "score" } else { "in tables" };
        lines.extend(self.measure.as_ref().map(|measure| (label, measure.to_string())));
        lines.extend(self.comparison.as_ref().map(|it| ("claim", it.to_string())));
        lines.extend(self.paper.map(|size| ("paper", format!("circumradius {size}"))));
        lines.extend(self.lower_bound.zip(self.gap()).map(|(lower, gap)| {
            let measure = report.region.shape.score_name();
            ("bound", format!("{measure} at least {}, gap {}", shortest(lower), describe_gap(gap)))
        }));
        if let Some(left_out) = &self.found.left_out {
            let asked = report.items + left_out.len();
            lines.push(("left out", format!("{} of {asked}", left_out.len())));
            lines.extend(self.left_out.iter().map(|group| ("", group.to_string())));
        }
        if self.found.fits == Some(false) {
            let advice =
                "it does not fit in the given size: --keep-container packs into exactly that";
            lines.push(("note", advice.to_owned()));
        }
        let run = format!("seed {seed}, {seconds:.2} s");
        lines.push(match solver.as_str() {
            "none" => ("search", run),
            _ => ("solver", format!("{solver}, {solver_calls} call{plural}, {run}")),
        });
        let lines = lines.iter().map(|(label, text)| format!("\n  {label:<11}{text}"));
        format!("{}{}", report.verdict, lines.collect::<String>())
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.summary(self.seconds))
    }
}
