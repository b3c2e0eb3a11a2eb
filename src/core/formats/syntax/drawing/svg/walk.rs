//! What an SVG shows, in the user units of its outermost element.

use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::{Node, NodeId};

use super::clip::Clip;
use super::document;
use super::document::is_drawn;
use super::element::Element;
use super::style::{Styles, css_of};
use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::drawing::contents::{Bulk, Drawing};
use crate::formats::syntax::drawing::outline::{Outline, rectangle};
use crate::formats::syntax::drawing::oval::Oval;
use crate::formats::syntax::drawing::transform::{Point, Transform};
use crate::formats::syntax::text::TOO_DEEP;
use crate::geometry::Vector;
use crate::problem::excerpt;

const XLINK: &str = "http://www.w3.org/1999/xlink";
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
const GROUPS: [&str; 5] = ["svg", "g", "a", "switch", "use"];
const OVALS: [&str; 2] = ["circle", "ellipse"];
const LINES: [&str; 5] = ["rect", "line", "polyline", "polygon", "path"];
const ANNOTATIONS: [&str; 4] = ["text", "flowRoot", "image", "foreignObject"];
/// Elements that show only where another refers to them, or never.
const UNSHOWN: &str = "defs symbol title desc metadata style script view clipPath mask marker pattern \
                       filter linearGradient radialGradient font";
const ANIMATIONS: [&str; 4] = ["animate", "animateMotion", "animateTransform", "set"];

pub fn parse_svg(text: &str, pick: Option<&str>) -> Parsed<Drawing> {
    // XML allows nothing before its declaration, but a pasted file often has a blank line there.
    let start = text.len() - text.trim_start().len();
    let document = document::parse(&text[start..])?;
    let css = css_of(&document);
    let mut ids = HashMap::new();
    for node in document.descendants() {
        if let Some(id) = node.attribute("id") {
            ids.entry(id).or_insert(node);
        }
    }
    let mut walk = Walk {
        styles: Styles::parse(&css)?,
        drawing: Drawing::new(pick),
        line_ends: text
            .match_indices('\n')
            .map(|(at, _)| at.saturating_sub(start) as u32)
            .collect(),
        ids,
        bulks: HashMap::new(),
    };
    let root = document.root_element();
    walk.refuse_animation(root)?;
    walk.bulk(root, 0)?;
    let is_script = |node: &Node| {
        node.tag_name().name() == "script" && (node.has_children() || !link(*node).is_empty())
    };
    if let Some(script) = root.descendants().find(is_script) {
        walk.drawing.cannot_apply("the script", walk.line(script));
    }
    let imports = css
        .split("@import")
        .skip(1)
        .any(|rule| !rule.split(';').next().unwrap_or(rule).contains("//fonts."));
    if imports
        || text.contains("<?xml-stylesheet")
        || root.descendants().any(|it| it.attribute("rel") == Some("stylesheet"))
    {
        walk.drawing.cannot_apply("a style sheet in another file", 0);
    }
    let place = Place {
        map: Transform::identity(),
        viewport: None,
        is_visible: true,
        is_filled: true,
        has_round_caps: false,
        clips: Vec::new(),
        top: None,
        is_picked: walk.drawing.layer.is_none(),
        depth: 0,
    };
    walk.visit(root, None, &place)?;
    walk.drawing.notes.push("the SVG's coordinates were kept, so y runs down its picture");
    Ok(walk.drawing)
}

/// What an element inherits.
#[derive(Clone)]
struct Place {
    map: Transform,
    viewport: Option<Point>,
    is_visible: bool,
    is_filled: bool,
    has_round_caps: bool,
    clips: Vec<Rc<Clip>>,
    /// The element that the nearest `use` shows.
    top: Option<NodeId>,
    is_picked: bool,
    depth: usize,
}

struct Walk<'a> {
    styles: Styles<'a>,
    drawing: Drawing,
    line_ends: Vec<u32>,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    /// Of the elements that a `use` refers to.
    bulks: HashMap<NodeId, Bulk>,
}

fn link<'a>(node: Node<'a, 'a>) -> &'a str {
    node.attribute("href").or_else(|| node.attribute((XLINK, "href"))).unwrap_or_default().trim()
}

