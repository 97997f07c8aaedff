"""A multigraph as the kernels see it, and its minimum spanning forests."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidal import compiled
from matroidal_trees._arrays import Indices, Mask, Weights
from matroidal_trees._sorting import ascending
from matroidal_trees._union_find import singletons, unite


class Graph(NamedTuple):
    """Edge e joins `ends[e, 0]` to `ends[e, 1]`. Loops and parallel edges are fine."""

    ends: Indices
    vertex_count: int


def graph_of(ends: NDArray[np.integer[Any]]) -> Graph:
    """The graph of an (m, 2) array of vertex numbers, counted from 0."""
    own = np.array(ends, dtype=np.int32, order="C").reshape(-1, 2)
    return Graph(own, int(own.max(initial=-1)) + 1)


def minimum_forest(graph: Graph, weights: Weights) -> Mask:
    """The minimum spanning forest that prefers the earlier of two equal edges."""
    return greedy_forest(graph, ascending(weights))


def greedy_forest(graph: Graph, order: Indices) -> Mask:
    """The forest that takes each edge of `order` in turn, unless it closes a cycle."""
    chosen = np.zeros(len(graph.ends), np.bool_)
    _kruskal(graph.ends, order, singletons(graph.vertex_count), chosen)
    return chosen


@compiled
def _kruskal(ends: Indices, order: Indices, components: Indices, chosen: Mask) -> None:
    missing = len(components) - 1
    for edge in order:
        if unite(components, ends[edge, 0], ends[edge, 1]):
            chosen[edge] = True
            missing -= 1
            if missing == 0:
                break
