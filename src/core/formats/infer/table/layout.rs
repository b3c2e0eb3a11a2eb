//! Decides how a table's rows are to be read, and has `doubt` examine the decision.

use super::columns::{infer_order, survey};
use super::head::Header;
use super::headings::header_columns;
use super::parts::with_keys;
use super::programs::{Program, identify_program};
use crate::formats::build::{Column, Field, Reading};
use crate::formats::error::Parsed;
use crate::formats::infer::doubt::angles::{check_sense, stated_unit};
use crate::formats::infer::doubt::axes::{check_overruled, settle_axes};
use crate::formats::infer::doubt::remarks::check_inferred;
use crate::formats::infer::doubt::shapes::{check_headings, missing_size};
use crate::formats::infer::doubt::variants::check_arrays_beside;
use crate::formats::infer::evidence::Evidence;
use crate::formats::options::{AngleUnit, Axes};
use crate::formats::syntax::{Comment, Rows};
use crate::problem::Invalid;

pub struct Layout {
    pub columns: Vec<Column>,
    /// What the columns of `a` and `b` hold.
    pub axes: Axes,
    /// Whether the angles run from the x axis away from the y axis.
    pub is_clockwise: bool,
}

impl Layout {
    /// For columns that hold just what our keys mean.
    pub fn plain(columns: Vec<Column>) -> Self {
        Self { columns, axes: Axes::Half, is_clockwise: false }
    }

    /// For rows under a header, unless `--columns` replaces it.
    pub fn under(
        header: &Header,
        rows: &Rows,
        remarks: &[Comment],
        reading: &mut Reading,
    ) -> Parsed<Self> {
        let (options, at_header) = (reading.options, header.line.number);
        let table = Evidence {
            headings: &header.headings,
            columns: &header.columns,
            rows,
            remarks,
            options,
        };
        let layout = match (&options.columns, identify_program(table)) {
            (Some(given), program) => {
                if let Some(program) = program {
                    let table = Evidence { columns: &given.0, ..table };
                    let warning = check_overruled(program.name, program.is_clockwise, table);
                    warning
                        .map_err(|fault| fault.at(at_header))?
                        .into_iter()
                        .for_each(|it| reading.warn(it));
                }
                Self::examined(Evidence { columns: &given.0, ..table }, reading)
            }
            (None, Some(program)) => Self::of_program(program, header, reading),
            (None, None) => {
                let headings = header.headings.clone();
                let header = Header { columns: with_keys(table), headings, ..*header };
                let table = Evidence { columns: &header_columns(&header, reading)?, ..table };
                check_headings(table).map_err(|fault| fault.at(at_header))?;
                reading.missing_size = missing_size(table);
                Self::examined(table, reading)
            }
        };
        layout.map_err(|fault| fault.at(at_header))
    }

    /// For rows with no header. Their columns are the ones that `--columns` gives, or that a
    /// remark names, or else that the numbers show. `customary` are the format's own orders.
    pub fn of_bare(
        rows: &Rows,
        customary: &[&str],
        remarks: &[Comment],
        reading: &mut Reading,
    ) -> Parsed<Self> {
        let options = reading.options;
        let table = Evidence { headings: &[], columns: &[], rows, remarks, options };
        if let Some(given) = &options.columns {
            return Self::examined(Evidence { columns: &given.0, ..table }, reading);
        }
        let traits = survey(rows, reading)?;
        if traits.is_empty() {
            return Err(Invalid::NoItems.into());
        }
        let mut headers = remarks.iter().rev().filter_map(|remark| Header::in_comment(*remark));
        let Some(header) = headers.find(|header| header.columns.len() == traits.len()) else {
            check_arrays_beside(table, traits.len())?;
            let table = Evidence { columns: &infer_order(&traits, customary, reading)?.0, ..table };
            check_inferred(table, !customary.is_empty())?;
            return Self::examined(table, reading);
        };
        let layout = Self::under(&header, rows, remarks, reading)?;
        let key = |column: &Column| match column {
            Column::Key(key) => *key,
            other => other.field().map_or("_", Field::key),
        };
        let order = layout.columns.iter().map(key).collect::<Vec<_>>().join(" ");
        let source = match header.line.number {
            0 => "as the file says".to_owned(),
            line => format!("after line {line}"),
        };
        reading.note(format!("the columns were read as {order}, {source}"));
        Ok(layout)
    }

    /// The flags still have the last word, in case the table only resembles the program's.
    fn of_program(program: Program, header: &Header, reading: &mut Reading) -> Parsed<Self> {
        let Program { name, columns, is_clockwise, convention } = program;
        let header = Header { columns, headings: header.headings.clone(), ..*header };
        let mut columns = header_columns(&header, reading)?;
        reading.note(format!("read as {name}'s table: {convention}"));
        if reading.options.angles.is_some() {
            let angles = columns.iter_mut().filter(|column| column.is_angle());
            angles.for_each(|column| *column = Column::Of(Field::Angle));
        }
        let axes = reading.options.axes.unwrap_or(Axes::Full);
        Ok(Self::settled(columns, axes, is_clockwise, reading))
    }

    /// Settles the axes and the angles' unit.
    fn examined(table: Evidence, reading: &mut Reading) -> Parsed<Self> {
        check_sense(table)?;
        let (axes, note) = settle_axes(table)?;
        note.into_iter().for_each(|note| reading.note(note));
        let is_ours = [table.columns, &table.named_columns()].concat().contains(&Column::Version);
        let mut columns = table.columns.to_vec();
        for (position, column) in columns.iter_mut().enumerate() {
            if *column == Column::Of(Field::Angle)
                || *column == Column::Of(Field::Theta) && !is_ours
            {
                *column = Column::Of(match stated_unit(table, position)? {
                    Some(AngleUnit::Degrees) => Field::ThetaDegrees,
                    Some(AngleUnit::Radians) => Field::ThetaRadians,
                    None => Field::Angle,
                });
            }
        }
        Ok(Self::settled(columns, axes, false, reading))
    }

    fn settled(
        mut columns: Vec<Column>,
        axes: Axes,
        is_clockwise: bool,
        reading: &mut Reading,
    ) -> Self {
        for column in &mut columns {
            if let Some(axis @ (Field::A | Field::B)) = column.field() {
                *column = Column::Of(axis);
                reading.axes_are_spent = true;
            }
        }
        Self { columns, axes, is_clockwise }
    }
}
