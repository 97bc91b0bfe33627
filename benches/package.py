"""Times the installed package beside NumPy and beside a CSV file, and prints the table of `docs/methods/performance.md`."""

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import duely
import numpy
import pandas
import polars

ORDERS = 800_000
ROUNDS = 9
SETTINGS: duely.Settings = {"start": "2027-01-01", "rate": "50000t/h", "zone": "Europe/Berlin", "shift": "Mon-Fri 6-22"}


def compare(name: str, ours: Callable[[], object], rival: str, theirs: Callable[[], object]) -> None:
    """Runs the two in turn, so that noise meets them alike."""
    rounds = [[milliseconds(ours), milliseconds(theirs)] for _ in range(ROUNDS)]
    first, second = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"| {name} | {first:.1f} | {rival} | {first / second:.2f} |")


def milliseconds(task: Callable[[], object]) -> float:
    started = time.perf_counter()
    task()
    return 1000 * (time.perf_counter() - started)


def book(rng: numpy.random.Generator) -> polars.DataFrame:
    """A year of orders in no order, about twice as many as the line can make."""
    columns = {
        "Order": [f"SO-{row:08}" for row in range(ORDERS)],
        "Customer": [f"Customer {number}" for number in rng.integers(5000, size=ORDERS)],
        "Tons": rng.integers(10, 10_000, ORDERS) / 10,
        "Due date": numpy.datetime64("2027-01-01") + rng.integers(365, size=ORDERS),
        "Value": rng.integers(10**4, 10**8, ORDERS) / 100,
    }
    return polars.DataFrame(columns)


def main() -> None:
    rng = numpy.random.default_rng(1)
    print("| 800,000 orders | ms | beside | times as long |\n| --- | ---: | --- | ---: |")
    for name, most_quantity, latest in (("uniform", 1000, 2_000_000), ("small", 6, 2_000_000), ("wide", 10**9, 10**14)):
        quantities, dues = rng.integers(1, most_quantity, ORDERS), rng.integers(1, latest, ORDERS)
        count = partial(duely.count, quantities, dues)
        compare(f"`count`, {name}", count, "`numpy.argsort` of the due dates", partial(numpy.argsort, dues))

    orders = book(rng)
    frames: dict[str, polars.DataFrame | pandas.DataFrame] = {"Polars": orders, "pandas": orders.to_pandas()}
    with pandas.option_context("mode.string_storage", "python"):
        frames["pandas without PyArrow"] = pandas.DataFrame({column.name: column.to_numpy() for column in orders})
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "orders.csv")
        orders.write_csv(path)
        for name, frame in frames.items():
            of_frame, of_file = partial(duely.plan, frame, **SETTINGS), partial(duely.plan, path, **SETTINGS)
            compare(f"`plan`, {name}", of_frame, "the same book as a CSV file", of_file)

        workbook = Path(folder, "orders.xlsx")
        orders.head(200_000).write_excel(workbook)
        of_workbook, by_polars = partial(duely.plan, workbook, **SETTINGS), partial(polars.read_excel, workbook)
        compare("`plan`, a workbook of 200,000", of_workbook, "`polars.read_excel`, which only reads", by_polars)


if __name__ == "__main__":
    main()
