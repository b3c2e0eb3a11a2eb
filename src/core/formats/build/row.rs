//! Turns a table's rows into items.

use super::cells::{check_shape_cell, is_shape_word, set_cell, settle_shape};
use super::column::{Column, lists_polygons};
use super::field::Field;
use super::interpretation::Interpretation;
use super::reading::Reading;
use super::record::Record;
use crate::formats::error::{Cause, Parsed, malformed};
use crate::formats::options::Axes;
use crate::formats::spec::parse_container;
use crate::formats::syntax::{Rows, is_numeral, looks_numeric, unguard, whole};
use crate::problem::rounding::exactly;
use crate::problem::{Number, excerpt};

/// Reads each of some rows as an item.
pub fn read_rows(rows: &Rows, meaning: &Interpretation, reading: &mut Reading) -> Parsed<()> {
    let columns = &meaning.columns;
    reading.account.omits_more |= columns.contains(&Column::Ignored);
    let mut reader = RowReader {
        meaning,
        columns,
        lists_polygons: lists_polygons(columns),
        is_ours: columns.contains(&Column::Version),
        previous_index: None,
        declared_rows: None,
        container_cell: None,
    };
    rows(&mut |line, cells| reader.read(line, cells, reading))?;
    let Some((line, count)) = reader.declared_rows else { return Ok(()) };
    reading.check_count(&count).map_err(|fault| fault.at(line))
}

struct RowReader<'m> {
    meaning: &'m Interpretation,
    columns: &'m [Column],
    lists_polygons: bool,
    is_ours: bool,
    previous_index: Option<u64>,
    /// The line and the text of our CSV's count of rows.
    declared_rows: Option<(usize, String)>,
    container_cell: Option<String>,
}

