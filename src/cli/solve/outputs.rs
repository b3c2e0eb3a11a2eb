//! The files that `solve` writes, checked before the work so that a wrong path loses nothing.

use std::path::{Path, PathBuf};

use crate::api::front::{Format, PictureFormat, check_writable, is_same_file, is_standard_stream};
use crate::api::{self, Destination, DrawOptions, Loaded, Packing};
use crate::cli::exit::Failure;
use crate::cli::output::{check_one_printed, check_spares, spare, written_format};

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct OutputFlags {
    /// Where to write the packing; the extension gives the format, and .svg, .png, .html or .dxf
    /// draws it [default: YAML on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The packing's format [default: that of its extension, or yaml]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = written_format())]
    to: Option<Format>,
    /// Also draw the packing
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Print the report as one line of JSON, which without -o holds the packing
    #[arg(long)]
    pub json: bool,
}

pub struct Outputs {
    packing: Option<Destination>,
    /// Those that -o and --svg name.
    pictures: Vec<(PathBuf, PictureFormat)>,
    pub takes_standard_output: bool,
}

impl Outputs {
    /// `source` names the `input`, and `start` is what `--start` names.
    pub fn new(
        flags: &OutputFlags,
        source: &Path,
        start: Option<&Path>,
        input: &Loaded,
    ) -> Result<Self, Failure> {
        let OutputFlags { output, to, svg, json } = flags;
        let is_printed = |path: &Option<PathBuf>| path.as_deref().is_some_and(is_standard_stream);
        let printed =
            [("-o -", is_printed(output)), ("--svg -", is_printed(svg)), ("--json", *json)];
        check_one_printed(&printed)?;
        if let Some(svg) = svg {
            check_picture(svg, output.as_deref(), start.into_iter().chain([source]))?;
        }
        let drawn = output.clone().filter(|path| to.is_none() && !is_standard_stream(path));
        let drawn = drawn.and_then(|path| Some((PictureFormat::of(&path).ok()?, path)));
        let mut pictures: Vec<_> =
            svg.iter().map(|svg| (svg.clone(), PictureFormat::Svg)).collect();
        if let Some((format, path)) = drawn {
            start
                .into_iter()
                .chain([source])
                .try_for_each(|it| check_spares(&path, it, "the picture"))?;
            check_writable(&path)?;
            pictures.push((path, format));
            return Ok(Self { packing: None, pictures, takes_standard_output: is_printed(svg) });
        }
        // A fresh search may well do worse than the packing that it would replace.
        let is_source = |path: Option<&Path>| path.is_some_and(|path| is_same_file(path, source));
        if input.packing().is_ok() && is_source(output.as_deref()) && !is_source(start) {
            let name = source.display();
            return Err(Failure::bad_input(format_args!(
                "{name}: a new packing would replace this one: add --start {name} to improve it, \
                 or change -o"
            )));
        }
        let is_free = printed.iter().all(|(_, is_printed)| !is_printed);
        let output = output.clone().or_else(|| is_free.then(|| "-".into()));
        let packing = output.as_deref().map(|path| Destination::of(path, *to)).transpose()?;
        packing.iter().try_for_each(|packing| packing.check_holds(input.instance()))?;
        let takes_standard_output = is_printed(&output) || is_printed(svg);
        Ok(Self { packing, pictures, takes_standard_output })
    }

    /// The sentences returned say what a format rescaled, rounded or left out.
    pub fn write<'a>(
        &self,
        packing: &Packing,
        inputs: impl Iterator<Item = (&'a Path, &'a Loaded)>,
    ) -> Result<Vec<String>, Failure> {
        let mut notes = Vec::new();
        if let Some(destination) = &self.packing {
            spare(destination, inputs, packing.into())?;
            notes = destination.save(packing)?;
        }
        for (path, format) in &self.pictures {
            let options = DrawOptions { format: Some(*format), ..DrawOptions::default() };
            notes.extend(api::draw(packing, path, &options)?);
        }
        Ok(notes)
    }
}

fn check_picture<'a>(
    svg: &Path,
    output: Option<&Path>,
    inputs: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    if output.is_some_and(|output| output == svg || is_same_file(output, svg)) {
        return Err(Failure::bad_input("-o and --svg name the same file: give each its own"));
    }
    for input in inputs {
        check_spares(svg, input, "the picture")?;
    }
    if PictureFormat::of(svg).is_ok_and(|format| format != PictureFormat::Svg) {
        return Err(Failure::bad_input(format_args!(
            "{}: --svg writes SVG alone: `ovalpack draw` makes PNG and HTML of the packing",
            svg.display()
        )));
    }
    Ok(check_writable(svg)?)
}
