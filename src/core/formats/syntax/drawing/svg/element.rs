//! One element's own geometry.

use roxmltree::Node;

use super::path::{arc, parse_path};
use super::style::{Style, is_opaque};
use super::values;
use super::values::ViewBox;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::stroke::Path;
use crate::formats::syntax::drawing::transform::{Point, Transform};
use crate::problem::excerpt;

pub struct Element<'a> {
    pub node: Node<'a, 'a>,
    pub style: Style<'a>,
    /// The size that percentages are of.
    pub viewport: Option<Point>,
}

impl Element<'_> {
    pub fn kind(&self) -> &str {
        self.node.tag_name().name()
    }

    pub fn length(&self, name: &str) -> Parsed<Option<Real>> {
        let whole = || {
            let [width, height] = self.viewport.as_ref()?;
            Some(match name {
                "r" => (&(width * width) + &(height * height)).half().sqrt(),
                _ if name.contains(['x', 'w']) => width.clone(),
                _ => height.clone(),
            })
        };
        let text = self.style.get(name).filter(|text| *text != "auto");
        text.map(|text| values::length(name, text, whole)).transpose()
    }

    /// Two lengths, each 0 where it is absent.
    pub fn pair(&self, names: [&str; 2]) -> Parsed<Point> {
        let [x, y] = [self.length(names[0])?, self.length(names[1])?];
        Ok([x, y].map(|part| part.unwrap_or(0.into())))
    }

    /// A circle's or an ellipse's half-axes. An ellipse with one is a circle.
    pub fn radii(&self) -> Parsed<Point> {
        let [x, y] = match self.kind() {
            "circle" => [self.length("r")?, None],
            _ => [self.length("rx")?, self.length("ry")?],
        };
        match [x.clone().or(y.clone()), y.or(x)] {
            [Some(x), Some(y)] if !x.is_negative() && !y.is_negative() => Ok([x, y]),
            [Some(_), _] => Err(malformed("the radius is negative")),
            _ => Err(malformed(format!("the {} has no radius", self.kind()))),
        }
    }

    /// What of its style and attributes could move or hide it, and is not applied.
    pub fn unapplied(&self, is_root: bool) -> Option<String> {
        const DISPLAYS: &str = "none inline block inline-block flex inherit initial unset";
        const VISIBILITIES: &str = "visible hidden collapse inherit initial unset";
        let (style, kind) = (&self.style, self.kind());
        let is_other = |name, known: &str| {
            style
                .get(name)
                .is_some_and(|value| !known.split(' ').any(|it| value.eq_ignore_ascii_case(it)))
        };
        let is_viewport = matches!(kind, "svg" | "symbol");
        // Browsers differ on whether CSS sizes these.
        let is_boxed = kind == "use" || is_viewport && !is_root;
        let property = ["x", "y", "width", "height"]
            .into_iter()
            .find(|name| is_boxed && style.in_css(name).is_some());
        let property = style.unknown().or(property).or(match () {
            // The standard ignores a symbol's, and Chromium does not.
            () if is_other("display", DISPLAYS)
                || kind == "symbol" && style.is("display", "none") =>
            {
                Some("display")
            }
            () if is_other("visibility", VISIBILITIES) => Some("visibility"),
            () if is_other("mask", "none") => Some("mask"),
            () if is_viewport && is_other("transform", "none") => Some("transform"),
            () if is_other("opacity", "inherit")
                && !style.get("opacity").is_some_and(is_opaque) =>
            {
                Some("opacity")
            }
            () => self.node.has_attribute("onload").then_some("onload"),
        })?;
        Some(format!("the `{}` of this {kind}", excerpt(property)))
    }

    /// Its own transform, about its `transform-origin`.
    pub fn transform(&self) -> Parsed<Option<Transform>> {
        let Some(text) = self.style.get("transform") else { return Ok(None) };
        let (map, origin) = (
            values::transform(text, self.style.in_css("transform").is_some())?,
            self.style.get("transform-origin"),
        );
        let origin = match (self.style.get("transform-box"), self.kind()) {
            (None | Some("view-box"), _) => match origin {
                Some(origin) => values::origin(origin, self.viewport.as_ref())?,
                None => return Ok(Some(map)),
            },
            (Some("fill-box"), "circle" | "ellipse") => {
                let (center, radii) = (self.pair(["cx", "cy"])?, self.radii()?);
                let size = radii.each_ref().map(|radius| radius + radius);
                let offset = values::origin(origin.unwrap_or("0 0"), Some(&size))?;
                [0, 1].map(|axis| &(&center[axis] - &radii[axis]) + &offset[axis])
            }
            _ => return Err(malformed("this transform-box is not read: use `view-box`")),
        };
        map.about(origin).map(Some)
    }

    pub fn view_box(&self) -> Parsed<Option<ViewBox>> {
        self.node.attribute("viewBox").map(ViewBox::parse).transpose()
    }

    /// The lines of any shape but a circle or an ellipse, and whether its data had no error.
    pub fn paths(&self) -> Parsed<(Vec<Path>, bool)> {
        let text = |name| self.node.attribute(name).unwrap_or_default();
        if text("d").len() + text("points").len() > 16 << 20 {
            return Err(malformed("the path is past the limit of 16 MB"));
        }
        Ok(match self.kind() {
            "rect" => (self.rectangle()?.into_iter().collect(), true),
            "line" => {
                let mut path = Path::from(self.pair(["x1", "y1"])?);
                path.line_to(self.pair(["x2", "y2"])?);
                (vec![path], true)
            }
            "path" => parse_path(text("d")),
            _ if text("points").contains(|it: char| it.is_alphabetic() && !"eE".contains(it)) => {
                return Err(malformed("the points are not plain numbers"));
            }
            kind => {
                let (mut paths, is_whole) = parse_path(&format!("M{}", text("points")));
                paths.iter_mut().filter(|_| kind == "polygon").for_each(|it| it.close(0.into()));
                (paths, is_whole)
            }
        })
    }

    fn rectangle(&self) -> Parsed<Option<Path>> {
        let (low, size) = (self.pair(["x", "y"])?, self.pair(["width", "height"])?);
        if size.iter().any(|side| side.is_zero() || side.is_negative()) {
            return Ok(None);
        }
        let given =
            [self.length("rx")?, self.length("ry")?].map(|it| it.filter(|it| !it.is_negative()));
        let radii = [0, 1].map(|axis| {
            let radius = given[axis].clone().or(given[1 - axis].clone()).unwrap_or(0.into());
            std::cmp::min_by(radius, size[axis].half(), Real::compare)
        });
        // A corner, moved inwards along one axis by its radius.
        let at = |corner: [i32; 2], along: usize| {
            [0, 1].map(|axis| {
                let inward = if axis == along { 1 - 2 * corner[axis] } else { 0 };
                &(&low[axis] + &(&size[axis] * &corner[axis].into()))
                    + &(&radii[axis] * &inward.into())
            })
        };
        let mut path = Path::from(at([0, 0], 0));
        for (corner, along) in [([1, 0], 0), ([1, 1], 1), ([0, 1], 0), ([0, 0], 1)] {
            path.line_to(at(corner, along));
            arc(&mut path, &radii, 0.0, [false, true], at(corner, 1 - along));
        }
        path.is_closed = true;
        Ok(Some(path))
    }
}
