"""The best weights on the scenarios: the linear relaxation, from its dual side.

Floats only propose weights. The bound of each proposal is computed exactly.
"""

import math

import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal_failures._solvers.search import LoadSearch
from matroidal_mip import Model

Floats = NDArray[np.float64]

_PRECISION = 10**8
_CLOSE = 1e-6
_MOST_CUTS = 600


class Weights:
    """Two ways to climb towards the best weights, a quick one and a precise one.

    Without prices the weights add up to 1. With prices, scaled to that sum, the weights are what is
    added to them, and each unit added must pay for the load k.
    """

    def __init__(self, search: LoadSearch) -> None:
        self._search = search
        self._count = search.presolved.count
        self._is_priced = search.prices is not None
        self._prices = search.prices or [0] * self._count
        self._total = sum(self._prices) or 1
        self._best = np.full(self._count, 0 if self._is_priced else 1 / self._count)
        self._highest = -math.inf

    def ascend(self, run: mt.Run) -> None:
        """Follow the subgradient, smoothed, in ever shorter steps."""
        weights = self._best
        direction = np.zeros(self._count)
        for length in np.geomspace(0.3, 0.001, 100 + 5 * min(self._count, 200)):
            loads = self._try(weights, run)
            if self._search.is_finished:
                return
            level = self._search.k if self._is_priced else weights @ loads
            direction += 0.3 * (loads - level - direction)
            direction[(weights <= 0) & (direction < 0)] = 0
            size = max(float(np.linalg.norm(weights)), self._count**-0.5)
            step = length * size / (np.linalg.norm(direction) or 1)
            weights = np.maximum(weights + step * direction, 0)
            weights /= 1 if self._is_priced else weights.sum()

    def cut(self, run: mt.Run) -> None:
        """Kelley's cutting planes, one for each minimum base, to the optimum if it comes soon."""
        model = Model()
        paid = self._search.k * self._is_priced
        least_weights = np.array([price / self._total for price in self._prices])
        extra = model.variables(self._count, upper=1000 * (paid + 1), cost=paid)
        least = model.variables(1, upper=math.inf, cost=-1)
        if not self._is_priced:
            model.constrain(extra, lower=1, upper=1)
        proposed = self._best
        upper = math.inf
        share = 1.0
        for _ in range(_MOST_CUTS):
            # The LP's weights swing widely, so go only part of the way while that still cuts.
            loads = self._try(self._best + share * (proposed - self._best), run)
            cuts = (least_weights + proposed) @ loads - paid * proposed.sum() < upper - _CLOSE
            share = 0.1 if cuts else 1.0
            model.constrain([*least, *extra], [1, *-loads], upper=float(least_weights @ loads))
            outcome = model.solve(run)
            if outcome.values is None:
                raise mt.Stopped
            proposed = np.maximum(outcome.values[extra], 0)
            upper = -outcome.objective
            if self._search.is_finished or upper - self._highest <= _CLOSE * max(1, self._highest):
                return

    def _try(self, weights: Floats, run: mt.Run) -> mt.Positions:
        """Weigh, and return the loads of the minimum base."""
        run.check()
        added = map(int, np.rint(weights * _PRECISION).tolist())
        integers = [
            p * _PRECISION + self._total * a for p, a in zip(self._prices, added, strict=True)
        ]
        relaxation = self._search.weigh(integers, _PRECISION)
        if (value := float(relaxation.bound / self._total)) > self._highest:
            self._best = weights
            self._highest = value
        return relaxation.loads
