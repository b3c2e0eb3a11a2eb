//! A table's headings, remarks and numbers in floats, for detecting an ambiguous file.

use std::f64::consts::PI;

use crate::formats::build::{Column, Field, lists_polygons};
use crate::formats::error::malformed;
use crate::formats::options::{Axes, ReadOptions};
use crate::formats::syntax::{Numerals, Rows, degrees_in, fold};
use crate::problem::excerpt;

#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    /// Empty for bare rows.
    pub headings: &'a [String],
    /// As they would be read.
    pub columns: &'a [Column],
    pub rows: &'a Rows<'a>,
    /// The comments, titles and metadata around the rows, each with its line.
    pub remarks: &'a [(usize, &'a str)],
    pub options: &'a ReadOptions,
}

pub struct Row<'a> {
    pub line: usize,
    pub cells: &'a [&'a str],
    table: Evidence<'a>,
}

impl Row<'_> {
    pub fn value(&self, position: usize) -> Option<f64> {
        let cell = self.cells.get(position)?;
        let number = Numerals::new(self.table.options.decimal).read(cell).ok();
        number.or_else(|| degrees_in(cell)).map(|number| number.value())
    }

    pub fn text(&self, position: usize) -> &str {
        self.cells.get(position).copied().unwrap_or_default()
    }

    pub fn heading(&self, position: usize) -> &str {
        &self.table.headings[position]
    }

    /// It is empty if there is no such column.
    pub fn cell(&self, column: Column) -> &str {
        let position = self.table.columns.iter().position(|other| *other == column);
        position.and_then(|at| self.cells.get(at)).copied().unwrap_or_default()
    }

    pub fn of(&self, field: Field) -> Option<f64> {
        self.value(self.table.position(field)?)
    }

    pub fn radius(&self) -> Option<f64> {
        let given = || self.table.options.radius.as_ref().map(|radius| radius.value());
        self.of(Field::R).or(self.of(Field::Diameter).map(|across| across / 2.0)).or_else(given)
    }
}

/// Whether two measures agree as well as rounding, or counting pixels, lets them.
pub fn is_near(one: f64, other: f64, share: f64) -> bool {
    (one - other).abs() <= share * other.abs()
}

impl Evidence<'_> {
    pub fn position(&self, field: Field) -> Option<usize> {
        self.columns.iter().position(|column| column.field() == Some(field))
    }

    pub fn has(&self, field: Field) -> bool {
        self.position(field).is_some()
    }

    pub fn lists_polygons(&self) -> bool {
        lists_polygons(self.columns)
    }

    /// Whether its items may be other than circles, so that their angles matter.
    pub fn has_turning_items(&self) -> bool {
        let common = self.options.item.as_ref();
        self.has(Field::A)
            || self.lists_polygons()
            || common.is_some_and(|it| it.item.radius().is_none())
    }

    /// A heading, for a message.
    pub fn quoted(&self, position: usize) -> String {
        match self.headings.get(position).filter(|heading| !heading.is_empty()) {
            Some(heading) => format!("`{}`", excerpt(heading)),
            None => format!("column {}", position + 1),
        }
    }

    /// What the headings stand for, whatever `--columns` says.
    pub fn named_columns(&self) -> Vec<Column> {
        self.headings.iter().map(|heading| Column::of_heading(heading).0).collect()
    }

    /// The first thing that `find` finds in a row, with the row's line.
    pub fn find<T>(&self, mut find: impl FnMut(&Row) -> Option<T>) -> Option<(usize, T)> {
        let mut found = None;
        // An error ends the visit. A bad row is reported when the table is read.
        let _ = (self.rows)(&mut |line, cells| {
            found = find(&Row { line, cells, table: *self }).map(|it| (line, it));
            if found.is_some() { Err(malformed("found")) } else { Ok(()) }
        });
        found
    }

    pub fn any_row(&self, mut test: impl FnMut(&Row) -> bool) -> bool {
        self.find(|row| test(row).then_some(())).is_some()
    }

    /// What a column of areas shows the two axes to be.
    pub fn axes_by_area(&self) -> Option<Axes> {
        self.by_area(|row| Some(row.of(Field::A)? * row.of(Field::B)?))
    }

    /// Whether the areas are π times the `product` of two half-lengths, or a quarter of that.
    pub fn by_area(&self, product: impl Fn(&Row) -> Option<f64>) -> Option<Axes> {
        let name = |heading: &String| fold(heading.split(['(', '[']).next().unwrap_or_default());
        let area = self.headings.iter().position(|heading| name(heading) == "area")?;
        let (mut all, mut halves, mut wholes) = (0, 0, 0);
        self.any_row(|row| {
            if let (Some(area), Some(product)) = (row.value(area), product(row)) {
                all += 1;
                halves += usize::from(is_near(area, PI * product, 0.1));
                wholes += usize::from(is_near(area, PI * product / 4.0, 0.1));
            }
            false
        });
        // Some of an image's regions may be far from elliptic.
        match (halves, wholes) {
            (_, 0) if 2 * halves > all => Some(Axes::Half),
            (0, _) if 2 * wholes > all => Some(Axes::Full),
            _ => None,
        }
    }
}
