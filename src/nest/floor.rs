//! The parts where they lie, and what it would cost one of them to lie elsewhere.

use std::borrow::Cow;

use super::boxes::{Bounds, Boxes, NOWHERE};
use super::shape::{Overlap, Shape};
use super::task::{Arrangement, Extent, Spot, Task};
use crate::geometry::Vector;
use crate::search::simd::widest;

/// Any overlap costs as if it were this much deeper, so that few deep ones beat many shallow ones.
const LEAST_DEPTH: f32 = 0.02;
/// The [`bulk`](super::task::Kind::bulk) of an obstacle, and of the walls for a part too large for them.
const OBSTACLE_BULK: f32 = 1.5;
const WALL_BULK: f32 = 10.0;

/// A part or an obstacle.
#[derive(Clone)]
pub struct Body<'a> {
    pub shape: Cow<'a, Shape>,
    pub spot: Spot,
}

impl Body<'_> {
    /// Its box's lowest and highest corners.
    #[inline(always)]
    pub fn corners(&self) -> [Vector; 2] {
        let [left, bottom, right, top] = self.shape.bounds.map(f64::from);
        [self.spot.at + Vector::new(left, bottom), self.spot.at + Vector::new(right, top)]
    }

    /// Rounding keeps the order of numbers, so boxes that meet still touch.
    #[inline(always)]
    fn bounds(&self) -> Bounds {
        let [low, high] = self.corners();
        [low.x as f32, low.y as f32, high.x as f32, high.y as f32]
    }

    /// By how much it is too wide or too high for a room.
    #[inline(always)]
    pub fn excess(&self, [low, high]: [Vector; 2]) -> f32 {
        let ([left, bottom, right, top], room) = (self.shape.bounds, high - low);
        (right - left - room.x as f32).max(top - bottom - room.y as f32)
    }

    /// Moves it into a room, by as little as it can.
    #[inline(always)]
    pub fn confine(&mut self, [low, high]: [Vector; 2]) {
        let ([left, bottom, right, top], at) =
            (self.shape.bounds.map(f64::from), &mut self.spot.at);
        at.x = at.x.min(high.x - right).max(low.x - left);
        at.y = at.y.min(high.y - top).max(low.y - bottom);
    }
}

#[derive(Clone, Default)]
struct Sheet {
    boxes: Boxes,
    bodies: Vec<usize>,
}

#[derive(Clone)]
pub struct Floor<'a> {
    pub task: &'a Task<'a>,
    pub extent: Extent,
    /// The parts that have been placed, which are the task's first.
    pub parts: Vec<Body<'a>>,
    /// As bodies, these are numbered after all of the task's parts, and the walls come last.
    obstacles: Vec<Body<'a>>,
    sheets: Vec<Sheet>,
    /// Each part's index on its sheet.
    slots: Vec<usize>,
    bulks: Vec<f32>,
    /// The factor on the cost of overlapping each body, for the part that is being moved.
    pub weights: Vec<f32>,
    pub work: u64,
}

impl<'a> Floor<'a> {
    /// A floor with no parts on it.
    pub fn new(task: &'a Task<'a>, extent: Extent) -> Self {
        let body = |shape, at| Body { shape, spot: Spot { at, ..Spot::default() } };
        let own = task.obstacles.iter().map(|it| body(Cow::Borrowed(&it.shape), it.at));
        let walls = task.walls(extent.stretch).map(|it| body(Cow::Owned(it.shape), it.at));
        let obstacles: Vec<Body> = own.chain(walls).collect();
        let bulks: Vec<f32> = (task.parts.iter().map(|&(kind, _)| task.kinds[kind].bulk))
            .chain(obstacles.iter().map(|_| OBSTACLE_BULK))
            .chain([WALL_BULK])
            .collect();
        let mut floor = Self {
            task,
            extent,
            parts: Vec::new(),
            work: 100 * obstacles.len() as u64 + 20 * bulks.len() as u64,
            obstacles,
            sheets: Vec::new(),
            slots: Vec::new(),
            weights: vec![1.0; bulks.len()],
            bulks,
        };
        floor.open_sheets(extent.sheets);
        floor
    }

    /// A floor with an arrangement on it, which is scaled to an extent and confined to that.
    pub fn with(task: &'a Task<'a>, arrangement: &Arrangement, extent: Extent) -> Self {
        let mut floor = Self::new(task, extent);
        for (part, spot) in arrangement.spots.iter().enumerate() {
            let sheet = spot.sheet.min(extent.last_sheet());
            let [old, new] = [(arrangement.extent, spot.sheet), (extent, sheet)]
                .map(|(extent, sheet)| task.room(extent, sheet));
            let ratio = (new[1] - new[0]).component_div(&(old[1] - old[0]));
            let ratio = ratio.map(|ratio| if ratio.is_finite() { ratio } else { 1.0 });
            let at = match old == new {
                true => spot.at,
                false => new[0] + (spot.at - old[0]).component_mul(&ratio),
            };
            let shape = task.kind_of(part).at(spot.angle);
            let mut body = Body { shape, spot: Spot { sheet, at, ..*spot } };
            body.confine(new);
            floor.put(part, body);
        }
        floor
    }

