//! The parts of a tree around a packing: they are listed, and refused if they could be its items.

use super::facts::Stated;
use super::keys;
use super::kinds::{is_placed, is_sized, row_cells};
use super::place::Place;
use super::search::{Candidate, Form, Rank};
use crate::formats::account::Leftover;
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Field, Reading};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::syntax::Node;
use crate::geometry::Vector;
use crate::problem::excerpt;

/// Lists every value around a packing, but for those that were `used`.
///
/// Unless it `is_alone`, what lies further out belongs to other packings too.
pub fn leave_keys(
    found: &Candidate,
    used: &[Option<Stated>],
    is_alone: bool,
    reading: &mut Reading,
) {
    let columns = if let Form::Columns(columns) = &found.form { &columns[..] } else { &[] };
    let is_used =
        |value: &Node| used.iter().flatten().chain(columns).any(|(_, it)| std::ptr::eq(value, *it));
    let (levels, most) = if is_alone { (usize::MAX, 10_000) } else { (1, 64) };
    let mut names = Vec::new();
    for place in found.place.outwards().take(levels) {
        let Some(holder) = place.parent().filter(|it| is_alone || !it.node.is_list()) else {
            break;
        };
        let path = holder.path();
        for (index, value) in holder.node.children().enumerate().take(most) {
            if std::ptr::eq(value, place.node) || is_used(value) || !is_alone && !value.is_leaf() {
                continue;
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
pub fn check_strays(found: &Candidate, others: &[Candidate], reading: &mut Reading) -> Parsed<()> {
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
        let is_known = centres.contains(&at)
            || radius.is_some_and(|r| {
                centres.len() > 1
                    && centres.iter().all(|it| (it - at).norm() < r)
                    && 4.0 * r > reach
            });
        !is_known && (low - at).sup(&(at - high)).max() <= reach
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
    // One row alone may be any three numbers.
    let is_row =
        |value: &Node| value.len() == 3 && value.is_flat() && width(found.place.node) == Some(3);
    for (key, _) in beside
        .clone()
        .filter(|(key, it)| is_row(it) && !keys::names_by_product(key) && is_stray(it))
        .take(8)
    {
        reading
            .account
            .warn(format!("`{}` was not used, though it may be one more item", excerpt(key)));
    }
    let maps = beside
        .clone()
        .filter(|(key, it)| !keys::names_by_product(key) && !std::ptr::eq(it, found.place.node));
    let further_in = maps.flat_map(|(_, map)| map.entries().iter().take(1_000));
    let records = beside.chain(further_in).filter(|(_, value)| is_placed(value) && is_sized(value));
    let mut all = arrays.chain(records.map(|(key, value)| (&**key, vec![value])));
    match all.find(|(key, nodes): &(&str, Vec<&Node>)| {
        !keys::names_by_product(key) && nodes.iter().any(|it| is_stray(it))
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
