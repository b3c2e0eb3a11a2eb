//! Bytes to rows of cells, a tree or a drawing. Nothing here knows what a packing is.

pub mod archive;
pub mod cells;
pub mod decimal;
pub mod drawing;
pub mod literal;
pub mod names;
pub mod numeral;
pub mod numpy;
pub mod statements;
pub mod text;
pub mod tree;
pub mod workbook;
pub mod xml;
pub mod yaml;

pub use archive::Archive;
pub use cells::{
    Body, Comment, MOST_CELLS, OnRow, Rows, Split, TOO_WIDE, cells_by, cells_of, comment_of,
    comments_in, is_filled, loose_cells, without_markdown,
};
pub use decimal::{ANGLE_PLACES, cosine, half, integer, places_past_zeros, radians};
pub use drawing::contents::{Counts, Drawing, ONLY_OVALS};
pub use drawing::dxf::entities::{RECORD_KEY, is_dxf};
pub use drawing::dxf::walk::parse_dxf;
pub use drawing::oval::{FIGURES, Oval};
pub use drawing::real::Real;
pub use drawing::stroke::{Origin, Path, Stroke, bounds, place_of};
pub use drawing::svg::document::is_svg;
pub use drawing::svg::walk::parse_svg;
pub use drawing::transform::{Transform, nearest, point_of};
pub use literal::{Literal, opening, parse_literal};
pub use names::{guard_formula, quoted, unguard};
pub use numeral::{
    DECIMAL_FLAG, DecimalMark, Numerals, degrees_in, is_grouped, is_numeral, looks_numeric,
    parse_radius, whole,
};
pub use numpy::{MAGIC, NumpyFile, parse_npy, parse_npz};
pub use text::{
    DATE, Line, TOO_LARGE, decode, fold, is_comment, line_at, lines, trim, with_plain_spaces,
    without_preamble,
};
pub use tree::{Entry, Node, Value};
pub use workbook::{SheetText, Workbook};
pub use xml::parse_xml;
pub use yaml::{
    check_nesting, check_size, fits_parser, has_yaml_comment, is_well_formed, placed,
    plain_message, syntax_error, syntax_fault,
};
