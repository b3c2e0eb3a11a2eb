//! Finds a better spot for one part: random samples, of which the best are refined.

use nalgebra::{Matrix3, Vector3};
use rand::RngExt;

use super::floor::{Body, Floor};
use super::shape::Overlap;
use super::task::Spot;
use crate::geometry::Vector;

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// How many spots are sampled anywhere and near by, and how many of them are refined.
const FAR: usize = 45;
const NEAR: usize = 15;
const REFINED: usize = 3;
/// The most steps of one refinement, and the most of them that may fail.
const STEPS: usize = 12;
const FAILURES: usize = 3;

/// A body with its cost.
pub type Priced<'a> = (f32, Body<'a>);

/// From −½ to ½ along each axis.
fn jitter(random: &mut Random) -> Vector {
    let bits: u64 = random.random();
    Vector::new(f64::from(bits as i32), f64::from((bits >> 32) as i32)) / 4_294_967_296.0
}

/// Moves a body to a random place in a room. Some samples fall outside, and so end at a wall.
pub fn scatter(body: &mut Body, room: [Vector; 2], random: &mut Random) {
    let [low, high] = body.corners();
    let play = (room[1] - room[0]) - (high - low);
    let spread = play.map(|play| play + (0.2 * play).min(1.0));
    body.spot.at += (room[0] + room[1] - low - high) / 2.0 + jitter(random).component_mul(&spread);
    body.confine(room);
}

impl<'a> Floor<'a> {
    /// Moves a part to the cheapest spot that it finds, unless it overlaps nothing.
    pub fn improve(&mut self, part: usize, random: &mut Random) {
        let own = self.parts[part].clone();
        if self.cost(part, &own, 0.0) == 0.0 {
            return;
        }
        let (spot, extent, task) = (own.spot, self.extent, self.task);
        let stay = self.refined(part, own, random);
        if stay.0 == 0.0 {
            return self.put(part, stay.1);
        }
        let sample = |count: usize, body: &mut Body, random: &mut Random| {
            if count < NEAR {
                let [low, high] = body.corners();
                body.spot.at = spot.at + jitter(random).component_mul(&(high - low)) * 0.6;
                body.spot.sheet = spot.sheet;
                body.confine(task.room(extent, spot.sheet));
            } else {
                if extent.sheets > 1.0 {
                    body.spot.sheet = random.random_range(0..=extent.last_sheet());
                }
                scatter(body, task.room(extent, body.spot.sheet), random);
            }
        };
        let found = self.cheapest(part, NEAR + FAR, stay.0, random, sample);
        self.put(part, found.unwrap_or(stay).1);
    }

    /// The best of some samples at random angles, refined, if it then costs less than its `rival`.
    /// `sample` is given each one's number, and places it.
    pub fn cheapest(
        &mut self,
        part: usize,
        samples: usize,
        mut rival: f32,
        random: &mut Random,
        sample: impl Fn(usize, &mut Body, &mut Random),
    ) -> Option<Priced<'a>> {
        let kind = self.task.kind_of(part);
        let mut enough = f32::MAX;
        let mut best: Vec<Priced> = Vec::with_capacity(REFINED + 1);
        for count in 0..samples {
            let index = random.random_range(0..kind.angles.len() as u32) as usize;
            let spot = Spot { angle: kind.angles[index], ..Spot::default() };
            let mut body = Body { shape: kind.listed(index), spot };
            sample(count, &mut body, random);
            let cost = self.cost(part, &body, enough);
            if cost == 0.0 {
                return Some((cost, body));
            } else if cost < enough {
                best.insert(best.partition_point(|other| other.0 <= cost), (cost, body));
                best.truncate(REFINED);
                enough = best.get(REFINED - 1).map_or(enough, |last| last.0);
            }
        }
        let mut found = None;
        for (_, body) in best {
            let refined = self.refined(part, body, random);
            if refined.0 < rival {
                (rival, found) = (refined.0, Some(refined));
            }
        }
        found
    }

    /// Takes a body downhill by Gauss–Newton steps, and by random ones where those fail.
    fn refined(&mut self, part: usize, mut body: Body<'a>, random: &mut Random) -> Priced<'a> {
        let (kind, room) = (self.task.kind_of(part), self.room(body.spot.sheet));
        let mut price = |body: &Body, enough: f32| {
            let (cost, model) = match kind.turns {
                true => self.model::<3>(part, body, enough),
                false => self.model::<2>(part, body, enough),
            };
            self.work += 10 + if kind.turns { 20 + 4 * body.shape.piece_count() as u64 } else { 0 };
            (cost, model)
        };
        let (mut cost, model) = price(&body, f32::MAX);
        let (mut step, mut failures) = (descent(&model, &body, room, kind.reach), 0);
        for _ in 0..STEPS {
            if cost == 0.0 {
                break;
            }
            let (old, turns) = (body.spot, kind.turns && step.z != 0.0);
            body.spot.at += step.xy();
            let unturned = turns.then(|| {
                body.spot.angle += step.z;
                std::mem::replace(&mut body.shape, kind.at(body.spot.angle))
            });
            body.confine(room);
            let (new, model) = price(&body, cost);
            if new < 0.999 * cost {
                (cost, step) = (new, descent(&model, &body, room, kind.reach));
                continue;
            }
            body = Body { shape: unturned.unwrap_or(body.shape), spot: old };
            failures += 1;
            if failures > FAILURES {
                break;
            }
            step = if failures % 2 == 1 {
                step * 0.4
            } else {
                let (shift, [length, turn]) = (jitter(random), jitter(random).into());
                let length = 0.15 * (length + 0.5) * f64::from(kind.bulk);
                shift.push(turn / kind.reach) * length
            };
        }
        (cost, body)
    }
}

/// The step in x, y and the angle that a model suggests, along any wall that is in its way.
fn descent(model: &Overlap, body: &Body, room: [Vector; 2], reach: f64) -> Vector3<f64> {
    let [xx, xy, yy, xt, yt, tt] = model.stiffness.map(f64::from);
    let push = Vector3::from(model.push.map(f64::from));
    let mut matrix = Matrix3::new(xx, xy, xt, xy, yy, yt, xt, yt, tt);
    let (damping, [low, high]) = (0.01 * (xx + yy) + 1e-9, body.corners());
    for axis in 0..2 {
        let gap = if push[axis] < 0.0 { low - room[0] } else { room[1] - high }[axis];
        matrix[(axis, axis)] += if gap < 1e-5 { 1e3 * damping } else { damping };
    }
    matrix[(2, 2)] += 2.0 * damping * reach * reach;
    // It goes a little too far, so that an overlap ends rather than only shrinks.
    matrix.try_inverse().map_or(Vector3::zeros(), |inverse| inverse * push * 1.4)
}
