//! Reading and writing instances and packings.
//!
//! Every reader gets its text from `text`, its numbers from `numeral` and its names from `field`,
//! and hands what it finds to a `Reading`, which checks it.

mod adapt;
mod ampl;
mod binary;
mod column;
mod container;
mod content;
mod decimal;
mod detect;
mod doubt;
mod drawing;
mod error;
mod field;
mod format;
mod item;
mod lai;
mod lists;
mod loaded;
mod mapping;
mod measure;
mod mueller;
mod native;
mod numeral;
mod options;
mod packomania;
mod placement;
mod read;
mod reading;
mod record;
mod request;
mod spec;
mod table;
mod text;
mod tree;
mod values;
mod wrapped;
mod write;

pub use adapt::{Adapted, Margin};
pub use ampl::escaped;
pub use column::{Columns, parse_columns};
pub use error::{Cause, ReadError, WriteError};
pub use format::Format;
pub use item::CommonItem;
pub use loaded::Loaded;
pub use numeral::{DecimalMark, parse_radius};
pub use options::{AngleUnit, Axes, ReadOptions};
pub use placement::placement_of;
pub use read::{read, settle};
pub use spec::{parse_container, parse_item};
pub use table::guard_formula;
pub use text::TOO_LARGE;
pub use write::{Encoder, json_line};

#[cfg(test)]
mod fuzz;
#[cfg(test)]
mod round_trips;
