//! Tests of the proof against oracles, and against contacts that are built with known gaps.

mod arithmetic;
mod known_gaps;
mod mixed;
mod mixed_gaps;
mod shapes;

use crate::geometry::{Egg, Placed, Pose, Vector};
use crate::testing::*;

/// The egg placed so that its boundary point at `s` lies at `point`, with the outward `normal`.
fn touching(egg: Egg, s: f64, point: Vector, normal: Vector) -> Placed {
    let (local, gradient) = (egg.boundary(s), egg.gradient(egg.boundary(s)));
    let theta = gradient.perp(&normal).atan2(gradient.dot(&normal));
    let center = point - Pose { center: Vector::zeros(), theta }.to_world(local);
    Placed::new(egg, Pose { center, theta })
}
