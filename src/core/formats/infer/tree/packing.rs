//! Reads one packing that the search found, with what the maps around it state.

use std::cell::Cell;

use super::cells::Items;
use super::facts::{Facts, Stated};
use super::items::ItemReader;
use super::leftovers::{Held, leave_keys};
use super::place::Place;
use super::search::{Candidate, Form, Rank};
use crate::formats::ambiguity::Setting;
use crate::formats::build::Reading;
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::doubt::warnings::warn_of_remarks;
use crate::formats::strict::{read_container_node, read_node};
use crate::formats::syntax::{Comment, Node};
use crate::problem::excerpt;

/// `above` are the comments above the document.
pub fn read_packing(
    found: &Candidate,
    above: &[Comment],
    held: &Held,
    reading: &mut Reading,
) -> Parsed<()> {
    let (place, path) = (&*found.place, found.place.path());
    if !path.is_empty() {
        let what = format!("the items were found at `{path}`");
        if found.rank == Rank::Named {
            reading.account.note(what)
        } else {
            reading.account.assume(what)
        }
    }
    let names: Vec<String> = place.keys().map(|key| format!("key: {}", excerpt(key))).collect();
    let mut remarks = above.to_vec();
    remarks.extend(names.iter().map(|name| (place.node.line as usize, name.as_str())));
    remarks.extend(place.remarks().map(|(line, remark)| (*line, remark.as_str())));
    // Columns bring the arrays beside them along. Rows and records can only remark on them.
    if matches!(found.form, Form::Rows(_) | Form::Records(_)) {
        let arrays = place.facts_around().take(1).flat_map(|facts| &facts.arrays);
        let beside = arrays.filter(|(array, _)| {
            array.len() == place.node.len() && !std::ptr::eq(*array, place.node)
        });
        remarks.extend(beside.map(|(array, remark)| (array.line as usize, remark.as_str())));
    }
    let items = ItemReader { place, remarks: &remarks, size_used: Cell::new(None) };
    match &found.form {
        Form::Ours => {
            leave_keys(found, &[], held, reading);
            return read_node(place.node, reading);
        }
        Form::Rows(orders) => items.read_rows(orders, reading)?,
        Form::Records(records) => items.read_records(records, reading)?,
        Form::Columns(columns) => items.read_headed(&Items::of_columns(columns)?, reading)?,
    }
    // A count further out may be that of the packings, or of another packing's items.
    let mut counts = place.facts_around().take(if held.is_alone { usize::MAX } else { 1 });
    let count = counts.find_map(|facts| facts.count);
    if let Some((_, count)) = count {
        reading
            .check_count(count.text().unwrap_or_default())
            .map_err(|fault| count.blame(fault))?;
    }
    reading.name = name_of(place).map(String::from);
    let nearest =
        |fact: for<'t> fn(&Facts<'t>) -> Option<Stated<'t>>| place.facts_around().find_map(fact);
    let used = [
        nearest(|it| it.name),
        nearest(|it| it.container),
        nearest(|it| it.headings),
        count,
        items.size_used.get(),
    ];
    leave_keys(found, &used, held, reading);
    take_container(place, reading)?;
    let size = nearest(|it| it.container_size);
    let size = size.map(|(key, size)| {
        (size.line as usize, format!("{key}: {}", size.text().unwrap_or_default()))
    });
    remarks.extend(size.iter().map(|(line, text)| (*line, text.as_str())));
    warn_of_remarks(&remarks, reading);
    Ok(())
}

/// The nearest `name` around a packing.
pub fn name_of<'t>(place: &Place<'t>) -> Option<&'t str> {
    place.facts_around().find_map(|facts| facts.name)?.1.text()
}

fn take_container(place: &Place, reading: &mut Reading) -> Parsed<()> {
    if let Some(parent) = enclosing_circle(place) {
        reading.account.assume("the container is the circle whose `children` they are");
        return read_container_node(&parent, reading);
    }
    let is_given = reading.options.container.is_some();
    if let Some((_, stated)) = place.facts_around().find_map(|facts| facts.container) {
        let Err(fault) = read_container_node(stated, reading) else { return Ok(()) };
        if is_given {
            return reading.set_container(Err(fault.cause));
        }
        let what = format!("its `container` was not understood ({})", fault.cause);
        return Err(stated.blame(ambiguous(what, [Setting::Container.choose("")])));
    }
    match place.facts_around().find_map(|facts| facts.container_size).filter(|_| !is_given) {
        Some((key, size)) => {
            let what = format!("`{}` gives neither a shape nor a centre", excerpt(key));
            Err(size.blame(ambiguous(
                what,
                [Setting::Container.choose(", as in '{shape: circle, radius: 2}'")],
            )))
        }
        None => Ok(()),
    }
}

/// In a hierarchy such as d3's, a node's children are packed in its circle.
fn enclosing_circle<'t>(place: &Place<'t>) -> Option<Node<'t>> {
    let parent = place.parent().filter(|_| place.key() == "children")?.node;
    let number = |key| parent.get(key).filter(|value| value.is_leaf()).cloned();
    let center = Node::list(vec![number("x")?, number("y")?]);
    let entries = [("shape", Node::scalar("circle")), ("radius", number("r")?), ("center", center)];
    Some(Node::map(entries.map(|(key, value)| (key.into(), value)).into()))
}
