//! The circles and ellipses of a drawing.
//!
//! `svg` and `dxf` walk a file and hand each entity, with its `Transform`, to a `Drawing`. That
//! decides what is an item, what is the container, and what is a doubt.

pub mod contents;
pub mod dxf;
pub mod outline;
pub mod oval;
pub mod real;
pub mod svg;
pub mod transform;

use crate::formats::build::{Found, Request};
use crate::formats::error::Parsed;
use crate::formats::format::Format;
use crate::formats::options::ReadOptions;
use dxf::walk::read_dxf;
use svg::walk::read_svg;

/// Reads an SVG or a DXF. It holds one packing, and `--pick` says what of it to take.
pub fn read_drawing(text: &str, format: Format, request: Request) -> Parsed<Vec<Found>> {
    let read = if format == Format::Svg { read_svg } else { read_dxf };
    let options = &ReadOptions { pick: None, ..request.options.clone() };
    let pick = request.options.pick.as_deref();
    Request { options, ..request }.one("", |reading| read(text, pick, reading))
}
