"""Python's values as the text that a cell or a flag would have."""

import math
import numbers
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum
from typing import Any

TEXT, NUMBER, DATE = range(3)


def spelled(value: Any) -> tuple[str, int]:
    """The text of `value`, which is empty if it is missing, and what kind of cell that is."""
    type_name = type(value).__name__
    if value is None or type_name in ("NAType", "NaTType", "MaskedConstant"):
        return "", TEXT
    if isinstance(value, Enum):
        return spelled(value.value)
    if type_name.endswith("Scalar") and hasattr(value, "as_py"):
        return spelled(value.as_py())
    if type_name == "Period":
        return spelled_period(value)
    if type_name in ("bool", "bool_"):
        return str(value).lower(), TEXT
    if type_name in ("datetime64", "timedelta64"):
        # In a finer unit, NumPy would give a bare number.
        is_fine = value.dtype.name.endswith(("[ns]", "[ps]", "[fs]", "[as]"))
        return spelled((value.astype(f"{type_name}[us]") if is_fine else value).item())
    if isinstance(value, date):
        return value.isoformat(), DATE
    if isinstance(value, time):
        return value.isoformat("seconds"), TEXT
    if isinstance(value, timedelta):
        minutes, seconds = divmod(math.ceil(abs(value.total_seconds())), 60)
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}", TEXT
    if isinstance(value, Decimal | numbers.Real):
        digits = str(value).removesuffix(".0")
        return ("", TEXT) if "nan" in digits.lower() else (digits, NUMBER)
    if isinstance(value, bytes):
        return value.decode(errors="replace"), TEXT
    return str(value), TEXT


def spelled_period(period: Any) -> tuple[str, int]:
    """A month of pandas stays one. Any other period is its last day, or its start if it is shorter than a day."""
    if period.freqstr in ("M", "ME"):
        return str(period), DATE
    is_short = period.end_time - period.start_time < timedelta(hours=23)
    return spelled(period.start_time if is_short else period.end_time.date())
