//! A part at one angle, as convex pieces, and how deeply two parts overlap.
//!
//! A piece has at most eight sides, one in each lane of a vector. Its coordinates are relative to its
//! part, so single precision serves however far that is from the origin.

use std::array::from_fn;
use std::hint::select_unpredictable;

use wide::{f32x4, f32x8};

use super::boxes::{Bounds, Boxes, LANES, NOWHERE, shifted};
use crate::geometry::{Polygon, Vector, left_of};

/// The work of one test of two pieces, in the units of [`Budget::Work`](crate::search::Budget).
/// A gap between them doubles it.
const PAIR_WORK: u64 = 3;

/// Spare lanes repeat the first corner and side.
#[derive(Clone)]
struct Piece {
    x: f32x8,
    y: f32x8,
    /// Each side's outward normal, and how far the piece extends along that.
    normal_x: f32x8,
    normal_y: f32x8,
    extent: f32x8,
    corners: usize,
}

#[inline(always)]
fn least(all: f32x8) -> f32 {
    let [low, high]: [f32x4; 2] = wide::bytemuck::cast(all);
    let [a, b, c, d] = low.fast_min(high).to_array();
    // Unlike `f32::min`, it is one instruction.
    let lesser = |one: f32, other: f32| if one < other { one } else { other };
    lesser(lesser(a, c), lesser(b, d))
}

/// The first lane that holds a value.
#[inline(always)]
fn lane_of(all: f32x8, value: f32) -> usize {
    all.simd_eq(f32x8::splat(value)).to_bitmask().trailing_zeros() as usize % LANES
}

impl Piece {
    fn new(corners: &[Vector]) -> Self {
        let corner = |k: usize| corners[if k < corners.len() { k } else { 0 }];
        let normals: [Vector; LANES] = from_fn(|k| {
            let k = if k < corners.len() { k } else { 0 };
            left_of(corner(k) - corner(k + 1)).try_normalize(0.0).unwrap_or(Vector::x())
        });
        let extent = |k: usize| corners.iter().map(|q| q.dot(&normals[k])).fold(f64::MIN, f64::max);
        let lanes = |value: &dyn Fn(usize) -> f64| f32x8::from_array(from_fn(|k| value(k) as f32));
        Self {
            x: lanes(&|k| corner(k).x),
            y: lanes(&|k| corner(k).y),
            normal_x: lanes(&|k| normals[k].x),
            normal_y: lanes(&|k| normals[k].y),
            extent: lanes(&extent),
            corners: corners.len(),
        }
    }

    #[inline(always)]
    fn corner(&self, lane: usize) -> (f32, f32) {
        (self.x.as_array()[lane], self.y.as_array()[lane])
    }

    #[inline(always)]
    fn along(&self, x: f32, y: f32) -> f32x8 {
        self.x * x + self.y * y
    }

    /// The corner that is least far along a direction.
    #[inline(always)]
    fn hindmost(&self, x: f32, y: f32) -> (f32, f32) {
        self.corner(lane_of(self.along(x, y), least(self.along(x, y))))
    }

    /// How far `other`, at an offset, must move along each of this one's normals to leave the gap.
    #[inline(always)]
    fn depths(&self, other: &Self, [x, y]: [f32; 2], gap: f32) -> f32x8 {
        let along = |(x, y): (f32, f32)| self.normal_x * x + self.normal_y * y;
        let two = |lane: usize| along(other.corner(lane)).fast_min(along(other.corner(lane + 1)));
        let mut nearest = two(0).fast_min(two(2));
        if other.corners > 4 {
            nearest = nearest.fast_min(two(4).fast_min(two(6)));
        }
        self.extent + gap - along((x, y)) - nearest
    }

    /// The shortest move that takes this piece, at an offset from `other`, to `gap` from it: its
    /// length, its direction, and if it `TURNS` its moment about the origin.
    #[inline(always)]
    fn contact<const TURNS: bool>(
        &self,
        other: &Self,
        [x, y]: [f32; 2],
        gap: f32,
    ) -> Option<(f32, [f32; 3])> {
        let (theirs, ours) = (other.depths(self, [x, y], gap), self.depths(other, [-x, -y], gap));
        let depth = least(theirs.fast_min(ours));
        if depth <= 0.0 {
            return None;
        }
        if depth < gap
            && let Some((distance, push)) = self.between_corners(other, [x, y])
            && gap - distance < depth
        {
            return (distance < gap).then_some((gap - distance, push));
        }
        let is_theirs = least(theirs) == depth;
        let (owner, depths, sign) =
            select_unpredictable(is_theirs, (other, &theirs, 1.0), (self, &ours, -1.0));
        let side = lane_of(*depths, depth);
        let (u, v) =
            (sign * owner.normal_x.as_array()[side], sign * owner.normal_y.as_array()[side]);
        let (arm_x, arm_y) = if !TURNS {
            (0.0, 0.0)
        } else if is_theirs {
            self.hindmost(u, v)
        } else {
            let corner = other.hindmost(-u, -v);
            (corner.0 - x, corner.1 - y)
        };
        Some((depth, [u, v, arm_x * v - arm_y * u]))
    }

