"""The light edges that can replace an edge of a minimum spanning forest.

An edge lighter than T closes a cycle of tree edges lighter than T. So it is enough to flood along
those from both ends of the tree edge by turns, until one side runs dry, and to look at the edges
that leave that side.
"""

from typing import NamedTuple

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import Indices, Mask, Weights
from matroidal_trees._graph import Graph


class Flood(NamedTuple):
    """Adjacency lists, and the scratch space of a flood. Axis 0 of a scratch array is the shore."""

    start: Indices
    arcs: Indices
    """Rows `start[v]` to `start[v + 1]` hold an edge at v and its other end."""
    queue: Indices
    """The vertices reached, each with the edge that led there."""
    leaving: Indices
    """The arcs outside the forest that were met."""
    wet: Mask


def flood_over(graph: Graph) -> Flood:
    """All that `light_cut` needs of a graph."""
    ends, vertex_count = graph
    start = np.zeros(vertex_count + 1, np.int32)
    start[:-1] = np.cumsum(np.bincount(ends.ravel(), minlength=vertex_count))
    start[-1] = ends.size
    arcs = np.empty((ends.size, 2), np.int32)
    _fill_lists(ends, start, arcs)
    queue = np.empty((2, vertex_count + 1, 2), np.int32)
    leaving = np.empty((2, ends.size + 1), np.int32)
    return Flood(start, arcs, queue, leaving, np.zeros(vertex_count, np.bool_))


@compiled
def _fill_lists(ends: Indices, start: Indices, arcs: Indices) -> None:
    for edge in range(len(ends)):
        for side in range(2):
            start[ends[edge, side]] -= 1
            arc = start[ends[edge, side]]
            arcs[arc, 0], arcs[arc, 1] = edge, ends[edge, 1 - side]


@compiled
def light_cut(
    flood: Flood, ends: Indices, weight: Weights, chosen: Mask, edge: int, limit: int, cut: Weights
) -> tuple[int, int]:
    """Write into `cut` the edges lighter than `limit` that can replace `edge` in the forest.

    Returns their number, and the number of arcs that were looked at.
    """
    start, arcs, queue, leaving, wet = flood
    for shore in range(2):
        queue[shore, 0, 0], queue[shore, 0, 1] = ends[edge, shore], edge
    shore = 0
    done, reached, met, work = 0, 1, 0, 0
    waiting = done, reached, met, work
    while done < reached:
        if work > waiting[3] + 8 + (work >> 2):
            shore = 1 - shore
            (done, reached, met, work), waiting = waiting, (done, reached, met, work)
        vertex, arrival = queue[shore, done, 0], queue[shore, done, 1]
        done += 1
        work += start[vertex + 1] - start[vertex]
        for arc in range(start[vertex], start[vertex + 1]):
            # Written for all arcs and kept for some, since a branch here is a coin toss.
            other = arcs[arc, 0]
            light = (weight[other] < limit) & (other != arrival)
            queue[shore, reached, 0], queue[shore, reached, 1] = arcs[arc, 1], other
            leaving[shore, met] = arc
            reached += light & chosen[other]
            met += light & ~chosen[other]

    for index in range(reached):
        wet[queue[shore, index, 0]] = True
    count = 0
    for index in range(met):
        arc = leaving[shore, index]
        cut[count] = arcs[arc, 0]
        count += not wet[arcs[arc, 1]]
    for index in range(reached):
        wet[queue[shore, index, 0]] = False
    return count, work + waiting[3]
