"""A guess at α for one λ, by min-sum message passing between the two forests.

The gap of an edge in a forest is its cost less its threshold: what the forest loses by holding it.
Holding an edge in both forests is worth λ. So X should count an edge as cheaper by λ less its gap
in Y, cut to [0, λ], and Y likewise. A few rounds of this come very close to the optimum.
"""

import numpy as np

import matroidal as mt
from matroidal_trees._arrays import Weights
from matroidal_trees._instance import Instance
from matroidal_trees._pair import Pair
from matroidal_trees._thresholds import thresholds

_SHORT_STEP = 16  # Messages outlive a change of λ by less than one part in so many.


class Messages:
    """The gaps of all edges in both forests, as last computed.

    Args:
        tilt: A first guess at α − λ/2, for any λ.
    """

    def __init__(self, instance: Instance, tilt: Weights, run: mt.Run) -> None:
        self._instance, self._tilt, self._run = instance, tilt, run
        self._first_gap = self._second_gap = tilt
        self.multiplier = 0

    def exchange(self, multiplier: int) -> tuple[int, int]:
        """One round. Returns the swaps that it suggests, and by how many the forests disagree."""
        instance, step = self._instance, multiplier - self.multiplier
        self.multiplier = multiplier
        if _SHORT_STEP * abs(step) < multiplier:
            self._second_gap += step // 2  # Each forest's thresholds fall by about half of it.
        else:
            # Among ties, old messages fade only by the noise in each round: start afresh.
            self._second_gap = self._gaps(instance.costs[1], multiplier // 2 - self._tilt)
        first = self._first_gap = self._gaps(instance.costs[0], multiplier - self._second_gap)
        second = self._second_gap = self._gaps(instance.costs[1], multiplier - first)
        added = int(np.count_nonzero((first > multiplier) & (second < 0)))
        dropped = int(np.count_nonzero((second > multiplier) & (first < 0)))
        # Ties that have not settled count as swaps on one side only.
        return min(added, dropped), abs(added - dropped)

    def guess(self) -> Pair:
        """The forests that the messages prefer, and the middle of the α that they ask for."""
        first, second, multiplier = self._first_gap, self._second_gap, self.multiplier
        alpha = (first.clip(0, multiplier) + (multiplier - second).clip(0, multiplier)) >> 1
        is_shared = np.maximum(np.maximum(first, second), first + second) < multiplier
        return Pair((is_shared | (first < 0), is_shared | (second < 0)), alpha, multiplier)

    def _gaps(self, cost: Weights, discount: Weights) -> Weights:
        self._run.check()
        return cost - thresholds(self._instance.graph, cost - discount.clip(0, self.multiplier))
