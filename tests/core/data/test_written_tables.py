"""A written table reads back as it was, and runs no formula."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize(
    ("text", "options", "numbers"),
    [
        ("from;to;cost\na;b;1.200\nb;c;950\n", {"decimal": "comma"}, [1200, 950]),
        ('from,to,cost\na,b,"1,200"\nb,c,950\n', {"decimal": "point"}, [1200, 950]),
        ("from;to;cost;km\na;b;1.200;0,5\nb;c;-950;1\n", {}, [1200, -950]),
        ("from;to;cost\na;b;1.200,5\nb;c;-€3\n", {}, [1200.5, -3]),
        ('from,to,cost\n"#a",b,0.30000000000000004\nb,c,1\n', {}, [0.30000000000000004, 1]),
    ],
)
def test_numbers_read_back(saved, tmp_path, suffix, text, options, numbers):
    path = tmp_path / f"out{suffix}"
    mt.write(mt.read(saved(text), **options).network(), path)
    assert mt.read(path).numbers("cost").numbers() == numbers


@given(st.lists(st.text('a1=+@-;, "\t\n#', max_size=6), min_size=2, max_size=2))
def test_no_cell_is_a_formula_whatever_separates_lists(tmp_path_factory, names):
    path = tmp_path_factory.getbasetemp() / "names.csv"
    mt.Table("names", ["from", "to"], [[name] for name in names], [2]).write(path)
    for delimiter in ",;\t":
        with path.open(newline="") as file:
            rows = list(csv.reader(file, delimiter=delimiter))
        assert not [cell for row in rows for cell in row if cell.lstrip().startswith(("=", "@"))]
    with path.open(newline="") as file:
        assert [cell.replace("'", "") for cell in list(csv.reader(file))[1]] == names


def test_a_table_prints_no_control_character(saved):
    assert "\x1b" not in repr(mt.read(saved("from,to,c\x1b[2J\na,b,1\n")))
