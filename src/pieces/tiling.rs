//! Cuts polygons into convex tiles: a constrained Delaunay triangulation, merged by the method of
//! Hertel and Mehlhorn (1983).

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use crate::geometry::{Edge, Polygon, Vector};

/// One side of an edge of the mesh, which has its face to the left.
#[derive(Clone, Copy)]
struct HalfEdge {
    from: Vector,
    next: usize,
    before: usize,
    twin: usize,
    /// Whether it may part the inside from the outside.
    is_on_ring: bool,
    /// Whether its face is the one around the mesh.
    is_outer: bool,
}

/// Convex tiles of the points that the rings wind around anticlockwise. Rings may touch or cross.
pub fn tiles(rings: &[Vec<Vector>]) -> Vec<Polygon> {
    let Some(mut mesh) = triangulated(rings) else { return vec![Polygon::hull_of(rings.concat())] };
    let mut is_inside = inside(&mesh, rings);
    let chord = |mesh: &[HalfEdge], k: usize| mesh[mesh[k].twin].from - mesh[k].from;
    let mut diagonals: Vec<usize> = (0..mesh.len()).filter(|&k| k < mesh[k].twin).collect();
    diagonals.retain(|&k| is_inside[k] && is_inside[mesh[k].twin]);
    // The short ones that remain make the stoutest tiles.
    diagonals.sort_by(|&a, &b| chord(&mesh, b).norm().total_cmp(&chord(&mesh, a).norm()));
    for one in diagonals {
        let other = mesh[one].twin;
        let corners = [[one, other], [other, one]].map(|[a, b]| [mesh[a].before, mesh[b].next]);
        let is_convex = |&[before, after]: &[usize; 2]| {
            mesh[before].twin != after && chord(&mesh, before).perp(&chord(&mesh, after)) >= 0.0
        };
        if corners.iter().all(is_convex) {
            for [before, after] in corners {
                (mesh[before].next, mesh[after].before) = (after, before);
            }
            (is_inside[one], is_inside[other]) = (false, false);
        }
    }
    let tile = |mut edge: usize| {
        let mut corners = Vec::new();
        while std::mem::take(&mut is_inside[edge]) {
            corners.push(mesh[edge].from);
            edge = mesh[edge].next;
        }
        (!corners.is_empty()).then(|| Polygon::hull_of(corners))
    };
    (0..mesh.len()).filter_map(tile).collect()
}

/// The rings with a shared vertex wherever two sides cross, or one ends on another but for rounding.
fn noded(rings: &[Vec<Vector>], unit: f64) -> Vec<Vec<Vector>> {
    let near = 1e-13 * unit;
    let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let sides: Vec<Edge> = sides.map(|(&from, &to)| Edge { from, to, bulge: 0.0 }).collect();
    let boxed = |(k, side): (usize, &Edge)| (side.from.inf(&side.to), side.from.sup(&side.to), k);
    let mut boxes: Vec<_> = sides.iter().enumerate().map(boxed).collect();
    boxes.sort_by(|one, other| one.0.x.total_cmp(&other.0.x));
    let mut nodes: Vec<Vec<Vector>> = sides.iter().map(|side| vec![side.from]).collect();
    for (place, &(low, high, one)) in boxes.iter().enumerate() {
        let swept = boxes[place + 1..].iter().take_while(|next| next.0.x <= high.x + near);
        for &(.., other) in swept.filter(|it| it.0.y <= high.y + near && low.y <= it.1.y + near) {
            let mut touches = false;
            for [own, guest] in [[one, other], [other, one]] {
                for end in [sides[guest].from, sides[guest].to] {
                    if (sides[own].nearest(end) - end).norm() <= near {
                        nodes[own].push(end);
                        touches = true;
                    }
                }
            }
            let ([a, b], offset) = (
                [one, other].map(|k| sides[k].to - sides[k].from),
                sides[other].from - sides[one].from,
            );
            let shares = [offset.perp(&b), offset.perp(&a)].map(|area| area / a.perp(&b));
            if !touches && shares.iter().all(|share| (0.0..1.0).contains(share)) {
                let crossing = sides[one].point_at(shares[0]);
                let known = nodes.iter().flatten().find(|node| (*node - crossing).amax() <= near);
                let crossing = known.copied().unwrap_or(crossing);
                [one, other].into_iter().for_each(|k| nodes[k].push(crossing));
            }
        }
    }
    let mut in_order = nodes.into_iter().zip(sides).map(|(mut nodes, Edge { from, .. })| {
        nodes.sort_by(|one, other| (one - from).norm().total_cmp(&(other - from).norm()));
        nodes
    });
    rings.iter().map(|ring| in_order.by_ref().take(ring.len()).flatten().collect()).collect()
}

