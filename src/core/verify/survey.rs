//! Bounds on the greatest of all the depths in a whole packing.
//!
//! Every pair and every item first gets a quick upper bound. Those that may offend are suspects,
//! and are examined from the worst down. One that is passed over keeps its quick bound, so the
//! choice of what to examine affects how sharp the result is, never whether it holds.

use crate::parallel::*;

use super::arithmetic::interval::Interval;
use super::item::body::Body;
use super::item::rotation;
use super::neighbours::{Neighbours, boxes, envelope};
use super::pair::depth;
use super::pair::parting::Pair;
use super::report::Finding;
use super::wall::Walls;
use crate::problem::Number;

/// How many offenders a report lists.
const LISTED: usize = 10;
/// An item that may overlap more than this many larger ones is crowded.
const CROWD: usize = 12;
/// A packing is a pile if it has more crowded items than this, or they have more suspect pairs.
const MAX_CROWDED_ITEMS: usize = 1_000;
const MAX_CROWDED_PAIRS: usize = 30_000;
/// Suspects may only touch, as the triangles of a fan all do. This many are then examined.
const MAX_TOUCHING_PAIRS: usize = 1_000_000;
/// Where examining every suspect could not make the bounds sharp, this many are examined.
const SAMPLE: usize = 64;

/// Proved bounds on the greatest of many depths, or on 0 if that is greater.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub lower: f64,
    pub upper: f64,
    /// The deepest few, in order.
    pub worst: Vec<Finding>,
    /// Whether there were too many overlaps to look at them all.
    pub pile: bool,
}

/// Two items that may overlap, or one, named twice, that may stick out.
#[derive(Clone, Copy)]
struct Suspect<'a> {
    upper: f64,
    one: &'a Body<'a>,
    other: &'a Body<'a>,
}

impl<'a> Suspect<'a> {
    /// Only the `other` may be a keep-out.
    fn pair(one: &'a Body<'a>, other: &'a Body<'a>) -> Self {
        Self { upper: depth::quick_bound(&Pair::new(one, other)), one, other }
    }

    fn examine_pair(suspect: &Suspect, enough: f64) -> Finding {
        depth::examine(&Pair::new(suspect.one, suspect.other), suspect.upper, enough)
    }

    /// By how much examining it must promise to change a full list of offenders. Exact numbers are
    /// costly for polygons, and improve their quick bound by only a rounding error.
    fn allowance(&self) -> f64 {
        let shapes = [&self.one.shape, &self.other.shape];
        let has_polygon =
            shapes.iter().any(|shape| shape.corners().is_some_and(|all| all.len() > 1));
        if has_polygon { 4.0 * (self.one.noise() + self.other.noise()) } else { 0.0 }
    }
}

impl Survey {
    /// Bounds the overlaps. More care is taken over those that are close to `tolerance`.
    pub fn of_pairs(bodies: &[Body], clearance: &Number, tolerance: f64) -> Self {
        let up_to =
            |most| Self::of_suspects(suspect_pairs(bodies, most), bodies, clearance, tolerance);
        match up_to([MAX_CROWDED_ITEMS, MAX_CROWDED_PAIRS]) {
            sample if sample.pile && sample.lower <= tolerance => {
                up_to([MAX_TOUCHING_PAIRS / CROWD, MAX_TOUCHING_PAIRS])
            }
            survey => survey,
        }
    }

    fn of_suspects(
        (suspects, pile): (Vec<Suspect>, bool),
        bodies: &[Body],
        clearance: &Number,
        tolerance: f64,
    ) -> Self {
        let mut survey = Self { pile, ..Self::default() };
        if pile {
            // No pair is deeper than two discs that hold its items and share their centre.
            let reach = bodies.iter().map(|body| body.shape.reach()).fold(0.0, f64::max);
            survey.upper = (Interval::from(reach) * 2.0).plus(clearance).hi();
        }
        survey.examine(suspects, tolerance, Suspect::examine_pair)
    }

    /// Takes in how far the items reach into the keep-outs, or into the margin around those.
    pub fn and_keep_outs(
        self,
        bodies: &[Body],
        keep_outs: &[Body],
        margin: &Number,
        tolerance: f64,
    ) -> Self {
        if keep_outs.is_empty() {
            return self;
        }
        let reach = |half: f64| Interval::from(half).plus(margin).hi();
        let tree = boxes(keep_outs.iter(), |region| region.extent().map(reach));
        let suspects_of = |one| {
            let near = tree.locate_in_envelope_intersecting(envelope(one, Body::extent(one)));
            let is_on_sheet = move |it: &&Body| {
                it.placement.given_sheet().is_none_or(|own| own == one.placement.sheet())
            };
            let regions = near.map(|entry| &keep_outs[entry.data]).filter(is_on_sheet);
            regions.map(move |other| Suspect::pair(one, other)).filter(|it| it.upper > 0.0)
        };
        self.examine(
            bodies.par_iter().flat_map_iter(suspects_of).collect(),
            tolerance,
            Suspect::examine_pair,
        )
    }

