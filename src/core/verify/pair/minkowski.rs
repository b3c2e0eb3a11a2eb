//! The depth of two circles or polygons, in rational arithmetic.
//!
//! Each item is the set of points within a radius of its core. The cores' distance, or minus their
//! depth, is the origin's signed distance from their Minkowski difference: the convex polygon of
//! all p₁ − p₂. Irrational corners are replaced by rational ones nearby, and moving corners changes
//! that distance by no more than they moved.

use super::parting::Pair;
use crate::verify::arithmetic::interval::Interval;
use crate::verify::arithmetic::precise::{PRECISIONS, Precise, PrecisePoint, is_settled};

/// What is proved about a pair.
pub struct Separation {
    pub depth: Interval,
    /// From the first item to the second. If the depth is at most 0, it parts them.
    pub direction: PrecisePoint,
}

/// Bounds the depth, if both items are circles or polygons. With rational corners its sign is exact.
pub fn separation(pair: &Pair) -> Option<Separation> {
    let rough = at_precision(pair, PRECISIONS[0])?;
    // Irrational corners that touch exactly are never settled, so the costliest precision is spared.
    if is_settled(rough.depth) { Some(rough) } else { at_precision(pair, PRECISIONS[1]) }
}

fn at_precision(pair: &Pair, bits: u32) -> Option<Separation> {
    let (one, other) = (pair.first.discs(bits)?, pair.second.discs(bits)?);
    let needed = &(&one.radius + &other.radius) + &Precise::of(pair.clearance);
    let mut moved = Precise::ratio(0, 1);
    let [one, other] = [one.centers, other.centers].map(|all| rational(all, &mut moved));
    let Nearest { is_inside, square, direction } = nearest_boundary(&one, &other);
    let sum = &needed + &square.sqrt(bits);
    let depth = if is_inside || sum.sign().is_some_and(|sign| sign.is_eq()) {
        sum
    } else {
        // l − d = (l² − d²) / (l + d), where the one subtraction is exact.
        &(&(&needed * &needed) - &square) / &sum
    };
    Some(Separation { depth: (&depth + &moved).to_interval(), direction })
}

/// Exact points next to the given ones, in order of x and then y. `moved` grows by how far they moved.
fn rational(points: Vec<PrecisePoint>, moved: &mut Precise) -> Vec<PrecisePoint> {
    let mut exact = |coordinate: Precise| {
        let (exact, rest) = coordinate.split();
        if rest.sign().is_none() {
            *moved = (&*moved + &rest).split().1;
        }
        exact
    };
    let mut points: Vec<_> = points
        .into_iter()
        .map(|PrecisePoint { x, y }| PrecisePoint { x: exact(x), y: exact(y) })
        .collect();
    points.sort_by(|one, other| one.x.compare(&other.x).then_with(|| one.y.compare(&other.y)));
    points
        .dedup_by(|one, other| one.x.compare(&other.x).is_eq() && one.y.compare(&other.y).is_eq());
    points
}

/// The corners, anticlockwise, of the hull of exact points next to the given ones, and how far those moved.
pub fn rational_hull(points: Vec<PrecisePoint>) -> (Vec<PrecisePoint>, Precise) {
    let mut moved = Precise::ratio(0, 1);
    let points = rational(points, &mut moved);
    let reversed: Vec<_> = points.iter().rev().cloned().collect();
    let (lower, upper) = (lower_hull(&points), lower_hull(&reversed));
    let between = upper.iter().skip(1).take(upper.len().saturating_sub(2));
    (lower.iter().chain(between).map(|&corner| corner.clone()).collect(), moved)
}

/// The point of the Minkowski difference's boundary that is nearest to the origin.
struct Nearest {
    /// Whether the origin lies strictly inside.
    is_inside: bool,
    /// The square of its distance.
    square: Precise,
    /// Unless the origin is inside, the difference extends least along this.
    direction: PrecisePoint,
}

fn nearest_boundary(one: &[PrecisePoint], other: &[PrecisePoint]) -> Nearest {
    let negated = |points: &[PrecisePoint]| points.iter().rev().map(|q| -q).collect::<Vec<_>>();
    let mut boundary = lower_boundary_of_sum(one, &negated(other));
    // The upper boundary is the lower one of everything turned by half a turn.
    boundary.extend(lower_boundary_of_sum(&negated(one), other).iter().skip(1).map(|q| -q));

    let is_positive = |value: &Precise| value.sign().is_some_and(|sign| sign.is_gt());
    let (mut is_inside, mut candidates) = (boundary.len() > 1, Vec::new());
    for ends in boundary.windows(2) {
        let edge = &ends[1] - &ends[0];
        let height = ends[0].cross(&edge);
        is_inside &= is_positive(&height);
        if !is_positive(&ends[0].dot(&edge)) && !is_positive(&-&ends[1].dot(&edge)) {
            let direction = if is_positive(&height) { -&edge.right() } else { edge.right() };
            candidates.push((&(&height * &height) / &edge.dot(&edge), direction));
        }
    }
    // Corners come last and lose ties, since one at the origin gives no direction.
    candidates.extend(boundary.iter().map(|corner| (corner.dot(corner), -corner)));
    let nearest = candidates.into_iter().min_by(|one, other| one.0.compare(&other.0));
    let (square, direction) = nearest.expect("a core has a corner");
    Nearest { is_inside, square, direction }
}

/// The corners of the Minkowski sum of two hulls, anticlockwise from the least point to the greatest.
/// Its edges are those of both hulls, in order of slope.
fn lower_boundary_of_sum(one: &[PrecisePoint], other: &[PrecisePoint]) -> Vec<PrecisePoint> {
    let (one, other) = (lower_hull(one), lower_hull(other));
    let (mut i, mut j, mut corners) = (0, 0, vec![one[0] + other[0]]);
    while i + 1 < one.len() || j + 1 < other.len() {
        let is_flatter = || turns_left(&(one[i + 1] - one[i]), &(other[j + 1] - other[j]));
        if j + 1 == other.len() || (i + 1 < one.len() && is_flatter()) {
            i += 1;
        } else {
            j += 1;
        }
        corners.push(one[i] + other[j]);
    }
    corners
}

/// The lower half of the hull of distinct, sorted points, by Andrew's monotone chain.
fn lower_hull(points: &[PrecisePoint]) -> Vec<&PrecisePoint> {
    let mut hull: Vec<&PrecisePoint> = Vec::new();
    for point in points {
        while let [.., before, last] = hull[..]
            && !turns_left(&(last - before), &(point - last))
        {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}

fn turns_left(edge: &PrecisePoint, next: &PrecisePoint) -> bool {
    (&edge.x * &next.y).compare(&(&edge.y * &next.x)).is_gt()
}
