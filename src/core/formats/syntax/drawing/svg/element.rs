//! One element's own geometry.

use roxmltree::Node;
use svgtypes::{PointsParser, SimplePathSegment, SimplifyingPathParser};

use super::style::{Style, is_opaque};
use super::values;
use super::values::ViewBox;
use crate::formats::error::{Parsed, malformed};
use crate::formats::syntax::drawing::real::Real;
use crate::formats::syntax::drawing::transform::{Point, Transform};
use crate::geometry::Vector;
use crate::problem::excerpt;

/// The points along a part of a path, and whether it is closed.
pub type Run = (Vec<Vector>, bool);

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

    /// The exact corners of a `rect` with sharp ones, or of a `polygon` with four.
    pub fn corners(&self) -> Parsed<Vec<Point>> {
        if self.kind() == "rect" {
            let is_sharp = self.pair(["rx", "ry"])?.iter().all(Real::is_zero);
            return if is_sharp { self.box_corners() } else { Ok(Vec::new()) };
        }
        let points = self.node.attribute("points").filter(|_| self.kind() == "polygon");
        let numbers = values::quantities("points", points.unwrap_or_default())?;
        Ok(numbers.as_chunks().0.iter().map(|[x, y]| [x.0.clone(), y.0.clone()]).collect())
    }

    fn box_corners(&self) -> Parsed<Vec<Point>> {
        let (low, size) = (self.pair(["x", "y"])?, self.pair(["width", "height"])?);
        let [xs, ys] = [0, 1].map(|axis| [low[axis].clone(), &low[axis] + &size[axis]]);
        Ok([(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| [xs[x].clone(), ys[y].clone()]).into())
    }

    /// The lines of any shape but a circle or an ellipse.
    pub fn runs(&self) -> Parsed<Vec<Run>> {
        let floats = |points: &[Point]| {
            points.iter().map(|[x, y]| Vector::new(x.value(), y.value())).collect()
        };
        let text = |name| self.node.attribute(name).unwrap_or_default();
        if text("d").len() + text("points").len() > 16 << 20 {
            return Err(malformed("the path is past the limit of 16 MB"));
        }
        Ok(match self.kind() {
            "rect" => vec![(floats(&self.box_corners()?), true)],
            "line" => vec![(floats(&[self.pair(["x1", "y1"])?, self.pair(["x2", "y2"])?]), false)],
            "path" => path_runs(text("d")),
            kind => {
                let points = PointsParser::from(text("points")).map(|(x, y)| Vector::new(x, y));
                vec![(points.collect(), kind == "polygon")]
            }
        })
    }
}

/// As in a renderer, a path ends at its first error.
fn path_runs(data: &str) -> Vec<Run> {
    use SimplePathSegment::{ClosePath, CurveTo, LineTo, MoveTo, Quadratic};
    let mut runs: Vec<Run> = Vec::new();
    for segment in SimplifyingPathParser::from(data).map_while(Result::ok) {
        let controls = match (segment, runs.last_mut()) {
            (MoveTo { x, y }, _) => {
                runs.push((vec![Vector::new(x, y)], false));
                continue;
            }
            (ClosePath, Some((_, is_closed))) => {
                *is_closed = true;
                continue;
            }
            (LineTo { x, y }, _) => vec![[x, y]],
            (Quadratic { x1, y1, x, y }, _) => vec![[x1, y1], [x, y]],
            (CurveTo { x1, y1, x2, y2, x, y }, _) => vec![[x1, y1], [x2, y2], [x, y]],
            (ClosePath, None) => continue,
        };
        // A curve lies close enough to its control points to tell what it surrounds.
        if let Some((points, _)) = runs.last_mut() {
            points.extend(controls.into_iter().map(Vector::from));
        }
    }
    runs
}
