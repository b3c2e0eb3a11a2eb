//! An outline in its own frame: rings of straight sides and circular arcs, convex or not.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use nalgebra::Rotation2;

use super::{Polygon, Support, Vector, left_of};

/// One side of a ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub from: Vector,
    pub to: Vector,
    /// The tangent of a quarter of the arc's angle. An arc that turns left has a positive one, and
    /// lies to the right of its chord. A straight side has 0.
    pub bulge: f64,
}

/// Which way a polygon may depart from the outline that it stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cover {
    /// It contains the outline.
    Outer,
    /// It lies in the outline.
    Inner,
}

impl Edge {
    /// The angle through which it turns, anticlockwise.
    pub fn sweep(&self) -> f64 {
        4.0 * self.bulge.atan()
    }

    /// The centre and the radius, unless it is too flat for floats to hold them.
    pub fn circle(&self) -> Option<(Vector, f64)> {
        let (chord, bulge) = (self.to - self.from, self.bulge);
        let center = self.from + chord / 2.0 + left_of(chord) * (1.0 / bulge - bulge) / 4.0;
        (bulge.abs() > 1e-9).then(|| (center, chord.norm() * (1.0 / bulge + bulge).abs() / 4.0))
    }

    pub fn length(&self) -> f64 {
        let chord = (self.to - self.from).norm();
        self.circle().map_or(chord, |(_, radius)| radius * self.sweep().abs())
    }

    /// The point at a share of its length.
    pub fn point_at(&self, share: f64) -> Vector {
        let (chord, half) = (self.to - self.from, self.sweep() / 2.0);
        if self.bulge == 0.0 {
            return self.from + chord * share;
        }
        self.from + Rotation2::new(half * (share - 1.0)) * chord * (half * share).sin() / half.sin()
    }

    /// An arc's point that lies in a direction from its centre, if there is one.
    pub fn point_towards(&self, direction: Vector) -> Option<Vector> {
        let middle = left_of(self.from - self.to) * self.bulge.signum();
        let share = 0.5 + middle.perp(&direction).atan2(middle.dot(&direction)) / self.sweep();
        (0.0..=1.0).contains(&share).then(|| self.point_at(share))
    }

    /// Its point that is nearest to `point`.
    pub fn nearest(&self, point: Vector) -> Vector {
        let chord = self.to - self.from;
        let foot = match self.circle() {
            Some((center, _)) => self.point_towards(point - center),
            None => Some((point - self.from).dot(&chord) / chord.norm_squared())
                .filter(|share| 0.0 < *share && *share < 1.0)
                .map(|share| self.point_at(share)),
        };
        let is_first = (point - self.from).norm() <= (point - self.to).norm();
        foot.unwrap_or(if is_first { self.from } else { self.to })
    }

    /// The unit normal to its right, at one of its points.
    pub fn normal_at(&self, point: Vector) -> Vector {
        let (chord, square) = (self.to - self.from, self.bulge * self.bulge);
        let spoke = (point * 2.0 - self.from - self.to) * 2.0 * self.bulge;
        (spoke - left_of(chord) * (1.0 - square)).normalize()
    }

    /// The signed area between it and its chord.
    fn segment_area(&self) -> f64 {
        let sweep = self.sweep();
        match self.circle() {
            Some((_, radius)) if sweep.abs() > 1e-3 => {
                radius * radius * (sweep - sweep.sin()) / 2.0
            }
            _ => self.bulge * (self.to - self.from).norm_squared() / 3.0,
        }
    }

    /// Points from its start on, without its end, of a path that stays within `tolerance` of it.
    /// That is made of an arc's tangents where the cover lies outside its circle, and else of chords.
    fn flattened(self, tolerance: f64, cover: Cover) -> impl Iterator<Item = Vector> {
        const MOST_STEPS: f64 = 4096.0;
        let radius = self.length() / self.sweep().abs();
        let widest = (8.0 * tolerance / (radius + tolerance)).sqrt().min(FRAC_PI_2);
        let steps = if self.bulge == 0.0 { 1.0 } else { (self.sweep().abs() / widest).ceil() };
        let steps = if steps >= 1.0 { steps.min(MOST_STEPS) } else { 1.0 };
        let has_tangents = self.bulge != 0.0 && (self.bulge > 0.0) == (cover == Cover::Outer);
        let corner = move |step: u32| {
            let [from, to] = [step - 1, step].map(|k| self.point_at(f64::from(k) / steps));
            let rise = (self.sweep() / steps / 2.0).tan();
            if has_tangents { (from + to + left_of(from - to) * rise) / 2.0 } else { to }
        };
        std::iter::once(self.from).chain((1..steps as u32 + u32::from(has_tangents)).map(corner))
    }
}

/// The region to the left of some rings: an anticlockwise one, and then its clockwise holes.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    /// Each vertex, with the bulge of the side that starts there. Shared, so that copies are cheap.
    rings: Arc<[Vec<(Vector, f64)>]>,
    is_convex: bool,
}

/// The sides of a ring of vertices and bulges.
fn edges_of(ring: &[(Vector, f64)]) -> impl Iterator<Item = Edge> + Clone {
    let ends = ring.iter().zip(ring.iter().cycle().skip(1));
    ends.map(|(&(from, bulge), &(to, _))| Edge { from, to, bulge })
}

/// The area of a ring of vertices and bulges, which is negative if it runs clockwise.
pub fn signed_area(ring: &[(Vector, f64)]) -> f64 {
    let term = |edge: Edge| (edge.from - ring[0].0).perp(&(edge.to - ring[0].0)) / 2.0;
    edges_of(ring).map(|edge| term(edge) + edge.segment_area()).sum()
}

