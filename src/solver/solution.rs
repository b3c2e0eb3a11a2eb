//! A .sol or a list of values beside its exported model, read as a packing.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Sizes, Sol, SolError, values};
use crate::export::{SideFile, SideFileError};
use crate::files::is_standard_stream;
use crate::problem::limits::MAX_FILE_BYTES;
use crate::problem::{Invalid, Packing};

/// A .sol that gives no packing.
#[derive(Debug, thiserror::Error)]
#[error("{}: {reason}", path.display())]
pub struct SolutionError {
    path: PathBuf,
    reason: Box<Reason>,
}

#[derive(Debug, thiserror::Error)]
enum Reason {
    #[error("an answer is read with the files beside it, so it cannot come from standard input")]
    StandardInput,
    #[error("cannot read: {0}")]
    Io(#[from] io::Error),
    #[error("the file is past the limit of 512 MB")]
    TooLarge,
    #[error(transparent)]
    Side(#[from] SideFileError),
    #[error("{0}; run the solver on the exported model again")]
    Sol(#[from] SolError),
    #[error("{0}")]
    Values(String),
    #[error("the solver's point is no packing: {0}")]
    Invalid(#[from] Invalid),
}

type Answer = (Packing, Vec<String>);

/// The packing that a solver's answer describes, and warnings about it.
pub fn read_solution(path: &Path) -> Result<Answer, SolutionError> {
    read(path, |bytes, side| {
        let sizes = Sizes { variables: side.variables(), constraints: side.constraints() };
        let Sol { values, status, message } = Sol::parse(bytes, sizes)?;
        let warning = (!status.claims_success())
            .then(|| format!("the solver ended with {status}: `{message}`"));
        Ok((values, warning))
    })
}

/// The same for a plain list of values.
pub fn read_values(path: &Path) -> Result<Answer, SolutionError> {
    let columns = path.with_extension("col");
    let names =
        || fs::read_to_string(&columns).map_err(|error| format!("{}: {error}", columns.display()));
    read(path, |bytes, _| {
        let text = encoding_rs::UTF_8.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n");
        Ok((values::parse(&text, names).map_err(Reason::Values)?, None))
    })
}

/// The same for the values themselves, and the path of their model.
pub fn packing_of_values(model: &Path, values: &[f64]) -> Result<Answer, SolutionError> {
    let side = SideFile::read(&SideFile::path_beside(model)).map_err(Reason::from);
    let packing = side.and_then(|side| packing(&side, values));
    packing.map(|packing| (packing, Vec::new())).map_err(|reason| reason.at(model))
}

impl Reason {
    fn at(self, path: &Path) -> SolutionError {
        SolutionError { path: path.to_owned(), reason: Box::new(self) }
    }
}

fn packing(side: &SideFile, values: &[f64]) -> Result<Packing, Reason> {
    if values.len() != side.variables() {
        let (found, columns) = (values.len(), side.variables());
        return Err(Reason::Values(format!(
            "there are {found} values, but the model has {columns} columns"
        )));
    }
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        return Err(Reason::Values(format!("value {} is not finite", index + 1)));
    }
    Ok(side.packing(values)?)
}

fn read(
    path: &Path,
    parse: impl FnOnce(&[u8], &SideFile) -> Result<(Vec<f64>, Option<String>), Reason>,
) -> Result<Answer, SolutionError> {
    let answer = || {
        if is_standard_stream(path) {
            return Err(Reason::StandardInput);
        }
        if fs::metadata(path)?.len() > MAX_FILE_BYTES {
            return Err(Reason::TooLarge);
        }
        let side_path = SideFile::path_beside(path);
        let side = SideFile::read(&side_path)?;
        let (values, warning) = parse(&fs::read(path)?, &side)?;
        let newer =
            [path.with_extension("nl"), side_path].into_iter().find(|it| is_older(path, it));
        let stale = newer.map(|model| {
            format!("it is older than its model, {}, so it may answer another one", model.display())
        });
        Ok((packing(&side, &values)?, stale.into_iter().chain(warning).collect()))
    };
    answer().map_err(|reason| reason.at(path))
}

fn is_older(one: &Path, other: &Path) -> bool {
    let modified = |path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    modified(one).zip(modified(other)).is_some_and(|(one, other)| one < other)
}
