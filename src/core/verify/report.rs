//! What `verify` has proved about a packing.

use std::fmt;

use crate::geometry::{Region, Vector};
use crate::problem::{Container, Number, Spacing};

/// What the bounds on the violation prove, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Nothing overlaps, nothing sticks out, and every rule holds.
    Certified,
    /// The violation is at most the tolerance.
    WithinTolerance,
    /// The violation exceeds the tolerance.
    Violated,
    /// The bounds lie on both sides of the tolerance.
    Undecided,
}

impl Verdict {
    /// Compares the decimals that are printed, so that a reader can repeat the comparison.
    #[doc(hidden)]
    pub fn of(violation: Bounds, tolerance: &Number) -> Self {
        let exceeds = |bound: f64| Number::from_f64(bound).map(|n| n.exact() > tolerance.exact());
        if violation.upper == 0.0 {
            Self::Certified
        } else if exceeds(violation.upper) == Ok(false) {
            Self::WithinTolerance
        } else if exceeds(violation.lower) == Ok(true) {
            Self::Violated
        } else {
            Self::Undecided
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Certified => "certified",
            Self::WithinTolerance => "within-tolerance",
            Self::Violated => "violated",
            Self::Undecided => "undecided",
        })
    }
}

/// Proved bounds on a length. They hold both as floats and as the shortest decimals for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The length is at least this.
    pub lower: f64,
    /// The length is at most this.
    pub upper: f64,
}

impl Bounds {
    /// Bounds on the positive part of a depth. The extra step leaves room for printing.
    #[doc(hidden)]
    pub fn outward(lower: f64, upper: f64) -> Self {
        Self {
            lower: if lower > 0.0 { lower.next_down() } else { 0.0 },
            upper: if upper <= 0.0 { 0.0 } else { upper.next_up() },
        }
    }
}

/// What is, or may be, violated. Items are indices from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Offence {
    /// Two items overlap; `first < second`.
    Pair { first: usize, second: usize },
    /// An item sticks out, deepest through this side, counted from 1. A curved wall has no sides.
    Wall { item: usize, side: Option<u32> },
    /// Two items lack some of their clearance, or all of it and overlap too; `first < second`.
    Clearance { first: usize, second: usize },
    /// An item lacks some of its margin, or all of it and sticks out too.
    Margin { item: usize, side: Option<u32> },
    /// An item is at an angle that it may not take.
    Rotation { item: usize },
    /// An item reaches into a keep-out, or into the margin around it. Those are counted from 0 too.
    KeepOut { item: usize, region: usize },
}

impl Offence {
    /// The one or two items.
    pub fn items(self) -> Vec<usize> {
        match self {
            Self::Pair { first, second } | Self::Clearance { first, second } => vec![first, second],
            Self::Wall { item, .. }
            | Self::Margin { item, .. }
            | Self::Rotation { item }
            | Self::KeepOut { item, .. } => {
                vec![item]
            }
        }
    }

    /// The container's side, if one is involved.
    pub fn side(self) -> Option<u32> {
        match self {
            Self::Wall { side, .. } | Self::Margin { side, .. } => side,
            Self::Pair { .. }
            | Self::Clearance { .. }
            | Self::Rotation { .. }
            | Self::KeepOut { .. } => None,
        }
    }

    /// The word that reports give its kind by.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Pair { .. } => "pair",
            Self::Wall { .. } => "wall",
            Self::Clearance { .. } => "clearance",
            Self::Margin { .. } => "margin",
            Self::Rotation { .. } => "rotation",
            Self::KeepOut { .. } => "keep_out",
        }
    }
}

/// Proved bounds on one depth. An upper bound of at most 0 clears it.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub offence: Offence,
    pub lower: f64,
    pub upper: f64,
    /// Where to look, from the container's centre.
    pub point: Vector,
}

/// An offence that was proved, or, with a lower bound of 0, not ruled out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offender {
    pub offence: Offence,
    /// Where to look, in the file's coordinates: in the overlap, or farthest past the wall.
    pub point: Vector,
    pub depth: Bounds,
}

/// The verdict on a packing, with its evidence and its measures.
#[derive(Clone, Debug)]
pub struct Report {
    #[doc(hidden)]
    pub verdict: Verdict,
    /// The greatest depth of any offence.
    #[doc(hidden)]
    pub violation: Bounds,
    #[doc(hidden)]
    pub tolerance: Number,
    /// The worst few, deepest first. A certified packing has none.
    #[doc(hidden)]
    pub offenders: Vec<Offender>,
    /// Whether so many items overlap that only some pairs were examined, which widens the bounds.
    #[doc(hidden)]
    pub pile: bool,
    /// The container that was judged. It has a size, unless a fitted one would be past the limits.
    #[doc(hidden)]
    pub container: Container,
    /// The same in floating point.
    #[doc(hidden)]
    pub region: Region,
    /// Whether the packing gave no size, so that the smallest one was fitted.
    #[doc(hidden)]
    pub fitted: bool,
    #[doc(hidden)]
    pub items: usize,
    /// The clearance and the margin that the verdict covers.
    #[doc(hidden)]
    pub spacing: Spacing,
    /// How many items may take only some angles, which the verdict covers too.
    #[doc(hidden)]
    pub limited_turns: usize,
    /// How many items are fixed.
    #[doc(hidden)]
    pub fixed: usize,
    #[doc(hidden)]
    pub keep_outs: usize,
    /// How many copies of the container hold an item.
    #[doc(hidden)]
    pub sheets: usize,
    /// The items' share of the area of those.
    #[doc(hidden)]
    pub fraction: f64,
    /// The sum of the radii, if every item is a circle.
    #[doc(hidden)]
    pub radius_sum: Option<f64>,
}
