//! Cells that another reader has already parted: JSON's rows and records, and arrays.

use super::head::Header;
use super::layout::Layout;
use super::parts::{could_size, keys_of};
use crate::formats::build::{Column, Reading, RowReader};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::doubt::remarks::NAME_THE_COLUMNS;
use crate::formats::syntax::{Comment, Line, Rows};
use crate::problem::excerpt;

/// The orders that a program's arrays customarily have.
pub const ARRAY_ORDERS: &[&str] = &["x,y,r", "a,b,p,t,x,y,theta"];

/// What is known of some rows, besides their cells.
#[derive(Clone, Copy, Default)]
pub struct Grid<'a> {
    /// Of all columns, since one that is not read can still cast doubt on the others.
    pub headings: Option<&'a [String]>,
    /// The orders to prefer where there are no headings.
    pub customary: &'a [&'a str],
    /// The metadata around the rows, each as `key: value`.
    pub remarks: &'a [Comment<'a>],
}

/// Whether headings give a size or a centre.
pub fn heads_items(headings: &[String]) -> bool {
    Header::new(Line::NONE, None, headings.to_vec()).is_some()
}

/// Whether headings could size a rectangle or a polygon.
pub fn names_polygons(headings: &[String]) -> bool {
    let columns: Vec<_> = headings.iter().map(|name| Column::of_heading(name).0).collect();
    could_size(&keys_of(headings), &columns)
}

/// Reads rows as items, with all the inference and doubt that a table gets.
pub fn read_grid(grid: Grid, rows: &Rows, reading: &mut Reading) -> Parsed<()> {
    let header =
        grid.headings.and_then(|headings| Header::new(Line::NONE, None, headings.to_vec()));
    let layout = match (header, grid.headings) {
        (Some(header), _) => Layout::under(&header, rows, grid.remarks, reading)?,
        (None, Some(headings)) if reading.options.columns.is_none() => {
            let what = format!("the headings `{}` give no size", excerpt(&headings.join(", ")));
            return Err(ambiguous(what, NAME_THE_COLUMNS));
        }
        (None, _) => Layout::of_bare(rows, grid.customary, grid.remarks, reading)?,
    };
    read_rows(rows, layout, false, reading)
}

pub fn read_rows(
    rows: &Rows,
    layout: Layout,
    is_delimited: bool,
    reading: &mut Reading,
) -> Parsed<()> {
    let mut reader = RowReader::new(layout, is_delimited);
    rows(&mut |line, cells| reader.read(line, cells, reading))?;
    reader.finish(reading)
}
