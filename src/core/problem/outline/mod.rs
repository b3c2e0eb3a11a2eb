//! An outline with inward corners, holes or arcs, checked exactly.

pub mod border;
pub mod real;
mod ring;
pub mod side;

use std::sync::Arc;

pub use ring::Ring;

use super::digits::figures;
use super::interval::Interval;
use super::limits::{MAX_VERTICES, MIN_AXIS};
use super::precise::Precise;
use super::rounding::exactly;
use super::{Invalid, Number, Parameters, Value};
use crate::geometry::{Cover, Outline, Vector, signed_area};
use border::{Border, Vertex};
use real::{Real, dot, left};
use side::Side;

/// A ring less its holes. Rings may touch at points, but share no stretch and do not cross.
#[derive(Debug)]
pub struct ExactOutline {
    /// The outer ring, and then the holes.
    written: Arc<[Ring]>,
    /// Where each of the border's vertices was written.
    sources: Arc<[Source]>,
    border: Border,
    nearest: Outline,
}

impl PartialEq for ExactOutline {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.written, &other.written) || self.written == other.written
    }
}

/// The places in a ring of a vertex, and of the bulge of the border's side from it. They differ if
/// the ring was written the wrong way round.
#[derive(Clone, Copy, Debug)]
struct Source {
    ring: u16,
    point: u16,
    bulge: u16,
}

impl Source {
    fn vertex<T: Real>(self, rings: &[Ring], of: impl Fn(&Number) -> T) -> Vertex<T> {
        let ring = &rings[usize::from(self.ring)];
        let bulge = ring.bulge(self.bulge.into()).map(&of);
        let bulge = if self.point == self.bulge { bulge } else { bulge.map(|it| it.negated()) };
        (ring.points[usize::from(self.point)].each_ref().map(of), bulge)
    }

    fn nearest(self, rings: &[Ring]) -> (Vector, f64) {
        let ([x, y], bulge) = self.vertex(rings, |number| Interval::from(number.value()));
        (Vector::new(x.mid(), y.mid()), bulge.map_or(0.0, Interval::mid))
    }
}

impl ExactOutline {
    /// From the outer ring, and then the holes.
    pub fn new(written: Vec<Ring>) -> Result<Self, Invalid> {
        let stored: usize = written.iter().map(|ring| ring.points.len()).sum();
        let starts: Vec<Vec<usize>> = written.iter().map(Ring::starts).collect();
        let count: usize = starts.iter().map(Vec::len).sum();
        if count > MAX_VERTICES || stored > 3 * MAX_VERTICES {
            return Err(Invalid::VertexCount(if count > MAX_VERTICES { count } else { stored }));
        }
        let written: Arc<[Ring]> = written.into();
        let alone =
            starts.iter().enumerate().map(|(ring, starts)| Self::of_ring(&written, ring, starts));
        let mut alone: Vec<Self> = alone.collect::<Result<_, _>>()?;
        let outline = match &alone[..] {
            [] => return Err(Invalid::VertexCount(0)),
            [_] => alone.remove(0),
            [outer, holes @ ..] => {
                let holes = holes.iter().map(|hole| reversed(&hole.sources));
                let whole =
                    Self::along(&written, [outer.sources.to_vec()].into_iter().chain(holes));
                whole.misplaced_ring()?.map_or(Ok(whole), |ring| Err(Invalid::StrayHole(ring)))?
            }
        };
        if outline.nearest.half_thickness() >= MIN_AXIS {
            Ok(outline)
        } else {
            Err(Invalid::TooThin)
        }
    }

    /// One ring by itself, proved to run anticlockwise and not to cross itself.
    fn of_ring(written: &Arc<[Ring]>, ring: usize, starts: &[usize]) -> Result<Self, Invalid> {
        written[ring].check_numbers(if ring == 0 { "vertices" } else { "holes" })?;
        if starts.len() < if written[ring].is_straight() { 3 } else { 2 } {
            return Err(Invalid::VertexCount(starts.len()));
        }
        let source = |&k: &usize| Source { ring: ring as u16, point: k as u16, bulge: k as u16 };
        let mut sources: Vec<_> = starts.iter().map(source).collect();
        // Floats nearly always tell which way it runs.
        if signed_area(&sources.iter().map(|it| it.nearest(written)).collect::<Vec<_>>()) < 0.0 {
            sources = reversed(&sources);
        }
        let likely = Self::along(written, [sources]);
        Ok(match likely.misplaced_ring()? {
            Some(_) => Self::along(written, [reversed(&likely.sources)]),
            None => likely,
        })
    }

