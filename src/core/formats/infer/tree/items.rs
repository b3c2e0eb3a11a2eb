//! Reads the items of something that the search found, by handing them to a table's reader.

use std::cell::Cell;

use super::cells::{Items, each_list};
use super::facts::Stated;
use super::keys;
use super::kinds::{is_pair, is_placed, is_size, is_words, row_cells};
use super::place::Place;
use crate::formats::account::Leftover;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Field, Reading, Record};
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::formats::infer::doubt::remarks::NAME_THE_COLUMNS;
use crate::formats::infer::doubt::shapes::check_common_radius;
use crate::formats::infer::table::grid::{Grid, names_polygons, read_grid};
use crate::formats::infer::table::programs::OPENCV_HEADINGS;
use crate::formats::strict::set_key;
use crate::formats::syntax::{Comment, Node, fold, half};
use crate::problem::{Item, excerpt};

pub struct ItemReader<'s, 't> {
    pub place: &'s Place<'t>,
    pub remarks: &'s [Comment<'s>],
    /// Set to the key that gave every item's size, if one did.
    pub size_used: Cell<Option<Stated<'t>>>,
}

impl<'t> ItemReader<'_, 't> {
    pub fn read_rows(&self, customary: &[&str], reading: &mut Reading) -> Parsed<()> {
        let rows = self.place.node;
        let header = rows.elements().first().filter(|first| is_words(first));
        let body = || rows.children().skip(usize::from(header.is_some()));
        let first = body().next().unwrap_or(rows);
        let width = row_cells(first).count();
        let beside = self.place.facts_around().next().and_then(|facts| facts.headings);
        let named = header.or(beside.map(|(_, words)| words).filter(|words| words.len() == width));
        let mut headings: Option<Vec<String>> = match (named, first.elements()) {
            (Some(words), _) => {
                Some(words.children().flat_map(Node::text).map(String::from).collect())
            }
            (None, [center, axes, angle])
                if is_pair(center) && is_pair(axes) && angle.is_leaf() =>
            {
                Some(OPENCV_HEADINGS.map(String::from).into())
            }
            _ => None,
        };
        let has_item = reading.options.item.is_some();
        if headings.is_none() && width == 2 && self.stated_size().is_some() {
            headings = Some(vec!["x".into(), "y".into()]);
        }
        if headings.is_none() && width > 2 && reading.options.columns.is_none() && !has_item {
            self.check_third_column(body())?;
        }
        let grid = Grid { headings: headings.as_deref(), customary, remarks: self.remarks };
        read_grid(grid, &|on_row| each_list(body(), on_row), reading)?;
        let size = if reading.items.is_empty() { self.shared_size(reading)? } else { None };
        size.map_or(Ok(()), |size| apply_size(size, reading))
    }

    /// Refuses to take a third number for a radius, where the keys suggest a z or an angle.
    fn check_third_column(&self, mut rows: impl Iterator<Item = &'t Node<'t>>) -> Parsed<()> {
        let key = self.place.key();
        let what = match self.stated_size() {
            _ if keys::names_circles(key) && keys::role(key).is_none() => return Ok(()),
            _ if keys::role(key).is_some() && !fold(key).contains("coord") => {
                format!("a point must have two numbers, but those of `{}` have more", excerpt(key))
            }
            Some((_, (name, radius)))
                if !may_be_containers(name)
                    && rows.any(|row| row_cells(row).nth(2).and_then(value) != value(radius)) =>
            {
                format!("`{}` gives a size, so the third column may be no radius", excerpt(name))
            }
            _ => return Ok(()),
        };
        Err(self.place.node.blame(ambiguous(what, NAME_THE_COLUMNS)))
    }

    pub fn read_records(&self, all: &[&'t Node<'t>], reading: &mut Reading) -> Parsed<()> {
        let mut records = all;
        // JSON Lines may start with a line of settings, and end with a summary.
        if let [first, rest @ ..] = records
            && is_aside(first, rest.first())
        {
            records = rest;
        }
        if let [rest @ .., last] = records
            && is_aside(last, rest.last())
        {
            records = rest;
        }
        for aside in
            [all.first(), all.last()].into_iter().flatten().filter(|_| records.len() < all.len())
        {
            if records.iter().any(|record| std::ptr::eq(*record, *aside)) {
                continue;
            }
            if aside
                .children()
                .any(|it| is_placed(it) || it.len() > 2 && it.children().all(Node::is_number))
            {
                return Err(aside.blame(malformed("this record may be an item, but has other keys than the rest: mend or remove it")));
            }
            let is_outline = |it: &Node| it.len() > 2 && it.children().all(is_pair);
            let what = "a first or last record that has none of an item's keys was ignored";
            match aside.children().filter(|it| it.is_number()).count() {
                0..3 if !aside.children().any(is_outline) => reading.account.note(what),
                _ => reading.account.warn(what),
            }
            reading.account.leave(
                Leftover::Key,
                aside.len(),
                format!("the keys of the record at line {}", aside.line),
            );
        }
        if reading.options.columns.is_none() {
            check_one_level(records)?;
        }
        self.read_headed(&Items::Records(records.to_vec()), reading)
    }

    pub fn read_headed(&self, items: &Items<'t>, reading: &mut Reading) -> Parsed<()> {
        let counted = items.headings()?;
        let is_given = reading.options.columns.is_some();
        if !is_given && mixes_spellings(&counted, items.count()) {
            return read_one_by_one(items, reading);
        }
        let mut headings: Vec<String> = counted.into_iter().map(|(heading, _)| heading).collect();
        // In d3's nodes these two count levels, and `height` is no axis.
        if !is_given && LEVELS.iter().all(|level| headings.iter().any(|heading| heading == level)) {
            headings.retain(|heading| !LEVELS.contains(&heading.as_str()));
            reading.account.leave_named(Leftover::Key, LEVELS.map(|key| format!("`{key}`")));
        }
        let fields: Vec<Field> = headings.iter().filter_map(|name| Field::named(name)).collect();
        if !is_given {
            self.check_shared_shape(&fields, reading)?;
        }
        let has_own = fields.iter().copied().any(is_size)
            || names_polygons(&headings) && !fields.contains(&Field::X);
        let size = match has_own || reading.options.item.is_some() {
            true => None,
            false => self.shared_size(reading)?,
        };
        // As a column, one size for all meets the same doubt as any other.
        let column = size.filter(|_| !is_given);
        let all =
            [&headings[..], column.map(|(field, _)| field.key().to_owned()).as_slice()].concat();
        let shared = column.and_then(|(_, (_, size))| size.text());
        let grid = Grid { headings: Some(&all), customary: &[], remarks: self.remarks };
        read_grid(grid, &|on_row| items.each_row(&headings, shared, on_row), reading)?;
        size.map_or(Ok(()), |size| apply_size(size, reading))
    }

    /// Refuses to pass over an `a`, `b`, `p`, `t` or angle that may hold for every item.
    fn check_shared_shape(&self, fields: &[Field], reading: &Reading) -> Parsed<()> {
        let has = |wanted: &[Field]| fields.iter().any(|field| wanted.contains(field));
        let has_item = reading.options.item.is_some();
        let is_sized =
            fields.iter().copied().any(is_size) || reading.options.radius.is_some() || has_item;
        let matters = |field: Field| match field {
            Field::A | Field::B => !is_sized,
            Field::P | Field::T => has(&[Field::A]) && !has(&[field]),
            _ => {
                field.is_angle()
                    && (has(&[Field::A]) || has_item)
                    && !fields.iter().any(|it| it.is_angle())
            }
        };
        let mut shared = self.place.facts_around().flat_map(|facts| &facts.shared);
        let Some((_, (key, stated))) = shared.find(|(field, _)| matters(*field)) else {
            return Ok(());
        };
        let what = format!("`{}` may hold for every item, unless each has its own", excerpt(key));
        let flag = match is_sized {
            true => [Setting::Columns.choose(" to pass over it")],
            false => [Setting::Radius.choose(" R for circles")],
        };
        Err(stated.blame(ambiguous(what, flag)))
    }

    /// The nearest radius or diameter around the items. Of several, the plainest key counts.
    fn stated_size(&self) -> Option<(Field, Stated<'t>)> {
        self.place.facts_around().find_map(|facts| {
            let sizes =
                facts.shared.iter().filter(|(of, _)| matches!(of, Field::R | Field::Diameter));
            sizes.min_by_key(|(_, (key, _))| (may_be_containers(key), *key == "R")).copied()
        })
    }

    /// The one size for items that have only centres, unless `--radius` gives it.
    fn shared_size(&self, reading: &mut Reading) -> Parsed<Option<(Field, Stated<'t>)>> {
        let Some(size @ (_, (key, stated))) = self.stated_size() else { return Ok(None) };
        let said = format!("`{}: {}`", excerpt(key), excerpt(stated.text().unwrap_or_default()));
        if let Some(given) = &reading.options.radius {
            reading.account.note(format!("--radius {given} was used, and not {said}"));
            return Ok(None);
        }
        // Papers write R for the container, and r for the items.
        if key == "R" {
            let what = format!("{said} may be the container's size, and not the items'");
            return Err(stated.blame(ambiguous(what, [Setting::Radius.choose(" R")])));
        }
        reading.account.assume(format!("{said} gives every item's size"));
        self.size_used.set(Some((key, stated)));
        Ok(Some(size))
    }
}

