//! Open strokes as the edges of a graph, whose nodes are the places where their ends meet.

use std::collections::HashMap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::formats::syntax::Stroke;
use crate::geometry::Vector;

/// How many of the nearest ends an end may be joined to.
const NEIGHBOURS: usize = 4;

/// Strokes in the order that they run, each with whether it runs backwards.
pub type Run = Vec<(usize, bool)>;

pub struct Graph {
    /// The nodes at each stroke's start and end.
    pub nodes: Vec<[usize; 2]>,
    /// The strokes that end at each node, unless they have been removed.
    at: Vec<Vec<usize>>,
    pub is_removed: Vec<bool>,
}

impl Graph {
    /// Ends that coincide meet. A free end also meets the nearest ones that `may_join` allows, given
    /// their distance, their strokes, and whether the other is free too.
    pub fn new(strokes: &[Stroke], may_join: impl Fn(f64, [usize; 2], bool) -> bool) -> Self {
        let (mut numbers, mut places, mut counts) = (HashMap::new(), Vec::new(), Vec::new());
        let mut place_of = |end: Vector, stroke: usize| {
            let key = [end.x, end.y].map(|part| (part + 0.0).to_bits());
            let place = *numbers.entry(key).or_insert_with(|| {
                places.push(GeomWithData::new([end.x, end.y], (places.len(), stroke)));
                counts.push(0);
                counts.len() - 1
            });
            counts[place] += 1;
            place
        };
        let ends: Vec<_> =
            (0..).zip(strokes).map(|(k, it)| it.ends().map(|end| place_of(end, k))).collect();
        let (tree, mut pairs) = (RTree::bulk_load(places.clone()), Vec::new());
        for one in places.iter().filter(|place| counts[place.data.0] == 1) {
            let near = tree.nearest_neighbor_iter_with_distance_2(*one.geom()).skip(1);
            pairs.extend(
                near.take(NEIGHBOURS).map(|(other, square)| (square.sqrt(), one.data, other.data)),
            );
        }
        pairs.sort_by(|one, other| one.0.total_cmp(&other.0));
        // A free end joins the other's node, so nodes with several ends never merge: a run of very
        // short lines stays one.
        let mut node_of: Vec<usize> = (0..places.len()).collect();
        for (distance, (free, own), (other, theirs)) in pairs {
            let node = node_of[other];
            if counts[free] == 1 && may_join(distance, [own, theirs], counts[node] == 1) {
                (node_of[free], counts[free], counts[node]) = (node, 0, counts[node] + 1);
            }
        }
        let nodes: Vec<_> = ends.iter().map(|ends| ends.map(|place| node_of[place])).collect();
        let mut at = vec![Vec::new(); places.len()];
        (0..).zip(&nodes).for_each(|(k, ends)| ends.iter().for_each(|&node| at[node].push(k)));
        Self { is_removed: vec![false; nodes.len()], nodes, at }
    }

    pub fn remove(&mut self, stroke: usize) {
        self.is_removed[stroke] = true;
        self.nodes[stroke].iter().for_each(|&node| self.at[node].retain(|own| *own != stroke));
    }

    /// How many strokes meet at each end of one.
    pub fn degrees(&self, stroke: usize) -> [usize; 2] {
        self.nodes[stroke].map(|node| self.at[node].len())
    }

    pub fn strokes(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&stroke| !self.is_removed[stroke])
    }

    /// Removes all that leads to a free end.
    pub fn prune(&mut self) {
        let mut ahead: Vec<usize> = (0..self.at.len()).collect();
        while let Some(node) = ahead.pop() {
            if let [stroke] = self.at[node][..] {
                self.remove(stroke);
                ahead.extend(self.nodes[stroke]);
            }
        }
    }

    /// The node that a step of a run starts from, and the one that it reaches.
    pub fn passes(&self, (stroke, is_backward): (usize, bool)) -> [usize; 2] {
        let [from, to] = self.nodes[stroke];
        if is_backward { [to, from] } else { [from, to] }
    }

    pub fn is_cycle(&self, run: &Run) -> bool {
        self.passes(run[0])[0] == self.passes(run[run.len() - 1])[1]
    }

    /// The runs between free ends and branches, and the cycles that have neither.
    pub fn runs(&self) -> Vec<Run> {
        let mut is_taken = self.is_removed.clone();
        let mut runs = Vec::new();
        for first in 0..self.nodes.len() {
            if std::mem::replace(&mut is_taken[first], true) {
                continue;
            }
            let [ahead, behind] = [false, true].map(|is_backward| {
                let mut run = vec![(first, is_backward)];
                while let node = self.passes(run[run.len() - 1])[1]
                    && self.at[node].len() == 2
                    && let Some(&next) = self.at[node].iter().find(|next| !is_taken[**next])
                {
                    is_taken[next] = true;
                    run.push((next, self.nodes[next][0] != node));
                }
                run
            });
            let before =
                behind[1..].iter().rev().map(|&(stroke, is_backward)| (stroke, !is_backward));
            runs.push(before.chain(ahead).collect());
        }
        runs
    }

    /// The cycles that the strokes make in their own order, if every one is in such a cycle.
    pub fn cycles_in_order(&self) -> Option<Vec<Run>> {
        let (mut cycles, mut strokes) = (Vec::new(), self.strokes().peekable());
        while let Some(first) = strokes.next() {
            let leads_on = |next: &usize| self.nodes[*next].contains(&self.nodes[first][1]);
            let mut run = vec![(first, !strokes.peek().is_some_and(leads_on))];
            while !self.is_cycle(&run) {
                let (node, next) = (self.passes(run[run.len() - 1])[1], strokes.next()?);
                run.push((next, self.nodes[next].iter().position(|own| *own == node)? == 1));
            }
            cycles.push(run);
        }
        Some(cycles)
    }
}
