//! Drawing a packing.

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;

use super::error::Error;
use super::report::checked_tolerance;
use super::value::{Value, choice};
use crate::draw::{self as drawing, SVG_PIXELS};
use crate::files::{check_writable, is_standard_stream, write_atomically};
use crate::problem::{Number, Packing};
use crate::verify::{Report, Verdict, verify};

const PNG_PIXELS: u32 = 1600;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum PictureFormat {
    Svg,
    Png,
    #[value(alias = "htm")]
    Html,
    Dxf,
}

impl PictureFormat {
    /// The format that a path's extension stands for. Standard output gets SVG.
    pub fn of(path: &Path) -> Result<Self, Error> {
        if is_standard_stream(path) {
            return Ok(Self::Svg);
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        Self::from_str(&extension, true).map_err(|_| {
            Error::usage(format!(
                "{}: the name does not tell the picture's format: end it in .svg, .png or .html, \
                 or in .dxf for cutting, or give --to",
                path.display()
            ))
        })
    }
}

/// What a picture shows, as the flags of `ovalpack draw` say.
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct DrawOptions {
    pub(crate) format: Option<PictureFormat>,
    pub(crate) labels: bool,
    pub(crate) contacts: bool,
    pub(crate) size: Option<u32>,
    pub(crate) tolerance: Option<Number>,
}

impl DrawOptions {
    /// The format, as `--to` names it. Without one a file's extension decides, or else it is SVG.
    pub fn format(self, format: &str) -> Result<Self, Error> {
        Ok(Self { format: Some(choice("format", format)?), ..self })
    }

    /// Whether to show each item's number and name.
    pub fn labels(self, labels: bool) -> Self {
        Self { labels, ..self }
    }

    /// Whether to show where items touch each other and the walls.
    pub fn contacts(self, contacts: bool) -> Self {
        Self { contacts, ..self }
    }

    /// The picture's longer side, from 16 to 16,000 pixels.
    pub fn size(self, pixels: u32) -> Result<Self, Error> {
        if !(16..=16_000).contains(&pixels) {
            return Err(Error::usage(format!(
                "size must be from 16 to 16,000 pixels, not {pixels}"
            )));
        }
        Ok(Self { size: Some(pixels), ..self })
    }

    /// The deepest violation to leave unmarked.
    pub fn tolerance(self, tolerance: impl Into<Value>) -> Result<Self, Error> {
        Ok(Self { tolerance: Some(checked_tolerance(&tolerance.into())?), ..self })
    }
}

/// A picture in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// What its file would hold. Any format but PNG is UTF-8 text.
    pub bytes: Vec<u8>,
    /// Sentences such as that the packing is violated.
    pub warnings: Vec<String>,
}

/// Verifies a packing and draws it, with its violations ringed.
pub fn picture(packing: &Packing, options: &DrawOptions) -> Result<Picture, Error> {
    let (mut job, mut bytes) = (Job::new(packing, options)?, Vec::new());
    job.write(options.format.unwrap_or(PictureFormat::Svg), &mut bytes).map_err(Error::write)?;
    Ok(Picture { bytes, warnings: job.warnings })
}

/// Writes a [`picture`] to a file atomically, and gives its warnings.
pub fn draw(
    packing: &Packing,
    path: impl AsRef<Path>,
    options: &DrawOptions,
) -> Result<Vec<String>, Error> {
    let path = path.as_ref();
    let format = options.format.map_or_else(|| PictureFormat::of(path), Ok)?;
    check_writable(path).map_err(Error::write)?;
    let mut job = Job::new(packing, options)?;
    write_atomically(path, |sink| job.write(format, sink)).map_err(Error::write)?;
    Ok(job.warnings)
}

struct Job<'a> {
    picture: drawing::Picture<'a>,
    report: Report,
    size: Option<u32>,
    warnings: Vec<String>,
}

impl<'a> Job<'a> {
    fn new(packing: &'a Packing, options: &DrawOptions) -> Result<Self, Error> {
        let (report, mut warnings) = (verify(packing, options.tolerance.as_ref()), Vec::new());
        if report.verdict > Verdict::WithinTolerance {
            warnings.push(format!("the packing is {}: `ovalpack verify` says why", report.verdict));
        }
        let mut picture = drawing::Picture::new(packing);
        picture.add_violations(&report);
        if options.labels {
            picture.add_labels();
        }
        if options.contacts {
            let too_many = |error| Error::usage(format!("{error}: leave out --contacts"));
            picture.add_contacts().map_err(too_many)?;
        }
        Ok(Self { picture, report, size: options.size, warnings })
    }

    fn write(&mut self, format: PictureFormat, sink: &mut dyn Write) -> io::Result<()> {
        match format {
            PictureFormat::Svg => self.picture.write_svg(sink, self.size.unwrap_or(SVG_PIXELS)),
            PictureFormat::Html => self.picture.write_html(sink, &self.report),
            PictureFormat::Dxf => self.picture.write_dxf(sink, &self.report),
            PictureFormat::Png => {
                if !self.picture.write_png(sink, self.size.unwrap_or(PNG_PIXELS))? {
                    let warning =
                        "this system has no font for some of the PNG's text: SVG keeps it";
                    self.warnings.push(warning.to_owned());
                }
                Ok(())
            }
        }
    }
}
