//! Swaps that are guided by force, many at once.
//!
//! Each body may swell or shrink against a spring, so one that has room grows and one that is
//! squeezed gives way. The places are then dealt out again, with the largest body going where the
//! largest has grown. That is repeated with ever stiffer springs. In the physics of glasses, such
//! bodies are called breathing particles (Brito, Lerner and Wyart, 2018).

use std::f64::consts::TAU;
use std::ops::Range;

use rand::RngExt;

use super::Random;
use super::body::Measures;
use super::energy::Setting;
use super::lengths::Load;
use super::relax::Relaxer;
use super::task::{Arrangement, Task};
use crate::geometry::Pose;

/// Each sorting begins at a softness that is drawn from this range.
const FIRST_SOFTNESS: Range<f64> = 0.7..3.5;
/// Stiffer springs than this hardly ever change the order.
const LEAST_SOFTNESS: f64 = 0.22;
/// Many short rounds sort better than a few that each reach a minimum.
const SOFTNESS_RATIO: f64 = 0.9;
const ITERATIONS: usize = 11;

/// Exchanges the bodies' places, and says whether any was exchanged.
pub fn sort_by_swelling(
    task: &Task,
    relaxer: &mut Relaxer,
    arrangement: &mut Arrangement,
    load: Load,
    random: &mut Random,
) -> bool {
    let mut softness = random.random_range(FIRST_SOFTNESS);
    let (mut swells, mut has_changed) = (vec![0.0; task.movable], false);
    while softness > LEAST_SOFTNESS {
        let setting = Setting { softness, ..Setting::under(load) };
        relaxer.relax_swelling(arrangement, &mut swells, setting, f64::INFINITY, ITERATIONS);
        if !deal_places(task, &mut arrangement.poses, &mut swells) {
            break;
        }
        (has_changed, softness) = (true, softness * SOFTNESS_RATIO);
    }
    has_changed
}

/// Reassigns the places in the order of the swollen sizes. Each swell becomes the residual.
fn deal_places(task: &Task, poses: &mut [Pose], swells: &mut [f64]) -> bool {
    let measures = |rank: usize| &task.bodies[rank].measures;
    // How fast the radius of the circle with the same area grows with the swell.
    let rate = |of: &Measures| of.perimeter() / (TAU * of.radius);
    let place = |(rank, swell): (usize, &f64)| {
        (measures(rank).radius + swell * rate(measures(rank)), rank, poses[rank])
    };
    let mut places: Vec<_> = swells.iter().enumerate().map(place).collect();
    places.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut has_changed = false;
    for (rank, (radius, from, pose)) in places.into_iter().enumerate() {
        let theta = pose.theta + measures(from).long_axis - measures(rank).long_axis;
        poses[rank] = task.allowed(rank, Pose { theta, ..pose });
        swells[rank] = (radius - measures(rank).radius) / rate(measures(rank));
        has_changed |= measures(from).radius != measures(rank).radius;
    }
    has_changed
}
