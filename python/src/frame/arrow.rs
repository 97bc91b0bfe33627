//! Columns in the Arrow format, which Polars and PyArrow hand over without a copy.

use arrow_array::cast::AsArray;
use arrow_array::ffi_stream::ArrayStreamReader;
use arrow_array::types::*;
use arrow_array::{Array, ArrayRef, make_array};
use arrow_schema::{DataType, TimeUnit};
use duely::book::CellType;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::Writer;
use super::spell::{self, Clock};

/// The chunks of a column, from the capsule that its `__arrow_c_stream__` gave.
#[allow(unsafe_code)]
pub fn import(capsule: &Bound<'_, PyCapsule>) -> PyResult<Vec<ArrayRef>> {
    let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: by the Arrow PyCapsule interface a capsule of this name holds a valid stream. It is
    // moved out, and leaves a released one for the capsule's destructor.
    let chunks = unsafe { ArrayStreamReader::from_raw(stream.cast().as_ptr()) };
    chunks.and_then(Iterator::collect).map_err(|error| PyTypeError::new_err(error.to_string()))
}

/// `None` for a type that no book has.
pub fn writer(array: &dyn Array) -> Option<Writer> {
    let write = present(array)?;
    let Some(nulls) = array.logical_nulls().filter(|nulls| nulls.null_count() > 0) else {
        return Some(write);
    };
    Some(Box::new(
        move |row, text| if nulls.is_null(row) { CellType::Text } else { write(row, text) },
    ))
}

/// The writer for the cells that are not missing.
fn present(array: &dyn Array) -> Option<Writer> {
    Some(match array.data_type() {
        DataType::Null => Box::new(|_, _| CellType::Text),
        DataType::Boolean => {
            each(array.as_boolean(), |array, row, text| spell::truth(array.value(row), text))
        }
        DataType::Utf8 => {
            each(array.as_string::<i32>(), |array, row, text| spell::text(array.value(row), text))
        }
        DataType::LargeUtf8 => {
            each(array.as_string::<i64>(), |array, row, text| spell::text(array.value(row), text))
        }
        DataType::Utf8View => {
            each(array.as_string_view(), |array, row, text| spell::text(array.value(row), text))
        }
        DataType::Int8 => values::<Int8Type>(array, spell::whole),
        DataType::Int16 => values::<Int16Type>(array, spell::whole),
        DataType::Int32 => values::<Int32Type>(array, spell::whole),
        DataType::Int64 => values::<Int64Type>(array, spell::whole),
        DataType::UInt8 => values::<UInt8Type>(array, spell::whole),
        DataType::UInt16 => values::<UInt16Type>(array, spell::whole),
        DataType::UInt32 => values::<UInt32Type>(array, spell::whole),
        DataType::UInt64 => values::<UInt64Type>(array, spell::whole),
        DataType::Float32 => values::<Float32Type>(array, spell::float),
        DataType::Float64 => values::<Float64Type>(array, spell::float),
        DataType::Date32 => values::<Date32Type>(array, |days, text| spell::day(days.into(), text)),
        &DataType::Decimal128(_, scale) => {
            let scale = usize::try_from(scale).ok()?;
            values::<Decimal128Type>(array, move |units, text| spell::decimal(units, scale, text))
        }
        DataType::Timestamp(unit, zone) => {
            let (clock, per_second) = (Clock::new(zone.as_deref())?, per_second(*unit));
            counts(array, move |count, text| clock.time(count.div_euclid(per_second), text))?
        }
        DataType::Duration(unit) => {
            let per_second = per_second(*unit);
            counts(array, move |count, text| spell::span(count, per_second, text))?
        }
        DataType::Dictionary(..) => {
            let array = array.as_any_dictionary();
            let (write, has_values) = (writer(array.values())?, !array.values().is_empty());
            let keys = if has_values { array.normalized_keys() } else { Vec::new() };
            Box::new(move |row, text| write(keys[row], text))
        }
        _ => return None,
    })
}

fn each<A: Clone + Send + Sync + 'static>(
    array: &A,
    write: impl Fn(&A, usize, &mut Vec<u8>) -> CellType + Send + Sync + 'static,
) -> Writer {
    let array = array.clone();
    Box::new(move |row, text| write(&array, row, text))
}

fn values<T: ArrowPrimitiveType>(
    array: &dyn Array,
    spell: impl Fn(T::Native, &mut Vec<u8>) -> CellType + Send + Sync + 'static,
) -> Writer {
    each(array.as_primitive::<T>().values(), move |values, row, text| spell(values[row], text))
}

/// The same for times in any unit, which are all stored as 64 bits.
fn counts(
    array: &dyn Array,
    spell: impl Fn(i64, &mut Vec<u8>) -> CellType + Send + Sync + 'static,
) -> Option<Writer> {
    let data = array.to_data().into_builder().data_type(DataType::Int64).build().ok()?;
    Some(values::<Int64Type>(&make_array(data), spell))
}

fn per_second(unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Second => 1,
        TimeUnit::Millisecond => 1_000,
        TimeUnit::Microsecond => 1_000_000,
        TimeUnit::Nanosecond => 1_000_000_000,
    }
}
