//! Solving, repairing, polishing, bounding, exporting and drawing.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use super::document::Document;
use super::failure::Raise;
use super::options::{Drawing, Exporting, Solving};
use super::work::{Scale, Searched, run, run_search, run_watched};
use crate::api::embedding::{STOP_WRITING, chosen, word_for};
use crate::api::front::check_writable;
use crate::api::model_paths::{check_stem, choose_target, make_folder, names_folder, stem_of};
use crate::api::{
    self, BoundOptions, Destination, Exporter, Packing, PolishOptions, RepairOptions, Source,
};

/// Fails now if the path could not take a file or, given a document, a packing of its items.
#[pyfunction]
pub fn check_output(path: PathBuf, to: Option<&str>, document: Option<&Document>) -> PyResult<()> {
    let Some(document) = document else { return check_writable(&path).or_raise() };
    let destination = chosen("to", to).and_then(|format| Destination::of(&path, format));
    destination.and_then(|it| it.check_holds(document.instance())).or_raise()
}

/// Gives the packing, the JSON that the command prints, and the indices of the items left out.
#[pyfunction]
pub fn solve(
    py: Python,
    document: &Document,
    start: Option<&Document>,
    keywords: Solving,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Searched<(Document, String, Vec<usize>)>> {
    let (document, began) = (document.clone(), Instant::now());
    let is_given = keywords.gives_container;
    let options = keywords.options(packing_of(start)?).or_raise()?;
    options.check_claim(document.instance(), is_given).or_raise()?;
    // A solve starts the threads that its options ask for.
    run_search(py, Scale::Serial, progress, move |watch| {
        let solution = api::front::solve_despite_faults(&*document, &options, watch)?;
        // With a file's name, even an empty one, the JSON does not repeat the packing.
        let (file, seconds) = (Some(String::new()), began.elapsed().as_secs_f64());
        let json = solution.json(Source::default(), file, seconds)?;
        let left_out = solution.left_out().to_vec();
        Ok((Document::new(solution.into_packing()), json, left_out))
    })
}

fn packing_of(document: Option<&Document>) -> PyResult<Option<Packing>> {
    document.map(|document| document.packing().cloned()).transpose().or_raise()
}

/// Gives the packing, and the JSON that the command prints.
#[pyfunction]
pub fn repair(
    py: Python,
    document: &Document,
    keep_container: bool,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<(Document, String)> {
    let (document, options) = (document.clone(), RepairOptions::default());
    run_watched(py, Scale::Parallel, progress, move |_| {
        let given = document.packing()?;
        let repair = api::repair_with(given, &options.keep_container(keep_container))?;
        let json = repair.json(given, &Source::default(), &Source::default()).to_string();
        Ok((Document::new(repair.into_packing()), json))
    })
}

/// Gives the packing, and the JSON that the command prints.
#[pyfunction]
pub fn polish(
    py: Python,
    document: &Document,
    digits: Option<u32>,
    keep_container: bool,
    free_sizes: bool,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Searched<(Document, String)>> {
    let (document, options) = (document.clone(), PolishOptions::default());
    let options = digits
        .into_iter()
        .fold(options.keep_container(keep_container).free_sizes(free_sizes), PolishOptions::digits);
    run_search(py, Scale::Parallel, progress, move |watch| {
        let given = document.packing()?;
        let polish = api::polish_with(given, &options, watch)?;
        let json = polish.json(given, &Source::default(), &Source::default()).to_string();
        Ok((Document::new(polish.into_packing()), json))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Bounding {
    gap: f64,
    time: f64,
    threads: Option<usize>,
    certificate: Option<PathBuf>,
}

/// Gives any packing, and the JSON and the text that the command prints.
#[pyfunction]
pub fn bound(
    py: Python,
    document: &Document,
    start: Option<&Document>,
    keywords: Bounding,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Searched<(Option<Document>, String, String)>> {
    let (document, Bounding { gap, time, threads, certificate }) = (document.clone(), keywords);
    let time = Duration::try_from_secs_f64(time).unwrap_or(Duration::MAX);
    let options = BoundOptions::default().gap(gap).time(time).threads(threads.unwrap_or(0));
    let options = packing_of(start)?.into_iter().fold(options, BoundOptions::start);
    let options = certificate.iter().fold(options, |options, _| options.certificate());
    run_search(py, Scale::Serial, progress, move |watch| {
        let proved = api::bound(&*document, &options, watch)?;
        // After Ctrl-C this thread writes no file, and the bound so far must not be lost with it.
        let saved = certificate.map_or(Ok(()), |path| proved.save_certificate(path));
        let is_abandoned = STOP_WRITING.with_borrow(|flag| flag.load(Ordering::Relaxed));
        saved.or_else(|error| if is_abandoned { Ok(()) } else { Err(error) })?;
        Ok((proved.packing().cloned().map(Document::new), proved.to_json(), proved.to_string()))
    })
}

#[pyfunction]
pub fn from_values(model: PathBuf, values: Vec<f64>) -> PyResult<Document> {
    api::from_values(model, &values).map(Document::new).or_raise()
}

#[derive(IntoPyObject)]
pub struct Exported {
    files: Vec<PathBuf>,
    model: String,
    variables: usize,
    constraints: usize,
    ipopt_options: Vec<(String, String)>,
    command: Option<String>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// `sources` are the files of the document and of the start, which the model must not replace.
#[pyfunction]
pub fn export(
    py: Python,
    document: &Document,
    start: Option<&Document>,
    output: PathBuf,
    sources: Vec<PathBuf>,
    keywords: Exporting,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Exported> {
    let target = chosen("to", keywords.to.as_deref()).and_then(|to| choose_target(to, &output));
    let (target, document) = (target.or_raise()?, document.clone());
    let options = keywords.options(packing_of(start)?).or_raise()?;
    run_watched(py, Scale::Parallel, progress, move |watch| {
        let (exporter, is_folder) = (Exporter::new(target, &options)?, names_folder(&output));
        let stem = stem_of(&output, is_folder, document.name());
        check_stem(target, &stem, &sources)?;
        if is_folder {
            make_folder(&output)?;
        }
        let done = exporter.export((&*document).into(), &stem, watch)?;
        Ok(Exported {
            files: done.files,
            model: word_for(done.formulation),
            variables: done.variables,
            constraints: done.constraints,
            ipopt_options: done.ipopt_options,
            command: done.command,
            notes: done.notes,
            warnings: done.warnings,
        })
    })
}

/// Gives the picture, unless it went to `output`, and its warnings.
#[pyfunction]
pub fn draw(
    py: Python,
    document: &Document,
    output: Option<PathBuf>,
    keywords: Drawing,
) -> PyResult<(Option<Vec<u8>>, Vec<String>)> {
    let (document, options) = (document.clone(), keywords.options().or_raise()?);
    run(py, Scale::Parallel, move || match output {
        Some(path) => Ok((None, api::draw(document.packing()?, path, &options)?)),
        None => api::picture(document.packing()?, &options).map(|it| (Some(it.bytes), it.warnings)),
    })
}
