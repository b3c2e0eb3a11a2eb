//! Solving a campaign's instances across the threads, and picking up where a run stopped.

use std::num::NonZero;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::error::BenchError;
use super::folder::{Bound, Calls, Entry, FORMAT, Folder, Found, Record};
use super::job::Job;
use super::settings::settings;
use super::task::{answers, limits, same_task};
use crate::bound;
use crate::problem::Instance;
use crate::solve::{Control, Options, solve};
use crate::verify::{Verdict, verify};

/// How a caller follows a campaign and ends it early.
#[derive(Clone, Copy)]
pub struct Watcher<'a> {
    /// Once this is set, the instances under way are dropped, and no more are begun.
    pub stop: &'a AtomicBool,
    pub finished: &'a (dyn Fn(&Entry) + Sync),
    pub warn: &'a (dyn Fn(String) + Sync),
}

pub struct Campaign<'a> {
    pub folder: &'a Folder,
    /// The budget is for each instance, and the threads are for them all.
    pub options: Options,
    /// Whether jobs start from an earlier campaign.
    pub continues: bool,
    /// The time for proving a lower bound of each instance.
    pub bound: Option<Duration>,
    /// How many runs there are in all the shards.
    pub instances: usize,
}

impl Campaign<'_> {
    /// The jobs that the folder has no result for. Only `replace` gives up one that has changed.
    pub fn pending(
        &self,
        jobs: Vec<Job>,
        replace: bool,
        warn: &dyn Fn(String),
    ) -> Result<Vec<Job>, BenchError> {
        let mut pending = Vec::new();
        for mut job in jobs {
            let entry = self.folder.entry(&job.key, warn)?;
            if let Some(entry) = entry.filter(|entry| entry.certified().is_some()) {
                match self.change(&job, &entry) {
                    None if self.options.objective.keeps_container()
                        || !starts_better(&job, &entry) =>
                    {
                        let spent = entry.record.bound.map_or(0.0, |bound| bound.seconds);
                        if self.bound.is_none_or(|time| time.as_secs_f64() <= spent) {
                            continue;
                        }
                        job.saved = Some(entry);
                    }
                    Some(change) if !replace => {
                        let path = self.folder.record_path(&job.key);
                        return Err(BenchError::Changed { path, change });
                    }
                    _ => {}
                }
            }
            pending.push(job);
        }
        Ok(pending)
    }

    fn settings(&self, job: &Job) -> String {
        let seed = job.seed.unwrap_or(self.options.seed);
        settings(&Options { seed, ..self.options.clone() }, self.continues)
    }

    /// How a job differs from the one that gave a result.
    fn change(&self, job: &Job, entry: &Entry) -> Option<String> {
        let (found, record) = (entry.found.as_ref()?.packing.instance(), &entry.record);
        if !answers(found, record.left_out.unwrap_or(0), &job.instance)
            || record.limits != limits(&job.instance, self.options.objective)
        {
            return Some(format!(
                "this result is for other items or another container than {}",
                job.name
            ));
        }
        let (then, now) = (&record.settings, self.settings(job));
        (*then != now).then(|| format!("this result has the settings `{then}`, and not `{now}`"))
    }

    /// Solves the jobs and saves each result as it finishes. Returns how many have no packing.
    pub fn run(&self, mut jobs: Vec<Job>, watcher: Watcher) -> Result<usize, BenchError> {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let threads = NonZero::new(self.options.threads).map_or_else(cores, NonZero::get);
        let (count, workers) = (jobs.len(), threads.min(jobs.len()));
        // The largest go first, so that none is left to run alone at the end.
        jobs.sort_by_key(|job| std::cmp::Reverse(job.instance.items().len()));
        let queue = Mutex::new(jobs.into_iter());
        let work = |worker: usize| {
            // Each instance gets one thread, unless there are threads to spare.
            let share = (threads + worker) / workers;
            let next =
                || queue.lock().ok()?.next().filter(|_| !watcher.stop.load(Ordering::Relaxed));
            let solved = std::iter::from_fn(next).map(|job| self.finish(job, share, watcher));
            let solved: Result<usize, BenchError> = solved.map(|is| is.map(usize::from)).sum();
            solved.inspect_err(|_| watcher.stop.store(true, Ordering::Relaxed))
        };
        thread::scope(|scope| {
            let spawn = |worker| thread::Builder::new().spawn_scoped(scope, move || work(worker));
            let running: Result<Vec<_>, _> = (0..workers).map(spawn).collect();
            let running = running.map_err(|error| {
                watcher.stop.store(true, Ordering::Relaxed);
                BenchError::Threads(error)
            })?;
            let joined = running.into_iter().map(|worker| worker.join());
            let solved =
                joined.map(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            Ok(count - solved.sum::<Result<usize, _>>()?)
        })
    }

    /// Does one job and saves its result. Returns whether it has a packing.
    fn finish(&self, mut job: Job, threads: usize, watcher: Watcher) -> Result<bool, BenchError> {
        let entry = match job.saved.take() {
            Some(entry) => Some(entry),
            None => self.solved(&job, threads, watcher)?,
        };
        let Some(mut entry) = entry else { return Ok(false) };
        let is_whole = self.add_bound(&job.instance, &mut entry, threads, watcher);
        // A failure never replaces a packing.
        let old = || self.folder.entry(&entry.key, &|_| {});
        if entry.found.is_some() || old()?.is_none_or(|old| old.found.is_none()) {
            self.folder.save(&entry)?;
        }
        (watcher.finished)(&entry);
        Ok(entry.found.is_some() && is_whole)
    }

    /// Proves a bound if one is asked for, and takes any better packing that this meets. Returns
    /// whether it was left to finish.
    fn add_bound(
        &self,
        instance: &Instance,
        entry: &mut Entry,
        threads: usize,
        watcher: Watcher,
    ) -> bool {
        let (Some(time), Some(found)) = (self.bound, &mut entry.found) else { return true };
        let start = Some(found.packing.clone());
        let options = bound::Options { time, threads, start, ..Default::default() };
        match bound::bound(
            instance,
            &options,
            bound::Control { stop: watcher.stop, progress: &|_| {} },
        ) {
            Ok(outcome) if outcome.interrupted => return false,
            Ok(bound::Outcome { proof, best, .. }) => {
                let own = Bound { lower_bound: proof.claim().score(), seconds: time.as_secs_f64() };
                entry.record.bound = Bound::best(entry.record.bound, Some(own));
                let better = best.filter(|best| best.score() < found.report.region.score());
                if let Some(best) = better.filter(|_| !self.options.objective.keeps_container()) {
                    *found = Found { packing: best.packing, report: best.report };
                }
            }
            Err(error) => (watcher.warn)(format!("{}: no bound: {error}", entry.record.instance)),
        }
        true
    }

    /// A job's result, unless its run was cut short.
    fn solved(
        &self,
        job: &Job,
        threads: usize,
        watcher: Watcher,
    ) -> Result<Option<Entry>, BenchError> {
        let options = Options {
            threads,
            seed: job.seed.unwrap_or(self.options.seed),
            start: job.start.clone().or_else(|| self.options.start.clone()),
            keep: self.options.keep.as_ref().map(|folder| folder.join(&job.key)),
            ..self.options.clone()
        };
        let began = Instant::now();
        let outcome =
            solve(&job.instance, &options, Control { stop: watcher.stop, progress: &|_| {} });
        let mut record = Record {
            format: FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            instance: job.name.clone(),
            instances: self.instances,
            settings: self.settings(job),
            seconds: (began.elapsed().as_secs_f64() * 1e3).round() / 1e3,
            solver: None,
            error: None,
            limits: limits(&job.instance, options.objective),
            left_out: None,
            bound: None,
            calls: None,
        };
        let found = match outcome {
            // A run that was cut short did not have the budget that its record would claim.
            Ok(solution) if solution.interrupted => return Ok(None),
            Err(_) if watcher.stop.load(Ordering::Relaxed) => return Ok(None),
            Ok(solution) => {
                let named =
                    solution.warning.map(|warning| format!("{}: {warning}", record.instance));
                named.into_iter().for_each(watcher.warn);
                record.left_out = solution.left_out.map(|items| items.len());
                record.calls = Some(Calls {
                    made: solution.solver_calls,
                    converged: solution.converged_calls,
                });
                record.solver = Some(solution.solver);
                Some(Found { packing: solution.packing, report: solution.report })
            }
            Err(error) if error.is_bad_input() => {
                return Err(BenchError::Refused { name: record.instance, error: error.into() });
            }
            Err(error) => {
                record.error = Some(error.to_string());
                None
            }
        };
        Ok(Some(Entry::new(job.key.clone(), record, found)))
    }
}

/// Whether a job's start beats its saved result, as it does once the start has been improved.
fn starts_better(job: &Job, entry: &Entry) -> bool {
    let start = job.start.as_ref().filter(|start| same_task(start.instance(), &job.instance));
    start.map(|start| verify(start, None)).is_some_and(|report| {
        report.verdict == Verdict::Certified && report.region.area() < entry.cost()
    })
}
