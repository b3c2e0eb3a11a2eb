//! Random items of every kind, and ways to bring them into contact.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::{angle, axes, convex_egg, exact_egg, number};
use crate::geometry::{Egg, ItemShape, Placed, Pose, Vector, unit};
use crate::problem::{
    Container, ExactEgg, ExactPolygon, ExactShape, Instance, Item, Number, Packing, Placement,
    RegularSize, SharpPolygon, Spacing, Vertices,
};

/// An item that can be built at any scale. At scale 1 it lies within 1.5 of its middle.
#[derive(Clone, Debug)]
pub enum Sketch {
    Egg(Egg),
    /// The sides, the circumradius, which measure gives the size, and the rounding.
    Regular(u32, f64, usize, f64),
    /// Half its width and height, and the rounding.
    Rectangle((f64, f64), f64),
    Vertices(Vec<Vector>, f64),
}

impl Sketch {
    pub fn exact(&self, scale: f64) -> ExactShape {
        let length = |value: f64| number(value * scale);
        let (outline, rounding) = match self {
            Self::Egg(egg) if egg.a == 0.0 => {
                return ExactEgg::circle(Number::ZERO).unwrap().into();
            }
            Self::Egg(egg) => return exact_egg(egg.scaled(scale)).into(),
            &Self::Regular(sides, radius, measure, rounding) => {
                let (sin, cos) = (TAU / 2.0 / f64::from(sides)).sin_cos();
                let size = match measure {
                    0 => RegularSize::Circumradius(length(radius)),
                    1 => RegularSize::Apothem(length(radius * cos)),
                    _ => RegularSize::Side(length(2.0 * radius * sin)),
                };
                (SharpPolygon::Regular { sides, size }, rounding)
            }
            &Self::Rectangle((x, y), rounding) => (
                SharpPolygon::Rectangle { width: length(2.0 * x), height: length(2.0 * y) },
                rounding,
            ),
            Self::Vertices(points, rounding) => {
                (SharpPolygon::Vertices(vertices(points, scale)), *rounding)
            }
        };
        let sharp = ExactPolygon::new(outline.clone(), Number::ZERO).unwrap();
        // The rounding is a share of the greatest one, which floats may overstate.
        let radius = sharp.nearest().greatest_rounding() * rounding;
        let rounded = |share: f64| ExactPolygon::new(outline.clone(), number(radius * share));
        rounded(1.0).or_else(|_| rounded(1.0 - 1e-15)).unwrap_or(sharp).into()
    }
}

pub fn vertices(points: &[Vector], scale: f64) -> Vertices {
    Vertices::new(points.iter().map(|q| [q.x, q.y].map(|v| number(v * scale))).collect()).unwrap()
}

/// The corners of a polygon in an ellipse as thin as `flattest`, whose origin may lie outside it.
pub fn corners(flattest: f64) -> impl Strategy<Value = Vec<Vector>> {
    let steps = prop_oneof![9 => 3..9usize, 1 => 17..40usize]
        .prop_flat_map(|count| prop::collection::vec(0.3..1.0, count));
    let height = prop_oneof![Just(0.0), flattest.log10()..0.0].prop_map(|power| 10f64.powf(power));
    let origin = prop_oneof![Just(0.0), 0.0..3.0];
    (steps, height, origin, angle()).prop_map(
        |(steps, height, origin, theta): (Vec<f64>, _, f64, _)| {
            let frame = Pose { center: unit(2.0) * origin, theta };
            let total: f64 = steps.iter().sum();
            let corner = |k: usize| unit(TAU * steps[..k].iter().sum::<f64>() / total);
            (0..steps.len())
                .map(corner)
                .map(|q| frame.to_world(Vector::new(q.x, q.y * height)))
                .collect()
        },
    )
}

pub fn polygon() -> impl Strategy<Value = Sketch> {
    let rounding = || prop_oneof![3 => Just(0.0), 1 => 0.01..1.0, 1 => Just(1.0)];
    prop_oneof![
        (3..13u32, 0.3..1.0, 0..3usize, rounding()).prop_map(|(sides, radius, measure, share)| {
            Sketch::Regular(sides, radius, measure, share)
        }),
        (axes(), rounding()).prop_map(|(half, share)| Sketch::Rectangle(half, share)),
        corners(1e-5).prop_map(|points| Sketch::Vertices(points, 0.0)),
        // Floats could not place the rounded tip of a thinner one well enough to build a contact.
        (corners(0.1), 0.01..1.5)
            .prop_map(|(points, share): (_, f64)| Sketch::Vertices(points, share.min(1.0))),
    ]
}

