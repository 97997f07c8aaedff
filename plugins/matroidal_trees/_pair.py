"""Two forests that are optimal for their overlap, with the potentials that prove it."""

from functools import cached_property
from typing import NamedTuple

import attrs
import numpy as np

import matroidal as mt
from matroidal_trees._arrays import Mask, Weights
from matroidal_trees._cuts import Flood, flood_over
from matroidal_trees._graph import Graph, minimum_forest
from matroidal_trees._search import forest_of
from matroidal_trees._sweep import Sweep

COST_BITS = 60
"""Costs lie in [0, 2⁶⁰). So do λ and α, which leaves every sum of the kernels within a word."""


@attrs.frozen(eq=False, slots=False)
class Instance:
    """A graph and its two costs, in machine words.

    Attributes:
        unit: What a difference of 1 in the given costs has become. It is even, and the noise that
            breaks ties adds up to much less than half of it.
        noise: The noise in each cost is less than this.
    """

    graph: Graph
    first_cost: Weights
    second_cost: Weights
    unit: int
    noise: int

    @property
    def floor(self) -> int:
        """The multiplier that pays for every path that is really free, and for no other."""
        return self.unit // 2

    @cached_property
    def ceiling(self) -> int:
        """A multiplier that pays for every path: the last and dearest can be a single swap."""
        ranges = (int(cost.max(initial=0)) for cost in (self.first_cost, self.second_cost))
        return min(ranges) + self.unit

    @cached_property
    def spread(self) -> int:
        """The scale of a path's cost: the lesser range of the costs, without the outer eighths."""
        costs = self.first_cost, self.second_cost
        samples = [np.sort(cost[:: 1 + len(cost) // 1024]) for cost in costs]
        eighth = len(samples[0]) // 8
        ranges = (int(each[-1 - eighth] - each[eighth]) for each in samples if len(each))
        return max(self.unit, min(ranges, default=0))

    @cached_property
    def flood(self) -> Flood:
        """The adjacency lists of the whole graph."""
        return flood_over(self.graph)


class Pair(NamedTuple):
    """X is a minimum forest for c₁ − α and Y one for c₂ + α, where 0 ≤ α ≤ λ.

    α is λ on Y ∖ X and 0 on X ∖ Y. So the pair minimises c₁(X) + c₂(Y) + λ·|Y ∖ X|.
    """

    first: Mask
    second: Mask
    alpha: Weights
    multiplier: int

    @property
    def swaps(self) -> int:
        """|Y ∖ X|."""
        return int(np.count_nonzero(self.second & ~self.first))


def cheapest_pair(instance: Instance) -> Pair:
    """The pair for λ = 0: each forest on its own."""
    first = minimum_forest(instance.graph, instance.first_cost)
    second = minimum_forest(instance.graph, instance.second_cost)
    return Pair(first, second, np.zeros(len(first), np.int64), 0)


def balanced_pair(instance: Instance, multiplier: int, guess: Weights, run: mt.Run) -> Pair:
    """The pair for one λ, from any guess at α. The better the guess, the less there is to do.

    The minimum forests of the guess may have sources with α < λ and sinks with α > 0. One sweep
    raises the sources. With the forests exchanged, sinks are sources and to raise is to lower, so a
    second sweep mends those. Neither spoils anything else.
    """
    graph, alpha = instance.graph, guess.clip(0, multiplier)
    weights = instance.first_cost - alpha, instance.second_cost + alpha
    x, y = (forest_of(graph, weight, minimum_forest(graph, weight)) for weight in weights)
    room = multiplier - alpha
    for forests in (x, y), (y, x):
        for _ in Sweep(*forests, instance.flood, room, stride=multiplier >> 10).slices():
            run.check()
        room = multiplier - room
    return Pair(x.chosen, y.chosen, multiplier - room, multiplier)
