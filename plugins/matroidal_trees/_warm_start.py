"""A pair with k swaps or a few more, without passing through all those that have many more.

The messages estimate the number of swaps at one λ, and a secant search moves λ between rounds. All
of this is a guess, which costs time if it is poor; `balanced_pair` then makes it exact.
"""

import math
from typing import NamedTuple

import numpy as np

import matroidal as mt
from matroidal_trees._messages import Messages
from matroidal_trees._pair import Instance, Pair, balanced_pair

_MOST_ROUNDS = 60


class _Point(NamedTuple):
    """So many swaps at this position: λ in units, with the ties at each unit spread out."""

    position: float
    swaps: float


def warm_pair(instance: Instance, cheapest: Pair, k: int, run: mt.Run) -> Pair:
    """A pair with more than k swaps, as `cheapest` has, or else the pair at the floor."""
    multiplier, centre = _first_guess(instance, cheapest, k)
    position = max(0.5, multiplier / instance.unit)
    messages = Messages(instance, _multiplier_at(instance, position), centre)
    margin = 2 + min(len(cheapest.alpha) // 2000, k // 4)
    while True:
        position = _home_in(instance, messages, position, cheapest.swaps, k + margin, margin, run)
        pair = balanced_pair(instance, messages.multiplier, messages.alpha(), run)
        if pair.swaps > k or pair.multiplier == instance.floor:
            return pair
        margin = 2 * (margin + k - pair.swaps)
        if k + margin > 4 * cheapest.swaps:
            return cheapest


def _first_guess(instance: Instance, cheapest: Pair, k: int) -> tuple[int, int]:
    """λ and the centre, if the k edges that gain most by coming could replace any that go."""
    gain = instance.first_cost - instance.second_cost
    coming = -int(np.partition(-gain[cheapest.second & ~cheapest.first], k)[k])
    going = int(np.partition(gain[cheapest.first & ~cheapest.second], k)[k])
    return (coming - going) // 2, (coming + going) // 2


def _home_in(
    instance: Instance,
    messages: Messages,
    position: float,
    most: int,
    aim: int,
    margin: int,
    run: mt.Run,
) -> float:
    """Exchange messages until they agree on `aim` swaps, give or take `margin`."""
    low, high = _Point(0, most), _Point(instance.ceiling / instance.unit, 0)
    anchor, before = low, 0.0
    for done in range(_MOST_ROUNDS):
        run.check()
        run.report("estimating", done)
        messages.move_to(_multiplier_at(instance, position))
        swaps, disagreement = messages.exchange()
        # An estimate lags behind a move, by more where there are few swaps to count.
        lag = abs(swaps - before) / 8 + (2 * math.sqrt(swaps) if position != anchor.position else 0)
        doubt, miss, before = (
            disagreement / 4 + min(lag, abs(swaps - before)),
            abs(swaps - aim),
            swaps,
        )
        if miss + doubt <= margin or (position == 0.5 and swaps + doubt <= aim):
            break
        if miss <= doubt:
            continue
        point = _Point(position, swaps)
        low, high = (point, high) if swaps > aim else (low, point)
        if _multiplier_at(instance, high.position) - _multiplier_at(instance, low.position) <= 2:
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


def _multiplier_at(instance: Instance, position: float) -> int:
    """With noise, all paths of one true cost come within a few noises of it: linger there."""
    multiplier = round(position * instance.unit)
    whole = round(position)
    if instance.noise > 1 and abs(part := position - whole) < 0.5:
        multiplier = whole * instance.unit + round(0.8 * instance.noise * math.atanh(2 * part))
    return max(instance.floor, min(multiplier, instance.ceiling))
