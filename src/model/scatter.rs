//! Seeded random starts: the items' bounding discs are dropped at random free places, largest first.

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use super::container::{centered, straight_walls};
use super::pivots::{about_pivots, put_back};
use crate::geometry::{Boundary, Freedom, Layout, Placed, Pose, Region, Sizing, Vector};
use crate::pieces::pieces;

/// The share of the container that the items' bounding discs try to cover.
const DENSITY: f64 = 0.6;
/// After this many places in a row were taken, the container grows by 1%. If it cannot grow, the
/// discs shrink.
const PATIENCE: u32 = 100;

/// The problem's items at random poses that obey its rules, in its smallest container.
///
/// The layout is valid and fairly close, so every multiplier of model (12) starts with the right
/// sign. Only where the container cannot grow enough do items overlap or stick out.
pub fn random_start(problem: &Layout, seed: u64) -> Layout {
    let (mut layout, pivots) = about_pivots(problem.centered());
    let has_fixed = layout.rules.has_fixed_items();
    if !has_fixed {
        // About a point inside it, a container that grows keeps holding what it held.
        layout.region.shape = centered(&layout.region.shape);
    }
    Scatter::new(&mut layout, seed).drop_all();
    let region = problem.region.resized(layout.fitted_region().stretch);
    let origin = if has_fixed { region.center } else { region.interior_point() };
    let frame = Pose { center: origin, theta: region.theta };
    put_back(Layout { region, ..problem.clone() }, &layout, &pivots, frame)
}

/// A random start moved as a whole to where its container is roomiest, which grows to hold it there.
pub fn clear_of_bays(mut start: Layout) -> Layout {
    let outline = start.region.outline.clone().filter(|_| start.region.sizing != Sizing::Fixed);
    let Some(outline) = outline else { return start };
    let room = |point: &Vector| -outline.signed_distance(*point).0;
    let all = pieces(&outline.clone().into(), outline.half_thickness() / 10.0);
    let middles = all.iter().map(|piece| piece.centroid());
    let best = middles.max_by(|one, other| room(one).total_cmp(&room(other))).unwrap_or_default();
    let middle = start.region.interior_point();
    let radius = start.items.iter().map(|item| item.farthest_distance(middle)).fold(0.0, f64::max);
    let scale = (radius + start.rules.margin) / room(&best);
    start.region.stretch = Vector::repeat(scale);
    let shift = start.region.pose().to_world(best * scale) - middle;
    for index in (0..start.items.len()).filter(|&index| !start.rules.is_fixed(index)) {
        start.items[index].pose.center += shift;
    }
    start
}

