//! Tells our format from other programs' JSON and YAML.

use super::entries::ItemBlock;
use super::json::after_log;
use super::schema::KEYS;
use crate::formats::build::{Field, ShapeWord, own_key};
use crate::formats::syntax::{Entry, Node, fold, lines};

/// Whether a text is ours by its outermost keys, which are found without building a tree.
///
/// Where this says no, [`is_our_document`] has the last word.
pub fn is_our_text(text: &str) -> bool {
    let start = text.trim_start();
    let is_flow = start.starts_with('{');

    let (mut has_items, mut has_container, mut are_known) = (false, false, true);
    let mut is_settled = |(key, value): (&str, &str)| {
        let key = fold(key);
        // A number under `items` only counts them.
        has_items |= key == "items" && !value.trim_start().starts_with(char::is_numeric);
        has_container |= key == "container";
        are_known &= KEYS.contains(&key.as_str());
        has_items && has_container
    };
    if is_flow {
        // Only a text with a seam can hold several mappings, and needs to be read to its end.
        let has_seam = ["\n{", "}{", "} {"].iter().any(|seam| start.contains(seam));
        let mut keys = flow_keys(start);
        let is_ours = keys.by_ref().take_while(|(key, _)| *key != ANOTHER).any(is_settled);
        return is_ours && !(has_seam && keys.any(|(key, _)| key == ANOTHER));
    }
    let outermost = lines(text).filter(|line| line.text.starts_with(char::is_alphabetic));
    outermost.filter_map(|line| line.text.split_once(':')).any(&mut is_settled)
        || are_known && ItemBlock::find(text).is_some_and(|block| block.starts_with_mapping())
        || after_log(text).is_some()
}

/// What [`flow_keys`] gives for the start of another mapping.
const ANOTHER: &str = "{";

/// Each key of the mapping in braces that starts a text, with the text after it.
fn flow_keys(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let (mut depth, mut start, mut is_quoted, mut escaped) = (0, 0, false, usize::MAX);
    // Most of a large file is numbers.
    let marks = text.bytes().enumerate().filter(|(_, byte)| !(b'-'..=b'9').contains(byte));
    marks.filter_map(move |(at, byte)| {
        match byte {
            _ if at == escaped => {}
            b'\\' => escaped = at + 1,
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'{' if depth <= 0 && at > 0 => return Some((ANOTHER, "")),
            b'{' | b'[' | b'(' => (depth, start) = (depth + 1, at + 1),
            b'}' | b']' | b')' => depth -= 1,
            b',' => start = at + 1,
            b':' if depth == 1 => return Some((&text[start..at], &text[at + 1..])),
            _ => {}
        }
        None
    })
}

/// Whether a map is in our format, even if one of its two telling keys is misspelt.
pub fn is_our_map(map: &Node) -> bool {
    let has_like = |word: &str, slips: usize, suits: fn(&Node) -> bool| {
        let is_like = |key: &str| strsim::osa_distance(&fold(key), word) <= slips;
        map.entries().iter().any(|(key, value)| key.len() < 20 && suits(value) && is_like(key))
    };
    let has_records = |list: &Node| list.elements().iter().any(|item| !item.entries().is_empty());
    // A number under `items` only counts them.
    match map.get("items").filter(|items| !items.is_number()) {
        Some(_) if map.get("container").is_some() => true,
        Some(items) => {
            has_records(items)
                && (has_like("container", 2, |value| !value.is_number())
                    || map.get("format").is_some_and(Node::is_number))
        }
        None => map.get("container").is_some() && has_like("items", 1, has_records),
    }
}

/// Whether a whole document is ours, though it may leave the container to a flag.
pub fn is_our_document(root: &Node, is_yaml: bool) -> bool {
    let has_our_keys = root.entries().iter().all(|(key, _)| KEYS.contains(&fold(key).as_str()));
    let suits = |items: &Node| match is_yaml {
        // YAML is typed by hand, where an unknown key in an item is most likely a slip.
        true => !items.children().any(Node::is_list),
        false => {
            root.get("format").is_none() && items.is_list() && items.children().all(is_our_item)
        }
    };
    is_our_map(root)
        || root.get("certificate").is_some_and(Node::is_number)
        || has_our_keys && root.get("items").is_some_and(suits)
}

fn is_our_item(item: &Node) -> bool {
    let shape = item.get("shape").and_then(Node::text).and_then(ShapeWord::of);
    let is_ours = |(key, value): &Entry| match own_key(key) {
        None => Field::named(key).is_some() && value.text().is_some(),
        Some("width" | "height") => shape == Some(ShapeWord::Rectangle),
        Some("side" | "sides" | "apothem" | "circumradius") => shape.is_some(),
        Some(_) => value.is_list() || value.text().is_some(),
    };
    !item.entries().is_empty() && item.entries().iter().all(is_ours)
}
