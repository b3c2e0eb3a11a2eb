//! A campaign's folder. Each instance has files of its own, so shards never write to the same one.

use std::cmp::Ordering;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::error::BenchError;
use super::task::{paper_problem, same_setting, same_task};
use crate::bound::gap;
use crate::files::{check_writable, read_file, write_atomically};
use crate::formats::{Encoder, Margin};
use crate::kpc::Problem;
use crate::problem::{Document, Packing};
use crate::verify::{Report, Verdict, verify};

pub const PACKINGS: &str = "packings";
const RESULTS: &str = "results";
/// The version of a result's file.
pub const FORMAT: u64 = 1;

/// How an instance was run. What was found is in the packing alone.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Record {
    pub format: u64,
    /// The version of ovalpack.
    pub version: String,
    pub instance: String,
    /// How many instances the campaign named, in all its shards.
    pub instances: usize,
    pub settings: String,
    pub seconds: f64,
    pub solver: Option<String>,
    /// Why there is no packing.
    pub error: Option<String>,
    /// What bound the container's size or place, such as a strip's height.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limits: Option<String>,
    /// How many items found no room, if the goal was to place the most.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left_out: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<Bound>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub calls: Option<Calls>,
}

/// How often the solver was called, and how often that ended at an optimum.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Calls {
    pub made: usize,
    pub converged: usize,
}

/// What was proved of an instance. Unlike its packing, it is not checked again when it is read.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Bound {
    pub lower_bound: f64,
    /// The time that it was allowed.
    pub seconds: f64,
}

impl Bound {
    /// Of two for the same instance, either of which may be missing.
    pub fn best(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        one.into_iter().chain(other).reduce(|one, other| Self {
            lower_bound: one.lower_bound.max(other.lower_bound),
            seconds: one.seconds.max(other.seconds),
        })
    }
}

/// A packing, and what verifying it gave.
pub struct Found {
    pub packing: Packing,
    pub report: Report,
}

/// The result of one run.
pub struct Entry {
    pub key: String,
    pub record: Record,
    pub found: Option<Found>,
    pub problem: Option<&'static Problem>,
}

impl Entry {
    pub fn new(key: String, record: Record, found: Option<Found>) -> Self {
        let problem = found.as_ref().and_then(|found| paper_problem(found.packing.instance()));
        Self { key, record, found, problem }
    }

    /// The key of its instance.
    pub fn stem(&self) -> &str {
        stem_of(&self.key)
    }

    /// The report, if it certifies the packing. Nothing else is compared with the paper.
    pub fn certified(&self) -> Option<&Report> {
        let report = &self.found.as_ref()?.report;
        (report.verdict == Verdict::Certified).then_some(report)
    }

    /// 1 − the lower bound / the certified packing's size.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.record.bound?.lower_bound, self.certified()?.region.score()))
    }

    pub fn verdict(&self) -> String {
        self.found.as_ref().map_or("failed".to_owned(), |found| found.report.verdict.to_string())
    }

    /// The packing's path within the folder, if there is one.
    pub fn packing_file(&self) -> Option<String> {
        self.found.as_ref().map(|_| format!("{PACKINGS}/{}.yaml", self.key))
    }

    /// Lower is better: the container's area, or minus the fraction if the goal was to place the
    /// most. A result that is not certified is infinitely bad.
    pub fn cost(&self) -> f64 {
        self.certified().map_or(f64::INFINITY, |report| match self.record.left_out {
            Some(_) => -report.fraction,
            None => report.region.area(),
        })
    }

    /// The better comes first.
    pub fn rank(&self, other: &Self) -> Ordering {
        self.cost().total_cmp(&other.cost())
    }

    /// What people compare of a certified packing, by name and value.
    pub fn score(&self) -> Option<(&'static str, f64)> {
        self.certified().map(|report| match self.record.left_out {
            Some(_) => ("fraction", report.fraction),
            None => (report.region.shape.score_name(), report.region.score()),
        })
    }

    /// Whether both have packings, and those answer different questions.
    pub fn clashes_with(&self, other: &Self) -> bool {
        let (Some(ours), Some(theirs)) = (&self.found, &other.found) else { return false };
        let (ours, theirs) = (ours.packing.instance(), theirs.packing.instance());
        let is_same = match (self.record.left_out, other.record.left_out) {
            (None, None) => same_task(ours, theirs),
            (Some(one), Some(another)) => {
                same_setting(ours, theirs)
                    && ours.items().len() + one == theirs.items().len() + another
            }
            _ => false,
        };
        !is_same || self.record.limits != other.record.limits
    }
}

/// A run's key without its seed, which follows an @ in a campaign of several.
pub fn stem_of(key: &str) -> &str {
    key.split_once('@').map_or(key, |(stem, _)| stem)
}

pub struct Folder(PathBuf);

impl Folder {
    /// The folder at `path`, made if need be, and checked before any long work.
    pub fn create(path: &Path) -> Result<Self, BenchError> {
        for part in [RESULTS, PACKINGS] {
            fs::create_dir_all(path.join(part)).map_err(|source| failure(path, source))?;
        }
        let folder = Self(path.to_owned());
        check_writable(&folder.table_path())?;
        check_writable(&folder.report_path())?;
        Ok(folder)
    }

