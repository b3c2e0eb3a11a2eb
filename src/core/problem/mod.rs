//! Checked instances and packings, whose numbers are exactly those that were written.

mod angle;
pub mod congruence;
mod container;
pub mod digits;
mod egg;
pub mod interval;
mod invalid;
mod item;
mod length;
pub mod limits;
mod number;
mod objective;
pub mod outline;
mod packing;
mod parameters;
mod placement;
mod polygon;
pub mod precise;
pub mod rounding;
mod size;
pub mod sizes;
mod vertices;

pub use angle::Angle;
pub use container::{Center, Container};
pub use egg::ExactEgg;
pub use invalid::Invalid;
pub use item::{ExactShape, Item};
pub use number::{Number, excerpt};
pub use objective::Objective;
pub use outline::{ExactOutline, Ring};
pub use packing::{Document, Instance, Packing, Spacing};
pub use parameters::{Parameters, Value};
pub use placement::Placement;
pub use polygon::{ExactPolygon, RegularSize, SharpPolygon};
pub use size::{Restriction, Size};
pub use vertices::Vertices;
