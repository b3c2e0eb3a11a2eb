//! A convex polygon in its own frame, with sharp or rounded corners.

use std::f64::consts::PI;
use std::sync::Arc;

use super::{Support, Vector, left_of};

/// Corners closer than this share of the polygon's size count as one.
const SAME_CORNER: f64 = 1e-13;

/// The outward normal of side k = 1..=sides, at the angle 2kπ/sides − π/2. The last is the bottom.
pub fn wall_normal(side: u32, sides: u32) -> Vector {
    let turns = 2.0 * f64::from(side % sides) / f64::from(sides);
    // These are exact on the axes, and adding zero turns −0 into 0.
    Vector::new(pxfm::f_sinpi(turns) + 0.0, 0.0 - pxfm::f_cospi(turns))
}

/// A regular polygon's side as a multiple of its apothem. It is exact for a square.
pub fn side_per_apothem(sides: u32) -> f64 {
    2.0 * pxfm::f_tanpi(1.0 / f64::from(sides))
}

/// The convex hull of equal discs, whose centres are the corners of its *core*.
///
/// A sharp polygon has discs of radius 0. A stadium's core has two corners, and a disc's has one.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    /// Anticlockwise, and never empty. Shared, so that copies are cheap.
    corners: Arc<[Vector]>,
    rounding: f64,
}

impl Polygon {
    /// The sharp polygon with these corners, which must run anticlockwise.
    pub fn new(corners: Vec<Vector>) -> Self {
        Self::from_core(corners, 0.0)
    }

    /// The points within `rounding` of the polygon with these corners.
    pub fn from_core(mut corners: Vec<Vector>, rounding: f64) -> Self {
        let size = corners.iter().map(|corner| (corner - corners[0]).amax()).fold(0.0, f64::max);
        // Where a rounding has shrunk a side to nothing, its ends differ by rounding error.
        let tiny = if rounding > 0.0 { SAME_CORNER * (size + rounding) } else { 0.0 };
        corners.dedup_by(|later, earlier| (*later - *earlier).amax() <= tiny);
        while corners.len() > 1 && (corners[corners.len() - 1] - corners[0]).amax() <= tiny {
            corners.pop();
        }
        Self { corners: corners.into(), rounding }
    }

    /// The convex hull of at least one point, by Andrew's monotone chain.
    pub fn hull_of(mut points: Vec<Vector>) -> Self {
        points.sort_by(|one, other| one.x.total_cmp(&other.x).then(one.y.total_cmp(&other.y)));
        let mut hull: Vec<Vector> = Vec::new();
        for _half in 0..2 {
            let start = hull.len();
            for &point in &points {
                while let [.., before, last] = hull[start..]
                    && (last - before).perp(&(point - last)) <= 0.0
                {
                    hull.pop();
                }
                hull.push(point);
            }
            points.reverse();
        }
        Self::new(hull)
    }

    /// A regular polygon with a flat bottom. Its first corner is the bottom's right end.
    pub fn regular(sides: u32, apothem: f64) -> Self {
        let half_side = side_per_apothem(sides) / 2.0;
        let corner = |normal: Vector| (normal + left_of(normal) * half_side) * apothem;
        Self::new((0..sides).map(|side| corner(wall_normal(side, sides))).collect())
    }

    /// A rectangle about the origin. Its first corner is the bottom's right end.
    pub fn rectangle(half: Vector) -> Self {
        let signs = [(1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)];
        Self::new(signs.map(|(x, y)| Vector::new(x * half.x, y * half.y)).to_vec())
    }

    /// This sharp polygon with its corners rounded, and its sides left where they are.
    pub fn rounded(&self, radius: f64) -> Self {
        if radius == 0.0 {
            return self.clone();
        }
        let inset = |(corner, [before, after]): (&Vector, [Vector; 2])| {
            corner - (after + left_of(after) * -half_turn_tangent(before, after)) * radius
        };
        Self::from_core(self.corners.iter().zip(self.corner_normals()).map(inset).collect(), radius)
    }