/// Gives one size to items that have none yet, unless it seems to be the container's.
fn apply_size((field, (key, stated)): (Field, Stated), reading: &mut Reading) -> Parsed<()> {
    let apply = |reading: &mut Reading| {
        let size = reading.number(key, stated.text().unwrap_or_default())?;
        let radius = if field == Field::R { size } else { half(&size)? };
        if reading.placements.len() > 1 && !keys::names_items(key) {
            check_common_radius(&radius, &reading.placements)?;
        }
        if reading.items.is_empty() { reading.fill_with(&Item::circle(radius)?) } else { Ok(()) }
    };
    apply(reading).map_err(|fault| stated.blame(fault))
}

/// d3's keys for a node's distance from the root, and from its farthest leaf.
const LEVELS: [&str; 2] = ["depth", "height"];

fn value(node: &Node) -> Option<f64> {
    node.text()?.parse().ok()
}

/// Whether programs also use this key for their container's size.
fn may_be_containers(key: &str) -> bool {
    key == "R" || matches!(fold(key).as_str(), "radius" | "diameter")
}

/// Whether a record has nothing in common with the item next to it.
fn is_aside(record: &Node, item: Option<&&Node>) -> bool {
    let Some(item) = item.filter(|item| is_placed(item)) else { return false };
    let is_items = |key: &str| {
        Field::named(key).is_some_and(|field| field != Field::Name)
            || item.entries().iter().take(100).any(|(other, _)| other == key)
    };
    !record.entries().is_empty() && !record.entries().iter().any(|(key, _)| is_items(key))
}

