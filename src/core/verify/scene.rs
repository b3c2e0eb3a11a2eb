//! Single steps of the proof, for those who adjust a packing until it is certified.

use crate::parallel::*;
use num_rational::BigRational;

use super::item::body::Body;
use super::neighbours::Neighbours;
use super::pair::circles;
use super::pair::parting::Pair;
use super::survey::Survey;
use super::wall::Walls;
use crate::geometry::{Placed, Vector};
use crate::problem::{Container, Packing};

/// A packing's items, ready for questions whose answers are proved.
pub struct Scene<'a> {
    packing: &'a Packing,
    pub(super) bodies: Vec<Body<'a>>,
}

/// Bounds on the greatest depth of any pair, which counts its clearance. Both are 0 if there is none.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub lower: f64,
    pub upper: f64,
    /// Whether there were too many overlaps to look at them all.
    pub pile: bool,
}

/// Two items whose enclosing discs are closer than their clearance, and which are not both fixed.
#[derive(Clone, Copy, Debug)]
pub struct NearPair {
    /// Their places in the packing, from 0.
    pub items: [usize; 2],
    pub are_convex: bool,
    /// If so, `depth` is theirs to full precision.
    pub are_circles: bool,
    /// From a point in the middle of the first to one of the second. An egg's is its centre.
    pub offset: Vector,
    /// A lower bound on the length of `offset`.
    pub distance: f64,
    /// A unit vector from the first to the second.
    pub direction: Vector,
    /// Moving the second this far along `direction` gives their hulls their clearance.
    pub depth: f64,
    /// About the rounding error in `depth`.
    pub noise: f64,
}

impl<'a> Scene<'a> {
    pub fn new(packing: &'a Packing) -> Self {
        Self { packing, bodies: Body::all(packing) }
    }

    /// The items in floating point, measured from the container's centre.
    pub fn placed(&self) -> Vec<Placed> {
        self.bodies.iter().map(Body::placed).collect()
    }

    /// Whether every item is proved convex.
    pub fn is_convex(&self) -> bool {
        self.bodies.iter().all(|body| body.shape.is_convex())
    }

    /// No item has a point farther than this from its middle.
    pub fn greatest_reach(&self) -> f64 {
        self.bodies.iter().map(|body| body.shape.reach()).fold(0.0, f64::max)
    }

    pub fn overlap(&self) -> Overlap {
        let clearance = self.packing.instance().spacing().clearance();
        let Survey { lower, upper, pile, .. } = Survey::of_pairs(&self.bodies, clearance, 0.0);
        Overlap { lower, upper, pile }
    }

    /// An upper bound on how far items and their margins stick out of a container, which is
    /// infinite if that has no size.
    pub fn protrusion(&self, container: &Container) -> f64 {
        let Some(walls) = Walls::new(container) else { return f64::INFINITY };
        if container.center() == self.packing.container().center() {
            return Survey::protrusion(&self.bodies, &walls);
        }
        Survey::protrusion(&Body::about(self.packing, container.center()), &walls)
    }

    /// For each item, what `fold` makes of the near pairs that belong to it. Each belongs to one item.
    pub fn near_pairs<T: Send>(
        &self,
        fold: impl Fn(&mut dyn Iterator<Item = NearPair>) -> T + Sync,
    ) -> Vec<T> {
        let neighbours = Neighbours::new(&self.bodies, |body| body.extent());
        let of_item = |one| {
            let movable = |other: &&Body| !(Body::is_fixed(one) && other.is_fixed());
            let pairs = neighbours.of(one).filter(movable).map(|other| Pair::new(one, other));
            fold(&mut pairs.filter(|pair| pair.disc_depth_hi() > 0.0).map(|pair| describe(&pair)))
        };
        self.bodies.par_iter().map(of_item).collect()
    }
}

/// Each straight wall's outward unit normal and distance from the container's centre, as
/// [x, y, distance] and to about `bits`. A container that is curved or has no size has none.
pub fn wall_lines(container: &Container, bits: u32) -> impl Iterator<Item = [BigRational; 3]> {
    let sides = Walls::new(container).and_then(|walls| match walls {
        Walls::Straight(walls) => Some(walls.precise_sides(bits)),
        Walls::Round(_) | Walls::Ellipse(_) | Walls::Outline(_) => None,
    });
    sides.into_iter().flatten().map(|side| {
        [side.normal.x, side.normal.y, side.offset].map(|part| (&part / &side.length).middle())
    })
}

fn describe(pair: &Pair) -> NearPair {
    let offset = pair.offset.mid();
    let (direction, depth) = match circles::depth(pair) {
        Some(depth) => (offset.try_normalize(0.0).unwrap_or(Vector::x()), depth.hi()),
        None => {
            let parting = pair.parting();
            (parting.direction, parting.upper)
        }
    };
    NearPair {
        items: [pair.first.index, pair.second.index],
        are_convex: pair.is_convex(),
        are_circles: pair.is_two_circles(),
        offset,
        distance: pair.offset.norm().lo(),
        direction,
        depth,
        noise: pair.noise(),
    }
}
