"""The greedy forest, with numpy alone: nothing to compile, and no logic of the compiled solvers."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

import matroidal as mt

_FEW_EDGES = 400  # Below this, a plain loop beats the overhead of array calls.


def greedy_forest(ends: mt.Positions, vertex_count: int) -> NDArray[np.bool_]:
    """For each edge, whether it joins two pieces of the forest of the edges before it."""
    if len(ends) < _FEW_EDGES:
        return np.array(_Pieces().join_all(ends.tolist()), dtype=bool)
    return _boruvka(ends, vertex_count)


def merge_ends(ends: mt.Positions, vertex_count: int) -> mt.Positions:
    """For each vertex, one vertex that stands for all that these edges connect it to."""
    pieces = _Pieces()
    pieces.join_all(ends.tolist())
    return np.array([pieces.find(vertex) for vertex in range(vertex_count)], dtype=np.int64)


class _Pieces:
    def __init__(self) -> None:
        self._above: dict[int, int] = {}

    def find(self, vertex: int) -> int:
        above = self._above
        while vertex in above:
            parent = above[vertex]
            above[vertex] = vertex = above.get(parent, parent)
        return vertex

    def join_all(self, pairs: Iterable[list[int]]) -> list[bool]:
        joined = []
        for u, v in pairs:
            u, v = self.find(u), self.find(v)
            joined.append(u != v)
            if u != v:
                self._above[u] = v
        return joined


def _boruvka(ends: mt.Positions, count: int) -> NDArray[np.bool_]:
    """In each round every piece takes its earliest edge, so the pieces at least halve."""
    taken = np.zeros(len(ends), dtype=bool)
    edges = np.arange(len(ends), dtype=np.int32)
    u, v = ends[:, 0].astype(np.int32), ends[:, 1].astype(np.int32)
    while len(crossing := np.flatnonzero(u != v)):
        edges, u, v = edges.take(crossing), u.take(crossing), v.take(crossing)
        places = np.arange(len(edges), dtype=np.int32)
        earliest = np.full(count, len(edges), dtype=np.int32)
        np.minimum.at(earliest, u, places)
        np.minimum.at(earliest, v, places)
        pieces = np.flatnonzero(earliest < len(edges))
        chosen = earliest[pieces]
        taken[edges[chosen]] = True
        above = np.arange(count)
        above[pieces] = u[chosen] + v[chosen] - pieces
        # Two pieces that chose the same edge point at each other; the smaller becomes the root.
        roots = pieces[(above[above[pieces]] == pieces) & (pieces < above[pieces])]
        above[roots] = roots
        while not np.array_equal(higher := above[above], above):
            above = higher
        number = np.zeros(count, dtype=np.int32)
        number[roots] = np.arange(count := len(roots))
        number = number[above]
        u, v = number.take(u), number.take(v)
    return taken
