"""No output replaces an input or another output."""

import json
import logging
from pathlib import Path

import pytest

import matroidal as mt

CHEAPEST = "solve min-base town.csv --cost build"


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (f"{CHEAPEST} --nodes town-places.csv --coordinates planar -o", "town-places.csv"),
        (f"{CHEAPEST} --join more.csv -o", "more.csv"),
        (f"{CHEAPEST} --join more.csv --save-problem", "more.csv"),
        (f"{CHEAPEST} -o", "link.csv"),
        ("solve town.toml -o", "town.csv"),
        ("frontier town.toml -o", "town.csv"),
        ("sweep town.toml -o", "town.toml"),
    ],
)
def test_an_input_is_kept(matroidal, line, name):
    Path("more.csv").write_text("from,to,toll\nGlen,Kiln,1\n")
    Path("link.csv").symlink_to("town.csv")
    before = Path(name).read_bytes()
    done = matroidal(f"{line} {name}")
    assert (done.exit_code, Path(name).read_bytes()) == (2, before)
    assert f"{name} is the input" in done.stderr


@pytest.mark.parametrize("outputs", ["-o a.json --save-problem a.json", "-o a.csv -o ./A.csv"])
def test_two_outputs_need_two_names(matroidal, outputs):
    done = matroidal(f"{CHEAPEST} {outputs}")
    assert (done.exit_code, list(Path().glob("[aA].*"))) == (2, [])
    assert "two outputs" in done.stderr


@pytest.mark.parametrize(
    ("edges", "is_outside"), [("../town.csv", True), ("link.csv", True), ("own.csv", False)]
)
@pytest.mark.usefixtures("matroidal")
def test_a_document_says_when_it_reads_outside_its_folder(caplog, edges, is_outside):
    Path("received").mkdir()
    Path("received/own.csv").write_bytes(Path("town.csv").read_bytes())
    Path("received/link.csv").symlink_to("../town.csv")
    matroid = {"type": "graphic", "edges": edges}
    document = {"problem": "min-base", "matroid": matroid, "cost": "build"}
    Path("received/q.json").write_text(json.dumps(document))
    with caplog.at_level(logging.WARNING, "matroidal"):
        mt.load("received/q.json")
    assert ("town.csv', which lies outside" in caplog.text) == is_outside
