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
use crate::verify::guess::pair::{common_point, nearest_edge};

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
        let corners = polygon.iter().map(|vertex| vertex.at);
        let Some((edge, normal, distance)) = nearest_edge(corners) else { break };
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
        point: common_point(&polygon.iter().map(|it| (it.at, it.on_first)).collect::<Vec<_>>()),
    }
}
