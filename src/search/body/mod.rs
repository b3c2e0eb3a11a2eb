//! An item as the search sees it. This is where the search tells the kinds of item apart.

mod measures;
mod polygon;
mod smooth;
mod table;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rand::RngExt;
use rayon::prelude::*;

pub use measures::Measures;
pub use polygon::{Faceted, Penetration, Side};
pub use smooth::Smooth;
use smooth::Tables;

use super::Random;
use super::direction::Direction;
use crate::geometry::{Freedom, ItemShape, Layout, Vector, angle_between};

pub enum Outline {
    Smooth(Smooth),
    Faceted(Faceted),
}

/// An item that is grown by half the clearance, so that bodies may touch each other.
pub struct Body {
    pub outline: Outline,
    pub measures: Measures,
    /// The least distance from the outline to the wall. Padding can make it negative.
    pub wall_gap: f64,
    /// The item itself.
    pub shape: ItemShape,
    pub freedom: Freedom,
    /// How many turns map it onto itself.
    symmetry: f64,
}

/// A body for each item of a problem, in order.
pub fn bodies(problem: &Layout) -> Vec<Body> {
    let tables = Tables::new(problem.items.iter().filter_map(|item| match &item.shape {
        ItemShape::Egg(egg) => Some(egg),
        ItemShape::Polygon(_) | ItemShape::Outline(_) => None,
    }));
    let padding = problem.rules.clearance / 2.0;
    let smooth = |(outline, measures)| (Outline::Smooth(outline), measures);
    let body = |index: usize| {
        let shape = problem.items[index].shape.clone();
        let (outline, measures) = match &shape {
            ItemShape::Egg(egg) => smooth(Smooth::new(*egg, padding, &tables)),
            ItemShape::Outline(outline) => {
                let (outline, measures) =
                    Faceted::new(&outline.hull(crate::geometry::Cover::Outer), padding);
                (Outline::Faceted(outline), measures)
            }
            ItemShape::Polygon(polygon) if polygon.corners().len() == 1 => {
                smooth(Smooth::disc(polygon.rounding() + padding))
            }
            ItemShape::Polygon(polygon) => {
                let (outline, measures) = Faceted::new(polygon, padding);
                (Outline::Faceted(outline), measures)
            }
        };
        Body {
            outline,
            measures,
            wall_gap: problem.rules.margin_of(index) - padding,
            symmetry: f64::from(shape.rotational_symmetry().unwrap_or(1)),
            shape,
            freedom: problem.rules.freedom(index).clone(),
        }
    };
    (0..problem.items.len()).into_par_iter().map(body).collect()
}

impl Body {
    /// Sorts the largest first and the fixed last, and brings equal bodies together.
    pub fn sort_key(&self) -> [f32; 7] {
        let [first, second, third] = match &self.shape {
            ItemShape::Egg(egg) => [egg.a, egg.b, egg.t],
            ItemShape::Outline(outline) => [self.measures.reach, outline.area(), 0.0],
            ItemShape::Polygon(polygon) => {
                [self.measures.reach, polygon.corners()[0].x, polygon.corners()[0].y]
            }
        };
        let (movable, angles): (f64, &[f64]) = match &self.freedom {
            Freedom::Free => (1.0, &[]),
            Freedom::Angles(angles) => (1.0, angles),
            Freedom::Fixed => (0.0, &[]),
        };
        let (count, sum) = (angles.len() as f64, angles.iter().sum());
        // Single precision keeps rounding from ordering shapes of the same area.
        [movable, self.measures.radius, first, second, third, count, sum].map(|key| -key as f32)
    }

    #[inline(always)]
    pub fn is_disc(&self) -> bool {
        match &self.outline {
            Outline::Smooth(smooth) => smooth.is_disc(),
            Outline::Faceted(_) => false,
        }
    }

    pub fn is_faceted(&self) -> bool {
        matches!(self.outline, Outline::Faceted(_))
    }

    /// Whether contacts read a heading's cosine and sine, and not only its angle.
    #[inline(always)]
    pub fn needs_heading_vector(&self) -> bool {
        match &self.outline {
            Outline::Smooth(smooth) => smooth.needs_heading_vector(),
            Outline::Faceted(_) => true,
        }
    }

