//! Exporting models.

use std::path::{Path, PathBuf};

use super::{Error, ErrorKind};
use crate::export::{Export, Target, Templates};
use crate::model::{Formulation, Model, Options, Pairs, Start, given_start, random_packing};
use crate::problem::{Instance, Packing};

/// How to [`export`]. By default the model is the paper's, from the random start with seed 0.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ExportOptions {
    formulation: Option<Formulation>,
    seed: u64,
    start: Option<Packing>,
}

impl ExportOptions {
    /// How the model keeps items apart.
    pub fn formulation(self, formulation: Formulation) -> Self {
        Self { formulation: Some(formulation), ..self }
    }

    /// Decides the random start.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// A packing of the same items to start from, in place of a random one.
    pub fn start(self, start: Packing) -> Self {
        Self { start: Some(start), ..self }
    }
}

/// Writes a model, and gives the paths of its files: `stem` with each of the target's extensions.
///
/// ```
/// use ovalpack::{ExportOptions, Formulation, Target};
///
/// let folder = tempfile::tempdir()?;
/// let options = ExportOptions::default().formulation(Formulation::Separating);
/// let loaded = ovalpack::load("kpc:36")?;
/// let files = ovalpack::export(loaded.instance(), Target::Pyomo, folder.path().join("m"), &options)?;
/// assert!(std::fs::read_to_string(&files[0])?.contains("def build_model("));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn export(
    instance: &Instance,
    target: Target,
    stem: impl AsRef<Path>,
    options: &ExportOptions,
) -> Result<Vec<PathBuf>, Error> {
    let unsuitable = |error| ErrorKind::Usage.of(error);
    let formulation = options.formulation.unwrap_or(Formulation::Lagrange);
    let all_pairs = Options { formulation, epsilon: 0.0, pairs: Pairs::All };
    all_pairs.check_items(instance.item_count()).map_err(unsuitable)?;
    let (start, quality) = match &options.start {
        Some(start) => (given_start(instance, start).map_err(unsuitable)?, Start::Warm),
        None => (random_packing(instance, options.seed).map_err(unsuitable)?, Start::Cold),
    };
    let model = &Model::new(&start.layout(), all_pairs).map_err(unsuitable)?;
    let export =
        Export { model, start: &start, quality, templates: &Templates::built_in(), inline: false };
    export.write(target, stem.as_ref()).map_err(|error| ErrorKind::Write.of(error))?;
    Ok(target.paths(stem.as_ref()))
}
