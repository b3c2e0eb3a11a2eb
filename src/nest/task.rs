//! The problem in the search's own terms: kinds of part at unit size, and what is in their way.

use std::borrow::Cow;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rayon::prelude::*;

use super::cover::{Detail, cover, outside, plugged};
use super::shape::Shape;
use crate::geometry::{
    Freedom, ItemShape, Layout, Placed, Polygon, Pose, Sizing, Vector, least_of_unimodal,
};

/// A depth of this share of the smallest part counts as none. The compaction removes it.
const TOLERANCE: f64 = 3e-4;
/// Large parts must yield to each other first, since small ones find room more easily.
const BULK_POWER: f64 = 0.375;
/// How many evenly spaced angles are sampled for a part that turns freely.
const FREE_ANGLES: u32 = 24;
/// Past this many pieces at all their angles, parts are turned when they are needed.
const MOST_STORED: usize = 200_000;

/// Items in a container that is upright about the origin, each on a sheet that is counted from 0.
#[derive(Clone)]
pub struct Nest {
    pub layout: Layout,
    pub sheets: Vec<usize>,
}

pub struct Problem {
    /// Only its fixed items are in place.
    pub nest: Nest,
    /// Each with its sheet, unless it lies on all.
    pub keep_outs: Vec<(Placed, Option<usize>)>,
    /// Whether there are as many copies of the container as are needed.
    pub has_sheets: bool,
}

/// Where a part lies: its sheet, the place of its middle, and its angle.
#[derive(Clone, Copy, Default)]
pub struct Spot {
    pub sheet: usize,
    pub at: Vector,
    pub angle: f64,
}

/// How much room there is.
#[derive(Clone, Copy)]
pub struct Extent {
    pub stretch: Vector,
    /// Any fraction is the share of the last one's length that may be used.
    pub sheets: f64,
}

impl Extent {
    /// What is minimised.
    pub fn cost(self) -> f64 {
        self.stretch.product() * self.sheets
    }

    pub fn last_sheet(self) -> usize {
        (self.sheets.ceil() as usize).max(1) - 1
    }
}

/// A spot for each part. They may overlap.
#[derive(Clone)]
pub struct Arrangement {
    pub extent: Extent,
    pub spots: Vec<Spot>,
}

/// Equal parts, about their middle.
pub struct Kind {
    upright: Shape,
    /// The angles to sample, and the shapes at those unless they are too many to keep.
    pub angles: Vec<f64>,
    shapes: Vec<Shape>,
    /// Whether it may take any angle, and that changes it.
    pub turns: bool,
    pub area: f64,
    /// Of its padded hull.
    pub hull_area: f64,
    pub reach: f64,
    /// A power of its hull's area. An overlap costs its depth times both parts' bulk.
    pub bulk: f32,
    /// In the item's own frame and units.
    middle: Vector,
}

impl Kind {
    fn new(item: &ItemShape, freedom: &Freedom, unit: f64, pad: f64, detail: Detail) -> Self {
        let middle = item.interior_point();
        let pieces = cover(&item.centered().scaled(unit.recip()), detail);
        let pad = pad + pieces[0].rounding();
        let hull = Polygon::hull_of(pieces.iter().flat_map(Polygon::corners).copied().collect());
        let turns = *freedom == Freedom::Free && item.disc_radius().is_none();
        let angles = match freedom {
            Freedom::Angles(angles) => angles.to_vec(),
            _ if turns => likely_angles(&hull),
            _ => vec![0.0],
        };
        let padded = Polygon::from_core(hull.corners().to_vec(), pad.max(1e-6));
        Self {
            upright: Shape::new(&pieces, pad),
            angles,
            shapes: Vec::new(),
            turns,
            area: item.area() / (unit * unit),
            hull_area: padded.area(),
            reach: padded.farthest_distance(Vector::zeros()),
            bulk: padded.area().powf(BULK_POWER) as f32,
            middle,
        }
    }

