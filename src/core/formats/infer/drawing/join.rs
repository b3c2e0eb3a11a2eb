//! Joins open strokes end to end.

use std::collections::{BTreeMap, HashSet};

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::graph::{Graph, Run};
use super::{NEAR, OTHER_LAYERS, spot};
use crate::formats::error::{Fault, Parsed, ambiguous};
use crate::formats::syntax::{Counts, Drawing, Stroke, bounds, place_of};
use crate::geometry::Vector;
use crate::problem::Number;

pub struct Joined {
    /// With those that only nearly close, whose gaps are too wide for an item's or a sheet's.
    pub closed: Vec<Stroke>,
    pub open: Vec<Stroke>,
}

/// Joins all strokes, and counts those that end up in no closed one as `unused`.
pub fn join(drawing: &Drawing, unused: &mut Counts) -> Parsed<Joined> {
    let [least, most] = bounds(drawing.strokes.iter().flat_map(Stroke::bounds));
    // An outline's own size is not known until it has closed. Its gaps are judged then.
    let mut joiner = Joiner { closed: Vec::new(), reach: NEAR * (most - least).norm() };
    let (is_contact, mut pens) = (contact_test(drawing), BTreeMap::<_, Vec<_>>::new());
    let mut open = Vec::new();
    for stroke in &drawing.strokes {
        let [start, end] = stroke.ends();
        if stroke.is_closed && !stroke.is_flat() {
            joiner.closed.push(stroke.clone());
        } else if (end - start).norm() <= NEAR * stroke.size() && !stroke.is_flat() {
            joiner.closed.push(joiner.along(std::slice::from_ref(stroke), &vec![(0, false)], true));
        } else if start == end {
            unused.add(&stroke.kind);
            open.push(stroke.clone());
        } else if is_contact(stroke) {
            unused.add(&stroke.kind);
        } else {
            pens.entry((stroke.origin.block, stroke.pen)).or_default().push(stroke.clone());
        }
    }
    // Lines of one block and pen go first, so that a bend line or a neighbour makes no branch.
    let mut rest: Vec<_> = pens.into_values().flat_map(|own| joiner.take_cycles(own)).collect();
    rest.sort_by_key(|stroke| stroke.origin.order);
    let (repeats, rest) = part_repeats(joiner.take_in_order(rest));
    let mut rest = joiner.take_cycles(rest);
    for filled in rest.extract_if(.., |stroke| stroke.is_filled && !stroke.is_flat()) {
        joiner.closed.push(closed_by_fill(filled));
    }
    joiner.refuse_branches(&rest)?;
    let rest = joiner.take_with_repeats(rest, repeats, unused)?;
    rest.iter().for_each(|stroke| unused.add(&stroke.kind));
    let chains = joiner.chains(&rest);
    open.extend(joiner.take_broken(chains));
    Ok(Joined { closed: joiner.closed, open })
}

/// Tells a line between two ovals' centres, which shows a contact.
fn contact_test(drawing: &Drawing) -> impl Fn(&Stroke) -> bool {
    let ends = drawing.strokes.iter().flat_map(Stroke::ends);
    let reach = ends.map(|end| end.amax()).fold(0.0, f64::max);
    // An odd factor keeps round coordinates away from the borders between the cells.
    let cell = move |at: Vector| [at.x, at.y].map(|x| (x / reach * 987_654.321).round() as i64);
    let ovals = if drawing.strokes.is_empty() { &[][..] } else { &drawing.ovals };
    let centers: HashSet<_> = ovals.iter().map(|oval| cell(oval.center())).collect();
    move |stroke| stroke.vertices.iter().all(|vertex| centers.contains(&cell(place_of(vertex))))
}

fn closed_by_fill(mut stroke: Stroke) -> Stroke {
    stroke.vertices.push(stroke.vertices[0].clone());
    Stroke { is_closed: true, ..stroke }
}

