//! What an SVG shows, in the user units of its outermost element.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

use roxmltree::{Node, NodeId};

use super::clip::Clip;
use super::document;
use super::document::is_drawn;
use super::element::Element;
use super::paint::Paint;
use super::style::{Styles, css_of};
use crate::formats::error::{Fault, Parsed, malformed};
use crate::formats::syntax::drawing::contents::{Bulk, Drawing};
use crate::formats::syntax::drawing::oval::Oval;
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::stroke::Stroke;
use crate::formats::syntax::drawing::transform::{Point, Transform, nearest};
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

/// Lengths are converted to the `unit`, which is in millimetres, if the file states its own.
pub fn parse_svg(text: &str, pick: Option<&str>, unit: Option<&Real>) -> Parsed<Drawing> {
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
        page: None,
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
    let is_in_marker = |node: Node| node.ancestors().any(|it| it.tag_name().name() == "marker");
    if root.descendants().any(|it| OVALS.contains(&it.tag_name().name()) && is_in_marker(it)) {
        walk.drawing
            .warnings
            .insert("a marker holds a circle or an ellipse, which may be an item and was not read");
    }
    walk.drawing.is_upside_down = true;
    walk.drawing.unit =
        unit_of(&Element { node: root, style: walk.styles.of(root, None)?, viewport: None });
    let place = Place {
        map: walk.drawing.conversion(unit),
        viewport: None,
        is_visible: true,
        paint: Paint::default(),
        clips: Vec::new(),
        top: None,
        is_picked: walk.drawing.layer.is_none(),
        depth: 0,
    };
    walk.visit(root, None, &place)?;
    Ok(walk.drawing)
}

/// What an element inherits.
#[derive(Clone)]
struct Place {
    map: Transform,
    viewport: Option<Point>,
    is_visible: bool,
    paint: Paint,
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
    /// The area that the outermost element shows.
    page: Option<f64>,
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
                let is_shape =
                    |it: Node| [&OVALS[..], &LINES].concat().contains(&it.tag_name().name());
                let has_shapes = place.is_picked && element.node.descendants().any(is_shape);
                self.drawing.hide(&format!("hidden {kind}{name}"), has_shapes);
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
        let is_named = self.drawing.picks().any(|name| {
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
            paint: outer.paint.within(style),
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
        self.drawing.begin_entity(line);
        if let Some(what) = element.unapplied(place.depth == 1) {
            self.drawing.cannot_apply(what, line);
        }
        if let Some(own) = element.transform()? {
            place.map = place.map.after(&own)?;
        }
        if let Some(path) = element.style.get("clip-path").filter(|path| *path != "none") {
            match self.clip(path, &place, line)? {
                Some(clip) => place.clips.push(Rc::new(clip)),
                // It matters only if the lines make an item. A clip with no corners spares nothing.
                None if LINES.contains(&element.kind()) => {
                    place.clips.push(Rc::new(Clip { corners: Vec::new(), line }))
                }
                None => self.drawing.cannot_apply("this clip path", line),
            }
        }
        match element.kind() {
            "circle" | "ellipse" => {
                let [a, b] = element.radii()?;
                let (center, axes) = (element.pair(["cx", "cy"])?, [[a, 0.into()], [0.into(), b]]);
                let oval = Oval::new(&center, &axes, &place.map, self.drawing.origin)?;
                if let Some(clip) =
                    place.clips.iter().find(|clip| !clip.spares(|it| oval.support(it)))
                {
                    self.drawing.cannot_apply(format!("the clip from line {}", clip.line), line);
                }
                return self.drawing.add_oval(oval);
            }
            kind if LINES.contains(&kind) => return self.lines(element, &place),
            "use" => return self.follow(element, place),
            "svg" if place.depth == 1 => {
                place.viewport = page(element)?;
                self.page =
                    place.viewport.as_ref().map(|size| nearest(&place.map.vector(size)).product());
            }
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
        let element = |node: Node<'a, 'a>| -> Parsed<Element<'a>> {
            Ok(Element {
                node,
                style: self.styles.of(node, None)?,
                viewport: place.viewport.clone(),
            })
        };
        let lacks = |shape: &Element, names: [&str; 3]| {
            names.iter().all(|name| shape.style.get(name).is_none())
        };
        let is_whole = |shape: &Element| lacks(shape, ["display", "visibility", "clip-path"]);
        let mut shape = element(node)?;
        // Illustrator defines the shape apart, and clips by a `use` of it.
        if let Some(target) = self.target(node)
            && is_whole(&shape)
            && lacks(&shape, ["x", "y", "transform"])
        {
            shape = element(target)?;
        }
        if is_whole(&shape) { Clip::of(&shape, &place.map, line) } else { Ok(None) }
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
            true => {
                self.drawing.begin_block();
                self.visit(target, Some(user), &place).map(|()| self.drawing.end_block())
            }
            false => Ok(()),
        }
    }

