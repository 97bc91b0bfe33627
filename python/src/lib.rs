//! The compiled half of the Python package. `python/duely/` turns Python's types into what this takes,
//! and `_native.pyi` there describes it.

mod arrays;
mod description;
mod error;
mod frame;
mod plan;
mod run;
mod signals;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::arrays::{count, solve};
    #[pymodule_export]
    use crate::frame::Column;
    #[pymodule_export]
    use crate::plan::PyPlan;
    #[pymodule_export]
    use crate::run::Run;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| duely::run_command(arguments))
    }
}
