//! AutoCAD's DXF, as text.

mod entities;
mod walk;

pub use entities::is_dxf;
pub use walk::read_dxf;
