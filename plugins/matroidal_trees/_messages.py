"""A guess at α for one λ, by min-sum message passing between the two forests.

The gap of an edge in a forest is its cost less its threshold: what the forest loses by holding it.
Holding an edge in both forests is worth λ. So X should count an edge as cheaper by λ less its gap
in Y, cut to [0, λ], and Y likewise. A few rounds of this come very close to the optimum.
"""

import numpy as np

from matroidal_trees._arrays import Weights
from matroidal_trees._pair import Instance
from matroidal_trees._thresholds import thresholds


class Messages:
    """The gaps of all edges in both forests, as last computed."""

    def __init__(self, instance: Instance, multiplier: int, centre: int) -> None:
        """Start with both forests on the mean cost, as far as 0 ≤ α ≤ λ allows.

        `centre` is the value of c₁ − c₂ at which an edge is no more likely dropped than added.
        """
        self._instance, self.multiplier = instance, multiplier
        alpha = (instance.first_cost - instance.second_cost + (multiplier - centre)) >> 1
        self._second_gap = self._gaps(instance.second_cost, multiplier - alpha)
        self._first_gap = alpha

    def _gaps(self, cost: Weights, discount: Weights) -> Weights:
        return cost - thresholds(self._instance.graph, cost - discount.clip(0, self.multiplier))

    def move_to(self, multiplier: int) -> None:
        """Change λ. Each forest can expect half of the change to come off its thresholds."""
        self._second_gap += (multiplier - self.multiplier) // 2
        self.multiplier = multiplier

    def exchange(self) -> tuple[float, int]:
        """One round. Returns the swaps that it suggests, and by how many the forests disagree."""
        instance, multiplier = self._instance, self.multiplier
        first = self._first_gap = self._gaps(instance.first_cost, multiplier - self._second_gap)
        second = self._second_gap = self._gaps(instance.second_cost, multiplier - first)
        added = np.count_nonzero((first > multiplier) & (second < 0))
        dropped = np.count_nonzero((second > multiplier) & (first < 0))
        return int(added + dropped) / 2, int(abs(added - dropped))

    def alpha(self) -> Weights:
        """The middle of what the two forests ask for."""
        by_first = self._first_gap.clip(0, self.multiplier)
        by_second = (self.multiplier - self._second_gap).clip(0, self.multiplier)
        return np.asarray((by_first + by_second) >> 1)
