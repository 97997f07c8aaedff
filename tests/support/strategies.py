"""Small random inputs, rich in ties, zeros, negative costs, loops and parallel edges."""

from fractions import Fraction

from hypothesis import strategies as st

import matroidal as mt


class Bare(mt.Matroid):
    """A matroid hidden behind its independence oracle, which counts its calls."""

    def __init__(self, hidden):
        self.ground, self.hidden, self.calls = hidden.ground, hidden, 0

    def is_independent(self, subset):
        self.calls += 1
        return self.hidden.is_independent(subset)


def sizes(largest=8):
    return st.sampled_from(range(largest, -1, -1))


def vectors(entries, size):
    return st.lists(entries, min_size=size, max_size=size)


def costs(size, least=-9):
    """A cost vector: few distinct values, many, fractions or decimals."""
    entries = [
        st.integers(0, 2),
        st.integers(least, 30),
        st.builds(Fraction, st.integers(least, 9), st.integers(1, 4)),
        st.integers(least, 9).map(lambda tenths: tenths / 10),
    ]
    return st.one_of([vectors(entry, size) for entry in entries])


def edges(size):
    vertex = st.integers(0, size // 2 + 1)
    return vectors(st.tuples(vertex, vertex), size)


def graphs(size):
    return edges(size).map(lambda ends: mt.matroid("graphic", edges=ends))


def uniforms(size):
    return st.integers(0, size).map(lambda rank: mt.matroid("uniform", size=size, rank=rank))


def matroids(size):
    """A matroid on 0 … size − 1, with a fast working base or behind a bare oracle."""
    return st.one_of(
        graphs(size),
        uniforms(size),
        graphs(size).map(lambda graph: graph.dual()),
        graphs(size).map(Bare),
    )


def bases(matroid):
    return st.sampled_from(sorted(sorted(base) for base in matroid.bases()))
