//! A shape as convex pieces, of which those along a curve can be halved without end.

use nalgebra::Matrix2;

use crate::geometry::{ContainerShape, ItemShape, Outline, Polygon, Region, Vector};
use crate::pieces::{Bend, bends, pieces, tiles};

/// Curves are first followed to within this share of the shape's reach.
const COARSE: f64 = 2e-3;

/// An upright box.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: Vector,
    pub high: Vector,
}

impl Bounds {
    pub fn around(all: impl Iterator<Item = Self>) -> Self {
        let none = Self { low: Vector::repeat(f64::MAX), high: Vector::repeat(f64::MIN) };
        all.fold(none, |a, b| Self { low: a.low.inf(&b.low), high: a.high.sup(&b.high) })
    }

    pub fn is_within(&self, distance: f64, other: &Self) -> bool {
        self.low.x - other.high.x <= distance
            && other.low.x - self.high.x <= distance
            && self.low.y - other.high.y <= distance
            && other.low.y - self.high.y <= distance
    }
}

/// A linear map, and then a shift.
pub type Map = (Matrix2<f64>, Vector);

/// A convex piece, where its shape now lies.
#[derive(Clone)]
pub struct Piece {
    pub polygon: Polygon,
    pub bounds: Bounds,
    /// How far it may reach past the shape.
    pub error: f64,
    /// The curve that it covers, and the point within the shape that it fans out from.
    fan: Option<(Bend, Vector)>,
}

impl Piece {
    fn new(corners: &[Vector], rounding: f64, (linear, shift): &Map) -> Self {
        let corners: Vec<Vector> = corners.iter().map(|corner| linear * corner + shift).collect();
        let pad = Vector::repeat(rounding);
        let bounds = corners.iter().map(|at| Bounds { low: at - pad, high: at + pad });
        let bounds = Bounds::around(bounds);
        Self { polygon: Polygon::from_core(corners, rounding), bounds, error: 0.0, fan: None }
    }

    fn fan(bend: Bend, base: Vector, map: &Map) -> Self {
        let [from, apex, to] = bend.triangle;
        let corners: &[_] =
            if bend.is_outward() { &[from, apex, to, base] } else { &[from, to, base] };
        let error = bend.height().abs() * map.0.amax();
        Self { error, fan: Some((bend, base)), ..Self::new(corners, 0.0, map) }
    }

    pub fn halves(&self, map: &Map) -> Option<[Self; 2]> {
        let (bend, base) = self.fan?;
        Some(bend.halves().map(|half| Self::fan(half, base, map)))
    }
}

/// The tiles of a polygon within a shape, and the bends of the shape that lie outside that.
pub struct Cover {
    tiles: Vec<Polygon>,
    bends: Vec<Bend>,
}

impl Cover {
    pub fn of(shape: &ItemShape) -> Self {
        if shape.disc_radius().is_some() || matches!(shape, ItemShape::Polygon(_)) {
            return Self { tiles: pieces(shape, 0.0), bends: Vec::new() };
        }
        Self::within(coarse_bends(shape), None)
    }

    /// The surroundings of a region's unit container.
    pub fn outside(region: &Region) -> Self {
        let unit = Region::unit(region.shape.clone());
        let shape: ItemShape = match (&region.outline, &region.shape) {
            (Some(outline), _) => outline.clone().into(),
            (None, ContainerShape::Circle | ContainerShape::Ellipse) => {
                Outline::new(vec![vec![(Vector::x(), 1.0), (-Vector::x(), 1.0)]], true).into()
            }
            (None, _) => Polygon::new(unit.corners()).into(),
        };
        let frame = Polygon::rectangle(Vector::repeat(3.0 * unit.circumradius()));
        let reversed = |ring: &Vec<Bend>| ring.iter().rev().map(Bend::reversed).collect();
        let rings = coarse_bends(&shape).iter().map(reversed).collect();
        Self::within(rings, Some(frame.about(-unit.interior_point())))
    }

    fn within(rings: Vec<Vec<Bend>>, frame: Option<Polygon>) -> Self {
        let corners = |bend: &Bend| {
            let count = if bend.height() < 0.0 { 2 } else { 1 };
            bend.triangle.into_iter().take(count)
        };
        let inner = rings.iter().map(|ring| ring.iter().flat_map(corners).collect());
        let inner: Vec<_> = inner.chain(frame.map(|frame| frame.corners().to_vec())).collect();
        let bends = rings.into_iter().flatten().filter(|bend| bend.height() != 0.0).collect();
        Self { tiles: tiles(&inner), bends }
    }

    pub fn pieces(&self, map: &Map) -> Vec<Piece> {
        let tiles = self.tiles.iter().map(|tile| Piece::new(tile.corners(), tile.rounding(), map));
        let fan = |bend: &Bend| {
            let [from, apex, to] = bend.triangle;
            Piece::fan(*bend, if bend.is_outward() { (from + to) / 2.0 } else { apex }, map)
        };
        tiles.chain(self.bends.iter().map(fan)).collect()
    }
}

fn coarse_bends(shape: &ItemShape) -> Vec<Vec<Bend>> {
    let reach = shape.farthest_distance(shape.interior_point());
    bends(shape, (COARSE * reach).min(shape.half_thickness() / 4.0))
}
