//! Making instances and packings: from arrays, from keys and from files.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use super::document::Document;
use super::options::reading;
use super::values::{Shape, mapping, numbers, poses, value};
use super::work::{Scale, run};
use crate::api::{self, Error, InstanceSpec, Packing, Spec, Value, embedding};

/// All of an instance but its items.
#[derive(FromPyObject)]
pub struct Setting(
    #[pyo3(from_py_with = Shape::of)] Shape,
    #[pyo3(from_py_with = value)] Value,
    #[pyo3(from_py_with = value)] Value,
    Option<String>,
);

impl Setting {
    fn around(self, items: Vec<Spec>) -> Result<InstanceSpec, Error> {
        let Self(container, clearance, margin, name) = self;
        let mut spec = InstanceSpec::new(container.container()?, items);
        spec.name = name;
        Ok(spec.clearance(clearance).margin(margin))
    }
}

#[pyfunction]
pub fn build(py: Python, items: &Bound<PyList>, setting: Setting) -> PyResult<Document> {
    let specs = items.iter().map(|item| py.check_signals().and_then(|()| mapping(&item)));
    let specs = specs.collect::<PyResult<_>>()?;
    // Checking a polygon's vertices exactly can take a while.
    run(py, Scale::Serial, move || setting.around(specs)?.build_from("items").map(Document::new))
}

#[pyfunction]
pub fn circles(
    py: Python,
    centers: &Bound<PyAny>,
    radii: &Bound<PyAny>,
    setting: Setting,
) -> PyResult<Document> {
    let (centers, radii) = (numbers(centers)?, numbers(radii)?);
    run(py, Scale::of_items(radii.len()), move || {
        let instance = setting.around(Vec::new())?.build_circles(&radii)?;
        let packing = Packing::from_poses(instance, poses(centers, false, false));
        packing.map(Document::new).map_err(|error| error.at("centers"))
    })
}

#[pyfunction]
pub fn place(
    py: Python,
    document: &Document,
    cells: &Bound<PyAny>,
    have_angles: bool,
    in_degrees: bool,
    sheets: Vec<u32>,
) -> PyResult<Document> {
    let (document, cells) = (document.clone(), numbers(cells)?);
    run(py, Scale::of_items(document.instance().item_count()), move || {
        let (instance, given) = (document.instance(), poses(cells, have_angles, in_degrees));
        let meant = given.enumerate().map(|(index, pose)| {
            let mut pose = instance.pose_meant(index, pose);
            pose.sheet = sheets.get(index).copied().or(pose.sheet);
            pose
        });
        let packing = Packing::from_poses(instance.clone(), meant);
        packing.map(Document::new).map_err(|error| error.at("poses"))
    })
}

/// The one instance or packing that a name stands for or, if `several` may be, each of them.
#[pyfunction]
pub fn load(
    py: Python,
    path: PathBuf,
    keywords: &Bound<PyDict>,
    several: bool,
) -> PyResult<Vec<Document>> {
    let options = reading(keywords)?;
    run(py, Scale::Serial, move || {
        let all = match several {
            true => api::load_all(path, &options),
            false => vec![api::load_with(path, &options)],
        };
        all.into_iter().map(|loaded| loaded.map(Document::new)).collect()
    })
}

#[pyfunction]
pub fn parse(
    py: Python,
    name: String,
    data: &[u8],
    keywords: &Bound<PyDict>,
) -> PyResult<Document> {
    let (options, data) = (reading(keywords)?, data.to_vec());
    // A short text may still ask for a million copies of an item, but a short array cannot.
    let is_brief = data.len() < 50_000 && data.starts_with(b"\x93NUMPY");
    let scale = if is_brief { Scale::Brief } else { Scale::Serial };
    run(py, scale, move || api::parse(&name, data, &options).map(Document::new))
}

/// The document with another container or other rules. Messages call it `name`.
#[pyfunction]
pub fn amend(
    py: Python,
    name: String,
    document: &Document,
    keywords: &Bound<PyDict>,
) -> PyResult<Document> {
    let (options, document) = (reading(keywords)?, document.clone());
    let scale = Scale::of_items(document.instance().item_count());
    run(py, scale, move || document.with_options(name, &options).map(Document::new))
}

#[pyfunction]
pub fn key_of_heading(heading: &str) -> Option<&'static str> {
    embedding::key_of_heading(heading)
}
