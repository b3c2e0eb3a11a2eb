//! A packing of circles as a nonlinear program: unknowns, an objective and inequality constraints.

use num_rational::BigRational;

use crate::algebra::real::{Real, dot};
use crate::contacts::near_pairs;
use crate::geometry::{Egg, Placed, Pose, Region, Sizing, Vector};
use crate::problem::{Number, Objective, Packing, Restriction};
use crate::verify::wall_lines;

/// The unknown that sizes the container: about how far its farthest wall is.
pub const WIDTH: usize = 0;
/// The same for a rectangle's top and bottom, unless its aspect is fixed.
pub const HEIGHT: usize = 1;
/// The size of the circles that are not fixed: about the greatest radius.
pub const SCALE: usize = 2;
/// An elastic variable: it is added to every slack, under an exact penalty. So any start is strictly
/// feasible, even an exact fit.
pub const RELAXATION: usize = 3;
/// The unknowns above, after which come each circle's x and y, and then any free radii.
pub const SHARED: usize = 4;

/// The penalty's weight for each circle. It must exceed the multipliers' sum, a few for each.
const PRICE: f64 = 1e4;

/// An inequality constraint: a slack that may not become negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// The earlier circle comes first.
    Pair(usize, usize),
    /// A circle and a straight wall, both counted from 0.
    Wall(usize, usize),
    /// A circle and a round wall.
    Rim(usize),
    /// The room that [`WIDTH`] or [`HEIGHT`] has to grow.
    Limit(usize),
    /// A circle's radius, where sizes are free.
    Radius(usize),
    Relaxation,
}

/// A sparse vector over the unknowns that are free.
pub type Terms<R> = Vec<(usize, R)>;

/// A constraint's gradient and Hessian.
pub struct Row<R> {
    pub slopes: Terms<R>,
    /// The Hessian is `curvature`·`tangent`·`tangent`ᵀ.
    pub tangent: Terms<R>,
    pub curvature: R,
}

/// The half-plane normal·q ≤ share × the unknown `length`.
struct Wall<R> {
    normal: [R; 2],
    share: R,
    length: usize,
}

/// How the unknowns map to the packing's own numbers.
pub struct Frame {
    /// The length that counts as 1: about the median radius.
    pub unit: BigRational,
    pub center: [BigRational; 2],
    /// From the container's centre to the origin of x and y. It grows with the container.
    pub anchor: [BigRational; 2],
}

pub struct Model<R> {
    pub frame: Frame,
    /// The unknowns of the packing that it was made from.
    pub start: Vec<R>,
    pub is_free: Vec<bool>,
    is_fixed: Vec<bool>,
    /// Those of circles that are not fixed are shares of [`SCALE`].
    radii: Vec<R>,
    clearance: R,
    margin: R,
    /// A circular container has none.
    walls: Vec<Wall<R>>,
    limits: [Option<R>; 2],
    /// It makes the objective about the number of circles, so that a typical multiplier is about 1.
    weight: R,
}

