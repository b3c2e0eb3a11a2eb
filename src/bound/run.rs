//! What all of one `bound` shares: the options, the clock, the threads and the best packing.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use super::tree::{Aim, STACK_BYTES, Search, Tree, Workers};
use crate::problem::Packing;
use crate::solve::SolveError;
use crate::verify::Report;
use crate::verify::bound::Relaxation;

pub const DEFAULT_GAP: f64 = 1e-6;
/// A search that is still running after this share of its time starts to lower its target.
const PATIENCE: f64 = 0.7;
/// After the stop flag, a search has this long to finish at a lower target, in seconds.
const GRACE: f64 = 0.3;

/// How to bound an instance.
#[derive(Clone, Debug)]
pub struct Options {
    /// Stop once 1 − lower / upper is at most this.
    pub gap: f64,
    pub time: Duration,
    /// 0 means one for each core.
    pub threads: usize,
    /// A packing of the same items, for the upper bound.
    pub start: Option<Packing>,
    /// Whether a certificate will be asked for.
    pub keeps_tree: bool,
}

impl Default for Options {
    fn default() -> Self {
        let time = Duration::from_secs(60);
        Self { gap: DEFAULT_GAP, time, threads: 0, start: None, keeps_tree: false }
    }
}

/// How far a run has come. Both bounds are proved.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The share of the time that is spent.
    pub done: f64,
    pub lower: f64,
    pub upper: Option<f64>,
}

/// How a caller watches a run and ends it early.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    pub stop: &'a AtomicBool,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

/// A packing, and the report that certifies it.
#[derive(Clone, Debug)]
pub struct Certified {
    pub packing: Packing,
    pub report: Report,
}

impl Certified {
    pub fn score(&self) -> f64 {
        self.report.region.score()
    }
}

pub struct Run<'a> {
    pub options: &'a Options,
    pub control: Control<'a>,
    began: Instant,
    pool: rayon::ThreadPool,
    best: Mutex<Option<Certified>>,
    /// The bits of the lower bound that progress shows.
    lower: AtomicU64,
    nodes: AtomicU64,
}

/// How one search went.
pub struct Attempt {
    pub tree: Option<Tree>,
    pub seconds: f64,
    pub ran_out_of_time: bool,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a Options, control: Control<'a>) -> Result<Self, SolveError> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads);
        let pool = pool.stack_size(STACK_BYTES).build();
        Ok(Self {
            options,
            control,
            began: Instant::now(),
            pool: pool.map_err(|error| SolveError::Threads(error.to_string()))?,
            best: Mutex::new(None),
            lower: AtomicU64::new(0),
            nodes: AtomicU64::new(0),
        })
    }

    pub fn threads(&self) -> usize {
        self.pool.current_num_threads()
    }

    pub fn is_stopped(&self) -> bool {
        self.control.stop.load(Relaxed)
    }

    /// In seconds. There are none once the run is stopped.
    pub fn remaining(&self) -> f64 {
        let left = self.options.time.saturating_sub(self.began.elapsed());
        // The cap keeps any share of it a valid duration.
        if self.is_stopped() { 0.0 } else { left.as_secs_f64().min(1e9) }
    }

    pub fn best(&self) -> MutexGuard<'_, Option<Certified>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn upper(&self) -> Option<f64> {
        self.best().as_ref().map(Certified::score)
    }

    /// Keeps a packing of the whole instance, if it is the best so far.
    pub fn offer(&self, found: Certified) {
        let mut best = self.best();
        if best.as_ref().is_none_or(|best| found.score() < best.score()) {
            *best = Some(found);
        }
    }

    /// The boxes that all searches have solved.
    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// Reports progress, with a new lower bound if there is one.
    pub fn show(&self, lower: Option<f64>) {
        lower.into_iter().for_each(|lower| self.lower.store(lower.to_bits(), Relaxed));
        let done = self.began.elapsed().div_duration_f64(self.options.time).min(1.0);
        let lower = f64::from_bits(self.lower.load(Relaxed));
        (self.control.progress)(Progress { done, lower, upper: self.upper() });
    }

    /// Searches on the pool for at most so many seconds. As they run out, or once the run is
    /// stopped, the target sinks to the floor, so that the tree ends in time and proves what it can.
    pub fn search<'r>(
        &self,
        relaxation: &'r Relaxation,
        workers: &Workers<'r>,
        aim: Aim,
        seconds: f64,
    ) -> Attempt {
        let (began, mut ran_out_of_time) = (Instant::now(), false);
        let tree = Search::new(relaxation, workers, aim).and_then(|search| {
            let (sender, receiver) = mpsc::channel();
            let found = self.pool.in_place_scope(|scope| {
                let search = &search;
                scope.spawn(move |_| drop(sender.send(search.run())));
                let (mut from, mut until, mut top) = (PATIENCE * seconds, seconds, None);
                loop {
                    match receiver.recv_timeout(Duration::from_millis(2)) {
                        Err(mpsc::RecvTimeoutError::Timeout) => self.show(None),
                        ended => return ended.ok().flatten(),
                    }
                    let now = began.elapsed().as_secs_f64();
                    if self.is_stopped() && until > now + GRACE {
                        (from, until, top) = (now, now + GRACE, None);
                    }
                    if now > from {
                        let top = *top.get_or_insert(search.target());
                        let late = ((now - from) / (until - from)).min(1.0);
                        search.lower_target(aim.floor + (top - aim.floor) * (1.0 - late.powi(3)));
                        ran_out_of_time = true;
                    }
                }
            });
            self.nodes.fetch_add(search.nodes(), Relaxed);
            Some(search.into_tree(found?))
        });
        Attempt { tree, seconds: began.elapsed().as_secs_f64(), ran_out_of_time }
    }
}