    /// An upper bound on the depths at the walls alone. It is 0 if there are none.
    pub fn protrusion(bodies: &[Body], walls: &Walls) -> f64 {
        Self::default().and_walls(bodies, walls, 0.0).upper
    }

    /// Takes in the forbidden angles too.
    pub fn and_rotations(mut self, bodies: &[Body]) -> Self {
        self.record(bodies.par_iter().filter_map(rotation::examine).collect());
        self
    }

    /// Takes in the protrusions too.
    pub fn and_walls(self, bodies: &[Body], walls: &Walls, tolerance: f64) -> Self {
        let suspect = |body| Suspect { upper: walls.quick_bound(body), one: body, other: body };
        let suspects = bodies.par_iter().map(suspect).filter(|one| one.upper > 0.0).collect();
        self.examine(suspects, tolerance, |one, enough| walls.examine(one.one, one.upper, enough))
    }

    fn record(&mut self, findings: Vec<Finding>) {
        for finding in findings.into_iter().filter(|finding| finding.upper > 0.0) {
            self.lower = self.lower.max(finding.lower);
            self.upper = self.upper.max(finding.upper);
            self.worst.push(Finding { lower: finding.lower.max(0.0), ..finding });
        }
        self.worst.sort_by(|one, other| {
            let deeper = other.lower.total_cmp(&one.lower).then(other.upper.total_cmp(&one.upper));
            deeper.then(one.offence.cmp(&other.offence))
        });
        self.worst.truncate(LISTED);
    }

    /// Examines suspects in batches of fixed sizes, so that threads do not change the result.
    fn examine(
        mut self,
        mut suspects: Vec<Suspect>,
        tolerance: f64,
        examine: impl Fn(&Suspect, f64) -> Finding + Sync,
    ) -> Self {
        suspects.par_sort_by(|one, other| other.upper.total_cmp(&one.upper));
        let mut done = 0;
        while done < suspects.len() {
            let batch = &suspects[done..suspects.len().min(done + done.clamp(16, 1 << 14))];
            let (examined, passed_over): (Vec<&Suspect>, Vec<&Suspect>) =
                batch.iter().partition(|suspect| self.needs(suspect, done, tolerance));
            self.upper = passed_over.iter().map(|suspect| suspect.upper).fold(self.upper, f64::max);
            // A depth that is below all those listed need not be known any better than that.
            let enough = self.worst.get(LISTED - 1).map_or(0.0, |least| least.lower);
            self.record(examined.into_par_iter().map(|it| examine(it, enough)).collect());
            done += batch.len();
        }
        self
    }

    /// Whether examining a suspect, after `done` others, could change the report.
    fn needs(&self, suspect: &Suspect, done: usize, tolerance: f64) -> bool {
        const MARGIN: f64 = 1.001;
        let violated = self.lower > tolerance * MARGIN;
        let shapes = [&suspect.one.shape, &suspect.other.shape];
        let is_sharp =
            shapes.iter().all(|it| it.is_convex()) || shapes.iter().any(|it| it.is_outline());
        let is_pair = !std::ptr::eq(suspect.one, suspect.other);
        if done >= SAMPLE && violated && (self.pile || (is_pair && !is_sharp)) {
            return false;
        }
        let listed = self.worst.get(LISTED - 1);
        let threshold = listed.map_or(0.0, |least| least.lower * MARGIN + suspect.allowance());
        suspect.upper > threshold || (!violated && suspect.upper * MARGIN > tolerance)
    }
}

/// Every pair that is not quickly proved apart or, in a pile, some of them and `true`.
fn suspect_pairs<'a>(
    bodies: &'a [Body<'a>],
    [most_items, most_pairs]: [usize; 2],
) -> (Vec<Suspect<'a>>, bool) {
    let neighbours = Neighbours::tightest(bodies);
    let suspects_of = |one: &'a Body<'a>, most: usize| -> Vec<Suspect> {
        let suspect = |other| Suspect::pair(one, other);
        neighbours.of(one).map(suspect).filter(|suspect| suspect.upper > 0.0).take(most).collect()
    };
    let (mut suspects, mut crowded) = (Vec::new(), Vec::new());
    let mut rest = bodies;
    while !rest.is_empty() && crowded.len() <= most_items {
        // Small batches notice a pile early.
        let batch;
        (batch, rest) = rest.split_at(rest.len().min(MAX_CROWDED_ITEMS + 24));
        let lists: Vec<_> = batch.par_iter().map(|body| suspects_of(body, CROWD + 1)).collect();
        for list in lists {
            if list.len() > CROWD { crowded.push(list) } else { suspects.extend(list) }
        }
    }
    let mut allowance = if crowded.len() > most_items { 0 } else { most_pairs };
    for first_few in crowded {
        let list = suspects_of(first_few[0].one, allowance);
        allowance -= list.len();
        suspects.extend(if allowance == 0 { first_few } else { list });
    }
    (suspects, allowance == 0)
}
