"""Where the messages start: a λ and an α for k swaps, read off the costs alone."""

import math

import numpy as np

from matroidal_trees._arrays import Weights
from matroidal_trees._graph import minimum_forest
from matroidal_trees._instance import Instance
from matroidal_trees._pair import Pair


def first_guess(instance: Instance, cheapest: Pair, k: int) -> tuple[float, Weights]:
    """λ, and α − λ/2. The `cheapest` pair has more than k swaps."""
    alpha = _potentials_without_swaps(instance, cheapest)
    # The k edges that are added sit at the top of the range of α, and those dropped at its bottom.
    top = -int(np.partition(-alpha[cheapest.added], k)[k])
    bottom = int(np.partition(alpha[cheapest.dropped], k)[k])
    multiplier = min(top - bottom, _modelled(instance, cheapest, k), 0.95 * instance.ceiling)
    return multiplier, alpha - (top + bottom) // 2


def _potentials_without_swaps(instance: Instance, cheapest: Pair) -> Weights:
    """An α that leaves X a share of each total cost and Y the rest, so that the two agree.

    Any share will do: take a half, unless another makes α clearly less spread.
    """
    first, total = instance.costs[0], instance.costs.sum(axis=0)
    used = np.flatnonzero(np.logical_or(*cheapest.forests))
    sample, shares = used[:: 1 + len(used) // 1024], np.linspace(0, 1, 9)
    trials, outer = np.sort(first[sample] - np.outer(shares, total[sample])), len(sample) // 16
    spreads = (trials[:, -1 - outer] - trials[:, outer]) * (1 + abs(shares - 0.5))
    return np.asarray(first - (shares[spreads.argmin()] * total).astype(np.int64))


def _modelled(instance: Instance, cheapest: Pair, k: int) -> float:
    """λ, if the swaps fall off as a cube. The area under that curve is what all of them save."""
    shared = minimum_forest(instance.graph, instance.costs.sum(axis=0))
    saving = sum(
        float(cost[shared].sum(dtype=float) - cost[chosen].sum(dtype=float))
        for cost, chosen in zip(instance.costs, cheapest.forests, strict=True)
    )
    return 4 * saving / cheapest.swaps * (1 - math.cbrt(k / cheapest.swaps))
