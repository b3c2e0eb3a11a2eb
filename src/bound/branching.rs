//! Which variable to split, and where.
//!
//! Each true violation at the program's solution is weighted by its rows' multipliers, and shared
//! among the variables whose widths let it pass. The weights were tuned on the paper's problems.

use std::f64::consts::{PI, TAU};

use super::closing::NEGLIGIBLE;
use super::program::{Node, Program, Source};
use super::wall_cut::Walls;
use crate::verify::bound::{Body, HALF, QUARTER, STEP, Span, TURN, Variable, direction};

/// A violation counts this much even where its rows bear no load.
const UNLOADED: f64 = 0.2;
/// The weight of an overlap whose pair has no wedge yet.
const FIRST_WEDGE: f64 = 0.7;
/// The factor on that for two circles, whose wedges are all that there is to refine.
const CIRCLES: f64 = 0.4;
/// The weight of a wedge's width against that of an angle's.
const WEDGE: f64 = 5.0;
/// The factor on the scores of small items while the larger ones still collide.
const WAITING: f64 = 0.1;
/// No narrower span is split, in steps.
const NARROWEST: i32 = 4;

pub enum Choice {
    /// The variable at this place in the box.
    Split(usize),
    /// The solution is all but a packing, below the target.
    Packing,
    /// Nothing that matters can be split further.
    Stuck,
}

/// What the choice needs to know of the bodies.
pub struct Brancher {
    /// Each body's size, as a share of the largest's.
    weights: Vec<f64>,
    /// How sharply each body's extent bends with its angle.
    bends: Vec<f64>,
}

impl Brancher {
    pub fn new(program: &Program) -> Self {
        let bodies = || (0..program.bodies()).map(|index| program.relaxation.body(index));
        let size = |body: &Body| body.reach + body.rounding + 1e-9;
        let largest = bodies().map(size).fold(0.0, f64::max);
        let bend = |body: &Body| {
            let (extent, step) = (|at: i32| direction(at).dot(&body.extreme(at)), TURN / 16);
            let bend_at = |at: i32| 2.0 * extent(at) - extent(at - step) - extent(at + step);
            let greatest = (0..64).map(|k| bend_at(k * (TURN / 64))).fold(0.0, f64::max);
            (greatest / (f64::from(step) * STEP).powi(2)).max(0.02 * body.reach)
        };
        Self {
            weights: bodies().map(|body| size(body) / largest).collect(),
            bends: bodies().map(bend).collect(),
        }
    }

    pub fn choose(&self, program: &Program, node: &Node, target: f64) -> Choice {
        let (relaxation, bodies) = (program.relaxation, program.bodies());
        let gap = (target * program.rate - node.simplex.objective()).max(1e-12);
        // The loads of a body's walls are at its angle's place, and a pair's at its bearing's.
        let (mut loads, mut scores) = (vec![0.0; node.spans.len()], vec![0.0; node.spans.len()]);
        for (row, multiplier) in node.simplex.multipliers() {
            match row.tag {
                Source::Wall(body, _) => loads[usize::from(body)] += multiplier,
                Source::Wedge(pair) | Source::Pair(pair) => {
                    loads[bodies + usize::from(pair)] += multiplier;
                }
                Source::Floor | Source::Range(_) => {}
            }
        }
        let mut worst = 0.0f64;
        let mut share = |violation: f64, weight: f64, blame: &[(usize, f64)]| {
            worst = worst.max(violation);
            let whole = blame.iter().map(|(_, part)| part).sum::<f64>() + f64::MIN_POSITIVE;
            blame
                .iter()
                .for_each(|&(place, part)| scores[place] += violation * weight * (part / whole));
        };
        let turning = |body: usize| {
            let angle = program.value(node, Variable::Angle(body));
            (body, self.bends[body] * spread(node.spans[body], angle).min(1.0))
        };

        let skew = relaxation.place(Variable::Skew);
        let skewing = node.simplex.objective()
            * spread(node.spans[skew], program.value(node, Variable::Skew))
            + gap * f64::from(node.spans[skew].width()) * STEP;
        let walls = Walls::new(program, node, target);
        for (body, load) in loads[..bodies].iter().enumerate() {
            let weight = load + UNLOADED * self.weights[body];
            share(
                walls.protrusion(body, NEGLIGIBLE * gap),
                weight,
                &[turning(body), (skew, skewing)],
            );
        }
        for (pair, &[i, j]) in relaxation.pairs().iter().enumerate() {
            let Some((depth, distance, bearing)) = overlap(program, node, pair) else { continue };
            let (place, wedge) = (bodies + pair, node.spans[bodies + pair]);
            if wedge.width() >= HALF {
                let are_circles = relaxation.body(i).is_disc() && relaxation.body(j).is_disc();
                let weight = if are_circles { CIRCLES * FIRST_WEDGE } else { FIRST_WEDGE };
                share(depth, weight * self.weights[j] * self.weights[i].sqrt(), &[(place, 1.0)]);
            } else {
                let bearing = (place, WEDGE * distance * spread(wedge, bearing));
                let weight = loads[place] + UNLOADED * self.weights[j];
                share(depth, weight, &[bearing, turning(i), turning(j)]);
            }
        }
        if worst < NEGLIGIBLE * gap {
            return Choice::Packing;
        }
        hold_back_small_items(program, node, (&self.weights, gap), &mut scores);
        let places =
            (0..scores.len()).filter(|&k| scores[k] > 0.0 && node.spans[k].width() >= NARROWEST);
        places
            .max_by(|&one, &other| scores[one].total_cmp(&scores[other]))
            .map_or(Choice::Stuck, Choice::Split)
    }
}

