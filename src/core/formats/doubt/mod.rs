//! The one rule for doubt, which every reader obeys.
//!
//! **If a file plausibly means other shapes or angles than the ones that we would read, it is
//! refused, with the cause and the flag that settles it.** A proof about a misread file is a wrong
//! verdict. The advice must not choose a reading either, since people paste it.
//!
//! Doubt needs evidence: a heading, a remark or the numbers. A column that agrees with the
//! reading, or that is known to be harmless, raises none. What a flag states is believed.

mod angles;
mod axes;
mod evidence;
mod hints;
mod parts;
mod polygons;
mod remarks;
mod series;
mod shapes;
mod variants;

pub use angles::{AngleDoubt, MOST_RADIANS, check_sense, stated_unit};
pub use axes::{check_overruled, settle_axes};
pub use evidence::{Evidence, Row};
pub use hints::bears_on_shape;
pub use remarks::{NAME_THE_COLUMNS, check_inferred};
pub use shapes::{NO_SIZE, check_common_radius, check_headings, check_not_points, missing_size};
pub use variants::check_arrays_beside;
