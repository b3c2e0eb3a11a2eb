//! Roots and maxima of functions of one variable.

use std::f64::consts::TAU;

use roots::{Convergency, find_root_brent};

/// Stops on the bracket's width alone, since the functions come at any scale.
struct FullPrecision;

impl Convergency<f64> for FullPrecision {
    #[inline]
    fn is_root_found(&mut self, value: f64) -> bool {
        value == 0.0
    }

    #[inline]
    fn is_converged(&mut self, one: f64, other: f64) -> bool {
        (one - other).abs() <= 4.0 * f64::EPSILON * one.abs().max(1.0)
    }

    #[inline]
    fn is_iteration_limit_reached(&mut self, iteration: usize) -> bool {
        iteration > 300
    }
}

/// A root of `function` between two angles at which its signs differ.
#[inline]
pub fn bracketed_root(from: f64, to: f64, mut function: impl FnMut(f64) -> f64) -> Option<f64> {
    // Brent's method multiplies values, which would underflow or overflow at extreme scales.
    let (at_from, at_to) = (function(from), function(to));
    let scale = at_from.abs().max(at_to.abs()).clamp(f64::MIN_POSITIVE, f64::MAX);
    let scaled = |angle: f64| match angle {
        _ if angle == from => at_from / scale,
        _ if angle == to => at_to / scale,
        _ => function(angle) / scale,
    };
    find_root_brent(from, to, scaled, &mut FullPrecision).ok()
}

/// The local maxima of a 2π-periodic function, from `samples` even steps of its `slope`.
///
/// Those that a change of sign reveals come first. A maximum may also hide with a minimum between
/// two samples: the slope then comes near to zero at a sample, and turns back.
pub(super) fn periodic_maxima(samples: usize, slope: impl Fn(f64) -> f64) -> Vec<f64> {
    let slopes: Vec<f64> = (0..samples).map(|index| slope(sample_angle(index, samples))).collect();
    let at = |index: usize| (sample_angle(index, samples), slopes[index % samples]);
    let root = |from: f64, to: f64| bracketed_root(from, to, &slope).unwrap_or(to);
    let falls = |&index: &usize| at(index).1 > 0.0 && at(index + 1).1 <= 0.0;
    let hidden = |index: usize| {
        let [(from, before), (_, least), (to, after)] = [0, 1, 2].map(|step| at(index + step));
        let sign = least.signum();
        let [before, least, after] = [before, least, after].map(|value| sign * value);
        // A parabola through the three falls below the least by an eighth of their rise at most.
        if least >= before || least > after || least > before.max(after) - least {
            return None;
        }
        if before.max(after) < 1e-9 * slopes.iter().fold(0.0, |most, slope| slope.abs().max(most)) {
            return None;
        }
        let turn = least_of_unimodal(from, to, |angle| sign * slope(angle));
        let crosses = sign * slope(turn) < -1e-9 * before.max(after);
        crosses.then(|| if sign > 0.0 { root(from, turn) } else { root(turn, to) })
    };
    let plain = (0..samples).filter(falls).map(|index| root(at(index).0, at(index + 1).0));
    plain.chain((0..samples).filter_map(hidden)).collect()
}

/// The odd offset keeps samples off the axes, where symmetry makes a slope's sign noise.
fn sample_angle(index: usize, samples: usize) -> f64 {
    TAU * (index as f64 + 0.382) / samples as f64
}

/// Where a function that falls and then rises is least, by ternary search.
pub fn least_of_unimodal(mut from: f64, mut to: f64, function: impl Fn(f64) -> f64) -> f64 {
    // Each step keeps two thirds of the bracket, so this many exhaust a float's precision.
    for _ in 0..100 {
        let third = (to - from) / 3.0;
        if function(from + third) < function(to - third) { to -= third } else { from += third }
    }
    from.midpoint(to)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_is_found_at_any_scale() {
        for scale in [1e-200, 1.0, 1e200] {
            let root = bracketed_root(0.0, 2.0, |angle| scale * angle.cos()).unwrap();
            assert!((root - TAU / 4.0).abs() < 1e-15, "{root} at {scale}");
        }
    }
}
