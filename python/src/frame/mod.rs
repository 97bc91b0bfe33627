//! A data frame as the library reads it. Its cells are spelled as a file would have them, one by one
//! as they are read, so that a frame and its file give the same plan.

mod arrow;
mod objects;
mod spell;

use duely::book::{CellType, Frame};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::error::bad_input;

/// Appends the cell in a row, or nothing if it is missing.
type Writer = Box<dyn Fn(usize, &mut Vec<u8>) -> CellType + Send + Sync>;

#[pyclass(frozen, module = "duely._native")]
#[derive(Default)]
pub struct Column {
    /// Each run of rows, by the first of them.
    chunks: Vec<(usize, Writer)>,
    height: usize,
}

#[pymethods]
impl Column {
    /// Raises `TypeError` if its type is not one that a book has.
    #[staticmethod]
    fn from_arrow(stream: &Bound<'_, PyCapsule>) -> PyResult<Self> {
        let mut column = Self::default();
        for array in arrow::import(stream)? {
            let unknown =
                || PyTypeError::new_err(format!("no book has a column of {}", array.data_type()));
            column.push(array.len(), arrow::writer(&array).ok_or_else(unknown)?);
        }
        Ok(column)
    }

    #[staticmethod]
    fn from_objects(objects: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (height, writer) = objects::writer(objects)?;
        Ok(Self::of(height, writer))
    }

    #[staticmethod]
    fn from_floats(floats: PyReadonlyArray1<'_, f64>) -> Self {
        Self::of_copy(floats, spell::float)
    }

    #[staticmethod]
    fn from_wholes(wholes: PyReadonlyArray1<'_, i64>) -> Self {
        Self::of_present(wholes, spell::whole)
    }

    /// `seconds` count from 1970: in UTC if there is a `zone`, and otherwise on the wall clock.
    #[staticmethod]
    fn from_times(seconds: PyReadonlyArray1<'_, i64>, zone: Option<&str>) -> PyResult<Self> {
        let is_day = |&second: &i64| second == i64::MIN || second % spell::DAY == 0;
        if zone.is_none() && seconds.as_array().iter().all(is_day) {
            // pandas has dates only as their midnights.
            return Ok(Self::of_present(seconds, |second, text| {
                spell::day(second / spell::DAY, text)
            }));
        }
        let clock =
            spell::Clock::new(zone).ok_or_else(|| PyTypeError::new_err("the zone is unknown"))?;
        Ok(Self::of_present(seconds, move |second, text| clock.time(second, text)))
    }
}

impl Column {
    fn of(height: usize, writer: Writer) -> Self {
        Self { chunks: vec![(0, writer)], height }
    }

    /// Another thread may change an array once the GIL is released.
    fn of_copy<T: numpy::Element + Copy + 'static>(
        array: PyReadonlyArray1<'_, T>,
        spell: impl Fn(T, &mut Vec<u8>) -> CellType + Send + Sync + 'static,
    ) -> Self {
        let values = array.as_array().to_vec();
        Self::of(values.len(), Box::new(move |row, text| spell(values[row], text)))
    }

    /// The least `int64` stands for a missing number, as it does for NumPy's missing time.
    fn of_present(
        array: PyReadonlyArray1<'_, i64>,
        spell: impl Fn(i64, &mut Vec<u8>) -> CellType + Send + Sync + 'static,
    ) -> Self {
        Self::of_copy(
            array,
            move |value, text| if value == i64::MIN { CellType::Text } else { spell(value, text) },
        )
    }

    fn push(&mut self, height: usize, writer: Writer) {
        self.chunks.push((self.height, writer));
        self.height += height;
    }
}

pub struct Columns<'a> {
    headers: Vec<String>,
    columns: Vec<&'a Column>,
}

impl<'a> Columns<'a> {
    pub fn new(named: &'a [(String, Py<Column>)]) -> PyResult<Self> {
        let (headers, columns) =
            named.iter().map(|(header, column)| (header.clone(), column.get())).unzip();
        let frame = Self { headers, columns };
        if let Some(at) = frame.columns.iter().position(|column| column.height != frame.height()) {
            let describe = |at: usize| {
                format!("column {:?} has {}", frame.headers[at], frame.columns[at].height)
            };
            let message = format!("{} entries, but {}", describe(0), describe(at));
            return Err(bad_input(message, "give each column an entry for every order"));
        }
        Ok(frame)
    }
}

impl Frame for Columns<'_> {
    fn headers(&self) -> &[String] {
        &self.headers
    }

    fn height(&self) -> usize {
        self.columns.first().map_or(0, |column| column.height)
    }

    fn write(&self, row: usize, column: usize, text: &mut Vec<u8>) -> CellType {
        let chunks = &self.columns[column].chunks;
        let (first, writer) = &chunks[chunks.partition_point(|&(first, _)| first <= row) - 1];
        writer(row - first, text)
    }
}
