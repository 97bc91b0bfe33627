import html
import io
import pickle
import re
from datetime import date, datetime, time, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import duely
import pandas
import pytest

BOOK, PLANT = "examples/orders.csv", "examples/plant.toml"


def test_a_plan_is_the_commands(as_json, command):
    plan = duely.plan(Path(BOOK), plant=Path(PLANT), maximize="value")
    expected = as_json("plan", BOOK, "--plant", PLANT, "--maximize", "value")
    assert plan.to_dict() == expected
    assert [plan.status, plan.achieved, plan.bound] == [expected[key] for key in ("status", "achieved", "bound")]
    table = command("plan", BOOK, "--plant", PLANT, "--maximize", "value").stdout.rstrip()
    # The last line says how to see every order, which differs by more than a word.
    in_keywords = table.replace("--due-time", "`due_time`").replace("--min-share", "`min_share`")
    assert str(plan).splitlines()[:-1] == in_keywords.splitlines()[:-1]


def test_the_keywords_are_exactly_the_flags(command):
    flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command("plan", "--help").stdout, re.MULTILINE))
    keywords = {keyword.replace("_", "-") for keyword in duely.Settings.__annotations__}
    assert keywords == flags - {"help", "format", "output"}


def test_pythons_own_types_mean_what_the_flags_do(as_json):
    plan = duely.plan(
        BOOK,
        start=datetime(2027, 3, 1, 5, 0, 0, 250, tzinfo=timezone.utc),
        zone=ZoneInfo("Europe/Berlin"),
        rate="120t/h",
        shift=["Mon-Fri 6-22", "Sat 6-14"],
        closed=[pandas.Timestamp(2027, 3, 10), (date(2027, 3, 26), date(2027, 3, 29))],
        due_time=time(17),
        setup=timedelta(minutes=20),
        maximize=("orders", "value"),
        time_limit=timedelta(minutes=1),
        where={"Product": ["Coil S235", "Plate S460"]},
        allow_late=True,
        fill_down=False,
        until=None,
    )
    flags = "--start 2027-03-01T06:00 --zone Europe/Berlin --rate 120t/h --closed 2027-03-10 --due-time 17:00"
    flags += " --closed 2027-03-26..2027-03-29 --setup 20min --maximize orders,value --allow-late"
    spaced = ["--shift=Mon-Fri 6-22", "--shift=Sat 6-14", "--where=Product=Coil S235", "--where=Product=Plate S460"]
    assert plan.to_dict() == as_json("plan", BOOK, *flags.split(), *spaced)


@pytest.mark.parametrize("table", ["examples/two-lines/changeovers.csv", Path("examples/two-lines/changeovers.csv")])
def test_a_dict_is_a_plant_file(table):
    tomllib = pytest.importorskip("tomllib")
    book, path = "examples/two-lines/orders.csv", Path("examples/two-lines/plant.toml")
    plant = tomllib.loads(path.read_text()) | {"changeovers": table}
    plant["rates"] = pandas.DataFrame(plant["rates"])
    by_dict, by_file = (duely.plan(book, plant=each, gap=50).to_dict() for each in (plant, path))
    assert by_dict == by_file


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"rate": 120}, '"120" is not valid for `rate`'),
        ({"rate": ["1/h", "2/h"]}, "`rate` is given 2 values"),
        ({"where": {"Product": []}}, "no text at all"),
        ({"speed": 1}, '"speed" is not a known key'),
        ({"closed": (date(2027, 3, 1), date(2027, 3, 9))}, "two days or a range"),
        ({"plant": {"rates": [{"product": "A", "rate": "1/h"}, {"product": "B"}]}}, 'rates, row 2, "rate" is missing'),
        ({"plant": {'a"\x7f\n': 1}}, "is not a known key"),
        ({"plant": 3}, "plant is of type int"),
        ({"keep": {"orders": 1}}, "the kept plan"),
    ],
)
def test_a_bad_setting_is_an_error_that_names_it(settings, words):
    with pytest.raises(duely.Error, match=words):
        duely.plan(BOOK, **settings)


@pytest.mark.parametrize(
    "book", [None, 3, [], [1], {"due": 1}, {"qty": [1], "due": []}, b"\xd0\xcf\x11\xe0", "\0", "."]
)
def test_what_is_no_book_is_an_error(book):
    with pytest.raises(duely.Error):
        duely.plan(book)


