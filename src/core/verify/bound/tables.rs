//! Values at the nodes of a grid whose interpolant lies below a contact distance or an extent.
//!
//! Both rest on one lemma. Let p₀ and p₁ be points of a core, and z₀ and z₁ two turns that are D ≤ 1
//! apart. At each share s of the way, the turned core has a point within D |p₁ − p₀| / 4 + D³ q / 20
//! of (1 − s) z₀p₀ + s z₁p₁, where q bounds |p|.
//!
//! These loops are in plain floats. No length in them exceeds 4, and each result comes of fewer
//! than 100 roundings and a few unit vectors that are good to 4e-15. [`ROUNDING`] covers that.

use std::array::from_fn;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::angles::{HALF, QUARTER, STEP, Span, TURN, direction, nearest_step, turned, unit};
use super::body::Body;
use super::relaxation::Relaxation;
use crate::geometry::Vector;

/// Several times the rounding error of any length that is computed in plain floats.
pub(super) const ROUNDING: f64 = 4e-12;
/// The cells along each angle of a patch.
pub const PATCH_CELLS: usize = 4;
/// The cells of an extent.
pub const EXTENT_CELLS: usize = 8;
/// Each cell is sampled in halves, or more finely than this many steps.
const SAMPLING: u32 = TURN as u32 / 64;
/// A table that has grown to so many entries starts afresh.
const CAPACITY: usize = 100_000;

/// By the first body's angle, and then by the second's.
type Patch = [[f64; PATCH_CELLS + 1]; PATCH_CELLS + 1];
type Extent = [f64; EXTENT_CELLS + 1];
type Memo<T> = HashMap<[u64; 3], T, BuildHasherDefault<Mixer>>;

/// One thread's tables for a relaxation. No span may be wider than a turn.
pub struct Tables<'a> {
    pub(super) relaxation: &'a Relaxation,
    patches: Memo<Patch>,
    extents: Memo<Extent>,
}

impl<'a> Tables<'a> {
    pub fn new(relaxation: &'a Relaxation) -> Self {
        Self { relaxation, patches: Memo::default(), extents: Memo::default() }
    }

    /// Below the least distance between a pair's origins at this bearing, over the bodies' angles.
    pub fn patch(&mut self, pair: usize, bearing: i32, angles: [Span; 2]) -> &Patch {
        let relaxation = self.relaxation;
        let [i, j] = relaxation.pairs()[pair];
        // Seen along the bearing, the second body is reflected through its origin.
        let seen = |index: usize, span: Span, turn: i32| {
            let lo = relaxation.body(index).reduced(span.lo + turn - bearing);
            Span::new(lo, lo + span.width())
        };
        let spans = [seen(i, angles[0], 0), seen(j, angles[1], HALF)];
        let runs = Span::new(relaxation.run(i) as i32, relaxation.run(j) as i32);
        remembered(&mut self.patches, [runs, spans[0], spans[1]], || {
            patch([i, j].map(|index| relaxation.body(index)), relaxation.pair_gap(pair), spans)
        })
    }

    /// Below the least distance from a body's origin to a wall, over the body's angle.
    pub fn extent(&mut self, index: usize, wall: u32, angle: Span) -> &Extent {
        let relaxation = self.relaxation;
        let key = [Span::new(relaxation.run(index) as i32, wall as i32), angle, Span::ZERO];
        remembered(&mut self.extents, key, || {
            let normal = relaxation.room().normal(wall).mid();
            extent(relaxation.body(index), relaxation.wall_gap(index), normal, angle)
        })
    }
}

fn remembered<T>(memo: &mut Memo<T>, key: [Span; 3], make: impl FnOnce() -> T) -> &T {
    if memo.len() >= CAPACITY {
        memo.clear();
    }
    let bits = |span: Span| u64::from(span.lo as u32) << 32 | u64::from(span.hi as u32);
    memo.entry(key.map(bits)).or_insert_with(make)
}

/// A quick hash for keys that no outsider chooses.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.as_chunks::<8>().0 {
            let product = u128::from(self.0 ^ u64::from_ne_bytes(*word)) * 0x9e37_79b9_7f4a_7c15;
            self.0 = product as u64 ^ (product >> 64) as u64;
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A body's turns at evenly spaced angles, with `per_cell` spaces in each cell.
struct Samples<'a> {
    body: &'a Body,
    per_cell: usize,
    /// The space between two, in steps.
    spacing: f64,
    /// Each angle to the nearest step, and as a unit vector.
    turns: Vec<(i32, Vector)>,
}

