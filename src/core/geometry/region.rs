//! A container with a size and a place.

use std::f64::consts::{PI, TAU};

use nalgebra::Rotation2;

use super::root::periodic_maxima;
use super::{ContainerShape, Egg, Outline, Placed, Pose, Sizing, Support, Vector};
use super::{left_of, side_per_apothem, unit, wall_normal};

/// How many directions are tried around an ellipse, to bracket where an item comes nearest to it.
pub(super) const ELLIPSE_SAMPLES: usize = 128;

/// The half-plane normal·q ≤ distance, for q relative to the container's centre.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    /// k in equation (5), from 1. For a container of vertices, side k starts at corner k.
    pub side: u32,
    pub normal: Vector,
    /// It is negative if the centre lies outside this wall.
    pub distance: f64,
}

/// What bounds a container, about its centre.
#[derive(Clone, Debug)]
pub enum Boundary {
    /// Straight walls, anticlockwise. Their normals include the container's turn.
    Walls(Vec<Wall>),
    Circle {
        radius: f64,
    },
    /// The ellipse is given in the container's own frame, which [`Region::theta`] turns.
    Ellipse(Egg),
}

/// A shape's unit container, stretched along its axes, turned about its origin and then moved.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub shape: ContainerShape,
    /// The factors along x and y. They are a rectangle's half-sides or an ellipse's half-axes.
    /// For any other shape they are equal: the apothem, the radius or the vertices' scale.
    pub stretch: Vector,
    pub center: Vector,
    /// In radians, anticlockwise.
    pub theta: f64,
    pub sizing: Sizing,
    /// The true unit container, where `shape` is only a polygon within its hull. The walls, the
    /// corners and the protrusions are then that polygon's, and what lies between is an obstacle.
    pub outline: Option<Outline>,
}

impl Region {
    /// An upright container about the origin, whose size is free.
    pub fn new(shape: ContainerShape, stretch: Vector) -> Self {
        let (sizing, center) = (shape.free_sizing(), Vector::zeros());
        Self { sizing, shape, stretch, center, theta: 0.0, outline: None }
    }

    /// The shape's unit container.
    pub fn unit(shape: ContainerShape) -> Self {
        Self::new(shape, Vector::repeat(1.0))
    }

    /// The same container at another size.
    pub fn resized(&self, stretch: Vector) -> Self {
        Self { stretch, ..self.clone() }
    }

    /// The container's own frame.
    pub fn pose(&self) -> Pose {
        Pose { center: self.center, theta: self.theta }
    }

    pub fn boundary(&self) -> Boundary {
        let (stretch, turn) = (self.stretch, Rotation2::new(self.theta));
        let wall = |side, normal: Vector, distance| Wall {
            side,
            normal: if self.theta == 0.0 { normal } else { turn * normal },
            distance,
        };
        let regular = |sides: u32| {
            let distance = |side: u32| if side % 2 == 1 { stretch.x } else { stretch.y };
            (1..=sides).map(|side| wall(side, wall_normal(side, sides), distance(side))).collect()
        };
        match &self.shape {
            ContainerShape::Polygon { sides } => Boundary::Walls(regular(*sides)),
            ContainerShape::Rectangle => Boundary::Walls(regular(4)),
            ContainerShape::Circle => Boundary::Circle { radius: stretch.x },
            ContainerShape::Ellipse => Boundary::Ellipse(Egg::ellipse(stretch.x, stretch.y)),
            ContainerShape::Vertices(polygon) => {
                let sides = (1..).zip(polygon.corners().iter().zip(polygon.normals()));
                let walls = sides.map(|(k, (from, out))| wall(k, out, out.dot(from) * stretch.x));
                Boundary::Walls(walls.collect())
            }
        }
    }

    /// The corners, anticlockwise, where wall k starts at corner k. A curved container has none.
    pub fn corners(&self) -> Vec<Vector> {
        let regular = |sides: u32| {
            let stretch = self.stretch / (PI / f64::from(sides)).cos();
            (0..sides).map(|k| wall_normal(2 * k + 1, 2 * sides).component_mul(&stretch)).collect()
        };
        let upright: Vec<Vector> = match &self.shape {
            ContainerShape::Polygon { sides } => regular(*sides),
            ContainerShape::Rectangle => regular(4),
            ContainerShape::Circle | ContainerShape::Ellipse => Vec::new(),
            ContainerShape::Vertices(polygon) => polygon.scaled(self.stretch.x).corners().to_vec(),
        };
        upright.into_iter().map(|corner| self.pose().to_world(corner)).collect()
    }

    /// A point well inside: the centre, or the centroid of a container of vertices.
    pub fn interior_point(&self) -> Vector {
        match &self.shape {
            ContainerShape::Vertices(polygon) => {
                self.pose().to_world(polygon.centroid() * self.stretch.x)
            }
            ContainerShape::Polygon { .. }
            | ContainerShape::Circle
            | ContainerShape::Rectangle
            | ContainerShape::Ellipse => self.center,
        }
    }

