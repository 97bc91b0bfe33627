"""A book in any of its Python forms, as the compiled module takes it."""

import os
import sys
from collections.abc import Iterable, Mapping
from datetime import tzinfo
from typing import IO, Any, Protocol, TypeAlias

from ._errors import Error
from ._native import Column

Columns: TypeAlias = list[tuple[str, Column]]


class Frame(Protocol):
    """A pandas or Polars frame, or a PyArrow table."""

    @property
    def columns(self) -> Any: ...


Book: TypeAlias = (
    str | os.PathLike[str] | bytes | IO[Any] | Frame | Iterable[Mapping[str, Any]] | Mapping[str, Iterable[Any]]
)

FORMS = "give the path of a spreadsheet, a pandas or Polars frame, a list of dicts or a dict of columns"


def native(book: Any) -> str | bytes | Columns:
    if isinstance(book, str | os.PathLike):
        return os.fsdecode(book)
    if is_a(book, "pandas", "DataFrame"):
        return from_pandas(book)
    if is_a(book, "polars", "DataFrame") or is_a(book, "polars", "LazyFrame"):
        return [(series.name, from_arrow(series)) for series in book.lazy().collect()]
    if is_a(book, "pyarrow", "Table"):
        return list(zip(book.column_names, map(from_arrow, book.columns), strict=True))
    if isinstance(book, bytes):
        return book
    if hasattr(book, "read"):
        content = book.read()
        return content.encode(errors="replace") if isinstance(content, str) else bytes(content)
    if isinstance(book, Mapping):
        return [(header(name), from_entries(name, entries)) for name, entries in book.items()]
    if isinstance(book, Iterable):
        return from_rows(list(book))
    raise Error(f"the book is of type {type(book).__name__}", FORMS)


def is_a(value: object, library: str, name: str) -> bool:
    """Whether it is of a library's type. A library that was never imported has made nothing."""
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


def header(name: object) -> str:
    levels = name if isinstance(name, tuple) else (name,)
    return " ".join(map(str, levels)).strip().encode(errors="replace").decode()


def from_rows(rows: list[Any]) -> Columns:
    names: dict[object, None] = {}
    for place, row in enumerate(rows):
        if not isinstance(row, Mapping):
            raise Error(f"the book's entry {place} is of type {type(row).__name__}", FORMS)
        names.update(dict.fromkeys(row))
    return [(header(name), Column.from_objects([row.get(name) for row in rows])) for name in names]


def from_entries(name: object, entries: Any) -> Column:
    if is_a(entries, "pyarrow", "Array"):
        return from_arrow(sys.modules["pyarrow"].chunked_array([entries]))
    if is_a(entries, "pyarrow", "ChunkedArray") or is_a(entries, "polars", "Series"):
        return from_arrow(entries)
    if is_a(entries, "pandas", "Series"):
        return from_series(entries)
    if isinstance(entries, str | bytes | Mapping) or not isinstance(entries, Iterable):
        raise Error(f"the book's column {name!r} is of type {type(entries).__name__}", FORMS)
    return Column.from_objects(entries)


def from_arrow(column: Any) -> Column:
    """A Polars series, or a PyArrow chunked array."""
    is_polars = is_a(column, "polars", "Series")
    if not is_polars and getattr(column.type, "extension_name", "") == "pandas.period":
        return from_series(column.to_pandas())
    if not (is_polars and column.dtype.is_object()):
        try:
            return Column.from_arrow(column.__arrow_c_stream__())
        except (TypeError, AttributeError):
            pass  # It has a rare type, or its library is too old to share its memory.
    return Column.from_objects(column.to_list() if is_polars else column.to_pylist())


def from_pandas(frame: Any) -> Columns:
    """An index that has a name is a column too."""
    levels = [(name, frame.index.get_level_values(at).to_series()) for at, name in enumerate(frame.index.names)]
    named = [(name, series) for name, series in levels if name is not None and name not in frame.columns]
    return [(header(name), from_series(series)) for name, series in [*named, *frame.items()]]


def zone_name(zone: tzinfo) -> str:
    """A fixed offset is `+01:00`. Python calls it `UTC+01:00`, which in POSIX is an hour behind."""
    offset = zone.utcoffset(None)
    if offset is None:
        return str(zone)
    minutes, seconds = divmod(int(abs(offset).total_seconds()), 60)
    if seconds:
        raise TypeError("the offset is not in whole minutes")
    return f"{'-' if offset.days < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"


def from_series(series: Any) -> Column:
    dtype = series.dtype
    if is_a(series.array, "pandas.arrays", "ArrowExtensionArray"):
        return from_arrow(series.array.__arrow_array__())
    if dtype.kind == "M":
        zone = series.dt.tz
        seconds = series.to_numpy(f"datetime64[{series.dt.unit}]").astype("datetime64[s]", copy=False).view("int64")
        try:
            return Column.from_times(seconds, zone and zone_name(zone))
        except TypeError:
            pass  # The zone has no name that is known, but each time has its offset.
    elif dtype.kind == "i":
        return Column.from_wholes(series.to_numpy("int64", na_value=-(2**63)))
    elif dtype.name.lower() == "float64":
        return Column.from_floats(series.to_numpy("float64", na_value=float("nan")))
    elif dtype.kind == "f":
        # As a Python float, a float32 of 0.1 would gain digits.
        return Column.from_objects(series.array)
    return Column.from_objects(sys.modules["numpy"].asarray(series.array, object).flat)
