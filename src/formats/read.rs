//! Reading a file of any format.

use std::path::Path;

use super::detect::detect;
use super::error::{Parsed, malformed};
use super::lists::{Dialect, read_lists};
use super::reading::Reading;
use super::table::{Comment, apply_facts, comments_in};
use super::{Columns, DecimalMark, Format, ReadError};
use super::{ampl, lai, mueller, native, packomania, table, text};
use crate::problem::{Container, Document, Number};

/// What the user says of a file. Whatever is absent is told from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub from: Option<Format>,
    /// Replaces the file's own container.
    pub container: Option<Container>,
    /// The radius of circles that are given by their centres.
    pub radius: Option<Number>,
    /// The order of a table's columns, in place of its header.
    pub columns: Option<Columns>,
    pub decimal: Option<DecimalMark>,
}

/// What a file holds, with a sentence for each thing that was inferred or left out.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub document: Document,
    pub notes: Vec<String>,
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let loaded = text::read_bytes(path).and_then(|bytes| read_bytes(bytes, path, options));
    loaded.map_err(|fault| fault.in_file(path.display()))
}

/// Applies `--container` and `--radius` to a document that came from elsewhere than [`read`].
pub fn settle(
    document: &Document,
    name: &Path,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let instance = document.instance();
    let mut reading = Reading::new(name, options);
    reading.name = instance.name().map(str::to_owned);
    reading.container = Some(instance.container().clone());
    reading.items = instance.items().to_vec();
    reading.placements = document.packing().map_or(Vec::new(), |all| all.placements().to_vec());
    reading.finish().map_err(|fault| fault.in_file(name.display()))
}

pub(super) fn read_bytes(bytes: Vec<u8>, path: &Path, options: &ReadOptions) -> Parsed<Loaded> {
    let mut notes = Vec::new();
    let mut text = text::decode(bytes, &mut notes)?;
    let preamble = text::take_preamble(&mut text);
    let above: Vec<Comment> = comments_in(&preamble).take(1_000).collect();
    let read = |text: &str| read_text(text, &above, path, options);
    // Text from a web page has no-break spaces, which YAML and JSON do not take for spaces.
    let mut loaded = read(&text).or_else(|fault| match text.contains('\u{a0}') {
        true => read(&text.replace('\u{a0}', " ")).map_err(|_| fault),
        false => Err(fault),
    })?;
    loaded.notes.splice(..0, notes);
    Ok(loaded)
}

fn read_text(text: &str, above: &[Comment], path: &Path, options: &ReadOptions) -> Parsed<Loaded> {
    let mut reading = Reading::new(path, options);
    let outcome = parse(text, above, &mut reading);
    if reading.numerals.second_reading() {
        drop(reading);
        let options = ReadOptions { decimal: Some(DecimalMark::Point), ..options.clone() };
        let mut loaded = read_text(text, above, path, &options)?;
        loaded.notes.push("commas in numbers mark thousands, as others have a point".into());
        return Ok(loaded);
    }
    outcome?;
    reading.numerals.check(text)?;
    reading.finish()
}

fn parse(text: &str, above: &[Comment], reading: &mut Reading) -> Parsed<()> {
    read_format(text, above, reading)?;
    // A list has only its comments for a container or a count. A mapping has keys.
    let is_list = Dialect::of(text).is_some() || text.trim_start().starts_with('[');
    if is_list { apply_facts(above.iter().copied(), reading) } else { Ok(()) }
}

fn read_format(text: &str, above: &[Comment], reading: &mut Reading) -> Parsed<()> {
    match reading.options.from.unwrap_or_else(|| detect(text, reading.path)) {
        Format::Json | Format::Yaml if Dialect::of(text) == Some(Dialect::Python) => {
            read_lists(text, Dialect::Python, above, reading)
        }
        Format::Yaml => native::read_yaml(text, reading),
        Format::Json => native::read_json(text, reading),
        Format::Csv | Format::Tsv | Format::Columns => table::read_table(text, &[], reading),
        Format::Packomania => packomania::read_coordinates(text, reading),
        Format::Pck => packomania::read_submission(text, reading),
        Format::Pac => mueller::read_pac(text, reading),
        Format::Shp => mueller::read_shp(text, reading),
        Format::Lai => lai::read_lai(text, reading),
        Format::Mathematica => read_lists(text, Dialect::Mathematica, above, reading),
        Format::Ampl => ampl::read_data(text, reading),
        Format::Sol => Err(malformed("a .sol is read with the files that `export` put beside it")),
    }
}
