//! AutoCAD's DXF, as text.

pub mod entities;
pub mod paths;
pub mod walk;
