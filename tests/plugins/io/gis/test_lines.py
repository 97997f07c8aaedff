"""From lines to links: ends, lengths, splitting and snapping."""

import json
import pickle
import shutil
from itertools import pairwise

import geopandas as gpd
import networkx as nx
import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_gis import _extra
from support.layers import UTM, layer, line
from support.sample_files import feature

TRIANGLE = [[(0, 0), (3, 0)], [(3, 0), (3, 2), (3, 4)], [(3, 4), (0, 0)]]


@pytest.fixture
def read(saved):
    return lambda *features, crs=UTM, **options: mt.read(
        saved(layer(*features, crs=crs), "a.geojson"), **options
    )


def frame(crs=UTM):
    return gpd.GeoDataFrame(
        {"cost": [1, 2, 3]}, geometry=list(map(shapely.LineString, TRIANGLE)), crs=crs
    )


def lengths(table, name="length"):
    return table.numbers(name).numbers()


def said(table):
    return " ".join(table.network().describe())


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.shp.zip", "a.geojson", "a.csv", None])
def test_every_source_gives_the_same_links(tmp_path, name):
    source = frame() if name is None else tmp_path / name
    if name == "a.csv":
        frame().to_csv(source, index=False)
    elif name == "a.shp.zip":
        (tmp_path / "parts").mkdir()
        frame().to_file(tmp_path / "parts/a.shp")
        shutil.make_archive(tmp_path / "a.shp", "zip", tmp_path / "parts")
    elif name is not None:
        frame().to_file(source)
    table = mt.read(source)
    assert table.network().ends.tolist() == [[0, 1], [1, 2], [2, 0]]
    assert (lengths(table), lengths(table, "cost")) == ([3, 4, 5], [1, 2, 3])
    assert table.network().geometry.sizes.tolist() == [2, 3, 2]


def test_an_osmnx_graph_keeps_its_edges_and_measures_in_its_system():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from([(7, {"x": 0.0, "y": 0.0}), (8, {"x": 1.0, "y": 0.0})])
    graph.add_edge(7, 8, length=1)
    graph.add_edge(8, 7, length=2, geometry=shapely.LineString([(0, 0), (0, 1), (1, 0)]))
    network = mt.Network.of(graph)
    assert network.edges.labels == [(7, 8, 0), (8, 7, 0)]
    assert network.geographic and network.coordinates.tolist() == [[0, 0], [1, 0]]
    assert lengths(network.table, "line_length") == pytest.approx([111.195, 268.445], abs=1e-3)


@pytest.mark.parametrize(
    ("crs", "metres", "is_on_ground"),
    [
        ("EPSG:4283", 1000, True),
        ("EPSG:4230", 1000, True),
        ("EPSG:3857", 1, True),
        ("EPSG:25832", 1, False),
        ("EPSG:2263", 0.3048006, True),
    ],
)
def test_lengths_are_true_in_the_systems_own_unit(read, crs, metres, is_on_ground):
    ends = [(10, 60), (10.02, 60.01)]
    points = list(pyproj.Transformer.from_crs(4326, crs, always_xy=True).itransform(ends))
    table = pickle.loads(pickle.dumps(read(line(*points), crs=crs)))
    true = pyproj.Geod(ellps="WGS84").inv(*ends[0], *ends[1])[2] / metres
    assert lengths(table) == lengths(table, "distance") == [pytest.approx(true, rel=0.005)]
    assert (lengths(table)[0] == pytest.approx(shapely.LineString(points).length)) != is_on_ground


@given(st.lists(st.booleans(), min_size=5, max_size=5))
def test_a_line_with_named_ends_may_run_either_way(turned):
    places = {"a": (0, 0), "b": (30, 0), "c": (30, 40), "d": (70, 40)}
    pairs = ["ab", "ba", "bc", "ca", "cd"]
    shapes = [
        shapely.LineString([places[end] for end in pair[:: -1 if back else 1]])
        for pair, back in zip(pairs, turned, strict=True)
    ]
    columns = {"bus0": [*"abbcc", "d"], "bus1": [*"bacad", "b"]}
    network = mt.read(gpd.GeoDataFrame(columns, geometry=[*shapes, None])).network()
    assert (
        dict(zip(network.vertices.labels, map(tuple, network.coordinates), strict=True)) == places
    )
    assert lengths(network.table) == pytest.approx([30, 30, 40, 50, 40, 40 * 2**0.5])


def test_stray_tags_take_over_neither_the_ends_nor_the_length(read):
    tags = {"from": "Pier", "to": "Isle", "length": "2 nmi", "source": "survey"}
    table = read(line(*TRIANGLE[0], **tags), *(line(*each) for each in TRIANGLE[1:]))
    assert (len(table.network().vertices), lengths(table)) == (3, [3, 4, 5])
    chainage = read(*(line(*each, **{"from": 0.5, "to": 2.5}) for each in TRIANGLE))
    assert len(chainage.network().vertices) == 3


def test_parts_are_chained_or_else_links_of_their_own(read):
    unordered = [[[1, 0], [3, 0]], [[5, 0], [3, 0]], [[0, 0], [1, 0]]]
    table = read(feature("MultiLineString", unordered))
    assert (set(table.network().vertices.labels), lengths(table)) == (
        {"(0.0, 0.0)", "(5.0, 0.0)"},
        [5],
    )
    apart = [[[0, 0], [1, 0]], [[5, 0], [8, 0]]]
    assert lengths(read(feature("MultiLineString", apart, cost=8)), "cost") == [2, 6]
    assert lengths(read(feature("MultiLineString", apart, u=1, v=2))) == [4]
    across = [[[170, 0], [180, 0]], [[-180, 0], [-170, 0]]]
    assert lengths(read(feature("MultiLineString", across), crs=None)) == [
        pytest.approx(2223.9, abs=0.1)
    ]


