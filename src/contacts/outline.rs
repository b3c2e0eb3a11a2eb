//! The points of an outline that contacts ask for.

use super::contact::{FLUSH, Feature};
use crate::geometry::{Edge, Outline, Placed, Vector, least_of_unimodal};

/// The most samples along one side.
const SAMPLES: f64 = 16.0;

/// An outline in the container's frame, or all that lies outside one.
pub struct Rings {
    outline: Outline,
    /// −1 for the outside.
    sign: f64,
}

impl Rings {
    pub fn new(Placed { shape, pose }: Placed<&Outline>, is_outside: bool) -> Self {
        let turn = pose.rotation();
        let outline = shape.mapped(|point| pose.center + turn * point);
        Self { outline, sign: if is_outside { -1.0 } else { 1.0 } }
    }

    pub fn distance_to(&self, point: Vector) -> (f64, Vector) {
        let (distance, normal) = self.outline.signed_distance(point);
        (distance * self.sign, normal * self.sign)
    }

    /// Its point that lies farthest along a unit `normal`, and any side from there that faces that
    /// way to within `tilt` radians.
    pub fn extreme(&self, normal: Vector, tilt: f64) -> (Vector, Option<Edge>) {
        let point = self.outline.hull_support(normal).point;
        let is_flush = |edge: &Edge| {
            let has_point = edge.from == point || edge.to == point;
            edge.bulge == 0.0 && has_point && (edge.normal_at(edge.from) - normal).norm() <= tilt
        };
        (point, self.outline.edges().find(is_flush))
    }

    /// The kind of boundary at a point, which is on it to within `rounding`.
    pub fn feature_at(&self, point: Vector, rounding: f64) -> Feature {
        let miss = |edge: &Edge| (edge.nearest(point) - point).norm();
        match self.outline.edges().min_by(|one, other| miss(one).total_cmp(&miss(other))) {
            Some(edge)
                if [edge.from, edge.to].iter().all(|end| (end - point).norm() > rounding) =>
            {
                if edge.bulge == 0.0 { Feature::Side } else { Feature::Curve }
            }
            _ => Feature::Corner,
        }
    }

    /// The vertices, and each arc's point that `towards` picks from its centre.
    pub fn points(&self, towards: impl Fn(Vector) -> Vector) -> Vec<Vector> {
        let of_edge = |edge: Edge| {
            let on_arc = edge.circle().and_then(|(center, _)| edge.point_towards(towards(center)));
            std::iter::once(edge.from).chain(on_arc)
        };
        self.outline.rings().take(1).flatten().flat_map(of_edge).collect()
    }

    /// The vertices, and the points of its sides where `distance` is locally least and at most
    /// `most`. That must change no faster than its point moves.
    pub fn probes(&self, distance: impl Fn(Vector) -> f64, most: f64) -> Vec<Vector> {
        let mut points = Vec::new();
        for edge in self.outline.edges() {
            let (at, length) = (|share: f64| distance(edge.point_at(share)), edge.length());
            // A step of the distance to spare cannot pass anything.
            let mut samples = vec![(0.0, at(0.0))];
            while let Some(&(share, value)) = samples.last().filter(|last| last.0 < 1.0) {
                let next = (share + ((value - most) / length).max(1.0 / SAMPLES)).min(1.0);
                samples.push((next, at(next)));
            }
            points.extend((samples[0].1 <= most).then_some(edge.from));
            for (k, &(_, value)) in samples.iter().enumerate() {
                let [before, after] =
                    [k.max(1) - 1, (k + 1).min(samples.len() - 1)].map(|k| samples[k]);
                let is_dip = value <= before.1.min(after.1) && value <= most + length / SAMPLES;
                // Along a flush side, the ends stand for all the rest.
                if is_dip && before.1.max(after.1) - value > FLUSH * length / SAMPLES {
                    let share = least_of_unimodal(before.0, after.0, at);
                    points.extend(
                        (FLUSH..1.0 - FLUSH).contains(&share).then(|| edge.point_at(share)),
                    );
                }
            }
        }
        points
    }
}
