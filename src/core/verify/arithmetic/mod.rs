//! Numbers that are sure to hold a true value.

pub mod angle;
pub mod distance;
pub mod winding;

// `problem` has these two, since it needs them to check an outline.
pub use crate::problem::{interval, precise};
