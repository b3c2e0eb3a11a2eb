//! Bounds on the greatest s₁ + s₂ of two cores, by branch and bound over squares.
//!
//! s is the distance from a core's boundary, positive inside. If the sum is positive anywhere, it
//! is greatest at a point of both cores, since a step towards one raises its s as fast as the other's
//! can fall. So an upper bound need hold only there.

use std::collections::BinaryHeap;

use super::solid::{Core, Motion, Solid, View};
use crate::geometry::Vector;
use crate::problem::outline::border::Border;
use crate::problem::outline::real::{Real, norm, sum};
use crate::problem::outline::side::Side;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::guess::egg::{gradient_direction, nearest_on_boundary};
use crate::verify::item::border::Surroundings;
use crate::verify::item::oval::Oval;
use crate::verify::item::slab::{Ranked, Slab};

/// A function Q(y) = value + slope·y + bend·|y|² of the offset from a disc's centre. At each point
/// of the core in that disc, 0 ≤ s ≤ factor·Q.
#[derive(Clone, Copy)]
struct Ceiling {
    value: Interval,
    slope: Point,
    bend: Interval,
    factor: f64,
}

impl Ceiling {
    fn plane(value: Interval, slope: Point) -> Self {
        Self { value, slope, bend: Interval::ZERO, factor: 1.0 }
    }

    /// A ceiling on the sum. The slopes of flush sides cancel in it, and so do the bends of flush arcs.
    fn and(&self, other: &Self) -> Self {
        let (value, slope) = (self.value + other.value, self.slope + other.slope);
        Self { value, slope, bend: self.bend + other.bend, factor: self.factor.max(other.factor) }
    }

    /// Its most over an upright square. That is negative only if the square holds no such point.
    fn over_square(&self, half: f64) -> f64 {
        let rise = (self.slope.x.abs() + self.slope.y.abs()) * half;
        let most = self.value + rise + self.bend.max(Interval::ZERO) * half * half * 2.0;
        (most * self.factor).hi()
    }
}

/// What is proved of one core's s in a disc.
struct Local {
    /// A lower bound on it at the centre.
    least: f64,
    /// About the centre's distance from the boundary.
    distance: f64,
    ceilings: Vec<Ceiling>,
}

impl Local {
    fn new(solid: &Solid, center: Point, radius: f64, hint: f64) -> Self {
        match solid.core {
            Core::Border(border) => Self::of_border(solid, border, center, radius, hint),
            Core::Egg(oval) => Self::of_egg(oval, center, radius),
        }
    }

    fn of_border(solid: &Solid, border: &Border, center: Point, radius: f64, hint: f64) -> Self {
        let mut near = border.surroundings(center, hint, radius);
        near.sides.sort_by(|one, other| one.2.lo().total_cmp(&other.2.lo()));
        let depth = solid.signed(border, center, near.distance);
        // s changes no faster than its point moves.
        let mut ceilings = vec![Ceiling::plane(depth + radius, Point::ZERO)];
        let sign = if solid.is_outside { -1.0 } else { 1.0 };
        let of_side = |(index, side, _): &(usize, Side<Interval>, _)| {
            side_ceiling(border, (*index, side), sign, center, radius, &near)
        };
        ceilings.extend(near.sides.iter().take(4).filter_map(of_side));
        Self { least: depth.lo(), distance: near.distance.hi(), ceilings }
    }

