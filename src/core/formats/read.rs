//! The pipeline: decode, detect, parse, interpret, build.

use std::path::Path;
use std::sync::Arc;

use clap::ValueEnum;

use super::account::{Account, Input, Loaded};
use super::ambiguity::{Remedy, Setting};
use super::detect::{detect, detect_binary};
use super::drawings::{parts_in, read_drawings};
use super::error::{Parsed, ReadError, malformed};
use super::format::Format;
use super::options::{Anchor, AngleUnit, ReadOptions};
use super::spec::{parse_container, parse_item};
use super::strict::{ampl, lai, mueller, nesting, packomania};
use crate::formats::build::{Found, Reading, Request};
use crate::formats::infer::{
    read_arrays, read_literal, read_table, read_table_of_family, read_workbook,
};
use crate::formats::strict::{
    is_our_document, is_our_text, own_header, own_layout, read_json, read_own_table, read_polypack,
    read_yaml,
};
use crate::formats::syntax::{
    Archive, Literal, decode, has_yaml_comment, is_svg, opening, parse_literal, parse_npy,
    parse_npz, with_plain_spaces, without_markdown, without_preamble,
};
use crate::problem::Document;

/// A larger file is not kept for trying other conventions.
const MOST_KEPT_BYTES: usize = 4 << 20;

/// Reads each packing in a file's bytes, and gives it with the name to report it under.
///
/// Unless it `takes_several`, there is exactly one outcome.
pub fn read(
    bytes: Vec<u8>,
    name: &Path,
    options: &ReadOptions,
    takes_several: bool,
) -> Vec<(String, Result<Loaded, ReadError>)> {
    let kept: Option<Arc<[u8]>> = (bytes.len() <= MOST_KEPT_BYTES).then(|| bytes[..].into());
    let found = find(bytes, Request { path: name, options, takes_several, parts_in });
    let found = found.unwrap_or_else(|fault| vec![Found { number: None, loaded: Err(fault) }]);
    let finish = |Found { number, loaded }| {
        let number = number.filter(|_| options.pick.is_none()).map(|it: usize| it.to_string());
        let file = format!(
            "{}{}",
            name.display(),
            number.as_ref().map_or(String::new(), |it| format!("#{it}"))
        );
        let loaded = loaded.and_then(|mut loaded| {
            let account = &mut loaded.account;
            options.strict.then(|| account.check_empty()).transpose()?;
            if let Some(bytes) = kept.clone().filter(|_| !account.alternatives.is_empty()) {
                let options = ReadOptions {
                    pick: number.or(options.pick.clone()),
                    strict: false,
                    ..options.clone()
                };
                account.input = Some(Arc::new(Input { bytes, path: name.to_owned(), options }));
            }
            Ok(loaded)
        });
        (file.clone(), loaded.map_err(|fault| fault.in_file(file)))
    };
    found.into_iter().map(finish).collect()
}

/// A file's document under each other common convention than the assumed ones.
pub fn alternatives(account: &Account) -> impl Iterator<Item = (&Remedy, Document)> {
    account.alternatives.iter().filter_map(|remedy| {
        let (Remedy::Set(setting, value), Some(input)) = (remedy, &account.input) else {
            return None;
        };
        let mut options = input.options.clone();
        match setting {
            Setting::Angles => options.angles = AngleUnit::from_str(value, true).ok(),
            Setting::Anchor => options.anchor = Anchor::from_str(value, true).ok(),
            Setting::Item => options.item = parse_item(value).ok(),
            Setting::Container => options.container = parse_container(value).ok(),
            _ => return None,
        }
        Some((remedy, read_bytes(input.bytes.to_vec(), &input.path, &options).ok()?.document))
    })
}

/// Applies `--container` and `--radius` to a document that came from elsewhere than [`read`].
pub fn settle(
    document: &Document,
    name: &Path,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let mut reading = Reading::new(name, options);
    reading.adopt(document);
    reading.finish().map_err(|fault| fault.in_file(name.display()))
}

/// The one packing or instance in a file's bytes.
pub fn read_bytes(bytes: Vec<u8>, path: &Path, options: &ReadOptions) -> Parsed<Loaded> {
    find(bytes, Request { path, options, takes_several: false, parts_in })?.remove(0).loaded
}

