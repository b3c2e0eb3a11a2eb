//! A packing in floating point whose items can be moved a little, one by one.

use nalgebra::Vector3;
use rayon::prelude::*;

use super::least_moves::{Row, Term, least_moves};
use super::outcome::Halt;
use crate::contacts::{Enclosure, Figure, near_pairs};
use crate::geometry::{Freedom, Layout, Placed, Pose, Region, Sizing, Vector, unit};

/// A side that is within this many radians of a pair's best line takes that line's place.
const FLUSH: f64 = 1e-4;
/// A row depends on a coordinate if its slope there is more than this.
pub const SIGNIFICANT: f64 = 1e-3;
const MAX_STEPS: usize = 80;
/// The most near pairs per item, on average. A packing with more is a pile.
const MAX_NEIGHBOURS: usize = 100;

/// Items about the container's centre. Each has its interior point as its own origin.
#[derive(Clone)]
pub struct Site<'a> {
    /// Only those of its walls count that its sizing cannot move outward.
    pub layout: Layout,
    /// For each item, which of x, y and θ may not change.
    pub held: Vec<[bool; 3]>,
    /// How far each item reaches. Times this, a turn is a length like the others.
    pub reaches: Vec<f64>,
    /// The size of a usual item.
    typical: f64,
    halt: &'a Halt<'a>,
}

impl<'a> Site<'a> {
    pub fn new(mut layout: Layout, halt: &'a Halt<'a>) -> Self {
        for item in &mut layout.items {
            item.pose.center = item.pose.to_world(item.shape.interior_point());
            item.shape = item.shape.centered();
        }
        let held = |(index, item): (usize, &Placed)| match layout.rules.freedom(index) {
            Freedom::Fixed => [true; 3],
            Freedom::Angles(_) => [false, false, true],
            Freedom::Free => [false, false, item.shape.disc_radius().is_some()],
        };
        let held = layout.items.iter().enumerate().map(held).collect();
        let reaches: Vec<f64> = layout.items.par_iter().map(|item| item.shape.reach()).collect();
        let mut sizes: Vec<f64> = reaches.iter().map(|r| r + layout.rules.clearance).collect();
        sizes.retain(|size| *size > 0.0);
        sizes.sort_by(f64::total_cmp);
        let typical = sizes.get(sizes.len() / 2).copied().unwrap_or(layout.region.circumradius());
        Self { layout, held, reaches, typical, halt }
    }

    /// Moves the items until every gap exceeds its rule by about `slack`, or no longer improves.
    ///
    /// This is the method of Levenberg and Marquardt, on the gaps that are too narrow. It returns
    /// the rows of the narrowest gaps as they then are, or none for a pile or once halted.
    pub fn relax(&mut self, slack: f64) -> Option<Vec<Row>> {
        let (mut horizon, mut least, mut stalls) = (1e-3 * self.typical, f64::INFINITY, 0);
        let mut was_cut = false;
        for _ in 0..MAX_STEPS {
            let mut rows = self.rows(horizon)?;
            let shortfalls = rows.iter().map(|row| (1.0 - row.excess / slack).max(0.0));
            let energy: f64 = shortfalls.clone().map(|shortfall| shortfall * shortfall).sum();
            let worst = slack * shortfalls.fold(0.0, f64::max);
            // A step that was cut short in a deep overlap cannot be expected to gain as much.
            let expected = if was_cut { 0.998 } else { 0.95 };
            stalls = if energy < expected * least { 0 } else { stalls + 1 };
            if worst <= slack / 100.0 || stalls == 3 {
                return Some(rows);
            }
            least = least.min(energy);
            // A gap that opens only to second order takes a step of the root of its shortfall.
            let share = worst / self.typical;
            let longest = self.typical * share.sqrt().min(0.07);
            if longest > horizon {
                rows = self.rows(3.0 * longest)?;
            }
            let steps =
                least_moves(&rows, self.held.len(), slack, (share / 100.0).clamp(1e-10, 1e-2));
            let length = steps.iter().map(Vector3::amax).fold(0.0, f64::max);
            if length < slack / 1000.0 {
                return Some(rows);
            }
            self.step(&steps, (longest / length).min(1.0));
            (horizon, was_cut) = (3.0 * longest, length > longest && share > 1e-3);
        }
        self.rows(horizon)
    }

    fn step(&mut self, steps: &[Vector3<f64>], share: f64) {
        for ((item, step), reach) in self.layout.items.iter_mut().zip(steps).zip(&self.reaches) {
            item.pose.center += step.xy() * share;
            if step.z != 0.0 {
                item.pose.theta += step.z * share / reach;
            }
        }
    }

