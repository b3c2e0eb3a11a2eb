//! The contacts of a pair that may touch in many places at once, as outlines do.

use super::contact::{Contact, FLUSH, Place, ROUNDING, Relation, Root, Touch};
use super::figure::Figure;
use crate::geometry::Vector;

/// The contacts of two figures, with the least gap first: each place where the gap is locally least
/// and exceeds the `required` one by at most `slack` or, where they offend, the worst. `size` is that of
/// their coordinates.
///
/// `touch` is given how the two lie. A contact's point is on the second, and its normal the first's.
pub fn contacts(
    figures: [&Figure; 2],
    [required, slack, size]: [f64; 3],
    touch: impl Fn(Relation) -> Touch,
) -> Vec<Contact> {
    let (rounding, spread) = (ROUNDING * size, FLUSH * size);
    let most = required + slack;
    // The gap, the point on each, and the first's outward normal.
    let mut places: Vec<(f64, [Vector; 2], Vector)> = Vec::new();
    for (host, sign) in [(0, 1.0), (1, -1.0)] {
        for point in figures[1 - host].probes_within(figures[host], most) {
            let (gap, out) = figures[host].distance_to(point);
            let mut ends = [point - out * gap, point];
            ends.rotate_left(host);
            places.extend((gap <= most).then_some((gap, ends, out * sign)));
        }
    }
    places.sort_by(|one, other| one.0.total_cmp(&other.0));
    let Some(&(least, ..)) = places.first() else { return Vec::new() };
    let relation = Relation::of(least, required, rounding).unwrap_or(Relation::Crossing);
    let mut found: Vec<Contact> = Vec::new();
    let limit = if least < required - rounding { least + rounding } else { most };
    for (gap, ends, normal) in places.into_iter().take_while(|place| place.0 <= limit) {
        if found.iter().all(|known| (known.point - ends[1]).norm() > spread) {
            let features = [0, 1].map(|k| figures[k].feature_at(ends[k], spread));
            let place = Some(Place { normal, features, flush: None });
            let (touch, root, point) = (touch(relation), Root::Minimum, ends[1]);
            found.push(Contact {
                touch,
                root,
                point,
                multiplier: None,
                value: None,
                gap,
                required,
                place,
                keep_out: None,
            });
        }
    }
    found
}
