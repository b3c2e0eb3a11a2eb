//! `ovalpack._native`, the compiled half of the Python package.
//!
//! The other half, in `python/ovalpack`, has the public names and the documentation. It checks the
//! types of arguments, and hands over only floats, text, booleans, bytes, lists and dicts.

mod command;
mod document;
mod failure;
mod making;
mod operations;
mod options;
mod proof;
mod values;
mod work;

use pyo3::prelude::*;

use crate::api::{BOUND_CHECKER, CERTIFICATE_CHECKER};

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    // A panic becomes an exception, so it is not printed too. The hook is this library's alone.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("BOUND_CHECKER", BOUND_CHECKER)?;
    module.add("CERTIFICATE_CHECKER", CERTIFICATE_CHECKER)?;
    module.add_class::<document::Document>()?;
    module.add_class::<proof::Proof>()?;
    let functions = [
        wrap_pyfunction!(command::run_command, module),
        wrap_pyfunction!(making::build, module),
        wrap_pyfunction!(making::circles, module),
        wrap_pyfunction!(making::place, module),
        wrap_pyfunction!(making::load, module),
        wrap_pyfunction!(making::parse, module),
        wrap_pyfunction!(making::amend, module),
        wrap_pyfunction!(making::key_of_heading, module),
        wrap_pyfunction!(operations::check_output, module),
        wrap_pyfunction!(operations::solve, module),
        wrap_pyfunction!(operations::repair, module),
        wrap_pyfunction!(operations::polish, module),
        wrap_pyfunction!(operations::bound, module),
        wrap_pyfunction!(operations::from_values, module),
        wrap_pyfunction!(operations::export, module),
        wrap_pyfunction!(operations::draw, module),
        wrap_pyfunction!(proof::verify, module),
    ];
    functions.into_iter().try_for_each(|function| module.add_function(function?))
}
