//! The kinds of item and container, as a lower bound sees them.
//!
//! An item may only shrink here, and a container only grow. So an item that is not convex gives a
//! convex part of itself, and never its hull, unless it is alone: a convex container that holds it
//! holds its hull.

use std::f64::consts::{FRAC_PI_2, PI};

use num_rational::BigRational;
use num_traits::Signed;

use super::body::{Solid, Symmetry};
use super::outline;
use super::room::{Form, Question, Room, Sizing, Wall};
use crate::geometry::{ContainerShape, Vector};
use crate::problem::{
    Container, ExactEgg, ExactPolygon, ExactShape, Number, Restriction, SharpPolygon, Size,
    Vertices,
};
use crate::verify::arithmetic::angle::direction;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::quotient;
use crate::verify::item::oval::Oval;
use crate::verify::item::polygon::Core;

/// Whether a shape's [`solid`] may stand for it among others.
pub fn can_join(shape: &ExactShape) -> bool {
    !matches!(shape, ExactShape::Outline(outline) if !outline.nearest().is_convex())
}

/// A convex part of a shape, or an outline's hull. A curved core gets about so many points.
pub(super) fn solid(shape: &ExactShape, points: usize) -> Solid {
    match shape {
        ExactShape::Egg(egg) => match egg.radius() {
            Some(radius) => Solid {
                points: vec![Point::ZERO],
                rounding: Interval::of(radius),
                symmetry: Symmetry::ROUND,
                anchor: Vector::zeros(),
            },
            None => egg_solid(egg, points),
        },
        ExactShape::Polygon(polygon) => polygon_solid(polygon),
        ExactShape::Outline(outline) => outline::hull(outline, points),
    }
}

/// Whether [`solid`] holds the whole shape.
pub(super) fn is_whole(shape: &ExactShape) -> bool {
    match shape {
        ExactShape::Egg(egg) => is_convex(egg),
        ExactShape::Polygon(_) | ExactShape::Outline(_) => true,
    }
}

/// An interval whose lower end is at most the shape's area.
pub(super) fn area(shape: &ExactShape) -> Interval {
    match shape {
        ExactShape::Egg(egg) => egg_area(egg),
        ExactShape::Polygon(polygon) => polygon_area(&polygon_solid(polygon)),
        ExactShape::Outline(outline) => outline::area(outline),
    }
}

/// The limit on |t|·a is exact, so that every checker draws the same line. It is under the true one.
fn is_convex(egg: &ExactEgg) -> bool {
    let limit = BigRational::new(161_185.into(), 100_000.into());
    egg.t().is_zero()
        || egg.even_exponent() == Some(2) && (egg.t().exact() * egg.a().exact()).abs() <= limit
}

fn without_taper(egg: &ExactEgg) -> Oval {
    let [a, b, p] = [egg.a(), egg.b(), egg.p()].map(Number::clone);
    Oval::new(&ExactEgg::new(a, b, p, Number::ZERO).expect("the numbers are an egg's"))
}

/// An egg that is not convex holds the undistorted one with the half-axes a and b e^−|τ|.
fn egg_solid(egg: &ExactEgg, points: usize) -> Solid {
    let own = Oval::new(egg);
    let (oval, flattening, order) = match (is_convex(egg), egg.t().is_zero()) {
        (true, true) => (own, Interval::ONE, if egg.a().equals(egg.b()) { 4 } else { 2 }),
        (true, false) => (own, Interval::ONE, 1),
        (false, _) => (without_taper(egg), (-own.profile.taper.abs()).exp(), 2),
    };
    let half = points.div_ceil(4) * 2;
    let on_top = |k: usize| {
        let point = oval.inner_point(oval.egg.boundary(PI * (k as f64 + 0.5) / half as f64));
        Point::new(point.x, point.y * flattening)
    };
    let top: Vec<Point> = (0..half).map(on_top).collect();
    let bottom = top.iter().rev().map(|point| point.mirrored());
    Solid {
        points: top.iter().copied().chain(bottom).collect(),
        rounding: Interval::ZERO,
        symmetry: Symmetry::dihedral(order),
        anchor: Vector::zeros(),
    }
}

