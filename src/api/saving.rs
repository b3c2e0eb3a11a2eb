//! Writing files and text. A packing keeps its verdict, even where the format must round it.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::facts;
use super::loading::Loaded;
use super::value::choice;
use crate::files::{
    check_writable, is_same_file, is_standard_stream, keep_original, write_atomically,
};
use crate::formats::{Adapted, Encoder, Format, Margin};
use crate::problem::{Document, Instance, Item, Packing};
use crate::repair::{RepairMode, repair};
use crate::verify::{Verdict, verify};

/// An instance or a packing. A reference to either, or to a [`Loaded`], converts into one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Content<'a> {
    pub(super) instance: &'a Instance,
    pub(super) packing: Option<&'a Packing>,
}

impl<'a> From<&'a Instance> for Content<'a> {
    fn from(instance: &'a Instance) -> Self {
        Self { instance, packing: None }
    }
}

impl<'a> From<&'a Packing> for Content<'a> {
    fn from(packing: &'a Packing) -> Self {
        Self { instance: packing.instance(), packing: Some(packing) }
    }
}

impl<'a> From<&'a Loaded> for Content<'a> {
    fn from(loaded: &'a Loaded) -> Self {
        Self { instance: loaded.instance(), packing: loaded.document().packing() }
    }
}

/// A file to write and its format, checked before any long work. `-` is standard output.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Destination {
    path: PathBuf,
    encoder: Encoder,
}

impl Destination {
    /// `format` is as `--to` names it. Without one the extension decides, and none means YAML.
    pub fn new(path: impl AsRef<Path>, format: Option<&str>) -> Result<Self, Error> {
        Self::of(path.as_ref(), format.map(|word| choice("format", word)).transpose()?)
    }

    pub(crate) fn of(path: &Path, format: Option<Format>) -> Result<Self, Error> {
        let encoder = Encoder::new(path, format).map_err(Error::write)?;
        check_writable(path).map_err(Error::write)?;
        Ok(Self { path: path.to_owned(), encoder })
    }

    /// Fails now if the format could not hold a packing of `instance`, such as an egg in .pac.
    pub fn check_holds(&self, instance: &Instance) -> Result<(), Error> {
        self.encoder.check_holds(instance).map_err(Error::write)
    }

    /// Writes the file atomically, and gives the sentences that [`save`] does.
    pub fn save<'a>(&self, content: impl Into<Content<'a>>) -> Result<Vec<String>, Error> {
        let (prepared, mut notes) = (Prepared::new(content.into(), &self.encoder)?, Vec::new());
        let fill = |sink: &mut dyn Write| prepared.write(sink).map(|written| notes = written);
        write_atomically(&self.path, fill).map_err(Error::write)?;
        Ok(notes)
    }

    /// If this is the file at `path`, which `input` was read from, and `result` lacks anything that
    /// it holds, copies it to a free name. Gives the warning that says so.
    pub(crate) fn spare(
        &self,
        (path, input): (&Path, &Loaded),
        result: Content,
    ) -> Result<Option<String>, Error> {
        let path = if is_standard_stream(path) { Path::new("/dev/stdin") } else { path };
        if !is_same_file(&self.path, path) {
            return Ok(None);
        }
        let prepared = Prepared::new(result, &self.encoder)?;
        let notes = prepared.write(&mut std::io::sink()).map_err(Error::write)?;
        if notes.is_empty() && input.is_whole_file() && keeps_all(input.into(), result) {
            return Ok(None);
        }
        let copy = keep_original(&self.path).map_err(Error::write)?;
        let (path, copy) = (self.path.display(), copy.display());
        Ok(Some(format!(
            "{path}: the result lacks some of what this held, so that is kept in {copy}"
        )))
    }
}

/// Whether `new` has all that `old` says. Poses and sizes may change, as that is what was asked for.
fn keeps_all(old: Content, new: Content) -> bool {
    let (from, to) = (old.instance, new.instance);
    let has_its_rules = |(old, new): (&Item, &Item)| *new == old.with_shape(new.shape().clone());
    let restriction = |instance: &Instance| instance.container().settled().restriction().cloned();
    from.items().len() == to.items().len()
        && from.items().iter().zip(to.items()).all(has_its_rules)
        && from.keep_outs() == to.keep_outs()
        && (from.name(), from.spacing()) == (to.name(), to.spacing())
        && restriction(from).is_none_or(|own| Some(own) == restriction(to))
        && (old.packing.is_none() || new.packing.is_some())
}

