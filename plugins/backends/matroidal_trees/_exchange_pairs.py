"""The best exchanges from a standing forest to the cheapest one, in their best order.

The kernels see only the order of the costs. So costs of any length are exact, with no rounding.
"""

import numpy as np

import matroidal as mt
from matroidal_trees._arrays import NONE, Indices, Mask
from matroidal_trees._graph import Graph, graph_of, greedy_forest
from matroidal_trees._link_cut import bypass_highest, links_of
from matroidal_trees._minors import minor
from matroidal_trees._rooted import EDGE, PARENT, rooted

_SLICE = 50_000


def exchange_pairs(
    ends: mt.Positions, cost: mt.Units, exists: Mask, run: mt.Run
) -> tuple[mt.Positions, mt.Positions, mt.Positions]:
    """The cheapest existing forest, the edges that leave it one by one, and their replacements."""
    graph = graph_of(ends)
    order = mt.ascending(2 * cost - exists).astype(np.int32)
    run.check()
    x, y = greedy_forest(graph, order[exists[order]]), greedy_forest(graph, order)
    retired, new = order[(x & ~y)[order]], order[(y & ~x)[order]]
    built = new[_partners(minor(graph, y, x ^ y, np.concatenate([new, retired])), run)]
    # Among equal gains the later pair goes first, or an exchange may leave no forest.
    turn = mt.ascending(cost[retired] - cost[built])[::-1]
    return np.flatnonzero(x), retired[turn].astype(np.int64), built[turn].astype(np.int64)


def _partners(graph: Graph, run: mt.Run) -> Indices:
    """Let each edge of the second half replace the last edge of the first half on its cycle."""
    count, first_edge = len(graph.ends) // 2, graph.vertex_count
    tree = rooted(graph, np.arange(2 * count) < count)
    # The edges that can be replaced are nodes too, numbered above the vertices.
    parents = np.full(first_edge + count, NONE, np.int32)
    below = np.flatnonzero(tree[:, EDGE] != NONE)
    parents[below] = first_edge + tree[below, EDGE]
    parents[parents[below]] = tree[below, PARENT]
    links, replaced = links_of(parents), np.empty(count, np.int32)
    for done in range(0, count, _SLICE):
        run.check()
        run.report("pairs", done, count)
        bypass_highest(links, graph.ends[count + done :][:_SLICE], replaced[done:])
    return replaced - first_edge
