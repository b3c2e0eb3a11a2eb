//! An item at a pose, in the container's frame.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Rotation2;

use super::{Egg, ItemShape, Support, Vector, bracketed_root, unit};

/// A centre, and a turn about it in radians anticlockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub center: Vector,
    pub theta: f64,
}

impl Pose {
    /// The upright pose at `center`.
    pub fn at(center: Vector) -> Self {
        Self { center, theta: 0.0 }
    }

    pub fn rotation(&self) -> Rotation2<f64> {
        Rotation2::new(self.theta)
    }

    pub fn to_world(self, local: Vector) -> Vector {
        self.center + self.rotation() * local
    }

    pub fn to_local(self, world: Vector) -> Vector {
        self.rotation().inverse() * (world - self.center)
    }

    /// As [`Self::to_world`], for a pose.
    pub fn of(self, local: Self) -> Self {
        Self { center: self.to_world(local.center), theta: local.theta + self.theta }
    }

    /// As [`Self::to_local`], for a pose.
    pub fn inverse_of(self, world: Self) -> Self {
        Self { center: self.to_local(world.center), theta: world.theta - self.theta }
    }
}

/// A shape at a pose. Code for one kind of shape names that kind, as in `Placed<Egg>`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placed<S = ItemShape> {
    pub shape: S,
    pub pose: Pose,
}

/// The best line between two convex hulls.
#[derive(Clone, Copy, Debug)]
pub struct Separation {
    /// The angle of the line's normal, from the first item towards the second.
    pub angle: f64,
    /// The distance between the hulls, or minus the depth of their overlap.
    pub gap: f64,
}

impl Placed<Egg> {
    /// The egg equation e at a point of the container's frame.
    pub fn value(&self, point: Vector) -> f64 {
        self.shape.value(self.pose.to_local(point))
    }

    /// The gradient of [`Self::value`].
    pub fn gradient(&self, point: Vector) -> Vector {
        self.pose.rotation() * self.shape.gradient(self.pose.to_local(point))
    }

    /// The boundary point at parameter `s`.
    pub fn boundary(&self, s: f64) -> Vector {
        self.pose.to_world(self.shape.boundary(s))
    }
}

impl Placed {
    pub fn new(shape: impl Into<ItemShape>, pose: Pose) -> Self {
        Self { shape: shape.into(), pose }
    }

    /// The support function of its convex hull.
    pub fn hull_support(&self, direction: Vector) -> Support {
        let rotation = self.pose.rotation();
        let local = self.shape.hull_support(rotation.inverse() * direction);
        Support {
            value: local.value + self.pose.center.dot(&direction),
            point: self.pose.center + rotation * local.point,
        }
    }

    /// The greatest distance from `from` to a point of the item.
    pub fn farthest_distance(&self, from: Vector) -> f64 {
        self.shape.farthest_distance(self.pose.to_local(from))
    }

    /// Maximises the gap −h_self(φ) − h_other(φ + π) over all directions φ.
    pub fn hull_separation(&self, other: &Placed) -> Separation {
        let offset = other.pose.center - self.pose.center;
        let between_centres = offset.y.atan2(offset.x);
        if let (Some(one), Some(other)) = (self.shape.disc_radius(), other.shape.disc_radius()) {
            let gap = offset.norm() - one - other;
            return Separation { angle: between_centres, gap };
        }
        let across =
            |normal: Vector| other.hull_support(-normal).point - self.hull_support(normal).point;
        widest_gap(between_centres, across)
    }
}