    /// Sees to it that a part which turns has angles at which it fits a box of this size, if it can.
    fn fit_angles(&mut self, item: &ItemShape, room: Vector) {
        let item = item.centered();
        if !self.turns || 2.0 * item.reach() < room.min() * (1.0 - TOLERANCE) {
            return;
        }
        let width = |way: Vector| item.hull_support(way).value + item.hull_support(-way).value;
        let fullness = |theta: f64| {
            let along = |axis| width(Pose { theta, ..Pose::default() }.to_local(axis));
            Vector::new(along(Vector::x()), along(Vector::y())).component_div(&room).max()
        };
        let step = PI / 180.0;
        let tried = (0..180).map(|k| step * f64::from(k)).map(|theta| (fullness(theta), theta));
        let near = tried.min_by(|one, other| one.0.total_cmp(&other.0)).map_or(0.0, |it| it.1);
        let best = least_of_unimodal(near - step, near + step, fullness);
        let square = (0..4).map(|k| FRAC_PI_2 * f64::from(k));
        let square: Vec<f64> = square.filter(|&theta| fullness(theta) <= 1.0 + 1e-9).collect();
        // A fit with no play can be proved only at a quarter turn.
        if fullness(best) >= 1.0 - 1e-9 && !square.is_empty() {
            (self.angles, self.turns) = (square, false);
        } else {
            self.angles.extend([best, best + PI]);
        }
    }

    /// The shape at one of its listed angles.
    pub fn listed(&self, index: usize) -> Cow<'_, Shape> {
        let turned = || Cow::Owned(self.upright.turned(self.angles[index]));
        self.shapes.get(index).map_or_else(turned, Cow::Borrowed)
    }

    pub fn at(&self, angle: f64) -> Cow<'_, Shape> {
        let index = self.angles.iter().position(|listed| *listed == angle);
        index.map_or_else(|| Cow::Owned(self.upright.turned(angle)), |index| self.listed(index))
    }
}

/// The angles that lay one of a hull's longest sides along a wall, or make it flattest, and others.
fn likely_angles(hull: &Polygon) -> Vec<f64> {
    let mut sides: Vec<Vector> = hull.edges().map(|(from, to)| to - from).collect();
    sides.sort_by(|one, other| other.norm().total_cmp(&one.norm()));
    let width = |side: &Vector| {
        let across = Vector::new(side.y, -side.x).normalize();
        hull.support(across).value + hull.support(-across).value
    };
    let flattest = sides.iter().min_by(|one, other| width(one).total_cmp(&width(other)));
    let levels = flattest.into_iter().chain(sides.iter().take(2)).map(|side| -side.y.atan2(side.x));
    let mut angles: Vec<f64> = Vec::new();
    for (level, count) in levels.zip([FREE_ANGLES, 4, 4]) {
        angles.extend((0..count).map(|k| level + TAU * f64::from(k) / f64::from(count)));
    }
    // A part's drawing is often square with something that matters.
    angles.extend((0..4).map(|k| FRAC_PI_2 * f64::from(k)));
    angles
}

/// A fixed item, a keep-out, or a piece of what lies outside the container.
pub struct Obstacle {
    pub shape: Shape,
    pub at: Vector,
    /// Without one, it lies on every sheet.
    pub sheet: Option<usize>,
}

pub struct Task<'a> {
    pub problem: &'a Problem,
    pub kinds: Vec<Kind>,
    /// Each part's kind, and its index among the items. The largest come first.
    pub parts: Vec<(usize, usize)>,
    pub obstacles: Vec<Obstacle>,
    /// What lies outside the unit container, in and around its box.
    outside: Vec<Polygon>,
    /// That box's lowest and highest corners.
    pub corners: [Vector; 2],
    /// How far a padded part stays from the box, and from any other wall or a keep-out.
    pub wall_pad: f64,
    obstacle_pad: f64,
    pub sizing: Sizing,
    /// The least extent that holds the fixed items.
    pub least: Extent,
    pub tolerance: f32,
    /// The length, in the problem's units, that is 1 here: about a part's.
    pub unit: f64,
}