/// d3's `descendants()` lists parents beside the children that lie inside them.
fn check_one_level(records: &[&Node]) -> Parsed<()> {
    let level = |record: &Node, key: &str| {
        let stated = record.entries().iter().find(|(other, _)| other == key);
        stated.filter(|(_, level)| level.is_number()).and_then(|(_, level)| value(level))
    };
    let Some(top) = records.first().and_then(|first| level(first, LEVELS[0])) else {
        return Ok(());
    };
    let is_parent = |record: &&&Node| level(record, LEVELS[1]).is_some_and(|height| height > 0.0);
    let has_levels = records.iter().any(|record| level(record, LEVELS[0]) != Some(top));
    let Some(parent) = records.iter().find(is_parent).filter(|_| has_levels) else { return Ok(()) };
    let what = "`depth` and `height` show a hierarchy, whose circles lie inside each other";
    Err(parent.blame(ambiguous(
        what,
        [Remedy::Edit("only its leaves"), Setting::Columns.choose(" to read all as one packing")],
    )))
}

/// Whether some items have `r` or `theta` where others have `diameter`, `theta_deg` or the like.
fn mixes_spellings(headings: &[(String, usize)], items: usize) -> bool {
    let quantity = |heading: &str| match Field::named(heading)? {
        Field::Diameter => Some(Field::R),
        angle if angle.is_angle() => Some(Field::Theta),
        field => Some(field),
    };
    let all: Vec<Field> = headings.iter().filter_map(|(heading, _)| quantity(heading)).collect();
    let partial = headings.iter().filter(|(_, count)| *count < items);
    let mut partial = partial.filter_map(|(heading, _)| quantity(heading));
    partial.any(|field| all.iter().filter(|other| **other == field).count() > 1)
}

/// Such items make no table. They were typed by hand, so every key must be known.
fn read_one_by_one(items: &Items, reading: &mut Reading) -> Parsed<()> {
    reading.angles.distrust_theta();
    items.each(|_, cells| {
        let mut record = Record::default();
        for (key, text) in cells {
            set_key(
                reading,
                &mut record,
                key,
                Some(text.as_ref()).filter(|text| !text.is_empty()),
            )?;
        }
        reading.push(record)
    })
}
