//! Rows that keep a body behind the walls, and how far it truly sticks out.

use super::program::{Node, Program, Source};
use super::simplex::Row;
use crate::geometry::{Pose, Vector};
use crate::verify::bound::{
    EXTENT_CELLS, Room, STEP, Span, TURN, Tables, Variable, direction, nearest_step,
};

/// Up to so many walls, or corners of a body, are each looked at.
const FEW: u32 = 16;

/// The container at a program's solution, in the bodies' units.
pub struct Walls<'a> {
    program: &'a Program<'a>,
    node: &'a Node,
    room: &'a Room,
    /// The size to refute.
    target: f64,
    /// The true stretches at the solution, and their ratio, which size 0 would lose.
    stretches: Vector,
    shape: Vector,
    /// Two sets of stretches that a wall's distance is interpolated between: at the ends of the
    /// skew's span and size 1 if that is free, and otherwise at sizes 0 and 1.
    ends: [Vector; 2],
    skews: [f64; 2],
}

impl<'a> Walls<'a> {
    pub fn new(program: &'a Program, node: &'a Node, target: f64) -> Self {
        let (relaxation, skew) = (program.relaxation, program.value(node, Variable::Skew));
        let (room, skews) =
            (relaxation.room(), node.spans[relaxation.place(Variable::Skew)].radians());
        let stretches = |size: f64, skew: f64| room.stretches(size, skew) * relaxation.scale();
        let ends = match skews[0] < skews[1] {
            true => skews.map(|skew| stretches(1.0, skew)),
            false => [0.0, 1.0].map(|size| stretches(size, skews[0])),
        };
        let [stretches, shape] = [program.size(node), target].map(|size| stretches(size, skew));
        Self { program, node, room, target, stretches, shape, ends, skews }
    }

    /// Adds the rows of one body that the solution violates by more than `tolerance`.
    pub fn cut(
        &self,
        tables: &mut Tables,
        body: usize,
        tolerance: f64,
        rows: &mut Vec<Row<Source>>,
    ) {
        // A curve's normals are rounded as coarsely as the box allows, so that extents repeat.
        let width = self.node.spans[body].width().clamp(8, TURN / 8);
        let rounding = if self.room.is_curved() { 1 << (width.ilog2() - 3) } else { 1 };
        let pose = self.program.pose(self.node, body);
        self.each_near(body, pose, tolerance, |wall| {
            let wall = (wall + rounding / 2) / rounding * rounding % TURN as u32;
            if rows.last().is_none_or(|row| row.tag != Source::Wall(body as u8, wall)) {
                rows.extend(self.row(tables, body, pose, wall, tolerance));
            }
        });
    }

    /// How far a body truly sticks out, or 0.
    pub fn protrusion(&self, body: usize, tolerance: f64) -> f64 {
        let pose = self.program.pose(self.node, body);
        let (turn, mut worst) = (Turn::new(pose.theta), 0.0);
        self.each_near(body, pose, tolerance, |wall| {
            worst = self.depth(body, (pose.center, &turn), wall, worst);
        });
        worst
    }

    /// How far a body passes a wall, or `least` if that is more.
    fn depth(&self, body: usize, (center, turn): (Vector, &Turn), wall: u32, least: f64) -> f64 {
        let relaxation = self.program.relaxation;
        let (normal, distance) = self.room.line(wall, self.stretches);
        let beyond = normal.dot(&center) + relaxation.wall_gap(body) - distance;
        if beyond + relaxation.body(body).reach <= least {
            return least;
        }
        let extreme = relaxation.body(body).extreme(self.room.facing(wall) - turn.steps);
        least.max(beyond + normal.dot(&turn.of(extreme)))
    }

    /// Visits the walls that a body may pass: each of a few, or the deepest here and there of many.
    fn each_near(&self, index: usize, pose: Pose, tolerance: f64, mut visit: impl FnMut(u32)) {
        let walls = self.room.walls();
        if walls <= FEW {
            return (0..walls).for_each(visit);
        }
        let turn = Turn::new(pose.theta);
        if !self.room.is_curved() {
            for group in 0..FEW {
                let (mut deepest, mut most) = (None, 0.0);
                for wall in group * walls / FEW..(group + 1) * walls / FEW {
                    let depth = self.depth(index, (pose.center, &turn), wall, most);
                    (deepest, most) =
                        if depth > most { (Some(wall), depth) } else { (deepest, most) };
                }
                deepest.into_iter().for_each(&mut visit);
            }
            return;
        }
        let (body, gap) =
            (self.program.relaxation.body(index), self.program.relaxation.wall_gap(index));
        if pose.center.norm() + body.reach + gap <= self.stretches.min() {
            return;
        }
        let is_round = self.shape.x == self.shape.y;
        let normal_at = |point: Vector| {
            nearest_step(Vector::new(
                point.x * self.shape.y.powi(2),
                point.y * self.shape.x.powi(2),
            ))
        };
        if is_round && body.points().len() <= FEW as usize {
            let corners = body.points().iter().map(|&corner| pose.center + turn.of(corner));
            let outside = corners.filter(|corner| corner.norm() + gap > self.stretches.x);
            return outside.for_each(|corner| visit(nearest_step(corner) as u32));
        }
        // Each step goes to the body's extreme along the wall's normal there, which lies farther out.
        let (starts, settled) = (8, (0.1 * tolerance.sqrt() / STEP) as i32);
        for mut normal in (0..starts).map(|k| turn.steps + k * (TURN / starts)) {
            for _ in 0..30 {
                let rounding = if is_round { Vector::zeros() } else { direction(normal) * gap };
                let next =
                    normal_at(pose.center + turn.of(body.extreme(normal - turn.steps)) + rounding);
                if (std::mem::replace(&mut normal, next) - next).abs() <= settled {
                    break;
                }
            }
            visit(normal as u32);
        }
    }

