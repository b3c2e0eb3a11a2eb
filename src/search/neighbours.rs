//! Neighbour lists (Verlet, 1967): the contacts that can arise before some body has moved by more
//! than its *skin*.

use super::contact::{PairContacts, PlacedBody, WallContacts};
use super::task::Task;
use crate::geometry::Vector;

/// A body's skin is this share of its own radius and the mean radius together.
const SKIN: f64 = 0.15;

/// Where a body was when the lists were made, and how far it may go from there.
#[derive(Clone, Copy)]
struct Anchor {
    x: f64,
    y: f64,
    angle: f64,
    skin: f64,
}

/// A disc that holds a body and its skin. The sweep reads nothing else, which keeps it in cache.
#[derive(Clone, Copy, Default)]
struct Bound {
    body: u32,
    left: f64,
    x: f64,
    y: f64,
    range: f64,
}

pub struct Neighbours<'a> {
    task: &'a Task<'a>,
    pub pairs: PairContacts<'a>,
    pub walls: WallContacts<'a>,
    /// The cost of one pass over the lists, in units of work.
    pub cost: usize,
    anchors: Vec<Anchor>,
    stretch: Vector,
    wall_skin: f64,
    /// From left to right.
    bounds: Vec<Bound>,
}

impl<'a> Neighbours<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self {
            task,
            pairs: PairContacts::default(),
            walls: WallContacts::new(&task.container.boundary),
            cost: 0,
            anchors: Vec::new(),
            stretch: Vector::zeros(),
            wall_skin: SKIN * task.mean_radius,
            bounds: Vec::new(),
        }
    }

    /// Forgets everything, so that what follows does not depend on earlier work.
    pub fn reset(&mut self, bodies: usize) {
        self.anchors.clear();
        self.pairs.reset(bodies);
        self.bounds.clear();
        self.bounds.extend((0..bodies as u32).map(|body| Bound { body, ..Bound::default() }));
    }

    pub fn are_stale(&self, movable: &[PlacedBody], stretch: Vector) -> bool {
        let has_strayed = |(placed, anchor): (&PlacedBody, &Anchor)| {
            let turn = (placed.heading.angle - anchor.angle).abs();
            let left = anchor.skin - placed.body.measures.lever * turn - placed.swell;
            (placed.x - anchor.x).powi(2) + (placed.y - anchor.y).powi(2) > left * left.abs()
        };
        self.anchors.is_empty()
            || self.task.container.inward_travel(self.stretch, stretch) > self.wall_skin
            || movable.iter().zip(&self.anchors).any(has_strayed)
    }

    /// Lists the first `movable` bodies' contacts with others, and the first `contained` ones' with
    /// the container.
    pub fn rebuild(
        &mut self,
        bodies: &[PlacedBody<'a>],
        movable: usize,
        contained: usize,
        stretch: Vector,
    ) {
        let skin =
            |placed: &PlacedBody| SKIN * (placed.body.measures.radius + self.task.mean_radius);
        let anchor = |(index, placed): (usize, &PlacedBody)| Anchor {
            x: placed.x,
            y: placed.y,
            angle: placed.heading.angle,
            skin: if index < movable { skin(placed) + placed.swell } else { 0.0 },
        };
        self.anchors.clear();
        self.anchors.extend(bodies.iter().enumerate().map(anchor));
        (self.stretch, self.cost) = (stretch, 0);
        self.sort_bounds(bodies);
        self.list_pairs(bodies, movable as u32);
        self.list_walls(&bodies[..contained]);
    }

    fn sort_bounds(&mut self, bodies: &[PlacedBody]) {
        for bound in &mut self.bounds {
            let PlacedBody { body, x, y, .. } = bodies[bound.body as usize];
            let range = body.measures.reach + self.anchors[bound.body as usize].skin;
            *bound = Bound { left: x - range, x, y, range, ..*bound };
        }
        self.bounds.sort_unstable_by(|one, other| one.left.total_cmp(&other.left));
    }

    /// Finds the near pairs by sweep and prune.
    fn list_pairs(&mut self, bodies: &[PlacedBody<'a>], movable: u32) {
        self.pairs.retire();
        for (position, first) in self.bounds.iter().enumerate() {
            let right = first.x + first.range;
            for second in self.bounds[position + 1..].iter().take_while(|next| next.left < right) {
                let span = first.range + second.range;
                let (one, other) = (first.body.min(second.body), first.body.max(second.body));
                if (first.x - second.x).powi(2) + (first.y - second.y).powi(2) > span * span
                    || one >= movable
                {
                    continue;
                }
                let reaches = bodies[one as usize].body.measures.reach
                    + bodies[other as usize].body.measures.reach;
                self.cost += self.pairs.add(bodies, [one, other], span - reaches);
            }
        }
    }

    fn list_walls(&mut self, bodies: &[PlacedBody<'a>]) {
        self.walls.clear();
        let nearest = self.stretch.min() * self.task.container.nearest_wall;
        for (index, (placed, anchor)) in bodies.iter().zip(&self.anchors).enumerate() {
            let range = anchor.skin + self.wall_skin + placed.body.wall_gap;
            let clear = nearest - range - placed.body.measures.reach;
            if placed.center().norm_squared() >= clear * clear.abs() {
                self.cost += self.walls.add(index, placed, self.stretch, range);
            }
        }
    }
}
