//! The container's boundary at any size. This is where the search tells its kinds apart.

use std::f64::consts::{PI, TAU};

use rand::RngExt;

use super::Random;
use super::direction::Direction;
use crate::geometry::{ContainerShape, Polygon, Region, Sizing, Vector, wall_normal};

/// The half-plane normal·q ≤ distance · stretch\[axis\].
#[derive(Clone, Copy)]
pub struct Wall {
    pub normal: Direction,
    pub distance: f64,
    pub axis: usize,
}

impl Wall {
    /// How far from the origin the wall stands.
    #[inline(always)]
    pub fn position(&self, stretch: Vector) -> f64 {
        // The mask spares a bounds check in the innermost loop.
        self.distance * stretch[self.axis & 1]
    }

    /// How far inside the wall a point lies.
    fn room(&self, stretch: Vector, point: Vector) -> f64 {
        self.position(stretch) - self.normal.dot(point.x, point.y)
    }
}

pub enum Boundary {
    Walls(Vec<Wall>),
    Circle,
    Ellipse,
}

/// The axes about which a container is its own mirror image.
#[derive(Clone, Copy)]
enum Mirrors {
    Every,
    /// So many, evenly spaced from the angle `first`.
    Regular {
        count: usize,
        first: f64,
    },
    Unknown,
}

/// A unit container, which a *stretch* scales along x and y as in a [`Region`].
pub struct Container {
    pub boundary: Boundary,
    pub unit_area: f64,
    /// The search's stretch for a region's stretch of 1, and its origin in the region's frame.
    pub scale: f64,
    pub origin: Vector,
    centroid: Vector,
    /// The unit container lies in a box about its centroid whose half-sides are 1 over these.
    inverse_span: Vector,
    /// The least and the greatest distance of a wall from the origin.
    pub nearest_wall: f64,
    farthest_wall: f64,
    mirrors: Mirrors,
}

impl Container {
    pub fn new(region: &Region) -> Self {
        let circle = Self {
            boundary: Boundary::Circle,
            unit_area: Region::unit(region.shape.clone()).area(),
            scale: 1.0,
            origin: Vector::zeros(),
            centroid: Vector::zeros(),
            inverse_span: Vector::repeat(1.0),
            nearest_wall: 1.0,
            farthest_wall: 1.0,
            mirrors: Mirrors::Every,
        };
        match &region.shape {
            ContainerShape::Circle => circle,
            ContainerShape::Ellipse => Self {
                boundary: Boundary::Ellipse,
                mirrors: Mirrors::Regular { count: 2, first: 0.0 },
                ..circle
            },
            ContainerShape::Rectangle => circle.with_regular_walls(4),
            ContainerShape::Polygon { sides } => circle.with_regular_walls(*sides),
            ContainerShape::Vertices(polygon) => Self::of_vertices(polygon, region),
        }
    }

    fn with_regular_walls(self, sides: u32) -> Self {
        let wall = |side: u32| {
            let normal = wall_normal(side, sides);
            let angle = TAU * (f64::from(side) / f64::from(sides) - 0.25);
            let axis = usize::from(side.is_multiple_of(2));
            Wall { normal: Direction { angle, cos: normal.x, sin: normal.y }, distance: 1.0, axis }
        };
        let inverse_span = if sides == 4 { 1.0 } else { (PI / f64::from(sides)).cos() };
        Self {
            boundary: Boundary::Walls((1..=sides).map(wall).collect()),
            inverse_span: Vector::repeat(inverse_span),
            mirrors: Mirrors::Regular { count: sides as usize, first: wall(1).normal.angle },
            ..self
        }
    }

    fn of_vertices(polygon: &Polygon, region: &Region) -> Self {
        // A container of given size is shrunk about its centroid, so that it stays within itself.
        let origin =
            if region.sizing == Sizing::Fixed { polygon.centroid() } else { Vector::zeros() };
        // At the area of the unit square, a change of stretch moves the walls by about as much.
        let scale = polygon.area().sqrt() / 2.0;
        let unit = polygon.about(origin).scaled(1.0 / scale);
        let wall = |(normal, corner): (Vector, &Vector)| Wall {
            normal: Direction::of_unit(normal),
            distance: normal.dot(corner),
            axis: 0,
        };
        let walls: Vec<Wall> = unit.normals().zip(unit.corners()).map(wall).collect();
        let centroid = unit.centroid();
        let offsets = unit.corners().iter().map(|corner| (corner - centroid).abs());
        Self {
            unit_area: unit.area(),
            scale,
            origin: origin * region.stretch.x,
            centroid,
            inverse_span: offsets
                .fold(Vector::zeros(), |most, next| most.sup(&next))
                .map(f64::recip),
            nearest_wall: walls.iter().map(|wall| wall.distance).fold(f64::MAX, f64::min),
            farthest_wall: walls.iter().map(|wall| wall.distance).fold(f64::MIN, f64::max),
            mirrors: Mirrors::Unknown,
            boundary: Boundary::Walls(walls),
        }
    }

