//! Verifying a packing, and what can be had from the proof.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use serde_json::Value as Json;

use super::document::Document;
use super::failure::Raise;
use super::values::optional_value;
use super::work::{Scale, run, run_watched};
use crate::api::embedding::Findings;
use crate::api::{Claim, Contact, Error, ErrorKind, Verification};

/// A packing, with what was proved of it.
#[pyclass(frozen, module = "ovalpack._native")]
pub struct Proof {
    document: Document,
    findings: Arc<Findings>,
}

#[pyfunction]
pub fn verify(
    py: Python,
    document: &Document,
    tol: &Bound<PyAny>,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Proof> {
    let (document, tolerance) = (document.clone(), optional_value(tol)?);
    run_watched(py, Scale::of_proof(document.instance()), progress, move |_| {
        let packing = document.packing()?;
        let findings = Findings::of(match tolerance {
            Some(length) => Verification::within(packing, length).map_err(|it| it.at("tol"))?,
            None => Verification::new(packing),
        });
        Ok(Proof { document, findings: Arc::new(findings) })
    })
}

impl Proof {
    fn with<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(Verification) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (document, findings) = (self.document.clone(), self.findings.clone());
        run(py, Scale::of_proof(document.instance()), move || {
            work(findings.about(document.packing()?))
        })
    }
}

#[pymethods]
impl Proof {
    /// The verdict, and the lower and upper bound on the violation.
    fn outcome(&self) -> (String, f64, f64) {
        let report = self.findings.report();
        (report.verdict().to_string(), report.violation().lower, report.violation().upper)
    }

    fn json(&self) -> PyResult<String> {
        Ok(self.findings.about(self.document.packing().or_raise()?).to_json())
    }

    /// The lines below the verdict, with the reader's `notes` among them.
    fn lines(&self, mut notes: Vec<String>) -> PyResult<Vec<String>> {
        let verification = self.findings.about(self.document.packing().or_raise()?);
        notes.extend(verification.notes());
        Ok(verification.lines(notes, &[]))
    }

    /// Each other convention under which a violated packing would be valid.
    fn hints(&self, py: Python) -> PyResult<Vec<String>> {
        let document = self.document.clone();
        self.with(py, move |it| Ok(document.source().hints(document.packing()?, it.report())))
    }

    /// The keys, as JSON, and the line that a claim or free sizes add to the report.
    fn comparison(
        &self,
        claim: &Bound<PyAny>,
        free_sizes: bool,
        is_given: bool,
    ) -> PyResult<(String, Option<String>)> {
        let claim = optional_value(claim)?.map(Claim::new).transpose().or_raise()?;
        let verification = self.findings.about(self.document.packing().or_raise()?);
        let (keys, line) =
            verification.comparison(claim.as_ref(), free_sizes, is_given).or_raise()?;
        Ok((Json::Object(keys).to_string(), line))
    }

    fn contacts(&self, py: Python) -> PyResult<String> {
        self.with(
            py,
            |it| Ok(Json::from_iter(it.contacts()?.iter().map(Contact::json)).to_string()),
        )
    }

    fn certificate(&self, py: Python) -> PyResult<String> {
        self.with(py, |verification| verification.certificate())
    }

    /// Gives the reason if the packing has no certificate.
    fn save_certificate(&self, py: Python, path: PathBuf) -> PyResult<Option<String>> {
        self.with(py, |verification| match verification.save_certificate(path) {
            Err(reason) if reason.kind() == ErrorKind::NoCertificate => {
                Ok(Some(reason.to_string()))
            }
            saved => saved.map(|()| None),
        })
    }
}