fn triangulated(rings: &[Vec<Vector>]) -> Option<Vec<HalfEdge>> {
    // The triangulator's range is narrower than ours, and a power of two loses no bit.
    let size = rings.iter().flatten().map(Vector::amax).fold(f64::MIN_POSITIVE, f64::max);
    let unit = size.log2().ceil().exp2();
    let point = |at: &Vector| mitigate_underflow(Point2::new(at.x / unit, at.y / unit));
    let (points, mut leaks) = (rings.iter().flatten().map(point).collect(), false);
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::bulk_load(points).ok()?;
    // The triangulator can split crossing sides itself, but may then never finish.
    let rings = noded(rings, unit);
    let corners = |ring: &Vec<Vector>| ring.iter().map(|at| mesh.insert(point(at)).ok()).collect();
    for corners in rings.iter().map(corners).collect::<Option<Vec<Vec<_>>>>()? {
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            leaks |= from != to && mesh.try_add_constraint(from, to).is_empty();
        }
    }
    let edges = mesh.directed_edges().map(|edge| HalfEdge {
        from: Vector::new(edge.from().position().x, edge.from().position().y) * unit,
        next: edge.next().index(),
        before: edge.prev().index(),
        twin: edge.rev().index(),
        is_on_ring: edge.is_constraint_edge() || leaks,
        is_outer: edge.is_outer_edge(),
    });
    Some(edges.collect())
}

/// For each half-edge, whether its face is inside. One point decides for all faces that no ring parts.
fn inside(mesh: &[HalfEdge], rings: &[Vec<Vector>]) -> Vec<bool> {
    let corners = |k: usize| [mesh[k].before, k, mesh[k].next].map(|k| mesh[k].from);
    let area = |k: usize| {
        let [a, b, c] = corners(k);
        if mesh[k].is_outer { f64::INFINITY } else { (b - a).perp(&(c - a)) }
    };
    let (mut is_inside, mut is_seen) = (vec![false; mesh.len()], vec![false; mesh.len()]);
    for first in 0..mesh.len() {
        let (mut waiting, mut region) = (vec![first], Vec::new());
        while let Some(edge) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[edge], true) {
                let HalfEdge { next, twin, is_on_ring, .. } = mesh[edge];
                waiting.extend([next].into_iter().chain((!is_on_ring).then_some(twin)));
                region.push(edge);
            }
        }
        let largest = region.iter().copied().max_by(|&a, &b| area(a).total_cmp(&area(b)));
        if let Some(largest) = largest.filter(|&k| !mesh[k].is_outer)
            && winding(rings, corners(largest).iter().sum::<Vector>() / 3.0) > 0
        {
            region.into_iter().for_each(|edge| is_inside[edge] = true);
        }
    }
    is_inside
}

fn winding(rings: &[Vec<Vector>], point: Vector) -> i32 {
    let crossing = |(from, to): (&Vector, &Vector)| match (from.y <= point.y, to.y <= point.y) {
        (true, false) if (to - from).perp(&(point - from)) > 0.0 => 1,
        (false, true) if (to - from).perp(&(point - from)) < 0.0 => -1,
        _ => 0,
    };
    rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))).map(crossing).sum()
}
