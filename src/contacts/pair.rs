//! How far apart two items are, where they come nearest, and how they lie.

use super::contact::{Contact, FLUSH, Place, ROUNDING, Relation, Root, Touch};
use super::figure::Figure;
use super::places;
use super::tangency::{Solution, Tangency};
use crate::geometry::{Egg, Layout, Placed, Pose, Vector, unit};

/// What counts as zero, as a value of e.
const ROUNDING_OF_E: f64 = 1e-11;

/// The contacts of a pair, or none if its gap exceeds its clearance by more than `slack`.
///
/// Two eggs have one for each root of (10). A pair with an outline has one for each place where it
/// comes nearest, and any other pair has one.
pub fn pair_contacts(layout: &Layout, items: [usize; 2], slack: f64) -> Vec<Contact> {
    let required = layout.rules.clearance_of(items[0], items[1]);
    let placed = items.map(|index| &layout.items[index]);
    let size = |item: &Placed| item.pose.center.amax() + item.shape.reach();
    let size = || size(placed[0]).max(size(placed[1])) + required;
    if placed.iter().any(|item| item.shape.is_outline()) {
        let touch = |relation| Touch::Pair { items, relation };
        return places::contacts(
            placed.map(Figure::of).each_ref(),
            [required, slack, size()],
            touch,
        );
    }
    let pair = Pair::new(placed);
    let Some(nearest) = pair.nearest(required + slack) else { return Vec::new() };
    let (gap, rounding) = (nearest.gap, ROUNDING * size());
    let touch = |overlap: &dyn Fn() -> Relation| Touch::Pair {
        items,
        relation: Relation::of(gap, required, rounding).unwrap_or_else(overlap),
    };
    let [earlier, later] = placed.map(Figure::of);
    let (Some(earlier), Some(later)) = (earlier.smooth(), later.smooth()) else {
        let touch = touch(&|| pair.overlap(rounding));
        return vec![pair.contact(touch, nearest, required)];
    };
    let roots = Tangency::new(earlier, later).roots();
    let touch = touch(&|| overlap_of_eggs(earlier, later, &roots));
    let contact = |root: Solution| Contact {
        touch,
        root: root.kind,
        point: root.point,
        multiplier: Some(root.multiplier),
        value: Some(root.value),
        gap,
        required,
        place: None,
        keep_out: None,
    };
    roots.into_iter().map(contact).collect()
}

/// Two items, moved so that the earlier lies at the origin, which keeps digits far from it.
struct Pair {
    origin: Vector,
    placed: [Placed; 2],
    figures: [Figure; 2],
}

/// Where two items come nearest, or overlap most.
#[derive(Clone, Copy)]
struct Nearest {
    gap: f64,
    /// From the earlier item towards the later.
    normal: Vector,
    /// The later item's point, if that is not where its convex hull comes nearest.
    in_hollow: Option<Vector>,
}

impl Pair {
    fn new(items: [&Placed; 2]) -> Self {
        let origin = items[0].pose.center;
        let placed = items.map(|item| Placed {
            shape: item.shape.clone(),
            pose: Pose { center: item.pose.center - origin, ..item.pose },
        });
        Self { origin, figures: placed.each_ref().map(Figure::of), placed }
    }

    /// Where the items come nearest, unless their gap is more than `most`.
    fn nearest(&self, most: f64) -> Option<Nearest> {
        let [one, other] = &self.placed;
        let hulls = Some(one.hull_separation(other)).filter(|hulls| hulls.gap <= most)?;
        let normal = unit(hulls.angle);
        let of_hulls = Nearest { gap: hulls.gap, normal, in_hollow: None };
        // Mostly the hulls come nearest at points of the items themselves.
        let across = other.hull_support(-normal).point - one.hull_support(normal).point;
        let are_convex = one.shape.is_convex() && other.shape.is_convex();
        if are_convex || across.norm() <= hulls.gap * (1.0 + ROUNDING) {
            return Some(of_hulls);
        }
        let found = (0..2).flat_map(|host| self.nearest_to(host));
        found.min_by(|one, other| one.gap.total_cmp(&other.gap)).filter(|least| least.gap <= most)
    }

    /// The places where the other item may come nearest to item `host`, on their true shapes.
    ///
    /// An overlap's depth is a lower estimate, from the boundary's points and an inner one.
    fn nearest_to(&self, host: usize) -> Vec<Nearest> {
        let (fixed, moving) = (&self.figures[host], &self.figures[1 - host]);
        let mut points = moving.probes(fixed, -1.0);
        if let (Some(fixed), Some(moving)) = (fixed.smooth(), moving.smooth()) {
            // Even samples can step over a thin crossing, which a root of (10) always marks.
            points.extend(Tangency::new(fixed, moving).roots().into_iter().map(|root| root.point));
        }
        let at = |point: Vector| {
            let (gap, out) = fixed.distance_to(point);
            let (normal, point) = if host == 0 { (out, point) } else { (-out, point - out * gap) };
            Nearest { gap, normal, in_hollow: Some(point) }
        };
        let mut found: Vec<Nearest> = points.into_iter().map(at).collect();
        // Coincident items have no boundary point inside each other.
        let guest = &self.placed[1 - host];
        let inner = guest.pose.to_world(guest.shape.interior_point());
        let inside = at(inner);
        if inside.gap < 0.0 {
            found.push(Nearest { gap: inside.gap + moving.distance_to(inner).0, ..inside });
        }
        found
    }

    /// How two items that overlap lie.
    fn overlap(&self, rounding: f64) -> Relation {
        let is_inside = |guest: usize| {
            let host = &self.figures[1 - guest];
            let outermost = self.figures[guest].probes(host, 1.0);
            outermost.into_iter().all(|point| host.distance_to(point).0 <= rounding)
        };
        match [0, 1].map(is_inside) {
            [true, true] => Relation::Coincident,
            [true, false] | [false, true] => Relation::Nested,
            [false, false] => Relation::Crossing,
        }
    }

    fn contact(&self, touch: Touch, nearest: Nearest, required: f64) -> Contact {
        let Nearest { gap, normal, in_hollow } = nearest;
        let faces = [self.figures[0].face(normal, FLUSH), self.figures[1].face(-normal, FLUSH)];
        let features = faces.map(|face| face.feature);
        let ends = in_hollow.map_or_else(|| faces[1].part_facing(&faces[0]), |point| [point; 2]);
        let ends = ends.map(|end| self.origin + end);
        let flush = (ends[0] != ends[1]).then_some(ends);
        Contact {
            touch,
            root: if flush.is_some() { Root::Continuum } else { Root::Minimum },
            point: ends[0].lerp(&ends[1], 0.5),
            multiplier: None,
            value: None,
            gap,
            required,
            place: Some(Place { normal, features, flush }),
            keep_out: None,
        }
    }
}

/// How two eggs that overlap lie. The roots hold the least and greatest e on the later's boundary.
fn overlap_of_eggs(earlier: &Placed<Egg>, later: &Placed<Egg>, roots: &[Solution]) -> Relation {
    let never_outside = roots.iter().all(|root| root.value <= ROUNDING_OF_E);
    let never_inside = roots.iter().all(|root| root.value >= -ROUNDING_OF_E);
    if never_outside && never_inside {
        Relation::Coincident
    } else if never_outside || (never_inside && later.value(earlier.pose.center) < 0.0) {
        Relation::Nested
    } else {
        Relation::Crossing
    }
}