    fn row(
        &self,
        tables: &mut Tables,
        body: usize,
        pose: Pose,
        wall: u32,
        tolerance: f64,
    ) -> Option<Row<Source>> {
        let (program, relaxation) = (self.program, self.program.relaxation);
        let [(normal, from), (_, to)] = self.ends.map(|stretches| self.room.line(wall, stretches));
        // The wall's distance is taken as base + per_size × size + per_skew × skew.
        let (base, per_size, per_skew) = match self.skews {
            [lo, hi] if lo < hi => {
                let (slope, middle) = (self.target * (to - from) / (hi - lo), from.midpoint(to));
                (-slope * lo.midpoint(hi), middle, slope)
            }
            _ => (from, to - from, 0.0),
        };
        let skew = program.value(self.node, Variable::Skew);
        let room = base + per_size * program.size(self.node) + per_skew * skew
            - normal.dot(&pose.center)
            + tolerance;
        let gap = relaxation.wall_gap(body);
        if relaxation.body(body).reach + gap <= room {
            return None;
        }
        let (intercept, slope) = match relaxation.body(body).is_disc() {
            true => (gap, 0.0),
            false => {
                let span = self.node.spans[body];
                facet_under(tables.extent(body, wall, span), span, pose.theta, room)?
            }
        };
        let varying = [(Variable::Angle(body), -slope), (Variable::Skew, per_skew)];
        let varying =
            varying.into_iter().filter_map(|(of, weight)| Some((program.column(of)?, weight)));
        let size = (program.size_column, per_size / program.rate);
        let terms =
            [(2 * body, -normal.x), (2 * body + 1, -normal.y), size].into_iter().chain(varying);
        Some(Row::new(terms, intercept - base, Source::Wall(body as u8, wall)))
    }
}

/// The intercept and slope of an extent's lower convex hull at an angle, if it is above `room` there.
fn facet_under(
    extent: &[f64; EXTENT_CELLS + 1],
    span: Span,
    angle: f64,
    room: f64,
) -> Option<(f64, f64)> {
    let [lo, hi] = span.radians();
    if lo == hi {
        return (extent[0] > room).then_some((extent[0], 0.0));
    }
    let spacing = (hi - lo) / EXTENT_CELLS as f64;
    let place = (angle - lo) / spacing;
    let cell = (place as usize).min(EXTENT_CELLS - 1);
    let slope = |from: usize, to: usize| (extent[to] - extent[from]) / (to - from) as f64;
    let height = |from: usize, to: usize| extent[from] + slope(from, to) * (place - from as f64);
    // The hull's side is the lowest of the chords that span the cell.
    let (mut from, mut to) = (cell, cell + 1);
    while height(from, to) > room {
        let line = slope(from, to);
        let depth = |k: usize| extent[from] + line * (k as f64 - from as f64) - extent[k];
        let deepest = |(best, most): (usize, f64), k: usize| {
            if depth(k) > most { (k, depth(k)) } else { (best, most) }
        };
        match (0..=EXTENT_CELLS).fold((usize::MAX, 1e-14), deepest).0 {
            usize::MAX => {
                let slope = line / spacing;
                return Some((extent[from] - line * from as f64 - slope * lo, slope));
            }
            below if below <= cell => from = below,
            below => to = below,
        }
    }
    None
}

/// An angle to the nearest step, and as a unit vector.
struct Turn {
    steps: i32,
    axis: Vector,
}

impl Turn {
    fn new(angle: f64) -> Self {
        let steps = (angle / STEP) as i32;
        let (near, rest) = (direction(steps), angle - f64::from(steps) * STEP);
        Self { steps, axis: Vector::new(near.x - rest * near.y, near.y + rest * near.x) }
    }

    fn of(&self, point: Vector) -> Vector {
        let Self { axis, .. } = self;
        Vector::new(axis.x * point.x - axis.y * point.y, axis.y * point.x + axis.x * point.y)
    }
}