    /// s is at most the distance to any line that the egg lies behind. Where it is not convex,
    /// the top of a trapezoid of its cover will do, if that holds the feet of the disc's points.
    fn of_egg(oval: &Oval, center: Point, radius: f64) -> Self {
        let nearest = nearest_on_boundary(&oval.egg, center.mid());
        let (normal, distance) =
            (gradient_direction(&oval.egg, nearest), (center.mid() - nearest).norm());
        let behind = |normal: Point, offset: Interval| {
            let inward = -normal.with_length(Interval::ONE);
            Ceiling::plane(offset / normal.norm() + inward.dot(center), inward)
        };
        let mut ceilings =
            vec![behind(normal.into(), oval.support_hi(normal.into(), radius / 64.0).into())];
        let (a, width) = (oval.profile.a, 2.0 * (radius + distance));
        let [from, to] =
            [-width, width].map(|step| ((center.x.mid() + step) / a.mid()).clamp(-1.0, 1.0));
        if !oval.is_convex() && from < to {
            let [start, end] = Slab::new(&oval.profile, from, to).corners;
            let up = Point::new(start.y - end.y, end.x - start.x);
            let top = behind(if center.y.mid() < 0.0 { up.mirrored() } else { up }, up.dot(start));
            let feet = center.x + Interval::new(-1.0, 1.0) * (top.value.abs() + radius);
            let is_held = (from == -1.0 || start.x.hi() <= feet.lo())
                && (to == 1.0 || feet.hi() <= end.x.lo());
            ceilings.extend(is_held.then_some(top));
        }
        let least = oval.room_lo(center).unwrap_or_else(|| -oval.distance_hi(center));
        Self { least, distance, ceilings }
    }
}

/// The ceiling from one side, which must span the disc. `sign` is 1 if the core lies to its left.
///
/// s is at most the distance from the side. That is its signed offset, provided that the core has no
/// point of the disc behind the side. It has none if the side enters the disc, and no other passes behind it.
fn side_ceiling(
    border: &Border,
    (index, side): (usize, &Side<Interval>),
    sign: f64,
    center: Point,
    radius: f64,
    near: &Surroundings,
) -> Option<Ceiling> {
    (border.side_count() > 1).then_some(())?;
    side.spans(&sum(&center.into(), &[Interval::new(-radius, radius); 2]))?.then_some(())?;
    let (circle, offset) = (side.circle(), side.offset(&center.into())? * sign);
    let stays_ahead = |(other_index, other, distance): &(usize, Side<Interval>, Interval)| {
        let is_ahead = || {
            let along = other.along(&circle);
            let [first, middle, last] = along.0.map(|it| (it * sign).lo() > 0.0);
            let joints = [border.next(index) == *other_index, border.next(*other_index) == index];
            (first || joints[0]) && middle && (last || joints[1])
                || first && along.roots().is_some_and(|all| all.is_empty())
        };
        *other_index == index || distance.lo() > radius || is_ahead()
    };
    // A stadium's core is a segment, which has no point off its line.
    let is_segment = border.side_count() == 2 && (0..2).all(|k| border.side(k).bulge.is_none());
    let is_proved = is_segment
        || offset.lo() >= radius
        || offset.lo() > -radius && near.sides.iter().all(stays_ahead);
    // The offset is 2F / (|∇F| on the circle + |∇F|). Two arcs that nearly meet must divide alike.
    let (gradient, bend) = (circle.gradient(&center.into()), circle.bend.unwrap_or(Interval::ZERO));
    let (on_circle, here) = (norm(&circle.normal), norm(&gradient));
    let divisor =
        (on_circle + if offset.magnitude() <= 2.0 * radius { on_circle } else { here }).mid();
    let least = on_circle + (here - bend.abs() * radius * 2.0).max(Interval::ZERO);
    let weight = Interval::from(2.0 * sign).over(&divisor.into())?;
    is_proved.then(|| Ceiling {
        value: circle.value(&center.into()) * weight,
        slope: Point::from(gradient).times(weight),
        bend: bend * weight,
        factor: (Interval::from(divisor) / least).hi(),
    })
}

/// An upright square in the host's frame, with about its centre's distance from each boundary.
struct Square {
    center: Vector,
    half: f64,
    distances: [f64; 2],
}

impl Square {
    fn quarters(&self) -> [Self; 4] {
        let (half, distances) = (self.half / 2.0, self.distances.map(|it| it + self.half));
        let steps = [(-half, -half), (half, -half), (-half, half), (half, half)];
        steps.map(|(x, y)| Self { center: self.center + Vector::new(x, y), half, distances })
    }
}

/// The two cores, and the greatest sum that has been proved so far, with its place.
struct Search<'a> {
    view: &'a View<'a>,
    motion: Motion<Interval>,
    best: (f64, Vector),
}

