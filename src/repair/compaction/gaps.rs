//! The gaps between two shapes, across a separating line for each near pair of their pieces.
//!
//! While every line still separates its pair, the shapes are apart. That is a convex restriction,
//! as in Li and Milenkovic's compaction (1995), and the choice of lines decides how far parts slide.

use std::collections::VecDeque;

use super::cover::{Bounds, Map, Piece};
use crate::geometry::{Vector, left_of};

/// A shape where it now lies.
pub struct Solid {
    pub pieces: Vec<Piece>,
    pub bounds: Bounds,
    pub map: Map,
}

/// Which gaps are wanted.
#[derive(Clone, Copy)]
pub struct Sight {
    /// Only those that exceed their rule by less than this.
    pub horizon: f64,
    /// Curves are followed this closely where they touch.
    pub fineness: f64,
    /// Where they run together, that ends after this many splits for two shapes.
    pub splits: usize,
    /// A line's excess counts for more by its normal's product with this, which settles ties.
    pub bias: Vector,
}

/// From a point of the first shape to one of the second, along `normal`.
pub struct Gap {
    pub ends: [Vector; 2],
    pub normal: Vector,
    /// By how much it is wider than its clearance or margin.
    pub excess: f64,
}

/// A line that touches one of two pieces, its host, and moves with it.
#[derive(Clone, Copy)]
struct Line {
    host: usize,
    /// From the first piece towards the second.
    normal: Vector,
    excess: f64,
    /// The other piece's nearest point.
    point: Vector,
}

/// The gaps of two shapes that must be `required` apart. Unless one `turns`, a line needs only one.
pub fn gaps(solids: [&Solid; 2], required: f64, turns: bool, sight: Sight) -> Vec<Gap> {
    let mut near = near_pieces(solids, required, sight);
    near.sort_by(|one, other| one.1.excess.total_cmp(&other.1.excess));
    // In the order of their x, since curves that run together have very many.
    let (mut contacts, mut gaps) = (Vec::<Line>::new(), Vec::new());
    let beside = 2.0 * sight.horizon + required;
    for (pieces, widest) in &near {
        let pair = Pair { pieces: pieces.each_ref(), required };
        let distance = |contact: &&Line| (contact.point - widest.point).norm();
        let [first, place, last] = [-beside, 0.0, beside]
            .map(|offset| contacts.partition_point(|it| it.point.x < widest.point.x + offset));
        let contact =
            contacts[first..last].iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let line = match contact.filter(|it| distance(it) < beside) {
            Some(contact) => match pair.line_beside(contact, *widest, sight.horizon) {
                line if line.normal == contact.normal && !turns => continue,
                line => line,
            },
            None => {
                contacts.insert(place, *widest);
                *widest
            }
        };
        pair.add_gaps(line, turns, sight.horizon, &mut gaps);
    }
    gaps
}

/// The pairs of pieces within the horizon, each with its widest gap, which its errors do not blur.
fn near_pieces(solids: [&Solid; 2], required: f64, sight: Sight) -> Vec<([Piece; 2], Line)> {
    let distance = required + sight.horizon;
    let [firsts, seconds] = [0, 1].map(|k| {
        let is_near = |piece: &&Piece| piece.bounds.is_within(distance, &solids[1 - k].bounds);
        solids[k].pieces.iter().filter(is_near).collect::<Vec<_>>()
    });
    let widest = |pieces: [&Piece; 2]| {
        let is_near = pieces[0].bounds.is_within(distance, &pieces[1].bounds);
        let line = is_near.then(|| Pair { pieces, required }.widest(sight))??;
        Some((pieces.map(Piece::clone), line))
    };
    let pairs = firsts.iter().flat_map(|&one| seconds.iter().map(move |&other| [one, other]));
    let mut waiting: VecDeque<_> = pairs.filter_map(widest).collect();
    let (mut near, mut splits) = (Vec::new(), 0);
    while let Some((pieces, line)) = waiting.pop_front() {
        let k = usize::from(pieces[1].error > pieces[0].error);
        if pieces[k].error > sight.fineness.max(line.excess.abs() / 4.0)
            && splits < sight.splits
            && let Some(halves) = pieces[k].halves(&solids[k].map)
        {
            let with = |half| if k == 0 { [half, &pieces[1]] } else { [&pieces[0], half] };
            waiting.extend(halves.iter().map(with).filter_map(widest));
            splits += 1;
        } else {
            near.push((pieces, line));
        }
    }
    near
}

struct Pair<'a> {
    pieces: [&'a Piece; 2],
    required: f64,
}

