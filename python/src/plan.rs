//! A plan, and the forms that Python can have it in.

use std::io;
use std::path::PathBuf;

use duely::Wording;
use duely::planning::Plan;
use duely::report::{self, TableStyle, Values};
use pyo3::exceptions::PyNotImplementedError;
use pyo3::prelude::*;

use crate::error::refused;

/// How many lines of text a result prints as.
const SCREENFUL: usize = 60;

#[pyclass(frozen, name = "Plan", module = "duely._native")]
pub struct PyPlan(pub Plan<'static>);

/// A column's name, its kind, its values, and the zone of its times.
type Column<'py> = (String, &'static str, Bound<'py, PyAny>, Option<String>);

#[pymethods]
impl PyPlan {
    /// What it achieves and its bound, as exact text, and why its search stopped early if it did.
    fn merit(&self) -> (String, String, Option<String>) {
        let merit = self.0.merit();
        (
            merit.achieved.to_string(),
            merit.bound.to_string(),
            merit.stop.map(|stop| stop.to_string()),
        )
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings_in(Wording::Keywords)
    }

    fn assumptions(&self) -> Vec<String> {
        self.0.assumptions_in(Wording::Keywords)
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| written(|out| report::json(&self.0, out)))
    }

    fn page(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| written(|out| report::page(&self.0, out)))
    }

    fn table(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| written(|out| report::table(&self.0, style(), out)))
    }

    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Vec<Column<'py>>> {
        let column = |(name, values)| {
            Ok(match values {
                Values::Texts(texts) => (name, "text", texts.into_pyobject(py)?, None),
                Values::Wholes(wholes) => (name, "whole", wholes.into_pyobject(py)?, None),
                Values::Floats(floats) => (name, "float", floats.into_pyobject(py)?, None),
                Values::Instants(seconds, zone) => {
                    (name, "instant", seconds.into_pyobject(py)?, Some(zone.into()))
                }
                Values::Dates(days) => (name, "date", days.into_pyobject(py)?, None),
                Values::Truths(truths) => (name, "truth", truths.into_pyobject(py)?, None),
                _ => return Err(PyNotImplementedError::new_err(name)),
            })
        };
        py.detach(|| report::frame(&self.0)).into_iter().map(column).collect()
    }

    fn write(&self, py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<()> {
        py.detach(|| report::save(&self.0, paths)).map_err(refused)
    }
}

pub fn style() -> TableStyle {
    let mut style = TableStyle::default();
    style.lines = Some(SCREENFUL);
    style.wording = Wording::Keywords;
    style
}

/// What a report writes.
pub fn written(report: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> PyResult<String> {
    let mut bytes = Vec::new();
    report(&mut bytes)?;
    Ok(String::from_utf8(bytes).map_err(io::Error::other)?)
}
