"""Solve a book of `quantity,due,value` rows with HiGHS, and print its result as JSON.

Usage: highs.py BOOK SECONDS

The model has a binary for each order, and a running load that may not pass that order's due date.
Only the solve is timed, and a run that reaches its limit counts as that limit.
"""

import csv
import json
import sys
import time
from typing import Any

import highspy


def solve(path: str, limit: float) -> dict[str, float]:
    with open(path, newline="") as file:
        rows = sorted((int(row["due"]), int(row["quantity"]), int(row["value"])) for row in csv.DictReader(file))
    library: Any = highspy
    model = library.Highs()
    for option, setting in ("output_flag", False), ("time_limit", limit), ("mip_rel_gap", 0.0):
        model.setOptionValue(option, setting)
    load = 0
    choices = []
    for due, quantity, value in rows:
        choices.append(model.addBinary(obj=-value))
        before, load = load, model.addVariable(lb=0, ub=due)
        model.addConstr(load == before + quantity * choices[-1])

    start = time.perf_counter()
    model.run()
    seconds = min(time.perf_counter() - start, limit)
    taken = model.getSolution().col_value
    return {
        "seconds": seconds,
        "proven": model.getModelStatus() == library.HighsModelStatus.kOptimal,
        "value": sum(row[2] for row, choice in zip(rows, choices, strict=True) if taken[choice.index] > 0.5),
    }


if __name__ == "__main__":
    print(json.dumps(solve(sys.argv[1], float(sys.argv[2]))))
