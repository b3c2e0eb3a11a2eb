//! Bytes to rows of cells, a tree or a drawing. Nothing here knows what a packing is.

pub mod archive;
pub mod cells;
pub mod decimal;
pub mod drawing;
pub mod literal;
pub mod names;
pub mod numeral;
pub mod numpy;
pub mod text;
pub mod tree;
pub mod workbook;
pub mod yaml;

pub use archive::Archive;
pub use cells::{
    Body, Comment, MOST_CELLS, OnRow, Rows, Split, TOO_WIDE, cells_of, comment_of, comments_in,
    is_comment,
};
pub use decimal::{ANGLE_PLACES, cosine, integer, places_past_zeros, radians};
pub use drawing::dxf::entities::is_dxf;
pub use drawing::read_drawing;
pub use drawing::svg::document::is_svg;
pub use literal::parse;
pub use names::{guard_formula, unguard};
pub use numeral::{DecimalMark, Numerals, degrees_in, is_numeral, parse_radius, whole};
pub use numpy::{MAGIC, read_npy, read_npz};
pub use text::{Line, TOO_DEEP, TOO_LARGE, decode, fold, line_at, lines, trim};
pub use tree::{Entry, Node, Value};
pub use workbook::read_xlsx;
pub use yaml::{
    check_nesting, check_size, fits_parser, is_well_formed, placed, plain_message, read_yaml_tree,
    syntax_error, syntax_fault,
};