    /// The greatest distance from [`Self::interior_point`] to the boundary.
    pub fn circumradius(&self) -> f64 {
        match &self.shape {
            ContainerShape::Polygon { sides } => self.stretch.x / (PI / f64::from(*sides)).cos(),
            ContainerShape::Circle | ContainerShape::Ellipse => self.stretch.max(),
            ContainerShape::Rectangle => self.stretch.x.hypot(self.stretch.y),
            ContainerShape::Vertices(polygon) => {
                let (middle, outline) = (polygon.centroid(), self.outline.as_ref());
                let farthest = outline.map(|outline| outline.farthest_distance(middle));
                farthest.unwrap_or_else(|| polygon.farthest_distance(middle)) * self.stretch.x
            }
        }
    }

    pub fn area(&self) -> f64 {
        let unit_area = match &self.shape {
            ContainerShape::Polygon { sides } => f64::from(*sides) * side_per_apothem(*sides) / 2.0,
            ContainerShape::Circle | ContainerShape::Ellipse => TAU / 2.0,
            ContainerShape::Rectangle => 4.0,
            ContainerShape::Vertices(polygon) => {
                self.outline.as_ref().map_or_else(|| polygon.area(), Outline::area)
            }
        };
        unit_area * self.stretch.x * self.stretch.y
    }

    /// The size that people compare: the area or the circumradius, according to the shape.
    pub fn score(&self) -> f64 {
        if self.shape.is_scored_by_area() { self.area() } else { self.circumradius() }
    }

    /// What `solve` minimises: the area if there are two lengths, and otherwise the one length.
    pub fn objective(&self) -> f64 {
        if self.shape.has_two_lengths() { self.area() } else { self.stretch.x }
    }

    /// How far an item sticks out, or minus its distance from the boundary.
    pub fn protrusion(&self, item: &Placed) -> f64 {
        match self.boundary() {
            Boundary::Walls(walls) => {
                let past = |wall: &Wall| {
                    item.hull_support(wall.normal).value
                        - wall.normal.dot(&self.center)
                        - wall.distance
                };
                walls.iter().map(past).fold(f64::MIN, f64::max)
            }
            Boundary::Circle { radius } => item.farthest_distance(self.center) - radius,
            Boundary::Ellipse(ellipse) => {
                let peaks = self.protrusions_from(ellipse, item).into_iter();
                peaks.map(|(_, depth)| depth.value).fold(f64::MIN, f64::max)
            }
        }
    }

    /// Each outward normal at which an item's protrusion from this container, which is `ellipse`,
    /// is locally greatest. With it come that protrusion and the item's point. It is never empty.
    pub fn protrusions_from(&self, ellipse: Egg, item: &Placed) -> Vec<(Vector, Support)> {
        let wall = Placed::new(ellipse, self.pose());
        let between =
            |normal: Vector| item.hull_support(normal).point - wall.hull_support(normal).point;
        let slope = |angle: f64| left_of(unit(angle)).dot(&between(unit(angle)));
        let mut angles = periodic_maxima(ELLIPSE_SAMPLES, slope);
        if angles.is_empty() {
            angles.push(0.0);
        }
        let depth = |normal: Vector| Support {
            value: normal.dot(&between(normal)),
            point: item.hull_support(normal).point,
        };
        angles.into_iter().map(unit).map(|normal| (normal, depth(normal))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Polygon;

    #[test]
    fn normals_follow_equation_5_and_corners_lie_on_two_walls() {
        let shapes = [3, 4, 5, 10].map(|sides| (ContainerShape::Polygon { sides }, 2.0));
        for (shape, half_height) in shapes.into_iter().chain([(ContainerShape::Rectangle, 0.5)]) {
            let center = Vector::new(1.0, -3.0);
            let region = Region { center, ..Region::new(shape, Vector::new(2.0, half_height)) };
            let corners = region.corners();
            let Boundary::Walls(walls) = region.boundary() else { panic!("{region:?}") };
            for wall in &walls {
                let angle = TAU * f64::from(wall.side) / walls.len() as f64 - PI / 2.0;
                assert!((wall.normal - unit(angle)).norm() < 1e-15);
                let on_wall =
                    |q: &&Vector| (wall.normal.dot(&(*q - center)) - wall.distance).abs() < 1e-14;
                assert_eq!(corners.iter().filter(on_wall).count(), 2);
            }
            assert!(((corners[0] - center).norm() - region.circumradius()).abs() < 1e-14);
        }
    }

    #[test]
    fn protrusions_follow_a_turned_container() {
        let disc = |x, y| Placed::new(Egg::ellipse(0.5, 0.5), Pose::at(Vector::new(x, y)));
        let upright = Region::new(ContainerShape::Ellipse, Vector::new(3.0, 1.0));
        let ellipse = Region { theta: PI / 2.0, center: Vector::new(1.0, 0.0), ..upright };
        assert!((ellipse.protrusion(&disc(1.0, 3.0)) - 0.5).abs() < 1e-14);
        assert!((ellipse.protrusion(&disc(1.25, 0.0)) + 0.25).abs() < 1e-14);

        let corners = [(1.0, 0.0), (3.0, 0.0), (1.0, 2.0)].map(|(x, y)| Vector::new(x, y));
        let shape = ContainerShape::Vertices(Polygon::new(corners.into()));
        let triangle = Region { theta: PI, ..Region::new(shape, Vector::repeat(2.0)) };
        assert!((triangle.protrusion(&disc(-2.25, -1.0)) - 0.25).abs() < 1e-14);
        assert_eq!(triangle.area(), 8.0);
    }
}