fn find(mut bytes: Vec<u8>, request: Request) -> Parsed<Vec<Found>> {
    let (options, mut notes, mut text) = (request.options, Vec::new(), String::new());
    let format = match detect_binary(&bytes)? {
        Some(format) => format,
        None => {
            text = decode(std::mem::take(&mut bytes), &mut notes)?;
            match options.from.unwrap_or_else(|| detect(&text, request.path)) {
                format @ (Format::Xlsx | Format::Npy | Format::Npz) => {
                    return Err(malformed(format!("this is text, and no .{format} file")));
                }
                format if options.rows.is_none() => format,
                // Beside an instance of ours, `--rows` is meant for the file of `--start`.
                format @ (Format::Yaml | Format::Json) if is_our_text(&text) => format,
                _ => Format::Columns,
            }
        }
    };
    let mut found = interpret(format, &bytes, &text, request)?;
    for Loaded { account, .. } in found.iter_mut().flat_map(|found| &mut found.loaded) {
        account.notes.splice(..0, notes.iter().cloned());
        // A table's delimiter tells its format better than its name does.
        let is_table = matches!(format, Format::Csv | Format::Tsv | Format::Columns);
        let is_nesting = |own: &Format| matches!(own, Format::Sparrow | Format::Packingsolver);
        account.format = account.format.filter(|own| is_table || is_nesting(own)).or(Some(format));
    }
    Ok(found)
}

/// The one dispatch. A format has either `bytes` or a `text`.
fn interpret(format: Format, bytes: &[u8], text: &str, request: Request) -> Parsed<Vec<Found>> {
    let one = |read: &dyn Fn(&mut Reading) -> Parsed<()>| request.one(text, read);
    let has_flags = request.options.columns.is_some() || request.options.rows.is_some();
    match format {
        _ if !request.options.more_drawings.is_empty() => read_drawings(format, text, request),
        Format::Yaml | Format::Json | Format::Mathematica => read_document(format, text, request),
        Format::Csv | Format::Tsv | Format::Columns => {
            match own_header(text).filter(|_| !has_flags) {
                Some(header) => one(&|reading| read_own_table(text, &header, reading)),
                None => one(&|reading| read_table(&without_markdown(text), &[], reading)),
            }
        }
        Format::Packomania => match own_layout(text).filter(|_| !has_flags) {
            Some(layout) => one(&|reading| packomania::read_coordinates(text, layout, reading)),
            None => one(&|reading| read_table_of_family(text, reading)),
        },
        Format::Pck => one(&|reading| packomania::read_submission(text, reading)),
        Format::Pac => one(&|reading| mueller::read_pac(text, reading)),
        Format::Shp => one(&|reading| mueller::read_shp(text, reading)),
        Format::Lai => one(&|reading| lai::read_lai(text, reading)),
        Format::Ampl => one(&|reading| ampl::read_data(text, reading)),
        Format::Svg | Format::Dxf => read_drawings(format, text, request),
        Format::Sparrow if is_svg(text) => one(&|reading| nesting::read_sparrow_svg(text, reading)),
        Format::Sparrow | Format::Packingsolver => {
            nesting::read_tree(format, &parse_literal(text, false)?.root, request)
        }
        Format::Esicup => nesting::read_esicup(text, request),
        Format::Xlsx => read_workbook(&Archive::open(bytes)?, request),
        Format::Npy => read_arrays(parse_npy(bytes)?, request),
        Format::Npz => read_arrays(parse_npz(&Archive::open(bytes)?)?, request),
        Format::Sol | Format::Values => {
            Err(malformed("a .sol is read with the files that `export` put beside it"))
        }
    }
}

/// Our own format is read in one pass. Any other document becomes a tree first.
fn read_document(format: Format, original: &str, request: Request) -> Parsed<Vec<Found>> {
    let spaced = with_plain_spaces(original);
    let (text, is_yaml) = (&*without_preamble(&spaced), format == Format::Yaml);
    let read_ours = || {
        request.one(text, |reading| {
            if is_yaml { read_yaml(text, reading) } else { read_json(text, reading) }?;
            reading.account.omits_more |= text.len() != spaced.len() || has_yaml_comment(text);
            Ok(())
        })
    };
    if format != Format::Mathematica && is_our_text(text) {
        return read_ours();
    }
    let document = match format {
        Format::Yaml => Literal::of_yaml(&spaced)?,
        _ => parse_literal(&spaced, opening(text) == *b"{{" || format == Format::Mathematica)
            .or_else(|fault| {
                // YAML's brackets also take words and spaces without quotes.
                let in_brackets = text.trim_start().starts_with(['{', '['])
                    && !matches!(&opening(text), b"{{" | b"[[" | b"[(");
                in_brackets.then(|| Literal::of_yaml(&spaced).ok()).flatten().ok_or(fault)
            })?,
    };
    if let Some(format) = nesting::format_of(&document.root) {
        return nesting::read_tree(format, &document.root, request);
    }
    if let Some(found) = read_polypack(&document.root, request) {
        return found;
    }
    if is_our_document(&document.root, is_yaml) && document.is_data {
        drop(document);
        return read_ours();
    }
    read_literal(&document, format == Format::Mathematica, request)
}
