//! Points and directions of an egg.

use crate::geometry::{Egg, Vector};

/// A unit vector along the gradient of the egg's equation, or 0 at the centre.
pub fn gradient_direction(egg: &Egg, point: Vector) -> Vector {
    // The gradient itself overflows a few widths away from a thin egg with a large p.
    let growth = (egg.t * point.x / egg.p).clamp(-50.0, 50.0).exp();
    let unit = Vector::new(point.x / egg.a, point.y / egg.b * growth);
    let size = unit.amax().max(f64::MIN_POSITIVE);
    let [x, y] = [unit.x, unit.y].map(|w| (w.abs() / size).powf(egg.p - 1.0).copysign(w));
    let gradient = Vector::new(x / egg.a + egg.t / egg.p * y * unit.y, y * growth / egg.b);
    (gradient / gradient.amax().max(f64::MIN_POSITIVE)).try_normalize(0.0).unwrap_or_default()
}

/// The boundary point that is nearest to `point`.
pub fn nearest_on_boundary(egg: &Egg, point: Vector) -> Vector {
    let minima = egg.boundary_maxima(|on_boundary, tangent| (point - on_boundary).dot(&tangent));
    let candidates = minima.into_iter().map(|s| egg.boundary(s));
    let nearer = |best: Vector, next: Vector| {
        if (next - point).norm() < (best - point).norm() { next } else { best }
    };
    candidates.fold(Vector::new(egg.a, 0.0), nearer)
}

/// The point (X, Y) of a convex egg with p = 2 at which the normal lies along (U, V) ≥ 0.
///
/// Most of a proof's time goes here, so it takes Halley steps, kept inside a bracket, on the tangent
/// w of half the boundary's parameter, which needs no sine or cosine.
pub fn convex_extreme(u: f64, v: f64, taper: f64) -> Vector {
    let length = (u * u + v * v).sqrt();
    let (mut low, mut high, mut w) = (0.0, 2.0, v / (length + u));
    let mut point = Vector::x();
    for _ in 0..100 {
        let rate = 2.0 / (1.0 + w * w);
        let (cos, sin) = (rate - 1.0, rate * w);
        let (growth, lean) = ((taper * cos).exp(), cos - taper * sin * sin);
        point = Vector::new(cos, sin / growth);
        // The normal's cross product with (U, V), and its derivatives by the parameter.
        let mismatch = v * (cos + taper * sin * sin) - u * sin * growth;
        let slope = v * sin * (2.0 * taper * cos - 1.0) - u * growth * lean;
        let bend = v * (2.0 * taper * (cos * cos - sin * sin) - cos)
            + u * growth * sin * (taper * (lean + 2.0 * cos) + 1.0);
        if mismatch.abs() <= f64::EPSILON * length {
            break;
        }
        let turn = -mismatch * slope / (slope * slope - mismatch * bend / 2.0);
        if mismatch.abs() < 1e-8 * slope.abs() {
            // So short a step along the tangent stays on the boundary to rounding error.
            return point + Vector::new(-sin, (cos + taper * sin * sin) / growth) * turn;
        }
        (low, high) = if mismatch > 0.0 { (w, high) } else { (low, w) };
        let next = (w + turn / 2.0) / (1.0 - w * turn / 2.0);
        w = if low < next && next < high { next } else { low.midpoint(high) };
    }
    point
}