impl<'a> Task<'a> {
    /// If it `is_strict`, parts keep so far apart that the tolerance hides no overlap.
    pub fn new(problem: &'a Problem, detail: Detail, is_strict: bool) -> Self {
        let Layout { region, items, rules } = &problem.nest.layout;
        let (fixed, movable): (Vec<_>, Vec<_>) = (0..items.len()).partition(|&k| rules.is_fixed(k));
        let size = |&k: &usize| items[k].shape.area().sqrt() + rules.clearance;
        let sizes = || movable.iter().map(size).filter(|size| *size > 0.0);
        let unit = (sizes().map(|size| size * size).sum::<f64>() / sizes().count() as f64).sqrt();
        let unit = if unit > 0.0 { unit } else { region.circumradius() };
        // Single precision bounds it from below.
        let tolerance = (TOLERANCE * sizes().fold(unit, f64::min) / unit)
            .max(1e-5 * sizes().fold(unit, f64::max) / unit);
        let slack = if is_strict { tolerance } else { 0.0 };
        let pad = rules.clearance / unit / 2.0 + slack;
        let wall_pad = rules.margin / unit - pad;
        let obstacle_pad = wall_pad + 2.0 * slack;

        let smallest = movable.iter().map(|&k| items[k].shape.area()).fold(f64::MAX, f64::min);
        let key = |k: usize| (&items[k].shape, rules.freedom(k));
        let runs: Vec<&[usize]> = movable.chunk_by(|&one, &other| key(one) == key(other)).collect();
        let (corners, outside) = outside(region, detail);
        let mut greatest = Vector::repeat(f64::INFINITY);
        match region.sizing {
            Sizing::Proportional { .. } => {}
            Sizing::Area { max } => greatest = max,
            Sizing::Strip { axis } => greatest[1 - axis] = region.stretch[1 - axis],
            Sizing::Fixed => greatest = region.stretch,
        }
        let room =
            (corners[1] - corners[0]).component_mul(&greatest).add_scalar(-2.0 * rules.margin);
        let kind = |run: &&[usize]| {
            let (shape, freedom) = key(run[0]);
            let mut kind = Kind::new(&plugged(shape, smallest), freedom, unit, pad, detail);
            kind.fit_angles(shape, room);
            kind
        };
        let mut kinds: Vec<Kind> = runs.par_iter().map(kind).collect();
        let stored = kinds.iter().map(|kind| kind.angles.len() * kind.upright.piece_count());
        if stored.sum::<usize>() <= MOST_STORED {
            for kind in &mut kinds {
                kind.shapes = kind.angles.iter().map(|&angle| kind.upright.turned(angle)).collect();
            }
        }
        let copies = runs.iter().enumerate().map(|(kind, run)| run.iter().map(move |&k| (kind, k)));
        let mut parts: Vec<(usize, usize)> = copies.flatten().collect();
        parts.sort_by(|one, other| kinds[other.0].bulk.total_cmp(&kinds[one.0].bulk));

        let obstacle = |item: &Placed, sheet: Option<usize>, pad: f64| {
            let Kind { upright, middle, .. } = Kind::new(
                &plugged(&item.shape, smallest),
                &Freedom::Fixed,
                unit,
                pad,
                Detail::Fine,
            );
            let at = item.pose.to_world(middle) / unit;
            Obstacle { shape: upright.turned(item.pose.theta), at, sheet }
        };
        let sheets = &problem.nest.sheets;
        let obstacles = (fixed.iter().map(|&k| obstacle(&items[k], Some(sheets[k]), pad))).chain(
            problem.keep_outs.iter().map(|(item, sheet)| obstacle(item, *sheet, obstacle_pad)),
        );
        let [left, right] = corners.map(|corner| corner.x * region.stretch.x);
        let used = |&k: &usize| {
            let share = (items[k].hull_support(Vector::x()).value - left) / (right - left);
            sheets[k] as f64 + share.clamp(1e-9, 1.0)
        };
        let around_fixed = region.fitted_to(fixed.iter().map(|&k| (&items[k], 0.0)));
        Self {
            problem,
            kinds,
            parts,
            obstacles: obstacles.collect(),
            outside,
            corners,
            wall_pad,
            obstacle_pad,
            sizing: region.sizing.scaled(unit.recip()),
            least: Extent {
                stretch: around_fixed.stretch / unit,
                sheets: if problem.has_sheets {
                    fixed.iter().map(used).fold(1e-9, f64::max)
                } else {
                    1.0
                },
            },
            tolerance: tolerance as f32,
            unit,
        }
    }

