//! Polishes circles to any number of digits, with no solver.
//!
//! One interior-point method runs first in floats, which find the optimum, and then in extended
//! precision. It is the primal-dual method of Nocedal and Wright, "Numerical Optimization" (2006),
//! chapter 19. In the code, a `Gap` is an inequality constraint, its `width` is its slack, and its
//! `load` is its Lagrange multiplier. μ is the barrier parameter.

mod decimals;
mod descent;
mod double;
mod model;
mod newton;

use std::collections::BTreeSet;

use crate::algebra::real::{Long, Real};
use crate::contacts::Touch;
use crate::problem::{Objective, Packing};
use crate::repair::Repaired;
use descent::{Descent, MAX_BARRIER, Milestone};
use double::Double;
use model::{Gap, Model, SHARED};
use newton::{Point, widths};

/// Floats follow the central path down to this μ.
const LAST_FLOAT_BARRIER: f64 = 1e-10;
/// The most iterations in floats. Long numbers get as many for up to [`FEW`] circles, since a
/// weakly active constraint takes several for each digit, and a tenth for very many.
const STEPS: usize = 3000;
const FEW: usize = 50;
/// The slack below which a constraint is in the first working set, in floats and in long numbers.
/// Its unit is the median radius.
const HORIZONS: [f64; 2] = [0.5, 0.01];

/// What to do with a packing of circles.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub objective: Objective,
    pub digits: u32,
    /// About how near the start is to its optimum, in median radii. It becomes the first μ.
    pub nearness: f64,
    pub is_stopped: &'a dyn Fn() -> bool,
}

/// Where a descent has ended.
pub struct Reached {
    /// It is certified, unless items fit exactly at poses that no decimal can give.
    pub packing: Result<Repaired, Packing>,
    /// An estimate of the objective's relative distance from the optimum. It may be infinite.
    pub error: f64,
    pub closed: ClosedGaps,
}

/// The active set at the optimum, as far as the long numbers tell.
pub struct ClosedGaps(BTreeSet<Gap>);

impl ClosedGaps {
    /// Whether a contact that floats have found is a true one.
    pub fn admits(&self, touch: Touch, is_fixed: impl Fn(usize) -> bool) -> bool {
        let gap = match touch {
            Touch::Pair { items: [one, other], .. } => Gap::Pair(one, other),
            Touch::Wall { item, side: Some(side) } => Gap::Wall(item, side as usize - 1),
            Touch::Wall { item, side: None } => Gap::Rim(item),
        };
        self.0.contains(&gap) || touch.items().iter().all(|&item| is_fixed(item))
    }
}

/// Takes circles, in a container that has a centre and a size and is no ellipse, to their optimum.
pub fn descend(start: &Packing, task: Task) -> Option<Reached> {
    // A multiplier is μ over a slack, so the numbers need twice the digits, and some to spare.
    if task.digits <= 16 && start.items().len() > FEW {
        let reached = descend_in::<Double>(start, task)?;
        if reached.error < 0.1f64.powi(task.digits as i32) || (task.is_stopped)() {
            return Some(reached);
        }
    }
    match task.digits {
        ..=16 => descend_in::<Long<256>>(start, task),
        17..=45 => descend_in::<Long<448>>(start, task),
        _ => descend_in::<Long<832>>(start, task),
    }
}

fn descend_in<R: Real>(start: &Packing, task: Task) -> Option<Reached> {
    let model = Model::<R>::new(start, task.objective)?;
    let first = task.nearness.min(MAX_BARRIER);
    let (point, barrier) = match first > LAST_FLOAT_BARRIER {
        true => in_floats(start, &model, first, task)?,
        false => (Descent::start(&model, first), first),
    };
    let mut descent = Descent::new(&model, point, barrier, HORIZONS[1], task.is_stopped)?;
    // Half of the error that is allowed is left for rounding.
    let aim = 0.5 * 0.1f64.powi(task.digits as i32);
    let (mut last, mut steps) =
        (aim / 30.0, (STEPS * FEW / model.circles()).clamp(STEPS / 10, STEPS));
    while descent.run(last, &mut steps) && last > aim * 1e-6 {
        match descent.milestone.as_ref().map(|milestone| milestone.error / aim) {
            Some(ratio) if ratio > 1.0 => last /= (2.0 * ratio).min(1e3),
            _ => break,
        }
    }
    let Descent { milestone, point, barrier, .. } = descent;
    written(start, &model, milestone.unwrap_or(Milestone { point, barrier, error: f64::INFINITY }))
}

/// The point at which floats can do no more, in long numbers, and its μ.
fn in_floats<R: Real>(
    start: &Packing,
    long: &Model<R>,
    barrier: f64,
    task: Task,
) -> Option<(Point<R>, f64)> {
    let model = Model::<f64>::new(start, task.objective)?;
    let point = Descent::start(&model, barrier);
    let mut descent = Descent::new(&model, point, barrier, HORIZONS[0], task.is_stopped)?;
    descent.run(LAST_FLOAT_BARRIER, &mut { STEPS });
    let Point { values, gaps, loads } = descent.point;
    let lengthened = |(k, value): (usize, f64)| match long.is_free[k] {
        true => R::of(value),
        false => long.start[k].clone(),
    };
    let values = values.into_iter().enumerate().map(lengthened).collect();
    Some((Point { values, gaps, loads: loads.into_iter().map(R::of).collect() }, descent.barrier))
}

/// The point in the shortest decimals that are certified.
///
/// Each active slack is about μ, which leaves room for rounding. The exception is an exact fit, such as
/// a circle as wide as its strip, and there rounding finds the short decimal that fits.
fn written<R: Real>(start: &Packing, model: &Model<R>, end: Milestone<R>) -> Option<Reached> {
    let Milestone { point, barrier, error } = end;
    // By complementarity, multiplier × slack = μ. A constraint counts as active unless its slack
    // is far above its multiplier.
    let is_closed = |(_, width): &(&Gap, R)| width.float() < 10.0 * barrier.sqrt();
    let all = point.gaps.iter().zip(widths(model, &point.gaps, &point.values));
    let closed = ClosedGaps(all.filter(is_closed).map(|(gap, _)| *gap).collect());
    let lengths = (0..SHARED - 1).filter(|&k| model.is_free[k]).map(|k| point.values[k].float());
    let shortest = lengths.fold(1.0, f64::min);
    let mut unproved = None;
    for grain in (1..=8).map(|places| barrier * shortest * 0.1f64.powi(places)) {
        let packing = decimals::packing_at(start, model, &point.values, grain).ok()?;
        unproved = Some(packing.clone());
        if let Some(certified) = Repaired::if_certified(packing) {
            let error = error + 8.0 * grain / shortest;
            return Some(Reached { packing: Ok(certified), error, closed });
        }
    }
    Some(Reached { packing: Err(unproved?), error, closed })
}
