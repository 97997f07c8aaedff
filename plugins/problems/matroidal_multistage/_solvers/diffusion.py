"""Message passing on the Lagrangian dual, in floating point. It only proposes multipliers.

An element's gap is its weight less its threshold. A round moves each α so that the element's gaps
in the two periods around the change become equal, as in the min-sum diffusion of Werner, "A linear
programming approach to max-sum problem: a review". All elements move at once, with the momentum of
Nesterov, "A method for solving the convex programming problem with convergence rate O(1/k²)".
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_multistage._solvers.floats import Floats, FloatUnit, float_order
from matroidal_multistage._solvers.lagrangian import Multipliers
from matroidal_multistage._solvers.limit_prices import LimitPrices
from matroidal_multistage._solvers.normal_form import NormalForm
from matroidal_multistage._solvers.twins import Twins

# Tuned on five periods of `random` and `sites`. An element and its rival both move, so a full step
# overshoots. With no momentum, 120 rounds leave a hundred times the gap that 60 leave with it.
_STEP = 0.6
_MOMENTUM = 0.9
_ROUNDS_TO_FULL_MOMENTUM = 10
_SWAP_STEP = 0.7
_LIMIT_STEP = 0.4
# A tied element has a gap of 0, and its α would never move. So where ties are common, costs get a
# seeded noise, which starts at this share of a typical cost and fades with each round.
# On the roads of Chicago that leaves a fiftieth of the gap.
_NOISE = 0.2
_FADING = 0.96
_COMMON_TIES = 0.01
_BEYOND_ALL_WEIGHTS = 1e6  # Times the largest cost or price: what stands in for infinity.


class _Point(NamedTuple):
    """α with a row of zeros before the first period and after the last, λ, and μ."""

    alpha: Floats
    swaps: Floats
    limits: Floats


class _Thresholds(NamedTuple):
    """For each period the minimum base, the rivals, the gaps, and the links with a lighter twin."""

    inside: NDArray[np.bool_]
    rivals: mt.Positions
    gaps: Floats
    is_shadowed: NDArray[np.bool_]


class Diffusion:
    """Ascent on α, λ and μ. A round takes one call for thresholds in each period."""

    def __init__(self, form: NormalForm, matroid: mt.Matroid) -> None:
        self._form = form
        self._matroid = matroid
        # All bases have one size, so a period's costs may be shifted to where floats are fine.
        costs = np.array([row - _median(row) for row in form.costs]).reshape(form.costs.shape)
        self._unit = FloatUnit.holding(costs, form.prices)
        self._costs = self._unit.floats(costs)
        self._prices = self._unit.floats(form.prices)
        largest = max(np.abs(self._costs).max(initial=1), self._prices.max(initial=0))
        self._infinity = _BEYOND_ALL_WEIGHTS * largest
        self._typical = float(_median(np.abs(self._costs).ravel())) or 1.0
        self._costs[~form.usable] = self._infinity
        self._twins = Twins.of(matroid)
        self._limits = LimitPrices(form.limits) if len(form.limits) else None
        periods, size = form.costs.shape
        self._point = _Point(
            np.zeros((periods + 1, size)), np.zeros(periods), np.zeros(len(form.limits))
        )
        self._ahead = self._point
        self._rounds_since_restart = 0
        self._damping = 1.0
        self._noise: Floats | None = None

    def advance(self, run: mt.Run) -> None:
        """One round. Raises `Stopped` if the run ends first."""
        alpha, swaps, limits = self._ahead
        weights = self._costs + alpha[:-1] - alpha[1:]
        weights[0] += swaps[0] * ~self._form.existing
        if self._limits is not None:
            weights += self._limits.priced(limits).reshape(weights.shape)
        if self._noise is None:
            self._noise = self._first_noise(self._thresholds(weights, run).gaps)
        self._noise *= _FADING
        inside, rivals, gaps, is_shadowed = self._thresholds(weights + self._noise, run)

        if self._limits is not None:
            steps = self._limits.steps(limits, inside, rivals, gaps)
            limits = np.maximum(limits + self._damping * _LIMIT_STEP * steps, 0)
        if any(cap is not None for cap in self._form.caps):
            swaps = swaps + self._damping * _SWAP_STEP * (
                self._swap_prices(gaps, is_shadowed) - swaps
            )
        highest = self._prices + swaps[:, None]
        moved = alpha + self._damping * _STEP * (_equalized(alpha, gaps, highest) - alpha)
        self._move_to(_Point(_within(moved, highest), swaps, limits))

    def separate_twins(self) -> bool:
        """Let parallel links be each other's rivals from now on. False if there were none."""
        had_twins = self._twins is not None
        self._twins = None
        return had_twins

    def slow_down(self) -> None:
        """Drop the momentum and shorten the steps, as the bound no longer rises."""
        self._ahead = self._point
        self._rounds_since_restart = 0
        self._damping *= 0.6

    def multipliers(self) -> Multipliers:
        """The present point in integers. An α that is nearly at an end of its range goes there."""
        form = self._form
        alpha, swaps, limits = self._point
        highest = self._prices + swaps[:, None]
        noise = 1e-9 * highest
        snapped = np.where(alpha[:-1] > highest - noise, highest + noise, alpha[:-1])
        snapped[snapped < noise] = 0
        if self._limits is not None:
            limits = self._limits.in_own_units(limits)
        alpha, swaps, limits = (
            self._unit.integers(part, form.fineness) for part in (snapped, swaps, limits)
        )
        return Multipliers(alpha, swaps, limits, form.fineness)

    def tie_breaks(self) -> mt.Units:
        """The present noise in the unit of the multipliers: plans must break ties as α does."""
        assert self._noise is not None
        return self._unit.integers(self._noise, self._form.fineness)

    def _first_noise(self, gaps: Floats) -> Floats:
        size = gaps.shape[1]
        if np.count_nonzero(gaps == 0) <= _COMMON_TIES * gaps.size:
            return np.zeros(size)
        return np.asarray(np.random.default_rng(0).uniform(0, _NOISE * self._typical, size))

    def _thresholds(self, weights: Floats, run: mt.Run) -> _Thresholds:
        inside, is_shadowed = np.zeros((2, *weights.shape), dtype=bool)
        rivals = np.empty(weights.shape, dtype=np.int64)
        gaps = np.empty_like(weights)
        for period, weight in enumerate(weights):
            run.check()
            lightest = None if self._twins is None else self._twins.lightest(weight)
            if lightest is not None:
                is_shadowed[period] = lightest != np.arange(len(weight))
            order = float_order(np.where(is_shadowed[period], np.inf, weight))
            base, rival = self._matroid.rivals_at(order)
            inside[period, base] = True
            rival = np.where(is_shadowed[period][rival], -1, rival)
            endless = np.where(inside[period], -self._infinity, self._infinity)
            if lightest is not None:
                rival, endless = rival[lightest], endless[lightest]
            rivals[period] = rival
            gaps[period] = np.where(rival < 0, endless, weight - weight[rival])
        return _Thresholds(inside, rivals, gaps, is_shadowed)

    def _swap_prices(self, gaps: Floats, is_shadowed: NDArray[np.bool_]) -> Floats:
        """For each change, a λ at which exactly k elements would come in, were thresholds fixed.

        With fixed thresholds each element is a chain of 0/1 choices by itself, on which one pass
        in each direction gives the λ up to which it would come in at each change.
        """
        form = self._form
        alpha, swaps, _ = self._ahead
        highest = self._prices + swaps[:, None]
        own = gaps - alpha[:-1] + alpha[1:]
        from_past = own.copy()
        from_future = own
        for period in range(1, len(own)):
            from_past[period] += np.clip(from_past[period - 1], 0, highest[period])
        for period in range(len(own) - 1, 0, -1):
            from_future[period - 1] -= np.clip(-from_future[period], 0, highest[period])

        prices = np.zeros_like(swaps)
        for period, cap in enumerate(form.caps):
            if cap is None:
                continue
            if period == 0:
                bids = np.where(form.existing, 0, swaps[0] - from_future[0])
            else:
                bids = np.minimum(from_past[period - 1], -from_future[period])
                bids -= self._prices[period]
            prices[period] = self._clearing_price(bids[~is_shadowed[period]], cap)
        return prices

    def _clearing_price(self, bids: Floats, cap: int) -> float:
        """A price between the bids in places `cap` and `cap + 1`, or 0 if too few are positive."""
        positive = np.append(bids[bids > 0], np.inf)
        if len(positive) <= cap + 1:
            return 0.0
        place = len(positive) - cap - 2
        refused, accepted = np.partition(positive, [place, place + 1])[place : place + 2]
        return float(min((refused + accepted) / 2, refused + self._typical))

    def _move_to(self, point: _Point) -> None:
        """Take a new point, and look ahead along the way that led to it."""
        momentum = _MOMENTUM * min(1, self._rounds_since_restart / _ROUNDS_TO_FULL_MOMENTUM)
        last = self._point
        alpha = point.alpha + momentum * (point.alpha - last.alpha)
        limits = np.maximum(point.limits + momentum * (point.limits - last.limits), 0)
        highest = self._prices + point.swaps[:, None]
        self._ahead = _Point(_within(alpha, highest), point.swaps, limits)
        self._point = point
        self._rounds_since_restart += 1


def _equalized(alpha: Floats, gaps: Floats, highest: Floats) -> Floats:
    """α after a pass forwards and one backwards, in which each change evens out two gaps."""
    alpha = alpha.copy()
    changes = range(1, len(gaps))
    for period in [*changes, *reversed(changes[1:-1])]:
        wanted = alpha[period] + (gaps[period - 1] - gaps[period]) / 2
        step = np.clip(wanted, 0, highest[period]) - alpha[period]
        alpha[period] += step
        gaps[period - 1] -= step
        gaps[period] += step
    return alpha


def _within(alpha: Floats, highest: Floats) -> Floats:
    np.clip(alpha[:-1], 0, highest, out=alpha[:-1])
    return alpha


def _median(values: mt.Units) -> int:
    """An entry in the middle of a sample; 0 if there is none."""
    sample = np.sort(values[:: len(values) // 1000 + 1])
    return sample[len(sample) // 2] if len(sample) else 0
