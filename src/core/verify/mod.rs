//! Proved verdicts on packings, and certificates of them.
//!
//! Floats find and intervals decide: a wrong guess may widen a bound but cannot falsify it.
//! docs/internals/proof.md has the whole argument. From the bottom up, it is in
//!
//! - `arithmetic`: intervals of floats and of fractions, and angles;
//! - `item`: one item, where `shape` tells the kinds apart;
//! - `pair` and `wall`: one depth, where `wall` tells the kinds of container apart;
//! - `neighbours` and `survey`: all depths.
//!
//! `guess` only makes proposals, and needs no trust. Elsewhere, an `Interval` or a `Point` encloses
//! its true value, and a float whose name ends in `_lo` or `_hi` is a proved lower or upper bound.

mod arithmetic;
pub mod bound;
mod certificate;
pub mod fit;
mod guess;
mod item;
mod neighbours;
mod pair;
mod report;
mod scene;
mod slivers;
mod survey;
#[cfg(test)]
mod tests;
mod wall;

pub use arithmetic::precise::over_one_denominator;
pub use certificate::Certificate;
pub use report::{Bounds, Offence, Offender, Report, Verdict};
pub use scene::{NearPair, Overlap, Scene, wall_lines};

use crate::geometry::{ItemShape, Layout, Pose, Vector};
use crate::problem::{Angle, Container, Item, Number, Packing, Placement, Restriction, Size};
use arithmetic::angle::radians;
use item::body::Body;
use report::Finding;
use survey::Survey;
use wall::Walls;

/// The default tolerance, as a share of the container's circumradius.
const DEFAULT_TOLERANCE: f64 = 1e-10;
/// Its cap, as a share of a typical item. One stray item can make a fitted container huge.
const MOST_TOLERANCE: f64 = 1e-6;

/// Proves bounds on a packing's violation, and compares them with a tolerance. The violation is the
/// deepest overlap or protrusion, or the most by which a rule is broken.
///
/// The tolerance is a length, and defaults to 1e-10 of the container's circumradius, or to
/// 1e-6 of a typical item if that is less. Whether a packing is certified does not depend on it.
/// A container without a size is fitted to the items.
pub fn verify(packing: &Packing, tolerance: Option<&Number>) -> Report {
    let fitted = packing.container().size().is_none() || packing.container().has_free_center();
    let packing = &*fit::located(packing);
    let (scene, given) = (Scene::new(packing), packing.container());
    let sized = fit::sized(packing, &scene).ok().filter(|sized| obeys(sized, given));
    let container = sized.unwrap_or_else(|| given.clone());
    let mut region = container.region().unwrap_or_else(|| fit::estimate(packing, &scene));
    region.theta = faithful(container.turn());
    let default = || Number::from_f64(capped(DEFAULT_TOLERANCE * region.circumradius(), packing));
    let tolerance = tolerance.cloned().or_else(|| default().ok()).unwrap_or(Number::ZERO);

    let (bodies, spacing) = (&scene.bodies, packing.instance().spacing());
    let mut survey = Survey::of_pairs(bodies, spacing.clearance(), tolerance.value());
    if let Some(walls) = Walls::new(&container) {
        survey = survey.and_walls(bodies, &walls, tolerance.value());
    } else if container.size().is_some() || given_sides(given) != [None, None] {
        // No size could be fitted, or worked with. Only where all lengths are free does one exist by definition.
        survey.upper = f64::INFINITY;
    }
    let keep_outs = Body::keep_outs(packing);
    let survey = survey.and_keep_outs(bodies, &keep_outs, spacing.margin(), tolerance.value());
    let survey = survey.and_rotations(bodies);

    let violation = Bounds::outward(survey.lower, survey.upper);
    let offender = |finding: &Finding| Offender {
        offence: finding.offence,
        point: region.center + finding.point,
        depth: Bounds::outward(finding.lower, finding.upper),
    };
    let (items, sheets) = (packing.items(), packing.sheet_count());
    let count = |has: fn(&Item) -> bool| items.iter().filter(|item| has(item)).count();
    let area: f64 = items.iter().map(|item| item.shape().nearest().area()).sum();
    Report {
        verdict: Verdict::of(violation, &tolerance),
        violation,
        tolerance,
        offenders: survey.worst.iter().map(offender).collect(),
        pile: survey.pile,
        container,
        fraction: area / region.area() / sheets as f64,
        keep_outs: keep_outs.len(),
        sheets,
        region,
        fitted,
        items: items.len(),
        spacing: spacing.clone(),
        limited_turns: count(|item| item.rotations().is_some()),
        fixed: count(|item| item.fixed_pose().is_some()),
        radius_sum: bodies.iter().map(|body| body.circle_radius().map(Number::value)).sum(),
    }
}

