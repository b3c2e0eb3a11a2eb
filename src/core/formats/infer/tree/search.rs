//! Finds everything in a tree that may be a packing.

use std::collections::HashSet;
use std::rc::Rc;

use super::arrays::{Arrays, MOST_COLUMNS};
use super::keys::Role;
use super::kinds::{is_column, is_placed, is_rows, is_sized};
use super::place::{Place, Step};
use super::{keys, kinds};
use crate::formats::build::HOLES;
use crate::formats::infer::table::grid::{ARRAY_ORDERS, heads_items};
use crate::formats::strict::is_our_map;
use crate::formats::syntax::{Entry, Node};

/// The search stops once it is past this many.
pub const MOST_CANDIDATES: usize = 200_000;

/// How the items are laid out.
pub enum Form<'t> {
    Ours,
    /// Lists of cells, with the orders of columns that are customary for them.
    Rows(&'static [&'static str]),
    /// Maps from key to cell.
    Records(Vec<&'t Node<'t>>),
    /// Arrays with a cell for each item, the centres first. Each has its heading.
    Columns(Vec<(&'t str, &'t Node<'t>)>),
}

/// How plainly something is a packing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// Its key says that it is something else, so only `--pick` has it read.
    Aside,
    /// It lacks sizes or centres, or its numbers are unlike a packing's.
    Faint,
    /// Its numbers would suit, but no key says what they are.
    Plausible,
    /// Its keys say so.
    Named,
}

pub struct Candidate<'t> {
    pub place: Rc<Place<'t>>,
    pub form: Form<'t>,
    pub rank: Rank,
}

pub fn search<'t>(root: &'t Node<'t>) -> Vec<Candidate<'t>> {
    let (mut search, place) = (Search::default(), Place::root(root));
    search.visit(&place);
    // JSON Lines with one line.
    if search.found.is_empty() && is_placed(root) {
        search.add(&place, Form::Records(vec![root]), Rank::Faint);
    }
    search.found.append(&mut search.asides);
    search.found
}

#[derive(Default)]
struct Search<'t> {
    found: Vec<Candidate<'t>>,
    /// The first few of the rank `Aside`.
    asides: Vec<Candidate<'t>>,
}

impl<'t> Search<'t> {
    fn add(&mut self, place: &Rc<Place<'t>>, form: Form<'t>, rank: Rank) {
        let rank = match rank {
            Rank::Named => rank,
            // A container's corners, or a hole in it, are no items.
            _ if place.keys().any(keys::names_walls) => Rank::Aside,
            _ if !place.key().is_empty() && place.keys().any(keys::names_by_product) => {
                rank.min(Rank::Faint)
            }
            _ => rank,
        };
        let candidate = Candidate { place: place.clone(), form, rank };
        match rank {
            Rank::Aside if self.asides.len() < 100 => self.asides.push(candidate),
            Rank::Aside => {}
            _ => self.found.push(candidate),
        }
    }

    fn visit(&mut self, place: &Rc<Place<'t>>) {
        match place.node {
            _ if self.found.len() > MOST_CANDIDATES => {}
            // A run that found nothing is reported among those that did.
            node if node.len() == 0 => {
                if node.is_list() && keys::names_items(place.key()) {
                    self.add(place, Form::Rows(ARRAY_ORDERS), Rank::Faint);
                }
            }
            node if node.is_list() => self.visit_list(place),
            node if is_our_map(node) => self.add(place, Form::Ours, Rank::Named),
            _ => self.visit_map(place),
        }
    }

