//! Packings as other programs write them: somewhere inside JSON, YAML or what Python prints.
//!
//! `search` finds whatever may be a packing, `choice` ranks those, and `packing` hands one to the
//! reader of tables, which alone decides what the columns mean and when they are in doubt.

mod arrays;
mod cells;
mod choice;
mod facts;
mod items;
mod keys;
mod kinds;
mod literal;
mod packing;
mod place;
mod polypack;
mod search;
mod text;

pub(super) use choice::read_tree;
#[cfg(test)]
pub(super) use literal::parse;
pub(super) use text::{read_document, read_printed};
