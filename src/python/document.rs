//! An instance or a packing, and the ways to read it back and to write it.

use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use super::failure::Raise;
use super::values::bytes_of;
use super::work::{Scale, run};
use crate::api::embedding::chosen;
use crate::api::{self, Destination, Loaded, outlines};

/// What a Python `Instance` or `Packing` holds. Work on other threads shares it.
#[pyclass(frozen, module = "ovalpack._native")]
#[derive(Clone)]
pub struct Document(Arc<Loaded>);

impl Document {
    pub fn new(content: impl Into<Loaded>) -> Self {
        Self(Arc::new(content.into()))
    }
}

impl Deref for Document {
    type Target = Loaded;

    fn deref(&self) -> &Loaded {
        &self.0
    }
}

#[pymethods]
impl Document {
    fn __len__(&self) -> usize {
        self.instance().item_count()
    }

    fn is_packing(&self) -> bool {
        self.packing().is_ok()
    }

    fn title(&self) -> Option<&str> {
        self.instance().name()
    }

    /// The input's name, its reader's notes and its warnings.
    fn origin(&self) -> (Option<String>, Vec<String>, Vec<String>) {
        let source = self.source().clone();
        (source.name, source.notes, source.warnings)
    }

    /// A report's `reading` as JSON, and its line `read as`.
    fn reading(&self) -> (String, Option<String>) {
        (self.source().reading_json().to_string(), self.source().read_as(self.instance().items()))
    }

    fn equals(&self, other: &Self) -> bool {
        match (self.packing().ok(), other.packing().ok()) {
            (None, None) => self.instance() == other.instance(),
            (own, others) => own == others,
        }
    }

    /// The instance alone, under a new title if one is given.
    #[pyo3(signature = (title = None))]
    fn without_poses(&self, title: Option<String>) -> PyResult<Self> {
        self.instance().titled(title).map(Self::new).or_raise()
    }

    /// An instance with the same container and rules, and only the first item.
    fn sample(&self) -> PyResult<Self> {
        self.instance().sample().map(Self::new).or_raise()
    }

    fn poses<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        Ok(PyByteArray::new(py, &bytes_of(self.packing().or_raise()?.poses().flatten())))
    }

    /// Each item's radius, or NaN if it is no circle.
    fn radii<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        let radii = self.instance().radii().map(|radius| radius.unwrap_or(f64::NAN));
        PyByteArray::new(py, &bytes_of(radii))
    }

    fn sheets(&self) -> PyResult<Vec<u32>> {
        Ok(self.packing().or_raise()?.placements().iter().map(|at| at.sheet()).collect())
    }

    fn keep_out_count(&self) -> usize {
        self.instance().keep_outs().len()
    }

    /// The points of the `items`, the `keep_outs` or the `container`, and how many each ring has.
    fn outlines(
        &self,
        py: Python,
        what: String,
        chords: u32,
    ) -> PyResult<(Vec<u8>, Vec<Vec<usize>>)> {
        let own = self.clone();
        run(py, Scale::Serial, move || {
            let shapes = match what.as_str() {
                "container" => vec![outlines::of_container(own.packing()?, chords)],
                "keep_outs" => outlines::of_keep_outs(own.instance(), chords)?,
                _ => outlines::of_items(own.packing()?, chords)?,
            };
            let counts = shapes.iter().map(|rings| rings.iter().map(Vec::len).collect()).collect();
            Ok((bytes_of(shapes.into_iter().flatten().flatten().flatten()), counts))
        })
    }

    /// Gives a sentence for each thing that the format changed or left out.
    fn save(&self, py: Python, path: PathBuf, to: Option<&str>) -> PyResult<Vec<String>> {
        let (own, format) = (self.clone(), chosen("to", to).or_raise()?);
        // Even a short write may block, as on a pipe.
        run(py, Scale::of_proof(self.instance()).max(Scale::Serial), move || {
            Destination::of(&path, format)?.save(&*own)
        })
    }

    /// The text of a file, and the sentences that `save` gives.
    fn text(&self, py: Python, to: String) -> PyResult<(String, Vec<String>)> {
        // JSON holds everything as it is. Other formats may round, and then need a proof.
        let scale = match to.as_str() {
            "json" => Scale::of_items(self.__len__()),
            _ => Scale::of_proof(self.instance()),
        };
        let own = self.clone();
        run(py, scale, move || api::to_text(&*own, &to))
    }
}
