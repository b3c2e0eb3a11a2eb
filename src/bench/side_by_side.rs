//! Campaigns side by side: for each instance and each setting, the statistics of its runs.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};

use serde::Serialize;

use super::error::BenchError;
use super::folder::{Entry, Folder};
use super::settings::without_seed;
use crate::formats::guard_formula;

/// The runs of one instance in one campaign, which differ only by their seeds.
#[derive(Clone, Serialize)]
pub struct Row {
    instance: String,
    campaign: String,
    solver: Option<String>,
    settings: String,
    runs: usize,
    certified: usize,
    measure: Option<&'static str>,
    best: Option<f64>,
    /// A run without a certified packing counts as the worst, so there may be none.
    median: Option<f64>,
    /// By what share those two are worse than the best of all the campaigns.
    best_behind: Option<f64>,
    median_behind: Option<f64>,
    /// The share of the solver's calls that ended at an optimum.
    converged: Option<f64>,
    median_seconds: f64,
}

/// One campaign's runs under one setting, over all its instances.
#[derive(Clone, Debug, Serialize)]
pub struct Total {
    campaign: String,
    solver: Option<String>,
    settings: String,
    runs: usize,
    certified: usize,
    /// The number of instances for which every campaign has a median. The next three are over these.
    shared: usize,
    best_behind: Option<f64>,
    median_behind: Option<f64>,
    mean_seconds: Option<f64>,
    converged: Option<f64>,
}

#[derive(Serialize)]
pub struct SideBySide {
    pub totals: Vec<Total>,
    rows: Vec<Row>,
}

/// A campaign's place in the list, and its settings.
type Method<'a> = (usize, &'a str);

impl SideBySide {
    pub fn of(campaigns: &[(&Folder, &[Entry])]) -> Result<Self, BenchError> {
        let mut instances: BTreeMap<&str, BTreeMap<Method, Vec<&Entry>>> = BTreeMap::new();
        let mut methods: BTreeMap<Method, (Vec<&Entry>, Vec<Row>)> = BTreeMap::new();
        for (place, (_, entries)) in campaigns.iter().enumerate() {
            for entry in *entries {
                let method = (place, without_seed(&entry.record.settings));
                instances.entry(entry.stem()).or_default().entry(method).or_default().push(entry);
                methods.entry(method).or_default().0.push(entry);
            }
        }
        let name = |place: usize| campaigns[place].0.name();
        let mut rows = Vec::new();
        for by_method in instances.values() {
            let all = by_method
                .iter()
                .flat_map(|(&(place, _), runs)| runs.iter().map(move |&run| (place, run)));
            let Some((first, best)) = all.clone().min_by(|a, b| a.1.rank(b.1)) else { continue };
            if let Some((place, run)) = all.clone().find(|(_, run)| run.clashes_with(best)) {
                let path = |place: usize, run: &Entry| campaigns[place].0.packing_path(&run.key);
                return Err(BenchError::Clash(path(first, best), path(place, run)));
            }
            let own: Vec<Row> = by_method
                .iter()
                .map(|(method, runs)| Row::of(name(method.0), runs, best))
                .collect();
            if own.len() == methods.len() && own.iter().all(|row| row.median.is_some()) {
                methods.values_mut().zip(&own).for_each(|(method, row)| method.1.push(row.clone()));
            }
            rows.extend(own);
        }
        let total = |((place, _), (runs, shared)): (Method, (Vec<&Entry>, Vec<Row>))| {
            Total::of(name(place), &runs, &shared)
        };
        Ok(Self { totals: methods.into_iter().map(total).collect(), rows })
    }

    pub fn write(&self, sink: &mut dyn Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(sink);
        for mut row in self.rows.iter().cloned() {
            let texts = [&mut row.instance, &mut row.campaign, &mut row.settings];
            for text in texts.into_iter().chain(&mut row.solver) {
                *text = guard_formula(text).into();
            }
            table.serialize(row)?;
        }
        table.flush()
    }
}

impl Row {
    fn of(campaign: String, runs: &[&Entry], best_of_all: &Entry) -> Self {
        let mut runs = runs.to_vec();
        runs.sort_by(|one, other| one.rank(other));
        let mut seconds: Vec<f64> = runs.iter().map(|run| run.record.seconds).collect();
        seconds.sort_by(f64::total_cmp);
        let [low, high] = [(runs.len() - 1) / 2, runs.len() / 2];
        let value = |run: &Entry| run.score().map(|(_, value)| value);
        let best = value(runs[0]);
        let median = value(runs[low]).zip(value(runs[high])).map(|(low, high)| low.midpoint(high));
        let behind = |own: Option<f64>| {
            own.zip(value(best_of_all))
                .map(|(own, top)| if own == top { 0.0 } else { (own / top - 1.0).abs() })
        };
        Self {
            instance: runs[0].record.instance.clone(),
            campaign,
            solver: solver(&runs),
            settings: without_seed(&runs[0].record.settings).to_owned(),
            runs: runs.len(),
            certified: runs.iter().filter_map(|run| run.certified()).count(),
            measure: best_of_all.score().map(|(name, _)| name),
            best,
            median,
            best_behind: behind(best),
            median_behind: behind(median),
            converged: converged(&runs),
            median_seconds: seconds[low].midpoint(seconds[high]),
        }
    }
}

impl Total {
    fn of(campaign: String, runs: &[&Entry], shared: &[Row]) -> Self {
        let mean = |column: fn(&Row) -> Option<f64>| {
            let sum = shared.iter().filter_map(column).reduce(|sum, next| sum + next);
            sum.map(|sum| sum / shared.len() as f64)
        };
        Self {
            campaign,
            solver: solver(runs),
            settings: without_seed(&runs[0].record.settings).to_owned(),
            runs: runs.len(),
            certified: runs.iter().filter_map(|run| run.certified()).count(),
            shared: shared.len(),
            best_behind: mean(|row| row.best_behind),
            median_behind: mean(|row| row.median_behind),
            mean_seconds: mean(|row| Some(row.median_seconds)),
            converged: converged(runs),
        }
    }
}

impl fmt::Display for Total {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { campaign, settings, certified, runs, .. } = self;
        write!(formatter, "{campaign} ({settings}): {certified} of {runs} certified")?;
        if let (Some(best), Some(median), Some(seconds)) =
            (self.best_behind, self.median_behind, self.mean_seconds)
        {
            let [best, median] = [best, median].map(|share| 100.0 * share);
            write!(
                formatter,
                ", best {best:.3}% and median {median:.3}% behind, {seconds:.1} s a run"
            )?;
        }
        self.converged
            .map_or(Ok(()), |share| write!(formatter, ", {:.0}% of calls converged", 100.0 * share))
    }
}

/// The solver that ran, or each of them: `auto` may mean another on each machine.
fn solver(runs: &[&Entry]) -> Option<String> {
    let mut names: Vec<&str> = runs.iter().filter_map(|run| run.record.solver.as_deref()).collect();
    names.sort_unstable();
    names.dedup();
    (!names.is_empty()).then(|| names.join(", "))
}

/// Of the runs that counted their calls, as failed and older ones did not.
fn converged(runs: &[&Entry]) -> Option<f64> {
    let counts = || runs.iter().filter_map(|run| run.record.calls);
    let made: f64 = counts().map(|calls| calls.made as f64).sum();
    (made > 0.0).then(|| counts().map(|calls| calls.converged as f64).sum::<f64>() / made)
}
