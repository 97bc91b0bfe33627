"""Every public name, attribute and keyword of the package as it was first released. This file is never edited."""

import io
import json
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from importlib.metadata import distribution
from pathlib import Path
from zoneinfo import ZoneInfo

import duely
import numpy
import pandas
import polars
import pyarrow
import pytest

# A later release may warn of more.
pytestmark = pytest.mark.filterwarnings("ignore::duely.PlanWarning")

FOLDER = Path(__file__).parent
BERLIN = ZoneInfo("Europe/Berlin")
ORDERS = FOLDER / "orders.csv"
MILL = {"plant": FOLDER / "plant.toml", "maximize": "value", "allow_late": True}
STORED = json.loads((FOLDER / "plan.json").read_text())
SMALL = {"id": ["A", "B", "C"], "quantity": [5, 2, 2], "due": [5, 6, 6]}

# For `items.csv`.
KEYWORDS = duely.Settings(
    maximize=["orders", "value"],
    time_limit=timedelta(minutes=1),
    gap=0.0,
    keep=None,
    allow_late=True,
    running="A/1@1",
    take={"Who": ["Brio"]},
    drop=["F/1"],
    add_shift="Sat 06:00-14:00@2",
    add_closed=[(datetime(2027, 3, 2, 6), datetime(2027, 3, 2, 8))],
    plant=None,
    start=datetime(2027, 3, 1, 6),
    rate="60t/h",
    zone=BERLIN,
    shift=["Mon-Fri 06:00-22:00"],
    closed=[date(2027, 3, 4)],
    until=date(2027, 3, 31),
    due_time=time(17),
    lines=2,
    setup=timedelta(minutes=10),
    changeover="0:30",
    last_product="Coil",
    quantity="Amount",
    due="By",
    id=["Ref", 2],
    customer="Who",
    firm="Sure",
    value="Worth",
    product="What",
    carry="Note",
    status="Stage",
    made="Done",
    release="From",
    duration="Takes",
    fixed_line="On",
    together="Lot",
    fill_down=True,
    sheet="Orders",
    delimiter=";",
    decimal="comma",
    encoding="utf-8",
    date_format="%d.%m.%Y",
    where={"Site": "North"},
    skip_invalid=True,
)


def by_id(plan, key):
    return {order["id"]: order.get(key) for order in plan["orders"]}


def test_the_package_keeps_its_names_and_its_command():
    names = "Error Interrupted Plan PlanWarning Quote Settings Solution WhatIf count plan quote solve whatif"
    assert set(names.split()) <= set(duely.__all__)
    assert duely.__version__ in subprocess.check_output([sys.executable, "-m", "duely", "--version"], text=True)
    assert "duely" in distribution("duely").entry_points.select(group="console_scripts").names


def test_every_keyword_keeps_its_meaning():
    assert set(KEYWORDS) <= duely.Settings.__optional_keys__
    plan = duely.plan(FOLDER / "items.csv", **KEYWORDS).to_dict()
    assert by_id(plan, "line") == {"A/1": "1", "B/1": "2", "B/2": "2", "F/1": None}
    assert by_id(plan, "due")["B/2"] == "2027-03-02T17:00:00+01:00"
    assert by_id(plan, "carried")["A/1"] == {"Note": "rush"}
    assert {"2027-03-01T07:00:00+01:00", "2027-03-02T10:40:00+01:00"} <= set(by_id(plan, "end").values())
    assert plan["then"]["achieved"] == 35
    assert duely.quote(FOLDER / "items.csv", 60, **KEYWORDS).possible
    assert duely.whatif(FOLDER / "items.csv", **KEYWORDS).lost == ["F/1"]


def test_a_plan_keeps_its_attributes(tmp_path):
    plan = duely.plan(str(ORDERS), **MILL)
    assert isinstance(plan, duely.Plan)
    assert (plan.status, plan.stopped, plan.achieved, plan.bound) == ("optimal", None, 32130, 32130)
    assert isinstance(plan.warnings, list) and isinstance(plan.assumptions[0], str)
    assert json.loads(plan.to_json()) == plan.to_dict()
    assert by_id(plan.to_dict(), "status") == by_id(STORED, "status")
    assert str(plan) and repr(plan) and plan._repr_html_()

    paths = [tmp_path / f"plan.{kind}" for kind in ("xlsx", "html", "csv", "json")]
    plan.write(path=str(paths[0]))
    plan.write(*paths[1:])
    assert all(path.stat().st_size for path in paths)


def test_a_plans_frames_have_the_columns_of_its_csv():
    plan = duely.plan(ORDERS, **MILL)
    columns = (FOLDER / "plan.csv").read_text("utf-8-sig").splitlines()[0].split(",")
    for frame, kind in [(plan.to_pandas(), pandas.DataFrame), (plan.to_polars(), polars.DataFrame)]:
        assert isinstance(frame, kind) and set(columns) <= set(frame.columns)
        row = list(frame["id"]).index("J")
        assert (frame["row"][row], frame["quantity"][row]) == (11, 1250.5)
        assert frame["due"][row].isoformat() == "2027-03-06T00:00:00+01:00"


