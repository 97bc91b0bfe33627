//! The library's refusals as `duely.Error`.

use duely::{Problem, ProblemKind, Wording};
use pyo3::PyErr;

pyo3::import_exception!(duely._errors, Error);

pub fn refused(problem: Problem) -> PyErr {
    let cannot_be_met = problem.kind() == ProblemKind::FirmOrdersLate;
    Error::new_err((
        problem.message_in(Wording::Keywords),
        problem.help_in(Wording::Keywords),
        cannot_be_met,
    ))
}

pub fn bad_input(message: impl ToString, help: &'static str) -> PyErr {
    Error::new_err((message.to_string(), help))
}
