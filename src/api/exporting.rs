//! Exporting models for outside solvers.

use std::path::{Path, PathBuf};

use super::error::Error;
use super::repairing::repair;
use super::report::verify;
use super::saving::Content;
use super::solving::{SolveOptions, Watch, solve_with};
use crate::export::{Export, Target, Templates, is_one_stream, prepare_command};
use crate::geometry::{Layout, Placed, Sizing};
use crate::model::{
    Caveat, Formulation, Model, Options, Pairs, Start, clear_of_bays, given_start, global_start,
    random_start,
};
use crate::problem::digits::measure;
use crate::problem::sizes::Resizable;
use crate::problem::{Instance, Item, Packing, Value};
use crate::solve::kept_instance;
use crate::verify::Verdict;

/// How to [`export`]. By default the model is the paper's, from the random start with seed 0.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ExportOptions {
    pub(crate) formulation: Option<Formulation>,
    pub(crate) epsilon: f64,
    pub(crate) seed: Option<u64>,
    pub(crate) start: Option<Packing>,
    /// What messages call the start.
    pub(crate) start_name: Option<String>,
    pub(crate) step: Option<f64>,
    pub(crate) inline: bool,
    pub(crate) global: bool,
    pub(crate) free_sizes: bool,
    pub(crate) templates: Option<PathBuf>,
}

impl ExportOptions {
    /// How the model keeps items apart. The default is `Lagrange`, if that can state the instance.
    pub fn formulation(self, formulation: Formulation) -> Self {
        Self { formulation: Some(formulation), ..self }
    }

    /// The least value of one egg's equation on another, for the Lagrange model.
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Decides the random start.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// A packing of the same items to start from, in place of a random one.
    pub fn start(self, start: Packing) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Lists only the pairs that can meet when each centre moves at most `step` median radii
    /// from the start, along each axis. The default step is 0.2.
    pub fn near(self, step: Option<f64>) -> Self {
        Self { step: Some(step.unwrap_or(Pairs::DEFAULT_STEP)), ..self }
    }

    /// Whether the model is for a global solver: it then has tight bounds, no symmetries, and
    /// quadratic constraints for circles, ellipses and polygons. Its start and cutoff are a
    /// certified packing: the given start, repaired if need be, or else that of a short search.
    pub fn global(self, global: bool) -> Self {
        Self { global, ..self }
    }

    /// Whether the model keeps the container, and maximises the sum of the items' sizes.
    pub fn free_sizes(self, free_sizes: bool) -> Self {
        Self { free_sizes, ..self }
    }

    /// Whether an .nl has no defined variables, for solvers that mishandle them.
    pub fn inline(self, inline: bool) -> Self {
        Self { inline, ..self }
    }

    /// A folder whose templates replace the built-in ones of the same names.
    pub fn templates(self, folder: impl Into<PathBuf>) -> Self {
        Self { templates: Some(folder.into()), ..self }
    }
}

/// A model that was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// Its files. The first is the model itself.
    pub files: Vec<PathBuf>,
    /// The formulation that was used.
    pub formulation: Formulation,
    /// How many variables it has.
    pub variables: usize,
    /// How many constraints it has.
    pub constraints: usize,
    /// The names and values of the options with which Ipopt solves it best.
    pub ipopt_options: Vec<(String, String)>,
    /// Sentences on what was chosen for the caller.
    pub notes: Vec<String>,
    /// Each way in which the model's solutions may not be valid packings.
    pub warnings: Vec<String>,
    /// The shell command that solves an .nl file.
    pub(crate) command: Option<String>,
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
    Ok(export_with(instance, target, stem, options)?.files)
}

/// As [`export`], with the whole result. A packing is its own start, unless the options give a
/// start or a seed.
pub fn export_with<'a>(
    content: impl Into<Content<'a>>,
    target: Target,
    stem: impl AsRef<Path>,
    options: &ExportOptions,
) -> Result<Exported, Error> {
    Exporter::new(target, options)?.export(content.into(), stem.as_ref(), Watch::default())
}

/// A model, the packing that it was built from, and how good that is.
type Started = (Model, Packing, Start);

