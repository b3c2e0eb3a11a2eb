//! The parts of a tree around a packing: they are listed, and refused if they could be its items.

use std::collections::HashSet;

use super::facts::Stated;
use super::keys;
use super::kinds::{is_pair, is_placed, is_sized, row_cells};
use super::place::Place;
use super::search::{Candidate, Form, Rank};
use crate::formats::account::Leftover;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Field, HOLES, Reading, ShapeWord};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::table::grid::names_polygons;
use crate::formats::infer::words::{SUMMARIES, says};
use crate::formats::syntax::{Node, fold};
use crate::geometry::Vector;
use crate::problem::{Item, excerpt};

/// The values that are a document's packings, or that hold one.
pub struct Held {
    /// Whether there is one packing.
    pub is_alone: bool,
    holders: HashSet<usize>,
    items: HashSet<usize>,
}

fn address(node: &Node) -> usize {
    std::ptr::from_ref(node).addr()
}

impl Held {
    pub fn by(packings: &[Candidate]) -> Self {
        let (mut holders, mut items) = (HashSet::new(), HashSet::new());
        for Candidate { place, form, .. } in packings {
            holders.extend(place.outwards().map(|it| address(it.node)));
            match form {
                Form::Columns(columns) => items.extend(columns.iter().map(|it| address(it.1))),
                // A map of records may have other entries too.
                Form::Records(records) if !place.node.is_list() => {
                    items.extend(records.iter().map(|it| address(it)))
                }
                _ => items.extend([address(place.node)]),
            }
        }
        Self { is_alone: packings.len() == 1, holders, items }
    }

    fn is_read(&self, node: &Node) -> bool {
        self.items.contains(&address(node))
    }

    fn has(&self, node: &Node) -> bool {
        self.is_read(node) || self.holders.contains(&address(node))
    }
}

/// Lists every value around a packing, but for other packings and those that were `used`.
pub fn leave_keys(found: &Candidate, used: &[Option<Stated>], held: &Held, reading: &mut Reading) {
    let is_used = |value: &Node| used.iter().flatten().any(|(_, it)| std::ptr::eq(value, *it));
    let most = if held.is_alone { 10_000 } else { 64 };
    let mut names = Vec::new();
    for holder in found.place.outwards().filter(|it| !held.is_read(it.node)) {
        let path = holder.path();
        for (index, value) in holder.node.children().enumerate().take(most) {
            if held.has(value) || is_used(value) {
                continue;
            }
            let key = holder.node.entries().get(index).map_or("", |(key, _)| key);
            let holes = if fold(key) == HOLES { Some(value) } else { value.get(HOLES) };
            if holes.is_some_and(|all| all.children().any(|hole| !hole.is_leaf())) {
                let warning =
                    "`holes` was not used: a container's own key `holes` gives its defects";
                reading.account.warn(warning);
            }
            names.push(match holder.node.entries().get(index) {
                Some((key, _)) if path.is_empty() => format!("`{}`", excerpt(key)),
                Some((key, _)) => format!("`{path}.{}`", excerpt(key)),
                None => format!("`{path}[{index}]`"),
            });
        }
    }
    reading.account.leave_named(Leftover::Key, names);
}

