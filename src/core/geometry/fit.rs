//! The smallest container about a given centre that holds some items.

use super::region::ELLIPSE_SAMPLES;
use super::root::{least_of_unimodal, periodic_maxima};
use super::{Boundary, Placed, Pose, Region, Sizing, Vector, left_of, unit};

/// An item, and how far it must stay from the wall.
type Spaced<'a> = (&'a Placed, f64);

impl Region {
    /// The smallest upright container about `center` that holds the items.
    pub fn fit(shape: super::ContainerShape, center: Vector, items: &[Placed]) -> Self {
        Self { center, ..Self::unit(shape) }.fitted_to(items.iter().map(|item| (item, 0.0)))
    }

    /// This container with its free lengths as small as the items and their margins allow.
    ///
    /// Items may still stick out through a wall that the sizing cannot move outward. The limits of
    /// [`Sizing::Area`] are not applied, so that the caller can see whether they are passed.
    pub fn fitted_to<'a>(&self, items: impl Iterator<Item = Spaced<'a>>) -> Self {
        let needed = match self.resized(Vector::repeat(1.0)).boundary() {
            Boundary::Walls(walls) => {
                let mut needed = Vector::zeros();
                // A wall through the origin stays put, though rounding may give it a distance.
                let least = 1e-12 * walls.iter().map(|wall| wall.distance).fold(0.0, f64::max);
                for (item, margin) in items {
                    for wall in walls.iter().filter(|wall| wall.distance > least) {
                        let extent =
                            item.hull_support(wall.normal).value - wall.normal.dot(&self.center);
                        let axis = usize::from(self.shape.has_two_lengths() && wall.side % 2 == 0);
                        needed[axis] = f64::max(needed[axis], (extent + margin) / wall.distance);
                    }
                }
                needed
            }
            Boundary::Circle { .. } => {
                let distances =
                    items.map(|(item, margin)| item.farthest_distance(self.center) + margin);
                Vector::repeat(distances.fold(0.0, f64::max))
            }
            Boundary::Ellipse(_) => self.smallest_ellipse(items),
        };
        self.resized(match self.sizing {
            Sizing::Proportional { aspect } => {
                Vector::new(needed.x.max(needed.y * aspect), needed.y.max(needed.x / aspect))
            }
            Sizing::Area { .. } => needed,
            Sizing::Strip { axis } => {
                Vector::from_fn(|k, _| if k == axis { needed[k] } else { self.stretch[k] })
            }
            Sizing::Fixed => self.stretch,
        })
    }

    /// The half-axes of the smallest ellipse, by the cutting-plane method: an ellipse is fitted to
    /// a few of the items' points, and the point that lies farthest outside it joins them.
    fn smallest_ellipse<'a>(&self, items: impl Iterator<Item = Spaced<'a>>) -> Vector {
        let items: Vec<_> = items.map(|item| Outlier::new(item, self.pose())).collect();
        let outermost = |axes: Vector| outermost(&items, Vector::zeros(), axes, 0.0);
        if let Sizing::Proportional { aspect } = self.sizing {
            let axes = Vector::new(aspect, 1.0);
            return axes * outermost(axes).0;
        }
        let (mut axes, mut points) = (Vector::repeat(1.0), Vec::new());
        let mut best = Vector::repeat(f64::INFINITY);
        for _ in 0..100 {
            let (factor, point) = outermost(axes);
            if (axes * factor).product() < best.product() {
                best = axes * factor;
            }
            if factor == 0.0 || !points.is_empty() && factor <= 1.0 + 4.0 * f64::EPSILON {
                break;
            }
            points.push(point);
            axes = ellipse_around(&points);
        }
        best
    }
}

/// An item in the frame of an upright container, with how far it and its margin reach.
pub(super) struct Outlier {
    pub item: Placed,
    pub margin: f64,
    pub reach: f64,
}

impl Outlier {
    pub fn new((item, margin): Spaced, frame: Pose) -> Self {
        let item = Placed { shape: item.shape.clone(), pose: frame.inverse_of(item.pose) };
        Self { reach: item.shape.reach() + margin, item, margin }
    }
}

