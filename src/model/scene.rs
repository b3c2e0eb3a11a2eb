//! The starting layout in the model's units, and which pairs and walls need constraints.

use std::f64::consts::{SQRT_2, TAU};

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use super::expr::Tuple;
use super::kinds::{Kinds, Measures};
use super::options::{ModelError, Pairs};
use super::pivots::about_pivots;
use crate::geometry::{Freedom, Layout, Placed, Region, Rules, Sizing, Vector};
use crate::problem::limits::MAX_ITEMS_ALL_PAIRS;

/// A start whose items have more near neighbours than this, on average, is refused as a heap.
const MAX_NEAR_PAIRS_PER_ITEM: usize = 100;

/// A global model's bounds are this much looser than they could be, so that rounding cuts off nothing.
pub const ROUNDING: f64 = 1e-9;

/// A layout in the container's own frame and in the model's units. Items are numbered from 1.
pub struct Scene {
    /// The model's unit of length. A power of two, so that scaling loses no bit.
    pub unit: f64,
    /// Each has its frame's origin at its [`pivot`](super::kinds::pivot).
    pub items: Vec<Placed>,
    pub keep_outs: Vec<Placed>,
    /// The pivots, in the start's units. It is empty if all are 0.
    pub pivots: Vec<Vector>,
    pub kinds: Kinds,
    pub reaches: Vec<f64>,
    /// The radius of a typical item.
    pub radius: f64,
    pub rules: Rules,
    /// The start's container.
    pub region: Region,
    /// The smallest container that holds the start, as far as the sizing allows.
    pub fitted: Region,
    /// How far a centre may move along each axis, and a wall inwards. `None` is no limit.
    pub step: Option<f64>,
    /// Items i < j that could meet.
    pub pairs: Vec<Tuple>,
    /// Whether the model is for a global solver. The start is then valid, and its size a cutoff.
    pub is_global: bool,
}

/// Item i with the direction towards item j, or towards side −j, at the start.
pub struct Face {
    pub tuple: Tuple,
    /// In the item's own frame.
    pub direction: Vector,
}

/// The faces of one item, among faces that are in order.
pub fn faces_of(faces: &[Face], number: i32) -> &[Face] {
    let first_of = |number: i32| faces.partition_point(|face| face.tuple[0] < number);
    &faces[first_of(number)..first_of(number + 1)]
}

impl Scene {
    pub fn new(
        start: &Layout,
        keep_outs: &[Placed],
        pairs: Pairs,
        is_global: bool,
    ) -> Result<Self, ModelError> {
        let (pivoted, pivots) = about_pivots(start.centered());
        let reaches: Vec<f64> = pivoted.items.iter().map(|item| item.shape.reach()).collect();
        let unit = unit_for(reaches.iter().copied().fold(start.rules.clearance / 2.0, f64::max));
        let layout = pivoted.scaled(1.0 / unit);
        let mut fitted = layout.fitted_region();
        if let Sizing::Area { max } = fitted.sizing {
            fitted.stretch = fitted.stretch.inf(&max);
        }
        if fitted.outline.is_some() {
            // A fit sees no bays.
            fitted.stretch = fitted.stretch.sup(&layout.region.stretch);
        }
        let keep_outs = Layout::new(start.region.clone(), keep_outs.to_vec());
        let radius = median_radius(&layout);
        let step = match pairs {
            Pairs::All => None,
            Pairs::Near { step } => Some(step * radius),
        };
        let Layout { region, items, rules } = layout;
        let kinds = Kinds::of((1..).zip(&items));
        let reaches = reaches.iter().map(|reach| reach / unit).collect();
        let pairs = Vec::new();
        let mut scene = Self {
            unit,
            items,
            keep_outs: keep_outs.centered().scaled(1.0 / unit).items,
            pivots,
            kinds,
            reaches,
            radius,
            rules,
            region,
            fitted,
            step,
            pairs,
            is_global,
        };
        scene.pairs = if step.is_some() { scene.near_pairs()? } else { scene.all_pairs() };
        Ok(scene)
    }

    pub fn numbers(&self) -> impl Iterator<Item = i32> + use<> {
        1..=self.items.len() as i32
    }

    pub fn item(&self, number: i32) -> &Placed {
        &self.items[number as usize - 1]
    }

    pub fn reach(&self, number: i32) -> f64 {
        self.reaches[number as usize - 1]
    }

    pub fn freedom(&self, number: i32) -> &Freedom {
        self.rules.freedom(number as usize - 1)
    }

    pub fn is_fixed(&self, number: i32) -> bool {
        self.rules.is_fixed(number as usize - 1)
    }

    pub fn margin(&self, number: i32) -> f64 {
        self.rules.margin_of(number as usize - 1)
    }

