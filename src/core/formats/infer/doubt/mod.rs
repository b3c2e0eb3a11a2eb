//! The rules by which a table, or the rows of a tree, are ambiguous.
//!
//! **If a file plausibly means other shapes or angles than the ones that we would read, it is
//! refused, with the cause and the flag that settles it.** A proof about a misread file is a wrong
//! verdict. The advice must not choose a reading either, since people paste it.
//!
//! Doubt needs evidence: a heading, a remark or the numbers. A column that agrees with the
//! reading, or that is known to be harmless, raises none. What a flag states is believed.

pub mod angles;
pub mod axes;
pub mod parts;
pub mod polygons;
pub mod remarks;
pub mod series;
pub mod shapes;
pub mod variants;
pub mod warnings;
