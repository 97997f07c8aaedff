"""Sensitivity of a minimum spanning forest: the weight at which each edge would change sides."""

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Mask, Weights
from matroidal_trees._graph import Graph
from matroidal_trees._rooted import EDGE, PARENT, SIZE, Rooted, rooted
from matroidal_trees._sorting import ascending

FAR = 3 << 60
"""The threshold of a bridge, and minus that of a loop: beyond every weight, yet safe to add."""


def thresholds(graph: Graph, weights: Weights) -> Weights:
    """The weight at which each edge would enter or leave the minimum spanning forest.

    Outside the forest that is the greatest weight on the edge's cycle. Inside, it is the least
    weight that can replace the edge. Neither depends on the edge's own weight.
    """
    order = ascending(weights)
    sorted_graph = Graph(graph.ends.take(order, axis=0), graph.vertex_count)
    taken = np.zeros(len(order), np.bool_)
    rival = np.full(len(order), NONE, np.int32)
    merges = np.empty((graph.vertex_count, 2), np.int32)
    _heaviest_on_cycles(sorted_graph.ends, merges, taken, rival)
    tree = rooted(sorted_graph, taken)
    _lightest_across_cuts(
        sorted_graph.ends, taken, tree, np.arange(graph.vertex_count, dtype=np.int32), rival
    )
    threshold = np.empty_like(weights)
    _unsort(order, weights.take(order), taken, rival, threshold)
    return threshold


@compiled
def _heaviest_on_cycles(ends: Indices, merges: Indices, taken: Mask, rival: Indices) -> None:
    """Kruskal's algorithm on sorted edges, with a union-find that keeps its history.

    Paths are never shortened, and each link bears the edge that made it. The last link between two
    vertices is then the heaviest edge between them. A root bears a number above all edges, which
    grows with its set.
    """
    for vertex in range(len(merges)):
        merges[vertex, 0], merges[vertex, 1] = vertex, len(ends)
    for edge in range(len(ends)):
        one, other, last = ends[edge, 0], ends[edge, 1], NONE
        while one != other:
            if merges[one, 1] > merges[other, 1]:
                one, other = other, one
            last = merges[one, 1]
            if last >= len(ends):
                merges[other, 1] += last - len(ends) + 1
                merges[one, 0], merges[one, 1] = other, edge
                taken[edge], last = True, NONE
                break
            one = merges[one, 0]
        rival[edge] = last


@compiled
def _lightest_across_cuts(
    ends: Indices, taken: Mask, tree: Rooted, top: Indices, rival: Indices
) -> None:
    """Let each edge outside the forest, lightest first, claim what is left of its cycle."""
    unclaimed = len(tree) - 1
    for edge in range(len(ends)):
        if taken[edge]:
            continue
        one, other = _top_of(top, ends[edge, 0]), _top_of(top, ends[edge, 1])
        while one != other:
            if tree[one, SIZE] > tree[other, SIZE]:
                one, other = other, one
            rival[tree[one, EDGE]] = edge
            unclaimed -= 1
            top[one] = _top_of(top, tree[one, PARENT])
            one = top[one]
        if unclaimed == 0:
            break


@compiled
def _top_of(top: Indices, vertex: int) -> int:
    while top[vertex] != vertex:
        top[vertex] = top[top[vertex]]
        vertex = top[vertex]
    return vertex


@compiled
def _unsort(
    order: Indices, weights: Weights, taken: Mask, rival: Indices, threshold: Weights
) -> None:
    for place in range(len(order)):
        if rival[place] != NONE:
            threshold[order[place]] = weights[rival[place]]
        else:
            threshold[order[place]] = FAR if taken[place] else -FAR
