//! What other people's tables, trees and drawings mean, or why that is ambiguous.

pub mod doubt;
pub mod drawing;
pub mod evidence;
pub mod table;
pub mod tree;
pub mod words;
pub mod workbook;

pub use drawing::{read_drawing, read_parts};
pub use table::head::Head;
pub use table::{read_table, read_table_of_family};
pub use tree::choice::{read_arrays, read_literal};
pub use workbook::read_workbook;