    /// The greatest radius for [`Self::rounded`]: the one at which a side shrinks to nothing.
    pub fn greatest_rounding(&self) -> f64 {
        let tangents: Vec<f64> =
            self.corner_normals().map(|[before, after]| half_turn_tangent(before, after)).collect();
        let limit = |(k, (from, to)): (usize, (Vector, Vector))| {
            (to - from).norm() / (tangents[k] + tangents[(k + 1) % tangents.len()])
        };
        self.edges().enumerate().map(limit).fold(f64::INFINITY, f64::min)
    }

    /// The core's corners, anticlockwise.
    pub fn corners(&self) -> &[Vector] {
        &self.corners
    }

    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// The ends of each side of the core. Side k starts at corner k, and a disc has no sides.
    pub fn edges(&self) -> impl Iterator<Item = (Vector, Vector)> {
        let count = if self.corners.len() == 1 { 0 } else { self.corners.len() };
        (0..count).map(move |k| (self.corners[k], self.corners[(k + 1) % count]))
    }

    /// The outward unit normal of each of the [`Self::edges`].
    pub fn normals(&self) -> impl Iterator<Item = Vector> {
        self.edges().map(|(from, to)| left_of(from - to).normalize())
    }

    /// The normals of the sides before and after each corner.
    pub fn corner_normals(&self) -> impl Iterator<Item = [Vector; 2]> + use<> {
        let normals: Vec<Vector> = self.normals().collect();
        let count = normals.len();
        (0..count).map(move |k| [normals[(k + count - 1) % count], normals[k]])
    }

    /// The support function along a non-zero `direction`.
    pub fn support(&self, direction: Vector) -> Support {
        let farther = |best: Vector, corner: &Vector| {
            if corner.dot(&direction) > best.dot(&direction) { *corner } else { best }
        };
        let mut point = match self.corners.len() {
            ..=64 => self.corners.iter().fold(self.corners[0], farther),
            count => {
                // Height rises and falls once round a convex polygon, so its peak is by the best sample.
                let (stride, height) =
                    ((count / 2).isqrt(), |k: &usize| self.corners[*k].dot(&direction));
                let sample =
                    (0..count).step_by(stride).max_by(|a, b| height(a).total_cmp(&height(b)));
                let first = sample.unwrap_or(0) + count - stride;
                let near = (first..=first + 2 * stride).map(|k| &self.corners[k % count]);
                near.fold(self.corners[first % count], farther)
            }
        };
        if self.rounding > 0.0 {
            point += direction.normalize() * self.rounding;
        }
        Support { value: point.dot(&direction), point }
    }

    /// The greatest distance from `from` to a point of the polygon.
    pub fn farthest_distance(&self, from: Vector) -> f64 {
        let distances = self.corners.iter().map(|corner| (corner - from).norm());
        distances.fold(0.0, f64::max) + self.rounding
    }

    /// The area, by Steiner's formula for a set that is grown by a disc.
    pub fn area(&self) -> f64 {
        let perimeter: f64 = self.edges().map(|(from, to)| (to - from).norm()).sum();
        let core: f64 = self.triangles().map(|(area, _)| area).sum();
        core + self.rounding * (perimeter + PI * self.rounding)
    }

    /// The centroid of the core.
    pub fn centroid(&self) -> Vector {
        let (apex, last) = (self.corners[0], self.corners[self.corners.len() - 1]);
        let total: f64 = self.triangles().map(|(area, _)| area).sum();
        if total <= 0.0 {
            return (apex + last) / 2.0;
        }
        apex + self.triangles().map(|(area, middle)| middle * (area / total)).sum::<Vector>()
    }

    /// The area and centroid of each triangle of a fan. Both are measured from the first corner,
    /// so that a distant origin costs no precision.
    fn triangles(&self) -> impl Iterator<Item = (f64, Vector)> {
        self.corners[1..].windows(2).map(|ends| {
            let (one, other) = (ends[0] - self.corners[0], ends[1] - self.corners[0]);
            (one.perp(&other) / 2.0, (one + other) / 3.0)
        })
    }

    /// The distance from the centroid to the nearest point of the boundary.
    pub fn inner_radius(&self) -> f64 {
        let centroid = self.centroid();
        let sides = self.corners.iter().zip(self.normals());
        let nearest =
            sides.map(|(corner, normal)| normal.dot(&(corner - centroid))).reduce(f64::min);
        nearest.unwrap_or(0.0).max(0.0) + self.rounding
    }

