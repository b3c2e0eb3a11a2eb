//! The place for a container that suits some items best.
//!
//! Each case is a convex problem in two or three variables, and costs a bounded number of passes
//! over the items.

use nalgebra::Vector3;

use super::fit::{Outlier, outermost};
use super::minimise::least_of_convex;
use super::{Boundary, ContainerShape, Egg, Layout, Placed, Pose, Region, Sizing, Vector, Wall};

impl Layout {
    /// The container moved to where its free lengths can be least, at that size. One whose size is
    /// fixed goes where the items and their margins stick out least.
    pub fn recentered_region(&self) -> Region {
        let region = &self.region;
        let [low, high] = self.bounding_box();
        let turn = region.pose().rotation();
        let frame = Pose { center: region.center + turn * (low + high) / 2.0, theta: region.theta };
        let half = (high - low) / 2.0;
        let moved_by = |offset| Region { center: frame.to_world(offset), ..region.clone() };
        let spaced = || self.items.iter().enumerate().map(|(k, at)| (at, self.rules.margin_of(k)));
        let upright = Region { center: Vector::zeros(), theta: 0.0, ..region.clone() };
        let cloud = || Cloud::new(spaced().map(|item| Outlier::new(item, frame)).collect(), half);
        let moved = match region.shape {
            ContainerShape::Rectangle => moved_by(Vector::zeros()),
            ContainerShape::Circle => moved_by(cloud().center_for_aspect(Vector::repeat(1.0))),
            ContainerShape::Ellipse => moved_by(cloud().center_of_ellipse(&upright)),
            ContainerShape::Polygon { .. } | ContainerShape::Vertices(_) => {
                let placed = cloud().within_walls(&upright);
                return moved_by(placed.center).resized(placed.stretch);
            }
        };
        moved.fitted_to(spaced())
    }

    /// The lowest and highest corners of a box that holds the items and their margins, in the
    /// container's own frame.
    pub fn bounding_box(&self) -> [Vector; 2] {
        let turn = self.region.pose().rotation();
        [-1.0, 1.0].map(|sign| {
            Vector::from_fn(|axis, _| {
                let normal = turn * Vector::ith(axis, sign);
                let extent = |(k, item): (usize, &Placed)| {
                    item.hull_support(normal).value + self.rules.margin_of(k)
                };
                let farthest = self.items.iter().enumerate().map(extent).fold(f64::MIN, f64::max);
                sign * (farthest - normal.dot(&self.region.center))
            })
        })
    }
}

/// Items about the middle of their bounding box, in which the container is upright.
struct Cloud {
    items: Vec<Outlier>,
    /// Half the box's width and height, kept above 0.
    half: Vector,
}

impl Cloud {
    fn new(items: Vec<Outlier>, half: Vector) -> Self {
        Self { items, half: half.map(|length| length.max(1e-9 * half.max()).max(1e-100)) }
    }

    fn support(&self, normal: Vector) -> f64 {
        let farther = |best: f64, one: &Outlier| {
            if one.item.pose.center.dot(&normal) + one.reach <= best {
                return best;
            }
            best.max(one.item.hull_support(normal).value + one.margin)
        };
        self.items.iter().fold(f64::MIN, farther)
    }

    /// The best place and size of an upright container with straight walls.
    ///
    /// The unknown is the place of its interior point, since its origin may lie on a wall.
    fn within_walls(&self, region: &Region) -> Region {
        let unit = region.resized(Vector::repeat(1.0));
        let (Boundary::Walls(walls), inner) = (unit.boundary(), unit.interior_point()) else {
            return region.clone();
        };
        let measured = |wall: &Wall| {
            (wall.normal, self.support(wall.normal), wall.distance - wall.normal.dot(&inner))
        };
        let walls: Vec<(Vector, f64, f64)> = walls.iter().map(measured).collect();
        let scale_at = |place: Vector| {
            let needed = walls.iter().map(|(n, extent, apart)| (extent - n.dot(&place)) / apart);
            needed.fold(0.0, f64::max)
        };
        let is_fixed = region.sizing == Sizing::Fixed;
        let scale = if is_fixed { region.stretch.x } else { scale_at(Vector::zeros()) };
        let length = self.half.norm() + scale * unit.circumradius();
        let least = least_of_convex(1.0, |at, _| {
            let past = |&(normal, extent, apart): &(Vector, f64, f64)| {
                // What sticks out counts as a length, or as the growth that it calls for.
                let weight = if is_fixed { 1.0 } else { unit.circumradius() / apart };
                let depth = (extent - scale * apart) / length - normal.dot(&at.xy());
                (depth * weight, (-normal * weight).push(0.0))
            };
            walls.iter().map(past).fold((f64::MIN, Vector3::zeros()), higher)
        });
        let place = least.xy() * length;
        let scale = if is_fixed { scale } else { scale_at(place) };
        Region { center: place - inner * scale, ..region.resized(Vector::repeat(scale)) }
    }

