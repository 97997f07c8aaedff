"""Graphs and matroids as the kernels see them. Nothing here is compiled."""

from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from matroidal_trees._kernels.arrays import NONE, Indices, Mask, Weights


class Graph(NamedTuple):
    """Edge e joins `ends[e, 0]` to `ends[e, 1]`. Loops and parallel edges are fine."""

    ends: Indices
    vertex_count: int


def graph_of(ends: NDArray[np.integer[Any]]) -> Graph:
    """The graph of an (m, 2) array of vertex numbers, counted from 0."""
    own = np.array(ends, dtype=np.int32, order="C").reshape(-1, 2)
    return Graph(own, int(own.max(initial=-1)) + 1)


class Representation(NamedTuple):
    """A matroid as a direct sum of graphs, each of which may be truncated, and then dualised.

    Whatever the matroid, the kernels keep a minimum forest of `graph`. A base is that forest, but
    for the dual elements: of those it holds the ones outside the forest.

    Attributes:
        graph: All the graphs, on vertices of their own.
        is_dual: For each element, whether it belongs to a dualised graph.
        group: For each element, the number of its truncated graph, or `NONE`.
        limits: For each truncated graph, the most edges that the forest may hold.
    """

    graph: Graph
    is_dual: Mask
    group: Indices
    limits: Indices

    @classmethod
    def of(cls, graph: Graph) -> Self:
        """The graphic matroid."""
        size = len(graph.ends)
        no_groups = np.full(size, NONE, np.int32)
        return cls(graph, np.zeros(size, np.bool_), no_groups, np.empty(0, np.int32))

    def dual(self) -> Self:
        """The dual matroid."""
        return self._replace(is_dual=~self.is_dual)

    def truncated(self, rank: int) -> Self | None:
        """The truncation, or None if the matroid is neither graphic nor one truncated graph."""
        if self.is_dual.any() or (len(self.limits) and self.group.any()):
            return None
        limit = min([rank, len(self.group), *self.limits[:1].tolist()])
        return self._replace(group=np.zeros_like(self.group), limits=np.array([limit], np.int32))

    def oriented(self, weights: Weights) -> Weights:
        """The weights under which a minimum base is a minimum forest, and the other way round."""
        return np.where(self.is_dual, -weights, weights) if self.is_dual.any() else weights
