//! Proved bounds on how far an item sticks out of the container, or into its margin.

mod ellipse;
mod outline;
mod round;
mod sides;
mod straight;

use super::arithmetic::interval::Interval;
use super::item::body::Body;
use super::report::{Finding, Offence};
use crate::problem::{Container, Number, RegularSize, SharpPolygon, Size};
use ellipse::Ellipse;
use outline::Outside;
use round::Round;
use sides::Sides;
use straight::Straight;

/// The kinds of container, with a size, as intervals about their own centre.
pub enum Walls<'a> {
    Straight(Straight<'a>),
    Round(Round<'a>),
    Ellipse(Ellipse<'a>),
    Outline(Outside<'a>),
}

impl<'a> Walls<'a> {
    /// The walls, if the container has a size, and an outline at its scale is within the limits.
    pub fn new(container: &'a Container) -> Option<Self> {
        static ORIGIN: [Number; 2] = [Number::ZERO; 2];
        let (center, turn) = (container.center().unwrap_or(&ORIGIN), container.turn());
        let straight = |outline, scale: Option<&Number>| {
            let scale = scale.cloned().unwrap_or(Number::ONE);
            Self::Straight(Straight::new(Sides::new(outline, scale, turn), center))
        };
        let sides = container.shape().walls();
        let regular = |size| straight(SharpPolygon::Regular { sides, size }, None);
        Some(match container.size()? {
            Size::Radius(radius) => Self::Round(Round::new(center, radius)),
            Size::Ellipse { a, b } => Self::Ellipse(Ellipse::new(center, turn, [a, b])),
            Size::Apothem(length) => regular(RegularSize::Apothem(length.clone())),
            Size::Circumradius(length) => regular(RegularSize::Circumradius(length.clone())),
            Size::Side(length) => regular(RegularSize::Side(length.clone())),
            Size::Rectangle { width, height } => straight(
                SharpPolygon::Rectangle { width: width.clone(), height: height.clone() },
                None,
            ),
            Size::Vertices { vertices, scale } => {
                straight(SharpPolygon::Vertices(vertices.clone()), scale.as_ref())
            }
            Size::Outline { outline, scale } => {
                let scaled = scale.as_ref().map(|scale| outline.scaled(scale)).transpose().ok()?;
                Self::Outline(Outside {
                    outline: scaled.map_or(outline.clone(), Into::into),
                    center,
                    turn,
                })
            }
        })
    }

    /// An upper bound on the depth that is quick to get: that of a disc that holds the item.
    pub fn quick_bound(&self, body: &Body) -> f64 {
        let reach = Interval::from(body.shape.reach()).plus(body.margin());
        match self {
            Self::Straight(walls) => walls.disc_depth_hi(body.center, reach),
            Self::Round(wall) => wall.disc_depth_hi(body.center, reach),
            Self::Ellipse(wall) => wall.disc_depth_hi(body.center, reach),
            Self::Outline(wall) => wall.quick_bound(body, reach),
        }
    }

    /// The sharpest bounds on offer, given an upper one that is already proved. A new one of at
    /// most `enough` may be loose.
    pub fn examine(&self, body: &Body, known_upper: f64, enough: f64) -> Finding {
        let ((depth, point), side) = match self {
            Self::Straight(walls) => walls.depth(body),
            Self::Round(wall) => (wall.depth(body, enough), None),
            Self::Outline(wall) => (wall.depth(body, enough), None),
            Self::Ellipse(wall) => (wall.depth(body), None),
        };
        let item = body.index;
        let offence = match body.margin().is_zero() {
            true => Offence::Wall { item, side },
            false => Offence::Margin { item, side },
        };
        Finding { offence, lower: depth.lo(), upper: depth.hi().min(known_upper), point }
    }
}
