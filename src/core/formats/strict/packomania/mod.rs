//! Eckard Specht's Packomania: coordinate files, and .pck submissions.

pub mod family;
pub mod radius;

use std::path::Path;

use crate::formats::ambiguity::Setting;
use crate::formats::build::{
    Columns, Field, Interpretation, Reading, check_not_points, fact, is_fact, read_fixed,
};
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::formats::syntax::{
    Comment, Line, Numerals, cells_of, comment_of, decode, is_numeral, lines, loose_cells,
};
use crate::formats::write::container_mapping;
use crate::problem::{ExactEgg, Item, Number, excerpt};
use family::{Family, Radii};

/// The family and the count that a file's comments give, or else its name.
pub fn family_of(text: &str, path: &Path) -> Option<(Family, usize)> {
    let in_comment = |(_, comment): Comment| {
        Family::of_name(comment.to_ascii_lowercase().strip_prefix("coordinates of ")?.trim_start())
    };
    let comments = || lines(text).take(1_000).filter_map(|line| Some((0, comment_of(line.text)?)));
    // Our own files state their container, and then the name says nothing.
    let by_name = || {
        let is_stated = comments().any(|(_, text)| fact(text, "container").is_some());
        Family::of_name(path.file_name()?.to_str()?).filter(|_| !is_stated)
    };
    comments().find_map(in_comment).or_else(by_name)
}

/// The first row and the order of the columns, if a text has Packomania's layout and no other.
pub fn own_layout(text: &str) -> Option<(Line<'_>, &'static str)> {
    let mut above = lines(text).map_while(|line| comment_of(line.text));
    // A comment that names a column otherwise may well mean another order.
    let reorders = |comment: &str| {
        let fields: Vec<_> = loose_cells(comment).filter_map(Field::named).collect();
        fields.len() > 1 && ![Field::X, Field::Y, Field::R].starts_with(&fields)
    };
    let first = lines(text).find(|line| comment_of(line.text).is_none())?;
    let cells = cells_of(first.text);
    let last = lines(text).last().map(|line| cells_of(line.text))?;
    let is_own = matches!(*cells.first()?, "0" | "1")
        && cells.iter().chain(&last).all(|cell| is_numeral(cell))
        && !above.any(|comment| !is_fact(comment) && reorders(comment));
    let order = ["index,x,y", "index,x,y,r"].get(cells.len().checked_sub(3)?)?;
    is_own.then_some((first, order))
}

pub fn read_coordinates(
    text: &str,
    (start, order): (Line, &str),
    reading: &mut Reading,
) -> Parsed<()> {
    let is_heading =
        |line: &Line| ["coordinates of", "x-coord"].iter().any(|it| line.text.contains(it));
    let used = lines(&text[..start.offset]).filter(is_heading).map(|line| line.number).collect();
    read_fixed(text, start, &Interpretation::plain(Columns::known(order)), used, reading)?;
    complete(family_of(text, reading.path), None, text, reading)
}

pub fn read_submission(text: &str, reading: &mut Reading) -> Parsed<()> {
    let mut top = lines(text).filter(|line| !cells_of(line.text).is_empty());
    let (Some(first), Some(author), Some(start)) = (top.next(), top.next(), top.next()) else {
        let what = "the file is cut off: a .pck has a radius, an author, and then its rows";
        return Err(malformed(what).at(text.lines().count()));
    };
    let radius = match cells_of(first.text)[..] {
        [only] => reading.number("radius", only).and_then(|r| Ok(ExactEgg::circle(r)?.a().clone())),
        _ => Err(malformed("expected the largest circle's radius alone")),
    };
    let radius = radius.map_err(|fault| fault.at(first.number))?;
    if cells_of(author.text).iter().all(|word| is_numeral(word)) {
        return Err(malformed("expected the author's name, not numbers").at(author.number));
    }
    reading
        .account
        .note(format!("read as a .pck, whose line {} is the largest radius", first.number));
    let order = if cells_of(start.text).len() > 2 { "x,y,r" } else { "x,y" };
    let meaning = match &reading.options.columns {
        Some(given) => Interpretation::given(given, reading)?,
        None => Interpretation::plain(Columns::known(order)),
    };
    read_fixed(text, start, &meaning, vec![first.number, author.number], reading)?;
    reading.account.leave_line(author.number, author.text);
    let largest = reading
        .items
        .iter()
        .filter_map(Item::radius)
        .max_by(|a, b| a.value().total_cmp(&b.value()));
    if let Some(largest) = largest.filter(|largest| !largest.equals(&radius)) {
        reading
            .account
            .warn(format!("the rows' radii were used: the largest is {largest}, not {radius}"));
    }
    complete(family_of("", reading.path), Some(radius), text, reading)
}

