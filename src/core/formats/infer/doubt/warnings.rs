//! What is read as it stands, and yet may not be all that the file means: columns of numbers
//! that are not used, rules that are not applied, and claims that the items contradict.

use super::remarks::{counted_shape, is_other_than_read, plural_shapes};
use crate::formats::account::Account;
use crate::formats::build::{Column, Field, Reading, ShapeWord, names_rotations, truth_of};
use crate::formats::infer::evidence::{Evidence, Row};
use crate::formats::infer::words::{
    GAPS, Hint, TURNING, WALLS, is_among, is_angle_unit, names_any, names_count, says, says_only,
    words_in,
};
use crate::formats::syntax::{Comment, DATE, fold, is_numeral, looks_numeric, loose_cells, trim};
use crate::geometry::Vector;
use crate::problem::digits::measure;
use crate::problem::{Item, Number, excerpt};

/// Warns of each unused column of numbers, unless it is known to have no say in a packing.
pub fn warn_of_columns(table: Evidence, account: &mut Account) {
    let named = table.named_columns();
    for (position, heading) in table.headings.iter().enumerate().take(64) {
        let is_label = matches!(table.columns[position], Column::Unknown | Column::Of(Field::Name));
        let names_another = |row: &Row| {
            let word = row
                .text(position)
                .split([' ', '_', '-'])
                .next()
                .filter(|it| it.starts_with(char::is_alphabetic));
            word.and_then(ShapeWord::in_prose).is_some_and(|named| is_other_than_read(table, named))
        };
        // Labels are alike, so the first rows tell.
        let mut rows = 0..100;
        if is_label
            && table.options.item.is_none()
            && !table.lists_polygons()
            && table
                .find(|row| {
                    if names_another(row) {
                        Some(true)
                    } else {
                        rows.next().is_none().then_some(false)
                    }
                })
                .is_some_and(|it| it.1)
        {
            account.warn(format!(
                "{} names other shapes than the ones that were read",
                table.quoted(position)
            ));
        }
        let may_count =
            !table.has(Field::X) && !table.has(Field::Count) && !says(heading, "id i idx index");
        let is_gap = says_only(heading, GAPS);
        let role = match named[position] {
            _ if !table.columns[position].is_unread() => continue,
            Column::Index if may_count => "count copies",
            Column::Unknown if is_gap && table.options.sets_spacing => continue,
            Column::Unknown if is_gap => {
                "set a distance: give --clearance or --margin to apply one"
            }
            Column::Unknown if table.columns[position] == Column::Ignored => continue,
            Column::Unknown if Hint::of(heading) == Some(Hint::Harmless) => continue,
            Column::Unknown if may_count => "count copies or set a rule",
            Column::Unknown => "change the items or set a rule",
            _ => continue,
        };
        // Zeros and dates say nothing, and nor do the rows' own numbers.
        let (mut rows, mut has_value, mut offsets) = (0.0, false, [true; 2]);
        table.any_row(|row| {
            let value = row.value(position);
            let cell = row.text(position);
            let is_date =
                cell == DATE || value.is_none() && cell.matches(['-', '/', ':', '.']).count() > 1;
            has_value |= value != Some(0.0) && looks_numeric(cell) && !is_date;
            offsets = [0, 1].map(|first| offsets[first] && value == Some(rows + first as f64));
            rows += 1.0;
            has_value && offsets == [false; 2]
        });
        if has_value && offsets == [false; 2] {
            account.warn(format!(
                "the numbers under {} were not used, though they may {role}",
                table.quoted(position)
            ));
        }
    }
}

