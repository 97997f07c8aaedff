"""Sensitivity of a minimum spanning forest: the weight at which each edge would change sides."""

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Mask, Weights
from matroidal_trees._graph import Graph
from matroidal_trees._lineup import heaviest_between, line_up, renumber
from matroidal_trees._rooted import EDGE, PARENT, SIZE, Rooted, rooted
from matroidal_trees._sorting import ascending

FAR = 5 << 59
"""The threshold of a bridge, and minus that of a loop: beyond every weight, yet safe to add."""


def thresholds(graph: Graph, weights: Weights) -> Weights:
    """The weight at which each edge would enter or leave the minimum spanning forest.

    Outside the forest that is the greatest weight on the edge's cycle. Inside, it is the least
    weight that can replace the edge. Neither depends on the edge's own weight.
    """
    order = ascending(weights)
    ends = graph.ends.take(order, axis=0)
    lineup = line_up(ends, graph.vertex_count)
    joint = renumber(lineup, ends)  # What is close in the forest is then close in memory, too.
    rival = heaviest_between(joint, ends)
    tree = rooted(Graph(ends, graph.vertex_count), lineup.taken)
    _lightest_across_cuts(ends, lineup.taken, tree, np.arange(len(tree), dtype=np.int32), rival)
    threshold = np.empty_like(weights)
    _unsort(order, weights, rival, threshold)
    return threshold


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
def _unsort(order: Indices, weights: Weights, rival: Indices, threshold: Weights) -> None:
    for edge in range(len(order)):
        if rival[edge] == NONE:
            threshold[order[edge]] = -FAR
        else:
            threshold[order[edge]] = FAR if rival[edge] == edge else weights[order[rival[edge]]]