@pytest.mark.parametrize("start", ["", "\x1e"])
def test_features_may_come_one_by_one(links, start):
    text = "".join(f"{start}{json.dumps(line(*each, c=1))}\n" for each in TRIANGLE)
    assert len(links(text, "c", name="a.txt")) == 3


@pytest.mark.parametrize("main", [[(0, 0), (30, 0), (90, 0)], [(0, 0), (90, 0)]])
def test_a_junction_is_noted_and_split_on_request(read, main):
    features = (
        line(*main, id="m", cost=10, osm_id=77, paved=1),
        line((30, 0), (30, 40), id="s", cost=4, osm_id=78, paved=0),
    )
    assert "split_lines=True joins them" in said(read(*features))
    table = read(*features, split_lines=True, id="id")
    assert table.network().edges.labels == ["m/1", "m/2", "s"]
    assert (len(table.network().vertices), lengths(table)) == (4, [30, 60, 40])
    assert lengths(table, "cost") == [3.333333, 6.666667, 4]
    assert (lengths(table, "osm_id"), lengths(table, "paved")) == ([77, 77, 78], [1, 1, 0])
    assert "share 'cost' in proportion" in said(table)


def test_a_bridge_and_two_directions_are_not_split(read):
    road = [(0, 0), (4, 1), (10, 0)]
    table = read(line(*road), line(*road[::-1]), line((5, -5), (5, 5)), split_lines=True)
    assert len(table) == 3


def test_a_split_keeps_the_names_of_ends(read):
    features = (
        line((90, 0), (0, 0), u="a", v="b"),
        line((30, 0), (30, 40), u="t", v="c"),
        line((0, 0), (0, 9), u="a", v="d"),
    )
    pairs = read(*features, split_lines=True).network().fields()["edges"]
    assert sorted(map("".join, map(sorted, pairs))) == ["ad", "at", "bt", "ct"]


def test_near_ends_are_noted_and_snapped_on_request(read):
    features = line((0, 0), (30, 0)), line((30.2, 0), (30, 40)), line((15, 0.1), (15, -20))
    assert "snap=0.22 joins them" in said(read(*features))
    assert len(read(*features, snap=0.1).network().vertices) == 6
    snapped = read(*features, snap=0.22)
    assert len(snapped.network().vertices) == 5 and "split_lines" in said(snapped)
    assert mt.matroid("graphic", edges=read(*features, snap=0.22, split_lines=True)).rank() == 4


def test_snapping_degrees_goes_by_kilometres(read):
    features = line((10, 60), (10.1, 60)), line((10.05, 60.00005), (10.05, 61))
    assert [len(read(*features, crs=None, snap=km, split_lines=True)) for km in (0.005, 0.006)] == [
        2,
        3,
    ]


@given(
    st.lists(
        st.lists(st.sampled_from([1, 1j, -1, -1j]), min_size=1, max_size=6), min_size=1, max_size=5
    ),
    st.data(),
)
def test_split_walks_on_a_grid_are_joined_as_their_steps_are(walks, data):
    starts = [complex(*data.draw(st.tuples(*[st.integers(0, 2)] * 2))) for _ in walks]
    paths = [
        [(z.real, z.imag) for z in np.cumsum([start, *walk])]
        for start, walk in zip(starts, walks, strict=True)
    ]
    steps = nx.Graph(step for path in paths for step in pairwise(path))
    given = gpd.GeoDataFrame(
        {"cost": [7] * len(paths)}, geometry=list(map(shapely.LineString, paths))
    )
    table = mt.read(given, split_lines=True)
    pieces = nx.MultiGraph(table.network().ends.tolist())
    assert nx.number_connected_components(pieces) == nx.number_connected_components(steps)
    assert sum(lengths(table)) == sum(map(len, walks)) and min(lengths(table)) > 0
    assert sum(map(mt.exact, lengths(table, "cost"))) == 7 * len(paths)


def test_without_the_extra_geojson_works_and_the_rest_names_it(read, saved, monkeypatch):
    monkeypatch.setattr(_extra, "find_spec", lambda _: None)
    assert lengths(read(line((0, 0), (1, 0)), crs=None)) == [pytest.approx(111.195, abs=1e-3)]
    assert "the extra gis" in said(read(line((0, 0), (1, 0))))
    assert len(mt.read(saved('u,v,wkt\n1,2,"LINESTRING (0 0, 1 0)"\n')).network().edges) == 1
    for name, text in ("a.csv", 'wkt\n"LINESTRING (0 0, 1 0)"\n'), ("a.gpkg", "x"), ("a.shp", "x"):
        with pytest.raises(mt.InputError, match="needs the extra gis"):
            mt.read(saved(text, name))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ('wkt\n"LINESTRING (0 0, 1 0)"\n"LINESTRING (0"\n', {}, "row 3, column 'wkt'.*no WKT"),
        ("wkt\n" + "GEOMETRYCOLLECTION(" * 100_000, {}, "no WKT"),
        ("from,to\na,b\n", {"snap": 1}, "no lines"),
        ('wkt\n"LINESTRING (0 0, 1 0)"\n', {"snap": -1}, "negative"),
    ],
    ids=["broken", "nested", "no lines", "negative"],
)
def test_bad_geometry_is_named(saved, text, options, message):
    with pytest.raises(mt.InputError, match=message):
        mt.read(saved(text), **options)
