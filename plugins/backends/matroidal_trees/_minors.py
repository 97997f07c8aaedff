"""Minors that leave out the edges whose part in a forest is settled."""

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Mask
from matroidal_trees._graph import Graph
from matroidal_trees._union_find import find, singletons, unite


def minor(graph: Graph, chosen: Mask, free: Mask, kept: Indices) -> Graph:
    """Contract the `chosen` edges and delete the others, except for those that are `free`.

    Edge i of the result is edge `kept[i]`, and `kept` holds all free edges. One that is kept
    though not free becomes a bridge if it is chosen, and a loop if it is not.
    """
    pieces = singletons(graph.vertex_count)
    _contract(graph.ends.compress(chosen & ~free, axis=0), pieces)
    ends = graph.ends.take(kept, axis=0)
    names = np.full(graph.vertex_count, NONE, np.int32)
    return Graph(ends, _rename(ends, chosen.take(kept), free.take(kept), pieces, names))


@compiled
def _contract(ends: Indices, pieces: Indices) -> None:
    for edge in range(len(ends)):
        unite(pieces, ends[edge, 0], ends[edge, 1])


@compiled
def _rename(ends: Indices, chosen: Mask, free: Mask, pieces: Indices, names: Indices) -> int:
    count = 1  # Vertex 0 carries the loops, out of the way of every flood.
    for edge in range(len(ends)):
        for side in range(2):
            if free[edge]:
                piece = find(pieces, ends[edge, side])
                if names[piece] == NONE:
                    names[piece] = count
                    count += 1
                ends[edge, side] = names[piece]
            elif chosen[edge]:
                ends[edge, side] = count
                count += 1
            else:
                ends[edge, side] = 0
    return count
