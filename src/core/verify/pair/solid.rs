//! An item or the outside of a container, as the proof about an outline sees it.

use std::cell::OnceCell;
use std::sync::LazyLock;

use super::minkowski;
use crate::geometry::Vector;
use crate::problem::outline::border::{Border, enclosure};
use crate::problem::outline::real::{Real, Xy, conjugate, difference, sum, turned};
use crate::problem::outline::side::Side;
use crate::problem::{Angle, ExactShape, Number};
use crate::verify::arithmetic::angle::{axis, precise_direction};
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{PRECISIONS, Precise, PrecisePoint};
use crate::verify::item::body::Body;
use crate::verify::item::discs::Discs;
use crate::verify::item::oval::Oval;
use crate::verify::item::shape::Shape;

static POINT: LazyLock<Border> =
    LazyLock::new(|| hull(Vector::zeros(), Discs::circle(&Number::ZERO)).0);

/// What a solid is made of, before its rounding.
#[derive(Clone, Copy)]
pub enum Core<'a> {
    /// A rounded polygon's may have no area: a stadium's is a segment, and a circle's one vertex.
    Border(&'a Border),
    Egg(&'a Oval),
}

/// The points within `rounding` of a core.
pub struct Solid<'a> {
    pub core: Core<'a>,
    /// Whether it is all that lies outside the core's border.
    pub is_outside: bool,
    pub rounding: Precise,
    /// Where the core's anchor lies, from the container's centre.
    pub center: Point,
    pub axis: Point,
    /// The origin and the turn of its own frame, as they were written.
    pose: ([&'a Number; 2], &'a Angle),
}

impl<'a> Solid<'a> {
    pub fn of(body: &'a Body) -> Self {
        let (core, rounding) = match (&body.shape, body.item.shape()) {
            (Shape::Outline(outline, _), _) => (Core::Border(outline.border()), Precise::whole(0)),
            (Shape::Polygon(core), ExactShape::Polygon(polygon)) => {
                let discs = || Discs::polygon(polygon, &Angle::ZERO, PRECISIONS[0]);
                let (border, rounding) = core.border.get_or_init(|| hull(core.anchor, discs()));
                (Core::Border(border), rounding.clone())
            }
            (Shape::Egg(oval), _) if !oval.is_circle() => (Core::Egg(oval), Precise::whole(0)),
            (Shape::Egg(_) | Shape::Polygon(_), _) => (
                Core::Border(&POINT),
                Precise::of(body.circle_radius().expect("a circle or a point")),
            ),
        };
        let pose = ([body.placement.x(), body.placement.y()], body.placement.angle());
        Self { core, is_outside: false, rounding, center: body.center, axis: body.axis, pose }
    }

    /// All that is not in a container with this border, centre and turn.
    pub fn outside(border: &'a Border, center: &'a [Number; 2], turn: &'a Angle) -> Self {
        let (core, axis, pose) = (Core::Border(border), axis(turn), (center.each_ref(), turn));
        let center = Point::from(border.anchor).turned(axis);
        Self { core, is_outside: true, rounding: Precise::whole(0), center, axis, pose }
    }

    /// A disc that holds it, if it is an egg. No cover by trapezoids could follow a round one so closely.
    pub fn disc_around(&self) -> Option<Self> {
        let Core::Egg(oval) = self.core else { return None };
        Some(Self { core: Core::Border(&POINT), rounding: Precise::of_float(oval.reach), ..*self })
    }

    /// A box that holds the core's boundary.
    pub fn bounds(&self) -> Xy<Interval> {
        match self.core {
            Core::Border(border) => border.bounds(),
            Core::Egg(oval) => {
                [oval.profile.a.hi(), oval.height].map(|half| Interval::new(-half, half))
            }
        }
    }

    /// From its anchor to the file's own coordinates.
    fn exact_motion(&self) -> Motion<Precise> {
        let PrecisePoint { x, y } = precise_direction(self.pose.1, 0, 1, PRECISIONS[0]);
        let anchor =
            if let Core::Border(border) = self.core { border.anchor } else { Vector::zeros() };
        let frame = Motion { turn: [x, y], shift: self.pose.0.map(Precise::of) };
        Motion { shift: frame.of(&[anchor.x, anchor.y].map(Precise::of_float)), ..frame }
    }
}

/// The border of the discs' centres' hull, and their radius. Irrational centres give way to
/// rational ones, and the radius is widened by how far they moved.
fn hull(anchor: Vector, Discs { centers, radius }: Discs) -> (Border, Precise) {
    let (corners, moved) = minkowski::rational_hull(centers);
    let corners: Vec<_> = corners.into_iter().map(|PrecisePoint { x, y }| [x, y]).collect();
    let rough = corners.iter().map(|corner| (enclosure(corner), None)).collect();
    let rings = std::iter::once(0..corners.len()).collect();
    (Border::new(anchor, rings, rough, move |k| (corners[k].clone(), None)), &radius + &moved)
}

/// A turn about the origin, and then a shift.
pub struct Motion<T> {
    pub turn: Xy<T>,
    pub shift: Xy<T>,
}

impl<T: Real> Motion<T> {
    pub fn of(&self, point: &Xy<T>) -> Xy<T> {
        sum(&turned(point, &self.turn), &self.shift)
    }

    pub fn undone(&self, point: &Xy<T>) -> Xy<T> {
        turned(&difference(point, &self.shift), &conjugate(&self.turn))
    }

    pub fn side(&self, Side { from, to, bulge }: Side<T>) -> Side<T> {
        Side { from: self.of(&from), to: self.of(&to), bulge }
    }

    /// This motion, and then the undoing of another.
    fn seen_from(&self, other: &Self) -> Self {
        Self { turn: turned(&self.turn, &conjugate(&other.turn)), shift: other.undone(&self.shift) }
    }
}

/// A solid, the guest, in the frame of another, the host.
pub struct View<'a> {
    pub guest: &'a Solid<'a>,
    pub host: &'a Solid<'a>,
    pub rough: Motion<Interval>,
    exact: OnceCell<Motion<Precise>>,
}

impl<'a> View<'a> {
    pub fn new(guest: &'a Solid<'a>, host: &'a Solid<'a>) -> Self {
        let motion = |solid: &Solid| Motion { turn: solid.axis.into(), shift: solid.center.into() };
        Self { guest, host, rough: motion(guest).seen_from(&motion(host)), exact: OnceCell::new() }
    }

    pub fn exact(&self) -> &Motion<Precise> {
        self.exact.get_or_init(|| self.guest.exact_motion().seen_from(&self.host.exact_motion()))
    }

    /// The motion as sharply as floats can hold it, however far the two are from the container's centre.
    pub fn sharp(&self) -> Motion<Interval> {
        Motion { turn: enclosure(&self.exact().turn), shift: enclosure(&self.exact().shift) }
    }

    /// About the rounding error in a distance that is measured with [`Self::sharp`].
    pub fn noise(&self) -> f64 {
        let size = |solid: &Solid| Point::from(solid.bounds()).norm().hi();
        2e-14 * (size(self.guest) + size(self.host) + Point::from(self.rough.shift).mid().norm())
    }
}
