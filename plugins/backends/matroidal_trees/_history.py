"""The optimal pairs for all k, as the first of them and the swaps that lead to the others."""

from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_trees._arrays import Indices, Mask, Weights
from matroidal_trees._instance import Instance
from matroidal_trees._pair import Pair, centred, cheapest_pair
from matroidal_trees._search import BLUE, RED
from matroidal_trees._window import narrow_window

_WINDOW_WORK = 30
"""The work of a sweep, for each edge of the graph, that repays forming its minors."""


class History(NamedTuple):
    """The first `stop[i]` rows of `swaps` turn `start` into the best pair with i fewer, or less.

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

        def replayed(side: int) -> Mask:
            chosen = self.start.forests[side]
            changes = np.bincount(swaps[swaps[:, 0] == side, 1:].ravel(), minlength=len(chosen))
            return np.asarray(chosen ^ (changes % 2 == 1))

        return replayed(RED), replayed(BLUE)

    def totals(self, costs: mt.Units) -> list[int]:
        """What the pairs for k = 0 … rank cost under the two rows of `costs`."""
        (first, second), (side, entering, leaving) = self.start.forests, self.swaps.T
        changes = (costs[side, entering] - costs[side, leaving]).astype(object)
        least = sum(costs[0][first].tolist()) + sum(costs[1][second].tolist())
        totals: list[int] = np.cumsum(np.insert(changes, 0, least))[self.stop[::-1]].tolist()
        return totals + totals[-1:] * int(np.count_nonzero(first & second))


def history_of(instance: Instance, run: mt.Run) -> History:
    """Raise λ window by window, each sized by the work met in the one before."""
    pair = start = cheapest_pair(instance)
    swaps = [np.empty((0, 3), np.int32)]
    lengths, prices = [np.zeros(1, np.int64)], [np.zeros(1, np.int64)]
    total, position, step = start.swaps, 0.0, instance.spread / instance.unit / 12
    while left := pair.swaps:
        position += step
        width = max(1, instance.multiplier_at(position) - pair.multiplier)
        if pair.multiplier:
            run.check()
            pair = centred(instance, pair)
        run.check()
        window = narrow_window(instance, pair, width)
        sweep = window.sweep(width, stride=width, cheapest=left)
        for _ in sweep.slices():
            run.check()
            run.report("exchanging", total - left + len(sweep.paths.room), total)
        pair, paths = window.pair_after(width, sweep, sweep), sweep.paths
        edges = np.arange(instance.size, dtype=np.int32)[window.kept]
        swaps.append(np.column_stack([paths.swaps[:, 0], edges[paths.swaps[:, 1:]]]))
        lengths.append(np.diff(paths.stop, prepend=0))
        prices.append(pair.multiplier - paths.room)
        idleness = _WINDOW_WORK * instance.size / (sweep.work + 1)
        step *= min(8, max(0.5, idleness**0.4))
    stop, price = np.cumsum(np.concatenate(lengths)), np.concatenate(prices)
    # Every plan takes the free paths, so that it holds no swap that gains nothing.
    stop = np.maximum(stop, stop[price < instance.floor][-1])
    return History(start, np.concatenate(swaps), stop, int(price[-1]))