/// Maximises n·across(n) over unit normals n, by branch and bound on their angle.
///
/// Even samples would not do: two flat sides give two maxima that can be very close together.
fn widest_gap(first_angle: f64, across: impl Fn(Vector) -> Vector) -> Separation {
    const NARROWEST: f64 = 1e-4;
    let probe = |angle: f64| (angle, unit(angle), across(unit(angle)));
    let ring: Vec<_> = (0..=4).map(|k| probe(first_angle + f64::from(k) * FRAC_PI_2)).collect();
    // The arcs beside the first angle are taken first, since they usually hold the answer.
    let mut arcs = [1, 2, 3, 0].map(|k| (ring[k], ring[k + 1])).to_vec();
    let mut best = Separation { angle: first_angle, gap: ring[0].1.dot(&ring[0].2) };
    while let Some((start, end)) = arcs.pop() {
        let ((from, first, one), (to, last, other)) = (start, end);
        // No gap on the arc exceeds that of either end's pair of points. The lesser of those two
        // peaks at an end, where they are equal, or along one of them.
        let level = Vector::new(other.y - one.y, one.x - other.x);
        let on_arc = |normal: &Vector| first.perp(normal) >= 0.0 && normal.perp(&last) >= 0.0;
        let normals = [first, last, level, -level, one, other].into_iter().filter(on_arc);
        let gaps = normals.map(|normal| normal.dot(&one).min(normal.dot(&other)) / normal.norm());
        if gaps.fold(f64::MIN, f64::max) < best.gap - 4.0 * f64::EPSILON * one.amax() {
            continue;
        }
        if to - from > NARROWEST {
            let middle @ (angle, normal, between) = probe(from.midpoint(to));
            if normal.dot(&between) > best.gap {
                best = Separation { angle, gap: normal.dot(&between) };
            }
            let halves = [(start, middle), (middle, end)];
            arcs.extend(if normal.perp(&between) > 0.0 { halves } else { [halves[1], halves[0]] });
        } else if first.perp(&one) >= 0.0 && last.perp(&other) <= 0.0 {
            let slope = |angle| unit(angle).perp(&across(unit(angle)));
            let (angle, normal, between) = probe(bracketed_root(from, to, slope).unwrap_or(to));
            if normal.dot(&between) >= best.gap {
                best = Separation { angle, gap: normal.dot(&between) };
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn placed(a: f64, b: f64, t: f64, x: f64, y: f64, theta: f64) -> Placed {
        Placed::new(Egg { a, b, p: 2.0, t }, Pose { center: Vector::new(x, y), theta })
    }

    #[test]
    fn the_line_maximum_of_the_papers_figure_2() {
        let support = placed(0.5, 1.0 / 3.0, 0.0, 0.0, 0.0, 0.5)
            .hull_support(unit(0.25 * std::f64::consts::PI));
        assert!((support.value - 0.488867).abs() < 1e-6);
        assert!((support.point - Vector::new(0.39995, 0.29141)).norm() < 1e-5);
    }

    #[test]
    fn separation_is_the_distance_or_minus_the_depth() {
        let egg = placed(1.0, 0.5, 1.5, 0.0, 0.0, 0.0);
        let apart = egg.hull_separation(&placed(2.0, 0.25, 0.0, 3.5, 0.0, 0.0));
        assert!((apart.gap - 0.5).abs() < 1e-14 && apart.angle.sin().abs() < 1e-12);
        // The pair and the depth of tests/cases/false-root.yaml.
        let overlapping = egg.hull_separation(&placed(4.0, 0.1, 0.0, -0.5, -2.4, -2.0));
        assert!((overlapping.gap + 0.442317270).abs() < 1e-9);
    }

    #[test]
    fn no_direction_parts_nearly_parallel_needles_or_boxes_by_more_than_their_gap() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
        for _ in 0..1000 {
            let theta = random.random_range(-3.0..3.0);
            let [one, other] = [0, 1].map(|_| {
                let (b, p) =
                    [(1e-3, 2), (0.02, 2), (0.02, 16), (0.5, 64)][random.random_range(0..4)];
                let [along, across, turn] =
                    [1.0, 0.1, 0.1].map(|most| random.random_range(-most..most));
                let center = Rotation2::new(theta) * Vector::new(along, across);
                Placed::new(
                    Egg { a: 1.0, b, p: f64::from(p), t: 0.0 },
                    Pose { center, theta: theta + turn },
                )
            });
            let along = |angle| {
                -one.hull_support(unit(angle)).value - other.hull_support(-unit(angle)).value
            };
            let sampled = (0..1000).map(|k| along(0.0063 * f64::from(k))).fold(f64::MIN, f64::max);
            let Separation { angle, gap } = one.hull_separation(&other);
            assert!(
                gap >= sampled - 1e-14 && (along(angle) - gap).abs() < 1e-14,
                "{one:?} {other:?}"
            );
        }
    }
}
