"""pandas, networkx and scipy, in and out."""

import networkx as nx
import pandas as pd
import pytest
from scipy import sparse

import matroidal as mt

LINKS = pd.DataFrame(
    {"id": ["ab", "bc", "ca"], "from": list("abc"), "to": list("bca"), "cost": [3, 4, 5]}
)


def min_base(edges, cost):
    return mt.problem("min-base", matroid=mt.matroid("graphic", edges=edges), cost=cost)


@pytest.mark.parametrize(
    ("edges", "series", "costs"),
    [
        (LINKS, LINKS.cost[::-1], [3, 4, 5]),
        (LINKS[::-1], LINKS.cost, [5, 4, 3]),
        (LINKS[::-1], LINKS.cost[::-1], [5, 4, 3]),
        (LINKS.set_index("id"), pd.Series({"ca": 5, "ab": 3, "bc": 4}), [3, 4, 5]),
        (mt.read(LINKS, id="id"), pd.Series({"ca": 5, "ab": 3, "bc": 4}), [3, 4, 5]),
        (LINKS, pd.Series([5, 3, 4], index=[7, 8, 9]), [5, 3, 4]),
        (LINKS, pd.Series([5, 3, 4], index=[1, 1, 0]), [5, 3, 4]),
        (nx.path_graph(3), pd.Series({(2, 1): 9, (0, 1): 1}), [1, 9]),
    ],
)
def test_a_series_goes_by_an_index_that_fits_and_else_by_position(edges, series, costs):
    assert min_base(edges, series).cost.numbers() == costs


def test_a_series_of_yes_and_no_is_aligned_too():
    graph = mt.matroid("graphic", edges=LINKS).constrain(required=(LINKS.cost == 5)[::-1])
    assert mt.solve(mt.problem("min-base", matroid=graph, cost="cost")).base == [0, 2]


def test_the_index_survives_and_may_hold_the_ends():
    frame = mt.solve(min_base(LINKS.query("cost > 3"), "cost")).to_frame()
    assert frame.index.tolist() == [1, 2]
    indexed = LINKS.set_index(["from", "to"])
    plan = mt.solve(min_base(indexed, "cost")).to_frame().plan
    assert indexed.join(plan).plan.to_dict()["c", "a"] == "unused"


def test_the_frame_of_a_graph_has_its_ends():
    frame = mt.solve(min_base(nx.path_graph("abc"), [1, 2])).to_frame()
    assert frame[["from", "to"]].to_numpy().tolist() == [["a", "b"], ["b", "c"]]


def test_edge_views_and_sparse_matrices_are_networks():
    graph = nx.Graph([(0, 1, {"weight": 3}), (1, 2, {"weight": 4}), (0, 2, {"weight": 5})])
    for edges in graph.edges, graph.edges(data=True), nx.to_scipy_sparse_array(graph):
        assert mt.solve(min_base(edges, "weight")).objective == 7
    assert mt.solve(min_base(graph.edges(data="weight"), "weight")).objective == 7
    with pytest.raises(mt.InputError, match="square"):
        min_base(sparse.csr_array([[1, 2, 3]]), "weight")
