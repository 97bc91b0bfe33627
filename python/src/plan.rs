//! A plan, and the forms that Python can have it in.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use duely::internal::{HeldPlan, Output, Values, columns};
use duely::report::{self, TableStyle};
use pyo3::prelude::*;

use crate::error::refused;

/// How many lines of text a result prints as.
pub const SCREENFUL: usize = 60;

#[pyclass(frozen, module = "duely._native")]
pub struct Plan {
    held: HeldPlan,
    book: Option<PathBuf>,
}

/// A column's name, its kind, its values, and the zone of its times.
type Column<'py> = (String, &'static str, Bound<'py, PyAny>, Option<String>);

impl Plan {
    pub fn new(held: HeldPlan, book: Option<PathBuf>) -> Self {
        Self { held, book }
    }
}

#[pymethods]
impl Plan {
    /// What it achieves and its bound, as exact text, and why its search stopped early if it did.
    fn merit(&self) -> (String, String, Option<String>) {
        let merit = self.held.plan().merit();
        (
            merit.achieved.to_string(),
            merit.bound.to_string(),
            merit.stop.map(|stop| stop.to_string()),
        )
    }

    fn warnings(&self) -> &[String] {
        self.held.plan().warnings()
    }

    fn assumptions(&self) -> &[String] {
        self.held.plan().assumptions()
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| written(|out| report::json(self.held.plan(), out)))
    }

    fn page(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| written(|out| report::page(self.held.plan(), out)))
    }

    fn table(&self, py: Python<'_>) -> PyResult<String> {
        let mut style = TableStyle::default();
        style.lines = Some(SCREENFUL);
        py.detach(|| written(|out| report::table(self.held.plan(), style, out)))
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
            })
        };
        py.detach(|| columns(self.held.plan())).into_iter().map(column).collect()
    }

    fn write(&self, py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<()> {
        let book = self.book.as_ref().and_then(|path| File::open(path).ok());
        let write = || {
            let outputs = paths.iter().map(|path| Output::new(path, book.as_ref()));
            Output::write_all(&outputs.collect::<Result<Vec<_>, _>>()?, self.held.plan())
        };
        py.detach(write).map_err(refused)
    }

    /// The quote as JSON, and in words.
    fn quote(
        &self,
        py: Python<'_>,
        quantity: &str,
        by: Option<&str>,
        product: Option<&str>,
    ) -> PyResult<(String, String)> {
        py.detach(|| {
            let plan = self.held.plan();
            let quote = plan.quote_as_typed(quantity, by, product).map_err(refused)?;
            let mut style = TableStyle::default();
            style.summary_only = true;
            let json = written(|out| report::quote_json(&quote, plan, out))?;
            Ok((json, written(|out| report::quote_text(&quote, plan, style, out))?))
        })
    }
}

/// What a report writes.
pub fn written(report: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> PyResult<String> {
    let mut bytes = Vec::new();
    report(&mut bytes)?;
    Ok(String::from_utf8(bytes).map_err(io::Error::other)?)
}
