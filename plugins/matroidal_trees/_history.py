"""The optimal pairs for all k, as the first of them and the swaps that lead to the others."""

from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_trees._arrays import Indices, Mask, Weights
from matroidal_trees._optimum import optimal_pair
from matroidal_trees._pair import Instance, Pair
from matroidal_trees._search import BLUE, RED
from matroidal_trees._window import narrow_window

_WINDOW_WORK = 40
"""The work of a sweep, for each edge of the graph, that repays forming its minors."""


class History(NamedTuple):
    """After its first `stop[i]` rows of `swaps`, the pair `start` has i fewer swaps.

    A row holds the forest, the edge that enters it and the edge that leaves.
    """

    start: Pair
    swaps: Indices
    stop: Weights
    dearest: int
    """The cost of the last path."""

    def forests(self, k: int) -> tuple[Mask, Mask]:
        """The optimal X and Y for one k."""
        swaps = self.swaps[: self.stop[max(0, self.start.swaps - k)]]

        def replayed(chosen: Mask, colour: int) -> Mask:
            changes = np.bincount(swaps[swaps[:, 0] == colour, 1:].ravel(), minlength=len(chosen))
            return np.asarray(chosen ^ (changes % 2 == 1))

        return replayed(self.start.first, RED), replayed(self.start.second, BLUE)

    def totals(self, costs: mt.Units) -> list[int]:
        """What the pairs for k = 0 … rank cost under the two rows of `costs`."""
        start, (forest, entering, leaving) = self.start, self.swaps.T
        changes = (costs[forest, entering] - costs[forest, leaving]).astype(object)
        least = sum(costs[0][start.first].tolist()) + sum(costs[1][start.second].tolist())
        totals: list[int] = np.cumsum(np.insert(changes, 0, least))[self.stop[::-1]].tolist()
        return totals + [least] * int(np.count_nonzero(start.first & start.second))


def history_of(instance: Instance, run: mt.Run) -> History:
    """Raise λ window by window, each sized by the work met in the one before."""
    pair = start = optimal_pair(instance, len(instance.graph.ends), run)
    swaps, lengths = [np.empty((0, 3), np.int32)], [np.zeros(1, np.int64)]
    total, width, dearest = start.swaps, instance.spread // 16, 0
    while left := pair.swaps:
        run.check()
        window = narrow_window(instance, pair, max(1, width))
        sweep = window.sweep(window.width, window.width, cheapest=left)
        for _ in sweep.slices():
            run.check()
            run.report("exchanging", total - left + len(sweep.paths.room), total)
        paths = sweep.paths
        swaps.append(np.column_stack([paths.swaps[:, 0], window.kept[paths.swaps[:, 1:]]]))
        lengths.append(np.diff(paths.stop, prepend=0))
        pair = window.pair_after(window.width, sweep, sweep)
        dearest = pair.multiplier - int(paths.room[-1:].sum())
        idleness = _WINDOW_WORK * len(pair.alpha) / (sweep.work + 1)
        width = int(window.width * min(4, max(0.5, idleness**0.4)))
    return History(start, np.concatenate(swaps), np.cumsum(np.concatenate(lengths)), dearest)