    pub fn open(path: &Path) -> Result<Self, BenchError> {
        let folder = path.join(RESULTS).is_dir().then(|| Self(path.to_owned()));
        folder.ok_or_else(|| BenchError::NotACampaign(path.to_owned()))
    }

    pub(super) fn name(&self) -> String {
        self.0.display().to_string()
    }

    pub fn comparison_path(&self) -> PathBuf {
        self.0.join("comparison.csv")
    }

    pub fn table_path(&self) -> PathBuf {
        self.0.join("results.csv")
    }

    pub fn report_path(&self) -> PathBuf {
        self.0.join("report.html")
    }

    pub(super) fn record_path(&self, key: &str) -> PathBuf {
        self.0.join(RESULTS).join(format!("{key}.json"))
    }

    pub(super) fn packing_path(&self, key: &str) -> PathBuf {
        self.0.join(PACKINGS).join(format!("{key}.yaml"))
    }

    /// Keeps other processes out until it is dropped. Some network file systems have no locks.
    pub(super) fn lock(&self) -> Option<File> {
        File::create(self.0.join(".lock")).ok().filter(|file| file.lock().is_ok())
    }

    /// Saves a result. The record comes last, so that a kill never leaves it with another packing.
    pub(super) fn save(&self, entry: &Entry) -> Result<(), BenchError> {
        let path = self.record_path(&entry.key);
        if let Some(found) = &entry.found {
            let (file, document) =
                (self.packing_path(&entry.key), Document::Packing(found.packing.clone()));
            let yaml = Encoder::new(&file, None)?;
            let adapted = yaml.adapt(&document, Margin::None)?;
            check_writable(&file)?;
            if path.exists() {
                fs::remove_file(&path).map_err(|source| failure(&path, source))?;
            }
            write_atomically(&file, |sink| yaml.write(&document, adapted, sink).map(drop))?;
        }
        Ok(write_atomically(&path, |sink| {
            serde_json::to_writer_pretty(&mut *sink, &entry.record)?;
            writeln!(sink)
        })?)
    }

    /// One result, with its packing verified afresh. A damaged one is warned of, and counts as none.
    pub(super) fn entry(
        &self,
        key: &str,
        warn: &dyn Fn(String),
    ) -> Result<Option<Entry>, BenchError> {
        let path = self.record_path(key);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            read => read.map_err(|source| failure(&path, source))?,
        };
        let stated = serde_json::from_slice::<serde_json::Value>(&bytes).unwrap_or_default();
        if let Some(format) = stated["format"].as_u64().filter(|&format| format > FORMAT) {
            return Err(BenchError::Newer { path, format });
        }
        let record =
            serde_json::from_slice(&bytes).map_err(|why| format!("{}: {why}", path.display()));
        let entry = record.and_then(|record: Record| {
            let found = record.error.is_none().then(|| self.found(key)).transpose()?;
            Ok(Entry::new(key.to_owned(), record, found))
        });
        Ok(entry.inspect_err(|why| warn(format!("{why}: this result counts as missing"))).ok())
    }

    fn found(&self, key: &str) -> Result<Found, String> {
        let path = self.packing_path(key);
        let loaded = read_file(&path).map_err(|why| why.to_string())?;
        let packing = loaded.document.packing().cloned();
        let packing = packing.ok_or_else(|| format!("{}: it has no poses", path.display()))?;
        Ok(Found { report: verify(&packing, None), packing })
    }

    /// Every result, in the order of the keys.
    pub(super) fn entries(&self, warn: &dyn Fn(String)) -> Result<Vec<Entry>, BenchError> {
        let results = self.0.join(RESULTS);
        let mut keys = Vec::new();
        for file in fs::read_dir(&results).map_err(|source| failure(&results, source))? {
            let name = file.map_err(|source| failure(&results, source))?.file_name();
            let key = name.to_str().and_then(|name| name.strip_suffix(".json"));
            keys.extend(key.filter(|key| !key.starts_with('.')).map(str::to_owned));
        }
        keys.sort_by(|one, other| (stem_of(one), one).cmp(&(stem_of(other), other)));
        keys.iter().filter_map(|key| self.entry(key, warn).transpose()).collect()
    }

    /// Copies in another folder's results. Where both have one, the better packing and bound stay.
    pub fn merge(&self, other: &Self, warn: &dyn Fn(String)) -> Result<(), BenchError> {
        for theirs in other.entries(warn)? {
            let ours = self.entry(&theirs.key, warn)?.filter(|ours| ours.found.is_some());
            if ours.as_ref().is_some_and(|ours| ours.clashes_with(&theirs)) {
                let [ours, theirs] = [self, other].map(|folder| folder.packing_path(&theirs.key));
                return Err(BenchError::Clash(ours, theirs));
            }
            let own_bound = ours.as_ref().and_then(|ours| ours.record.bound);
            let their_bound = theirs.found.as_ref().and(theirs.record.bound);
            let mut kept = match ours {
                Some(ours) if ours.cost() <= theirs.cost() && their_bound.is_none() => continue,
                Some(ours) if ours.cost() <= theirs.cost() => ours,
                _ => theirs,
            };
            kept.record.bound = Bound::best(own_bound, their_bound);
            self.save(&kept)?;
        }
        Ok(())
    }
}

fn failure(path: &Path, source: io::Error) -> BenchError {
    BenchError::Folder { path: path.to_owned(), source }
}
