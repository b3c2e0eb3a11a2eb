//! Limited-memory BFGS (Liu and Nocedal, 1989), which abandons a start that will not get low enough.

use super::simd::widest;

/// A function to minimise. Vectors are padded with zeros to a multiple of [`LANES`].
pub trait Objective {
    /// The value at `point`, with its gradient written to `gradient`.
    fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64;
}

#[derive(Clone, Copy)]
pub struct Stopping {
    /// The gradient norm at which to stop.
    pub gradient: f64,
    /// It also stops once the gradient's square is below this share of the value.
    pub relative_gradient: f64,
    /// A value that is low enough to stop at.
    pub enough: f64,
    /// The minimisation is abandoned once it seems unable to get below this value.
    pub cutoff: f64,
    pub longest_step: f64,
    pub iterations: usize,
}

/// The numbers in one SIMD vector.
pub const LANES: usize = 4;
/// The correction pairs that are kept. The active contacts change too often for more to help.
const MEMORY: usize = 4;
/// Progress is judged over this many iterations.
const WINDOW: usize = 8;
/// A start is abandoned if this many more windows of the same progress would not reach the cutoff.
const WINDOWS_AHEAD: f64 = 1.3;

/// Storage that is reused from one minimisation to the next.
#[derive(Default)]
pub struct Minimiser {
    steps: Vec<f64>,
    changes: Vec<f64>,
    gradient: Vec<f64>,
    direction: Vec<f64>,
    trial: Vec<f64>,
    trial_gradient: Vec<f64>,
}

impl Minimiser {
    /// Moves `point` downhill. Gives the value there, or `None` if the cutoff is out of reach.
    ///
    /// `may_go_on` is asked every few iterations.
    pub fn minimise<F: Objective>(
        &mut self,
        objective: &mut F,
        point: &mut Vec<f64>,
        stopping: Stopping,
        may_go_on: impl Fn(&F) -> bool,
    ) -> Option<f64> {
        let size = point.len();
        self.resize(size);
        let mut value = objective.evaluate(point, &mut self.gradient);
        let mut history = History::EMPTY;
        let mut earlier = [f64::INFINITY; WINDOW];
        for iteration in 0..stopping.iterations {
            let flat = stopping.gradient.powi(2).max(stopping.relative_gradient * value);
            if dot(&self.gradient, &self.gradient) <= flat || value <= stopping.enough {
                break;
            }
            let progress = std::mem::replace(&mut earlier[iteration % WINDOW], value) - value;
            if value - WINDOWS_AHEAD * progress > stopping.cutoff {
                return None;
            }
            if iteration % 16 == 15 && !may_go_on(objective) {
                break;
            }
            widest(
                #[inline(always)]
                || self.choose_direction(&history),
            );
            match self.search_line(objective, point, value, stopping.longest_step) {
                Some(lower) => value = lower,
                None if history.stored == 0 => break,
                None => {
                    history = History::EMPTY;
                    continue;
                }
            }
            widest(
                #[inline(always)]
                || self.remember(point, &mut history),
            );
            std::mem::swap(point, &mut self.trial);
            std::mem::swap(&mut self.gradient, &mut self.trial_gradient);
        }
        (value <= stopping.cutoff).then_some(value)
    }

    fn resize(&mut self, size: usize) {
        for vector in
            [&mut self.gradient, &mut self.direction, &mut self.trial, &mut self.trial_gradient]
        {
            vector.clear();
            vector.resize(size, 0.0);
        }
        self.steps.resize(size * MEMORY, 0.0);
        self.changes.resize(size * MEMORY, 0.0);
    }

    /// Nocedal's two-loop recursion (1980). The direction points uphill.
    #[inline(always)]
    fn choose_direction(&mut self, history: &History) {
        let size = self.gradient.len();
        let pair = |slot: usize| {
            (&self.steps[slot * size..][..size], &self.changes[slot * size..][..size])
        };
        let direction = &mut self.direction[..];
        direction.copy_from_slice(&self.gradient);
        let mut weights = [0.0; MEMORY];
        let mut slot = history.next;
        for _ in 0..history.stored {
            slot = if slot == 0 { MEMORY - 1 } else { slot - 1 };
            let (step, change) = pair(slot);
            weights[slot] = history.inverse_curvature[slot] * dot(step, direction);
            add_multiple(direction, -weights[slot], change);
        }
        direction.iter_mut().for_each(|entry| *entry *= history.scale);
        for _ in 0..history.stored {
            let (step, change) = pair(slot);
            let excess = history.inverse_curvature[slot] * dot(change, direction);
            add_multiple(direction, weights[slot] - excess, step);
            slot = if slot + 1 == MEMORY { 0 } else { slot + 1 };
        }
    }

