//! Packings as other programs write them: somewhere inside JSON, YAML or what Python prints.
//!
//! `search` finds whatever may be a packing, `choice` ranks those, and `packing` hands one to the
//! reader of tables, which alone decides what the columns mean and when they are ambiguous.

pub mod arrays;
pub mod cells;
pub mod choice;
pub mod facts;
pub mod items;
pub mod keys;
pub mod kinds;
pub mod leftovers;
pub mod packing;
pub mod place;
pub mod search;
pub use cells::MORE_NUMBERS;
