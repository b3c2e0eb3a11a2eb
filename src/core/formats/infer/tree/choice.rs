//! Decides which of the things that the search found are packings, and reads those.

use std::collections::{HashMap, HashSet};

use super::kinds::is_rows;
use super::leftovers::{Held, check_strays};
use super::packing::{name_of, read_packing};
use super::place::Place;
use super::search::{Candidate, Form, MOST_CANDIDATES, Rank, search};
use crate::formats::account::{Leftover, Loaded};
use crate::formats::ambiguity::Setting;
use crate::formats::build::{COMMENTED_OUT, Field, Found, Reading, Request, apply_facts, is_fact};
use crate::formats::error::{Cause, Fault, Parsed, ambiguous, malformed};
use crate::formats::infer::doubt::series::warn_of_parts;
use crate::formats::infer::table::grid::ARRAY_ORDERS;
use crate::formats::syntax::{Comment, Literal, Node, NumpyFile, fold, is_numeral, loose_cells};
use crate::problem::excerpt;

/// Finds the packings in a document, and reads those that are wanted.
pub fn read_literal(
    document: &Literal,
    is_mathematica: bool,
    request: Request,
) -> Parsed<Vec<Found>> {
    let Literal { root, is_data, comments, statements } = document;
    // A name such as `hexagons =` says what the rows are.
    let (list, names) = match root.entries() {
        [(name, only)] if !is_data => (only, vec![format!("{name} ="), format!("key: {name}")]),
        _ => (root, Vec::new()),
    };
    let mut remarks: Vec<Comment> = comments.iter().copied().take(1_000).collect();
    let all = match is_mathematica || is_plain(list, request) {
        true => {
            remarks.extend(names.iter().map(|name| (list.line as usize, name.as_str())));
            let orders = if is_mathematica { MATHEMATICA_ORDERS } else { ARRAY_ORDERS };
            vec![Candidate {
                place: Place::root(list),
                form: Form::Rows(orders),
                rank: Rank::Named,
            }]
        }
        false => search(root),
    };
    let mut found = read_found(all, &remarks, request)?;
    let is_item = |text: &str| {
        text.trim_start_matches("- ").starts_with(['[', '(', '{'])
            && loose_cells(text).filter(|it| is_numeral(it)).count() > 2
    };
    for loaded in found.iter_mut().flat_map(|found| &mut found.loaded) {
        let unused = comments.iter().filter(|(_, text)| !is_fact(text)).chain(statements);
        unused.take(200).for_each(|(line, text)| loaded.account.leave_line(*line, text));
        if let Some((line, _)) = comments.iter().find(|(_, text)| is_item(text)) {
            loaded.account.warn(format!("{COMMENTED_OUT}, the first at line {line}"));
        }
    }
    Ok(found)
}

/// The orders of Kampas, Pintér and Castillo.
const MATHEMATICA_ORDERS: &[&str] = &["a,b,p,t", "a,b,p,t,x,y", "a,b,p,t,x,y,theta"];

/// Whether each element of a list is one item, however its numbers are grouped.
fn is_plain(list: &Node, request: Request) -> bool {
    let given = request.options.columns.as_ref().map(|columns| columns.0.len());
    let width = |row: &Node| row.children().map(|cell| cell.len().max(1)).sum::<usize>();
    let is_item = |row: &Node| {
        let parts = row.elements();
        let is_matrix = parts.len() > 1 && parts.iter().all(|it| it.len() == parts[0].len());
        row.is_list()
            && parts.iter().all(|part| part.is_leaf() || part.is_flat())
            && (row.is_flat() || !is_matrix || given == Some(width(row)))
    };
    list.elements().first().is_some_and(|first| {
        is_rows(list) || list.children().all(|row| is_item(row) && width(row) == width(first))
    })
}

