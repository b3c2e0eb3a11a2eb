//! From text to a tree of elements, within limits that the XML parser does not set itself.

use roxmltree::{Document, Error, Node, ParsingOptions};

use crate::formats::error::{Cause, Parsed, malformed};
use crate::problem::limits::MAX_FILE_BYTES;

const SVG: &str = "http://www.w3.org/2000/svg";

pub fn is_svg(text: &str) -> bool {
    let start = text.trim_start();
    ["<svg", "<?xml", "<!"].iter().any(|opening| start.starts_with(opening))
        && text.contains("<svg")
}

/// Whether it is an element that a renderer knows. Files written by hand often have no namespace.
pub fn is_drawn(node: &Node) -> bool {
    node.is_element() && matches!(node.tag_name().namespace(), None | Some(SVG | ""))
}

pub fn parse(text: &str) -> Parsed<Document<'_>> {
    let start = &text[..text.floor_char_boundary(200)];
    if start.to_ascii_lowercase().contains("<!doctype html") {
        return Err(malformed("this is an HTML page: give the packing, or the page's SVG alone"));
    }
    check_size(text)?;
    check_entities(text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => malformed("the SVG is cut off"),
        _ => malformed(format!("not valid XML: {error}")),
    })?;
    let root = document.root_element();
    if !(is_drawn(&root) && root.tag_name().name() == "svg") {
        return Err(malformed("this is XML, but no SVG"));
    }
    if is_our_picture(root) {
        return Err(malformed(
            "this is a picture that ovalpack drew, which is rescaled and rounded: give the \
             packing that it was drawn from",
        ));
    }
    Ok(document)
}

fn is_our_picture(root: Node) -> bool {
    let has = |class| root.children().any(|child| child.attribute("class") == Some(class));
    root.attribute("role") == Some("img")
        && root.attribute("font-family").is_some_and(|fonts| fonts.contains("'Liberation Sans'"))
        && has("items")
        && has("container")
}

/// The tree takes about 70 bytes for each tag, text and attribute. The parser also compares each of
/// an element's attributes with all the others, and copies the namespaces at each declaration.
fn check_size(text: &str) -> Parsed<()> {
    let (mut tags, mut attributes, mut comparisons) = (0u64, 0, 0);
    for tag in text.split('<') {
        let count = tag.bytes().filter(|byte| *byte == b'=').count() as u64;
        (tags, attributes, comparisons) =
            (tags + 1, attributes + count, comparisons + count * count);
    }
    let (what, limit) = match () {
        _ if tags > 2_000_000 => ("the number of tags", "2,000,000"),
        _ if attributes > 8_000_000 => ("the number of attributes", "8,000,000"),
        _ if comparisons > 400_000_000 => ("the number of one element's attributes", "20,000"),
        _ if prefixes(text) > 100 => ("the number of namespaces", "100"),
        _ => return Ok(()),
    };
    Err(Cause::Limit { what, limit }.into())
}

fn prefixes(text: &str) -> usize {
    let names = text.split("xmlns:").skip(1).filter_map(|rest| rest.split('=').next());
    names.collect::<std::collections::HashSet<_>>().len()
}

/// Illustrator names its namespaces and styles by entities, so plain ones are allowed.
fn check_entities(text: &str) -> Parsed<()> {
    let mut longest = 0;
    for (count, declaration) in text.split("<!ENTITY").skip(1).enumerate() {
        let quoted = declaration.find(['"', '\'']).map(|start| declaration[start..].split_at(1));
        let value = quoted.and_then(|(quote, rest)| Some(rest.split_once(quote)?.0));
        match value.filter(|value| count < 100 && !value.contains(['&', '<', '%'])) {
            Some(value) => longest = longest.max(value.len()),
            None => {
                let what = "XML entities are read only if they are plain text, and at most 100";
                return Err(malformed(what));
            }
        }
    }
    if longest as u64 * text.matches('&').count() as u64 > MAX_FILE_BYTES / 4 {
        return Err(Cause::Limit { what: "the text of the XML entities", limit: "128 MB" }.into());
    }
    Ok(())
}
