//! An outline as one path, with its true arcs and its holes.

use std::fmt::Write;

use nalgebra::Rotation2;

use super::figure::{Element, Figure};
use super::frame::flipped;
use super::markup::{Length, Point};
use super::window::Window;
use crate::geometry::{Edge, Outline, Pose, Vector, left_of};

impl Figure for Outline {
    /// The deepest of some points across its sides, since its centroid may lie in a hole or a bay.
    fn middle(&self) -> Vector {
        const MOST_SIDES: usize = 48;
        let (count, half) = (self.edges().count(), self.half_thickness());
        let sides = self.edges().step_by(count.div_ceil(MOST_SIDES));
        let inward = sides.flat_map(|edge| {
            [0.5, 1.0, 1.5, 2.0].map(|steps| edge.point_at(0.5) - normal(edge, 0.5) * half * steps)
        });
        let depths = inward.map(|point| (self.signed_distance(point).0, point));
        depths.min_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or_default().1
    }

    fn half_sizes(&self) -> [f64; 2] {
        let middle = self.middle();
        [self.signed_distance(middle).0.abs(), self.farthest_distance(middle)]
    }

    /// Holes run the other way round, so either fill rule leaves them open.
    fn element(&self) -> Element {
        let mut data = String::new();
        for ring in self.rings() {
            for (index, edge) in ring.enumerate() {
                if index == 0 {
                    let _ = write!(data, "M{}", Point(flipped(edge.from)));
                }
                // A viewer finds an arc's centre from its ends, which tell it poorly near half a turn.
                let steps = (edge.sweep().abs() / 2.2).ceil().max(1.0);
                for share in (1..=steps as u32).map(|step| f64::from(step) / steps) {
                    let (to, sweep) = (Point(flipped(edge.point_at(share))), edge.bulge < 0.0);
                    let _ = match edge.circle().filter(|_| edge.bulge.abs() > 1e-5) {
                        Some((_, radius)) => {
                            write!(data, "A{0} {0} 0 0 {1} {to}", Length(radius), u8::from(sweep))
                        }
                        None => write!(data, "L{to}"),
                    };
                }
            }
            data.push('Z');
        }
        Element::Turned(format!(r#"path d="{data}""#))
    }

    fn trace(&self, pose: Pose, offset: f64, window: &Window) -> Vec<Vec<Vector>> {
        let along = |points: &mut Vec<_>, turn: f64, curve: &dyn Fn(f64) -> Vector| {
            let placed = |share| pose.to_world(curve(share));
            points.extend(window.trace(0.0..1.0, 1 + (16.0 * turn.abs()) as u32, placed));
            points.push(placed(1.0) - window.center);
        };
        let ring = |edges: Vec<Edge>| {
            let mut points = Vec::new();
            for (&edge, &next) in edges.iter().zip(edges.iter().cycle().skip(1)) {
                along(&mut points, edge.sweep(), &|at| {
                    edge.point_at(at) + normal(edge, at) * offset
                });
                let (before, after) = (normal(edge, 1.0), normal(next, 0.0));
                let turn = before.perp(&after).atan2(before.dot(&after));
                if offset > 0.0 && turn > 0.0 {
                    along(&mut points, turn, &|at| {
                        edge.to + Rotation2::new(at * turn) * before * offset
                    });
                }
            }
            points
        };
        self.rings().map(|edges| ring(edges.collect())).collect()
    }
}

/// The outward normal at a share of a side's length.
fn normal(edge: Edge, share: f64) -> Vector {
    Rotation2::new(edge.sweep() * (share - 0.5)) * left_of(edge.from - edge.to).normalize()
}
