"""A minimum base as a forest, which lists the cheap exchanges of an element and follows them.

In a truncated graph every edge that the forest does not span can replace every edge of it. Those
exchanges are not listed in pairs. They go through the group's hub: one more node, whose weight is a
level that no edge of the forest exceeds and that no edge which it does not span falls below.
"""

from typing import NamedTuple

import numpy as np

from matroidal import compiled
from matroidal_graphic.kernels import rooted
from matroidal_trees._kernels.arrays import NONE, Indices, Mask, Weights
from matroidal_trees._kernels.cuts import Adjacency, TwoSidedSearch, light_cut
from matroidal_trees._kernels.graph import Representation
from matroidal_trees._kernels.rooted import Rooted, cut_and_link, exchange, root_of, tree_path
from matroidal_trees._kernels.sorting import ascending


class Forest(NamedTuple):
    """A minimum base. Its nodes are the m elements, and then the hub m + g of each group g.

    Attributes:
        ends: The graph.
        adjacency: Its lists, which only the exchanges of an edge in the forest need.
        tree: The forest, rooted.
        chosen: Which elements are in the base.
        in_forest: Which edges are in the forest.
        is_dual: For each node, whether those two differ.
        weight: For each node, its weight in the graph: negated if it is dual.
        group: For each element its group, or `NONE`.
        members: The elements by group.
        first_member: Where each group starts in `members`.
    """

    ends: Indices
    adjacency: Adjacency
    tree: Rooted
    chosen: Mask
    in_forest: Mask
    is_dual: Mask
    weight: Weights
    group: Indices
    members: Indices
    first_member: Indices


def forest_of(matroid: Representation, adjacency: Adjacency, weight: Weights, base: Mask) -> Forest:
    """The forest of a minimum base. It may take over `weight` and `base`, and change them."""
    graph, is_dual, group, limits = matroid
    weight = matroid.oriented(weight)
    in_forest = base ^ is_dual
    members = first_member = np.empty(0, np.int32)
    if len(limits):
        members = ascending(group.astype(np.int64))
        first_member = np.searchsorted(group[members], np.arange(len(limits) + 1)).astype(np.int32)
        level = np.full(len(limits), weight.min(initial=0))
        is_limited = in_forest & (group != NONE)
        np.maximum.at(level, group[is_limited], weight[is_limited])
        weight = np.concatenate([weight, level])
        has_dual_members = np.bincount(group[is_dual & (group != NONE)], minlength=len(limits)) > 0
        is_dual = np.concatenate([is_dual, has_dual_members])
    tree = rooted(*graph, in_forest)
    return Forest(
        graph.ends, adjacency, tree, base, in_forest, is_dual, weight, group, members, first_member
    )


@compiled
def partners(
    forest: Forest, search: TwoSidedSearch, element: int, reach: int, found: Weights
) -> tuple[int, int]:
    """Write into `found` the nodes that an element can be exchanged with for less than `reach`.

    Dearer ones may be among them. Returns their number, and the work that it took.
    """
    ends = forest.ends
    group = forest.group[element] if len(forest.members) else NONE
    if not forest.in_forest[element]:
        count = tree_path(forest.tree, ends[element, 0], ends[element, 1], found)
        if count == NONE:
            found[0] = len(ends) + group
            count = 1
        return count, count

    limit = forest.weight[element] + reach
    count, work = light_cut(
        search, forest.adjacency, ends, forest.weight, forest.in_forest, element, limit, found
    )
    if group == NONE:
        return count, work
    # Edges to other trees are left to the hub, so that a path holds at most one of each group.
    hub = len(ends) + group
    kept = 0
    for index in range(count):
        found[kept] = found[index]
        kept += _is_spanned(forest, found[index], hub)
    found[kept] = hub
    return kept + 1, work + count


@compiled
def hub_partners(
    forest: Forest, hub: int, chosen: bool, reach: int, found: Weights
) -> tuple[int, int]:
    """`partners` of a hub, among the elements that are in the base, or else among the others."""
    group = hub - len(forest.ends)
    members = forest.members[forest.first_member[group] : forest.first_member[group + 1]]
    level = forest.weight[hub]
    count = 0
    for element in members:
        if abs(forest.weight[element] - level) < reach and forest.chosen[element] == chosen:
            found[count] = element
            count += forest.in_forest[element] or not _is_spanned(forest, element, hub)
    return count, len(members)


@compiled
def _is_spanned(forest: Forest, edge: int, hub: int) -> bool:
    if forest.weight[edge] < forest.weight[hub]:
        return True
    return root_of(forest.tree, forest.ends[edge, 0]) == root_of(forest.tree, forest.ends[edge, 1])


@compiled
def add_weight(forest: Forest, node: int, amount: int) -> None:
    """Make a node heavier in the matroid."""
    forest.weight[node] += -amount if forest.is_dual[node] else amount


@compiled
def swap(forest: Forest, entering: int, leaving: int) -> None:
    """Replace one element of the base by another."""
    forest.chosen[entering] = True
    forest.chosen[leaving] = False
    if forest.is_dual[entering]:
        entering, leaving = leaving, entering
    forest.in_forest[entering] = True
    forest.in_forest[leaving] = False
    if forest.group[entering] == NONE:
        exchange(forest.tree, forest.ends, entering, leaving)
    else:
        cut_and_link(forest.tree, forest.ends, entering, leaving)
