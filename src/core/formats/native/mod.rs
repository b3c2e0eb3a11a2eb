//! Our own format, in YAML or JSON.

mod entries;
mod from_tree;
mod json;
mod scalar;
mod schema;
mod to_tree;
mod write;
mod yaml;

pub(super) use from_tree::{read_container_node, read_node};
pub(super) use json::{after_log, read_json};
pub(super) use schema::{KEYS, set_key};
pub(super) use write::{write_json, write_yaml};
#[cfg(test)]
pub(super) use yaml::read_whole;
pub(super) use yaml::{read_container, read_item, read_yaml, read_yaml_tree};
