//! Proved bounds on the depth of one pair: how far one item must move to keep its clearance.

mod borders;
pub mod circles;
mod cover;
mod deepest;
pub mod depth;
pub mod hulls;
mod interlock;
pub mod minkowski;
pub mod outlines;
pub mod parting;
pub mod solid;
