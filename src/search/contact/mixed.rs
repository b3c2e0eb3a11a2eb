//! The penetration depth of a polygon and a smooth body.
//!
//! They touch at one point only, so the depth has no kink where the polygon's side lies flat.

use super::newton::least_on_arc;
use super::terms::{Overlap, PairTerm, Posed};
use crate::geometry::Vector;
use crate::search::body::{Faceted, Smooth};
use crate::search::direction::{Direction, Extent};

/// A pair in the polygon's frame.
struct View<'a> {
    polygon: &'a Faceted,
    smooth: &'a Smooth,
    /// The smooth body's centre and heading.
    offset: Vector,
    heading: Direction,
}

impl View<'_> {
    /// The depth along a normal, for which `corner` is the polygon's farthest.
    #[inline(always)]
    fn depth(&self, corner: usize, normal: Direction) -> Extent {
        let far = self.smooth.extent(normal.opposite(), self.heading);
        let between = normal.to_local(self.offset - self.polygon.corners[corner]);
        Extent {
            value: far.value + self.polygon.rounding - between.x,
            slope: far.slope - between.y,
            bend: far.bend + between.x,
        }
    }

    /// The depth's nearest local minimum and its normal. It goes on from corner to corner while the
    /// depth falls, and stops early once that is below `enough`.
    fn descend(&self, mut corner: usize, mut normal: Direction, enough: f64) -> (f64, Direction) {
        let (polygon, mut way) = (self.polygon, 0.0);
        for _ in 0..=polygon.corners.len() {
            let cone = polygon.normal_cone(corner, normal.angle);
            let depth;
            (normal, depth) = least_on_arc(normal, cone, |normal| self.depth(corner, normal));
            let end = if depth.slope < 0.0 { cone.1 } else { cone.0 };
            // A reversal means that the minimum is at the side between two corners.
            if depth.value <= enough || normal.angle != end || depth.slope * way < 0.0 {
                return (depth.value, normal);
            }
            way = depth.slope;
            corner = if way < 0.0 { polygon.after(corner) } else { polygon.before(corner) };
        }
        (self.depth(polygon.farthest_corner(normal.vector()), normal).value, normal)
    }

    /// Looks for a shallower overlap across the flat places of either, where local minima lie.
    #[inline(never)]
    fn try_flat_sides(&self, mut best: (f64, Direction), enough: f64) -> (f64, Direction) {
        let facing = |axis: &Direction| {
            let normal = self.heading.plus(*axis);
            let normal =
                if normal.vector().dot(&self.offset) < 0.0 { normal.opposite() } else { normal };
            (self.polygon.farthest_corner(normal.vector()), normal)
        };
        let sides = self.polygon.main_sides.iter().map(|(index, side)| (*index, side.normal));
        for (corner, normal) in sides.chain(self.smooth.flat_axes.iter().map(facing)) {
            if self.depth(corner, normal).value < best.0 - 1e-12 {
                best = self.descend(corner, normal, enough);
            }
        }
        best
    }
}

/// The overlap of a polygon and a smooth body, or `None` if they are more than `margin` apart.
///
/// `last` is the pair's last separating direction, in the polygon's frame, and is updated.
pub fn overlap(
    polygon: Posed<Faceted>,
    smooth: Posed<Smooth>,
    last: &mut Direction,
    margin: f64,
) -> Option<Overlap> {
    let frame = polygon.at.heading;
    let offset =
        frame.to_local(Vector::new(smooth.at.x - polygon.at.x, smooth.at.y - polygon.at.y));
    let (angle, heading) =
        (smooth.at.heading.angle - frame.angle, frame.to_local(smooth.at.heading.vector()));
    let heading = Direction { angle, cos: heading.x, sin: heading.y };
    let mut view = View { polygon: polygon.outline, smooth: smooth.outline, offset, heading };
    if last.vector().dot(&offset) < 0.0 {
        *last = Direction::of_unit(offset.normalize());
    }
    let corner = view.polygon.farthest_corner(last.vector());
    if view.depth(corner, *last).value <= -margin {
        return None;
    }
    let mut best = view.descend(corner, *last, -margin);
    // As for two smooth bodies, a local minimum that is this shallow is global.
    if best.0 > view.smooth.sharpest + view.polygon.rounding {
        if !view.smooth.needs_heading_vector() {
            view.heading = Direction::new(angle);
        }
        best = view.try_flat_sides(best, -margin);
    }
    let (depth, normal) = best;
    *last = normal;
    let slope = view.smooth.extent(normal.opposite(), heading).slope;
    // Turning both together about the polygon's centre changes nothing.
    let slopes = [normal.vector().perp(&offset) - slope, slope];
    let normal = frame.to_world(normal.vector()).into();
    (depth > -margin).then_some(Overlap { depth, normal, slopes })
}

/// The term of two bodies that should be `slack` apart, or `None` if they are.
#[inline(always)]
pub fn term(
    one: Posed<Faceted>,
    other: Posed<Smooth>,
    normal: &mut Direction,
    slack: f64,
) -> Option<PairTerm> {
    overlap(one, other, normal, slack).map(|overlap| PairTerm::of(overlap, slack))
}
