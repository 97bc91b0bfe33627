//! A book that has been read, and the settings to plan it with.

use std::io::Cursor;
use std::path::PathBuf;

use duely::book::Book;
use duely::planning::{EarlierPlan, PlantFile, Quoted, Settings};
use duely::{Problem, Wording, report};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::description::Described;
use crate::error::refused;
use crate::frame::{Column, Columns};
use crate::plan::{PyPlan, style, written};
use crate::signals::{Ended, Signals};

/// An answer as JSON and in words, and its warnings.
type Answer = (String, String, Vec<String>);

#[derive(FromPyObject)]
enum Plant {
    Path(PathBuf),
    Described(Described),
}

/// A book or a kept plan.
#[derive(FromPyObject)]
enum Input {
    Bytes(PyBackedBytes),
    Path(PathBuf),
}

#[derive(FromPyObject)]
enum Orders {
    File(Input),
    Frame(Vec<(String, Py<Column>)>),
}

#[pyclass(frozen, module = "duely._native")]
pub struct Run {
    settings: Settings,
    book: Book,
}

#[pymethods]
impl Run {
    #[new]
    fn new(
        py: Python<'_>,
        book: Orders,
        plant: Option<Plant>,
        keep: Option<Input>,
        flags: Vec<(String, String)>,
    ) -> PyResult<Self> {
        py.detach(|| {
            let settings = settings(plant, keep, flags).map_err(refused)?;
            Ok(Self { book: read(book, &settings)?, settings })
        })
    }

    fn plan(&self, py: Python<'_>) -> PyResult<Ended<PyPlan>> {
        Signals::during(py, |signals| {
            self.settings.plan(&self.book, |_, _| signals.look()).map(PyPlan).map_err(refused)
        })
    }

    fn quote(
        &self,
        py: Python<'_>,
        quantity: &str,
        by: Option<&str>,
        product: Option<&str>,
    ) -> PyResult<Ended<Answer>> {
        Signals::during(py, |signals| {
            let quoted =
                self.settings.quote(&self.book, quantity, by, product, |_, _| signals.look());
            let Quoted { quote, plan, .. } = quoted.map_err(refused)?;
            let json = written(|out| report::quote_json(&quote, &plan, out))?;
            let words = written(|out| report::quote_text(&quote, &plan, style(), out))?;
            Ok((json, words, plan.warnings_in(Wording::Keywords)))
        })
    }

    fn whatif(&self, py: Python<'_>) -> PyResult<Ended<Answer>> {
        Signals::during(py, |signals| {
            let whatif =
                self.settings.whatif(&self.book, |_, _| signals.look()).map_err(refused)?;
            let json = written(|out| report::whatif_json(&whatif, out))?;
            let words = written(|out| report::whatif_text(&whatif, style(), out))?;
            Ok((json, words, whatif.after.warnings_in(Wording::Keywords)))
        })
    }
}

fn settings(
    plant: Option<Plant>,
    keep: Option<Input>,
    flags: Vec<(String, String)>,
) -> Result<Settings, Problem> {
    let file = match plant {
        Some(Plant::Path(path)) => PlantFile::open(path)?,
        Some(Plant::Described(Described(description))) => PlantFile::described(&description)?,
        None => PlantFile::default(),
    };
    let settings = Settings::new(file, flags)?;
    Ok(match keep {
        Some(Input::Path(path)) => settings.keep(EarlierPlan::open(path)?),
        Some(Input::Bytes(plan)) => {
            settings.keep(EarlierPlan::read(Cursor::new(plan), "the kept plan")?)
        }
        None => settings,
    })
}

fn read(book: Orders, settings: &Settings) -> PyResult<Book> {
    let book = match book {
        Orders::File(Input::Path(path)) => settings.open(path),
        Orders::File(Input::Bytes(bytes)) => settings.read(Cursor::new(bytes), "the book"),
        Orders::Frame(columns) => settings.read_frame(&Columns::new(&columns)?, "the frame"),
    };
    book.map_err(refused)
}