    fn center_of_ellipse(&self, region: &Region) -> Vector {
        match region.sizing {
            Sizing::Area { .. } | Sizing::Strip { .. } => self.center_of_least(self.half, true),
            Sizing::Proportional { aspect } => self.center_for_aspect(Vector::new(aspect, 1.0)),
            Sizing::Fixed => {
                let center = self.center_for_aspect(region.stretch);
                let growth = outermost(&self.items, center, region.stretch, 0.0).0;
                if growth <= 1.0 + 1e-14 { center } else { self.least_protruding(region, center) }
            }
        }
    }

    /// The centre of the smallest ellipse whose half-axes are in these proportions.
    fn center_for_aspect(&self, axes: Vector) -> Vector {
        self.center_of_least(axes * self.half.component_div(&axes).max(), false)
    }

    /// The centre of the ellipse of least area, whose half-axes are near `axes`.
    ///
    /// In units of `axes`, the ellipse is |Aq − b| ≤ f·√(1 − u²) with A = diag(1 + u, 1 − u). The
    /// least f that holds the items is quasi-convex in b and u, and its square is the area.
    fn center_of_least(&self, axes: Vector, is_aspect_free: bool) -> Vector {
        let diagonal = |at: Vector3<f64>| Vector::new(1.0 + at.z, 1.0 - at.z);
        let center = |at: Vector3<f64>| at.xy().component_div(&diagonal(at)).component_mul(&axes);
        let mut known: Vec<Vector> = Vec::new();
        center(least_of_convex(3.0, |at, least| {
            // No best ellipse is twice as elongated as its items' box.
            if at.z.abs() > 0.5 {
                return (f64::INFINITY, Vector3::z() * at.z);
            }
            let (diagonal, root) = (diagonal(at), (1.0 - at.z * at.z).sqrt());
            let holding = |point: &Vector| {
                let image = point.component_mul(&diagonal) - at.xy();
                let (size, out) = (image.norm() / root, image.try_normalize(0.0));
                let out = out.unwrap_or_default();
                let by_aspect = out.x * point.x - out.y * point.y + size * at.z / root;
                (size, (-out).push(if is_aspect_free { by_aspect } else { 0.0 }))
            };
            // Points that were outermost before usually show that a place is no better.
            let worst = known.iter().map(holding).fold((0.0, Vector3::zeros()), higher);
            if worst.0 > least {
                return worst;
            }
            let (trial, to_beat) = (axes.component_div(&diagonal), worst.0 * root);
            let (factor, point) = outermost(&self.items, center(at), trial, to_beat);
            if factor <= to_beat {
                return worst;
            }
            let point = (center(at) + point).component_div(&axes);
            known.push(point);
            holding(&point)
        }))
    }

    /// The centre from which items stick out least, for an ellipse that is too small for them.
    fn least_protruding(&self, region: &Region, start: Vector) -> Vector {
        let (axes, length) = (region.stretch, self.half.norm() + region.stretch.max());
        let mut known: Vec<(Vector, f64)> = Vec::new();
        let least = least_of_convex(2.0, |at, least| {
            let center = start + at.xy() * length;
            let past = |&(normal, depth): &(Vector, f64)| {
                ((depth - normal.dot(&center)) / length, (-normal).push(0.0))
            };
            let mut worst = known.iter().map(past).fold((f64::MIN, Vector3::zeros()), higher);
            if worst.0 > least {
                return worst;
            }
            let (moved, mut deepest) = (Region { center, ..region.clone() }, None);
            for Outlier { item, margin, reach } in &self.items {
                let outside = (item.pose.center - center).component_div(&axes).norm() - 1.0;
                if (outside * axes.min()).max(outside * axes.max()) + reach <= worst.0 * length {
                    continue;
                }
                for (normal, depth) in moved.protrusions_from(Egg::ellipse(axes.x, axes.y), item) {
                    let cut = (normal, depth.value + margin + normal.dot(&center));
                    if past(&cut).0 > worst.0 {
                        (worst, deepest) = (past(&cut), Some(cut));
                    }
                }
            }
            known.extend(deepest);
            worst
        });
        start + least.xy() * length
    }
}