impl Search<'_> {
    /// A lower bound on the sum at a square's centre, and an upper one over its points of both cores.
    fn examine(&mut self, Square { center, half, distances }: Square) -> (f64, Ranked<Square>) {
        let radius = (Interval::from(half) * 1.4143).hi();
        let host = Local::new(self.view.host, center.into(), radius, distances[0]);
        let own_center = self.motion.undone(&Point::from(center).into());
        let mut guest = Local::new(self.view.guest, own_center.into(), radius, distances[1]);
        guest
            .ceilings
            .iter_mut()
            .for_each(|it| it.slope = it.slope.turned(self.motion.turn.into()));
        let lower = (Interval::from(host.least) + guest.least).lo();
        if lower > self.best.0 {
            self.best = (lower, center);
        }
        let is_empty =
            host.ceilings.iter().chain(&guest.ceilings).any(|it| it.over_square(half) < 0.0);
        let sums = host.ceilings.iter().flat_map(|one| guest.ceilings.iter().map(|it| one.and(it)));
        let upper = sums.map(|sum| sum.over_square(half)).fold(f64::INFINITY, f64::min);
        let square = Square { center, half, distances: [host.distance, guest.distance] };
        (lower, Ranked(if is_empty { 0.0 } else { upper }, square))
    }

    /// Follows the best quarter down to the size `finest`. Along a thin ridge, the upper bounds are
    /// all alike, and no centre would come near it.
    fn dive(&mut self, mut square: Square, finest: f64) {
        while square.half > finest {
            let quarters = square.quarters().map(|quarter| self.examine(quarter));
            let best = quarters.into_iter().max_by(|one, other| one.0.total_cmp(&other.0));
            square = best.expect("a square has quarters").1.1;
        }
    }
}

/// Holds `gap` plus the greatest s₁ + s₂, or `gap` if that is more, and gives a point near the deepest.
/// That is `known` to be at most some length. It stops once the upper bound is no more than `enough`.
pub fn overlap(view: &View, gap: Interval, known: f64, enough: f64) -> (Interval, Vector) {
    let mut search = Search { view, motion: view.sharp(), best: (f64::MIN, Vector::zeros()) };
    let (noise, (patience, most)) = (view.noise(), effort(view));
    // A power of two, and a centre on its grid, make every halving exact.
    let bounds = Point::from(search.motion.of(&view.guest.bounds()));
    let half = (2.5 * (bounds - bounds.mid().into()).norm().hi().max(noise)).log2().ceil().exp2();
    let center = (bounds.mid() * 2.0 / half).map(f64::round) * half / 2.0;
    let mut open =
        BinaryHeap::from([search.examine(Square { center, half, distances: [f64::MAX; 2] }).1]);
    let mut splits = 0;
    let upper = loop {
        let Some(Ranked(upper, square)) = open.pop() else { break gap.hi() };
        let upper = (gap + upper.max(0.0)).hi().min(known);
        // A depth that is about the same over a wide area is costly to pin down.
        let ratio =
            [1.001, 1.05, 1.9][usize::from(splits > patience) + usize::from(splits > 8 * patience)];
        let goal = enough.max(ratio * (gap.lo() + search.best.0).max(0.0) + noise);
        if upper <= goal || square.half < noise / 16.0 || splits == most {
            break upper;
        }
        open.extend(
            square.quarters().map(|it| search.examine(it).1).into_iter().filter(|it| it.0 > 0.0),
        );
        splits += 1;
        if splits >= 128 && splits.is_power_of_two() {
            search.dive(square, noise);
        }
    };
    (Interval::new((gap + search.best.0).lo().max(0.0), upper), search.best.1)
}

/// The splits after which wider bounds will do, and the most. Each vertex in a contact takes hundreds.
fn effort(view: &View) -> (usize, usize) {
    match [view.guest.core, view.host.core] {
        [Core::Border(one), Core::Border(other)] => {
            (1_000, 100_000 + 400 * (one.side_count() + other.side_count()))
        }
        _ => (200, 10_000),
    }
}
