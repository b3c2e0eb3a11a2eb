//! A drawing's other shapes, in floats: enough to tell a frame from what could be an item.

use std::collections::{HashMap, HashSet};

use super::oval::FIGURES;
use super::real::Real;
use super::transform::Point;
use crate::geometry::Vector;

/// A closed shape, or a line that may join others to make one.
#[derive(Clone)]
pub struct Outline {
    /// The name of its element or entity.
    pub kind: String,
    pub line: usize,
    pub edges: Vec<[Vector; 2]>,
    /// The container that it would be, as `--container` takes it.
    pub mapping: Option<String>,
}

impl Outline {
    pub fn through(points: &[Vector], is_closed: bool, kind: &str, line: usize) -> Self {
        let closing = points.last().zip(points.first()).filter(|_| is_closed);
        let pairs = points.iter().zip(points.iter().skip(1)).chain(closing);
        let edges = pairs.map(|(from, to)| [*from, *to]).collect();
        Self { kind: kind.into(), line, edges, mapping: None }
    }

    /// Whether its ends are so near, for its length, that it shows as a closed shape.
    pub fn all_but_closes(&self) -> bool {
        let length: f64 = self.edges.iter().map(|[from, to]| (to - from).norm()).sum();
        matches!(&self.edges[..], [[start, _], _, .., [_, end]] if 6.0 * (end - start).norm() < length)
    }

    /// By the parity of the edges that a ray from the point crosses.
    pub fn holds(&self, point: Vector) -> bool {
        let is_crossed = |[from, to]: &&[Vector; 2]| {
            (from.y > point.y) != (to.y > point.y)
                && point.x < from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x)
        };
        self.edges.iter().filter(is_crossed).count() % 2 == 1
    }
}

/// The container that four corners make, if they are an upright rectangle's.
pub fn rectangle(corners: &[Point]) -> Option<String> {
    let [first, second, third, fourth] = corners else { return None };
    let same = |one: &Real, other: &Real| (one - other).is_zero();
    let is_upright = [[second, fourth], [fourth, second]].iter().any(|[beside, above]| {
        same(&beside[0], &third[0])
            && same(&beside[1], &first[1])
            && same(&above[0], &first[0])
            && same(&above[1], &third[1])
    });
    let [width, height] = [0, 1].map(|axis| (&third[axis] - &first[axis]).abs());
    let [x, y] = [0, 1].map(|axis| (&third[axis] + &first[axis]).half());
    let places = FIGURES - width.magnitude();
    let [width, height, x, y] = [width, height, x, y].map(|part| part.to_number(places).ok());
    let (width, height, x, y) = (width?, height?, x?, y?);
    is_upright.then(|| {
        format!("{{shape: rectangle, width: {width}, height: {height}, center: [{x}, {y}]}}")
    })
}

/// The closed shapes that open lines make, end to end, as an exploded polygon's do.
///
/// Lines that end at `centers` show contacts, and are no outline.
pub fn loops(mut strokes: Vec<Outline>, centers: &[Vector]) -> Vec<Outline> {
    let ends = |stroke: &Outline| Some([stroke.edges.first()?[0], stroke.edges.last()?[1]]);
    let reach = strokes.iter().filter_map(ends).flatten().map(|end| end.amax()).fold(0.0, f64::max);
    // An odd factor keeps round coordinates away from the borders between the cells.
    let cell = |point: Vector| [point.x, point.y].map(|x| (x / reach * 987_654.321).round() as i64);
    let centers: HashSet<_> = centers.iter().map(|center| cell(*center)).collect();
    strokes.retain(|stroke| {
        ends(stroke).is_some_and(|ends| !ends.iter().all(|end| centers.contains(&cell(*end))))
    });
    let mut joints = Joints::default();
    let mut seen = HashSet::new();
    let mut closing = Vec::new();
    let mut joined = Vec::new();
    for stroke in strokes {
        let Some([from, to]) = ends(&stroke).map(|ends| ends.map(cell)) else { continue };
        // A straight line closes nothing by being drawn twice, or by having no length.
        if stroke.edges.len() == 1 && (from == to || !seen.insert([from.min(to), from.max(to)])) {
            continue;
        }
        let [from, to] = [from, to].map(|end| joints.at(end));
        if !joints.join(from, to) {
            closing.push(from);
        }
        joined.push((from, stroke));
    }
    let closed: HashSet<_> = closing.into_iter().map(|joint| joints.root(joint)).collect();
    let mut loops: HashMap<usize, Outline> = HashMap::new();
    for (joint, stroke) in joined {
        let root = joints.root(joint);
        if closed.contains(&root) {
            let kind = format!("closed run of lines from the {}", stroke.kind);
            let new = Outline { kind, line: stroke.line, edges: Vec::new(), mapping: None };
            loops.entry(root).or_insert(new).edges.extend(stroke.edges);
        }
    }
    let mut loops: Vec<_> = loops.into_values().collect();
    loops.sort_by_key(|outline| outline.line);
    loops
}

/// The lines' ends, as a union-find forest.
#[derive(Default)]
struct Joints {
    numbers: HashMap<[i64; 2], usize>,
    parents: Vec<usize>,
}

impl Joints {
    fn at(&mut self, cell: [i64; 2]) -> usize {
        *self.numbers.entry(cell).or_insert_with(|| {
            self.parents.push(self.parents.len());
            self.parents.len() - 1
        })
    }

    fn root(&mut self, mut joint: usize) -> usize {
        while self.parents[joint] != joint {
            self.parents[joint] = self.parents[self.parents[joint]];
            joint = self.parents[joint];
        }
        joint
    }

    /// Whether the two were apart until now.
    fn join(&mut self, one: usize, other: usize) -> bool {
        let (one, other) = (self.root(one), self.root(other));
        self.parents[other] = one;
        one != other
    }
}
