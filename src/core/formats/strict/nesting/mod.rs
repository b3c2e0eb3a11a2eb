//! The formats of nesting programs: sparrow's and jagua-rs's, packingsolver's, and ESICUP's.
//!
//! All use anticlockwise degrees, and turn an outline about its own origin before they move it.

mod esicup;
mod key;
mod lot;
mod packingsolver;
mod rings;
mod sparrow;
mod sparrow_svg;

pub use esicup::{is_esicup, read_esicup};
pub use sparrow_svg::{is_sparrow_svg, read_sparrow_svg};

use crate::formats::build::{Found, Request};
use crate::formats::error::Parsed;
use crate::formats::format::Format;
use crate::formats::syntax::Node;
use key::{Key, Seen};

/// The nesting format that a tree is in, if any.
pub fn format_of(root: &Node) -> Option<Format> {
    let has = |key| root.get(key).is_some();
    let any_of = |list, test: &dyn Fn(&Node) -> bool| {
        root.get(list).is_some_and(|all| all.elements().iter().any(test))
    };
    let has_shape = |node: &Node| node.get("shape").is_some_and(|shape| !shape.is_leaf());
    let is_part = |item: &Node| item.get("demand").is_some() && has_shape(item);
    let is_bin = |bin: &Node| {
        let first = |list| bin.get(list).and_then(|all| all.elements().first());
        first("items").is_some_and(|item| item.get("itemshapes").is_some())
            || first("shape").is_some_and(|side| side.get("xs").is_some())
    };
    let has_stock = ["stripheight", "strip", "bins", "objects"].into_iter().any(has);
    if has_stock && any_of("items", &is_part) || has("stripwidth") && has("layout") {
        return Some(Format::Sparrow);
    }
    (has("bintypes") && has("itemtypes") || any_of("bins", &is_bin))
        .then_some(Format::Packingsolver)
}

/// Reads the JSON of sparrow or of packingsolver.
pub fn read_tree(format: Format, root: &Node, request: Request) -> Parsed<Vec<Found>> {
    let seen = Seen::default();
    let root = Key::root(root, &seen);
    let mut found = match format {
        Format::Sparrow => request.one("", |reading| sparrow::read(root, reading)),
        _ => packingsolver::read(root, request),
    }?;
    for loaded in found.iter_mut().flat_map(|found| &mut found.loaded) {
        loaded.account.format = Some(format);
    }
    Ok(found)
}
