//! Sharp bounds on how deeply two convex hulls overlap.
//!
//! The moves of the second hull that leave the two in contact form their difference set, the convex
//! set of all p₁ − p₂. The depth is the radius of the largest disc about the origin inside it. A
//! polygon inscribed in the set is pushed out at its nearest edge until that edge meets the set.
//! A clearance grows the set by a disc.

use super::parting::{Pair, Parting};
use crate::geometry::Vector;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::winding::inscribed_radius;

/// Even if the set is a circle about the origin, this many bring the bounds within 0.1%.
const MAX_VERTICES: usize = 160;
/// The relative width at which the bounds are left alone.
const SHARP: f64 = 1e-10;

/// What is proved about two hulls.
pub struct HullOverlap {
    /// A lower bound on the depth, or 0.
    pub lower: f64,
    /// The best upper bound, with its direction.
    pub parting: Parting,
    /// A point in or next to both, from the first centre.
    pub point: Vector,
}

#[derive(Clone, Copy)]
struct Vertex {
    /// Holds a point of the difference set.
    point: Point,
    /// The middle of that box.
    at: Vector,
    /// p₁, from the first centre.
    on_first: Vector,
}

impl Vertex {
    fn extreme(pair: &Pair, direction: Vector) -> Self {
        let on_first = pair.first.inner_extreme(direction);
        let mut point = on_first - pair.second.inner_extreme(-direction) - pair.offset;
        if !pair.clearance.is_zero() {
            point = point + Point::from(direction).with_length(Interval::of(pair.clearance));
        }
        Self { point, at: point.mid(), on_first: on_first.mid() }
    }
}

pub fn overlap(pair: &Pair) -> HullOverlap {
    let start = pair.parting();
    let mut polygon =
        [start.direction, -start.direction].map(|d| Vertex::extreme(pair, d)).to_vec();
    let (mut best, mut least_depth) = (start.direction, start.upper);
    while polygon.len() < MAX_VERTICES {
        let Some((edge, normal, distance)) = nearest_edge(&polygon) else { break };
        let vertex = Vertex::extreme(pair, normal);
        let depth = vertex.at.dot(&normal);
        if depth < least_depth {
            (best, least_depth) = (normal, depth);
        }
        if least_depth - distance <= SHARP * least_depth.abs() + pair.noise() / 4.0 {
            break;
        }
        polygon.insert(edge + 1, vertex);
    }
    let refined = pair.along(best, 0.0);
    HullOverlap {
        lower: inscribed_radius(&polygon.iter().map(|vertex| vertex.point).collect::<Vec<_>>()),
        parting: if refined.upper < start.upper { refined } else { start },
        point: common_point(&polygon),
    }
}

/// The ends of each edge, anticlockwise.
fn edges(polygon: &[Vertex]) -> impl Iterator<Item = (Vector, Vector)> {
    polygon.iter().zip(polygon.iter().cycle().skip(1)).map(|(from, to)| (from.at, to.at))
}

/// The index, outward normal and signed distance of the edge that the origin is least far inside.
fn nearest_edge(polygon: &[Vertex]) -> Option<(usize, Vector, f64)> {
    let line = |(index, (from, to)): (usize, (Vector, Vector))| {
        let normal = Vector::new(to.y - from.y, from.x - to.x).try_normalize(0.0)?;
        let nearer = if from.norm_squared() < to.norm_squared() { from } else { to };
        Some((index, normal, normal.dot(&nearer)))
    };
    edges(polygon).enumerate().filter_map(line).min_by(|one, other| one.2.total_cmp(&other.2))
}

/// Weights that mix the vertices into the origin mix their p₁ and their p₂ into one point.
fn common_point(polygon: &[Vertex]) -> Vector {
    let apex = polygon[0];
    let in_triangle = |edge: &[Vertex]| {
        let (b, c) = (edge[0], edge[1]);
        let areas = [b.at.perp(&c.at), c.at.perp(&apex.at), apex.at.perp(&b.at)];
        let total: f64 = areas.iter().sum();
        let [u, v, w] = areas.map(|area| area / total);
        let point = apex.on_first * u + b.on_first * v + c.on_first * w;
        (total > 0.0 && u.min(v).min(w) >= 0.0).then_some(point)
    };
    polygon[1..].windows(2).find_map(in_triangle).unwrap_or(apex.on_first)
}
