//! The radii of circles that a file gives by their centres.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::family::Radii;
use crate::formats::ambiguity::Setting;
use crate::formats::build::half_lengths;
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::syntax::{cosine, integer};
use crate::geometry::{Boundary, Region, Vector};
use crate::problem::rounding::{Round, exactly, from_units, units};
use crate::problem::{Container, Invalid, Item, Number, Placement};

/// The decimal places of an irrational radius: far more than the files' 30.
pub const PLACES: i32 = 50;
/// The decimal places of an inferred radius.
const INFERRED_PLACES: i32 = 30;

/// A family's circles. Irrational radii are rounded up, so that a proof of fit holds for them too.
pub fn circles(radii: Radii, largest: &Number, rows: usize) -> Result<Vec<Item>, Invalid> {
    let exact = largest.exact();
    let square = exact.pow(2);
    let radius = |row| {
        let share = radii.squared_share(row, rows);
        let root = BigRational::new(share.numer().sqrt(), share.denom().sqrt());
        match root.pow(2) == share {
            true if row == rows => Ok(largest.clone()),
            true => exactly(&(root * &exact)),
            false => from_units(&(root_in_units(&(share * &square)) + 1), PLACES),
        }
    };
    (1..=rows).map(|row| Item::circle(radius(row)?)).collect()
}

/// A square root in units of the last place, rounded down.
fn root_in_units(square: &BigRational) -> BigInt {
    units(square, 2 * PLACES, Round::Down).sqrt()
}

/// What stops a circle from growing.
#[derive(Clone, Copy)]
enum Obstacle {
    Circle(usize),
    /// A straight wall's side, or 0 for the round one.
    Wall(u32),
}

/// The greatest radius of the largest circle at which nothing overlaps, rounded down.
///
/// Floats pick the tightest contacts, and long integers then measure those.
pub fn largest_radius(
    radii: Radii,
    container: &Container,
    centres: &[Placement],
) -> Parsed<Number> {
    if container.version() > 1 {
        let what = "no radius is given, and one is inferred only in an upright circle, rectangle or \
                    regular polygon with a given centre";
        return Err(ambiguous(what, [Setting::Radius.choose(" R")]));
    }
    let no_room = || {
        ambiguous(
            "no radius is given, and the centres leave no room",
            [Setting::Radius.choose(" R")],
        )
    };
    let (region, walls) = container.region().zip(ExactWalls::of(container)).ok_or_else(no_room)?;
    let squared_share = |index: usize| radii.squared_share(index + 1, centres.len());
    let disc = |(index, at): (usize, &Placement)| {
        (at.pose().center, squared_share(index).to_f64().unwrap_or(1.0).sqrt())
    };
    let discs: Vec<_> = centres.iter().enumerate().map(disc).collect();

    let share = |index| root_in_units(&squared_share(index));
    let point = |index: usize| in_units([centres[index].x(), centres[index].y()]);
    // Radii that are rounded up must still fit.
    let slack = if radii == Radii::Equal { 0 } else { 1_000_000_000 };
    let limit = |(index, obstacle)| {
        let (gap, shares) = match obstacle {
            Obstacle::Circle(other) => {
                (squared_distance(&point(index), &point(other)).sqrt(), share(index) + share(other))
            }
            Obstacle::Wall(side) => (walls.gap(side, &point(index)), share(index)),
        };
        units(&BigRational::new_raw(gap - slack, shares), INFERRED_PLACES, Round::Down)
    };
    let least = tightest(&region, &discs).and_then(|contacts| contacts.map(limit).min());
    Ok(from_units(&least.filter(Signed::is_positive).ok_or_else(no_room)?, INFERRED_PLACES)?)
}

