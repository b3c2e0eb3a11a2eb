//! Shapes, containers and poses in floating point.
//!
//! Everything here is an estimate that is good to rounding error. Proofs are in `verify`.

mod center;
mod container;
mod contour;
mod egg;
mod fit;
mod layout;
mod minimise;
mod outline;
mod placed;
mod polygon;
mod region;
mod root;
mod rules;
mod shape;

pub use container::{ContainerShape, Sizing};
pub use contour::{CUTTING_ERROR, Contour, arcs_along};
pub use egg::{CONVEXITY_LIMIT, Egg, EggKind};
pub use layout::Layout;
pub use outline::{Cover, Edge, Outline, signed_area};
pub use placed::{Placed, Pose};
pub use polygon::{Polygon, side_per_apothem, wall_normal};
pub use region::{Boundary, Region, Wall};
pub use root::{bracketed_root, least_of_unimodal};
pub use rules::{FreeSize, Freedom, Rules, angle_between};
pub use shape::ItemShape;

/// A point or a direction in the plane.
pub type Vector = nalgebra::Vector2<f64>;

/// How far a shape extends along a direction, and where.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    /// The greatest dot product of the direction with a point of the shape.
    pub value: f64,
    pub point: Vector,
}

/// The unit vector at `angle` radians anticlockwise from the x axis.
pub fn unit(angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    Vector::new(cos, sin)
}

/// The vector a quarter turn anticlockwise.
pub fn left_of(vector: Vector) -> Vector {
    Vector::new(-vector.y, vector.x)
}