    fn lines(&mut self, element: &Element, place: &Place) -> Parsed<()> {
        let (kind, paint) = (element.kind(), &place.paint);
        if self.drawing.takes_ovals_alone {
            self.drawing.leave_out(kind);
            return Ok(());
        }
        let (paths, is_whole) = element.paths()?;
        let (is_alone, is_stroked) = (paths.len() == 1, paint.stroke().is_some());
        if paths.is_empty() {
            self.drawing.leave_out(&format!("empty {kind}"));
        }
        for mut path in paths {
            let is_tiny =
                path.points().all(|it| (nearest(it) - nearest(&path.start)).amax() < 1e-2);
            let is_dot = paint.has_round_caps() && is_tiny && path.points().count() > 1;
            // With no stroke, nothing but the fill shows.
            if !path.is_closed
                && paint.is_filled()
                && !is_stroked
                && (path.points().count() > 2 || !path.is_straight())
            {
                path.close(0.into());
            }
            let stroke = path.stroke(&place.map)?;
            let scale = nearest(&place.map.vector(&[1.into(), 0.into()])).norm();
            if is_dot && stroke.size() <= scale * paint.stroke_width().max(1e-2) {
                self.drawing.suspect("round dot", self.drawing.origin.line);
            }
            let is_plain =
                paint.is_white() || !paint.is_filled() || element.style.is("width", "100%");
            let fills = |page: f64| stroke.area().abs() >= 0.99 * page;
            let is_clipped = place.clips.iter().any(|clip| !clip.spares(|it| stroke.support(it)));
            let stroke = Stroke {
                pen: BuildHasherDefault::<DefaultHasher>::default().hash_one(paint.stroke()),
                width: if path.is_closed { 0.0 } else { scale * paint.stroke_width() },
                is_filled: paint.is_filled(),
                is_nonzero: paint.is_nonzero(),
                is_backdrop: is_alone && is_plain && !is_stroked && self.page.is_some_and(fills),
                flaw: is_clipped
                    .then_some("may be cut by a clip, which is not applied")
                    .or((!is_whole).then_some("has an error in its data")),
                ..stroke
            };
            if stroke.is_closed && !(stroke.is_filled || is_stroked || stroke.is_backdrop) {
                let warning = "an outline with no fill and no stroke was read, but does not show";
                self.drawing.warnings.insert(warning);
            }
            self.drawing.add_stroke(stroke, kind)?;
        }
        Ok(())
    }
}

/// A user unit in millimetres, if the outermost element has a size that is not in pixels.
fn unit_of(root: &Element) -> Option<Real> {
    let sizes = [(0, "width"), (1, "height")].into_iter().filter_map(|(axis, name)| {
        let text = root
            .style
            .get(name)
            .filter(|it| it.ends_with(char::is_alphabetic) && !it.ends_with("px"));
        let pixels = text.and(root.length(name).ok()?)?;
        Some(root.view_box().ok()?.map_or(1.into(), |view| pixels.over(&view.size[axis])))
    });
    Some((&sizes.min_by(Real::compare)? * &127.into()).over(&480.into()))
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