impl Outline {
    pub fn new(rings: Vec<Vec<(Vector, f64)>>, is_convex: bool) -> Self {
        Self { rings: rings.into(), is_convex }
    }

    /// The sides of the outer ring, and then of each hole.
    pub fn rings(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = Edge> + Clone> {
        self.rings.iter().map(|ring| edges_of(ring))
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.rings().flatten()
    }

    pub fn is_convex(&self) -> bool {
        self.is_convex
    }

    pub fn area(&self) -> f64 {
        self.rings.iter().map(|ring| signed_area(ring)).sum()
    }

    /// The area over the perimeter, which is half the width of a long strip.
    pub fn half_thickness(&self) -> f64 {
        self.area() / self.edges().map(|edge| edge.length()).sum::<f64>()
    }

    /// The support function of its convex hull.
    pub fn hull_support(&self, direction: Vector) -> Support {
        let arcs = edges_of(&self.rings[0]).filter(|edge| edge.bulge > 0.0);
        let points = self.rings[0].iter().map(|vertex| vertex.0);
        let points = points.chain(arcs.filter_map(|arc| arc.point_towards(direction)));
        let supports = points.map(|point| Support { value: point.dot(&direction), point });
        supports
            .max_by(|one, other| one.value.total_cmp(&other.value))
            .expect("a ring has a vertex")
    }

    pub fn farthest_distance(&self, from: Vector) -> f64 {
        let farthest = |edge: Edge| {
            let across = edge.circle().and_then(|(center, _)| edge.point_towards(center - from));
            across.map_or(0.0, |point| (point - from).norm()).max((edge.from - from).norm())
        };
        edges_of(&self.rings[0]).map(farthest).fold(0.0, f64::max)
    }

    /// A point's distance from it, which is negative inside, and the direction in which that grows.
    pub fn signed_distance(&self, point: Vector) -> (f64, Vector) {
        let (mut least, mut nearest, mut outward) = (f64::INFINITY, point, Vector::zeros());
        for edge in self.edges() {
            let foot = edge.nearest(point);
            // At a vertex, the sum of both sides' normals tells the inside from the outside.
            match (point - foot).norm() {
                _ if foot == nearest && least.is_finite() => outward += edge.normal_at(foot),
                distance if distance < least => {
                    (least, nearest, outward) = (distance, foot, edge.normal_at(foot))
                }
                _ => {}
            }
        }
        let sign = if (point - nearest).dot(&outward) < 0.0 { -1.0 } else { 1.0 };
        let is_plain = least > 1e-9 * (point - self.rings[0][0].0).amax();
        let direction = if is_plain { (point - nearest) * sign } else { outward };
        (least * sign, direction.try_normalize(0.0).unwrap_or(Vector::x()))
    }

    /// Its rings as polygons, whose sides are within `tolerance` of its arcs. Where a part or a slot
    /// is thinner than that, they may cross.
    pub fn flattened(&self, tolerance: f64, cover: Cover) -> Vec<Vec<Vector>> {
        let points = |edge: Edge| edge.flattened(tolerance, cover);
        self.rings().map(|ring| ring.flat_map(points).collect()).collect()
    }

    /// A thousandth of the length of its longest outer side.
    pub fn hull_tolerance(&self) -> f64 {
        1e-3 * edges_of(&self.rings[0]).map(|edge| edge.length()).fold(0.0, f64::max)
    }

    /// Its convex hull as a polygon, which follows an arc to within [`Self::hull_tolerance`].
    pub fn hull(&self, cover: Cover) -> Polygon {
        let tolerance = self.hull_tolerance();
        let points =
            |edge: Edge| Edge { bulge: edge.bulge.max(0.0), ..edge }.flattened(tolerance, cover);
        Polygon::hull_of(edges_of(&self.rings[0]).flat_map(points).collect())
    }

    /// The same shape at `factor` times the size, about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        self.mapped(|point| point * factor)
    }

    /// The same shape in a frame whose origin is at `origin` of this one.
    pub fn about(&self, origin: Vector) -> Self {
        self.mapped(|point| point - origin)
    }

    /// Its image under a similarity that does not reflect.
    pub fn mapped(&self, map: impl Fn(Vector) -> Vector) -> Self {
        let ring = |ring: &Vec<_>| ring.iter().map(|&(point, bulge)| (map(point), bulge)).collect();
        Self::new(self.rings.iter().map(ring).collect(), self.is_convex)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn a_washer_has_its_textbook_measures_and_lies_between_its_covers() {
        let ring =
            |radius: f64, bulge| [radius, -radius].map(|x| (Vector::new(x, 0.0), bulge)).into();
        let washer = Outline::new(vec![ring(2.0, 1.0), ring(1.0, -1.0)], false);
        assert!((washer.area() - 3.0 * PI).abs() < 1e-14);
        assert!((washer.half_thickness() - 0.5).abs() < 1e-14);
        assert!((washer.hull_support(Vector::new(3.0, -4.0)).value - 10.0).abs() < 1e-14);
        assert!((washer.farthest_distance(Vector::new(0.0, 1.0)) - 3.0).abs() < 1e-14);
        for (cover, outer, hole) in [(Cover::Outer, 0.0, -0.01), (Cover::Inner, -0.01, 0.0)] {
            let least = [2.0 + outer, 1.0 + hole];
            for (ring, least) in washer.flattened(0.01, cover).into_iter().zip(least) {
                let ring: Vec<_> = ring.into_iter().map(|point| (point, 0.0)).collect();
                for edge in edges_of(&ring) {
                    assert!(edge.nearest(Vector::zeros()).norm() > least - 1e-14);
                    assert!(edge.from.norm() < least + 0.01 + 1e-14);
                }
            }
        }
    }
}
