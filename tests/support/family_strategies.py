"""Small feasible families, and costs of every size."""

from fractions import Fraction

from hypothesis import strategies as st

import matroidal as mt
from support import strategies


class Stranger(mt.FeasibleFamily):
    """A family hidden behind its minimiser and its membership test."""

    def __init__(self, hidden):
        self.ground, self.hidden, self.calls = hidden.ground, hidden, 0

    def contains(self, subset):
        return self.hidden.contains(subset)

    def minimize(self, cost):
        self.calls += 1
        return self.hidden.minimize(cost)


def costs(size, least=-9):
    """As `strategies.costs`, and also numbers far apart in size, and long ones."""
    apart = st.sampled_from([0, 1, 3, 1e30, 1e-9, Fraction(1, 7), 0.1 + 0.2, max(least, -1)])
    long = st.integers(least, 9).map(lambda n: n * 10**18 + n * n)
    return st.one_of(
        *[strategies.costs(size, least)] * 2, *(strategies.vectors(n, size) for n in (apart, long))
    )


@st.composite
def graph_fields(draw, size):
    count = draw(st.integers(1, size // 2 + 2))
    vertex = st.sampled_from(range(count))
    edges = draw(strategies.vectors(st.tuples(vertex, vertex), size))
    return {"edges": edges, "vertices": range(count)}, {"source": 0, "target": count - 1}


@st.composite
def paths(draw, size):
    graph, ends = draw(graph_fields(size))
    if draw(st.booleans()):
        graph["edges"] = [sorted(edge) for edge in graph["edges"]]
    return mt.family("paths", **graph, **ends, directed=draw(st.booleans()))


@st.composite
def cuts(draw, size):
    graph, ends = draw(graph_fields(size))
    return mt.family("cuts", **graph, **draw(st.sampled_from([{}, ends])))


def matchings(size):
    bipartite = strategies.vectors(st.tuples(st.integers(0, 2), st.integers(3, 6)), size)
    return (strategies.edges(size) | bipartite).map(lambda e: mt.family("matchings", edges=e))


def subsets(size):
    return st.just(mt.family("subsets", size=size))


@st.composite
def partitions(draw, size):
    home = draw(strategies.vectors(st.integers(0, 2), size))
    blocks = [[e for e in range(size) if home[e] == block] for block in range(3)]
    capacities = [draw(st.integers(0, len(block))) for block in blocks]
    minima = [draw(st.integers(0, capacity)) for capacity in capacities]
    total = draw(st.none() | st.integers(sum(minima), sum(capacities)))
    return mt.matroid("partition", blocks=blocks, capacities=capacities, minima=minima, total=total)


def families(size):
    known = st.one_of(
        paths(size), cuts(size), matchings(size), subsets(size), strategies.matroids(size)
    )
    return st.one_of(known, known, known, known.map(Stranger))
