//! Loading files, bytes and built-in problems.

use std::path::Path;

use super::error::Error;
use super::reading::ReadOptions;
use super::source::Source;
use crate::files::read_all;
use crate::formats::{self, Format, ReadError};
use crate::kpc;
use crate::problem::{Document, Instance, Packing};
use crate::solver::{SolutionError, packing_of_values, read_solution, read_values};

/// An instance or a packing, with what was inferred in reading it.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(super) document: Document,
    pub(super) source: Source,
}

impl Loaded {
    /// The path as it was given, with `#2` for the second of its several packings, or `kpc:N`.
    pub fn name(&self) -> &str {
        self.source.name.as_deref().unwrap_or_default()
    }

    /// The items and the container.
    pub fn instance(&self) -> &Instance {
        self.document.instance()
    }

    /// The packing. It is an error if the items had no poses.
    pub fn packing(&self) -> Result<&Packing, Error> {
        self.document.packing().ok_or_else(|| Error::not_a_packing(self.name()))
    }

    /// As [`Self::packing`], without a copy.
    pub fn into_packing(self) -> Result<Packing, Error> {
        match self.document {
            Document::Packing(packing) => Ok(packing),
            Document::Instance(_) => Err(Error::not_a_packing(self.name())),
        }
    }

    /// A sentence for each thing that was inferred, left out or worth a warning.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.source.notes.iter().chain(&self.source.warnings).map(String::as_str)
    }

    /// Those of the [`notes`](Self::notes) that are warnings.
    pub fn warnings(&self) -> &[String] {
        &self.source.warnings
    }

    /// A sentence for each thing that neither the input nor an option states.
    pub fn assumed(&self) -> &[String] {
        &self.source.account.assumed
    }

    /// Each line, column, key, sheet or entity of the input that was not used.
    pub fn unused(&self) -> impl Iterator<Item = &str> {
        self.source.account.unused()
    }

    /// Whether it is all that its file held, so that writing it back would lose nothing else.
    pub(crate) fn is_whole_file(&self) -> bool {
        self.source.account.is_whole_file()
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    pub(super) fn document(&self) -> &Document {
        &self.document
    }
}

/// Reads a file in any format that the command reads, or a built-in problem such as `kpc:100`.
///
/// ```
/// let loaded = ovalpack::load("instances/examples/three-eggs.yaml")?;
/// assert_eq!(loaded.instance().item_count(), 3);
///
/// let error = ovalpack::load("kpc:225").unwrap_err();
/// assert_eq!(error.kind(), ovalpack::ErrorKind::Read);
/// # Ok::<(), ovalpack::Error>(())
/// ```
pub fn load(name: impl AsRef<Path>) -> Result<Loaded, Error> {
    load_with(name, &ReadOptions::default())
}

/// As [`load`], with options. The name `-` stands for standard input.
pub fn load_with(name: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, Error> {
    let name = name.as_ref();
    match <[_; 1]>::try_from(load_each(name, options, false)) {
        Ok([only]) => only,
        Err(all) => {
            let (name, count) = (name.display().to_string(), all.len());
            let cause = format!(
                "{name}: this names {count} problems, and one is needed here: `ovalpack bench` solves many"
            );
            Err(Error::read(name, cause))
        }
    }
}

/// Reads each of a file's several packings, or each problem of a range such as `kpc:1-28`.
pub fn load_all(name: impl AsRef<Path>, options: &ReadOptions) -> Vec<Result<Loaded, Error>> {
    load_each(name.as_ref(), options, true)
}

/// Reads text or bytes as if a file called `name` held them. No file is opened.
///
/// Messages use the name, and so do formats that need one, such as Packomania's `cci19.txt`.
pub fn parse(
    name: &str,
    bytes: impl Into<Vec<u8>>,
    options: &ReadOptions,
) -> Result<Loaded, Error> {
    let (name, read) = formats::read(bytes.into(), Path::new(name), &options.file, false).remove(0);
    finish(name, read, options)
}

/// As [`load_all`], but a file's several packings need a pick unless the caller `takes_several`.
pub fn load_each(
    name: &Path,
    options: &ReadOptions,
    takes_several: bool,
) -> Vec<Result<Loaded, Error>> {
    let format = options.file.from.or_else(|| Format::of_extension(name));
    let problem = |problem: &kpc::Problem| {
        settle(format!("kpc:{}", problem.number), Document::Instance(problem.instance()), options)
    };
    match name.to_str().and_then(kpc::select) {
        Some(Ok(problems)) => problems.iter().map(problem).collect(),
        Some(Err(unknown)) => vec![Err(Error::read(name.display().to_string(), unknown))],
        None if format == Some(Format::Sol) => {
            vec![load_answer(name, read_solution(name), options)]
        }
        None if format == Some(Format::Values) => {
            vec![load_answer(name, read_values(name), options)]
        }
        None => {
            let all = read_all(name, &options.file, takes_several).into_iter();
            all.map(|(name, read)| finish(name, read, options)).collect()
        }
    }
}

/// The packing that one value for each column of the exported .nl at `model` describes.
///
/// It is the way back from any system that reads the model and gives numbers, such as CasADi.
pub fn from_values(model: impl AsRef<Path>, values: &[f64]) -> Result<Loaded, Error> {
    let model = model.as_ref();
    load_answer(model, packing_of_values(model, values), &ReadOptions::default())
}

fn load_answer(
    path: &Path,
    read: Result<(Packing, Vec<String>), SolutionError>,
    options: &ReadOptions,
) -> Result<Loaded, Error> {
    let name = path.display().to_string();
    let (packing, warnings) = read.map_err(|error| Error::read(name.clone(), error))?;
    let mut loaded = settle(name, Document::Packing(packing), options)?;
    loaded.source.warnings.extend(warnings);
    loaded.source.account.format = Some(Format::Sol);
    loaded.source.account.omits_more = true;
    Ok(loaded)
}

/// Applies the options to a document that no reader of a format gave.
pub(super) fn settle(
    name: String,
    document: Document,
    options: &ReadOptions,
) -> Result<Loaded, Error> {
    let settled = formats::settle(&document, Path::new(&name), &options.file);
    finish(name, settled, options)
}

fn finish(
    name: String,
    read: Result<formats::Loaded, ReadError>,
    options: &ReadOptions,
) -> Result<Loaded, Error> {
    let formats::Loaded { document, account } =
        read.map_err(|error| Error::read(name.clone(), error))?;
    let ruled = options.with_rules(document, account.room);
    let document = ruled.map_err(|invalid| Error::read(name.clone(), invalid).at(&name))?;
    let (notes, mut warnings) = (account.notes.clone(), account.warnings.clone());
    warnings.extend(non_convex_warning(document.instance()));
    Ok(Loaded { document, source: Source { name: Some(name), notes, warnings, account } })
}

pub(super) fn non_convex_warning(instance: &Instance) -> Option<String> {
    let items = if instance.needs_nesting() { &[] } else { instance.items() };
    let mut numbers = (1..).zip(items).filter(|(_, item)| !item.shape().nearest().is_convex());
    let first: usize = numbers.next()?.0;
    let who = match numbers.count() {
        0 => format!("item {first} is"),
        others => format!("item {first} and {others} more are"),
    };
    Some(format!(
        "{who} not convex: `solve` keeps convex hulls apart, and `verify` judges the true shapes"
    ))
}
