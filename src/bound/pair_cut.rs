//! The deepest row that keeps a pair from overlapping: a facet of the convex hull of its offsets
//! and angles, over a box.
//!
//! Write the offset as l₁e₁ + l₂e₂ along the wedge's two rays. For any slopes β, with the angles t
//! measured from any point, κ₁l₁ + κ₂l₂ ≥ 1 + β·t holds if each κ is the greatest (1 + β·t) / R on
//! its ray. The slopes make the error second order in the box's width.

use std::array::from_fn;
use std::hint::select_unpredictable;

use nalgebra::Vector4;

use super::program::{Node, Program, Source};
use super::simplex::Row;
use crate::geometry::Vector;
use crate::search::simd::widest;
use crate::verify::bound::{HALF, PATCH_CELLS, STEP, Tables, Variable, direction};

const SIDE: usize = PATCH_CELLS + 1;
const NODES: usize = SIDE * SIDE;
/// The nodes, and zeros to fill the last vector.
const PADDED: usize = NODES.next_multiple_of(4);
/// The steepest slope, for each radian.
const STEEPEST: f64 = 3.0;

/// The reciprocals of the contact distances at the nodes, for each ray.
type Reciprocals = [[f64; PADDED]; 2];

/// A row that the program's solution violates by more than `tolerance`, if one is found.
pub fn cut(
    program: &Program,
    tables: &mut Tables,
    node: &Node,
    pair: usize,
    tolerance: f64,
) -> Option<Row<Source>> {
    let relaxation = program.relaxation;
    let wedge = node.spans[relaxation.place(Variable::Bearing(pair))];
    if wedge.width() >= HALF {
        return None;
    }
    let bodies = relaxation.pairs()[pair];
    let poses = [program.pose(node, bodies[0]), program.pose(node, bodies[1])];
    let [first, second] = [relaxation.body(bodies[0]), relaxation.body(bodies[1])];
    let offset = poses[1].center - poses[0].center;
    let farthest = first.reach + second.reach + relaxation.pair_gap(pair);
    if offset.norm_squared() >= farthest * farthest {
        return None;
    }
    let [e1, e2] = [direction(wedge.lo), direction(wedge.hi)];
    let sine = e1.perp(&e2);
    let lengths = match wedge.width() {
        0 => [offset.dot(&e1) / 2.0; 2],
        _ => [offset.perp(&e2) / sine, e1.perp(&offset) / sine],
    };
    if lengths[0] + lengths[1] >= farthest - tolerance {
        return None;
    }

    let angles = bodies.map(|body| node.spans[body]);
    let halves = angles.map(|span| f64::from(span.width()) * STEP / 2.0);
    let middles: [f64; 2] = from_fn(|k| angles[k].radians()[0] + halves[k]);
    let per_half = halves.map(|half| if half > 0.0 { 1.0 / half } else { 0.0 });
    // The solution's place in the box, from −1 to 1.
    let at: [f64; 2] = from_fn(|k| ((poses[k].theta - middles[k]) * per_half[k]).clamp(-1.0, 1.0));
    // A little inside the box, the deepest row is a facet.
    let from = at.map(|share| 0.98 * share);
    let (kappas, slopes) = if first.is_disc() && second.is_disc() {
        ([1.0 / relaxation.pair_gap(pair); 2], [0.0; 2])
    } else {
        let (mut reciprocals, mut reached): (Reciprocals, _) = ([[0.0; PADDED]; 2], 0.0);
        for (ray, bearing) in [wedge.lo, wedge.hi].into_iter().enumerate() {
            let patch = tables.patch(pair, bearing, angles).as_flattened();
            for node in 0..NODES {
                reciprocals[ray][node] = 1.0 / patch[node];
            }
            reached += lengths[ray] * interpolated(&reciprocals[ray], at);
        }
        if reached >= 1.0 - tolerance / farthest {
            return None;
        }
        let length = (lengths[0] + lengths[1]).max(1e-9);
        let share = (lengths[0] / length).clamp(0.01, 0.99);
        let limits = [STEEPEST * halves[0], STEEPEST * halves[1]];
        widest(
            #[inline(always)]
            || facet(&reciprocals, from, [share, length], limits, tolerance / farthest),
        )
    };

    let force = match wedge.width() {
        0 => e1 * kappas[0].max(kappas[1]),
        _ => (Vector::new(e2.y, -e2.x) * kappas[0] - Vector::new(e1.y, -e1.x) * kappas[1]) / sine,
    };
    let unit = 1.0 / force.norm();
    let torques = from_fn(|k| -slopes[k] * per_half[k] * unit);
    let rest: f64 = (0..2).map(|k| torques[k] * middles[k] - slopes[k] * from[k] * unit).sum();
    let row = program.pair_row(pair, force * unit, torques, unit + rest, Source::Pair);
    (row.violation(node.simplex.point()) > tolerance).then_some(row)
}

