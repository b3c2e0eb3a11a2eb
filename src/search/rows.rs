//! Starts for equal polygons: a dense periodic packing, cut to the container.
//!
//! It is a double lattice, in which every second polygon of a row is turned by half a turn. Such a
//! packing tiles the plane with any triangle or quadrilateral, and is dense for any convex polygon
//! (Kuperberg and Kuperberg, 1990).

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rand::RngExt;

use super::Random;
use super::body::{Body, Faceted, Outline};
use super::direction::Direction;
use super::lengths::size_of;
use super::obstacles::Obstacles;
use super::task::{Arrangement, Task};
use crate::geometry::{Pose, Vector};

/// Lengths that differ by less than this count as equal, so that exact fits are found.
const TINY: f64 = 1e-9;

/// The smallest cut of all the `tries`, in containers shaped like `stretch`. Other tasks give `None`.
pub fn best_rows(
    task: &Task,
    stretch: Vector,
    tries: impl Iterator,
    random: &mut Random,
) -> Option<Arrangement> {
    let body = &task.bodies[0];
    let (Outline::Faceted(polygon), 1) = (&body.outline, task.kinds.len()) else { return None };
    let cuts = tries.filter_map(|_| {
        let frame =
            task.container.wall_angle(random) + if random.random() { FRAC_PI_2 } else { 0.0 };
        let theta = body.nearest_allowed(
            body.angle_beside(frame + FRAC_PI_2 * f64::from(random.random_range(0..4)), random),
        );
        let motif = Motif::new(body, polygon, frame, [theta, body.nearest_allowed(theta + PI)]);
        let sites = motif.sites(motif.densest_cell(random), task, stretch * 1.3, random);
        cut(task, polygon, stretch * 1.3, sites)
    });
    cuts.min_by(|one, other| one.size().total_cmp(&other.size()))
}

/// The two polygons that repeat, in a frame whose x axis runs along the rows.
struct Motif {
    frame: Direction,
    angles: [f64; 2],
    /// Normals that may separate two of them, with each one's support along and against it.
    axes: Vec<(Vector, [f64; 2], [f64; 2])>,
}

/// Where the second polygon is from the first, and the steps along a row and to the next row.
#[derive(Clone, Copy)]
struct Cell {
    second: Vector,
    pitch: f64,
    next_row: Vector,
}

impl Motif {
    fn new(body: &Body, polygon: &Faceted, frame: f64, angles: [f64; 2]) -> Self {
        let headings = angles.map(|angle| Direction::new(angle - frame));
        let sides = polygon
            .main_sides
            .iter()
            .flat_map(|(_, side)| headings.map(|heading| heading.plus(side.normal)));
        let count = if polygon.rounding > 0.0 { 24 } else { 4 };
        let even = (0..count).map(|k| Direction::new(TAU * f64::from(k) / f64::from(count)));
        let normals = [Direction::NORTH]
            .into_iter()
            .chain(even)
            .chain(sides.flat_map(|side| [side, side.opposite()]));
        let supports = |normal: Direction| headings.map(|heading| body.support(normal, heading));
        let axes =
            normals.map(|normal| (normal.vector(), supports(normal), supports(normal.opposite())));
        Self { frame: Direction::new(frame), angles, axes: axes.collect() }
    }

    /// How far along `axis` polygon `other` must go from `offset`, to be past polygon `one`.
    fn clearing_distance(&self, one: usize, other: usize, offset: Vector, axis: usize) -> f64 {
        let distance = |(normal, along, against): &(Vector, [f64; 2], [f64; 2])| {
            let depth = along[one] + against[other] - normal.dot(&offset);
            match normal[axis] {
                rate if rate > TINY => depth / rate,
                rate if rate > -TINY && depth < TINY => f64::MIN,
                _ => f64::MAX,
            }
        };
        self.axes.iter().map(distance).fold(f64::MAX, f64::min)
    }

