//! Feasibility restoration: removes the last overlaps where scaling the centres apart could not.

use super::holes::Holes;
use super::moves::Move;
use super::relax::Relaxer;
use super::rows::best_rows;
use super::task::{Arrangement, Task};
use super::{Halt, Random};
use crate::geometry::{Pose, Vector};

/// The spare room that is tried for, as shares of the items' thickness.
const AMPLE_SLACK: f64 = 1e-3;
const LEAST_SLACK: f64 = 4e-5;

/// How well an arrangement fits its container.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// Every gap is a little wider than the rules ask.
    Loose,
    /// Nothing overlaps by more than the tolerance, but there is no room to spare.
    Tight,
    Jammed,
}

pub struct RoomMaker<'a> {
    task: &'a Task<'a>,
    halt: &'a Halt<'a>,
    relaxer: Relaxer<'a>,
    pub random: Random,
}

impl<'a> RoomMaker<'a> {
    pub fn new(task: &'a Task, halt: &'a Halt<'a>, random: Random) -> Self {
        Self { task, halt, relaxer: Relaxer::new(task, halt), random }
    }

    /// Removes the overlaps, and leaves the arrangement as it was if they will not go.
    ///
    /// A container of given size stays as it is. In any other, spare room costs size, and so there
    /// is only a trace of it.
    pub fn loosen(&mut self, arrangement: &mut Arrangement) -> Fit {
        let is_rigid = self.task.given_stretch.is_some();
        let mut apart = arrangement.clone();
        let are_apart = self.relaxer.loosen(&mut apart, 0.0, is_rigid);
        // Thousands of items are slow to settle exactly, but the tolerance grows with the slack.
        let slacks = if is_rigid { [AMPLE_SLACK, LEAST_SLACK] } else { [LEAST_SLACK, AMPLE_SLACK] };
        for slack in slacks {
            let mut loose = apart.clone();
            if self.relaxer.loosen(&mut loose, slack * self.task.mean_inradius, is_rigid) {
                // In an exact fit, room across a strip may be had only by making it much longer.
                if !are_apart || loose.size() <= apart.size() * (1.0 + 4.0 * slack) {
                    *arrangement = loose;
                    return Fit::Loose;
                }
            }
        }
        if !are_apart {
            return Fit::Jammed;
        }
        *arrangement = apart;
        Fit::Tight
    }

    /// Plain rows of equal polygons, from many tries, or from one if the search is halted.
    pub fn rows(&mut self, stretch: Vector) -> Option<Arrangement> {
        let tries = (0..24).take_while(|&tried| tried == 0 || !(self.halt)());
        best_rows(self.task, stretch, tries, &mut self.random)
    }

    /// Loosens the best arrangements of a search, and puts plain rows first if those do better.
    pub fn loosen_all(&mut self, found: &mut Vec<Arrangement>) {
        let fits: Vec<bool> =
            found.iter_mut().map(|found| self.loosen_at_any_size(found)).collect();
        let Some(best) = found.first() else { return };
        // Soft items may have squeezed in a row too many, which cost much to take out again.
        if let Some(mut rows) = self.rows(best.stretch)
            && self.loosen(&mut rows) != Fit::Jammed
            && (rows.size() < best.size() || !fits[0])
        {
            found.insert(0, rows);
        }
    }

    /// As [`Self::loosen`], but a jam is shaken out in an ever larger container, if there can be one.
    /// Says whether that worked.
    fn loosen_at_any_size(&mut self, arrangement: &mut Arrangement) -> bool {
        let mut trial = arrangement.clone();
        for round in 0..12 {
            if self.loosen(&mut trial) != Fit::Jammed {
                *arrangement = trial;
                return true;
            }
            if (self.halt)() {
                break;
            }
            self.task.expand(&mut trial, 1.0 + 0.005 * 1.6_f64.powi(round));
            Move::Shake.disturb(self.task, &mut trial, &mut self.random);
            self.unstack(&mut trial);
        }
        false
    }

    /// Moves each body whose centre lies in an earlier item, or outside the container, to a hole.
    pub fn unstack(&mut self, arrangement: &mut Arrangement) {
        let (task, stretch) = (self.task, arrangement.stretch);
        let strays = strays(task, arrangement);
        if strays.is_empty() {
            return;
        }
        let mut holes = Holes::default();
        holes.find(task, arrangement, &mut self.random);
        for rank in strays {
            let (body, pose) = (&task.bodies[rank], &mut arrangement.poses[rank]);
            let Some(&hole) = holes.widest.first() else {
                let offset = task.container.random_offset(stretch, &mut self.random);
                pose.center = task.container.middle(stretch) + offset;
                continue;
            };
            let theta = body.angle_beside(hole.along, &mut self.random);
            *pose = task.allowed(rank, Pose { center: hole.center, theta });
            holes
                .widest
                .retain(|other| (other.center - hole.center).norm() > 1.5 * body.measures.radius);
        }
    }
}

/// The ranks, in ascending order, of the bodies that [`RoomMaker::unstack`] moves.
fn strays(task: &Task, Arrangement { stretch, poses }: &Arrangement) -> Vec<usize> {
    let is_stray = |&rank: &usize| {
        let center = poses[rank].center;
        let covers = |other: usize| {
            let (body, pose) = (&task.bodies[other], poses[other]);
            (center - pose.center).norm_squared() < body.measures.reach.powi(2)
                && (other >= task.movable || task.given_order[other] < task.given_order[rank])
                && body.rough_distance(pose.to_local(center)).0 < 0.0
        };
        task.container.wall_distance(*stretch, center) < 0.0 || (0..poses.len()).any(covers)
    };
    (0..task.movable).filter(is_stray).collect()
}