/// Checked options, for any number of models.
pub struct Exporter<'a> {
    target: Target,
    options: &'a ExportOptions,
    model: Options,
    templates: Templates,
}

impl<'a> Exporter<'a> {
    pub fn new(target: Target, options: &'a ExportOptions) -> Result<Self, Error> {
        if options.inline && target != Target::Nl {
            return Err(Error::usage("--inline is for --to nl alone"));
        }
        let is_lagrange =
            options.formulation == Some(Formulation::Lagrange) || options.epsilon != 0.0;
        if options.global && (is_lagrange || options.step.is_some()) {
            return Err(Error::usage(
                "--global states the separating model with all pairs: drop --model lagrange, \
                 --epsilon and --near",
            ));
        }
        if options.global && options.free_sizes {
            return Err(Error::usage(
                "--free-sizes has no model for a global solver: drop --global",
            ));
        }
        let model = Options {
            formulation: options.formulation.unwrap_or(Formulation::Lagrange),
            epsilon: options.epsilon,
            pairs: options.step.map_or(Pairs::All, |step| Pairs::Near { step }),
        };
        model.check().map_err(Error::usage)?;
        let templates = match &options.templates {
            Some(folder) => Templates::overridden_by(folder).map_err(Error::usage)?,
            None => Templates::built_in(),
        };
        Ok(Self { target, options, model, templates })
    }

    /// `watch` follows the search for a global model's start.
    pub fn export(&self, content: Content, stem: &Path, watch: Watch) -> Result<Exported, Error> {
        self.check(content)?;
        let mut notes = Vec::new();
        let (model, start, quality) = match self.options.global {
            true => self.global_model(content, watch, &mut notes)?,
            false => self.local_model(content, &mut notes)?,
        };
        let (templates, inline) = (&self.templates, self.options.inline);
        let export = Export { model: &model, start: &start, quality, templates, inline };
        export.write(self.target, stem).map_err(Error::write)?;
        let (mut files, mut command) = (self.target.paths(stem), None);
        if self.target == Target::Nl && !is_one_stream(stem) {
            let (line, file) = prepare_command(&model, quality, &files[0]).map_err(Error::write)?;
            files.extend(file);
            command = Some(line);
        }
        let ipopt_options = model.ipopt_options(quality).into_iter();
        Ok(Exported {
            files,
            command,
            formulation: model.options().formulation,
            variables: model.variables(),
            constraints: model.constraints(),
            ipopt_options: ipopt_options.map(|(k, v)| (k.to_string(), v.to_string())).collect(),
            notes,
            warnings: model.caveats().iter().map(Caveat::to_string).collect(),
        })
    }

    /// Refuses what no model states, or what no script could print.
    fn check(&self, content: Content) -> Result<(), Error> {
        let items = content.instance.items();
        let packings = content.packing.into_iter().chain(&self.options.start);
        let poses = packings.flat_map(Packing::placements);
        if let Some(at) =
            poses.chain(items.iter().filter_map(Item::fixed_pose)).find(|at| at.sheet() > 1)
        {
            return Err(Error::usage(format!(
                "an item lies on sheet {}, and a model states one container: export each sheet's \
                 items by themselves, with no `sheet`",
                at.sheet()
            )));
        }
        let is_nested = |item: &Item| {
            item.shape().parameters().0.iter().any(|it| matches!(it.1, Value::List(_)))
        };
        if self.options.free_sizes && self.target != Target::Nl && items.iter().any(is_nested) {
            return Err(Error::usage(
                "--free-sizes takes outlines with holes or arcs only with --to nl",
            ));
        }
        Ok(())
    }

    fn local_model(&self, content: Content, notes: &mut Vec<String>) -> Result<Started, Error> {
        let (start, layout, quality) = match (self.options.free_sizes, self.given_start(content)?) {
            (true, _) => self.resizable_start(content)?,
            (false, Some(start)) => (start.clone(), start.layout(), Start::Warm),
            (false, None) => {
                let start =
                    self.random_start(content.instance, &content.instance.unsolved_layout())?;
                (start.clone(), start.layout(), Start::Cold)
            }
        };
        let (mut options, keep_outs) = (self.model, keep_outs(content.instance));
        // An epsilon asks for the lagrange model as plainly as its name does.
        if self.options.formulation.is_none()
            && options.epsilon == 0.0
            && let Some(obstacle) = options.formulation.obstacle_among(&layout, &keep_outs)
        {
            options.formulation = Formulation::Separating;
            notes.push(format!("this is the separating model, not lagrange, because {obstacle}"));
        }
        Ok((
            Model::with_keep_outs(&layout, &keep_outs, options).map_err(Error::usage)?,
            start,
            quality,
        ))
    }

