//! Tells a file's format from its content, and from its name where the content leaves it open.

use std::path::Path;

use super::format::Format;
use super::strict::{ampl, lai, mueller, packomania};
use crate::formats::infer::Dialect;
use crate::formats::strict::after_log;
use crate::formats::syntax::{is_dxf, is_svg, lines, trim};

pub fn detect(text: &str, path: &Path) -> Format {
    let by_name = Format::of_extension(path);
    let file_name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    match (Dialect::of(text), by_name) {
        _ if is_svg(text) => Format::Svg,
        _ if is_dxf(text) => Format::Dxf,
        (Some(Dialect::Mathematica), _) => Format::Mathematica,
        (Some(Dialect::Python), _) => Format::Json,
        _ if starts_as_json(text) => Format::Json,
        _ if has_native_key(text) => Format::Yaml,
        _ if after_log(text).is_some() => Format::Json,
        _ if mueller::is_pac(text) => Format::Pac,
        _ if ampl::is_data(text) => Format::Ampl,
        _ if mueller::is_shp(text) => Format::Shp,
        _ if packomania::is_submission(text) => Format::Pck,
        (_, Some(Format::Csv | Format::Tsv)) => Format::Csv,
        // .txt and .dat are also the names of any table.
        (_, Some(format)) if !matches!(format, Format::Packomania | Format::Ampl | Format::Sol) => {
            format
        }
        _ if file_name.ends_with(".svg") => Format::Svg,
        _ if file_name.ends_with(".dxf") => Format::Dxf,
        _ if packomania::identify(text, path).is_some() => Format::Packomania,
        _ if lai::is_lai(text, &file_name) => Format::Lai,
        _ => Format::Columns,
    }
}

fn starts_as_json(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('{')
        || text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', ']']))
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