    /// The support function along `normal`, when the body's x axis points along `heading`.
    pub fn support(&self, normal: Direction, heading: Direction) -> f64 {
        match &self.outline {
            Outline::Smooth(smooth) => smooth.extent(normal, heading).value,
            Outline::Faceted(faceted) => faceted.support(heading.to_local(normal.vector())),
        }
    }

    /// About how far a point of the body's frame lies outside it, and the angle at which the
    /// outline runs there.
    #[inline(always)]
    pub fn rough_distance(&self, point: Vector) -> (f64, f64) {
        match &self.outline {
            Outline::Smooth(smooth) => {
                let distance = smooth.rough_distance(point).unwrap_or(-self.measures.inradius);
                (distance, self.measures.long_axis)
            }
            Outline::Faceted(faceted) => {
                let (distance, normal) = faceted.rough_distance(point);
                (distance, normal + FRAC_PI_2)
            }
        }
    }

    /// Whether its angle is a variable of the energy.
    pub fn turns_freely(&self) -> bool {
        !self.is_disc() && self.freedom == Freedom::Free
    }

    /// Whether it may take angles at which it looks different.
    pub fn can_turn(&self) -> bool {
        match &self.freedom {
            _ if self.is_disc() => false,
            Freedom::Free => true,
            Freedom::Angles(angles) => angles.iter().any(|&angle| self.differs(angle, angles[0])),
            Freedom::Fixed => false,
        }
    }

    /// At most how many angles it may take.
    pub fn angle_count(&self) -> usize {
        match &self.freedom {
            Freedom::Free => usize::MAX,
            Freedom::Angles(angles) => angles.len(),
            Freedom::Fixed => 1,
        }
    }

    /// The least turn that makes the body at one angle look as it does at another.
    fn turn_between(&self, one: f64, other: f64) -> f64 {
        angle_between(one * self.symmetry, other * self.symmetry) / self.symmetry
    }

    fn differs(&self, one: f64, other: f64) -> bool {
        self.turn_between(one, other) > 1e-9
    }

    /// The allowed angle at which the body looks most as it does at `theta`.
    pub fn nearest_allowed(&self, theta: f64) -> f64 {
        let Freedom::Angles(angles) = &self.freedom else { return theta };
        let turns = angles.iter().map(|&angle| (self.turn_between(angle, theta), angle));
        turns.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(theta, |nearest| nearest.1)
    }

    /// A random angle to try in place of `theta`, for a body that [can turn](Self::can_turn).
    pub fn another_angle(&self, theta: f64, random: &mut Random) -> f64 {
        if let Freedom::Angles(angles) = &self.freedom {
            let mut others = angles.to_vec();
            others.retain(|&angle| self.differs(angle, theta));
            // Among many angles, the next one either way is often all that is needed.
            if others.len() > 8 && random.random() {
                others.sort_by(|&one, &other| {
                    angle_between(one, theta).total_cmp(&angle_between(other, theta))
                });
                others.truncate(2);
            }
            return others[random.random_range(0..others.len())];
        }
        theta
            + match &self.outline {
                Outline::Smooth(smooth) if smooth.is_tapered() && random.random() => PI,
                Outline::Smooth(_) => {
                    FRAC_PI_2 + half_turn_or_none(random) + random.random_range(-1.0..1.0)
                }
                Outline::Faceted(_) if self.symmetry % 2.0 == 1.0 && random.random_bool(0.3) => PI,
                Outline::Faceted(_) => TAU / self.symmetry * random.random_range(0.1..0.9),
            }
    }

    /// A random angle at which the body lies along a neighbour's side, which runs at `along`.
    pub fn angle_beside(&self, along: f64, random: &mut Random) -> f64 {
        let Measures { long_axis, inradius, reach, .. } = self.measures;
        match &self.outline {
            Outline::Smooth(_) => {
                let spread = PI * (inradius / reach).powi(2);
                along - long_axis + random.random_range(-spread..spread) + half_turn_or_none(random)
            }
            Outline::Faceted(Faceted { main_sides, .. }) => {
                let (_, side) = main_sides[random.random_range(0..main_sides.len())];
                along + FRAC_PI_2 - side.normal.angle
            }
        }
    }
}

pub fn half_turn_or_none(random: &mut Random) -> f64 {
    if random.random() { PI } else { 0.0 }
}
