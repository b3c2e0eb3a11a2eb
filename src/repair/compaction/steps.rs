//! Moves a nest's parts, by one quadratic program after another.

use super::gaps::Sight;
use super::nest::{Nest, Role};
use super::program::{Program, Row, SHARED};
use crate::algebra::cholesky::Pattern;
use crate::geometry::{Vector, unit};
use crate::repair::outcome::Halt;

const MAX_PARTING_STEPS: usize = 60;
const MAX_ROUNDS: usize = 400;
/// The bodies share this many splits of their curves, which bounds the rows where curves run together.
const MAX_SPLITS: usize = 300_000;
/// A descent takes hundreds of steps, so in it two bodies get no more than this many.
const MAX_SPLITS_IN_DESCENT: usize = 4000;
/// Against the pusher's price of 1, this much is shared by the parts, so that each goes left too.
const GRAVITY: f64 = 0.01;

pub struct Mover<'a> {
    halt: &'a Halt<'a>,
    pattern: Option<Pattern>,
    /// Ties between lines are settled another way each time, since one may block and one not.
    looks: f64,
    most_splits: usize,
}

impl<'a> Mover<'a> {
    pub fn new(halt: &'a Halt<'a>) -> Self {
        Self { halt, pattern: None, looks: 0.0, most_splits: MAX_SPLITS }
    }

    fn rows(&mut self, nest: &Nest, horizon: f64, noise: f64) -> Vec<Row> {
        self.looks += 1.0;
        nest.rows(Sight {
            horizon,
            splits: (MAX_SPLITS / nest.bodies.len()).clamp(1000, self.most_splits),
            fineness: noise / 2.0,
            bias: unit(2.4 * self.looks) * noise / 8.0,
        })
    }

    /// Moves the parts by as little as it can, until each gap exceeds its rule by `slack`, or fits
    /// exactly if it has no room for that. Gives whether none then falls short by more than `noise`.
    pub fn part(&mut self, nest: &mut Nest, slack: f64, noise: f64) -> bool {
        let (mut record, mut stalls, mut horizon) = (f64::INFINITY, 0, 1e3 * noise);
        let (mut is_still, prices) = (false, vec![0.0; nest.unknowns()]);
        for count in 1.. {
            let mut rows = self.rows(nest, horizon, noise);
            let worst = rows.iter().map(|row| slack - row.excess).fold(0.0, f64::max);
            stalls = if worst < 0.9 * record { 0 } else { stalls + 1 };
            record = record.min(worst);
            if worst <= noise || is_still || stalls == 5 || count == MAX_PARTING_STEPS {
                return worst <= slack + noise;
            }
            let wanted =
                (1e3 * worst).min(0.01 * nest.typical + 4.0 * worst).min(0.3 * nest.typical);
            if wanted > horizon {
                rows = self.rows(nest, wanted, noise);
            }
            horizon = wanted;
            rows.iter_mut().for_each(|row| row.excess = (row.excess - slack) / worst);
            let softness = (worst / nest.typical / 10.0).clamp(1e-8, 0.01);
            let mut eased = vec![worst > 30.0 * slack; rows.len()];
            let mut step = loop {
                let program = Program { rows: &rows, prices: &prices, damping: 1.0, softness };
                let Some(step) = program.solve(&mut self.pattern, self.halt) else { return false };
                // A jam has no room for slack. Asking none of its rows may reveal another.
                let mut is_last = true;
                for (row, eased) in rows.iter_mut().zip(&mut eased) {
                    if !*eased && (row.excess + row.change(&step)) * worst < -slack / 100.0 {
                        (row.excess, *eased, is_last) = (row.excess + slack / worst, true, false);
                    }
                }
                if is_last {
                    break step;
                }
            };
            let longest = worst * step.iter().fold(0.0, |most, x| x.abs().max(most));
            let unit = worst * (horizon / 3.0 / longest).min(1.0);
            // What is not in the way keeps its digits.
            step.iter_mut().for_each(|x| *x = if x.abs() < 1e-4 { 0.0 } else { *x * unit });
            nest.advance(&step);
            is_still = longest < noise;
        }
        false
    }

