//! Tells a file's format from its content, and from its name where the content leaves it open.

use std::path::Path;

use super::error::{Parsed, malformed};
use super::format::Format;
use super::strict::{ampl, mueller, nesting};
use crate::formats::infer::Head;
use crate::formats::strict::{after_log, family_of};
use crate::formats::syntax::{
    Archive, MAGIC, cells_of, is_comment, is_dxf, is_numeral, is_svg, lines, opening,
    parse_literal, trim,
};

/// The format of bytes that are no text, or `None` if they may be text.
pub fn detect_binary(bytes: &[u8]) -> Parsed<Option<Format>> {
    let refusal = match bytes {
        _ if bytes.starts_with(MAGIC) => return Ok(Some(Format::Npy)),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => match Archive::open(bytes)? {
            zip if zip.has("_rels/.rels") => return Ok(Some(Format::Xlsx)),
            zip if zip.names().any(|name| name.ends_with(".npy")) => return Ok(Some(Format::Npz)),
            _ => {
                "this archive is no .xlsx workbook and no .npz: save the sheet as CSV, or unpack it"
            }
        },
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "this is an .xls workbook, or one with a password: save it as .xlsx or CSV, with none"
        }
        [0x1f, 0x8b, ..] => "this is a gzip file: unpack it, or pipe it from zcat",
        [0x80, 2..=5, .., b'.'] => {
            "this is a pickle, which is never loaded: use numpy.save or JSON"
        }
        _ if bytes.starts_with(b"AutoCAD Binary DXF") => {
            "this is a binary DXF: save it as ASCII DXF"
        }
        [b'A', b'C', b'1', b'0', _, _, 0, ..] => "this is a DWG drawing: save it as ASCII DXF",
        _ => return Ok(None),
    };
    Err(malformed(refusal))
}

pub fn detect(text: &str, path: &Path) -> Format {
    let file_name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    match (&opening(text), Format::of_extension(path)) {
        _ if is_svg(text) && nesting::is_sparrow_svg(text) => Format::Sparrow,
        _ if nesting::is_esicup(text) => Format::Esicup,
        _ if is_svg(text) => Format::Svg,
        _ if is_dxf(text) => Format::Dxf,
        (b"{{", _) => Format::Mathematica,
        (b"[[" | b"[(", _) => Format::Json,
        (b"[{" | b"[]" | [b'{', _], _) if first_line(text).starts_with(['{', '[']) => Format::Json,
        _ if has_native_key(text) => Format::Yaml,
        _ if after_log(text).is_some() => Format::Json,
        _ if mueller::is_pac(text) => Format::Pac,
        _ if ampl::is_data(text) => Format::Ampl,
        _ if mueller::is_shp(text) => Format::Shp,
        _ if is_submission(text) => Format::Pck,
        (_, Some(Format::Csv | Format::Tsv)) => Format::Csv,
        // .txt and .dat are also the names of any table.
        (_, Some(format))
            if !matches!(
                format,
                Format::Packomania | Format::Ampl | Format::Sol | Format::Values
            ) =>
        {
            format
        }
        _ if file_name.ends_with(".svg") => Format::Svg,
        _ if file_name.ends_with(".dxf") => Format::Dxf,
        _ if family_of(text, path).is_some() => Format::Packomania,
        _ if is_lai(text, &file_name) => Format::Lai,
        _ if is_python(text) => Format::Json,
        _ => Format::Columns,
    }
}

fn first_line(text: &str) -> &str {
    lines(text).find(|line| !is_comment(line.text)).map_or("", |line| line.text.trim_start())
}

/// Whether a text is a notebook's cell, or what Python printed.
fn is_python(text: &str) -> bool {
    let first = first_line(text);
    let is_import =
        first.starts_with("import ") || first.starts_with("from ") && first.contains(" import ");
    is_import
        || parse_literal(text, false).is_ok_and(|it| it.root.children().any(|it| !it.is_leaf()))
}

/// Whether a line near the top starts with a key that only our YAML has.
fn has_native_key(text: &str) -> bool {
    lines(text).take(10_000).any(|line| {
        line.text.split_once(':').is_some_and(|(key, value)| {
            let key = trim(key).trim_matches('\'');
            ["items", "centers"].iter().any(|ours| key.eq_ignore_ascii_case(ours))
                && !trim(value).starts_with(char::is_alphanumeric)
        })
    })
}

/// Whether a text is pairs of numbers, of which the first seems to count the others.
fn is_lai(text: &str, file_name: &str) -> bool {
    let head = Head::of(text, None);
    let Some(first) = head.first_row.filter(|_| head.header.is_none()) else { return false };
    let [count, _] = cells_of(first.text)[..] else { return false };
    let rows =
        || lines(&text[first.offset..]).filter(|line| !cells_of(line.text).is_empty()).count();
    count
        .parse()
        .is_ok_and(|count: usize| file_name.contains("_sol") || count > 1 && count == rows() - 1)
}

/// Whether a text starts with a lone number, then a line of words, then a row.
fn is_submission(text: &str) -> bool {
    let start: Vec<Vec<&str>> = lines(text).take(3).map(|line| cells_of(line.text)).collect();
    matches!(&start[..], [radius, author, row]
        if matches!(radius[..], [only] if is_numeral(only) && only.contains(['.', ',']))
            && !author.is_empty() && !author.iter().any(|word| is_numeral(word))
            && (2..=3).contains(&row.len()) && Head::of(&text[text.find('\n').unwrap_or(0)..], None).header.is_none())
}
