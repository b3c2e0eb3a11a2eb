//! Proves two shapes apart, convex or not, by covering each with convex pieces.

use std::rc::Rc;

use super::parting::Pair;
use crate::geometry::Vector;
use crate::verify::arithmetic::interval::{Interval, Point};
use crate::verify::guess::calipers;
use crate::verify::item::body::Body;
use crate::verify::item::profile::Profile;
use crate::verify::item::shape::Shape;
use crate::verify::item::slab::Slab;

/// How many pairs of pieces one attempt to prove the shapes apart may look at.
const MAX_PIECE_PAIRS: usize = 20_000;

/// An egg's slab or a whole polygon, in the container's frame and from the first centre.
#[derive(Clone)]
struct Piece<'a> {
    /// It lies within `rounding` of these points' hull.
    corners: Rc<[Point]>,
    rounding: f64,
    slab: Option<(&'a Profile, Slab)>,
    /// The normals of a slab's edges, up to sign.
    normals: Option<[Vector; 3]>,
    /// Roughly how far it stands out from the shape.
    looseness: f64,
}

impl<'a> Piece<'a> {
    /// An outline has an argument of its own.
    fn whole(body: &'a Body, center: Point) -> Option<Self> {
        Some(match &body.shape {
            Shape::Egg(oval) => Self::slab(body, center, &oval.profile, Slab::whole(&oval.profile)),
            Shape::Polygon(core) => Self {
                corners: core.corners.iter().map(|&corner| center + body.turn(corner)).collect(),
                rounding: Interval::of(&core.rounding).hi(),
                slab: None,
                normals: None,
                looseness: f64::NEG_INFINITY,
            },
            Shape::Outline(..) => return None,
        })
    }

    fn slab(body: &Body, center: Point, egg: &'a Profile, slab: Slab) -> Self {
        let [left, right] = slab.corners;
        let corners = [right, left, left.mirrored(), right.mirrored()];
        let top = right.mid() - left.mid();
        let normals = [Vector::x(), Vector::new(-top.y, top.x), Vector::new(top.y, top.x)];
        Self {
            corners: corners.map(|corner| center + body.turn(corner)).into(),
            rounding: 0.0,
            slab: Some((egg, slab)),
            normals: Some(normals.map(|normal| body.rotation() * normal)),
            looseness: slab.looseness(egg),
        }
    }

    /// Whether all of one is proved to lie more than `gap` beyond all of the other.
    fn is_apart_from(&self, other: &Self, gap: f64) -> bool {
        let needed = Interval::from(gap) + self.rounding + other.rounding;
        let beyond = |normal: Vector| {
            let support = |piece: &Self, normal: Point| {
                piece.corners.iter().map(|&q| normal.dot(q).hi()).fold(f64::MIN, f64::max)
            };
            let normal = Point::from(normal);
            let overlap = Interval::from(support(self, normal)) + support(other, -normal);
            overlap.hi() < 0.0 && (overlap + needed * normal.norm()).hi() < 0.0
        };
        let middles = |piece: &Self| piece.corners.iter().map(|q| q.mid()).collect::<Vec<_>>();
        // Two slabs that need only be disjoint are parted by one of their edges.
        let needs_search = gap > 0.0 || self.normals.is_none() || other.normals.is_none();
        let mut normals = self.normals.iter().chain(&other.normals).flatten();
        normals.any(|&normal| beyond(normal) || beyond(-normal))
            || (needs_search && beyond(calipers::widest_gap(&middles(self), &middles(other))))
    }
}

/// Whether the shapes are proved more than `gap` ≥ 0 apart once the second is moved by `shift`.
///
/// They are if every piece of one is that far from every piece of the other.
pub fn are_apart(pair: &Pair, shift: Vector, gap: f64) -> bool {
    let sides = [(pair.first, Point::ZERO), (pair.second, pair.offset + shift.into())];
    let [Some(one), Some(other)] = sides.map(|(body, center)| Piece::whole(body, center)) else {
        return false;
    };
    let mut open = vec![[one, other]];
    for _ in 0..MAX_PIECE_PAIRS {
        let Some(pieces) = open.pop() else { return true };
        if pieces[0].is_apart_from(&pieces[1], gap) {
            continue;
        }
        let is_second = pieces[0].slab.is_none() || pieces[1].looseness > pieces[0].looseness;
        let looser = usize::from(is_second);
        let (body, center) = sides[looser];
        let Some((egg, slab)) = pieces[looser].slab else { return false };
        let Some(halves) = slab.halves(egg) else { return false };
        for half in halves {
            let mut refined = pieces.clone();
            refined[looser] = Piece::slab(body, center, egg, half);
            open.push(refined);
        }
    }
    false
}
