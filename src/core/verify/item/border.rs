//! Proved distances and extents of sides, and of whole outlines, in their own frame.

use std::cell::Cell;
use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::BinaryHeap;

use super::slab::{MAX_HALVINGS, Ranked};
use crate::problem::outline::border::Border;
use crate::problem::outline::real::{Real, Xy, difference, dot, left, norm, scaled, sum};
use crate::problem::outline::side::Side;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{Precise, is_settled};

/// Bounds on the greatest of some values, each of which may or may not count.
pub struct Greatest {
    lower: f64,
    upper: f64,
}

impl Greatest {
    pub const NOTHING: Self = Self { lower: f64::MIN, upper: f64::MIN };

    /// Takes in a value, which is worked out only if it may count.
    fn offer(&mut self, counts: Option<bool>, value: impl FnOnce() -> Option<Interval>) {
        if counts != Some(false) {
            let value = value().unwrap_or(Interval::WHOLE_LINE);
            self.upper = self.upper.max(value.hi());
            self.lower = if counts.is_some() { self.lower.max(value.lo()) } else { self.lower };
        }
    }

    pub fn bounds(&self) -> Interval {
        Interval::new(self.lower, self.upper)
    }
}

/// Whether both hold, where either may be unknown.
fn both(one: Option<bool>, other: Option<bool>) -> Option<bool> {
    if one == Some(false) || other == Some(false) { Some(false) } else { one.and(other) }
}

impl<T: Real> Side<T> {
    /// Whether `start` points past the normal at its start, and `end` short of the one at its end.
    /// Past a half circle, either is enough.
    fn is_between(&self, start: &Xy<T>, end: &Xy<T>) -> Option<bool> {
        let [first, last] = self.tangents();
        let is_past = dot(start, &first).sign().map(|sign| sign != Less);
        let is_short = dot(end, &last).sign().map(|sign| sign != Greater);
        let not = |truth: Option<bool>| truth.map(|truth| !truth);
        match self.half_sweep().map_or(Some(Greater), |([cos, _], _)| cos.sign()) {
            Some(Less) => not(both(not(is_past), not(is_short))),
            Some(_) => both(is_past, is_short),
            None => is_past.filter(|_| is_past == is_short),
        }
    }

    /// Whether it holds the point of its line or circle that is nearest to `point`.
    pub fn spans(&self, point: &Xy<T>) -> Option<bool> {
        self.is_between(&difference(point, &self.from), &difference(point, &self.to))
    }

    /// Whether an arc has a point in this direction from its centre.
    fn faces(&self, direction: &Xy<T>) -> Option<bool> {
        self.is_between(direction, direction)
    }

    /// A point's distance to the left of its line or circle. For a circle, that is
    /// (R² − ρ²)/(R + ρ), and the function's gradient is in proportion to ρ.
    pub fn offset(&self, point: &Xy<T>) -> Option<T> {
        let circle = self.circle();
        circle
            .value(point)
            .doubled()
            .over(&norm(&circle.normal).plus(&norm(&circle.gradient(point))))
    }

    /// An arc's centre and radius.
    fn disc(&self) -> Option<(Xy<T>, T)> {
        let circle = self.circle();
        let spoke = scaled(&circle.normal, &T::whole(1).over(&circle.bend?.doubled())?);
        Some((difference(&self.from, &spoke), norm(&spoke)))
    }

    /// Offers `gap` less each distance from a point that could be the least.
    pub fn offer_point(&self, point: &Xy<T>, gap: &T, lack: &mut Greatest) {
        let less = |distance: T| gap.minus(&distance).enclosure();
        for end in [&self.from, &self.to] {
            lack.offer(Some(true), || Some(less(norm(&difference(point, end)))));
        }
        lack.offer(self.spans(point), || Some(less(self.offset(point)?.absolute())));
    }

