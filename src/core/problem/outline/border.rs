//! All the sides of an outline, in a tree of boxes, with the two questions that settle an overlap:
//! where another side meets them, and whether they enclose a point.

use std::cell::LazyCell;
use std::fmt;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::real::{Real, Xy, difference, dot, left, norm, scaled, sum};
use super::side::{Circle, Root, Side};
use crate::geometry::Vector;
use crate::problem::interval::{Interval, Point};
use crate::problem::precise::Precise;

/// The most sides that share a leaf of the tree.
const LEAF: usize = 4;
/// Directions for a ray. One that hits a vertex or grazes an arc gives way to the next.
const RAYS: [[i32; 2]; 4] = [[1013, 37], [-59, 1021], [1009, -389], [617, 997]];

/// A vertex, with the bulge of the side that starts there.
pub type Vertex<T> = (Xy<T>, Option<T>);

/// Rings whose region lies to their left. Points are measured from the `anchor`.
pub struct Border {
    /// A point near the middle, in a frame whose origin may be far away.
    pub anchor: Vector,
    /// Each ring's sides. Side k starts at vertex k.
    pub rings: Vec<Range<usize>>,
    points: Vec<Xy<Interval>>,
    /// One for each side, or none if all are straight.
    bulges: Vec<Option<Interval>>,
    /// Each vertex from the frame's own origin, which is worked out only when floats fail.
    exact: Box<dyn Fn(usize) -> Vertex<Precise> + Send + Sync + UnwindSafe + RefUnwindSafe>,
    /// Node k holds a run of sides, whose halves are the nodes 2k + 1 and 2k + 2.
    boxes: Vec<Xy<Interval>>,
}

/// Where a point lies.
#[derive(Clone, Copy)]
pub struct Location {
    /// For a point on the border, this is of the points just beyond it.
    pub is_inside: bool,
    /// The number of sides through it.
    pub sides: usize,
}

