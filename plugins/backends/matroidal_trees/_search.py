"""One shortest path in the exchange graph of two minimum spanning forests, X and Y.

Its nodes are the edges of the network, and it is never built. A red arc leads from e ∉ X to each
edge on its cycle in X, and a blue arc from f ∈ Y to each edge that can replace f in Y. Its length
is what that swap costs, which is never negative. Sources are Y ∖ X and sinks X ∖ Y.

To raise an edge is to take weight off it in X and put as much on it in Y. Each edge has so much
`room` to rise. A path ends at a sink, or at any edge at the further price of its room.
"""

from typing import NamedTuple

import numpy as np

from matroidal import compiled
from matroidal_trees._arrays import NONE, Indices, Mask, Weights
from matroidal_trees._cuts import Flood, light_cut
from matroidal_trees._graph import Graph
from matroidal_trees._heap import Heap, empty_heap, pop, push
from matroidal_trees._rooted import Rooted, exchange, rooted, tree_path

RED, BLUE = range(2)
SOURCE, END, LENGTH, SEEN, WORK = range(5)
_UNSEEN = np.iinfo(np.int64).max
_SCAN_WORK = 16  # What a scan costs apart from its arcs, counted in arcs.


class Forest(NamedTuple):
    """A spanning forest that is a minimum one for its weights."""

    ends: Indices
    weight: Weights
    chosen: Mask
    tree: Rooted


def forest_of(graph: Graph, weight: Weights, chosen: Mask) -> Forest:
    """A forest that takes over these arrays, and changes them as it is searched."""
    return Forest(graph.ends, weight, chosen, rooted(graph, chosen))


class Search(NamedTuple):
    """Dijkstra's algorithm, which can be left and resumed between two scans."""

    fringe: Heap
    """Its keys are the distances."""
    came_by: Indices
    """For each edge, the tail and the colour of the arc that reached it."""
    seen: Indices
    heads: Weights
    state: Weights
    """The `SOURCE`, if a search is on; the `END` and `LENGTH` of the best path; the number of
    edges `SEEN`; and the `WORK` of all searches so far."""


def new_search(size: int) -> Search:
    """A search among so many edges, not yet begun."""
    return Search(
        fringe=empty_heap(size, _UNSEEN),
        came_by=np.empty((size, 2), np.int32),
        seen=np.empty(size, np.int32),
        heads=np.empty(size + 1, np.int64),
        state=np.array([NONE, NONE, 0, 0, 0], np.int64),
    )


@compiled
def begin(search: Search, source: int, cap: int) -> None:
    """Start to look for a path from `source` that is shorter than `cap`."""
    state = search.state
    state[SOURCE], state[END], state[LENGTH], state[SEEN] = source, NONE, cap, 1
    search.seen[0], search.came_by[source, 0] = source, NONE
    push(search.fringe, source, 0)


@compiled
def explore(search: Search, x: Forest, y: Forest, flood: Flood, room: Weights, until: int) -> bool:
    """Scan until no shorter path is left and return True, or until the work reaches `until`."""
    fringe, _, _, heads, state = search
    while fringe.items[0] > 0 and fringe.key[fringe.items[1]] < state[LENGTH]:
        if state[WORK] >= until:
            return False
        tail = pop(fringe)
        for colour in (RED, BLUE):
            if colour == RED and not x.chosen[tail]:
                count = work = tree_path(x.tree, x.ends[tail, 0], x.ends[tail, 1], heads)
            elif colour == BLUE and y.chosen[tail] and fringe.key[tail] < state[LENGTH]:
                limit = y.weight[tail] + state[LENGTH] - fringe.key[tail]
                count, work = light_cut(flood, y.ends, y.weight, y.chosen, tail, limit, heads)
            else:
                continue
            state[WORK] += work + _SCAN_WORK
            _relax(search, x, y, room, tail, colour, count)
    return True


@compiled
def _relax(
    search: Search, x: Forest, y: Forest, room: Weights, tail: int, colour: int, count: int
) -> None:
    # An edge keeps the first tail that reaches it at its distance, so no path has a shortcut.
    fringe, came_by, seen, heads, state = search
    weight, sign = (x.weight, -1) if colour == RED else (y.weight, 1)
    offset = fringe.key[tail] - sign * weight[tail]
    for index in range(count):
        head = heads[index]
        length = offset + sign * weight[head]
        if length >= state[LENGTH] or length >= fringe.key[head]:
            continue
        if fringe.key[head] == _UNSEEN:
            seen[state[SEEN]] = head
            state[SEEN] += 1
        came_by[head, 0], came_by[head, 1] = tail, colour
        push(fringe, head, length)
        if y.chosen[head] or not x.chosen[head]:
            length += room[head]
        if length < state[LENGTH]:
            state[END], state[LENGTH] = head, length


@compiled
def settle(search: Search, x: Forest, y: Forest, room: Weights) -> None:
    """End the search: raise the edges that it passed, until its path has length 0."""
    fringe, _, seen, _, state = search
    for index in range(state[SEEN]):
        edge = seen[index]
        rise = max(0, state[LENGTH] - fringe.key[edge])
        x.weight[edge] -= rise
        y.weight[edge] += rise
        room[edge] -= rise
        fringe.key[edge], fringe.place[edge] = _UNSEEN, 0
    fringe.items[0], state[SOURCE] = 0, NONE


@compiled
def swap_along(search: Search, x: Forest, y: Forest, swaps: Indices, count: int) -> int:
    """Make the swaps of the settled path, in any order since it has no shortcut.

    Each is noted in `swaps`, from row `count` on, as its colour, the edge that enters and the edge
    that leaves. Returns the new number of rows.
    """
    head = search.state[END]
    while search.came_by[head, 0] != NONE:
        tail, colour = search.came_by[head, 0], search.came_by[head, 1]
        forest, entering, leaving = (x, tail, head) if colour == RED else (y, head, tail)
        exchange(forest.tree, forest.ends, entering, leaving)
        forest.chosen[entering], forest.chosen[leaving] = True, False
        swaps[count, 0], swaps[count, 1], swaps[count, 2] = colour, entering, leaving
        count += 1
        head = tail
    return count
