"""Minimum forests and minimum bases."""

import numpy as np

from matroidal import compiled
from matroidal_graphic.kernels import kruskal
from matroidal_trees._kernels.arrays import NONE, Indices, Mask, Weights
from matroidal_trees._kernels.graph import Graph, Representation
from matroidal_trees._kernels.sorting import ascending


def greedy_forest(graph: Graph, order: Indices) -> Mask:
    """The forest that takes each edge of `order` in turn, unless it closes a cycle."""
    chosen = np.zeros(len(graph.ends), np.bool_)
    chosen[order] = kruskal(graph.ends.take(order, axis=0), graph.vertex_count).taken
    return chosen


def minimum_base(matroid: Representation, weights: Weights) -> Mask:
    """The minimum base whose forest prefers the earlier of two equal edges."""
    order = ascending(matroid.oriented(weights))
    in_forest = greedy_forest(matroid.graph, order)
    if len(matroid.limits):
        _keep_to_limits(order, matroid.group, matroid.limits.copy(), in_forest)
    return in_forest ^ matroid.is_dual


@compiled
def _keep_to_limits(order: Indices, group: Indices, places_left: Indices, in_forest: Mask) -> None:
    for edge in order:
        if in_forest[edge] and group[edge] != NONE:
            in_forest[edge] = places_left[group[edge]] > 0
            places_left[group[edge]] -= 1


def localized(matroid: Representation, weights: Weights) -> Representation:
    """The same matroid, numbered so that light edges join vertices that are close in memory."""
    ends, vertex_count = matroid.graph
    order = ascending(matroid.oriented(weights))
    renumbered = ends.copy()
    kruskal(ends.take(order, axis=0), vertex_count).renumber(renumbered)
    return matroid._replace(graph=Graph(renumbered, vertex_count))
