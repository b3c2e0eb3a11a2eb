//! Items at their poses, as intervals, in a frame whose origin is the container's centre.

use crate::parallel::*;

use super::discs::Discs;
use super::shape::Shape;
use crate::geometry::Vector;
use crate::problem::{ExactShape, Item, Number, Packing, Placement, Spacing};
use crate::verify::arithmetic::angle::axis;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{
    PRECISIONS, Precise, PrecisePoint, over_one_denominator, quotient,
};

static NO_GAP: Number = Number::ZERO;

/// The shape that was built last, which the next item may share.
type Last<'a> = Option<(&'a ExactShape, Shape)>;

/// One item of a packing, or one keep-out.
pub struct Body<'a> {
    /// Its place in the packing, from 0.
    pub index: usize,
    pub shape: Shape,
    /// Where the shape's anchor lies.
    pub center: Point,
    /// The direction of its own x axis: (cos θ, sin θ).
    pub axis: Point,
    pub item: &'a Item,
    pub placement: &'a Placement,
    spacing: &'a Spacing,
}

impl<'a> Body<'a> {
    /// The packing's items, measured from its container's centre.
    pub fn all(packing: &'a Packing) -> Vec<Self> {
        Self::about(packing, packing.container().center())
    }

    /// The packing's items, measured from `origin` if there is one.
    pub fn about(packing: &'a Packing, origin: Option<&[Number; 2]>) -> Vec<Self> {
        let placed = packing.items().par_iter().zip(packing.placements()).enumerate();
        placed.map_init(|| None, Self::builder(packing, origin)).collect()
    }

    /// The packing's keep-outs, measured from its container's centre. They are numbered by themselves.
    pub fn keep_outs(packing: &'a Packing) -> Vec<Self> {
        let build = Self::builder(packing, packing.container().center());
        let placed =
            packing.instance().keep_outs().iter().filter_map(|it| Some((it, it.fixed_pose()?)));
        placed.enumerate().map(|numbered| build(&mut None, numbered)).collect()
    }

    fn builder(
        packing: &'a Packing,
        origin: Option<&[Number; 2]>,
    ) -> impl Fn(&mut Last<'a>, (usize, (&'a Item, &'a Placement))) -> Self {
        let spacing = packing.instance().spacing();
        move |last, (index, (item, placement))| {
            let shape = match last {
                Some((exact, shape)) if *exact == item.shape() => shape.clone(),
                Some(_) | None => Shape::new(item.shape()),
            };
            if shape.is_shared() {
                *last = Some((item.shape(), shape.clone()));
            }
            let axis = axis(placement.angle());
            let mut center = Point::new(
                relative(placement.x(), origin.map(|[x, _]| x)),
                relative(placement.y(), origin.map(|[_, y]| y)),
            );
            if shape.anchor() != Vector::zeros() {
                center = center + Point::from(shape.anchor()).turned(axis);
            }
            Self { index, shape, center, axis, item, placement, spacing }
        }
    }

    /// The radius, if it is exactly a circle or a point.
    pub fn circle_radius(&self) -> Option<&'a Number> {
        self.shape.is_circle().then(|| self.item.radius()).flatten()
    }

    /// A circle or a polygon as exact discs, in the file's own coordinates.
    pub fn discs(&self, bits: u32) -> Option<Discs> {
        let discs = Shape::discs(self.item.shape(), self.placement.angle(), bits)?;
        Some(discs.moved(&PrecisePoint::of([self.placement.x(), self.placement.y()])))
    }

    /// Holds the greatest `depth` of any of those discs, which is given its centre and its radius with
    /// the margin. Any other shape gives the whole line.
    pub fn greatest_over_discs(
        &self,
        bits: u32,
        depth: impl Fn(&PrecisePoint, &Precise) -> Precise,
    ) -> Interval {
        let greatest = self.discs(bits).and_then(|Discs { centers, radius }| {
            let radius = &radius + &Precise::of(self.margin());
            centers.iter().map(|center| depth(center, &radius).to_interval()).reduce(Interval::max)
        });
        greatest.unwrap_or(Interval::WHOLE_LINE)
    }

    /// The precisions to try its discs at. The costliest is spared a polygon, whose irrational
    /// corners may touch a wall exactly and never be settled.
    pub fn precisions(&self) -> &'static [u32] {
        if self.shape.is_circle() { &PRECISIONS } else { &PRECISIONS[..2] }
    }

    pub fn is_fixed(&self) -> bool {
        self.item.fixed_pose().is_some()
    }

    /// How far it must stay from the wall.
    pub fn margin(&self) -> &'a Number {
        if self.is_fixed() { &NO_GAP } else { self.spacing.margin() }
    }

    /// How far it must stay from another item, or from a keep-out.
    pub fn clearance(&self, other: &Self) -> &'a Number {
        if other.item.is_keep_out() {
            return self.margin();
        }
        let clearance = self.spacing.clearance();
        if !clearance.is_zero() && self.is_fixed() && other.is_fixed() {
            &NO_GAP
        } else {
            clearance
        }
    }

    /// Turns a vector from the item's own frame into the container's.
    pub fn turn(&self, local: Point) -> Point {
        local.turned(self.axis)
    }

    /// Turns a vector from the container's frame into the item's own.
    pub fn turn_back(&self, vector: Point) -> Point {
        vector.turned_back(self.axis)
    }

    /// A point that is proved to be the item's, next to [`Self::extreme`], from the item's centre.
    pub fn inner_extreme(&self, direction: Vector) -> Point {
        self.turn(self.shape.inner_extreme(self.rotation().inverse() * direction))
    }

    /// An upper bound on the support function about the item's centre.
    pub fn support_hi(&self, direction: Point, slack: f64) -> Interval {
        self.shape.support_hi(self.turn_back(direction), slack).into()
    }

    /// Half the width and height of an upright box about the centre. Items whose boxes are disjoint
    /// keep their clearance.
    pub fn extent(&self) -> Vector {
        self.with_half_clearance(self.shape.extent(self.axis))
    }

    /// Half a box's width and height, each grown by half the packing's clearance.
    pub fn with_half_clearance(&self, half: Vector) -> Vector {
        let clearance = self.spacing.clearance();
        if clearance.is_zero() {
            return half;
        }
        half.map(|length| (Interval::of(clearance) / 2.0 + length).hi())
    }
}

/// Holds `coordinate − origin`. Where floats would cancel, the subtraction is exact.
fn relative(coordinate: &Number, origin: Option<&Number>) -> Interval {
    let Some(origin) = origin else { return Interval::of(coordinate) };
    let difference = Interval::of(coordinate) - Interval::of(origin);
    if 16.0 * difference.magnitude() >= origin.value().abs() {
        return difference;
    }
    let ([coordinate, origin], denominator) = over_one_denominator([coordinate, origin]);
    quotient(coordinate - origin, denominator)
}
