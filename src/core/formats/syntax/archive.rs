//! Zip archives, held to the limit on a file's size as unpacked.

use std::cell::Cell;
use std::collections::HashMap;
use std::fmt::Display;
use std::io::Read;

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use crate::formats::error::{Cause, Fault, Parsed, malformed};
use crate::problem::excerpt;
use crate::problem::limits::MAX_FILE_BYTES;

const TOO_LARGE: Cause = Cause::Limit { what: "the archive, unpacked,", limit: "512 MB" };

struct Member {
    name: String,
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
}

pub struct Archive<'a> {
    zip: ZipSliceArchive<&'a [u8]>,
    members: Vec<Member>,
    indices: HashMap<String, usize>,
    /// A workbook may name one member many times.
    unpacked: Cell<u64>,
}

fn damaged(error: impl Display) -> Fault {
    malformed(format!("the workbook or archive is damaged or cut off: {error}"))
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Parsed<Self> {
        let zip = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let (mut members, mut indices, mut size) = (Vec::new(), HashMap::new(), 0u64);
        for entry in zip.entries() {
            let entry = entry.map_err(damaged)?;
            size = size.saturating_add(entry.uncompressed_size_hint());
            if size > MAX_FILE_BYTES {
                return Err(TOO_LARGE.into());
            }
            if members.len() == 100_000 {
                return Err(Cause::Limit { what: "the number of members", limit: "100,000" }.into());
            }
            let name = String::from_utf8_lossy(entry.file_path().as_ref()).replace('\\', "/");
            if indices.insert(name.clone(), members.len()).is_some() {
                return Err(damaged(format!("it holds `{}` twice", excerpt(&name))));
            }
            members.push(Member {
                name,
                place: entry.wayfinder(),
                method: entry.compression_method(),
            });
        }
        Ok(Self { zip, members, indices, unpacked: Cell::new(0) })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|member| member.name.as_str())
    }

    pub fn has(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// A member's bytes, which must have the size and the checksum that the archive states.
    pub fn unpack(&self, name: &str) -> Parsed<Vec<u8>> {
        let missing = || damaged(format!("it lacks `{}`", excerpt(name)));
        let member = &self.members[*self.indices.get(name).ok_or_else(missing)?];
        let size = member.place.uncompressed_size_hint();
        let entry = self.zip.get_entry(member.place).map_err(damaged)?;
        self.unpacked.set(self.unpacked.get() + size.max(entry.data().len() as u64));
        if self.unpacked.get() > MAX_FILE_BYTES {
            return Err(TOO_LARGE.into());
        }
        let source: Box<dyn Read> = match member.method {
            CompressionMethod::STORE => Box::new(entry.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
            other => return Err(malformed(format!("only deflate is unpacked, not {other}"))),
        };
        let mut bytes = Vec::with_capacity(size as usize + 1);
        entry.verifying_reader(source).take(size + 1).read_to_end(&mut bytes).map_err(damaged)?;
        match bytes.len() as u64 == size {
            true => Ok(bytes),
            false => Err(damaged(format!("`{}` is not of its stated size", excerpt(name)))),
        }
    }
}
