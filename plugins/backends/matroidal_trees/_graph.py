"""A multigraph as the kernels see it, and its minimum spanning forests."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidal_trees._arrays import Indices, Mask, Weights
from matroidal_trees._lineup import line_up, renumber
from matroidal_trees._sorting import ascending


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
    chosen[order] = line_up(graph.ends.take(order, axis=0), graph.vertex_count).taken
    return chosen


def localized(graph: Graph, weights: Weights) -> Graph:
    """The same graph, numbered so that light edges join vertices that are close in memory."""
    ends = graph.ends.copy()
    renumber(line_up(ends.take(ascending(weights), axis=0), graph.vertex_count), ends)
    return Graph(ends, graph.vertex_count)
