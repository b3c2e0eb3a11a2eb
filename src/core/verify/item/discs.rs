//! A polygon or a circle from its exact numbers, as the convex hull of equal discs.
//!
//! The discs' centres are the corners of the shape's *core*. They may repeat, and at the greatest
//! corner radius two may have passed each other, so nothing may rely on their order.

use crate::problem::{Angle, ExactPolygon, Number, RegularSize, SharpPolygon};
use crate::verify::arithmetic::angle::{cos, precise_direction};
use crate::verify::arithmetic::precise::{Precise, PrecisePoint};

/// The convex hull of equal discs. Rational centres are exact.
pub struct Discs {
    pub centers: Vec<PrecisePoint>,
    pub radius: Precise,
}

impl Discs {
    /// A circle about the origin.
    pub fn circle(radius: &Number) -> Self {
        Self { centers: vec![PrecisePoint::of([&Number::ZERO; 2])], radius: Precise::of(radius) }
    }

    /// A polygon that is turned about the origin of its frame.
    pub fn polygon(polygon: &ExactPolygon, turn: &Angle, bits: u32) -> Self {
        let radius = Precise::of(polygon.corner_radius());
        let half = |length: &Number| &Precise::of(length) * &Precise::ratio(1, 2);
        let rectangle = |x: Precise, y: Precise| {
            let (x, y) = (&x - &radius, &y - &radius);
            let corners = [(x.clone(), -&y), (x.clone(), y.clone()), (-&x, y.clone()), (-&x, -&y)];
            corners.map(|(x, y)| PrecisePoint { x, y }).into()
        };
        let mut centers: Vec<PrecisePoint> = match polygon.sharp() {
            SharpPolygon::Rectangle { width, height } => rectangle(half(width), half(height)),
            SharpPolygon::Regular { sides: 4, size: RegularSize::Side(side) } => {
                rectangle(half(side), half(side))
            }
            SharpPolygon::Regular { sides: 4, size: RegularSize::Apothem(apothem) } => {
                rectangle(Precise::of(apothem), Precise::of(apothem))
            }
            SharpPolygon::Regular { sides, size } => {
                // The turn is added to each corner's angle, since the sum may have a rational sine.
                let m = i64::from(*sides);
                let length = core_circumradius(m, size, &radius, bits);
                let corner = |k| precise_direction(turn, 4 * k + 2 - m, 2 * m, bits).times(&length);
                return Self { centers: (0..m).map(corner).collect(), radius };
            }
            SharpPolygon::Vertices(vertices) => {
                let corners: Vec<_> =
                    vertices.corners().map(|[x, y]| PrecisePoint::of([x, y])).collect();
                if polygon.corner_radius().is_zero() {
                    corners
                } else {
                    inset(&corners, &radius, bits)
                }
            }
        };
        if !turn.is_zero() {
            let axis = precise_direction(turn, 0, 1, bits);
            centers.iter_mut().for_each(|center| *center = center.turned(&axis));
        }
        Self { centers, radius }
    }

    pub fn moved(self, by: &PrecisePoint) -> Self {
        Self { centers: self.centers.iter().map(|center| center + by).collect(), ..self }
    }
}

/// The distance from a regular polygon's centre to the corners of its core.
fn core_circumradius(sides: i64, size: &RegularSize, radius: &Precise, bits: u32) -> Precise {
    let cosine = cos(&Angle::ZERO, 1, sides, bits);
    let sharp = match size {
        RegularSize::Circumradius(length) => Precise::of(length),
        RegularSize::Apothem(length) => &Precise::of(length) / &cosine,
        RegularSize::Side(length) => {
            let sine = cos(&Angle::ZERO, sides - 2, 2 * sides, bits);
            &Precise::of(length) / &(&sine * &Precise::ratio(2, 1))
        }
    };
    &sharp - &(radius / &cosine)
}

/// The centre of the disc that touches both sides of each corner, which must turn strictly left.
fn inset(corners: &[PrecisePoint], radius: &Precise, bits: u32) -> Vec<PrecisePoint> {
    let count = corners.len();
    let center = |(k, corner): (usize, &PrecisePoint)| {
        let before = corner - &corners[(k + count - 1) % count];
        let after = &corners[(k + 1) % count] - corner;
        let lengths = [&before, &after].map(|side| side.norm(bits));
        let (incoming, outgoing) = (before.times(&lengths[1]), after.times(&lengths[0]));
        // Two formulas give the same point, and each is used where it does not cancel.
        let dot = before.dot(&after);
        let (inward, divisor) = if dot.sign().is_some_and(|sign| sign.is_gt()) {
            (-&(&incoming + &outgoing).right(), &(&lengths[0] * &lengths[1]) + &dot)
        } else {
            (&outgoing - &incoming, before.cross(&after))
        };
        corner + &inward.times(&(radius / &divisor))
    };
    corners.iter().enumerate().map(center).collect()
}
