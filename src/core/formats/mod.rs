//! Reading and writing instances and packings.
//!
//! `read` is the pipeline: decode, detect, parse, interpret, build.
//!
//! - `syntax` parses bytes to rows of cells, a tree or a drawing;
//! - `strict` interprets the formats that have a fixed meaning, and `infer` all others;
//! - `build` makes the document, and keeps the account of what was assumed or unused;
//! - `write` has the writers.
//!
//! Only the pipeline may use `infer`.

mod account;
mod ambiguity;
mod build;
mod detect;
mod drawings;
mod error;
mod format;
mod infer;

mod options;
mod read;
mod spec;
mod strict;
mod syntax;
mod write;

pub use account::{Account, Loaded};
pub use ambiguity::Spelling;
pub use build::{Columns, CommonItem, parse_columns, placement_of};
pub use error::{Cause, ReadError, WriteError};
pub use format::Format;
pub use options::{Anchor, AngleUnit, Axes, DrawnAs, Purpose, ReadOptions, parse_rows};
pub use read::{alternatives, read, settle};
pub use spec::{parse_container, parse_item};
pub use syntax::{DecimalMark, TOO_LARGE, guard_formula, parse_radius};
pub use write::{Adapted, Encoder, Margin, cutting, escaped, json_line};

#[cfg(test)]
mod fuzz;
#[cfg(test)]
mod round_trips;