/// Writes a packing atomically, in the format of the path's extension.
///
/// The sentences that it returns say what the format had to rescale, round or leave out. YAML and
/// JSON keep everything, and a certified packing stays certified in any format.
pub fn save(packing: &Packing, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
    Destination::new(path, None)?.save(packing)
}

/// The text of a file in a format such as `yaml` or `csv`, and the sentences that [`save`] gives.
pub fn to_text<'a>(
    content: impl Into<Content<'a>>,
    format: &str,
) -> Result<(String, Vec<String>), Error> {
    let encoder = Encoder::new(Path::new("text"), Some(choice("format", format)?));
    let (encoder, mut bytes) = (encoder.map_err(Error::write)?, Vec::new());
    let notes = Prepared::new(content.into(), &encoder)?.write(&mut bytes).map_err(Error::write)?;
    Ok((String::from_utf8(bytes).map_err(Error::write)?, notes))
}

/// A document that has been adapted to a format, so that only the writing can still fail.
struct Prepared<'a> {
    encoder: &'a Encoder,
    original: Document,
    adapted: Adapted,
}

impl<'a> Prepared<'a> {
    fn new(content: Content, encoder: &'a Encoder) -> Result<Self, Error> {
        let container = content.instance.container();
        let lacks_size = encoder.needs_size() && container.size().is_none();
        let lacks_center = container.has_free_center() && !encoder.holds_free_center();
        let original = match content.packing {
            Some(packing) if lacks_size || lacks_center => {
                Document::Packing(packing.clone().with_container(verify(packing, None).container))
            }
            Some(packing) => Document::Packing(packing.clone()),
            None => Document::Instance(content.instance.clone()),
        };
        let mut adapted = with_same_verdict(&original, encoder)?;
        if content.packing.is_some() && (lacks_size || lacks_center) {
            adapted.notes.splice(..0, facts::what_was_fitted(container).map(str::to_owned));
        }
        Ok(Self { encoder, original, adapted })
    }

    fn write(self, sink: &mut dyn Write) -> std::io::Result<Vec<String>> {
        self.encoder.write(&self.original, self.adapted, sink)
    }
}

fn verdict_of(document: &Document) -> Option<Verdict> {
    document.packing().map(|packing| verify(packing, None).verdict)
}

/// Adapts a document to the format, with the least change that keeps its verdict.
fn with_same_verdict(original: &Document, encoder: &Encoder) -> Result<Adapted, Error> {
    let adapt = |margin| encoder.adapt(original, margin).map_err(Error::write);
    let mut adapted = adapt(Margin::None)?;
    let Some(changed) = &adapted.document else { return Ok(adapted) };
    let (Some(before), Some(after)) = (verdict_of(original), verdict_of(changed)) else {
        return Ok(adapted);
    };
    if before == Verdict::Certified && after != before {
        return certified_again(adapt(Margin::Shrink)?, encoder);
    }
    if after != before {
        adapted.notes.push(format!("rounding changed the verdict from {before} to {after}"));
    }
    Ok(adapted)
}

/// Repairs a rounded packing if its margin was not enough, as it may not be for eggs.
fn certified_again(mut adapted: Adapted, encoder: &Encoder) -> Result<Adapted, Error> {
    let Some(packing) = adapted.document.as_ref().and_then(Document::packing) else {
        return Ok(adapted);
    };
    if verify(packing, None).verdict != Verdict::Certified {
        let repaired = repair(packing, RepairMode::KeepContainer).map_err(Error::write)?;
        let repaired = Document::Packing(repaired.packing);
        if encoder.adapt(&repaired, Margin::None).map_err(Error::write)?.document.is_some() {
            return Err(Error::write("rounding would lose the proof: write .yaml instead"));
        }
        adapted.document = Some(repaired);
        adapted.notes.push("the items were shrunk a little, to keep the packing certified".into());
    }
    Ok(adapted)
}
