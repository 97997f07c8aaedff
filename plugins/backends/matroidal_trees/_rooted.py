"""A spanning forest hung from its roots, which follows exchanges of one edge for another.

Each vertex knows the size of its subtree rather than its depth. An exchange changes sizes along one
cycle only, and they still tell which of two vertices cannot be above the other: the smaller.
"""

from typing import TypeAlias

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Mask, Weights
from matroidal_trees._graph import Graph

Rooted: TypeAlias = Indices
"""One row for each vertex, with these columns. A root has `NONE` for its parent and its edge."""
PARENT, EDGE, SIZE = range(3)


def rooted(graph: Graph, chosen: Mask) -> Rooted:
    """Hang up the forest of the `chosen` edges."""
    tree = np.zeros((graph.vertex_count, 3), np.int32)
    edges = np.flatnonzero(chosen).astype(np.int32)
    _peel_leaves(graph.ends, edges, np.zeros(graph.vertex_count, np.int32), tree)
    return tree


@compiled
def _peel_leaves(ends: Indices, edges: Indices, degree: Indices, tree: Rooted) -> None:
    # A vertex holds the XOR of its neighbours and of its edges: at a leaf, that names the last one.
    for edge in edges:
        for side in range(2):
            vertex = ends[edge, side]
            degree[vertex] += 1
            tree[vertex, PARENT] ^= ends[edge, 1 - side]
            tree[vertex, EDGE] ^= edge
    for start in range(len(degree)):
        leaf = start
        while leaf <= start and degree[leaf] == 1:
            parent = tree[leaf, PARENT]
            degree[leaf] = NONE
            degree[parent] -= 1
            tree[parent, PARENT] ^= leaf
            tree[parent, EDGE] ^= tree[leaf, EDGE]
            tree[parent, SIZE] += tree[leaf, SIZE] + 1
            leaf = parent
    for vertex in range(len(degree)):
        tree[vertex, SIZE] += 1
        if degree[vertex] == 0:
            tree[vertex, PARENT] = tree[vertex, EDGE] = NONE


@compiled
def tree_path(tree: Rooted, one: int, other: int, path: Weights) -> int:
    """Write the edges between two vertices of one tree into `path`, and return their number."""
    length = 0
    while one != other:
        if tree[one, SIZE] > tree[other, SIZE]:
            one, other = other, one
        path[length] = tree[one, EDGE]
        length += 1
        one = tree[one, PARENT]
    return length


@compiled
def exchange(tree: Rooted, ends: Indices, entering: int, leaving: int) -> None:
    """Replace the tree edge `leaving` by `entering`, whose cycle it must lie on."""
    top = ends[leaving, 0] if tree[ends[leaving, 0], EDGE] == leaving else ends[leaving, 1]
    moved = tree[top, SIZE]
    inside, outside = ends[entering, 0], ends[entering, 1]
    probe = inside
    while tree[probe, SIZE] < moved:
        probe = tree[probe, PARENT]
    if probe != top:
        inside, outside = outside, inside

    loser, gainer = tree[top, PARENT], outside
    while loser != gainer:
        if tree[loser, SIZE] < tree[gainer, SIZE]:
            tree[loser, SIZE] -= moved
            loser = tree[loser, PARENT]
        else:
            tree[gainer, SIZE] += moved
            gainer = tree[gainer, PARENT]

    vertex, parent, edge, size = inside, outside, entering, moved
    while edge != leaving:
        above, next_edge, below = tree[vertex, PARENT], tree[vertex, EDGE], tree[vertex, SIZE]
        tree[vertex, PARENT], tree[vertex, EDGE], tree[vertex, SIZE] = parent, edge, size
        vertex, parent, edge, size = above, vertex, next_edge, moved - below
