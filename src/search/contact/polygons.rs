//! The energy of two polygons, by the separating axis theorem.
//!
//! Their penetration depth has a kink wherever two sides are flush, which is just where polygons
//! come to rest, and L-BFGS stalls on it. So a side's cost is Σ depth² over *all* the other
//! polygon's corners behind it, and the pair's is that of its cheapest side. The kinks of a minimum
//! of smooth functions are ridges, on which no minimiser comes to rest.

use super::newton::least_on_arc;
use super::terms::{PairTerm, Posed};
use crate::geometry::{Vector, left_of};
use crate::search::body::{Faceted, Penetration, Side};
use crate::search::direction::{Direction, Extent};

/// A side is taken to be still the cheapest for up to this many evaluations, while its cost stays
/// within this ratio of what it was. If it no longer is, the energy is only a little too high.
const TRUSTED_EVALUATIONS: u8 = 6;
const TRUSTED_RATIO: f64 = 1.5;

/// A pair's last cheapest side. Any value will do as a first guess.
#[derive(Clone, Copy, Default)]
pub struct Memory {
    /// Which polygon has the side, and its index there.
    of_second: bool,
    index: u16,
    /// Its cost when all sides were last tried, and for how much longer that will do.
    cost: f64,
    trust: u8,
}

/// A pair as seen by the polygon whose sides are tried, the *owner*.
struct View<'a> {
    owner: &'a Faceted,
    other: &'a Faceted,
    /// The other's centre and heading, in the owner's frame.
    offset: Vector,
    heading: Direction,
    /// The distance that the two cores should keep.
    distance: f64,
}

impl<'a> View<'a> {
    #[inline(always)]
    fn new(owner: Posed<'a, Faceted>, other: Posed<'a, Faceted>, slack: f64) -> Self {
        let heading = owner.at.heading.to_local(other.at.heading.vector());
        let angle = other.at.heading.angle - owner.at.heading.angle;
        Self {
            owner: owner.outline,
            other: other.outline,
            offset: owner
                .at
                .heading
                .to_local(Vector::new(other.at.x - owner.at.x, other.at.y - owner.at.y)),
            heading: Direction { angle, cos: heading.x, sin: heading.y },
            distance: owner.outline.rounding + other.outline.rounding + slack,
        }
    }

    /// The pair as the other sees it.
    #[inline(always)]
    fn reversed(&self) -> Self {
        let Direction { angle, cos, sin } = self.heading;
        let (offset, heading) =
            (-self.heading.to_local(self.offset), Direction { angle: -angle, cos, sin: -sin });
        Self { owner: self.other, other: self.owner, offset, heading, distance: self.distance }
    }

    /// A side's line in the other's frame, as the normal and level that its corners must not pass.
    #[inline(always)]
    fn line(&self, Side { normal, offset }: Side) -> (Vector, f64) {
        let level = normal.vector().dot(&self.offset) - offset - self.distance;
        (-self.heading.to_local(normal.vector()), level)
    }

    #[inline(always)]
    fn penetration(&self, side: Side) -> Penetration {
        let (normal, level) = self.line(side);
        self.other.penetration(normal, level)
    }

    /// A point of the other's frame, in the owner's.
    #[inline(always)]
    fn to_owner(&self, point: Vector) -> Vector {
        self.offset + self.heading.to_world(point)
    }

    /// The other's corner that lies deepest behind a side, in the owner's frame.
    #[inline(always)]
    fn deepest(&self, side: Side) -> Vector {
        self.to_owner(self.other.corners[self.other.farthest_corner(self.line(side).0)])
    }

    /// The cheapest side but `known`, if it is cheaper than `best`, which is then updated.
    ///
    /// `probes` are points of the other's core. Their depths alone rule out most sides.
    #[inline(always)]
    fn cheaper_side<const N: usize>(
        &self,
        probes: [Vector; N],
        known: Option<usize>,
        best: &mut Penetration,
    ) -> Option<usize> {
        let mut cheapest = None;
        for (index, side) in self.owner.sides_cheaper_than(best.squares, probes, self.distance) {
            if Some(index) != known {
                let found = self.penetration(side);
                if found.squares < best.squares {
                    (*best, cheapest) = (found, Some(index));
                }
            }
        }
        if self.owner.has_few_corners() {
            return cheapest;
        }
        self.cheaper_neighbour(cheapest.or(known), best).or(cheapest)
    }

    /// Walks along the sides of a polygon with many, for as long as they get cheaper than `best`.
    #[inline(never)]
    fn cheaper_neighbour(&self, from: Option<usize>, best: &mut Penetration) -> Option<usize> {
        let facing = || {
            let nearest = self.other.farthest_corner(-self.heading.to_local(self.offset));
            self.owner.farthest_corner(self.to_owner(self.other.corners[nearest]))
        };
        let mut index = from.unwrap_or_else(facing);
        let mut here = self.penetration(self.owner.sides[index]);
        for step in [Faceted::after, Faceted::before] {
            loop {
                let next = self.penetration(self.owner.sides[step(self.owner, index)]);
                if next.squares >= here.squares {
                    break;
                }
                (index, here) = (step(self.owner, index), next);
            }
        }
        (here.squares < best.squares).then(|| {
            *best = here;
            index
        })
    }

