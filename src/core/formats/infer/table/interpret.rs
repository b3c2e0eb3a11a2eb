//! Decides what a table's columns mean, or why that is ambiguous.

use super::columns::{infer_order, survey};
use super::head::Header;
use super::headings::{header_columns, unit_factors};
use super::parts::with_keys;
use super::programs::{Program, identify_program};
use crate::formats::build::{Column, Field, Interpretation, Reading};
use crate::formats::error::{Fault, Parsed};
use crate::formats::infer::doubt::angles::{check_sense, stated_unit};
use crate::formats::infer::doubt::axes::{check_overruled, settle_axes};
use crate::formats::infer::doubt::remarks::{check_inferred, check_remarked_units};
use crate::formats::infer::doubt::shapes::{check_headings, missing_size};
use crate::formats::infer::doubt::variants::check_arrays_beside;
use crate::formats::infer::doubt::warnings::{warn_of_columns, warn_of_totals};
use crate::formats::infer::evidence::Evidence;
use crate::formats::options::{AngleUnit, Axes};
use crate::formats::syntax::{Comment, Rows};
use crate::problem::Invalid;

/// For rows under a header, unless `--columns` replaces it.
pub fn interpret_headed(
    header: &Header,
    rows: &Rows,
    remarks: &[Comment],
    reading: &mut Reading,
) -> Parsed<Interpretation> {
    let (options, headings) = (reading.options, &header.headings);
    let table = Evidence { headings, columns: &header.columns, rows, remarks, options };
    let mut interpret = || {
        let meaning = match (&options.columns, identify_program(table)) {
            (Some(given), program) => {
                let table = Evidence { columns: &given.0, ..table };
                if let Some(program) = program {
                    check_overruled(
                        program.name,
                        program.is_clockwise,
                        table,
                        &mut reading.account,
                    )?;
                }
                examined(table, reading)?
            }
            (None, Some(program)) => of_program(program, header, rows, reading)?,
            (None, None) => {
                let header = Header { columns: with_keys(table), ..header.clone() };
                let table = Evidence { columns: &header_columns(&header, rows, reading)?, ..table };
                // A heading's own unit is a plainer cause than any that follows from it.
                unit_factors(headings, &header.columns, reading)?;
                check_headings(table)?;
                warn_of_columns(table, &mut reading.account);
                warn_of_totals(table, &mut reading.account);
                if options.item.is_some()
                    && table.lists_polygons()
                    && !table.columns.contains(&Column::Shape)
                {
                    reading.account.assume("the column of sizes was taken for that of each --item");
                }
                reading.missing_size = missing_size(table);
                examined(table, reading)?
            }
        };
        let fits = headings.iter().skip(meaning.columns.len()).all(String::is_empty)
            && headings.len() >= meaning.columns.len();
        let factors =
            if fits { unit_factors(headings, &meaning.columns, reading)? } else { Vec::new() };
        Ok(Interpretation { factors, ..meaning })
    };
    interpret().map_err(|fault: Fault| fault.at(header.line.number))
}

/// For rows with no header. Their columns are the ones that `--columns` gives, or that a
/// remark names, or else that the numbers show. `customary` are the format's own orders.
pub fn interpret_bare(
    rows: &Rows,
    customary: &[&str],
    remarks: &[Comment],
    reading: &mut Reading,
) -> Parsed<Interpretation> {
    let options = reading.options;
    let table = Evidence { headings: &[], columns: &[], rows, remarks, options };
    if let Some(given) = &options.columns {
        return examined(Evidence { columns: &given.0, ..table }, reading);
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
        return examined(table, reading);
    };
    let meaning = interpret_headed(&header, rows, remarks, reading)?;
    let key = |column: &Column| match column {
        Column::Key(key) => *key,
        other => other.field().map_or("_", Field::key),
    };
    let order = meaning.columns.iter().map(key).collect::<Vec<_>>().join(" ");
    let source = match header.line.number {
        0 => "as the file says".to_owned(),
        line => format!("after line {line}"),
    };
    reading.account.assume(format!("the columns were read as {order}, {source}"));
    Ok(meaning)
}

/// The flags still have the last word, in case the table only resembles the program's.
fn of_program(
    program: Program,
    header: &Header,
    rows: &Rows,
    reading: &mut Reading,
) -> Parsed<Interpretation> {
    let Program { name, columns, is_clockwise, convention } = program;
    let mut columns = header_columns(&Header { columns, ..header.clone() }, rows, reading)?;
    reading.account.assume(format!("read as {name}'s table: {convention}"));
    if reading.options.angles.is_some() {
        let angles = columns.iter_mut().filter(|column| column.is_angle());
        angles.for_each(|column| *column = Column::Of(Field::Angle));
    }
    let axes = reading.options.axes.unwrap_or(Axes::Full);
    Ok(Interpretation { is_clockwise, ..Interpretation::with_axes(columns, axes, reading) })
}

/// Settles the axes and the angles' unit.
fn examined(table: Evidence, reading: &mut Reading) -> Parsed<Interpretation> {
    check_sense(table)?;
    check_remarked_units(table)?;
    let axes = settle_axes(table, &mut reading.account)?;
    let is_ours = [table.columns, &table.named_columns()].concat().contains(&Column::Version);
    let mut columns = table.columns.to_vec();
    for (position, column) in columns.iter_mut().enumerate() {
        if *column == Column::Of(Field::Angle) || *column == Column::Of(Field::Theta) && !is_ours {
            *column = Column::Of(match stated_unit(table, position)? {
                Some(AngleUnit::Degrees) => {
                    reading.account.assume("angles were read as degrees, as a remark says");
                    Field::ThetaDegrees
                }
                Some(_) => Field::ThetaRadians,
                None => Field::Angle,
            });
        }
    }
    Ok(Interpretation::with_axes(columns, axes, reading))
}