impl Border {
    /// `rough` holds each of the `exact` vertices.
    pub fn new(
        anchor: Vector,
        rings: Vec<Range<usize>>,
        rough: Vec<Vertex<Interval>>,
        exact: impl Fn(usize) -> Vertex<Precise> + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Self {
        let (points, mut bulges): (Vec<_>, Vec<_>) = rough.into_iter().unzip();
        if bulges.iter().all(Option::is_none) {
            bulges = Vec::new();
        }
        let count = points.len();
        let mut boxes = vec![[Interval::ZERO; 2]; 2 * count.div_ceil(LEAF).next_power_of_two()];
        let mut border =
            Self { anchor, rings, points, bulges, exact: Box::new(exact), boxes: Vec::new() };
        let origin = [anchor.x, anchor.y].map(Interval::from);
        let offsets = border.points.iter().map(|point| difference(point, &origin));
        let size = offsets.clone().flatten().map(Interval::magnitude).fold(0.0, f64::max);
        border.points = match anchor.amax() <= 16.0 * size {
            true => offsets.collect(),
            // Floats would cancel.
            false => (0..count).map(|k| enclosure(&border.exact_vertex(k).0)).collect(),
        };
        border.enclose(0, 0..count, &mut boxes);
        Self { boxes, ..border }
    }

    fn enclose(
        &self,
        node: usize,
        sides: Range<usize>,
        boxes: &mut [Xy<Interval>],
    ) -> Xy<Interval> {
        let around = |one: Xy<Interval>, other: Xy<Interval>| [0, 1].map(|k| one[k].hull(other[k]));
        boxes[node] = match halves(&sides) {
            Some([one, other]) => around(
                self.enclose(2 * node + 1, one, boxes),
                self.enclose(2 * node + 2, other, boxes),
            ),
            None => {
                sides.clone().map(|k| self.side(k).bounds()).fold(self.points[sides.start], around)
            }
        };
        boxes[node]
    }

    pub fn side_count(&self) -> usize {
        self.points.len()
    }

    /// The vertex that floats take for the farthest along a direction.
    pub fn likely_extreme(&self, direction: Vector) -> Xy<Interval> {
        let along = |[x, y]: &Xy<Interval>| x.lo() * direction.x + y.lo() * direction.y;
        let ranked = self.points.iter().map(|point| (along(point), point));
        *ranked.reduce(|best, next| if next.0 > best.0 { next } else { best }).expect("a vertex").1
    }

    /// A box that holds all of it.
    pub fn bounds(&self) -> Xy<Interval> {
        self.boxes[0]
    }

    /// The number of a side's ring, from 0.
    pub fn ring_of(&self, side: usize) -> usize {
        self.rings.partition_point(|ring| ring.end <= side)
    }

    /// The side that follows one in its ring.
    pub fn next(&self, side: usize) -> usize {
        let ring = &self.rings[self.ring_of(side)];
        if side + 1 == ring.end { ring.start } else { side + 1 }
    }

    pub fn side(&self, index: usize) -> Side<Interval> {
        let bulge = self.bulges.get(index).copied().flatten();
        Side { from: self.points[index], to: self.points[self.next(index)], bulge }
    }

    fn exact_vertex(&self, index: usize) -> Vertex<Precise> {
        let (point, bulge) = (self.exact)(index);
        (difference(&point, &[self.anchor.x, self.anchor.y].map(Precise::of_float)), bulge)
    }

    pub fn exact_side(&self, index: usize) -> Side<Precise> {
        let (from, bulge) = self.exact_vertex(index);
        Side { from, to: self.exact_vertex(self.next(index)).0, bulge }
    }

    /// The sides, in order, but for those in any box that is not `wanted` when it is reached.
    pub fn sides_in(
        &self,
        wanted: impl Fn(&Xy<Interval>) -> bool,
    ) -> impl Iterator<Item = (usize, Side<Interval>)> {
        let (mut open, mut leaf) = (vec![(0, 0..self.points.len())], 0..0);
        std::iter::from_fn(move || {
            loop {
                let mut sides = leaf.by_ref().map(|index| (index, self.side(index)));
                if let Some(found) = sides.find(|(_, side)| wanted(&side.bounds())) {
                    return Some(found);
                }
                let (node, sides) = open.pop()?;
                match halves(&sides) {
                    _ if !wanted(&self.boxes[node]) => {}
                    Some([one, other]) => open.extend([(2 * node + 2, other), (2 * node + 1, one)]),
                    None => leaf = sides,
                }
            }
        })
    }

    /// Each side whose box meets the given one.
    pub fn sides_near(
        &self,
        window: Xy<Interval>,
    ) -> impl Iterator<Item = (usize, Side<Interval>)> {
        self.sides_in(move |bounds| bounds[0].meets(window[0]) && bounds[1].meets(window[1]))
    }

    /// The exact values of t at which a side touches the border. If it is the border's `own`, its
    /// joints do not count. The error is a side that it crosses, or is not proved not to.
    pub fn cuts(
        &self,
        rough: &Side<Interval>,
        exact: impl Fn() -> Side<Precise>,
        own: Option<usize>,
    ) -> Result<Vec<Precise>, usize> {
        let (exact, mut cuts) = (LazyCell::new(exact), Vec::new());
        for (index, other) in self.sides_near(rough.bounds()) {
            let joints =
                [own == Some(self.next(index)), own.is_some_and(|it| self.next(it) == index)];
            if own == Some(index) || joints.contains(&true) && is_plain_joint(rough, &other) {
                continue;
            }
            if passes_by(rough, &other) || passes_by(&other, rough) {
                continue;
            }
            match meetings(rough, &other) {
                Some(all) if all.is_empty() => continue,
                Some(all) if all.iter().any(|root| root.is_crossing) => return Err(index),
                _ => {}
            }
            for root in meetings(&exact, &self.exact_side(index)).ok_or(index)? {
                let share = root.share().filter(|share| share.is_exact() && !root.is_crossing);
                let share = share.ok_or(index)?;
                let is_at = |end: i32| share.compare(&Precise::whole(end)).is_eq();
                if !(joints[0] && is_at(0) || joints[1] && is_at(1)) {
                    cuts.push(share);
                }
            }
        }
        Ok(cuts)
    }

    /// Locates a point by the even-odd rule. Without its `exact` place, one on the border is undecided.
    /// If it is on a side, `beyond` must be normal to that.
    pub fn locate(
        &self,
        point: Xy<Interval>,
        exact: Option<&Xy<Precise>>,
        beyond: Option<&Xy<Precise>>,
    ) -> Option<Location> {
        RAYS.into_iter().find_map(|mut ray| {
            if let Some(beyond) = beyond {
                let sign = dot(beyond, &ray.map(Precise::whole)).sign().filter(|it| it.is_ne())?;
                ray = ray.map(|part| part * sign as i32);
            }
            let ahead = Circle::line(point, ray.map(Interval::whole));
            let line = Circle::line(point, left(&ahead.normal));
            let is_hit = |bounds: &Xy<Interval>| {
                line.value(bounds).meets(Interval::ZERO) && ahead.value(bounds).hi() >= 0.0
            };
            let (mut crossings, mut sides) = (0, 0);
            for (index, side) in self.sides_in(is_hit) {
                let hits = side.hits(&point, ray);
                let hits =
                    hits.or_else(|| exact.and_then(|at| self.exact_side(index).hits(at, ray)))?;
                (crossings, sides) = (crossings + hits[0], sides + hits[1]);
            }
            Some(Location { is_inside: crossings % 2 == 1, sides })
        })
    }

    /// For each stretch of a side between its `cuts`, where the points just to its left lie, or else
    /// those to its right.
    pub fn locate_beside(
        &self,
        side: &Side<Precise>,
        mut cuts: Vec<Precise>,
        is_left: bool,
    ) -> Option<Vec<Location>> {
        cuts.extend([0, 1].map(Precise::whole));
        cuts.sort_by(Precise::compare);
        cuts.dedup_by(|one, other| one.compare(other).is_eq());
        let locate = |ends: &[Precise]| {
            let point = side.point_at(&ends[0].plus(&ends[1]).times(&Precise::ratio(1, 2)))?;
            let sign = Precise::whole(if is_left { 1 } else { -1 });
            let beyond = scaled(&side.circle().gradient(&point), &sign);
            self.locate(enclosure(&point), Some(&point), Some(&beyond))
        };
        cuts.windows(2).map(locate).collect()
    }
}

impl fmt::Debug for Border {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Border").field("rings", &self.rings).finish_non_exhaustive()
    }
}