/// The strokes that lie wholly on a longer or an earlier one, and the others.
fn part_repeats(strokes: Vec<Stroke>) -> (Vec<Stroke>, Vec<Stroke>) {
    let lengths: Vec<f64> = strokes.iter().map(Stroke::length).collect();
    let boxed = |(index, stroke): (usize, &Stroke)| {
        let ([least, most], near) = (stroke.bounds(), NEAR * lengths[index]);
        let corners = [least.add_scalar(-near), most.add_scalar(near)].map(<[f64; 2]>::from);
        GeomWithData::new(Rectangle::from_corners(corners[0], corners[1]), index)
    };
    let tree = RTree::bulk_load(strokes.iter().enumerate().map(boxed).collect());
    let is_repeat = |index: usize| {
        let covers = |other: usize| {
            (lengths[other], index) > (lengths[index], other)
                && (strokes[index].samples(64))
                    .all(|at| strokes[other].distance_to(at) <= NEAR * lengths[index])
        };
        tree.locate_all_at_point(strokes[index].ends()[0].into()).any(|other| covers(other.data))
    };
    let (repeats, kept): (Vec<_>, Vec<_>) = (0..strokes.len()).partition(|&index| is_repeat(index));
    let of = |all: Vec<usize>| all.into_iter().map(|index| strokes[index].clone()).collect();
    (of(repeats), of(kept))
}

fn branching(stroke: &Stroke, end: usize) -> Fault {
    let place = spot(stroke.ends()[end]);
    let what = format!("lines branch or cross near {place}, so that they make no one outline");
    ambiguous(what, OTHER_LAYERS).at(stroke.origin.line)
}

/// Whether a cycle has more area than its gaps could give to a line that runs there and back.
fn encloses(cycle: &Stroke) -> bool {
    cycle.area().abs() > cycle.length() * cycle.gap_length().max(1e-9 * cycle.size())
}

struct Joiner {
    closed: Vec<Stroke>,
    /// Ends that are farther apart do not meet.
    reach: f64,
}

impl Joiner {
    fn graph(&self, strokes: &[Stroke]) -> Graph {
        let mut graph = Graph::new(strokes, |distance, _, _| distance <= self.reach);
        for (index, stroke) in strokes.iter().enumerate() {
            if graph.is_cycle(&vec![(index, false)]) && stroke.length() <= 2.0 * self.reach {
                graph.remove(index);
            }
        }
        graph
    }

    fn core(&self, strokes: &[Stroke]) -> Graph {
        let mut graph = self.graph(strokes);
        graph.prune();
        graph
    }

    /// Keeps some cycles, and gives back the strokes that are in none.
    fn keep(&mut self, mut strokes: Vec<Stroke>, cycles: Vec<(Run, Stroke)>) -> Vec<Stroke> {
        for (run, cycle) in cycles {
            run.iter().for_each(|&(index, _)| strokes[index].vertices.clear());
            self.closed.push(cycle);
        }
        strokes.retain(|stroke| !stroke.vertices.is_empty());
        strokes
    }

    fn cycles(&self, graph: &Graph, strokes: &[Stroke]) -> Vec<(Run, Stroke)> {
        let runs = graph.runs().into_iter().filter(|run| graph.is_cycle(run));
        let cycles = runs.map(|run| (run.clone(), self.along(strokes, &run, true)));
        cycles.filter(|(_, cycle)| encloses(cycle)).collect()
    }

    fn take_cycles(&mut self, strokes: Vec<Stroke>) -> Vec<Stroke> {
        let cycles = self.cycles(&self.core(&strokes), &strokes);
        self.keep(strokes, cycles)
    }

    /// Parts that touch make branches, but a program writes one part after the other.
    fn take_in_order(&mut self, strokes: Vec<Stroke>) -> Vec<Stroke> {
        let runs = self.core(&strokes).cycles_in_order().unwrap_or_default().into_iter();
        let cycles: Vec<_> =
            runs.map(|run| (run.clone(), self.along(&strokes, &run, true))).collect();
        if cycles.iter().all(|(_, cycle)| encloses(cycle)) {
            self.keep(strokes, cycles)
        } else {
            strokes
        }
    }

    fn refuse_branches(&mut self, strokes: &[Stroke]) -> Parsed<()> {
        let core = self.core(strokes);
        let ends = core.strokes().flat_map(|index| [0, 1].map(|end| (index, end)));
        let branch = ends.min_by_key(|&(index, end)| core.degrees(index)[end] < 3);
        branch.map_or(Ok(()), |(index, end)| Err(branching(&strokes[index], end)))
    }

