//! What is read as it stands, and yet may not be all that the file means: columns of numbers
//! that are not used, rules that are not applied, and claims that the items contradict.

use super::remarks::{counted_shape, is_other_than_read, plural_shapes};
use crate::formats::account::Account;
use crate::formats::build::{
    Column, Field, HOLES, Reading, SHEET, ShapeWord, names_rotations, own_key, truth_of,
};
use crate::formats::infer::evidence::{Evidence, Row, is_near};
use crate::formats::infer::tree::MORE_NUMBERS;
use crate::formats::infer::words::{
    COUNTS, Hint, TURNING, WALLS, is_among, is_angle_unit, length_unit, names_any, names_count,
    names_gap, says, says_only, words_in,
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
        if table.columns[position] == Column::Unknown && named[position] == Column::Unknown {
            warn_of_our_key(table, position, account);
        }
        let may_count =
            !table.has(Field::X) && !table.has(Field::Count) && !says(heading, "id i idx index");
        let is_gap = names_gap(heading);
        if table.columns[position] == Column::Unknown
            && says(heading, "unit units")
            && says(heading, "r radius radii diameter size")
        {
            account.warn(format!("the units under {} were not applied", table.quoted(position)));
        }
        let role = match named[position] {
            _ if !table.columns[position].is_unread() => continue,
            Column::Index if may_count => "count copies",
            Column::Unknown if is_gap && table.options.sets_spacing => continue,
            Column::Unknown if is_gap => {
                "set a distance: give --clearance or --margin to apply one"
            }
            Column::Unknown if table.columns[position] == Column::Ignored => continue,
            Column::Unknown if may_count && says(heading, COUNTS) => "count copies",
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
            has_value |= value != Some(0.0) && holds_numbers(cell) && !is_date;
            offsets = [0, 1].map(|first| offsets[first] && value == Some(rows + first as f64));
            rows += 1.0;
            has_value && offsets == [false; 2]
        });
        // Further right, 1 and 2 are as likely two counts.
        let is_short = may_count && position > 0 && (2.0..4.0).contains(&rows);
        if has_value && (offsets == [false; 2] || is_short && named[position] != Column::Index) {
            account.warn(format!(
                "the numbers under {} were not used, though they may {role}",
                table.quoted(position)
            ));
        }
    }
}

/// Whether a cell is a number, or like `x4`, `rotate(90)` or a list of numbers.
fn holds_numbers(cell: &str) -> bool {
    let call = cell.split_once('(').filter(|(name, _)| name.chars().all(char::is_alphabetic));
    looks_numeric(call.map_or(cell, |(_, arguments)| arguments))
        || cell.strip_prefix(['x', '×']).is_some_and(|times| is_numeral(trim(times)))
        || cell == MORE_NUMBERS
}

/// Warns of a last part whose size and count are the sums of the others', whatever its label.
pub fn warn_of_totals(table: Evidence, account: &mut Account) {
    let size = table.columns.iter().position(|column| column.is_length());
    let Some(places) = size.zip(table.position(Field::Count)).filter(|_| !table.has(Field::X))
    else {
        return;
    };
    let (mut sums, mut last, mut rows) = ([0.0; 2], None, 0);
    table.any_row(|row| {
        if let (Some(size), Some(count)) = (row.value(places.0), row.value(places.1)) {
            let is_total = is_near(size, sums[0], 1e-9) && count == sums[1] && rows > 1;
            (sums, rows) = ([sums[0] + size, sums[1] + count], rows + 1);
            last = is_total.then_some(row.line);
        }
        false
    });
    if let Some(line) = last {
        account.warn(format!("line {line} was read as a part, but holds the sums of the others"));
    }
}