def test_an_error_has_the_commands_finding_with_keywords_for_flags_and_survives_pickling(command):
    with pytest.raises(duely.Error) as raised:
        duely.plan(BOOK, plant=PLANT, take="SO-24125")
    error = pickle.loads(pickle.dumps(raised.value))
    finding, remedy = str(error).split("help: ")
    assert command("plan", BOOK, "--plant", PLANT, "--take", "SO-24125").stderr.startswith(f"error: {finding}")
    assert remedy.startswith("pass allow_late=True")
    assert "--" not in remedy
    assert error.cannot_be_met


def test_a_warning_of_the_plan_is_a_python_warning_at_the_call():
    with pytest.warns(duely.PlanWarning, match='Pass status="Status"') as caught:
        plan = duely.plan(io.StringIO("Order,Qty,Due,Status\nA,1,5,open\nB,1,5,cancelled\n"))
    assert [(str(each.message), each.filename) for each in caught] == [(plan.warnings[0], __file__)]


def test_a_plan_is_kept_from_memory_as_from_each_of_its_files(tmp_path):
    first = duely.plan(BOOK, plant=PLANT)
    files = [tmp_path / name for name in ("plan.json", "plan.csv", "plan.xlsx")]
    first.write(*files)
    for kept in (first, first.to_dict(), *files):
        changes = duely.plan(BOOK, plant=PLANT, keep=kept).to_dict()["changes"]
        assert (changes["kept"], changes["moved"]) == (first.achieved, 0)


def test_a_plan_is_never_written_over_its_book(tmp_path):
    book = tmp_path / "orders.csv"
    book.write_text("qty,due\n1,1\n")
    with pytest.raises(duely.Error, match="the book itself"):
        duely.plan(book).write(book)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["qty,due\n1,1\n"]


def test_a_notebook_shows_the_page_in_a_sandbox(tmp_path):
    plan = duely.plan([{"id": '"><script>&amp;', "qty": 1, "due": 1}])
    plan.write(tmp_path / "plan.html")
    shown = re.fullmatch(r'<iframe [^<]*sandbox="allow-scripts"[^<]*srcdoc="([^"<]*)"></iframe>', plan._repr_html_())
    assert html.unescape(shown[1]) == (tmp_path / "plan.html").read_text()


def test_a_quote_is_the_commands(as_json):
    quote = duely.quote(BOOK, 300, by=date(2027, 3, 19), plant=PLANT)
    assert quote.to_dict() == as_json("quote", BOOK, 300, "--by", "2027-03-19", "--plant", PLANT)
    assert (quote.possible, quote.fits) == (False, 120)
    assert quote.earliest == datetime(2027, 3, 20, 7, 30, tzinfo=ZoneInfo("Europe/Berlin"))


def test_a_whatif_is_the_commands(as_json):
    change = duely.whatif(BOOK, plant=PLANT, add_shift="Sun 6-14")
    assert change.to_dict() == as_json("whatif", BOOK, "--plant", PLANT, "--add-shift", "Sun 6-14")
    assert change.after["accepted"] - change.before["accepted"] == len(change.gained) - len(change.lost) > 0


def test_a_frozen_window_may_be_a_timedelta():
    first = duely.plan(BOOK, plant=PLANT)
    frozen = [
        [
            order["id"]
            for order in duely.plan(BOOK, plant=PLANT, keep=first, freeze=span).to_dict()["orders"]
            if order["frozen"]
        ]
        for span in ("2d", timedelta(days=2))
    ]
    assert frozen[0] == frozen[1] != []


def test_a_quote_takes_items_and_says_what_it_would_displace():
    book = [{"Order": "A", "Tons": 200, "Due": "2027-03-01", "Value": 5}]
    items = pandas.DataFrame({"Product": ["Coil", "Plate"], "Tons": [30, 20]})
    quote = duely.quote(book, items=items, by="2027-03-01", start="2027-03-01", rate="10t/h")
    assert (quote.possible, quote.proven, quote.displaces, quote.displaced_value) == (False, True, ["A"], 5)
    with pytest.raises(duely.Error, match="one quantity or for some items"):
        duely.quote(book, 5, items=items)


def test_a_what_if_takes_another_plant():
    book, plant = [{"Order": "A", "Tons": 300, "Due": "2027-03-01"}], {"start": "2027-03-01", "rate": "10t/h"}
    assert duely.whatif(book, plant=plant, with_plant=plant | {"rate": "13t/h"}).gained == ["A"]
