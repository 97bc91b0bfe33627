import csv
import random
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from zoneinfo import ZoneInfo

import dateutil.tz
import duely
import numpy
import pandas
import polars
import pyarrow
import pytest

PLANT = {"start": "2027-03-20", "rate": "60/h", "zone": "Europe/Berlin"}
CHICAGO = ZoneInfo("America/Chicago")


def without_arrow(rows):
    with pandas.option_context("mode.string_storage", "python"):
        return pandas.DataFrame(rows)


def in_chunks(rows):
    table = pyarrow.Table.from_pylist(rows)
    return pyarrow.concat_tables([table[:7], table[7:7], table[7:]])


FORMS = {
    "dicts": list,
    "columns": lambda rows: {name: [row[name] for row in rows] for name in rows[0]},
    "pandas": pandas.DataFrame,
    "pandas without Arrow": without_arrow,
    "pandas, nullable": lambda rows: pandas.DataFrame(rows).convert_dtypes(),
    "pandas on Arrow": lambda rows: in_chunks(rows).to_pandas(types_mapper=pandas.ArrowDtype),
    "pandas, objects": lambda rows: pandas.DataFrame(rows).astype(object),
    "pandas, categories": lambda rows: pandas.DataFrame(rows).astype("category"),
    "pandas, indexed": lambda rows: pandas.DataFrame(rows).set_index("Order"),
    "Polars": polars.DataFrame,
    "Polars, categories": lambda rows: polars.LazyFrame(rows).cast({"Customer": polars.Categorical}),
    "PyArrow": in_chunks,
}
QUANTITIES = {
    "whole": lambda rng: rng.randrange(1, 2000),
    "float": lambda rng: rng.randrange(1, 2_000_000) / 1000,
    "decimal": lambda rng: Decimal(rng.randrange(1, 2_000_000)).scaleb(-rng.choice([3, 3, 3, 9])),
}
DUES = {
    "date": lambda rng: date(2027, 3, 20) + timedelta(rng.randrange(15)),
    "local": lambda rng: datetime(2027, 3, 20) + timedelta(minutes=rng.randrange(20_000)),
    "zoned": lambda rng: datetime(2027, 3, 20, tzinfo=CHICAGO) + timedelta(minutes=rng.randrange(20_000)),
}


def random_rows(quantity, due):
    rng = random.Random(1)
    rows = [
        {
            "Order": 1000 + place,
            "Customer": rng.choice(['Müller, "Söhne"', "=1+1", "東京", None]),
            "Quantity": quantity(rng),
            "Due": due(rng),
            "Firm": place == 3 if place % 2 else None,
            "Value": rng.randrange(10**6) / 100,
        }
        for place in range(40)
    ]
    rows[3]["Quantity"] *= 0
    rows[5]["Quantity"] = rows[9]["Due"] = rows[11]["Order"] = None
    return rows


def plan_of_file(rows, path, **settings):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return duely.plan(path, **settings).to_dict()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("quantity", "due"), list(zip(QUANTITIES, DUES, strict=True)))
def test_a_frame_gives_the_plan_of_its_file(form, quantity, due, tmp_path):
    rows = random_rows(QUANTITIES[quantity], DUES[due])
    expected = plan_of_file(rows, tmp_path / "orders.csv", skip_invalid=True, **PLANT)
    plan = duely.plan(FORMS[form](rows), skip_invalid=True, **PLANT).to_dict()
    assert [row["row"] for row in plan["skipped"]] == [7, 11]
    assert 0 < plan["summary"]["rejected"] < 38
    assert plan | {"assumptions": []} == expected | {"assumptions": []}


@pytest.mark.parametrize("form", ["dicts", "pandas", "Polars"])
def test_a_length_of_time_is_hours_and_an_odd_column_does_no_harm(form):
    rows = [{"Order": "A", "Hours": timedelta(hours=26, minutes=30), "Due": date(9999, 12, 31), "Tags": [1, 2]}]
    plan = duely.plan(FORMS[form](rows), quantity="Hours", start="2027-03-01", rate="1/h")
    assert plan.to_dict()["orders"][0]["end"] == "2027-03-02T02:30:00+00:00"


