//! Whether a table's other columns suggest other items than the ones that would be read.

use super::parts::check_parts;
use super::polygons::check_polygons;
use super::remarks::{check_kind_of_item, check_second_axis};
use super::series::check_one_packing;
use super::variants::{check_named_items, check_variants};
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Column, Field, ShapeWord, check_not_points};
use crate::formats::error::{Fault, Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row, is_near};
use crate::formats::infer::words::{Hint, says};
use crate::formats::options::Axes;
use crate::formats::syntax::fold;
use crate::problem::{Number, Placement};

const CIRCLES_OR_NOT: [Remedy; 1] = [Setting::Columns.choose(
    ", with a and b for an ellipse's half-axes (and --axes full \
             for whole ones), or with _ for each column that a circle can do without",
)];

/// Examines the columns that a header names.
pub fn check_headings(table: Evidence) -> Parsed<()> {
    let unread = unread_columns(table);
    check_one_packing(table)?;
    check_polygons(table)?;
    check_circles(table, &unread)?;
    check_variants(table)?;
    check_named_items(table)?;
    check_parts(table)?;
    check_exponent(table, &unread)?;
    check_eggs(table, &unread)
}

/// A column that is not read and may matter: its place, and what its heading suggests.
type Unread = (usize, Option<Hint>);

fn unread_columns(table: Evidence) -> Vec<Unread> {
    let hint = |(position, named): (usize, Column)| match (named, table.columns[position]) {
        (Column::Major | Column::Minor, Column::Ignored) => Some((position, Some(Hint::Axis))),
        (Column::Of(Field::Diameter), Column::Ignored) => Some((position, Some(Hint::Diameter))),
        (_, Column::Unknown) if is_r_squared(table, position) => Some((position, None)),
        // Papers give the ratio of the container's size to the items' under this heading.
        (_, Column::Unknown) if fold(&table.headings[position]) == "ratio" => {
            Some((position, None))
        }
        (_, Column::Unknown) => Some((position, Hint::of(&table.headings[position]))),
        _ => None,
    };
    let all = table.named_columns().into_iter().enumerate().filter_map(hint);
    all.filter(|(_, hint)| *hint != Some(Hint::Harmless)).collect()
}

/// `R2` is a fit's quality unless `R` is the radius, and `r2` may be the radius squared.
fn is_r_squared(table: Evidence, position: usize) -> bool {
    let heading = &table.headings[position];
    let may_be_quality = || {
        heading.contains('^')
            || heading.starts_with('R') && !table.headings.iter().any(|other| other == "R")
    };
    let all = |test: &dyn Fn(f64, &Row) -> bool| {
        !table.any_row(|row| row.value(position).is_some_and(|value| !test(value, row)))
    };
    fold(heading) == "r2"
        && (may_be_quality() && all(&|value, _| value <= 1.0)
            || all(&|value, row| row.radius().is_some_and(|r| is_near(value, r * r, 1e-3))))
}

fn check_circles(table: Evidence, unread: &[Unread]) -> Parsed<()> {
    let hinted = unread.iter().find(|(_, hint)| *hint == Some(Hint::Angle)).map(|(at, _)| *at);
    let angle = table.columns.iter().position(|column| column.is_angle()).or(hinted);
    // Among eggs, it is no surprise that a circle has an angle too.
    let angle = angle.filter(|_| !table.has_turning_items());
    // Rows without a size count too, since `--radius` would make circles of them.
    let examine = |row: &Row| match (row.of(Field::A), row.radius()) {
        (Some(_), _) => None,
        (None, None) if table.options.item.is_some() || table.lists_polygons() => None,
        (None, None) => misfit(row, unread)
            .map(|at| format!("no heading gives a size, though {} may be one", table.quoted(at))),
        (None, Some(_)) => sign_of_other_shape(table, row, unread, angle)
            .map(|sign| format!("the items would be circles, but {sign}")),
    };
    if !unread.is_empty()
        && let Some((line, what)) = table.find(examine)
    {
        return Err(ambiguous(what, CIRCLES_OR_NOT).at(line));
    }
    if table.by_area(|row| row.of(Field::R).map(|radius| radius * radius)) == Some(Axes::Full) {
        let what = "the areas suggest that the radii are diameters";
        return Err(ambiguous(
            what,
            [Setting::Columns.choose(", with diameter or r for that column")],
        ));
    }
    if !table.has_turning_items() {
        check_second_axis(table, angle.is_some())?;
    }
    angle.map_or(Ok(()), |_| check_kind_of_item(table, false))
}

