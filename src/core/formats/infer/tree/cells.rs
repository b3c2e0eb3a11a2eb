//! Lays rows, records and columns out as a table's cells.

use std::borrow::Cow;
use std::collections::HashMap;

use super::arrays::MOST_COLUMNS;
use super::keys;
use super::kinds::{is_pair, row_cells};
use crate::formats::build::{Field, names_rotations, other_key, repeated_key};
use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::{Node, OnRow, Value};
use crate::problem::excerpt;

/// The cell of a list of numbers that is not spread over columns.
pub const MORE_NUMBERS: &str = "[…]";

/// A cell's heading and its text, which is empty for null.
pub type Cell<'t> = (Cow<'t, str>, Cow<'t, str>);

/// Items whose cells have headings.
pub enum Items<'t> {
    Records(Vec<&'t Node<'t>>),
    /// Each with its heading, and all as long.
    Columns(Vec<(&'t str, Vec<&'t Node<'t>>)>),
}

impl<'t> Items<'t> {
    /// Lines columns up with the first: lists by position, and a data frame's maps by key.
    pub fn of_columns(columns: &[(&'t str, &'t Node<'t>)]) -> Parsed<Self> {
        let (first_heading, first) = columns[0];
        let align = |&(heading, column): &(&'t str, &'t Node<'t>)| {
            if column.len() != first.len() {
                let [one, other] = [first_heading, heading].map(plural);
                let what = format!("there are {} {one} but {} {other}", first.len(), column.len());
                return Err(column.blame(malformed(what)));
            }
            let pairs = column.entries().iter().zip(first.entries());
            if pairs.into_iter().all(|((key, _), (due, _))| key == due) {
                return Ok((heading, column.children().collect()));
            }
            let by_key: HashMap<_, _> =
                column.entries().iter().map(|(key, it)| (key, it)).collect();
            let cells = first.entries().iter().map(|(key, _)| {
                let lack = || format!("`{}` has no row `{}`", excerpt(heading), excerpt(key));
                by_key.get(key).copied().ok_or_else(|| column.blame(malformed(lack())))
            });
            Ok((heading, cells.collect::<Parsed<_>>()?))
        };
        columns.iter().map(align).collect::<Parsed<_>>().map(Self::Columns)
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Records(records) => records.len(),
            Self::Columns(columns) => columns[0].1.len(),
        }
    }

    /// Visits each item's cells, with its line.
    pub fn each(&self, mut visit: impl FnMut(usize, &[Cell<'t>]) -> Parsed<()>) -> Parsed<()> {
        let mut cells = Vec::new();
        (0..self.count()).try_for_each(|index| {
            cells.clear();
            let (start, spread) = match self {
                Self::Records(records) => {
                    (records[index], spread_record(records[index], &mut cells))
                }
                Self::Columns(columns) => {
                    let mut each =
                        columns.iter().map(|(heading, column)| (*heading, column[index]));
                    let spread = each.try_for_each(|(key, value)| spread(key, value, &mut cells));
                    (columns[0].1[index], spread)
                }
            };
            let outcome = spread.and_then(|()| visit(start.line as usize, &cells));
            outcome.map_err(|fault| start.blame(Fault { item: Some(index + 1), ..fault }))
        })
    }

    /// Every heading that any item has, in the order of their first use, and how many items have it.
    pub fn headings(&self) -> Parsed<Vec<(String, usize)>> {
        let mut headings: Vec<(String, usize)> = Vec::new();
        self.each(|_, cells| {
            for (hint, (heading, _)) in cells.iter().enumerate() {
                match position(headings.iter().map(|(known, _)| known), hint, heading) {
                    Some(known) => headings[known].1 += 1,
                    None if headings.len() < MOST_COLUMNS || Field::named(heading).is_some() => {
                        headings.push((heading.to_string(), 1));
                    }
                    None => {}
                }
                if headings.len() > 2 * MOST_COLUMNS {
                    return Err(malformed("the items have too many different keys"));
                }
            }
            Ok(())
        })?;
        Ok(headings)
    }

    /// Visits each item as a row under `headings`, with `shared` as its last cell.
    pub fn each_row(
        &self,
        headings: &[String],
        shared: Option<&'t str>,
        on_row: &mut OnRow,
    ) -> Parsed<()> {
        self.each(|line, cells| {
            let mut filled = vec![None; headings.len()];
            for (hint, (heading, text)) in cells.iter().enumerate() {
                let column = position(headings.iter(), hint, heading);
                if column.is_some_and(|column| filled[column].replace(text.as_ref()).is_some()) {
                    return Err(repeated_key(heading));
                }
            }
            let row: Vec<&str> =
                filled.iter().map(|cell| cell.unwrap_or("")).chain(shared).collect();
            on_row(line, &row)
        })
    }
}

/// Items mostly have their keys in one order, so `hint` is tried first.
fn position<'h>(
    mut headings: impl Iterator<Item = &'h String> + Clone,
    hint: usize,
    heading: &str,
) -> Option<usize> {
    match headings.clone().nth(hint) {
        Some(hinted) if hinted == heading => Some(hint),
        _ => headings.position(|known| known == heading),
    }
}

fn plural(heading: &str) -> String {
    match Field::named(heading) {
        Some(Field::R) => "radii".into(),
        _ if heading == "centers" => heading.into(),
        _ => format!("values of `{}`", excerpt(heading)),
    }
}

fn spread_record<'t>(record: &'t Node<'t>, cells: &mut Vec<Cell<'t>>) -> Parsed<()> {
    if !matches!(record.value, Value::Map(_)) {
        return Err(malformed("expected an item with keys, like the others"));
    }
    record.entries().iter().try_for_each(|(key, value)| spread(key, value, cells))
}

/// Adds the cells of one value. Those of a short list or map get headings such as `axes.0`.
fn spread<'t>(key: &'t str, value: &'t Node<'t>, cells: &mut Vec<Cell<'t>>) -> Parsed<()> {
    let text = |node: &'t Node<'t>| {
        let first = std::iter::successors(Some(node), |it| it.elements().first()).last();
        Cow::from(node.text().unwrap_or(match first {
            _ if node.is_leaf() => "",
            Some(first) if first.is_number() => MORE_NUMBERS,
            _ => "…",
        }))
    };
    let inner = |name: &str| format!("{}.{}", excerpt(key), excerpt(name)).into();
    match &value.value {
        Value::List(_) if other_key(key) == Some("vertices") || names_rotations(key) => {
            cells.push((key.into(), written_out(value).into()));
        }
        Value::List(point) if keys::names_point(key) && value.is_flat() => match &point[..] {
            [x, y] => cells.extend([("x".into(), text(x)), ("y".into(), text(y))]),
            _ => return Err(malformed("a point must have two numbers, [x, y]")),
        },
        Value::Map(_) if keys::names_point(key) || keys::wraps_item(key) => {
            spread_record(value, cells)?;
        }
        Value::List(list) if list.len() == 1 => cells.push((key.into(), text(&list[0]))),
        Value::List(list) if is_pair(value) => {
            cells
                .extend(["0", "1"].into_iter().zip(list).map(|(name, it)| (inner(name), text(it))));
        }
        Value::Map(entries) => {
            cells.extend(entries.iter().take(32).map(|(name, it)| (inner(name), text(it))));
        }
        _ => cells.push((key.into(), text(value))),
    }
    Ok(())
}

/// Nested lists as a table's cell would hold them.
fn written_out(node: &Node) -> String {
    match node.is_list() {
        true => format!("[{}]", node.children().map(written_out).collect::<Vec<_>>().join(", ")),
        false => node.text().unwrap_or("…").to_owned(),
    }
}

/// Visits rows that are lists.
pub fn each_list<'t>(rows: impl Iterator<Item = &'t Node<'t>>, on_row: &mut OnRow) -> Parsed<()> {
    let mut cells = Vec::new();
    rows.into_iter().try_for_each(|row| {
        cells.clear();
        cells.extend(row_cells(row).map(|cell| cell.text().unwrap_or("")));
        let outcome = match row.is_list() && row_cells(row).all(Node::is_leaf) {
            true => on_row(row.line as usize, &cells),
            false => Err(malformed("expected a row of numbers, like the others")),
        };
        outcome.map_err(|fault| row.blame(fault))
    })
}