    fn visit_list(&mut self, place: &Rc<Place<'t>>) {
        let elements = place.node.elements();
        if is_rows(place.node) {
            return self.add_rows(place);
        }
        if let Some(columns) = centers_and_radii(place.node) {
            return self.add(place, Form::Columns(columns), Rank::Named);
        }
        let (start, mut wrappers) = (self.found.len(), 0);
        let mut placed = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            let before = self.found.len();
            if !element.children().all(Node::is_leaf) {
                self.visit(&place.down(Step::Index(index), element));
            }
            if is_placed(element) {
                placed.push(element);
                wrappers += usize::from(self.keep_inside_item(before));
            }
        }
        let is_bare = self.found.len() == start;
        let rank = match placed.first() {
            Some(_) if wrappers == placed.len() => return,
            Some(first) => rank_of_records(place.key(), first),
            None if is_bare && elements.iter().take(2).any(has_item_keys) => Rank::Faint,
            None => return,
        };
        // The parents in a hierarchy come before their children.
        let inner = self.found.split_off(start);
        self.add(place, Form::Records(elements.iter().collect()), rank);
        self.found.extend(inner);
    }

    /// Drops the by-products that were found in a placed record, from `start` on. Returns whether
    /// the record wraps a packing, and so is no item. One that has `children` is both.
    fn keep_inside_item(&mut self, start: usize) -> bool {
        let mut inner = self.found.split_off(start);
        inner.retain(|found| found.rank == Rank::Named);
        let wraps = inner.iter().any(|found| found.place.key() != "children");
        self.found.append(&mut inner);
        wraps
    }

    fn add_rows(&mut self, place: &Rc<Place<'t>>) {
        let (key, first) = (place.key(), place.node.children().next());
        let is_field = matches!(keys::role(key), Some((Role::Of(_), _)));
        let rank = match place.node {
            _ if is_field => return,
            _ if keys::names_by_product(key) => Rank::Aside,
            _ if keys::names_items(key) || first.is_some_and(has_item_words) => Rank::Named,
            rows if looks_like_items(rows) => Rank::Plausible,
            _ => Rank::Faint,
        };
        let beside = place.parent().into_iter().flat_map(|map| map.node.entries().iter().take(20));
        let is_headed = { beside }.any(|(_, value)| has_item_words(value));
        let is_split = is_headed && matches!(key, "data" | "rows" | "values");
        self.add(place, Form::Rows(ARRAY_ORDERS), if is_split { Rank::Named } else { rank });
    }

    fn visit_map(&mut self, place: &Rc<Place<'t>>) {
        let (entries, start) = (place.node.entries(), self.found.len());
        // `numpy.savez(file, centers, radii)` numbers its arrays, so they are as good as a list.
        if entries.iter().all(|(key, _)| key.starts_with("arr_"))
            && let Some(columns) = centers_and_radii(place.node)
        {
            return self.add(place, Form::Columns(columns), Rank::Named);
        }
        let mut taken = self.add_columns(place);
        if taken.is_empty() && keys::names_items(place.key()) && is_map_of_rows(place.node) {
            return self.add_rows(place);
        }
        let mut records = Vec::new();
        for (index, (key, value)) in entries.iter().enumerate() {
            // An outline's holes are rings, and their points are no items.
            let are_rings =
                || place.node.get("vertices").is_some() && value.children().all(is_rows);
            if taken.remove(&index) || value.is_leaf() || key == HOLES && are_rings() {
                continue;
            }
            let before = self.found.len();
            self.visit(&place.down(Step::Key(key), value));
            let has_named = self.found[before..].iter().any(|found| found.rank == Rank::Named);
            if !value.is_list() && !has_named && !keys::names_walls(key) {
                records.push((key, value));
            }
        }
        let placed: Vec<_> = records.iter().filter(|(_, record)| is_placed(record)).collect();
        let is_numbered = placed.iter().all(|(key, _)| key.ends_with(char::is_numeric));
        let is_named = is_numbered || keys::names_items(place.key());
        if let [(_, first), others @ ..] = &placed[..]
            && (is_named || !others.is_empty())
        {
            let most = if is_named { Rank::Named } else { Rank::Plausible };
            let rank = rank_of_records(place.key(), first).min(most);
            self.add(place, Form::Records(records.iter().map(|(_, one)| *one).collect()), rank);
        } else if self.found.len() == start {
            self.add_other_columns(place);
        }
    }

    /// Adds each set of centres in a map, with its columns. Returns the entries that they took.
    fn add_columns(&mut self, place: &Rc<Place<'t>>) -> HashSet<usize> {
        let entries = place.node.entries();
        let arrays = Arrays::of(entries);
        let mut taken = HashSet::new();
        for members in arrays.packings().take(MOST_CANDIDATES + 1) {
            let (key, value) = &entries[members[0].index];
            let is_sized = members.iter().any(|member| member.is_size());
            let is_centers = members[0].is_called_centers();
            let has_radius = || {
                entries.iter().take(MOST_COLUMNS).any(|(key, value)| {
                    value.is_leaf() && keys::field(key).is_some_and(kinds::is_size)
                })
            };
            let rank =
                if is_sized || is_centers || has_radius() { Rank::Named } else { Rank::Faint };
            taken.extend(members.iter().filter(|it| it.role.is_some()).map(|it| it.index));
            let columns = members.iter().map(|it| (it.heading, it.node)).collect();
            self.add(&place.down(Step::Key(key), value), Form::Columns(columns), rank);
        }
        taken
    }

    /// Columns with no centres that we know: radii alone, or another program's table.
    fn add_other_columns(&mut self, place: &Rc<Place<'t>>) {
        // One polygon's vertices are no column.
        let columns =
            || place.node.entries().iter().filter(|(key, it)| is_column(it) && key != "vertices");
        let is_telling = |(key, _): &&Entry| keys::field(key).is_some_and(kinds::is_size);
        let Some((key, first)) = columns().find(is_telling).or(columns().next()) else { return };
        let alike = columns().filter(|(_, other)| other.len() == first.len()).take(MOST_COLUMNS);
        let alike: Vec<_> = alike.map(|(key, value)| (key.as_ref(), value)).collect();
        if heads_items(&alike.iter().map(|(key, _)| key.to_string()).collect::<Vec<_>>()) {
            self.add(&place.down(Step::Key(key), first), Form::Columns(alike), Rank::Faint);
        }
    }
}

