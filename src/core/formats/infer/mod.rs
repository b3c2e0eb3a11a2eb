//! What other people's tables, trees and drawings mean, or why that is ambiguous.

pub mod doubt;
pub mod evidence;
pub mod lists;
pub mod table;
pub mod tree;
pub mod words;

pub use doubt::angles::AngleDoubt;
pub use doubt::shapes::{NO_SIZE, check_not_points};
pub use lists::{Dialect, read_lists};
pub use table::columns::check_width;
pub use table::grid::{Grid, read_grid};
pub use table::head::Head;
pub use table::layout::Layout;
pub use table::parts::{check_word, is_shape_word, set_cell, settle_shape};
pub use table::{read_fixed, read_plain, read_table};
pub use tree::cells::Items;
pub use tree::choice::read_tree;
pub use tree::kinds::is_number;
pub use tree::text::{read_document, read_printed};