    /// Backtracks until the Armijo condition holds, leaving the point found in `trial`.
    fn search_line(
        &mut self,
        objective: &mut impl Objective,
        point: &[f64],
        value: f64,
        longest_step: f64,
    ) -> Option<f64> {
        let slope = dot(&self.direction, &self.gradient);
        if slope <= 0.0 {
            return None;
        }
        let mut length = (longest_step / largest(&self.direction)).min(1.0);
        for _ in 0..12 {
            for ((trial, from), up) in self.trial.iter_mut().zip(point).zip(&self.direction) {
                *trial = from - length * up;
            }
            let found = objective.evaluate(&self.trial, &mut self.trial_gradient);
            if found < value - 1e-4 * length * slope {
                return Some(found);
            }
            let vertex = 0.5 * length * slope / (found - value + length * slope);
            length *= if vertex > 0.1 { vertex.min(0.5) } else { 0.1 };
        }
        None
    }

    #[inline(always)]
    fn remember(&mut self, point: &[f64], history: &mut History) {
        let (size, slot) = (point.len(), history.next);
        let step = &mut self.steps[slot * size..][..size];
        let change = &mut self.changes[slot * size..][..size];
        subtract(step, &self.trial, point);
        subtract(change, &self.trial_gradient, &self.gradient);
        let (curvature, change_squared) = (dot(step, change), dot(change, change));
        if curvature > 1e-10 * dot(step, step) {
            history.inverse_curvature[slot] = 1.0 / curvature;
            history.scale = curvature / change_squared;
            history.next = if slot + 1 == MEMORY { 0 } else { slot + 1 };
            history.stored = (history.stored + 1).min(MEMORY);
        } else {
            // This step met no curvature, so the next may be longer.
            history.stored = 0;
            history.scale *= 4.0;
        }
    }
}

/// Which slots of the ring buffer of correction pairs are in use.
struct History {
    stored: usize,
    next: usize,
    scale: f64,
    inverse_curvature: [f64; MEMORY],
}

impl History {
    /// The initial inverse Hessian is scaled for an item with two or three contacts, each of stiffness 1.
    const EMPTY: Self = Self { stored: 0, next: 0, scale: 0.4, inverse_curvature: [0.0; MEMORY] };
}

#[inline(always)]
fn lanes(vector: &[f64]) -> impl Iterator<Item = &[f64; LANES]> {
    vector.as_chunks().0.iter()
}

#[inline(always)]
fn lanes_mut(vector: &mut [f64]) -> impl Iterator<Item = &mut [f64; LANES]> {
    vector.as_chunks_mut().0.iter_mut()
}

#[inline(always)]
fn dot(one: &[f64], other: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for (u, v) in lanes(one).zip(lanes(other)) {
        sums = std::array::from_fn(|k| sums[k] + u[k] * v[k]);
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

#[inline(always)]
fn largest(vector: &[f64]) -> f64 {
    let mut most = [0.0; LANES];
    for lane in lanes(vector) {
        most =
            std::array::from_fn(|k| if lane[k].abs() > most[k] { lane[k].abs() } else { most[k] });
    }
    most.into_iter().fold(0.0, f64::max)
}

#[inline(always)]
fn add_multiple(sum: &mut [f64], factor: f64, term: &[f64]) {
    for (sum, term) in lanes_mut(sum).zip(lanes(term)) {
        *sum = std::array::from_fn(|k| sum[k] + term[k] * factor);
    }
}

#[inline(always)]
fn subtract(difference: &mut [f64], from: &[f64], term: &[f64]) {
    for (difference, (from, term)) in lanes_mut(difference).zip(lanes(from).zip(lanes(term))) {
        *difference = std::array::from_fn(|k| from[k] - term[k]);
    }
}
