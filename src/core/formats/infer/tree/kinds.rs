//! Tells rows, records, columns and our own format by their looks.

use super::keys;
use crate::formats::build::Field;
use crate::formats::syntax::{Node, is_numeral};

pub fn is_pair(node: &Node) -> bool {
    node.len() == 2 && node.is_flat()
}

/// Whether it is `[x, y, r]`, `[[x, y], r]` or the like. A pair of pairs is rather two rows.
pub fn is_row(node: &Node) -> bool {
    let cells = node.elements();
    cells.iter().all(|cell| cell.is_leaf() || is_pair(cell))
        && cells.iter().any(Node::is_leaf)
        && row_cells(node).any(may_be_number)
}

/// A run that diverged leaves NaN or null, and must be reported like any other.
fn may_be_number(cell: &Node) -> bool {
    cell.text().is_none_or(|text| text.parse::<f64>().is_ok() || is_numeral(text))
}

/// A row's cells, with the lists in it spread out.
pub fn row_cells<'t>(row: &'t Node<'t>) -> impl Iterator<Item = &'t Node<'t>> {
    let spread = |cell: &'t Node<'t>| match cell.len() > 0 && cell.is_flat() {
        true => cell.elements(),
        false => std::slice::from_ref(cell),
    };
    row.elements().iter().flat_map(spread)
}

/// Whether it is made of rows. A few may be damaged, which reading them then reports.
pub fn is_rows(node: &Node) -> bool {
    let rows = node.children().filter(|row| is_row(row)).count();
    let is_shallow = |child: &Node| child.is_leaf() || child.is_flat() || is_row(child);
    // An array of shape (n, 1, 3) is n items, and not n packings of one.
    let is_boxed =
        |child: &Node| matches!(child.elements(), [only] if only.is_flat() && is_row(only));
    2 * rows > node.len()
        || rows > 0 && node.children().all(is_shallow)
        || node.len() > 1 && node.children().all(is_boxed)
}

/// Whether it is a list of words, such as the names of columns.
pub fn is_words(node: &Node) -> bool {
    let is_word = |cell: &Node| cell.text().is_some_and(|text| !is_numeral(text));
    !node.elements().is_empty() && node.elements().iter().all(is_word)
}

/// Whether it has one value for each item: a list, or a data frame's map from row to value.
pub fn is_column(node: &Node) -> bool {
    let is_short = |cell: &Node| cell.len() <= 4 && cell.children().all(Node::is_leaf);
    node.children().next().is_some_and(is_short)
}

/// Whether a record gives an item's centre.
pub fn is_placed(record: &Node) -> bool {
    let has = |field| {
        let entries = record.entries().iter();
        entries
            .filter(|(_, value)| value.is_leaf())
            .any(|(key, _)| Field::named(key) == Some(field))
    };
    let holds_center = |key: &str, value: &Node| match value.is_list() {
        true => value.len() >= 2 && value.is_flat() && keys::names_point(key),
        false => {
            value.len() > 0 && (keys::names_point(key) || keys::wraps_item(key)) && is_placed(value)
        }
    };
    has(Field::X) && has(Field::Y)
        || record.entries().iter().any(|(key, value)| holds_center(key, value))
}

pub fn is_size(field: Field) -> bool {
    matches!(field, Field::R | Field::Diameter | Field::A | Field::B)
}

/// Whether a record gives an item's size.
pub fn is_sized(record: &Node) -> bool {
    record.entries().iter().any(|(key, value)| {
        Field::named(key).is_some_and(is_size) || keys::wraps_item(key) && is_sized(value)
    })
}
