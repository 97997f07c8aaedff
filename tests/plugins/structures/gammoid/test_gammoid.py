import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal.testing import check_matroid
from matroidal_gammoid import Gammoid, TransversalMatroid
from support.strategies import sizes
from support.structure_checks import assert_is, checked_minor

vertex = st.integers(0, 7)
gammoids = st.fixed_dictionaries(
    {
        "arcs": st.lists(st.tuples(vertex, vertex), min_size=6, max_size=16),
        "sources": st.lists(vertex, unique=True, max_size=4),
        "ground": st.builds(lambda order, size: order[:size], st.permutations(range(8)), sizes(5)),
    }
)
set_systems = sizes(6).flatmap(
    lambda size: st.tuples(
        st.lists(st.sets(st.sampled_from(range(size))) if size else st.just([]), max_size=4),
        st.just(size),
    )
)


def disjoint_paths(arcs, sources, ends):
    graph = nx.DiGraph([*arcs, *(("s", v) for v in sources), *((v, "t") for v in ends)])
    graph.add_nodes_from("st")
    return nx.node_connectivity(graph, "s", "t")


@given(gammoids)
def test_a_gammoid_agrees_with_menger(fields):
    def is_linked(subset):
        return disjoint_paths(fields["arcs"], fields["sources"], subset) == len(subset)

    assert_is(mt.matroid("gammoid", **fields), is_linked)


@given(gammoids, st.data())
def test_a_minor_of_a_gammoid_is_one(fields, data):
    assert isinstance(checked_minor(Gammoid(**fields), data), Gammoid)


@given(set_systems, st.data())
def test_a_transversal_matroid_agrees_with_matchings(system, data):
    sets, size = system
    arcs = [(-1 - number, e) for number, members in enumerate(sets) for e in members]
    matroid = mt.matroid("transversal", sets=sets, size=size)
    assert_is(matroid, lambda s: disjoint_paths(arcs, range(-len(sets), 0), s) == len(s))
    checked_minor(matroid, data)


@pytest.mark.parametrize("seed", range(4))
def test_the_linkage_follows_swaps_in_a_larger_graph(seed):
    rng = random.Random(seed)
    arcs = [(rng.randrange(60), rng.randrange(60)) for _ in range(90 + 30 * seed)]
    matroid = Gammoid(arcs, range(14), range(10, 50))
    assert matroid.rank() == disjoint_paths(arcs, range(14), range(10, 50))
    check_matroid(matroid, seed=seed)


def test_a_long_path_needs_no_recursion():
    size = 5000
    matroid = Gammoid([(v, v + 1) for v in range(size)], [0], range(size))
    assert matroid.fundamental_cocircuit([size - 1], size - 1) == frozenset(range(size))


def test_networkx_graphs_keep_their_direction_or_go_both_ways():
    assert Gammoid(nx.DiGraph([("a", "b")]), ["b"], ["a", "b"]).loops() == {"a"}
    assert not Gammoid(nx.Graph([("a", "b")]), ["b"], ["a", "b"]).loops()


def test_a_deletion_stays_transversal():
    jobs = TransversalMatroid([["weld", "paint"], ["paint"]], ground=["weld", "paint", "pack"])
    rest = jobs.delete(["weld"])
    assert isinstance(rest, TransversalMatroid)
    assert list(rest.bases()) == [{"paint"}]


@pytest.mark.parametrize(
    ("name", "fields", "message"),
    [
        ("gammoid", {"arcs": [[0, 1, 2]], "sources": [0], "ground": [1]}, "arcs: edge 0 is"),
        ("gammoid", {"arcs": None, "sources": [0], "ground": [1]}, "arcs: expected a list"),
        ("gammoid", {"arcs": [], "sources": [0, 0], "ground": []}, "source 0 occurs twice"),
        ("gammoid", {"arcs": [], "sources": [], "ground": "ab"}, "ground: expected a list"),
        ("transversal", {"sets": [[0], [3]], "size": 3}, "sets: set 1: unknown element 3"),
        ("transversal", {"sets": []}, "exactly one of the fields 'size' and 'ground'"),
        ("transversal", {"sets": [], "size": 10**12}, "size: .* past the limit"),
    ],
)
def test_bad_input(name, fields, message):
    with pytest.raises(mt.InputError, match=message):
        mt.matroid(name, **fields)
