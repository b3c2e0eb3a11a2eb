//! The circles and ellipses of a drawing.
//!
//! `svg` and `dxf` walk a file and hand each entity, with its `Transform`, to a `Drawing`. That
//! decides what is an item, what is the container, and what is a doubt.

mod contents;
mod dxf;
mod outline;
mod oval;
mod real;
mod svg;
mod transform;

pub use dxf::is_dxf;
pub use svg::is_svg;

use super::error::Parsed;
use super::request::{Found, Request};
use super::{Format, ReadOptions};

/// Reads an SVG or a DXF. It holds one packing, and `--pick` says what of it to take.
pub(super) fn read_drawing(text: &str, format: Format, request: Request) -> Parsed<Vec<Found>> {
    let read = if format == Format::Svg { svg::read_svg } else { dxf::read_dxf };
    let options = &ReadOptions { pick: None, ..request.options.clone() };
    let pick = request.options.pick.as_deref();
    Request { options, ..request }.one("", |reading| read(text, pick, reading))
}
