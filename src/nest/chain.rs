//! One line of search: part the parts, take some room away, and part them again.

use rand::RngExt;

use super::floor::Floor;
use super::moves::Random;
use super::separation::Separation;
use super::task::{Arrangement, Extent, Task};
use crate::geometry::{ContainerShape, Sizing, Vector};

/// The share of the room that a success takes away: at first, for most of the search, and at last.
const FIRST_STEP: f64 = 0.032;
const STEP: f64 = 0.004;
const LAST_STEP: f64 = 2e-4;
/// The rounds without headway that end an attempt with the usual step.
const PATIENCE: u32 = 160;
/// How many failures are kept to go on from.
const POOL: usize = 100;

#[derive(Clone)]
pub struct Chain<'a> {
    attempt: Separation<'a>,
    /// The smallest arrangement without overlaps.
    pub best: Option<Arrangement>,
    /// The failures since the last success, with their costs and the least first.
    failures: Vec<(f32, Arrangement)>,
    /// The number of those, with the ones that were not kept.
    misses: usize,
    step: f64,
    /// Whether the search is near its end, and only tries to gain a little on the best.
    is_closing: bool,
    /// Whether no smaller extent can hold the fixed items.
    pub is_finished: bool,
    /// The work of earlier attempts.
    work: u64,
}

impl<'a> Chain<'a> {
    pub fn new(floor: Floor<'a>) -> Self {
        Self {
            attempt: Separation::new(floor),
            best: None,
            failures: Vec::new(),
            misses: 0,
            step: FIRST_STEP,
            is_closing: false,
            is_finished: false,
            work: 0,
        }
    }

    fn task(&self) -> &'a Task<'a> {
        self.attempt.floor.task
    }

    pub fn work(&self) -> u64 {
        self.work + self.attempt.floor.work
    }

    /// The arrangement that came nearest to fitting, with its cost.
    pub fn nearest_miss(&self) -> &(f32, Arrangement) {
        let least = &self.attempt.least;
        self.failures.first().filter(|first| first.0 <= least.0).unwrap_or(least)
    }

    /// Goes on with the same parts in other detail, and in smaller steps.
    pub fn close(&mut self, task: &'a Task<'a>) {
        let miss = self.nearest_miss().1.clone();
        (self.is_closing, self.step, self.misses) = (true, STEP, 0);
        self.failures.clear();
        // The nearest miss may well fit in a little more room.
        let extent = self.best.as_ref().map_or(miss.extent, |best| Extent {
            stretch: (miss.extent.stretch + best.extent.stretch) / 2.0,
            sheets: (miss.extent.sheets + best.extent.sheets) / 2.0,
        });
        self.begin(Floor::with(task, &miss, extent));
    }

    fn begin(&mut self, floor: Floor<'a>) {
        (self.work, self.attempt) = (self.work(), Separation::new(floor));
    }

    /// Makes one round of moves.
    pub fn advance(&mut self, random: &mut Random, halt: &dyn Fn() -> bool) {
        let patience = match self.best {
            Some(_) if self.is_closing => PATIENCE / 2,
            Some(_) if self.step > STEP => PATIENCE / 4,
            _ => PATIENCE,
        };
        if self.attempt.round(random, halt) {
            let found = fitted(&self.attempt.floor);
            let best = self.best.take().filter(|best| best.extent.cost() < found.extent.cost());
            (self.best, self.misses) = (best.or(Some(found)), 0);
            self.failures.clear();
            self.shrink(random);
        } else if self.attempt.idle >= patience {
            self.recover(random);
        }
    }

    /// Begins again from the best, with less room.
    fn shrink(&mut self, random: &mut Random) {
        let (task, Some(best)) = (self.task(), &self.best) else { return };
        let (mut extent, factor) = (best.extent, 1.0 - self.step);
        if task.problem.has_sheets {
            // However many sheets there are, only a few parts can be pushed off the last at once.
            let fewer = extent.sheets - self.step * extent.sheets.min(4.0);
            extent.sheets = fewer.max(task.least.sheets);
        } else {
            // Where both sides are free, one may grow at the other's expense.
            let share = [0.0, 1.0, 0.5, -2.0, 3.0][random.random_range(0..5)];
            let factors = Vector::new(factor.powf(share), factor.powf(1.0 - share));
            let tried = [factors, Vector::repeat(factor.sqrt())];
            let mut stretches =
                tried.iter().map(|it| task.allowed(extent.stretch.component_mul(it)));
            let is_smaller = |stretch: &Vector| stretch.product() < extent.cost() * (1.0 - 1e-9);
            extent.stretch = stretches.find(is_smaller).unwrap_or(extent.stretch);
        }
        self.is_finished = extent.cost() >= best.extent.cost();
        self.begin(Floor::with(task, best, extent));
    }

