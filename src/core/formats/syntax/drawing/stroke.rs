//! A drawing's lines and curves: a `Path` as the file has it, and the `Stroke` that it shows as.

use compact_str::CompactString;

use super::real::Real;
use super::transform::{Point, Transform, nearest};
use crate::formats::error::{Cause, Parsed};
use crate::geometry::{Edge, Vector, arcs_along, signed_area};
use crate::problem::Number;
use crate::problem::limits::MAX_BULGE;

/// How far arcs and sides may stray from another curve, as a share of its stroke's size.
const CURVE_ERROR: f64 = 5e-5;
pub const MOST_VERTICES: usize = 5_000_000;
pub const TOO_MANY_VERTICES: Cause =
    Cause::Limit { what: "the number of points on the drawing's lines", limit: "5,000,000" };

enum Leg {
    /// By its bulge, which is 0 for a line.
    Arc(Real),
    /// From 0 to 1.
    Curve(Box<dyn Fn(f64) -> Vector>),
}

/// Lines, arcs and curves that run on from each other, in their entity's own coordinates.
pub struct Path {
    pub start: Point,
    legs: Vec<(Leg, Point)>,
    pub is_closed: bool,
}

impl Path {
    pub fn from(start: Point) -> Self {
        Self { start, legs: Vec::new(), is_closed: false }
    }

    pub fn end(&self) -> &Point {
        self.legs.last().map_or(&self.start, |(_, end)| end)
    }

    pub fn line_to(&mut self, end: Point) {
        self.arc_to(0.into(), end);
    }

    pub fn arc_to(&mut self, bulge: Real, end: Point) {
        self.legs.push((Leg::Arc(bulge), end));
    }

    pub fn curve_to(&mut self, curve: impl Fn(f64) -> Vector + 'static, end: Point) {
        self.legs.push((Leg::Curve(Box::new(curve)), end));
    }

    /// Runs back to its start by an arc, or by a line if the bulge is 0.
    pub fn close(&mut self, bulge: Real) {
        self.arc_to(bulge, self.start.clone());
        self.is_closed = true;
    }

    /// Its start and the end of each leg.
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        [&self.start].into_iter().chain(self.legs.iter().map(|(_, end)| end))
    }

    pub fn is_straight(&self) -> bool {
        self.legs.iter().all(|(leg, _)| matches!(leg, Leg::Arc(bulge) if bulge.is_zero()))
    }

    /// What it shows as under a map. Lines and arcs stay exact where the map allows.
    pub fn stroke(&self, map: &Transform) -> Parsed<Stroke> {
        let (sense, in_floats) = (map.sense(), map.in_floats());
        let own: Vec<Vector> = self.points().map(nearest).collect();
        let along = |index: usize, share: f64| {
            in_floats(match &self.legs[index].0 {
                Leg::Arc(bulge) => {
                    Edge { from: own[index], to: own[index + 1], bulge: bulge.value() }
                        .point_at(share)
                }
                Leg::Curve(curve) => curve(share),
            })
        };
        let error = std::cell::LazyCell::new(|| {
            let shares = |index| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| along(index, share));
            let [least, most] = bounds((0..self.legs.len()).flat_map(shares));
            (CURVE_ERROR * (most - least).max()).max(1e-13 * least.amax())
        });
        let mut stroke = Stroke { is_closed: self.is_closed, ..Stroke::default() };
        for (index, point) in self.points().enumerate() {
            let [x, y] = match map.is_exact() {
                true => map.point(point).map(|part| stroke.number(&part)),
                false => <[f64; 2]>::from(in_floats(own[index])).map(|part| stroke.rounded(part)),
            };
            stroke.vertices.push([x?, y?, Number::ZERO]);
            let last = stroke.vertices.len() - 1;
            match (self.legs.get(index), sense) {
                (None, _) => {}
                (Some((Leg::Arc(bulge), _)), _) if bulge.is_zero() => {}
                (Some((Leg::Arc(bulge), _)), Some(sense)) => {
                    let bulge = stroke.number(&(bulge * &sense.into()))?;
                    // Joining moves an end, which would move the far side of a longer arc by more.
                    if bulge.value().abs() <= if self.is_closed { MAX_BULGE } else { 1.0 + 1e-9 } {
                        stroke.vertices[last][2] = bulge;
                    } else {
                        let half = (bulge.value().atan() / 2.0).tan();
                        stroke.follow(&[(along(index, 0.0), half), (along(index, 0.5), half)])?;
                    }
                }
                (Some(_), _) => {
                    let (arcs, stray) = arcs_along(|share| along(index, share), 1, *error);
                    stroke.stray = stroke.stray.max(stray);
                    stroke.follow(&arcs)?;
                }
            }
        }
        Ok(stroke)
    }
}

/// The bottom left and the top right of some points.
pub fn bounds(points: impl Iterator<Item = Vector>) -> [Vector; 2] {
    let empty = [Vector::repeat(f64::MAX), Vector::repeat(f64::MIN)];
    points.fold(empty, |[least, most], point| [least.inf(&point), most.sup(&point)])
}

/// Where in its file a shape comes from.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    pub line: usize,
    /// The number of its entity, with copies counted. A path's subpaths share one.
    pub order: usize,
    /// The copy of a block or the `use` that it is directly in, or 0.
    pub block: usize,
    /// Whether it is on the layer of keep-outs, in a DXF of ours.
    pub is_keep_out: bool,
}

