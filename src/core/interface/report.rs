//! Verifying a packing, and what a caller can read of the report.

use std::fmt;

use super::error::Error;
use super::spec::Spec;
use super::value::Value;
use crate::problem::digits::figures;
use crate::problem::{Number, Packing};
use crate::verify::{self, Bounds, Report, Verdict};
use crate::wording::{describe_bounds, describe_offender};

/// Proves bounds on a packing's deepest overlap or protrusion, as its numbers are written.
///
/// The tolerance is 1e-10 of the container's circumradius, and at most 1e-6 of a typical item.
///
/// ```
/// # use ovalpack_core as ovalpack;
/// use ovalpack::{InstanceSpec, Packing, Spec, Verdict};
///
/// let instance = InstanceSpec::new(Spec::circle(2), [Spec::circle(1).with("count", 2)]).build()?;
/// let packing = Packing::from_poses(instance, [[-1.0, 0.0], [0.9, 0.0]])?;
/// let report = ovalpack::verify(&packing);
/// assert_eq!(report.verdict(), Verdict::Violated);
/// assert!(report.violation().lower > 0.099 && report.violation().upper < 0.101);
/// # Ok::<(), ovalpack::Error>(())
/// ```
pub fn verify(packing: &Packing) -> Report {
    verify::verify(packing, None)
}

/// As [`verify`], with a tolerance in the packing's units, which must be finite and not negative.
pub fn verify_within(packing: &Packing, tolerance: f64) -> Result<Report, Error> {
    Ok(verify::verify(packing, Some(&checked_tolerance(&tolerance.into())?)))
}

pub fn checked_tolerance(value: &Value) -> Result<Number, Error> {
    let tolerance = value.number("the tolerance").map_err(Error::usage)?;
    if tolerance.text().starts_with('-') && !tolerance.is_zero() {
        return Err(Error::usage("a tolerance is a length, so it cannot be negative"));
    }
    Ok(tolerance)
}

/// Reads a tolerance, keeping every digit.
pub fn parse_tolerance(text: &str) -> Result<Number, Error> {
    checked_tolerance(&text.into())
}

impl Report {
    /// What the bounds prove.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Bounds on the deepest overlap, protrusion or breach of a rule.
    pub fn violation(&self) -> Bounds {
        self.violation
    }

    /// The deepest violation that was accepted.
    pub fn tolerance(&self) -> f64 {
        self.tolerance.value()
    }

    /// The worst few offenders, deepest first. A certified packing has none.
    pub fn offenders(&self) -> Vec<Offender> {
        self.offenders.iter().copied().map(Offender).collect()
    }

    /// The container that was judged, with any size and centre that were fitted.
    pub fn container(&self) -> Spec {
        Spec::of_container(&self.container)
    }

    /// The distance from the container's centre to its farthest point.
    pub fn circumradius(&self) -> f64 {
        self.region.circumradius()
    }

    /// The container's area.
    pub fn area(&self) -> f64 {
        self.region.area()
    }

    /// The number of items.
    pub fn item_count(&self) -> usize {
        self.items
    }

    /// The items' share of the container's area.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// The sum of the radii, if every item is a circle.
    pub fn sum_of_radii(&self) -> Option<f64> {
        self.radius_sum
    }
}

/// Four figures, rounded outward.
impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&describe_bounds(*self))
    }
}

/// A violation that was proved or, if its lower bound is 0, could not be ruled out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offender(verify::Offender);

impl Offender {
    /// The JSON report's word for it: `pair`, `wall`, `clearance`, `margin`, `rotation` or
    /// `keep_out`.
    pub fn kind(&self) -> &'static str {
        self.0.offence.kind()
    }

    /// The indices of its one or two items, from 0.
    pub fn items(&self) -> Vec<usize> {
        self.0.offence.items()
    }

    /// The container's side, from 1, if it concerns a straight wall.
    pub fn side(&self) -> Option<u32> {
        self.0.offence.side()
    }

    /// Where to look.
    pub fn point(&self) -> [f64; 2] {
        self.0.point.into()
    }

    /// Bounds on its depth.
    pub fn depth(&self) -> Bounds {
        self.0.depth
    }
}

/// A sentence, which counts items from 1.
impl fmt::Display for Offender {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [x, y] = self.point().map(figures);
        write!(formatter, "{}, at ({x}, {y})", describe_offender(&self.0))
    }
}