impl<'a> Samples<'a> {
    fn new(body: &'a Body, span: Span, cells: usize) -> Self {
        let per_cell = (span.width() as u32).div_ceil(SAMPLING * cells as u32).max(2) as usize;
        let spacing = f64::from(span.width()) / (cells * per_cell) as f64;
        let angles = (0..=cells * per_cell).map(|k| f64::from(span.lo) + spacing * k as f64);
        Self { body, per_cell, spacing, turns: angles.map(|at| (at as i32, unit(at))).collect() }
    }

    /// The lemma's distance, between two neighbouring samples whose points are so far apart.
    fn deviation(&self, chord: f64) -> f64 {
        let angle = self.spacing * STEP;
        angle * chord / 4.0 + angle * angle * angle * self.body.reach / 20.0 + 2.0 * self.body.error
    }
}

/// A point of each of two cores, which are turned, and their sum with a point of a disc.
#[derive(Clone, Copy)]
struct Witness {
    points: [Vector; 2],
    sum: Vector,
}

/// About the witness whose sum lies farthest along the x axis.
///
/// A bracket of the common normal widens from the guess `normal`, and is then halved down to
/// `resolution` steps. Any mixture of its two ends is a witness, however poor the bracket.
fn witness(
    bodies: [&Body; 2],
    gap: f64,
    turns: [(i32, Vector); 2],
    resolution: i32,
    normal: &mut i32,
) -> Witness {
    let at = |normal: i32| {
        let point = |k: usize| bodies[k].near_extreme(normal - turns[k].0, resolution);
        let points = [point(0), point(1)];
        let cores = turned(points[0], turns[0].1) + turned(points[1], turns[1].1);
        Witness { points, sum: if gap > 0.0 { cores + direction(normal) * gap } else { cores } }
    };
    let (mut near, mut before) = (*normal, at(*normal));
    let is_low = |witness: &Witness| witness.sum.y <= 0.0;
    let (mut far, mut past) = (near, before);
    let mut stride = if is_low(&before) { resolution } else { -resolution };
    while is_low(&past) == is_low(&before) && far != QUARTER * stride.signum() {
        (near, before, far) = (far, past, (far + stride).clamp(-QUARTER, QUARTER));
        (past, stride) = (at(far), 3 * stride);
    }
    while (far - near).abs() > resolution {
        let middle = near.midpoint(far);
        let found = at(middle);
        match is_low(&found) == is_low(&before) {
            true => (near, before) = (middle, found),
            false => (far, past) = (middle, found),
        }
    }
    *normal = near.midpoint(far);
    let share = before.sum.y / (before.sum.y - past.sum.y);
    let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
    let mixed = |one: Vector, other: Vector| one + (other - one) * share;
    Witness {
        points: [mixed(before.points[0], past.points[0]), mixed(before.points[1], past.points[1])],
        sum: mixed(before.sum, past.sum),
    }
}

impl Relaxation {
    /// About the least distance between a pair's origins, given their angles from the bearing in
    /// steps. No proof relies on it.
    pub fn contact_distance(&self, pair: usize, angles: [f64; 2], resolution: i32) -> f64 {
        let turns = [angles[0], angles[1] + f64::from(HALF)].map(|angle| {
            let rest = (angle - f64::from(angle as i32)) * STEP;
            (angle as i32, turned(Vector::new(1.0, rest), direction(angle as i32)))
        });
        let bodies = self.pairs()[pair].map(|index| self.body(index));
        witness(bodies, self.pair_gap(pair), turns, resolution, &mut 0).sum.x
    }
}