pub fn convex_item() -> impl Strategy<Value = Sketch> {
    let p = prop_oneof![1.1..4.0, 1.1..64.0, Just(1.1), Just(3.0)];
    let radius = prop_oneof![3 => 0.1..1.0, 1 => Just(0.0)];
    prop_oneof![
        4 => polygon(),
        1 => convex_egg().prop_map(Sketch::Egg),
        2 => (axes(), p).prop_map(|((a, b), p)| Sketch::Egg(Egg { a, b, p, t: 0.0 })),
        1 => radius.prop_map(|radius| Sketch::Egg(Egg::ellipse(radius, radius))),
    ]
}

/// A boundary point with an outward normal, in the shape's own frame.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub point: Vector,
    pub normal: Vector,
}

impl Spot {
    /// The farthest point along an angle, or else, with a `share`, a point along the side there.
    pub fn of(shape: &ItemShape, angle: f64, share: Option<f64>) -> Self {
        let extreme = Self { point: shape.hull_support(unit(angle)).point, normal: unit(angle) };
        let (ItemShape::Polygon(polygon), Some(share)) = (shape, share) else { return extreme };
        let long = |((from, to), _): &((Vector, Vector), Vector)| {
            (to - from).norm() > 0.1 * polygon.farthest_distance(polygon.centroid())
        };
        let sides = polygon.edges().zip(polygon.normals()).filter(long);
        let facing = sides
            .max_by(|one, other| one.1.dot(&unit(angle)).total_cmp(&other.1.dot(&unit(angle))));
        facing.map_or(extreme, |((from, to), normal)| Self {
            point: from.lerp(&to, share) + normal * polygon.rounding(),
            normal,
        })
    }

    /// The point farthest from the shape's middle. The shape lies in a disc that touches it there.
    pub fn outermost(shape: &ItemShape) -> Self {
        let middle = shape.interior_point();
        let (points, rounding): (Vec<Vector>, f64) = match shape {
            ItemShape::Egg(egg) if egg.a == 0.0 => (vec![middle], 0.0),
            ItemShape::Egg(egg) => (
                egg.farthest_parameters(middle).into_iter().map(|s| egg.boundary(s)).collect(),
                0.0,
            ),
            ItemShape::Polygon(polygon) => (polygon.corners().into(), polygon.rounding()),
            ItemShape::Outline(_) => unreachable!("these tests make none"),
        };
        let distance = |point: &Vector| (point - middle).norm();
        let point =
            points.into_iter().max_by(|one, other| distance(one).total_cmp(&distance(other)));
        let normal = (point.unwrap() - middle).try_normalize(0.0).unwrap_or(Vector::x());
        Self { point: point.unwrap() + normal * rounding, normal }
    }

    /// The shape, placed so that this spot lies at `point` and faces along `normal`.
    pub fn placed(self, shape: &ExactShape, point: Vector, normal: Vector) -> (ExactShape, Pose) {
        let theta = self.normal.perp(&normal).atan2(self.normal.dot(&normal));
        let center = point - Pose { center: Vector::zeros(), theta }.to_world(self.point);
        (shape.clone(), Pose { center, theta })
    }
}

pub fn in_floats((shape, pose): &(ExactShape, Pose)) -> Placed {
    Placed { shape: shape.nearest(), pose: *pose }
}

pub fn spaced(container: Container, items: &[(ExactShape, Pose)], gaps: [f64; 2]) -> Packing {
    let poses = items.iter().map(|(_, pose)| Placement::from_pose(pose).unwrap()).collect();
    let items = items.iter().map(|(shape, _)| Item::of(shape.clone())).collect();
    let spacing = Spacing::new(number(gaps[0]), number(gaps[1])).unwrap();
    let instance = Instance::new(None, container, items).unwrap().with_spacing(spacing);
    Packing::new(instance, poses).unwrap()
}
