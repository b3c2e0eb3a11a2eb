//! A container's measures in exact numbers, or bounds on them where they are irrational.

use num_rational::BigRational;

use crate::formats::syntax::{cosine, integer};
use crate::problem::rounding::Round;
use crate::problem::{Container, Size};

/// cos(π/m) and sin(π/m) for a polygon of m sides.
fn half_angle(container: &Container, round: Round) -> [BigRational; 2] {
    let half_turns = integer(container.shape().walls()).recip();
    [cosine(&half_turns, round), cosine(&(integer(2).recip() - half_turns), round)]
}

/// A rectangle's half-width and half-height; otherwise the apothem or the radius, twice.
pub fn half_lengths(container: &Container, round: Round) -> Option<[BigRational; 2]> {
    let half = match container.size()? {
        Size::Rectangle { width, height } => {
            return Some([width, height].map(|length| length.exact() / integer(2)));
        }
        Size::Ellipse { .. } | Size::Vertices { .. } | Size::Outline { .. } => return None,
        Size::Apothem(length) | Size::Radius(length) => length.exact(),
        Size::Circumradius(length) => length.exact() * &half_angle(container, round)[0],
        Size::Side(length) if container.shape().walls() == 4 => length.exact() / integer(2),
        Size::Side(length) => {
            let (same, opposite) =
                (half_angle(container, round), half_angle(container, round.opposite()));
            length.exact() * &same[0] / (&opposite[1] * integer(2))
        }
    };
    Some([half.clone(), half])
}

/// A polygon's circumradius, or an upper bound on it.
pub fn circumradius(container: &Container) -> Option<BigRational> {
    let [cos, sin] = half_angle(container, Round::Down);
    match container.size()? {
        Size::Circumradius(length) => Some(length.exact()),
        Size::Apothem(length) => Some(length.exact() / cos),
        Size::Side(length) => Some(length.exact() / (sin * integer(2))),
        Size::Radius(_)
        | Size::Rectangle { .. }
        | Size::Ellipse { .. }
        | Size::Vertices { .. }
        | Size::Outline { .. } => None,
    }
}
