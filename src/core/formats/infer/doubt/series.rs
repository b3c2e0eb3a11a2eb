//! Whether a table's rows are the items of one packing.

use std::collections::HashMap;

use crate::formats::account::{Account, Loaded};
use crate::formats::ambiguity::{Remedy, Setting};
use crate::formats::build::{Column, Field, Found, ONLY_THE_ROWS};
use crate::formats::error::{Parsed, ambiguous};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::infer::words::{FRAMES, GROUPS, ROUNDS, is_among, words_in};
use crate::formats::syntax::fold;
use crate::geometry::Vector;

/// How many items of the first group are compared with the other groups.
const SAMPLE: usize = 32;

const ONE_TO_A_ROW: [Remedy; 2] =
    [Remedy::Edit("one item to a row"), Setting::Columns.choose(" with _ to skip them")];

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
        && (is(FRAMES)
            || is(ROUNDS) && are_equal
            || groups_coincide(table, &|row| row.text(position).to_owned()))
    {
        let what =
            format!("{} may part the rows into {} packings", table.quoted(position), counts.len());
        return Err(ambiguous(
            what,
            [
                Setting::Rows.choose(" with the lines of one"),
                Setting::Columns.choose(" with _ for that column"),
            ],
        ));
    }
    Ok(())
}

/// Whether an item of the first group overlaps one of another by more than any solver's error.
fn groups_coincide(table: Evidence, group: &dyn Fn(&Row) -> String) -> bool {
    let inner_disc = |row: &Row| {
        let common =
            || table.options.item.as_ref().map(|it| 0.4 * it.item.shape().nearest().area().sqrt());
        let radius =
            row.radius().or_else(|| Some(row.of(Field::A)?.min(row.of(Field::B)?))).or_else(common);
        Some([row.of(Field::X)?, row.of(Field::Y)?, radius?])
    };
    let (mut first, mut sample) = (None, Vec::new());
    table.any_row(|row| {
        if *first.get_or_insert_with(|| group(row)) == group(row) {
            sample.extend(inner_disc(row));
        }
        sample.len() == SAMPLE
    });
    table.any_row(|row| {
        first != Some(group(row))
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
            let flag = [
                Setting::Rows.choose(" FROM-TO without it, and --container for it"),
                Setting::Columns.choose(" with _ for its type"),
            ];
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
    let is_unheaded = |at: usize| table.headings.get(at).is_some_and(String::is_empty);
    let starts: Vec<usize> =
        (1..table.headings.len()).filter(|at| (*at..at + 3).all(is_unheaded)).take(64).collect();
    let second_row = |row: &Row| {
        starts.iter().copied().find(|at| (*at..at + 3).all(|it| row.value(it).is_some()))
    };
    if let Some((line, at)) = (!starts.is_empty()).then(|| table.find(second_row)).flatten() {
        let what = format!("the numbers from {} may be one more item", table.quoted(at));
        return Err(ambiguous(what, ONE_TO_A_ROW).at(line));
    }
    for suffix in ['1', '2'] {
        if let [Some(x), Some(_), Some(_)] =
            [Field::X, Field::Y, Field::R].map(|it| find(it, suffix))
        {
            let what = format!("the columns from {} may hold more items", table.quoted(x));
            return Err(ambiguous(what, ONE_TO_A_ROW));
        }
    }
    Ok(())
}

/// Warns if a file's packings may be the parts of one.
///
/// Rival packings fill the same room, so most centres of one lie in the items of the next.
pub fn warn_of_parts(found: &mut [Found]) {
    let discs = |loaded: &Loaded| -> Vec<(Vector, f64)> {
        let placements = loaded.document.packing().map_or(&[][..], |it| it.placements());
        let radii = loaded.document.instance().items().iter();
        let radii = radii.map(|it| (it.shape().nearest().area() / std::f64::consts::PI).sqrt());
        placements.iter().map(|at| at.pose().center).zip(radii).collect()
    };
    let all: Vec<&Loaded> = found.iter().flat_map(|it| &it.loaded).take(SAMPLE).collect();
    let (mut tried, mut covered) = (0, 0);
    for pair in all.windows(2) {
        let [one, other] = [pair[0], pair[1]].map(|it| it.document.instance());
        // The same items twice are two states of one packing.
        if one.container() != other.container()
            || one.items().len() > 2 && one.items() == other.items()
        {
            return;
        }
        let [one, other] = [pair[0], pair[1]].map(discs);
        for (guests, hosts) in [(&one, &other), (&other, &one)] {
            for (at, _) in guests.iter().take(SAMPLE) {
                tried += 1;
                covered += usize::from(hosts.iter().any(|(center, r)| (at - center).norm() < *r));
            }
        }
    }
    if tried > 0 && 2 * covered <= tried {
        for Loaded { account, .. } in found.iter_mut().flat_map(|it| &mut it.loaded) {
            account.assume("the file's sets of items were taken for separate packings");
            account.warn("the file's other items were not checked against these, though they may be of one packing");
        }
    }
}

/// Refuses blocks of rows that blank lines or comments part, if they lie on each other.
pub fn check_blocks(table: Evidence, account: &mut Account) -> Parsed<()> {
    let (mut starts, mut previous, mut rows) = (Vec::new(), None, 0);
    table.any_row(|row| {
        starts.extend(
            previous.replace(row.line).is_some_and(|line| row.line > line + 1).then_some(row.line),
        );
        rows += 1;
        false
    });
    // A file whose line ends were doubled has a block for each row.
    if starts.is_empty() || 2 * (starts.len() + 1) > rows || !table.has(Field::X) {
        return Ok(());
    }
    let blocks = starts.len() + 1;
    if groups_coincide(table, &|row| starts.partition_point(|start| *start <= row.line).to_string())
    {
        let what =
            format!("the {blocks} blocks of rows lie on each other, so each may be a packing");
        return Err(ambiguous(what, ONLY_THE_ROWS).at(starts[0]));
    }
    account.assume(format!("{blocks} blocks of rows were read as one packing"));
    Ok(())
}
