"""A pair with a few swaps more than k, without passing through all those that have many more.

The messages estimate the number of swaps at one λ, and a secant search moves λ between rounds. All
of this is a guess, which costs time if it is poor; `balanced_pair` then makes it exact.
"""

import math
from typing import NamedTuple

import matroidal as mt
from matroidal_trees._first_guess import first_guess
from matroidal_trees._instance import Instance
from matroidal_trees._messages import Messages
from matroidal_trees._pair import Pair, balanced_pair

_MOST_ROUNDS = 40
_MOST_TRIES = 3
_FLOOR = 0.5


class _Point(NamedTuple):
    """So many swaps at this position on the scale of `Instance.multiplier_at`."""

    position: float
    swaps: int


class _Secant:
    """A search for the position with `aim` swaps, between one with more and one with fewer."""

    def __init__(self, low: _Point, high: _Point, aim: int) -> None:
        self.low, self.high, self.aim, self._last = low, high, aim, low

    def position_after(self, point: _Point) -> float:
        """Narrow the bracket, and say where to look next."""
        last, self._last = self._last, point
        self.low, self.high = (point, self.high) if point.swaps > self.aim else (self.low, point)
        low, high = self.low.position, self.high.position
        then, now, wanted = map(math.cbrt, (last.swaps, point.swaps, self.aim))
        if now not in (then, 0):
            slope = (point.position - last.position) / (now - then)
            if low < (secant := point.position + (wanted - now) * slope) < high:
                return max(_FLOOR, min(secant, 4 * point.position))
        return max(_FLOOR, math.sqrt(low * high) if high > 8 * low > 0 else (low + high) / 2)


def warm_pair(instance: Instance, cheapest: Pair, k: int, run: mt.Run) -> tuple[Pair, int]:
    """A pair with more than k swaps, as `cheapest` has, or else the pair at the floor.

    With it comes a guess at how far its λ has yet to rise.
    """
    multiplier, tilt = first_guess(instance, cheapest, k)
    messages, position = Messages(instance, tilt, run), max(_FLOOR, multiplier / instance.unit)
    # So many paths cost the search about as much as one more round would.
    margin = 2 + min(instance.size // 2000, k // 4)
    free, last = _Point(0, cheapest.swaps), _Point(instance.ceiling / instance.unit, 0)
    secant = _Secant(free, last, k + 1 + margin)
    for _ in range(_MOST_TRIES):
        position = _home_in(instance, messages, secant, position, margin, run)
        pair = balanced_pair(instance, messages.guess(), run)
        if pair.swaps > k or pair.multiplier == instance.floor:
            excess = max(0, 1 - k / (pair.swaps + 1))
            ahead = min(position * excess / 3, instance.spread / instance.unit / 128)
            return pair, instance.multiplier_at(position + ahead) - pair.multiplier
        margin = 2 * (margin + k - pair.swaps)
        secant = _Secant(free, last, k + 1 + margin)
        position = secant.position_after(_Point(position, pair.swaps))
    return cheapest, instance.spread // 64


def _home_in(
    instance: Instance,
    messages: Messages,
    secant: _Secant,
    position: float,
    margin: int,
    run: mt.Run,
) -> float:
    """Exchange messages until they agree on the secant's aim, give or take `margin`."""
    swaps, disagreement = 0, 0
    for done in range(_MOST_ROUNDS):
        run.report("estimating", done)
        multiplier = instance.multiplier_at(position)
        has_moved = multiplier != messages.multiplier
        swaps_before, disagreement_before = swaps, disagreement
        swaps, disagreement = messages.exchange(multiplier)

        # An estimate lags behind a move. A disagreement that no longer shrinks is one about ties.
        change = abs(swaps - swaps_before)
        doubt = min(change, change / 8 + min(10, 2 * math.sqrt(swaps)))
        if has_moved or disagreement < 0.95 * disagreement_before:
            doubt += disagreement / 4
        miss = swaps - secant.aim
        if doubt - margin <= miss <= 2 * margin - doubt or (position == _FLOOR and miss <= -doubt):
            break
        if abs(miss) > doubt:
            proposal = secant.position_after(_Point(position, swaps))
            if secant.high.position - secant.low.position > secant.high.position / 2**20:
                position = proposal
            elif position <= secant.low.position:  # Many paths have one cost: stay below it.
                break
            else:
                position = max(_FLOOR, secant.low.position)
    return position
