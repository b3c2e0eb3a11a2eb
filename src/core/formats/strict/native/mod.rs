//! Our own format, in YAML or JSON.

pub mod entries;
pub mod from_tree;
pub mod json;
pub mod recognise;
pub mod scalar;
pub mod schema;
pub mod yaml;
