//! A model as .nl, AMPL or Pyomo files, through the templates.

mod command;
mod context;
mod keys;
mod nl;
mod printed;
mod side;
mod spell;
mod templates;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub use command::prepare_command;
pub use nl::write_nl;
pub use side::{SideFile, SideFileError};
pub use templates::{TemplateError, Templates};

use crate::files::{OutputError, check_writable, is_standard_stream, is_stream, write_atomically};
use crate::model::{Model, Start};
use crate::problem::Packing;
use nl::NlFile;

/// Writes one file's content.
type Fill<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// A language to export a model in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Target {
    /// m.nl for any AMPL-compatible solver, with m.row, m.col and m.ovalpack.json
    Nl,
    /// m.mod, m.dat and m.run
    Ampl,
    /// m.py
    Pyomo,
}

impl Target {
    /// The extensions of its files. The first is the model's.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Nl => &["nl", "row", "col", side::SIDE_EXTENSION],
            Self::Ampl => &["mod", "dat", "run"],
            Self::Pyomo => &["py"],
        }
    }

    /// The files of a model whose path, without an extension, is `stem`.
    ///
    /// A stem that ends in an extension of theirs in other letters, as `m.PY` does, names that file.
    pub(crate) fn paths(self, stem: &Path) -> Vec<PathBuf> {
        if is_one_stream(stem) {
            return vec![stem.to_owned()];
        }
        let path = |extension: &&str| match self.shouted_extension(stem) {
            Some(own) if own == *extension => stem.to_owned(),
            Some(_) => stem.with_extension(extension),
            None => stem.with_added_extension(extension),
        };
        self.extensions().iter().map(path).collect()
    }

    fn shouted_extension(self, stem: &Path) -> Option<&'static str> {
        let written = stem.extension()?;
        let is_it = |own: &&str| written != *own && written.eq_ignore_ascii_case(own);
        self.extensions().iter().copied().find(is_it)
    }
}

/// Whether a stem is `-`, a pipe or a device, which takes the model's own file alone.
pub fn is_one_stream(stem: &Path) -> bool {
    is_standard_stream(stem) || is_stream(stem)
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error(transparent)]
    Template(#[from] TemplateError),
    #[error(transparent)]
    Output(#[from] OutputError),
}

/// A model, and all else that its files tell.
pub struct Export<'a> {
    pub model: &'a Model,
    /// The packing that the model was built from.
    pub start: &'a Packing,
    pub quality: Start,
    pub templates: &'a Templates,
    /// Whether an .nl file writes subexpressions out at each use, and has no defined variables.
    pub inline: bool,
}

impl Export<'_> {
    /// Writes the [`Target::paths`]. The stem `-` prints the model's own file alone.
    pub fn write(&self, target: Target, stem: &Path) -> Result<(), ExportError> {
        let paths = target.paths(stem);
        paths.iter().try_for_each(|path| check_writable(path))?;
        match target {
            Target::Nl => self.write_nl(&paths),
            Target::Ampl | Target::Pyomo => self.write_rendered(target, stem, &paths),
        }
    }

    fn write_nl(&self, paths: &[PathBuf]) -> Result<(), ExportError> {
        let file = NlFile::new(self.model, self.templates, !self.inline)?;
        let side = SideFile::new(self.model, self.start.instance());
        let fills: [Fill; 4] = [
            &|sink| file.write(sink),
            &|sink| file.write_row_names(sink),
            &|sink| file.write_column_names(sink),
            &|sink| side.write(sink),
        ];
        Ok(paths.iter().zip(fills).try_for_each(|(path, fill)| write_atomically(path, fill))?)
    }

    fn write_rendered(
        &self,
        target: Target,
        stem: &Path,
        paths: &[PathBuf],
    ) -> Result<(), ExportError> {
        let name = paths[0].file_stem().filter(|_| !is_one_stream(stem));
        let name = name.map_or("model".into(), |name| name.to_string_lossy());
        let context = context::context(self.model, self.start, self.quality, &name);
        let templates =
            target.extensions().iter().map(|extension| format!("model.{extension}.jinja"));
        // A user's template may fail half way, and must not leave new files beside old ones.
        if self.templates.is_overridden() {
            for template in templates.clone() {
                self.templates.rehearse(&template, context.clone())?;
            }
        }
        for (path, template) in paths.iter().zip(templates) {
            write_atomically(path, |sink| self.templates.stream(&template, context.clone(), sink))?;
        }
        Ok(())
    }
}
