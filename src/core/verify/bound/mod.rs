//! Proved lower bounds on the size of a container.
//!
//! A search proposes a tree of boxes of angles, with multipliers at each leaf. Only this module can
//! make a [`Claim`] of it. docs/internals/bounds.md has the whole argument. From the bottom up:
//!
//! - `angles`: the grid that boxes lie on;
//! - `body` and `room`: a convex item and a container, as the argument sees them;
//! - `kinds`: the one place that tells the kinds of item and container apart;
//! - `claim`: what is proved in the end;
//! - `area`: the bound that needs no tree;
//! - `relaxation`: a few items with their rules dropped, and their symmetry;
//! - `tables`: lower bounds on contact distances and extents, over a box;
//! - `replay`: the check of a leaf, and the joining of leaves into a tree.

mod angles;
mod area;
mod body;
mod claim;
mod kinds;
mod outline;
mod relaxation;
mod replay;
mod room;
mod tables;
#[cfg(test)]
mod tests;

pub use angles::{HALF, QUARTER, STEP, Span, TURN, direction, nearest_step};
pub use area::{by_area, item_area};
pub use body::Body;
pub use claim::Claim;
pub use kinds::can_join;
pub use relaxation::{MAX_BODIES, Relaxation, Variable};
pub use replay::{Leaf, PairLoad, Refuted, Ring, WallLoad};
pub use room::{Question, Room};
pub use tables::{EXTENT_CELLS, PATCH_CELLS, Tables};