/// The area is 2ab ∫ (1 − |X|^p)^(1/p) cosh τX dX, from −1 to 1.
fn egg_area(egg: &ExactEgg) -> Interval {
    if let Some(radius) = egg.radius() {
        return Interval::PI * Interval::of(radius).square();
    }
    let profile = Oval::new(egg).profile;
    let unit_area = if profile.is_quadratic() {
        // The first terms of a series whose terms are all positive.
        let square = profile.taper.square();
        Interval::PI * (square / 8.0 + square.square() / 192.0 + 1.0)
    } else {
        // Without the taper the area is less, and the profile is concave, so it lies above its chords.
        const SLABS: u32 = 64;
        let profile = without_taper(egg).profile;
        let corner = |k: u32| {
            let x = (FRAC_PI_2 * f64::from(k) / f64::from(SLABS)).sin();
            Point::new(x, profile.least(x).unwrap_or(0.0))
        };
        let corners: Vec<Point> = (0..=SLABS).map(corner).collect();
        let twice = corners.windows(2).map(|ends| ends[1].cross(ends[0]));
        twice.fold(Interval::ZERO, |sum, term| sum + term) * 2.0
    };
    unit_area * profile.a * profile.b
}

/// The origin is the mean of the core's corners, which is the centre of a shape that has one.
fn polygon_solid(polygon: &ExactPolygon) -> Solid {
    let Core { corners, rounding, anchor, .. } = Core::new(polygon);
    let (mean, symmetry) = match polygon.sharp() {
        SharpPolygon::Regular { sides, .. } => (Point::ZERO, Symmetry::dihedral(*sides)),
        SharpPolygon::Rectangle { width, height } => {
            (Point::ZERO, Symmetry::dihedral(if width.equals(height) { 4 } else { 2 }))
        }
        SharpPolygon::Vertices(_) => {
            let share = Interval::ONE / corners.len() as f64;
            (corners.iter().fold(Point::ZERO, |sum, q| sum + q.times(share)), Symmetry::NONE)
        }
    };
    Solid {
        points: corners.iter().map(|&corner| corner - mean).collect(),
        rounding: Interval::of(&rounding),
        symmetry,
        anchor: anchor + mean.mid(),
    }
}

/// Steiner's formula: the core's area, its perimeter times the rounding, and a disc.
///
/// The core's sides are parallel to the outline's. So if each turn is proved to be to the left, its
/// corners are in order. Otherwise a side may have vanished, and only one diagonal is counted.
fn polygon_area(Solid { points, rounding, .. }: &Solid) -> Interval {
    let next = |k: usize| points[(k + 1) % points.len()];
    let side = |k: usize| next(k) - points[k % points.len()];
    let sum = |term: &dyn Fn(usize) -> Interval| {
        (0..points.len()).fold(Interval::ZERO, |sum, k| sum + term(k))
    };
    let is_in_order = *rounding == Interval::ZERO
        || (0..points.len()).all(|k| side(k).cross(side(k + 1)).lo() > 0.0);
    let (core, perimeter) = if is_in_order {
        (sum(&|k| points[k].cross(next(k))) / 2.0, sum(&|k| side(k).norm()))
    } else {
        let diagonals = points.iter().map(|&point| (point - points[0]).norm());
        (Interval::ZERO, diagonals.fold(Interval::ZERO, Interval::max) * 2.0)
    };
    core + perimeter * *rounding + Interval::PI * rounding.square()
}

impl Room {
    /// The containers that a question is about. There is no given one without a whole size.
    pub fn new(container: &Container, question: Question) -> Option<Self> {
        let shape = container.shape();
        let (mut sizing, is_even) = match question {
            Question::Smallest => free_sizing(container),
            Question::Given => given_sizing(container.size()?, shape.walls()),
        };
        let (form, symmetry, turn) = match (&shape, container.size()) {
            (ContainerShape::Polygon { sides }, _) => {
                (regular_form(*sides), Symmetry::dihedral(*sides), -FRAC_PI_2)
            }
            (ContainerShape::Circle, _) => (Form::Disc, Symmetry::ROUND, 0.0),
            (ContainerShape::Ellipse, _) => {
                (Form::Disc, if is_even { Symmetry::ROUND } else { Symmetry::dihedral(2) }, 0.0)
            }
            (ContainerShape::Rectangle, _) => {
                let is_tall = matches!(container.restriction(), Some(Restriction::Width(_)));
                let turn = if is_tall && question == Question::Smallest { FRAC_PI_2 } else { 0.0 };
                (Form::Square, Symmetry::dihedral(if is_even { 4 } else { 2 }), turn)
            }
            (ContainerShape::Vertices(_), Some(Size::Vertices { vertices, .. })) => {
                (vertices_form(vertices), Symmetry::NONE, 0.0)
            }
            (ContainerShape::Vertices(_), _) => {
                let half = outline::area(container.outline()?).sqrt() / 2.0;
                if let Sizing::Scaled(factors) = &mut sizing {
                    *factors = factors.map(|factor| factor * half);
                }
                (Form::Square, Symmetry::NONE, 0.0)
            }
        };
        Some(Self {
            has_walls: container.outline().is_none(),
            form,
            sizing,
            symmetry,
            is_scored_by_area: shape.is_scored_by_area(),
            turn,
        })
    }
}