struct Scatter<'a> {
    /// Upright about the origin, with each item about its pivot.
    layout: &'a mut Layout,
    random: Xoshiro256PlusPlus,
    /// Each item's reach, with half the clearance.
    radii: Vec<f64>,
    /// The share of their radii that the discs keep.
    shrinkage: f64,
    /// The greatest stretch that the container may grow to.
    limit: Vector,
    taken: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl<'a> Scatter<'a> {
    fn new(layout: &'a mut Layout, seed: u64) -> Self {
        let radius = |item: &Placed| item.shape.reach() + layout.rules.clearance / 2.0;
        let radii: Vec<f64> = layout.items.iter().map(radius).collect();
        let covered: f64 = radii.iter().map(|radius| PI * radius * radius).sum();
        let limit;
        (layout.region.stretch, limit) =
            first_and_greatest_stretch(&layout.region, covered / DENSITY);
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { layout, random, radii, shrinkage: 1.0, limit, taken: RTree::new() }
    }

    fn drop_all(mut self) {
        let (fixed, mut moving): (Vec<usize>, Vec<usize>) =
            (0..self.radii.len()).partition(|index| self.layout.rules.is_fixed(*index));
        fixed.into_iter().for_each(|index| self.take(index));
        moving.sort_by(|&one, &other| self.radii[other].total_cmp(&self.radii[one]));
        for index in moving {
            self.layout.items[index].pose.center = self.free_place(index);
            self.layout.items[index].pose.theta = self.angle(index);
            self.take(index);
        }
    }

    fn take(&mut self, index: usize) {
        let square = square_about(self.layout.items[index].pose.center, self.radii[index]);
        self.taken.insert(GeomWithData::new(square, index));
    }

    fn free_place(&mut self, index: usize) -> Vector {
        let rules = &self.layout.rules;
        let from_wall = self.radii[index] - rules.clearance / 2.0 + rules.margin;
        for attempt in 1_u32.. {
            if attempt % PATIENCE == 0 {
                self.make_room();
            }
            let Some(center) = self.place_inside(from_wall) else { continue };
            let is_clear_of = |other: usize| {
                let least = 1.001 * (self.radii[index] + self.radii[other]) * self.shrinkage;
                (self.layout.items[other].pose.center - center).norm() >= least
            };
            let envelope = square_about(center, self.radii[index]).envelope();
            if self.taken.locate_in_envelope_intersecting(envelope).all(|it| is_clear_of(it.data)) {
                return center;
            }
        }
        self.layout.region.interior_point()
    }

    fn make_room(&mut self) {
        let stretch = &mut self.layout.region.stretch;
        let grown = (*stretch * 1.01).inf(&self.limit);
        if grown == *stretch {
            self.shrinkage *= 0.97;
        }
        *stretch = grown;
    }

    /// A random point, unless it lies nearer to the wall than `distance`.
    fn place_inside(&mut self, distance: f64) -> Option<Vector> {
        let (room, distance) = (&self.layout.region, distance * self.shrinkage);
        let offset = Vector::from_fn(|_, _| self.random.random_range(-1.0..1.0));
        let is_narrow = match room.sizing {
            Sizing::Strip { .. } => true,
            Sizing::Area { max } => max.min().is_finite(),
            Sizing::Proportional { .. } | Sizing::Fixed => false,
        };
        if is_narrow {
            // A long item's disc may be wider than such a rectangle. It then goes on the midline.
            return Some(
                offset.component_mul(&room.stretch.map(|half| (half - distance).max(0.0))),
            );
        }
        let (middle, corners) = (room.interior_point(), room.corners());
        let center = if room.area() > 0.01 * room.circumradius().powi(2) {
            middle + offset * room.circumradius()
        } else if corners.is_empty() {
            offset.component_mul(&room.stretch)
        } else {
            // Hardly a point of the square around a sliver would lie in it.
            let k = self.random.random_range(0..corners.len());
            let on_side = corners[k].lerp(&corners[(k + 1) % corners.len()], offset.x.abs());
            middle.lerp(&on_side, offset.y.abs().sqrt())
        };
        holds_disc(room, center, distance).then_some(center)
    }

    /// A random allowed angle: the first of a few at which the item lies inside, or else the best.
    fn angle(&mut self, index: usize) -> f64 {
        let Layout { region, items, rules } = &*self.layout;
        let (mut item, mut best) = (items[index].clone(), (f64::INFINITY, 0.0));
        for _ in 0..PATIENCE {
            item.pose.theta = match rules.freedom(index) {
                Freedom::Angles(angles) => angles[self.random.random_range(0..angles.len())],
                Freedom::Free | Freedom::Fixed => self.random.random_range(-PI..PI),
            };
            if self.limit.min().is_infinite() {
                return item.pose.theta;
            }
            let protrusion = region.protrusion(&item) + rules.margin;
            if protrusion < best.0 {
                best = (protrusion, item.pose.theta);
            }
            if protrusion <= 0.0 {
                break;
            }
        }
        best.1
    }
}

/// The stretch at which a container has an area, as far as its sizing allows, and its limit.
fn first_and_greatest_stretch(region: &Region, area: f64) -> (Vector, Vector) {
    // Points that need no room get a container of any size.
    let area = if area > 0.0 { area } else { 1.0 };
    let grown = |stretch: Vector| stretch * (area / region.resized(stretch).area()).sqrt();
    let mut limit = Vector::repeat(f64::INFINITY);
    match region.sizing {
        // It would grow away from the fixed items, since its centre lies outside it.
        _ if straight_walls(region).iter().any(|wall| wall.distance < 0.0) => {
            return (region.stretch, region.stretch);
        }
        Sizing::Fixed => return (region.stretch, region.stretch),
        Sizing::Proportional { aspect } => return (grown(Vector::new(aspect, 1.0)), limit),
        Sizing::Area { max } => limit = max,
        Sizing::Strip { axis } => limit[1 - axis] = region.stretch[1 - axis],
    }
    let square = grown(Vector::repeat(1.0));
    let (narrow, mut stretch) = (limit.imin(), square);
    if matches!(region.sizing, Sizing::Strip { .. }) || limit[narrow] < square[narrow] {
        (stretch[narrow], stretch[1 - narrow]) = (limit[narrow], square.product() / limit[narrow]);
    }
    (stretch.inf(&limit), limit)
}

fn square_about(center: Vector, half: f64) -> Rectangle<[f64; 2]> {
    Rectangle::from_corners(center.add_scalar(-half).into(), center.add_scalar(half).into())
}

/// For an ellipse, it may refuse a disc that is near the wall.
fn holds_disc(room: &Region, center: Vector, radius: f64) -> bool {
    match room.boundary() {
        Boundary::Walls(walls) => {
            walls.iter().all(|wall| wall.normal.dot(&center) + radius <= wall.distance)
        }
        Boundary::Circle { radius: own } => center.norm() + radius <= own,
        Boundary::Ellipse(_) => {
            center.component_div(&room.stretch).norm() + radius / room.stretch.min() <= 1.0
        }
    }
}