impl RowReader<'_> {
    fn read(&mut self, line: usize, cells: &[&str], reading: &mut Reading) -> Parsed<()> {
        self.check_width(cells)?;
        for remark in cells.iter().skip(self.columns.len()).filter(|cell| !cell.is_empty()) {
            reading.account.leave_line(line, remark);
        }
        // A newer format's other cells may mean something else.
        if let Some(version) = self.cell(cells, Column::Version) {
            reading.check_version(version)?;
        }
        let is_zero = |cell: &str| cell.parse().is_ok_and(|count: Number| count.is_zero());
        let is_unwanted = self.cell(cells, Column::Of(Field::Count)).is_some_and(is_zero);
        if is_unwanted && !self.is_ours && self.cell(cells, Column::Of(Field::X)).is_none() {
            reading.account.note("rows with a count of 0 were left out");
            reading.account.leave_line(line, &cells.join(", "));
            return Ok(());
        }
        let mut record = Record::default();
        record.is_foreign = !self.is_ours;
        let is_egg = self.cell(cells, Column::Of(Field::A)).is_some();
        for (position, &cell) in cells.iter().enumerate().take(self.columns.len()) {
            let factor = self.meaning.factors.iter().find(|(own, _)| *own == position);
            if let Some((_, factor)) = factor.filter(|_| is_numeral(cell)) {
                let length = exactly(&(reading.number("a length", cell)?.exact() * factor))?;
                match self.columns[position] {
                    Column::Of(field) => record.put(field, length)?,
                    Column::Key(key) if !length.is_zero() => {
                        record.put_other(key, (&length).into())?
                    }
                    _ => {}
                }
                continue;
            }
            match self.columns[position] {
                Column::Of(field)
                    if cell.is_empty()
                        && is_egg
                        && !self.is_ours
                        && (field.is_angle() || matches!(field, Field::P | Field::T)) =>
                {
                    let default = if field == Field::P { 2 } else { 0 };
                    reading
                        .account
                        .assume(format!("empty cells of {} were read as {default}", field.key()));
                }
                Column::Of(Field::Count) if cell.is_empty() && !self.is_ours => {
                    if self.cell(cells, Column::Of(Field::X)).is_none() {
                        reading.account.assume("empty cells of count were read as 1");
                    }
                }
                _ if cell.is_empty() => {}
                Column::Of(Field::Name) => reading.set(&mut record, Field::Name, &unguard(cell))?,
                Column::Of(field) => reading.set(&mut record, field, cell)?,
                Column::Key(key) => set_cell(&mut record, key, cell, reading)?,
                Column::Gap(key) => reading.set_gap(key, cell)?,
                Column::Rows => self.declared_rows = Some((line, cell.to_owned())),
                other => self.read_other(other, cell, reading)?,
            }
        }
        if let Some(file) = self.cell(cells, Column::File) {
            let is_size = |(column, cell): (&Column, &&str)| {
                column.is_length() && looks_numeric(cell) && !is_zero(cell)
            };
            if !self.columns.iter().zip(cells).any(is_size) && !record.has_other("vertices") {
                return push_parts(file, record, reading);
            }
            reading.account.warn("where a row has a size, its drawing was not read");
        }
        if self.lists_polygons {
            let kind = self.cell(cells, Column::Kind).filter(|cell| is_shape_word(cell));
            let word = self.cell(cells, Column::Shape).or(kind).unwrap_or_default();
            settle_shape(&mut record, word, reading).map_err(|fault| reading.in_item(fault))?;
        }
        if self.meaning.axes == Axes::Full {
            record.halve_axes()?;
        }
        if self.meaning.is_clockwise {
            record.negate_angle()?;
        }
        reading.push(record)
    }

    fn cell<'c>(&self, cells: &[&'c str], column: Column) -> Option<&'c str> {
        let position = self.columns.iter().position(|other| *other == column)?;
        cells.get(position).copied().filter(|cell| !cell.is_empty())
    }

    /// A row may stop short of the optional columns, or have remarks beside it.
    fn check_width(&self, cells: &[&str]) -> Parsed<()> {
        let width = self.columns.len();
        let Some(beside) = cells.get(width..) else {
            let is_enough = !cells.is_empty() && cells.len() + self.meaning.optional >= width;
            return if is_enough { Ok(()) } else { check_width(cells.len(), width) };
        };
        let Some(last) = beside.iter().rposition(|cell| !cell.is_empty()) else { return Ok(()) };
        // A value that holds the delimiter would push a cell of the last column just past it.
        let is_apart = beside[0].is_empty() || self.columns[width - 1].is_length();
        let is_remark = |cell: &&str| cell.is_empty() || !looks_numeric(cell);
        match is_apart && beside.iter().all(is_remark) && !self.is_ours {
            true => Ok(()),
            false => check_width(width + last + 1, width),
        }
    }

    fn read_other(&mut self, column: Column, cell: &str, reading: &mut Reading) -> Parsed<()> {
        match column {
            Column::Index => self.follow_index(cell, reading)?,
            Column::Shape | Column::Kind => check_shape_cell(
                column,
                cell,
                self.lists_polygons || reading.options.item.is_some(),
            )?,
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
}

/// Adds each part of a drawing beside the list, with the row's count, name and rules.
fn push_parts(file: &str, mut row: Record, reading: &mut Reading) -> Parsed<()> {
    let path = reading.path.parent().unwrap_or(reading.path).join(file);
    row.name = row.name.or(path.file_stem().map(|stem| stem.to_string_lossy().into()));
    let parts_in = reading.parts_in.ok_or_else(|| malformed("only a file can name a drawing"))?;
    parts_in(&path, reading, &mut |mut part, reading| {
        part.inherit(row.clone());
        reading.push(part)
    })
}

pub fn check_width(found: usize, expected: usize) -> Parsed<()> {
    let advice = match found.cmp(&expected) {
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => "is a value missing, or the file cut off?",
        std::cmp::Ordering::Greater => "does a value hold the delimiter?",
    };
    Err(malformed(format!("the row has {found} values where {expected} are expected: {advice}")))
}