fn rank_of_records(key: &str, first: &Node) -> Rank {
    let is_named = is_sized(first) || keys::names_items(key);
    if is_named && !keys::names_by_product(key) { Rank::Named } else { Rank::Faint }
}

fn has_item_keys(record: &Node) -> bool {
    let keys = record
        .entries()
        .iter()
        .filter(|(key, value)| value.is_leaf() || key == "vertices")
        .take(MOST_COLUMNS);
    heads_items(&keys.map(|(key, _)| key.to_string()).collect::<Vec<_>>())
}

fn has_item_words(list: &Node) -> bool {
    list.len() <= MOST_COLUMNS
        && kinds::is_words(list)
        && heads_items(
            &list.children().filter_map(Node::text).map(String::from).collect::<Vec<_>>(),
        )
}

/// Whether a map is like `{"c1": [x, y, r], "c2": [x, y, r]}`.
fn is_map_of_rows(map: &Node) -> bool {
    let is_row = |(key, row): &Entry| key.ends_with(char::is_numeric) && kinds::is_row(row);
    map.entries().iter().all(is_row)
}

/// Whether unnamed rows could be `x y r` or wider, and are not like a log's `step, score, time`.
fn looks_like_items(rows: &Node) -> bool {
    let column = |index| {
        let cell = move |row| kinds::row_cells(row).nth(index).and_then(Node::text);
        rows.children().map(cell)
    };
    let wholes = |index| column(index).map(|cell| cell?.parse().ok()).collect::<Option<Vec<i64>>>();
    let is_counted = wholes(0).is_some_and(|steps| steps.is_sorted_by(|one, next| one < next));
    // Circles on a lattice may also have a rising whole x.
    let is_lattice = wholes(1).is_some() || column(2).min() == column(2).max() && rows.len() > 1;
    column(2).any(|cell| cell.is_some()) && (!is_counted || is_lattice)
}

/// The columns of `[centers, radii]`, in either order and beside any scores.
fn centers_and_radii<'t>(node: &'t Node<'t>) -> Option<Vec<(&'t str, &'t Node<'t>)>> {
    let mut arrays = node.children().filter(|element| element.is_list());
    let (one, other, None) = (arrays.next()?, arrays.next()?, arrays.next()) else { return None };
    let (centers, radii) = if one.is_flat() { (other, one) } else { (one, other) };
    let is_paired = centers.len() == radii.len() || centers.children().all(kinds::is_pair);
    let are_radii = radii.is_flat() && radii.children().any(Node::is_number);
    (are_radii && is_paired && is_rows(centers)).then(|| vec![("centers", centers), ("r", radii)])
}

impl Candidate<'_> {
    /// How many items it has.
    pub fn count(&self) -> usize {
        match &self.form {
            Form::Ours => self.place.node.get("items").map_or(0, Node::len),
            Form::Rows(_) => self.place.node.len(),
            Form::Records(records) => records.len(),
            Form::Columns(columns) => columns[0].1.len(),
        }
    }
}