fn sign_of_other_shape(
    table: Evidence,
    row: &Row,
    unread: &[Unread],
    angle: Option<usize>,
) -> Option<String> {
    if let Some(position) = misfit(row, unread) {
        return Some(format!("{} suggests another shape", table.quoted(position)));
    }
    let sign = angle.filter(|angle| row.value(*angle).is_some());
    let sign = sign.map(|angle| table.quoted(angle)).or_else(|| other_shape(table, row))?;
    let (unknown, _) = unread.iter().find(|(position, hint)| {
        matches!(hint, None | Some(Hint::Extent | Hint::Angle | Hint::Exponent))
            && Some(*position) != angle
            && row.value(*position).is_some()
            && !is_round_pair(row, unread, *position)
    })?;
    Some(format!("{sign} suggests another shape, which {} may describe", table.quoted(*unknown)))
}

fn lengths(unread: &[Unread]) -> impl Iterator<Item = usize> {
    let is_length = |(_, hint): &&Unread| matches!(hint, Some(Hint::Axis | Hint::Extent));
    unread.iter().filter(is_length).map(|(position, _)| *position)
}

/// Whether a column is one of several lengths that are all the radius, or all the diameter.
fn is_round_pair(row: &Row, unread: &[Unread], position: usize) -> bool {
    let are_all = |size: f64| {
        lengths(unread).all(|at| row.value(at).is_some_and(|length| is_near(length, size, 1e-9)))
    };
    lengths(unread).any(|at| at == position)
        && lengths(unread).count() > 1
        && row.radius().is_some_and(|radius| are_all(radius) || are_all(2.0 * radius))
}

/// The first column whose heading is about shape, and whose cell is not what a circle would have.
fn misfit(row: &Row, unread: &[Unread]) -> Option<usize> {
    let is_lone = lengths(unread).nth(1).is_none();
    let is_round = lengths(unread).next().is_some_and(|first| is_round_pair(row, unread, first));
    let fits = |&(position, hint): &Unread| {
        // Cells such as `3:1` and `50%` are no numbers to us, and yet say something.
        let is_blank = !row.cells.get(position).is_some_and(|cell| cell.contains(char::is_numeric));
        let is = |expected: Option<f64>, share| {
            row.value(position).zip(expected).is_some_and(|(it, size)| is_near(it, size, share))
        };
        is_blank
            || match hint {
                Some(Hint::Axis) if is_lone && says(row.heading(position), "diameter width") => {
                    is(row.radius().map(|radius| 2.0 * radius), 1e-9)
                }
                Some(Hint::Axis) if is_lone => is(row.of(Field::Diameter).or(row.radius()), 1e-9),
                Some(Hint::Axis | Hint::Extent) => is_lone || is_round,
                // The two are often rounded separately.
                Some(Hint::Diameter) => is(row.radius().map(|radius| 2.0 * radius), 0.05),
                Some(Hint::Ratio) => is(Some(1.0), 1e-9),
                Some(Hint::Eccentricity | Hint::Sides) => is(Some(0.0), 0.0),
                Some(Hint::Angle | Hint::Exponent | Hint::Harmless) | None => true,
            }
    };
    unread.iter().find(|column| !fits(column)).map(|(position, _)| *position)
}

/// The word by which a row calls its item something else than a circle.
fn other_shape(table: Evidence, row: &Row) -> Option<String> {
    let mut cells = table.columns.iter().zip(row.cells);
    let (_, word) = cells.find(|(column, cell)| {
        matches!(column, Column::Shape | Column::Kind)
            && ShapeWord::of(cell) == Some(ShapeWord::Oval)
    })?;
    Some(format!("the word {}", fold(word)))
}