/// Adds what a file leaves to its name: the container, and the radii if the rows have none.
pub fn complete(
    named: Option<(Family, usize)>,
    stated: Option<Number>,
    text: &str,
    reading: &mut Reading,
) -> Parsed<()> {
    let rows = reading.placements.len().max(reading.items.len());
    if let Some((family, count)) = &named {
        let name = format!("{}{count}", family.prefix);
        if *count != rows {
            let what = format!(
                "{name} should have {count} rows, but has {rows}: is it cut off, or misnamed?"
            );
            return Err(malformed(what).at(text.lines().count()));
        }
        let is_stated = reading.container.is_some() || reading.options.container.is_some();
        let mapping = container_mapping(reading.container.get_or_insert(family.container()?));
        let what = format!("read as Packomania's {name}, whose container is {mapping}");
        if is_stated { reading.account.note(what) } else { reading.account.assume(what) }
    }
    if !reading.items.is_empty() || rows == 0 {
        return Ok(());
    }
    let radii = named.as_ref().map_or(Radii::Equal, |(family, _)| family.radii);
    if radii == Radii::Free {
        return Err(malformed("each row of this family needs its radius"));
    }
    let largest = largest_radius(radii, stated, named.is_some(), reading)?;
    check_not_points(&largest)?;
    reading.radius_is_spent = true;
    if radii == Radii::Equal {
        return reading.fill_with(&Item::circle(largest)?);
    }
    reading.account.assume(format!(
        "the radii are {}, from the smallest to the largest, and rounded up to {} places if irrational",
        radii.law(),
        radius::PLACES
    ));
    reading.spend((rows * largest.text().len()) as u64)?;
    reading.items = radius::circles(radii, &largest, rows)?;
    Ok(())
}

/// The largest radius: from `--radius`, the file, radius.txt beside it, or else the centres.
fn largest_radius(
    radii: Radii,
    stated: Option<Number>,
    is_named: bool,
    reading: &mut Reading,
) -> Parsed<Number> {
    if let (Some(given), Some(own)) = (&reading.options.radius, &stated) {
        reading.account.note(format!("--radius {given} replaces the file's radius, {own}"));
    }
    if let Some(radius) = reading.options.radius.clone().or(stated) {
        return Ok(radius);
    }
    let which = if radii == Radii::Equal { "radius" } else { "largest radius" };
    let listed = if is_named { listed_radius(reading)? } else { None };
    if let Some(radius) = listed {
        reading
            .account
            .assume(format!("the {which}, {radius}, comes from radius.txt beside the file"));
        return Ok(radius);
    }
    let given = reading.options.container.as_ref().filter(|given| given.size().is_some());
    let container = given.or(reading.container.as_ref()).ok_or_else(|| {
        let what = "the file has no radius, and no name such as cci19.txt to give its container";
        ambiguous(what, [Setting::Radius.choose(" R and --container SPEC")])
    })?;
    let radius = radius::largest_radius(radii, container, &reading.placements)?;
    reading.account.assume(format!(
        "the {which}, {radius}, was inferred as the greatest that fits: give --radius to test a claimed one"
    ));
    Ok(radius)
}

/// The row for this many circles in the radius.txt beside the file, if there is one.
fn listed_radius(reading: &Reading) -> Parsed<Option<Number>> {
    let open = reading.options.open_beside;
    let Some(bytes) = open.and_then(|open| open(&reading.path.with_file_name("radius.txt"))) else {
        return Ok(None);
    };
    let count = reading.placements.len();
    let look_up = || -> Parsed<Option<Number>> {
        let (text, count) = (decode(bytes?, &mut Vec::new())?, count.to_string());
        let row = lines(&text)
            .map(|line| cells_of(line.text))
            .find(|row| row.len() > 1 && row[0] == count);
        let radius = row.map(|row| Numerals::default().read(row[1])).transpose()?;
        radius.map(|radius| Ok(ExactEgg::circle(radius)?.a().clone())).transpose()
    };
    look_up().map_err(|fault| {
        let cause = excerpt(&fault.cause.to_string());
        malformed(format!("in radius.txt beside it: {cause}: mend that, or give --radius"))
    })
}