    /// A start in the given container, and its layout with the sizes set free.
    fn resizable_start(&self, content: Content) -> Result<(Packing, Layout, Start), Error> {
        let given = &*kept_instance(content.instance).map_err(Error::usage)?;
        let poses =
            self.options.start.as_ref().or(content.packing.filter(|_| self.options.seed.is_none()));
        let resizable =
            Resizable::new(given, poses.map(Packing::instance), 0.4).map_err(Error::usage)?;
        let (instance, kept) = (&resizable.instance, |mut layout: Layout| {
            layout.region.sizing = Sizing::Fixed;
            resizable.freed(layout)
        });
        let (start, quality) = match poses {
            Some(poses) => (given_start(instance, poses).map_err(Error::usage)?, Start::Warm),
            None => (self.random_start(instance, &kept(instance.unsolved_layout()))?, Start::Cold),
        };
        let start = start.with_container(given.container().clone());
        Ok((start.clone(), kept(start.layout()), quality))
    }

    fn global_model(
        &self,
        content: Content,
        watch: Watch,
        notes: &mut Vec<String>,
    ) -> Result<Started, Error> {
        Model::check_global(&content.instance.unsolved_layout(), &keep_outs(content.instance))
            .map_err(Error::usage)?;
        let search = SolveOptions::default().seed(self.options.seed.unwrap_or(0));
        let (certified, source) = match self.given_start(content)? {
            Some(start) if verify(&start).verdict == Verdict::Certified => (start, "the start"),
            Some(start) => (repair(&start)?, "the start, once repaired"),
            None => {
                (solve_with(content.instance, &search, watch)?.into_packing(), "a short search")
            }
        };
        let start = global_start(&certified).map_err(Error::usage)?;
        let layout = start.layout();
        let (name, size) = (layout.region.shape.score_name(), measure(layout.region.score()));
        notes.push(format!("the cutoff is the {name} {size}, from {source}"));
        Ok((Model::global(&layout).map_err(Error::usage)?, start, Start::Warm))
    }

    /// The start that the options give, or else the content's own poses.
    fn given_start(&self, content: Content) -> Result<Option<Packing>, Error> {
        let (instance, ExportOptions { seed, start, start_name, .. }) =
            (content.instance, self.options);
        if let Some(start) = start {
            let unfit = |fault| match start_name {
                Some(name) => Error::usage(fault).at(format!("--start {name}")),
                None => Error::usage(fault),
            };
            return given_start(instance, start).map(Some).map_err(unfit);
        }
        Ok(content.packing.filter(|_| seed.is_none()).cloned())
    }

    fn random_start(&self, instance: &Instance, problem: &Layout) -> Result<Packing, Error> {
        if self.options.step.is_some() {
            return Err(Error::usage(
                "--near needs a packing to be near to: give --start PACKING, as from `ovalpack solve`",
            ));
        }
        self.model.check_items(instance.items().len()).map_err(Error::usage)?;
        let layout = random_start(problem, self.options.seed.unwrap_or(0));
        let start = Packing::from_layout(instance, &layout).map_err(Error::usage)?;
        // Items are dropped with no regard for obstacles.
        let has_obstacles = problem.region.outline.is_some() || !instance.keep_outs().is_empty();
        let moved = || Packing::from_layout(instance, &clear_of_bays(layout)).ok();
        let cleared = has_obstacles.then(|| repair(&start).ok().or_else(|| repair(&moved()?).ok()));
        Ok(cleared.flatten().unwrap_or(start))
    }
}

fn keep_outs(instance: &Instance) -> Vec<Placed> {
    instance.keep_outs_on(1).into_iter().map(|(_, placed)| placed).collect()
}
