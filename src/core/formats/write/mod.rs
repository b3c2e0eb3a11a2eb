//! Writing an instance or a packing in any format that can hold it.

pub mod adapt;
pub mod ampl;
pub mod circles;
pub mod content;
pub mod cutting;
pub mod mapping;
pub mod native;
pub mod sparrow;
pub mod table;

pub use adapt::{Adapted, Margin};
pub use ampl::escaped;
pub use mapping::{container_mapping, shape_mapping};

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::error::WriteError;
use super::format::Format;
use crate::problem::{Document, Instance, Packing};
use adapt::{adapt, obstacle};
use ampl::{needs_quotients, write_data};
use circles::{write_coordinates, write_pac, write_shp};
use content::Content;
use native::{write_json, write_yaml};
use table::write_table;

type Writer = fn(Content, &mut dyn Write) -> io::Result<()>;

pub fn writer_of(format: Format) -> Option<Writer> {
    Some(match format {
        Format::Yaml => write_yaml,
        Format::Json => write_json,
        Format::Csv => |content, sink| write_table(content, b',', sink),
        Format::Tsv => |content, sink| write_table(content, b'\t', sink),
        Format::Packomania => write_coordinates,
        Format::Pac => write_pac,
        Format::Shp => write_shp,
        Format::Ampl => write_data,
        Format::Sparrow => sparrow::write_sparrow,
        Format::Columns
        | Format::Esicup
        | Format::Packingsolver
        | Format::Pck
        | Format::Lai
        | Format::Mathematica
        | Format::Sol
        | Format::Values => {
            return None;
        }
        Format::Svg | Format::Dxf | Format::Xlsx | Format::Npy | Format::Npz => return None,
    })
}

impl Format {
    pub fn is_written(self) -> bool {
        writer_of(self).is_some()
    }
}

/// A packing in our JSON, on one line and with every digit.
pub fn json_line(packing: &Packing) -> io::Result<String> {
    let mut text = Vec::new();
    let content = Content { instance: packing.instance(), placements: packing.placements() };
    write_json(content, &mut text)?;
    Ok(String::from_utf8_lossy(&text).lines().map(str::trim_start).collect())
}

/// A format that can be written, and the name of the file that messages speak of.
#[derive(Clone, Debug)]
pub struct Encoder {
    path: PathBuf,
    format: Format,
    writer: Writer,
}

impl Encoder {
    /// Without `format`, the extension decides. A path that has none, such as `-`, gets YAML.
    pub fn new(path: &Path, format: Option<Format>) -> Result<Self, WriteError> {
        let by_name = path.extension().map_or(Some(Format::Yaml), |_| Format::of_extension(path));
        let format = format.or(by_name).ok_or_else(|| WriteError::UnknownExtension(path.into()))?;
        let writer = writer_of(format).ok_or(WriteError::ReadOnly(format))?;
        Ok(Self { path: path.to_owned(), format, writer })
    }

    /// Whether the format holds only packings whose container has a size.
    pub fn needs_size(&self) -> bool {
        matches!(self.format, Format::Pac | Format::Packomania | Format::Sparrow)
    }

    /// Whether the format can say `center: fit`.
    pub fn holds_free_center(&self) -> bool {
        !self.needs_size()
    }

    /// Fails now if the format could not hold a packing of `instance`, such as an egg in .pac.
    pub fn check_holds(&self, instance: &Instance) -> Result<(), WriteError> {
        match self.format {
            Format::Shp => Err(self.cannot_hold("poses")),
            _ => obstacle(self.format, instance).map_or(Ok(()), |what| Err(self.cannot_hold(what))),
        }
    }

    fn cannot_hold(&self, what: impl Into<String>) -> WriteError {
        WriteError::CannotHold { path: self.path.clone(), format: self.format, what: what.into() }
    }

    /// The document as it would be written.
    pub fn adapt(&self, document: &Document, margin: Margin) -> Result<Adapted, WriteError> {
        let content = Content::of(document);
        let has_size = content.instance.container().size().is_some();
        let lack = match (content.placements, self.needs_size()) {
            _ if self.format == Format::Sparrow && sparrow::needs_quotients(content) => {
                Some("a quotient")
            }
            ([], _) if self.format == Format::Sparrow => None,
            ([], true) => Some("an instance, whose items have no poses"),
            (_, true) if !has_size => Some("a container without a size"),
            _ if self.format == Format::Ampl && needs_quotients(content) => {
                Some("a quotient beside polygons, rules or a container that need version 2")
            }
            (all, true) if all.iter().any(|at| at.sheet() > 1) => Some("several sheets"),
            ([_, ..], _) if self.format == Format::Shp => Some("poses"),
            _ => None,
        };
        if let Some(what) = obstacle(self.format, content.instance).or(lack.map(String::from)) {
            return Err(self.cannot_hold(what));
        }
        adapt(self.format, content, margin)
            .map_err(|invalid| self.cannot_hold(format!("these numbers ({invalid})")))
    }

    /// Writes a document as [`Self::adapt`] gave it. The sentences returned say what
    /// was rescaled, rounded or left out.
    pub fn write(
        &self,
        original: &Document,
        adapted: Adapted,
        sink: &mut dyn Write,
    ) -> io::Result<Vec<String>> {
        let Adapted { document: changed, mut notes } = adapted;
        let content = Content::of(changed.as_ref().unwrap_or(original));
        (self.writer)(content, sink)?;
        let instance = content.instance;
        let has_names =
            instance.name().is_some() || instance.items().iter().any(|i| i.name().is_some());
        match self.format {
            Format::Shp => notes.push("a .shp file keeps only the radii, and no container".into()),
            Format::Pac | Format::Packomania if has_names => {
                notes.push("names were left out".into())
            }
            _ => {}
        }
        Ok(notes)
    }
}
