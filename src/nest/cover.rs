//! Simple polygons that contain the parts, and what lies outside their container.

use crate::geometry::{
    Boundary, ContainerShape, Cover, ItemShape, Outline, Polygon, Region, Vector, signed_area,
    wall_normal,
};
use crate::pieces::{bays, blunted, cut, pieces};

#[derive(Clone, Copy)]
pub enum Detail {
    Coarse,
    Fine,
}

impl Detail {
    /// The pieces at the least tolerance, of a doubling series, that gives few enough. More are
    /// allowed as the tolerance grows, so that a part with much real detail keeps it.
    fn pieces(self, size: f64, within: impl Fn(f64) -> Vec<Polygon>) -> Vec<Polygon> {
        let (mut tolerance, mut most) = match self {
            Self::Coarse => (2e-3 * size, 60),
            Self::Fine => (3e-4 * size, 100),
        };
        loop {
            let all = within(tolerance);
            let blunt = all.iter().map(|piece| blunted(piece, tolerance)).collect();
            let corners = |all: &Vec<Polygon>| all.iter().flat_map(Polygon::corners).count();
            if let Some(few) = [all, blunt].into_iter().find(|all| corners(all) <= most) {
                return few;
            }
            (tolerance, most) = (2.0 * tolerance, most * 3 / 2);
        }
    }
}

/// The shape without its holes of less than an area. Bolt holes would cost many pieces, in vain.
pub fn plugged(shape: &ItemShape, least: f64) -> ItemShape {
    let ItemShape::Outline(outline) = shape else { return shape.clone() };
    let rings = outline.rings().map(|ring| ring.map(|edge| (edge.from, edge.bulge)).collect());
    let is_kept = |ring: &Vec<_>| signed_area(ring) > 0.0 || -signed_area(ring) >= 0.999 * least;
    Outline::new(rings.filter(is_kept).collect(), outline.is_convex()).into()
}

/// Convex pieces that contain a shape, all with one rounding. They stay within its box, since it may
/// be exactly as high as its sheet.
pub fn cover(shape: &ItemShape, detail: Detail) -> Vec<Polygon> {
    let all = detail.pieces(shape.area().sqrt(), |tolerance| pieces(shape, tolerance));
    let all = match shape {
        // A hair of a part may be too thin for any piece.
        ItemShape::Outline(outline) if all.is_empty() => vec![outline.hull(Cover::Outer)],
        _ => all,
    };
    let sides = [Vector::x(), Vector::y(), -Vector::x(), -Vector::y()]
        .map(|normal| (normal, shape.hull_support(normal).value + 1e-9 * shape.reach()));
    let trimmed = |piece: &Polygon| {
        let within = |corners: Vec<Vector>, &(normal, end): &(Vector, f64)| {
            cut(&corners, normal, end - piece.rounding())
        };
        let corners = sides.iter().fold(piece.corners().to_vec(), within);
        (!corners.is_empty()).then(|| Polygon::from_core(corners, piece.rounding()))
    };
    all.iter().filter_map(trimmed).collect()
}

/// The lowest and highest corners of the unit container's box, and convex pieces that cover what
/// is in that box and outside the container.
pub fn outside(region: &Region, detail: Detail) -> ([Vector; 2], Vec<Polygon>) {
    let unit = region.resized(Vector::repeat(1.0));
    let sides = match detail {
        Detail::Coarse => 64,
        Detail::Fine => 256,
    };
    let hull = Polygon::new(match unit.boundary() {
        _ if unit.shape == ContainerShape::Rectangle => {
            return ([-1.0, 1.0].map(Vector::repeat), Vec::new());
        }
        Boundary::Walls(_) => unit.corners(),
        Boundary::Circle { .. } | Boundary::Ellipse(_) => {
            (0..sides).map(|k| wall_normal(k, sides)).collect()
        }
    });
    let corners = || hull.corners().iter();
    let low = corners().fold(Vector::repeat(f64::MAX), |low, corner| low.inf(corner));
    let high = corners().fold(Vector::repeat(f64::MIN), |high, corner| high.sup(corner));
    let middle = hull.centroid();
    // Each wall sweeps a wedge as the container grows past its box. One on the box needs none.
    let wedge = |((from, to), out): ((Vector, Vector), Vector)| {
        let farthest = out.component_mul(&low).sup(&out.component_mul(&high)).sum();
        let growth = (farthest - out.dot(&middle)) / out.dot(&(from - middle));
        let far = |corner: Vector| middle + (corner - middle) * (growth + 0.5);
        (growth > 1.0 + 1e-12).then(|| Polygon::new(vec![from, far(from), far(to), to]))
    };
    let mut all: Vec<Polygon> = hull.edges().zip(hull.normals()).filter_map(wedge).collect();
    all.extend(detail.pieces(unit.area().sqrt() / 8.0, |tolerance| bays(&unit, tolerance)));
    ([low, high], all)
}