impl<R: Real> Model<R> {
    /// The model of circles in a container that has a centre and a size, and is no ellipse.
    ///
    /// There is none if the circles are all points with no clearance.
    pub fn new(packing: &Packing, objective: Objective) -> Option<Self> {
        let (keeps_container, has_free_radii) =
            (objective.keeps_container(), objective == Objective::SumOfSizes);
        let (container, spacing) = (packing.container(), packing.instance().spacing());
        let radii: Vec<&Number> =
            packing.items().iter().map(|item| item.radius()).collect::<Option<_>>()?;
        let is_fixed: Vec<bool> =
            packing.items().iter().map(|item| item.fixed_pose().is_some()).collect();
        let region = Region { center: Vector::zeros(), ..container.region()? };
        let sizing = objective.sizing(region.sizing);
        // Beside fixed items a container must grow about its own centre.
        let anchor = if is_fixed.contains(&true) { region.center } else { region.interior_point() };
        let frame = Frame {
            unit: usual_length(&radii, spacing.clearance())
                .or(has_free_radii.then(|| region.circumradius()))?
                .exact(),
            center: [0, 1].map(|k| container.center().map(|at| at[k].exact()).unwrap_or_default()),
            anchor: [anchor.x.exact(), anchor.y.exact()],
        };
        let scaled = |length: BigRational| R::nearest(&(length / &frame.unit));

        let mut start = vec![R::of(1.0); SHARED];
        let has_height =
            region.shape.has_two_lengths() && !matches!(region.sizing, Sizing::Proportional { .. });
        let wall = |(index, [x, y, distance]): (usize, [BigRational; 3])| Wall {
            share: scaled(distance - &x * &frame.anchor[0] - &y * &frame.anchor[1]),
            normal: [R::nearest(&x), R::nearest(&y)],
            length: if has_height && index % 2 == 1 { HEIGHT } else { WIDTH },
        };
        let lines = wall_lines(container, R::BITS + 32);
        let mut walls: Vec<Wall<R>> = lines.enumerate().map(wall).collect();
        for length in [WIDTH, HEIGHT] {
            let distances = walls.iter().filter(|wall| wall.length == length).map(|w| &w.share);
            let farthest = distances.max_by(|one, other| one.float().total_cmp(&other.float()));
            start[length] = farthest.cloned().unwrap_or(R::of(1.0));
        }
        walls.iter_mut().for_each(|wall| wall.share = wall.share.over(&start[wall.length]));
        if walls.is_empty() {
            start[WIDTH] = scaled(container.size()?.entries().first()?.1.exact());
        }

        let mut radii: Vec<R> = radii.iter().map(|radius| scaled(radius.exact())).collect();
        let movable = radii.iter().zip(&is_fixed).filter(|(_, is_fixed)| !**is_fixed);
        let greatest = movable.map(|(radius, _)| radius.float()).fold(0.0, f64::max);
        if has_free_radii {
            start[SCALE] = R::of(1.0);
        } else if greatest > 0.0 {
            start[SCALE] = R::of(greatest);
        } else if keeps_container {
            return None;
        }
        for (radius, _) in radii.iter_mut().zip(&is_fixed).filter(|(_, is_fixed)| !**is_fixed) {
            *radius = radius.over(&start[SCALE]);
        }

        let mut is_free = match sizing {
            Sizing::Proportional { .. } => vec![true, false, false, true],
            Sizing::Area { .. } => vec![true, true, false, true],
            Sizing::Strip { axis } => vec![axis == WIDTH, axis == HEIGHT, false, true],
            Sizing::Fixed => vec![false, false, !has_free_radii, true],
        };
        // A lone circle in a circle belongs at the centre, where its constraint has no gradient.
        let takes_room = |radius: &R| radius.float() > 0.0 || !spacing.clearance().is_zero();
        let roomy = radii.iter().filter(|radius| has_free_radii || takes_room(radius)).count();
        let is_alone = walls.is_empty() && roomy == 1;
        for ((at, radius), &is_fixed) in packing.placements().iter().zip(&radii).zip(&is_fixed) {
            let is_alone = is_alone && takes_room(radius) && !is_fixed;
            for (k, coordinate) in [at.x(), at.y()].into_iter().enumerate() {
                let offset = scaled(coordinate.exact() - &frame.center[k] - &frame.anchor[k]);
                start.push(if is_alone { R::default() } else { offset });
                is_free.push(!is_fixed && !is_alone);
            }
        }
        if has_free_radii {
            start.extend(radii.iter().cloned());
            radii
                .iter_mut()
                .zip(&is_fixed)
                .filter(|(_, is_fixed)| !**is_fixed)
                .for_each(|(it, _)| *it = R::of(1.0));
            is_free.extend(is_fixed.iter().map(|is_fixed| !is_fixed));
        }
        let limits = match container.restriction().filter(|_| !keeps_container) {
            Some(Restriction::AtMost { width, height }) => [width, height]
                .map(|limit| limit.as_ref().map(|limit| scaled(limit.exact()).times(&R::of(0.5)))),
            _ => [None, None],
        };
        let measure = match keeps_container {
            true if has_free_radii => R::of(-(radii.len() as f64)),
            true => start[SCALE].negated(),
            false => start[WIDTH].times(&start[HEIGHT]),
        };
        let weight = R::of(radii.len() as f64).over(&measure);
        let [clearance, margin] =
            [spacing.clearance(), spacing.margin()].map(|n| scaled(n.exact()));
        Some(Self {
            frame,
            start,
            is_free,
            is_fixed,
            radii,
            clearance,
            margin,
            walls,
            limits,
            weight,
        })
    }

    pub fn circles(&self) -> usize {
        self.radii.len()
    }

    pub fn has_free_radii(&self) -> bool {
        self.start.len() > x_of(self.circles())
    }

    /// The unknown that a circle's radius is a multiple of.
    pub fn scale_of(&self, circle: usize) -> usize {
        if self.has_free_radii() { x_of(self.circles()) + circle } else { SCALE }
    }

    fn free_radii(&self) -> impl Iterator<Item = usize> {
        (x_of(self.circles())..self.start.len()).filter(|&k| self.is_free[k])
    }

