//! Checked instances and packings, whose numbers are exactly those that were written.

mod container;
pub mod digits;
mod invalid;
mod item;
pub mod kpc;
pub mod limits;
mod number;
mod packing;
pub mod rounding;

pub use container::{Container, Size};
pub use invalid::Invalid;
pub use item::{Item, Placement};
pub use number::{Number, excerpt};
pub use packing::{Document, Instance, Packing};
