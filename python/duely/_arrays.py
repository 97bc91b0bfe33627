"""The solver alone, on lists or arrays of whole numbers."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from . import _native
from ._errors import Error, unless_interrupted
from ._results import Status

FORMS = "give a list or a one-dimensional array of whole numbers; duely.plan takes decimals and dates"


@dataclass(frozen=True, eq=False)
class Solution:
    """The accepted orders, in the order in which they run.

    The first three are NumPy arrays if the quantities were one, and otherwise lists.

    Attributes:
        accepted: Each one's index in the arrays that were given.
        start: When each of those starts.
        end: When each of those ends.
        status: `"optimal"`, or `"feasible"` if a search stopped before it had a proof.
        stopped: Why it stopped, such as `"time-limit"`, or `None`.
        achieved: Their number, or their value if there are values, less their late costs.
        bound: No plan achieves more.
        late_cost: What their lateness costs.
    """

    accepted: Any
    start: Any
    end: Any
    status: Status
    stopped: str | None
    achieved: int
    bound: int
    late_cost: int = 0


def count(quantities: Iterable[Any], dues: Iterable[Any]) -> int:
    """The largest number of orders that can all be on time, in O(n log n) time.

    Time starts at 0, and a quantity of 1 takes 1 unit of it. Ending exactly on the due date is on time.

    Raises:
        Error: If an entry is negative, fractional or missing, or the lengths differ.
    """
    return _native.count(numbers("quantities", quantities), numbers("dues", dues))


def solve(
    quantities: Iterable[Any],
    dues: Iterable[Any],
    values: Iterable[Any] | None = None,
    releases: Iterable[Any] | None = None,
    *,
    deadlines: Iterable[Any] | None = None,
    late_costs: Iterable[Any] | None = None,
    time_limit: float | timedelta | None = None,
) -> Solution:
    """The plan with the fewest rejections, or with the most value if there are `values`.

    No order starts before its entry in `releases`. It may end after it is due, up to its entry in `deadlines`. Each
    unit of time that it is late then takes its entry in `late_costs` off its value.

    All of these need a search, which ends after `time_limit` seconds. The default is 10, or with releases or deadlines
    until it has stopped gaining.

    Raises:
        Error: As `count` does, or if a deadline is before its due date, or there are late costs and no deadlines.
        Interrupted: On Ctrl-C during a search.

    >>> solution = solve([5, 2, 2], [5, 6, 4])
    >>> solution.accepted, solution.start, solution.end
    ([2, 1], [0, 2], [2, 4])
    """
    given = numbers("quantities", quantities)
    optional = {"values": values, "releases": releases, "deadlines": deadlines, "late_costs": late_costs}
    (columns, achieved, bound, late_cost, stopped), raised = _native.solve(
        given,
        numbers("dues", dues),
        {name: numbers(name, entries) for name, entries in optional.items() if entries is not None},
        time_limit.total_seconds() if isinstance(time_limit, timedelta) else time_limit,
        as_arrays=is_array(quantities),
    )
    accepted, start, end = columns
    status: Status = "feasible" if stopped else "optimal"
    return unless_interrupted(Solution(accepted, start, end, status, stopped, achieved, bound, late_cost), raised)


def is_array(entries: object) -> bool:
    return hasattr(entries, "__array__") and "numpy" in sys.modules


def numbers(name: str, entries: Any) -> Any:
    """A list, or a contiguous NumPy array of `int64` or `float64`."""
    if isinstance(entries, str | bytes | Mapping | set | frozenset) or not isinstance(entries, Iterable):
        raise Error(f"{name} is of type {type(entries).__name__}", FORMS)
    if not is_array(entries):
        return list(entries)

    numpy = sys.modules["numpy"]
    array = numpy.asanyarray(entries)
    if array.ndim != 1 or array.dtype.kind not in "iufbO":
        raise Error(f"{name} is an array of {array.dtype} with the shape {array.shape}", FORMS)
    may_not_fit = array.dtype.kind == "u" and array.max(initial=0) >= 2**63
    if may_not_fit or array.dtype.kind == "O" or hasattr(array, "mask"):
        return array.tolist()
    return numpy.require(array, "float64" if array.dtype.kind == "f" else "int64", "CAE")
