"""Iterates for one λ: from nothing, from a guess, or from another with better potentials."""

import numpy as np

import matroidal as mt
from matroidal_trees._kernels.arrays import Weights
from matroidal_trees._kernels.forest import Forest, forest_of
from matroidal_trees._kernels.graph import Representation
from matroidal_trees._kernels.greedy import minimum_base
from matroidal_trees._kernels.thresholds import thresholds
from matroidal_trees._primal_dual.augmenter import Augmenter
from matroidal_trees._primal_dual.instance import Instance
from matroidal_trees._primal_dual.question import Iterate
from matroidal_trees._primal_dual.threads import side_by_side


def cheapest_bases(instance: Instance) -> Iterate:
    """Each base on its own, which is the iterate for λ = 0 where there are no prices."""
    bases = side_by_side(
        instance.size, lambda side: minimum_base(instance.matroids[side], instance.costs[side])
    )
    return Iterate(bases, np.zeros(instance.size, np.int64), 0)


def repaired(instance: Instance, guess: Iterate, run: mt.Run) -> Iterate:
    """The iterate for one λ, from any guess at it. The better the guess, the less there is to do.

    The minimum bases for its α may have sources below the top of their range, and sinks above 0.
    One pass raises the sources. With the bases exchanged, sinks are sources and to raise is to
    lower, so a second pass repairs those. Neither spoils anything else.
    """
    adjacencies = instance.adjacencies

    def forest(side: int) -> Forest:
        matroid = instance.matroids[side]
        weight = instance.weight(side, guess.alpha)
        base = minimum_base(matroid, 2 * weight - guess.bases[side])
        return forest_of(matroid, adjacencies[side], weight, base)

    run.check()
    x, y = side_by_side(instance.size, forest)
    top = instance.prices + guess.multiplier
    slack = top - guess.alpha
    for forests in (x, y), (y, x):
        run.check()
        for _ in Augmenter(*forests, slack, stride=int(np.mean(top)) >> 10).slices():
            run.check()
        slack = top - slack
    return Iterate((x.chosen, y.chosen), top - slack, guess.multiplier)


def reduced_costs(
    matroids: tuple[Representation, Representation], costs: Weights, alpha: Weights
) -> tuple[Weights, Weights]:
    """How far each element is from its threshold, under c₁ − α and under c₂ + α."""

    def reduced_cost(side: int) -> Weights:
        weight = costs[1] + alpha if side else costs[0] - alpha
        return np.asarray(abs(weight - thresholds(matroids[side], weight)))

    return side_by_side(len(alpha), reduced_cost)


def centred(instance: Instance, iterate: Iterate) -> Iterate:
    """The same bases, with each potential moved halfway to its limits above and below.

    Searches leave trails of arcs of length 0, which every later search would follow to their end.
    No arc turns negative here, since each of its ends takes at most half of its length.
    """
    (first, second), alpha, multiplier = iterate
    in_x, in_y = reduced_costs(instance.matroids, instance.costs, alpha)
    up = np.minimum(np.where(first, in_y, in_x) >> 1, instance.prices + multiplier - alpha)
    down = np.minimum(np.where(first, in_x, in_y) >> 1, alpha)
    return iterate._replace(alpha=alpha + (up - down) * (first == second))
