import itertools
import json
import pickle
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_family
from matroidal_families import Cuts, Hull, Matchings, Paths, heaviest_matching, most_members
from support import family_strategies as fs
from support import strategies

TRIANGLE = [[0, 1], [1, 2], [0, 2]]
OWN = [fs.subsets, fs.matchings, fs.paths, fs.cuts]


def any_size(kind, largest=8):
    return strategies.sizes(largest).flatmap(kind)


def least(family, cost):
    member = family.minimize_at(mt.as_units(cost))
    assert member is None or family.contains_at(member)
    return None if member is None else sum(cost[e] for e in member)


def by_definition(family):
    """The members, from networkx and the definitions alone."""
    ends, vertices = family.network.ends.tolist(), range(len(family.network.vertices))
    if isinstance(family, Paths):
        graph = nx.empty_graph(vertices, nx.MultiDiGraph if family.directed else nx.MultiGraph)
        graph.add_edges_from((u, v, e, {}) for e, (u, v) in enumerate(ends))
        found = nx.all_simple_edge_paths(graph, *family.terminals)
        return {frozenset(key for *_, key in path) for path in found}
    if isinstance(family, Cuts):
        sides = (s for n in range(1, len(vertices)) for s in itertools.combinations(vertices, n))
        if family.terminals:
            sides = (s for s in sides if family.terminals[0] in s and family.terminals[1] not in s)
        return {
            frozenset(e for e, (u, v) in enumerate(ends) if (u in s) != (v in s)) for s in sides
        }
    for size in reversed(range(len(ends) + 1)):
        sets = itertools.combinations(range(len(ends)), size)
        if found := {s for s in sets if len({v for e in s for v in ends[e]}) == 2 * size}:
            return set(map(frozenset, found))
    raise AssertionError


@pytest.mark.parametrize("kind", OWN)
@given(data=st.data())
def test_a_family_conforms_and_survives_saving(kind, data):
    family = data.draw(any_size(kind, 7))
    check_family(family)
    document = json.loads(json.dumps(family.to_dict()))
    for copy in mt.family(document.pop("type"), **document), pickle.loads(pickle.dumps(family)):
        assert set(copy.members()) == set(family.members())


@pytest.mark.parametrize("kind", OWN[1:])
@given(data=st.data())
def test_the_members_are_those_of_the_definition(kind, data):
    family = data.draw(any_size(kind, 10))
    assert set(family.members()) == by_definition(family)


@pytest.mark.parametrize("kind", OWN[1:])
@given(data=st.data())
def test_the_minimiser_is_exact_without_a_list_of_members(kind, data):
    family = data.draw(any_size(kind, 14))
    vars(family)["_is_tiny"] = False
    size = len(family.indexing)
    cost = mt.Costs.of(data.draw(fs.costs(size) | fs.costs(size, least=0))).units.tolist()
    totals = (sum(cost[e] for e in member) for member in family.members_at())
    assert least(family, cost) == min(totals, default=None)


@given(any_size(fs.families, 10))
@settings(max_examples=4 * settings().max_examples)
def test_the_hull_and_the_count_agree_with_the_members(family):
    members = np.array([family.indexing.mask(each) for each in family.members_at()], dtype=int)
    assert len(members) <= most_members(family, 10**6)
    hull = Hull.of(family, mt.Run())
    if hull is None:
        assert not len(members)
        return
    spanning = [hull.origin, *map(hull.member, range(len(hull.moves)))]
    assert all(map(family.contains_at, spanning))
    found = np.array([family.indexing.mask(each) for each in spanning], dtype=int)

    def rank(rows):
        return np.linalg.matrix_rank(np.column_stack([rows, np.ones(len(rows))]))

    assert rank(found) == rank(members)
    level = hull.nonzero_constant(mt.Run())
    if level is None:
        assert rank(np.vstack([members, 0 * members[0]])) == rank(members)
    else:
        assert len(set(members @ level)) == 1 and members[0] @ level


