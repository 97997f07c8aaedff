"""A program that was written against a release keeps working."""

import importlib.util
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from matroidal._cli import program

RELEASED = Path(__file__).with_name("released")


@pytest.fixture
def breaks():
    """The script's check, with the commands run in this process, which is far quicker."""
    spec = importlib.util.spec_from_file_location("surface", RELEASED / "surface.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    script.printed = lambda *words: CliRunner().invoke(program, words).stdout
    return script.breaks


@pytest.mark.parametrize("record", sorted(RELEASED.glob("*.json")), ids=lambda path: path.stem)
def test_nothing_that_was_public_is_gone(breaks, record):
    assert breaks(json.loads(record.read_text())) == []


def test_each_kind_of_break_is_noticed(breaks):
    names = {"matroidal:gone": None, "matroidal:exact": [["old", "POSITIONAL_OR_KEYWORD", True]]}
    release = {"names": names, "registered": ["retired"], "flags": {"solve": ["--gone"]}}
    assert breaks(release) == [
        "matroidal:gone is gone",
        "matroidal:exact: now needs value",
        "matroidal:exact: old has left its place",
        "retired is no longer registered",
        "matroidal solve: --gone is gone",
    ]
