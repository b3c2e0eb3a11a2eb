//! Shapes and curves in the lines and arcs that cutting machines know.

use std::f64::consts::{PI, TAU};

use nalgebra::Matrix2;

use super::{ContainerShape, Egg, EggKind, ItemShape, Placed, Polygon, Pose, Region};
use super::{Vector, left_of};

/// How far an egg's contour may stray from it, as a share of its longer half-axis.
pub const CUTTING_ERROR: f64 = 1e-6;
/// CAD programs refuse an ellipse whose axes have a smaller ratio.
const LEAST_RATIO: f64 = 1e-6;

/// A shape in the curves that DXF has.
#[derive(Clone)]
pub enum Contour {
    /// A point has the radius 0.
    Circle { center: Vector, radius: f64 },
    /// `major` runs from the centre to an end of the longer axis, and `ratio` is at most 1.
    Ellipse { center: Vector, major: Vector, ratio: f64 },
    /// The vertices and bulges of the outer ring, and then of each hole.
    Rings(Vec<Vec<(Vector, f64)>>),
}

impl Contour {
    pub fn of(shape: &ItemShape) -> Self {
        match shape {
            ItemShape::Egg(egg) => Self::of_egg(egg),
            ItemShape::Polygon(polygon) => Self::of_polygon(polygon),
            ItemShape::Outline(outline) => {
                let rings =
                    outline.rings().map(|ring| ring.map(|it| (it.from, it.bulge)).collect());
                Self::Rings(rings.collect())
            }
        }
    }

    fn of_egg(egg: &Egg) -> Self {
        let (short, long, center) = (egg.a.min(egg.b), egg.a.max(egg.b), Vector::zeros());
        match egg.kind() {
            EggKind::Circle => Self::Circle { center, radius: egg.a },
            EggKind::Ellipse if short / long >= LEAST_RATIO => {
                let axis = if egg.a > egg.b { Vector::x() } else { Vector::y() };
                Self::Ellipse { center, major: axis * long, ratio: short / long }
            }
            EggKind::Ellipse | EggKind::Superellipse | EggKind::Distorted => {
                let curve = |share| egg.boundary(share * TAU);
                Self::Rings(vec![arcs_along(curve, 8, CUTTING_ERROR * long).0])
            }
        }
    }

    fn of_polygon(polygon: &Polygon) -> Self {
        Self::Rings(vec![match (polygon.corners(), polygon.rounding()) {
            (&[center], radius) => return Self::Circle { center, radius },
            (sharp, 0.0) => sharp.iter().map(|&corner| (corner, 0.0)).collect(),
            (core, radius) => {
                let arc = |(center, [before, after]): (&Vector, [Vector; 2])| {
                    let half_turn = (after - before).norm().atan2((after + before).norm());
                    let bulge = (half_turn / 2.0).tan();
                    [(center + before * radius, bulge), (center + after * radius, 0.0)]
                };
                core.iter().zip(polygon.corner_normals()).flat_map(arc).collect()
            }
        }])
    }

    pub fn at(&self, pose: Pose) -> Self {
        // These are exact at right angles, so that upright sides stay exactly upright.
        let (sin, cos) = (pxfm::f_sinpi(pose.theta / PI), pxfm::f_cospi(pose.theta / PI));
        let turn = Matrix2::new(cos, -sin, sin, cos);
        let place = |point: Vector| pose.center + turn * point;
        match *self {
            Self::Circle { center, radius } => Self::Circle { center: place(center), radius },
            Self::Ellipse { center, major, ratio } => {
                Self::Ellipse { center: place(center), major: turn * major, ratio }
            }
            Self::Rings(ref rings) => {
                let ring =
                    |ring: &Vec<_>| ring.iter().map(|&(at, bulge)| (place(at), bulge)).collect();
                Self::Rings(rings.iter().map(ring).collect())
            }
        }
    }
}

impl Region {
    /// The container as a shape at a pose.
    pub fn placed(&self) -> Placed {
        let (stretch, pose) = (self.stretch, self.pose());
        match (&self.outline, &self.shape) {
            (Some(outline), _) => Placed::new(outline.scaled(stretch.x), pose),
            (_, ContainerShape::Polygon { sides }) => {
                Placed::new(Polygon::regular(*sides, stretch.x), pose)
            }
            (_, ContainerShape::Rectangle) => Placed::new(Polygon::rectangle(stretch), pose),
            (_, ContainerShape::Vertices(polygon)) => Placed::new(polygon.scaled(stretch.x), pose),
            (_, ContainerShape::Circle | ContainerShape::Ellipse) => {
                Placed::new(Egg::ellipse(stretch.x, stretch.y), pose)
            }
        }
    }
}

/// The starts and bulges of arcs that follow a curve from 0 to 1, and how far they may stray from
/// it. Each of some equal `pieces` is halved until that is at most `error`.
pub fn arcs_along(
    curve: impl Fn(f64) -> Vector,
    pieces: u32,
    error: f64,
) -> (Vec<(Vector, f64)>, f64) {
    /// Ends the halving of a curve that rounding has made ragged. What is left counts as straying.
    const MOST_ARCS: usize = 100_000;
    let (mut vertices, mut greatest) = (Vec::new(), 0.0f64);
    let step = 1.0 / f64::from(pieces);
    let mut ahead: Vec<_> = (0..pieces).rev().map(|k| (f64::from(k) * step, step)).collect();
    while let Some((from, span)) = ahead.pop() {
        let points: [Vector; 9] = std::array::from_fn(|k| curve(from + k as f64 / 8.0 * span));
        let [start, _, _, _, middle, _, _, _, end] = points;
        let (before, after) = (middle - start, end - middle);
        let bulge = (before.perp(&after).atan2(before.dot(&after)) / 2.0).tan();
        // An arc that is all but straight has a radius too long for a machine's controller.
        let bulge = if bulge.abs() * (end - start).norm() < error / 4.0 { 0.0 } else { bulge };
        // As much again is left for what lies between the samples.
        let strays = points.map(|point| 2.0 * distance_to_arc([start, end], bulge, point));
        let length: f64 = points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
        // A curve that runs on past its end and back lies on the arc's line too.
        let is_direct = length < 1.2 * (end - start).norm()
            && points.windows(2).all(|pair| (pair[1] - pair[0]).dot(&(end - start)) >= 0.0);
        if is_direct && bulge.abs() < 0.25 && strays.iter().all(|stray| *stray <= error) {
            vertices.push((start, bulge));
            greatest = strays.into_iter().fold(greatest, f64::max);
        } else if length > error && span > 2e-15 && vertices.len() < MOST_ARCS {
            ahead.extend([from + span / 2.0, from].map(|from| (from, span / 2.0)));
        } else {
            vertices.push((start, 0.0));
            greatest = greatest.max(length);
        }
    }
    (vertices, greatest)
}

/// A nearby point's distance from an arc's circle, to first order. It holds for a line too.
fn distance_to_arc([start, end]: [Vector; 2], bulge: f64, point: Vector) -> f64 {
    let half_chord = (end - start).norm() / 2.0;
    let outward = left_of(start - end).normalize();
    let from_apex = point - (start + end) / 2.0 - outward * bulge * half_chord;
    let curvature = 2.0 * bulge / (half_chord * (1.0 + bulge * bulge));
    (from_apex.dot(&outward) + curvature * from_apex.norm_squared() / 2.0).abs()
}