/// The distance from a point, given from the container's centre, to each wall.
fn wall_gaps(boundary: &Boundary, offset: Vector) -> Option<Vec<(u32, f64)>> {
    match boundary {
        Boundary::Walls(walls) => Some(
            walls
                .iter()
                .map(|wall| (wall.side, wall.distance - wall.normal.dot(&offset)))
                .collect(),
        ),
        Boundary::Circle { radius } => Some(vec![(0, radius - offset.norm())]),
        Boundary::Ellipse(_) => None,
    }
}

/// The contacts that floats cannot tell from the tightest, or `None` if there is no room.
///
/// Each disc is a centre and its share of the largest radius. Shares rise with the index.
fn tightest(
    region: &Region,
    discs: &[(Vector, f64)],
) -> Option<impl Iterator<Item = (usize, Obstacle)>> {
    let noise = 1e-14 * (region.circumradius() + region.center.norm());
    let entries =
        discs.iter().enumerate().map(|(index, (at, _))| GeomWithData::new([at.x, at.y], index));
    let tree = RTree::bulk_load(entries.collect());
    let boundary = region.boundary();
    let (mut bound, mut found) = (f64::INFINITY, Vec::new());
    for (index, &(point, share)) in discs.iter().enumerate() {
        let mut meet = |obstacle, gap: f64, shares: f64| {
            bound = bound.min(gap / shares);
            found.extend((gap - noise <= shares * bound).then_some((
                index,
                obstacle,
                (gap - noise) / shares,
            )));
            (gap > 100.0 * noise).then_some(bound)
        };
        let mut reach = f64::INFINITY;
        for (side, gap) in wall_gaps(&boundary, point - region.center)? {
            reach = 2.0 * share * meet(Obstacle::Wall(side), gap, share)?;
        }
        // Each pair is found from its larger circle.
        for (other, squared) in tree.nearest_neighbor_iter_with_distance_2([point.x, point.y]) {
            if squared.sqrt() > reach + noise {
                break;
            }
            if other.data != index {
                let shares = share + discs[other.data].1;
                reach = 2.0 * share * meet(Obstacle::Circle(other.data), squared.sqrt(), shares)?;
            }
        }
    }
    Some(
        found
            .into_iter()
            .filter(move |contact| contact.2 <= bound)
            .map(|(index, with, _)| (index, with)),
    )
}

/// A point in units of the last place.
type Point = [BigInt; 2];

fn in_units(coordinates: [&Number; 2]) -> Point {
    let quotients = coordinates.map(Number::ratio);
    quotients
        .map(|(above, below)| units(&BigRational::new_raw(above, below), PLACES, Round::Nearest))
}

fn squared_distance([x, y]: &Point, [other_x, other_y]: &Point) -> BigInt {
    (x - other_x).pow(2) + (y - other_y).pow(2)
}

/// A container in units of the last place.
struct ExactWalls {
    center: Point,
    halves: Point,
    /// The outward normals of sides 1 and up.
    normals: Vec<Point>,
}

impl ExactWalls {
    fn of(container: &Container) -> Option<Self> {
        let sides = container.shape().walls();
        let normal = |side| {
            let half_turns = integer(2 * side) / integer(sides);
            let angles = [&half_turns - integer(2).recip(), half_turns - integer(1)];
            angles.map(|angle| units(&cosine(&angle, Round::Nearest), PLACES, Round::Nearest))
        };
        Some(Self {
            center: container.center().map_or(Point::default(), |at| in_units(at.each_ref())),
            halves: half_lengths(container, Round::Down)?
                .map(|half| units(&half, PLACES, Round::Down)),
            normals: (1..=sides).map(normal).collect(),
        })
    }

    fn gap(&self, side: u32, point: &Point) -> BigInt {
        let Some(index) = (side as usize).checked_sub(1) else {
            let square = squared_distance(point, &self.center);
            let root = square.sqrt();
            return &self.halves[0] - u8::from(root.pow(2) < square) - root;
        };
        let along = |axis: usize| &self.normals[index][axis] * (&point[axis] - &self.center[axis]);
        &self.halves[index % 2] - units(&integer(along(0) + along(1)), -PLACES, Round::Up)
    }
}
