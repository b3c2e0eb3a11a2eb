//! Outlines cut to a small square.
//!
//! Viewers have too few digits to magnify a whole item a million times, so it is cut here.

use std::ops::Range;

use crate::geometry::Vector;
use crate::pieces::cut;

/// The points within `half` of `center` along each axis. Its polygons are about its centre.
pub struct Window {
    pub center: Vector,
    pub half: f64,
}

impl Window {
    /// Points along a curve, but for its last: `steps` even ones, and more near the window.
    pub fn trace(
        &self,
        span: Range<f64>,
        steps: u32,
        curve: impl Fn(f64) -> Vector,
    ) -> Vec<Vector> {
        let at = |s: f64| (s, curve(s) - self.center);
        let even = |k| span.start + (span.end - span.start) * f64::from(k) / f64::from(steps);
        let mut ahead: Vec<_> = (0..=steps).rev().map(|k| at(even(k))).collect();
        let mut corners = Vec::new();
        while let [.., (to, end), (from, start)] = ahead[..] {
            let chord = (end - start).norm();
            let is_near = start.norm() < 2.0 * (self.half + chord);
            if chord > self.half / 64.0 && is_near && to - from > 1e-14 {
                ahead.insert(ahead.len() - 1, at(from.midpoint(to)));
            } else {
                corners.push(start);
                ahead.pop();
            }
        }
        corners
    }

    /// The parts of some polygons that the window shows.
    pub fn clip(&self, rings: Vec<Vec<Vector>>) -> Vec<Vec<Vector>> {
        let clip = |ring| sides().fold(ring, |ring: Vec<_>, normal| cut(&ring, normal, self.half));
        rings.into_iter().map(clip).collect()
    }
}

/// The outward normals of a window.
fn sides() -> impl Iterator<Item = Vector> {
    [Vector::x(), Vector::y(), -Vector::x(), -Vector::y()].into_iter()
}

/// The corners of a square about the origin.
pub fn square(half: f64) -> Vec<Vector> {
    sides().map(|normal| half * Vector::new(normal.x - normal.y, normal.x + normal.y)).collect()
}