/// Whether it shows where it stands. A `symbol` shows only through a `use`.
fn is_shown(node: &Node) -> bool {
    let kinds = [&GROUPS[..], &OVALS, &LINES, &ANNOTATIONS];
    is_drawn(node) && kinds.iter().any(|kinds| kinds.contains(&node.tag_name().name()))
}

impl<'a> Walk<'a> {
    fn line(&self, node: Node) -> usize {
        1 + self.line_ends.partition_point(|end| *end as usize <= node.range().start)
    }

    fn target(&self, node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        let id = link(node).strip_prefix('#').filter(|_| node.tag_name().name() == "use")?;
        self.ids.get(id).copied()
    }

    fn refuse_animation(&self, root: Node) -> Parsed<()> {
        let moves = |node: &Node| {
            let name = node.attribute("attributeName").unwrap_or_default();
            ANIMATIONS.contains(&node.tag_name().name())
                && !["fill", "stroke", "-opacity", "color"].iter().any(|paint| name.contains(paint))
        };
        root.descendants().find(moves).map_or(Ok(()), |node| {
            Err(malformed("the drawing is animated: save one frame of it").at(self.line(node)))
        })
    }

    fn bulk(&mut self, node: Node<'a, 'a>, depth: usize) -> Parsed<Bulk> {
        let line = self.line(node);
        if depth > 64 {
            return Err(Fault::from(TOO_DEEP).at(line));
        }
        let bytes = node.attributes().map(|attribute| attribute.value().len() + 1).sum::<usize>();
        let is_oval = OVALS.contains(&node.tag_name().name());
        let mut sum = Bulk::of_entity(is_oval, bytes + 16 * node.children().count());
        if let Some(target) = self.target(node) {
            let known = self.bulks.get(&target.id()).copied();
            let inside = known.map_or_else(|| self.bulk(target, depth + 1), Ok)?;
            self.bulks.insert(target.id(), inside);
            sum = sum + inside;
        }
        for child in node.children().filter(is_shown) {
            sum = sum + self.bulk(child, depth + 1)?;
        }
        sum.check().map_err(|fault| fault.at(line))
    }

    /// `user` is the `use` that shows this very element.
    fn visit(&mut self, node: Node<'a, 'a>, user: Option<&Element>, outer: &Place) -> Parsed<()> {
        let line = self.line(node);
        let shown = self.styles.of(node, outer.top).and_then(|style| {
            self.show(&Element { node, style, viewport: outer.viewport.clone() }, user, outer)
        });
        shown.map_err(|fault| fault.at(line))
    }

    fn show(&mut self, element: &Element<'a>, user: Option<&Element>, outer: &Place) -> Parsed<()> {
        let (kind, style) = (element.kind(), &element.style);
        let is_group = GROUPS.contains(&kind) || kind == "symbol";
        let place = self.inherit(element, outer);
        let is_nested =
            |it: Node| is_drawn(&it) && it.tag_name().namespace().is_some() && it != element.node;
        match kind {
            _ if style.is("display", "none") && kind != "symbol"
                || !(place.is_visible || is_group) =>
            {
                let name =
                    element.node.attribute((INKSCAPE, "label")).or(element.node.attribute("id"));
                let name = name
                    .filter(|_| is_group)
                    .map_or(String::new(), |it| format!(" `{}`", excerpt(it)));
                self.drawing.leave_out(&format!("hidden {kind}{name}"));
            }
            _ if !(place.is_picked || is_group) => self.drawing.leave_out("in other groups"),
            "foreignObject" if element.node.descendants().any(is_nested) => {
                self.drawing.suspect(kind, self.line(element.node))
            }
            "image"
                if link(element.node).get(..24).unwrap_or(link(element.node)).contains("svg")
                    || link(element.node).ends_with(".svg") =>
            {
                self.drawing.suspect("image of another SVG", self.line(element.node))
            }
            _ if ANNOTATIONS.contains(&kind) => self.drawing.leave_out(kind),
            _ if place.depth > 65 => return Err(TOO_DEEP.into()),
            _ => return self.draw(element, user, place),
        }
        Ok(())
    }

