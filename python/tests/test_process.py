"""The package as a whole: its command, its imports, its threads and its docs."""

import _thread
import doctest
import os
import random
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import duely
import pytest

ROOT = Path(__file__).parents[2]


def test_the_command_answers_the_contest_format_and_exits_as_the_program_does(command):
    assert command(input="1\n3\n5 5\n2 6\n2 6\n").stdout == "2\n"
    assert command("--version").stdout == f"duely {duely.__version__}\n"
    assert [command("plan", *arguments).returncode for arguments in ([], [os.devnull])] == [2, 2]


def test_the_package_needs_no_other():
    script = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "pandas", "polars", "pyarrow", "typing_extensions"]))
import duely
print(duely.count([1], [1]), duely.solve([1], [1], [3]).bound, duely.plan([{"qty": 1, "due": 1}]).achieved)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1 3 1\n"


def hard_book():
    rng = random.Random(1)
    releases = [rng.randrange(40_000) for _ in range(3000)]
    quantities, values = ([rng.randrange(1, 100) for _ in releases] for _ in range(2))
    dues = [release + rng.randrange(3000) for release in releases]
    return {"quantity": quantities, "due": dues, "value": values, "release": releases}


@pytest.mark.parametrize(
    "search",
    [
        lambda book: duely.plan(book, maximize="value", time_limit=120),
        lambda book: duely.solve(*book.values(), time_limit=120),
    ],
)
@pytest.mark.filterwarnings("ignore::duely.PlanWarning")
def test_another_thread_runs_during_a_search_and_its_ctrl_c_ends_that(search):
    book = hard_book()
    threading.Timer(1, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        search(book)
    best = raised.value.best
    assert best.stopped == "interrupted"
    assert 0 < best.achieved < best.bound


@pytest.mark.parametrize("module", [duely, duely._arrays, duely._planning])
def test_the_examples_in_the_docstrings_hold(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > failed == 0


@pytest.mark.parametrize(
    "page", [page for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md")) if "```python" in page.read_text()]
)
def test_the_examples_in_the_docs_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
    assert any("assert" in example for example in examples)
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", "\n".join(examples)], check=True)