    /// The same for a side that it does not cross. They are nearest at an end of one, or else on
    /// a normal to both, which passes through an arc's centre.
    pub fn offer_side(&self, other: &Self, gap: &T, lack: &mut Greatest) {
        for (one, other) in [(self, other), (other, self)] {
            [&one.from, &one.to].into_iter().for_each(|end| other.offer_point(end, gap, lack));
        }
        let (arc, other) = if self.bulge.is_some() { (self, other) } else { (other, self) };
        if arc.bulge.is_some() && arc.offer_normals(other, gap, lack).is_none() {
            lack.offer(None, || None);
        }
    }

    fn offer_normals(&self, other: &Self, gap: &T, lack: &mut Greatest) -> Option<()> {
        let less = |distance: T| gap.minus(&distance.absolute()).enclosure();
        let ((center, radius), signs) = (self.disc()?, [-1, 1].map(T::whole));
        for sign in &signs {
            let spoke = radius.times(sign);
            if other.bulge.is_none() {
                let faces = self.faces(&scaled(&left(&other.chord()), sign));
                let distance = || Some(less(other.offset(&center)?.plus(&spoke)));
                lack.offer(both(faces, other.spans(&center)), distance);
                continue;
            }
            let (other_center, other_radius) = other.disc()?;
            let line = difference(&other_center, &center);
            // Arcs about one centre are as near at an end as anywhere.
            for other_sign in signs.iter().filter(|_| dot(&line, &line).sign() != Some(Equal)) {
                let counts =
                    both(self.faces(&scaled(&line, sign)), other.faces(&scaled(&line, other_sign)));
                let distance = || norm(&line).plus(&other_radius.times(other_sign)).minus(&spoke);
                lack.offer(counts, || Some(less(distance())));
            }
        }
        Some(())
    }

    /// Offers a rising `measure` of each value of direction·q that could be its greatest, but for
    /// that at its end, where the next side starts.
    fn offer_support(
        &self,
        direction: &Xy<T>,
        measure: impl Fn(T) -> Interval,
        most: &mut Greatest,
    ) {
        most.offer(Some(true), || Some(measure(dot(&self.from, direction))));
        let Some(bulge) = &self.bulge else { return };
        // From the arc's middle, since a flat arc's centre would cancel against its radius.
        let value = || {
            let (chord, radius) = (self.chord(), self.disc()?.1);
            let unit = scaled(&chord, &T::whole(1).over(&norm(&chord))?);
            let (along, length) = (dot(&unit, direction), norm(direction));
            let outward = dot(&left(&unit), direction).times(&T::whole(-(bulge.sign()? as i32)));
            let twice = difference(&sum(&self.from, &self.to), &scaled(&left(&chord), bulge));
            let rest = match outward.sign() {
                Some(Greater) => along.times(&along).over(&length.plus(&outward))?,
                _ => length.minus(&outward),
            };
            Some(measure(dot(&twice, direction).over(&T::whole(2))?.plus(&radius.times(&rest))))
        };
        most.offer(self.faces(direction), value);
    }
}

impl Side<Interval> {
    pub fn distance(&self, point: Point) -> Interval {
        let mut lack = Greatest::NOTHING;
        self.offer_point(&point.into(), &Interval::ZERO, &mut lack);
        -lack.bounds()
    }
}

/// The sides near a point, each with its number and its distance.
pub struct Surroundings {
    pub sides: Vec<(usize, Side<Interval>, Interval)>,
    /// The distance from the border.
    pub distance: Interval,
}

impl Border {
    /// Holds the support function.
    pub fn support(&self, direction: Point) -> Interval {
        // Any vertex gives a lower bound, and a good one spares nearly all of the tree.
        let known = direction.dot(self.likely_extreme(direction.mid()).into()).lo();
        let (mut most, reached) = (Greatest { lower: known, upper: known }, Cell::new(known));
        for (_, side) in
            self.sides_in(|bounds| direction.dot((*bounds).into()).hi() >= reached.get())
        {
            side.offer_support(&direction.into(), |value| value, &mut most);
            reached.set(most.lower);
        }
        most.bounds()
    }

