//! Points on an egg's boundary: moving ones, as formulas, and fixed ones.

use std::f64::consts::TAU;

use super::expr::Tuple;
use super::statement::{Family, Statement};
use crate::geometry::{Egg, Vector, unit};

/// The directions in a ring. They hold an egg to 1 − cos(π/32), or 0.5%, of its size.
const RING_DIRECTIONS: u32 = 32;

/// States a boundary point of item i that may go anywhere, as in [`place`].
pub fn follow(family: &mut Family, starts: impl IntoIterator<Item = f64>) {
    family.data("@s0", "Where the boundary point starts.", starts);
    place(family, ["@s0[.] - 4*pi", "@s0[.]", "@s0[.] + 4*pi"]);
}

/// States a moving boundary point of item i, in the item's frame: `@s` is its parameter, as in
/// [`Egg::boundary`], (`@x`, `@y`) the point, and (`@nx`, `@ny`) an outward normal there.
pub fn place(family: &mut Family, range: [&str; 3]) {
    family.variable("@s", "The parameter of a point on the boundary of item i.", range);
    family.shared(
        "@norm",
        "The point of X^p + Y^p = 1 at the polar angle s.",
        "if (i) in BOXY then (cos(@s[.])^p[i] + sin(@s[.])^p[i])^(1/p[i]) else 1",
    );
    family.shared("@X", "", "cos(@s[.])/@norm[.]");
    family.shared("@Y", "", "sin(@s[.])/@norm[.]");
    family.shared("@taper", "", "exp(T[i]*A[i]/p[i]*@X[.])");
    family.define("@x", "The boundary point, in the item's own frame.", "A[i]*@X[.]");
    family.define("@y", "", "B[i]*@Y[.]/@taper[.]");
    family.shared(
        "@nx",
        "An outward normal there.",
        "B[i]/A[i]*(@X[.]^(p[i] - 1) + T[i]*A[i]/p[i]*@Y[.]^p[i])",
    );
    family.shared("@ny", "", "@taper[.]*@Y[.]^(p[i] - 1)");
}

/// An egg's extreme points in evenly spread directions, so that they gather at its corners.
pub fn ring(egg: &Egg) -> Vec<Vector> {
    // The odd offset keeps them off the axes, where they would repeat a moving point's constraint.
    let direction = |k| unit(TAU * (f64::from(k) + 0.382) / f64::from(RING_DIRECTIONS));
    let mut points: Vec<Vector> =
        (0..RING_DIRECTIONS).map(|k| egg.support(direction(k)).point).collect();
    points.dedup_by(|next, kept| (*next - *kept).norm() < 0.01 * kept.norm());
    points
}

/// States `@abs`, which is at least the size of `formula` and can equal it, with no kink at 0.
///
/// A superellipse extends farther as either coordinate grows in size, so it is safe to overstate.
pub fn split(family: &mut Family, formula: &str, starts: &[f64]) {
    family.data("@plus0", "", starts.iter().map(|start| start.max(0.0)));
    family.data("@minus0", "", starts.iter().map(|start| (-start).max(0.0)));
    let comment = format!("The positive and negative parts of {}.", formula.replace("[.]", ""));
    family.variable("@plus", &comment, ["0", "@plus0[.]", "2*span"]);
    family.variable("@minus", "", ["0", "@minus0[.]", "2*span"]);
    family.define("@abs", "", "@plus[.] + @minus[.]");
    family.require("@parts", &comment, &format!("@plus[.] - @minus[.] == {formula}"));
}

/// Declares a set whose members each come with a value, and returns the values.
pub fn set_with<T>(
    statement: &mut Statement,
    [name, indices, comment]: [&'static str; 3],
    members: impl IntoIterator<Item = (Tuple, T)>,
) -> Vec<T> {
    let (tuples, values): (Vec<Tuple>, Vec<T>) = members.into_iter().unzip();
    statement.set(name, indices, comment, tuples);
    values
}
