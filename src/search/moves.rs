//! The perturbations of basin hopping.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::Rotation2;
use rand::RngExt;

use super::Random;
use super::body::Body;
use super::holes::Hole;
use super::task::{Arrangement, Task};
use crate::geometry::{Pose, Vector, unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Exchanges two items of similar size.
    Swap,
    /// Moves an item, more often a small one, to a wide hole.
    Fill,
    /// Moves each of a few items of similar size to the place of the next in size.
    Cycle,
    /// Turns one item about.
    Turn,
    /// Displaces every item.
    Shake,
    /// Turns the items within a disc about its centre.
    Stir,
    /// Mirrors the items beyond a chord, along that chord.
    Mirror,
    /// Only sorts the items by swelling.
    Swell,
}

pub const MOVES: [Move; 8] = [
    Move::Swap,
    Move::Fill,
    Move::Cycle,
    Move::Turn,
    Move::Shake,
    Move::Stir,
    Move::Mirror,
    Move::Swell,
];

/// New poses for one or two bodies, by rank.
pub type Change = [(usize, Pose); 2];

impl Move {
    /// Whether the move can change anything on this task.
    pub fn suits(self, task: &Task) -> bool {
        match self {
            Self::Swap => task.kinds.len() > 1,
            Self::Swell => task.is_graded(),
            Self::Cycle => task.kinds.len() > 2,
            Self::Turn => task.bodies.iter().any(Body::can_turn),
            Self::Fill | Self::Shake | Self::Stir | Self::Mirror => true,
        }
    }

    /// Whether graded items are sorted by swelling after it, since it has put many in wrong places.
    pub fn needs_sorting(self) -> bool {
        matches!(self, Self::Shake | Self::Stir | Self::Mirror | Self::Swell)
    }

    /// The change that a move of one or two items makes. Other moves give `None`.
    pub fn change(
        self,
        task: &Task,
        poses: &[Pose],
        holes: &[Hole],
        random: &mut Random,
    ) -> Option<Change> {
        let change = match self {
            Self::Swap => swap(task, poses, random),
            Self::Fill => [fill(task, holes, random)?; 2],
            Self::Turn => [turn(task, poses, random); 2],
            Self::Cycle | Self::Shake | Self::Stir | Self::Mirror | Self::Swell => return None,
        };
        Some(change.map(|(rank, pose)| (rank, task.allowed(rank, pose))))
    }

    /// Makes a move of many items. A move that found no change to make becomes a shake.
    pub fn disturb(self, task: &Task, arrangement: &mut Arrangement, random: &mut Random) {
        match self {
            Self::Cycle => cycle(task, &mut arrangement.poses, random),
            Self::Swell => {}
            Self::Stir => stir(task, arrangement, random),
            Self::Mirror => mirror(task, arrangement, random),
            Self::Shake | Self::Swap | Self::Fill | Self::Turn => shake(task, arrangement, random),
        }
        for (rank, pose) in arrangement.poses[..task.movable].iter_mut().enumerate() {
            *pose = task.allowed(rank, *pose);
        }
    }
}

/// A body of another kind than `one`, and nearly always of the next size up or down.
fn partner(task: &Task, one: usize, random: &mut Random) -> usize {
    let (kinds, kind) = (task.kinds.len(), task.kinds.partition_point(|ranks| ranks.end <= one));
    // Far down a long list, neighbours in size differ too little for their swap to matter.
    let mean = 0.4 + 0.02 * kind as f64 + if task.is_mixed { 1.0 } else { 0.0 };
    let steps = 1 + (-mean * (1.0 - random.random::<f64>()).ln()) as usize;
    let other = match kind == 0 || (kind + 1 < kinds && random.random()) {
        true => (kind + steps).min(kinds - 1),
        false => kind.saturating_sub(steps),
    };
    random.random_range(task.kinds[other].clone())
}

