//! Proposals in floating point: where to look, when to stop, and what to show. A referee can skip this.
//!
//! The proof takes only plain floats from here, and containers and centres that it then checks. Its
//! bounds hold for any such proposal, so a fault here may widen a bound but cannot falsify it.

pub mod calipers;
pub mod container;
pub mod egg;
pub mod ellipse;
mod item;
pub mod outline;
pub mod pair;
