//! The ovals and strokes of a drawing.
//!
//! `svg` and `dxf` walk a file and hand each entity, with its `Transform`, to a `Drawing`.
//! Each has a list of what it understands, and reports anything else that could change a shape.

pub mod contents;
pub mod dxf;
pub mod oval;
pub mod real;
pub mod stroke;
pub mod svg;
pub mod transform;