    /// Lowers the nest's cost by sequential linear programming in a trust region, and gives the gain.
    pub fn descend(mut self, nest: &mut Nest) -> f64 {
        self.most_splits = MAX_SPLITS_IN_DESCENT;
        let (count, first, prices) = (nest.bodies.len(), cost(nest), prices(nest));
        let free = (0..count).flat_map(|index| nest.body_unknowns(index));
        let free: Vec<usize> = free.chain(nest.growth_unknowns()).flatten().collect();
        let (most_rows, least_gain) = (10_000 + 30 * count, 2e-9 * count as f64);
        let (mut radius, finest) = (0.01 * nest.typical, 1e-11 * nest.extent);
        let noise = |radius: f64| finest.max(1e-5 * radius);
        for _ in 0..MAX_ROUNDS {
            if radius < 1e-6 * nest.typical {
                break;
            }
            let mut rows = self.rows(nest, 4.0 * radius, noise(radius));
            let is_crowded = rows.len() > most_rows;
            rows.iter_mut().for_each(|row| row.excess /= radius);
            rows.retain(|row| row.excess < row.slopes.iter().map(|slope| slope.abs()).sum());
            rows.extend(
                free.iter().flat_map(|&k| [1.0, -1.0].map(|sign| Row::bound(k, sign, 1.0))),
            );
            let program = Program { rows: &rows, prices: &prices, damping: 1e-4, softness: 1e-8 };
            let Some(mut step) = program.solve(&mut self.pattern, self.halt) else { break };
            step.iter_mut().for_each(|x| *x *= radius);
            let mut trial = nest.clone();
            trial.advance(&step);
            // The rows miss what turning does to second order, and parting corrects that.
            let predicted = cost(nest) - cost(&trial);
            let is_parted = predicted > 0.0 && self.part(&mut trial, 0.0, noise(radius));
            let gain = if is_parted { cost(nest) - cost(&trial) } else { 0.0 };
            if gain > 0.0 {
                *nest = trial;
            }
            if gain < least_gain.max(predicted / 4.0) {
                radius /= 4.0;
                self.part(nest, 0.0, noise(radius));
            } else if gain > 0.7 * predicted && !is_crowded {
                radius = (2.0 * radius).min(0.25 * nest.typical);
            }
        }
        first - cost(nest)
    }
}

/// What a body's x adds to the cost, where a pusher takes the place of the container's lengths.
fn pull(nest: &Nest, role: Role) -> f64 {
    let is_pushed = nest.bodies.last().is_some_and(|body| body.role == Role::Pusher);
    match role {
        Role::Pusher => 1.0,
        Role::Part if is_pushed => GRAVITY / nest.bodies.len() as f64,
        Role::Part | Role::Fixed | Role::KeepOut | Role::Wall => 0.0,
    }
}

/// The logarithm of the container's area, or else how far right the parts lie.
fn cost(nest: &Nest) -> f64 {
    let pulls = nest.bodies.iter().map(|body| pull(nest, body.role) * body.pose.center.x);
    Vector::product(&nest.stretch).ln() + pulls.sum::<f64>() / nest.lever
}

/// The slopes of the cost, at a scale that makes a usual multiplier about 1.
fn prices(nest: &Nest) -> Vec<f64> {
    let (mut prices, scale) = (vec![0.0; nest.unknowns()], nest.bodies.len() as f64);
    nest.growth_unknowns().into_iter().flatten().for_each(|k| prices[k] += scale);
    for (index, body) in nest.bodies.iter().enumerate() {
        prices[SHARED + 3 * index] = scale * pull(nest, body.role);
    }
    prices
}