    /// How far apart two pieces are along the line through their nearest corners, with its direction
    /// and moment. A gap is round at a corner, which the sides' normals do not show.
    #[inline(always)]
    fn between_corners(&self, other: &Self, [x, y]: [f32; 2]) -> Option<(f32, [f32; 3])> {
        let squares = |piece: &Self, (x, y): (f32, f32)| {
            (piece.x - x) * (piece.x - x) + (piece.y - y) * (piece.y - y)
        };
        let mut nearest = f32x8::splat(f32::MAX);
        for lane in 0..LANES {
            let corner = self.corner(lane);
            nearest = nearest.fast_min(squares(other, (corner.0 + x, corner.1 + y)));
        }
        let theirs = other.corner(lane_of(nearest, least(nearest)));
        let from = (theirs.0 - x, theirs.1 - y);
        let square = least(squares(self, from));
        let ours = self.corner(lane_of(squares(self, from), square));
        let (u, v) = ((ours.0 - from.0) / square.sqrt(), (ours.1 - from.1) / square.sqrt());
        let distance = least(self.along(u, v)) + least(other.along(-u, -v)) + x * u + y * v;
        (square > 0.0).then_some((distance, [u, v, ours.0 * v - ours.1 * u]))
    }
}

/// The sum of squared depths over pairs of pieces, and its Gauss–Newton model in x, y and the angle.
#[derive(Clone, Copy, Default)]
pub struct Overlap {
    pub squares: f32,
    pub push: [f32; 3],
    /// xx, xy, yy, and then the angle's terms with x, y and itself.
    pub stiffness: [f32; 6],
}

/// The points within `pad` of some convex pieces.
#[derive(Clone)]
pub struct Shape {
    pieces: Vec<Piece>,
    boxes: Boxes,
    pub bounds: Bounds,
    pad: f32,
}

impl Shape {
    /// It takes no notice of the polygons' rounding. A negative `pad` lets others come nearer.
    pub fn new(polygons: &[Polygon], pad: f64) -> Self {
        let mut cores = Vec::new();
        polygons.iter().for_each(|polygon| split(polygon.corners(), &mut cores));
        // With the largest first, a deep overlap shows soonest.
        cores.sort_by(|one, other| other.area().total_cmp(&one.area()));
        Self::of(cores.iter().map(|core| Piece::new(core.corners())).collect(), pad as f32)
    }

