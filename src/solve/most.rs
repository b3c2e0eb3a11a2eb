//! Places as much of the items' area as will fit: a knapsack problem, in which only an attempt to
//! pack a set of items can show that the set fits.
//!
//! A greedy pass adds items from the largest down. A local search then adds or exchanges items,
//! with more effort after each failure. The best set is always one with a certified packing.

use std::ops::Range;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::context::Context;
use super::feasibility::Room;
use super::options::Budget;
use super::outcome::SolveError;
use super::run::Run;
use super::search_strategy::default_effort;
use crate::geometry::{Layout, Pose, unit};
use crate::problem::limits::MAX_ITEMS_TO_SOLVE;
use crate::problem::{Instance, Packing};
use crate::repair::Repaired;
use crate::verify::faithful_layout;

/// The share of the container that the first attempt tries to fill.
const FIRST_FILL: f64 = 0.6;

/// The items that could have a place, as indices into the instance.
pub(super) struct Stock {
    layout: Layout,
    areas: Vec<f64>,
    fixed: Vec<usize>,
    /// Those that may move, the largest first. Copies past the container's area are left out.
    movable: Vec<usize>,
    /// The run of `movable` that each kind of item takes.
    kinds: Vec<Range<usize>>,
}

impl Stock {
    pub fn new(instance: &Instance) -> Result<Self, SolveError> {
        let layout = instance.unsolved_layout();
        let (upright, capacity) = (layout.centered(), layout.region.area());
        let room = Room::of(&upright.region);
        let areas: Vec<f64> = layout.items.iter().map(|item| item.shape.area()).collect();
        let (fixed, mut order): (Vec<usize>, Vec<usize>) =
            (0..areas.len()).partition(|&index| layout.rules.is_fixed(index));
        order.sort_by(|&one, &other| areas[other].total_cmp(&areas[one]));
        let kind = |index: usize| (&upright.items[index].shape, upright.rules.freedom(index));
        let (mut movable, mut kinds) = (Vec::new(), Vec::new());
        for copies in order.chunk_by(|&one, &other| kind(one) == kind(other)) {
            let (shape, freedom) = kind(copies[0]);
            if movable.len() <= MAX_ITEMS_TO_SOLVE
                && room.admits(shape, freedom, layout.rules.margin)
            {
                let count = copies.len().min((capacity / areas[copies[0]] + 1e-6) as usize);
                kinds.push(movable.len()..movable.len() + count);
                movable.extend(&copies[..count]);
            }
        }
        kinds.retain(|kind| !kind.is_empty());
        match fixed.len() + movable.len() {
            0 => Err(SolveError::CannotFit("each is too large for the container".into())),
            count if count > MAX_ITEMS_TO_SOLVE => Err(SolveError::TooManyItems(areas.len())),
            _ => Ok(Self { layout, areas, fixed, movable, kinds }),
        }
    }

    fn area_of(&self, items: &[usize]) -> f64 {
        items.iter().map(|&index| self.areas[index]).sum()
    }
}

/// The best packing found, and the indices of the items that it leaves out.
pub(super) fn run(
    run: &Run,
    instance: &Instance,
    stock: &Stock,
    attempt: fn(&Context),
) -> (Result<Repaired, Option<String>>, Vec<usize>) {
    let effort = match run.options.budget {
        Some(Budget::Effort(effort)) => effort,
        Some(Budget::Time(_)) => u64::MAX,
        None => 100 + 2 * default_effort(stock.movable.len()),
    };
    let random = Xoshiro256PlusPlus::seed_from_u64(run.options.seed);
    let mut knapsack = Knapsack {
        run,
        instance,
        stock,
        attempt,
        random,
        effort,
        spent: 0,
        placed: Vec::new(),
        best: None,
    };
    if !stock.fixed.is_empty() {
        knapsack.try_set(stock.fixed.clone(), 1, None);
    }
    if let Some(start) = &run.options.start {
        knapsack.try_start(start);
    }
    knapsack.fill_greedily();
    knapsack.improve();
    let is_left_out = |index: &usize| knapsack.placed.binary_search(index).is_err();
    let left_out = (0..instance.items().len()).filter(is_left_out).collect();
    (knapsack.best.ok_or_else(|| Some("no item could be placed".to_owned())), left_out)
}

