//! Numbers that are sure to hold a true value.

pub mod angle;
pub mod distance;
pub mod interval;
pub mod precise;
pub mod winding;
