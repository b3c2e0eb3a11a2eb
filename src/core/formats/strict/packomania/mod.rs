//! Eckard Specht's Packomania: coordinate files, and .pck submissions.

pub mod family;
pub mod radius;

use std::path::Path;

use crate::formats::build::{Reading, fact};
use crate::formats::error::{Parsed, ambiguous, malformed};
use crate::formats::infer::{Head, check_not_points, read_plain, read_table};
use crate::formats::syntax::{Body, Numerals, cells_of, decode, is_numeral, lines};
use crate::formats::write::container_mapping;
use crate::problem::{ExactEgg, Item, Number, excerpt};
use family::{Family, Radii};

/// The family and the count that a file's comments give, or else its name.
pub fn identify(text: &str, path: &Path) -> Option<(Family, usize)> {
    let in_comment = |(_, comment): &(usize, &str)| {
        Family::of_name(comment.to_ascii_lowercase().strip_prefix("coordinates of ")?.trim_start())
    };
    let head = Head::of(text);
    // Our own files state their container, and then the name says nothing.
    let by_name = || {
        let is_stated = head.comments.iter().any(|(_, text)| fact(text, "container").is_some());
        Family::of_name(path.file_name()?.to_str()?).filter(|_| !is_stated)
    };
    head.comments.iter().find_map(in_comment).or_else(by_name)
}

pub fn read_coordinates(text: &str, reading: &mut Reading) -> Parsed<()> {
    let first = Head::of(text).first_row.map_or(Vec::new(), |line| cells_of(line.text));
    let is_numbered = first.first().is_none_or(|cell| cell.bytes().all(|b| b.is_ascii_digit()));
    let named = identify(text, reading.path);
    reading.radii_follow_order =
        named.as_ref().is_some_and(|(family, _)| family.radii != Radii::Equal);
    read_table(text, if is_numbered { &["index,x,y", "index,x,y,r"] } else { &[] }, reading)?;
    complete(named, None, text, reading)
}

/// Whether a text starts with a lone number, then a line of words, then a row.
pub fn is_submission(text: &str) -> bool {
    let start: Vec<Vec<&str>> = lines(text).take(3).map(|line| cells_of(line.text)).collect();
    matches!(&start[..], [radius, author, row]
        if matches!(radius[..], [only] if is_numeral(only) && only.contains(['.', ',']))
            && !author.is_empty() && !author.iter().any(|word| is_numeral(word))
            && (2..=3).contains(&row.len()) && Head::of(&text[text.find('\n').unwrap_or(0)..]).header.is_none())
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
    reading.note(format!("read as a .pck, whose line {} is the largest radius", first.number));
    let body = Body::from(text, start);
    read_plain(body, Some(2), &["x,y", "x,y,r"], &[], reading)?;
    let largest = reading
        .items
        .iter()
        .filter_map(Item::radius)
        .max_by(|a, b| a.value().total_cmp(&b.value()));
    if let Some(largest) = largest.filter(|largest| !largest.equals(&radius)) {
        reading.note(format!("the rows' radii were used: the largest is {largest}, not {radius}"));
    }
    complete(identify("", reading.path), Some(radius), text, reading)
}

/// Adds what a file leaves to its name: the container, and the radii if the rows have none.
fn complete(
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
        let container = reading.container.get_or_insert(family.container()?);
        let mapping = container_mapping(container);
        reading.note(format!("read as Packomania's {name}, whose container is {mapping}"));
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
    reading.note(format!(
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
        reading.note(format!("--radius {given} replaces the file's radius, {own}"));
    }
    if let Some(radius) = reading.options.radius.clone().or(stated) {
        return Ok(radius);
    }
    let which = if radii == Radii::Equal { "radius" } else { "largest radius" };
    let listed = if is_named { listed_radius(reading)? } else { None };
    if let Some(radius) = listed {
        reading.note(format!("the {which}, {radius}, comes from radius.txt beside the file"));
        return Ok(radius);
    }
    let given = reading.options.container.as_ref().filter(|given| given.size().is_some());
    let container = given.or(reading.container.as_ref()).ok_or_else(|| {
        let what = "the file has no radius, and no name such as cci19.txt to give its container";
        ambiguous(what, "--radius R and --container SPEC")
    })?;
    let radius = radius::largest_radius(radii, container, &reading.placements)?;
    reading.note(format!(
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
