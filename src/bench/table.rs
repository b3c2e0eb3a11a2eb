//! The table of results, with the paper's columns beside ours.

use std::io::{self, Write};

use serde::Serialize;

use super::comparison::{Comparison, Standing};
use super::folder::Entry;
use crate::formats::guard_formula;
use crate::wording::describe_rules;

/// One result. What does not apply to it is left empty.
#[derive(Serialize)]
pub struct Row {
    instance: String,
    problem: Option<usize>,
    case: Option<usize>,
    container: Option<String>,
    items: Option<usize>,
    verdict: String,
    circumradius: Option<f64>,
    paper_circumradius: Option<f64>,
    against_paper: Option<Standing>,
    reachable: Option<f64>,
    against_reachable: Option<Standing>,
    area: Option<f64>,
    paper_area: Option<f64>,
    area_saved: Option<f64>,
    fraction: Option<f64>,
    paper_fraction: Option<f64>,
    seconds: f64,
    paper_seconds: Option<f64>,
    packing: Option<String>,
    solver: Option<String>,
    settings: String,
    error: Option<String>,
    rules: Option<String>,
    limits: Option<String>,
    left_out: Option<usize>,
    /// Only a campaign with bounds has these two columns.
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_bound: Option<Option<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gap: Option<Option<f64>>,
}

impl Row {
    /// `words` is applied to each text that a user may have chosen.
    pub fn new(entry: &Entry, has_bounds: bool, words: impl Fn(&str) -> String) -> Self {
        let (record, problem, comparison) = (&entry.record, entry.problem, Comparison::of(entry));
        let report = entry.found.as_ref().map(|found| &found.report);
        Self {
            instance: words(&record.instance),
            problem: problem.map(|problem| problem.number),
            case: problem.map(|problem| problem.case),
            container: report.map(|report| report.region.shape.to_string()),
            items: report.map(|report| report.items),
            verdict: entry.verdict(),
            circumradius: report.map(|report| report.region.circumradius()),
            paper_circumradius: problem.map(|problem| problem.circumradius),
            against_paper: comparison.map(|comparison| comparison.paper),
            reachable: problem.map(|problem| problem.reachable),
            against_reachable: comparison.map(|comparison| comparison.reachable),
            area: report.map(|report| report.region.area()),
            paper_area: problem.map(|problem| problem.area),
            area_saved: comparison.map(|comparison| comparison.area_saved),
            fraction: report.map(|report| report.fraction),
            paper_fraction: problem.map(|problem| problem.fraction),
            seconds: record.seconds,
            paper_seconds: problem.map(|problem| problem.seconds),
            packing: entry.packing_file(),
            solver: record.solver.as_deref().map(&words),
            settings: words(&record.settings),
            error: record.error.as_deref().map(&words),
            rules: report.and_then(describe_rules),
            limits: record.limits.as_deref().map(&words),
            left_out: record.left_out,
            lower_bound: has_bounds.then_some(record.bound.map(|bound| bound.lower_bound)),
            gap: has_bounds.then_some(entry.gap()),
        }
    }
}

pub fn has_bounds(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| entry.record.bound.is_some())
}

pub fn write(sink: &mut dyn Write, entries: &[Entry]) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(sink);
    let has_bounds = has_bounds(entries);
    for entry in entries {
        table.serialize(Row::new(entry, has_bounds, |text| guard_formula(text).into()))?;
    }
    table.flush()
}
