import datetime
import gzip
import itertools

import networkx as nx
import numpy as np
import pytest

import matroidal as mt
from support.sample_files import (
    DIMACS,
    EXPLICIT,
    GEOJSON,
    GML,
    GRAPHML,
    STEINLIB,
    TNTP,
    TSPLIB,
    feature,
    geojson,
    workbook,
)

ROADS = [("1", "2", 0, 1.5), ("2", "70", 3, 2.5)]
NEW_HEADER = "init_node\tterm_node\tcapacity\tlength\tfree_flow_time"


@pytest.mark.parametrize(
    "text",
    [
        TNTP,
        TNTP.replace(";", ""),
        TNTP.replace("\t;", ";"),
        TNTP.replace("\t", "  "),
        TNTP.replace("\t", " "),
        TNTP.replace("5\t;", "5\t0.15\t4\t;"),
        TNTP.replace("2.5\t;", "2.5\t0.15\t;"),
        TNTP.replace(NEW_HEADER, "Init node \tTerm node \tCapacity \tLength (ft)\tfftt(min)"),
        TNTP.replace(NEW_HEADER, "Init node Term node Capacity Length Free Flow Time"),
        TNTP.replace(NEW_HEADER, ""),
        TNTP.replace(NEW_HEADER, f"{NEW_HEADER}\n~ from the survey to date"),
        gzip.compress(TNTP.encode()),
    ],
)
def test_tntp_files_vary(links, text):
    assert links(text, "length", "free_flow_time", name="net.tntp") == ROADS


def test_tntp_takes_its_flow_and_node_files(saved):
    flow = saved("From \tTo \tVolume \tCost \n1 2 5 1.1699999999999999\n2 70 6 3\n", "flow.tntp")
    nodes = saved("1 0 0\n2 300 400\n70 300 0\n", "node.tntp")
    table = mt.read(saved(TNTP, "net.txt"), join=flow, nodes=nodes)
    assert mt.exact(table.numbers("cost").numbers()[0]) == mt.exact("1.1699999999999999")
    assert table.numbers("distance").numbers() == [500, 400]
    assert table.notes[0] == "Left out for having no link: 1 of 4 declared vertices."


@pytest.mark.parametrize("text", [TNTP, TNTP.replace("5\t;", "5\t9\t;")])
def test_an_empty_tntp_cell_shifts_no_other(links, text):
    with pytest.raises(mt.InputError, match="line 9, column 'length': the cell is empty"):
        links(text.replace("\t3\t", "\t\t"), "length", name="net.tntp")


@pytest.mark.parametrize(
    ("kind", "point", "distance"),
    [
        ("EUC_2D", "2.5 0", 3),
        ("EUC_2D", "0.5 0", 1),
        ("GEO", "0 0.30", 56),
        ("GEO", "0 -0.30", 56),
        ("GEO", "0 0.59", 110),
        ("ATT", "10 0", 4),
        ("ATT", "30 10", 10),
        ("CEIL_2D", "1 1", 2),
        ("MAN_2D", "1.3 -1.3", 3),
        ("MAX_2D", "1.3 -4.5", 5),
        ("EUC_3D", "2 3 6", 7),
    ],
)
def test_tsplib_distances_follow_its_own_rules(links, kind, point, distance):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0 0\n2 {point}\n"
    assert links(text, "distance", name="two.tsp") == [("1", "2", distance)]


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"),
        *((name, "12 13 14 23\n24 34") for name in ("UPPER_ROW", "LOWER_COL")),
        *((name, "12 13 23 14 24 34") for name in ("LOWER_ROW", "UPPER_COL")),
        *((name, "0 12 13 14 0 23 24 0 34 0") for name in ("UPPER_DIAG_ROW", "LOWER_DIAG_COL")),
        *((name, "0 12 0 13 23 0 14 24 34 0") for name in ("LOWER_DIAG_ROW", "UPPER_DIAG_COL")),
    ],
)
def test_tsplib_matrices(links, layout, weights):
    head = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout} \n"
    found = links(f"{head}EDGE_WEIGHT_SECTION\n{weights}\nEOF", "distance", name="four.tsp")
    assert found == [(u, v, int(u + v)) for u, v in itertools.combinations("1234", 2)]


