"""The shared arithmetic against Python's own integers, at sizes on both sides of int64."""

import networkx as nx
import numpy as np
import sympy
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal import toolkit

integers = st.builds(
    lambda small, bits, rest: (small << bits) + rest,
    st.integers(-3, 3),
    st.sampled_from([0, 29, 31, 56, 61, 63, 90]),
    st.integers(-2, 2),
)
vectors = st.lists(integers, min_size=3, max_size=3)


@given(vectors, vectors, integers)
def test_products_never_overflow(one, other, factor):
    left, right = mt.as_units(one), mt.as_units(other)
    pairs = list(zip(one, other, strict=True))
    assert toolkit.multiply(left, factor).tolist() == [a * factor for a in one]
    assert toolkit.multiply(left, right).tolist() == [a * b for a, b in pairs]
    assert int(toolkit.matmul(left, right)) == sum(a * b for a, b in pairs)
    total = toolkit.weighted_sum([factor, -1], [left, right])
    assert total.tolist() == [factor * a - b for a, b in pairs]
    assert total.sum() == sum(total.tolist())


@given(st.lists(vectors, min_size=3, max_size=3))
def test_each_pivot_of_bareiss_is_a_leading_minor(rows):
    table, pivot = np.array(rows, dtype=object), 1
    for size in range(3):
        assert table[size, size] == sympy.Matrix(rows)[: size + 1, : size + 1].det()
        if not table[size, size]:
            break
        table, pivot = toolkit.bareiss_step(table, size, size, pivot), int(table[size, size])


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9))))
def test_union_find_against_networkx(pairs):
    sets, graph = toolkit.UnionFind(), nx.empty_graph(10)
    for one, other in pairs:
        assert sets.union(one, other) != nx.has_path(graph, one, other)
        graph.add_edge(one, other)
    assert len(set(map(sets.find, graph))) == nx.number_connected_components(graph)