/// A tolerance, or its cap: a share of the median of half an item's diameter plus the clearance.
fn capped(tolerance: f64, packing: &Packing) -> f64 {
    let clearance = packing.instance().spacing().clearance().value();
    let shapes = || packing.items().chunk_by(|one, next| one.shape() == next.shape());
    // The diameter is costly, and the cap seldom near.
    let is_small = |run: &[Item]| {
        MOST_TOLERANCE * (run[0].shape().nearest().half_thickness() + clearance) < tolerance
    };
    if !shapes().any(is_small) {
        return tolerance;
    }
    let size = |run: &[Item]| std::iter::repeat_n(half_diameter(&run[0]) + clearance, run.len());
    let mut sizes: Vec<f64> = shapes().flat_map(size).filter(|size| *size > 0.0).collect();
    sizes.sort_by(f64::total_cmp);
    let middle =
        sizes.get(sizes.len() / 2).map(|upper| upper.midpoint(sizes[(sizes.len() - 1) / 2]));
    middle.map_or(tolerance, |median| tolerance.min(MOST_TOLERANCE * median))
}

/// Half the greatest distance between two of an item's points. An egg's is its greatest of 90 widths.
fn half_diameter(item: &Item) -> f64 {
    let shape = item.shape().nearest();
    let diameter = match (&shape, item.radius()) {
        (_, Some(radius)) => return radius.value(),
        (ItemShape::Polygon(polygon), _) => {
            let across = polygon.corners().iter().map(|corner| shape.farthest_distance(*corner));
            across.fold(0.0, f64::max) + polygon.rounding()
        }
        _ => {
            let directions = (0..90).map(|step| f64::from(2 * step).to_radians().sin_cos());
            let width = |(y, x)| {
                shape.hull_support(Vector::new(x, y)).value
                    + shape.hull_support(Vector::new(-x, -y)).value
            };
            directions.map(width).fold(0.0, f64::max)
        }
    };
    diameter / 2.0
}

/// The most that a container with no size may have as its width and as its height.
fn given_sides(container: &Container) -> [Option<&Number>; 2] {
    match container.restriction() {
        None | Some(Restriction::Aspect(_)) => [None, None],
        Some(Restriction::Width(width)) => [Some(width), None],
        Some(Restriction::Height(height)) => [None, Some(height)],
        Some(Restriction::AtMost { width, height }) => [width.as_ref(), height.as_ref()],
    }
}

/// Whether a container that `fit` proposes keeps all that was given.
fn obeys(sized: &Container, given: &Container) -> bool {
    let has_its_size = match (given.size(), given_sides(given), sized.size()) {
        (Some(own), _, size) => size == Some(own),
        (None, [None, None], _) => true,
        (None, limits, Some(Size::Rectangle { width, height })) => {
            let mut sides = [width, height].into_iter().zip(limits);
            sides.all(|(side, limit)| limit.is_none_or(|limit| side.compare(limit).is_le()))
        }
        (None, ..) => false,
    };
    has_its_size
        && (sized.shape(), sized.center(), sized.turn())
            == (given.shape(), given.center(), given.turn())
}

/// At least the greatest depth of a non-convex egg's convex hull with another item's, or 0.
pub fn hull_overlap(packing: &Packing) -> f64 {
    let scene = Scene::new(packing);
    if scene.is_convex() {
        return 0.0;
    }
    let deepest = scene.near_pairs(|pairs| {
        pairs.filter(|pair| !pair.are_convex).map(|pair| pair.depth).fold(0.0, f64::max)
    });
    deepest.into_iter().fold(0.0, f64::max)
}

/// The packing in floating point as `report` judged it.
pub fn judged_layout(packing: &Packing, report: &Report) -> Layout {
    Layout { region: report.region.clone(), ..faithful_layout(packing) }
}

/// The packing in floating point, with large angles reduced exactly.
pub fn faithful_layout(packing: &Packing) -> Layout {
    let pose = |at: &Placement| Pose { theta: faithful(at.angle()), ..at.pose() };
    let mut layout = packing.layout_with(packing.placements().iter().map(pose));
    layout.region.theta = faithful(packing.container().turn());
    layout
}

/// An angle in floating point. The float nearest to 1e30 radians points in quite another direction.
fn faithful(angle: &Angle) -> f64 {
    if angle.radians().abs() <= 8.0 { angle.radians() } else { radians(angle).mid() }
}
