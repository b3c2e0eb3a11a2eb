//! Records and rows to a document, checked and held to the limits. Nothing here guesses.

pub mod column;
pub mod container;
pub mod ending;
pub mod facts;
pub mod field;
pub mod item;
pub mod measure;
pub mod placement;
pub mod reading;
pub mod record;
pub mod request;
pub mod row;
pub mod values;

pub use column::{Column, Columns, lists_polygons, parse_columns};
pub use container::{ContainerKeys, SQUARE, named_container};
pub use ending::check_ending;
pub use facts::{apply_facts, check_skipped_rows, fact};
pub use field::{
    FIXED, Field, ROTATIONS, names_rotations, other_key, repeated_key, unknown_item_key,
    unknown_key,
};
pub use item::CommonItem;
pub use measure::{circumradius, half_lengths};
pub use placement::placement_of;
pub use reading::{Reading, TOO_MANY_ITEMS, checked_name};
pub use record::Record;
pub use request::{Found, Request, listed, picked};
pub use row::RowReader;
pub use values::{MOST_LISTED, too_long, truth_of, value_of};