    /// The least width over all directions, which is always across one of the sides.
    pub fn least_width(&self) -> f64 {
        let across = |normal: Vector| self.support(normal).value + self.support(-normal).value;
        self.normals().map(across).reduce(f64::min).unwrap_or(2.0 * self.rounding)
    }

    /// How many turns about the centroid map the polygon onto itself. A disc gives none.
    pub fn rotational_symmetry(&self) -> Option<u32> {
        let (count, centroid) = (self.corners.len(), self.centroid());
        let tiny = 1e-12 * self.farthest_distance(centroid);
        let holds = |order: &usize| {
            let turn = nalgebra::Rotation2::new(2.0 * PI / *order as f64);
            let image = |k: usize| self.corners[(k + count / order) % count] - centroid;
            (0..count).all(|k| (turn * (self.corners[k] - centroid) - image(k)).amax() <= tiny)
        };
        let mut orders = (2..=count).rev().filter(|order| count.is_multiple_of(*order));
        (count > 1).then(|| orders.find(holds).unwrap_or(1) as u32)
    }

    /// The same shape at `factor` times the size, about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        let corners = self.corners.iter().map(|corner| corner * factor).collect();
        Self { corners, rounding: self.rounding * factor }
    }

    /// The same shape in a frame whose origin is at `origin` of this one.
    pub fn about(&self, origin: Vector) -> Self {
        let corners = self.corners.iter().map(|corner| corner - origin).collect();
        Self { corners, rounding: self.rounding }
    }
}

/// The tangent of half the turn between two unit normals: how much of each side a rounding of
/// radius 1 takes from their corner.
fn half_turn_tangent(before: Vector, after: Vector) -> f64 {
    (after - before).norm() / (after + before).norm()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn right_triangle() -> Polygon {
        Polygon::new([(10.0, 5.0), (14.0, 5.0), (10.0, 8.0)].map(|(x, y)| Vector::new(x, y)).into())
    }

    #[test]
    fn a_3_4_5_triangle_has_its_textbook_measures() {
        let triangle = right_triangle();
        assert_eq!(triangle.area(), 6.0);
        assert!((triangle.centroid() - Vector::new(34.0 / 3.0, 6.0)).norm() < 1e-14);
        assert!((triangle.inner_radius() - 0.8).abs() < 1e-14);
        assert_eq!(triangle.support(Vector::new(2.0, 0.0)).value, 28.0);
        assert_eq!(triangle.rotational_symmetry(), Some(1));
        // The greatest rounding leaves only the incircle.
        assert!((triangle.greatest_rounding() - 1.0).abs() < 1e-14);
        let incircle = triangle.rounded(1.0);
        assert_eq!(incircle.corners().len(), 1);
        assert!((incircle.corners()[0] - Vector::new(11.0, 6.0)).norm() < 1e-14);
    }

    #[test]
    fn a_rounding_leaves_the_sides_where_they_are() {
        for sharp in [right_triangle(), Polygon::regular(7, 1.0)] {
            let rounded = sharp.rounded(0.3);
            for normal in sharp.normals() {
                assert!(
                    (rounded.support(normal).value - sharp.support(normal).value).abs() < 1e-14
                );
            }
        }
        let stadium = Polygon::rectangle(Vector::new(1.0, 0.5)).rounded(0.5);
        assert_eq!(stadium.corners(), [Vector::new(0.5, 0.0), Vector::new(-0.5, 0.0)]);
        assert!((stadium.area() - (1.0 + PI / 4.0)).abs() < 1e-15);
        assert_eq!(stadium.rotational_symmetry(), Some(2));
    }

    #[test]
    fn a_regular_polygon_has_a_flat_bottom_and_all_its_turns() {
        for sides in [3, 4, 6, 1000] {
            let polygon = Polygon::regular(sides, 2.0);
            assert!((polygon.support(-Vector::y()).value - 2.0).abs() < 1e-15);
            assert_eq!(polygon.rotational_symmetry(), Some(sides));
        }
        assert_eq!(Polygon::regular(4, 2.0), Polygon::rectangle(Vector::repeat(2.0)));
    }
}
