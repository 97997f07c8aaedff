import csv
import json
import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import matroidal as mt
from matroidal._plugins import registry

BOTH_WAYS = "from,to,cost,line\n1,2,5,a\n1,2,6,b\n2,1,6,b\n2,1,7,c\n2,3,0,d\n3,3,1,e\n3,3,1,e\n"


def test_labels_are_numbers_only_where_no_name_is_lost(saved):
    whole = mt.read(saved("id,from,to\n5,10,2\n6,2,9000000000\n"), id="ID").network()
    assert (whole.vertices.labels, whole.edges.labels) == ([10, 2, 9000000000], [5, 6])
    assert whole.vertices.position("2") == whole.vertices.position(2) == 1
    mixed = mt.read(saved("from,to\n007,7\n")).network()
    assert mixed.vertices.labels == ["007", "7"]
    assert mixed.vertices.position(7) == 1


def test_an_id_must_name_each_row_once(saved):
    with pytest.raises(mt.InputError, match="row 3, column 'id': 'x' occurs twice, first in row 2"):
        mt.read(saved("id,from,to\nx,1,2\nx,2,3\n"), id="id").network()


def test_names_that_look_alike_stay_apart_with_a_note(saved):
    network = mt.read(saved("from,to\nBern,Thun\nBERN,Biel\n")).network()
    assert len(network.vertices) == 4
    assert "'Bern' and 'BERN' look alike" in network.table.notes[0]


def test_both_directions_are_kept_and_noted(saved):
    network = mt.read(saved(BOTH_WAYS)).network()
    assert len(network.edges) == 7
    [note] = network.table.notes
    assert note.startswith("1 link is listed in both directions")
    assert "merge_directions=True" in note


@pytest.mark.parametrize(
    ("rule", "cost"), [(None, 5), ("min", 5), ("max", 7), ("mean", 6), ("sum", 12)]
)
def test_merging_pairs_like_with_like_and_tells_what_differed(saved, rule, cost):
    table = mt.read(saved(BOTH_WAYS), merge_directions=True, merge_by=rule)
    assert table.network().edges.labels == [0, 1, 4, 5, 6]
    assert table.numbers("cost").numbers() == [cost, 12 if rule == "sum" else 6, 0, 1, 1]
    assert "'cost'" in table.notes[0]
    assert "'line'" in table.notes[0]


def test_parallel_links_that_remain_after_merging_are_not_called_directions(saved):
    table = mt.read(saved("u,v,line\n1,2,a\n2,1,a\n2,1,b\n1,2,b\n"), merge_directions=True)
    assert table.network().table.notes == ("Merged the two directions of 2 of the 2 links.",)


def test_a_join_matches_by_ends_and_keeps_its_own_places(saved):
    first = saved("from,to,cost\na,b,1.5\nb,c,2\na,b,3\nc,d,4\n")
    second = saved("tail;head;cost;open\nc;b;0,5;x\na;b;7;\na;b;oops;yes\n", "later.csv")
    table = mt.read(first, join=[second])
    assert table.header == ["from", "to", "cost", "cost_2", "open"]
    assert table.switches("open").tolist() == [False, True, True, False]
    assert table.restricted(np.array([1, 0])).numbers("cost_2").numbers() == [0.5, 7]
    with pytest.raises(mt.InputError, match=r"later\.csv, row 4, column 'cost': 'oops'"):
        table.restricted(np.array([2])).numbers("cost_2")
    with pytest.raises(mt.InputError, match=r"links\.csv, row 5.*later\.csv has no row"):
        table.restricted(np.array([3])).numbers("cost_2")


def test_a_join_by_id_drops_no_row(saved):
    first = saved("id,from,to\nx,1,2\ny,2,3\n")
    later = saved("ID,later\ny,8\nx,9\n", "later.csv")
    assert mt.read(first, id="id", join=later).numbers("later").numbers() == [9, 8]
    with pytest.raises(mt.InputError, match="id="):
        mt.read(first, join=later)
    with pytest.raises(mt.InputError, match=r"later\.csv, row 2.*no row left for 'z'"):
        mt.read(first, id="id", join=saved("id,later\nz,8\n", "later.csv"))


def test_coordinates_give_a_distance(saved):
    path = saved("from,to\na,b\nb,c\n")
    plane = mt.read(path, nodes=saved("place,X,Y\nb,3,4\na,0,0\nc,3,4\n", "nodes.csv"))
    assert plane.numbers("distance").numbers() == [5, 0]
    assert plane.network().coordinates.tolist() == [[0, 0], [3, 4], [3, 4]]
    globe = mt.read(path, nodes=saved("node,lat,lon\na,0,0\nb,0,90\n", "nodes.csv"))
    assert globe.network().geographic
    assert globe.optional_numbers("distance") == [pytest.approx(10007.557), None]
    with pytest.raises(mt.InputError, match=r"row 3.*the vertex 'c' has no coordinates"):
        globe.numbers("distance")
    with pytest.raises(mt.InputError, match="names no vertex"):
        mt.read(path, nodes=saved("node,x,y\nq,0,0\n", "nodes.csv"))