    /// How many times the usual room each circle has, along a side. A giant or a wide margin raises
    /// it from 1, and the multipliers then fall in proportion.
    pub fn sparseness(&self) -> f64 {
        let [across, up] = [WIDTH, HEIGHT].map(|k| self.start[k].float());
        let up = if self.walls.iter().any(|wall| wall.length == HEIGHT) { up } else { across };
        ((across * up / self.circles() as f64).sqrt() / 8.0).max(1.0)
    }

    pub fn price(&self) -> f64 {
        PRICE * self.circles() as f64
    }

    /// The container's size, or minus the circles'.
    pub fn objective(&self, values: &[R]) -> R {
        match self.is_free[SCALE] {
            _ if self.has_free_radii() => self
                .free_radii()
                .fold(R::default(), |sum, k| sum.plus(&values[k]))
                .times(&self.weight),
            true => self.weight.times(&values[SCALE]),
            false => self.weight.times(&values[WIDTH]).times(&values[HEIGHT]),
        }
    }

    /// The objective plus the elastic penalty.
    pub fn cost(&self, values: &[R]) -> R {
        self.objective(values).plus(&values[RELAXATION].times(&R::of(self.price())))
    }

    pub fn cost_gradient(&self, values: &[R]) -> Vec<R> {
        let mut gradient = vec![R::default(); values.len()];
        let slopes = [
            (WIDTH, self.weight.times(&values[HEIGHT])),
            (HEIGHT, self.weight.times(&values[WIDTH])),
            (SCALE, self.weight.clone()),
            (RELAXATION, R::of(self.price())),
        ];
        let slopes = slopes.into_iter().chain(self.free_radii().map(|k| (k, self.weight.clone())));
        self.free(slopes).into_iter().for_each(|(unknown, slope)| gradient[unknown] = slope);
        gradient
    }

    /// The cost's one second derivative, by [`WIDTH`] and [`HEIGHT`].
    pub fn cost_curvature(&self) -> R {
        if self.is_free[WIDTH] && self.is_free[HEIGHT] { self.weight.clone() } else { R::default() }
    }

    /// The working set, in order: non-constant constraints with a slack under `horizon`. `None` if
    /// they would be more than `most`.
    pub fn gaps_within(&self, values: &[R], horizon: f64, most: usize) -> Option<Vec<Gap>> {
        let disc = |k: usize| {
            let (radius, [x, y]) = (self.radius(k, values).float().max(0.0), position(k, values));
            Placed::new(Egg::ellipse(radius, radius), Pose::at(Vector::new(x.float(), y.float())))
        };
        let discs: Vec<Placed> = (0..self.circles()).map(disc).collect();
        let clearance = self.clearance.float();
        let margins = vec![(horizon + clearance) / 2.0; discs.len()];
        let is_point = |k: usize| self.radii[k].float() + clearance == 0.0;
        let pairs = near_pairs(&discs, &margins, most)?.into_iter();
        let pairs = pairs.filter(|pair| !pair.iter().all(|&k| is_point(k)));
        let walls = (0..discs.len()).flat_map(|k| {
            let straight = (0..self.walls.len()).map(move |wall| Gap::Wall(k, wall));
            straight.chain(self.walls.is_empty().then_some(Gap::Rim(k)))
        });
        let limits = [WIDTH, HEIGHT].into_iter().filter(|&k| self.limits[k].is_some());
        let radii = (0..self.circles()).filter(|&k| self.has_free_radii() && !self.is_fixed[k]);
        let all = pairs.map(|[one, other]| Gap::Pair(one, other)).chain(walls);
        let mut near: Vec<Gap> = (all.chain(limits.map(Gap::Limit)).chain(radii.map(Gap::Radius)))
            .filter(|&gap| self.width(gap, values).minus(&values[RELAXATION]).float() < horizon)
            .filter(|&gap| self.can_change(gap))
            .chain([Gap::Relaxation])
            .collect();
        near.sort_unstable();
        Some(near)
    }

    fn can_change(&self, gap: Gap) -> bool {
        match gap {
            Gap::Pair(one, other) => !(self.is_fixed[one] && self.is_fixed[other]),
            Gap::Wall(k, wall) => {
                let Wall { share, length, .. } = &self.walls[wall];
                !self.is_fixed[k] || (self.is_free[*length] && share.float().abs() > 1e-12)
            }
            Gap::Rim(k) => !self.is_fixed[k] || self.is_free[WIDTH],
            Gap::Limit(_) | Gap::Radius(_) | Gap::Relaxation => true,
        }
    }

    fn radius(&self, k: usize, values: &[R]) -> R {
        if self.is_fixed[k] {
            self.radii[k].clone()
        } else {
            self.radii[k].times(&values[self.scale_of(k)])
        }
    }

    /// How near to a wall a circle's centre may come.
    fn distance_kept(&self, k: usize, values: &[R]) -> R {
        let radius = self.radius(k, values);
        if self.is_fixed[k] { radius } else { radius.plus(&self.margin) }
    }

