"""The part of the graph that matters while λ rises by a given amount.

While λ rises by δ, there are potentials that each rise by 0 to δ. An edge that is δ or more from
its threshold therefore keeps its part in that forest, and the searches can run on the minors of the
others, where cycles are short and cuts are small.
"""

from typing import NamedTuple

import numpy as np

from matroidal_trees._arrays import Indices
from matroidal_trees._cuts import Flood, flood_over
from matroidal_trees._graph import Graph
from matroidal_trees._instance import Instance
from matroidal_trees._minors import minor
from matroidal_trees._pair import Pair, slacks
from matroidal_trees._search import Forest, forest_of
from matroidal_trees._sweep import Sweep
from matroidal_trees._threads import side_by_side


class Window(NamedTuple):
    """All that can happen to a pair while its λ rises by `width`: edge i here is `kept[i]`."""

    instance: Instance
    pair: Pair
    width: int
    kept: Indices | slice
    graphs: tuple[Graph, Graph]
    flood: Flood

    def sweep(self, rise: int, stride: int, cheapest: int | None = None) -> Sweep:
        """A sweep, on arrays of its own, that raises λ by at most `rise`."""

        def forest(side: int) -> Forest:
            weight = self.instance.weight(side, self.pair.alpha)[self.kept]
            return forest_of(self.graphs[side], weight, self.pair.forests[side][self.kept].copy())

        size = len(self.graphs[0].ends)
        x, y = side_by_side(size, forest)
        return Sweep(x, y, self.flood, np.full(size, rise, np.int64), stride, cheapest)

    def pair_after(self, rise: int, primal: Sweep, dual: Sweep) -> Pair:
        """The forests of one sweep, with the potentials of one that used up all of `rise`."""
        pair, kept = self.pair, self.kept
        first, second = (forest.copy() for forest in pair.forests)
        first[kept], second[kept] = primal.x.chosen, primal.y.chosen
        raised = rise * pair.added.astype(np.int64)
        raised[kept] = rise - dual.room
        return Pair((first, second), pair.alpha + raised, pair.multiplier + rise)


def open_window(instance: Instance, pair: Pair) -> Window:
    """The whole graph, which serves for any rise and costs nothing to form."""
    graph, width = instance.graph, instance.ceiling - pair.multiplier
    return Window(instance, pair, width, slice(None), (graph, graph), instance.flood)


def narrow_window(instance: Instance, pair: Pair, width: int) -> Window:
    """The minors of the edges that are less than `width` from a threshold."""
    free = [slack < width for slack in slacks(instance, pair)]
    kept = np.flatnonzero(free[0] | free[1]).astype(np.int32)
    graphs = side_by_side(
        instance.size, lambda side: minor(instance.graph, pair.forests[side], free[side], kept)
    )
    return Window(instance, pair, width, kept, graphs, flood_over(graphs[1]))
