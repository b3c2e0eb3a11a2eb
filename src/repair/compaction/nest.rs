//! One sheet in floating point, in its container's frame, and its gaps as linear functions of a step.
//!
//! A step is a list of lengths: the container's growth along x and y, and then each body's moves
//! along x, y and about its middle. Parts drift with the growth, so a long strip shrinks all along.

use std::sync::Arc;

use nalgebra::Matrix2;
use rayon::prelude::*;

use super::cover::{Bounds, Cover};
use super::gaps::{Gap, Sight, Solid, gaps};
use super::program::{Row, SHARED};
use crate::geometry::{Freedom, ItemShape, Placed, Polygon, Pose, Region, Sizing, Vector};
use crate::problem::Packing;
use crate::verify::Scene;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Role {
    Part,
    Fixed,
    KeepOut,
    /// All that is outside the container.
    Wall,
    /// A wall that slides in from the right.
    Pusher,
}

#[derive(Clone)]
pub struct Body {
    /// About the body's middle.
    cover: Arc<Cover>,
    /// In the frame that the file's x and y refer to.
    pub middle: Vector,
    pub reach: f64,
    /// That of its middle.
    pub pose: Pose,
    pub role: Role,
    can_turn: bool,
}

#[derive(Clone)]
pub struct Nest {
    /// The packing's items come first.
    pub bodies: Vec<Body>,
    pub stretch: Vector,
    pub sizing: Sizing,
    /// Whether those parts turn that may.
    pub turns: bool,
    pub clearance: f64,
    pub margin: f64,
    /// The size of a usual part.
    pub typical: f64,
    /// The size of the coordinates.
    pub extent: f64,
    /// Growth by a share moves no two neighbours apart by more than that share of this.
    pub lever: f64,
}

impl Nest {
    /// The packing must lie on one sheet, and have a centre and a size.
    pub fn new(packing: &Packing, sizing: Sizing) -> Self {
        let (region, rules) =
            (packing.container().provisional_region(), packing.instance().rules());
        let upright = Pose { theta: region.theta, ..Pose::default() };
        let items = Scene::new(packing).placed().into_iter().enumerate();
        let items = items.map(|(index, item)| (item, upright, Some(rules.freedom(index))));
        let keep_outs = packing.instance().keep_outs_on(packing.placements()[0].sheet());
        let all = items.chain(keep_outs.into_iter().map(|(_, it)| (it, region.pose(), None)));
        let (mut bodies, mut kinds) = (Vec::new(), Vec::<(ItemShape, Body)>::new());
        for (Placed { shape, pose }, frame, freedom) in all {
            let known = kinds.iter().rev().take(100).position(|kind| kind.0 == shape);
            if known.is_none() {
                kinds.push((shape.clone(), Body::of(&shape)));
            }
            let kind = &kinds[kinds.len() - 1 - known.unwrap_or(0)].1;
            let role = match freedom {
                None => Role::KeepOut,
                Some(Freedom::Fixed) => Role::Fixed,
                Some(Freedom::Free | Freedom::Angles(_)) => Role::Part,
            };
            let can_turn = freedom == Some(&Freedom::Free) && shape.disc_radius().is_none();
            let pose = frame.inverse_of(pose.of(Pose::at(kind.middle)));
            bodies.push(Body { pose, role, can_turn, ..kind.clone() });
        }
        let parts = &bodies[..packing.items().len()];
        let mut sizes: Vec<f64> = parts.iter().map(|part| part.reach + rules.clearance).collect();
        sizes.retain(|size| *size > 0.0);
        sizes.sort_by(f64::total_cmp);
        let far = |part: &Body| part.pose.center.norm() + part.middle.norm() + part.reach;
        let rim = (region.interior_point() - region.center).norm() + region.circumradius();
        let extent = parts.iter().map(far).fold(rim, f64::max);
        let all_drift = sizing != Sizing::Fixed && bodies.iter().all(|it| it.role == Role::Part);
        let lever = sizes.last().filter(|_| all_drift).map(|most| 2.0 * (most + rules.margin));
        bodies.push(Body::walls(&region));
        Self {
            bodies,
            stretch: region.stretch,
            sizing,
            turns: false,
            clearance: rules.clearance,
            margin: rules.margin,
            typical: sizes.get(sizes.len() / 2).copied().unwrap_or(region.circumradius()),
            extent,
            lever: lever.unwrap_or(extent),
        }
    }

    pub fn can_turn(&self) -> bool {
        self.bodies.iter().any(|body| body.can_turn)
    }

    pub fn add_pusher(&mut self) {
        let parts = self.bodies.iter().filter(|body| body.role == Role::Part);
        let right = Bounds::around(parts.map(|part| self.solid(part).bounds)).high.x;
        let block = Body::of(&Polygon::rectangle(Vector::repeat(self.extent)).into());
        let pose = Pose::at(Vector::new(right.max(-self.extent) + self.extent, 0.0));
        self.bodies.push(Body { pose, role: Role::Pusher, ..block });
    }

    pub fn unknowns(&self) -> usize {
        SHARED + 3 * self.bodies.len()
    }

    /// The unknown of each of the container's lengths, if that is free.
    pub fn growth_unknowns(&self) -> [Option<usize>; 2] {
        match self.sizing {
            Sizing::Proportional { .. } => [Some(0); 2],
            Sizing::Area { .. } => [Some(0), Some(1)],
            Sizing::Strip { axis } => [0, 1].map(|k| (k == axis).then_some(k)),
            Sizing::Fixed => [None; 2],
        }
    }