/// The sum of the turned cores and the disc is convex, and holds the disc of radius r about the
/// origin. If it has a point within δ of (R, 0), it therefore holds (R, 0) · r / (r + δ).
fn patch(bodies: [&Body; 2], gap: f64, spans: [Span; 2]) -> Patch {
    let inner = (bodies[0].inradius + bodies[1].inradius + gap - ROUNDING).max(0.0);
    let constant = [[inner; PATCH_CELLS + 1]; PATCH_CELLS + 1];
    if inner == 0.0 || bodies.iter().all(|body| body.is_disc()) {
        return constant;
    }
    let [first, second] = [0, 1].map(|k| Samples::new(bodies[k], spans[k], PATCH_CELLS));
    let spacings = [&first, &second].into_iter().filter(|samples| !samples.body.is_disc());
    let finest = spacings.map(|samples| samples.spacing).fold(f64::INFINITY, f64::min);
    let resolution = (finest as i32 / 4).max(1);
    let mut witnesses = Vec::with_capacity(first.turns.len() * second.turns.len());
    // The normals of the last row, and how they changed along it, suggest those of the next.
    let mut normals = vec![0; second.turns.len()];
    for &one in &first.turns {
        let mut change = 0;
        for (&other, normal) in second.turns.iter().zip(&mut normals) {
            let last = std::mem::replace(normal, (*normal + change).clamp(-QUARTER, QUARTER));
            witnesses.push(witness(bodies, gap, [one, other], resolution, normal));
            change = *normal - last;
        }
    }
    let at = |i: usize, j: usize| &witnesses[i * second.turns.len() + j];
    let (rows, columns) = (first.per_cell, second.per_cell);
    let raw: Patch = from_fn(|i| from_fn(|j| at(i * rows, j * columns).sum.x));

    // How far the interpolant of `raw` rises above what is proved, in each cell.
    let mut excess = [[0.0f64; PATCH_CELLS]; PATCH_CELLS];
    for (i, j) in grid(PATCH_CELLS * rows, PATCH_CELLS * columns) {
        let chord = |k: usize, from: &Witness, to: &Witness| (to.points[k] - from.points[k]).norm();
        let [a, b, c, d] = [at(i, j), at(i, j + 1), at(i + 1, j), at(i + 1, j + 1)];
        let deviation = first.deviation(chord(0, a, c).max(chord(0, b, d)))
            + second.deviation(chord(1, a, b).max(chord(1, c, d)))
            + [a, b, c, d].iter().map(|corner| corner.sum.y.abs()).fold(0.0, f64::max);
        let share = inner / (inner + deviation + ROUNDING);
        let (row, column) = (i / rows, j / columns);
        for (down, across) in grid(2, 2) {
            let s = (i % rows + down) as f64 / rows as f64;
            let t = (j % columns + across) as f64 / columns as f64;
            let along = |values: &[f64]| mix(values[column], values[column + 1], t);
            let rise = mix(along(&raw[row]), along(&raw[row + 1]), s)
                - share * at(i + down, j + across).sum.x;
            excess[row][column] = excess[row][column].max(rise);
        }
    }
    let lowered = |i: usize, j: usize| {
        let near = beside(&excess, i).iter().flat_map(|row| beside(row, j));
        raw[i][j] - near.copied().fold(0.0, f64::max) - ROUNDING
    };
    let lowered: Patch = from_fn(|i| from_fn(|j| lowered(i, j)));
    let is_useful = lowered.as_flattened().iter().all(|&value| value >= 0.6 * inner);
    if is_useful { lowered } else { constant }
}

fn extent(body: &Body, gap: f64, normal: Vector, span: Span) -> Extent {
    let (samples, facing) = (Samples::new(body, span, EXTENT_CELLS), nearest_step(normal));
    let sample = |&(angle, axis): &(i32, Vector)| {
        let point = body.extreme(facing - angle);
        (point, normal.dot(&turned(point, axis)))
    };
    let (found, per_cell) = (Vec::from_iter(samples.turns.iter().map(sample)), samples.per_cell);
    let raw: Extent = from_fn(|node| found[node * per_cell].1);
    let mut excess = [0.0f64; EXTENT_CELLS];
    for (k, end) in grid(EXTENT_CELLS * per_cell, 2) {
        let (cell, s) = (k / per_cell, (k % per_cell + end) as f64 / per_cell as f64);
        let proved = found[k + end].1 - samples.deviation((found[k + 1].0 - found[k].0).norm());
        excess[cell] = excess[cell].max(mix(raw[cell], raw[cell + 1], s) - proved);
    }
    let lowering = |node| beside(&excess, node).iter().copied().fold(0.0, f64::max) + ROUNDING;
    from_fn(|node| raw[node] + gap - lowering(node))
}

fn grid(rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rows).flat_map(move |row| (0..columns).map(move |column| (row, column)))
}

fn mix(from: f64, to: f64, share: f64) -> f64 {
    from + (to - from) * share
}

/// The one or two cells that meet at a node.
fn beside<T>(cells: &[T], node: usize) -> &[T] {
    &cells[node.saturating_sub(1)..cells.len().min(node + 1)]
}
