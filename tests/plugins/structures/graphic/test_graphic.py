from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_matroid
from matroidal_graphic import GraphicMatroid
from support.networks import SHAPES, min_forest, network
from support.strategies import Bare, graphs, sizes, vectors


@given(sizes().flatmap(graphs))
def test_conforms(graph):
    check_matroid(graph)
    whole = nx.MultiGraph(graph.network.ends.tolist())
    assert graph.rank() == len(whole) - nx.number_connected_components(whole)


def test_the_petersen_graph_has_2000_spanning_trees():
    petersen = GraphicMatroid(graph=nx.petersen_graph())
    check_matroid(petersen)
    assert sum(1 for _ in petersen.bases()) == 2000


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kept", [300, 700, 3000])
def test_large_forests_agree_with_scipy(shape, kept):
    edges, cost, _ = (part[:kept] for part in network(shape, 3000, seed=1))
    assert sorted(GraphicMatroid(edges).minimize_at(cost)) == sorted(min_forest(edges, cost))


@given(graphs(7), vectors(st.sampled_from([0, 0.25, 0.5, 0.5, 0.75, 1]), 7), st.booleans())
def test_separation_finds_a_violated_set_exactly_when_there_is_one(graph, point, is_bare):
    point = np.array(point, dtype=float)
    found = list((Bare(graph) if is_bare else graph).violated_at(point))
    assert all(point[subset].sum() > graph.rank_at(subset) for subset in found)
    subsets = (list(each) for size in range(8) for each in combinations(range(7), size))
    assert bool(found) == any(point[each].sum() > graph.rank_at(each) for each in subsets)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_every_networkx_graph(kind):
    graph = kind()
    graph.add_weighted_edges_from([("a", "b", 3), ("b", "c", 0), ("c", "a", -1), ("c", "c", -5)])
    graph.add_node("alone")
    matroid = mt.matroid("graphic", graph=graph)
    plan = mt.solve(mt.problem("min-base", matroid=matroid, cost="weight"))
    assert list(matroid.ground) == list(graph.edges)
    assert (plan.objective, len(plan.base)) == (-1, 2)


def test_an_undirected_edge_is_known_from_either_end_also_in_a_minor():
    graph = nx.cycle_graph("abcd")
    nx.set_edge_attributes(graph, dict(zip(graph.edges, [5, 1, 2, 3], strict=True)), "w")
    minor = GraphicMatroid(graph=graph).contract([("b", "a")])
    assert minor.rank([("c", "b")]) == 1
    assert minor.element_name(1) == "b – c"
    assert mt.solve(mt.problem("min-base", matroid=minor, cost="w")).objective == 3


@pytest.mark.parametrize("vertices", [[0, 1, 2], [1, 5, 9], [-4, 10**12, 3]])
def test_an_array_keeps_its_vertex_numbers(vertices):
    edges = np.array(vertices)[[[0, 1], [1, 2], [2, 0]]]
    assert GraphicMatroid(edges).to_dict() == {"type": "graphic", "edges": edges.tolist()}


def test_a_missing_attribute_is_no_cost_of_one():
    graph = nx.Graph([(1, 2, {"w": 1}), (2, 3, {})])
    with pytest.raises(mt.InputError, match=r"edge \(2, 3\).*'w'"):
        mt.problem("min-base", matroid=GraphicMatroid(graph=graph), cost="w")


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({}, "either 'edges' or 'graph'"),
        ({"edges": [[0, 1], [1, 2, 3]]}, "edge 1 is .* not a pair"),
        ({"edges": [[0, None]]}, "edge 0 lacks an end"),
        ({"edges": [[0, {}]]}, "cannot be a label"),
        ({"edges": [[0, 1]], "labels": ["a", "b"]}, "labels: there are 2 for 1"),
    ],
)
def test_bad_fields(fields, complaint):
    with pytest.raises(mt.InputError, match=complaint):
        mt.matroid("graphic", **fields)