    /// Whether the model has a variable for the item's angle, as it has for all but circles.
    pub fn has_angle(&self, number: i32) -> bool {
        !self.kinds.is_circle(number)
    }

    /// The items that pass a test, as the members of a set.
    pub fn select(&self, test: impl Fn(i32) -> bool) -> Vec<Tuple> {
        self.numbers().filter(|number| test(*number)).map(|number| [number, 0, 0]).collect()
    }

    /// The items that pass a test, by kind.
    pub fn kinds_of(&self, test: impl Fn(i32) -> bool) -> Kinds {
        Kinds::of((1..).zip(&self.items).filter(|(number, _)| test(*number)))
    }

    /// As [`Self::kinds_of`], for a curved wall. Only `sectors` holds an egg of any size inside one,
    /// so where sizes are free all eggs but circles count as pointed.
    pub fn kinds_at_rim(&self, test: impl Fn(i32) -> bool) -> Kinds {
        let mut kinds = self.kinds_of(test);
        if self.rules.has_free_sizes() {
            let Kinds { ellipses, boxy, distorted, pointed, .. } = &mut kinds;
            [ellipses, boxy, distorted].into_iter().for_each(|eggs| pointed.append(eggs));
            pointed.sort_by_key(|(i, _)| *i);
        }
        kinds
    }

    /// The formula of a length of item i, given that at its starting size.
    pub fn grown(&self, length: &str) -> String {
        match (self.rules.has_free_sizes(), length.contains(' ')) {
            (false, _) => length.to_owned(),
            (true, false) => format!("growth[i]*{length}"),
            (true, true) => format!("growth[i]*({length})"),
        }
    }

    /// The same for item j.
    pub fn grown_j(&self, length: &str) -> String {
        self.grown(length).replace("growth[i]", "growth[j]")
    }

