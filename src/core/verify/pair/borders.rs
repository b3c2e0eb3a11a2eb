//! Proves that two cores share no area, and how near they come, from their borders alone.
//!
//! A common area would be bounded by sides of the two, each with its own core towards it. If no
//! sides cross, what lies beside a side changes only where the borders touch. So one point is tried
//! beside each stretch of a side that touches, and one for each ring that does not.

use std::collections::BinaryHeap;

use super::solid::{Core, Motion, Solid, View};
use crate::geometry::Vector;
use crate::problem::outline::border::{Border, enclosure, meetings};
use crate::problem::outline::real::{Real, Xy, difference, dot, left, sum};
use crate::problem::outline::side::Side;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{Precise, is_settled};
use crate::verify::guess::outline::closest_approach;
use crate::verify::item::border::Greatest;
use crate::verify::item::oval::Oval;
use crate::verify::item::slab::{Ranked, Slab};

/// How often an egg's cover may be halved.
const MAX_HALVINGS: usize = 20_000;

/// How much of a `gap` the cores lack, or 0, and where, if they are proved to share no area.
/// `host` is the border of the view's host.
pub fn shortfall(view: &View, host: &Border, gap: &Precise) -> Option<(Interval, Vector)> {
    let guest = match view.guest.core {
        Core::Egg(oval) => return of_egg(view, oval, host, gap.to_interval()),
        Core::Border(border) => border,
    };
    if guest.side_count() == 1 {
        (!holds_vertex(view, guest, host, 0)?).then_some(())?;
    } else {
        let touches = stays_outside(view, guest, host, true)?;
        stays_outside(&View::new(view.host, view.guest), host, guest, touches)?;
    }
    let is_needed = gap.sign().is_none_or(|sign| sign.is_ne());
    Some(if is_needed {
        of_sides(view, guest, host, gap)
    } else {
        (Interval::ZERO, Vector::zeros())
    })
}

/// Whether the borders touch, if no side of the guest crosses the host's, or has it on its inner side.
fn stays_outside(view: &View, guest: &Border, host: &Border, may_touch: bool) -> Option<bool> {
    let mut touching = Vec::new();
    let window = view.rough.undone(&host.bounds());
    for (index, side) in may_touch.then(|| guest.sides_near(window)).into_iter().flatten() {
        let exact = || view.exact().side(guest.exact_side(index));
        let cuts = host.cuts(&view.rough.side(side), exact, None).ok()?;
        if !cuts.is_empty() {
            let beside = host.locate_beside(&exact(), cuts, !view.guest.is_outside)?;
            beside.iter().all(|it| it.is_inside == view.host.is_outside).then_some(())?;
            touching.push(guest.ring_of(index));
        }
    }
    touching.dedup();
    for (_, ring) in guest.rings.iter().enumerate().filter(|(k, _)| !touching.contains(k)) {
        (!holds_vertex(view, guest, host, ring.start)?).then_some(())?;
    }
    Some(!touching.is_empty())
}

/// Whether a vertex of the guest lies in the host's interior.
fn holds_vertex(view: &View, guest: &Border, host: &Border, index: usize) -> Option<bool> {
    view.host.holds(host, view.rough.of(&guest.side(index).from), None).or_else(|| {
        let point = view.exact().of(&guest.exact_side(index).from);
        view.host.holds(host, enclosure(&point), Some(&point))
    })
}

impl Solid<'_> {
    /// Whether a point lies in the interior of its core, which has this border.
    pub fn holds(
        &self,
        border: &Border,
        point: Xy<Interval>,
        exact: Option<&Xy<Precise>>,
    ) -> Option<bool> {
        let bounds = border.bounds();
        if !(bounds[0].meets(point[0]) && bounds[1].meets(point[1])) || border.side_count() == 1 {
            return Some(self.is_outside);
        }
        border.locate(point, exact, None).map(|it| it.sides == 0 && it.is_inside != self.is_outside)
    }

    /// Holds how deep a point lies in its core, given the point's distance from the border.
    pub fn signed(&self, border: &Border, point: Point, distance: Interval) -> Interval {
        match self.holds(border, point.into(), None) {
            Some(true) => distance,
            Some(false) => -distance,
            None => distance.hull(-distance),
        }
    }
}

/// A box that is wider by `length` all round.
fn grown(bounds: &Xy<Interval>, length: Interval) -> Xy<Interval> {
    sum(bounds, &[length.hull(-length); 2])
}

/// How much of a gap two sides lack, if they do not cross. The first may be a single point.
fn lack<T: Real>(one: &Side<T>, other: &Side<T>, is_point: bool, gap: &T) -> Interval {
    let mut lack = Greatest::NOTHING;
    match is_point {
        true => other.offer_point(&one.from, gap, &mut lack),
        false => other.offer_side(one, gap, &mut lack),
    }
    lack.bounds()
}

