"""Order acceptance for production lines: which orders to take, and when each runs.

`plan`, `quote` and `whatif` take a spreadsheet or a data frame, and the flags of the `duely` command as keywords.
`count` and `solve` are the solver alone, on arrays of whole numbers.

>>> import duely
>>> duely.count([5, 2, 2], [5, 6, 6])
2
"""

from ._arrays import Solution, count, solve
from ._errors import Error, Interrupted, PlanWarning
from ._native import VERSION
from ._planning import plan, quote, whatif
from ._results import Plan, Quote, WhatIf
from ._settings import Settings

__version__ = VERSION

__all__ = [
    "Error",
    "Interrupted",
    "Plan",
    "PlanWarning",
    "Quote",
    "Settings",
    "Solution",
    "WhatIf",
    "count",
    "plan",
    "quote",
    "solve",
    "whatif",
]