@pytest.mark.parametrize(
    "frame",
    [
        pandas.DataFrame({"qty": [0.1, 0.2], "due": [0.3, 0.3]}, dtype="float32"),
        pandas.DataFrame({"qty": [0.1, 0.2], "due": [0.3, 0.3]}, dtype="Float32"),
        polars.DataFrame({"qty": [0.1, 0.2], "due": [0.3, 0.3]}).cast(polars.Float32),
        {"qty": numpy.array([0.1, 0.2], "float32"), "due": numpy.array([0.3, 0.3])},
    ],
)
def test_a_short_float_gains_no_digits(frame):
    assert duely.plan(frame).to_dict()["summary"]["accepted_quantity"] == 0.3


@pytest.mark.parametrize(
    "due",
    [
        polars.Series([2**62, 0]).cast(polars.Datetime("ms", "Europe/Berlin")),
        polars.Series([-(2**31), 0], dtype=polars.Int32).cast(polars.Date),
        polars.Series([float("inf"), 1.0]),
        polars.Series([2**100, 1], dtype=polars.Int128),
        polars.Series([object(), 1], dtype=polars.Object),
        polars.Series([None, None], dtype=polars.Categorical),
    ],
)
def test_an_impossible_cell_is_a_bad_row(due):
    with pytest.raises(duely.Error, match='row 2, column "due"'):
        duely.plan(polars.DataFrame({"qty": [1, 1], "due": due}))


def test_frames_come_out_with_the_json_plans_values_in_real_types():
    plan = duely.plan("examples/orders.csv", plant="examples/plant.toml", carry="Firm")
    by_pandas, by_polars = plan.to_pandas(), plan.to_polars()
    assert by_polars.schema["end"] == polars.Datetime("us", "Europe/Berlin")
    assert [by_polars.schema[name] for name in ("due_date", "fits", "firm")] == [
        polars.Date,
        polars.Int64,
        polars.Boolean,
    ]
    assert str(by_pandas["end"].dtype) == "datetime64[s, Europe/Berlin]"

    def as_in_json(name, value):
        return value.isoformat()[: 10 if name == "due_date" else None] if isinstance(value, date) else value

    for rows in (by_pandas.to_dict("records"), by_polars.to_dicts()):
        for row, order in zip(rows, plan.to_dict()["orders"], strict=True):
            order["Firm (book)"] = order.pop("carried")["Firm"]
            order.pop("remedy", None)
            assert {name: as_in_json(name, value) for name, value in row.items() if not pandas.isna(value)} == order


def test_a_column_with_no_value_and_a_date_in_9999_keep_their_types():
    plan = duely.plan([{"qty": 1.5, "due": date(9999, 12, 30)}], **PLANT)
    assert (plan.to_polars()["offer"].dtype, plan.to_polars()["quantity"].dtype) == (polars.Datetime, polars.Float64)
    assert plan.to_pandas()["due"].dt.year.tolist() == plan.to_polars()["due"].dt.year().to_list() == [9999]


def dues(book):
    return [order["due"] for order in duely.plan(book, start="2027-02-01", rate="1/h").to_dict()["orders"]]


@pytest.mark.parametrize(
    "zone",
    [
        timezone(timedelta(hours=1)),
        timezone(timedelta(hours=-3, minutes=-30)),
        ZoneInfo("UTC"),
        ZoneInfo("Etc/GMT+5"),
        CHICAGO,
        dateutil.tz.gettz("Asia/Kolkata"),
        dateutil.tz.tzoffset(None, 7200),
    ],
)
def test_each_kind_of_zone_keeps_its_instant(zone):
    due = datetime(2027, 3, 1, 7, tzinfo=zone)
    frame = pandas.DataFrame({"quantity": [1], "due": pandas.Series([due])})
    assert [datetime.fromisoformat(text) for text in dues(frame)] == [due]


def test_a_null_in_a_dict_of_arrow_arrays_is_an_empty_cell():
    book = {"id": pyarrow.array(["A", None]), "quantity": pyarrow.array([1, 1]), "due": pyarrow.array([5, 5])}
    assert [order["id"] for order in duely.plan(book).to_dict()["orders"]] == ["A", "3"]


@pytest.mark.parametrize(
    ("period", "end"), [("2027-03", "2027-04-01"), ("2027Q1", "2027-04-01"), ("2027", "2028-01-01")]
)
def test_a_period_is_due_at_its_end(period, end):
    frame = pandas.DataFrame({"quantity": [1], "due": [pandas.Period(period)]})
    assert dues(frame) == dues(pyarrow.Table.from_pandas(frame)) == [f"{end}T00:00:00+00:00"]