/// Lines and arcs that run on from each other, where the drawing shows them.
#[derive(Clone, Default)]
pub struct Stroke {
    /// The name of its element or entity.
    pub kind: CompactString,
    pub origin: Origin,
    /// A hash of its layer and its style of line.
    pub pen: u64,
    /// Each x, y and bulge. A closed stroke ends with its start again.
    pub vertices: Vec<[Number; 3]>,
    pub is_closed: bool,
    /// Whether it was made of several.
    pub is_joined: bool,
    pub is_rounded: bool,
    /// How far it may lie from the curves that it stands for.
    pub stray: f64,
    /// The two ends that were farthest apart, of those that were joined to make it.
    pub gap: [Vector; 2],
    /// That of a line which is drawn wide.
    pub width: f64,
    /// Whether a fill closes it, unless other lines do.
    pub is_filled: bool,
    /// Whether it is filled by the nonzero rule.
    pub is_nonzero: bool,
    /// Whether it only paints or frames the page.
    pub is_backdrop: bool,
    /// Why it may not show as it was read.
    pub flaw: Option<&'static str>,
}

pub fn place_of([x, y, _]: &[Number; 3]) -> Vector {
    Vector::new(x.value(), y.value())
}

impl Stroke {
    fn number(&mut self, real: &Real) -> Parsed<Number> {
        if real.is_exact() { Ok(real.to_number(0)?) } else { self.rounded(real.value()) }
    }

    fn rounded(&mut self, value: f64) -> Parsed<Number> {
        self.is_rounded = true;
        Ok(Number::from_f64(value)?)
    }

    /// Goes on by some arcs, of which the first starts at the last vertex.
    fn follow(&mut self, arcs: &[(Vector, f64)]) -> Parsed<()> {
        for (index, (start, bulge)) in arcs.iter().enumerate() {
            let mut vertex =
                [self.rounded(start.x)?, self.rounded(start.y)?, self.rounded(*bulge)?];
            if let Some([x, y, _]) = self.vertices.pop_if(|_| index == 0) {
                [vertex[0], vertex[1]] = [x, y];
            }
            self.vertices.push(vertex);
        }
        if self.vertices.len() > MOST_VERTICES { Err(TOO_MANY_VERTICES.into()) } else { Ok(()) }
    }

    /// Its lines and arcs that have a length.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        let edge = |pair: &[[Number; 3]]| Edge {
            from: place_of(&pair[0]),
            to: place_of(&pair[1]),
            bulge: pair[0][2].value(),
        };
        self.vertices.windows(2).map(edge).filter(|edge| edge.from != edge.to)
    }

    pub fn ends(&self) -> [Vector; 2] {
        [0, self.vertices.len() - 1].map(|index| place_of(&self.vertices[index]))
    }

    pub fn length(&self) -> f64 {
        self.edges().map(|edge| edge.length()).sum()
    }

    pub fn gap_length(&self) -> f64 {
        (self.gap[1] - self.gap[0]).norm()
    }

    /// The area that it and its chord enclose, which is negative if it runs clockwise.
    pub fn area(&self) -> f64 {
        let ring = self.edges().map(|edge| (edge.from, edge.bulge)).chain([(self.ends()[1], 0.0)]);
        signed_area(&ring.collect::<Vec<_>>())
    }

    /// Its vertices, and each arc's farthest point in any of some directions.
    fn extremes<const N: usize>(&self, directions: [Vector; N]) -> impl Iterator<Item = Vector> {
        let arcs = self.edges().filter(|edge| edge.bulge != 0.0);
        let tops = arcs.flat_map(move |arc| directions.map(|towards| arc.point_towards(towards)));
        self.vertices.iter().map(place_of).chain(tops.flatten())
    }

    pub fn support(&self, direction: Vector) -> f64 {
        self.extremes([direction]).map(|point| point.dot(&direction)).fold(f64::MIN, f64::max)
    }

    pub fn bounds(&self) -> [Vector; 2] {
        bounds(self.extremes([Vector::x(), Vector::y(), -Vector::x(), -Vector::y()]))
    }

    /// The diagonal of its box.
    pub fn size(&self) -> f64 {
        let [least, most] = self.bounds();
        (most - least).norm()
    }

    /// Whether it lies on one straight line.
    pub fn is_flat(&self) -> bool {
        let from_start = || self.samples(usize::MAX).map(|point| point - self.ends()[0]);
        let far = from_start().max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
        from_start().all(|offset| far.perp(&offset).abs() <= 1e-9 * far.norm_squared())
    }

    /// Points along about `most` of its edges, and its end.
    pub fn samples(&self, most: usize) -> impl Iterator<Item = Vector> {
        let steps = (32 / self.vertices.len() as u32).max(2);
        let edges = self.edges().step_by(self.vertices.len().div_ceil(most));
        let along = move |edge: Edge| {
            (0..steps).map(move |k| edge.point_at(f64::from(k) / f64::from(steps)))
        };
        edges.flat_map(along).chain([self.ends()[1]])
    }

    pub fn distance_to(&self, point: Vector) -> f64 {
        self.edges().map(|edge| (edge.nearest(point) - point).norm()).fold(f64::MAX, f64::min)
    }

    pub fn reversed(&self) -> Self {
        let mut vertices: Vec<_> = self.vertices.iter().rev().cloned().collect();
        for index in 0..vertices.len() {
            vertices[index][2] =
                vertices.get(index + 1).map_or(Number::ZERO, |next| next[2].negated());
        }
        Self { vertices, kind: self.kind.clone(), ..*self }
    }
}
