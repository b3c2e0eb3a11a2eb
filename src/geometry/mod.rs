//! Eggs, containers and poses in floating point.
//!
//! Everything here is an estimate that is good to rounding error. Proofs are in `verify`.

mod container;
mod egg;
mod layout;
mod placed;
mod root;

pub use container::{Region, Shape, Wall, side_per_apothem, wall_normal};
#[cfg(test)]
pub use egg::CONVEXITY_LIMIT;
pub use egg::{Egg, EggKind, Support};
pub use layout::Layout;
pub use placed::{Placed, Pose, Separation};
pub use root::bracketed_root;

/// A point or a direction in the plane.
pub type Vector = nalgebra::Vector2<f64>;

/// The unit vector at `angle` radians anticlockwise from the x axis.
pub fn unit(angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    Vector::new(cos, sin)
}