def test_a_book_comes_in_every_form():
    text = "id,quantity,due\nA,5,5\nB,2,6\nC,2,6\n"
    frames = [pandas.DataFrame(SMALL), polars.DataFrame(SMALL), pyarrow.table(SMALL)]
    for book in [SMALL, frames[1].to_dicts(), text.encode(), io.BytesIO(text.encode()), io.StringIO(text), *frames]:
        assert by_id(duely.plan(book).to_dict(), "status") == {"A": "rejected", "B": "accepted", "C": "accepted"}


def test_a_plant_may_be_a_dict_and_its_tables_rows_frames_or_paths():
    book = [{"id": "A", "product": "Plate", "quantity": 100, "due": date(2027, 3, 1)}]
    rates = [{"product": "Plate", "rate": "50/h"}]
    for table in (rates, pandas.DataFrame(rates), polars.DataFrame(rates)):
        plant = {
            "start": date(2027, 3, 1),
            "lines": [{"name": "Mill", "last_product": "Coil"}],
            "rates": table,
            "changeovers": FOLDER / "changeovers.csv",
        }
        assert by_id(duely.plan(book, plant=plant).to_dict(), "end") == {"A": "2027-03-01T04:00:00+00:00"}


def test_a_plan_to_keep_may_be_a_path_a_dict_or_a_plan():
    for keep in (FOLDER / "plan.xlsx", STORED):
        assert by_id(duely.plan(ORDERS, keep=keep, **MILL).to_dict(), "previous_end") == by_id(STORED, "end")
    assert duely.plan(SMALL, keep=duely.plan(SMALL, take="A")).achieved == 1


def test_a_quote_keeps_its_attributes():
    quote = duely.quote(ORDERS, "300t", by=date(2027, 3, 12), of="Coil", **MILL)
    assert isinstance(quote, duely.Quote) and isinstance(quote.warnings, list) and repr(quote)
    assert quote.possible is True and quote.fits >= 300 and quote.status == "optimal"
    assert quote.earliest <= datetime(2027, 3, 13, tzinfo=BERLIN)
    assert quote.to_dict()["quantity"] == 300

    plain = duely.quote(SMALL, Decimal("2.5"), by=6)
    assert (plain.possible, plain.fits, plain.earliest) == (False, 2, 6.5)


def test_a_whatif_keeps_its_attributes():
    change = duely.whatif(ORDERS, take="D", **MILL)
    assert isinstance(change, duely.WhatIf) and isinstance(change.warnings, list) and repr(change)
    assert (change.gained, change.lost, change.status) == (["D"], ["C"], "optimal")
    assert (change.before["accepted_value"], change.after["accepted_value"]) == (32130, 28546)
    assert change.to_dict()["gained"] == ["D"]


def test_the_solver_takes_lists_and_arrays():
    assert duely.count([5, 2, 2], [5, 6, 4]) == duely.count(quantities=numpy.array([5, 2, 2]), dues=(5, 6, 4)) == 2

    solution = duely.solve([5, 2, 2], [5, 7, 4], [1, 30, 40], [0, 5, 2], time_limit=60)
    assert isinstance(solution, duely.Solution)
    assert (solution.accepted, solution.start, solution.end) == ([2, 1], [2, 5], [4, 7])
    assert (solution.status, solution.stopped, solution.achieved, solution.bound) == ("optimal", None, 70, 70)

    arrays = duely.solve(
        quantities=numpy.array([5, 2]), dues=[5, 6], values=[9, 3], releases=None, time_limit=timedelta(minutes=1)
    )
    assert [column.tolist() for column in (arrays.accepted, arrays.start, arrays.end)] == [[0], [0], [5]]


def test_an_error_tells_a_refusal_from_bad_input():
    for settings, cannot_be_met in [({"take": ["A", "B"]}, True), ({"rate": "fast"}, False)]:
        with pytest.raises(duely.Error) as raised:
            duely.plan(SMALL, **settings)
        error = raised.value
        assert isinstance(error, ValueError) and error.cannot_be_met is cannot_be_met
        assert error.message and error.help and error.message in str(error)
    assert duely.Error(message="what", help="how", cannot_be_met=True).help == "how"


def test_a_plans_warnings_are_issued():
    with pytest.warns(duely.PlanWarning) as issued:
        plan = duely.plan({"quantity": [1], "release": [9], "due": [5]})
    assert set(plan.warnings) <= {str(warning.message) for warning in issued}
    assert plan.warnings and issubclass(duely.PlanWarning, UserWarning)


def test_an_interruption_is_a_keyboard_interrupt_that_holds_the_best_result():
    interrupted = duely.Interrupted(best=1)
    assert isinstance(interrupted, KeyboardInterrupt) and interrupted.best == 1