    /// Where parts touch, a repeat is the side of another outline. The other repeats are `unused`.
    fn take_with_repeats(
        &mut self,
        mut strokes: Vec<Stroke>,
        repeats: Vec<Stroke>,
        unused: &mut Counts,
    ) -> Parsed<Vec<Stroke>> {
        let count = strokes.len();
        strokes.extend(repeats);
        let (mut graph, mut sides) = (self.graph(&strokes), HashSet::new());
        for (index, stroke) in strokes.iter().enumerate() {
            let [from, to] = graph.nodes[index];
            if !sides.insert((from.min(to), from.max(to), stroke.is_flat())) && index >= count {
                graph.remove(index);
            }
        }
        graph.prune();
        let mut unsettled = graph.runs().into_iter().filter(|run| !graph.is_cycle(run)).flatten();
        if let Some((index, _)) = unsettled.find(|(index, _)| *index < count) {
            return Err(branching(&strokes[index], 0));
        }
        let cycles = self.cycles(&graph, &strokes);
        let taken: HashSet<_> = cycles.iter().flat_map(|(run, _)| run).map(|it| it.0).collect();
        for index in (count..strokes.len()).filter(|index| !taken.contains(index)) {
            unused.add(&format!("repeated {}", strokes[index].kind));
            strokes[index].vertices.clear();
        }
        Ok(self.keep(strokes, cycles))
    }

    /// The open runs. A tick on one does not cut it in two.
    fn chains(&self, strokes: &[Stroke]) -> Vec<Stroke> {
        let mut graph = self.graph(strokes);
        let is_tick = |index: &usize| matches!(graph.degrees(*index), [1, (3..)] | [(3..), 1]);
        let ticks: Vec<_> = graph.strokes().filter(is_tick).collect();
        ticks.iter().for_each(|&index| graph.remove(index));
        let runs =
            graph.runs().into_iter().chain(ticks.into_iter().map(|index| vec![(index, false)]));
        runs.map(|run| self.along(strokes, &run, false)).collect()
    }

    /// Keeps the chains that show as closed, alone or together, since their gaps are short.
    fn take_broken(&mut self, mut chains: Vec<Stroke>) -> Vec<Stroke> {
        let is_broken = |chain: &mut Stroke| {
            6.0 * (chain.ends()[1] - chain.ends()[0]).norm() < chain.length() && !chain.is_flat()
        };
        for broken in chains.extract_if(.., is_broken) {
            self.closed.push(self.along(&[broken], &vec![(0, false)], true));
        }
        let lengths: Vec<f64> = chains.iter().map(Stroke::length).collect();
        let graph = Graph::new(&chains, |distance, [one, other], is_free| {
            is_free && one != other && 6.0 * distance < lengths[one] + lengths[other]
        });
        let cycles = self.cycles(&graph, &chains);
        self.keep(chains, cycles)
    }

    /// One stroke for a run.
    fn along(&self, strokes: &[Stroke], run: &Run, is_closed: bool) -> Stroke {
        let parts = || run.iter().map(|&(index, _)| &strokes[index]);
        let first = parts().min_by_key(|part| part.origin.order).unwrap_or(&strokes[run[0].0]);
        let mut whole =
            Stroke { vertices: Vec::new(), kind: first.kind.clone(), is_closed, ..*first };
        for (part, &(_, is_backward)) in parts().zip(run) {
            whole.stray = whole.stray.max(part.stray);
            whole.width = whole.width.max(part.width);
            whole.is_rounded |= part.is_rounded;
            whole.is_joined |= run.len() > 1;
            whole.flaw = whole.flaw.or(part.flaw);
            if part.gap_length() > whole.gap_length() {
                whole.gap = part.gap;
            }
            let mut vertices = if is_backward { part.reversed() } else { part.clone() }.vertices;
            self.meet(&mut whole, &mut vertices[0]);
            whole.vertices.extend(vertices);
        }
        if is_closed {
            let mut start = whole.vertices[0].clone();
            self.meet(&mut whole, &mut start);
            whole.vertices[0] = start.clone();
            whole.vertices.push(start);
        }
        whole
    }

    /// Makes one vertex of a stroke's end and the next start, if they are within reach. That is the
    /// one with fewer digits, since a line's end was written and an arc's was worked out.
    fn meet(&self, whole: &mut Stroke, start: &mut [Number; 3]) {
        let Some(end) = whole.vertices.last() else { return };
        let gap = [place_of(end), place_of(start)];
        let (length, digits) =
            ((gap[1] - gap[0]).norm(), |[x, y, _]: &[Number; 3]| x.text().len() + y.text().len());
        if length > whole.gap_length() {
            whole.gap = gap;
        }
        if let Some(end) = whole.vertices.pop_if(|_| length <= self.reach)
            && digits(&end) < digits(start)
        {
            start[..2].clone_from_slice(&end[..2]);
        }
    }
}
