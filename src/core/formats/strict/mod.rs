//! Formats with a fixed meaning: ours, and those of the published collections.

pub mod ampl;
pub mod cutting;
pub mod lai;
pub mod mueller;
pub mod native;
pub mod nesting;
pub mod packomania;
pub mod polypack;
pub mod table;

pub use cutting::recorded_packing;
pub use native::from_tree::{read_container_node, read_node};
pub use native::json::{after_log, read_json};
pub use native::recognise::{is_our_document, is_our_map, is_our_text};
pub use native::schema::set_key;
pub use native::yaml::{read_container, read_item, read_yaml};
pub use packomania::family::{Family, Radii};
pub use packomania::{family_of, own_layout};
pub use polypack::read_polypack;
pub use table::{each_line, given_lines, own_header, read_given, read_own_table};
