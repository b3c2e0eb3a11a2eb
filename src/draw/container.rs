//! The container's outlines. This is the one place where pictures tell kinds of container apart.

use super::figure::figure;
use super::frame::Frame;
use super::markup::{Length, circle, polygon};
use super::shapes::Drawn;
use super::window::{Window, square};
use crate::geometry::{Boundary, Placed, Region, Vector, wall_normal};
use crate::pieces::cut;

/// With this many tangents, the edge of an ellipse's margin is right to 0.004 units.
const TANGENTS: u32 = 720;

/// The name and the geometry of the container's SVG element.
pub fn element(region: &Region, frame: &Frame) -> String {
    match region.boundary() {
        _ if region.outline.is_some() => Drawn::alone(&region.placed(), frame),
        Boundary::Walls(_) => path(&region.corners(), frame),
        Boundary::Circle { radius } => circle(frame.place(region.center), radius * frame.scale),
        Boundary::Ellipse(ellipse) => {
            let [a, b] = [ellipse.a, ellipse.b].map(|axis| Length(axis * frame.scale));
            format!(r#"ellipse rx="{a}" ry="{b}" {}"#, frame.transform(region.pose()))
        }
    }
}

/// As [`element`], for the points that are at least `margin` from the wall. It is no outline.
pub fn inner_element(region: &Region, margin: f64, frame: &Frame) -> String {
    let (corners, normals): (_, Vec<Vector>) = match region.boundary() {
        Boundary::Walls(walls) => {
            (region.corners(), walls.iter().map(|wall| wall.normal).collect())
        }
        Boundary::Circle { radius } => {
            return circle(frame.place(region.center), (radius - margin).max(0.0) * frame.scale);
        }
        Boundary::Ellipse(ellipse) => {
            // Evenly spaced normals would be too sparse along a slender ellipse's flat sides.
            let normal = |k| {
                let upright = wall_normal(k, TANGENTS).component_div(&region.stretch);
                region.pose().rotation() * upright.normalize()
            };
            let around = square(ellipse.reach()).into_iter().map(|corner| corner + region.center);
            (around.collect(), (0..TANGENTS).map(normal).collect())
        }
    };
    let whole = region.placed();
    let trim = |corners: Vec<Vector>, normal| {
        cut(&corners, normal, whole.hull_support(normal).value - margin)
    };
    path(&normals.into_iter().fold(corners, trim), frame)
}

/// What a window shows of the container.
pub fn within(region: &Region, window: &Window) -> Vec<Vec<Vector>> {
    match region.boundary() {
        Boundary::Walls(walls) if region.outline.is_none() => {
            vec![walls.iter().fold(square(window.half), |corners, wall| {
                let distance = wall.distance - wall.normal.dot(&(window.center - region.center));
                cut(&corners, wall.normal, distance)
            })]
        }
        _ => {
            let Placed { shape, pose } = region.placed();
            window.clip(figure(&shape).trace(pose, 0.0, window))
        }
    }
}

fn path(corners: &[Vector], frame: &Frame) -> String {
    let placed: Vec<_> = corners.iter().map(|&corner| frame.place(corner)).collect();
    format!(r#"path d="{}""#, polygon(&placed))
}
