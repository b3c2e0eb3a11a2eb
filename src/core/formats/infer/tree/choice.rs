//! Decides which of the things that the search found are packings, and reads those.

use std::collections::{HashMap, HashSet};

use super::packing::{name_of, read_packing};
use super::search::{Candidate, Form, MOST_CANDIDATES, Rank, search};
use crate::formats::build::{Found, Reading, Request, apply_facts};
use crate::formats::error::{Cause, Fault, Parsed, ambiguous, malformed};
use crate::formats::syntax::{Comment, Node, fold};

/// Finds the packings in a tree, and reads those that are wanted.
pub fn read_tree(root: &Node, request: Request) -> Parsed<Vec<Found>> {
    read_found(search(root), &[], request)
}

/// `above` are the comments above the document.
pub fn read_found(
    mut all: Vec<Candidate>,
    above: &[Comment],
    request: Request,
) -> Parsed<Vec<Found>> {
    if all.len() > MOST_CANDIDATES {
        return Err(Cause::Limit { what: "the number of packings", limit: "200,000" }.into());
    }
    let pick = request.options.pick.as_deref();
    let mut is_packing = judge(&all, pick.is_some()).into_iter();
    let mut others: Vec<_> = all.extract_if(.., |_| is_packing.next() == Some(false)).collect();
    // What was passed over can still be picked, by its path.
    let is_picked = |other: &Candidate| Some(other.place.path().as_str()) == pick;
    let (packings, names) = match others.iter().position(is_picked) {
        Some(index) => (vec![others.remove(index)], vec![pick.unwrap_or_default().to_owned()]),
        None => {
            let names = names(&all);
            (all, names)
        }
    };
    if packings.is_empty() {
        return Err(no_packing(others.first()));
    }
    request.among(&names, |index, reading| {
        let found = &packings[index];
        if packings.len() > 1 {
            reading.note(format!(
                "this is packing {} of {}, `{}`",
                index + 1,
                names.len(),
                names[index]
            ));
        }
        read_packing(found, above, packings.len() == 1, reading)?;
        if pick.is_none() {
            note_others(&others, reading);
        }
        // A bare list has only its comments for a container or a count.
        let is_bare = found.place.parent().is_none() && found.place.node.is_list();
        if is_bare { apply_facts(above.iter().copied(), reading) } else { Ok(()) }
    })
}

fn no_packing(aside: Option<&Candidate>) -> Fault {
    let Some(path) = aside.map(|aside| aside.place.path()) else {
        return malformed(
            "found no packing: expected rows [x, y, r], records with x, y and r, `centers` with \
             `radii`, or `container` with `items`",
        );
    };
    let what = format!("found no packing, as the name `{path}` speaks of something else");
    ambiguous(what, "--pick with that path if it holds the items")
}

/// Whether each candidate is a packing. The plainest are, and so are those that resemble them.
fn judge(all: &[Candidate], is_picking: bool) -> Vec<bool> {
    if !is_picking && all.iter().any(is_result) {
        return all.iter().map(is_result).collect();
    }
    let best = all.iter().map(|found| found.rank).max();
    let plainest = || all.iter().filter(|found| Some(found.rank) == best);
    let keys: HashSet<&str> = plainest().map(|found| found.place.key()).collect();
    let counts: HashSet<usize> = plainest().map(count).collect();
    let has_their_key = |found: &Candidate| keys.contains(found.place.key());
    let is_packing = |found: &Candidate| match found.rank {
        Rank::Aside => false,
        rank if Some(rank) == best => true,
        // To pass over these would leave items out of the verdict.
        _ if matches!(found.place.key(), "rectangles" | "rects" | "squares" | "hexagons") => true,
        Rank::Faint => has_their_key(found) && !found.place.key().is_empty(),
        _ => has_their_key(found) || counts.contains(&count(found)),
    };
    all.iter().map(is_packing).collect()
}

/// A document's own `centers` and `radii` are its result, whatever history it keeps.
fn is_result(found: &Candidate) -> bool {
    let top = found.place.parent().filter(|holder| holder.parent().is_none());
    matches!(found.form, Form::Columns(_))
        && matches!(fold(found.place.key()).as_str(), "centers" | "centres")
        && top.is_some_and(|top| top.node.get("radii").is_some())
}

fn count(found: &Candidate) -> usize {
    match &found.form {
        Form::Ours => found.place.node.get("items").map_or(0, Node::len),
        Form::Rows => found.place.node.len(),
        Form::Records(records) => records.len(),
        Form::Columns(columns) => columns[0].1.len(),
    }
}

/// Each packing's own name if no other has it, and otherwise its path.
fn names(packings: &[Candidate]) -> Vec<String> {
    let own: Vec<Option<&str>> = packings.iter().map(own_name).collect();
    let mut uses = HashMap::new();
    own.iter().flatten().for_each(|name| *uses.entry(*name).or_insert(0) += 1);
    let name = |(found, own): (&Candidate, Option<&str>)| {
        own.filter(|own| uses[own] == 1).map_or_else(|| found.place.path(), String::from)
    };
    packings.iter().zip(own.iter().copied()).map(name).collect()
}

fn own_name<'t>(found: &Candidate<'t>) -> Option<&'t str> {
    let name = match found.form {
        Form::Ours => found.place.node.get("name")?.text(),
        _ => name_of(&found.place),
    };
    name.filter(|name| name.len() <= 200)
}

fn note_others(others: &[Candidate], reading: &mut Reading) {
    let others = &others[..others.partition_point(|other| other.rank > Rank::Aside)];
    let Some(first) = others.first() else { return };
    let more = if others.len() > 1 { format!(" and {} more", others.len() - 1) } else { "".into() };
    let path = first.place.path();
    reading.note(format!("passed over the arrays `{path}`{more}: --pick reads one by its path"));
}
