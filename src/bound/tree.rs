//! Branch and bound, depth first, on every thread of the pool that it runs in.
//!
//! The target only ever falls, and a leaf that refutes one size refutes all smaller ones. So the
//! search can lower its aim at any time, and keep all that it has proved.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::branching::{Brancher, Choice, parts};
use super::closing::{close, close_by_ring};
use super::program::{Node, Program};
use super::trace::{Spool, Trace};
use crate::geometry::Pose;
use crate::verify::bound::{Claim, Refuted, Relaxation, Span, Tables};

/// No deeper node is split.
const DEEPEST: usize = 1500;
/// The stack that a thread needs for that depth, several times over since it may steal other work.
pub const STACK_BYTES: usize = 64 << 20;

/// Is given the bodies' poses in a near packing, and may answer with a lower target. It must not
/// wait for a pool on its caller's thread, which would take up more nodes meanwhile.
pub type Improver<'a> = &'a (dyn Fn(&[Pose]) -> Option<f64> + Sync);

/// What to prove.
#[derive(Clone, Copy)]
pub struct Aim<'a> {
    /// The size to refute, if that can be done.
    pub target: f64,
    /// Refuting only this size is of no use.
    pub floor: f64,
    /// The share by which the target passes under a size that cannot be refuted.
    pub step: f64,
    pub improver: Option<Improver<'a>>,
    pub most_nodes: u64,
    pub keeps_tree: bool,
}

/// A tree that the proof has accepted.
#[derive(Debug)]
pub struct Tree {
    pub claim: Claim,
    /// The places of its items in the instance.
    pub items: Vec<usize>,
    pub scale: f64,
    pub is_whole: bool,
    pub root: Vec<Span>,
    pub bytes: Option<(Trace, Spool)>,
}

/// One thread's tables each. They outlast a search, to serve the next of the same bodies.
pub struct Workers<'a>(Vec<Mutex<Tables<'a>>>);

impl<'a> Workers<'a> {
    /// With one, the search stays on its caller's thread.
    pub fn new(relaxation: &'a Relaxation, threads: usize) -> Self {
        Self((0..threads).map(|_| Mutex::new(Tables::new(relaxation))).collect())
    }

    fn own(&self) -> MutexGuard<'_, Tables<'a>> {
        let thread = rayon::current_thread_index().unwrap_or(0) % self.0.len();
        self.0[thread].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Search<'a, 's> {
    program: Program<'a>,
    brancher: Brancher,
    workers: &'s Workers<'a>,
    aim: Aim<'s>,
    /// A positive float's bits, which are in its order.
    target: AtomicU64,
    nodes: AtomicU64,
    /// How often in a row the improver has not helped. One thread at a time calls it.
    misses: Mutex<u32>,
    spool: Option<Spool>,
}

/// A subtree that the proof has accepted.
struct Closed<'a> {
    refuted: Refuted<'a>,
    trace: Trace,
}

/// Tells the work below a node that one child has made the others needless.
struct Needless<'a> {
    is_set: AtomicBool,
    above: Option<&'a Self>,
}

impl Needless<'_> {
    fn applies(&self) -> bool {
        std::iter::successors(Some(self), |flag| flag.above).any(|flag| flag.is_set.load(Relaxed))
    }
}

/// A child box, before and after its subtree is explored.
struct Child<'a> {
    open: Option<Node>,
    closed: Option<Closed<'a>>,
}

impl<'a, 's> Search<'a, 's> {
    pub fn new(relaxation: &'a Relaxation, workers: &'s Workers<'a>, aim: Aim<'s>) -> Option<Self> {
        let program = Program::new(relaxation, aim.target).filter(|_| aim.target > aim.floor)?;
        Some(Self {
            brancher: Brancher::new(&program),
            program,
            workers,
            aim,
            target: AtomicU64::new(aim.target.to_bits()),
            nodes: AtomicU64::new(0),
            misses: Mutex::new(0),
            spool: aim.keeps_tree.then(Spool::new),
        })
    }

    pub fn target(&self) -> f64 {
        f64::from_bits(self.target.load(Relaxed))
    }

    /// At the floor, the search ends with nothing.
    pub fn lower_target(&self, size: f64) {
        self.target.fetch_min(size.max(self.aim.floor).to_bits(), Relaxed);
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// What is proved, and the tree's bytes if they are kept.
    pub fn run(&self) -> Option<(Claim, Trace)> {
        let mut root = self.program.node(self.program.root.clone());
        let never = Needless { is_set: AtomicBool::new(false), above: None };
        let closed = self.close(&mut root).or_else(|| self.explore(root, 0, &never))?;
        Some((closed.refuted.claim()?, closed.trace))
    }

    /// The tree of what [`Self::run`] gave.
    pub fn into_tree(self, (claim, trace): (Claim, Trace)) -> Tree {
        let Program { relaxation, root, .. } = self.program;
        Tree {
            claim,
            items: relaxation.items().to_vec(),
            scale: relaxation.scale(),
            is_whole: relaxation.is_whole(),
            root,
            bytes: self.spool.map(|spool| (trace, spool)),
        }
    }

    fn close(&self, node: &mut Node) -> Option<Closed<'a>> {
        if self.nodes.fetch_add(1, Relaxed) >= self.aim.most_nodes {
            self.lower_target(self.aim.floor);
        }
        let (target, is_kept) = (self.target(), self.spool.is_some());
        let (refuted, trace) = match close(&self.program, &mut self.workers.own(), node, target) {
            Some((refuted, leaf)) => (refuted, is_kept.then(|| Trace::leaf(&leaf))),
            None => {
                let (refuted, ring) = close_by_ring(&self.program, node, target)?;
                (refuted, is_kept.then(|| Trace::ring(ring)))
            }
        };
        Some(Closed { refuted, trace: trace.unwrap_or_default() })
    }

