//! One drawing, several at once, and those that a parts list names.

use std::path::Path;

use super::build::{Found, Reading, Record, Request, Take};
use super::detect::{detect, detect_binary};
use super::error::{Parsed, malformed};
use super::format::Format;
use super::infer::{read_drawing, read_parts};
use super::options::{DrawnAs, ReadOptions};
use super::syntax::{Drawing, decode, is_svg, parse_dxf, parse_svg};
use crate::problem::digits::figures;

/// Reads a drawing, with any others that the options name. `--pick` says what of each to take.
pub fn read_drawings(format: Format, text: &str, request: Request) -> Parsed<Vec<Found>> {
    let Request { path, options, .. } = request;
    let mut reading = Reading::new(path, options);
    let drawing = parse(format, text, &mut reading)?;
    if options.more_drawings.is_empty() {
        read_drawing(&drawing, &mut reading)?;
    } else if options.drawn_as == Some(DrawnAs::Nest) {
        return Err(malformed("several drawings are parts, and no nest"));
    } else {
        let push = |path: &Path| {
            let name = path.file_stem().map(|stem| stem.to_string_lossy().into());
            move |mut record: Record, reading: &mut Reading| {
                record.name.clone_from(&name);
                reading.push(record)
            }
        };
        read_parts(&drawing, &mut reading, &mut push(path))?;
        for other in &options.more_drawings {
            parts_in(other, &mut reading, &mut push(other))?;
        }
    }
    Ok(vec![Found { number: None, loaded: Ok(reading.finish()?) }])
}

/// Gives the parts of the drawing in another file than the reading's own.
pub fn parts_in(path: &Path, reading: &mut Reading, take: Take) -> Parsed<()> {
    let ReadOptions { open_beside, .. } = reading.options;
    let outer = std::mem::take(&mut reading.account);
    let mut read = || {
        let open = open_beside.ok_or_else(|| malformed("only a file can name a drawing"))?;
        let bytes = open(path).ok_or_else(|| malformed("there is no such file"))??;
        detect_binary(&bytes)?;
        let text = decode(bytes, &mut reading.account.notes)?;
        read_parts(&parse(detect(&text, path), &text, reading)?, reading, take)
    };
    let outcome = read();
    let own = std::mem::replace(&mut reading.account, outer);
    reading.account.absorb(own, &path.display().to_string());
    outcome.map_err(|fault| malformed(fault.in_file(path.display()).to_string()))
}

fn parse(format: Format, text: &str, reading: &mut Reading) -> Parsed<Drawing> {
    // Beside a workbook, `--pick` names its sheet.
    let pick = reading.options.pick.as_deref().filter(|_| !reading.has_stored_numbers);
    let Reading { units, account, .. } = reading;
    let drawing = match format {
        Format::Dxf => parse_dxf(text, pick, units.first.as_ref()),
        _ if is_svg(text) || format == Format::Svg => parse_svg(text, pick, units.first.as_ref()),
        _ => Err(malformed("this is no SVG or DXF, and only drawings are read together")),
    }?;
    match (&drawing.unit, &units.first) {
        (Some(own), Some(first)) if own.compare(first).is_ne() => account.assume(format!(
            "its unit of {} mm was converted to the first drawing's, of {} mm",
            figures(own.value()),
            figures(first.value())
        )),
        (Some(own), None) => units.first = Some(own.clone()),
        (own, _) => units.are_some_unstated |= own.is_none(),
    }
    if units.are_some_unstated && units.first.is_some() {
        account.warn("some drawings state a unit and some do not: those were not converted");
    }
    Ok(drawing)
}
