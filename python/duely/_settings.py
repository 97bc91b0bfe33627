"""Keywords as the flags of the command, and a dict as a plant file."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, time, timedelta, tzinfo
from decimal import Decimal
from typing import Any, TypeAlias, TypedDict

from ._books import is_a
from ._cells import spelled
from ._errors import Error
from ._results import Plan

Path: TypeAlias = str | os.PathLike[str]
Number: TypeAlias = float | Decimal
Moment: TypeAlias = str | date
Span: TypeAlias = str | Number | timedelta
Column: TypeAlias = str | int
Several: TypeAlias = Column | Iterable[Column]
Tests: TypeAlias = Several | Mapping[str, Any]
Closed: TypeAlias = Moment | Iterable[Moment | tuple[Moment, Moment]]


class Settings(TypedDict, total=False):
    """The keywords of `plan`, `quote` and `whatif`. Each is the flag of that name in `duely plan --help`.

    A flag that can be repeated takes a list, and a switch takes `True`. `None` is as if it were not given.
    """

    maximize: str | Iterable[str] | None
    time_limit: float | timedelta | None
    gap: float | None

    keep: Path | Plan | Mapping[str, Any] | None
    allow_late: bool | None
    spread: bool | None
    reshuffle: bool | None
    running: Several | None
    take: Tests | None
    prefer: Tests | None
    drop: Tests | None
    add_shift: str | Iterable[str] | None
    add_closed: Closed | None

    plant: Path | Mapping[str, Any] | None
    start: Moment | None
    rate: str | None
    zone: str | tzinfo | None
    shift: str | Iterable[str] | None
    closed: Closed | None
    until: Moment | Number | None
    due_time: str | time | None
    lines: int | None
    setup: Span | None
    changeover: Span | None
    last_product: str | None
    freeze: Span | None
    grace: Span | None
    late_cost: str | Number | None
    lead_time: Span | None
    max_early: Span | None
    setup_after_release: bool | None
    min_lot: str | Number | None
    min_share: str | Number | None

    quantity: Column | None
    due: Column | None
    id: Several | None
    customer: Column | None
    firm: Column | None
    value: Column | None
    product: Column | None
    carry: Several | None
    status: Column | None
    made: Column | None
    release: Column | None
    duration: Column | None
    fixed_line: Column | None
    together: Column | None
    grace_column: Column | None
    late_cost_column: Column | None
    lead_time_column: Column | None
    priority: Column | None
    min_lot_column: Column | None
    min_share_column: Column | None
    fill_down: bool | None
    sheet: str | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    date_format: str | None
    where: Tests | None
    skip_invalid: bool | None


def native(settings: Settings) -> tuple[str | dict[str, Any] | None, str | bytes | None, list[tuple[str, str]]]:
    """The plant, the plan to keep, and the other flags."""
    given: dict[str, Any] = {key: value for key, value in settings.items() if value is not None}
    plant = native_plant("plant", given.pop("plant", None))
    keep = given.pop("keep", None)
    if isinstance(keep, Plan):
        keep = keep.to_json().encode()
    elif isinstance(keep, Mapping):
        keep = json.dumps(keep, default=text).encode()
    elif keep is not None and not isinstance(keep, bytes):
        keep = path("keep", keep)
    return plant, keep, [(key, item) for key, value in given.items() for item in texts(key, value)]


def native_plant(key: str, plant: object) -> str | dict[str, Any] | None:
    if plant is None:
        return None
    return dict(described("", plant)) if isinstance(plant, Mapping) else path(key, plant)


def path(key: str, value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    raise Error(f"{key} is of type {type(value).__name__}", "give the path of its file, or a dict")


def text(value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return spelled(value)[0].encode(errors="replace").decode()


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def texts(key: str, value: Any) -> Iterator[str]:
    """The text of a flag, once for each time that it would be given."""
    if key == "time_limit" and isinstance(value, timedelta):
        yield str(value.total_seconds())
    elif key == "maximize" and is_list(value):
        yield ",".join(map(text, value))
    elif key in ("closed", "add_closed"):
        if isinstance(value, tuple) and len(value) == 2 and not any(map(is_list, value)):
            raise Error(f"{key} could be two days or a range", "give [first, second], or [(first, last)] for a range")
        yield from map(closure, value if is_list(value) else [value])
    elif key in ("where", "take", "prefer", "drop") and isinstance(value, Mapping):
        for column, wanted in value.items():
            tests = [f"{column}={item}" for item in texts("", wanted)]
            if key == "where" and not tests:
                raise Error(f"where allows column {column!r} no text at all", "give it at least one")
            yield from tests
    elif is_list(value):
        yield from map(text, value)
    else:
        yield text(value)


def closure(when: Any) -> str:
    """A range, or a day. pandas has no other way to give a day than as its midnight."""
    return "..".join(map(text, when)) if is_list(when) else text(when).removesuffix("T00:00:00")


def described(key: str, value: Any) -> Any:
    """A plant's setting, as texts, switches, lists and dicts. A table may be a frame."""
    if isinstance(value, bool):
        return value
    if is_a(value, "pandas", "DataFrame"):
        value = value.to_dict("records")
    elif is_a(value, "polars", "DataFrame"):
        value = value.to_dicts()

    if key in ("lines", "rates", "changeovers") and is_list(value) and not isinstance(value, Mapping):
        return [described("", row) for row in value if row is not None]
    if isinstance(value, Mapping) and key != "where":
        return {text(name): described(name, item) for name, item in value.items() if item is not None}
    return list(texts(key, value)) if is_list(value) else text(value)
