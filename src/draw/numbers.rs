//! The table of each item's numbers, as they were written, that a page shows on pointing.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use crate::problem::{ExactShape, Item, Number, Packing, Placement, Value};

/// The columns that every table has, after the name and any other keys of shapes.
const USUAL: [&str; 8] = ["r", "a", "b", "p", "t", "x", "y", "theta"];
/// The columns that come last, where some item has them.
const RARE: [&str; 4] = ["theta_deg", "sheet", "rotations_deg", "fixed"];
/// More vertices or angles than this would not fit on the screen.
const MOST_LISTED: usize = 24;

#[derive(Serialize)]
pub struct Numbers {
    columns: Vec<&'static str>,
    rows: Vec<Vec<Option<Cell>>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Cell {
    Text(String),
    Exponent(u32),
    /// The index of the first item that has the same list in this column.
    SameAs([usize; 1]),
}

impl Numbers {
    pub fn of(packing: &Packing) -> Self {
        let all = || packing.items().iter().zip(packing.placements()).map(entries);
        let used: HashSet<&str> = all().flatten().map(|(key, _)| key).collect();
        let is_extra = |key: &&str| used.contains(key) && !USUAL.contains(key);
        let mut columns = vec!["name"];
        columns.extend(ExactShape::KEYS.into_iter().filter(is_extra).chain(USUAL));
        columns.extend(RARE.into_iter().filter(is_extra));

        let mut first_with = HashMap::new();
        let row = |(index, entries): (usize, Vec<(&'static str, Value)>)| {
            let cell = |column: &&'static str| {
                let (key, value) = entries.iter().find(|(key, _)| key == column)?;
                let text = text_of(value);
                if matches!(value, Value::Numbers(_) | Value::Points(_) | Value::List(_)) {
                    let first = *first_with.entry((*key, text.clone())).or_insert(index);
                    if first < index {
                        return Some(Cell::SameAs([first]));
                    }
                }
                let exponent = text.parse().ok().filter(|_| *key == "p");
                Some(exponent.map_or(Cell::Text(text), Cell::Exponent))
            };
            columns.iter().map(cell).collect()
        };
        let rows = all().enumerate().map(row).collect();
        Self { columns, rows }
    }
}

fn entries((item, place): (&Item, &Placement)) -> Vec<(&'static str, Value)> {
    let mut keys = item.shape().parameters();
    let has_radius = keys.0.iter().any(|(key, _)| *key == "r");
    keys.push("x", place.x());
    keys.push("y", place.y());
    if !has_radius || item.rotations().is_some() {
        let (unit, angle) = place.angle().entry();
        keys.push(unit, angle);
    }
    keys.0.extend(place.given_sheet().map(|sheet| ("sheet", sheet.into())));
    keys.0.extend(item.name().map(|name| ("name", name.into())));
    keys.0.extend(item.rotations().map(|all| ("rotations_deg", Value::Numbers(all.clone()))));
    keys.0.extend(item.fixed_pose().map(|_| ("fixed", "true".into())));
    keys.0
}

fn text_of(value: &Value) -> String {
    match value {
        Value::Word(word) => word.to_string(),
        Value::Number(number) => number.text().into(),
        Value::Numbers(numbers) => listed(numbers, Number::to_string),
        Value::Points(points) => listed(points, |[x, y]| format!("[{x}, {y}]")),
        Value::List(all) => listed(all, |part| format!("[{}]", text_of(part))),
    }
}

fn listed<T>(all: &[T], text: impl Fn(&T) -> String) -> String {
    let rest = (all.len() > MOST_LISTED).then(|| format!("and {} more", all.len() - MOST_LISTED));
    all.iter().take(MOST_LISTED).map(text).chain(rest).collect::<Vec<_>>().join(", ")
}
