//! The energy of soft bodies under load, ½ Σ depth² + μ·size, and its gradient.

use super::contact::{PlacedBody, Slopes, WallTerms};
use super::direction::Direction;
use super::lbfgs::{LANES, Objective};
use super::lengths::Load;
use super::neighbours::Neighbours;
use super::simd::widest;
use super::task::Task;
use crate::geometry::{Pose, Vector};

/// The parameters of the energy.
#[derive(Clone, Copy)]
pub struct Setting {
    pub load: Load,
    /// Whether the container stays as it is. The load's force then counts for nothing.
    pub is_rigid: bool,
    /// How much farther than the rules say the bodies should stay from each other and the wall.
    pub slack: f64,
    /// The share of its thickness by which a body swells when nothing presses on it. At 0 the bodies
    /// keep their sizes.
    pub softness: f64,
    /// Where sizes are free, the force with which a usual body swells against nothing but its contacts.
    pub pull: f64,
}

impl Setting {
    /// Bodies of fixed sizes, in a container that gives way.
    pub fn under(load: Load) -> Self {
        Self { load, is_rigid: false, slack: 0.0, softness: 0.0, pull: 0.0 }
    }

    fn has_swells(self) -> bool {
        self.softness > 0.0 || self.pull > 0.0
    }
}

/// A body's swell for a variable of 1. It has more contacts against it than a shift has.
const SWELL_SCALE: f64 = 0.6;

/// The energy of some of a task's bodies, of which the first few can move.
///
/// The variables are two for the container, then x and y for each movable body, then the angle of
/// each that turns freely, then each one's swell if they may swell. As a diagonal preconditioner,
/// angles are scaled by the lever arm, and lengths by the number of wall contacts.
pub struct Energy<'a> {
    task: &'a Task<'a>,
    bodies: Vec<PlacedBody<'a>>,
    movable: usize,
    /// The bodies that turn freely, with the reciprocal of each one's lever.
    turning: Vec<(usize, f64)>,
    stretch: Vector,
    length_scale: f64,
    setting: Setting,
    neighbours: Neighbours<'a>,
    gradients: Vec<Slopes>,
    /// The bodies' outward force on each part of the stretch, at the last evaluation.
    pub forces: Vector,
    /// All that has been computed, in units that take about the same time on any instance.
    pub work: u64,
}

