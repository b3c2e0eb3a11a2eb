//! A few of an instance's items, each free to move and turn. Any packing of the instance is one of
//! these, so a bound for them is a bound for it.

use super::angles::{HALF, QUARTER, STEP, Span};
use super::body::Body;
use super::kinds;
use super::room::{Question, Room};
use crate::problem::{Instance, Item};
use crate::verify::arithmetic::interval::Interval;

/// The most items that a tree is about.
pub const MAX_BODIES: usize = 32;
/// The greatest skew, in steps.
pub(super) const MAX_SKEW: i32 = 1 << 29;

/// What a box gives a range of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// The angle of this body.
    Angle(usize),
    /// The polar angle of the second body's origin, seen from the first's, in this pair.
    Bearing(usize),
    /// The container's skew.
    Skew,
}

/// The bodies, their gaps and their container.
pub struct Relaxation {
    room: Room,
    items: Vec<usize>,
    /// One for each run of equal items.
    bodies: Vec<Body>,
    /// For each item, its run, and whether it was fixed.
    members: Vec<(usize, bool)>,
    pairs: Vec<[usize; 2]>,
    scale: f64,
    clearance: f64,
    margin: f64,
    is_whole: bool,
}

impl Relaxation {
    /// Of the items at these places, if they are distinct. A curved one gets about so many points.
    pub fn new(
        instance: &Instance,
        question: Question,
        items: &[usize],
        points: usize,
    ) -> Option<Self> {
        let is_distinct = || (0..items.len()).all(|k| !items[..k].contains(&items[k]));
        if !(1..=MAX_BODIES).contains(&items.len()) || !is_distinct() {
            return None;
        }
        let chosen = items.iter().map(|&item| instance.items().get(item));
        let chosen: Vec<&Item> = chosen.collect::<Option<_>>()?;
        if chosen.len() > 1 && !chosen.iter().all(|item| kinds::can_join(item.shape())) {
            return None;
        }
        let is_fixed = |item: &Item| item.fixed_pose().is_some();
        let (mut solids, mut members) = (Vec::new(), Vec::new());
        for run in chosen.chunk_by(|a, b| a.shape().equals(b.shape()) && is_fixed(a) == is_fixed(b))
        {
            members.extend(run.iter().map(|item| (solids.len(), is_fixed(item))));
            solids.push(kinds::solid(run[0].shape(), points.max(4)));
        }
        let gaps = [instance.spacing().clearance(), instance.spacing().margin()].map(Interval::of);
        let reaches = solids.iter().flat_map(|solid| {
            solid.points.iter().map(|point| point.norm() + solid.rounding + gaps[0] + gaps[1])
        });
        let longest = reaches.map(Interval::hi).fold(0.0, f64::max);
        let scale = Some(0.99 / longest).filter(|scale| (1e-120..1e120).contains(scale))?;
        let [clearance, margin] = gaps.map(|gap| (gap * scale).lo().max(0.0));
        Some(Self {
            room: Room::new(instance.container(), question).filter(|room| room.has_walls)?,
            items: items.to_vec(),
            bodies: solids.iter().map(|solid| Body::new(solid, scale)).collect(),
            members,
            pairs: (0..items.len()).flat_map(|j| (0..j).map(move |i| [i, j])).collect(),
            scale,
            clearance,
            margin,
            is_whole: chosen.iter().all(|item| kinds::is_whole(item.shape())),
        })
    }

    pub fn room(&self) -> &Room {
        &self.room
    }

    /// Each body's place among the instance's items.
    pub fn items(&self) -> &[usize] {
        &self.items
    }