    /// The gaps that exceed their rule by less than `horizon`, and that some free coordinate can widen.
    fn rows(&self, horizon: f64) -> Option<Vec<Row>> {
        let Layout { items, rules, .. } = &self.layout;
        let margins = vec![(horizon + rules.clearance) / 2.0; items.len()];
        let pairs = near_pairs(items, &margins, MAX_NEIGHBOURS * items.len())?;
        let firm = FirmWalls::of(&self.layout);
        let of_walls = |index: usize| self.wall_rows(index, firm.as_ref(), horizon);
        let mut rows: Vec<Row> = (0..items.len()).into_par_iter().flat_map_iter(of_walls).collect();
        let pairs = pairs.par_iter().filter(|_| !(self.halt)());
        rows.par_extend(pairs.flat_map_iter(|&pair| self.pair_rows(pair, horizon)));
        rows.retain(|row| row.terms.iter().any(|(_, slope)| slope.amax() > SIGNIFICANT));
        (!(self.halt)()).then_some(rows)
    }

    /// How an item's step moves its `point` along `normal`.
    fn term(&self, index: usize, point: Vector, normal: Vector) -> Term {
        let arm = point - self.layout.items[index].pose.center;
        let slope = normal.push(arm.perp(&normal) / self.reaches[index]);
        (index, Vector3::from_fn(|k, _| if self.held[index][k] { 0.0 } else { slope[k] }))
    }

    fn wall_rows(&self, index: usize, firm: Option<&FirmWalls>, horizon: f64) -> Vec<Row> {
        let Some(firm) = firm else { return Vec::new() };
        let (item, margin) = (&self.layout.items[index], self.layout.rules.margin_of(index));
        let mut rows = Vec::new();
        for line in firm.enclosure.approaches(item, margin + horizon) {
            let leading = || Figure::of(item).leading_points(line.normal);
            let row = |point: Vector| Row {
                terms: [self.term(index, point, -line.normal), (index, Vector3::zeros())],
                excess: line.distance - line.normal.dot(&point) - margin,
            };
            let points = line.point.map_or_else(leading, |point| vec![point]);
            if line.distance <= firm.farthest {
                rows.extend(points.into_iter().map(row).filter(|row| row.excess < horizon));
            }
        }
        rows
    }

    /// The gaps across the best line between two items.
    ///
    /// A pair's own gap has a kink where two sides are flush. So where the line is a side, each of
    /// the other item's corners gets a row of its own, and the line moves with that side.
    fn pair_rows(&self, pair: [usize; 2], horizon: f64) -> Vec<Row> {
        let clearance = self.layout.rules.clearance_of(pair[0], pair[1]);
        let items = pair.map(|index| &self.layout.items[index]);
        let best = items[0].hull_separation(items[1]);
        if best.gap - clearance >= horizon {
            return Vec::new();
        }
        let (figures, normals) = (items.map(Figure::of), [unit(best.angle), -unit(best.angle)]);
        let faces = [0, 1].map(|k| figures[k].face(normals[k], FLUSH));
        let tilt = |k: usize| match faces[k].is_side() {
            true => (faces[k].normal - normals[k]).norm(),
            false => f64::INFINITY,
        };
        let host = usize::from(tilt(1) < tilt(0));
        let (face, guest) = (faces[host], 1 - host);
        let points = match face.is_side() {
            true => figures[guest].leading_points(-face.normal),
            false => vec![faces[guest].ends[0]],
        };
        let row = |point: Vector| Row {
            terms: [
                self.term(pair[host], point, -face.normal),
                self.term(pair[guest], point, face.normal),
            ],
            excess: face.normal.dot(&(point - face.ends[0])) - clearance,
        };
        points.into_iter().map(row).filter(|row| row.excess < horizon).collect()
    }

    /// Turns all the items about the container's centre.
    pub fn turn(&mut self, theta: f64) {
        let turn = Pose { theta, ..Pose::default() };
        self.layout.items.iter_mut().for_each(|item| item.pose = turn.of(item.pose));
    }
}

/// The walls that will not give way when the container is fitted again.
struct FirmWalls {
    enclosure: Enclosure,
    /// Only lines at most this far from the container's centre count.
    farthest: f64,
}

impl FirmWalls {
    fn of(layout: &Layout) -> Option<Self> {
        let region = &layout.region;
        let within =
            |region: &Region, farthest| Some(Self { enclosure: Enclosure::new(region), farthest });
        match region.sizing {
            Sizing::Fixed => within(region, f64::MAX),
            Sizing::Strip { axis } => {
                let mut stretch = region.stretch;
                stretch[axis] = f64::INFINITY;
                within(&region.resized(stretch), f64::MAX)
            }
            Sizing::Area { max } if max.min().is_finite() => within(&region.resized(max), f64::MAX),
            // Growth about a centre that is not inside does not push every wall outward.
            Sizing::Proportional { .. } if region.interior_point() != region.center => {
                within(&layout.fitted_region(), 1e-12 * region.circumradius())
            }
            Sizing::Area { .. } | Sizing::Proportional { .. } => None,
        }
    }
}
