"""An iterate with a few swaps more than k, without passing through those that have many more.

The messages estimate the number of swaps at one λ, and a secant search moves λ between rounds. All
of this is a guess, which costs time if it is poor; `repaired` then makes it exact.
"""

import math
from typing import NamedTuple

import matroidal as mt
from matroidal_trees._primal_dual.first_guess import first_guess
from matroidal_trees._primal_dual.instance import Instance
from matroidal_trees._primal_dual.messages import Estimate, Messages
from matroidal_trees._primal_dual.question import Iterate
from matroidal_trees._primal_dual.repair import repaired

_MOST_ROUNDS = 40
_MOST_TRIES = 3
_LEAST_POSITION = 0.5  # That of `Instance.least_multiplier`.
_LEAST_ROUNDS = 3


class _Point(NamedTuple):
    """So many swaps at this position on the scale of `Instance.multiplier_at`."""

    position: float
    swaps: int


class _Secant:
    """A search for the position with `aim` swaps, between one with more and one with fewer."""

    def __init__(self, low: _Point, high: _Point, aim: int) -> None:
        self.low, self.high = low, high
        self.aim = aim
        self._last = low

    @property
    def has_closed(self) -> bool:
        """Whether the bracket is as good as one point, where many paths have the same cost."""
        return self.high.position - self.low.position <= self.high.position / 2**20

    def position_after(self, point: _Point) -> float:
        """Narrow the bracket, and say where to look next."""
        last = self._last
        self._last = point
        if point.swaps > self.aim:
            self.low = point
        else:
            self.high = point
        low, high = self.low.position, self.high.position
        # The swaps fall off about as a cube, so their cube root is nearly a line.
        then, now, wanted = map(math.cbrt, (last.swaps, point.swaps, self.aim))
        if now not in (then, 0):
            slope = (point.position - last.position) / (now - then)
            if low < (secant := point.position + (wanted - now) * slope) < high:
                return max(_LEAST_POSITION, min(secant, 4 * point.position))
        middle = math.sqrt(low * high) if high > 8 * low > 0 else (low + high) / 2
        return max(_LEAST_POSITION, middle)


def warm_start(instance: Instance, cheapest: Iterate, k: int, run: mt.Run) -> tuple[Iterate, int]:
    """An iterate with more than k swaps, or else the one at the least multiplier.

    With it comes a guess at how far its λ has yet to rise.
    """
    multiplier, potential = first_guess(instance, cheapest, k)
    surplus = int(cheapest.bases[1].sum()) - int(cheapest.bases[0].sum())
    messages = Messages(instance, potential, surplus, run)
    position = max(_LEAST_POSITION, multiplier / instance.unit)
    # So many paths cost the search about as much as one more round would.
    margin = 2 + min(instance.size // 2000, k // 4)
    free = _Point(0, cheapest.swaps)
    dearest = _Point(instance.greatest_multiplier / instance.unit, 0)
    secant = _Secant(free, dearest, k + 1 + margin)
    for tries_left in reversed(range(_MOST_TRIES + 1)):
        if not tries_left:
            position = _LEAST_POSITION
            secant = _Secant(free, dearest, instance.size)
        position = _estimate_position(instance, messages, secant, position, margin, run)
        iterate = repaired(instance, messages.guess(), run)
        if iterate.swaps > k or iterate.multiplier == instance.least_multiplier:
            excess = max(0, 1 - k / (iterate.swaps + 1))
            ahead = min(position * excess / 3, instance.spread / instance.unit / 128)
            return iterate, instance.multiplier_at(position + ahead) - iterate.multiplier
        margin = 2 * (margin + k - iterate.swaps)
        secant = _Secant(free, dearest, k + 1 + margin)
        position = secant.position_after(_Point(position, iterate.swaps))
    raise AssertionError


def _estimate_position(
    instance: Instance,
    messages: Messages,
    secant: _Secant,
    position: float,
    margin: int,
    run: mt.Run,
) -> float:
    """Exchange messages until they agree on the secant's aim, give or take `margin`."""
    estimate = Estimate(0, 0)
    for done in range(_MOST_ROUNDS):
        run.report("estimating", done)
        multiplier = instance.multiplier_at(position)
        has_moved = multiplier != messages.multiplier
        previous = estimate
        estimate = messages.exchange(multiplier)
        error = _likely_error(previous, estimate, has_moved)
        miss = estimate.swaps - secant.aim
        if error - margin <= miss <= 2 * margin - error:
            break
        if position == _LEAST_POSITION and miss <= -error:
            if done + 1 >= _LEAST_ROUNDS:
                break
            continue
        if abs(miss) <= error:
            continue
        proposal = secant.position_after(_Point(position, estimate.swaps))
        if not secant.has_closed:
            position = proposal
        elif position <= secant.low.position:  # Many paths have one cost: stay below it.
            break
        else:
            position = max(_LEAST_POSITION, secant.low.position)
    return position


def _likely_error(previous: Estimate, estimate: Estimate, has_moved: bool) -> float:
    """By how many swaps an estimate may be off."""
    # An estimate lags behind a move.
    change = abs(estimate.swaps - previous.swaps)
    error = min(change, change / 8 + min(10, 2 * math.sqrt(estimate.swaps)))
    # A disagreement that no longer shrinks is one about ties.
    if has_moved or estimate.disagreement < 0.95 * previous.disagreement:
        error += estimate.disagreement / 4
    return error