impl Side<Interval> {
    /// A box that holds it.
    pub fn bounds(&self) -> Xy<Interval> {
        let ends = [0, 1].map(|k| self.from[k].hull(self.to[k]));
        let Some(bulge) = self.bulge else { return ends };
        // Every point is within the sagitta of the chord. That is half the bulge times the chord.
        let sagitta = (norm(&self.chord()) * bulge / 2.0).magnitude();
        sum(&ends, &[Interval::new(-sagitta, sagitta); 2])
    }
}

pub fn enclosure<T: Real>(point: &Xy<T>) -> Xy<Interval> {
    point.each_ref().map(T::enclosure)
}

fn halves(sides: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = sides.start.midpoint(sides.end);
    (sides.len() > LEAF).then_some([sides.start..middle, middle..sides.end])
}

/// As [`Side::meetings`]. An end that lies on the other's line, but far from it, does not hide a gap.
pub fn meetings<T: Real>(one: &Side<T>, other: &Side<T>) -> Option<Vec<Root<T>>> {
    one.meetings(other).or_else(|| other.meetings(one).filter(Vec::is_empty))
}

/// Whether both are straight, and one is proved to lie wholly to the left or right of the other's line.
/// That settles most pairs, with less work than [`meetings`].
fn passes_by(one: &Side<Interval>, other: &Side<Interval>) -> bool {
    let (from, along) = (Point::from(other.from), Point::from(other.to) - other.from.into());
    let [start, end] = [one.from, one.to].map(|end| along.cross(Point::from(end) - from));
    one.bulge.is_none() && other.bulge.is_none() && !start.hull(end).meets(Interval::ZERO)
}

/// Whether two sides in a row are straight, and proved not to double back.
fn is_plain_joint(one: &Side<Interval>, other: &Side<Interval>) -> bool {
    let (along, next) = (one.chord(), other.chord());
    let is_straight = one.bulge.is_none() && other.bulge.is_none();
    is_straight && (dot(&along, &next).lo() > 0.0 || dot(&left(&along), &next).abs().lo() > 0.0)
}