    fn of(pieces: Vec<Piece>, pad: f32) -> Self {
        let (mut boxes, mut bounds) = (Boxes::default(), NOWHERE);
        for (index, Piece { x, y, .. }) in pieces.iter().enumerate() {
            let own = [least(*x) - pad, least(*y) - pad, pad - least(-*x), pad - least(-*y)];
            boxes.set(index, own);
            bounds = from_fn(|k| if k < 2 { bounds[k].min(own[k]) } else { bounds[k].max(own[k]) });
        }
        Self { pieces, boxes, bounds, pad }
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn turned(&self, angle: f64) -> Self {
        let (sin, cos) = (angle.sin() as f32, angle.cos() as f32);
        let turn = |piece: &Piece| Piece {
            x: piece.along(cos, -sin),
            y: piece.along(sin, cos),
            normal_x: piece.normal_x * cos - piece.normal_y * sin,
            normal_y: piece.normal_x * sin + piece.normal_y * cos,
            ..*piece
        };
        Self::of(self.pieces.iter().map(turn).collect(), self.pad)
    }

    /// Its overlap with `other`, from which it lies at `offset`. It stops once the squares pass
    /// `enough`. The model has the first `TERMS` of x, y and the angle.
    #[inline(always)]
    pub fn overlap<const TERMS: usize>(
        &self,
        other: &Self,
        offset: [f32; 2],
        enough: f32,
        work: &mut u64,
    ) -> Overlap {
        let (mut sum, gap) = (Overlap::default(), self.pad + other.pad);
        *work += 2 + self.boxes.work();
        for ours in self.boxes.meeting(shifted(other.bounds, [-offset[0], -offset[1]])) {
            *work += other.boxes.work();
            for theirs in other.boxes.meeting(shifted(self.boxes.get(ours), offset)) {
                *work += if gap > 0.0 { 2 * PAIR_WORK } else { PAIR_WORK };
                let (ours, theirs) = (&self.pieces[ours], &other.pieces[theirs]);
                let contact = match TERMS {
                    3 => ours.contact::<true>(theirs, offset, gap),
                    _ => ours.contact::<false>(theirs, offset, gap),
                };
                let Some((depth, push @ [u, v, moment])) = contact else { continue };
                sum.squares += depth * depth;
                if sum.squares > enough {
                    return sum;
                }
                let products = [u * u, u * v, v * v, u * moment, v * moment, moment * moment];
                for (total, term) in sum.push[..TERMS].iter_mut().zip(push) {
                    *total += depth * term;
                }
                let stiffness = &mut sum.stiffness[..TERMS * (TERMS + 1) / 2];
                for (total, term) in stiffness.iter_mut().zip(products) {
                    *total += term;
                }
            }
        }
        sum
    }
}

/// Cuts caps off a convex polygon, until each piece has from three to eight corners.
fn split(corners: &[Vector], cores: &mut Vec<Polygon>) {
    const THIN: f64 = 1e-7;
    if let [from, .., to] | [from @ to] = corners
        && corners.len() < 3
    {
        // A disc or a stadium has a core with no sides of its own.
        let along = (to - from).try_normalize(0.0).unwrap_or(Vector::x()) * THIN;
        let (from, to, across) = (from - along, to + along, left_of(along));
        cores.push(Polygon::new(vec![from - across, to - across, to + across, from + across]));
    } else if corners.len() <= LANES {
        cores.push(Polygon::new(corners.to_vec()));
    } else {
        let caps = (corners.len() - LANES).div_ceil(LANES - 2);
        let (stride, mut rest) = (corners.len() / caps, Vec::new());
        for (place, run) in corners.chunks(stride.max(LANES - 1)).enumerate() {
            let start = place * stride.max(LANES - 1);
            let count = (run.len() + 1).min(LANES).min(corners.len() / 2 + 1);
            if count >= 3 {
                let cap = (start..start + count).map(|k| corners[k % corners.len()]);
                cores.push(Polygon::new(cap.collect()));
            }
            rest.push(run[0]);
            rest.extend(&run[(count - 1).max(1)..]);
        }
        split(&rest, cores);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::geometry::{Edge, Pose};

    #[test]
    fn caps_and_core_tile_a_polygon_of_any_number_of_sides() {
        for sides in 3..70 {
            let (whole, mut cores) = (Polygon::regular(sides, 1.0), Vec::new());
            split(whole.corners(), &mut cores);
            assert!(cores.iter().all(|core| (3..=LANES).contains(&core.corners().len())));
            assert!((cores.iter().map(Polygon::area).sum::<f64>() - whole.area()).abs() < 1e-12);
        }
    }

    #[test]
    fn a_pair_lacks_its_gap_less_its_true_distance() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let from_corners = |one: &Polygon, other: &Polygon| {
            let to = |point: &Vector| {
                let feet = other.edges().map(|(from, to)| Edge { from, to, bulge: 0.0 });
                feet.map(|edge| (edge.nearest(*point) - point).norm()).fold(f64::MAX, f64::min)
            };
            one.corners().iter().map(to).fold(f64::MAX, f64::min)
        };
        for _ in 0..500 {
            let [one, other] = [0, 1].map(|_| Polygon::regular(random.random_range(3..=8), 0.5));
            let [theta, way] = [0, 1].map(|_| random.random_range(0.0..7.0));
            let pose = Pose { center: crate::geometry::unit(way) * 2.1, theta };
            let moved = Polygon::new(one.corners().iter().map(|q| pose.to_world(*q)).collect());
            let distance = from_corners(&moved, &other).min(from_corners(&other, &moved));
            let (ours, theirs) = (Shape::new(&[one], 0.4).turned(theta), Shape::new(&[other], 0.5));
            let found = ours.overlap::<3>(&theirs, pose.center.cast().into(), f32::MAX, &mut 0);
            assert!((f64::from(found.squares.sqrt()) - (0.9 - distance).max(0.0)).abs() < 1e-5);
        }
    }
}
