//! What the crate's own fronts need besides the operations: the types of flags, and tests of paths.

use std::path::Path;

pub use super::drawing::PictureFormat;
use super::error::Error;
pub use super::reading::{parse_gap, parse_rotations};
pub use super::report::parse_tolerance;
pub use super::solving::solve_despite_faults;
pub use super::verifying::withdraw_certificate;
pub use crate::files::{is_same_file, is_standard_stream};
pub use crate::formats::{
    Anchor, AngleUnit, Axes, Columns, CommonItem, DecimalMark, DrawnAs, Format, Purpose,
    ReadOptions as FileOptions, parse_columns, parse_container, parse_item, parse_radius,
    parse_rows,
};
pub use crate::model::Pairs;
pub use crate::problem::digits::{figures, measure};
pub use crate::problem::{Container, Number, excerpt};
pub use crate::solve::Strategy;
pub use crate::solver::SolverOption;

/// Fails now if `path` could not be written later, so that long work is not lost.
pub fn check_writable(path: &Path) -> Result<(), Error> {
    crate::files::check_writable(path).map_err(Error::write)
}