/// Warns of holes that are listed and not counted, and of items that lie on several sheets.
fn warn_of_our_key(table: Evidence, position: usize, account: &mut Account) {
    let mut first = None;
    let matters = match own_key(table.headings[position].as_ref()) {
        Some(HOLES) => table.any_row(|row| {
            let cell = row.text(position);
            cell.contains(['[', '(', '{', ';', '…']) && cell != "[]"
        }),
        Some(SHEET) if table.has(Field::X) => table.any_row(|row| {
            first.get_or_insert_with(|| row.text(position).to_owned()) != row.text(position)
        }),
        _ => false,
    };
    if matters {
        let heading = table.quoted(position);
        account
            .warn(format!("{heading} was not used, as it counts only in a file of our format 3"));
    }
}

/// Warns of remarks that the items contradict, or that set a rule. The items have been read.
pub fn warn_of_remarks(remarks: &[Comment], reading: &mut Reading) {
    let is_round = |item: &Item| ShapeWord::Oval.suits(item.shape());
    let are_round = reading.options.columns.is_none() && reading.items.iter().all(is_round);
    let calls_them_round =
        remarks.iter().any(|(_, text)| plural_shapes(text).any(ShapeWord::is_round));
    for (line, text) in remarks {
        let cells: Vec<&str> = text.split([',', ';', '\t']).take(50).map(trim).collect();
        // A spreadsheet has a label and its value in two cells.
        let pairs = cells.windows(2).filter(|it| is_numeral(it[1])).map(|it| it.join(": "));
        let statements = cells.iter().map(|it| it.to_string()).chain(pairs);
        let mut faults: Vec<String> =
            statements.filter_map(|it| fault_of_statement(&it, reading)).collect();
        let count = reading.items.len().max(reading.placements.len());
        if (text.starts_with(char::is_numeric) || fold(text).starts_with("packingof"))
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
        let counts_more = |it: &[String]| is_numeral(&it[0]) && it[1] == "more" && it[2] == "rows";
        if words.windows(3).any(counts_more) {
            faults.push("speaks of rows that the file lacks".into());
        }
        let named = words.iter().filter(|word| !is_among(word, "is are the column"));
        if named.map(String::as_str).eq(["r", "diameter"])
            && text.contains(['=', ':', ' '])
            && reading.options.columns.is_none()
        {
            faults.push("was not applied: give --columns, with diameter for that column".into());
        }
        if describes_circle(text, reading) {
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

/// Whether a remark gives a point and a radius, and not those of the container.
fn describes_circle(text: &str, reading: &Reading) -> bool {
    let words: Vec<&str> = loose_cells(text).take(100).collect();
    let value = |field| {
        let mut pairs = words.windows(2).filter(|pair| Field::named(pair[0]) == Some(field));
        pairs.find_map(|pair| pair[1].parse::<f64>().ok())
    };
    let Some(radius) = value(Field::R).filter(|_| !names_any(text, WALLS)) else { return false };
    let is_small = || reading.items.iter().filter_map(Item::radius).any(|it| it.value() >= radius);
    match value(Field::X).and(value(Field::Y)) {
        Some(_) => !says(text, "center centre origin") || is_small(),
        None => words.windows(2).any(|pair| pair.iter().all(|it| is_numeral(it))) && is_small(),
    }
}

/// What is wrong with a statement such as `sum of radii = 2.6`.
fn fault_of_statement(statement: &str, reading: &Reading) -> Option<String> {
    // A unit or some words may follow the number.
    let (statement, tail) =
        statement.split_at(statement.rfind(|it: char| it.is_ascii_digit())? + 1);
    if !tail.trim_start().chars().next().is_none_or(|it| it.is_alphabetic() || "(!.".contains(it)) {
        return None;
    }
    let (label, written) = trim(statement).rsplit_once([':', '=', ' '])?;
    let has_unit = words_in(tail).first().is_some_and(|word| length_unit(word).is_some());
    let is_gap = names_gap(label) || has_unit && says(tail, "between apart");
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
        () if is_gap && stated > 0.0 && !reading.options.sets_spacing => {
            return Some("may be a rule, and was not applied: give --clearance or --margin".into());
        }
        () if (says(label, "scale scaled multiplied") || fold(label).ends_with("unitsof"))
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
        () if !has_unit
            && has_only(
                "container box bin enclosing square side length size radius r of width height",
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
