//! Our results against the paper's, one by one and in sum.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use super::folder::Entry;
use super::side_by_side::{SideBySide, Total};
use crate::bound::{DEFAULT_GAP, describe_gap};

/// Circumradii that differ by no more than this are tied. The paper prints four decimals.
const TIE: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Better,
    Tied,
    Worse,
}

impl Standing {
    fn of(ours: f64, theirs: f64) -> Self {
        match ours.total_cmp(&theirs) {
            _ if (ours - theirs).abs() <= TIE => Self::Tied,
            Ordering::Less => Self::Better,
            _ => Self::Worse,
        }
    }
}

/// A certified packing of one of the paper's problems, against the figures for that problem.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub paper: Standing,
    pub reachable: Standing,
    /// As a share of the paper's area.
    pub area_saved: f64,
}

impl Comparison {
    pub fn of(entry: &Entry) -> Option<Self> {
        let (problem, region) = (entry.problem?, &entry.certified()?.region);
        Some(Self {
            paper: Standing::of(region.circumradius(), problem.circumradius),
            reachable: Standing::of(region.circumradius(), problem.reachable),
            area_saved: 1.0 - region.area() / problem.area,
        })
    }
}

#[derive(Debug, Serialize)]
struct Tally {
    better: usize,
    tied: usize,
    worse: usize,
}

impl Tally {
    fn of(standings: impl Iterator<Item = Standing> + Clone) -> Self {
        let count = |wanted| standings.clone().filter(|&standing| standing == wanted).count();
        Self {
            better: count(Standing::Better),
            tied: count(Standing::Tied),
            worse: count(Standing::Worse),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} better, {} tied, {} worse", self.better, self.tied, self.worse)
    }
}

/// A folder's results in sum. This is the object that `bench --json` prints.
#[derive(Debug, Serialize)]
pub struct Summary {
    /// Those that have no result yet count too.
    instances: usize,
    results: usize,
    certified: usize,
    failed: usize,
    against_paper: Tally,
    against_reachable: Tally,
    mean_area_saved: Option<f64>,
    /// The instances' wall-clock times added up, and the paper's for those that are compared.
    seconds: f64,
    paper_seconds: f64,
    settings: BTreeSet<String>,
    #[serde(flatten)]
    gaps: Option<Gaps>,
    #[serde(skip_serializing_if = "Option::is_none")]
    campaigns: Option<Vec<Total>>,
}

/// Of the results that have a lower bound.
#[derive(Debug, Serialize)]
struct Gaps {
    bounded: usize,
    /// Those whose gap is at most the default of `bound`.
    closed: usize,
    mean_gap: f64,
}

impl Gaps {
    fn of(entries: &[Entry]) -> Option<Self> {
        let gaps: Vec<f64> = entries.iter().filter_map(Entry::gap).collect();
        (!gaps.is_empty()).then(|| Self {
            bounded: gaps.len(),
            closed: gaps.iter().filter(|gap| (0.0..=DEFAULT_GAP).contains(*gap)).count(),
            mean_gap: gaps.iter().sum::<f64>() / gaps.len() as f64,
        })
    }
}

impl Summary {
    pub(super) fn of(entries: &[Entry], side_by_side: Option<&SideBySide>) -> Self {
        let compared: Vec<Comparison> = entries.iter().filter_map(Comparison::of).collect();
        let saved: f64 = compared.iter().map(|one| one.area_saved).sum();
        let problems = entries.iter().filter_map(|entry| entry.certified().and(entry.problem));
        let records = || entries.iter().map(|entry| &entry.record);
        Self {
            instances: records().map(|record| record.instances).fold(entries.len(), usize::max),
            results: entries.len(),
            certified: entries.iter().filter_map(Entry::certified).count(),
            failed: entries.iter().filter(|entry| entry.found.is_none()).count(),
            against_paper: Tally::of(compared.iter().map(|one| one.paper)),
            against_reachable: Tally::of(compared.iter().map(|one| one.reachable)),
            mean_area_saved: (!compared.is_empty()).then(|| saved / compared.len() as f64),
            seconds: records().fold(0.0, |sum, record| sum + record.seconds),
            paper_seconds: problems.fold(0.0, |sum, problem| sum + problem.seconds),
            settings: records().map(|record| record.settings.clone()).collect(),
            gaps: Gaps::of(entries),
            campaigns: side_by_side.map(|it| it.totals.clone()),
        }
    }

    pub fn is_all_certified(&self) -> bool {
        self.certified == self.results
    }

    /// Whether the folder is a campaign's, and does not only compare others.
    pub(super) fn has_campaign(&self) -> bool {
        self.results > 0 || self.campaigns.is_none()
    }

    /// The summary for people, as names and values.
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        let totals = self.campaigns.iter().flatten().map(|total| ("campaign", total.to_string()));
        self.own_lines().into_iter().chain(totals).collect()
    }

    /// The lines on the folder's own results.
    pub(super) fn own_lines(&self) -> Vec<(&'static str, String)> {
        if !self.has_campaign() {
            return Vec::new();
        }
        let mut lines = vec![("certified", format!("{} of {}", self.certified, self.instances))];
        let uncertified = self.results - self.certified - self.failed;
        let lacking = [
            ("not certified", uncertified),
            ("failed", self.failed),
            ("no result yet", self.instances - self.results),
        ];
        let lacking = lacking.into_iter().filter(|(_, count)| *count > 0);
        lines.extend(lacking.map(|(name, count)| (name, count.to_string())));
        let mut time = format!("{}, summed over the instances", duration(self.seconds));
        if let Some(saved) = self.mean_area_saved {
            lines.push(("against the paper", self.against_paper.to_string()));
            lines.push(("against reachable", self.against_reachable.to_string()));
            lines.push(("mean area saved", format!("{:.2}%", 100.0 * saved)));
            time += &format!("; the paper took {}", duration(self.paper_seconds));
        }
        if let Some(Gaps { bounded, closed, mean_gap }) = self.gaps {
            let closed = format!("{closed} of {bounded} proved to within {DEFAULT_GAP:e}");
            lines.push(("mean gap", format!("{}; {closed}", describe_gap(mean_gap))));
        }
        lines.push(("total time", time));
        if self.campaigns.is_none() {
            lines.extend(self.settings.iter().map(|settings| ("settings", settings.clone())));
        }
        lines
    }
}

fn duration(seconds: f64) -> String {
    match seconds {
        ..120.0 => format!("{seconds:.1} s"),
        ..7200.0 => format!("{:.1} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
