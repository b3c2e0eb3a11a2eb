//! Newton's method on the angle of a contact's normal, safeguarded by bisection.

use crate::search::direction::{Direction, Extent};

pub const MOST_STEPS: usize = 24;
const LONGEST_TURN: f64 = 0.5;
/// A step this short changes a depth by about its square.
const NEGLIGIBLE_TURN: f64 = 1e-5;

/// The next angle: Newton's, unless it swings from end to end of the bracket, as across a flat side.
#[inline(always)]
pub fn safeguarded(angle: f64, turn: f64, low: f64, high: f64) -> f64 {
    let turn = turn.clamp(-LONGEST_TURN, LONGEST_TURN);
    if turn.abs() > 0.7 * (high - low) { 0.5 * (low + high) } else { angle + turn }
}

/// A local minimum of `function` over the angles `from` to `to`, and the function there.
#[inline(always)]
pub fn least_on_arc(
    start: Direction,
    (from, to): (f64, f64),
    function: impl Fn(Direction) -> Extent,
) -> (Direction, Extent) {
    let mut normal = start;
    if !(from..=to).contains(&start.angle) {
        normal = start.turned_to(start.angle.max(from).min(to));
    }
    let (mut low, mut high) = (f64::MIN, f64::MAX);
    for _ in 0..MOST_STEPS {
        let here = function(normal);
        *(if here.slope < 0.0 { &mut low } else { &mut high }) = normal.angle;
        // Where the function is concave, this makes the longest step downhill.
        let turn = -here.slope / here.bend.max(1e-100);
        let next = safeguarded(normal.angle, turn, low, high).max(from).min(to);
        // At an end of the arc the slope is not zero, so no step to it is negligible.
        let negligible = if next == from || next == to { 0.0 } else { NEGLIGIBLE_TURN };
        if (next - normal.angle).abs() <= negligible {
            return (normal, here);
        }
        normal = normal.turned_to(next);
    }
    (normal, function(normal))
}
