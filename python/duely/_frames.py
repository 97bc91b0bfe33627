"""A plan as a data frame. Each library is imported only when it is asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._native import Plan

if TYPE_CHECKING:
    import pandas
    import polars


def to_pandas(plan: Plan) -> pandas.DataFrame:
    import numpy
    import pandas

    def column(kind: str, values: list[Any], zone: str | None) -> Any:
        # Seconds reach to the year 9999, where nanoseconds would end in 2262.
        if kind == "instant":
            return pandas.Series(numpy.array(values, "datetime64[s]")).dt.tz_localize("UTC").dt.tz_convert(zone)
        if kind == "date":
            return numpy.array(values, "datetime64[D]").astype("datetime64[s]")
        dtypes = {"text": "string", "whole": "Int64", "float": "float64", "truth": "bool"}
        return pandas.Series(values, dtype=dtypes[kind])

    return pandas.DataFrame({name: column(kind, values, zone) for name, kind, values, zone in plan.columns()})


def to_polars(plan: Plan) -> polars.DataFrame:
    import polars

    def column(kind: str, values: list[Any], zone: str | None) -> polars.Series:
        if kind == "instant":
            microseconds = polars.Series(values, dtype=polars.Int64) * 1_000_000
            return microseconds.cast(polars.Datetime("us", "UTC")).dt.convert_time_zone(zone or "UTC")
        if kind == "date":
            return polars.Series(values, dtype=polars.Int32).cast(polars.Date)
        dtypes = {"text": polars.String, "whole": polars.Int64, "float": polars.Float64, "truth": polars.Boolean}
        return polars.Series(values, dtype=dtypes[kind])

    return polars.DataFrame({name: column(kind, values, zone) for name, kind, values, zone in plan.columns()})