/// Warns of remarks that the items contradict, or that set a rule. The items have been read.
pub fn warn_of_remarks(remarks: &[Comment], reading: &mut Reading) {
    let is_round = |item: &Item| ShapeWord::Oval.suits(item.shape());
    let are_round = reading.options.columns.is_none() && reading.items.iter().all(is_round);
    let calls_them_round =
        remarks.iter().any(|(_, text)| plural_shapes(text).any(ShapeWord::is_round));
    for (line, text) in remarks {
        let statements = text.split([',', ';']).take(50);
        let mut faults: Vec<String> =
            statements.filter_map(|it| fault_of_statement(it, reading)).collect();
        let count = reading.items.len().max(reading.placements.len());
        if text.starts_with(char::is_numeric)
            && counted_shape(text).is_some_and(|(stated, _)| stated != count)
        {
            faults.push(format!("is contradicted: there are {count} items"));
        }
        let words = words_in(text);
        let is_of_polygons = |pair: &[String]| {
            pair[1] == "packing" && ShapeWord::in_prose(&pair[0]).is_some_and(|it| !it.is_round())
        };
        let names_others = plural_shapes(text).next().is_some()
            || words.windows(2).any(is_of_polygons)
            || says(text, "apothem inradius") && says(text, "r");
        let is_wall = says(text, "center centre origin") || names_any(text, WALLS);
        let has_value = |field| {
            text.split([',', ';']).any(|it| {
                it.rsplit_once('=').is_some_and(|(key, value)| {
                    loose_cells(key).last().and_then(Field::named) == Some(field)
                        && is_numeral(value)
                })
            })
        };
        if !is_wall && [Field::X, Field::Y, Field::R].into_iter().all(has_value) {
            faults.push("may be one more item, and was not read".into());
        }
        if are_round && !calls_them_round && names_others {
            faults.push("speaks of other items than the circles or ellipses that were read".into());
        }
        let (key, value) = text.split_once([':', '=']).unwrap_or_default();
        let is_free = truth_of(value) == Some(!says(key, "no fixed lock locked"));
        if (names_rotations(key) || says_only(key, TURNING))
            && !is_free
            && !is_angle_unit(value)
            && reading.options.rotations.is_none()
            && reading
                .items
                .iter()
                .any(|item| item.radius().is_none() && item.rotations().is_none())
        {
            faults.push("may limit the angles, and was not applied: give --rotations".into());
        }
        let place = if *line > 0 { format!("line {line}: ") } else { String::new() };
        for fault in faults {
            reading.account.warn(format!("{place}`{}` {fault}", excerpt(trim(text))));
        }
    }
}

/// What is wrong with a statement such as `sum of radii = 2.6`.
fn fault_of_statement(statement: &str, reading: &Reading) -> Option<String> {
    let (label, written) = trim(statement).rsplit_once([':', '=', ' '])?;
    let stated = written.parse::<Number>().ok()?.value();
    let (digits, power) = written.split_once(['e', 'E']).unwrap_or((written, "0"));
    let places = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    // A claim may be rounded, or have been summed in floats.
    let slack = 10f64.powi(power.parse::<i32>().unwrap_or(0) - places) + 1e-12 * stated.abs();
    let words = words_in(label);
    let has_only = |list: &str| words.iter().all(|word| is_among(word, list));
    let radii = || reading.items.iter().map(|item| item.radius().map(Number::value));
    let count = reading.items.len().max(reading.placements.len());
    let found = match () {
        () if says_only(label, GAPS) && stated > 0.0 && !reading.options.sets_spacing => {
            return Some("may be a rule, and was not applied: give --clearance or --margin".into());
        }
        () if (says(label, "scale") || fold(label).ends_with("unitsof"))
            && stated != 1.0
            && !says(label, "noise step time log") =>
        {
            return Some("may scale some of the lengths, and was not applied".into());
        }
        () if names_count(label) || fold(label) == "count" => {
            (stated != count as f64).then(|| format!("there are {count} items"))
        }
        () if says(label, "sum total")
            && says(label, "r radii radius")
            && has_only("sum total of the r radii radius best final claimed") =>
        {
            let sum = radii().sum::<Option<f64>>().filter(|_| !reading.items.is_empty())?;
            ((sum - stated).abs() > slack).then(|| format!("the radii sum to {}", measure(sum)))
        }
        () if has_only(
            "container box bin enclosing square side length size radius width height",
        ) =>
        {
            let needed = least_size(label, reading)?;
            (needed > stated + slack).then(|| format!("the items need {}", measure(needed)))
        }
        () => None,
    };
    found.map(|found| format!("is contradicted: {found}"))
}

/// A lower bound on the length of the container that a label names.
fn least_size(label: &str, reading: &Reading) -> Option<f64> {
    let container = reading.options.container.as_ref().or(reading.container.as_ref())?;
    let discs = || {
        let radius = |item: &Item| item.radius().map_or(0.0, Number::value);
        reading.placements.iter().map(|at| at.pose().center).zip(reading.items.iter().map(radius))
    };
    let most =
        |of: &dyn Fn(Vector) -> f64| discs().map(|(at, radius)| of(at) + radius).reduce(f64::max);
    let span = |axis: usize| Some(most(&|at| at[axis])? + most(&|at| -at[axis])?);
    let is_container = says(label, "container box bin enclosing square");
    match container.shape().walls() {
        0 if !(is_container && says(label, "radius")) => None,
        0 if container.has_free_center() => Some(span(0)?.max(span(1)?) / 2.0),
        0 => most(&|at| (at - container.center_point()).norm()),
        4 if !container.turn().is_zero() || reading.options.item.is_some() && !is_container => None,
        4 if says(label, "width") => span(0),
        4 if says(label, "height") => span(1),
        4 if says(label, "side") || is_container && says(label, "size") => {
            Some(span(0)?.max(span(1)?))
        }
        _ => None,
    }
}