fn interpolated(values: &[f64; PADDED], at: [f64; 2]) -> f64 {
    let [(i, s), (j, t)] = at.map(|share| {
        let place = (share + 1.0) * (PATCH_CELLS as f64 / 2.0);
        let cell = (place as usize).min(PATCH_CELLS - 1);
        (cell, place - cell as f64)
    });
    let along = |row: usize| (1.0 - t) * values[row * SIDE + j] + t * values[row * SIDE + j + 1];
    (1.0 - s) * along(i) + s * along(i + 1)
}

/// The κ and β that minimise share·κ₁ + (1 − share)·κ₂, by the dual simplex method in these four
/// unknowns. Angles are in half-widths from `from`, and no slope exceeds its limit.
#[inline(always)]
fn facet(
    reciprocals: &Reciprocals,
    from: [f64; 2],
    [share, length]: [f64; 2],
    limits: [f64; 2],
    tolerance: f64,
) -> ([f64; 2], [f64; 2]) {
    let spacing = 2.0 / PATCH_CELLS as f64;
    let (mut downs, mut acrosses) = ([0.0; PADDED], [0.0; PADDED]);
    for node in 0..NODES {
        downs[node] = (node / SIDE) as f64 * spacing - 1.0 - from[0];
        acrosses[node] = (node % SIDE) as f64 * spacing - 1.0 - from[1];
    }
    let angles = [&downs, &acrosses];
    // The first basis is the nearest node on both rays, and a limit on each slope.
    let [i, j] = from.map(|at| ((at + 1.0) / spacing + 0.5) as usize);
    let (nearest, mut inverse) = (i * SIDE + j, [Vector4::zeros(); 4]);
    let own = reciprocals.each_ref().map(|ray| ray[nearest]);
    let (mut point, mut duals) =
        ([own[0], own[1], 0.0, 0.0], Vector4::new(share, 1.0 - share, 0.0, 0.0));
    for k in 0..2 {
        let (angle, sign) = (angles[k][nearest], 1f64.copysign(angles[k][nearest]));
        (inverse[k][k], inverse[2 + k][2 + k], point[2 + k]) = (1.0, sign, -sign * limits[k]);
        duals[2 + k] = angle.abs() * (share * own[0] + (1.0 - share) * own[1]);
        for ray in 0..2 {
            inverse[ray][2 + k] = own[ray] * angle.abs();
            point[ray] -= own[ray] * angle.abs() * limits[k];
        }
    }
    let (mut pivots, mut needs) = (0..20, [[0.0; PADDED]; 2]);
    loop {
        let slopes = [point[2], point[3]];
        for node in 0..PADDED {
            let plane = 1.0 + slopes[0] * angles[0][node] + slopes[1] * angles[1][node];
            needs[0][node] = reciprocals[0][node] * plane;
            needs[1][node] = reciprocals[1][node] * plane;
        }
        let kappas = [greatest(&needs[0]), greatest(&needs[1])];
        let ray = usize::from(kappas[1] - point[1] > kappas[0] - point[0]);
        let violation = kappas[ray] - point[ray];
        // A mask of the ties takes no branch that the processor could mispredict.
        let mut ties = 1u32 << (NODES - 1);
        for (node, &need) in needs[ray].iter().enumerate() {
            ties |= u32::from(need == kappas[ray]) << node;
        }
        let node = ties.trailing_zeros() as usize;
        let weight = |k: usize| reciprocals[ray][node] * angles[k][node];
        let mut entering = inverse[ray] - inverse[2] * weight(0) - inverse[3] * weight(1);
        let (mut leaving, mut step) = (4, f64::MAX);
        for (k, &ratio) in duals.component_div(&entering).iter().enumerate() {
            let is_least = (entering[k] > 1e-9) & (ratio < step);
            (leaving, step) = select_unpredictable(is_least, (k, ratio), (leaving, step));
        }
        // No row is deeper than this, so one that comes near it will do.
        let depth = 1.0 - length * (share * point[0] + (1.0 - share) * point[1]);
        if depth < tolerance
            || length * violation < (0.3 * depth).max(0.2 * tolerance)
            || leaving == 4
            || pivots.next().is_none()
        {
            return (kappas, slopes);
        }
        let pivot = 1.0 / entering[leaving];
        entering[leaving] -= 1.0;
        duals -= entering * step;
        for (line, value) in inverse.iter_mut().zip(&mut point) {
            let factor = line[leaving] * pivot;
            *value += factor * violation;
            *line -= entering * factor;
        }
    }
}

/// The greatest value, or 0. Four running maxima let the compiler use vectors.
#[inline(always)]
fn greatest(values: &[f64; PADDED]) -> f64 {
    let larger = |one: f64, other: f64| if other > one { other } else { one };
    let mut most = [0.0; 4];
    for four in values.as_chunks::<4>().0 {
        for lane in 0..4 {
            most[lane] = larger(most[lane], four[lane]);
        }
    }
    larger(larger(most[0], most[2]), larger(most[1], most[3]))
}
