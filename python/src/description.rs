//! A plant that is given as a dict.

use duely::planning::Description;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList};

/// Made from texts, switches, lists and dicts, which is all that `_settings.py` leaves.
pub struct Described(pub Description);

impl FromPyObject<'_, '_> for Described {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        describe(&value).map(Self)
    }
}

fn describe(value: &Bound<'_, PyAny>) -> PyResult<Description> {
    if let Ok(table) = value.cast::<PyDict>() {
        table.iter().map(|(key, value)| Ok((key.extract::<String>()?, describe(&value)?))).collect()
    } else if let Ok(list) = value.cast::<PyList>() {
        list.iter().map(|item| describe(&item)).collect()
    } else if let Ok(switch) = value.cast::<PyBool>() {
        Ok(switch.is_true().into())
    } else {
        Ok(value.extract::<String>()?.as_str().into())
    }
}
