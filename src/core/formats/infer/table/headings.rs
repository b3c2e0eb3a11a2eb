//! Which of a header's columns are read, and whether their units agree.

use super::head::Header;
use crate::formats::build::{Column, Field, Reading};
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::formats::syntax::fold;
use crate::problem::excerpt;

/// The units that a length's heading may give although another's gives none.
const LENGTH_UNITS: [&str; 17] = [
    "nm", "um", "µm", "μm", "mm", "cm", "m", "km", "in", "inch", "inches", "ft", "px", "pt", "au",
    "unit", "units",
];

/// The header's columns, with a note on those that are not read.
pub fn header_columns(header: &Header, reading: &mut Reading) -> Parsed<Vec<Column>> {
    let columns = select(header, reading).and_then(|columns| check_units(header).map(|()| columns));
    columns.map_err(|fault| fault.at(header.line.number))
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
    let mut ignored = Vec::new();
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
                return Err(ambiguous(what, "--columns, with _ for a column to skip"));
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
        if columns[position].is_unread() && !heading.is_empty() {
            ignored.push(format!("`{}`", excerpt(heading)));
        }
    }
    if !ignored.is_empty() {
        let more = if ignored.len() > 8 { ", …" } else { "" };
        ignored.truncate(8);
        reading.note(format!("ignored the columns {}{more}", ignored.join(", ")));
    }
    Ok(columns)
}

fn check_units(header: &Header) -> Parsed<()> {
    let mut lengths = Vec::new();
    for (heading, own) in header.headings.iter().zip(&header.columns) {
        match Column::of_heading(heading) {
            (_, unit) if matches!(own, Column::Key(_)) && own.is_length() => {
                lengths.push((heading, unit))
            }
            (column, unit) if column.is_length() => lengths.push((heading, unit)),
            (Column::Of(Field::P | Field::T), Some(unit)) if is_of_angles(&unit) => {
                let what =
                    format!("`{}` has an angle's unit, but angles are theta", excerpt(heading));
                return Err(ambiguous(what, "--columns"));
            }
            _ => {}
        }
    }
    let Some((heading, Some(unit))) = lengths.iter().find(|(_, unit)| unit.is_some()) else {
        return Ok(());
    };
    match lengths.iter().map(|(_, other)| other.as_ref()).filter(|other| *other != Some(unit)).max()
    {
        Some(Some(other)) => {
            let (unit, other) = (excerpt(unit), excerpt(other));
            Err(malformed(format!("lengths are in both {unit} and {other}: use one unit")))
        }
        Some(None) if !LENGTH_UNITS.contains(&fold(unit).as_str()) => {
            let what = format!("`{}` may not be a length like the others", excerpt(heading));
            Err(ambiguous(what, "--columns"))
        }
        _ => Ok(()),
    }
}

fn is_of_angles(unit: &str) -> bool {
    ["rad", "deg", "°"].iter().any(|start| fold(unit).starts_with(start))
}