/// Of two values with their slopes, the greater.
fn higher(one: (f64, Vector3<f64>), other: (f64, Vector3<f64>)) -> (f64, Vector3<f64>) {
    if other.0 > one.0 { other } else { one }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Polygon, unit};

    fn discs(region: Region, circles: &[[f64; 3]]) -> Layout {
        let disc = |&[x, y, r]: &[f64; 3]| {
            Placed::new(Egg::ellipse(r, r), Pose::at(Vector::new(x + 70.0, y - 30.0)))
        };
        Layout::new(region, circles.iter().map(disc).collect())
    }

    #[track_caller]
    fn assert_is(region: &Region, center: [f64; 2], stretch: [f64; 2], tolerance: f64) {
        let off = region.center - Vector::new(70.0, -30.0) - Vector::from(center);
        let error = off.norm() + (region.stretch - Vector::from(stretch)).norm();
        assert!(error < tolerance, "{region:?} is off by {error}");
    }

    #[test]
    fn a_circle_goes_to_the_circumcentre_and_leaves_the_margin() {
        let circles = [[5.0, 0.0, 1.0], [-3.0, 4.0, 1.0], [0.0, -4.0, 2.0], [1.0, 1.0, 2.0]];
        let mut layout = discs(Region::unit(ContainerShape::Circle), &circles);
        layout.rules.margin = 0.5;
        assert_is(&layout.recentered_region(), [0.0, 0.0], [6.5, 6.5], 1e-13);
    }

    #[test]
    fn a_triangle_of_points_gets_its_steiner_ellipse() {
        let points = [1.0, 3.0, 5.0].map(|k| unit(0.3 + k * std::f64::consts::PI / 3.0));
        let circles = points.map(|point| [4.0 * point.x, point.y, 0.0]);
        let free = Region::unit(ContainerShape::Ellipse);
        let fitted = discs(free.clone(), &circles).recentered_region();
        assert_is(&fitted, [0.0, 0.0], [4.0, 1.0], 1e-6);
        assert!((fitted.stretch.product() - 4.0).abs() < 1e-12, "{fitted:?}");
        let aspect = Region { sizing: Sizing::Proportional { aspect: 4.0 }, ..free };
        assert_is(&discs(aspect, &circles).recentered_region(), [0.0, 0.0], [4.0, 1.0], 1e-12);
    }

    #[test]
    fn no_nearby_centre_is_better_for_a_container_that_is_too_small() {
        let corners = [[0.0, 0.0], [4.0, 0.0], [1.0, 2.0]].map(Vector::from).to_vec();
        for (shape, stretch) in [
            (ContainerShape::Polygon { sides: 5 }, [2.0, 2.0]),
            (ContainerShape::Rectangle, [2.0, 1.0]),
            (ContainerShape::Ellipse, [4.0, 1.0]),
            (ContainerShape::Vertices(Polygon::new(corners)), [1.5, 1.5]),
        ] {
            let region = Region::new(shape, stretch.into());
            let region = Region { sizing: Sizing::Fixed, theta: 0.4, ..region };
            let layout = discs(region, &[[3.0, 0.0, 1.0], [-3.0, 1.0, 0.3], [0.5, -2.0, 0.7]]);
            let best = layout.recentered_region();
            let depth = |shift: Vector| {
                let moved = Region { center: best.center + shift, ..best.clone() };
                layout.items.iter().map(|item| moved.protrusion(item)).fold(0.0, f64::max)
            };
            let least = depth(Vector::zeros());
            assert!(least > 0.1 && best.stretch == layout.region.stretch);
            assert!((0..36).all(|k| depth(unit(f64::from(k) * 0.175) * 1e-4) > least - 1e-12));
        }
    }

    #[test]
    fn a_polygon_whose_origin_is_a_corner_is_scaled_and_moved_around_its_incircle() {
        let corners = [[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]].map(Vector::from).to_vec();
        let region = Region::unit(ContainerShape::Vertices(Polygon::new(corners)));
        let fitted = discs(region, &[[0.0, 0.0, 2.0]]).recentered_region();
        assert_is(&fitted, [-2.0, -2.0], [2.0, 2.0], 1e-13);
    }
}
