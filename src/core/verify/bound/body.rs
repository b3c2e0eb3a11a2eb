//! A convex item, or a convex part of one, as points that are proved to belong to it.

use super::angles::{TURN, nearest_step};
use crate::geometry::Vector;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::winding::inscribed_radius;

/// The steps between the normals of a body's rough table.
const ROUGH: i32 = TURN / 2048;

/// The points within `rounding` of a convex *core*, which holds the origin.
pub(super) struct Solid {
    /// Points of the core, anticlockwise, though no proof relies on that. There is at least one.
    pub points: Vec<Point>,
    pub rounding: Interval,
    pub symmetry: Symmetry,
    /// About where the origin lies in the item's own frame.
    pub anchor: Vector,
}

/// The turns and reflections about the origin that map a shape onto itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symmetry {
    /// The order of its turns. A disc has none.
    pub order: Option<u32>,
    pub has_mirror: bool,
}

impl Symmetry {
    pub const NONE: Self = Self { order: Some(1), has_mirror: false };
    pub const ROUND: Self = Self { order: None, has_mirror: true };

    pub const fn dihedral(order: u32) -> Self {
        Self { order: Some(order), has_mirror: true }
    }

    /// At least the least turn, in steps, divided by `parts`.
    pub fn period(self, parts: u32) -> i32 {
        self.order.map_or(0, |order| (TURN as u32).div_ceil(order * parts) as i32)
    }
}

/// A [`Solid`] in floating point, in units of which it measures at most 1.
pub struct Body {
    /// Each edge's outward normal in steps, in ascending order, and the point that it starts at.
    normals: Vec<i32>,
    points: Vec<Vector>,
    /// For each of some equal ranges of normals, how many edges come before it.
    buckets: Vec<u32>,
    bucket_bits: u32,
    /// The extremes along a few normals, which stay in the processor's cache.
    rough: Vec<Vector>,
    /// No point is farther than this from the core.
    pub(super) error: f64,
    pub(super) symmetry: Symmetry,
    /// The core holds the disc of this radius about the origin.
    pub inradius: f64,
    /// No point is farther than this from the origin.
    pub reach: f64,
    /// At most the rounding.
    pub rounding: f64,
    /// About where the origin lies in the item's own frame, in the instance's units.
    pub anchor: Vector,
}

impl Body {
    /// The solid at `scale` times its size.
    pub(super) fn new(solid: &Solid, scale: f64) -> Self {
        let scaled: Vec<Point> = solid.points.iter().map(|q| q.times(scale.into())).collect();
        let greatest = |measure: fn(Point) -> Interval| {
            scaled.iter().map(|&point| measure(point).hi()).fold(0.0, f64::max)
        };
        let some: Vec<Point> =
            scaled.iter().copied().step_by(scaled.len().div_ceil(1024)).collect();
        let (normals, points) = by_normal(&scaled);
        let bucket_bits = TURN.ilog2() - (8 * normals.len()).next_power_of_two().ilog2().min(15);
        let before = |bucket| normals.partition_point(|&at| at < bucket << bucket_bits) as u32;
        let along = |k: i32| points[normals.partition_point(|&at| at < k * ROUGH + ROUGH / 2)];
        Self {
            rough: (0..TURN / ROUGH).map(along).collect(),
            buckets: (0..=TURN >> bucket_bits).map(before).collect(),
            normals,
            points,
            bucket_bits,
            error: greatest(|point| (point - point.mid().into()).norm()),
            symmetry: solid.symmetry,
            inradius: inscribed_radius(&some),
            reach: greatest(Point::norm),
            rounding: (solid.rounding * scale).lo().max(0.0),
            anchor: solid.anchor,
        }
    }

    /// Whether no turn changes it, so that its core is the origin alone.
    pub fn is_disc(&self) -> bool {
        self.symmetry.order.is_none()
    }

    /// Its points, of which a smooth core has thousands.
    pub fn points(&self) -> &[Vector] {
        &self.points[1..]
    }

    /// One of its points. That it is the farthest along the normal makes bounds sharp, not true.
    #[inline]
    pub fn extreme(&self, normal: i32) -> Vector {
        let normal = normal & (TURN - 1);
        let bucket = (normal >> self.bucket_bits) as usize;
        let (from, to) = (self.buckets[bucket] as usize, self.buckets[bucket + 1] as usize);
        self.points[from + self.normals[from..to].partition_point(|&at| at < normal)]
    }

    /// As [`Self::extreme`], for a normal that may be off by a part of `resolution` steps.
    #[inline(always)]
    pub(super) fn near_extreme(&self, normal: i32, resolution: i32) -> Vector {
        match resolution >= ROUGH {
            true => self.rough[((normal & (TURN - 1)) / ROUGH) as usize],
            false => self.extreme(normal),
        }
    }

    /// An angle from 0 that turns it as `steps` does.
    pub(super) fn reduced(&self, steps: i32) -> i32 {
        // Of the turns that leave it as it is, only those by a power of two lie on the grid.
        let period = self.symmetry.order.map_or(1, |order| TURN >> order.trailing_zeros());
        steps & (period - 1)
    }
}

/// The edges' normals in ascending order, and their starts with the first repeated at the end.
fn by_normal(points: &[Point]) -> (Vec<i32>, Vec<Vector>) {
    let middles = || points.iter().map(|point| point.mid());
    let edges = middles().zip(middles().cycle().skip(1));
    // An edge as short as the rounding error could point anywhere.
    let edges = edges.filter(|(from, to)| (to - from).amax() > 1e-13 * from.amax());
    let normal = |from: Vector, to: Vector| nearest_step(Vector::new(to.y - from.y, from.x - to.x));
    let mut edges: Vec<_> = edges.map(|(from, to)| (normal(from, to), from)).collect();
    if edges.is_empty() {
        edges.push((0, points[0].mid()));
    }
    edges.sort_by_key(|(normal, _)| *normal);
    let (normals, mut starts): (Vec<i32>, Vec<Vector>) = edges.into_iter().unzip();
    starts.push(starts[0]);
    (normals, starts)
}