    pub fn kind_of(&self, part: usize) -> &Kind {
        &self.kinds[self.parts[part].0]
    }

    /// Whether any arrangement without overlaps is as good as another.
    pub fn ends_at_first_fit(&self) -> bool {
        self.sizing == Sizing::Fixed && !self.problem.has_sheets
    }

    /// The nearest stretch that the container may have, with about the same area.
    pub fn allowed(&self, stretch: Vector) -> Vector {
        let least = self.least.stretch;
        match self.sizing {
            Sizing::Proportional { aspect } => {
                Vector::new(aspect, 1.0) * (stretch.product() / aspect).sqrt().max(least.y)
            }
            Sizing::Area { max } => stretch.sup(&least).inf(&max),
            Sizing::Strip { axis } => {
                let length = (stretch.product() / least[1 - axis]).max(least[axis]);
                Vector::from_fn(|k, _| if k == axis { length } else { least[k] })
            }
            Sizing::Fixed => least,
        }
    }

    /// The lowest and highest corners of the box in which a sheet's padded parts must lie.
    pub fn room(&self, extent: Extent, sheet: usize) -> [Vector; 2] {
        let [low, mut high] = self.corners.map(|corner| corner.component_mul(&extent.stretch));
        high.x = low.x + (high.x - low.x) * (extent.sheets - sheet as f64).min(1.0);
        [low.add_scalar(self.wall_pad), high.add_scalar(-self.wall_pad)]
    }

    /// What lies outside the container at a stretch.
    pub fn walls(&self, stretch: Vector) -> impl Iterator<Item = Obstacle> {
        self.outside.iter().map(move |piece| {
            let at = piece.corners()[0].component_mul(&stretch);
            let corners = piece.corners().iter().map(|corner| corner.component_mul(&stretch) - at);
            let shape = Shape::new(&[Polygon::new(corners.collect())], self.obstacle_pad);
            Obstacle { shape, at, sheet: None }
        })
    }

    pub fn arrangement_of(&self, nest: &Nest) -> Arrangement {
        let spot = |&(kind, item): &(usize, usize)| {
            let pose = nest.layout.items[item].pose;
            let angle = self.problem.nest.layout.rules.freedom(item).nearest_angle(pose.theta);
            let at = pose.to_world(self.kinds[kind].middle) / self.unit;
            Spot { sheet: nest.sheets[item], at, angle }
        };
        let last = nest.sheets.iter().max().filter(|_| self.problem.has_sheets).unwrap_or(&0);
        let stretch = self.allowed(nest.layout.region.stretch / self.unit);
        let extent = Extent { stretch, sheets: (last + 1) as f64 };
        Arrangement { extent, spots: self.parts.iter().map(spot).collect() }
    }

    pub fn nest_of(&self, Arrangement { extent, spots }: &Arrangement) -> Nest {
        let mut nest = self.problem.nest.clone();
        if self.sizing != Sizing::Fixed {
            nest.layout.region.stretch = extent.stretch * self.unit;
        }
        for (&(kind, item), spot) in self.parts.iter().zip(spots) {
            let turned =
                Pose { theta: spot.angle - TAU * (spot.angle / TAU).round(), ..Pose::default() };
            let center = spot.at * self.unit - turned.to_world(self.kinds[kind].middle);
            (nest.layout.items[item].pose, nest.sheets[item]) =
                (Pose { center, ..turned }, spot.sheet);
        }
        nest
    }
}
