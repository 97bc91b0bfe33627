//! A book that has been read, and the settings to plan it with.

use std::io::Cursor;
use std::path::PathBuf;

use duely::book::{Book, Enquiry};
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

/// The file of a book or a kept plan.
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
        with_plant: Option<Plant>,
    ) -> PyResult<Self> {
        py.detach(|| {
            let settings = settings(plant, keep, flags, with_plant).map_err(refused)?;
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
            answer(&quoted.map_err(refused)?)
        })
    }

    fn quote_items(
        &self,
        py: Python<'_>,
        items: Orders,
        by: Option<&str>,
    ) -> PyResult<Ended<Answer>> {
        Signals::during(py, |signals| {
            let enquiry = match items {
                Orders::File(Input::Path(path)) => Enquiry::open(path),
                Orders::File(Input::Bytes(bytes)) => Enquiry::read(Cursor::new(bytes), "the items"),
                Orders::Frame(columns) => {
                    Enquiry::from_frame(&Columns::new(&columns)?, "the items")
                }
            };
            let enquiry = enquiry.map_err(refused)?;
            let quoted = self.settings.quote_items(&self.book, &enquiry, by, |_, _| signals.look());
            answer(&quoted.map_err(refused)?)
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

fn answer(quoted: &Quoted) -> PyResult<Answer> {
    let json = written(|out| report::quoted_json(quoted, out))?;
    let words = written(|out| report::quoted_text(quoted, style(), out))?;
    Ok((json, words, quoted.plan.warnings_in(Wording::Keywords)))
}

impl Plant {
    fn file(self) -> Result<PlantFile, Problem> {
        match self {
            Self::Path(path) => PlantFile::open(path),
            Self::Described(Described(description)) => PlantFile::described(&description),
        }
    }
}

fn settings(
    plant: Option<Plant>,
    keep: Option<Input>,
    flags: Vec<(String, String)>,
    with_plant: Option<Plant>,
) -> Result<Settings, Problem> {
    let mut settings =
        Settings::new(plant.map(Plant::file).transpose()?.unwrap_or_default(), flags)?;
    if let Some(other) = with_plant {
        settings = settings.with_plant(other.file()?)?;
    }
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
