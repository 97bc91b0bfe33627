//! A list or a NumPy array of whole numbers, checked.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::error::bad_input;

const HELP: &str = "give whole numbers from 0 up, in a smaller unit if need be; duely.plan takes decimals and dates";
const NEGATIVE: &str = "negative";
const MISSING: &str = "missing";
const FRACTIONAL: &str = "not a whole number";
const TOO_LARGE: &str = "past the limit of 2^63 - 1";

/// None of them is negative.
pub enum Numbers<'py> {
    Borrowed(PyReadonlyArray1<'py, i64>),
    Copied(Vec<i64>),
}

impl<'py> Numbers<'py> {
    /// `given` is a list, or a contiguous array of `int64` or `float64`.
    pub fn new(name: &str, given: &Bound<'py, PyAny>) -> PyResult<Self> {
        let refuse = |(at, why): (usize, &str)| match given.get_item(at) {
            Ok(entry) => {
                bad_input(format!("{name}[{at}] is {why}: {:.60}", entry.to_string()), HELP)
            }
            Err(error) => error,
        };
        // A list comes first, since a look for an array would import NumPy.
        let numbers = if let Ok(list) = given.cast::<PyList>() {
            Self::Copied(each(list.iter(), |entry| from_object(&entry)).map_err(refuse)?)
        } else if let Ok(floats) = given.extract::<PyReadonlyArray1<'_, f64>>() {
            Self::Copied(each(floats.as_slice()?.iter().copied(), from_float).map_err(refuse)?)
        } else {
            let wholes: PyReadonlyArray1<'py, i64> = given.extract()?;
            wholes.as_slice()?;
            Self::Borrowed(wholes)
        };
        match numbers.slice().iter().position(|&number| number < 0) {
            Some(at) => Err(refuse((at, NEGATIVE))),
            None => Ok(numbers),
        }
    }

    /// The same, for as many as there are `quantities`.
    pub fn beside(quantities: &Self, name: &str, given: &Bound<'py, PyAny>) -> PyResult<Self> {
        let (expected, found) = (quantities.slice().len(), given.len()?);
        if found != expected {
            let message = format!("quantities has {expected} entries, but {name} has {found}");
            return Err(bad_input(message, "give each an entry for every order"));
        }
        Self::new(name, given)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = u64> {
        self.slice().iter().map(|&number| number as u64)
    }

    fn slice(&self) -> &[i64] {
        match self {
            Self::Borrowed(array) => array.as_slice().expect("the array is contiguous"),
            Self::Copied(numbers) => numbers,
        }
    }
}

/// Every entry as a number, or else the place of the first that is none, and why.
fn each<T>(
    entries: impl Iterator<Item = T>,
    read: impl Fn(T) -> Result<i64, &'static str>,
) -> Result<Vec<i64>, (usize, &'static str)> {
    entries.enumerate().map(|(at, entry)| read(entry).map_err(|why| (at, why))).collect()
}

fn from_float(float: f64) -> Result<i64, &'static str> {
    if float.is_nan() {
        Err(MISSING)
    } else if float < 0.0 {
        Err(NEGATIVE)
    } else if float >= i64::MAX as f64 {
        Err(TOO_LARGE)
    } else if float as i64 as f64 != float {
        Err(FRACTIONAL)
    } else {
        Ok(float as i64)
    }
}

fn from_object(entry: &Bound<'_, PyAny>) -> Result<i64, &'static str> {
    if let Ok(whole) = entry.extract() {
        return Ok(whole);
    }
    let float =
        entry.extract().map_err(|_| if entry.is_none() { MISSING } else { "not a number" })?;
    from_float(float)?;
    // A Decimal may have more digits than its float.
    let whole = entry.call_method0("__int__").map_err(|_| FRACTIONAL)?;
    if !whole.eq(entry).unwrap_or(false) {
        return Err(FRACTIONAL);
    }
    whole.extract().map_err(|_| FRACTIONAL)
}
