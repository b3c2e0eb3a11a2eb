//! Whether a parts list would lose copies or rules, or have its allowed angles misread.

use std::f64::consts::TAU;

use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Column, FIXED, Field, ROTATIONS, truth_of};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::infer::words::{COUNTS, NUMBERS, TURNING, is_among, says, says_only};
use crate::formats::syntax::fold;
use crate::problem::excerpt;

pub fn check_parts(table: Evidence) -> Parsed<()> {
    if table.columns.contains(&Column::Version) {
        return Ok(());
    }
    let is_list = !table.has(Field::X) || table.columns.contains(&Column::Key(FIXED));
    let has_own_angles = table.has_turning_items() && table.options.rotations.is_none();
    for (position, column) in table.columns.iter().enumerate() {
        if *column == Column::Key(ROTATIONS) && has_own_angles {
            check_allowed_angles(table, position)?;
        }
        if column.is_unread() && is_list && !table.has(Field::Count) {
            check_count(table, position)?;
        }
        if column.is_unread() && is_list && has_own_angles {
            check_turning(table, position)?;
        }
    }
    Ok(())
}

fn check_count(table: Evidence, position: usize) -> Parsed<()> {
    let heading = &table.headings[position];
    let may_number = is_among(&fold(heading), NUMBERS);
    if !may_number && !says_only(heading, COUNTS) {
        return Ok(());
    }
    let mut values = Vec::new();
    table.any_row(|row| {
        values.extend(row.value(position).filter(|_| row.of(Field::X).is_none()));
        false
    });
    let are_counts = values.iter().all(|it| it.fract() == 0.0) && values.iter().any(|it| *it > 1.0);
    let rise = values.len() > 1 && values.is_sorted_by(|one, next| one < next);
    if are_counts && !(may_number && rise) {
        let what = format!("{} may count each part's copies", table.quoted(position));
        return Err(ambiguous(
            what,
            [Setting::Columns.choose(", with count for it or _ to skip it")],
        ));
    }
    Ok(())
}

fn check_turning(table: Evidence, position: usize) -> Parsed<()> {
    let heading = &table.headings[position];
    // Under `no_rotation`, it is a yes that restricts.
    let when_free = !says(heading, "no fixed lock locked");
    let restricts = |row: &Row| {
        let cell = row.text(position);
        let is_free = is_among(&fold(cell), "any all free") || truth_of(cell) == Some(when_free);
        (!cell.is_empty() && !is_free && row.of(Field::X).is_none()).then_some(())
    };
    match says_only(heading, TURNING).then(|| table.find(restricts)).flatten() {
        Some((line, ())) => {
            let what = format!("{} may limit how the part turns", table.quoted(position));
            let flag = [
                Remedy::Edit("its allowed angles under rotations_deg"),
                Setting::Columns.choose(" with _ to skip it"),
            ];
            Err(ambiguous(what, flag).at(line))
        }
        None => Ok(()),
    }
}

fn check_allowed_angles(table: Evidence, position: usize) -> Parsed<()> {
    let has_unit = says(&table.headings[position], "deg degrees °");
    let other_meaning = |row: &Row| {
        let cell = row.text(position);
        let parts = cell.split(|letter: char| " ,;|[]()".contains(letter));
        let largest = parts.filter_map(|it| it.parse().ok()).map(f64::abs).fold(0.0, f64::max);
        let meaning = match () {
            () if fold(cell) == "none" => "no rule, or no turning: leave it empty, or write 0",
            () if cell.contains('/') && largest == 0.0 && fold(cell) != "na" => {
                "a quotient, or a list: part a list by semicolons"
            }
            () if !has_unit && largest > 0.0 && largest <= TAU + 0.01 => {
                "degrees, radians, or a number of turns"
            }
            () => return None,
        };
        Some(format!("`{}` under {} may mean {meaning}", excerpt(cell), table.quoted(position)))
    };
    match table.find(other_meaning) {
        Some((line, what)) => Err(ambiguous(
            what,
            [Setting::Columns.choose(", with rotations_deg to take it as degrees")],
        )
        .at(line)),
        None => Ok(()),
    }
}
