//! Reading the bytes of a file of any format.

use std::path::Path;

use super::binary::read_binary;
use super::detect::detect;
use super::error::{Parsed, ReadError, malformed};
use super::format::Format;
use super::loaded::Loaded;
use super::options::ReadOptions;
use super::strict::{ampl, lai, mueller, packomania};
use super::syntax::text;
use crate::formats::build::{Found, Reading, Request, apply_facts};
use crate::formats::infer::{Dialect, read_document, read_lists, read_printed, read_table};
use crate::formats::syntax::{Comment, comments_in, read_drawing};
use crate::problem::Document;

/// Reads each packing in a file's bytes, and gives it with the name to report it under.
///
/// Unless it `takes_several`, there is exactly one outcome.
pub fn read(
    bytes: Vec<u8>,
    name: &Path,
    options: &ReadOptions,
    takes_several: bool,
) -> Vec<(String, Result<Loaded, ReadError>)> {
    let found = find(bytes, Request { path: name, options, takes_several });
    let found = found.unwrap_or_else(|fault| vec![Found { number: None, loaded: Err(fault) }]);
    let named = |Found { number, loaded }| {
        let name = match number {
            Some(number) if options.pick.is_none() => format!("{}#{number}", name.display()),
            _ => name.display().to_string(),
        };
        let loaded = loaded.map_err(|fault| fault.in_file(&name));
        (name, loaded)
    };
    found.into_iter().map(named).collect()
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
    reading.spacing = instance.spacing().clone();
    reading.items = instance.items().to_vec();
    reading.placements = document.packing().map_or(Vec::new(), |all| all.placements().to_vec());
    reading.finish().map_err(|fault| fault.in_file(name.display()))
}

/// The one packing or instance in a file's bytes.
#[cfg(test)]
pub fn read_bytes(bytes: Vec<u8>, path: &Path, options: &ReadOptions) -> Parsed<Loaded> {
    find(bytes, Request { path, options, takes_several: false })?.remove(0).loaded
}

fn find(bytes: Vec<u8>, request: Request) -> Parsed<Vec<Found>> {
    if let Some(found) = read_binary(&bytes, request) {
        return found;
    }
    let mut notes = Vec::new();
    let mut text = text::decode(bytes, &mut notes)?;
    let preamble = text::take_preamble(&mut text);
    let above: Vec<Comment> = comments_in(&preamble).take(1_000).collect();
    let read = |text: &str| read_text(text, &above, request);
    // Text from a web page has no-break spaces, which YAML and JSON do not take for spaces.
    let mut found = read(&text).or_else(|fault| match text.contains('\u{a0}') {
        true => read(&text.replace('\u{a0}', " ")).map_err(|_| fault),
        false => Err(fault),
    })?;
    for loaded in found.iter_mut().flat_map(|found| &mut found.loaded) {
        loaded.notes.splice(..0, notes.iter().cloned());
    }
    Ok(found)
}

fn read_text(text: &str, above: &[Comment], request: Request) -> Parsed<Vec<Found>> {
    match request.options.from.unwrap_or_else(|| detect(text, request.path)) {
        format @ (Format::Svg | Format::Dxf) => read_drawing(text, format, request),
        format @ (Format::Json | Format::Yaml) => read_document(text, format, above, request),
        format => {
            request.one(text, |reading| parse(text, format, above, reading)).or_else(|fault| {
                let is_open = format == Format::Columns && request.options.from.is_none();
                is_open.then(|| read_printed(text, request)).flatten().unwrap_or(Err(fault))
            })
        }
    }
}

fn parse(text: &str, format: Format, above: &[Comment], reading: &mut Reading) -> Parsed<()> {
    read_format(text, format, above, reading)?;
    // A list has only its comments for a container or a count. A mapping has keys.
    let is_list = Dialect::of(text).is_some() || text.trim_start().starts_with('[');
    if is_list { apply_facts(above.iter().copied(), reading) } else { Ok(()) }
}

fn read_format(text: &str, format: Format, above: &[Comment], reading: &mut Reading) -> Parsed<()> {
    match format {
        Format::Json | Format::Yaml => unreachable!("`read_text` reads documents"),
        Format::Csv | Format::Tsv | Format::Columns => read_table(text, &[], reading),
        Format::Packomania => packomania::read_coordinates(text, reading),
        Format::Pck => packomania::read_submission(text, reading),
        Format::Pac => mueller::read_pac(text, reading),
        Format::Shp => mueller::read_shp(text, reading),
        Format::Lai => lai::read_lai(text, reading),
        Format::Mathematica => read_lists(text, Dialect::Mathematica, above, reading),
        Format::Ampl => ampl::read_data(text, reading),
        Format::Sol => Err(malformed("a .sol is read with the files that `export` put beside it")),
        Format::Svg | Format::Dxf | Format::Xlsx | Format::Npy | Format::Npz => {
            Err(malformed(format!("this is text, and no .{format} file")))
        }
    }
}