impl<'a> Energy<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self {
            task,
            bodies: Vec::new(),
            movable: 0,
            turning: Vec::new(),
            stretch: Vector::zeros(),
            length_scale: 0.7 / (task.movable as f64).powf(0.25),
            setting: Setting::under(task.load(0.0)),
            neighbours: Neighbours::new(task),
            gradients: Vec::new(),
            forces: Vector::zeros(),
            work: 0,
        }
    }

    /// Takes up the bodies with the given ranks, of which the first `movable` can move.
    pub fn select(&mut self, ranks: impl Iterator<Item = usize>, movable: usize) {
        let all = &self.task.bodies;
        let placed = |rank: usize| PlacedBody {
            body: &all[rank],
            x: 0.0,
            y: 0.0,
            heading: Direction::EAST,
            swell: 0.0,
        };
        self.bodies.clear();
        self.bodies.extend(ranks.map(placed));
        self.movable = movable;
        self.turning.clear();
        for (index, placed) in self.bodies[..movable].iter().enumerate() {
            if placed.body.turns_freely() {
                self.turning.push((index, 1.0 / placed.body.measures.lever));
            }
        }
        self.gradients.resize(self.bodies.len(), [0.0; 4]);
        self.neighbours.reset(self.bodies.len());
    }

    /// Places the selected bodies and writes the variables to `point`.
    pub fn place(
        &mut self,
        poses: &[Pose],
        stretch: Vector,
        setting: Setting,
        point: &mut Vec<f64>,
    ) {
        for (placed, pose) in self.bodies.iter_mut().zip(poses) {
            (placed.x, placed.y, placed.swell) = (pose.center.x, pose.center.y, 0.0);
            if !placed.body.is_disc() {
                placed.heading = Direction::new(pose.theta);
            }
        }
        (self.stretch, self.setting) = (stretch, setting);
        point.clear();
        point.extend((self.task.lengths.variables(stretch) / self.length_scale).iter());
        point.extend(self.bodies[..self.movable].iter().flat_map(|placed| [placed.x, placed.y]));
        point.extend(self.turning.iter().map(|&(index, scale)| poses[index].theta / scale));
        let swells = if setting.has_swells() { self.movable } else { 0 };
        point.resize((point.len() + swells).next_multiple_of(LANES), 0.0);
    }

    /// Writes each movable body's swell to a `point` that was placed with some softness.
    pub fn write_swells(&self, swells: &[f64], point: &mut [f64]) {
        let variables = &mut point[2 + 2 * self.movable + self.turning.len()..];
        variables.iter_mut().zip(swells).for_each(|(it, swell)| *it = swell / SWELL_SCALE);
    }

    /// Each movable body's swell, at the point that was last read.
    pub fn swells(&self) -> impl Iterator<Item = f64> {
        self.bodies[..self.movable].iter().map(|placed| placed.swell)
    }

    /// Reads the movable poses from `point`, and gives the container's stretch.
    pub fn read(&mut self, point: &[f64], poses: &mut [Pose]) -> Vector {
        self.move_to(point);
        for (pose, placed) in poses.iter_mut().zip(&self.bodies[..self.movable]) {
            *pose = Pose { center: placed.center(), theta: placed.heading.angle };
        }
        self.stretch
    }

    fn move_to(&mut self, point: &[f64]) {
        let (lengths, rest) = point.split_at(2);
        let (centers, turns) = rest.split_at(2 * self.movable);
        if !self.setting.is_rigid {
            self.stretch =
                self.task.lengths.stretch(Vector::new(lengths[0], lengths[1]) * self.length_scale);
        }
        for (placed, &[x, y]) in self.bodies.iter_mut().zip(centers.as_chunks().0) {
            (placed.x, placed.y) = (x, y);
        }
        if self.setting.has_swells() {
            let swells = &turns[self.turning.len()..][..self.movable];
            for (placed, swell) in self.bodies.iter_mut().zip(swells) {
                placed.swell = swell * SWELL_SCALE;
            }
        }
        for (&(index, scale), turn) in self.turning.iter().zip(turns) {
            let placed = &mut self.bodies[index];
            if placed.body.needs_heading_vector() {
                placed.heading = placed.heading.turned_to(turn * scale);
            } else {
                placed.heading.angle = turn * scale;
            }
        }
    }

    fn update_neighbours(&mut self, walls: Vector) {
        if self.neighbours.are_stale(&self.bodies[..self.movable], walls) {
            // A container that may be of any size must still hold the fixed bodies.
            let holds_all = self.bodies.len() == self.task.bodies.len()
                && self.movable == self.task.movable
                && self.task.given_stretch.is_none();
            let contained = if holds_all { self.bodies.len() } else { self.movable };
            self.neighbours.rebuild(&self.bodies, self.movable, contained, walls);
            self.work += (3 * self.neighbours.cost + 20 * self.bodies.len()) as u64;
        }
    }

    /// Adds up the gradients of the contacts with the container, and gives their Σ depth².
    fn add_walls(&mut self, walls: Vector) -> f64 {
        let (slack, gradients) = (self.setting.slack, &mut self.gradients[..]);
        let mut terms = WallTerms { slack, squares: 0.0, forces: Vector::zeros(), gradients };
        self.neighbours.walls.add_terms(&self.bodies, walls, &mut terms);
        self.forces = terms.forces;
        terms.squares
    }

    /// The energy of the springs that hold the bodies to their sizes. The whole energy's derivative by
    /// each swell goes to `slopes`.
    fn swelling_energy(&self, slopes: &mut [f64]) -> f64 {
        let (pressure, mut energy) = (self.task.pressure(self.setting.load), 0.0);
        let bodies = self.bodies[..self.movable].iter().zip(&self.gradients);
        for ((placed, of_body), slope) in bodies.zip(slopes) {
            // A body pushes outward with the force that an average one of its size has to bear.
            let push = pressure * placed.body.measures.perimeter();
            let extension = placed.swell / (self.setting.softness * placed.body.measures.inradius);
            energy += push * placed.swell * (0.5 * extension - 1.0);
            *slope = (of_body[3] + push * (extension - 1.0)) * SWELL_SCALE;
        }
        energy
    }

    /// As [`Self::swelling_energy`], for the reward on free sizes, and a spring that keeps them above 0.
    #[inline(always)]
    fn pulling_energy(&self, slopes: &mut [f64]) -> f64 {
        let mut energy = 0.0;
        let bodies = self.bodies.iter().zip(&self.gradients).zip(&self.task.growth);
        for (((placed, of_body), growth), slope) in bodies.zip(slopes) {
            let (reward, below) =
                (self.setting.pull * growth.worth, (placed.swell - growth.least).min(0.0));
            energy += 2.0 * below * below - reward * placed.swell;
            *slope = (of_body[3] + 4.0 * below - reward) * SWELL_SCALE;
        }
        energy
    }

    #[inline(always)]
    fn value_and_gradient(&mut self, point: &[f64], gradient: &mut [f64]) -> f64 {
        self.move_to(point);
        if self.stretch.min() <= 0.0 {
            return f64::INFINITY;
        }
        let Setting { load, is_rigid, .. } = self.setting;
        let walls = self.task.lengths.walls_at(self.stretch, load);
        self.update_neighbours(walls);
        self.work += (self.neighbours.cost + 3 * point.len() + 40) as u64;
        self.gradients.fill([0.0; 4]);
        let pairs =
            self.neighbours.pairs.add_terms(&self.bodies, self.setting.slack, &mut self.gradients);
        let mut overlaps = 0.5 * (pairs + self.add_walls(walls));

        let (lengths, rest) = gradient.split_at_mut(2);
        let (centers, turns) = rest.split_at_mut(2 * self.movable);
        for (center, of_body) in centers.as_chunks_mut().0.iter_mut().zip(&self.gradients) {
            *center = [of_body[0], of_body[1]];
        }
        for (turn, &(index, scale)) in turns.iter_mut().zip(&self.turning) {
            *turn = self.gradients[index][2] * scale;
        }
        if self.setting.softness > 0.0 {
            overlaps += self.swelling_energy(&mut turns[self.turning.len()..]);
        } else if self.setting.pull > 0.0 {
            overlaps += self.pulling_energy(&mut turns[self.turning.len()..]);
        }
        if is_rigid {
            return overlaps;
        }
        let stiffness = self.length_scale.powi(-2);
        let (loaded, slopes) = self.task.lengths.energy(self.stretch, self.forces, load, stiffness);
        lengths.copy_from_slice((slopes * self.length_scale).as_slice());
        overlaps + loaded
    }
}

impl Objective for Energy<'_> {
    fn evaluate(&mut self, point: &[f64], gradient: &mut [f64]) -> f64 {
        widest(
            #[inline(always)]
            || self.value_and_gradient(point, gradient),
        )
    }
}
