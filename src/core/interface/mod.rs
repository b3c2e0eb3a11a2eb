//! The public face of this crate: keys and values, options, reports and the one error type.

mod arrays;
pub mod building;
pub mod error;
pub mod reading;
pub mod report;
pub mod spec;
pub mod value;
