//! A book that has been read, and the settings to plan it with.

use std::fs::File;
use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;

use duely::Problem;
use duely::book::Book;
use duely::internal::HeldPlan;
use duely::planning::{EarlierPlan, PlantFile, Settings};
use duely::report::{self, TableStyle};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::error::{bad_input, refused};
use crate::frame::{Column, Columns};
use crate::plan::{Plan, written};
use crate::signals::{Ended, Signals};

/// A book, a plant or a kept plan. The bytes of a plant are its description in JSON.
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
    book: Arc<Book>,
    /// Where the book is, so that no plan is written over it.
    path: Option<PathBuf>,
}

#[pymethods]
impl Run {
    #[new]
    fn new(
        py: Python<'_>,
        book: Orders,
        plant: Option<Input>,
        keep: Option<Input>,
        flags: Vec<(String, String)>,
    ) -> PyResult<Self> {
        let path = match &book {
            Orders::File(Input::Path(path)) => path.canonicalize().ok(),
            _ => None,
        };
        py.detach(|| {
            let settings = settings(plant, keep, flags).map_err(refused)?;
            let book = Arc::new(read(book, &settings)?);
            Ok(Self { settings, book, path })
        })
    }

    fn plan(&self, py: Python<'_>) -> PyResult<Ended<Plan>> {
        Signals::during(py, |signals| {
            let held = HeldPlan::of(self.book.clone(), &self.settings, |_, _| signals.look());
            Ok(Plan::new(held.map_err(refused)?, self.path.clone()))
        })
    }

    /// The comparison as JSON, and in words.
    fn whatif(&self, py: Python<'_>) -> PyResult<Ended<(String, String)>> {
        Signals::during(py, |signals| {
            let whatif =
                self.settings.whatif(&self.book, |_, _| signals.look()).map_err(refused)?;
            let mut style = TableStyle::default();
            style.lines = Some(crate::plan::SCREENFUL);
            let json = written(|out| report::whatif_json(&whatif, out))?;
            Ok((json, written(|out| report::whatif_text(&whatif, style, out))?))
        })
    }
}

fn settings(
    plant: Option<Input>,
    keep: Option<Input>,
    flags: Vec<(String, String)>,
) -> Result<Settings, Problem> {
    let file = match plant {
        Some(Input::Path(path)) => PlantFile::open(path)?,
        Some(Input::Bytes(json)) => PlantFile::from_json(&String::from_utf8_lossy(&json))?,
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
        Orders::File(Input::Path(path)) => {
            let name = path.display().to_string();
            let file = File::open(&path).map_err(|error| {
                bad_input(format!("cannot open {name}: {error}"), "check the file's name")
            })?;
            settings.read(file, &name)
        }
        Orders::File(Input::Bytes(bytes)) => settings.read(Cursor::new(bytes), "the book"),
        Orders::Frame(columns) => settings.read_frame(&Columns::new(&columns)?, "the frame"),
    };
    book.map_err(refused)
}