def test_x_and_y_are_degrees_only_if_the_user_says_so(saved):
    path, nodes = saved("from,to\n1,2\n"), saved("id,x,y\n1,0.5,0\n2,1.5,0\n", "nodes.csv")
    assert "coordinates='geographic'" in mt.read(path, nodes=nodes).notes[-1]
    table = mt.read(path, nodes=nodes, coordinates="geographic")
    assert table.numbers("distance").numbers() == [pytest.approx(111.195, abs=1e-3)]


def test_a_data_frame_is_a_table():
    frame = pd.DataFrame(
        {
            "u": [1.0, 2.0],
            "v": [2, 3],
            "small": np.array([0.1, 0.2], dtype=np.float32),
            "gappy": pd.array([4, None], dtype="Int64"),
        },
        index=["p", "q"],
    )
    network = mt.matroid("graphic", edges=frame).network
    assert network.fields()["edges"] == [[1, 2], [2, 3]]
    assert network.table.numbers("small").numbers() == [0.1, 0.2]
    with pytest.raises(mt.InputError, match="row 'q', column 'gappy': the cell is empty"):
        network.table.numbers("gappy")


def test_a_restricted_table_pickles_and_keeps_its_decimal_mark(saved):
    table = mt.read(saved("from;to;cost\na;b;1,234\nb;c;2,5\n")).restricted(np.array([0]))
    assert pickle.loads(pickle.dumps(table)).numbers("cost").numbers() == [1.234]


def test_a_written_table_runs_no_formula(saved, tmp_path):
    table = mt.read(saved("from,to,=cost,plan\n=1+1,@x,-1.50,+a\n-b,007,-2e3,-3+cmd\n"))
    table.extended({"plan": ["kept", None], "gain": [-1, "\t=1"]}).write(tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(newline="") as file:
        assert list(csv.reader(file)) == [
            ["from", "to", "'=cost", "plan", "plan_2", "gain"],
            ["'=1+1", "'@x", "-1.50", "'+a", "kept", "-1"],
            ["'-b", "007", "-2e3", "'-3+cmd", "", "'\t'=1"],
        ]


def test_a_document_finds_its_files_beside_itself(saved):
    saved("p,q,now\na,b,1\nb,c,2\na,c,9\n", "study/links.csv")
    saved("p,q,later\na,b,9\nb,c,2\na,c,1\n", "study/later.csv")
    edges = {"file": "links.csv", "ends": ["p", "q"], "join": "later.csv"}
    document = {"problem": "min-base", "matroid": {"type": "graphic", "edges": edges}}
    path = saved(json.dumps(document | {"cost": "later"}), "study/problem.json")
    assert mt.solve(mt.load(path)).base == [1, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"delimeter": ";"}, "did you mean 'delimiter'"),
        ({"delimiter": ";;"}, "one character"),
        ({"decimal": "coma"}, "did you mean 'comma'"),
        ({"format": "cvs"}, "unknown format"),
        ({"ends": "from"}, "two columns"),
        ({"ends": ["from", "From"]}, "both ends"),
        ({"merge_directions": "yes"}, "true or false"),
        ({"join": 5}, "expected a path"),
        ({"join": {"file": "x.csv", "nodes": "y.csv"}}, "first file only"),
        ({"nodes": "absent.csv"}, "absent.csv: cannot be read"),
    ],
)
def test_a_bad_option_is_named(saved, options, message):
    with pytest.raises(mt.InputError, match=message):
        mt.read({"file": saved(BOTH_WAYS), **options})


def test_a_plugin_adds_a_format(saved, monkeypatch):
    class Arrows(mt.Reader):
        """Lines such as a>b."""

        name, suffixes = "arrows", (".arrows",)

        def read(self, file):
            rows = [line.split(">") for line in file.text.split()]
            return mt.Table(file.name, ["from", "to"], list(zip(*rows, strict=True)), [1, 2])

    path = saved("a>b\r\nb>c".encode("utf-16"), "road.ARROWS")
    with pytest.raises(mt.InputError, match="format="):
        mt.read(path)
    plugin = SimpleNamespace(register_readers=mt.hookimpl(lambda: [Arrows]))
    entry = SimpleNamespace(name="arrows", load=lambda: plugin)
    monkeypatch.setattr(registry, "_installed", registry.Registry([entry]))
    assert mt.read(path).network().fields()["edges"] == [["a", "b"], ["b", "c"]]