    pub fn walls(&self) -> usize {
        match &self.boundary {
            Boundary::Walls(walls) => walls.len(),
            Boundary::Circle | Boundary::Ellipse => 1,
        }
    }

    /// The container's centroid. It is the origin unless an item is fixed.
    pub fn middle(&self, stretch: Vector) -> Vector {
        self.centroid * stretch.x
    }

    /// The half-sides of a box about the middle that holds the container.
    pub fn span(&self, stretch: Vector) -> Vector {
        stretch.component_div(&self.inverse_span)
    }

    /// The farthest that any wall moves inward between two sizes.
    #[inline(always)]
    pub fn inward_travel(&self, from: Vector, to: Vector) -> f64 {
        let shrinkage = (from - to).max();
        (shrinkage * self.farthest_wall).max(shrinkage * self.nearest_wall)
    }

    /// The distance from an inner point to the boundary, roughly for an ellipse. Outside it is negative.
    pub fn wall_distance(&self, stretch: Vector, point: Vector) -> f64 {
        match &self.boundary {
            Boundary::Walls(walls) => {
                walls.iter().map(|wall| wall.room(stretch, point)).fold(f64::MAX, f64::min)
            }
            Boundary::Circle => stretch.x - point.norm(),
            Boundary::Ellipse => {
                let scaled = point.component_div(&stretch);
                let (gauge, steepness) = (scaled.norm(), scaled.component_div(&stretch).norm());
                ((1.0 - gauge) * gauge / steepness).min(stretch.min())
            }
        }
    }

    /// The angle at which the boundary runs where it is nearest to a point, with the inside on its right.
    pub fn wall_angle_near(&self, stretch: Vector, point: Vector) -> f64 {
        let outward = match &self.boundary {
            Boundary::Walls(walls) => {
                let rooms = walls.iter().map(|wall| (wall.room(stretch, point), wall.normal.angle));
                rooms.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(0.0, |near| near.1)
            }
            Boundary::Circle | Boundary::Ellipse => {
                (point.y * stretch.x.powi(2)).atan2(point.x * stretch.y.powi(2))
            }
        };
        outward - PI / 2.0
    }

    /// A point drawn evenly from the container, relative to its middle.
    pub fn random_offset(&self, stretch: Vector, random: &mut Random) -> Vector {
        let span = self.span(stretch);
        // A sliver that runs diagonally fills very little of its box.
        let mut draws = (0..1000).map(|_| span.map(|span| span * random.random_range(-1.0..1.0)));
        let is_inside =
            |offset: &Vector| self.wall_distance(stretch, self.middle(stretch) + offset) >= 0.0;
        draws.find(is_inside).unwrap_or_default()
    }

    /// The angle of a wall's normal, for rows of items to follow. If the walls differ, it is a random one.
    pub fn wall_angle(&self, random: &mut Random) -> f64 {
        match &self.boundary {
            Boundary::Walls(walls) if matches!(self.mirrors, Mirrors::Unknown) => {
                walls[random.random_range(0..walls.len())].normal.angle
            }
            Boundary::Walls(walls) => walls[walls.len() - 1].normal.angle,
            Boundary::Circle | Boundary::Ellipse => 0.0,
        }
    }

    /// The angle of a random axis of symmetry. An irregular container gives a wall's normal instead.
    pub fn mirror_axis(&self, random: &mut Random) -> f64 {
        match self.mirrors {
            Mirrors::Every => random.random_range(0.0..TAU),
            Mirrors::Unknown => self.wall_angle(random),
            Mirrors::Regular { count, first } => {
                first + PI * random.random_range(0..2 * count) as f64 / count as f64
            }
        }
    }
}
