//! Formats with a fixed meaning: ours, and those of the published collections.

pub mod ampl;
pub mod lai;
pub mod mueller;
pub mod native;
pub mod packomania;
pub mod polypack;

pub use native::from_tree::{read_container_node, read_node};
pub use native::json::{after_log, read_json};
pub use native::schema::{KEYS, set_key};
pub use native::yaml::{read_container, read_item, read_yaml};
pub use packomania::family::Family;
pub use polypack::read_polypack;
