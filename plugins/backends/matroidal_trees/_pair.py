"""Two forests that are optimal for their overlap, with the potentials that prove it."""

from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_trees._arrays import Mask, Weights
from matroidal_trees._graph import minimum_forest
from matroidal_trees._instance import Instance
from matroidal_trees._search import Forest, forest_of
from matroidal_trees._sweep import Sweep
from matroidal_trees._threads import side_by_side
from matroidal_trees._thresholds import thresholds


class Pair(NamedTuple):
    """X is a minimum forest for c₁ − α and Y one for c₂ + α, where 0 ≤ α ≤ λ.

    α is λ on Y ∖ X and 0 on X ∖ Y. So the pair minimises c₁(X) + c₂(Y) + λ·|Y ∖ X|.
    """

    forests: tuple[Mask, Mask]
    alpha: Weights
    multiplier: int

    @property
    def added(self) -> Mask:
        """Y ∖ X."""
        return self.forests[1] & ~self.forests[0]

    @property
    def dropped(self) -> Mask:
        """X ∖ Y."""
        return self.forests[0] & ~self.forests[1]

    @property
    def swaps(self) -> int:
        """|Y ∖ X|."""
        return int(np.count_nonzero(self.added))


def cheapest_pair(instance: Instance) -> Pair:
    """The pair for λ = 0: each forest on its own."""
    graph, costs = instance.graph, instance.costs
    forests = side_by_side(instance.size, lambda side: minimum_forest(graph, costs[side]))
    return Pair(forests, np.zeros(instance.size, np.int64), 0)


def balanced_pair(instance: Instance, guess: Pair, run: mt.Run) -> Pair:
    """The pair for one λ, from any guess at it. The better the guess, the less there is to do.

    The minimum forests for its α may have sources with α < λ and sinks with α > 0. One sweep raises
    the sources. With the forests exchanged, sinks are sources and to raise is to lower, so a second
    sweep mends those. Neither spoils anything else.
    """

    def forest(side: int) -> Forest:
        weight = instance.weight(side, guess.alpha)
        chosen = minimum_forest(instance.graph, 2 * weight - guess.forests[side])
        return forest_of(instance.graph, weight, chosen)

    run.check()
    x, y = side_by_side(instance.size, forest)
    multiplier = guess.multiplier
    room = multiplier - guess.alpha
    for forests in (x, y), (y, x):
        run.check()
        for _ in Sweep(*forests, instance.flood, room, stride=multiplier >> 10).slices():
            run.check()
        room = multiplier - room
    return Pair((x.chosen, y.chosen), multiplier - room, multiplier)


def slacks(instance: Instance, pair: Pair) -> tuple[Weights, Weights]:
    """How far each edge is from its threshold, in X and in Y."""

    def slack(side: int) -> Weights:
        weight = instance.weight(side, pair.alpha)
        return abs(weight - thresholds(instance.graph, weight))

    return side_by_side(instance.size, slack)


def centred(instance: Instance, pair: Pair) -> Pair:
    """The same pair, with each potential moved halfway to its limits above and below.

    Searches leave trails of arcs of length 0, which every later search would follow to their end.
    No arc turns negative here, since each of its ends takes at most half of its length.
    """
    (first, second), alpha = pair.forests, pair.alpha
    in_x, in_y = slacks(instance, pair)
    up = np.minimum(np.where(first, in_y, in_x) >> 1, pair.multiplier - alpha)
    down = np.minimum(np.where(first, in_x, in_y) >> 1, alpha)
    return pair._replace(alpha=alpha + (up - down) * (first == second))
