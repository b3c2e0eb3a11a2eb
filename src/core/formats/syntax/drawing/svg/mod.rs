//! SVG. The renderer that we link keeps only floats of single precision, so it cannot do this job.

pub mod clip;
pub mod document;
pub mod element;
pub mod paint;
pub mod path;
pub mod style;
pub mod values;
pub mod walk;