    /// The best line around a rounded corner, if the other lies past that end of side `index`.
    #[inline(never)]
    fn around_corner(&self, index: usize) -> Option<Side> {
        let (owner, side) = (self.owner, self.owner.sides[index]);
        let (deepest, tangent) = (self.deepest(side), left_of(side.normal.vector()));
        let past = |corner: usize| tangent.dot(&(deepest - owner.corners[corner]));
        let corner = match (past(index) < 0.0, past(owner.after(index)) > 0.0) {
            (true, _) => index,
            (_, true) => owner.after(index),
            _ => return None,
        };
        let pivot = owner.corners[corner];
        let through_pivot =
            |normal: Direction| Side { normal, offset: normal.vector().dot(&pivot) };
        let from_pivot = self.heading.to_local(self.offset - pivot);
        // The cost's square root has the same minimiser, and is closer to a parabola.
        let root_of_cost = |normal: Direction| {
            let (inward, level) = self.line(through_pivot(normal));
            let (mut squares, mut slope, mut bend) = (f64::MIN_POSITIVE, 0.0, 0.0);
            self.other.visit_beyond(inward, level, |point, depth| {
                if depth > 0.0 {
                    let arm = inward.perp(&(point + from_pivot));
                    squares += depth * depth;
                    slope += depth * arm;
                    bend += arm * arm + depth * (self.distance - depth);
                }
            });
            Extent { value: squares, slope, bend: bend - slope * slope / squares }
        };
        let cone = owner.normal_cone(corner, side.normal.angle);
        Some(through_pivot(least_on_arc(side.normal, cone, root_of_cost).0))
    }

    /// The term for a side, with the owner as the first body. `heading` is the owner's.
    #[inline(always)]
    fn term(
        &self,
        index: usize,
        mut found: Penetration,
        heading: Direction,
        is_rounded: bool,
    ) -> Option<PairTerm> {
        let mut side = self.owner.sides[index];
        if is_rounded
            && found.sum > 0.0
            && let Some(line) = self.around_corner(index)
        {
            let around = self.penetration(line);
            if around.squares < found.squares {
                (side, found) = (line, around);
            }
        }
        let normal = side.normal.vector();
        let by_others_turn = -self.heading.to_world(found.moment).perp(&normal);
        // Turning both together about the owner's centre changes nothing.
        let by_owners_turn = found.sum * self.offset.perp(&normal) - by_others_turn;
        (found.sum > 0.0).then(|| PairTerm {
            squares: found.squares,
            by_shift: (heading.to_world(normal) * found.sum).into(),
            by_turns: [by_owners_turn, by_others_turn],
            by_swell: found.sum,
        })
    }
}

/// The side in `last` as its owner sees it, and the corners that lie behind it.
#[inline(always)]
fn recall<'a>(
    first: Posed<'a, Faceted>,
    second: Posed<'a, Faceted>,
    last: &Memory,
    slack: f64,
) -> (View<'a>, Penetration) {
    let view = if last.of_second {
        View::new(second, first, slack)
    } else {
        View::new(first, second, slack)
    };
    let found = view.penetration(view.owner.sides[usize::from(last.index)]);
    (view, found)
}

/// Tries all the sides, starting from what [`recall`] gave, and leaves the cheapest in `last`.
#[inline(always)]
fn find_cheapest<'a>(
    view: View<'a>,
    mut best: Penetration,
    last: &mut Memory,
) -> (View<'a>, Penetration) {
    let (known, pressed) = (usize::from(last.index), view.to_owner(best.moment / best.sum));
    let index = view.cheaper_side([pressed], Some(known), &mut best).unwrap_or(known);
    let reverse = view.reversed();
    let ends =
        [index, view.owner.after(index)].map(|end| reverse.to_owner(view.owner.corners[end]));
    let cheaper = reverse.cheaper_side(ends, None, &mut best);
    last.of_second ^= cheaper.is_some();
    last.index = cheaper.unwrap_or(index) as u16;
    (if cheaper.is_some() { reverse } else { view }, best)
}

/// Whether no side keeps two polygons `distance` apart. `last` may be another pair's, and is updated.
#[inline(always)]
pub fn may_be_within(
    first: Posed<Faceted>,
    second: Posed<Faceted>,
    last: &mut Memory,
    distance: f64,
) -> bool {
    let sides = if last.of_second { second } else { first }.outline.sides.len();
    *last = Memory { index: last.index.min(sides as u16 - 1), trust: 0, ..*last };
    let (view, found) = recall(first, second, last, distance);
    found.sum > 0.0 && find_cheapest(view, found, last).1.sum > 0.0
}

/// The term of two polygons that should be `slack` apart, or `None` if they are.
///
/// `last` is updated. Its side usually still separates them, or is still the cheapest.
#[inline(always)]
pub fn term(
    first: Posed<Faceted>,
    second: Posed<Faceted>,
    last: &mut Memory,
    slack: f64,
) -> Option<PairTerm> {
    let (mut view, mut best) = recall(first, second, last, slack);
    if best.sum == 0.0 {
        return None;
    }
    if last.trust > 0
        && best.squares < TRUSTED_RATIO * last.cost
        && last.cost < TRUSTED_RATIO * best.squares
    {
        last.trust -= 1;
    } else {
        (view, best) = find_cheapest(view, best, last);
        (last.cost, last.trust) = (best.squares, TRUSTED_EVALUATIONS);
    }
    let heading = if last.of_second { second } else { first }.at.heading;
    // Swelling leaves sharp corners sharp, or the energy would jump as the swell passes 0.
    let is_rounded = view.distance > first.at.swell + second.at.swell;
    let term = view.term(usize::from(last.index), best, heading, is_rounded)?;
    Some(if last.of_second { term.reversed() } else { term })
}