    /// Takes more sheets into use.
    pub fn open_sheets(&mut self, sheets: f64) {
        self.extent.sheets = sheets;
        for number in self.sheets.len()..=self.extent.last_sheet() {
            let mut sheet = Sheet::default();
            for (index, body) in self.obstacles.iter().enumerate() {
                let own = self.task.obstacles.get(index).and_then(|it| it.sheet);
                if own.is_none_or(|own| own == number) {
                    sheet.boxes.set(sheet.bodies.len(), body.bounds());
                    sheet.bodies.push(self.task.parts.len() + index);
                }
            }
            self.sheets.push(sheet);
        }
    }

    pub fn arrangement(&self) -> Arrangement {
        Arrangement { extent: self.extent, spots: self.parts.iter().map(|it| it.spot).collect() }
    }

    #[inline(always)]
    pub fn room(&self, sheet: usize) -> [Vector; 2] {
        self.task.room(self.extent, sheet)
    }

    /// Moves a part, or places the next one.
    pub fn put(&mut self, part: usize, body: Body<'a>) {
        let (number, bounds) = (body.spot.sheet, body.bounds());
        if part == self.parts.len() {
            self.parts.push(body);
            self.slots.push(0);
        } else {
            let old = std::mem::replace(&mut self.parts[part], body).spot.sheet;
            let (Sheet { boxes, bodies }, slot) = (&mut self.sheets[old], self.slots[part]);
            if old == number {
                return boxes.set(slot, bounds);
            }
            let last = bodies.len() - 1;
            self.slots[bodies[last]] = slot;
            boxes.set(slot, boxes.get(last));
            boxes.set(last, NOWHERE);
            bodies.swap_remove(slot);
        }
        let sheet = &mut self.sheets[number];
        self.slots[part] = sheet.bodies.len();
        sheet.boxes.set(sheet.bodies.len(), bounds);
        sheet.bodies.push(part);
    }

    /// The weighted cost of a part's overlaps if it were `body`, or any value past `enough`.
    /// `each` is told of each other body that it overlaps, with the cost and the overlap.
    #[inline(always)]
    fn scan<const TERMS: usize>(
        &self,
        (part, body): (usize, &Body),
        enough: f32,
        work: &mut u64,
        mut each: impl FnMut(usize, f32, &Overlap),
    ) -> f32 {
        let (sheet, tolerance) = (&self.sheets[body.spot.sheet], self.task.tolerance);
        let price = |other: usize| self.weights[other] * self.bulks[other] * self.bulks[part];
        let (mut cost, excess) = (0.0, body.excess(self.room(body.spot.sheet)));
        if excess > tolerance {
            let walls = self.bulks.len() - 1;
            cost = price(walls) * (excess + LEAST_DEPTH);
            each(walls, cost, &Overlap::default());
        }
        *work += 8 + sheet.boxes.work();
        for slot in sheet.boxes.meeting(body.bounds()) {
            let index = sheet.bodies[slot];
            if index == part {
                continue;
            }
            let other = match index.checked_sub(self.task.parts.len()) {
                Some(obstacle) => &self.obstacles[obstacle],
                None => &self.parts[index],
            };
            let (offset, price) = (body.spot.at - other.spot.at, price(index));
            let offset = [offset.x as f32, offset.y as f32];
            let deepest = ((enough - cost) / price - LEAST_DEPTH).max(tolerance) * 1.001;
            let overlap =
                body.shape.overlap::<TERMS>(&other.shape, offset, deepest * deepest, work);
            if overlap.squares > tolerance * tolerance {
                let own = price * (overlap.squares.sqrt() + LEAST_DEPTH);
                cost += own;
                if cost > enough {
                    break;
                }
                each(index, own, &overlap);
            }
        }
        cost
    }

    /// The weighted cost of a part's overlaps if it were `body`, or any value past `enough`.
    pub fn cost(&mut self, part: usize, body: &Body, enough: f32) -> f32 {
        let mut work = 0;
        let cost = widest(
            #[inline(always)]
            || self.scan::<0>((part, body), enough, &mut work, |_, _, _| ()),
        );
        self.work += work;
        cost
    }

    /// As [`Self::cost`], with a model of the cost in the first `TERMS` of x, y and the angle.
    pub fn model<const TERMS: usize>(
        &mut self,
        part: usize,
        body: &Body,
        enough: f32,
    ) -> (f32, Overlap) {
        let (mut work, mut sum) = (0, Overlap::default());
        let add = |other: usize, _, overlap: &Overlap| {
            // Least squares with these weights have the slope of the depths themselves.
            let weight =
                self.weights[other] * self.bulks[other] / (overlap.squares.sqrt() + LEAST_DEPTH);
            (0..3).for_each(|k| sum.push[k] += weight * overlap.push[k]);
            (0..6).for_each(|k| sum.stiffness[k] += weight * overlap.stiffness[k]);
        };
        let cost = widest(
            #[inline(always)]
            || self.scan::<TERMS>((part, body), enough, &mut work, add),
        );
        self.work += work;
        (cost, sum)
    }

    /// Tells `each` of every body that a part overlaps, with the cost.
    pub fn overlaps(&mut self, part: usize, mut each: impl FnMut(usize, f32)) {
        let (mut work, body) = (0, (part, &self.parts[part]));
        widest(
            #[inline(always)]
            || self.scan::<0>(body, f32::MAX, &mut work, |other, cost, _| each(other, cost)),
        );
        self.work += work;
    }
}