    /// The outline of these rings of written vertices, which nothing has checked yet.
    fn along(written: &Arc<[Ring]>, rings: impl IntoIterator<Item = Vec<Source>>) -> Self {
        let (mut sources, mut ranges, mut nearest) = (Vec::new(), Vec::new(), Vec::new());
        for ring in rings {
            nearest.push(ring.iter().map(|source| source.nearest(written)).collect());
            ranges.push(sources.len()..sources.len() + ring.len());
            sources.extend(ring);
        }
        let sources: Arc<[Source]> = sources.into();
        let middle = Outline::new(nearest[..1].to_vec(), false).hull(Cover::Inner).centroid();
        let anchor = middle.map(|coordinate| if coordinate.is_finite() { coordinate } else { 0.0 });
        let rough = sources.iter().map(|source| source.vertex(written, Interval::of)).collect();
        let (rings, places) = (written.clone(), sources.clone());
        let border =
            Border::new(anchor, ranges, rough, move |k| places[k].vertex(&rings, Precise::of));
        let nearest = Outline::new(nearest, is_convex(&border));
        Self { written: written.clone(), sources, border, nearest }
    }

    /// A ring that has the region on its right, by the even-odd rule, if not all have it on their
    /// left. That can change along a ring only where it touches a ring, and is then an error.
    fn misplaced_ring(&self) -> Result<Option<usize>, Invalid> {
        let border = &self.border;
        let cuts_of = |index: usize| {
            let cuts = border.cuts(&border.side(index), || border.exact_side(index), Some(index));
            cuts.map_err(|other| Invalid::Crossing(self.describe(index), self.describe(other)))
        };
        let mut touched = Vec::new();
        for index in 0..border.side_count() {
            touched.extend(Some((index, cuts_of(index)?)).filter(|(_, cuts)| !cuts.is_empty()));
        }
        let mut misplaced = None;
        for (ring, sides) in border.rings.iter().enumerate() {
            let mut own: Vec<_> = touched.extract_if(.., |it| sides.contains(&it.0)).collect();
            own.extend(own.is_empty().then(|| (sides.start, Vec::new())));
            let mut is_on_left = None;
            for (index, cuts) in own {
                let beside = border.locate_beside(&border.exact_side(index), cuts, true);
                for location in beside.ok_or(Invalid::TooThin)? {
                    if location.sides > 1 {
                        return Err(Invalid::Retraced(self.describe(index)));
                    } else if *is_on_left.get_or_insert(location.is_inside) != location.is_inside {
                        return Err(Invalid::CrossingAtVertex(self.describe(index)));
                    }
                }
            }
            // A hole that is out of place makes the rings in it look wrong too, so the last is named.
            misplaced = if is_on_left == Some(true) { misplaced } else { Some(ring) };
        }
        Ok(misplaced)
    }

    /// A side of the border, as the file has it.
    fn describe(&self, side: usize) -> String {
        let Source { ring, bulge: start, .. } = self.sources[side];
        let point = &self.written[usize::from(ring)].points[usize::from(start)];
        let [x, y] = point.each_ref().map(|number| figures(number.value()));
        let owner = if ring == 0 { String::new() } else { format!(" of hole {ring}") };
        format!("the side from vertex {}{owner}, at ({x}, {y})", start + 1)
    }

