"""What `plan`, `quote` and `whatif` return."""

from __future__ import annotations

import json
import os
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal

from . import _frames, _native

if TYPE_CHECKING:
    import pandas
    import polars

Status = Literal["optimal", "feasible"]


class Plan:
    """Which orders are accepted, when each runs, and what to offer the rest. It prints as the command's table.

    Attributes:
        status: `"optimal"`, or `"feasible"` if a search stopped before it had a proof.
        stopped: Why it stopped, such as `"time-limit"`, or `None`.
        achieved: The accepted orders' number, value or quantity, whichever was maximized. A value is less the late costs.
        bound: No plan achieves more.
        warnings: What may make the plan wrong. A clean book has none.
        assumptions: Each reading that was inferred, and each default that was used.
    """

    def __init__(self, plan: _native.Plan) -> None:
        achieved, bound, stopped = plan.merit()
        self._plan = plan
        self.status: Status = "feasible" if stopped else "optimal"
        self.stopped = stopped
        self.achieved: float = json.loads(achieved)
        self.bound: float = json.loads(bound)
        self.warnings = plan.warnings()
        self.assumptions = plan.assumptions()

    def to_json(self) -> str:
        """The text of the JSON plan, whose numbers are exact."""
        return self._plan.json()

    def to_dict(self) -> dict[str, Any]:
        """The JSON plan."""
        return dict(json.loads(self.to_json()))

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each order, with the columns of the CSV plan. Times are in the plant's zone."""
        return _frames.to_pandas(self._plan)

    def to_polars(self) -> polars.DataFrame:
        """A row for each order, with the columns of the CSV plan. Times are in the plant's zone."""
        return _frames.to_polars(self._plan)

    def write(self, path: str | os.PathLike[str], *more: str | os.PathLike[str]) -> None:
        """Writes `.xlsx`, `.html`, `.csv` or `.json` files: whole or not at all, and never over the book or the plant."""
        self._plan.write([os.fsdecode(each) for each in (path, *more)])

    def __str__(self) -> str:
        return self._plan.table().rstrip()

    def __repr__(self) -> str:
        return f"<duely.Plan: {self.status}, achieved {self.achieved}, bound {self.bound}>"

    def _repr_html_(self) -> str:
        """The page, in a frame that keeps it and the notebook apart."""
        page = self._plan.page().replace("&", "&amp;").replace('"', "&quot;").replace("<", "&lt;")
        style = "width:100%;height:45rem;border:0"
        return f'<iframe title="Plan" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'


class Answer:
    """An answer that the command gives in words or as JSON."""

    def __init__(self, text: str, words: str, warnings: list[str]) -> None:
        self._json, self._words = text, words
        self._fields = self.to_dict()
        self.status: Status = self._fields["status"]
        self.warnings = warnings

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return dict(json.loads(self._json))

    def __repr__(self) -> str:
        return self._words.rstrip()


class Quote(Answer):
    """What can be promised to one more order. It prints as the command's answer.

    Attributes:
        earliest: The earliest due date to promise: a `datetime`, or a number for a book of numbers.
        possible: Whether all of it can be promised, by the date that was asked for if there was one.
        fits: The most that can be promised by that date.
        proven: With a no, whether it is certain that no sequence can do it.
        parts: If the answer counts on making the order in parts, how many.
        displaces: With a no, the ids of the cheapest unpromised orders found whose rejection would make it a yes.
        displaced_value: What those are worth, if the book has values.
        status: That of the plan behind it.
        warnings: Those of the plan behind it.
    """

    def __init__(self, text: str, words: str, warnings: list[str]) -> None:
        super().__init__(text, words, warnings)
        earliest = self._fields["earliest"]
        self.earliest: datetime | float | None = (
            datetime.fromisoformat(earliest) if isinstance(earliest, str) else earliest
        )
        self.possible: bool = self._fields["possible"]
        self.fits: float | None = self._fields["fits"]
        self.proven: bool | None = self._fields.get("proven")
        self.parts: int | None = self._fields.get("parts")
        self.displaces: list[str] = self._fields.get("displaces", [])
        self.displaced_value: float | None = self._fields.get("displaced_value")


class WhatIf(Answer):
    """What a change gains and costs. It prints as the command's answer.

    Attributes:
        before: The summary of the plan without the change, as the JSON plan has it.
        after: The same with the change.
        gained: The ids of the orders that are on time only with it.
        lost: The ids of those that are on time only without it.
        status: `"optimal"` if both plans are.
        warnings: Those of the plan with the change.
    """

    def __init__(self, text: str, words: str, warnings: list[str]) -> None:
        super().__init__(text, words, warnings)
        self.before: dict[str, float] = self._fields["before"]
        self.after: dict[str, float] = self._fields["after"]
        self.gained: list[str] = self._fields["gained"]
        self.lost: list[str] = self._fields["lost"]
