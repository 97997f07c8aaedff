"""Each compiled piece against its plain counterpart."""

import heapq

import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal_trees._cuts import flood_over, light_cut
from matroidal_trees._graph import graph_of, minimum_forest
from matroidal_trees._heap import heap_of, pop, push
from matroidal_trees._minors import minor
from matroidal_trees._rooted import PARENT, SIZE, exchange, rooted, tree_path
from matroidal_trees._sorting import ascending
from matroidal_trees._thresholds import FAR, thresholds
from matroidal_trees._union_find import find, singletons, unite
from support import strategies


@st.composite
def weighted_graphs(draw):
    size = draw(strategies.sizes(24))
    ends = np.array(draw(strategies.edges(size)), dtype=np.int64).reshape(-1, 2)
    weights = draw(strategies.vectors(st.integers(-4, 9), size))
    return graph_of(ends), np.array(weights, dtype=np.int64)


def plain(graph):
    return mt.matroid("graphic", edges=graph.ends.astype(np.int64))


def working_base(graph, chosen):
    return plain(graph).working_base(np.flatnonzero(chosen))


@given(st.lists(st.integers(-9, 9) | st.integers(-(2**61), 2**61) | st.integers(2**60, 2**60 + 9)))
def test_ascending_is_a_stable_sort(weights):
    order = ascending(np.array(weights, dtype=np.int64))
    assert order.tolist() == sorted(range(len(weights)), key=weights.__getitem__)


@given(strategies.edges(20))
def test_union_find_agrees_with_networkx(pairs):
    ours, theirs = singletons(12), nx.utils.UnionFind(range(12))
    for one, other in pairs:
        assert unite(ours, one, other) == (theirs[one] != theirs[other])
        theirs.union(one, other)
        assert find(ours, one) == find(ours, other)


@given(strategies.vectors(st.integers(0, 99), 30), st.lists(st.integers(0, 29)))
def test_heap_pops_in_order_after_keys_are_lowered(keys, lowered):
    heap = heap_of(np.arange(15), np.array(keys))
    for item in [*range(15, 30), *lowered]:
        keys[item] -= 7
        push(heap, item, keys[item])
    popped = [pop(heap) for _ in keys]
    assert sorted(popped) == list(range(30))
    assert [keys[item] for item in popped] == heapq.nsmallest(30, keys)


@given(weighted_graphs())
def test_minimum_forest_is_the_greedy_base(weighted):
    graph, weights = weighted
    expected = plain(graph).minimize_at(weights)
    assert np.flatnonzero(minimum_forest(graph, weights)).tolist() == sorted(expected)


@given(weighted_graphs())
def test_thresholds_are_the_extremes_of_cycles_and_cuts(weighted):
    graph, weights = weighted
    chosen = minimum_forest(graph, weights)
    base = working_base(graph, chosen)
    expected = [
        min(weights[list(base.cocircuit(edge))], default=FAR)
        if chosen[edge]
        else max(weights[list(base.circuit(edge))], default=-FAR)
        for edge in range(len(weights))
    ]
    assert thresholds(graph, weights).tolist() == expected


@given(weighted_graphs(), st.randoms(use_true_random=False))
def test_rooted_forest_follows_exchanges(weighted, random):
    graph, weights = weighted
    chosen = minimum_forest(graph, weights)
    tree, path = rooted(graph, chosen), np.empty(len(weights), np.int64)
    for entering in random.sample(range(len(weights)), len(weights)):
        if chosen[entering]:
            continue
        cycle = path[: tree_path(tree, *graph.ends[entering], path)].tolist()
        assert sorted(cycle) == sorted(working_base(graph, chosen).circuit(entering))
        if cycle:
            leaving = random.choice(cycle)
            exchange(tree, graph.ends, entering, leaving)
            chosen[entering], chosen[leaving] = True, False
    for vertex, size in enumerate(tree[:, SIZE]):
        assert size == 1 + tree[tree[:, PARENT] == vertex, SIZE].sum()


@given(weighted_graphs(), st.integers(1, 12))
def test_light_cut_is_the_light_part_of_the_cocircuit(weighted, slack):
    graph, weights = weighted
    chosen = minimum_forest(graph, weights)
    flood, cut = flood_over(graph), np.empty(len(weights) + 1, np.int64)
    base = working_base(graph, chosen)
    for edge in np.flatnonzero(chosen).tolist():
        limit = weights[edge] + slack
        count, _ = light_cut(flood, graph.ends, weights, chosen, edge, limit, cut)
        light = [other for other in base.cocircuit(edge) if weights[other] < limit]
        assert sorted(cut[:count]) == sorted(light)


@given(weighted_graphs(), st.data())
def test_minor_keeps_the_cycles_among_the_free_edges(weighted, data):
    graph, weights = weighted
    chosen = minimum_forest(graph, weights)
    parts = np.array(data.draw(strategies.vectors(st.integers(0, 3), len(weights))))
    free, kept = parts > 1, np.flatnonzero(parts > 0).astype(np.int32)
    small = minor(graph, chosen, free, kept)
    assert plain(small).full_rank == chosen[kept].sum()
    before, after = working_base(graph, chosen), working_base(small, chosen[kept])
    for place in np.flatnonzero(~chosen[kept]).tolist():
        edge = int(kept[place])
        expected = [other for other in before.circuit(edge) if free[other] and free[edge]]
        assert sorted(kept[list(after.circuit(place))]) == sorted(expected)