    /// Holds a rising `measure` of the support function, from the exact numbers.
    pub fn exact_support(
        &self,
        direction: &Xy<Precise>,
        measure: impl Fn(Precise) -> Interval,
    ) -> Interval {
        let rough = Point::from(direction.each_ref().map(Precise::to_interval));
        let (mut most, reached) = (Greatest::NOTHING, self.support(rough).lo());
        for (index, _) in self.sides_in(|bounds| rough.dot((*bounds).into()).hi() >= reached) {
            self.exact_side(index).offer_support(direction, &measure, &mut most);
        }
        most.bounds()
    }

    /// No point is farther than this from the anchor.
    pub fn reach(&self) -> f64 {
        let corners = self.rings[0].clone().map(|index| Point::from(self.side(index).bounds()));
        corners.map(|corner| corner.norm().hi()).fold(0.0, f64::max)
    }

    /// All sides that come within `beyond` of being the nearest to a point. `hint` is about as far
    /// as the nearest could be, and only saves time.
    pub fn surroundings(&self, point: Point, hint: f64, beyond: f64) -> Surroundings {
        let (within, mut sides) = (Cell::new(hint), Vec::new());
        let is_near = |bounds: &Xy<Interval>| {
            ((Point::from(*bounds) - point).norm() - beyond).lo() <= within.get()
        };
        for (index, side) in self.sides_in(is_near) {
            let distance = match self.side_count() {
                1 => (point - side.from.into()).norm(),
                _ => side.distance(point),
            };
            within.set(within.get().min(distance.hi()));
            sides.push((index, side, distance));
        }
        let lower = sides.iter().map(|it| it.2.lo()).fold(within.get(), f64::min);
        let upper = sides.iter().map(|it| it.2.hi()).fold(f64::INFINITY, f64::min);
        Surroundings { sides, distance: Interval::new(lower.max(0.0), upper) }
    }

    /// Holds the greatest value of a convex `measure` that changes no faster than its point moves, and
    /// gives a point near that. It stops once the value is settled, or known to within `noise`.
    ///
    /// Up to a half circle, an arc lies within chord²/4R of its chord, on which the ends decide.
    pub fn greatest(&self, measure: impl Fn(Point) -> Interval, noise: f64) -> (Interval, Point) {
        let (mut reached, mut open) = ((f64::MIN, Point::ZERO), BinaryHeap::new());
        let mut rank = |index: usize, [from, to]: [f64; 2]| {
            let side = self.side(index);
            let at = |share: f64| side.point_at(&share.into()).unwrap_or([Interval::WHOLE_LINE; 2]);
            let [start, middle, end] = [from, from.midpoint(to), to].map(|it| Point::from(at(it)));
            let [first, last] = [start, end].map(&measure);
            reached = if first.lo() > reached.0 { (first.lo(), start) } else { reached };
            let circle = side.circle();
            let sagitta = circle.bend.map_or(Interval::ZERO, |bend| {
                let curvature = bend.abs() * 2.0 / norm(&circle.normal);
                let is_minor = (start - middle).dot(end - middle).hi() < 0.0;
                let flat = (end - start).norm().square() * curvature / 4.0;
                if is_minor { flat } else { Point::from(side.bounds()).norm() * 2.0 }
            });
            (Ranked((first.max(last) + sagitta).hi(), (index, [from, to])), reached)
        };
        let mut best = (f64::MIN, Point::ZERO);
        let mut next: Vec<_> = self.rings[0].clone().map(|index| (index, [0.0, 1.0])).collect();
        for halvings in 0.. {
            for (index, range) in next.drain(..) {
                let ranked;
                (ranked, best) = rank(index, range);
                open.push(ranked);
            }
            let Some(Ranked(upper, (index, [from, to]))) = open.pop() else { break };
            let (value, middle) = (Interval::new(best.0, upper), from.midpoint(to));
            let is_done = is_settled(value) || upper - best.0 <= noise || to - from < 1e-12;
            if is_done || halvings == MAX_HALVINGS || self.side(index).bulge.is_none() {
                return (value, best.1);
            }
            next.extend([(index, [from, middle]), (index, [middle, to])]);
        }
        (Interval::WHOLE_LINE, best.1)
    }
}