    /// The name of the set that the eggs' parameters are declared over.
    pub fn egg_set(&self) -> &'static str {
        if self.kinds.polygons.is_empty() { "ITEMS" } else { "EGGS" }
    }

    /// The bounds of a coordinate that lies from −1 to 1. A local solver does best with loose ones.
    pub fn unit_bounds(&self) -> [&'static str; 2] {
        if self.is_global { ["-1.001", "1.001"] } else { ["-2", "2"] }
    }

    /// Whether the container keeps its size, so that the model maximises a slack in every gap.
    pub fn has_slack(&self) -> bool {
        self.region.sizing == Sizing::Fixed && !self.rules.has_free_sizes()
    }

    /// The most slack that is asked for.
    pub fn max_slack(&self) -> f64 {
        if self.has_slack() { self.step.unwrap_or(self.radius) } else { 0.0 }
    }

    /// Whether the model defines `gap`, the least distance between two items.
    pub fn has_pair_gap(&self) -> bool {
        self.rules.clearance > 0.0 || self.has_slack()
    }

    /// Whether the model defines `wall_gap[i]`, the least distance from an item to the wall.
    pub fn has_wall_gap(&self) -> bool {
        self.rules.margin > 0.0 || self.has_slack()
    }

    /// How far an item may turn. With near pairs, that is until its farthest point has moved a step.
    pub fn max_turn(&self, number: i32) -> f64 {
        match self.freedom(number) {
            Freedom::Free => self.step.map_or(TAU, |step| TAU.min(step / self.reach(number))),
            Freedom::Angles(_) if self.is_global => TAU,
            Freedom::Angles(_) | Freedom::Fixed => 0.0,
        }
    }

    /// The farthest that any point of an item can move, with a little to spare for rounding.
    pub fn travel(&self, number: i32) -> f64 {
        let steps = match self.freedom(number) {
            Freedom::Free if self.has_angle(number) => SQRT_2 + 1.0,
            Freedom::Free | Freedom::Angles(_) => SQRT_2,
            Freedom::Fixed => 0.0,
        };
        let steps = steps + f64::from(self.rules.has_free_sizes() && !self.is_fixed(number));
        self.step.map_or(f64::INFINITY, |step| 1.001 * step * steps)
    }

    /// The distance from the fitted container within which an item's point needs a constraint.
    pub fn wall_range(&self, number: i32) -> f64 {
        if self.region.sizing == Sizing::Fixed && self.is_fixed(number) {
            return f64::NEG_INFINITY;
        }
        self.travel(number) + self.step.unwrap_or(0.0) + self.margin(number) + self.max_slack()
    }

    /// Whether a point of an item, at this distance from the fitted container, needs a constraint.
    pub fn can_reach_wall(&self, number: i32, distance: f64) -> bool {
        distance <= self.wall_range(number)
    }

    /// The same for a disc in the item's own frame, where the container is a circle or an ellipse.
    pub fn is_near_curve(&self, number: i32, center: Vector, radius: f64) -> bool {
        let (range, center) = (self.wall_range(number), self.item(number).pose.to_world(center));
        range >= 0.0 && !is_surely_inside(self.fitted.stretch, center, radius + range)
    }

    /// Two fixed items need no constraint, and nor do two points that may coincide.
    fn needs_constraint(&self, [i, j, _]: Tuple) -> bool {
        !(self.is_fixed(i) && self.is_fixed(j))
            && (self.has_pair_gap() || self.reach(i) + self.reach(j) > 0.0)
    }

    fn all_pairs(&self) -> Vec<Tuple> {
        let count = self.items.len() as i32;
        let pairs = (1..=count).flat_map(|i| (i + 1..=count).map(move |j| [i, j, 0]));
        pairs.filter(|pair| self.needs_constraint(*pair)).collect()
    }

    fn near_pairs(&self) -> Result<Vec<Tuple>, ModelError> {
        let swept = |((number, item), reach): ((i32, &Placed), &f64)| {
            let margin = Vector::repeat(reach + self.travel(number) + self.widest_gap() / 2.0);
            let [low, high] = [-margin, margin].map(|offset| (item.pose.center + offset).into());
            GeomWithData::new(Rectangle::<[f64; 2]>::from_corners(low, high), number)
        };
        let boxes: Vec<_> = (1..).zip(&self.items).zip(&self.reaches).map(swept).collect();
        let tree = RTree::bulk_load(boxes.clone());
        let limit = (MAX_ITEMS_ALL_PAIRS.pow(2) / 2).max(MAX_NEAR_PAIRS_PER_ITEM * boxes.len());
        let mut candidates = Vec::new();
        for one in &boxes {
            let others = tree.locate_in_envelope_intersecting(one.envelope());
            let later = others.filter(|other| other.data > one.data);
            candidates.extend(later.map(|other| [one.data, other.data, 0]));
            if candidates.len() > limit {
                return Err(ModelError::TooManyNearPairs(limit));
            }
        }
        candidates.sort_unstable();
        Ok(in_parallel(&candidates, |pair| {
            (self.needs_constraint(pair) && self.can_meet(pair)).then_some(pair)
        })
        .into_iter()
        .flatten()
        .collect())
    }

    /// The most that `gap` can be.
    pub fn widest_gap(&self) -> f64 {
        self.rules.clearance + self.max_slack()
    }

    /// The gap along the line of centres is a cheap lower bound on the distance, so it comes first.
    fn can_meet(&self, [i, j, _]: Tuple) -> bool {
        let (one, other) = (self.item(i), self.item(j));
        let travel = self.travel(i) + self.travel(j) + self.widest_gap();
        let Some(axis) = (other.pose.center - one.pose.center).try_normalize(0.0) else {
            return true;
        };
        -one.hull_support(axis).value - other.hull_support(-axis).value <= travel
            && one.hull_separation(other).gap <= travel
    }
}

/// Maps a set's tuples in order, on all cores if there are enough to repay it.
pub fn in_parallel<T: Send>(tuples: &[Tuple], map: impl Fn(Tuple) -> T + Sync) -> Vec<T> {
    if tuples.len() < 2_000 {
        return tuples.iter().map(|tuple| map(*tuple)).collect();
    }
    tuples.par_iter().map(|tuple| map(*tuple)).collect()
}

/// Whether one of two cheap tests shows a disc to lie inside the ellipse with these half-axes.
fn is_surely_inside(axes: Vector, center: Vector, radius: f64) -> bool {
    let level = center.component_div(&axes).norm();
    // The second test is the condition in `ellipse`, with a guess for its multiplier.
    let multiplier = level / center.component_div(&axes).component_div(&axes).norm();
    let room = axes.map(|axis| axis * axis - radius * multiplier);
    radius < (1.0 - level) * axes.min()
        || room.min() > 0.0 && center.dot(&center.component_div(&room)) + radius / multiplier < 1.0
}

/// A power of two near a length. Ordinary lengths get 1, so that a user's constraints can keep
/// the instance's units.
pub fn unit_for(length: f64) -> f64 {
    if length == 0.0 || (0.25..=8.0).contains(&length) {
        return 1.0;
    }
    2.0_f64.powi(length.log2().round() as i32)
}

/// Points without a clearance do not count. If there is nothing else, it is 1.
fn median_radius(layout: &Layout) -> f64 {
    let radius = |item: &Placed| Measures::of(&item.shape).radius + layout.rules.clearance / 2.0;
    let mut radii: Vec<f64> = layout.items.iter().map(radius).filter(|it| *it > 0.0).collect();
    match radii.len() {
        0 => 1.0,
        count => *radii.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    }
}
