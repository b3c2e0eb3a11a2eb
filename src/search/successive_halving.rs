//! A *race* by asynchronous successive halving (Li et al., 2020): many short walks, of which the best
//! go on for longer, at a lower temperature and under a lighter load. As in Hyperband (Li et al.,
//! 2018), there are several *brackets*, each with its own first load, and their stages are *rungs*.
//!
//! The largest items settle a packing's quality early, and a walk rarely rearranges them later.
//! Racing finds the balance between new starts and long walks on any instance and budget.

use super::basin_hopping::{SAME_ENTHALPY, Walk};
use super::conditions::Conditions;
use super::elite::Elite;
use super::task::{Arrangement, Task};
use super::{Halt, Random};

/// One walk in this many goes on to the next rung.
const REDUCTION_FACTOR: usize = 3;
/// More waiting walks than this would never get their turn.
const MOST_WAITING: usize = 32;

/// The walks that have finished one stage.
#[derive(Default)]
struct Rung {
    /// The best minimum of each walk that has not been promoted, in ascending order of enthalpy.
    waiting: Vec<(f64, Arrangement)>,
    finished: usize,
    /// The enthalpies of those that have been promoted.
    promoted: Vec<f64>,
}

impl Rung {
    fn enter(&mut self, enthalpy: f64, arrangement: &Arrangement) {
        self.finished += 1;
        let mut known = self.waiting.iter().map(|entry| &entry.0).chain(&self.promoted);
        if !known.any(|other| (other - enthalpy).abs() < 0.5 * SAME_ENTHALPY * enthalpy) {
            let place = self.waiting.partition_point(|entry| entry.0 < enthalpy);
            self.waiting.insert(place, (enthalpy, arrangement.clone()));
            self.waiting.truncate(MOST_WAITING);
        }
    }

    fn promote(&mut self) -> Option<Arrangement> {
        let is_due = self.finished >= REDUCTION_FACTOR * (self.promoted.len() + 1);
        let (enthalpy, arrangement) =
            (is_due && !self.waiting.is_empty()).then(|| self.waiting.remove(0))?;
        self.promoted.push(enthalpy);
        Some(arrangement)
    }
}

/// Walks that began under one load, and so can be compared.
struct Bracket {
    /// The strain, and the hops for each item, on the first rung.
    strain: f64,
    hops: usize,
    /// As in [`Conditions`].
    temperature: f64,
    narrowing: f64,
    /// The share of the work that it is due, and the work that it has had.
    share: f64,
    work: u64,
    rungs: Vec<Rung>,
}

/// A heavy load smooths the landscape, which suits unequal items. But it wipes out the minima in
/// which an item only just fits, and hides the small differences between packings of equal items.
fn brackets(task: &Task) -> Vec<Bracket> {
    // Swelling soon takes a walk through the nearby swaps, so it needs more heat to get further.
    let is_long_series = task.is_graded() && !task.is_uniform() && task.movable > 20;
    let styles = match (task.is_uniform(), task.has_only_discs()) {
        _ if is_long_series => [(0.04, 5, 0.92), (0.014, 4, 0.06), (0.0007, 1, 0.02)],
        (false, _) => [(0.07, 5, 0.75), (0.014, 4, 0.17), (0.0007, 1, 0.08)],
        (true, false) if task.has_polygons => [(0.05, 3, 0.1), (0.014, 4, 0.82), (0.002, 1, 0.08)],
        (true, false) => [(0.07, 5, 0.6), (0.014, 1, 0.3), (0.002, 1, 0.1)],
        (true, true) => [(0.07, 5, 0.2), (0.014, 1, 0.45), (0.002, 1, 0.35)],
    };
    let rungs = task.movable.next_power_of_two().ilog2().max(2) as usize;
    let bracket = |(strain, hops, share)| Bracket {
        strain,
        hops,
        temperature: if is_long_series { 0.025 } else { 0.012 },
        narrowing: 0.0,
        share,
        work: 0,
        rungs: std::iter::repeat_with(Rung::default).take(rungs).collect(),
    };
    let mut brackets: Vec<Bracket> = styles.map(bracket).into();
    if task.lengths.limits().min() < f64::INFINITY {
        // Under any load, a row that is only just too long for a strip seems to fit.
        brackets.push(Bracket { narrowing: 0.3, ..bracket((0.001, 1, 0.08)) });
    }
    brackets
}

/// The walk in progress.
struct Trial {
    bracket: usize,
    rung: usize,
    hops_left: usize,
    work_before: u64,
}

pub struct Race<'a> {
    task: &'a Task<'a>,
    walk: Walk<'a>,
    brackets: Vec<Bracket>,
    trial: Option<Trial>,
}

impl<'a> Race<'a> {
    pub fn new(task: &'a Task, halt: &'a Halt<'a>, random: Random) -> Self {
        Self { task, walk: Walk::new(task, halt, random), brackets: brackets(task), trial: None }
    }

    pub fn work(&self) -> u64 {
        self.walk.work()
    }

    pub fn elite(&self) -> &Elite {
        &self.walk.elite
    }

    /// Makes one hop or begins a walk.
    pub fn step(&mut self) {
        match &mut self.trial {
            Some(trial) if trial.hops_left > 0 => {
                trial.hops_left -= 1;
                self.walk.hop();
            }
            _ => {
                self.conclude();
                self.begin();
            }
        }
    }

    /// Ends the walk in progress.
    pub fn conclude(&mut self) {
        if let Some(trial) = self.trial.take() {
            self.walk.conclude();
            let (bracket, (relaxed, arrangement)) =
                (&mut self.brackets[trial.bracket], &self.walk.lowest);
            bracket.rungs[trial.rung].enter(relaxed.enthalpy, arrangement);
            bracket.work += self.walk.work() - trial.work_before;
        }
    }

    fn begin(&mut self) {
        let had = |index: &usize| self.brackets[*index].work as f64 / self.brackets[*index].share;
        let index = (0..self.brackets.len())
            .min_by(|one, other| had(one).total_cmp(&had(other)))
            .unwrap_or(0);
        let bracket = &mut self.brackets[index];
        let top = bracket.rungs.len() - 1;
        let promoted =
            (0..top).rev().find_map(|rung| Some((rung + 1, bracket.rungs[rung].promote()?)));
        let rung = promoted.as_ref().map_or(0, |promoted| promoted.0);
        let conditions = Conditions {
            strain: bracket.strain * 0.75_f64.powi(rung as i32),
            temperature: bracket.temperature * 0.8_f64.powi(rung as i32),
            narrowing: bracket.narrowing,
        };
        let hops_left = bracket.hops * self.task.movable * REDUCTION_FACTOR.pow(rung as u32);
        self.trial = Some(Trial { bracket: index, rung, hops_left, work_before: self.walk.work() });
        let from = promoted.map_or_else(|| self.walk.new_start(conditions), |promoted| promoted.1);
        self.walk.begin(&from, conditions);
    }
}
