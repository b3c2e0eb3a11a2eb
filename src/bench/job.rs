//! The instances of a campaign, each with the name that its files go by.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::error::BenchError;
use super::folder::{Entry, PACKINGS, stem_of};
use super::seeds::Seeds;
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
    /// Its own seed, in a campaign of several.
    pub seed: Option<u64>,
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
            seed: None,
            saved: None,
        });
    }
    Ok(jobs)
}

/// A job for each of the seeds in place of each job.
pub fn for_each_seed(jobs: &[Job], seeds: &Seeds) -> Vec<Job> {
    let seeded = |job: &Job, seed: u64| Job {
        key: format!("{}@{seed}", job.key),
        name: job.name.clone(),
        instance: job.instance.clone(),
        start: job.start.clone(),
        seed: Some(seed),
        saved: None,
    };
    jobs.iter().flat_map(|job| seeds.0.iter().map(move |&seed| seeded(job, seed))).collect()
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

/// Starts each job from its packing in `source`, or in its packings/, and of several seeds' from
/// the smallest. Returns how many have one.
pub fn add_starts(jobs: &mut [Job], source: &Path) -> Result<usize, BenchError> {
    let places = [source.join(PACKINGS), source.to_owned()].map(|place| packings_in(&place));
    for job in jobs.iter_mut() {
        let mut starts = Vec::new();
        for path in places.iter().find_map(|place| place.get(&job.key)).into_iter().flatten() {
            let document = read_file(path).map_err(Box::new)?.document;
            let start = document.packing().filter(|it| same_shapes(it.instance(), &job.instance));
            let other = || BenchError::OtherStart { path: path.clone(), name: job.name.clone() };
            starts.push(start.ok_or_else(other)?.clone());
        }
        let area = |start: &Packing| start.layout().region.area();
        job.start = starts.into_iter().min_by(|one, other| area(one).total_cmp(&area(other)));
    }
    match (jobs.iter().filter(|job| job.start.is_some()).count(), jobs.first()) {
        (0, Some(job)) => {
            Err(BenchError::NoStarts { path: source.into(), example: format!("{}.yaml", job.key) })
        }
        (started, _) => Ok(started),
    }
}

/// The YAML files in a folder, by the keys of their instances.
fn packings_in(folder: &Path) -> HashMap<String, BTreeSet<PathBuf>> {
    let mut files: HashMap<_, BTreeSet<_>> = HashMap::new();
    for file in fs::read_dir(folder).into_iter().flatten().flatten() {
        if let Some(key) = file.file_name().to_str().and_then(|name| name.strip_suffix(".yaml")) {
            files.entry(stem_of(key).to_owned()).or_default().insert(file.path());
        }
    }
    files
}