fn of_sides(view: &View, guest: &Border, host: &Border, gap: &Precise) -> (Interval, Vector) {
    let (rough_gap, is_point) = (gap.to_interval(), guest.side_count() == 1);
    let (mut most, mut nearest) = (Interval::ZERO, None);
    for (index, side) in guest.sides_near(view.rough.undone(&grown(&host.bounds(), rough_gap))) {
        let side = view.rough.side(side);
        for (other_index, other) in host.sides_near(grown(&side.bounds(), rough_gap)) {
            let mut depth = lack(&side, &other, is_point, &rough_gap);
            if depth.hi() > most.lo() && !is_settled(depth) {
                let exact = view.exact().side(guest.exact_side(index));
                depth = lack(&exact, &host.exact_side(other_index), is_point, gap);
            }
            if depth.hi() > most.hi() {
                nearest = Some((side.clone(), other));
            }
            most = most.max(depth);
        }
    }
    (most, nearest.map_or(Vector::zeros(), |(one, other)| closest_approach(&one, &other)))
}

/// Covers an egg with trapezoids, and halves the one that lacks the most.
fn of_egg(view: &View, oval: &Oval, host: &Border, gap: Interval) -> Option<(Interval, Vector)> {
    let motion = view.sharp();
    let rank = |slab: Slab| {
        Ranked(of_trapezoid(view.host, host, &motion, &slab, gap).unwrap_or(f64::INFINITY), slab)
    };
    let mut open = BinaryHeap::from([rank(Slab::whole(&oval.profile))]);
    let (mut lower, mut place) = (0.0, Vector::zeros());
    for halvings in 0.. {
        let Ranked(upper, slab) = open.pop()?;
        if upper <= 0.0 {
            break;
        }
        for point in [slab.on_boundary, slab.on_boundary.mirrored()] {
            let point = Point::from(motion.of(&point.into()));
            let depth =
                view.host.signed(host, point, host.surroundings(point, f64::MAX, 0.0).distance);
            (depth.lo() <= 0.0).then_some(())?;
            if (gap + depth).lo() > lower {
                (lower, place) = ((gap + depth).lo(), point.mid());
            }
        }
        let is_sharp = lower > 0.0 && upper <= 1.001 * lower + view.noise();
        match slab.halves(&oval.profile).filter(|_| !is_sharp && halvings < MAX_HALVINGS) {
            Some(halves) => open.extend(halves.map(rank)),
            None => return upper.is_finite().then(|| (Interval::new(lower, upper), place)),
        }
    }
    Some((Interval::ZERO, place))
}

/// At least as much of a gap as a slab's trapezoid lacks, if it is proved to miss the host.
fn of_trapezoid(
    host: &Solid,
    border: &Border,
    motion: &Motion<Interval>,
    slab: &Slab,
    gap: Interval,
) -> Option<f64> {
    let [start, end] = slab.corners;
    let corners = [end, start, start.mirrored(), end.mirrored()].map(|it| motion.of(&it.into()));
    let sides =
        [0, 1, 2, 3].map(|k| Side { from: corners[k], to: corners[(k + 1) % 4], bulge: None });
    let bounds = [0, 1].map(|k| corners.iter().fold(corners[0][k], |all, it| all.hull(it[k])));
    (!host.holds(border, corners[0], None)?).then_some(())?;
    let mut most = 0.0;
    for (_, other) in border.sides_near(grown(&bounds, gap)) {
        let is_beyond =
            |side: &Side<_>| dot(&left(&side.chord()), &difference(&other.from, &side.from)).sign();
        sides.iter().any(|side| is_beyond(side).is_some_and(|sign| sign.is_lt())).then_some(())?;
        for side in &sides {
            meetings(side, &other)?.is_empty().then_some(())?;
            most = if gap == Interval::ZERO {
                most
            } else {
                lack(side, &other, false, &gap).hi().max(most)
            };
        }
    }
    Some(most)
}

/// A lower bound on how deep the guest's border goes into the host, from the exact numbers, and
/// where. It tries each side's start and middle, which shows an overlap that is too thin for floats.
pub fn deepest_probe(view: &View, guest: &Border, host: &Border) -> Option<(f64, Vector)> {
    let (motion, noise) = (view.sharp(), view.noise());
    let depth = |index: usize, halves: i32| {
        let rough = motion.side(guest.side(index)).point_at(&(f64::from(halves) / 2.0).into())?;
        let near = host.surroundings(rough.into(), f64::MAX, noise);
        (view.host.signed(host, rough.into(), near.distance).hi() >= 0.0).then_some(())?;
        let point =
            view.exact().side(guest.exact_side(index)).point_at(&Precise::ratio(halves, 2))?;
        view.host.holds(host, enclosure(&point), Some(&point))?.then_some(())?;
        let mut lack = Greatest::NOTHING;
        for (other, ..) in near.sides.iter().filter(|it| it.2.lo() <= near.distance.hi()) {
            host.exact_side(*other).offer_point(&point, &Precise::whole(0), &mut lack);
        }
        Some((-lack.bounds().hi(), Point::from(rough).mid())).filter(|_| !near.sides.is_empty())
    };
    let probes = (0..guest.side_count()).flat_map(|index| [(index, 0), (index, 1)]);
    probes.filter_map(|(index, halves)| depth(index, halves)).max_by(|a, b| a.0.total_cmp(&b.0))
}
