//! The least value of a quasi-convex function of up to three variables.

use nalgebra::{Matrix3, Vector3};

/// Each step leaves 0.84 of the volume, so this many exhaust a float's precision along all axes.
const MAX_STEPS: usize = 800;

/// Minimises a function by Shor's ellipsoid method, within `radius` of the origin.
///
/// `probe` gets a point and the least value so far, and gives the value and a subgradient there.
/// It may stop at any piece of a maximum that exceeds that least value. Values and variables must
/// be of the order of 1. The origin wins a tie, and a variable with no slope stays 0.
pub(super) fn least_of_convex(
    radius: f64,
    mut probe: impl FnMut(Vector3<f64>, f64) -> (f64, Vector3<f64>),
) -> Vector3<f64> {
    // The minimum lies in the image of the unit ball under `axes`, about `at`.
    let (mut at, mut axes) = (Vector3::zeros(), Matrix3::identity() * radius);
    let at_origin = probe(at, f64::INFINITY).0;
    let mut best = (at_origin, at);
    for _ in 0..MAX_STEPS {
        let (value, slope) = probe(at, best.0);
        if value < best.0 {
            best = (value, at);
        }
        let Some(uphill) = axes.tr_mul(&slope).try_normalize(f64::EPSILON / 16.0) else { break };
        let (step, widening) = (axes * uphill, 3.0 / 8f64.sqrt());
        at -= step / 4.0;
        axes = axes * widening + step * uphill.transpose() * (0.75 - widening);
    }
    if at_origin <= best.0 + 2.0 * f64::EPSILON { Vector3::zeros() } else { best.1 }
}
