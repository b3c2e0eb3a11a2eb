//! Where a polygonal container's sides lie, about its centre.

use crate::problem::{Angle, Number, RegularSize, SharpPolygon};
use crate::verify::arithmetic::angle::{axis, cos, direction, precise_direction};
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::arithmetic::precise::{PRECISIONS, Precise, PrecisePoint};

/// The half-plane normal·q ≤ distance, with a unit normal.
pub struct Side {
    /// Counted from 1.
    pub number: u32,
    pub normal: Point,
    pub distance: Interval,
}

/// The half-plane normal·q ≤ offset. The normal is left at any length that makes it rational.
pub struct PreciseSide {
    pub normal: PrecisePoint,
    pub offset: Precise,
    /// The normal's length.
    pub length: Precise,
}

/// An outline that is scaled and turned. Only one of vertices has a scale other than 1.
pub struct Sides<'a> {
    outline: SharpPolygon,
    scale: Number,
    turn: &'a Angle,
}

impl<'a> Sides<'a> {
    pub fn new(outline: SharpPolygon, scale: Number, turn: &'a Angle) -> Self {
        Self { outline, scale, turn }
    }

    /// Every side, as intervals.
    pub fn all(&self) -> Vec<Side> {
        match &self.outline {
            SharpPolygon::Regular { sides, size } => {
                let (sin, cos) = (Interval::PI / f64::from(*sides)).sin_cos();
                let apothem = match size {
                    RegularSize::Apothem(length) => Interval::of(length),
                    RegularSize::Circumradius(length) => Interval::of(length) * cos,
                    RegularSize::Side(length) => Interval::of(length) * cos / sin / 2.0,
                };
                self.evenly_spread(*sides, [apothem; 2])
            }
            SharpPolygon::Rectangle { width, height } => {
                self.evenly_spread(4, [height, width].map(|length| Interval::of(length) / 2.0))
            }
            SharpPolygon::Vertices(vertices) => {
                // In floats, a short side far from the origin would lose its direction.
                let side = |number| {
                    let PreciseSide { normal, offset, length } =
                        self.precise(number, PRECISIONS[0]);
                    let [x, y, distance] =
                        [normal.x, normal.y, offset].map(|value| (&value / &length).to_interval());
                    Side { number, normal: Point::new(x, y), distance }
                };
                (1..=vertices.corners().len() as u32).map(side).collect()
            }
        }
    }

    /// Side k of m has the outward normal (sin 2πk/m, −cos 2πk/m) before the turn. `distances` are
    /// those of the even and of the odd sides.
    fn evenly_spread(&self, count: u32, distances: [Interval; 2]) -> Vec<Side> {
        let axis = axis(self.turn);
        let side = |number: u32| {
            let Point { x: cos, y: sin } = direction(2 * i64::from(number), count.into());
            let upright = Point::new(sin, -cos);
            let normal = if self.turn.is_zero() { upright } else { upright.turned(axis) };
            Side { number, normal, distance: distances[number as usize % 2] }
        };
        (1..=count).map(side).collect()
    }

    /// One side from the exact numbers. It is exact if it lies on a rational line.
    pub fn precise(&self, number: u32, bits: u32) -> PreciseSide {
        let k = i64::from(number);
        let facing = |m: i64, offset: Precise| PreciseSide {
            normal: precise_direction(self.turn, 4 * k - m, 2 * m, bits),
            offset,
            length: Precise::ratio(1, 1),
        };
        let half = |length: &Number| &Precise::of(length) * &Precise::ratio(1, 2);
        match &self.outline {
            SharpPolygon::Rectangle { width, height } => {
                facing(4, half(if k % 2 == 1 { width } else { height }))
            }
            SharpPolygon::Regular { sides: 4, size: RegularSize::Side(side) } => {
                facing(4, half(side))
            }
            // Its corners are rational at 45°, though its unit normals are not.
            SharpPolygon::Regular { sides: 4, size: RegularSize::Circumradius(radius) } => {
                let [from, to] =
                    [2 * k - 3, 2 * k - 1].map(|j| precise_direction(self.turn, j, 4, bits));
                let length = Precise::ratio(2, 1).sqrt(bits);
                PreciseSide { normal: &from + &to, offset: Precise::of(radius), length }
            }
            SharpPolygon::Regular { sides, size } => {
                let m = i64::from(*sides);
                let cosine = || cos(&Angle::ZERO, 1, m, bits);
                let sine = || cos(&Angle::ZERO, m - 2, 2 * m, bits);
                let apothem = match size {
                    RegularSize::Apothem(length) => Precise::of(length),
                    RegularSize::Circumradius(length) => &Precise::of(length) * &cosine(),
                    RegularSize::Side(length) => &(&half(length) * &cosine()) / &sine(),
                };
                facing(m, apothem)
            }
            SharpPolygon::Vertices(vertices) => {
                let mut ends = vertices.corners().cycle().skip(number as usize - 1);
                let [from, to] = [(); 2].map(|()| {
                    let [x, y] = ends.next().expect("the corners cycle");
                    PrecisePoint::of([x, y])
                });
                let upright = (&to - &from).right();
                PreciseSide {
                    normal: upright.turned(&precise_direction(self.turn, 0, 1, bits)),
                    offset: &upright.dot(&from) * &Precise::of(&self.scale),
                    length: upright.norm(bits),
                }
            }
        }
    }
}
