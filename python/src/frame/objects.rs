//! Columns of Python objects, which are spelled at once, while the GIL is held.

use duely::book::CellType;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDate, PyFloat, PyInt, PyString};

use super::{Writer, spell};

/// What `date.toordinal` gives for 1 January 1970.
const EPOCH: i64 = 719_163;

/// How many there are, and their writer.
pub fn writer(objects: &Bound<'_, PyAny>) -> PyResult<(usize, Writer)> {
    let classify = objects.py().import("duely._cells")?.getattr("spelled")?;
    let (mut texts, mut starts, mut kinds) = (Vec::new(), vec![0], Vec::new());
    for object in objects.try_iter()? {
        let object = object?;
        let kind = match plain(&object, &mut texts)? {
            Some(kind) => kind,
            None => {
                let (text, kind): (Bound<'_, PyString>, usize) =
                    classify.call1((object,))?.extract()?;
                spell::text(&text.to_string_lossy(), &mut texts);
                [CellType::Text, CellType::Number, CellType::Date][kind]
            }
        };
        starts.push(texts.len());
        kinds.push(kind);
    }
    let height = kinds.len();
    let write = move |row: usize, text: &mut Vec<u8>| {
        text.extend_from_slice(&texts[starts[row]..starts[row + 1]]);
        kinds[row]
    };
    Ok((height, Box::new(write)))
}

/// Spells an object of one of the commonest types. The others are left to Python.
fn plain(object: &Bound<'_, PyAny>, text: &mut Vec<u8>) -> PyResult<Option<CellType>> {
    Ok(Some(if let Ok(words) = object.cast_exact::<PyString>() {
        spell::text(&words.to_string_lossy(), text)
    } else if object.is_none() {
        CellType::Text
    } else if let Ok(float) = object.cast_exact::<PyFloat>() {
        spell::float(float.value(), text)
    } else if let Ok(truth) = object.cast_exact::<PyBool>() {
        spell::truth(truth.is_true(), text)
    } else if let Some(whole) =
        object.cast_exact::<PyInt>().ok().and_then(|whole| whole.extract::<i64>().ok())
    {
        spell::whole(whole, text)
    } else if object.is_exact_instance_of::<PyDate>() {
        let ordinal: i64 = object.call_method0(intern!(object.py(), "toordinal"))?.extract()?;
        spell::day(ordinal - EPOCH, text)
    } else {
        return Ok(None);
    }))
}
