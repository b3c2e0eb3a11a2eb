//! The problem in the search's own terms, and the arrangements that it tries.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use super::body::{Body, bodies};
use super::container::Container;
use super::lengths::{Lengths, Load, size_of};
use crate::geometry::{Freedom, Layout, Pose, Sizing, Vector};

/// Past these numbers of unequal and of equal items, annealing one arrangement may beat racing many.
const FEW_UNEQUAL: usize = 70;
const FEW_EQUAL: usize = 150;

/// A load compresses a packing by about this many times its pressure.
const INSET: f64 = 0.4;

/// Poses for the bodies, and the container's stretch. They may overlap.
#[derive(Clone, Debug, Default)]
pub struct Arrangement {
    pub stretch: Vector,
    pub poses: Vec<Pose>,
}

impl Arrangement {
    /// The length that is minimised.
    pub fn size(&self) -> f64 {
        size_of(self.stretch)
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.stretch = other.stretch;
        self.poses.clone_from(&other.poses);
    }
}

/// How a body of free size answers to a swell. That is exact for a circle, and for another shape it
/// stands for the scaling that adds as much area.
#[derive(Clone, Copy)]
pub struct Growth {
    /// The gain in its factor, and in the sum of sizes as a share of a usual body's gain.
    pub rate: f64,
    pub worth: f64,
    /// The swell at which nothing is left of it.
    pub least: f64,
}

pub struct Task<'a> {
    problem: &'a Layout,
    /// From the largest down, so that the order in which items were given changes nothing, and then
    /// the fixed ones. A body's index here is its *rank*.
    pub bodies: Vec<Body>,
    /// Each body's place among the items as they were given.
    pub given_order: Vec<usize>,
    /// How many of the bodies can move.
    pub movable: usize,
    /// The runs of equal movable bodies.
    pub kinds: Vec<Range<usize>>,
    /// Whether bodies of about one size differ much in shape.
    pub is_mixed: bool,
    pub has_polygons: bool,
    /// One for each movable body if sizes are free, and otherwise none.
    pub growth: Vec<Growth>,
    pub container: Container,
    pub lengths: Lengths,
    /// The stretch of a container that must stay as it is.
    pub given_stretch: Option<Vector>,
    /// The size of a container with just the items' area.
    pub tight_size: f64,
    /// Means over the movable bodies.
    pub mean_radius: f64,
    pub mean_inradius: f64,
    mean_reach: f64,
}

impl<'a> Task<'a> {
    /// The task for a problem in which some item can move.
    pub fn new(problem: &'a Layout) -> Self {
        let mut ranked: Vec<_> = bodies(problem).into_iter().zip(0..).collect();
        ranked.sort_by(|one, other| {
            one.0.sort_key().partial_cmp(&other.0.sort_key()).unwrap_or(std::cmp::Ordering::Equal)
        });
        let (bodies, given_order): (Vec<Body>, Vec<usize>) = ranked.into_iter().unzip();
        let movable = &bodies[..bodies.partition_point(|body| body.freedom != Freedom::Fixed)];
        let mean = |of: &[Body], measure: fn(&Body) -> f64| {
            of.iter().map(measure).sum::<f64>() / of.len() as f64
        };
        let area = bodies.len() as f64 * mean(&bodies, |body| PI * body.measures.radius.powi(2));
        let (region, container) = (&problem.region, Container::new(&problem.region));
        let run =
            |end: &mut usize, run: &[Body]| Some(std::mem::replace(end, *end + run.len())..*end);
        let are_equal =
            |one: &Body, other: &Body| one.shape == other.shape && one.freedom == other.freedom;
        let roundness = |body: &Body| body.measures.inradius / body.measures.reach;
        let differ = |two: &[Body]| (roundness(&two[0]) / roundness(&two[1])).ln().abs() > 0.2;
        Self {
            problem,
            movable: movable.len(),
            kinds: movable.chunk_by(are_equal).scan(0, run).collect(),
            is_mixed: movable.windows(2).any(differ),
            has_polygons: movable.iter().any(Body::is_faceted),
            growth: growth_of(problem, movable, &given_order),
            lengths: Lengths::of(region),
            given_stretch: (region.sizing == Sizing::Fixed)
                .then(|| region.stretch * container.scale),
            tight_size: (area / container.unit_area).sqrt(),
            mean_radius: mean(movable, |body| body.measures.radius),
            mean_inradius: mean(movable, |body| body.measures.inradius),
            mean_reach: mean(movable, |body| body.measures.reach),
            container,
            bodies,
            given_order,
        }
    }

    pub fn movable_bodies(&self) -> &[Body] {
        &self.bodies[..self.movable]
    }

    /// The load under which overlaps are about `strain` of a thickness.
    pub fn load(&self, strain: f64) -> Load {
        Load {
            strain,
            force: strain * (self.area_per_size() * self.mean_inradius / self.mean_reach),
            inset: INSET * strain * self.mean_inradius / self.mean_reach,
        }
    }

    /// The force on each unit of length, at the walls and between the bodies.
    pub fn pressure(&self, load: Load) -> f64 {
        load.force / self.area_per_size()
    }

    fn area_per_size(&self) -> f64 {
        2.0 * self.container.unit_area * self.tight_size
    }