    /// The unknowns of a body's x, y and turn, where those are free.
    pub fn body_unknowns(&self, index: usize) -> [Option<usize>; 3] {
        let Body { role, can_turn, .. } = self.bodies[index];
        let is_part = role == Role::Part;
        let is_free = [is_part || role == Role::Pusher, is_part, can_turn && self.turns];
        [0, 1, 2].map(|k| is_free[k].then_some(SHARED + 3 * index + k))
    }

    /// Times this, a turn is a length like the others.
    fn arm(&self, body: &Body) -> f64 {
        2.0 * body.reach.max(self.typical)
    }

    pub fn advance(&mut self, step: &[f64]) {
        let shares = self.growth_unknowns().map(|k| k.map_or(0.0, |k| step[k] / self.lever));
        self.stretch += self.stretch.component_mul(&Vector::from(shares));
        for index in 0..self.bodies.len() {
            let [x, y, turn] = self.body_unknowns(index).map(|k| k.map_or(0.0, |k| step[k]));
            let arm = self.arm(&self.bodies[index]);
            let Body { pose, role, .. } = &mut self.bodies[index];
            if *role == Role::Part {
                pose.center += pose.center.component_mul(&Vector::from(shares));
            }
            pose.center += Vector::new(x, y);
            pose.theta += turn / arm;
        }
    }

    fn solid(&self, body: &Body) -> Solid {
        let map = match body.role {
            Role::Wall => (Matrix2::from_diagonal(&self.stretch), Vector::zeros()),
            _ => (body.pose.rotation().into_inner(), body.pose.center),
        };
        let pieces = body.cover.pieces(&map);
        Solid { bounds: Bounds::around(pieces.iter().map(|piece| piece.bounds)), pieces, map }
    }

    /// The least distance between two bodies, the earlier one first, if a step could spoil it.
    fn required(&self, pair: [usize; 2]) -> Option<f64> {
        match pair.map(|index| self.bodies[index].role) {
            [Role::Part, Role::Part | Role::Fixed] | [Role::Fixed, Role::Part] => {
                Some(self.clearance)
            }
            [Role::Part, Role::KeepOut | Role::Wall] => Some(self.margin),
            [Role::Part, Role::Pusher] | [Role::Fixed, Role::Wall] => Some(0.0),
            _ => None,
        }
    }

    /// A row for each gap in sight that a step can change, and for each limit on the container.
    pub fn rows(&self, sight: Sight) -> Vec<Row> {
        let solids: Vec<Solid> = self.bodies.par_iter().map(|body| self.solid(body)).collect();
        let mut order: Vec<_> = solids.iter().map(|solid| solid.bounds).zip(0..).collect();
        order.sort_by(|one, other| one.0.low.x.total_cmp(&other.0.low.x));
        let distance = sight.horizon + self.clearance.max(self.margin);
        let mut pairs = Vec::new();
        for (place, &(bounds, one)) in order.iter().enumerate() {
            let later = order[place + 1..].iter();
            let swept = later.take_while(|(next, _)| next.low.x - bounds.high.x <= distance);
            let near = swept.filter(|(next, _)| next.is_within(distance, &bounds));
            pairs.extend(near.map(|&(_, other)| [usize::min(one, other), one.max(other)]));
        }
        let of_pair = |&pair: &[usize; 2]| {
            let turns = self.turns && pair.iter().any(|&index| self.bodies[index].can_turn);
            let found = |required| gaps(pair.map(|index| &solids[index]), required, turns, sight);
            self.required(pair).into_iter().flat_map(found).map(|gap| self.row(pair, gap)).collect()
        };
        let mut rows = pairs.par_iter().map(of_pair).collect::<Vec<Vec<Row>>>().concat();
        rows.retain(|row| row.slopes.iter().any(|slope| slope.abs() > 1e-9));
        if let Sizing::Area { max } = self.sizing {
            let limit = |k| Row::bound(k, -self.stretch[k] / self.lever, max[k] - self.stretch[k]);
            rows.extend((0..2).map(limit).filter(|row| row.excess < self.extent));
        }
        rows
    }

    fn row(&self, pair: [usize; 2], gap: Gap) -> Row {
        let mut row = Row { excess: gap.excess, ..Row::default() };
        row.unknowns[7] = 1;
        for (side, (index, point)) in pair.into_iter().zip(gap.ends).enumerate() {
            let (body, out) =
                (&self.bodies[index], if side == 0 { -gap.normal } else { gap.normal });
            let slopes = [out.x, out.y, (point - body.pose.center).perp(&out) / self.arm(body)];
            for (k, unknown) in self.body_unknowns(index).into_iter().enumerate() {
                if let Some(unknown) = unknown {
                    (row.unknowns[3 * side + k], row.slopes[3 * side + k]) = (unknown, slopes[k]);
                }
            }
            let drifting = match body.role {
                Role::Part => body.pose.center,
                Role::Wall => point,
                Role::Fixed | Role::KeepOut | Role::Pusher => continue,
            };
            for (axis, unknown) in self.growth_unknowns().into_iter().enumerate() {
                if let Some(unknown) = unknown {
                    row.slopes[6 + unknown] += out[axis] * drifting[axis] / self.lever;
                }
            }
        }
        row
    }
}

impl Body {
    fn of(shape: &ItemShape) -> Self {
        let centered = shape.centered();
        Self {
            middle: shape.interior_point(),
            reach: centered.reach(),
            ..Self::still(Cover::of(&centered))
        }
    }

    fn walls(region: &Region) -> Self {
        Self::still(Cover::outside(region))
    }

    fn still(cover: Cover) -> Self {
        let (middle, pose) = (Vector::zeros(), Pose::default());
        Self { cover: cover.into(), middle, reach: 0.0, pose, role: Role::Wall, can_turn: false }
    }
}