    /// Whether no item has shrunk to a part of itself.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The factor from the instance's lengths to the bodies'. With its gaps, none measures over 1.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub fn body(&self, index: usize) -> &Body {
        &self.bodies[self.run(index)]
    }

    /// A number that is the same only for bodies with the same shape and gaps.
    pub(super) fn run(&self, index: usize) -> usize {
        self.members[index].0
    }

    /// Each two bodies i < j, ordered by j and then by i.
    pub fn pairs(&self) -> &[[usize; 2]] {
        &self.pairs
    }

    /// The least distance between a pair's cores.
    pub fn pair_gap(&self, pair: usize) -> f64 {
        let [i, j] = self.pairs[pair];
        let clearance = if self.members[i].1 && self.members[j].1 { 0.0 } else { self.clearance };
        self.body(i).rounding + self.body(j).rounding + clearance
    }

    /// The least distance from a body's core to the wall.
    pub fn wall_gap(&self, index: usize) -> f64 {
        self.body(index).rounding + if self.members[index].1 { 0.0 } else { self.margin }
    }

    /// A variable's place in a box: the angles, the bearings, and the skew.
    pub fn place(&self, variable: Variable) -> usize {
        match variable {
            Variable::Angle(body) => body,
            Variable::Bearing(pair) => self.items.len() + pair,
            Variable::Skew => self.items.len() + self.pairs.len(),
        }
    }

    /// A box that holds an image of every packing of at most this size, under turns and reflections
    /// that the shapes allow, and exchanges of equal items.
    pub fn root(&self, size: f64) -> Option<Vec<Span>> {
        let count = self.items.len();
        let mut angles: Vec<Span> =
            (0..count).map(|index| Span::new(0, self.body(index).symmetry.period(1))).collect();
        if count == 1 {
            angles[0].hi = angles[0].hi.min(self.room.symmetry.period(1));
        }
        Some([angles, self.bearings(), vec![self.skews(size)?]].concat())
    }

    fn bearings(&self) -> Vec<Span> {
        let (count, symmetry) = (self.items.len(), self.room.symmetry);
        let has_mirror =
            symmetry.has_mirror && self.bodies.iter().all(|body| body.symmetry.has_mirror);
        let leaders = (0..count).filter(|&index| self.run(index) == 0).count();
        // Equal bodies are numbered from left to right, but for one that the first is turned to face.
        let is_sorted = |i: usize, j: usize| self.run(i) == self.run(j) && (leaders > 1 || i > 1);
        let range = |&[i, j]: &[usize; 2]| match is_sorted(i, j) {
            true => Span::new(-QUARTER, QUARTER),
            false => Span::new(-HALF, HALF),
        };
        let mut bearings: Vec<Span> = self.pairs.iter().map(range).collect();
        let from_first = |j: usize| j * (j - 1) / 2;
        if count > 1 && leaders == 1 {
            bearings[0] = Span::new(0, symmetry.period(if has_mirror { 2 } else { 1 }));
        } else if count > 1 && symmetry.order.is_none() {
            // The two leaders that are farthest apart are turned level, so all others lie between.
            bearings[from_first(leaders - 1)] = Span::ZERO;
        }
        // The reflection in the x axis keeps all that, unless it has been used already.
        if has_mirror && (leaders > 1 || symmetry.order.is_none()) {
            let open = (1..count).map(from_first).find(|&pair| bearings[pair] != Span::ZERO);
            open.into_iter().for_each(|pair| bearings[pair].lo = 0);
        }
        bearings
    }

    /// The container's short half-axis d e^−λ is at least the radius of any disc that it holds.
    fn skews(&self, size: f64) -> Option<Span> {
        if !self.room.is_free() {
            return Some(Span::ZERO);
        }
        let radius =
            |index| (Interval::from(self.body(index).inradius) + self.wall_gap(index)).lo();
        let radius = (0..self.items.len()).map(radius).fold(0.0, f64::max);
        // The room to spare serves a checker whose discs are a little smaller.
        let skew = (Interval::from(size) * self.scale / radius).ln() + 0.01;
        let steps = (skew / Interval::around(STEP)).hi().ceil();
        (steps <= f64::from(MAX_SKEW)).then(|| Span::new(0, steps.max(0.0) as i32))
    }
}
