//! Proved bounds on one item.

pub mod body;
pub mod border;
pub mod discs;
pub mod oval;
pub mod polygon;
pub mod profile;
pub mod rotation;
pub mod shape;
pub mod slab;
