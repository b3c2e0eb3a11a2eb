//! Keywords, as the library's options.

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::failure::{Raise, exception};
use super::values::{Shape, optional_value, value};
use crate::api::embedding::chosen;
use crate::api::front::{Purpose, parse_rotations};
use crate::api::{
    Claim, DrawOptions, Error, ExportOptions, Packing, ReadOptions, SolveOptions, Value,
};

/// The options for reading, from the keywords that were given.
pub fn reading(keywords: &Bound<PyDict>) -> PyResult<ReadOptions> {
    keywords.iter().try_fold(ReadOptions::default(), |mut options, (key, given)| {
        let key: String = key.extract()?;
        let (word, named) = (|| given.extract::<String>(), |error: Error| error.at(&key));
        let set = match key.as_str() {
            "from_" => options.format(&word()?).map_err(named),
            "container" => Shape::of(&given)?.container().and_then(|it| options.container(&it)),
            "radius" => options.radius(value(&given)?).map_err(named),
            "item" => Shape::of(&given)?.item().and_then(|it| options.item(&it)).map_err(named),
            "columns" => options.columns(&word()?).map_err(named),
            "rows" => options.rows(&word()?).map_err(named),
            "anchor" => options.anchor(&word()?),
            "as_" => options.drawn_as(&word()?),
            "more_drawings" => Ok(options.more_drawings(given.extract::<Vec<PathBuf>>()?)),
            "is_start" => {
                options.file.purpose =
                    if given.extract()? { Purpose::Start } else { Purpose::Solve };
                Ok(options)
            }
            "strict" => Ok(options.strict(given.extract()?)),
            "decimal" => options.decimal(&word()?),
            "angles" => options.angles(&word()?),
            "axes" => options.axes(&word()?),
            "pick" => Ok(options.pick(&word()?)),
            "clearance" => options.clearance(value(&given)?),
            "margin" => options.margin(value(&given)?),
            "rotations" => match value(&given)? {
                Value::Text(list) => parse_rotations(&list).map(|angles| {
                    options.file.rotations = Some(angles);
                    options
                }),
                list => options.rotations(list),
            },
            _ => return Err(exception("InputError", format_args!("no option is called {key}"))),
        };
        set.or_raise()
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Solving {
    keep_container: bool,
    most: bool,
    sheets: bool,
    free_sizes: bool,
    #[pyo3(from_py_with = optional_value)]
    claim: Option<Value>,
    pub gives_container: bool,
    seed: u64,
    threads: Option<usize>,
    time: Option<f64>,
    effort: Option<u64>,
    target: Option<f64>,
    strategy: String,
    solver: PathBuf,
    solver_option: Vec<String>,
    keep: Option<PathBuf>,
    model: Option<String>,
    epsilon: f64,
}

impl Solving {
    pub fn options(self, start: Option<Packing>) -> Result<SolveOptions, Error> {
        let mut options = SolveOptions::default()
            .seed(self.seed)
            .threads(self.threads.unwrap_or(0))
            .solver(self.solver)
            .epsilon(self.epsilon)
            .strategy(&self.strategy)?;
        for option in &self.solver_option {
            options = options.solver_option(option).map_err(|error| error.at("solver_option"))?;
        }
        let time = self.time.map(|time| Duration::try_from_secs_f64(time).unwrap_or(Duration::MAX));
        let model = chosen("model", self.model.as_deref())?;
        options = time.into_iter().fold(options, SolveOptions::time);
        options = model.into_iter().fold(options, SolveOptions::formulation);
        options = self.effort.into_iter().fold(options, SolveOptions::effort);
        options = self.target.into_iter().fold(options, SolveOptions::target);
        options = self.keep.into_iter().fold(options, SolveOptions::keep);
        options = start.into_iter().fold(options, SolveOptions::start);
        options =
            self.claim.map(Claim::new).transpose()?.into_iter().fold(options, SolveOptions::claim);
        Ok(match (self.most, self.keep_container) {
            (true, _) if self.free_sizes => {
                return Err(Error::usage("give either --most or --free-sizes"));
            }
            (most, keeps) if self.sheets && (most || keeps || self.free_sizes) => {
                let cause = "--sheets does not go with --keep-container, --most or --free-sizes";
                return Err(Error::usage(cause));
            }
            _ if self.sheets => options.sheets(),
            _ if self.free_sizes => options.free_sizes(),
            (true, _) => options.most(),
            (false, true) => options.keep_container(),
            (false, false) => options,
        })
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Exporting {
    pub to: Option<String>,
    model: Option<String>,
    epsilon: f64,
    seed: Option<u64>,
    near: bool,
    step: Option<f64>,
    global_: bool,
    free_sizes: bool,
    inline: bool,
    templates: Option<PathBuf>,
}

impl Exporting {
    pub fn options(self, start: Option<Packing>) -> Result<ExportOptions, Error> {
        let options = ExportOptions {
            formulation: chosen("model", self.model.as_deref())?,
            epsilon: self.epsilon,
            seed: self.seed,
            start,
            start_name: None,
            step: None,
            inline: self.inline,
            global: self.global_,
            free_sizes: self.free_sizes,
            templates: self.templates,
        };
        Ok(if self.near { options.near(self.step) } else { options })
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Drawing {
    to: Option<String>,
    labels: bool,
    contacts: bool,
    size: Option<u32>,
    #[pyo3(from_py_with = optional_value)]
    tol: Option<Value>,
}

impl Drawing {
    pub fn options(self) -> Result<DrawOptions, Error> {
        let format = chosen("to", self.to.as_deref())?;
        let mut options = DrawOptions { format, ..DrawOptions::default() };
        options = self.size.into_iter().try_fold(options, DrawOptions::size)?;
        let tolerant = self.tol.into_iter().try_fold(options, DrawOptions::tolerance);
        Ok(tolerant.map_err(|error| error.at("tol"))?.labels(self.labels).contacts(self.contacts))
    }
}
