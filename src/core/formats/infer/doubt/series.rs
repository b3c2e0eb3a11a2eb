//! Whether a table's rows are the items of one packing.

use std::collections::HashMap;

use crate::formats::build::{Column, Field};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::infer::words::{is_among, words_in};
use crate::formats::syntax::fold;

/// A simulation's log has all its items once for each of these.
const FRAMES: &str = "frame timestep snapshot run trial";
/// These may also be the round in which an item was placed, and rounds differ in size.
const ROUNDS: &str = "step iteration iter epoch";
/// These are harmless, unless the groups that they make lie on top of each other.
const GROUPS: &str = "time generation gen seed bin sheet plate page solution packing config \
                      configuration instance n";
/// How many items of the first group are compared with the other groups.
const SAMPLE: usize = 32;

pub fn check_one_packing(table: Evidence) -> Parsed<()> {
    if !table.has(Field::X) {
        return Ok(());
    }
    check_container_row(table)?;
    check_side_by_side(table)?;
    (0..table.headings.len()).try_for_each(|position| check_series(table, position))
}

fn check_series(table: Evidence, position: usize) -> Parsed<()> {
    let mut words = words_in(&table.headings[position]);
    words.retain(|word| !is_among(word, "id index idx no number"));
    let is = |list| is_among(&words.concat(), list);
    // Only the first column of a name is examined, since each takes a pass over the rows.
    if !(is(FRAMES) || is(ROUNDS) || is(GROUPS))
        || table.headings[..position].contains(&table.headings[position])
    {
        return Ok(());
    }
    let mut counts = HashMap::<String, usize>::new();
    table.any_row(|row| {
        *counts.entry(row.text(position).into()).or_default() += 1;
        false
    });
    let are_equal = counts.values().min() == counts.values().max();
    if counts.len() > 1
        && counts.values().all(|count| *count > 1)
        && (is(FRAMES) || is(ROUNDS) && are_equal || groups_coincide(table, position))
    {
        let what =
            format!("{} may part the rows into {} packings", table.quoted(position), counts.len());
        return Err(ambiguous(what, "the rows of one, or --columns with _ for that column"));
    }
    Ok(())
}

/// Whether an item of the first group overlaps one of another by more than any solver's error.
fn groups_coincide(table: Evidence, position: usize) -> bool {
    let inner_disc = |row: &Row| {
        let radius = row.radius().or_else(|| Some(row.of(Field::A)?.min(row.of(Field::B)?)));
        Some([row.of(Field::X)?, row.of(Field::Y)?, radius?])
    };
    let (mut first, mut sample) = (None, Vec::new());
    table.any_row(|row| {
        if first.get_or_insert_with(|| row.text(position).to_owned()) == row.text(position) {
            sample.extend(inner_disc(row));
        }
        sample.len() == SAMPLE
    });
    table.any_row(|row| {
        first.as_deref() != Some(row.text(position))
            && inner_disc(row).is_some_and(|[x, y, r]| {
                sample.iter().any(|[u, v, s]| (x - u).hypot(y - v) < 0.6 * (r + s))
            })
    })
}

fn check_container_row(table: Evidence) -> Parsed<()> {
    let is_container = |row: &Row| {
        is_among(&fold(row.cell(Column::Kind)), "container boundary enclosure").then_some(())
    };
    match table.columns.contains(&Column::Kind).then(|| table.find(is_container)).flatten() {
        Some((line, ())) => {
            let flag = "--container in place of the row, or --columns with _ for its type";
            Err(ambiguous("this row may be the container, and no item", flag).at(line))
        }
        None => Ok(()),
    }
}

/// A sheet may continue its table to the right, and pandas then writes `x.1`, `y.1` and `r.1`.
fn check_side_by_side(table: Evidence) -> Parsed<()> {
    let find = |field, suffix: char| {
        let names = |heading: &String| heading.strip_suffix(suffix).and_then(Field::named);
        table.headings.iter().position(|heading| names(heading) == Some(field))
    };
    for suffix in ['1', '2'] {
        if let [Some(x), Some(_), Some(_)] =
            [Field::X, Field::Y, Field::R].map(|it| find(it, suffix))
        {
            let what = format!("the columns from {} may hold more items", table.quoted(x));
            return Err(ambiguous(what, "one item to a row, or --columns with _ to skip them"));
        }
    }
    Ok(())
}
