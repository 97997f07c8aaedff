import gzip
import json
import os
from fractions import Fraction

import pytest

import matroidal as mt
from matroidal._io.files import atomic_write, parse_document, read_document, write_document

JSON = (
    '{"problem": "min-base",\n"matroid": {"type": "uniform", "size": 2, "rank": 1},\n"cost": [%s]}'
)
TOML = 'problem = "min-base"\ncost = [%s]\n[matroid]\ntype = "uniform"\nsize = 2\nrank = 1\n'
BOTH = pytest.mark.parametrize(("name", "form"), [("p.JSON", JSON), ("p.toml", TOML)])


@BOTH
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_decimals_are_read_exactly_however_the_file_is_saved(saved, name, form, encoding):
    data = (form % "0.30000000000000000001, 0.3").replace("\n", "\r").encode(encoding)
    problem = mt.load(saved(gzip.compress(data), f"{name}.gz"))
    assert mt.exact(problem.cost.numbers()[0]) == Fraction("0.30000000000000000001")
    assert mt.solve(problem).base == [1]


@BOTH
@pytest.mark.parametrize(
    "costs",
    ["1e999999999, 1", "1e-999999999, 1", "9" * 10**5, "[" * 200 + "]" * 200, "[" * 10**5],
    ids=["large", "small", "long", "deep", "deeper"],
)
def test_a_document_past_a_limit_is_refused(saved, name, form, costs):
    with pytest.raises(mt.InputError, match=f"{name}.*past the limit"):
        mt.load(saved(form % costs, name))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("p.json", '{"k": 1, "k": 2}', "the key 'k' occurs twice"),
        ("p.toml", "k = 1\nk = 2\n", "line 2.*k = 2"),
        ("p.json", '{"k": [1,\n]}', "no comma before"),
        ("p.json", '{// why\n"k": 1}', "no comments"),
        ("p.json", "{'k': 1}", "double quotes"),
        ("p.json", '{"k": [1, 2', "cut off"),
        ("p.json", "[1]", "expected a document"),
        ("p.csv", "from,to", r"\.json or \.toml"),
        ("p.json", " \n", "empty"),
        ("p.toml", "a." * 1000 + "a = 1", "nested past the limit"),
        ("p.json", JSON.replace("cost", "cots") % "1, 2", "did you mean 'cost'"),
    ],
)
def test_a_bad_document_names_the_cause(saved, name, text, message):
    with pytest.raises(mt.InputError, match=f"{name}.*{message}"):
        mt.load(saved(text, name))


def test_floats_come_back_as_they_were_written(tmp_path):
    document = {"cost": [0.1 + 0.2, 1e-300, 1e22, -0.0, 5]}
    write_document(document, tmp_path / "p.json")
    assert repr(read_document(tmp_path / "p.json")) == repr(document)
    assert parse_document(json.dumps(document)) == document


def test_a_failed_write_leaves_the_old_file_and_nothing_else(saved, tmp_path):
    path = saved("old", "plan.json")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    with pytest.raises(mt.InputError, match=r"JSON cannot hold frozenset"):
        write_document({"base": [frozenset("a")]}, path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_an_unwritable_place_is_named(tmp_path):
    for path in tmp_path / "absent" / "plan.json", tmp_path:
        with pytest.raises(mt.InputError, match=f"{path.name}: cannot be written"):
            write_document({}, path)


@pytest.mark.skipif(os.name != "posix", reason="modes and links")
def test_a_write_keeps_the_mode_and_follows_a_link(saved, tmp_path):
    path, link = saved("old", "plan.json"), tmp_path / "link.json"
    path.chmod(0o600)
    link.symlink_to(path)
    write_document({}, link)
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "{}\n",
        0o600,
    )
