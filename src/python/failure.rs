//! Errors and panics, as the package's exceptions.

use std::any::Any;
use std::fmt::Display;

use pyo3::prelude::*;

use crate::api::{Error, ErrorKind};

/// An exception of the class that has this name in `ovalpack._errors`.
pub fn exception(class: &str, message: impl Display) -> PyErr {
    Python::attach(|py| {
        let errors = py.import("ovalpack._errors");
        let made = errors.and_then(|it| it.call_method1("failure", (class, message.to_string())));
        made.map_or_else(|error| error, PyErr::from_value)
    })
}

/// Unlike a `From`, this keeps PyO3 out of the library's public types.
pub trait Raise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> Raise<T> for Result<T, Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| match error.kind() {
            ErrorKind::Solver => exception("SolverError", error),
            ErrorKind::NoPacking => exception("NoPackingError", error),
            _ => exception("InputError", error.in_keywords()),
        })
    }
}

pub fn of_panic(payload: Box<dyn Any + Send>) -> PyErr {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let cause = text.or_else(|| payload.downcast_ref().copied()).unwrap_or("a panic");
    exception("Error", format_args!("this is a bug in ovalpack, so please report it: {cause}"))
}