    /// The constraint's slack, with the elastic variable.
    pub fn width(&self, gap: Gap, values: &[R]) -> R {
        let width = match gap {
            Gap::Pair(one, other) => {
                let radii = self.radius(one, values).plus(&self.radius(other, values));
                length(&offset(one, other, values)).minus(&radii).minus(&self.clearance)
            }
            Gap::Wall(k, wall) => {
                let Wall { normal, share, length } = &self.walls[wall];
                let reached = dot(normal, position(k, values));
                share.times(&values[*length]).minus(&reached).minus(&self.distance_kept(k, values))
            }
            Gap::Rim(k) => {
                let room = values[WIDTH].minus(&self.distance_kept(k, values));
                room.minus(&length(position(k, values)))
            }
            Gap::Limit(k) => self.limits[k].clone().unwrap_or_default().minus(&values[k]),
            Gap::Radius(k) => self.radius(k, values),
            Gap::Relaxation => R::default(),
        };
        width.plus(&values[RELAXATION])
    }

    pub fn row(&self, gap: Gap, values: &[R]) -> Row<R> {
        let one = R::of(1.0);
        let growth =
            |k: usize| if self.is_fixed[k] { R::default() } else { self.radii[k].negated() };
        let of_circle = |k: usize, [x, y]: [R; 2]| [(x_of(k), x), (x_of(k) + 1, y)];
        let opposite = |vector: &[R; 2]| vector.each_ref().map(R::negated);
        let (mut slopes, mut tangent, mut curvature) =
            (vec![(RELAXATION, one.clone())], Vec::new(), R::default());
        match gap {
            Gap::Pair(first, second) => {
                let (normal, across, bend) = polar(&offset(first, second, values));
                match [first, second].map(|k| (self.scale_of(k), growth(k))) {
                    [(SCALE, one), (_, other)] => slopes.push((SCALE, one.plus(&other))),
                    both => slopes.extend(both),
                }
                slopes.extend(of_circle(first, opposite(&normal)));
                slopes.extend(of_circle(second, normal));
                tangent.extend(of_circle(first, opposite(&across)));
                tangent.extend(of_circle(second, across));
                curvature = bend;
            }
            Gap::Wall(k, wall) => {
                let Wall { normal, share, length } = &self.walls[wall];
                slopes.extend([(self.scale_of(k), growth(k)), (*length, share.clone())]);
                slopes.extend(of_circle(k, opposite(normal)));
            }
            Gap::Rim(k) => {
                let (normal, across, bend) = polar(position(k, values));
                slopes.extend([(self.scale_of(k), growth(k)), (WIDTH, one)]);
                slopes.extend(of_circle(k, opposite(&normal)));
                tangent.extend(of_circle(k, across));
                curvature = bend.negated();
            }
            Gap::Limit(k) => slopes.push((k, one.negated())),
            Gap::Radius(k) => slopes.push((self.scale_of(k), one)),
            Gap::Relaxation => {}
        }
        Row { slopes: self.free(slopes), tangent: self.free(tangent), curvature }
    }

    fn free(&self, terms: impl IntoIterator<Item = (usize, R)>) -> Terms<R> {
        terms.into_iter().filter(|(unknown, _)| self.is_free[*unknown]).collect()
    }
}

/// The median radius, with half the clearance, of the circles that take up any room.
fn usual_length(radii: &[&Number], clearance: &Number) -> Option<f64> {
    let lengths = radii.iter().map(|radius| radius.value() + clearance.value() / 2.0);
    let mut lengths: Vec<f64> = lengths.filter(|length| *length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    lengths.get(lengths.len() / 2).copied()
}

/// The unknown that is a circle's x. Its y is the next.
pub fn x_of(circle: usize) -> usize {
    SHARED + 2 * circle
}

fn position<R>(circle: usize, values: &[R]) -> &[R; 2] {
    values[x_of(circle)..].first_chunk().expect("each circle has two unknowns")
}

fn offset<R: Real>(from: usize, to: usize, values: &[R]) -> [R; 2] {
    [0, 1].map(|k| position(to, values)[k].minus(&position(from, values)[k]))
}

fn length<R: Real>(vector: &[R; 2]) -> R {
    dot(vector, vector).root()
}

/// The unit vectors along and across a vector, and 1 over its length. All are 0 if it is.
fn polar<R: Real>(vector: &[R; 2]) -> ([R; 2], [R; 2], R) {
    let inverse = R::of(1.0).over(&length(vector));
    let [x, y] = vector.each_ref().map(|part| part.times(&inverse));
    ([x.clone(), y.clone()], [y.negated(), x], inverse)
}
