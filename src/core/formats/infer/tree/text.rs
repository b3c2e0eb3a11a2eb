//! Decides how a text in JSON's, Python's or YAML's syntax is read.
//!
//! Our own format is tried first, as it is read in one pass without a tree.

use super::choice::read_found;
use super::kinds::{is_number, is_ours, is_rows, is_words};
use super::search::search;
use crate::formats::build::{Found, Request, apply_facts};
use crate::formats::error::Parsed;
use crate::formats::format::Format;
use crate::formats::infer::lists::{Dialect, read_lists};
use crate::formats::strict::{KEYS, after_log, read_json, read_polypack, read_yaml};
use crate::formats::syntax::{Comment, Node, fold, parse, read_yaml_tree};

/// `above` are the comments that stood above an opening bracket.
pub fn read_document(
    text: &str,
    format: Format,
    above: &[Comment],
    request: Request,
) -> Parsed<Vec<Found>> {
    if Dialect::of(text) == Some(Dialect::Python) {
        return read_python(text, above, request);
    }
    let is_yaml = format == Format::Yaml;
    let reader = if is_yaml { read_yaml } else { read_json };
    let has = |word: &str| {
        let is_word = |it: &[u8]| it.eq_ignore_ascii_case(word.as_bytes());
        // The exact search is many times quicker, and nearly always enough.
        text.contains(word) || text.as_bytes().windows(word.len()).any(is_word)
    };
    let read_ours = || {
        request.one(text, |reading| {
            // Any program may call its list `items`.
            if !(is_yaml || has("container") || has("format")) {
                reading.angles.distrust_theta();
            }
            reader(text, reading)
        })
    };
    let strict = match (has("items") || after_log(text).is_some()).then(read_ours) {
        Some(Ok(found)) => return Ok(found),
        strict => strict,
    };
    let tree = match is_yaml {
        true => read_yaml_tree(text),
        false => parse(text).or_else(|fault| {
            // YAML's brackets also take words and spaces without quotes.
            read_yaml_tree(text).ok().filter(|root| !root.is_leaf()).ok_or(fault)
        }),
    };
    if let Some(found) = tree.as_ref().ok().and_then(|root| read_polypack(root, request)) {
        return found;
    }
    match (tree, strict) {
        (Err(_), Some(strict)) if is_yaml || has("container") => strict,
        (Err(fault), _) => Err(fault),
        (Ok(root), strict) if is_ours(&root) || has_only_our_keys(&root, is_yaml) => {
            drop(root);
            strict.unwrap_or_else(read_ours)
        }
        (Ok(root), strict) => match (search(&root), strict) {
            (found, Some(strict)) if found.is_empty() && root.get("items").is_some() => strict,
            (found, _) => read_found(found, above, request),
        },
    }
}

/// Whether it is ours although it leaves the container to a flag, or is a certificate.
fn has_only_our_keys(root: &Node, is_yaml: bool) -> bool {
    let is_known = |key: &str| KEYS.contains(&fold(key).as_str());
    let is_certificate = root.get("certificate").is_some_and(is_number);
    // YAML is typed by hand, where an unknown key in an item is most likely a slip.
    let is_typed = is_yaml && root.get("items").is_some_and(|items| !is_rows(items));
    is_certificate || is_typed && root.entries().iter().all(|(key, _)| is_known(key))
}

/// A text that starts as a list of lists: one packing's rows, or something around them.
fn read_python(text: &str, above: &[Comment], request: Request) -> Parsed<Vec<Found>> {
    let mut variable = None;
    if let Ok(root) = parse(text) {
        let list = if let [(name, only)] = root.entries() {
            variable = Some(format!("name: {name}"));
            only
        } else {
            &root
        };
        let found = if is_plain(list, request) { Vec::new() } else { search(&root) };
        if !found.is_empty() {
            return read_found(found, above, request);
        }
    }
    let remarks: Vec<Comment> =
        above.iter().copied().chain(variable.as_deref().map(|name| (1, name))).collect();
    request.one(text, |reading| {
        read_lists(text, Dialect::Python, &remarks, reading)?;
        apply_facts(above.iter().copied(), reading)
    })
}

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
    let Some(first) = list.elements().first().filter(|first| !is_words(first)) else {
        return false;
    };
    is_rows(list) || list.children().all(|row| is_item(row) && width(row) == width(first))
}

/// Reads what Python printed, such as `(array(...), array(...))`, if the text is that.
pub fn read_printed(text: &str, request: Request) -> Option<Parsed<Vec<Found>>> {
    let root = parse(text).ok()?;
    let found = search(&root);
    (!found.is_empty()).then(|| read_found(found, &[], request))
}
