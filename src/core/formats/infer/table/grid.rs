//! Cells that another reader has already parted: JSON's rows and records, and arrays.

use super::head::Header;
use super::interpret::{interpret_bare, interpret_headed};
use super::parts::{could_size, keys_of};
use crate::formats::build::{Column, Field, Interpretation, ONLY_THE_ROWS, Reading, read_rows};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::doubt::remarks::NAME_THE_COLUMNS;
use crate::formats::infer::words::{SUMMARIES, is_among};
use crate::formats::syntax::{Comment, Line, Rows, fold};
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
    let meaning = match (header, grid.headings) {
        (Some(header), _) => interpret_headed(&header, rows, grid.remarks, reading)?,
        (None, Some(headings)) if reading.options.columns.is_none() => {
            let what = format!("the headings `{}` give no size", excerpt(&headings.join(", ")));
            return Err(ambiguous(what, NAME_THE_COLUMNS));
        }
        (None, _) => interpret_bare(rows, grid.customary, grid.remarks, reading)?,
    };
    read_rows(
        &|on_row| {
            rows(&mut |line, cells| {
                refuse_summary(cells, &meaning).and_then(|()| on_row(line, cells))
            })
        },
        &meaning,
        reading,
    )
}

/// A sheet's last row may sum its columns, and would pass for one more item.
pub fn refuse_summary(cells: &[&str], meaning: &Interpretation) -> Parsed<()> {
    // ImageJ numbers its rows of statistics too, and tells them by their label.
    let name = || meaning.columns.iter().position(|column| *column == Column::Of(Field::Name));
    let places = [Some(0), meaning.is_clockwise.then(name).flatten()];
    let mut labels = places.into_iter().filter_map(|at| cells.get(at?));
    match labels.find(|label| is_summary(label) && !meaning.columns.contains(&Column::Version)) {
        Some(label) => {
            Err(ambiguous(format!("`{label}` seems to sum up the other rows"), ONLY_THE_ROWS))
        }
        None => Ok(()),
    }
}

pub fn is_summary(label: &str) -> bool {
    label.starts_with(char::is_alphabetic) && label.len() < 16 && is_among(&fold(label), SUMMARIES)
}
