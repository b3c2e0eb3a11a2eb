//! The properties that move, size or hide an element, from its attributes and from CSS.
//!
//! A property is applied, or is known to move and hide nothing, or else is reported.
//!
//! Rules are split here, since `simplecss` passes over what it does not know, and a rule that was
//! passed over could be a radius.

use std::cell::Cell;

use roxmltree::{Document, Node, NodeId};
use simplecss::{AttributeOperator, Element, PseudoClass, Selector};

use super::document::is_drawn;
use crate::formats::error::{Cause, Parsed, malformed};
use crate::problem::excerpt;

/// The properties that are applied.
#[rustfmt::skip]
const READ: [&str; 24] = [
    "cx", "cy", "r", "rx", "ry", "x", "y", "width", "height", "transform", "transform-origin",
    "transform-box", "display", "visibility", "opacity", "clip-path", "mask", "overflow", "fill",
    "fill-opacity", "fill-rule", "stroke", "stroke-width", "stroke-linecap",
];
/// How the names start of those that only paint, set text, or lay out the page around the drawing.
const INERT: &str = "fill- stroke color stop- flood- lighting- solid- paint-order vector-effect \
    marker filter mix-blend- isolation enable-background shape- image-rendering clip-rule font text- \
    letter- word- line- white-space writing-mode direction unicode- glyph- kerning tab-size \
    inline-size baseline- dominant- alignment- vertical-align hyphens src cursor pointer- touch- \
    user- tap- transition will-change outline background border box- margin padding max- min- \
    aspect-ratio position top left right bottom float z-index flex align- justify- inkscape- \
    block-progression forced- print- -";
/// The steps that matching selectors may take, since some take exponentially many.
const MOST_STEPS: u64 = 200_000_000;

#[derive(Clone, Copy)]
struct Declaration<'a> {
    name: &'a str,
    value: &'a str,
    is_important: bool,
}

/// Those that may matter. A name that is in [`READ`] has that spelling.
fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    block.split(';').filter_map(|declaration| {
        let (name, value) = declaration.split_once(':')?;
        let lower = name.trim().to_ascii_lowercase();
        let read = READ.into_iter().find(|own| *own == lower);
        let vendors = ["-webkit-", "-moz-", "-ms-", "-o-", "-"].iter();
        let bare = vendors.into_iter().find_map(|it| lower.strip_prefix(it)).unwrap_or(&lower);
        if read.is_none() && INERT.split(' ').any(|start| bare.starts_with(start)) {
            return None;
        }
        let (value, mark) = value.split_once('!').unwrap_or((value, ""));
        let is_important = mark.trim().eq_ignore_ascii_case("important");
        // A browser drops a declaration with any other mark.
        let name = read.unwrap_or(name.trim());
        (is_important || mark.is_empty()).then_some(Declaration {
            name,
            value: value.trim(),
            is_important,
        })
    })
}

/// Whether a property only tells a line from a shape, or changes nothing with this value.
fn is_minor(Declaration { name, value, .. }: &Declaration) -> bool {
    name.starts_with("fill") || name.starts_with("stroke") || *name == "opacity" && is_opaque(value)
}

/// Whether an opacity plainly leaves something to see.
pub fn is_opaque(opacity: &str) -> bool {
    opacity.trim_end_matches('%').parse::<f64>().is_ok_and(|it| it > 0.0)
}

fn without_comments(css: &str) -> String {
    let (mut kept, mut rest) = (String::new(), css);
    while let Some((before, comment)) = rest.split_once("/*") {
        kept += before;
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    kept + rest
}

/// The text of a document's style sheets for a screen.
pub fn css_of(document: &Document) -> String {
    let mut css = String::new();
    for sheet in document.descendants().filter(|node| node.tag_name().name() == "style") {
        let text: String =
            sheet.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
        let attribute =
            |name| sheet.attribute(name).unwrap_or_default().trim().to_ascii_lowercase();
        let is_css = matches!(&*attribute("type"), "" | "text/css")
            && (is_drawn(&sheet)
                || sheet.tag_name().namespace().is_some_and(|it| it.ends_with("xhtml")));
        match attribute("media").as_str() {
            _ if !is_css => {}
            "" | "all" | "screen" => css += &without_comments(&text),
            "print" | "speech" => {}
            // Its rules are then refused like any others under a query, if they matter.
            _ => css += &format!("@media {{{}}}", without_comments(&text)),
        }
    }
    css
}

/// A selector, its declarations, and whether any is more than minor.
type Rule<'a> = (Selector<'a>, &'a str, bool);

pub struct Styles<'a> {
    /// From the weakest to the strongest.
    rules: Vec<Rule<'a>>,
    /// Without the minor ones, of which an editor writes one for each colour.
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
            if declarations(block).next().is_none()
                || ["@font-face", "@page"].iter().any(|it| head.contains(it))
            {
                continue;
            }
            let matters = !declarations(block).all(|it| is_minor(&it));
            for selector in head.rsplit(';').next().unwrap_or(head).split(',').map(str::trim) {
                match Selector::parse(selector).filter(|_| {
                    outer == 0
                        && selector.len() < 1_000
                        && !selector.contains(":l")
                        && !selector.contains('\\')
                }) {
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

    /// `top` is the element that a `use` shows. A selector sees nothing outside of it.
    pub fn of<'n>(&self, node: Node<'n, 'n>, top: Option<NodeId>) -> Parsed<Style<'n>> {
        let subject = Subject { node, top, steps: &self.steps };
        let mut declared = Vec::new();
        let mut add = |block: &str| {
            self.steps.set(self.steps.get() + block.len() as u64 / 8);
            let owned =
                |it: Declaration| (it.is_important, it.name.to_owned(), it.value.to_owned());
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
    declared: Vec<(bool, String, String)>,
}

impl Style<'_> {
    pub fn in_css(&self, name: &str) -> Option<&str> {
        self.declared.iter().rfind(|(_, own, _)| own == name).map(|(.., value)| value.as_str())
    }

    /// The first property that is neither applied nor known to be inert.
    pub fn unknown(&self) -> Option<&str> {
        let is_set = |(_, name, value): &&(bool, String, String)| {
            !READ.contains(&name.as_str()) && !["none", "auto", "normal"].contains(&value.as_str())
        };
        self.declared.iter().find(is_set).map(|(_, name, _)| name.as_str())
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
    top: Option<NodeId>,
    steps: &'a Cell<u64>,
}

impl Subject<'_> {
    fn is_top(&self) -> bool {
        self.top == Some(self.node.id())
    }

    /// Whether there is time for one more step.
    fn step(&self) -> bool {
        self.steps.set(self.steps.get() + 1);
        self.steps.get() < MOST_STEPS
    }
}

impl Element for Subject<'_> {
    fn parent_element(&self) -> Option<Self> {
        Some(Self {
            node: self.node.parent_element().filter(|_| self.step() && !self.is_top())?,
            ..*self
        })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        Some(Self {
            node: self.node.prev_sibling_element().filter(|_| self.step() && !self.is_top())?,
            ..*self
        })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild
            && (self.is_top() || self.node.prev_sibling_element().is_none())
    }
}
