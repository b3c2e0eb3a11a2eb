//! Whether angles are in radians or in degrees.

use crate::formats::ambiguity::Setting;
use crate::formats::build::{ANGLE_UNITS, Column, Field};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::infer::words::{DEGREES, RADIANS, is_among, names_any, says, words_in};
use crate::formats::options::AngleUnit;
use crate::formats::syntax::fold;
use crate::problem::excerpt;

/// The unit that a table states for the column at `position`, whose own name gives none.
pub fn stated_unit(table: Evidence, position: usize) -> Parsed<Option<AngleUnit>> {
    if table.options.angles.is_some() {
        return Ok(None);
    }
    let named = table.named_columns();
    // `--columns` has replaced a heading that gave the unit.
    match named.get(position).filter(|_| named.len() == table.columns.len()) {
        Some(Column::Of(Field::ThetaRadians)) => return Ok(Some(AngleUnit::Radians)),
        Some(Column::Of(Field::ThetaDegrees)) => {
            let what =
                format!("{} speaks of degrees, but theta is radians", table.quoted(position));
            return Err(ambiguous(what, ANGLE_UNITS));
        }
        _ => {}
    }
    if let Some(unit) = unit_by_other_column(table, position)? {
        return Ok(Some(unit));
    }
    unit_by_remarks(table)
}

/// What a column of the same angles in degrees shows, or a column of units.
fn unit_by_other_column(table: Evidence, position: usize) -> Parsed<Option<AngleUnit>> {
    let is_unit = |heading: &String| says(heading, "unit units");
    if let Some(units) = table.headings.iter().position(is_unit)
        && table
            .any_row(|row| row.cells.get(units).is_some_and(|cell| is_among(&fold(cell), DEGREES)))
    {
        let what =
            format!("{} speaks of degrees, but the angles would be radians", table.quoted(units));
        return Err(ambiguous(what, ANGLE_UNITS));
    }
    let twin = table.named_columns().iter().position(|it| *it == Column::Of(Field::ThetaDegrees));
    let Some(twin) = twin.filter(|_| table.options.columns.is_none()) else { return Ok(None) };
    let differs = |row: &Row| {
        let both = row.value(position).zip(row.value(twin));
        // Either may have been rounded, or have lost whole turns.
        both.is_some_and(|(theta, degrees)| (theta - degrees.to_radians()).cos() < 0.99)
    };
    match table.find(|row| {
        (differs(row) && table.has_turning_items() && row.radius().is_none()).then_some(())
    }) {
        Some((line, _)) => {
            let what =
                format!("{} in radians is not {}", table.quoted(position), table.quoted(twin));
            Err(ambiguous(
                what,
                [Setting::Columns.choose(", with _ for the one that is not the angle")],
            )
            .at(line))
        }
        None => Ok(Some(AngleUnit::Radians)),
    }
}

fn unit_by_remarks(table: Evidence) -> Parsed<Option<AngleUnit>> {
    let mut unit = None;
    for (line, text) in table.remarks {
        let says = |list: &str| says(text, list);
        let is_formula = text.split_once('=').is_some_and(|(left, right)| {
            right.contains(['^', '²', '*', '/'])
                && (names_any(left, "theta θ angle phi")
                    || names_any(right, "t u theta θ angle phi"))
        });
        let is_usual = says("cos sin") && !says("t u");
        if table.has_turning_items()
            && (says("tan atan arctan halftangent") || is_formula && !is_usual)
        {
            let what = format!(
                "`{}` has a formula, so the column may not hold the angle itself",
                excerpt(text)
            );
            let units = ["half-tangent", "radians", "degrees"].map(|unit| Setting::Angles.to(unit));
            return Err(ambiguous(what, units).at(*line));
        }
        // Only a remark such as `angle_unit: degrees` is plain enough to obey.
        let is_plain = text.contains([':', '='])
            && words_in(text).iter().all(|word| {
                is_among(word, DEGREES) || is_among(word, "angle angles theta rotation unit units")
            });
        let mut units = (says(DEGREES) && !says("freedom"), says(RADIANS));
        // `radians: false` speaks of degrees.
        if says("false") {
            units = (units.1, units.0);
        }
        units.1 &= units.0 || !says("not");
        match units {
            (false, true) => unit = unit.or(Some(AngleUnit::Radians)),
            (true, false) if is_plain => unit = Some(AngleUnit::Degrees),
            (true, false) => {
                let what = format!(
                    "`{}` speaks of degrees, but the angles would be radians",
                    excerpt(text)
                );
                return Err(ambiguous(what, ANGLE_UNITS).at(*line));
            }
            _ => {}
        }
    }
    Ok(unit)
}

/// Refuses eggs whose angles a remark measures in another way, unless `--columns` says that they are ours.
pub fn check_sense(table: Evidence) -> Parsed<()> {
    let is_other = |text: &str| {
        let (says, folded) = (|list: &str| says(text, list), fold(text));
        let has = |list: &str| list.split(' ').any(|phrase| folded.contains(phrase));
        let is_clockwise = says("clockwise") && !says("anti counter not false");
        is_clockwise && says("true")
            || says("angle angles theta rotation rotations winkel")
                && (is_clockwise
                    || has("fromtheyaxis fromyaxis fromthevertical fromvertical fromnorth")
                    || has("unitsofpi unitsofπ multiplesofpi multiplesofπ")
                    || says("turns revolutions gon grad grads gradians mrad milliradians slope"))
    };
    let turns = table.has_turning_items() && table.columns.iter().any(|column| column.is_angle());
    let remark = table.remarks.iter().find(|(_, text)| is_other(text));
    match remark.filter(|_| turns && table.options.columns.is_none()) {
        Some((line, text)) => {
            let what = format!(
                "`{}` suggests angles that run clockwise, from y, or in another unit",
                excerpt(text)
            );
            Err(ambiguous(
                what,
                [Setting::Columns.choose(" if they run from x towards y, or else convert them")],
            )
            .at(*line))
        }
        None => Ok(()),
    }
}
