//! A polygon as lines, with true arcs at its rounded corners.

use std::f64::consts::TAU;
use std::fmt::Write;

use nalgebra::Rotation2;

use super::figure::{Element, Figure};
use super::frame::flipped;
use super::markup::{self, Length, Point};
use super::window::Window;
use crate::geometry::{Polygon, Pose, Vector};

/// A corner of the core, about which the outward normal turns from one side's to the next's.
struct Corner {
    center: Vector,
    normals: [Vector; 2],
    /// In radians, anticlockwise.
    turn: f64,
}

impl Corner {
    /// The point at `radius` from the centre, after a `share` of the turn.
    fn point(&self, radius: f64, share: f64) -> Vector {
        self.center + Rotation2::new(share * self.turn) * self.normals[0] * radius
    }

    fn ends(&self, radius: f64) -> [Vector; 2] {
        self.normals.map(|normal| self.center + normal * radius)
    }
}

fn corners(polygon: &Polygon) -> Vec<Corner> {
    if let [center] = *polygon.corners() {
        return vec![Corner { center, normals: [Vector::x(); 2], turn: TAU }];
    }
    let corner = |(&center, normals @ [before, after]): (&Vector, [Vector; 2])| Corner {
        center,
        normals,
        turn: 2.0 * (after - before).norm().atan2((after + before).norm()),
    };
    polygon.corners().iter().zip(polygon.corner_normals()).map(corner).collect()
}

impl Figure for Polygon {
    fn middle(&self) -> Vector {
        self.centroid()
    }

    fn half_sizes(&self) -> [f64; 2] {
        [self.inner_radius(), self.farthest_distance(self.centroid())]
    }

    fn element(&self) -> Element {
        let data = match (self.corners(), self.rounding()) {
            ([_], radius) => return Element::Circle { radius },
            (sharp, 0.0) => {
                markup::polygon(&sharp.iter().copied().map(flipped).collect::<Vec<_>>())
            }
            (_, radius) => rounded_path(&corners(self), radius),
        };
        Element::Turned(format!(r#"path d="{data}""#))
    }

    fn trace(&self, pose: Pose, offset: f64, window: &Window) -> Vec<Vec<Vector>> {
        let (radius, mut points) = (self.rounding() + offset, Vec::new());
        for corner in corners(self) {
            let arc = |share| pose.to_world(corner.point(radius, share));
            if radius > 0.0 {
                points.extend(window.trace(0.0..1.0, 1 + (16.0 * corner.turn) as u32, arc));
            }
            points.push(arc(1.0) - window.center);
        }
        vec![points]
    }
}

fn rounded_path(corners: &[Corner], radius: f64) -> String {
    let (mut data, size) = (String::new(), Length(radius));
    for corner in corners {
        let [start, end] = corner.ends(radius);
        let _ =
            write!(data, "{}{}", if data.is_empty() { 'M' } else { 'L' }, Point(flipped(start)));
        // A viewer finds an arc's centre from its ends, which tell it poorly near half a turn.
        let middle = (corner.turn > 2.2).then(|| corner.point(radius, 0.5));
        for point in middle.into_iter().chain([end]) {
            let _ = write!(data, "A{size} {size} 0 0 0 {}", Point(flipped(point)));
        }
    }
    data + "Z"
}
