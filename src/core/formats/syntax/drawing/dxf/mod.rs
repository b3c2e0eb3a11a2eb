//! AutoCAD's DXF, as text.

pub mod entities;
pub mod walk;