impl Pair<'_> {
    fn line(&self, host: usize, normal: Vector) -> Line {
        let ends =
            [self.pieces[0].polygon.support(normal), self.pieces[1].polygon.support(-normal)];
        let excess = -ends[0].value - ends[1].value - self.required;
        Line { host, normal, excess, point: ends[1 - host].point }
    }

    /// The line along each side of either piece, with that side's ends.
    fn sides(&self) -> impl Iterator<Item = (Line, [Vector; 2])> {
        (0..2).flat_map(move |host| {
            self.pieces[host].polygon.edges().filter_map(move |(from, to)| {
                let normal = left_of(if host == 0 { from - to } else { to - from });
                Some((self.line(host, normal.try_normalize(0.0)?), [from, to]))
            })
        })
    }

    /// The line with the widest gap, unless that is past the horizon.
    fn widest(&self, sight: Sight) -> Option<Line> {
        let score = |line: &Line| line.excess + line.normal.dot(&sight.bias);
        let [one, other] = self.pieces.map(|piece| &piece.polygon);
        let (mut best, mut shortest) = (None::<Line>, other.corners()[0] - one.corners()[0]);
        for (line, [from, to]) in self.sides() {
            if line.excess >= sight.horizon {
                return None;
            }
            best = best.filter(|best| score(best) >= score(&line)).or(Some(line));
            let sign = if line.host == 0 { 1.0 } else { -1.0 };
            let rounding = self.pieces[1 - line.host].polygon.rounding();
            let corner = line.point + line.normal * (sign * rounding);
            let share = (corner - from).dot(&(to - from)) / (to - from).norm_squared();
            let across = (corner - from.lerp(&to, share.clamp(0.0, 1.0))) * sign;
            shortest =
                if across.norm_squared() < shortest.norm_squared() { across } else { shortest };
        }
        // Where two corners are nearest, no side's line is the best.
        let between = self.line(0, shortest.try_normalize(0.0).unwrap_or(Vector::x()));
        let best = best.filter(|best| best.excess + sight.bias.norm() >= between.excess);
        Some(best.unwrap_or(between)).filter(|best| best.excess < sight.horizon)
    }

    /// The line that leaves most room to slide along a contact near by. The widest would often lie
    /// across the way.
    fn line_beside(&self, contact: &Line, widest: Line, horizon: f64) -> Line {
        let tilt = |line: &Line| (line.normal - contact.normal).norm().min(1.0);
        let room = |line: &Line| line.excess - horizon / 4.0 * tilt(line);
        // A line that only just separates its pieces would be a contact where there is none.
        let tightest = contact.excess - contact.excess.abs() / 4.0 - 1e-9 * horizon;
        let least = |line: &Line| tightest + (widest.excess - contact.excess) * tilt(line) / 4.0;
        let lines = self.sides().map(|(line, _)| line);
        let lines = lines.chain([widest, self.line(contact.host, contact.normal)]);
        let allowed = lines.filter(|line| line.excess >= least(line));
        allowed.max_by(|one, other| room(one).total_cmp(&room(other))).unwrap_or(widest)
    }

    /// Adds a gap for each point of the other piece that could reach the line beside its host.
    fn add_gaps(&self, line: Line, turns: bool, horizon: f64, gaps: &mut Vec<Gap>) {
        let Line { host, normal, .. } = line;
        let (out, count) = (if host == 0 { normal } else { -normal }, gaps.len());
        let gap = |point: Vector| {
            let excess = line.excess + out.dot(&(point - line.point));
            let foot = point - out * (excess + self.required);
            Gap { ends: if host == 0 { [foot, point] } else { [point, foot] }, normal, excess }
        };
        if turns {
            let (own, guest) = (&self.pieces[host].polygon, &self.pieces[1 - host].polygon);
            let (along, beyond) = (left_of(out), horizon + guest.rounding());
            let span = -own.support(-along).value - beyond..=own.support(along).value + beyond;
            let mut points: Vec<Vector> = guest.corners().to_vec();
            points.retain(|corner| span.contains(&along.dot(corner)));
            for (from, to) in guest.edges() {
                let shares = [span.start(), span.end()]
                    .map(|end| (end - along.dot(&from)) / along.dot(&(to - from)));
                let crossings = shares.into_iter().filter(|share| (0.0..1.0).contains(share));
                points.extend(crossings.map(|share| from.lerp(&to, share)));
            }
            let all = points.into_iter().map(|point| gap(point - out * guest.rounding()));
            gaps.extend(all.filter(|gap| gap.excess < horizon));
        }
        if gaps.len() == count {
            gaps.push(gap(line.point));
        }
    }
}