fn swap(task: &Task, poses: &[Pose], random: &mut Random) -> Change {
    let bodies = &task.bodies;
    let one = random.random_range(0..task.movable);
    let other = partner(task, one, random);
    let mut take_place = |mover: usize, of: usize| {
        let flip = if random.random_bool(0.25) { PI } else { 0.0 };
        let theta = poses[of].theta + bodies[of].measures.long_axis
            - bodies[mover].measures.long_axis
            + flip;
        (mover, Pose { center: poses[of].center, theta })
    };
    [take_place(one, other), take_place(other, one)]
}

fn fill(task: &Task, holes: &[Hole], random: &mut Random) -> Option<(usize, Pose)> {
    let hole = holes.get((holes.len() as f64 * random.random::<f64>().powi(2)) as usize)?;
    let share = if task.is_uniform() { random.random() } else { random.random::<f64>().powf(2.0) };
    let rank = task.movable - 1 - (task.movable as f64 * share) as usize;
    let theta = task.bodies[rank].angle_beside(hole.along, random);
    Some((rank, Pose { center: hole.center, theta }))
}

fn turn(task: &Task, poses: &[Pose], random: &mut Random) -> (usize, Pose) {
    let rank = loop {
        let rank = random.random_range(0..task.movable);
        if task.bodies[rank].can_turn() {
            break rank;
        }
    };
    (
        rank,
        Pose { theta: task.bodies[rank].another_angle(poses[rank].theta, random), ..poses[rank] },
    )
}

fn cycle(task: &Task, poses: &mut [Pose], random: &mut Random) {
    let count = random.random_range(3..=task.movable.min(3 + task.movable / 5));
    let first = random.random_range(0..=task.movable - count);
    let (poses, bodies) = (&mut poses[first..first + count], &task.bodies[first..]);
    poses.iter_mut().zip(bodies).for_each(|(pose, body)| pose.theta += body.measures.long_axis);
    poses.rotate_left(if random.random() { 1 } else { count - 1 });
    poses.iter_mut().zip(bodies).for_each(|(pose, body)| pose.theta -= body.measures.long_axis);
}

fn shake(task: &Task, arrangement: &mut Arrangement, random: &mut Random) {
    let strength = random.random_range(0.3..1.2);
    for (pose, body) in arrangement.poses.iter_mut().zip(task.movable_bodies()) {
        let range = strength * (body.measures.inradius * task.mean_inradius).sqrt();
        pose.center += Vector::from_fn(|_, _| random.random_range(-range..range));
        pose.theta +=
            random.random_range(-strength..strength) * body.measures.inradius / body.measures.reach;
    }
}

fn stir(task: &Task, arrangement: &mut Arrangement, random: &mut Random) {
    let stretch = arrangement.stretch;
    let (offset, radius) = if random.random_bool(0.3) {
        (Vector::zeros(), stretch.min() * random.random_range(0.4..1.5))
    } else {
        let offset = task.container.random_offset(stretch * 0.8, random);
        (offset, task.mean_radius * random.random_range(1.5..4.0))
    };
    let center = task.container.middle(stretch) + offset;
    let angle = random.random_range(0.0..TAU);
    let rotation = Rotation2::new(angle);
    let movable = arrangement.poses[..task.movable].iter_mut();
    for pose in movable.filter(|pose| (pose.center - center).norm() < radius) {
        *pose =
            Pose { center: center + rotation * (pose.center - center), theta: pose.theta + angle };
    }
}

fn mirror(task: &Task, arrangement: &mut Arrangement, random: &mut Random) {
    // The mirror is an axis of the container, so that the items stay inside it.
    let axis = task.container.mirror_axis(random);
    let (along, across) = (unit(axis), unit(axis + FRAC_PI_2));
    let chord = arrangement.stretch.max() * random.random_range(-0.2..0.7);
    let middle = task.container.middle(arrangement.stretch);
    for (pose, body) in arrangement.poses.iter_mut().zip(task.movable_bodies()) {
        if (pose.center - middle).dot(&along) > chord {
            pose.center -= across * 2.0 * (pose.center - middle).dot(&across);
            // An item cannot be turned over, so it takes the angle at which it is most like its image.
            pose.theta = 2.0 * (axis - body.measures.mirror_axis) - pose.theta;
        }
    }
}
