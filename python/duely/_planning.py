"""The commands that plan a book."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from . import _books, _settings
from ._errors import Error, PlanWarning, unless_interrupted
from ._native import Run
from ._results import Plan, Quote, WhatIf

if TYPE_CHECKING:
    from typing_extensions import Unpack


def plan(book: _books.Book, /, **settings: Unpack[_settings.Settings]) -> Plan:
    """Says which orders of a book to accept, and when each runs.

    Args:
        book: The path of a spreadsheet or an open file, a pandas or Polars frame, a list of dicts or a dict of columns.
        **settings: The flags of `duely plan`, as `Settings` lists them.

    Raises:
        Error: If the input is bad, or the promises cannot all be on time.
        Interrupted: On Ctrl-C during a search.

    Each of the plan's warnings is also a `PlanWarning`.

    >>> orders = [{"Order": "A", "Tons": 900, "Due": date(2027, 3, 1)}, {"Order": "B", "Tons": 2500, "Due": "2027-03-01"}]
    >>> plan(orders, start=date(2027, 3, 1), rate="120t/h").achieved
    1
    """
    planned, raised = read(book, settings).plan()
    warn(planned.warnings())
    return unless_interrupted(Plan(planned), raised)


def quote(
    book: _books.Book,
    wanted: float | Decimal | str | None = None,
    /,
    *,
    items: _books.Book | None = None,
    by: str | date | float | Decimal | None = None,
    of: str | None = None,
    **settings: Unpack[_settings.Settings],
) -> Quote:
    """Says when one more order could be promised, with every order that `plan` accepts still on time.

    Args:
        book: As for `plan`.
        wanted: The new order's quantity, in the book's unit.
        items: In place of that, a small book with quantities and products, which gets one date.
        by: Also say whether it can be promised by then, and how much fits.
        of: Its product. The default is whichever would take the longest.
        **settings: As for `plan`.
    """
    due, product = (None if given is None else _settings.text(given) for given in (by, of))
    if items is None and wanted is not None:
        answer, raised = read(book, settings).quote(_settings.text(wanted), due, product)
    elif items is not None and wanted is None and of is None:
        answer, raised = read(book, settings).quote_items(_books.native(items), due)
    else:
        raise Error("a quote is for one quantity or for some items", "give a quantity, or `items` with no `of`")
    quoted = Quote(*answer)
    warn(quoted.warnings)
    return unless_interrupted(quoted, raised)


def whatif(
    book: _books.Book,
    /,
    *,
    with_plant: _settings.Path | Mapping[str, Any] | None = None,
    **settings: Unpack[_settings.Settings],
) -> WhatIf:
    """Plans a book without and with its `take`, `drop`, `add_shift` and `add_closed`, and compares the two.

    Args:
        book: As for `plan`.
        with_plant: Any other change: the plant of the second plan, given as `plant` is.
        **settings: As for `plan`.
    """
    answer, raised = read(book, settings, with_plant).whatif()
    change = WhatIf(*answer)
    warn(change.warnings)
    return unless_interrupted(change, raised)


def read(book: _books.Book, settings: _settings.Settings, with_plant: object = None) -> Run:
    return Run(_books.native(book), *_settings.native(settings), _settings.native_plant("with_plant", with_plant))


def warn(sentences: list[str]) -> None:
    for sentence in sentences:
        warnings.warn(sentence, PlanWarning, stacklevel=3)