def test_an_asymmetric_matrix_keeps_both_directions(links):
    text = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    found = links(f"{text}EDGE_WEIGHT_SECTION\n0 1 2 0", "distance", name="two.atsp")
    assert found == [("1", "2", 1), ("2", "1", 2)]


def test_two_tsplib_files_give_two_costs(saved, links):
    found = links(
        TSPLIB, "distance", "distance_2", "b", name="a.tsp", join=saved(EXPLICIT, "b.tsp")
    )
    assert found == [("1", "2", 3, 7, 7), ("1", "3", 4, 8, 8), ("2", "3", 5, 9, 9)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("net.gml", GML),
        ("net.graphml", GRAPHML),
        ("net.xml", GRAPHML.replace("UTF-8", "mac-roman").encode("mac-roman")),
    ],
)
def test_repeated_labels_parallel_edges_and_isolated_vertices_are_kept(saved, links, name, text):
    first, second = ("Genève", "None [5]"), ("None [6]", "None [5]")
    assert links(text, "cost", name=name) == [(*first, 0), (*first, 0.1), (*second, -2)]
    vertices = mt.read(saved(text, name)).network().vertices
    assert (vertices.labels, vertices.position("Genève")) == ([0, 5, 6, 7], 0)


@pytest.mark.parametrize(
    ("name", "write"), [("g.gml", nx.write_gml), ("g.graphml", nx.write_graphml)]
)
def test_what_networkx_writes_is_read(tmp_path, name, write):
    graph = nx.relabel_nodes(nx.MultiGraph(nx.petersen_graph()), 'a&"<é{}'.format)
    for number, (*_, data) in enumerate(graph.edges(data=True)):
        data["cost"] = 1e-7 * number
    write(graph, tmp_path / name)
    network = mt.read(tmp_path / name).network()
    costs = network.table.numbers("cost").numbers()
    rows = zip(network.ends.tolist(), costs, strict=True)
    found = [(*map(network.vertex_name, ends), float(cost)) for ends, cost in rows]
    assert found == list(graph.edges(data="cost"))


def test_an_attribute_may_be_called_source(links):
    text = GRAPHML.replace('attr.name="cost"', 'attr.name="source"')
    assert links(text, "source", name="net.graphml")[2] == ("None [6]", "None [5]", -2)


def test_geojson_lines_meet_at_their_ends(links):
    found = links(GEOJSON, "cost", "length", "distance", name="a.geojson", coordinates="planar")
    assert found == [("(0.0, 0.0)", "Mill", 1, 7, 5), ("Mill", "(3.0, 6.0)", 0.5, 2, 2)]
    assert links(GEOJSON, "length", name="a.json")[1][2] == pytest.approx(222.39, abs=0.01)
    named = geojson(feature("LineString", [[0, 0], [1, 1]], u=7, v="x"))
    assert links(named, name="a.geojson") == [("7", "x")]


@pytest.mark.parametrize(("name", "text"), [("a.stp", STEINLIB), ("a.gr", DIMACS)])
def test_steinlib_and_dimacs(saved, links, name, text):
    assert links(text, "weight", name=name) == [("1", "2", 0), ("2", "3", 46)]
    assert mt.read(saved(text, "a.txt")).network().vertices.labels == [1, 2, 3, 4]
    assert links(text.replace("2 3 46", "2 300 46"), "cost", name=name)[1] == ("2", "300", 46)


def test_steinlib_and_dimacs_coordinates(saved):
    nodes = saved("p aux sp co 3\nv 1 0 0\nv 2 3 4\nv 3 3 5\n", "a.co")
    for table in mt.read(saved(STEINLIB, "a.stp")), mt.read(saved(DIMACS, "a.gr"), nodes=nodes):
        assert table.numbers("distance").numbers() == [5, 1]
        assert np.isnan(table.network().coordinates[3]).all()


