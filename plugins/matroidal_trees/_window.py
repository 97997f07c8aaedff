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
from matroidal_trees._minors import minor
from matroidal_trees._pair import Instance, Pair
from matroidal_trees._search import forest_of
from matroidal_trees._sweep import Sweep
from matroidal_trees._thresholds import thresholds


class Window(NamedTuple):
    """All that can happen to a pair while its λ rises by `width`: edge i here is `kept[i]`."""

    instance: Instance
    pair: Pair
    width: int
    kept: Indices
    graphs: tuple[Graph, Graph]
    flood: Flood

    def sweep(self, rise: int, stride: int, cheapest: int | None = None) -> Sweep:
        """A sweep, on arrays of its own, that raises λ by at most `rise`."""
        instance, pair, kept = self.instance, self.pair, self.kept
        alpha = pair.alpha.take(kept)
        x = forest_of(self.graphs[0], instance.first_cost.take(kept) - alpha, pair.first.take(kept))
        y = forest_of(
            self.graphs[1], instance.second_cost.take(kept) + alpha, pair.second.take(kept)
        )
        return Sweep(x, y, self.flood, np.full(len(kept), rise, np.int64), stride, cheapest)

    def pair_after(self, rise: int, primal: Sweep, dual: Sweep) -> Pair:
        """The forests of one sweep, with the potentials of one that used up all of `rise`."""
        first, second = self.pair.first.copy(), self.pair.second.copy()
        alpha = self.pair.alpha + rise * (second & ~first)
        alpha[self.kept] = self.pair.alpha.take(self.kept) + (rise - dual.room)
        first[self.kept], second[self.kept] = primal.x.chosen, primal.y.chosen
        return Pair(first, second, alpha, self.pair.multiplier + rise)


def open_window(instance: Instance, pair: Pair) -> Window:
    """The whole graph, which serves for any rise and costs nothing to form."""
    graph, kept = instance.graph, np.arange(len(pair.alpha), dtype=np.int32)
    width = instance.ceiling - pair.multiplier
    return Window(instance, pair, width, kept, (graph, graph), instance.flood)


def narrow_window(instance: Instance, pair: Pair, width: int) -> Window:
    """The minors of the edges that are less than `width` from a threshold."""
    graph, width = instance.graph, min(width, instance.ceiling - pair.multiplier)
    free_in_x, free_in_y = (
        np.abs(weight - thresholds(graph, weight)) < width
        for weight in (instance.first_cost - pair.alpha, instance.second_cost + pair.alpha)
    )
    kept = np.flatnonzero(free_in_x | free_in_y).astype(np.int32)
    graphs = minor(graph, pair.first, free_in_x, kept), minor(graph, pair.second, free_in_y, kept)
    return Window(instance, pair, width, kept, graphs, flood_over(graphs[1]))