    fn inherit(&self, element: &Element, outer: &Place) -> Place {
        let Element { node, style, .. } = element;
        let is_named = self.drawing.layer.as_deref().is_some_and(|name| {
            [node.attribute("id"), node.attribute((INKSCAPE, "label"))].contains(&Some(name))
                || node.attribute("class").is_some_and(|all| all.split(' ').any(|it| it == name))
        });
        let is_unset = |name| {
            style.get(name).is_none() || style.is(name, "inherit") || style.is(name, "unset")
        };
        Place {
            is_visible: match is_unset("visibility") {
                true => outer.is_visible,
                false => !style.is("visibility", "hidden") && !style.is("visibility", "collapse"),
            },
            has_round_caps: style.is("stroke-linecap", "round")
                || is_unset("stroke-linecap") && outer.has_round_caps,
            is_filled: if is_unset("fill") { outer.is_filled } else { !style.is("fill", "none") },
            is_picked: outer.is_picked || is_named,
            depth: outer.depth + 1,
            ..outer.clone()
        }
    }

    fn draw(
        &mut self,
        element: &Element<'a>,
        user: Option<&Element>,
        mut place: Place,
    ) -> Parsed<()> {
        let (node, line) = (element.node, self.line(element.node));
        if let Some(what) = element.unapplied(place.depth == 1) {
            self.drawing.cannot_apply(what, line);
        }
        if let Some(own) = element.transform()? {
            place.map = place.map.after(&own)?;
        }
        if let Some(path) = element.style.get("clip-path").filter(|path| *path != "none") {
            match self.clip(path, &place, line)? {
                Some(clip) => place.clips.push(Rc::new(clip)),
                // It can hide only what is under it.
                None if LINES.contains(&element.kind()) => {}
                None => self.drawing.cannot_apply("this clip path", line),
            }
        }
        match element.kind() {
            "circle" | "ellipse" => {
                let [a, b] = element.radii()?;
                let (center, axes) = (element.pair(["cx", "cy"])?, [[a, 0.into()], [0.into(), b]]);
                let oval = Oval::new(&center, &axes, &place.map, line)?;
                if let Some(clip) = place.clips.iter().find(|clip| !clip.spares(&oval)) {
                    self.drawing.cannot_apply(format!("the clip from line {}", clip.line), line);
                }
                return self.drawing.add_oval(oval);
            }
            kind if LINES.contains(&kind) => return self.lines(element, &place),
            "use" => return self.follow(element, place),
            "svg" if place.depth == 1 => place.viewport = page(element)?,
            "svg" | "symbol" => open_viewport(element, user, &mut place, line)?,
            _ => {}
        }
        for child in node.children().filter(is_drawn) {
            let kind = child.tag_name().name();
            if !is_shown(&child) {
                // The standard passes over it, and Chromium takes it for the choice.
                if element.kind() == "switch" {
                    self.drawing
                        .cannot_apply(format!("the {} in this switch", excerpt(kind)), line);
                }
                if !UNSHOWN.split(' ').any(|it| it == kind) {
                    self.drawing.leave_out(&format!("unknown {}", excerpt(kind)));
                }
            } else if self.is_offered(child) {
                self.visit(child, None, &place)?;
                if element.kind() == "switch" {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Whether a browser would show an element that sets conditions.
    fn is_offered(&mut self, node: Node) -> bool {
        let has_shapes = || {
            node.descendants()
                .any(|it| is_shown(&it) && !ANNOTATIONS.contains(&it.tag_name().name()))
        };
        if node.has_attribute("systemLanguage") && has_shapes() {
            self.drawing.cannot_apply("the choice by `systemLanguage`", self.line(node));
        }
        // Browsers know these two, and not such as Illustrator's own.
        let is_known = |all: &str| all.ends_with("/xhtml") || all.ends_with("/MathML");
        let is_offered = node.attribute("requiredExtensions").is_none_or(is_known);
        if !is_offered {
            self.drawing.leave_out(&format!("hidden {}", node.tag_name().name()));
        }
        is_offered
    }

    /// The region that a `clip-path` refers to, if it is one plain shape in the user's units.
    fn clip(&self, reference: &str, place: &Place, line: usize) -> Parsed<Option<Clip>> {
        let id =
            reference.strip_prefix("url(").map(|it| it.trim_matches([')', '#', '"', '\'', ' ']));
        let is_plain = |node: &Node| {
            node.attributes().all(|it| it.name() == "id" || it.value() == "userSpaceOnUse")
        };
        let Some(path) = id
            .and_then(|id| self.ids.get(id))
            .filter(|it| it.has_tag_name("clipPath") && is_plain(it))
        else {
            return Ok(None);
        };
        let shapes: Vec<Node> = path.children().filter(Node::is_element).take(2).collect();
        let [node] = shapes[..] else { return Ok(None) };
        let shape =
            Element { node, style: self.styles.of(node, None)?, viewport: place.viewport.clone() };
        let is_whole =
            ["display", "visibility", "clip-path"].iter().all(|it| shape.style.get(it).is_none());
        if is_whole { Clip::of(&shape, &place.map, line) } else { Ok(None) }
    }

    fn follow(&mut self, user: &Element<'a>, mut place: Place) -> Parsed<()> {
        let Some(target) = self.target(user.node) else {
            let link = link(user.node);
            if link.starts_with('#') {
                return Err(malformed(format!("the `use` finds no `{}`", excerpt(link))));
            }
            if place.is_picked {
                self.drawing.suspect("use of another file", self.line(user.node));
            }
            return Ok(());
        };
        place.map = place.map.after(&Transform::translation(user.pair(["x", "y"])?))?;
        place.top = Some(target.id());
        match (is_shown(&target) || target.tag_name().name() == "symbol") && self.is_offered(target)
        {
            true => self.visit(target, Some(user), &place),
            false => Ok(()),
        }
    }

    fn lines(&mut self, element: &Element, place: &Place) -> Parsed<()> {
        let (kind, line) = (element.kind(), self.line(element.node));
        self.drawing.leave_out(kind);
        let corners: Vec<_> = element.corners()?.iter().map(|at| place.map.point(at)).collect();
        let map = place.map.in_floats();
        for (points, is_closed) in element.runs()? {
            if place.has_round_caps
                && (is_closed || points.len() > 1)
                && points.iter().all(|it| (it - points[0]).amax() < 1e-2)
            {
                self.drawing.suspect("round dot", line);
            }
            // A fill closes an open path.
            let is_closed = is_closed || place.is_filled && points.len() > 2;
            let points: Vec<_> = points.into_iter().map(&map).collect();
            let outline = Outline::through(&points, is_closed, kind, line);
            self.drawing
                .add_outline(Outline { mapping: rectangle(&corners), ..outline }, is_closed)?;
        }
        Ok(())
    }
}

/// The size of the outermost element in its user units, if the file fixes it.
fn page(root: &Element) -> Parsed<Option<Point>> {
    let [width, height] = ["width", "height"].map(|name| root.length(name).ok().flatten());
    let size = width.zip(height).map(Point::from);
    let Some(view) = root.view_box()? else { return Ok(size) };
    if let Some([width, height]) = &size
        && root.node.attribute("preserveAspectRatio").is_some_and(|rule| rule.contains("none"))
        && (width * &view.size[1]).compare(&(height * &view.size[0])).is_ne()
    {
        return Err(malformed(
            "the picture is stretched, so its circles show as ellipses: remove \
             preserveAspectRatio=\"none\" to read them as circles",
        ));
    }
    Ok(Some(view.size))
}

/// Enters an inner `svg` or a `symbol`. The size that a `use` gives overrules its own.
fn open_viewport(
    element: &Element,
    user: Option<&Element>,
    place: &mut Place,
    line: usize,
) -> Parsed<()> {
    let [width, height] = [(0, "width"), (1, "height")].map(|(axis, name)| -> Parsed<_> {
        let given = user.map(|user| user.length(name)).transpose()?.flatten();
        let whole = place.viewport.as_ref().map(|size| size[axis].clone());
        Ok(given.or(element.length(name)?).or(whole))
    });
    place.viewport = width?.zip(height?).map(Point::from);
    place.map = place.map.after(&Transform::translation(element.pair(["x", "y"])?))?;
    let overflows = ["visible", "auto"].iter().any(|it| element.style.is("overflow", it));
    if let Some([width, height]) = place.viewport.as_ref().filter(|_| !overflows) {
        let (width, height) = (width.value(), height.value());
        let corners = [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]].map(Vector::from);
        place.clips.push(Rc::new(Clip::around(corners.into(), &place.map, line)));
    }
    let Some(view) = element.view_box()? else { return Ok(()) };
    let size = place
        .viewport
        .as_ref()
        .ok_or_else(|| malformed("the viewBox needs a width and a height"))?;
    let rule = element.node.attribute("preserveAspectRatio").unwrap_or_default();
    place.map = place.map.after(&view.fitted(size, rule)?)?;
    place.viewport = Some(view.size);
    Ok(())
}