    /// The tightest cell whose second polygon is raised by `lift`, and whose rows are shifted by a
    /// share of the pitch.
    fn cell(&self, lift: f64, shift: f64) -> Cell {
        let along =
            |one, other, y| self.clearing_distance(one, other, Vector::new(0.0, y), 0).max(0.0);
        let second = Vector::new(along(0, 1, lift), lift);
        let pitch = (second.x + along(1, 0, -lift)).max(along(0, 0, 0.0));
        let shift = shift.rem_euclid(1.0) * pitch;
        let mut rise: f64 = 0.0;
        for (one, other) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            for column in -2..=1 {
                let offset = second * (other as f64 - one as f64)
                    + Vector::new(shift + f64::from(column) * pitch, 0.0);
                rise = rise.max(self.clearing_distance(one, other, offset, 1));
            }
        }
        Cell { second, pitch, next_row: Vector::new(shift, rise) }
    }

    /// A random local search, from level rows that are in line or staggered.
    fn densest_cell(&self, random: &mut Random) -> Cell {
        let (_, up, down) = self.axes[0];
        let area = |cell: Cell| cell.pitch * cell.next_row.y;
        let (mut lift, mut shift) =
            (down[1] - down[0], 0.25 * f64::from(random.random_range(-2..3).max(0)));
        let mut best = self.cell(lift, shift);
        for step in 0..80 {
            let mut nudge = || 0.3 * 0.93_f64.powi(step) * random.random_range(-1.0..1.0);
            let next = (lift + nudge() * (up[0] + down[0]) * f64::from(step % 2), shift + nudge());
            let cell = self.cell(next.0, next.1);
            if area(cell) < area(best) * (1.0 - TINY) {
                (best, (lift, shift)) = (cell, next);
            }
        }
        best
    }

    /// Poses of the packing about the container's middle, as far as its walls or the [`window`].
    fn sites(&self, cell: Cell, task: &Task, stretch: Vector, random: &mut Random) -> Vec<Pose> {
        let (span, along) =
            (task.container.span(task.lengths.allowed(stretch)), self.frame.vector().abs());
        let covering = [span.dot(&along) / cell.pitch, span.dot(&along.yx()) / cell.next_row.y];
        let [columns, rows] = window(covering, task.bodies.len());
        // A full grid is centred on a row or between two, and likewise for the columns.
        let mut phase = || {
            if random.random_bool(0.7) {
                0.5 * f64::from(random.random_range(0..2))
            } else {
                random.random()
            }
        };
        let (_, up, down) = self.axes[0];
        let origin = Vector::new(
            0.5 * cell.pitch * phase(),
            cell.next_row.y * phase() + 0.5 * (down[0] - up[0]),
        );
        let mut sites = Vec::new();
        for row in (-rows..=rows).map(f64::from) {
            let first = origin
                + Vector::new(
                    (row * cell.next_row.x).rem_euclid(cell.pitch),
                    row * cell.next_row.y,
                );
            for column in (-columns - 1..=columns).map(f64::from) {
                let center = first + Vector::new(column * cell.pitch, 0.0);
                let pair = [center, center + cell.second].into_iter().zip(self.angles);
                sites.extend(
                    pair.map(|(center, theta)| Pose { center: self.frame.to_world(center), theta }),
                );
            }
        }
        sites
    }
}

/// The columns and rows to lay on each side of the middle, given those that would reach the walls.
///
/// In a container with room for far more than the `items`, they stop short, the more numerous first.
fn window(covering: [f64; 2], items: usize) -> [i32; 2] {
    let most = 1000.0 + 16.0 * items as f64;
    let fewer = (covering[0].min(covering[1]) + 2.0).min(most.sqrt());
    covering.map(|count| count.min(most / fewer) as i32 + 2)
}

/// The least container, up to `largest`, that holds enough of the sites, by bisection.
fn cut(
    task: &Task,
    polygon: &Faceted,
    largest: Vector,
    mut sites: Vec<Pose>,
) -> Option<Arrangement> {
    let (body, obstacles) = (&task.bodies[0], Obstacles::fixed(task));
    let least = task.stretch_for_fixed_items();
    let at = |factor: f64| task.lengths.allowed((largest * factor).sup(&least));
    let placed = |stretch, site: &Pose| Pose {
        center: site.center + task.container.middle(stretch),
        ..*site
    };
    let fits = |stretch: Vector, site: &Pose| {
        let (pose, heading) = (placed(stretch, site), Direction::new(site.theta));
        let room =
            |point: Vector| task.container.wall_distance(stretch, point) - body.wall_gap + TINY;
        let is_inside =
            |corner: &Vector| room(pose.center + heading.to_world(*corner)) >= polygon.rounding;
        (room(pose.center) >= body.measures.reach || polygon.corners.iter().all(is_inside))
            && obstacles.depth(pose.center, body.measures.radius) == 0.0
    };
    let (mut low, mut high) = (task.tight_size / size_of(largest), 1.0);
    sites.retain(|site| fits(at(high), site));
    for _ in 0..12 {
        let middle = low.midpoint(high);
        let fitting: Vec<Pose> =
            sites.iter().copied().filter(|site| fits(at(middle), site)).collect();
        if fitting.len() < task.movable {
            low = middle;
        } else {
            (high, sites) = (middle, fitting);
        }
    }
    let poses = sites.iter().map(|site| placed(at(high), site));
    (sites.len() >= task.movable).then(|| task.arrangement(at(high), poses))
}
