import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("COLUMNS", "")


@pytest.fixture
def command():
    """Runs the command that the wheel installed."""

    def run(*arguments, **options):
        program = Path(sys.executable).with_name("duely")
        return subprocess.run([program, *map(str, arguments)], check=False, capture_output=True, text=True, **options)

    return run


@pytest.fixture
def as_json(command):
    return lambda *arguments: json.loads(command(*arguments, "--format", "json").stdout)