    /// Refutes a node that its own program could not, at a lower target if need be.
    fn explore(&self, mut node: Node, depth: usize, needless: &Needless) -> Option<Closed<'a>> {
        let (mut step, mut is_solved) = (self.aim.step, self.program.size(&node) <= self.target());
        loop {
            let target = self.target();
            if target <= self.aim.floor || needless.applies() {
                return None;
            }
            if let Some(closed) = (!is_solved).then(|| self.close(&mut node)).flatten() {
                return Some(closed);
            }
            is_solved = false;
            let size = self.program.size(&node).min(target);
            match self.brancher.choose(&self.program, &node, target) {
                Choice::Split(place) if depth < DEEPEST => {
                    return self.split(node, place, depth, needless);
                }
                Choice::Packing if self.improves(&node, target) => {}
                // The packing's true size lies a little above the program's.
                Choice::Packing if target - size > step * target => {
                    self.lower_target(size + (target - size) / 4.0);
                }
                Choice::Split(_) | Choice::Packing | Choice::Stuck => {
                    self.lower_target(size * (1.0 - step / 2.0));
                    step *= 2.0;
                }
            }
        }
    }

    /// Whether a near packing has led to a lower target than the one that it was met at.
    fn improves(&self, node: &Node, target: f64) -> bool {
        let Some(improver) = self.aim.improver else { return false };
        let mut misses = self.misses.lock().unwrap_or_else(PoisonError::into_inner);
        if self.target() == target && *misses < 3 {
            let poses: Vec<Pose> =
                (0..self.program.bodies()).map(|k| self.program.pose(node, k)).collect();
            improver(&poses).into_iter().for_each(|size| self.lower_target(size));
            *misses = if self.target() < target { 0 } else { *misses + 1 };
        }
        self.target() < target
    }

    fn split(
        &self,
        mut node: Node,
        place: usize,
        depth: usize,
        above: &Needless,
    ) -> Option<Closed<'a>> {
        node.simplex.refactorise();
        let parts = parts(self.program.variables[place].0, node.spans[place]);
        // A proof that does not use the split serves the whole box. That disposes of rattlers.
        let suffices = |closed: &mut Closed| !closed.refuted.depends_on(place);
        let mut children = Vec::with_capacity(parts.len());
        for &part in &parts {
            let mut child = self.program.child(&node, place, part);
            let mut closed = self.close(&mut child);
            if let Some(whole) = closed.take_if(suffices) {
                return Some(whole);
            }
            children.push(Child { open: closed.is_none().then_some(child), closed });
        }
        drop(node);

        let mut open: Vec<&mut Child> =
            children.iter_mut().filter(|it| it.open.is_some()).collect();
        let size = |child: &Child| child.open.as_ref().map_or(0.0, |node| node.simplex.objective());
        open.sort_by(|one, other| size(one).total_cmp(&size(other)));
        let needless = Needless { is_set: AtomicBool::new(false), above: Some(above) };
        self.each(&mut open, &|child| {
            child.closed =
                child.open.take().and_then(|node| self.explore(node, depth + 1, &needless));
            if child.closed.as_mut().is_some_and(suffices) {
                needless.is_set.store(true, Relaxed);
            }
        });
        if let Some(whole) = children.iter_mut().find_map(|child| child.closed.take_if(suffices)) {
            return Some(whole);
        }
        self.joined(children, place, &parts)
    }

    /// Does the work for each child, the first one first, and lets idle threads take the rest.
    fn each(&self, children: &mut [&mut Child<'a>], work: &(dyn Fn(&mut Child<'a>) + Sync)) {
        match children {
            [first, rest @ ..] if !rest.is_empty() && self.workers.0.len() > 1 => {
                rayon::join(|| work(first), || self.each(rest, work));
            }
            _ => children.iter_mut().for_each(|child| work(child)),
        }
    }

    fn joined(&self, children: Vec<Child<'a>>, place: usize, parts: &[Span]) -> Option<Closed<'a>> {
        let mut trace =
            self.spool.as_ref().map_or_else(Trace::default, |_| Trace::split(place, parts));
        let mut whole: Option<Refuted> = None;
        for child in children {
            let Closed { refuted, trace: own } = child.closed?;
            whole = Some(match whole {
                Some(before) => before.joined(&refuted, place)?,
                None => refuted,
            });
            if let Some(spool) = &self.spool {
                trace.append(own, spool);
            }
        }
        Some(Closed { refuted: whole?, trace })
    }
}
