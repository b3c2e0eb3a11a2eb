//! Which of a header's columns are read, and in which units.

use num_rational::BigRational;

use super::aliases::split_unit;
use super::head::Header;
use crate::formats::account::Leftover;
use crate::formats::ambiguity::Setting;
use crate::formats::build::{Column, Field, Reading};
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::formats::infer::words::{is_angle_unit, length_unit};
use crate::formats::syntax::{Rows, fold, integer};
use crate::problem::excerpt;

/// The header's columns. Those that are not read go into the account.
pub fn header_columns(header: &Header, rows: &Rows, reading: &mut Reading) -> Parsed<Vec<Column>> {
    for (written, key) in &header.renamed {
        reading.account.assume(format!("`{}` was read as {key}", excerpt(written)));
    }
    let columns = select(header, reading)?;
    let mut is_filled = vec![false; columns.len()];
    if header.headings.iter().any(String::is_empty) {
        // A bad row is reported when the table is read.
        let _ = rows(&mut |_, cells| {
            is_filled.iter_mut().zip(cells).for_each(|(any, cell)| *any |= !cell.is_empty());
            Ok(())
        });
    }
    let name = |at: usize| match header.headings[at].as_str() {
        "" => is_filled[at].then(|| format!("{} (no heading)", at + 1)),
        heading => Some(format!("`{}`", excerpt(heading))),
    };
    let unread = (0..columns.len()).filter(|at| columns[*at].is_unread());
    reading.account.leave_named(Leftover::Column, unread.filter_map(name));
    Ok(columns)
}

fn select(header: &Header, reading: &mut Reading) -> Parsed<Vec<Column>> {
    let mut columns = header.columns.clone();
    let has = |field| {
        header
            .columns
            .iter()
            .any(|column| matches!(column, Column::Of(its) if its.kept_as() == field))
    };
    let is_ours = columns.contains(&Column::Version);

    for (position, heading) in header.headings.iter().enumerate() {
        let column = columns[position];
        let is_repeated = columns[..position].iter().any(|earlier| match (*earlier, column) {
            (Column::Of(earlier), Column::Of(field)) => earlier.kept_as() == field.kept_as(),
            (earlier, column) => earlier == column,
        });
        let is_spare = match column {
            Column::Of(Field::Name) => is_repeated,
            Column::Major | Column::Minor if has(Field::R) || has(Field::Diameter) => true,
            Column::Major | Column::Minor if has(Field::A) && has(Field::B) => true,
            Column::Of(_) | Column::Key(_) | Column::Major | Column::Minor if is_repeated => {
                let what = format!("the column `{}` repeats an earlier one", excerpt(heading));
                return Err(ambiguous(
                    what,
                    [Setting::Columns.choose(", with _ for a column to skip")],
                ));
            }
            Column::Of(Field::Diameter) => has(Field::R),
            Column::Of(Field::ThetaDegrees) => has(Field::Theta) && !is_ours,
            Column::Title | Column::Rows => !is_ours,
            // A sorted sheet's numbers are in any order.
            Column::Index => !reading.radii_follow_order || has(Field::R),
            // A data frame's row numbers have no heading, or `#`.
            Column::Unknown => position == 0 && matches!(fold(heading).as_str(), "" | "unnamed0"),
            _ => false,
        };
        if is_spare {
            columns[position] = Column::Ignored;
        }
    }
    Ok(columns)
}

/// The factors that take each length to the unit of x, or else of the first length.
pub fn unit_factors(
    headings: &[String],
    columns: &[Column],
    reading: &mut Reading,
) -> Parsed<Vec<(usize, BigRational)>> {
    let is_given = reading.options.columns.is_some();
    let mut lengths = Vec::new();
    for (position, (heading, column)) in headings.iter().zip(columns).enumerate() {
        let unit = Column::of_heading(heading).1.or_else(|| Some(split_unit(heading)?.1));
        match (column, unit) {
            (_, unit) if column.is_length() => lengths.push((position, unit)),
            (Column::Of(Field::P | Field::T), Some(unit)) if is_angle_unit(&unit) && !is_given => {
                let what =
                    format!("`{}` has an angle's unit, but angles are theta", excerpt(heading));
                return Err(ambiguous(what, [Setting::Columns.choose("")]));
            }
            _ => {}
        }
    }
    lengths.sort_by_key(|(position, _)| columns[*position] != Column::Of(Field::X));
    let Some((first, Some(unit))) = lengths.iter().find(|(_, unit)| unit.is_some()) else {
        return Ok(Vec::new());
    };
    let fixed = |unit: &str| length_unit(unit).filter(|size| *size > 0);
    let lacks_one = lengths.iter().any(|(_, unit)| unit.is_none());
    let mut factors = Vec::new();
    for (position, other) in lengths.iter().filter_map(|(at, other)| Some((*at, other.as_ref()?))) {
        match fixed(other).zip(fixed(unit)) {
            Some((own, wanted)) if own == wanted => {}
            Some((own, wanted)) if !lacks_one && columns[position] != Column::Key("vertices") => {
                factors.push((position, integer(own) / integer(wanted)));
                reading.account.assume(format!("lengths were converted to {unit}"));
            }
            None if is_given => {}
            _ if other == unit => {}
            _ => {
                return Err(malformed(format!(
                    "lengths are in both {} and {}: use one unit",
                    excerpt(unit),
                    excerpt(other)
                )));
            }
        }
    }
    match length_unit(unit) {
        _ if !lacks_one || is_given => {}
        Some(_) => {
            reading.account.assume(format!("lengths with no unit were taken to be in {unit}"))
        }
        None => {
            let what =
                format!("`{}` may not be a length like the others", excerpt(&headings[*first]));
            return Err(ambiguous(what, [Setting::Columns.choose("")]));
        }
    }
    Ok(factors)
}