    /// What `convex` makes of a shape's keys or, if they describe an outline, what `other` makes of
    /// that and of the numbers that are left.
    ///
    /// A rectangle, a square or a circle with `holes` becomes the outline of its corners or its halves.
    pub(super) fn unless_convex<T>(
        mut keys: Parameters,
        convex: impl FnOnce(Parameters) -> Result<T, Invalid>,
        other: impl FnOnce(Self, &[(&'static str, Number)]) -> Result<T, Invalid>,
    ) -> Result<T, Invalid> {
        let holes: Vec<Ring> = match keys.take("holes") {
            None => Vec::new(),
            Some(Value::List(all)) => {
                all.iter().map(|it| Ring::of("holes", it)).collect::<Result<_, _>>()?
            }
            Some(_) => return Err(Ring::expected("holes")),
        };
        let listed = keys.take("vertices").map(|it| Ring::of("vertices", &it)).transpose()?;
        match &listed {
            None if holes.is_empty() => return convex(keys),
            Some(ring) if holes.is_empty() && ring.is_straight() => {
                let mut keys = keys.clone();
                keys.push("vertices", ring.value());
                match convex(keys) {
                    Err(
                        Invalid::NotConvex(_) | Invalid::SelfCrossing(_) | Invalid::VertexCount(_),
                    ) => {}
                    outcome => return outcome,
                }
            }
            _ => {}
        }
        let (word, sides) = keys.take_shape()?;
        let outer = match (listed, word.as_deref(), sides) {
            (Some(ring), None | Some("polygon"), None) => ring,
            (Some(_), ..) => return Err(Invalid::SidesOrVertices),
            (None, word, _) => ring_of_shape(word.unwrap_or("circle"), sides, &mut keys)?,
        };
        if keys.take_number("corner_radius")?.is_some_and(|radius| !radius.is_zero()) {
            let advice =
                "corner_radius is for convex polygons with no holes: give arcs by their bulges";
            return Err(Invalid::Keys(advice.to_owned()));
        }
        other(Self::new([vec![outer], holes].concat())?, &keys.into_numbers()?)
    }

    /// Its `vertices` and any `holes`.
    pub fn parameters(&self) -> Parameters {
        let mut keys =
            Parameters(vec![("shape", "polygon".into()), ("vertices", self.written[0].value())]);
        if self.written.len() > 1 {
            keys.push("holes", Value::List(self.written[1..].iter().map(Ring::value).collect()));
        }
        keys
    }

    /// The outer ring and then the holes, as they were written.
    pub fn written(&self) -> &[Ring] {
        &self.written
    }

    pub fn border(&self) -> &Border {
        &self.border
    }

    /// The nearest outline in floating point. Whether it is convex is exact.
    pub fn nearest(&self) -> &Outline {
        &self.nearest
    }

    /// The outline at exactly `factor` times the size, which must be positive.
    pub fn scaled(&self, factor: &Number) -> Result<Self, Invalid> {
        self.mapped(|_, own| own.times(factor))
    }

    /// As [`Vertices::about`](super::Vertices::about).
    pub fn about(&self, origin: Vector, factor: f64) -> Result<Self, Invalid> {
        let [x, y, factor] = [origin.x, origin.y, factor].map(Number::from_f64);
        let (origin, factor) = ([x?.exact(), y?.exact()], factor?.exact());
        self.mapped(|axis, own| exactly(&((own.exact() - &origin[axis]) * &factor)))
    }

    fn mapped(
        &self,
        map: impl Fn(usize, &Number) -> Result<Number, Invalid>,
    ) -> Result<Self, Invalid> {
        Self::new(self.written.iter().map(|ring| ring.mapped(&map)).collect::<Result<_, _>>()?)
    }

    /// Whether the two have the same vertices in the same order, however those were written.
    pub fn equals(&self, other: &Self) -> bool {
        let numbers = |outline: &Self, index: usize| {
            let ([x, y], bulge) = outline.sources[index].vertex(&outline.written, Precise::of);
            [x, y, bulge.unwrap_or(Precise::whole(0))]
        };
        let is_same = |index: usize| {
            numbers(self, index)
                .iter()
                .zip(&numbers(other, index))
                .all(|(a, b)| a.compare(b).is_eq())
        };
        self == other
            || self.border.rings == other.border.rings && (0..self.sources.len()).all(is_same)
    }
}

/// The same ring the other way round.
fn reversed(ring: &[Source]) -> Vec<Source> {
    let source = |k: usize| Source { point: ring[(k + 1) % ring.len()].point, ..ring[k] };
    (0..ring.len()).rev().map(source).collect()
}

/// Takes the size of a rectangle, a square or a circle, and gives its ring.
fn ring_of_shape(word: &str, sides: Option<u32>, keys: &mut Parameters) -> Result<Ring, Invalid> {
    let mut length = |key: &'static str, share: &str| {
        let Some(whole) = keys.take_number(key)? else { return Ok(None) };
        super::length::check_length(key, &whole)?;
        whole.times(&share.parse()?).map(Some)
    };
    let halves = match (word, sides) {
        ("rectangle", _) => length("width", "0.5")?.zip(length("height", "0.5")?),
        ("polygon", Some(4)) => length("side", "0.5")?.map(|half| (half.clone(), half)),
        ("circle", _) => {
            let sizes = [length("r", "1")?, length("radius", "1")?, length("diameter", "0.5")?];
            if let [radius] = &sizes.into_iter().flatten().collect::<Vec<_>>()[..] {
                return Ok(Ring::circle(radius));
            }
            None
        }
        _ => None,
    };
    let advice = "`holes` go with `vertices`, or with the whole size of a rectangle or a circle";
    let (x, y) = halves.ok_or(Invalid::Keys(advice.to_owned()))?;
    let corners = [
        [x.negated(), y.negated()],
        [x.clone(), y.negated()],
        [x.clone(), y.clone()],
        [x.negated(), y],
    ];
    Ok(Ring::new(corners.map(|[x, y]| [x, y, Number::ZERO])))
}

/// Whether one ring turns nowhere to the right. For rings that do not cross, that makes it convex.
fn is_convex(border: &Border) -> bool {
    fn bears_left<T: Real>(side: Side<T>, next: Side<T>) -> Option<bool> {
        let ([_, before], [after, _]) = (side.tangents(), next.tangents());
        let turn = dot(&left(&before), &after).sign()?;
        let is_outward = side.bulge.map_or(Some(true), |bulge| Some(bulge.sign()?.is_gt()))?;
        Some(is_outward && (turn.is_gt() || turn.is_eq() && dot(&before, &after).sign()?.is_gt()))
    }
    let is_left = |k: usize| {
        let rough = bears_left(border.side(k), border.side(border.next(k)));
        rough.or_else(|| bears_left(border.exact_side(k), border.exact_side(border.next(k))))
    };
    border.rings.len() == 1 && (0..border.side_count()).all(|k| is_left(k) == Some(true))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rings are parted by `;`, vertices by spaces and their numbers by commas.
    fn outline(text: &str) -> Result<ExactOutline, Invalid> {
        let vertex = |text: &str| {
            let mut numbers = text.split(',').chain(["0"]).map(|number| number.parse().unwrap());
            [(); 3].map(|()| numbers.next().unwrap())
        };
        ExactOutline::new(
            text.split("; ").map(|ring| Ring::new(ring.split(' ').map(vertex))).collect(),
        )
    }

    #[test]
    fn either_direction_repeats_and_touching_points_are_ordinary() {
        let pi = std::f64::consts::PI;
        for (text, area, is_convex) in [
            ("0,0 1,0 2,0 2,0.0 2,1 1,1 1,2 0,2 0,0", 3.0, false),
            ("0,2 1,2 1,1 2,1 2,0 0,0", 3.0, false),
            ("1,0,-1 -1,0,-1", pi, true),
            ("0,0 2,0,1 2,2 0,2,1", 4.0 + pi, true),
            ("0,0 2,0,1.000000000000000000001 2,2 0,2,1", 4.0 + pi, false),
            ("2,0,1 -2,0,1; 1,0,1 -1,0,1", 3.0 * pi, false),
            // A hole that touches the wall, at a vertex and in the middle of both arcs.
            ("0,0 4,0 4,4 0,4; 0,2 1,1 1,3", 15.0, false),
            ("2,0,1 -2,0,1; 1,1,1 -1,1,1", 3.0 * pi, false),
            // A hole that floats cannot tell from a point.
            ("0,0 4,0 4,4 0,4; 2,2 2,2.00000000000000000001 2.00000000000000000001,2", 16.0, false),
            // An arbelos, whose arcs meet in cusps.
            ("2,0,1 -2,0,-1 0,0,-1", pi, false),
            (
                "1e9,1e9 1000000002,1e9 1000000001,1000000001 1000000002,1000000002 1e9,1000000002",
                3.0,
                false,
            ),
        ] {
            let outline = outline(text).unwrap_or_else(|fault| panic!("{text}: {fault}"));
            assert!((outline.nearest().area() - area).abs() < 1e-12, "{text}");
            assert_eq!(outline.nearest().is_convex(), is_convex, "{text}");
        }
    }

    #[test]
    fn each_refusal_names_its_place() {
        for (text, cause) in [
            ("0,0 2,2 2,0 0,2", "vertex 1, at (0, 0), crosses the side from vertex 3"),
            ("0,0 1,1 3,3 3,-1 1,1 0,2", "crosses itself or another at a vertex"),
            ("0,0 3,0 2,0 0,2", "doubles back"),
            ("0,0 4,0 4,1,-0.6 0,1", "crosses the side"),
            ("0,0 4,0 4,4 0,4; 3,1 5,1 3,2", "of hole 1"),
            ("0,0 4,0 4,4 0,4; 5,1 6,1 5,2", "hole 1 lies outside"),
            ("1,1 2,1 1,2; 0,0 4,0 4,4 0,4", "hole 1 lies outside"),
            ("0,0 9,0 9,9 0,9; 1,1 8,1 1,8; 2,2 3,2 2,3", "hole 2 lies outside"),
            ("0,0 9,0 9,9 0,9; 1,1 8,1 1,8; 1,1 8,1 1,8", "doubles back"),
            ("0,0 4,0 4,4 0,4; 0,1 1,2 0,3", "doubles back"),
            (
                "0,0 4,0 4,4 0,4; 9,9 9,9.00000000000000000001 9.00000000000000000001,9",
                "hole 1 lies outside",
            ),
            ("0,0 4,0 4,4 0,4; 4,2 1,1 1,3 4,2 5,1 5,3", "at a vertex"),
            ("0,0,1 1,0,-1", "doubles back"),
            ("0,0,1e7 1,0", "bulge"),
            ("0,0,1 0,0", "not 0"),
        ] {
            let refusal = outline(text).expect_err(text).to_string();
            assert!(refusal.contains(cause), "{text}: {refusal}");
        }
    }
}