    /// Whether all the movable bodies are about the same size, so that they may form a lattice.
    pub fn is_uniform(&self) -> bool {
        self.bodies[self.movable - 1].measures.radius > 0.85 * self.bodies[0].measures.radius
    }

    /// Whether there are polygons, and not all the movable bodies are equal.
    pub fn has_assorted_polygons(&self) -> bool {
        self.has_polygons && self.kinds.len() > 1
    }

    pub fn has_many_items(&self) -> bool {
        self.movable > if self.is_uniform() { FEW_EQUAL } else { FEW_UNEQUAL }
    }

    /// Whether the bodies are of many sizes and alike in shape, so that one can stand in for the next.
    pub fn is_graded(&self) -> bool {
        self.kinds.len() > 2 && !self.is_mixed
    }

    pub fn has_only_discs(&self) -> bool {
        self.movable_bodies().iter().all(Body::is_disc)
    }

    /// Whether any body is held to some angles or to its place.
    pub fn has_restricted_bodies(&self) -> bool {
        self.bodies.iter().any(|body| body.freedom != Freedom::Free)
    }

    /// Whether bodies can be stuck between things that never give way: fixed items, or sides that
    /// cannot grow. Otherwise every overlap vanishes with the load.
    pub fn can_jam(&self) -> bool {
        self.movable < self.bodies.len() || self.lengths.limits().min() < f64::INFINITY
    }

    /// The nearest pose that the body of a rank may take.
    pub fn allowed(&self, rank: usize, pose: Pose) -> Pose {
        Pose { theta: self.bodies[rank].nearest_allowed(pose.theta), ..pose }
    }

    /// The arrangement with these poses for the movable bodies, as far as they are allowed.
    pub fn arrangement(
        &self,
        stretch: Vector,
        movable: impl IntoIterator<Item = Pose>,
    ) -> Arrangement {
        let movable = (0..self.movable).zip(movable).map(|(rank, pose)| self.allowed(rank, pose));
        let poses = movable.chain(self.fixed_poses()).collect();
        Arrangement { stretch: self.lengths.allowed(stretch), poses }
    }

    /// The poses of the bodies that follow the movable ones.
    pub fn fixed_poses(&self) -> impl Iterator<Item = Pose> {
        self.given_order[self.movable..].iter().map(|&place| self.pose_in(self.problem, place))
    }

    fn pose_in(&self, layout: &Layout, place: usize) -> Pose {
        let pose = layout.items[place].pose;
        Pose { center: pose.center - self.container.origin, ..pose }
    }

    /// The least stretch that holds the fixed items, or zero if that is of no concern.
    pub fn stretch_for_fixed_items(&self) -> Vector {
        if self.movable == self.bodies.len() || self.given_stretch.is_some() {
            return Vector::zeros();
        }
        let fixed =
            self.given_order[self.movable..].iter().map(|&place| (&self.problem.items[place], 0.0));
        self.problem.region.fitted_to(fixed).stretch * self.container.scale
    }

    /// Makes the container `factor` times the size, if it may be, and spreads the bodies to match.
    pub fn expand(&self, arrangement: &mut Arrangement, factor: f64) {
        let (old, new) = (arrangement.stretch, self.lengths.allowed(arrangement.stretch * factor));
        let factors = if self.can_jam() { new.component_div(&old) } else { Vector::repeat(factor) };
        arrangement.stretch = old.component_mul(&factors);
        for pose in &mut arrangement.poses[..self.movable] {
            pose.center.component_mul_assign(&factors);
        }
    }

    pub fn arrangement_of(&self, layout: &Layout) -> Arrangement {
        let layout = layout.centered();
        let poses = self.given_order.iter().map(|&place| self.pose_in(&layout, place));
        self.arrangement(
            self.given_stretch.unwrap_or(layout.region.stretch * self.container.scale),
            poses,
        )
    }

    /// The problem with an arrangement's poses. Lengths that are given stay as they are.
    pub fn layout(&self, arrangement: &Arrangement) -> Layout {
        let mut layout = self.problem.clone();
        if self.given_stretch.is_none() {
            layout.region.stretch =
                arrangement.stretch.inf(&self.lengths.limits()) / self.container.scale;
        }
        for ((body, pose), &place) in
            self.movable_bodies().iter().zip(&arrangement.poses).zip(&self.given_order)
        {
            let theta =
                if body.is_disc() { 0.0 } else { pose.theta - TAU * (pose.theta / TAU).round() };
            layout.items[place].pose = Pose {
                center: pose.center + self.container.origin,
                theta: body.nearest_allowed(theta),
            };
        }
        layout
    }
}

fn growth_of(problem: &Layout, movable: &[Body], given_order: &[usize]) -> Vec<Growth> {
    let of_body = |(body, &place): (&Body, &usize)| {
        let size = problem.rules.sizes.get(place)?;
        let perimeter = body.measures.perimeter() - PI * problem.rules.clearance;
        let rate = perimeter / (2.0 * body.shape.area());
        let least = -rate.recip().min(body.shape.half_thickness());
        Some(Growth { rate, worth: rate * size.unscaled * size.factor, least })
    };
    let all: Vec<Growth> = movable.iter().zip(given_order).filter_map(of_body).collect();
    let mean = all.iter().map(|growth| growth.worth).sum::<f64>() / all.len() as f64;
    all.into_iter().map(|growth| Growth { worth: growth.worth / mean, ..growth }).collect()
}
