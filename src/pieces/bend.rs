//! A boundary as short stretches of curve, each of which can be halved where that matters.

use std::f64::consts::TAU;

use nalgebra::Rotation2;

use crate::geometry::{Edge, Egg, ItemShape, Vector};

#[derive(Clone, Copy, Debug)]
enum Curve {
    Side(Edge),
    Egg(Egg),
}

impl Curve {
    /// The point at a parameter, and a tangent there.
    fn at(&self, s: f64) -> (Vector, Vector) {
        match self {
            Self::Side(edge) => (
                if s == 1.0 { edge.to } else { edge.point_at(s) },
                Rotation2::new(edge.sweep() * (s - 0.5)) * (edge.to - edge.from),
            ),
            Self::Egg(egg) => egg.boundary_and_tangent(s % TAU),
        }
    }
}

/// A stretch of boundary that turns one way or not at all, with its shape to the left.
#[derive(Clone, Copy, Debug)]
pub struct Bend {
    curve: Curve,
    span: [f64; 2],
    /// It lies between its start, the point where its ends' tangents meet, and its end.
    /// Where it is straight, the first two are the same.
    pub triangle: [Vector; 3],
}

impl Bend {
    fn new(curve: Curve, span: [f64; 2]) -> Self {
        let [(from, first), (to, last)] = span.map(|s| curve.at(s));
        let (chord, turn) = (to - from, first.perp(&last));
        let step = first * (chord.perp(&last) / turn);
        let is_between = step.dot(&chord) > 0.0 && step.dot(&chord) < chord.norm_squared();
        Self { curve, span, triangle: [from, if is_between { from + step } else { from }, to] }
    }

    /// How far the triangle reaches to the right of the chord, which is negative on its left.
    pub fn height(&self) -> f64 {
        let [from, apex, to] = self.triangle;
        (to - from).try_normalize(0.0).map_or(0.0, |along| (apex - from).perp(&along))
    }

    pub fn is_outward(&self) -> bool {
        self.height() > 0.0
    }

    pub fn halves(&self) -> [Self; 2] {
        let [from, to] = self.span;
        [[from, from.midpoint(to)], [from.midpoint(to), to]].map(|span| Self::new(self.curve, span))
    }

    /// The same stretch, as a boundary of what is outside the shape.
    pub fn reversed(&self) -> Self {
        Self::new(self.curve, [self.span[1], self.span[0]])
    }

    fn split_into(self, all: &mut Vec<Self>, tolerance: f64) {
        if self.height().abs() > tolerance && self.span[1] - self.span[0] > 1e-4 {
            self.halves().into_iter().for_each(|half| half.split_into(all, tolerance));
        } else {
            all.push(self);
        }
    }
}

/// Each ring of a shape, as bends no higher than `tolerance`. A rounded polygon gives its core's.
pub fn bends(shape: &ItemShape, tolerance: f64) -> Vec<Vec<Bend>> {
    let of_side = |edge: Edge| {
        let steps = edge.sweep().abs().ceil().max(1.0);
        let span = move |k: u32| [k, k + 1].map(|k| f64::from(k) / steps);
        (0..steps as u32).map(move |k| Bend::new(Curve::Side(edge), span(k)))
    };
    let rings: Vec<Vec<Bend>> = match shape {
        ItemShape::Egg(egg) => vec![of_egg(egg)],
        ItemShape::Polygon(polygon) => {
            let sides = polygon.edges().map(|(from, to)| Edge { from, to, bulge: 0.0 });
            vec![sides.flat_map(of_side).collect()]
        }
        ItemShape::Outline(outline) => {
            outline.rings().map(|ring| ring.flat_map(of_side).collect()).collect()
        }
    };
    let split = |ring: Vec<Bend>| {
        let mut all = Vec::new();
        ring.into_iter().for_each(|bend| bend.split_into(&mut all, tolerance));
        all
    };
    rings.into_iter().map(split).collect()
}

/// An egg, cut at its inflections and wherever else it must be for no bend to turn far.
fn of_egg(egg: &Egg) -> Vec<Bend> {
    let mut cuts: Vec<f64> = (0..=16).map(|k| TAU * f64::from(k) / 16.0).collect();
    for sign in [1.0, -1.0].into_iter().filter(|_| !egg.is_convex()) {
        let curvature = |point, along: Vector| sign * along.dot(&(egg.hessian(point) * along));
        cuts.extend(egg.boundary_maxima(curvature).into_iter().map(|s| s.rem_euclid(TAU)));
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier < 1e-9);
    let mut waiting: Vec<_> = cuts.windows(2).rev().map(|ends| [ends[0], ends[1]]).collect();
    let mut all = Vec::new();
    while let Some(span @ [from, to]) = waiting.pop() {
        let [first, last] = span.map(|s| egg.boundary_and_tangent(s).1);
        if first.dot(&last) < first.perp(&last).abs() && to - from > 1e-9 {
            waiting.extend([[from.midpoint(to), to], [from, from.midpoint(to)]]);
        } else {
            all.push(Bend::new(Curve::Egg(*egg), span));
        }
    }
    all
}
