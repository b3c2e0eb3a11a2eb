//! A family of convex containers, one for each *size*. Each holds the origin and all smaller ones.

use super::angles::{QUARTER, STEP, TURN, direction, nearest_step};
use super::body::Symmetry;
use crate::geometry::Vector;
use crate::verify::arithmetic::interval::{Interval, Point};

/// Which family is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// The containers among which `solve` looks for the smallest.
    Smallest,
    /// The container as it was given, which has size 1, and its scaled copies.
    Given,
}

/// The half-plane normal·q ≤ distance, with a unit normal.
pub(super) struct Wall {
    pub normal: Point,
    pub distance: Interval,
    /// About the normal's angle, in steps.
    facing: i32,
}

impl Wall {
    pub fn new(normal: Point, distance: Interval) -> Self {
        Self { normal, distance, facing: nearest_step(normal.mid()) }
    }
}

/// A container before it is stretched along x and y.
pub(super) enum Form {
    /// It is stretched equally along both.
    Polygon { walls: Vec<Wall>, circumradius: Interval, area: Interval },
    /// From −1 to 1. Its walls face +x, +y, −x and −y.
    Square,
    /// Of radius 1. It has a wall for each step of the grid, which is the tangent with that normal.
    Disc,
}

/// How the two stretches follow from the size d.
pub(super) enum Sizing {
    /// d times these.
    Scaled([Interval; 2]),
    /// d and this.
    Strip(Interval),
    /// d e^λ and d e^−λ, for any *skew* λ. By a quarter turn of the whole picture, λ ≥ 0.
    Free,
}

/// The containers of one question, upright about the origin.
pub struct Room {
    /// Without them it is an outline, for which a square of the same area stands in.
    pub(super) has_walls: bool,
    pub(super) form: Form,
    pub(super) sizing: Sizing,
    /// If it has a mirror line, the x axis is one.
    pub(super) symmetry: Symmetry,
    pub(super) is_scored_by_area: bool,
    /// About the turn from this frame to that of the instance's container, in radians.
    pub turn: f64,
}

/// One container of the family, by its two stretches.
#[derive(Clone, Copy)]
pub(super) struct Stretch(pub [Interval; 2]);

impl Room {
    /// Whether the skew is a variable.
    pub fn is_free(&self) -> bool {
        matches!(self.sizing, Sizing::Free)
    }

    /// Whether its walls are the tangents of a curve.
    pub fn is_curved(&self) -> bool {
        matches!(self.form, Form::Disc)
    }

    /// The number of walls.
    pub fn walls(&self) -> u32 {
        match &self.form {
            Form::Polygon { walls, .. } => walls.len() as u32,
            Form::Square => 4,
            Form::Disc => TURN as u32,
        }
    }

    /// The container of this size, with a skew of so many steps if that is free.
    pub(super) fn stretch(&self, size: f64, skew: i32) -> Stretch {
        Stretch(match self.sizing {
            Sizing::Scaled(factors) => factors.map(|factor| factor * size),
            Sizing::Strip(across) => [size.into(), across],
            Sizing::Free => {
                let growth = (Interval::around(STEP) * f64::from(skew)).exp();
                [growth * size, Interval::from(size) / growth]
            }
        })
    }