    /// Chooses what to try after a failure.
    fn recover(&mut self, random: &mut Random) {
        let (task, failure) = (self.task(), self.attempt.least.clone());
        self.misses += 1;
        if self.best.is_some() {
            let has_other_aspects =
                matches!(task.sizing, Sizing::Area { .. }) && self.misses.is_multiple_of(4);
            if self.is_closing {
                self.step = (self.step * 0.7).max(LAST_STEP);
                return self.shrink(random);
            } else if self.step > STEP || has_other_aspects {
                self.step = (self.step / 2.0).max(STEP);
                self.failures.clear();
                return self.shrink(random);
            }
        } else if !task.ends_at_first_fit() {
            // A start that overlaps needs more room, if there is any.
            let Extent { stretch, sheets } = failure.1.extent;
            let growth = 1.0 + STEP * 2f64.powi(self.misses.min(8) as i32);
            let sheets = if task.problem.has_sheets { sheets * growth } else { sheets };
            let extent = Extent { stretch: task.allowed(stretch * growth.sqrt()), sheets };
            if extent.cost() > failure.1.extent.cost() {
                return self.begin(Floor::with(task, &failure.1, extent));
            }
        }
        self.failures.insert(self.failures.partition_point(|other| other.0 <= failure.0), failure);
        self.failures.truncate(POOL);
        let rank = random.random::<f64>().powi(3) * 0.6 * self.failures.len() as f64;
        let mut next = self.failures[rank as usize].1.clone();
        if self.misses.is_multiple_of(2) {
            swap_large_parts(task, &mut next, random);
        }
        self.begin(Floor::with(task, &next, next.extent));
    }
}

/// Exchanges the places of two parts, which are likely to be large and of different kinds.
fn swap_large_parts(task: &Task, arrangement: &mut Arrangement, random: &mut Random) {
    let mut large = || (random.random::<f64>().powi(2) * task.parts.len() as f64) as usize;
    let differ = |&(one, other): &(usize, usize)| task.parts[one].0 != task.parts[other].0;
    let pair = (0..8).map(|_| (large(), large())).find(differ);
    let (one, other) = pair.unwrap_or_else(|| (large(), large()));
    let spots = &mut arrangement.spots;
    spots.swap(one, other);
    (spots[one].angle, spots[other].angle) = (spots[other].angle, spots[one].angle);
}

/// A floor's arrangement, without the room that is plainly to spare: at the end of the last sheet,
/// or around the parts in a rectangle that holds nothing else.
fn fitted(floor: &Floor) -> Arrangement {
    let (task, mut found) = (floor.task, floor.arrangement());
    let last = found.spots.iter().map(|spot| spot.sheet).max().unwrap_or(0);
    let boxes =
        floor.parts.iter().filter(|body| body.spot.sheet == last).map(|body| body.corners());
    let Some([low, high]) = boxes.reduce(|all, one| [all[0].inf(&one[0]), all[1].sup(&one[1])])
    else {
        return found;
    };
    let Extent { stretch, sheets } = &mut found.extent;
    if task.problem.has_sheets {
        let [left, right] = task.corners.map(|corner| corner.x * stretch.x);
        let used =
            last as f64 + ((high.x + task.wall_pad - left) / (right - left)).clamp(1e-9, 1.0);
        *sheets = used.max(task.least.sheets).min(*sheets);
    } else if task.problem.nest.layout.region.shape == ContainerShape::Rectangle
        && task.obstacles.is_empty()
    {
        let needed = ((high - low) / 2.0).add_scalar(task.wall_pad);
        match task.sizing {
            Sizing::Strip { axis } => stretch[axis] = stretch[axis].min(needed[axis]),
            Sizing::Area { .. } => *stretch = stretch.inf(&needed),
            Sizing::Proportional { .. } | Sizing::Fixed => return found,
        }
        found.spots.iter_mut().for_each(|spot| spot.at -= (low + high) / 2.0);
    }
    found
}
