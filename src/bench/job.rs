//! The instances of a campaign, each with the name that its files go by.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::error::BenchError;
use super::folder::{Entry, PACKINGS};
use super::task::same_shapes;
use crate::files::read_file;
use crate::kpc;
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::{Instance, Objective, Packing};
use crate::solve::SolveError;

/// An instance to solve.
pub struct Job {
    /// The stem of its files, such as kpc-001.
    pub key: String,
    /// The path as it was given, or `kpc:N`.
    pub name: String,
    pub instance: Instance,
    pub start: Option<Packing>,
    /// A result that lacks only its bound.
    pub saved: Option<Entry>,
}

/// A job for each input, in order. An input that is named twice is solved once.
pub fn plan<'a>(
    inputs: impl Iterator<Item = (&'a str, &'a Instance)>,
    goal: Objective,
) -> Result<Vec<Job>, BenchError> {
    let mut named = HashSet::new();
    let mut uses: HashMap<String, usize> = HashMap::new();
    let mut jobs = Vec::new();
    for (name, instance) in inputs.filter(|(name, _)| named.insert(*name)) {
        let items = instance.items().len();
        if goal != Objective::Most && items > MAX_ITEMS_TO_SOLVE {
            let error = SolveError::TooManyItems(items).into();
            return Err(BenchError::Refused { name: name.to_owned(), error });
        }
        let mut key = stem(name);
        // Some file systems ignore case. No stem holds a +, so these keys are free.
        let used = uses.entry(key.to_lowercase()).and_modify(|used| *used += 1).or_insert(1);
        if *used > 1 {
            key = format!("{key}+{used}");
        }
        jobs.push(Job {
            key,
            name: name.to_owned(),
            instance: instance.clone(),
            start: None,
            saved: None,
        });
    }
    Ok(jobs)
}

/// A short, portable file name for an input.
fn stem(name: &str) -> String {
    if let Some(Ok([problem])) = kpc::select(name) {
        return format!("kpc-{:03}", problem.number);
    }
    let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
    let portable =
        |letter: char| if letter.is_alphanumeric() || "-.".contains(letter) { letter } else { '_' };
    let stem: String = stem.trim_start_matches(['.', '-']).chars().map(portable).take(56).collect();
    if stem.is_empty() { "instance".to_owned() } else { stem }
}

/// Starts each job from its packing in `source`, or in its packings/. Returns how many have one.
pub fn add_starts(jobs: &mut [Job], source: &Path) -> Result<usize, BenchError> {
    for job in jobs.iter_mut() {
        let file = format!("{}.yaml", job.key);
        let places = [source.join(PACKINGS).join(&file), source.join(&file)];
        let Some(path) = places.into_iter().find(|path| path.exists()) else { continue };
        let document = read_file(&path).map_err(Box::new)?.document;
        let start = document.packing().filter(|start| same_shapes(start.instance(), &job.instance));
        job.start =
            Some(start.ok_or(BenchError::OtherStart { path, name: job.name.clone() })?.clone());
    }
    match (jobs.iter().filter(|job| job.start.is_some()).count(), jobs.first()) {
        (0, Some(job)) => {
            Err(BenchError::NoStarts { path: source.into(), example: format!("{}.yaml", job.key) })
        }
        (started, _) => Ok(started),
    }
}
