//! A circle or an ellipse, where a drawing's transforms have put it.

use super::real::Real;
use super::stroke::Origin;
use super::transform::{Point, Transform};
use crate::formats::error::Parsed;
use crate::geometry::{Pose, Vector, unit};
use crate::problem::Number;

/// An irrational number is rounded this many places below the first figure of its item's size.
pub const FIGURES: i32 = 40;

#[derive(Clone)]
pub struct Oval {
    pub origin: Origin,
    pub is_exact: bool,
    pub center: [Number; 2],
    pub a: Number,
    /// Absent for a circle.
    pub b: Option<Number>,
    pub degrees: Number,
}

fn dot(one: &Point, other: &Point) -> Real {
    &(&one[0] * &other[0]) + &(&one[1] * &other[1])
}

fn length(vector: &Point) -> Real {
    match vector {
        [along, across] | [across, along] if across.is_zero() && across.is_exact() => along.abs(),
        _ => dot(vector, vector).sqrt(),
    }
}

/// The half-axes of the ellipse u·cos + v·sin, and the direction of the first.
fn principal_axes(u: Point, v: Point) -> (Real, Real, Point) {
    let lengths = [length(&u), length(&v)];
    if dot(&u, &v).is_nothing_beside(&(&lengths[0] * &lengths[1])) {
        let [a, b] = lengths;
        return (a, b, u);
    }
    // The squared half-axes are the eigenvalues of M·Mᵀ, where M has the columns u and v.
    let [xs, ys] = [0, 1].map(|axis| [u[axis].clone(), v[axis].clone()]);
    let (xx, xy, yy) = (dot(&xs, &xs), dot(&xs, &ys), dot(&ys, &ys));
    let lead = (&xx - &yy).half();
    let spread = length(&[lead.clone(), xy.clone()]);
    let a = (&(&xx + &yy).half() + &spread).sqrt();
    let b = (&(&u[0] * &v[1]) - &(&u[1] * &v[0])).abs().over(&a);
    let along = if lead.is_negative() { [xy, &spread - &lead] } else { [&spread + &lead, xy] };
    (a, b, along)
}

impl Oval {
    /// The image of the curve `center` + u·cos + v·sin, where `axes` are u and v.
    pub fn new(center: &Point, axes: &[Point; 2], map: &Transform, origin: Origin) -> Parsed<Self> {
        let [x, y] = map.point(center);
        let (a, b, along) = principal_axes(map.vector(&axes[0]), map.vector(&axes[1]));
        let is_round = (&a - &b).is_nothing_beside(&a);
        // An upright ellipse needs no angle, which would be rounded on its way to radians.
        let (a, b, degrees) = match &along {
            [x, y] if is_round || y.is_nothing_beside(x) => (a, b, 0.into()),
            [x, y] if x.is_nothing_beside(y) => (b, a, 0.into()),
            [x, y] => (a, b, Real::direction(x, y)),
        };
        let places = FIGURES - a.magnitude().min(b.magnitude());
        Ok(Self {
            origin,
            is_exact: [&x, &y, &a, &b, &degrees].iter().all(|part| part.is_exact()),
            center: [x.to_number(places)?, y.to_number(places)?],
            a: a.to_number(places)?,
            b: (!is_round).then(|| b.to_number(places)).transpose()?,
            degrees: degrees.to_number(FIGURES + (a.magnitude() - b.magnitude()).abs())?,
        })
    }

    pub fn center(&self) -> Vector {
        Vector::new(self.center[0].value(), self.center[1].value())
    }

    fn axes(&self) -> Vector {
        Vector::new(self.a.value(), self.b.as_ref().unwrap_or(&self.a).value())
    }

    pub fn area(&self) -> f64 {
        self.axes().product()
    }

    fn pose(&self) -> Pose {
        Pose { center: self.center(), theta: self.degrees.value().to_radians() }
    }

    pub fn point_at(&self, angle: f64) -> Vector {
        self.pose().to_world(unit(angle).component_mul(&self.axes()))
    }

    /// How far it reaches in a direction: the greatest product of that with one of its points.
    pub fn support(&self, direction: Vector) -> f64 {
        let own = self.pose().rotation().inverse() * direction;
        self.center().dot(&direction) + own.component_mul(&self.axes()).norm()
    }

    /// A point's distance from its boundary, or less for an ellipse. It is positive inside.
    pub fn depth(&self, point: Vector) -> f64 {
        (1.0 - self.pose().to_local(point).component_div(&self.axes()).norm()) * self.axes().min()
    }

    /// Whether another lies inside it, or so nearly that it would be a slip in a packing.
    pub fn holds(&self, other: &Self) -> bool {
        let own = self.pose().to_local(other.center());
        let room = self.axes().add_scalar(-0.5 * other.axes().min());
        other.area() < 0.8 * self.area()
            && room.min() > 0.0
            && own.component_div(&room).norm() <= 1.0
    }

    /// The container of this shape, as `--container` takes it.
    pub fn mapping(&self) -> String {
        let Self { center: [x, y], a, degrees, .. } = self;
        let turn =
            if degrees.is_zero() { String::new() } else { format!(", theta_deg: {degrees}") };
        match &self.b {
            None => format!("{{shape: circle, radius: {a}, center: [{x}, {y}]}}"),
            Some(b) => format!("{{shape: ellipse, a: {a}, b: {b}, center: [{x}, {y}]{turn}}}"),
        }
    }

    pub fn text_length(&self) -> u64 {
        let numbers = self.center.iter().chain([&self.a, &self.degrees]).chain(&self.b);
        numbers.map(|number| number.text().len() as u64).sum()
    }
}
