//! The formats that are no text: NumPy's arrays and Excel's workbooks. Their first bytes tell them.

use super::error::{Parsed, malformed};
use crate::formats::build::{Found, Request};
use crate::formats::syntax::{Archive, MAGIC, read_npy, read_npz, read_xlsx};

/// Reads the bytes, or gives `None` if they may be text.
pub fn read_binary(bytes: &[u8], request: Request) -> Option<Parsed<Vec<Found>>> {
    let refusal = match bytes {
        _ if bytes.starts_with(MAGIC) => return Some(read_npy(bytes, request)),
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Some(read_zip(bytes, request)),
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
        _ => return None,
    };
    Some(Err(malformed(refusal)))
}

fn read_zip(bytes: &[u8], request: Request) -> Parsed<Vec<Found>> {
    let archive = Archive::open(bytes)?;
    if archive.has("_rels/.rels") {
        read_xlsx(&archive, request)
    } else if archive.names().any(|name| name.ends_with(".npy")) {
        read_npz(&archive, request)
    } else {
        Err(malformed(
            "this archive is no .xlsx workbook and no .npz: save the sheet as CSV, or unpack it",
        ))
    }
}
