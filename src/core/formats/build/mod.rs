//! Records and rows to a document, checked and held to the limits. Nothing here guesses.

pub mod angles;
pub mod cells;
pub mod column;
pub mod container;
pub mod convention;
pub mod ending;
pub mod facts;
pub mod field;
pub mod interpretation;
pub mod item;
pub mod lines;
pub mod measure;
pub mod placement;
pub mod reading;
pub mod record;
pub mod request;
pub mod row;
pub mod shape_word;
pub mod values;

pub use angles::{ANGLE_UNITS, MOST_RADIANS};
pub use cells::is_shape_word;
pub use column::{Column, Columns, lists_polygons, names_file, parse_columns};
pub use container::{ContainerKeys, SQUARE, named_container};
pub use facts::{apply_facts, fact, is_fact};
pub use field::{
    FIXED, Field, HOLES, KEEP_OUT, ROTATIONS, SHEET, is_rule, names_rotations, other_key, own_key,
    repeated_key, unknown_item_key, unknown_key,
};
pub use interpretation::{AXES_KINDS, Interpretation};
pub use item::{CommonItem, REGULAR_SIZES};
pub use lines::{COMMENTED_OUT, Lines, ONLY_THE_ROWS, read_fixed};
pub use measure::{circumradius, half_lengths};
pub use placement::placement_of;
pub use reading::{Reading, Take, check_not_points, checked_name};
pub use record::Record;
pub use request::{Found, Request, listed, picked};
pub use row::{check_width, read_rows};
pub use shape_word::ShapeWord;
pub use values::{MOST_LISTED, too_long, truth_of, value_of};
