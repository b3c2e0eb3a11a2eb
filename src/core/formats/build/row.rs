//! Turns a table's rows into items.

use super::column::{Column, lists_polygons};
use super::field::Field;
use super::reading::Reading;
use super::record::Record;
use crate::formats::error::{Cause, Parsed, malformed};
use crate::formats::infer::{
    Layout, check_width, check_word, is_shape_word, set_cell, settle_shape,
};
use crate::formats::options::Axes;
use crate::formats::spec::parse_container;
use crate::formats::syntax::{is_comment, unguard, whole};
use crate::problem::excerpt;

pub struct RowReader {
    columns: Vec<Column>,
    lists_polygons: bool,
    axes: Axes,
    is_clockwise: bool,
    /// Whether the rows are a delimited table's, whose comments are still among them.
    is_delimited: bool,
    previous_index: Option<u64>,
    /// The line and the text of our CSV's count of rows.
    declared_rows: Option<(usize, String)>,
    container_cell: Option<String>,
}

impl RowReader {
    pub fn new(Layout { columns, axes, is_clockwise }: Layout, is_delimited: bool) -> Self {
        Self {
            lists_polygons: lists_polygons(&columns),
            columns,
            axes,
            is_clockwise,
            is_delimited,
            previous_index: None,
            declared_rows: None,
            container_cell: None,
        }
    }

    pub fn read(&mut self, line: usize, cells: &[&str], reading: &mut Reading) -> Parsed<()> {
        if cells.is_empty() {
            return check_width(0, self.columns.len());
        }
        if self.is_delimited && self.is_comment(cells) {
            return Ok(());
        }
        if is_comment(cells[0]) {
            reading.note("full rows whose label starts with # were read as items, not as comments");
        }
        self.check_width(cells)?;
        // A newer format's other cells may mean something else.
        if let Some(version) = self.cell(cells, Column::Version) {
            reading.check_version(version)?;
        }
        self.refuse_total(cells[0])?;
        // ImageJ numbers its rows of statistics too, and tells them by their label.
        if self.is_clockwise {
            self.refuse_total(self.cell(cells, Column::Of(Field::Name)).unwrap_or_default())?;
        }
        let mut record = Record::default();
        let is_egg = self.cell(cells, Column::Of(Field::A)).is_some();
        for (position, cell) in cells.iter().enumerate().take(self.columns.len()) {
            match self.columns[position] {
                Column::Of(field)
                    if cell.is_empty()
                        && is_egg
                        && !(field.is_angle() && self.is_ours())
                        && (field.is_angle() || matches!(field, Field::P | Field::T)) =>
                {
                    let default = if field == Field::P { 2 } else { 0 };
                    reading.note(format!("empty cells of {} were read as {default}", field.key()));
                }
                _ if cell.is_empty() => {}
                Column::Of(Field::Name) => reading.set(&mut record, Field::Name, &unguard(cell))?,
                Column::Of(field) => reading.set(&mut record, field, cell)?,
                Column::Key(key) => set_cell(&mut record, key, cell, reading)?,
                Column::Gap(key) => reading.set_gap(key, cell)?,
                Column::Rows => self.declared_rows = Some((line, (*cell).to_owned())),
                other => self.read_other(other, cell, reading)?,
            }
        }
        if self.lists_polygons {
            let kind = self.cell(cells, Column::Kind).filter(|cell| is_shape_word(cell));
            let word = self.cell(cells, Column::Shape).or(kind).unwrap_or_default();
            settle_shape(&mut record, word, reading).map_err(|fault| reading.in_item(fault))?;
        }
        if self.axes == Axes::Full {
            record.halve_axes()?;
        }
        if self.is_clockwise {
            record.negate_angle()?;
        }
        reading.push(record)
    }

    fn cell<'c>(&self, cells: &[&'c str], column: Column) -> Option<&'c str> {
        let position = self.columns.iter().position(|other| *other == column)?;
        cells.get(position).copied().filter(|cell| !cell.is_empty())
    }

    /// A full row whose first cell is a label such as `#1` is an item.
    fn is_comment(&self, cells: &[&str]) -> bool {
        let lacks_name = usize::from(self.columns.last() == Some(&Column::Of(Field::Name)));
        let is_full = cells.len() + lacks_name >= self.columns.len()
            && cells[1..].iter().any(|cell| !cell.is_empty());
        is_comment(cells[0]) && !(self.columns[0].is_label() && is_full)
    }

    /// A sheet's last row may sum its columns, and would pass for one more item.
    fn refuse_total(&self, label: &str) -> Parsed<()> {
        const SUMMARIES: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];
        let word = label.trim_end_matches(':');
        if SUMMARIES.iter().any(|summary| summary.eq_ignore_ascii_case(word)) && !self.is_ours() {
            return Err(malformed(format!(
                "`{label}` seems to sum up the other rows: remove the row"
            )));
        }
        Ok(())
    }

    fn is_ours(&self) -> bool {
        self.columns.contains(&Column::Version)
    }

    /// A row may end in spare empty cells, or lack a last name.
    fn check_width(&self, cells: &[&str]) -> Parsed<()> {
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        match self.columns.get(cells.len()..) {
            Some([Column::Of(Field::Name)]) => Ok(()),
            Some(_) => check_width(cells.len(), self.columns.len()),
            None => check_width(filled.max(self.columns.len()), self.columns.len()),
        }
    }

    fn read_other(&mut self, column: Column, cell: &str, reading: &mut Reading) -> Parsed<()> {
        match column {
            Column::Index => self.follow_index(cell, reading)?,
            Column::Shape | Column::Kind => check_word(column, cell, reading, self.lists_polygons)?,
            Column::Z if !reading.number("z", cell)?.is_zero() => {
                let supported = "items lie in the plane, so z must be 0";
                return Err(Cause::UnsupportedShape { found: "sphere".into(), supported }.into());
            }
            Column::Container if self.container_cell.as_deref() != Some(cell) => {
                reading.set_container(parse_container(cell))?;
                self.container_cell = Some(cell.to_owned());
            }
            Column::Title => reading.name = Some(unguard(cell).into_owned()),
            _ => {}
        }
        Ok(())
    }

    /// Row numbers that skip or repeat show a lost or doubled row.
    fn follow_index(&mut self, cell: &str, reading: &mut Reading) -> Parsed<()> {
        let index = whole(&reading.number("index", cell)?);
        let expected = self.previous_index.map_or(index.unwrap_or(1).min(1), |last| last + 1);
        self.previous_index = Some(expected);
        if index == Some(expected) {
            return Ok(());
        }
        Err(malformed(format!(
            "the row is numbered {} where {expected} is due: restore the rows, or name the columns \
             with --columns, with _ for one to skip",
            excerpt(cell)
        )))
    }

    pub fn finish(self, reading: &mut Reading) -> Parsed<()> {
        let Some((line, count)) = self.declared_rows else { return Ok(()) };
        reading.check_count(&count).map_err(|fault| fault.at(line))
    }
}
