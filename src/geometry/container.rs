//! Containers: regular polygons of equation (5), circles and rectangles.

use std::f64::consts::{PI, TAU};
use std::fmt;

use super::{Placed, Vector};

/// A container's shape, without a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A regular polygon with a flat bottom.
    Polygon {
        sides: u32,
    },
    Circle,
    Rectangle,
}

impl Shape {
    /// The number of straight walls. A rectangle's are numbered as a square's.
    pub fn walls(self) -> u32 {
        match self {
            Self::Polygon { sides } => sides,
            Self::Circle => 0,
            Self::Rectangle => 4,
        }
    }

    /// What [`Region::score`] is for this shape.
    pub fn score_name(self) -> &'static str {
        if self == Self::Rectangle { "area" } else { "circumradius" }
    }

    /// The word that files use for the shape.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Polygon { .. } => "polygon",
            Self::Circle => "circle",
            Self::Rectangle => "rectangle",
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Polygon { sides } => write!(formatter, "polygon:{sides}"),
            _ => formatter.write_str(self.keyword()),
        }
    }
}

/// The outward normal of side k = 1..=sides, at the angle 2kπ/sides − π/2. The last is the bottom.
pub fn wall_normal(side: u32, sides: u32) -> Vector {
    let turns = 2.0 * f64::from(side % sides) / f64::from(sides);
    // These are exact on the axes, and adding zero turns −0 into 0.
    Vector::new(pxfm::f_sinpi(turns) + 0.0, 0.0 - pxfm::f_cospi(turns))
}

/// A regular polygon's side as a multiple of its apothem. It is exact for a square.
pub fn side_per_apothem(sides: u32) -> f64 {
    2.0 * pxfm::f_tanpi(1.0 / f64::from(sides))
}

/// The half-plane normal·q ≤ distance, for q relative to the container's centre.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    /// k in equation (5), from 1.
    pub side: u32,
    pub normal: Vector,
    pub distance: f64,
}

/// A container with a size and a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub shape: Shape,
    /// A rectangle's half-width and half-height; otherwise the apothem or radius, twice.
    pub half: Vector,
    pub center: Vector,
}

impl Region {
    /// The smallest container about `center` that holds the items.
    pub fn fit(shape: Shape, center: Vector, items: &[Placed]) -> Self {
        let mut half = Vector::zeros();
        for item in items {
            if shape == Shape::Circle {
                half.x = half.x.max(item.farthest_distance(center));
            }
            for side in 1..=shape.walls() {
                let normal = wall_normal(side, shape.walls());
                let axis = usize::from(shape == Shape::Rectangle && side % 2 == 0);
                half[axis] = half[axis].max(item.support(normal).value - normal.dot(&center));
            }
        }
        if shape != Shape::Rectangle {
            half.y = half.x;
        }
        Self { shape, half, center }
    }

    pub fn walls(&self) -> impl Iterator<Item = Wall> + use<> {
        let (sides, half) = (self.shape.walls(), self.half);
        (1..=sides).map(move |side| Wall {
            side,
            normal: wall_normal(side, sides),
            distance: if side % 2 == 1 { half.x } else { half.y },
        })
    }

    /// The corners, anticlockwise from the bottom right. A circle has none.
    pub fn corners(&self) -> Vec<Vector> {
        let sides = self.shape.walls();
        let stretch = self.half / (PI / f64::from(sides)).cos();
        let corner = |k| self.center + wall_normal(2 * k + 1, 2 * sides).component_mul(&stretch);
        (0..sides).map(corner).collect()
    }

    pub fn circumradius(&self) -> f64 {
        match self.shape {
            Shape::Polygon { sides } => self.half.x / (PI / f64::from(sides)).cos(),
            Shape::Circle => self.half.x,
            Shape::Rectangle => self.half.x.hypot(self.half.y),
        }
    }

    pub fn area(&self) -> f64 {
        let unit_area = match self.shape {
            Shape::Polygon { sides } => f64::from(sides) * side_per_apothem(sides) / 2.0,
            Shape::Circle => TAU / 2.0,
            Shape::Rectangle => 4.0,
        };
        unit_area * self.half.x * self.half.y
    }

    /// The size that people compare: a rectangle's area, and otherwise the circumradius.
    pub fn score(&self) -> f64 {
        if self.shape == Shape::Rectangle { self.area() } else { self.circumradius() }
    }

    /// What `solve` minimises: the apothem, the radius or a rectangle's area.
    pub fn objective(&self) -> f64 {
        if self.shape == Shape::Rectangle { self.area() } else { self.half.x }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::unit;

    #[test]
    fn normals_follow_equation_5_and_corners_lie_on_two_walls() {
        let shapes = [3, 4, 5, 10].map(|sides| (Shape::Polygon { sides }, 2.0));
        for (shape, half_height) in shapes.into_iter().chain([(Shape::Rectangle, 0.5)]) {
            let center = Vector::new(1.0, -3.0);
            let region = Region { shape, half: Vector::new(2.0, half_height), center };
            let corners = region.corners();
            for wall in region.walls() {
                let angle = TAU * f64::from(wall.side) / f64::from(shape.walls()) - PI / 2.0;
                assert!((wall.normal - unit(angle)).norm() < 1e-15);
                let on_wall =
                    |q: &&Vector| (wall.normal.dot(&(*q - center)) - wall.distance).abs() < 1e-14;
                assert_eq!(corners.iter().filter(on_wall).count(), 2);
            }
            assert!(((corners[0] - center).norm() - region.circumradius()).abs() < 1e-14);
        }
    }
}
