//! What a map states about the packings inside it.

use super::keys;
use super::keys::Role;
use super::kinds::{is_column, is_placed, is_words};
use crate::formats::build::{Field, names_rotations};
use crate::formats::infer::words::names_count;
use crate::formats::syntax::{Node, Value, fold};
use crate::problem::excerpt;

/// The most remarks that one map gives. Each packing below it is checked against all of them.
const MOST_REMARKS: usize = 500;
/// A longer string is a program or a log, and says nothing of the columns.
const LONGEST_REMARK: usize = 400;

/// A key with its value.
pub type Stated<'t> = (&'t str, &'t Node<'t>);

#[derive(Default)]
pub struct Facts<'t> {
    pub name: Option<Stated<'t>>,
    pub container: Option<Stated<'t>>,
    /// A number such as `container_radius`, which gives neither a shape nor a centre.
    pub container_size: Option<Stated<'t>>,
    pub count: Option<Stated<'t>>,
    /// Numbers under an item's keys, such as `r`, which may hold for every item.
    pub shared: Vec<(Field, Stated<'t>)>,
    /// The names of some rows' columns, as a data frame's `orient="split"` has them.
    pub headings: Option<Stated<'t>>,
    /// The metadata, each with its line and as `key: value`, for a table's rule of doubt to judge.
    pub remarks: Vec<(usize, String)>,
    /// A remark `key: [..]` on each array, which counts where it has a value for each item.
    pub arrays: Vec<(&'t Node<'t>, String)>,
}

impl<'t> Facts<'t> {
    pub fn of(map: &'t Node<'t>) -> Self {
        let mut facts = Self::default();
        map.entries().iter().for_each(|(key, value)| facts.take(key, value));
        // A radius beside a centre is that of one circle, such as the container.
        if is_placed(map) {
            facts.shared.clear();
        }
        facts.remark_on(map, 0);
        // A list, or JSON Lines, may start with its settings and end with a summary.
        if let [first, .., last] = map.elements() {
            let asides = [first, last].into_iter().filter(|it| !is_placed(it) && !holds_arrays(it));
            asides.for_each(|aside| facts.remark_on(aside, 0));
        }
        facts
    }

    fn take(&mut self, key: &'t str, value: &'t Node<'t>) {
        let is_array = is_column(value) && !keys::names_items(key) && !keys::names_by_product(key);
        if is_array && self.arrays.len() < MOST_REMARKS {
            self.arrays.push((value, format!("{}: [..]", excerpt(key))));
        }
        let slot = match fold(key).as_str() {
            "container" if value.value != Value::Null => &mut self.container,
            "name" if value.text().is_some() => &mut self.name,
            "columns" | "header" | "headers" | "fields" if is_words(value) => &mut self.headings,
            _ if !value.is_number() => return,
            _ if names_count(key) => &mut self.count,
            _ if keys::names_walls(key) => &mut self.container_size,
            _ => {
                let field = keys::field(key).filter(|_| self.shared.len() < 20);
                return self.shared.extend(field.map(|field| (field, (key, value))));
            }
        };
        slot.get_or_insert((key, value));
    }

    fn remark_on(&mut self, map: &Node, depth: usize) {
        for (key, value) in map.entries() {
            // A container may well be a hexagon, or be turned by degrees.
            if self.remarks.len() == MOST_REMARKS || keys::names_walls(key) {
                continue;
            }
            let said = match &value.value {
                Value::Scalar(text) if text.len() <= LONGEST_REMARK => text.to_string(),
                Value::List(words)
                    if words.len() <= 16 && (is_words(value) || names_rotations(key)) =>
                {
                    let words: Vec<&str> = words.iter().filter_map(Node::text).collect();
                    format!("[{}]", words.join(", "))
                }
                // The metadata of another packing says nothing of this one.
                Value::Map(_) if depth < 3 && !holds_arrays(value) => {
                    self.remark_on(value, depth + 1);
                    continue;
                }
                _ => continue,
            };
            if key.len() + said.len() <= 2 * LONGEST_REMARK {
                self.remarks.push((value.line as usize, format!("{key}: {said}")));
            }
        }
    }
}

/// Whether a map may hold a packing of its own.
fn holds_arrays(map: &Node) -> bool {
    map.entries().iter().any(|(key, value)| {
        let is_x = || matches!(keys::role(key), Some((Role::Of(Field::X), _)));
        value.is_list() && (!value.is_flat() || is_x())
    })
}