/// Reads NumPy's arrays. One that cannot be read is left out, unless it may be a part of the packing.
pub fn read_arrays(file: NumpyFile, request: Request) -> Parsed<Vec<Found>> {
    let NumpyFile { root, has_short_floats, mut unread } = file;
    let is_field =
        |name: &str| Field::named(name.trim_end_matches('s')).or(Field::named(name)).is_some();
    if let Some(needed) = unread.iter().position(|(name, _)| is_field(name)) {
        return Err(unread.remove(needed).1);
    }
    let mut found =
        read_found(search(&root), &[], request).map_err(|fault| match unread.first() {
            Some((_, first)) => malformed(format!("{}; besides, {}", first.cause, fault.cause)),
            None => fault,
        })?;
    for Loaded { account, .. } in found.iter_mut().flat_map(|found| &mut found.loaded) {
        for (name, fault) in unread.iter().take(10) {
            account.note(format!("left out {}", fault.cause));
            account.leave(Leftover::Key, 1, format!("key `{}`", excerpt(name)));
        }
        if has_short_floats {
            account.note("floats of fewer than 64 bits were widened to float64, unchanged");
        }
    }
    Ok(found)
}

/// `above` are the document's comments.
fn read_found(mut all: Vec<Candidate>, above: &[Comment], request: Request) -> Parsed<Vec<Found>> {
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
    let held = Held::by(&packings);
    let mut read = request.among(&names, |index, reading| {
        let found = &packings[index];
        if packings.len() > 1 {
            reading.account.note(format!(
                "this is packing {} of {}, `{}`",
                index + 1,
                names.len(),
                names[index]
            ));
        }
        read_packing(found, above, &held, reading)?;
        if pick.is_none() {
            note_others(&others, reading);
            if packings.len() == 1 {
                check_strays(found, &others, &held, reading)?;
            }
        }
        let holder = |it: &Candidate| {
            it.place
                .parent()
                .filter(|it| !it.node.is_list())
                .map(|it| std::ptr::from_ref(it.node).addr())
        };
        let is_other_half = |it: &&Candidate| {
            holder(it).is_some() && holder(it) == holder(found) && it.count() != found.count()
        };
        if let Some(other) = packings.iter().take(8).find(is_other_half).filter(|_| pick.is_none())
        {
            reading.account.assume("the file's sets of items were taken for separate packings");
            reading.account.warn(format!(
                "these items were not checked against those of `{}`",
                other.place.path()
            ));
        }
        reading.account.omits_more |= !others.is_empty();
        // A bare list has only its comments for a container or a count.
        let is_bare = found.place.parent().is_none() && found.place.node.is_list();
        if is_bare { apply_facts(above.iter().copied(), reading) } else { Ok(()) }
    })?;
    if !packings.iter().any(|it| matches!(it.form, Form::Ours)) {
        warn_of_parts(&mut read);
    }
    Ok(read)
}

fn no_packing(aside: Option<&Candidate>) -> Fault {
    let Some(path) = aside.map(|aside| aside.place.path()) else {
        return malformed(
            "found no packing: expected rows [x, y, r], records with x, y and r, `centers` with \
             `radii`, or `container` with `items`",
        );
    };
    let what = format!("found no packing, as the name `{path}` speaks of something else");
    ambiguous(what, [Setting::Pick.choose(" with that path if it holds the items")])
}

/// Whether each candidate is a packing. The plainest are, and so are those that resemble them.
fn judge(all: &[Candidate], is_picking: bool) -> Vec<bool> {
    if !is_picking && all.iter().any(is_result) {
        return all.iter().map(is_result).collect();
    }
    let best = all.iter().map(|found| found.rank).max();
    let plainest = || all.iter().filter(|found| Some(found.rank) == best);
    let keys: HashSet<&str> = plainest().map(|found| found.place.key()).collect();
    let counts: HashSet<usize> = plainest().map(Candidate::count).collect();
    let has_their_key = |found: &Candidate| keys.contains(found.place.key());
    let is_packing = |found: &Candidate| match found.rank {
        Rank::Aside => false,
        rank if Some(rank) == best => true,
        // To pass over these would leave items out of the verdict.
        _ if matches!(found.place.key(), "rectangles" | "rects" | "squares" | "hexagons") => true,
        Rank::Faint => has_their_key(found) && !found.place.key().is_empty(),
        _ => has_their_key(found) || counts.contains(&found.count()),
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
    reading
        .account
        .note(format!("passed over the arrays `{path}`{more}: --pick reads one by its path"));
}