/// About the error of a chord over a span, at an angle in it or at its middle.
fn spread(span: Span, angle: f64) -> f64 {
    let [lo, hi] = span.radians();
    0.4 * ((angle - lo) * (hi - angle)).max(0.0) + 0.15 * (hi - lo).powi(2)
}

/// A pair's overlap along its bearing, its contact distance, and that bearing.
fn overlap(program: &Program, node: &Node, pair: usize) -> Option<(f64, f64, f64)> {
    let relaxation = program.relaxation;
    let (bodies, wedge) = (relaxation.pairs()[pair], node.spans[program.bodies() + pair]);
    let poses = bodies.map(|body| program.pose(node, body));
    let (offset, reach) =
        (poses[1].center - poses[0].center, bodies.map(|k| relaxation.body(k).reach));
    let (length, mut distance) = (offset.norm(), reach[0] + reach[1] + relaxation.pair_gap(pair));
    if length >= distance {
        return None;
    }
    let bearing = offset.y.atan2(offset.x);
    if bodies.iter().any(|&body| !relaxation.body(body).is_disc()) {
        let angles = poses.map(|pose| (pose.theta - bearing) / STEP);
        let resolution = (wedge.width() / 32).clamp(1, TURN / 128);
        distance = relaxation.contact_distance(pair, angles, resolution);
        // A coarse distance falls short, which matters only where it decides the sign.
        let shortfall = 2.0 * (f64::from(resolution) * STEP).powi(2);
        if (length - shortfall..length + 1e-6).contains(&distance) {
            distance = relaxation.contact_distance(pair, angles, 16);
        }
    }
    let middle = wedge.radians()[0].midpoint(wedge.radians()[1]);
    let unwrapped = bearing + if bearing < middle - PI { TAU } else { 0.0 };
    let unwrapped = unwrapped - if bearing > middle + PI { TAU } else { 0.0 };
    (distance > length).then_some((distance - length, distance, unwrapped))
}

/// An item waits until those before it look as if they fit. Most boxes never need the last ones.
/// Equal items do not wait for each other: their order is from left to right, and not by importance.
fn hold_back_small_items(
    program: &Program,
    node: &Node,
    (weights, gap): (&[f64], f64),
    scores: &mut [f64],
) {
    let (bodies, pairs) = (program.bodies(), program.relaxation.pairs());
    let among = |count: usize| count * (count - 1) / 2;
    let has_wedge = |pair: &usize| (1..HALF).contains(&node.spans[bodies + pair].width());
    let begun = (0..pairs.len()).rfind(has_wedge).map_or(2, |pair| pairs[pair][1] + 1);
    let (angles, bearings) = scores.split_at_mut(bodies);
    let collide =
        |&count: &usize| angles[..count].iter().chain(&bearings[..among(count)]).sum::<f64>() > gap;
    if let Some(active) = (begun..bodies).filter(|&k| weights[k] != weights[k - 1]).find(collide) {
        let waiting = angles[active..].iter_mut().chain(&mut bearings[among(active)..pairs.len()]);
        waiting.for_each(|score| *score *= WAITING);
    }
}

/// The parts of a span. A wide wedge parts into quadrants, and any other span at the roundest point
/// of its middle third, so that boxes repeat.
pub fn parts(variable: Variable, Span { lo, hi }: Span) -> Vec<Span> {
    if matches!(variable, Variable::Bearing(_)) && hi - lo >= HALF {
        let quadrant = |from: i32| Span::new(from, hi.min(from + QUARTER));
        return (lo..hi).step_by(QUARTER as usize).map(quadrant).collect();
    }
    let (from, to) = (lo + (hi - lo) / 3, hi - (hi - lo) / 3);
    let mut roundings = (0..30).rev().map(|bits| to >> bits << bits);
    let middle = roundings.find(|&at| at >= from).unwrap_or(to);
    vec![Span::new(lo, middle), Span::new(middle, hi)]
}
