//! Proved bounds on the depth of one pair: how far one item must move to keep its clearance.

pub mod circles;
mod cover;
pub mod depth;
pub mod hulls;
mod interlock;
pub mod minkowski;
pub mod parting;
