//! From the name that a user gives an export, to its language and its files.

use std::fs;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::error::Error;
use crate::export::Target;
pub use crate::export::is_one_stream;
use crate::files::{is_same_file, is_standard_stream};

pub fn names_folder(output: &Path) -> bool {
    !is_standard_stream(output)
        && (output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator))
}

/// The target that has a file with this path's extension.
pub fn target_of(path: &Path) -> Option<Target> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    let has_it = |target: &Target| target.extensions().contains(&extension.as_str());
    Target::value_variants().iter().copied().find(has_it)
}

pub fn choose_target(flag: Option<Target>, output: &Path) -> Result<Target, Error> {
    let fault = match (flag, target_of(output).filter(|_| !names_folder(output))) {
        (Some(target), Some(other)) if target != other => {
            format!("the extension does not suit --to: use .{}", target.extensions()[0])
        }
        (Some(target), _) | (None, Some(target)) => return Ok(target),
        (None, None) => "the name does not tell the language: give --to nl, ampl or pyomo".into(),
    };
    Err(Error::usage(fault).at(output.display()))
}

/// The path of the model of the input `name`, without an extension.
pub fn stem_of(output: &Path, is_folder: bool, name: &str) -> PathBuf {
    match target_of(output) {
        _ if is_folder => output.join(file_stem(name)),
        Some(target) if target.paths(output).iter().all(|path| path != output) => {
            output.with_extension("")
        }
        Some(_) | None => output.to_owned(),
    }
}

/// What an input's model is called in a folder: `kpc-7` for kpc:7, and `eggs` for in/eggs.yaml.
fn file_stem(name: &str) -> String {
    let stem = Path::new(name).file_stem().filter(|stem| *stem != "-");
    stem.map_or("model".into(), |stem| stem.to_string_lossy().replace(':', "-"))
}

/// Refuses a stem that the language cannot spell, or whose files would replace one of the `sources`.
pub fn check_stem(target: Target, stem: &Path, sources: &[PathBuf]) -> Result<(), Error> {
    // A batch has many outputs, of which few exist, and may have as many sources.
    let is_source =
        |path: &PathBuf| path.exists() && sources.iter().any(|source| is_same_file(path, source));
    if let Some(path) = target.paths(stem).into_iter().find(is_source) {
        let path = path.display();
        Err(Error::usage(format!("the export would replace its own input, {path}: change -o")))
    } else if target == Target::Ampl
        && stem.to_str().is_none_or(|text| text.contains(char::is_control))
    {
        Err(Error::usage(format!("an AMPL run file cannot name {stem:?}: change -o")))
    } else {
        Ok(())
    }
}

pub fn make_folder(folder: &Path) -> Result<(), Error> {
    fs::create_dir_all(folder).map_err(|cause| {
        Error::write(format!("{}: cannot make the folder: {cause}", folder.display()))
    })
}
