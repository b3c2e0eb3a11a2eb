//! The formats, and the extensions that stand for them.

use std::fmt;
use std::path::Path;

use clap::ValueEnum;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Our YAML
    #[value(alias = "yml")]
    Yaml,
    /// Our JSON, `[[x, y, r], ...]`, or `{centers, radii}`
    Json,
    /// A table with commas or semicolons
    Csv,
    /// A table with tabs
    Tsv,
    /// Plain columns of numbers
    Columns,
    /// Packomania's coordinates
    Packomania,
    /// A submission to Packomania
    Pck,
    /// Müller's packings
    Pac,
    /// Müller's instances
    Shp,
    /// Lai's unit circles in a square
    Lai,
    /// Lists such as `{{a, b, p, t, xc, yc, θ}, ...}`
    Mathematica,
    /// AMPL data
    #[value(alias = "dat")]
    Ampl,
    /// A solver's answer to an exported .nl
    Sol,
    /// Any program's answer to an exported .nl: a number, or a name and a number, for each column
    Values,
    /// The shapes that an SVG draws
    Svg,
    /// The shapes that a DXF draws
    Dxf,
    /// An Excel workbook
    Xlsx,
    /// A NumPy array
    Npy,
    /// An archive of NumPy arrays
    Npz,
    /// A strip of sparrow or jagua-rs, as JSON or as its SVG
    Sparrow,
    /// ESICUP's nesting XML
    Esicup,
    /// An irregular instance or solution of packingsolver
    Packingsolver,
}

impl Format {
    /// The format that a path's extension stands for, in any letter case.
    pub fn of_extension(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "yaml" | "yml" => Self::Yaml,
            "json" => Self::Json,
            "csv" => Self::Csv,
            "tsv" | "tab" => Self::Tsv,
            "txt" => Self::Packomania,
            "pck" => Self::Pck,
            "pac" => Self::Pac,
            "shp" => Self::Shp,
            "m" | "wl" => Self::Mathematica,
            "dat" => Self::Ampl,
            "sol" => Self::Sol,
            "values" => Self::Values,
            _ => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| formatter.write_str(value.get_name()))
    }
}