@pytest.mark.parametrize("n", range(1, 6))
def test_assignments_span_a_hull_of_the_known_dimension(n):
    edges = list(nx.complete_bipartite_graph(n, n).edges)
    random.Random(n).shuffle(edges)
    family = Matchings(edges)
    members = [family.indexing.mask(each) for each in family.spanning_members()]
    assert np.linalg.matrix_rank(np.array(members, dtype=int)) == (n - 1) ** 2 + 1


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("unit", [1, 10**20])
def test_larger_graphs_agree_with_networkx(seed, unit):
    rng, graph = random.Random(seed), nx.connected_watts_strogatz_graph(26, 4, 0.4, seed=seed)
    cost = [rng.randrange(30) * unit + rng.randrange(2) for _ in graph.edges]
    nx.set_edge_attributes(graph, dict(zip(graph.edges, cost, strict=True)), "weight")
    ends = {"source": 0, "target": 13}
    assert least(Cuts(graph), cost) == nx.stoer_wagner(graph)[0]
    assert least(Cuts(graph, **ends), cost) == nx.minimum_cut_value(graph, 0, 13, "weight")
    assert least(Paths(graph, **ends), cost) == nx.dijkstra_path_length(graph, 0, 13)
    matching = nx.min_weight_matching(graph)
    assert least(Matchings(graph), cost) == sum(graph.edges[edge]["weight"] for edge in matching)


@given(st.randoms(use_true_random=True), st.integers(2, 40), st.sampled_from([2, 5, 30, 1000]))
def test_the_heaviest_matching_agrees_with_networkx(rng, count, spread):
    graph = nx.gnm_random_graph(count, rng.randrange(4 * count), seed=rng)
    floor = rng.choice([-1, 1000])
    edges = [(u, v, floor + rng.randrange(spread)) for u, v in graph.edges]
    graph.add_weighted_edges_from(edges)
    found, best = heaviest_matching(edges, mt.Run()), nx.max_weight_matching(graph)
    assert nx.is_matching(graph, set(found))
    assert len({sum(graph.edges[e]["weight"] for e in each) for each in (found, best)}) == 1


def test_negative_arcs_without_a_negative_cycle_need_no_search(monkeypatch):
    monkeypatch.setattr(Paths, "_search", None)
    graph = nx.grid_2d_graph(8, 8).to_directed()
    height = {vertex: random.Random(str(vertex)).randrange(50) for vertex in graph}
    cost = [1 + height[v] - height[u] for u, v in graph.edges]
    family = Paths(graph, source=(0, 0), target=(7, 7), directed=True)
    assert least(family, cost) == 14 + height[7, 7] - height[0, 0]


def test_a_longest_path_and_a_maximum_cut_go_through_the_mip():
    grid = nx.grid_2d_graph(5, 5)
    assert least(Paths(grid, source=(0, 0), target=(4, 4)), [-1] * 40) == -24
    assert least(Cuts(grid), [-1] * 40) == -40


def test_a_search_keeps_the_time_limit():
    family = Cuts(nx.complete_graph(60))
    with pytest.raises(mt.Stopped):
        family.minimize_within(np.full(len(family.indexing), -1), mt.Run(0.2))


@pytest.mark.parametrize(
    "family",
    [
        mt.family("subsets", size=1000),
        Cuts(nx.complete_graph(40)),
        Matchings(nx.complete_bipartite_graph(12, 12)),
        Paths(nx.grid_2d_graph(20, 20), source=(0, 0), target=(19, 19)),
    ],
)
def test_enumeration_is_lazy(family):
    first = set(itertools.islice(family.members(), 10))
    assert len(first) == 10 and all(map(family.contains, first))


def test_a_vertex_may_be_given_as_text_or_as_a_number():
    assert Paths(TRIANGLE, source="0", target="2").fields()["target"] == 2
    assert Paths([["1", "2"]], source=1, target=2).fields()["target"] == "2"
    assert Paths([[1, "1"]], source="1", target=1).terminals == (1, 0)


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("paths", {"source": 9, "target": 2}, "source: unknown vertex 9"),
        ("paths", {"source": 0, "target": "x"}, "target: unknown vertex 'x'"),
        ("paths", {"source": True, "target": 2}, "source: True is not a vertex"),
        ("paths", {"source": 0}, "needs the field 'target'"),
        ("paths", {"source": 0, "target": 2, "directed": "no"}, "neither true nor false"),
        ("cuts", {"source": 0}, "both 'source' and 'target', or neither"),
    ],
)
def test_bad_fields_are_named(name, fields, message):
    with pytest.raises(mt.InputError, match=message):
        mt.family(name, edges=TRIANGLE, **fields)