/// As [`outermost_point`], over all items and for an ellipse about `center`, from which the point
/// is measured. If no item needs more than the factor `to_beat`, the point means nothing.
pub(super) fn outermost(
    items: &[Outlier],
    center: Vector,
    axes: Vector,
    to_beat: f64,
) -> (f64, Vector) {
    let (mut best, shorter) = ((to_beat, Vector::zeros()), axes.min());
    let bound = |one: &Outlier| {
        (one.item.pose.center - center).component_div(&axes).norm() + one.reach / shorter
    };
    // Taking the likeliest first lets its result rule out most of the others.
    let mut likely: Vec<(f64, &Outlier)> =
        items.iter().map(|one| (bound(one), one)).filter(|one| one.0 > to_beat).collect();
    likely.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
    for (bound, Outlier { item, margin, .. }) in likely {
        if bound <= best.0 {
            break;
        }
        let pose = Pose { center: item.pose.center - center, ..item.pose };
        let found = outermost_point(&Placed { pose, ..item.clone() }, *margin, axes);
        best = if found.0 > best.0 { found } else { best };
    }
    best
}

/// By what factor the ellipse with these half-axes must grow to hold an item with its margin, and
/// the point that decides it.
fn outermost_point(item: &Placed, margin: f64, axes: Vector) -> (f64, Vector) {
    // The angles are those of the plane in which the ellipse is the unit circle.
    let extreme = |angle: f64| {
        let normal = unit(angle).component_div(&axes).normalize();
        item.hull_support(normal).point + normal * margin
    };
    let slope = |angle: f64| left_of(unit(angle)).dot(&extreme(angle).component_div(&axes));
    let points = periodic_maxima(ELLIPSE_SAMPLES, slope).into_iter().chain([0.0]).map(extreme);
    let sized = points.map(|point| (point.component_div(&axes).norm(), point));
    sized.fold((0.0, Vector::zeros()), |best, next| if next.0 > best.0 { next } else { best })
}

/// The half-axes of the upright ellipse of least area about the origin that holds the points.
fn ellipse_around(points: &[Vector]) -> Vector {
    let with_aspect = |logarithm: f64| {
        let axes = Vector::new(logarithm.exp(), (-logarithm).exp());
        axes * points.iter().map(|point| point.component_div(&axes).norm()).fold(0.0, f64::max)
    };
    with_aspect(least_of_unimodal(-12.0, 12.0, |logarithm| {
        with_aspect(logarithm).x.ln() - logarithm
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{ContainerShape, Egg, Polygon};

    #[test]
    fn the_smallest_ellipse_around_a_rectangle_is_root_2_times_as_large() {
        let half = Vector::new(5.0, 0.25);
        let items = [Placed::new(Polygon::rectangle(half), Pose::default())];
        let fitted = Region::fit(ContainerShape::Ellipse, Vector::zeros(), &items);
        assert!((fitted.stretch.product() / (2.0 * half.product()) - 1.0).abs() < 1e-14);
        assert!((fitted.stretch - half * 2f64.sqrt()).norm() < 1e-6);
        assert!(fitted.protrusion(&items[0]).abs() < 1e-14);
    }

    #[test]
    fn a_fit_changes_only_the_free_lengths_and_leaves_the_margin() {
        let disc = Placed::new(Egg::ellipse(1.0, 1.0), Pose::at(Vector::new(2.0, 0.0)));
        for (shape, sizing, stretch) in [
            (ContainerShape::Rectangle, ContainerShape::Rectangle.free_sizing(), [3.5, 1.5]),
            (ContainerShape::Rectangle, Sizing::Strip { axis: 0 }, [3.5, 9.0]),
            (ContainerShape::Rectangle, Sizing::Proportional { aspect: 0.5 }, [3.5, 7.0]),
            (ContainerShape::Ellipse, Sizing::Proportional { aspect: 0.5 }, [3.5, 7.0]),
            (ContainerShape::Circle, Sizing::Fixed, [9.0, 9.0]),
        ] {
            let region = Region { sizing, ..Region::new(shape, Vector::repeat(9.0)) };
            let fitted = region.fitted_to([(&disc, 0.5)].into_iter());
            assert!((fitted.stretch - Vector::from(stretch)).norm() < 1e-14, "{fitted:?}");
        }
    }
}
