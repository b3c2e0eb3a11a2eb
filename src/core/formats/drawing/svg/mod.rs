//! SVG. The renderer that we link keeps only floats of single precision, so it cannot do this job.

mod document;
mod element;
mod style;
mod values;
mod walk;

pub use document::is_svg;
pub use walk::read_svg;