def test_a_workbook_finds_its_sheet_and_header(links):
    rows = [[], [None, "Plan 2030"], [None, "From", "To", 2030], [None, 1, "007", 0.1], []]
    data = workbook(About=[["Synthetic"]], Links=[*rows, [None, "1", 2, "1,5"]])
    assert links(data, "2030", name="a.xlsx") == [("1", "007", 0.1), ("1", "2", 1.5)]
    dated = workbook(Links=[*rows, [None, 1, 2, datetime.date(2024, 5, 1)]])
    with pytest.raises(mt.InputError, match="sheet 'Links', row 6, column '2030'"):
        links(dated, "2030", name="a.xlsx")


def test_two_sheets_of_links_need_a_choice(links):
    data = workbook(Old=[["u", "v"], [1, 2]], New=[["u", "v"], [3, 4]])
    with pytest.raises(mt.InputError, match="sheet=: 'Old', 'New'"):
        links(data, name="a.xlsx")
    assert links(data, name="a.xlsx", sheet="new") == [("3", "4")]
    assert links(data, name="a.xlsx", sheet=2) == [("1", "2")]


BROKEN = [
    ("a.tntp", TNTP[: TNTP.index("~ a remark")], "declares 2 links, but holds 1; is it cut off"),
    ("a.tntp", TNTP[:-8], "line 9 has 3 values.*cut off"),
    ("a.tsp", TSPLIB.replace("3 0 4e0\n", ""), "declares 3 cities, but holds 2"),
    ("a.tsp", TSPLIB.replace("4e0", "nan"), "line 7"),
    ("a.tsp", TSPLIB.replace("3 0", "2 0"), "city 2 occurs twice"),
    ("a.tsp", TSPLIB.replace("EUC_2D", "XRAY1"), "unknown EDGE_WEIGHT_TYPE"),
    ("a.tsp", EXPLICIT[:-4], "declares 6 weights, but holds 4"),
    ("a.gr", DIMACS[:-9], "declares 2 links, but holds 1"),
    ("a.gr", DIMACS[:-3], "line 4 has 2 values"),
    ("a.stp", STEINLIB.replace("E 1 2 0\n", ""), "declares 2 links, but holds 1"),
    ("a.stp", STEINLIB[: STEINLIB.index("6\nEND")], "no END"),
    ("a.gml", GML[:-2], "cut off"),
    ("a.gml", GML.replace("id 7", "id 6"), "line 6: the node id '6' occurs twice"),
    ("a.gml", GML.replace("source 6", "source 8"), "line 9: no node has the id '8'"),
    ("a.gml", GML.replace("cost 0 ", ""), "line 7, column 'cost': the cell is empty"),
    ("a.gml", GML.replace("cost 0 ", "cost 0 cost 1"), "'cost' occurs twice"),
    ("a.graphml", GRAPHML[:-12], "cut off"),
    ("a.graphml", GRAPHML.replace("</graph>", "<hyperedge/></graph>"), "hyperedge"),
    ("a.geojson", GEOJSON[:-1], "cut off"),
    ("a.geojson", geojson(feature("LineString", [[0, 0], [5e5, 4e6]])), "coordinates='planar'"),
    ("a.xlsx", b"PK\x03\x04from,to\n", "not an .xlsx workbook"),
    ("a.csv.gz", gzip.compress(b"from,to\n1,2\n")[:-5], "cut off"),
    ("a.csv", b"", "empty"),
]


@pytest.mark.parametrize(("name", "text", "message"), BROKEN, ids=[each[2] for each in BROKEN])
def test_a_broken_file_is_noticed(links, name, text, message):
    with pytest.raises(mt.InputError, match=f"{name}.*{message}"):
        links(text, "cost", name=name)
