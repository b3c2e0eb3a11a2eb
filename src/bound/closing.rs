//! Solving one box's program, with cuts, until the proof accepts its multipliers or none are left.

use super::pair_cut;
use super::program::{Node, Program, Source};
use super::simplex::{Row, Stop};
use super::wall_cut::Walls;
use crate::search::simd::widest;
use crate::verify::bound::{Leaf, PairLoad, QUARTER, Refuted, Ring, Tables, WallLoad};

/// Violations under this share of the distance to the target are not worth a cut or a split.
pub const NEGLIGIBLE: f64 = 0.05;
const ROUNDS: usize = 40;

/// A leaf that refutes the box at the target size. Without one, the node is left at its optimum.
pub fn close<'a>(
    program: &Program,
    tables: &mut Tables<'a>,
    node: &mut Node,
    target: f64,
) -> Option<(Refuted<'a>, Leaf)> {
    let goal = target * program.rate;
    let (mut limit, mut restarts, mut rows) = (goal, 0, Vec::new());
    for _ in 0..ROUNDS {
        let tolerance = |node: &Node| (NEGLIGIBLE * (goal - node.simplex.objective())).max(1e-10);
        let slack = 1e-11 + 0.01 * tolerance(node);
        let stop = widest(
            #[inline(always)]
            || node.simplex.optimise(limit, slack),
        );
        let leaf = match &stop {
            Stop::Infeasible(rows) => Some(leaf_of(rows.iter().copied())),
            _ if node.simplex.objective() > goal => Some(leaf_of(node.simplex.multipliers())),
            _ => None,
        };
        let was_refused = leaf.is_some();
        if let Some(closed) =
            leaf.and_then(|it| Some((tables.refute(&node.spans, &it, target)?, it)))
        {
            return Some(closed);
        }
        match stop {
            // The proof is a little stricter than the program, which may have more to give.
            Stop::Above => limit = f64::INFINITY,
            Stop::Optimal
                if add_cuts(program, tables, node, target, tolerance(node), &mut rows) => {}
            Stop::Optimal if !was_refused => break,
            // A row from a larger box may be beyond this one's tables, or the basis may be poor.
            Stop::Optimal | Stop::Infeasible(_) | Stop::Stalled if restarts < 2 => {
                *node = program.node(std::mem::take(&mut node.spans));
                restarts += 1;
            }
            Stop::Optimal | Stop::Infeasible(_) | Stop::Stalled => break,
        }
    }
    None
}

/// A ring of circles about another, in a curved container, that refutes the box.
pub fn close_by_ring<'a>(
    program: &Program<'a>,
    node: &Node,
    target: f64,
) -> Option<(Refuted<'a>, Ring)> {
    let relaxation = program.relaxation;
    if !relaxation.room().is_curved() {
        return None;
    }
    let reach = relaxation.room().stretches(target, 0.0).max() * relaxation.scale();
    let discs = || (0..program.bodies()).filter(|&body| relaxation.body(body).is_disc());
    // Gaps are under 1, and a ring needs a pair's and a wall's together to span the container.
    let widest = discs().map(|body| relaxation.wall_gap(body)).fold(0.0, f64::max);
    if reach > 2.0 + widest {
        return None;
    }
    discs().find_map(|hub| {
        let is_pressed = |&body: &usize| {
            let pair = hub.max(body) * hub.max(body).saturating_sub(1) / 2 + hub.min(body);
            body != hub
                && relaxation.pair_gap(pair) + relaxation.wall_gap(body) > reach
                && node.spans[program.bodies() + pair].width() <= QUARTER
        };
        let pressed: Vec<usize> = discs().filter(is_pressed).collect();
        let after = |first: usize| pressed.iter().copied().filter(move |&body| body > first);
        let pairs = pressed.iter().flat_map(|&a| after(a).map(move |b| (a, b)));
        let rims =
            pairs.flat_map(|(a, b)| after(a).filter(move |&c| c != b).map(move |c| [a, b, c]));
        let mut rings = rims.map(|rim| Ring { hub, rim });
        rings.find_map(|ring| Some((relaxation.refute_ring(&node.spans, ring, target)?, ring)))
    })
}

/// Whether any were found. `rows` is room to gather them in.
fn add_cuts(
    program: &Program,
    tables: &mut Tables,
    node: &mut Node,
    target: f64,
    tolerance: f64,
    rows: &mut Vec<Row<Source>>,
) -> bool {
    let walls = Walls::new(program, node, target);
    (0..program.bodies()).for_each(|body| walls.cut(tables, body, tolerance, rows));
    let pairs = 0..program.relaxation.pairs().len();
    rows.extend(pairs.filter_map(|pair| pair_cut::cut(program, tables, node, pair, tolerance)));
    let found = !rows.is_empty();
    node.simplex.pool.append(rows);
    found
}

/// The rows' loads, summed for each wall and pair and rounded to whole numbers.
fn leaf_of(multipliers: impl Iterator<Item = (Row<Source>, f64)>) -> Leaf {
    let mut loads: Vec<(Source, [f64; 4])> = Vec::with_capacity(16);
    for (Row { weights: [_, _, x, y, first, second], tag, .. }, multiplier) in multipliers {
        let (owner, parts) = match tag {
            _ if multiplier <= 0.0 => continue,
            Source::Floor | Source::Range(_) => continue,
            Source::Wall(..) => (tag, [1.0, 0.0, 0.0, 0.0]),
            Source::Wedge(pair) | Source::Pair(pair) => (Source::Pair(pair), [x, y, first, second]),
        };
        match loads.iter_mut().find(|(other, _)| *other == owner) {
            Some((_, sum)) => (0..4).for_each(|k| sum[k] += multiplier * parts[k]),
            None => loads.push((owner, parts.map(|part| multiplier * part))),
        }
    }
    let greatest = loads.iter().flat_map(|(_, parts)| parts).fold(0.0, |most, q| q.abs().max(most));
    let (factor, mut leaf) = (2e9 / greatest, Leaf::default());
    for (owner, parts) in loads {
        match (owner, parts.map(|part| (part * factor + 0.5f64.copysign(part)) as i32)) {
            (_, [0, 0, ..]) => {}
            (Source::Wall(body, wall), [force, ..]) => {
                leaf.walls.push(WallLoad { body: body.into(), wall, force: force as u32 });
            }
            (Source::Pair(pair), [x, y, first, second]) => {
                leaf.pairs.push(PairLoad {
                    pair: pair.into(),
                    force: [x, y],
                    torques: [first, second],
                });
            }
            (Source::Floor | Source::Range(_) | Source::Wedge(_), _) => {}
        }
    }
    leaf
}
