"""A guess at α for one λ, by min-sum message passing between the two matroids.

The gap of an element in a base is its cost less its threshold: what the base loses by holding it.
Let Y pay every price. Holding an element in both bases then saves the top of its range, price + λ.
So X should count an element as cheaper by that less its gap in Y, cut to the range, and Y likewise.
A few rounds of this come very close to the optimum.
"""

from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_trees._kernels.arrays import Weights
from matroidal_trees._kernels.thresholds import thresholds
from matroidal_trees._primal_dual.instance import Instance
from matroidal_trees._primal_dual.question import Iterate

_SHORT_STEP = 16  # Messages outlive a change of λ by less than one part in so many.


class Estimate(NamedTuple):
    """The number of swaps that the messages suggest, and by how many the two sides disagree."""

    swaps: int
    disagreement: int


class Messages:
    """The gaps of all elements in both bases, as last computed.

    Args:
        potential: A first guess at α less the middle of its range, for any λ.
        surplus: How many more elements Y has than X.
    """

    def __init__(self, instance: Instance, potential: Weights, surplus: int, run: mt.Run) -> None:
        self._instance = instance
        self._potential = potential
        self._surplus = surplus
        self._run = run
        self._costs = instance.costs[0], instance.costs[1] + instance.prices
        self._first_gap = self._second_gap = potential
        self.multiplier = 0

    def exchange(self, multiplier: int) -> Estimate:
        """One round."""
        step = multiplier - self.multiplier
        self.multiplier = multiplier
        top = self._instance.prices + multiplier
        if _SHORT_STEP * abs(step) < multiplier:
            self._second_gap += step // 2  # Each base's thresholds fall by about half of it.
        else:
            # Among ties, old messages fade only by the noise in each round: start afresh.
            self._second_gap = self._gaps(1, top // 2 - self._potential, top)
        first = self._first_gap = self._gaps(0, top - self._second_gap, top)
        second = self._second_gap = self._gaps(1, top - first, top)
        added = int(np.count_nonzero((first > top) & (second < 0)))
        dropped = int(np.count_nonzero((second > top) & (first < 0))) + self._surplus
        # Ties that have not settled count as swaps on one side only.
        return Estimate(max(0, min(added, dropped)), abs(added - dropped))

    def guess(self) -> Iterate:
        """The bases that the messages prefer, and the middle of the α that they ask for."""
        first, second = self._first_gap, self._second_gap
        top = self._instance.prices + self.multiplier
        alpha = (first.clip(0, top) + (top - second).clip(0, top)) >> 1
        is_shared = np.maximum(np.maximum(first, second), first + second) < top
        return Iterate((is_shared | (first < 0), is_shared | (second < 0)), alpha, self.multiplier)

    def _gaps(self, side: int, discount: Weights, top: Weights | np.int64) -> Weights:
        self._run.check()
        cost = self._costs[side]
        weight = cost - discount.clip(0, top)
        return np.asarray(cost - thresholds(self._instance.matroids[side], weight))