/// Refuses a record or an array beside the items that has their form and lies among them.
///
/// `others` are the arrays that were passed over. One as long as the packing is another state of it.
pub fn check_strays(
    found: &Candidate,
    others: &[Candidate],
    held: &Held,
    reading: &mut Reading,
) -> Parsed<()> {
    let centres: Vec<Vector> = reading.placements.iter().map(|at| at.pose().center).collect();
    let Some(first) = centres.first() else { return Ok(()) };
    let (low, high) =
        centres.iter().fold((*first, *first), |(low, high), at| (low.inf(at), high.sup(at)));
    let reach = reading
        .items
        .iter()
        .map(|item| 4.0 * item.shape().nearest().area().sqrt())
        .fold(0.0, f64::max);
    let number = |node: &Node| node.text()?.parse::<f64>().ok();
    let radii: Vec<_> = reading.items.iter().map(|it| Some(Item::radius(it)?.value())).collect();
    let is_stray = |node: &Node| {
        let of = |field| node.entries().iter().find(|(key, _)| Field::named(key) == Some(field));
        let point =
            node.entries().iter().find(|(key, _)| keys::names_point(key)).map_or(node, |it| &it.1);
        let mut cells = row_cells(point).map(number);
        let mut next = |field| of(field).and_then(|it| number(&it.1)).or(cells.next().flatten());
        let (Some(x), Some(y), radius) = (next(Field::X), next(Field::Y), next(Field::R)) else {
            return false;
        };
        let at = Vector::new(x, y);
        // A copy of an item, or a circle around them all, is no further item.
        let is_copy = |(center, own): (&Vector, &Option<f64>)| {
            *center == at && own.zip(radius).is_none_or(|(own, r)| r == own || r == 2.0 * own)
        };
        let is_known =
            centres.iter().zip(radii.iter().chain(std::iter::repeat(&None))).any(is_copy)
                || radius.is_some_and(|r| {
                    centres.len() > 1
                        && centres.iter().all(|it| (it - at).norm() < r)
                        && 4.0 * r > reach
                });
        !is_known && (low - at).sup(&(at - high)).max() <= reach + radius.unwrap_or(0.0)
    };
    let width = |node: &Node| node.children().next().map(|row| row_cells(row).count());
    let is_alike = |other: &&Candidate| {
        let (own, theirs) =
            (found.place.parent().map(|it| it.node), other.place.parent().map(|it| it.node));
        let is_beside = own.zip(theirs).is_some_and(|(own, theirs)| std::ptr::eq(own, theirs));
        (is_beside || other.rank == Rank::Plausible)
            && other.rank > Rank::Aside
            && other.count() != centres.len()
            && (other.rank == Rank::Named
                || width(other.place.node)
                    .is_some_and(|it| it == 3 || Some(it) == width(found.place.node)))
    };
    let arrays = others
        .iter()
        .filter(is_alike)
        .map(|it| (it.place.key(), it.place.node.children().take(100).collect()));
    let beside = found
        .place
        .outwards()
        .filter_map(Place::parent)
        .flat_map(|it| it.node.entries().iter().take(1_000));
    let first = found.place.node.children().find(|it| is_placed(it));
    let search = Strays {
        held,
        is_stray: &is_stray,
        first,
        count: centres.len(),
        has_rows: width(found.place.node) == Some(3),
    };
    let root = found.place.outwards().last().map_or(found.place.node, |it| it.node);
    let mut doubted = Vec::new();
    search.visit("", root, false, &mut 5_000, &mut doubted);
    doubted.dedup();
    for key in doubted.into_iter().take(8) {
        let what = if key.is_empty() { "a value".into() } else { format!("`{}`", excerpt(key)) };
        reading.account.warn(format!("{what} was not used, though it may be one more item"));
    }
    let is_result = |other: &&Candidate| {
        other.rank == Rank::Named
            && other.place.outwards().skip(1).all(|it| !it.node.is_list())
            && !other
                .place
                .keys()
                .any(|key| keys::names_by_product(key) || says(key, "init initial start"))
    };
    if let Some(other) = others.iter().find(is_result) {
        let path = other.place.path();
        reading.account.warn(format!("the items of `{path}` were not judged: --pick reads them"));
    }
    let maps = beside
        .clone()
        .filter(|(key, it)| !keys::names_by_product(key) && !std::ptr::eq(it, found.place.node));
    let further_in = maps.flat_map(|(_, map)| map.entries().iter().take(1_000));
    let records = beside.chain(further_in).filter(|(_, value)| is_placed(value) && is_sized(value));
    let mut all = arrays.chain(records.map(|(key, value)| (&**key, vec![value])));
    match all.find(|(key, nodes): &(&str, Vec<&Node>)| {
        !keys::names_by_product(key) && !says(key, SUMMARIES) && nodes.iter().any(|it| is_stray(it))
    }) {
        Some((key, nodes)) => {
            let what = format!("`{}` may hold more of the items", excerpt(key));
            let flag = [
                Remedy::Edit("all items in one list"),
                Setting::Pick.choose(" with the packing's number to leave it out"),
            ];
            Err(nodes[0].blame(ambiguous(what, flag)))
        }
        None => Ok(()),
    }
}

/// A search of the whole tree for what has the form of an item, however far off it stands.
struct Strays<'s> {
    held: &'s Held,
    /// Whether a row or a record lies among the items, and is none of them.
    is_stray: &'s dyn Fn(&Node) -> bool,
    /// The first item, if they are records.
    first: Option<&'s Node<'s>>,
    count: usize,
    /// Whether the items are rows of three. If not, one such row may be any three numbers.
    has_rows: bool,
}

impl Strays<'_> {
    /// Adds the key of each stray, and visits at most `budget` values.
    fn visit<'t>(
        &self,
        key: &'t str,
        node: &'t Node<'t>,
        is_among_items: bool,
        budget: &mut usize,
        found: &mut Vec<&'t str>,
    ) {
        if *budget == 0 || node.is_leaf() || self.held.is_read(node) {
            return;
        }
        *budget -= 1;
        if !self.held.has(node) {
            let is_other_state = node.len() == self.count && self.count > 2 && !node.is_flat();
            let names_shape = |word: Option<ShapeWord>| word.is_some_and(|it| !it.is_round());
            let has_shapes =
                names_shape(ShapeWord::of_plural(&fold(key)).or(ShapeWord::in_prose(key)));
            if is_other_state && node.is_list() && !has_shapes {
                return;
            }
            let is_row = node.len() == 3 && node.is_flat() && (self.has_rows || is_among_items);
            let is_polygon = || {
                let keys: Vec<_> =
                    node.entries().iter().take(64).map(|it| it.0.to_string()).collect();
                is_placed(node) && names_polygons(&keys)
                    || has_shapes && node.len() > 2 && node.children().all(is_pair)
            };
            if (is_row || is_placed(node) && is_sized(node)) && (self.is_stray)(node)
                || is_polygon()
            {
                return found.push(key);
            }
        }
        let is_among = keys::names_items(key)
            || node.children().take(8).any(|it| is_placed(it) && self.held.is_read(it));
        for element in node.elements().iter().filter(|it| is_among || !it.is_flat()) {
            self.visit(key, element, is_among, budget, found);
        }
        for (own, value) in node.entries() {
            // An outline goes by the name of what it belongs to.
            let own = if own == "vertices" && !key.is_empty() { key } else { own };
            if self.held.has(value) || !self.is_excused(own, value, is_among) {
                self.visit(own, value, is_among, budget, found);
            }
        }
    }

    /// `corner_circles` are circles, and so are `corners` that have the items' own keys.
    fn is_excused(&self, key: &str, value: &Node, is_among_items: bool) -> bool {
        let is_items = match value.elements().first() {
            Some(first) => keys::names_items(key) || self.is_twin(first),
            None => is_among_items && self.is_twin(value),
        };
        keys::names_by_product(key) && !is_items
    }

    fn is_twin(&self, record: &Node) -> bool {
        let keys =
            |node: &Node| node.entries().iter().map(|it| it.0.to_string()).collect::<Vec<_>>();
        self.first.is_some_and(|first| keys(first) == keys(record))
    }
}
