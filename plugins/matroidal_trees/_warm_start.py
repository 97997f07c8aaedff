"""A pair with k swaps or a few more, without passing through all those that have many more.

The messages estimate the number of swaps at one λ, and a secant search moves λ between rounds. All
of this is a guess, which costs time if it is poor; `balanced_pair` then makes it exact.
"""

import math
from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_trees._arrays import Weights
from matroidal_trees._graph import minimum_forest
from matroidal_trees._instance import Instance
from matroidal_trees._messages import Messages
from matroidal_trees._pair import Pair, balanced_pair

_MOST_ROUNDS = 40
_MOST_TRIES = 3


class _Point(NamedTuple):
    """So many swaps at this position: λ in units, with the ties at each unit spread out."""

    position: float
    swaps: float


def warm_pair(instance: Instance, cheapest: Pair, k: int, run: mt.Run) -> Pair:
    """A pair with more than k swaps, as `cheapest` has, or else the pair at the floor."""
    reach, tilt = _tilt(instance, cheapest, k)
    multiplier = min(reach, _modelled_multiplier(instance, cheapest, k), 0.95 * instance.ceiling)
    position = max(0.5, multiplier / instance.unit)
    messages = Messages(instance, tilt)
    margin = 2 + min(len(tilt) // 2000, k // 4)
    free, high = _Point(0, cheapest.swaps), _Point(instance.ceiling / instance.unit, 0)
    for _ in range(_MOST_TRIES):
        position = _home_in(instance, messages, position, (free, high), k + margin, margin, run)
        pair = balanced_pair(instance, messages.guess(), run)
        if pair.swaps > k or pair.multiplier == instance.floor:
            return pair
        high, margin = _Point(position, pair.swaps), 2 * (margin + k - pair.swaps)
        position = max(0.5, _next_position(free, high, free, high, k + margin))
    return cheapest


def _tilt(instance: Instance, cheapest: Pair, k: int) -> tuple[int, Weights]:
    """Potentials that prove the optimum for k = 0, centred, and their range without 2k extremes.

    They leave X a share of each total cost and Y the rest, so that both rank the edges alike. Any
    share will do: take a half, unless another makes the potentials clearly less spread.
    """
    first, total = instance.costs[0], instance.costs.sum(axis=0)
    used = np.flatnonzero(np.logical_or(*cheapest.forests))
    sample, shares = used[:: 1 + len(used) // 1024], np.linspace(0, 1, 9)
    trials, outer = np.sort(first[sample] - np.outer(shares, total[sample])), len(sample) // 16
    spreads = (trials[:, -1 - outer] - trials[:, outer]) * (1 + abs(shares - 0.5))
    alpha = first - (shares[spreads.argmin()] * total).astype(np.int64)
    top = -int(np.partition(-alpha[cheapest.added], k)[k])
    bottom = int(np.partition(alpha[cheapest.dropped], k)[k])
    return top - bottom, alpha - (top + bottom) // 2


def _modelled_multiplier(instance: Instance, cheapest: Pair, k: int) -> float:
    """λ, if the swaps fall off as a cube. The area under that curve is what all of them save."""
    shared = minimum_forest(instance.graph, instance.costs.sum(axis=0))
    saving = sum(
        float(cost[shared].sum(dtype=float) - cost[chosen].sum(dtype=float))
        for cost, chosen in zip(instance.costs, cheapest.forests, strict=True)
    )
    return 4 * saving / cheapest.swaps * (1 - math.cbrt(k / cheapest.swaps))


def _home_in(
    instance: Instance,
    messages: Messages,
    position: float,
    bracket: tuple[_Point, _Point],
    aim: int,
    margin: int,
    run: mt.Run,
) -> float:
    """Exchange messages until they agree on `aim` swaps, give or take `margin`."""
    low, high = bracket
    anchor, before, quarrel = low, 0.0, math.inf
    for done in range(_MOST_ROUNDS):
        run.check()
        run.report("estimating", done)
        has_moved = messages.multiplier != instance.multiplier_at(position)
        swaps, disagreement = messages.exchange(instance.multiplier_at(position))
        # An estimate lags behind a move, by more where there are few swaps to count.
        change = abs(swaps - before)
        doubt = min(change, change / 8 + 2 * math.sqrt(swaps))
        if has_moved or disagreement < 0.95 * quarrel:
            doubt += disagreement / 4
        miss, before, quarrel = abs(swaps - aim), swaps, disagreement
        if miss + doubt <= margin or (position == 0.5 and swaps + doubt <= aim):
            break
        if miss <= doubt:
            continue
        point = _Point(position, swaps)
        low, high = (point, high) if swaps > aim else (low, point)
        if instance.multiplier_at(high.position) - instance.multiplier_at(low.position) <= 2:
            if position == max(0.5, low.position):
                break
            position = max(0.5, low.position)
        else:
            position, anchor = max(0.5, _next_position(anchor, point, low, high, aim)), point
    return position


def _next_position(anchor: _Point, point: _Point, low: _Point, high: _Point, aim: int) -> float:
    """The secant through the last two points, or if that leaves the bracket its middle."""
    # The swaps fall off like a power of the distance to the last path; a root makes that a line.
    then, now, wanted = (swaps ** (1 / 3) for swaps in (anchor.swaps, point.swaps, aim))
    if now != then and point.swaps > 0:
        secant = point.position + (wanted - now) * (point.position - anchor.position) / (now - then)
        if low.position < secant < high.position:
            return min(secant, 4 * point.position)
    if high.position > 8 * low.position > 0:
        return math.sqrt(low.position * high.position)
    return (low.position + high.position) / 2