    /// A wall's outward unit normal.
    pub(super) fn normal(&self, wall: u32) -> Point {
        match &self.form {
            Form::Polygon { walls, .. } => walls[wall as usize].normal,
            Form::Square => {
                let (x, y) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][wall as usize];
                Point::new(x, y)
            }
            Form::Disc => {
                let error = Interval::new(-4e-15, 4e-15);
                Point::from(direction(wall as i32)) + Point::new(error, error)
            }
        }
    }

    /// A wall's distance from the origin. Where the skew is free, it is a convex function of that.
    pub(super) fn distance(&self, wall: u32, Stretch([x, y]): Stretch) -> Interval {
        match &self.form {
            Form::Polygon { walls, .. } => walls[wall as usize].distance * x,
            Form::Square => [x, y][wall as usize % 2],
            // The distance lies between the two stretches.
            Form::Disc if x == y => x,
            Form::Disc => {
                let normal = self.normal(wall);
                Point::new(normal.x * x, normal.y * y).norm()
            }
        }
    }

    /// No point of the container is farther from the origin. Nor is one at a skew from 0 to its own.
    pub(super) fn circumradius(&self, Stretch([x, y]): Stretch) -> Interval {
        match &self.form {
            Form::Polygon { circumradius, .. } => *circumradius * x,
            Form::Square => Point::new(x, y).norm(),
            Form::Disc => x.max(y),
        }
    }

    /// At least the area of the container once each of its walls has moved outward by `growth`.
    pub(super) fn grown_area(&self, Stretch([x, y]): Stretch, growth: Interval) -> Interval {
        // The wall that moves by the greatest share of its distance is the nearest or the farthest.
        let factor = |near: Interval, far: Interval| {
            ((growth / near).max(growth / far) + 1.0).max(Interval::ZERO)
        };
        match &self.form {
            Form::Polygon { walls, area, .. } => {
                let distances = || walls.iter().map(|wall| wall.distance * x);
                let first = walls[0].distance * x;
                let (near, far) = (
                    distances().fold(first, Interval::min),
                    distances().fold(first, Interval::max),
                );
                *area * (x * factor(near, far)).square()
            }
            Form::Square => x * factor(x, x) * y * factor(y, y) * 4.0,
            Form::Disc => Interval::PI * x * y * factor(x, y).square(),
        }
    }

    /// The circumradius or the area of the containers of this size.
    pub(super) fn score(&self, size: f64) -> Interval {
        let stretch @ Stretch([x, y]) = self.stretch(size, 0);
        match &self.form {
            _ if !self.is_scored_by_area => self.circumradius(stretch),
            Form::Polygon { area, .. } => *area * x * y,
            Form::Square => x * y * 4.0,
            Form::Disc => Interval::PI * x * y,
        }
    }
}

/// Estimates in floating point, on which no proof relies.
impl Room {
    /// The size that has this circumradius or area.
    pub fn size_of(&self, score: f64) -> f64 {
        let ratio = score / self.score(1.0).mid();
        let is_linear = !self.is_scored_by_area || matches!(self.sizing, Sizing::Strip(_));
        if is_linear { ratio } else { ratio.sqrt() }
    }

    /// The inverse of [`Self::size_of`].
    pub fn score_of(&self, size: f64) -> f64 {
        self.score(size).mid()
    }

    /// The stretches along x and y at a size and a skew.
    pub fn stretches(&self, size: f64, skew: f64) -> Vector {
        match self.sizing {
            Sizing::Scaled([x, y]) => Vector::new(x.mid(), y.mid()) * size,
            Sizing::Strip(across) => Vector::new(size, across.mid()),
            Sizing::Free => Vector::new(skew.exp(), (-skew).exp()) * size,
        }
    }

    /// A wall's normal, and its distance at some stretches.
    pub fn line(&self, wall: u32, stretches: Vector) -> (Vector, f64) {
        match &self.form {
            Form::Polygon { walls, .. } => {
                let Wall { normal, distance, .. } = &walls[wall as usize];
                (normal.mid(), distance.mid() * stretches.x)
            }
            Form::Square => (self.normal(wall).mid(), stretches[wall as usize % 2]),
            Form::Disc => {
                let normal = direction(wall as i32);
                (normal, normal.component_mul(&stretches).norm())
            }
        }
    }

    /// The angle of a wall's normal, in steps.
    pub fn facing(&self, wall: u32) -> i32 {
        match &self.form {
            Form::Polygon { walls, .. } => walls[wall as usize].facing,
            Form::Square => wall as i32 * QUARTER,
            Form::Disc => wall as i32,
        }
    }

    /// The circumradius at a size and a skew of so many steps.
    pub fn reach(&self, size: f64, skew: i32) -> f64 {
        self.circumradius(self.stretch(size, skew)).hi()
    }
}
