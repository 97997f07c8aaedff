"""Link-cut trees that find the highest-numbered node on a path, in amortised O(log n).

Sleator and Tarjan, "Self-adjusting binary search trees". The forest is cut into paths, each a splay
tree in order of depth, whose root points up to the node from which the path hangs.
"""

from typing import TypeAlias

import numpy as np

from matroidal import compiled
from matroidal_trees._kernels.arrays import NONE, Indices

Node: TypeAlias = np.int64
"""Always so wide, or each function would be compiled twice."""
Links: TypeAlias = Indices
"""One row for each node, with these columns, and a last row that `NONE` indexes harmlessly."""
_LEFT, _RIGHT, _UP, _HIGHEST, _TURNED = range(5)


def links_of(parents: Indices) -> Links:
    """The forest in which each node has this parent, or `NONE`."""
    links = np.full((len(parents) + 1, 5), NONE, np.int32)
    links[:-1, _UP], links[:-1, _HIGHEST], links[:, _TURNED] = parents, np.arange(len(parents)), 0
    return links


@compiled
def bypass_highest(links: Links, pairs: Indices, highest: Indices) -> None:
    """For each pair of nodes in turn, remove the highest node between them and join the two.

    That node must have no neighbours off the path. It is noted in `highest`.
    """
    for row in range(len(pairs)):
        one, other = np.int64(pairs[row, 0]), np.int64(pairs[row, 1])
        _expose(links, one)
        links[one, _TURNED] ^= 1
        _expose(links, other)
        highest[row] = node = np.int64(links[other, _HIGHEST])
        _splay(links, node)
        # The left part starts at `one`, now the root of its tree, so it can hang from `other`.
        links[links[node, _LEFT], _UP], links[links[node, _RIGHT], _UP] = other, NONE


@compiled
def _expose(links: Links, node: Node) -> None:
    """Make the way from the root to a node one path, with the node atop its splay tree."""
    below, above = np.int64(NONE), node
    while above != NONE:
        _splay(links, above)
        links[above, _RIGHT] = below
        _renew(links, above)
        below, above = above, links[above, _UP]
    _splay(links, node)


@compiled
def _splay(links: Links, node: Node) -> None:
    _unturn(links, node)
    while _has_splay_parent(links, node):
        parent = np.int64(links[node, _UP])
        if _has_splay_parent(links, parent):
            top = np.int64(links[parent, _UP])
            for each in top, parent, node:
                _unturn(links, each)
            is_straight = (links[top, _LEFT] == parent) == (links[parent, _LEFT] == node)
            _rotate(links, parent if is_straight else node)
        else:
            _unturn(links, parent)
            _unturn(links, node)
        _rotate(links, node)


@compiled
def _rotate(links: Links, node: Node) -> None:
    parent = np.int64(links[node, _UP])
    top, side = links[parent, _UP], int(links[parent, _RIGHT] == node)
    if _has_splay_parent(links, parent):
        links[top, int(links[top, _RIGHT] == parent)] = node
    inner = links[node, 1 - side]
    links[parent, side], links[inner, _UP] = inner, parent
    links[node, 1 - side], links[parent, _UP], links[node, _UP] = parent, node, top
    links[node, _HIGHEST] = links[parent, _HIGHEST]
    _renew(links, parent)


@compiled
def _has_splay_parent(links: Links, node: Node) -> bool:
    parent = links[node, _UP]
    return bool(links[parent, _LEFT] == node or links[parent, _RIGHT] == node)


@compiled
def _unturn(links: Links, node: Node) -> None:
    """Pass a pending reversal of the node's subtree on to its children."""
    if links[node, _TURNED]:
        left, right = links[node, _RIGHT], links[node, _LEFT]
        links[node, _LEFT], links[node, _RIGHT], links[node, _TURNED] = left, right, 0
        links[left, _TURNED] ^= 1
        links[right, _TURNED] ^= 1


@compiled
def _renew(links: Links, node: Node) -> None:
    left, right = links[node, _LEFT], links[node, _RIGHT]
    links[node, _HIGHEST] = max(node, links[left, _HIGHEST], links[right, _HIGHEST])
