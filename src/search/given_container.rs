//! The plan for a container of given size: shrink a copy of it on the items until that is no larger.
//!
//! Merely minimising the overlaps in the given container will do for a loose fit, and is tried
//! first. But under a load, the items find dense packings far sooner.

use super::lengths::size_of;
use super::room::{Fit, RoomMaker};
use super::start::start;
use super::task::{Arrangement, Task};
use super::{Random, Request, few, many};
use crate::geometry::Vector;

/// A search stops at the first of these shares of the given size. If the caller cannot make a
/// packing of what it found, which was then a very near miss, it goes on to the second.
const GOALS: [f64; 2] = [1.0 + 1e-5, 1.0 - 1e-5];
/// Many items are annealed anew in each of these parts of the budget, so that a fit is found early.
const ANNEALINGS: [(f64, f64); 3] = [(0.0, 0.04), (0.04, 0.2), (0.2, 1.0)];

/// An arrangement that fits and has been reported, or else the nearest miss.
pub fn search(
    task: &Task,
    stretch: Vector,
    request: &Request,
    mut given: Option<Arrangement>,
    mut streams: impl FnMut() -> Random,
) -> Arrangement {
    let mut room = RoomMaker::new(task, request.halt, streams());
    if let Some(given) = &mut given {
        room.unstack(given);
    }
    let first = given.clone().unwrap_or_else(|| start(task, &mut room.random));
    let rows = room.rows(stretch).filter(|rows| is_near(rows, stretch));
    let mut test = FitTest { task, stretch, request, room };
    if let Some(fitting) = rows.iter().chain([&first]).find_map(|quick| test.accepts(quick)) {
        return fitting;
    }
    match many::suits(task, request.budget) {
        true => anneal(test, given, streams),
        false => race(test, given, streams).unwrap_or(first),
    }
}

fn race(
    mut test: FitTest,
    given: Option<Arrangement>,
    mut streams: impl FnMut() -> Random,
) -> Option<Arrangement> {
    let (mut nearest, mut least) = (None, f64::INFINITY);
    for goal in GOALS.map(|share| share * size_of(test.stretch)) {
        let elite = few::search(test.task, test.request, given.clone(), Some(goal), &mut streams);
        if elite.best_size() < least {
            (nearest, least) = (elite.contenders().next().cloned(), elite.best_size());
        }
        if least > goal {
            break;
        }
        if let Some(fitting) = test.accepts(nearest.as_ref()?) {
            return Some(fitting);
        }
    }
    nearest
}

fn anneal(
    mut test: FitTest,
    given: Option<Arrangement>,
    mut streams: impl FnMut() -> Random,
) -> Arrangement {
    let (request, mut misses) = (test.request, Vec::new());
    for (from, to) in ANNEALINGS {
        let progress = |share: f64| (request.progress)(from + share * (to - from));
        let part =
            Request { budget: request.budget.part(from, to), progress: &progress, ..*request };
        let found = many::search(test.task, &part, given.clone(), &mut streams);
        if is_near(&found, test.stretch)
            && let Some(fitting) = test.accepts(&found)
        {
            return fitting;
        }
        misses.push(found);
        if (request.halt)() {
            break;
        }
    }
    misses.into_iter().min_by(|one, other| one.size().total_cmp(&other.size())).unwrap_or_default()
}

/// Whether an arrangement may fit, if its size is only roughly known.
fn is_near(arrangement: &Arrangement, stretch: Vector) -> bool {
    arrangement.size() < 1.002 * size_of(stretch)
}

/// Decides whether arrangements fit the given container.
struct FitTest<'a> {
    task: &'a Task<'a>,
    stretch: Vector,
    request: &'a Request<'a>,
    room: RoomMaker<'a>,
}

impl FitTest<'_> {
    /// Puts an arrangement into the given container, and reports it if it fits. Gives it back if
    /// that ends the search: it has room to spare, or the caller has made a packing of it.
    fn accepts(&mut self, shrunk: &Arrangement) -> Option<Arrangement> {
        let mut arrangement = shrunk.clone();
        // Spreading the items would push some into the fixed ones.
        if self.task.movable == self.task.bodies.len() {
            self.task.expand(&mut arrangement, size_of(self.stretch) / shrunk.size());
        }
        arrangement.stretch = self.stretch;
        let fit = self.room.loosen(&mut arrangement);
        if fit == Fit::Jammed {
            return None;
        }
        (self.request.improved)(&self.task.layout(&arrangement));
        (fit == Fit::Loose || (self.request.halt)()).then_some(arrangement)
    }
}