/// Most authors call a superellipse's exponent n. So do those who number their rows.
fn check_exponent(table: Evidence, unread: &[Unread]) -> Parsed<()> {
    let exponent = unread.iter().find(|(_, hint)| *hint == Some(Hint::Exponent));
    let Some((at, _)) = exponent.filter(|_| table.has(Field::A) && !table.has(Field::P)) else {
        return Ok(());
    };
    let mut previous = None;
    let breaks_count = |row: &Row| {
        row.value(*at)
            .is_some_and(|now| previous.replace(now).map_or(now > 1.0, |was| now != was + 1.0))
    };
    if table.any_row(breaks_count) && table.any_row(|row| row.value(*at).is_some_and(|p| p != 2.0))
    {
        let what =
            format!("the items would be ellipses, but {} may be an exponent", table.quoted(*at));
        return Err(ambiguous(what, [Setting::Columns.choose(", with p for it or _ to skip it")]));
    }
    Ok(())
}

/// An egg without an angle lies level, unless the angle is under another heading or was left out.
fn check_eggs(table: Evidence, unread: &[Unread]) -> Parsed<()> {
    if !table.has_turning_items()
        || !table.has(Field::X)
        || table.columns.iter().any(|it| it.is_angle())
    {
        return Ok(());
    }
    // With no p beside it, `t` is as likely short for theta.
    let lone_t = table.position(Field::T).filter(|_| !table.has(Field::P));
    let candidate = |row: &Row| {
        let is_round = match row.of(Field::A) {
            None => row.radius().is_some() || row.of(Field::X).is_none(),
            a => a == row.of(Field::B),
        };
        let mut unknown = unread.iter().map(|(position, _)| *position);
        let unknown =
            unknown.find(|at| table.columns[*at] == Column::Unknown && row.value(*at).is_some());
        let t = lone_t.filter(|at| row.value(*at).is_some_and(|t| t != 0.0));
        unknown.filter(|_| !is_round || table.has(Field::P) || table.has(Field::T)).or(t)
    };
    if let Some((line, position)) = table.find(candidate) {
        let what = format!(
            "the {} have no theta, and column {} may be it",
            if table.has(Field::A) { "eggs" } else { "items" },
            position + 1
        );
        let flag = [Setting::Columns.choose(
            ", with theta for radians, theta_deg for degrees, t for a \
             distortion or _ to skip it",
        )];
        return Err(ambiguous(what, flag).at(line));
    }
    match table.columns.iter().position(|column| *column == Column::Major) {
        Some(major) => {
            let what = format!("no angle says which way {} points", table.quoted(major));
            Err(ambiguous(
                what,
                [Setting::Columns
                    .choose(", with a for the axis along x and b for the other, and --axes")],
            ))
        }
        None => Ok(()),
    }
}

/// What to say of centres with no size, where other columns make equal circles a poor guess.
pub fn missing_size(table: Evidence) -> Option<Fault> {
    if [Field::R, Field::Diameter, Field::A].iter().any(|size| table.has(*size)) {
        return None;
    }
    let unread = unread_columns(table);
    let numeric = |row: &Row| unread.iter().map(|(at, _)| *at).find(|at| row.value(*at).is_some());
    if let Some((_, position)) = table.find(numeric) {
        let what = format!("no heading gives a size, though {} may be one", table.quoted(position));
        return Some(ambiguous(
            what,
            [Setting::Columns.choose(", with r, diameter, or a and b for sizes, and _ to skip")],
        ));
    }
    let what = "the items have centres and angles but no shape";
    table
        .columns
        .iter()
        .any(|column| column.is_angle())
        .then(|| ambiguous(what, [Setting::Item.choose(" SPEC")]))
}

/// Refuses a radius that a file states for all centres, if it may be the container's.
pub fn check_common_radius(radius: &Number, placements: &[Placement]) -> Parsed<()> {
    check_not_points(radius)?;
    let is_within = |at: &Placement| at.x().value().hypot(at.y().value()) < radius.value();
    if placements.iter().all(is_within) {
        let what =
            format!("the radius {radius} takes in every centre, so it may be the container's");
        return Err(ambiguous(what, [Setting::Radius.choose(" with that of the circles")]));
    }
    Ok(())
}
