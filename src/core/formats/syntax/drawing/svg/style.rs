//! The properties that move, size or hide an element, from its attributes and from CSS.
//!
//! Rules are split here, since `simplecss` passes over what it does not know, and a rule that was
//! passed over could be a radius.

use std::cell::Cell;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Element, PseudoClass, Selector};

use crate::formats::error::{Cause, Parsed, malformed};
use crate::problem::excerpt;

/// Properties that move an element, and that are refused.
pub const UNREAD: [&str; 5] = ["translate", "rotate", "scale", "offset-path", "zoom"];
#[rustfmt::skip]
const READ: [&str; 17] = [
    "cx", "cy", "r", "rx", "ry", "x", "y", "width", "height", "transform", "transform-origin",
    "transform-box", "display", "visibility", "fill", "clip-path", "mask",
];
/// The steps that matching selectors may take, since some take exponentially many.
const MOST_STEPS: u64 = 200_000_000;

#[derive(Clone, Copy)]
struct Declaration<'a> {
    name: &'static str,
    value: &'a str,
    is_important: bool,
}

fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    block.split(';').filter_map(|declaration| {
        let (name, value) = declaration.split_once(':')?;
        let name =
            READ.into_iter().chain(UNREAD).find(|own| name.trim().eq_ignore_ascii_case(own))?;
        let (value, mark) = value.split_once('!').unwrap_or((value, ""));
        Some(Declaration { name, value: value.trim(), is_important: !mark.is_empty() })
    })
}

/// A fill only tells an open path from a shape, and is not worth a refusal.
fn sets_more_than_fill(block: &str) -> bool {
    declarations(block).any(|declaration| declaration.name != "fill")
}

fn without_comments(css: &str) -> String {
    let (mut kept, mut rest) = (String::new(), css);
    while let Some((before, comment)) = rest.split_once("/*") {
        kept += before;
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    kept + rest
}

/// The text of all a document's style sheets.
pub fn css_of(document: &Document) -> String {
    let sheets = document.descendants().filter(|node| node.tag_name().name() == "style");
    let texts = sheets.flat_map(|sheet| sheet.children()).filter(Node::is_text);
    texts.filter_map(|text| text.text()).map(without_comments).collect()
}

/// A selector, its declarations, and whether they set more than a fill.
type Rule<'a> = (Selector<'a>, &'a str, bool);

pub struct Styles<'a> {
    /// From the weakest to the strongest.
    rules: Vec<Rule<'a>>,
    /// Without those that only set a fill, of which an editor writes one for each colour.
    rules_for_ovals: Vec<Rule<'a>>,
    steps: Cell<u64>,
}

impl<'a> Styles<'a> {
    pub fn parse(css: &'a str) -> Parsed<Self> {
        let mut rules = Vec::new();
        let mut depth = 0usize;
        for piece in css.split('}') {
            let outer = depth + piece.matches('{').count().saturating_sub(1);
            depth = (depth + piece.matches('{').count()).saturating_sub(1);
            let Some((head, block)) = piece.rsplit_once('{') else { continue };
            if declarations(block).next().is_none() {
                continue;
            }
            let matters = sets_more_than_fill(block);
            for selector in head.rsplit(';').next().unwrap_or(head).split(',').map(str::trim) {
                match Selector::parse(selector).filter(|_| outer == 0 && selector.len() < 1_000) {
                    Some(selector) => rules.push((selector, block, matters)),
                    None if matters => {
                        return Err(malformed(format!(
                            "the style rule `{}` may move or hide shapes, and is not read: give \
                             its properties to the elements themselves",
                            excerpt(selector)
                        )));
                    }
                    None => {}
                }
            }
            if rules.len() > 1_000_000 {
                return Err(
                    Cause::Limit { what: "the number of style rules", limit: "1,000,000" }.into()
                );
            }
        }
        rules.sort_by_cached_key(|(selector, ..)| selector.specificity());
        let rules_for_ovals = rules.iter().filter(|(.., matters)| *matters).cloned().collect();
        Ok(Self { rules, rules_for_ovals, steps: Cell::new(0) })
    }

    pub fn of<'n>(&self, node: Node<'n, 'n>) -> Parsed<Style<'n>> {
        let subject = Subject { node, steps: &self.steps };
        let mut declared = Vec::new();
        let mut add = |block: &str| {
            self.steps.set(self.steps.get() + block.len() as u64 / 8);
            let owned = |it: Declaration| (it.is_important, it.name, it.value.to_owned());
            declared.extend(declarations(block).map(owned));
        };
        let is_oval = matches!(node.tag_name().name(), "circle" | "ellipse");
        for (selector, block, _) in if is_oval { &self.rules_for_ovals } else { &self.rules } {
            if subject.step() && selector.matches(&subject) {
                add(block);
            }
        }
        add(&without_comments(node.attribute("style").unwrap_or_default()));
        if !subject.step() {
            let what = "the work of matching the style sheet";
            return Err(Cause::Limit { what, limit: "200,000,000 steps" }.into());
        }
        declared.sort_by_key(|(is_important, ..)| *is_important);
        Ok(Style { node, declared })
    }
}

/// One element's properties.
pub struct Style<'a> {
    node: Node<'a, 'a>,
    /// Whether it is important, the property and the value, from the weakest to the strongest.
    declared: Vec<(bool, &'static str, String)>,
}

impl Style<'_> {
    pub fn in_css(&self, name: &str) -> Option<&str> {
        self.declared.iter().rfind(|(_, own, _)| *own == name).map(|(.., value)| value.as_str())
    }

    /// CSS overrules an attribute.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.in_css(name).or_else(|| self.node.attribute(name)).map(str::trim)
    }

    pub fn is(&self, name: &str, keyword: &str) -> bool {
        self.get(name).is_some_and(|value| value.eq_ignore_ascii_case(keyword))
    }
}

/// An element, as selectors see it.
struct Subject<'a> {
    node: Node<'a, 'a>,
    steps: &'a Cell<u64>,
}

impl Subject<'_> {
    /// Whether there is time for one more step.
    fn step(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        self.steps.get() < MOST_STEPS
    }
}

impl Element for Subject<'_> {
    fn parent_element(&self) -> Option<Self> {
        Some(Self { node: self.node.parent_element().filter(|_| self.step())?, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        Some(Self { node: self.node.prev_sibling_element().filter(|_| self.step())?, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