struct Knapsack<'a> {
    run: &'a Run<'a>,
    instance: &'a Instance,
    stock: &'a Stock,
    /// The strategy that packs one set of items.
    attempt: fn(&Context),
    random: Xoshiro256PlusPlus,
    effort: u64,
    spent: u64,
    /// The items of `best`, in the instance's order.
    placed: Vec<usize>,
    best: Option<Repaired>,
}

impl Knapsack<'_> {
    fn is_over(&self) -> bool {
        self.best.is_some() && (self.spent >= self.effort || self.run.is_over())
    }

    fn left_in(&self, places: Range<usize>) -> impl Iterator<Item = usize> {
        self.stock.movable[places]
            .iter()
            .copied()
            .filter(|index| self.placed.binary_search(index).is_err())
    }

    /// The effort of an attempt that should succeed if there is room to spare.
    fn quick_effort(&self) -> u64 {
        1 + self.placed.len() as u64 / 25
    }

    /// Takes those of the instance's items that another packing has, at their poses there.
    fn try_start(&mut self, start: &Packing) {
        let (stock, items, poses) =
            (self.stock, self.instance.items(), faithful_layout(start).items);
        let (mut unused, mut known) = (stock.movable.clone(), Vec::new());
        for (item, placed) in
            start.items().iter().zip(&poses).filter(|(item, _)| item.fixed_pose().is_none())
        {
            if let Some(place) =
                unused.iter().position(|&own| items[own].shape().equals(item.shape()))
            {
                known.push((unused.remove(place), placed.pose));
            }
        }
        known.sort_by_key(|(index, _)| *index);
        let set =
            known.iter().map(|(index, _)| *index).chain(stock.fixed.iter().copied()).collect();
        self.try_set(set, 4 * self.quick_effort(), Some(&known));
    }

    /// Adds items from the largest down, in batches that double after a success and halve after a
    /// failure. Where one item fails, ever more kinds are passed over, to reach the small ones.
    fn fill_greedily(&mut self) {
        let (stock, end) = (self.stock, self.stock.movable.len());
        let mut room = FIRST_FILL * stock.layout.region.area() - stock.area_of(&self.placed);
        let fits_in_room = |index: &usize| {
            room -= stock.areas[*index];
            room >= 0.0
        };
        let mut batch = self.left_in(0..end).take_while(fits_in_room).count().max(1);
        let (mut kind, mut stride, mut is_growing) = (0, 1, true);
        while kind < stock.kinds.len() && !self.is_over() {
            let added: Vec<usize> =
                self.left_in(stock.kinds[kind].start..end).take(batch).collect();
            let Some(last) = added.last() else { return };
            let last_kind =
                stock.kinds.iter().position(|kind| stock.movable[kind.clone()].contains(last));
            let effort = self.quick_effort() + added.len() as u64 / 25;
            if self.try_adding(&[], &added, effort, true) {
                // The first batch was large, and little room can be left after it.
                batch = if is_growing {
                    (2 * batch).min(1 + self.placed.len() / 8)
                } else {
                    batch.div_ceil(2)
                };
                (kind, stride) = (last_kind.unwrap_or(kind), 1);
            } else if added.len() > 1 {
                (batch, is_growing) = (added.len() / 2, false);
            } else {
                let next = last_kind.unwrap_or(kind) + 1;
                kind = (next + stride - 1).min(stock.kinds.len() - 1).max(next);
                (stride, is_growing) = (2 * stride, true);
            }
        }
    }

    /// In turn adds the smallest item that is left, and exchanges some items for more area.
    fn improve(&mut self) {
        let mut failures = 0u32;
        for round in 0u64.. {
            let left: Vec<usize> = self.left_in(0..self.stock.movable.len()).collect();
            let Some(&smallest) = left.last() else { return };
            if self.is_over() || self.spent >= self.effort || self.run.is_over() {
                return;
            }
            let exchange = (round % 4 != 0).then(|| self.random_exchange(&left)).flatten();
            // An exchange is one of very many, but adding the smallest item has no alternative.
            let growth = if exchange.is_some() { failures / 24 } else { failures / 2 };
            let effort = self.quick_effort() << growth.min(20);
            let effort = effort.min(1 + self.spent / 2);
            let (removed, added) = exchange.unwrap_or((Vec::new(), vec![smallest]));
            let is_warm = self.random.random_bool(0.5);
            failures =
                if self.try_adding(&removed, &added, effort, is_warm) { 0 } else { failures + 1 };
        }
    }

    /// Up to three placed items, and items of other kinds from `left` that have a little more area.
    fn random_exchange(&mut self, left: &[usize]) -> Option<(Vec<usize>, Vec<usize>)> {
        let areas = &self.stock.areas;
        let movable: Vec<usize> = self
            .placed
            .iter()
            .copied()
            .filter(|index| !self.stock.layout.rules.is_fixed(*index))
            .collect();
        let propose = |_| {
            let count = self.random.random_range(1..=3);
            let removed: Vec<usize> = movable.sample(&mut self.random, count).copied().collect();
            let is_other = |index: &usize| removed.iter().all(|&gone| areas[gone] != areas[*index]);
            let (mut gain, mut added) = (-self.stock.area_of(&removed), Vec::new());
            for index in left.sample(&mut self.random, left.len().min(64)).copied().filter(is_other)
            {
                gain += areas[index];
                added.push(index);
                if gain > 1e-9 * areas[index] {
                    return Some((gain, removed, added));
                }
            }
            None
        };
        // Of a few proposals, the one that asks for the least room is the likeliest to fit.
        let least = (0..4).filter_map(propose).min_by(|one, other| one.0.total_cmp(&other.0));
        least.map(|(_, removed, added)| (removed, added))
    }

    /// Tries the best set with some items changed: from its poses if `is_warm`, and else afresh.
    fn try_adding(
        &mut self,
        removed: &[usize],
        added: &[usize],
        effort: u64,
        is_warm: bool,
    ) -> bool {
        let kept = self.placed.iter().filter(|index| !removed.contains(index));
        let set = kept.chain(added).copied().collect();
        let known: Option<Vec<(usize, Pose)>> =
            self.best.as_ref().filter(|_| is_warm).map(|best| {
                let poses = faithful_layout(&best.packing).items.into_iter().map(|item| item.pose);
                self.placed.iter().copied().zip(poses).collect()
            });
        self.try_set(set, effort, known.as_deref().filter(|known| known.len() > added.len()))
    }

    /// Tries to pack a set of items, and keeps it if that succeeds. `known` has the poses to start
    /// from, by index.
    fn try_set(
        &mut self,
        mut set: Vec<usize>,
        effort: u64,
        known: Option<&[(usize, Pose)]>,
    ) -> bool {
        set.sort_unstable();
        let effort = effort.min(self.effort.saturating_sub(self.spent)).max(1);
        let items = set.iter().map(|&index| self.instance.items()[index].clone()).collect();
        let is_possible =
            self.stock.area_of(&set) <= self.stock.layout.region.area() * (1.0 + 1e-9);
        let instance = self.instance.with_items(items).ok().filter(|_| is_possible);
        let packed = instance.and_then(|instance| {
            let mut context = Context::new(self.run, &instance, None);
            (context.seed, context.budget) = (self.random.random(), Some(Budget::Effort(effort)));
            if let Some(known) = known {
                context.start_from(&self.start(&instance, &set, known));
            }
            (self.attempt)(&context);
            context.finish().ok()
        });
        // An attempt stops at its first fit, so a success costs far less than its effort.
        self.spent += if packed.is_some() { effort.div_ceil(4) } else { effort };
        self.run.progress(self.spent as f64 / self.effort as f64);
        let Some(packed) = packed else { return false };
        (self.placed, self.best) = (set, Some(packed));
        true
    }

    /// The items at their known poses, and the new ones at random near the container's middle.
    fn start(&mut self, instance: &Instance, set: &[usize], known: &[(usize, Pose)]) -> Layout {
        let mut layout = instance.unsolved_layout();
        let (middle, spread) = (layout.region.interior_point(), layout.region.area().sqrt() / 3.0);
        for (place, item) in
            layout.items.iter_mut().enumerate().filter(|(place, _)| !layout.rules.is_fixed(*place))
        {
            item.pose = match known.binary_search_by_key(&set[place], |(index, _)| *index) {
                Ok(found) => known[found].1,
                Err(_) => {
                    let [around, theta] = [0, 1].map(|_| self.random.random_range(-3.2..3.2));
                    let theta = layout.rules.freedom(place).nearest_angle(theta);
                    let inside =
                        middle + unit(around) * spread * self.random.random::<f64>().sqrt();
                    let turned = Pose { theta, ..Pose::default() };
                    Pose { center: inside - turned.to_world(item.shape.interior_point()), theta }
                }
            };
        }
        layout
    }
}