/// The sizing under which `solve` minimises, and whether its two stretches are exactly equal.
fn free_sizing(container: &Container) -> (Sizing, bool) {
    match container.restriction() {
        None if !container.shape().has_two_lengths() => (Sizing::Scaled([Interval::ONE; 2]), true),
        None | Some(Restriction::AtMost { .. }) => (Sizing::Free, false),
        Some(Restriction::Aspect(aspect)) => {
            (Sizing::Scaled([Interval::of(aspect), Interval::ONE]), aspect.equals(&Number::ONE))
        }
        Some(Restriction::Width(across) | Restriction::Height(across)) => {
            (Sizing::Strip(Interval::of(across) / 2.0), false)
        }
    }
}

/// As [`free_sizing`], for the scaled copies of a container with this size and so many walls.
fn given_sizing(size: &Size, walls: u32) -> (Sizing, bool) {
    let even = |stretch: Interval| (Sizing::Scaled([stretch; 2]), true);
    let two = |x: &Number, y: &Number, share: f64| {
        (Sizing::Scaled([x, y].map(|length| Interval::of(length) * share)), x.equals(y))
    };
    let half_side = || direction(1, walls.into());
    match size {
        Size::Radius(length) | Size::Circumradius(length) => even(Interval::of(length)),
        Size::Apothem(length) => even(Interval::of(length) / half_side().x),
        Size::Side(length) => even(Interval::of(length) / (half_side().y * 2.0)),
        Size::Rectangle { width, height } => two(width, height, 0.5),
        Size::Ellipse { a, b } => two(a, b, 1.0),
        Size::Vertices { scale, .. } | Size::Outline { scale, .. } => {
            even(scale.as_ref().map_or(Interval::ONE, Interval::of))
        }
    }
}

/// Of circumradius 1. Wall k of m has its normal at the angle 2πk/m.
fn regular_form(sides: u32) -> Form {
    let sides = i64::from(sides);
    let Point { x: cos, y: sin } = direction(1, sides);
    Form::Polygon {
        walls: (0..sides).map(|k| Wall::new(direction(2 * k, sides), cos)).collect(),
        circumradius: Interval::ONE,
        area: cos * sin * sides as f64,
    }
}

/// About the mean of its corners. Wall k starts at corner k.
fn vertices_form(vertices: &Vertices) -> Form {
    type Exact = [BigRational; 2];
    let held = |value: BigRational| quotient(value.numer().clone(), value.denom().clone());
    let point = |[x, y]: &Exact| Point::new(held(x.clone()), held(y.clone()));
    let corners: Vec<Exact> = vertices.corners().map(|q| q.each_ref().map(Number::exact)).collect();
    let count = BigRational::from_integer(corners.len().into());
    let mean = [0, 1].map(|k| corners.iter().map(|q| &q[k]).sum::<BigRational>() / &count);
    let corners: Vec<Exact> = corners.iter().map(|q| [0, 1].map(|k| &q[k] - &mean[k])).collect();
    let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
    let cross = |from: &Exact, to: &Exact| &from[0] * &to[1] - &from[1] * &to[0];
    let wall = |(from, to): (&Exact, &Exact)| {
        let outward = [&to[1] - &from[1], &from[0] - &to[0]];
        // Measured in its longer coordinate, no side's square underflows.
        let unit = outward[0].abs().max(outward[1].abs());
        let outward = point(&outward.map(|part| part / &unit));
        let distance = held(cross(from, to) / &unit) / outward.norm();
        Wall::new(outward.with_length(Interval::ONE), distance)
    };
    Form::Polygon {
        walls: sides().map(wall).collect(),
        circumradius: corners.iter().map(|q| point(q).norm()).fold(Interval::ZERO, Interval::max),
        area: held(sides().map(|(from, to)| cross(from, to)).sum()) / 2.0,
    }
}
